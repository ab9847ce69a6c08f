//! Runs code on each item of an array or each value of a record.
//!
//! The loops are inlined, which turns a compiled call and its closure into one plain loop.

use super::items::open;
use super::lenient::{items_of, spelled_index};
use crate::limits::descend;
use crate::machine::builtin::{Code, Options, Peek, Role};
use crate::value::Types;
use crate::{Dialect, Record, Result, Value, Vm};

/// Applies the options `with_key` and `push_error` to each run of a word's code.
pub(crate) struct Visitor {
    with_key: bool,
    errors: Option<Vec<Value>>,
}

impl Visitor {
    /// For a word that knows only `with_key`.
    #[inline(always)]
    pub fn keyed(options: &Options) -> Self {
        Self { with_key: options.is_set("with_key"), errors: None }
    }

    #[inline(always)]
    pub fn catching(options: &Options) -> Self {
        Self { errors: options.is_set("push_error").then(Vec::new), ..Self::keyed(options) }
    }

    /// NULL or an error record for each item, if failures were caught.
    #[inline(always)]
    pub fn into_errors(self) -> Option<Vec<Value>> {
        self.errors
    }

    /// Runs `code` for one item. A failure that is caught gives the default result.
    #[inline(always)]
    pub fn visit<T: Default>(
        &mut self,
        vm: &mut Vm,
        key: impl FnOnce() -> Value,
        code: impl FnOnce(&mut Vm) -> Result<T>,
    ) -> Result<T> {
        if self.errors.is_some() {
            return self.visit_catching(vm, key, code);
        } else if self.with_key {
            vm.push(key());
        }
        code(vm)
    }

    #[inline(never)]
    fn visit_catching<T: Default>(
        &mut self,
        vm: &mut Vm,
        key: impl FnOnce() -> Value,
        code: impl FnOnce(&mut Vm) -> Result<T>,
    ) -> Result<T> {
        let outcome = vm.catch(|vm| {
            if self.with_key {
                vm.push(key());
            }
            code(vm)
        })?;
        self.errors.get_or_insert_default().push(outcome.as_ref().err().cloned().into());
        Ok(outcome.unwrap_or_default())
    }
}

/// The index of the first item, counting from `from`, that passes `test`.
#[inline(always)]
pub(crate) fn first_passing(
    vm: &mut Vm,
    items: &Value,
    from: usize,
    test: Peek<'_>,
    dialect: Dialect,
) -> Result<Option<usize>> {
    for (index, item) in items.expect_values()?.iter().enumerate().skip(from) {
        if dialect.is_true(&test(vm, item).map_err(|error| error.on_item(items, index))?) {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// `MAP` without options.
#[inline(always)]
pub(crate) fn map_each(vm: &mut Vm, mut items: Value, body: Code<'_, 1, 1>) -> Result<Value> {
    let (values, keys) = open(&mut items)?;
    for (index, item) in values.iter_mut().enumerate() {
        let [result] =
            body(vm, [std::mem::take(item)]).map_err(|error| error.on_entry(&keys, index))?;
        item.assign(result);
    }
    Ok(items)
}

/// Goes into each item that `goes_into` accepts at its level, and replaces the others with what
/// `change` makes of their key and them.
pub(crate) fn map_nested(
    container: &mut Value,
    level: usize,
    goes_into: &impl Fn(&Value, usize) -> bool,
    change: &mut impl FnMut(&dyn Fn() -> Value, Value) -> Result<Value>,
) -> Result<()> {
    let (items, keys) = open(container)?;
    for (index, item) in items.iter_mut().enumerate() {
        let changed = if goes_into(item, level) {
            descend(level, || map_nested(item, level + 1, goes_into, change))
        } else {
            change(&|| keys.at(index), std::mem::take(item)).map(|result| *item = result)
        };
        changed.map_err(|error| error.on_entry(&keys, index))?;
    }
    Ok(())
}

#[inline(always)]
pub(crate) fn visit_each(
    vm: &mut Vm,
    items: &Value,
    body: Code<'_, 1, 0>,
    visitor: &mut Visitor,
) -> Result<()> {
    for (index, item) in items.expect_values()?.iter().enumerate() {
        let [] = visitor
            .visit(vm, || items.key_at(index), |vm| body(vm, [item.clone()]))
            .map_err(|error| error.on_item(items, index))?;
    }
    Ok(())
}

#[inline(always)]
pub(crate) fn reduced(
    vm: &mut Vm,
    items: &Value,
    initial: Value,
    combine: Code<'_, 2, 1>,
) -> Result<Value> {
    items.expect_values()?.iter().enumerate().try_fold(initial, |so_far, (index, item)| {
        combine(vm, [so_far, item.clone()])
            .map(|[next]| next)
            .map_err(|error| error.on_item(items, index))
    })
}

/// A container of the same kind, with the items for which `test` gives a true value.
#[inline(always)]
pub(crate) fn selected(
    vm: &mut Vm,
    items: &Value,
    test: Peek<'_>,
    options: &Options,
    dialect: Dialect,
) -> Result<Value> {
    let mut visitor = Visitor::keyed(options);
    let (mut keys, mut kept) = (Vec::new(), Vec::new());
    for (index, item) in items.expect_values()?.iter().enumerate() {
        let truth = visitor.visit(vm, || items.key_at(index), |vm| test(vm, item));
        if dialect.is_true(&truth.map_err(|error| error.on_item(items, index))?) {
            keys.extend(items.as_record().map(|_| items.key_at(index)));
            kept.push(item.clone());
        }
    }
    Ok(like(items, keys, kept))
}

/// A container of the same kind as `items`. Only a record has `keys`.
#[inline(never)]
fn like(items: &Value, keys: Vec<Value>, values: Vec<Value>) -> Value {
    match items {
        Value::Null => Value::Null,
        Value::Record(_) => keys.into_iter().zip(values).collect::<Record>().into(),
        _ => values.into(),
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
        Value::Array(items) => spelled_index(key)
            .filter(|&index| index < items.len())
            .map(|index| items.item_mut(index, Types::ANY)),
        _ => None,
    })
}

words!(
    /// Keeps the entries for which the code gives a true value. What is no container stays as it
    /// is.
    #[word(
        "FILTER",
        "( items test:code -- kept )",
        example("[4 9 2] '3 >' FILTER", "[[4,9]]"),
        flags(&["with_key"]),
        role(Role::Select),
        flow("items[] -> test; test -> truth; items -> some kept")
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
            selected(vm, items, test, options, dialect)
        } else {
            Ok(items.clone())
        }
    }

    /// Gives the first entry for which the code gives a true value, or NULL if there is none.
    #[word(
        "FIND",
        "( items test:code -- item )",
        example("[1 5 8] '4 >' FIND", "[5]"),
        flow("items[] -> test, item; test -> truth")
    )]
    #[inline(always)]
    pub fn find_first(
        vm: &mut Vm,
        items: &Value,
        test: Peek<'_>,
        dialect: Dialect,
    ) -> Result<Value> {
        let Some(values) = items.as_values() else { return Ok(Value::Null) };
        Ok(first_passing(vm, items, 0, test, dialect)?.map(|index| values[index].clone()).into())
    }

    /// Counts the entries for which the code gives a true value.
    #[word(
        "COUNT",
        "( items test:code -- count:int )",
        example("[1 5 8] '4 >' COUNT", "[2]"),
        flow("items[] -> test; test -> truth"),
        role(Role::Count)
    )]
    #[inline(always)]
    pub fn count(vm: &mut Vm, items: &Value, test: Peek<'_>, dialect: Dialect) -> Result<i64> {
        let mut count = 0;
        let Some(values) = items.as_slice() else { return Ok(0) };
        let counted = values.try_each(
            #[inline(always)]
            |index, item| {
                let truth = test(vm, item).map_err(|error| error.on_item(items, index))?;
                count += i64::from(dialect.is_true(&truth));
                truth.discard();
                Ok(())
            },
        );
        counted.map(|()| count)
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
            [*place] = body(vm, [std::mem::take(place)])
                .map_err(|error| error.on(format_args!("the item at {}", key.preview())))?;
        }
        Ok(container)
    }
);
