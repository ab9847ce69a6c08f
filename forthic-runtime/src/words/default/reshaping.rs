//! Words that pair, relabel and flatten containers.

use crate::machine::builtin::{Code, Options, Role};
use crate::words::common::positions::expect_position;
use crate::words::common::reshaping::{Pair, flattened, with_keys_inverted};
use crate::words::common::sorting::sorted_by;
use crate::{Dialect, Error, Record, Result, Value, Vm};

words!(
    /// Pairs each item of the first container with the one that has the same index or key in the
    /// second, or else with NULL.
    #[word(
        "ZIP",
        "( left:container right:container -- pairs:array|record )",
        example("[1 2] ['a'] ZIP", r#"[[[1,"a"],[2,null]]]"#),
        flow(
            "left[] -> pairs[][0]; right[], null -> pairs[][1]; left, right -> like pairs;
             if left:record then right[item] -> whole;
             if left:array then right[value] -> whole"
        )
    )]
    pub fn zip(left: &Value, right: &Value) -> Result<Value> {
        Pair::of(left, right)?.zip(|pair| Ok(Vec::from(pair).into()))
    }

    /// Pairs items as `ZIP` does, and gives what the code makes of each two.
    #[word(
        "ZIP-WITH",
        "( left:container right:container combine:code -- results:array|record )",
        example("[2 3] [10 100] '*' ZIP-WITH", "[[20,300]]"),
        flow(
            "left[] -> combine; right[], null -> combine.1; combine -> results[];
             left, right -> like results; if left:record then right[item] -> whole;
             if left:array then right[value] -> whole"
        )
    )]
    #[inline(always)]
    pub fn zip_with(
        vm: &mut Vm,
        left: &Value,
        right: &Value,
        combine: Code<'_, 2, 1>,
    ) -> Result<Value> {
        Pair::of(left, right)?.zip(|pair| combine(vm, pair).map(|[result]| result))
    }

    /// Keeps only the items at the old keys, and gives them the new ones. A key that a record lacks
    /// is left out. An array's items come in the order of their new keys.
    #[word(
        "RELABEL",
        "( items:container old:array|null new:array|null -- relabelled:container )",
        example(
            "{'a' 1 'b' 2} ['b'] ['z'] RELABEL  [7 8 9] [0 1] [20 10] RELABEL",
            r#"[{"z":2},[8,7]]"#
        )
    )]
    pub fn relabel(items: &Value, old: &Value, new: &Value) -> Result<Value> {
        let (old, new) = (old.expect_items()?, new.expect_items()?);
        if items.expect_values()?.is_empty() {
            return Ok(items.clone());
        }
        if old.len() != new.len() {
            let counts = format!("got {} old keys and {} new ones", old.len(), new.len());
            return Err(Error::invalid(counts));
        }
        let mut relabelled = Record::new();
        for (old, new) in old.iter().zip(new) {
            let item = match items {
                Value::Array(items) => items.get(expect_position(old, items.len())?),
                _ => items.as_record().and_then(|record| record.get(old)),
            };
            if let Some(item) = item {
                relabelled.insert(new.expect_key()?.clone(), item.clone());
            }
        }
        if items.as_record().is_some() {
            return Ok(relabelled.into());
        }
        let labels: Vec<_> = relabelled.keys().cloned().collect();
        sorted_by(relabelled.into_parts().1, &labels, Dialect::Default).map(Value::from)
    }

    /// Swaps the outer and inner keys of a record of records.
    #[word(
        "INVERT-KEYS",
        "( table:record|null -- inverted:record )",
        example("{'ann' {'q1' 3} 'bo' {'q1' 5}} INVERT-KEYS", r#"[{"q1":{"ann":3,"bo":5}}]"#)
    )]
    pub fn invert_keys(table: &Value) -> Result<Value> {
        with_keys_inverted(table)
    }

    /// Replaces nested arrays with their items, or nested records with their entries, whose keys it
    /// joins with tabs. `depth` limits how many levels it undoes.
    #[word(
        "FLATTEN",
        "( nested:container -- flat:array|record )",
        example("[1 [2 [3]]] FLATTEN  {'a' {'b' 1}} FLATTEN", r#"[[1,2,3],{"a\tb":1}]"#),
        flags(&["depth"]),
        flow("nested[leaf] -> flat[item]; nested[value+] -> flat[value]; nested -> like flat"),
        role(Role::Flatten)
    )]
    pub fn flatten(nested: Value, options: &Options, dialect: Dialect) -> Result<Value> {
        flattened(nested, options, dialect)
    }
);
