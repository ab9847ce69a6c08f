//! `--output csv` and `--output tsv`: values as rows.

use indexmap::IndexSet;

use crate::formats::tables::{Separated, Writer};
use crate::{Error, ErrorKind, Record, Result, Value};

#[derive(Clone)]
pub(super) struct Table {
    separated: Separated,
    is_stream: bool,
    /// `None` before the first row.
    heading: Option<Heading>,
}

/// What the first rows have decided.
#[derive(Clone)]
enum Heading {
    Columns(IndexSet<Value, foldhash::fast::RandomState>),
    /// The rows are no records.
    Absent,
}

impl Heading {
    fn of(rows: &[&Value]) -> Self {
        if rows[0].as_record().is_none() {
            return Self::Absent;
        }
        let records = rows.iter().filter_map(|row| row.as_record());
        Self::Columns(records.flat_map(Record::keys).cloned().collect())
    }
}

impl Table {
    pub fn new(separated: Separated, is_stream: bool) -> Self {
        Self { separated, is_stream, heading: None }
    }

    pub fn has_heading(&self) -> bool {
        self.heading.is_some()
    }

    /// The rows in `stack`, below a header if they are the first. After an error nothing has changed.
    pub fn text_of(&mut self, stack: &[Value]) -> Result<String> {
        let rows: Vec<&Value> = stack.iter().flat_map(|value| self.rows_in(value)).collect();
        if rows.is_empty() {
            return Ok(String::new());
        } else if let Some(heading) = &self.heading {
            return write(&rows, heading, self.writer(heading).continuing());
        }
        let heading = Heading::of(&rows);
        let writer = match &heading {
            Heading::Columns(columns) => self.writer(&heading).row(columns.iter().map(Ok))?,
            Heading::Absent => self.writer(&heading),
        };
        write(&rows, &heading, writer).inspect(|_| self.heading = Some(heading))
    }

    /// An array is a row for each item, but in a stream an array of scalars is one row.
    fn rows_in<'a>(&self, value: &'a Value) -> &'a [Value] {
        let are_rows = |items: &&[Value]| !self.is_stream || items.iter().all(Value::nests);
        value.as_array().filter(are_rows).unwrap_or(std::slice::from_ref(value))
    }

    fn writer(&self, heading: &Heading) -> Writer {
        Writer::new(self.separated, true, matches!(heading, Heading::Columns(_)))
    }
}

fn write(rows: &[&Value], heading: &Heading, mut writer: Writer) -> Result<String> {
    let refusal = |message: String| Error::new(ErrorKind::Invalid, message);
    for (&row, number) in rows.iter().zip(1..) {
        writer = match (heading, row.as_record()) {
            (Heading::Columns(columns), Some(record)) => {
                if let Some(key) = record.keys().find(|&key| !columns.contains(key)) {
                    let message = format!(
                        "the key {} is not in the header, which has been printed",
                        key.preview()
                    );
                    let help = "give the first record every key, or leave out `--lines`";
                    return Err(refusal(message).with_help(Some(help.to_owned())));
                }
                writer.row(columns.iter().map(|key| Ok(record.get(key).unwrap_or(&Value::Null))))?
            }
            (Heading::Absent, None) => {
                writer.row(row.as_array().unwrap_or(std::slice::from_ref(row)).iter().map(Ok))?
            }
            (Heading::Columns(_), None) | (Heading::Absent, Some(_)) => {
                let place =
                    if rows.len() > 1 { format!(" in row {number}") } else { String::new() };
                return Err(refusal(format!(
                    "a table cannot mix records with other rows, and got {}{place}",
                    row.describe()
                )));
            }
        };
    }
    Ok(writer.into_text())
}
