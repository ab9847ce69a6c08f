//! Words that treat an array as a set of its items, and a record as a set of its keys.

use crate::words::common::records::record_of;
use crate::words::common::reshaping::Pair;
use crate::words::common::sets::{among, first_seen};
use crate::{Dialect, Error, Record, Result, Value};

fn distinct<'a>(items: impl Iterator<Item = &'a Value>) -> Value {
    let mut is_new = first_seen(Dialect::Default);
    items.filter(|item| is_new(item)).cloned().collect()
}

/// For each member of `wanted`, whether `items` has it.
fn presence<'a>(items: &'a Value, wanted: &'a Value) -> Result<impl Iterator<Item = bool> + 'a> {
    let listed = |container: &'a Value| match container {
        Value::Record(_) => Ok(&[][..]),
        other => other.expect_values(),
    };
    let is_listed = among(listed(items)?, Dialect::Default);
    let wanted =
        listed(wanted)?.iter().chain(wanted.as_record().into_iter().flat_map(Record::keys));
    Ok(wanted.map(move |member| match items {
        Value::Record(record) => record.contains_key(member),
        _ => is_listed(member),
    }))
}

words!(
    /// Keeps the first of each set of equal items, or of a record's entries with equal values.
    #[word(
        "UNIQUE",
        "( items:container -- distinct:container )",
        flow("items -> whole, some distinct"),
        example("[9 7 9 8 7] UNIQUE", "[[9,7,8]]")
    )]
    pub fn unique(items: &Value) -> Result<Value> {
        Ok(match items {
            Value::Null => Value::Null,
            Value::Record(record) => {
                let mut is_new = first_seen(Dialect::Default);
                record_of(record.iter().filter(|(_, value)| is_new(value)))
            }
            other => distinct(other.expect_values()?.iter()),
        })
    }

    /// Gives the distinct items of two arrays, or a record with the entries that only the second
    /// record has keys for added.
    #[word(
        "UNION",
        "( left:container right:container -- either:array|record )",
        example("[9 7] [7 8] UNION", "[[9,7,8]]")
    )]
    pub fn union(left: &Value, right: &Value) -> Result<Value> {
        Ok(match Pair::of(left, right)? {
            Pair::Arrays(left, right) => distinct(left.iter().chain(right)),
            Pair::Records(left, right) => record_of(
                left.iter().chain(right.iter().filter(|(key, _)| !left.contains_key(key))),
            ),
        })
    }

    /// Gives the distinct items that two arrays share, or the entries of a record whose keys the
    /// second has too.
    #[word(
        "INTERSECTION",
        "( left:container right:container -- both:array|record )",
        example("[9 7 8] [8 9] INTERSECTION", "[[9,8]]")
    )]
    pub fn intersection(left: &Value, right: &Value) -> Result<Value> {
        Ok(match Pair::of(left, right)? {
            Pair::Arrays(left, right) => {
                let is_shared = among(right, Dialect::Default);
                distinct(left.iter().filter(|item| is_shared(item)))
            }
            Pair::Records(left, right) => {
                record_of(left.iter().filter(|(key, _)| right.contains_key(key)))
            }
        })
    }

    /// Gives the items of an array that the second lacks, repeats included, or the entries of a
    /// record whose keys the second lacks.
    #[word(
        "DIFFERENCE",
        "( left:container right:container -- only_left:array|record )",
        example("[9 7 8] [7] DIFFERENCE", "[[9,8]]")
    )]
    pub fn difference(left: &Value, right: &Value) -> Result<Value> {
        Ok(match Pair::of(left, right)? {
            Pair::Arrays(left, right) => {
                let is_shared = among(right, Dialect::Default);
                left.iter().filter(|item| !is_shared(item)).cloned().collect()
            }
            Pair::Records(left, right) => {
                record_of(left.iter().filter(|(key, _)| !right.contains_key(key)))
            }
        })
    }

    /// Tells whether a value is an item of an array, a key of a record, or part of a string.
    #[word(
        "IN",
        "( item items:container|string -- found:bool )",
        example("8 [7 8] IN  'at' 'cat' IN", "[true,true]")
    )]
    #[inline]
    pub fn is_in(item: &Value, items: &Value) -> Result<bool> {
        match items {
            Value::Array(items) => Ok(items.iter().any(|own| own.equals(item))),
            Value::Record(record) => Ok(record.contains_key(item)),
            Value::Text(text) => Ok(text.contains(item.expect_str()?)),
            Value::Null => Ok(false),
            other => Err(Error::expected("an array, a record or a string", other)),
        }
    }

    /// Tells whether the items include one of those wanted, or none are wanted.
    #[word(
        "ANY",
        "( items:container wanted:container -- some:bool )",
        example("[7 8] [8 9] ANY", "[true]")
    )]
    pub fn has_any(items: &Value, wanted: &Value) -> Result<bool> {
        Ok(presence(items, wanted)?.any(|is_there| is_there) || !wanted.is_truthy())
    }

    /// Tells whether the items include all of those wanted.
    #[word(
        "ALL",
        "( items:container wanted:container -- every:bool )",
        example("[7 8] [8 9] ALL", "[false]")
    )]
    pub fn has_all(items: &Value, wanted: &Value) -> Result<bool> {
        Ok(presence(items, wanted)?.all(|is_there| is_there))
    }
);
