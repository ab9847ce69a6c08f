//! Words that change the order of an array. They leave a record as it is.

use std::sync::Arc;

use super::comparator;
use super::iteration::perform_phrase;
use crate::machine::builtin::{Comparator, Options, Role};
use crate::value::strict::is_strict;
use crate::words::common::check_field;
use crate::words::common::iteration::Visitor;
use crate::words::common::sorting::{sorted, sorted_by, total_order};
use crate::{Dialect, Error, Record, Result, Value, Vm};

pub(super) fn entries_by_key(record: &Record) -> Vec<(&Value, &Value)> {
    let mut entries: Vec<_> = record.iter().collect();
    entries.sort_by(|a, b| total_order(a.0, b.0));
    entries
}

/// Applies `change` to an array, and leaves a record or NULL as it is.
fn reordered(mut items: Value, change: impl FnOnce(&mut [Value])) -> Result<Value> {
    match &mut items {
        Value::Array(items) => change(items.make_mut()),
        Value::Record(_) | Value::Null => {}
        other => return Err(other.not_a_container()),
    }
    Ok(items)
}

words!(
    /// Sorts an array from low to high, with NULL last. Equal items keep their order. With
    /// `comparator`, it sorts by the key that this code or key function gives for each item.
    #[word(
        "SORT",
        "( items:container -- sorted:array|record )",
        example("[8 NULL 2.5] SORT", "[[2.5,8,null]]"),
        flags(&["comparator", "with_key"]),
        flow("items[] -> comparator; items -> some sorted")
    )]
    pub fn sort(
        vm: &mut Vm,
        items: Value,
        comparator: Comparator<'_>,
        options: &Options,
    ) -> Result<Value> {
        let field = match options.get("comparator") {
            Some(Value::KeyFunction(field)) => Some(field),
            Some(Value::Text(_)) | None => None,
            Some(other) => return Err(Error::expected("code or a key function to sort by", other)),
        };
        if items.as_record().is_some() {
            return Ok(items);
        }
        let items = items.into_values()?;
        let keys: Vec<Value> = match (comparator, field) {
            (Some(code), _) => {
                let mut visitor = Visitor::keyed(options);
                let key = |(index, item): (usize, _)| {
                    visitor
                        .visit(vm, || index.into(), |vm| code(vm, item))
                        .map_err(|error| error.on_index(index))
                };
                items.iter().enumerate().map(key).collect::<Result<_>>()?
            }
            (None, Some(field)) => {
                let key = |item: &Value| {
                    if is_strict() {
                        check_field(item, field)?;
                    }
                    Ok(item.field(field).clone())
                };
                items.iter().map(key).collect::<Result<_>>()?
            }
            (None, None) => return sorted(items, Dialect::Default).map(Value::from),
        };
        sorted_by(items, &keys, Dialect::Default).map(Value::from)
    }

    /// Stands for `!COMPARATOR SORT`.
    #[word(
        "SORT-w/FORTHIC",
        "( items:container key:code|function -- sorted:array|record )",
        example("[4 9 2] '-1 *' SORT-w/FORTHIC", "[[9,4,2]]"),
        aliases(&["SORT-w/KEY-FUNC"]),
        role(Role::Phrase(&[&comparator::WORD, &sort::WORD]))
    )]
    pub fn sort_with(vm: &mut Vm) -> Result<()> {
        perform_phrase(vm, &sort_with::WORD)
    }

    /// Makes a key function, with which `SORT` orders items by what `REC@` finds at the field.
    #[word(
        "FIELD-KEY-FUNC",
        "( field -- key:function )",
        example("[{'n' 2} {'n' 1}] 'n' FIELD-KEY-FUNC !COMPARATOR SORT", r#"[[{"n":1},{"n":2}]]"#)
    )]
    pub fn field_key_function(field: Value) -> Result<Value> {
        Ok(Value::KeyFunction(Arc::new(field)))
    }

    /// Turns an array round.
    #[word(
        "REVERSE",
        "( items:container -- reversed:container )",
        example("[7 8 9] REVERSE", "[[9,8,7]]"),
        flow("items -> some reversed")
    )]
    pub fn reverse(items: Value) -> Result<Value> {
        reordered(items, <[Value]>::reverse)
    }

    /// Moves the last item of an array to the front.
    #[word(
        "ROTATE",
        "( items:container -- rotated:container )",
        example("[7 8 9] ROTATE", "[[9,7,8]]"),
        flow("items -> some rotated")
    )]
    pub fn rotate(items: Value) -> Result<Value> {
        reordered(items, |items| items.rotate_right(items.len().min(1)))
    }

    /// Moves the first item that equals a value to the front of an array, if there is one.
    #[word(
        "ROTATE-ELEMENT",
        "( items:container item -- rotated:container )",
        example("[7 8 9] 8 ROTATE-ELEMENT", "[[8,7,9]]")
    )]
    pub fn rotate_element(items: Value, item: &Value) -> Result<Value> {
        reordered(items, |items| {
            if let Some(index) = items.iter().position(|own| own.equals(item)) {
                items[..=index].rotate_right(1);
            }
        })
    }

    /// Puts an array in random order.
    #[word(
        "SHUFFLE",
        "( items:container -- shuffled:array|record )",
        example("[7 8 9] SHUFFLE SORT", "[[7,8,9]]"),
        impure(),
        flow("items -> some shuffled")
    )]
    pub fn shuffle(items: Value) -> Result<Value> {
        let items = if items.is_null() { Vec::new().into() } else { items };
        reordered(items, fastrand::shuffle)
    }
);
