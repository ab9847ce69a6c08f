//! A table's names, and the record that they make of a row.

use super::cells::Cells;
use super::rows::Row;
use crate::value::KeyList;
use crate::{Record, Value};

pub(super) struct Header {
    /// With the unnamed columns at the end, which spreadsheets add and which have to stay empty.
    pub row: Row,
    /// How many columns there are up to the last name.
    pub named: usize,
    key_list: KeyList,
    /// The columns of each key, if one has several.
    columns: Option<Vec<Vec<usize>>>,
}

impl Header {
    pub fn new(row: &Row) -> Self {
        let named = row.filled().max(1);
        let names = || row.cells().take(named).map(Value::from);
        let key_list = KeyList::new(names());
        let columns = (key_list.len() < named).then(|| {
            let mut columns = vec![Vec::new(); key_list.len()];
            for (column, name) in names().enumerate() {
                columns[key_list.index_of(&name).expect("each name is a key")].push(column);
            }
            columns
        });
        Self { row: row.clone(), named, key_list, columns }
    }

    /// `row` has a cell for each name.
    pub fn record(&self, row: &Row, cells: &mut Cells) -> Value {
        let mut value = |column| cells.value(row.cell(column), row.line);
        let values = match &self.columns {
            None => (0..self.named).map(value).collect(),
            Some(keys) => keys
                .iter()
                .map(|columns| match columns[..] {
                    [column] => value(column),
                    _ => (columns.iter().copied())
                        .filter(|&column| !row.cell(column).is_empty())
                        .map(&mut value)
                        .collect(),
                })
                .collect(),
        };
        Record::with_key_list(self.key_list.clone(), values).into()
    }

    pub fn skips(&self, row: &Row) -> bool {
        row.is_empty()
            || (self.row.width() > 1 && row.width() == 1 && row.cell(0).trim().is_empty())
    }
}
