//! Words for arrays that refuse or accept more than the modern ones.

use super::coercion::DIALECT;
use crate::machine::builtin::{Options, Peek, Role};
use crate::words::common::grouping::index_by;
use crate::words::common::lenient::{items_of, whole};
use crate::words::common::updates::append_to;
use crate::{Error, Result, Value, Vm, words};

words!(
    /// Adds an item at the end of an array. NULL counts as an empty one.
    #[word("APPEND", "( items:array|null item -- items:array )", example("[7] 8 APPEND", "[[7,8]]"), flow("items -> items, like items; item -> items[item]"), role(Role::Append))]
    #[inline]
    pub fn append(items: &mut Value, item: Value) -> Result<()> {
        match items {
            Value::Array(_) | Value::Null => append_to(items, item),
            other => Err(Error::expected("an array", other)),
        }
    }

    /// Counts the entries of a container. For a string, use `STR-LENGTH`.
    #[word("LENGTH", "( items:container -- length:int )", example("[7 8 9] LENGTH", "[3]"), role(Role::Length), flow("items[]"))]
    #[inline]
    pub fn length(items: &Value) -> Result<i64> {
        items.entry_count().map(|count| count as i64).ok_or_else(|| items.not_a_container())
    }

    /// Lists each item of an array under every string that the code gives for it, in lower case.
    #[word("INDEX", "( items keys:code -- index )", example(r#"['B 1' 'b'] "' ' SPLIT" INDEX"#, r#"[{"1":["B 1"],"b":["B 1","b"]}]"#), flow("items[] -> keys, index[value][]"))]
    pub fn index(vm: &mut Vm, items: &Value, keys: Peek<'_>) -> Result<Value> {
        if !items.is_array() {
            return words::modern::index(vm, items, keys);
        }
        let index = index_by(vm, items, &mut |vm, item| match keys(vm, item)? {
            keys if keys.is_array() && items_of(&keys).iter().all(|key| key.as_str().is_some()) => Ok(keys),
            other => Err(Error::expected("an array of strings from its code", &other)),
        });
        index.map(|index| DIALECT.ordered(index))
    }

    /// Gives the distinct items of two arrays, or the entries of two records, of which the first wins.
    #[word("UNION", "( left:container right:container -- either:array|record )", example("[9 7] [7 8] UNION", "[[9,7,8]]"))]
    pub fn union(left: &Value, right: &Value) -> Result<Value> {
        match (left, right) {
            (Value::Record(_) | Value::Null, Value::Record(theirs)) => {
                let mut either = left.as_record().cloned().unwrap_or_default();
                for (key, value) in theirs.iter() {
                    if !either.contains_key(key) {
                        either.insert(key.clone(), value.clone());
                    }
                }
                Ok(DIALECT.ordered(either.into()))
            }
            _ => words::modern::unique(&[left.expect_items()?, right.expect_items()?].concat().into()),
        }
    }

    /// Gives the first entries, or with a negative count all but the last. `push_rest` also gives the others.
    #[word("TAKE", "( items count -- taken )", example("[7 8 9] -1 TAKE", "[[7,8]]"), options(&["push_rest"]), flow("items -> some taken"))]
    pub fn take(vm: &mut Vm, items: &Value, count: &Value, options: &Options) -> Result<Value> {
        let from_end = whole(count).filter(|&count| count < 0).map(|count| count + length(items).unwrap_or(0));
        words::modern::take(vm, items, &from_end.map_or_else(|| count.clone(), Value::Int), options)
    }

    shared: [words::zip::WORD.example("[1 2] ['a'] ZIP", r#"[[[1,"a"],[2,null]]]"#), words::zip_with::WORD.example("[2 3] [10] '+' ZIP-WITH", "[[12,3]]")];
);
