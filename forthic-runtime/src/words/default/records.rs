//! Words that build records and reach into them.

use super::arrays::in_order;
use crate::machine::builtin::Role;
use crate::{Record, Result, Value, Vm};

words!(
    /// Makes a record from `[key value]` pairs. A missing key or value is NULL.
    #[word(
        "REC",
        "( pairs:array|null -- record:record )",
        example("[['a' 1] ['b' 2]] REC", r#"[{"a":1,"b":2}]"#),
        role(Role::Record),
        flow("pairs[][0], pairs[][value] -> whole; pairs[][1], null -> record[]")
    )]
    pub fn record(pairs: &Value) -> Result<Value> {
        let entry = |pair: &Value| {
            let pair = pair.expect_items()?;
            let key = pair.first().unwrap_or(&Value::Null).expect_key()?;
            Ok((key.clone(), pair.get(1).cloned().into()))
        };
        pairs.expect_items()?.iter().map(entry).collect::<Result<Record>>().map(Value::from)
    }

    /// Gives the value at a key or index, or at the end of an array of them. What is not there is NULL.
    #[word(
        "REC@",
        "( container field -- value )",
        example("{'a' [5 6]} ['a' 1] REC@", "[6]"),
        role(Role::Field),
        checked_by(&crate::words::common::check_field::WORD),
        flow("container[path field] -> value")
    )]
    #[inline]
    pub fn field(container: &Value, field: &Value) -> Result<Value> {
        Ok(container.field_value(field))
    }

    /// Pushes each item of an array, or each value of a record in the order of its sorted keys.
    #[word(
        "UNPACK",
        "( items:container -- ? )",
        example("[1 2] UNPACK", "[1,2]"),
        role(Role::Unpack)
    )]
    pub fn unpack(vm: &mut Vm, items: Value) -> Result<()> {
        match items {
            Value::Array(items) => vm.push_items(items),
            other => in_order(&other)?.iter().for_each(|value| vm.push(value.clone())),
        }
        Ok(())
    }
);
