//! Words that change the order of an array. They leave a record as it is.

use std::cmp::Ordering;
use std::mem::take;
use std::sync::Arc;

use super::comparator;
use super::iteration::{Visitor, perform_phrase};
use crate::limits::with_stack;
use crate::word::{Comparator, Options, Role};
use crate::{Dialect, Error, Record, Result, Value, Vm};

/// Extends [`Value::compare`] to every pair of values, because a sort may panic without a total
/// order. Kinds are kept apart, and NULL comes last.
pub(super) fn total_order(a: &Value, b: &Value) -> Ordering {
    const UNORDERED: u8 = 7;
    let rank = |value: &Value| match value {
        Value::Float(number) if number.is_nan() => 1,
        Value::Bool(_) | Value::Int(_) | Value::Big(_) | Value::Float(_) => 0,
        Value::Text(_) => 2,
        Value::Date(_) => 3,
        Value::Time(_) => 4,
        Value::DateTime(_) => 5,
        Value::Array(_) => 6,
        Value::Null => UNORDERED + 1,
        _ => UNORDERED,
    };
    rank(a).cmp(&rank(b)).then_with(|| match (a, b) {
        (Value::Array(a), Value::Array(b)) => with_stack(|| {
            let mut orders = a.iter().zip(b.iter()).map(|(a, b)| total_order(a, b));
            orders.find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
        }),
        _ if rank(a) >= UNORDERED => Ordering::Equal,
        _ => a.compare(b).ok().flatten().unwrap_or(Ordering::Equal),
    })
}

/// The modern dialect orders all values: by kind first, and containers by nothing else.
pub(super) fn modern_order(a: &Value, b: &Value) -> Ordering {
    let rank = |value: &Value| match value {
        Value::Bool(_) => 0,
        Value::Array(_) => 2,
        Value::Record(_) => 3,
        Value::Null => 4,
        _ => 1,
    };
    rank(a)
        .cmp(&rank(b))
        .then_with(|| if rank(a) < 2 { total_order(a, b) } else { Ordering::Equal })
}

pub(super) fn entries_by_key(record: &Record) -> Vec<(&Value, &Value)> {
    let mut entries: Vec<_> = record.iter().collect();
    entries.sort_by(|a, b| total_order(a.0, b.0));
    entries
}

fn int_key(key: &Value) -> Option<i64> {
    if let Value::Int(number) = key { Some(*number) } else { None }
}

/// An integer that sorts as the float does.
fn float_key(key: &Value) -> Option<i64> {
    let Value::Float(number) = *key else { return None };
    let magnitude = number.abs().to_bits() as i64;
    (!number.is_nan()).then_some(if number < 0.0 { -magnitude } else { magnitude })
}

/// The first bytes as a number, which settles most comparisons without following a pointer.
fn text_key(key: &Value) -> Option<(u64, &[u8])> {
    let Value::Text(text) = key else { return None };
    let bytes = text.as_bytes();
    let prefix = std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
    Some((u64::from_be_bytes(prefix), bytes))
}

/// The indices of `keys` in sorted order, if `native` has a form for every one of them.
fn native_order<'a, K: Ord>(
    keys: &'a [Value],
    native: impl Fn(&'a Value) -> Option<K>,
) -> Option<Vec<usize>> {
    let indexed = keys.iter().enumerate().map(|(index, key)| Some((native(key)?, index)));
    let mut indexed = indexed.collect::<Option<Vec<_>>>()?;
    indexed.sort_by(|a, b| a.0.cmp(&b.0));
    Some(indexed.into_iter().map(|(_, index)| index).collect())
}

/// The indices of `keys` in sorted order. Equal keys keep their order.
fn order_of(keys: &[Value], dialect: Dialect) -> Result<Vec<usize>> {
    let native = native_order(keys, int_key)
        .or_else(|| native_order(keys, float_key))
        .or_else(|| native_order(keys, text_key));
    if let Some(order) = native {
        return Ok(order);
    }
    let mut order: Vec<usize> = (0..keys.len()).collect();
    if dialect.is_modern() {
        order.sort_by(|&a, &b| modern_order(&keys[a], &keys[b]));
        return Ok(order);
    }
    order.sort_by(|&a, &b| total_order(&keys[a], &keys[b]));
    // If some keys have no order between them, two such keys are now neighbours.
    for pair in order.windows(2).filter(|pair| !keys[pair[1]].is_null()) {
        keys[pair[0]].compare(&keys[pair[1]])?;
    }
    Ok(order)
}

fn arranged(mut items: Vec<Value>, order: Vec<usize>) -> Vec<Value> {
    order.into_iter().map(|index| take(&mut items[index])).collect()
}

/// Sorts `items` by `keys`, of which there is one for each.
pub(super) fn sorted_by(items: Vec<Value>, keys: &[Value], dialect: Dialect) -> Result<Vec<Value>> {
    Ok(arranged(items, order_of(keys, dialect)?))
}

pub(super) fn sorted(mut items: Vec<Value>, dialect: Dialect) -> Result<Vec<Value>> {
    // Equal integers cannot be told apart, so they need no indices and no stable sort.
    if let Some(mut numbers) = items.iter().map(int_key).collect::<Option<Vec<_>>>() {
        numbers.sort_unstable();
        items.iter_mut().zip(numbers).for_each(|(item, number)| *item = number.into());
        return Ok(items);
    }
    let order = order_of(&items, dialect)?;
    Ok(arranged(items, order))
}

/// Applies `change` to an array, and passes a record or NULL through.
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
        flags(&["comparator", "with_key"])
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
                    visitor.visit(vm, || index.into(), |vm| code(vm, item))
                };
                items.iter().enumerate().map(key).collect::<Result<_>>()?
            }
            (None, Some(field)) => items.iter().map(|item| item.field(field).clone()).collect(),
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
        example("[7 8 9] REVERSE", "[[9,8,7]]")
    )]
    pub fn reverse(items: Value) -> Result<Value> {
        reordered(items, <[Value]>::reverse)
    }

    /// Moves the last item of an array to the front.
    #[word(
        "ROTATE",
        "( items:container -- rotated:container )",
        example("[7 8 9] ROTATE", "[[9,7,8]]")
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
        impure()
    )]
    pub fn shuffle(items: Value) -> Result<Value> {
        let items = if items.is_null() { Vec::new().into() } else { items };
        reordered(items, fastrand::shuffle)
    }
);
