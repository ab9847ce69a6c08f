//! Loops.

use std::cmp::Ordering;

use forthic_guest::{Give, words};
use forthic_runtime::{Error, Result};

use super::{arrays, logic};
use crate::machine::{Loop, Machine};
use crate::value::{Array, Sequence, Value};

/// The loop that lies `outwards` levels around the innermost.
fn running(machine: &mut Machine, outwards: usize) -> Result<&mut Loop> {
    machine.loops.iter_mut().nth_back(outwards).ok_or_else(|| {
        Error::invalid(if outwards == 0 { "is in no loop" } else { "is not inside two loops" })
    })
}

fn each(
    machine: &mut Machine,
    sequence: &Sequence,
    mut body: impl FnMut(&mut Machine, Value) -> Result<()>,
) -> Result<()> {
    machine.repeat(sequence.length() as f64, |machine, index| {
        body(machine, arrays::peek(sequence.clone(), index as i64)?)
    })
}

fn for_each(machine: &mut Machine, sequence: &Sequence, code: &Value) -> Result<()> {
    each(machine, sequence, |machine, item| item.give(machine).and_then(|()| machine.run(code)))
}

fn inserted(
    array: &Array,
    mut goes_after: impl FnMut(Value, Value) -> Result<bool>,
) -> Result<Array> {
    let (items, mut sorted) = (array.items().clone(), Vec::<Value>::new());
    for item in items {
        let mut at = 0;
        while at < sorted.len() && !goes_after(sorted[at].clone(), item.clone())? {
            at += 1;
        }
        sorted.insert(at, item);
    }
    Ok(Array::new(sorted, None))
}

words!(
    /// Runs the next item so many times.
    #[word("times", "( n -- ? ) body", "1 3 times [ 2 * ]", "[8]")]
    pub fn times(machine: &mut Machine, count: f64) -> Result<()> {
        let body = machine.ahead()?;
        machine.repeat(count, |machine, _| machine.run(&body))
    }

    /// Gives how many iterations follow this one.
    #[word("i", "( -- n )", "2 times i", "[1, 0]")]
    pub fn left(machine: &mut Machine) -> Result<f64> {
        Ok(running(machine, 0)?.left)
    }

    /// Gives how many iterations came before this one.
    #[word("i^", "( -- n )", "2 times i^", "[0, 1]")]
    pub fn index(machine: &mut Machine) -> Result<f64> {
        running(machine, 0).map(|it| it.count - it.left - 1.0)
    }

    /// Gives the `i` of the loop around this one.
    #[word("j", "( -- n )", "2 times [ 1 times j ]", "[1, 0]")]
    pub fn outer_left(machine: &mut Machine) -> Result<f64> {
        Ok(running(machine, 1)?.left)
    }

    /// Gives the `i^` of the loop around this one.
    #[word("j^", "( -- n )", "2 times [ 1 times j^ ]", "[0, 1]")]
    pub fn outer_index(machine: &mut Machine) -> Result<f64> {
        running(machine, 1).map(|it| it.count - it.left - 1.0)
    }

    /// Makes this iteration count as n.
    #[word("step", "( n -- )", "5 times [ i^ 2 step ]", "[0, 2, 4]")]
    pub fn step(machine: &mut Machine, stride: f64) -> Result<()> {
        running(machine, 0).map(|it| it.left -= stride - 1.0)
    }

    /// Makes the next iteration the first.
    #[word("restart", "( -- )", "2 times [ i^ stacksize 1 = if restart ]", "[0, 0, 1]")]
    pub fn restart(machine: &mut Machine) -> Result<()> {
        running(machine, 0).map(|it| it.left = it.count)
    }

    /// Makes this iteration the last.
    #[word("break", "( -- )", "5 times [ i^ break ]", "[0]")]
    pub fn stop(machine: &mut Machine) -> Result<()> {
        running(machine, 0).map(|it| it.left = 0.0)
    }

    /// Runs the next item on each item of an array or a string.
    #[word("witheach", "( sequence -- ? ) body", "' [ 4 5 ] witheach [ i^ * ]", "[0, 5]")]
    pub fn with_each(machine: &mut Machine, sequence: Sequence) -> Result<()> {
        let body = machine.ahead()?;
        for_each(machine, &sequence, &body)
    }

    /// Makes code that does `witheach` with other code.
    #[word("makewith", "( code -- code )", r#"$ "ab" ' upper makewith run"#, r#"["A", "B"]"#)]
    pub fn make_loop(machine: &mut Machine, body: Value) -> Array {
        Array::from_iter([machine.dictionary.built_in("witheach"), body])
    }

    /// Combines the items from the left. There must be one.
    #[word("fold", "( array code -- a )", "' [ 9 4 1 ] ' - fold", "[4]")]
    pub fn fold(machine: &mut Machine, array: Array, code: Value) -> Result<()> {
        let (rest, first) = arrays::behead(Sequence::Array(array))?;
        machine.push(first);
        for_each(machine, &Sequence::Array(arrays::arrayify(rest)), &code)
    }

    /// Does as `fold`, from the right.
    #[word("foldr", "( array code -- a )", "' [ 1 4 9 ] ' - foldr", "[4]")]
    pub fn fold_right(machine: &mut Machine, array: Array, code: Value) -> Result<()> {
        let reversed = array.items().iter().rev().cloned().collect();
        fold(machine, reversed, code)
    }

    /// Joins what code makes of each item, as `concat` would.
    #[word("map", "( sequence code -- array )", "' [ 4 5 ] ' [ dup 2 pack ] map", "[[4, 4, 5, 5]]")]
    pub fn map(machine: &mut Machine, sequence: Sequence, code: Value) -> Result<Array> {
        let mut results = Vec::new();
        each(machine, &sequence, |machine, item| {
            machine
                .apply(&code, item)
                .map(|result| results.extend_from_slice(&arrays::arrayify(result).items()))
        })?;
        Ok(Array::new(results, None))
    }

    /// Keeps the items that pass a test.
    #[word("filter", "( sequence test -- array )", "' [ 4 5 ] ' [ 2 mod ] filter", "[[5]]")]
    pub fn filter(machine: &mut Machine, sequence: Sequence, test: Value) -> Result<Array> {
        let mut kept = Vec::new();
        each(machine, &sequence, |machine, item| {
            machine
                .apply(&test, item.clone())
                .map(|passes: bool| kept.extend(passes.then_some(item)))
        })?;
        Ok(Array::new(kept, None))
    }

    /// Finds the first item that passes a test, or else gives the length. Before that it runs code to clean up.
    #[word(
        "matchitem",
        "( sequence test cleanup -- index )",
        "5 ' [ 4 5 ] ' [ over = ] ' drop matchitem",
        "[1]"
    )]
    pub fn match_item(
        machine: &mut Machine,
        sequence: Sequence,
        test: Value,
        cleanup: Value,
    ) -> Result<f64> {
        let mut found = sequence.length() as f64;
        each(machine, &sequence, |machine, item| {
            if machine.apply(&test, item)? {
                found = index(machine)?;
                stop(machine)?;
            }
            Ok(())
        })?;
        machine.run(&cleanup).map(|()| found)
    }

    /// Does as `matchitem`, with the next two items.
    #[word(
        "findwith",
        "( sequence -- index ) test cleanup",
        r#"$ "ab" findwith [ $ "b" = ] noop"#,
        "[1]"
    )]
    pub fn find_with(machine: &mut Machine, sequence: Sequence) -> Result<f64> {
        let (test, cleanup) = (machine.ahead()?, machine.ahead()?);
        match_item(machine, sequence, test, cleanup)
    }

    /// Sorts a copy. Each item goes before the first sorted one for which `( sorted item -- boolean )` holds.
    #[word("sortwith", "( array -- array ) test", "' [ 4 6 5 ] sortwith <", "[[6, 5, 4]]")]
    pub fn sort_with(machine: &mut Machine, array: Array) -> Result<Array> {
        let test = machine.ahead()?;
        inserted(&array, |sorted, item| machine.apply(&test, (sorted, item)))
    }

    /// Sorts a copy, from the least.
    #[word("sort", "( array -- array )", "' [ 10 4 5 ] sort", "[[4, 5, 10]]")]
    #[word("sort$", "( array -- array )", r#"$ "to do" split$ sort$"#, r#"[["do", "to"]]"#)]
    pub fn sort(array: Array) -> Result<Array> {
        let mut items = array.items().clone();
        let is_all = |test: fn(&Value) -> bool| items.iter().all(test);
        // A mix has no order that a fast sort could rely on.
        if !(is_all(|it| matches!(it, Value::Number(number) if !number.is_nan()))
            || is_all(|it| matches!(it, Value::String(_))))
        {
            return inserted(&array, logic::is_greater);
        }
        items.sort_by(|a, b| a.order(b).ok().flatten().unwrap_or(Ordering::Equal));
        Ok(Array::new(items, None))
    }
);
