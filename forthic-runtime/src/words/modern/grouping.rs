//! Words that gather entries under keys, which become strings.

use crate::machine::builtin::{Options, Peek, Role};
use crate::words::common::grouping::{Groups, chunks, index_by};
use crate::words::common::lenient::{items_of, values_of, whole};
use crate::{Dialect, Error, Record, Result, Value, Vm};

words!(
    /// Groups entries by the key that the code gives for each.
    #[word(
        "GROUP-BY",
        "( items key:code -- groups:record )",
        example("[3 4 5] '2 MOD' GROUP-BY", r#"[{"1":[3,5],"0":[4]}]"#),
        options(&["with_key"]),
        role(Role::Group),
        flow("items[] -> key, groups[][]")
    )]
    #[inline(always)]
    pub fn group_by(
        vm: &mut Vm,
        items: Value,
        key: Peek<'_>,
        options: &Options,
        dialect: Dialect,
    ) -> Result<Value> {
        Groups::by_code(vm, items, key, options, dialect)
    }

    /// Groups records by the value of a field. One whose field holds an array joins a group for
    /// each item of that, and one without the field goes under `null`.
    #[word(
        "GROUP-BY-FIELD",
        "( records field:string -- groups:record )",
        example(
            "[[['t' 'a']] REC [['t' ['a' 'b']]] REC] 't' GROUP-BY-FIELD 'LENGTH' MAP",
            r#"[{"a":2,"b":1}]"#
        ),
        role(Role::Group),
        flow("records[][key field] -> whole; records[] -> groups[][]")
    )]
    pub fn group_by_field(records: Value, field: &Value, dialect: Dialect) -> Result<Value> {
        field.expect_str()?;
        let records = if records.as_values().is_some() { records } else { Value::Null };
        Groups::by_field(records, field, dialect)
    }

    /// Makes a record that holds each true entry under the value of its field. Of entries that
    /// share a value, the last one stays.
    #[word(
        "BY-FIELD",
        "( records field:string -- by_value:record )",
        example("[[['id' 7]] REC NULL] 'id' BY-FIELD", r#"[{"7":{"id":7}}]"#),
        flow("records[][key field] -> whole; records[] -> by_value[]")
    )]
    pub fn by_field(records: &Value, field: &Value, dialect: Dialect) -> Result<Value> {
        field.expect_str()?;
        let records = values_of(records).iter().filter(|item| dialect.is_true(item));
        let entries = records.map(|item| {
            item.as_record().map(|record| record.read(field)).transpose()?;
            Ok((dialect.key(item.member(field))?, item.clone()))
        });
        Ok(dialect.ordered(entries.collect::<Result<Record>>()?.into()))
    }

    /// Splits a container into ones of the given size. The last may be smaller.
    #[word(
        "GROUPS-OF",
        "( items size:number -- groups:array )",
        example("[5 6 7] 2 GROUPS-OF", "[[[5,6],[7]]]"),
        flow("items[] -> groups[][]; if items:record then items -> groups[]")
    )]
    pub fn groups_of(items: Value, size: &Value) -> Result<Value> {
        let size = whole(size).ok_or_else(|| Error::expected("a number", size))?;
        chunks(if items.as_values().is_some() { items } else { Value::Null }, size)
    }

    /// Lists each item of an array under every string in the array that the code gives for it, in
    /// lower case.
    #[word(
        "INDEX",
        "( items keys:code -- index )",
        example(r#"['A b' 'a'] "' ' SPLIT" INDEX"#, r#"[{"a":["A b","a"],"b":["A b"]}]"#),
        flow("items[] -> keys, index[value][]")
    )]
    pub fn index(vm: &mut Vm, items: &Value, keys: Peek<'_>) -> Result<Value> {
        match items {
            Value::Array(_) => index_by(vm, items, &mut |vm, item| {
                keys(vm, item).map(|keys| items_of(&keys).to_vec().into())
            }),
            Value::Record(_) => Ok(Record::new().into()),
            other => Ok(other.clone()),
        }
    }
);
