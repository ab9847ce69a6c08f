//! Words that pair, relabel and flatten containers.

use super::sorting::sorted_by;
use super::updates::expect_position;
use crate::word::{Code, Options};
use crate::{Array, Dialect, Error, Record, Result, Value, Vm, limits};

/// Two containers of one kind. NULL, or an empty one, takes the other's kind.
pub(super) enum Pair<'a> {
    Arrays(&'a [Value], &'a [Value]),
    Records(Record, Record),
}

impl<'a> Pair<'a> {
    pub fn of(left: &'a Value, right: &'a Value) -> Result<Self> {
        let items = (left.expect_values()?, right.expect_values()?);
        let record = |value: &Value| value.as_record().cloned().unwrap_or_default();
        let follows_right = left.is_null() || (items.0.is_empty() && !items.1.is_empty());
        let are_records = if follows_right { right } else { left }.as_record().is_some();
        if !items.1.is_empty() && right.as_record().is_some() != are_records {
            let wanted = if are_records { "a second record" } else { "a second array" };
            Err(Error::expected(wanted, right))
        } else if are_records {
            Ok(Self::Records(record(left), record(right)))
        } else {
            Ok(Self::Arrays(items.0, items.1))
        }
    }

    /// Combines each item on the left with the one at the same index or key, or else with NULL.
    pub fn zip(self, mut combine: impl FnMut([Value; 2]) -> Result<Value>) -> Result<Value> {
        let mut join =
            |left: &Value, right: Option<&Value>| combine([left.clone(), right.cloned().into()]);
        match self {
            Self::Arrays(left, right) => {
                left.iter().enumerate().map(|(index, item)| join(item, right.get(index))).collect()
            }
            Self::Records(left, right) => {
                let values = left.iter().map(|(key, value)| join(value, right.get(key)));
                Ok(Record::with_shape(left.shape().clone(), values.collect::<Result<_>>()?).into())
            }
        }
    }
}

/// Keeps its own stack of open arrays, so that any nesting can be undone.
fn flatten_array(items: Array, depth: usize) -> Result<Value> {
    let size: usize = items
        .iter()
        .map(|item| item.as_array().map_or(1, <[Value]>::len))
        .fold(0, usize::saturating_add);
    let mut flat = Vec::with_capacity(size.min(limits::ITEMS));
    let (mut current, mut outer) = (items.into_iter(), Vec::new());
    loop {
        match current.next() {
            Some(Value::Array(inner)) if outer.len() < depth => {
                // A small value can hold one shared array an enormous number of times.
                limits::items(flat.len() + inner.len())?;
                if inner.iter().any(|item| item.as_array().is_some()) {
                    outer.push(std::mem::replace(&mut current, inner.into_iter()));
                } else {
                    flat.append(&mut inner.into_vec());
                }
            }
            Some(item) => flat.push(item),
            None => match outer.pop() {
                Some(rest) => current = rest,
                None => return Ok(flat.into()),
            },
        }
    }
}

struct RecordFlattener {
    /// Whether a record without entries stays, as a value.
    keeps_empty: bool,
    depth: usize,
    /// The keys that lead to the record at hand, each followed by a tab.
    path: String,
    flat: Record,
}

impl RecordFlattener {
    fn add(&mut self, record: &Record, level: usize) -> Result<()> {
        let prefix = self.path.len();
        for (key, value) in record.iter() {
            self.path.truncate(prefix);
            key.write_text(&mut self.path)?;
            match value {
                Value::Record(inner)
                    if level < self.depth && !(self.keeps_empty && inner.is_empty()) =>
                {
                    self.path.push('\t');
                    limits::descend(level, || self.add(inner, level + 1))?;
                }
                _ if level == 0 => self.flat.insert(key.clone(), value.clone()),
                _ => self.flat.insert(self.path.as_str().into(), value.clone()),
            }
        }
        Ok(())
    }
}

words!(
    /// Pairs each item of the first container with the one that has the same index or key in the
    /// second, or else with NULL.
    #[word(
        "ZIP",
        "( left:container right:container -- pairs:array|record )",
        example("[1 2] ['a'] ZIP", r#"[[[1,"a"],[2,null]]]"#)
    )]
    pub fn zip(left: &Value, right: &Value) -> Result<Value> {
        Pair::of(left, right)?.zip(|pair| Ok(Vec::from(pair).into()))
    }

    /// Pairs items as `ZIP` does, and gives what the code makes of each two.
    #[word(
        "ZIP-WITH",
        "( left:container right:container combine:code -- results:array|record )",
        example("[2 3] [10 100] '*' ZIP-WITH", "[[20,300]]")
    )]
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
        let mut inverted = Record::new();
        for (outer, row) in table.expect_record()?.into_iter().flat_map(Record::iter) {
            for (inner, value) in row.expect_record()?.into_iter().flat_map(Record::iter) {
                super::set_field(inverted.entry(inner.clone()), value.clone(), outer)?;
            }
        }
        Ok(inverted.into())
    }

    /// Replaces nested arrays with their items, or nested records with their entries, whose keys it
    /// joins with tabs. `depth` limits how many levels it undoes.
    #[word(
        "FLATTEN",
        "( nested:container -- flat:array|record )",
        example("[1 [2 [3]]] FLATTEN  {'a' {'b' 1}} FLATTEN", r#"[[1,2,3],{"a\tb":1}]"#),
        flags(&["depth"])
    )]
    pub fn flatten(nested: Value, options: &Options, dialect: Dialect) -> Result<Value> {
        let depth = options.depth()?.unwrap_or(usize::MAX);
        match nested {
            Value::Array(items) => flatten_array(items, depth),
            Value::Record(record) => {
                let mut flattener = RecordFlattener {
                    keeps_empty: dialect.is_modern(),
                    depth,
                    path: String::new(),
                    flat: Record::new(),
                };
                flattener.add(&record, 0)?;
                Ok(flattener.flat.into())
            }
            Value::Null => Ok(Array::new().into()),
            other => Err(other.not_a_container()),
        }
    }
);
