//! Prints what a program leaves on the stack.

use super::RunOptions;
use super::table::Table;
use crate::formats::tables::Separated;
use crate::{Dialect, Result, Value, json};

/// What follows `--output`.
#[derive(Clone, Copy, Debug)]
pub(super) enum OutputFormat {
    Json,
    Pretty,
    JsonLines,
    Table(Separated),
    Text,
}

impl OutputFormat {
    pub const NAMES: [(&str, Self); 6] = [
        ("json", Self::Json),
        ("pretty", Self::Pretty),
        ("jsonl", Self::JsonLines),
        ("csv", Self::Table(Separated::Commas)),
        ("tsv", Self::Table(Separated::Tabs)),
        ("text", Self::Text),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.into_iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, it)| it)
    }
}

type WriteValue = fn(&mut String, &Value) -> Result<()>;

/// Turns a final stack into text, or under `--lines` one stack after another.
pub(super) enum Printer {
    /// The stack as one JSON array.
    Array,
    /// The one value as JSON, or else the stack as an array.
    Answer,
    /// A line for each value, or for each of its items if it is an array and `spreads`.
    Lines {
        write: WriteValue,
        spreads: bool,
    },
    Table(Table),
}

impl Printer {
    pub fn new(options: &RunOptions) -> Self {
        let lines =
            |write, spreads: bool| Self::Lines { write, spreads: spreads && !options.lines };
        match options.output {
            None if options.json => Self::Array,
            None if options.lines => Self::Answer,
            None => lines(write_bare, false),
            Some(OutputFormat::Json) => lines(json::write, false),
            Some(OutputFormat::Pretty) => lines(write_pretty, false),
            Some(OutputFormat::JsonLines) => lines(json::write, true),
            Some(OutputFormat::Text) => lines(write_text, true),
            Some(OutputFormat::Table(separated)) => {
                Self::Table(Table::new(separated, options.lines))
            }
        }
    }

    pub fn text_of(&mut self, stack: &[Value]) -> Result<String> {
        match (self, stack) {
            (Self::Answer, [_]) => as_lines(stack.iter(), json::write),
            (Self::Answer | Self::Array, _) => as_array(stack),
            (Self::Lines { write, spreads }, _) => {
                let parts = stack.iter().flat_map(|value| {
                    value.as_array().filter(|_| *spreads).unwrap_or(std::slice::from_ref(value))
                });
                as_lines(parts, *write)
            }
            (Self::Table(table), _) => table.text_of(stack),
        }
    }
}

fn write_bare(out: &mut String, value: &Value) -> Result<()> {
    let Value::Text(text) = value else { return json::write(out, value) };
    out.push_str(text);
    Ok(())
}

/// Dates and times have no quotes either.
fn write_text(out: &mut String, value: &Value) -> Result<()> {
    Dialect::Default.write_text(out, value)
}

fn write_pretty(out: &mut String, value: &Value) -> Result<()> {
    json::indented(Dialect::Default, value).map(|text| out.push_str(&text))
}

fn as_lines<'a>(values: impl Iterator<Item = &'a Value>, write: WriteValue) -> Result<String> {
    let mut text = String::new();
    for value in values {
        // The limit on a string's size is for each line.
        let mut line = String::new();
        write(&mut line, value)?;
        if text.is_empty() {
            text = line
        } else {
            text.push_str(&line)
        }
        text.push('\n');
    }
    Ok(text)
}

/// Each value is written by itself, so that the array around them does not count as nesting.
fn as_array(stack: &[Value]) -> Result<String> {
    let mut text = String::from("[");
    for (index, value) in stack.iter().enumerate() {
        if index > 0 {
            text.push(',');
        }
        json::write(&mut text, value)?;
    }
    Ok(text + "]\n")
}
