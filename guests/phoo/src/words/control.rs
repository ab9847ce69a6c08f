//! Words that steer the array in which they stand.

use forthic_guest::words;
use forthic_runtime::{Error, ErrorKind, Result, Source};

use crate::machine::Machine;
use crate::value::{Array, Sequence, Text, Value};

fn no_switch() -> Error {
    Error::invalid("is in no `switch`")
}

words!(
    /// Ends the array.
    #[word("done", "( -- )", "[ 4 done 5 ] 6", "[4, 6]")]
    pub fn done(machine: &mut Machine) {
        machine.frame().finish();
    }

    /// Starts the array again.
    #[word("again", "( -- )", "1 [ 3 * dup 20 < if again ]", "[27]")]
    pub fn again(machine: &mut Machine) {
        machine.frame().next = 0;
    }

    /// Skips the next item if a value counts as false.
    #[word("if", "( condition -- )", "0 if 4 5", "[5]")]
    pub fn when(machine: &mut Machine, condition: bool) {
        machine.frame().skip(usize::from(!condition));
    }

    /// Skips two items if a value counts as false.
    #[word("iff", "( condition -- )", "0 iff 4 else 5", "[5]")]
    pub fn when_else(machine: &mut Machine, condition: bool) {
        machine.frame().skip(2 * usize::from(!condition));
    }

    /// Skips the next item.
    #[word("else", "( -- )", "1 iff 4 else 5", "[4]")]
    pub fn otherwise(machine: &mut Machine) {
        machine.frame().skip(1);
    }

    /// Starts the array again if a value counts as false.
    #[word("until", "( condition -- )", "1 [ 3 * dup 20 > until ]", "[27]")]
    pub fn until(machine: &mut Machine, condition: bool) {
        if !condition {
            again(machine);
        }
    }

    /// Ends the array if a value counts as false.
    #[word("while", "( condition -- )", "1 [ dup 20 < while 3 * again ]", "[27]")]
    pub fn only_while(machine: &mut Machine, condition: bool) {
        if !condition {
            done(machine);
        }
    }

    /// Sets a value aside for the `case`s that follow.
    #[word("switch", "( a -- )", "[ 4 switch 5 case 50 default 0 ]", "[0]")]
    pub fn switch(machine: &mut Machine, value: Value) {
        machine.switches.push(value);
    }

    /// If a value equals that of the `switch`, runs the next item and ends the array. Otherwise skips that item.
    #[word("case", "( a -- ? ) body", "[ 4 switch 4 case 40 default 0 ]", "[40]")]
    pub fn case(machine: &mut Machine, value: Value) -> Result<()> {
        let body = machine.ahead()?;
        if !machine.switches.last().ok_or_else(no_switch)?.equals(&value)? {
            return Ok(());
        }
        end_switch(machine)?;
        done(machine);
        machine.run(&body)
    }

    /// Ends a `switch` for which no `case` has run.
    #[word("default", "( -- )", "4 switch default", "[]")]
    pub fn end_switch(machine: &mut Machine) -> Result<()> {
        machine.switches.pop().map(drop).ok_or_else(no_switch)
    }

    /// Gives the next item, which does not run.
    #[word("'", "( -- a ) item", "' [ 4 dup ]", "[[4, dup]]")]
    pub fn quote(machine: &mut Machine) -> Result<Value> {
        machine.ahead()
    }

    /// Runs a value.
    #[word("run", "( code -- ? )", "' [ 4 dup ] run", "[4, 4]")]
    pub fn run(machine: &mut Machine, code: Value) -> Result<()> {
        machine.run(&code)
    }

    /// Runs the next item below the top value.
    #[word("dip", "( a -- ? a ) body", "4 5 dip 1+", "[5, 5]")]
    pub fn dip(machine: &mut Machine, aside: Value) -> Result<Value> {
        let body = machine.ahead()?;
        machine.run(&body).map(|()| aside)
    }

    /// Gives the array.
    #[word("this", "( -- array )", "[ this len ]", "[2]")]
    pub fn this(machine: &mut Machine) -> Array {
        machine.frame().array.clone()
    }

    /// Calls the array.
    #[word("recurse", "( -- ? )", "2 [ dup while dup 1- recurse ]", "[2, 1, 0]")]
    pub fn recurse(machine: &mut Machine) -> Result<()> {
        let array = this(machine);
        machine.run(&array.into())
    }

    /// Gives one of the items that follow, and ends the array.
    #[word("table", "( index -- item )", "1 [ table 4 5 6 ]", "[5]")]
    pub fn table(machine: &mut Machine, index: i64) -> Result<Value> {
        let frame = machine.frame();
        let (rest, start) = (Sequence::Array(frame.array.clone()), frame.next);
        let item = usize::try_from(index)
            .map_or(rest.length().checked_add_signed(index as isize), |index| {
                index.checked_add(start)
            });
        frame.finish();
        item.filter(|&at| at >= start)
            .and_then(|at| rest.get(at))
            .ok_or_else(|| Error::invalid(format!("finds no item at {index}")))
    }

    /// Runs the next item, and if that fails the one after it, with the error's message on top.
    #[word("try", "( -- ? ) attempt handler", r#"try [ 4 $ "no" die ] len"#, "[4, 2]")]
    pub fn attempt(machine: &mut Machine) -> Result<()> {
        let (attempt, handler, switches) =
            (machine.ahead()?, machine.ahead()?, machine.switches.len());
        machine.dictionary.catchers += 1;
        let outcome = machine.run(&attempt);
        machine.dictionary.catchers -= 1;
        match outcome {
            Err(error) if !matches!(error.kind(), ErrorKind::Limit | ErrorKind::Io) => {
                machine.switches.truncate(switches);
                machine.push(error.message());
                machine.run(&handler)
            }
            other => other,
        }
    }

    /// Reads a string as code, and runs it.
    #[word("phoo", "( string -- ? )", r#"$ "4 1+" phoo"#, "[5]")]
    pub fn evaluate(machine: &mut Machine, code: Text) -> Result<()> {
        let code = machine.read(&Source::string(code.to_string()).into(), None)?;
        machine.run(&code.into())
    }

    /// Counts the arrays that are running.
    #[word("nestdepth", "( -- n )", "[ [ nestdepth ] ] nestdepth -", "[2]")]
    pub fn depth(machine: &mut Machine) -> usize {
        machine.frames.len()
    }
);
