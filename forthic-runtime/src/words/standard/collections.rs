//! Words that search, fold, sort and edit arrays.

use std::ops::Range;

use crate::machine::builtin::{Code, Peek, Role};
use crate::words::common::iteration::first_passing;
use crate::words::common::positions::expect_position;
use crate::words::common::strings::repeat_text;
use crate::{Array, Dialect, Error, Result, Value, Vm, limits};

/// A stable merge sort of indices. The standard library's may panic if the code gives no
/// consistent order.
fn merge_sort(
    indices: Range<usize>,
    is_before: &mut dyn FnMut(usize, usize) -> Result<bool>,
) -> Result<Vec<usize>> {
    if indices.len() < 2 {
        return Ok(indices.collect());
    }
    let middle = indices.start + indices.len() / 2;
    let left = merge_sort(indices.start..middle, is_before)?;
    let mut right = merge_sort(middle..indices.end, is_before)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(indices.len());
    for index in left {
        while let Some(&next) = right.peek()
            && is_before(next, index)?
        {
            merged.extend(right.next());
        }
        merged.push(index);
    }
    merged.extend(right);
    Ok(merged)
}

words!(
    /// Gives the index or key of the first item for which the code gives a true value, or NULL if
    /// there is none.
    #[word(
        "FIND-INDEX",
        "( items:container test:code -- key )",
        example("[1 5 8] '4 >' FIND-INDEX", "[1]"),
        flow("items[] -> test; test -> truth")
    )]
    #[inline(always)]
    pub fn find_index(
        vm: &mut Vm,
        items: &Value,
        test: Peek<'_>,
        dialect: Dialect,
    ) -> Result<Value> {
        Ok(first_passing(vm, items, 0, test, dialect)?.map(|index| items.key_at(index)).into())
    }

    /// Tells whether the code gives a true value for some item. It stops at the first.
    #[word(
        "SOME?",
        "( items:container test:code -- some:bool )",
        example("[1 5 8] '7 >' SOME?", "[true]"),
        flow("items[] -> test; test -> truth")
    )]
    #[inline(always)]
    pub fn some(vm: &mut Vm, items: &Value, test: Peek<'_>, dialect: Dialect) -> Result<bool> {
        Ok(first_passing(vm, items, 0, test, dialect)?.is_some())
    }

    /// Tells whether the code gives a true value for every item. It stops at the first for which it
    /// does not.
    #[word(
        "EVERY?",
        "( items:container test:code -- every:bool )",
        example("[1 5 8] '4 >' EVERY?", "[false]"),
        flow("items[] -> test; test -> truth")
    )]
    #[inline(always)]
    pub fn every(vm: &mut Vm, items: &Value, test: Peek<'_>, dialect: Dialect) -> Result<bool> {
        Ok(!some(
            vm,
            items,
            &mut |vm, item| Ok((!dialect.is_true(&test(vm, item)?)).into()),
            dialect,
        )?)
    }

    /// Like `REDUCE`, from the last item to the first.
    #[word(
        "REDUCE-RIGHT",
        "( items:container initial combine:code -- result )",
        example("[1 2 3] [] 'APPEND' REDUCE-RIGHT", "[[3,2,1]]"),
        role(Role::ReduceRight),
        flow("initial, combine -> combine, result; items[] -> combine.1")
    )]
    #[inline(always)]
    pub fn reduce_right(
        vm: &mut Vm,
        items: &Value,
        initial: Value,
        combine: Code<'_, 2, 1>,
    ) -> Result<Value> {
        items.expect_values()?.iter().enumerate().try_rfold(initial, |so_far, (index, item)| {
            combine(vm, [so_far, item.clone()])
                .map(|[next]| next)
                .map_err(|error| error.on_item(items, index))
        })
    }

    /// Sorts an array with code that gets two items and tells whether the first belongs before the
    /// second.
    #[word(
        "SORT-WITH",
        "( items:array|null before:code -- sorted:array )",
        example("[1 3 2] '>' SORT-WITH", "[[3,2,1]]"),
        flow("items[] -> before, before.1, sorted[]; before -> truth")
    )]
    pub fn sort_with(
        vm: &mut Vm,
        items: &Value,
        before: Code<'_, 2, 1>,
        dialect: Dialect,
    ) -> Result<Value> {
        let items = items.expect_items()?;
        let order = merge_sort(0..items.len(), &mut |a, b| {
            before(vm, [items[a].clone(), items[b].clone()])
                .map(|[truth]| dialect.is_true(&truth))
                .map_err(|error| error.on(format_args!("the items at indices {a} and {b}")))
        })?;
        Ok(order.into_iter().map(|index| items[index].clone()).collect())
    }

    /// Puts an item into an array, so that it has this position. A negative one counts from the
    /// end.
    #[word(
        "INSERT",
        "( items:array item position:int -- items:array )",
        example("[7 9] 8 1 INSERT", "[[7,8,9]]"),
        flow("items[], item -> items[]")
    )]
    pub fn insert(items: &mut Value, item: Value, position: &Value) -> Result<()> {
        let Value::Array(array) = items else { return Err(Error::expected("an array", items)) };
        let index = expect_position(position, array.len() + 1)?;
        limits::items(array.len() + 1)?;
        array.push(item);
        if index + 1 < array.len() {
            array.make_mut()[index..].rotate_right(1);
        }
        Ok(())
    }

    /// Takes the item at a position out of an array, and gives both. A negative position counts
    /// from the end.
    #[word(
        "PLUCK",
        "( items:array position:int -- rest:array item )",
        example("[7 8 9] -1 PLUCK", "[[7,8],9]"),
        flow("items[] -> rest[], item")
    )]
    pub fn pluck(items: Value, position: &Value) -> Result<[Value; 2]> {
        let Value::Array(mut array) = items else {
            return Err(Error::expected("an array", &items));
        };
        let index = expect_position(position, array.len())?;
        let item = array.remove(index);
        Ok([array.into(), item])
    }

    /// Repeats the items of an array, or a string.
    #[word(
        "REPEAT",
        "( items:array|string times:int -- repeated:array|string )",
        example("[1 2] 2 REPEAT  '-' 3 REPEAT", r#"[[1,2,1,2],"---"]"#),
        flow("items[] -> repeated[]"),
        role(Role::Rearrange)
    )]
    pub fn repeat(items: &Value, times: &Value) -> Result<Value> {
        let count = times.expect_int()?.max(0).unsigned_abs();
        match items {
            Value::Text(text) => repeat_text(text, times),
            Value::Array(items) if items.len() == 1 => {
                Ok(Array::filled(&items[0], limits::items(count)?).into())
            }
            Value::Array(items) => Ok(items
                .iter()
                .cycle()
                .take(limits::items(items.len() as u128 * u128::from(count))?)
                .cloned()
                .collect()),
            other => Err(Error::expected("an array or a string", other)),
        }
    }
);
