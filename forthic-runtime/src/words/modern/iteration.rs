//! Words that run code on the entries of a container.

use crate::machine::builtin::{Code, Options, Role};
use crate::words::common;
use crate::words::common::iteration::{Visitor, map_each, map_nested, reduced, visit_each};
use crate::words::common::reshaping::Pair;
use crate::{Array, Result, Value, Vm};

fn map_with_options(
    vm: &mut Vm,
    mut items: Value,
    body: Code<'_, 1, 1>,
    options: &Options,
) -> Result<Value> {
    let (mut visitor, gives_outcomes) = (Visitor::keyed(options), options.is_set("outcomes"));
    let depth = options.depth()?.unwrap_or(0);
    let goes_into =
        |item: &Value, level| level < depth && matches!(item, Value::Array(_) | Value::Record(_));
    map_nested(&mut items, 0, &goes_into, &mut |key, item| {
        let run =
            |vm: &mut Vm| visitor.visit(vm, key, |vm| body(vm, [item])).map(|[result]| result);
        if !gives_outcomes {
            return run(vm);
        }
        // As for `TRY`, code that leaves nothing has not failed.
        vm.outcome(|vm| match run(vm) {
            Err(error) if error.lacks_result() => Ok(()),
            result => result.map(|result| vm.push(result)),
        })
    })?;
    Ok(items)
}

words!(
    /// Replaces each entry with what the code makes of it. `depth` goes that many levels into
    /// nested containers, and `outcomes` gives what `TRY` would for each. `interps` is as in the
    /// default dialect.
    #[word(
        "MAP",
        "( items body:code -- results )",
        example("[1 2 3] '10 *' MAP", "[[10,20,30]]"),
        options(&["with_key", "depth", "outcomes", "interps"]),
        role(Role::Map),
        flow("items[] -> body; body -> results[]; items -> like results")
    )]
    #[inline(always)]
    pub fn map(
        vm: &mut Vm,
        items: Value,
        body: Code<'_, 1, 1>,
        options: &Options,
    ) -> Result<Value> {
        if items.as_values().is_none() {
            Ok(items)
        } else if options.is_empty() {
            map_each(vm, items, body)
        } else {
            map_with_options(vm, items, body, options)
        }
    }

    shared: [common::filter::WORD];

    /// Runs the code on each entry, and leaves on the stack whatever the code does.
    #[word(
        "FOREACH",
        "( items body:code -- )",
        example("0 [1 2 3] '+' FOREACH", "[6]"),
        options(&["with_key"]),
        role(Role::Foreach),
        flow("items[] -> body")
    )]
    #[inline(always)]
    pub fn foreach(
        vm: &mut Vm,
        items: &Value,
        body: Code<'_, 1, 0>,
        options: &Options,
    ) -> Result<()> {
        if items.as_values().is_none() {
            return Ok(());
        }
        visit_each(vm, items, body, &mut Visitor::keyed(options))
    }

    /// Combines the entries into one value. The code gets the result so far and the next entry.
    #[word(
        "REDUCE",
        "( items initial combine:code -- result )",
        example("[2 3 4] 1 '*' REDUCE", "[24]"),
        role(Role::Reduce),
        flow("initial, combine -> combine, result; items[] -> combine.1")
    )]
    #[inline(always)]
    pub fn reduce(
        vm: &mut Vm,
        items: &Value,
        initial: Value,
        combine: Code<'_, 2, 1>,
    ) -> Result<Value> {
        if items.as_values().is_none() {
            return Ok(initial);
        }
        reduced(vm, items, initial, combine)
    }

    shared: [common::find_first::WORD, common::count::WORD];

    /// Gives what the code makes of each entry of one array or record and the one with the same
    /// index or key in another, or else NULL.
    #[word(
        "ZIP-WITH",
        "( left right combine:code -- results:array|record )",
        example("[2 3] [10 100] '*' ZIP-WITH", "[[20,300]]"),
        flow(
            "left[] -> combine; right[], null -> combine.1; combine -> results[];
             left -> like results"
        )
    )]
    pub fn zip_with(
        vm: &mut Vm,
        left: &Value,
        right: &Value,
        combine: Code<'_, 2, 1>,
    ) -> Result<Value> {
        let pair = match (left, right) {
            (Value::Array(left), Value::Array(right)) => Pair::Arrays(left, right),
            (Value::Record(left), Value::Record(right)) => {
                Pair::Records(left.clone(), right.clone())
            }
            _ => return Ok(Array::new().into()),
        };
        pair.zip(|pair| combine(vm, pair).map(|[result]| result))
    }

    shared: [common::map_at::WORD];
);
