//! Words that gather items under keys.

use super::iteration::perform_phrase;
use super::with_key;
use crate::machine::builtin::{Options, Peek, Role};
use crate::words::common;
use crate::words::common::grouping::{Groups, chunks, field_of, index_by};
use crate::{Dialect, Record, Result, Value, Vm};

words!(
    /// Makes a record that holds each item under the value of its field, or under NULL if it has
    /// none. Of items that share a value, the last one stays.
    #[word(
        "BY-FIELD",
        "( records:container field -- by_value:record )",
        example("[{'id' 'a'} {'id' 'b'}] 'id' BY-FIELD", r#"[{"a":{"id":"a"},"b":{"id":"b"}}]"#),
        flow("records[][key field], records[][item] -> whole; records[] -> by_value[]")
    )]
    pub fn by_field(records: Value, field: &Value) -> Result<Value> {
        let field = field.expect_key()?;
        let mut by_value = Record::new();
        for item in records.into_values()?.into_iter().filter(|item| !item.is_null()) {
            let key = field_of(&item, field)?.map(Value::expect_key).transpose()?;
            by_value.insert(key.cloned().into(), item);
        }
        Ok(by_value.into())
    }

    /// Groups records by the value of a field. One whose field holds an array joins a group for
    /// each item of that, and one whose field is missing or NULL goes under the empty string.
    #[word(
        "GROUP-BY-FIELD",
        "( records:container field -- groups:record )",
        example(
            "[{'t' 'a'} {'t' ['a' 'b']}] 't' GROUP-BY-FIELD 'LENGTH' MAP",
            r#"[{"a":2,"b":1}]"#
        ),
        role(Role::Group),
        flow("records[][key field], records[][item] -> whole; records[] -> groups[][]")
    )]
    pub fn group_by_field(records: Value, field: &Value) -> Result<Value> {
        Groups::by_field(records, field.expect_key()?, Dialect::Default)
    }

    /// Groups items by the key that the code gives for each.
    #[word(
        "GROUP-BY",
        "( items:container key:code -- groups:record )",
        example("[3 4 5] '2 MOD' GROUP-BY", r#"[{"1":[3,5],"0":[4]}]"#),
        role(Role::Group),
        flags(&["with_key"]),
        flow("items[] -> key, groups[][]")
    )]
    #[inline(always)]
    pub fn group_by(vm: &mut Vm, items: Value, key: Peek<'_>, options: &Options) -> Result<Value> {
        Groups::by_code(vm, items, key, options, Dialect::Default)
    }

    /// Stands for `!WITH-KEY GROUP-BY`.
    #[word(
        "GROUP-BY-w/KEY",
        "( items:container key:code -- groups:record )",
        example("[7 8 9] 'POP 2 MOD' GROUP-BY-w/KEY", r#"[{"0":[7,9],"1":[8]}]"#),
        role(Role::Phrase(&[&with_key::WORD, &group_by::WORD]))
    )]
    pub fn group_by_with_key(vm: &mut Vm) -> Result<()> {
        perform_phrase(vm, &group_by_with_key::WORD)
    }

    /// Lists each item under every string in the array that the code gives for it, in lower case.
    /// NULL gives NULL.
    #[word(
        "INDEX",
        "( items:container keys:code -- index:record|null )",
        example(r#"['A b' 'a'] "' ' SPLIT" INDEX"#, r#"[{"a":["A b","a"],"b":["A b"]}]"#),
        flow("items[] -> keys, index[][]")
    )]
    pub fn index(vm: &mut Vm, items: &Value, keys: Peek<'_>) -> Result<Value> {
        index_by(vm, items, keys)
    }

    /// Splits a container into ones of the given size. The last may be smaller.
    #[word(
        "GROUPS-OF",
        "( items:container size:int -- groups:array )",
        example("[5 6 7 8 9] 2 GROUPS-OF", "[[[5,6],[7,8],[9]]]"),
        flow("items[] -> groups[][]; if items:record then items -> groups[]")
    )]
    pub fn groups_of(items: Value, size: &Value) -> Result<Value> {
        chunks(items, size.expect_int()?)
    }

    shared: [common::count_one::WORD];
);
