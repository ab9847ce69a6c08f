//! Words that change one entry of a container. They copy it only if it is small and shared.

use crate::machine::builtin::Role;
use crate::words::common::positions::expect_position;
use crate::words::common::updates::{append_to, set_at};
use crate::{Result, Value};

words!(
    /// Adds an item at the end of an array, or a `[key value]` pair to a record. NULL counts as an
    /// empty array.
    #[word(
        "APPEND",
        "( items:container item -- items:array|record )",
        example("[7] 8 APPEND  {'a' 1} ['b' 2] APPEND", r#"[[7,8],{"a":1,"b":2}]"#),
        flow(
            "items -> items, like items; item -> items[item];
             if items:record then item -> whole; if items:record then unknown -> items[value]"
        ),
        role(Role::Append)
    )]
    #[inline(always)]
    pub fn append(items: &mut Value, item: Value) -> Result<()> {
        append_to(items, item)
    }

    /// Sets the value at a key or index, or at the end of an array of them. Where the way leads
    /// through NULL or a missing key, or starts at an empty array, it makes a record.
    #[word(
        "<REC!",
        "( container:container value field -- container:array|record )",
        example("{'a' 1} 2 ['b' 'c'] <REC!", r#"[{"a":1,"b":{"c":2}}]"#),
        flow(
            "container -> container; value -> container[path field]; container[item];
             if field:array then container[path field]"
        ),
        role(Role::SetField)
    )]
    #[inline]
    pub fn set_field(container: &mut Value, value: Value, field: &Value) -> Result<()> {
        set_at(container, value, field)
    }

    /// Removes the item at an index, or a record's key if it is there. A negative index counts from
    /// the end.
    #[word(
        "<DEL",
        "( items:container key -- items:container )",
        example("[7 8 9] -1 <DEL  {'a' 1 'b' 2} 'a' <DEL", r#"[[7,8],{"b":2}]"#),
        flow("items -> items, like items; items[item] -> items[item]")
    )]
    pub fn delete(items: &mut Value, key: &Value) -> Result<()> {
        match items {
            Value::Array(items) if !items.is_empty() => {
                let index = expect_position(key, items.len())?;
                items.remove(index);
            }
            Value::Record(record) => drop(record.remove(key.expect_key()?)),
            Value::Array(_) | Value::Null => {}
            other => return Err(other.not_a_container()),
        }
        Ok(())
    }
);
