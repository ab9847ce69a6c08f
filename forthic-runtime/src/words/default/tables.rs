//! Words for tab- and comma-separated values.

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::rc::Rc;

use crate::formats::tables::{
    Choices, Records, Request, Separated, Spelling, Table, Writer, lines_of, parse_delimiter,
};
use crate::machine::builtin::Options;
use crate::words::common::strings::text_or_empty;
use crate::{Error, Result, Value, Vm};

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

const CHOICES: &[&str] = &["delimiter", "header_line", "typed"];

fn choices(options: &Options) -> Result<Choices> {
    let delimiter = |value: &Value| {
        let parsed = value.as_str().and_then(|text| parse_delimiter(text).ok());
        parsed
            .ok_or_else(|| Error::expected("'tab' or one ASCII character as the delimiter", value))
    };
    let header_line = |value: &Value| {
        let line =
            value.expect_int().ok().and_then(|line| NonZeroUsize::new(line.try_into().ok()?));
        line.ok_or_else(|| Error::expected("a header_line of 1 or more", value))
    };
    Ok(Choices {
        delimiter: options.get("delimiter").map(delimiter).transpose()?,
        header_line: options.get("header_line").map(header_line).transpose()?,
        is_typed: options.is_set("typed"),
    })
}

fn rows(text: &str, request: Request) -> Result<Value> {
    Table::open(lines_of(text), request, false)?.into_arrays()
}

fn records(text: &str, request: Request) -> Result<Value> {
    Records::on(lines_of(text), request).map(|entry| Ok(entry?.value)).collect()
}

/// A word that calls this may warn, and so is impure.
fn read(
    vm: &mut Vm,
    text: &Value,
    separated: Separated,
    options: &Options,
    reader: fn(&str, Request) -> Result<Value>,
) -> Result<Value> {
    let (text, choices) = (text_or_empty(text)?, choices(options)?);
    let vm = RefCell::new(vm);
    let warn = Rc::new(|doubt: &str| vm.borrow_mut().warn(&format!("a table: {doubt}")));
    reader(text, Request { separated, choices, spelling: Spelling::WordOptions, warn })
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

    /// Reads tab-separated lines as rows of strings. A blank line is an empty row. A quote that does
    /// not wrap its cell is a plain character. The options are those of `TSV>RECS`.
    #[word(
        "TSV>",
        "( tsv:string|null -- rows:array )",
        example("['a' /T 'b' /N 1 /T 2] CONCAT TSV>", r#"[[["a","b"],["1","2"]]]"#),
        options(CHOICES),
        impure()
    )]
    pub fn from_tsv(vm: &mut Vm, tsv: &Value, options: &Options) -> Result<Value> {
        read(vm, tsv, Separated::Tabs, options, rows)
    }

    /// Writes a header line, and then those fields of each record. Every record must have them.
    #[word(
        "RECS>TSV",
        "( records:array|null header:array -- tsv:string )",
        example("[{'id' 7 'by' 'Ann'}] ['by' 'id'] RECS>TSV", r#"["by\tid\nAnn\t7\n"]"#),
        options(&["escape_formulas"]),
        flow("records[][keys header], records[][item] -> whole")
    )]
    pub fn records_to_tsv(records: &Value, header: &Value, options: &Options) -> Result<Value> {
        write_records(records, header, Separated::Tabs, options)
    }

    /// Reads tab-separated lines as records whose keys the header gives. A title and empty rows are
    /// skipped, and every other row must have a cell for each column. A repeated column gives an
    /// array. `delimiter` and `header_line` replace guesses, which warn if they are in doubt.
    /// `typed` makes plain numbers numbers, and empty cells NULL.
    #[word(
        "TSV>RECS",
        "( tsv:string|null -- records:array )",
        example("['id' /T 'by' /N 7 /T 'Ann'] CONCAT TSV>RECS", r#"[[{"id":"7","by":"Ann"}]]"#),
        options(CHOICES),
        impure()
    )]
    pub fn tsv_to_records(vm: &mut Vm, tsv: &Value, options: &Options) -> Result<Value> {
        read(vm, tsv, Separated::Tabs, options, records)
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

    /// Reads lines as rows of strings, with commas, semicolons, tabs or `|` between the cells. A
    /// blank line is an empty row. The options are those of `TSV>RECS`.
    #[word(
        "CSV>",
        "( csv:string|null -- rows:array )",
        example("['a;b' /N '1;2,5'] CONCAT CSV>", r#"[[["a","b"],["1","2,5"]]]"#),
        options(CHOICES),
        impure()
    )]
    pub fn from_csv(vm: &mut Vm, csv: &Value, options: &Options) -> Result<Value> {
        read(vm, csv, Separated::Commas, options, rows)
    }

    /// Writes a header line, and then those fields of each record, with cells as `>CSV` writes
    /// them.
    #[word(
        "RECS>CSV",
        "( records:array|null header:array -- csv:string )",
        example("[{'id' 7 'by' '@ann'}] ['by' 'id'] RECS>CSV", r#"["by,id\n'@ann,7\n"]"#),
        options(&["escape_formulas"]),
        flow("records[][keys header], records[][item] -> whole")
    )]
    pub fn records_to_csv(records: &Value, header: &Value, options: &Options) -> Result<Value> {
        write_records(records, header, Separated::Commas, options)
    }

    /// Reads the rows of `CSV>` as records, in the way of `TSV>RECS`.
    #[word(
        "CSV>RECS",
        "( csv:string|null -- records:array )",
        example(
            "['id,zip' /N '7,01234'] CONCAT [.typed TRUE] ~> CSV>RECS",
            r#"[[{"id":7,"zip":"01234"}]]"#
        ),
        options(CHOICES),
        impure()
    )]
    pub fn csv_to_records(vm: &mut Vm, csv: &Value, options: &Options) -> Result<Value> {
        read(vm, csv, Separated::Commas, options, records)
    }
);
