//! Changing arrays, which also serve as stacks.

use forthic_guest::{Symbol, words};
use forthic_runtime::{Error, Result, limits};

use super::{arrays, numbers};
use crate::machine::Machine;
use crate::value::{Array, Sequence, Value};

pub(super) const MARKER: &str = "stack";
const LIST_START: &str = "done";

fn take_list(array: &Array) -> Result<Vec<Value>> {
    let start = array.items().iter().rposition(|item| item.name() == Some(LIST_START));
    let start = start.ok_or_else(|| Error::invalid("finds no list that `new-do` has started"))?;
    Ok(array.change(|items| items.drain(start..).skip(1).collect()))
}

words!(
    /// Adds a value at the end of an array.
    #[word("put", "( a array -- )", "[] 4 over put", "[[4]]")]
    pub fn put(value: Value, array: Array) -> Result<()> {
        array.change(|items| limits::items(items.len() + 1).map(|_| items.push(value)))
    }

    /// Takes the last item off, unless that is the `stack` which starts the array.
    #[word("take", "( array -- a )", "' [ 4 5 ] dup take", "[[4], 5]")]
    pub fn take(array: Array) -> Result<Value> {
        let last = array.change(|items| {
            if matches!(&items[..], [only] if only.name() == Some(MARKER)) {
                None
            } else {
                items.pop()
            }
        });
        last.ok_or_else(|| Error::invalid("finds nothing to take from the array"))
    }

    /// Replaces an item.
    #[word("poke", "( a array index -- array )", "9 ' [ 4 5 ] -1 poke", "[[4, 9]]")]
    pub fn poke(value: Value, array: Array, index: i64) -> Result<Array> {
        let at = Sequence::Array(array.clone()).position(index)?;
        array.change(|items| items[at] = value);
        Ok(array)
    }

    /// Gives the array that it stands in, and ends that. So the array is a stack with a name.
    #[word("stack", "( -- array )", "to s [ stack 4 ] s take", "[4]")]
    pub fn stack(machine: &mut Machine) -> Array {
        machine.frame().finish();
        machine.frame().array.clone()
    }

    /// Gives a stack for any use.
    #[word("temp", "( -- array )", "4 temp put temp", "[[stack, 4]]")]
    pub fn temp(machine: &mut Machine) -> Array {
        machine.ancillaries[0].clone()
    }

    /// Throws away the last item.
    #[word("release", "( array -- )", "' [ 4 5 ] dup release", "[[4]]")]
    pub fn release(array: Array) -> Result<()> {
        take(array).map(drop)
    }

    /// Gives the last item.
    #[word("copy", "( array -- a )", "' [ 4 5 ] copy", "[5]")]
    pub fn copy(array: Array) -> Result<Value> {
        arrays::peek(Sequence::Array(array), -1)
    }

    /// Replaces the last item.
    #[word("replace", "( a array -- )", "' [ 4 5 ] 9 over replace", "[[4, 9]]")]
    pub fn replace(value: Value, array: Array) -> Result<()> {
        release(array.clone()).and_then(|()| put(value, array))
    }

    /// Moves the last item of the top array to the other.
    #[word("move", "( to from -- )", "[] dup ' [ 4 5 ] move", "[[5]]")]
    pub fn transfer(to: Array, from: Array) -> Result<()> {
        put(take(from)?, to)
    }

    /// Adds to the last item.
    #[word("tally", "( n array -- )", "' [ 4 ] 2 over tally", "[[6]]")]
    pub fn tally(amount: Value, array: Array) -> Result<()> {
        put(numbers::add(take(array.clone())?, amount)?, array)
    }

    /// Gives a stack for actions that wait.
    #[word("to-do", "( -- array )", "to-do", "[[stack]]")]
    pub fn to_do(machine: &mut Machine) -> Array {
        machine.ancillaries[1].clone()
    }

    /// Starts a list of actions on a stack.
    #[word("new-do", "( array -- )", "to-do new-do to-do", "[[stack, done]]")]
    pub fn new_list(array: Array) -> Result<()> {
        put(Symbol::made(LIST_START).into(), array)
    }

    /// Adds an action, with the n values below it as its arguments.
    #[word("add-to", "( ... action n array -- )", "4 5 ' + 2 to-do add-to to-do take run", "[9]")]
    pub fn add_action(
        machine: &mut Machine,
        action: Value,
        count: i64,
        array: Array,
    ) -> Result<()> {
        let (start, quote) = (machine.start_of(count)?, machine.dictionary.built_in("'"));
        let quoted = machine.stack.drain(start..).flat_map(|argument| [quote.clone(), argument]);
        put(quoted.chain([action]).collect::<Array>().into(), array)
    }

    /// Takes the latest list off a stack, and runs its actions from the last.
    #[word(
        "now-do",
        "( array -- ? )",
        "to-do new-do 4 0 to-do add-to 5 0 to-do add-to to-do now-do",
        "[5, 4]"
    )]
    pub fn run_from_last(machine: &mut Machine, array: Array) -> Result<()> {
        take_list(&array)?.iter().rev().try_for_each(|action| machine.run(action))
    }

    /// Takes the latest list off a stack, and runs its actions from the first.
    #[word(
        "do-now",
        "( array -- ? )",
        "to-do new-do 4 0 to-do add-to 5 0 to-do add-to to-do do-now",
        "[4, 5]"
    )]
    pub fn run_from_first(machine: &mut Machine, array: Array) -> Result<()> {
        take_list(&array)?.iter().try_for_each(|action| machine.run(action))
    }

    /// Throws away the latest list of a stack.
    #[word(
        "not-do",
        "( array -- )",
        "to-do new-do 4 0 to-do add-to to-do not-do to-do",
        "[[stack]]"
    )]
    pub fn discard_list(array: Array) -> Result<()> {
        take_list(&array).map(drop)
    }
);
