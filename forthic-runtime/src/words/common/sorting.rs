//! The order of values, a stable sort by it, and the words that sort by a key.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::mem::take;

use super::lenient::items_of;
use super::plain_order::{int_rank, plain_order, tuple_order};
use super::sets::first_seen;
use crate::limits::with_stack;
use crate::machine::builtin::Peek;
use crate::{Dialect, Result, Value, Vm};

/// Extends [`Value::compare`] to every pair of values, because a sort may panic without a total
/// order. Kinds are kept apart, and NULL comes last.
#[inline]
pub(crate) fn total_order(a: &Value, b: &Value) -> Ordering {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => a.cmp(b),
        (Value::Text(a), Value::Text(b)) => a.cmp(b),
        _ => order_by_kind(a, b),
    }
}

fn order_by_kind(a: &Value, b: &Value) -> Ordering {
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

/// For a dialect that orders values of mixed types: by kind first, and containers by nothing else.
fn mixed_order(a: &Value, b: &Value) -> Ordering {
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

/// What `dialect` compares for `keys`.
fn comparable(keys: &[Value], dialect: Dialect) -> Result<Cow<'_, [Value]>> {
    if !(dialect.rules().orders_arrays_by_text && keys.iter().any(Value::is_array)) {
        return Ok(keys.into());
    }
    let text = |key: &Value| {
        if key.is_array() { dialect.text_of(key).map(Value::Text) } else { Ok(key.clone()) }
    };
    keys.iter().map(text).collect()
}

/// The indices of `keys` in sorted order. Equal keys keep their order.
fn order_of(keys: &[Value], dialect: Dialect) -> Result<Vec<usize>> {
    let orders_mixed_types = dialect.rules().orders_mixed_types;
    let keys = &*comparable(keys, dialect)?;
    let of_tuples = || if orders_mixed_types { None } else { tuple_order(keys) };
    if let Some(order) = plain_order(keys).or_else(of_tuples) {
        return Ok(order);
    }
    let mut order: Vec<usize> = (0..keys.len()).collect();
    if orders_mixed_types {
        order.sort_by(|&a, &b| mixed_order(&keys[a], &keys[b]));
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
pub(crate) fn sorted_by(items: Vec<Value>, keys: &[Value], dialect: Dialect) -> Result<Vec<Value>> {
    Ok(arranged(items, order_of(keys, dialect)?))
}

pub(crate) fn sorted(mut items: Vec<Value>, dialect: Dialect) -> Result<Vec<Value>> {
    // Equal integers cannot be told apart, so they need no indices and no stable sort.
    if let Some(mut numbers) = items.iter().map(int_rank).collect::<Option<Vec<_>>>() {
        numbers.sort_unstable();
        items.iter_mut().zip(numbers).for_each(|(item, number)| *item = number.into());
        return Ok(items);
    }
    let order = order_of(&items, dialect)?;
    Ok(arranged(items, order))
}

#[inline(always)]
fn keys_of(vm: &mut Vm, items: &[Value], key: Peek<'_>) -> Result<Vec<Value>> {
    let key_of = |(index, item)| key(vm, item).map_err(|error| error.on_index(index));
    items.iter().enumerate().map(key_of).collect()
}

/// The first item whose key no other is `further` than.
fn extreme_by(
    items: &[Value],
    keys: &[Value],
    further: Ordering,
    dialect: Dialect,
) -> Result<Value> {
    let orders_mixed_types = dialect.rules().orders_mixed_types;
    let (keys, mut best) = (comparable(keys, dialect)?, 0);
    for (index, key) in keys.iter().enumerate().skip(1) {
        if !orders_mixed_types && !key.is_null() && !keys[best].is_null() {
            key.compare(&keys[best])?;
        }
        let order = if orders_mixed_types { mixed_order } else { total_order };
        if order(key, &keys[best]) == further {
            best = index;
        }
    }
    Ok(items.get(best).cloned().into())
}

fn first_of_each(items: &[Value], keys: &[Value], dialect: Dialect) -> Value {
    let mut is_new = first_seen(dialect);
    items.iter().zip(keys).filter(|(_, key)| is_new(key)).map(|(item, _)| item.clone()).collect()
}

words!(
    /// Sorts an array by the key that the code gives for each item. Equal keys keep their order.
    #[word(
        "SORT-BY",
        "( items key:code -- sorted )",
        example("['ccc' 'a' 'bb'] 'LENGTH' SORT-BY", r#"[["a","bb","ccc"]]"#),
        flow("items[] -> key; items -> some sorted")
    )]
    #[inline]
    pub fn sort_by(vm: &mut Vm, items: Value, key: Peek<'_>, dialect: Dialect) -> Result<Value> {
        let Value::Array(items) = items else { return Ok(items) };
        let keys = keys_of(vm, &items, key)?;
        sorted_by(items.into_vec(), &keys, dialect).map(Value::from)
    }

    /// Sorts an array, and keeps the first of each set of equal items.
    #[word(
        "SORT-U",
        "( items -- sorted )",
        flow("items -> whole, some sorted"),
        example("[9 7 9 8] SORT-U", "[[7,8,9]]")
    )]
    pub fn sort_unique(items: Value, dialect: Dialect) -> Result<Value> {
        let Value::Array(items) = items else { return Ok(items) };
        let items = sorted(items.into_vec(), dialect)?;
        Ok(first_of_each(&items, &items, dialect))
    }

    /// Gives the first item of an array whose key sorts lowest, or NULL if there is none.
    #[word(
        "MIN-BY",
        "( items key:code -- least )",
        example("['ccc' 'a' 'bb'] 'LENGTH' MIN-BY", r#"["a"]"#),
        flow("items[] -> key, least")
    )]
    #[inline]
    pub fn min_by(vm: &mut Vm, items: &Value, key: Peek<'_>, dialect: Dialect) -> Result<Value> {
        extreme_by(items_of(items), &keys_of(vm, items_of(items), key)?, Ordering::Less, dialect)
    }

    /// Gives the first item of an array whose key sorts highest, or NULL if there is none.
    #[word(
        "MAX-BY",
        "( items key:code -- greatest )",
        example("['ccc' 'a' 'bb'] 'LENGTH' MAX-BY", r#"["ccc"]"#),
        flow("items[] -> key, greatest")
    )]
    #[inline]
    pub fn max_by(vm: &mut Vm, items: &Value, key: Peek<'_>, dialect: Dialect) -> Result<Value> {
        extreme_by(items_of(items), &keys_of(vm, items_of(items), key)?, Ordering::Greater, dialect)
    }

    /// Keeps the first item of an array for each key that the code gives.
    #[word(
        "UNIQUE-BY",
        "( items key:code -- distinct )",
        example("['a' 'bb' 'c'] 'LENGTH' UNIQUE-BY", r#"[["a","bb"]]"#),
        flow("items[] -> key; items -> some distinct")
    )]
    #[inline]
    pub fn unique_by(vm: &mut Vm, items: &Value, key: Peek<'_>, dialect: Dialect) -> Result<Value> {
        let Value::Array(items) = items else { return Ok(items.clone()) };
        Ok(first_of_each(items, &keys_of(vm, items, key)?, dialect))
    }
);
