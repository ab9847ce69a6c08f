//! Makes a record of each row below a table's header.

use super::{Choices, Row, Rows, Separated};
use crate::formats::{Entry, Warn};
use crate::value::KeyList;
use crate::{Error, Record, Result, Value};

struct Header {
    key_list: KeyList,
    /// With the unnamed columns at the end, which spreadsheets add and which have to stay empty.
    width: usize,
}

impl Header {
    fn new(row: &Row) -> Result<Self> {
        let (line, width) = (row.line, row.cells.len());
        let unnamed =
            row.cells.iter().rev().take_while(|name| name.is_empty()).count().min(width - 1);
        let names = || row.cells.iter().take(width - unnamed);
        let key_list = KeyList::new(names().map(Value::from));
        match names()
            .enumerate()
            .find(|&(column, name)| key_list.index_of(&name.into()) != Some(column))
        {
            None => Ok(Self { key_list, width }),
            Some((column, name)) => Err(Error::invalid(format!(
                "found two columns named {name:?} in the header on line {line}: \
                 rename column {}, or read the rows with `CSV>` or `TSV>`",
                column + 1
            ))),
        }
    }

    fn record(&self, row: &Row) -> Result<Value> {
        let (line, found, wanted) = (row.line, row.cells.len(), self.key_list.len());
        if !(wanted..=self.width).contains(&found)
            || row.cells.iter().skip(wanted).any(|cell| !cell.is_empty())
        {
            let remedy = if found < wanted {
                "add the missing cells"
            } else {
                "name each column, and quote a cell that holds the delimiter"
            };
            return Err(Error::invalid(format!(
                "expected as many cells on line {line} as in the header ({wanted}), got {found}: {remedy}"
            )));
        }
        Ok(Record::with_key_list(
            self.key_list.clone(),
            row.cells.iter().take(wanted).map(Value::from).collect(),
        )
        .into())
    }

    fn skips(&self, row: &Row) -> bool {
        row.is_empty() || (self.width > 1 && row.cells.len() == 1 && row.cells[0].trim().is_empty())
    }
}

/// The records of a table. They go on after a faulty row, and end at a faulty header.
pub struct Records<S, L> {
    table: Option<(Rows<S, L>, Header)>,
    failure: Option<Error>,
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>> Records<S, L> {
    pub fn new(lines: L, separated: Separated, _choices: Choices, _warn: Warn<'_>) -> Self {
        match Self::up_to_header(lines, separated) {
            Ok(table) => Self { table, failure: None },
            Err(error) => Self { table: None, failure: Some(error) },
        }
    }

    fn up_to_header(lines: L, separated: Separated) -> Result<Option<(Rows<S, L>, Header)>> {
        let (mut rows, mut titles) = Rows::new(lines, separated, true)?;
        while let Some(row) = rows.next_row().transpose()? {
            if titles == 0 && !row.is_empty() {
                return Header::new(row).map(|header| Some((rows, header)));
            }
            titles -= usize::from(!row.is_empty());
        }
        Ok(None)
    }
}

impl<S: AsRef<str>, L: Iterator<Item = Result<S>>> Iterator for Records<S, L> {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some((rows, header)) = &mut self.table else { return self.failure.take().map(Err) };
        loop {
            match rows.next_row()? {
                Ok(row) if header.skips(row) => {}
                row => {
                    return Some(
                        row.and_then(|row| {
                            Ok(Entry { line: row.line, value: header.record(row)? })
                        }),
                    );
                }
            }
        }
    }
}
