//! Pairs, flattens and inverts containers.

use super::updates::set_at;
use crate::machine::builtin::Options;
use crate::value::{Slice, Types};
use crate::{Array, Dialect, Error, Record, Result, Value, limits};

/// Two containers of one kind. NULL, or an empty one, takes the other's kind.
pub(crate) enum Pair<'a> {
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
    #[inline(always)]
    pub fn zip(self, mut combine: impl FnMut([Value; 2]) -> Result<Value>) -> Result<Value> {
        let mut join =
            |left: &Value, right: Option<&Value>| combine([left.clone(), right.cloned().into()]);
        match self {
            Self::Arrays(left, right) => {
                let mut results = Vec::with_capacity(left.len());
                for (index, item) in left.iter().enumerate() {
                    results
                        .push(join(item, right.get(index)).map_err(|error| error.on_index(index))?);
                }
                Ok(results.into())
            }
            Self::Records(left, right) => {
                let values = left.iter().map(|(key, value)| {
                    join(value, right.get(key)).map_err(|error| error.on_key(key))
                });
                Ok(Record::with_key_list(left.key_list().clone(), values.collect::<Result<_>>()?)
                    .into())
            }
        }
    }
}

fn flatten_array(mut items: Array, depth: usize) -> Result<Array> {
    let width = |item: &Value| if let Value::Array(inner) = item { inner.len() } else { 1 };
    let size = items.iter().map(width).fold(0, usize::saturating_add);
    // This is how a program adds a few items to an array.
    if let Some(Value::Array(first)) = items.first()
        && first.is_large()
        && size - first.len() < first.len() / 16
        && (depth == 1 || (depth > 1 && !first.item_types().contains(Types::ARRAY)))
    {
        let mut flat = first.clone();
        items.remove(0);
        let rest = leaves(items, depth, size - flat.len())?;
        limits::items(flat.len() + rest.len())?;
        rest.into_iter().for_each(|item| flat.push(item));
        return Ok(flat);
    }
    leaves(items, depth, size).map(Array::from)
}

/// Keeps its own stack of open arrays, so that any nesting can be undone.
fn leaves(items: Array, depth: usize, expected: usize) -> Result<Vec<Value>> {
    let mut flat = Vec::with_capacity(expected.min(limits::ITEMS));
    let (mut current, mut outer) = (items.into_iter(), Vec::new());
    loop {
        match current.next() {
            Some(Value::Array(inner)) if outer.len() < depth => {
                // A small value can hold one shared array an enormous number of times.
                limits::items(flat.len() + inner.len())?;
                if matches!(inner.slice(), Slice::Values(items) if items.iter().any(Value::is_array))
                {
                    outer.push(std::mem::replace(&mut current, inner.into_iter()));
                } else {
                    inner.move_into(&mut flat);
                }
            }
            Some(item) => flat.push(item),
            None => match outer.pop() {
                Some(rest) => current = rest,
                None => return Ok(flat),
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

/// Undoes as many levels of nesting as the option `depth` says, or all.
pub(crate) fn flattened(nested: Value, options: &Options, dialect: Dialect) -> Result<Value> {
    let depth = options.depth()?.unwrap_or(usize::MAX);
    match nested {
        Value::Array(items) => flatten_array(items, depth).map(Value::from),
        Value::Record(record) => {
            let mut flattener = RecordFlattener {
                keeps_empty: dialect.rules().flatten_keeps_empty_records,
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

/// A record of records with its outer and inner keys swapped.
pub(crate) fn with_keys_inverted(table: &Value) -> Result<Value> {
    let mut inverted = Record::new();
    for (outer, row) in table.expect_record()?.into_iter().flat_map(Record::iter) {
        for (inner, value) in row.expect_record()?.into_iter().flat_map(Record::iter) {
            set_at(inverted.entry(inner.clone()), value.clone(), outer)?;
        }
    }
    Ok(inverted.into())
}
