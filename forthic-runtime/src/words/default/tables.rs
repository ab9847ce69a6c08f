//! Words for tab- and comma-separated values.

use crate::formats::tables::{Choices, Records, Rows, Separated, Writer, lines_of};
use crate::machine::builtin::Options;
use crate::words::common::strings::text_or_empty;
use crate::{Error, Result, Value};

fn writer(separated: Separated, options: &Options, has_header: bool) -> Writer {
    let escapes =
        options.get("escape_formulas").map_or(separated == Separated::Commas, Value::is_truthy);
    Writer::new(separated, escapes, has_header)
}

fn write_rows(rows: &Value, separated: Separated, options: &Options) -> Result<Value> {
    let write = |table: Writer, row: &Value| {
        let cells = row.as_array().ok_or_else(|| Error::expected("an array for each row", row))?;
        table.row(cells.iter().map(Ok))
    };
    rows.expect_items()?.iter().try_fold(writer(separated, options, false), write)?.finish()
}

fn write_records(
    records: &Value,
    header: &Value,
    separated: Separated,
    options: &Options,
) -> Result<Value> {
    let fields = header.as_array().ok_or_else(|| Error::expected("an array of fields", header))?;
    let mut table = writer(separated, options, true).row(fields.iter().map(Ok))?;
    for (index, item) in records.expect_items()?.iter().enumerate() {
        let record =
            item.as_record().ok_or_else(|| Error::expected("a record for each row", item))?;
        let missing = |field: &Value| {
            Error::invalid(format!(
                "found no field {} in the record at index {index}",
                field.preview()
            ))
        };
        table = table
            .row(fields.iter().map(|field| record.get(field).ok_or_else(|| missing(field))))?;
    }
    table.finish()
}

fn read_rows(text: &Value, separated: Separated) -> Result<Value> {
    let (mut rows, _) = Rows::new(lines_of(text_or_empty(text)?), separated, false)?;
    std::iter::from_fn(|| {
        Some(rows.next_row()?.map(|row| row.cells.iter().map(Value::from).collect::<Value>()))
    })
    .collect()
}

fn read_records(text: &Value, separated: Separated) -> Result<Value> {
    Records::new(lines_of(text_or_empty(text)?), separated, Choices::default(), &|_| {})
        .map(|entry| Ok(entry?.value))
        .collect()
}

words!(
    /// Writes rows as tab-separated lines. NULL is an empty cell. `escape_formulas` does what
    /// `>CSV` does without it.
    #[word(
        ">TSV",
        "( rows:array|null -- tsv:string )",
        example("[['a' 'b'] [1 NULL]] >TSV", r#"["a\tb\n1\t\n"]"#),
        options(&["escape_formulas"])
    )]
    pub fn to_tsv(rows: &Value, options: &Options) -> Result<Value> {
        write_rows(rows, Separated::Tabs, options)
    }

    /// Reads tab-separated lines as rows of strings. A blank line is an empty row.
    #[word(
        "TSV>",
        "( tsv:string|null -- rows:array )",
        example("['a' /T 'b' /N 1 /T 2] CONCAT TSV>", r#"[[["a","b"],["1","2"]]]"#)
    )]
    pub fn from_tsv(tsv: &Value) -> Result<Value> {
        read_rows(tsv, Separated::Tabs)
    }

    /// Writes a header line, and then those fields of each record. Every record must have them.
    #[word(
        "RECS>TSV",
        "( records:array|null header:array -- tsv:string )",
        example("[{'id' 7 'by' 'Ann'}] ['by' 'id'] RECS>TSV", r#"["by\tid\nAnn\t7\n"]"#),
        options(&["escape_formulas"])
    )]
    pub fn records_to_tsv(records: &Value, header: &Value, options: &Options) -> Result<Value> {
        write_records(records, header, Separated::Tabs, options)
    }

    /// Reads tab-separated lines as records whose keys the header gives. A title and empty rows are
    /// skipped, and every other row must have a cell for each key.
    #[word(
        "TSV>RECS",
        "( tsv:string|null -- records:array )",
        example("['id' /T 'by' /N 7 /T 'Ann'] CONCAT TSV>RECS", r#"[[{"id":"7","by":"Ann"}]]"#)
    )]
    pub fn tsv_to_records(tsv: &Value) -> Result<Value> {
        read_records(tsv, Separated::Tabs)
    }

    /// Writes rows as comma-separated lines. Text that a spreadsheet would run as a formula gets a
    /// `'` before it, unless `escape_formulas` is FALSE.
    #[word(
        ">CSV",
        "( rows:array|null -- csv:string )",
        example("[['a,b' '=A1' -2]] >CSV", r#"["\"a,b\",'=A1,-2\n"]"#),
        options(&["escape_formulas"])
    )]
    pub fn to_csv(rows: &Value, options: &Options) -> Result<Value> {
        write_rows(rows, Separated::Commas, options)
    }

    /// Reads lines as rows of strings, with commas, semicolons or tabs between the cells. A blank
    /// line is an empty row.
    #[word(
        "CSV>",
        "( csv:string|null -- rows:array )",
        example("['a;b' /N '1;2,5'] CONCAT CSV>", r#"[[["a","b"],["1","2,5"]]]"#)
    )]
    pub fn from_csv(csv: &Value) -> Result<Value> {
        read_rows(csv, Separated::Commas)
    }

    /// Writes a header line, and then those fields of each record, with cells as `>CSV` writes
    /// them.
    #[word(
        "RECS>CSV",
        "( records:array|null header:array -- csv:string )",
        example("[{'id' 7 'by' '@ann'}] ['by' 'id'] RECS>CSV", r#"["by,id\n'@ann,7\n"]"#),
        options(&["escape_formulas"])
    )]
    pub fn records_to_csv(records: &Value, header: &Value, options: &Options) -> Result<Value> {
        write_records(records, header, Separated::Commas, options)
    }

    /// Reads the rows of `CSV>` as records, in the way of `TSV>RECS`.
    #[word(
        "CSV>RECS",
        "( csv:string|null -- records:array )",
        example(
            "['Tickets' /N 'id,by' /N '7,Ann'] CONCAT CSV>RECS",
            r#"[[{"id":"7","by":"Ann"}]]"#
        )
    )]
    pub fn csv_to_records(csv: &Value) -> Result<Value> {
        read_records(csv, Separated::Commas)
    }
);
