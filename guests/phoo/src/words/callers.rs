//! Words that act on the array which has called the current one. Programs make control words of them.

use forthic_guest::words;
use forthic_runtime::Result;

use crate::machine::Machine;
use crate::value::{Array, Value};

words!(
    /// Ends the caller.
    #[word("]done[", "( -- )", "to leave [ ]done[ ] [ 4 leave 5 ]", "[4]")]
    pub fn done(machine: &mut Machine) -> Result<()> {
        machine.caller().map(|caller| caller.finish())
    }

    /// Starts the caller again.
    #[word("]again[", "( -- )", "to more [ dup 20 < if ]again[ ] 1 [ 3 * more ]", "[27]")]
    pub fn again(machine: &mut Machine) -> Result<()> {
        machine.caller().map(|caller| caller.next = 0)
    }

    /// Moves the caller on by n items if a value counts as false.
    #[word("]cjump[", "( condition n -- )", "to unless [ not 1 ]cjump[ ] 1 unless 4 5", "[5]")]
    pub fn jump(machine: &mut Machine, condition: bool, count: i64) -> Result<()> {
        machine.caller().map(|caller| {
            caller.next =
                caller.next.saturating_add_signed(if condition { 0 } else { count as isize })
        })
    }

    /// Takes the caller's next item.
    #[word("]'[", "( -- a )", "to both [ ]'[ dup ] both swap", "[swap, swap]")]
    pub fn quote(machine: &mut Machine) -> Result<Value> {
        machine.caller()?.take_item()
    }

    /// Gives the caller.
    #[word("]this[", "( -- array )", "to outer [ ]this[ ] [ outer 4 ]", "[[outer, 4], 4]")]
    pub fn this(machine: &mut Machine) -> Result<Array> {
        Ok(machine.caller()?.array.clone())
    }

    /// Runs a value once the current array has ended.
    #[word("]run[", "( code -- )", "[ 4 ]run[ 5 ]", "[5, 4]")]
    pub fn run(machine: &mut Machine, code: Value) {
        machine.frame().afterwards.push(code);
    }
);
