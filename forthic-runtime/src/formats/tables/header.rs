//! A table's names, and the record that they make of a row.

use super::rows::Row;
use crate::formats::Projection;
use crate::value::KeyList;
use crate::{Record, Value};

#[derive(Clone)]
pub(super) struct Header {
    /// With the unnamed columns at the end, which spreadsheets add and which have to stay empty.
    pub row: Row,
    /// How many columns there are up to the last name.
    pub named: usize,
    /// The columns of each distinct name.
    columns: Vec<Vec<usize>>,
}

impl Header {
    pub fn new(row: &Row) -> Self {
        let named = row.filled().max(1);
        let names = || row.cells().take(named).map(Value::from);
        let key_list = KeyList::new(names());
        let mut columns = vec![Vec::new(); key_list.len()];
        for (column, name) in names().enumerate() {
            columns[key_list.index_of(&name).expect("each name is a key")].push(column);
        }
        Self { row: row.clone(), named, columns }
    }

    /// The named columns, in the order in which a record has their cells.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().flatten().copied()
    }

    /// The fields that a program can observe of each record.
    pub fn fields(&self, record: &Projection) -> Fields {
        let name = |columns: &Vec<usize>| self.row.cell(columns[0]);
        let is_observed = |columns: &&Vec<usize>| record.of_field(name(columns)).is_some();
        let columns: Vec<_> = self.columns.iter().filter(is_observed).cloned().collect();
        Fields {
            key_list: KeyList::new(columns.iter().map(name).map(Value::from)),
            has_repeated_names: columns.iter().any(|own| own.len() > 1),
            columns,
        }
    }

    pub fn skips(&self, row: &Row) -> bool {
        row.is_empty()
            || (self.row.width() > 1 && row.width() == 1 && row.cell(0).trim().is_empty())
    }

    pub fn is_repeated_by(&self, row: &Row) -> bool {
        self.named > 1 && row.has_cells_of(&self.row)
    }
}

/// The keys of a table's records, and the columns of each.
pub(super) struct Fields {
    key_list: KeyList,
    columns: Vec<Vec<usize>>,
    has_repeated_names: bool,
}

impl Fields {
    /// How many columns there are up to the last that a record needs.
    pub fn reach(&self) -> usize {
        self.columns.iter().flatten().max().map_or(0, |last| last + 1)
    }

    /// `value` gives that of a column. A name with several has an array of the cells with text.
    #[inline(always)]
    pub fn record(&self, value: impl Fn(usize) -> Value) -> Value {
        // Not `push`, which builds each value on the stack and stalls on reading it back.
        let values = if self.has_repeated_names {
            self.columns.iter().map(|columns| gathered(columns, &value)).collect()
        } else {
            self.columns.iter().map(|columns| value(columns[0])).collect()
        };
        Value::Record(Record::with_key_list(self.key_list.clone(), values))
    }
}

fn gathered(columns: &[usize], value: &dyn Fn(usize) -> Value) -> Value {
    let has_text = |cell: &Value| !cell.is_null() && cell.as_str() != Some("");
    match *columns {
        [column] => value(column),
        _ => columns.iter().map(|&column| value(column)).filter(has_text).collect(),
    }
}
