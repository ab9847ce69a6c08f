//! Words for tab-separated values. A cell with a tab, a line break or a `"` stands in quotes.

use csv::{ReaderBuilder, StringRecord, WriterBuilder};

use super::strings::{text_of, text_or_empty};
use crate::value::Shape;
use crate::{Error, Record, Result, Text, Value};

struct Table(csv::Writer<Vec<u8>>);

impl Table {
    fn after(written: Vec<u8>) -> Self {
        Self(WriterBuilder::new().delimiter(b'\t').flexible(true).from_writer(written))
    }

    fn with_row<'a>(
        mut self,
        cells: impl ExactSizeIterator<Item = Result<&'a Value>>,
    ) -> Result<Self> {
        if cells.len() == 0 {
            // The writer would give `""`, which reads back as one cell.
            let mut written = self.into_bytes();
            written.push(b'\n');
            return Ok(Self::after(written));
        }
        for cell in cells {
            let text = match cell? {
                Value::Null => Text::default(),
                other => text_of(other)?,
            };
            self.0.write_field(text.as_bytes()).expect("a Vec accepts any bytes");
        }
        self.0.write_record(None::<&[u8]>).expect("a Vec accepts any bytes");
        Ok(self)
    }

    fn into_bytes(self) -> Vec<u8> {
        self.0.into_inner().expect("a Vec accepts any bytes")
    }

    fn into_value(self) -> Value {
        String::from_utf8(self.into_bytes()).expect("every cell was a str").into()
    }
}

/// Calls `visit` with each row, and the text before it. A blank line is a row without cells.
fn read_rows(text: &str, mut visit: impl FnMut(&StringRecord, &str) -> Result<()>) -> Result<()> {
    let text = text.trim_start_matches('\u{feff}');
    let mut builder = ReaderBuilder::new();
    let mut reader =
        builder.delimiter(b'\t').has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut row, blank) = (StringRecord::new(), StringRecord::new());
    loop {
        // The reader skips blank lines, and stops between the two bytes of a CRLF.
        let mut start = reader.position().byte() as usize;
        while text[start..].starts_with(['\r', '\n']) {
            if !(text[..start].ends_with('\r') && text[start..].starts_with('\n')) {
                visit(&blank, &text[..start])?;
            }
            start += 1;
        }
        match reader.read_record(&mut row) {
            Ok(true) => visit(&row, &text[..start])?,
            Ok(false) => return Ok(()),
            Err(cause) => return Err(Error::invalid(format!("cannot read the table: {cause}"))),
        }
    }
}

fn header_shape(header: &StringRecord) -> Result<Shape> {
    let shape = Shape::new(header.iter().map(Value::from));
    let is_repeat = |&(column, name): &(usize, &str)| shape.index_of(&name.into()) != Some(column);
    match header.iter().enumerate().find(is_repeat) {
        None => Ok(shape),
        Some((_, name)) => Err(Error::invalid(format!(
            "found two columns named {name:?}: read the rows with `TSV>` to keep both"
        ))),
    }
}

words!(
    /// Writes rows as tab-separated lines. NULL is an empty cell.
    #[word(
        ">TSV",
        "( rows:array|null -- tsv:string )",
        example("[['a' 'b'] [1 NULL]] >TSV", r#"["a\tb\n1\t\n"]"#)
    )]
    pub fn to_tsv(rows: &Value) -> Result<Value> {
        let mut table = Table::after(Vec::new());
        for row in rows.expect_items()? {
            let cells =
                row.as_array().ok_or_else(|| Error::expected("an array for each row", row))?;
            table = table.with_row(cells.iter().map(Ok))?;
        }
        Ok(table.into_value())
    }

    /// Reads tab-separated lines as rows of strings. A blank line is an empty row.
    #[word(
        "TSV>",
        "( tsv:string|null -- rows:array )",
        example("['a' /T 'b' /N 1 /T 2] CONCAT TSV>", r#"[[["a","b"],["1","2"]]]"#)
    )]
    pub fn from_tsv(tsv: &Value) -> Result<Value> {
        let mut rows: Vec<Value> = Vec::new();
        read_rows(text_or_empty(tsv)?, |row, _| {
            rows.push(row.iter().map(Value::from).collect());
            Ok(())
        })?;
        Ok(rows.into())
    }

    /// Writes a header line, and then those fields of each record. Every record must have them.
    #[word(
        "RECS>TSV",
        "( records:array|null header:array -- tsv:string )",
        example("[{'id' 7 'by' 'Ann'}] ['by' 'id'] RECS>TSV", r#"["by\tid\nAnn\t7\n"]"#)
    )]
    pub fn records_to_tsv(records: &Value, header: &Value) -> Result<Value> {
        let fields =
            header.as_array().ok_or_else(|| Error::expected("an array of fields", header))?;
        let mut table = Table::after(Vec::new()).with_row(fields.iter().map(Ok))?;
        for (index, item) in records.expect_items()?.iter().enumerate() {
            let record =
                item.as_record().ok_or_else(|| Error::expected("a record for each row", item))?;
            let missing = |field: &Value| {
                Error::invalid(format!(
                    "found no field {} in the record at index {index}",
                    field.preview()
                ))
            };
            table = table.with_row(
                fields.iter().map(|field| record.get(field).ok_or_else(|| missing(field))),
            )?;
        }
        Ok(table.into_value())
    }

    /// Reads tab-separated lines as records whose keys the first line gives. Blank lines are
    /// skipped, and every other must have a cell for each key.
    #[word(
        "TSV>RECS",
        "( tsv:string|null -- records:array )",
        example("['id' /T 'by' /N 7 /T 'Ann'] CONCAT TSV>RECS", r#"[[{"id":"7","by":"Ann"}]]"#)
    )]
    pub fn tsv_to_records(tsv: &Value) -> Result<Value> {
        let mut header: Option<Shape> = None;
        let mut records: Vec<Value> = Vec::new();
        read_rows(text_or_empty(tsv)?, |row, before| {
            match &header {
                _ if row.is_empty() => {}
                None => header = Some(header_shape(row)?),
                Some(shape) if shape.len() == row.len() => {
                    let cells = row.iter().map(Value::from).collect();
                    records.push(Record::with_shape(shape.clone(), cells).into());
                }
                Some(shape) => {
                    let (line, wanted, found) =
                        (before.lines().count() + 1, shape.len(), row.len());
                    return Err(Error::invalid(format!(
                        "expected as many cells on line {line} as in the header ({wanted}), got {found}"
                    )));
                }
            }
            Ok(())
        })?;
        Ok(records.into())
    }
);
