//! Words that run code on the entries of a container.

use super::{items_of, values_of};
use crate::limits::descend;
use crate::word::{Code, Options, Peek, Role};
use crate::words::iteration::{Visitor, open};
use crate::words::reshaping::Pair;
use crate::{Array, Dialect, Result, Value, Vm, words};

struct Mapper<'a> {
    body: Code<'a, 1, 1>,
    visitor: Visitor,
    gives_outcomes: bool,
    depth: usize,
}

impl Mapper<'_> {
    fn map(&mut self, vm: &mut Vm, container: &mut Value, level: usize) -> Result<()> {
        let (items, key_at) = open(container)?;
        for (index, item) in items.iter_mut().enumerate() {
            if level < self.depth && matches!(item, Value::Array(_) | Value::Record(_)) {
                descend(level, || self.map(vm, item, level + 1))?;
            } else {
                *item = self.apply(vm, || key_at(index), std::mem::take(item))?;
            }
        }
        Ok(())
    }

    fn apply(&mut self, vm: &mut Vm, key: impl FnOnce() -> Value, item: Value) -> Result<Value> {
        let run = |vm: &mut Vm| {
            self.visitor.visit(vm, key, |vm| (self.body)(vm, [item])).map(|[result]| result)
        };
        if !self.gives_outcomes {
            return run(vm);
        }
        // As for `TRY`, code that leaves nothing has not failed.
        vm.outcome(|vm| match run(vm) {
            Err(error) if error.lacks_result() => Ok(()),
            result => result.map(|result| vm.push(result)),
        })
    }
}

/// The entry that one key of `MAP-AT` names.
fn entry_at<'a>(
    container: &'a mut Value,
    key: &Value,
    dialect: Dialect,
) -> Result<Option<&'a mut Value>> {
    Ok(match container {
        Value::Record(record) => record.get_mut(&dialect.key(key)?),
        Value::Array(items) => {
            super::spelled_index(key).and_then(|index| items.make_mut().get_mut(index))
        }
        _ => None,
    })
}

words!(
    /// Replaces each entry with what the code makes of it. `depth` goes that many levels into
    /// nested containers, and `outcomes` gives what `TRY` would for each.
    #[word(
        "MAP",
        "( items body:code -- results )",
        example("[1 2 3] '10 *' MAP", "[[10,20,30]]"),
        options(&["with_key", "depth", "outcomes"]),
        role(Role::Map)
    )]
    #[inline(always)]
    pub fn map(
        vm: &mut Vm,
        items: Value,
        body: Code<'_, 1, 1>,
        options: &Options,
    ) -> Result<Value> {
        let mut items = items;
        if items.as_values().is_none() {
            return Ok(items);
        } else if options.is_empty() {
            return words::map(vm, items, body, options);
        }
        let (visitor, gives_outcomes) = (Visitor::keyed(options), options.is_set("outcomes"));
        Mapper { body, visitor, gives_outcomes, depth: options.depth()?.unwrap_or(0) }
            .map(vm, &mut items, 0)
            .map(|()| items)
    }

    /// Keeps the entries for which the code gives a true value. What is no container stays as it
    /// is.
    #[word(
        "FILTER",
        "( items test:code -- kept )",
        example("[4 9 2] '3 >' FILTER", "[[4,9]]"),
        flags(&["with_key"]),
        role(Role::Select)
    )]
    #[inline(always)]
    pub fn filter(
        vm: &mut Vm,
        items: &Value,
        test: Peek<'_>,
        options: &Options,
        dialect: Dialect,
    ) -> Result<Value> {
        if items.as_values().is_some() {
            words::select(vm, items, test, options, dialect)
        } else {
            Ok(items.clone())
        }
    }

    /// Runs the code on each entry, and leaves on the stack whatever the code does.
    #[word(
        "FOREACH",
        "( items body:code -- )",
        example("0 [1 2 3] '+' FOREACH", "[6]"),
        options(&["with_key"]),
        role(Role::Foreach)
    )]
    #[inline(always)]
    pub fn foreach(
        vm: &mut Vm,
        items: &Value,
        body: Code<'_, 1, 0>,
        options: &Options,
    ) -> Result<()> {
        let mut visitor = Visitor::keyed(options);
        for (index, item) in values_of(items).iter().enumerate() {
            let [] = visitor.visit(vm, || items.key_at(index), |vm| body(vm, [item.clone()]))?;
        }
        Ok(())
    }

    /// Combines the entries into one value. The code gets the result so far and the next entry.
    #[word(
        "REDUCE",
        "( items initial combine:code -- result )",
        example("[2 3 4] 1 '*' REDUCE", "[24]"),
        role(Role::Reduce)
    )]
    #[inline(always)]
    pub fn reduce(
        vm: &mut Vm,
        items: &Value,
        initial: Value,
        combine: Code<'_, 2, 1>,
    ) -> Result<Value> {
        if items.as_values().is_some() {
            words::reduce(vm, items, initial, combine)
        } else {
            Ok(initial)
        }
    }

    /// Gives the first entry for which the code gives a true value, or NULL if there is none.
    #[word("FIND", "( items test:code -- item )", example("[1 5 8] '4 >' FIND", "[5]"))]
    #[inline(always)]
    pub fn find(vm: &mut Vm, items: &Value, test: Peek<'_>, dialect: Dialect) -> Result<Value> {
        let items = values_of(items);
        Ok(words::arrays::first_passing(vm, items, 0, test, dialect)?
            .map(|index| items[index].clone())
            .into())
    }

    /// Counts the entries for which the code gives a true value.
    #[word("COUNT", "( items test:code -- count:int )", example("[1 5 8] '4 >' COUNT", "[2]"))]
    #[inline(always)]
    pub fn count(vm: &mut Vm, items: &Value, test: Peek<'_>, dialect: Dialect) -> Result<i64> {
        values_of(items).iter().map(|item| Ok(i64::from(dialect.is_true(&test(vm, item)?)))).sum()
    }

    /// Gives what the code makes of each entry of one array or record and the one with the same
    /// index or key in another, or else NULL.
    #[word(
        "ZIP-WITH",
        "( left right combine:code -- results:array|record )",
        example("[2 3] [10 100] '*' ZIP-WITH", "[[20,300]]")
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

    /// Replaces the entry at a key or index, or at the end of an array of them, with what the code
    /// makes of it. If there is none, nothing changes.
    #[word(
        "MAP-AT",
        "( container key body:code -- changed )",
        example("[[1 2] [3 4]] [1 0] '10 *' MAP-AT", "[[[1,2],[30,4]]]")
    )]
    pub fn map_at(
        vm: &mut Vm,
        container: Value,
        key: &Value,
        body: Code<'_, 1, 1>,
        dialect: Dialect,
    ) -> Result<Value> {
        let mut container = container;
        let path = if key.is_array() { items_of(key) } else { std::slice::from_ref(key) };
        let mut place = Some(&mut container).filter(|container| !container.is_null());
        for key in path {
            place = place.map(|container| entry_at(container, key, dialect)).transpose()?.flatten();
        }
        if let Some(place) = place {
            [*place] = body(vm, [std::mem::take(place)])?;
        }
        Ok(container)
    }
);
