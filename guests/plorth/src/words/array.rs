//! The prototype of arrays, apart from the words that run a quote.

use forthic_guest::words;
use forthic_runtime::{Result, limits};

use super::{count, position};
use crate::machine::{Machine, out_of_range};
use crate::number::Number;
use crate::text::separated;
use crate::value::{Array, Body, Text, Value};

fn distinct<'a>(items: impl Iterator<Item = &'a Value>) -> Array {
    let mut kept: Vec<Value> = Vec::new();
    for item in items {
        if !kept.iter().any(|own| own.equals(item)) {
            kept.push(item.clone());
        }
    }
    Array::new(kept)
}

words!(
    /// Counts the items.
    #[word("length", "( array -- array count )", "[4] length", "[[4], 1]")]
    pub fn length(array: Array) -> (Array, usize) {
        (array.clone(), array.len())
    }

    /// Gives an item. A negative index counts from the end.
    #[word("@", "( index array -- array item )", "-1 [4, 5] @", "[[4, 5], 5]")]
    pub fn item(machine: &mut Machine, index: Number, array: Array) -> Result<Value> {
        let found = position(index, array.len()).map(|index| array[index].clone());
        machine.push(array);
        found.ok_or_else(|| out_of_range(format!("finds no item at {index}")))
    }

    /// Replaces an item, or adds one at the end if there is none at that index.
    #[word("!", "( item index array -- array )", "9 0 [4] ! 8 swap 1 swap !", "[[9, 8]]")]
    pub fn set(item: Value, index: Number, array: Array) -> Array {
        array.changed(|items| match position(index, items.len()) {
            Some(index) => items[index] = item,
            None => items.push(item),
        })
    }

    /// Adds an item at the end.
    #[word("push", "( item array -- array )", "5 [4] push", "[[4, 5]]")]
    pub fn push(item: Value, array: Array) -> Result<Array> {
        limits::items(array.len() + 1).map(|_| array.changed(|items| items.push(item)))
    }

    /// Takes the last item off.
    #[word("pop", "( array -- array item )", "[4, 5] pop", "[[4], 5]")]
    pub fn pop(machine: &mut Machine, array: Array) -> Result<Value> {
        let mut last = None;
        machine.push(array.changed(|items| last = items.pop()));
        last.ok_or_else(|| out_of_range("finds no item in an empty array"))
    }

    /// Joins two arrays.
    #[word("+", "( a b -- array )", "[4] [5] +", "[[4, 5]]")]
    pub fn concatenate(a: Array, b: Array) -> Result<Array> {
        limits::items(a.len() + b.len()).map(|_| a.changed(|items| items.extend_from_slice(&b)))
    }

    /// Repeats the items.
    #[word("*", "( count array -- array )", "2 [4, 5] *", "[[4, 5, 4, 5]]")]
    pub fn repeat(times: Number, array: Array) -> Result<Array> {
        let length = limits::items(array.len().saturating_mul(count(times)?))?;
        Ok(array.iter().cycle().take(length).cloned().collect())
    }

    /// Gives the distinct items that both arrays have.
    #[word("&", "( a b -- array )", "[4, 5, 4] [4] &", "[[4]]")]
    pub fn intersection(a: Array, b: Array) -> Array {
        distinct(a.iter().filter(|item| b.iter().any(|other| item.equals(other))))
    }

    /// Gives the distinct items that either array has.
    #[word("|", "( a b -- array )", "[5] [4, 5] |", "[[5, 4]]")]
    pub fn union(a: Array, b: Array) -> Array {
        distinct(a.iter().chain(b.iter()))
    }

    /// Keeps the first of equal items.
    #[word("uniq", "( array -- array )", "[5, 4, 5] uniq", "[[5, 4]]")]
    pub fn unique(array: Array) -> Array {
        distinct(array.iter())
    }

    /// Tells whether an array has an item.
    #[word("includes?", "( item array -- array boolean )", "4 [4] includes?", "[[4], true]")]
    pub fn includes(item: Value, array: Array) -> (Array, bool) {
        let (array, index) = index_of(item, array);
        (array, index.is_some())
    }

    /// Finds where an item first stands.
    #[word("index-of", "( item array -- array index|null )", "5 [4, 5] index-of nip", "[1]")]
    pub fn index_of(item: Value, array: Array) -> (Array, Option<usize>) {
        (array.clone(), array.iter().position(|own| own.equals(&item)))
    }

    /// Puts the items in the opposite order.
    #[word("reverse", "( array -- array )", "[4, 5] reverse", "[[5, 4]]")]
    pub fn reverse(array: Array) -> Array {
        array.changed(|items| items.reverse())
    }

    /// Pushes the items, so that the first is on top.
    #[word("extract", "( array -- ... )", "[4, 5] extract", "[5, 4]")]
    pub fn extract(machine: &mut Machine, array: Array) {
        machine.stack.extend(array.iter().rev().cloned());
    }

    /// Gives the texts of the items, with a separator between.
    #[word("join", "( separator array -- text )", r#""-" [4, "a", null] join"#, r#"["4-a-null"]"#)]
    pub fn join(separator: Text, array: Array) -> Result<String> {
        let mut text = String::new();
        separated(&mut text, &separator, array.iter(), |text, item| {
            text.push_str(&if let Value::Null = item { item.to_source() } else { item.to_text() }?);
            limits::bytes(text.len()).map(drop)
        })?;
        Ok(text)
    }

    /// Replaces each array inside by its items, at any depth.
    #[word("flatten", "( array -- array )", "[[4, [5]]] flatten", "[[4, 5]]")]
    pub fn flatten(array: Array) -> Result<Array> {
        flatten_some(Number::Int(i64::MAX), array)
    }

    /// Does as `flatten`, for so many levels.
    #[word("nflatten", "( levels array -- array )", "1 [[4, [5]]] nflatten", "[[4, [5]]]")]
    pub fn flatten_some(levels: Number, array: Array) -> Result<Array> {
        let (mut flat, mut open) = (Vec::new(), vec![array.iter()]);
        while let Some(items) = open.last_mut() {
            match items.next() {
                Some(Value::Array(inner)) if open.len() as i64 <= levels.int() => {
                    open.push(inner.iter())
                }
                Some(item) => flat.push(limits::items(flat.len() + 1).map(|_| item.clone())?),
                None => _ = open.pop(),
            }
        }
        Ok(Array::new(flat))
    }

    /// Makes code of the items.
    #[word(">quote", "( array -- quote )", r#"[4, "a"] >quote"#, r#"[(4 "a")]"#)]
    pub fn to_quote(array: Array) -> Body {
        Body::Items(array.to_vec())
    }
);
