//! Prints what a program leaves on the stack.

use super::RunOptions;
use super::table::Table;
use super::terminal::print;
use crate::formats::tables::Separated;
use crate::{Dialect, Result, Value, json, limits};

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

/// Turns a final stack into text, or under `--lines` one stack after another.
#[derive(Clone)]
pub(super) enum Printer {
    /// The stack as one JSON array.
    Array,
    /// The one value as JSON, or else the stack as an array.
    Answer,
    /// A line for each value, or for each of its items if it is an array and `spreads`.
    Lines {
        form: Form,
        spreads: bool,
    },
    Table(Table),
}

impl Printer {
    pub fn new(options: &RunOptions) -> Self {
        let lines = |form, spreads: bool| Self::Lines { form, spreads: spreads && !options.lines };
        match options.output {
            None if options.json => Self::Array,
            None if options.lines => Self::Answer,
            None => lines(Form::Bare, false),
            Some(OutputFormat::Json) => lines(Form::Json, false),
            Some(OutputFormat::Pretty) => lines(Form::Pretty, false),
            Some(OutputFormat::JsonLines) => lines(Form::Json, true),
            Some(OutputFormat::Text) => lines(Form::Text, true),
            Some(OutputFormat::Table(separated)) => {
                Self::Table(Table::new(separated, options.lines))
            }
        }
    }

    /// Whether a copy of it would go on to give the same text.
    pub fn is_settled(&self) -> bool {
        !matches!(self, Self::Table(table) if !table.has_heading())
    }

    /// Prints a final stack: all of it, or after an error nothing.
    pub fn print(mut self, stack: &[Value]) -> Result<()> {
        if let (Self::Lines { form: Form::Bare | Form::Text, .. }, [Value::Text(text)]) =
            (&self, stack)
        {
            return print(text).and_then(|()| print("\n"));
        }
        let mut text = String::new();
        if !matches!(self, Self::Table(_) | Self::Lines { form: Form::Pretty, .. }) {
            // Growing would copy it, and room that is never written costs nothing.
            text.try_reserve(stack.iter().map(likely_length).sum()).unwrap_or_default();
        }
        self.append(&mut text, stack).and_then(|()| print(&text))
    }

    /// Adds the text of `stack`, or after an error nothing.
    pub fn append(&mut self, text: &mut String, stack: &[Value]) -> Result<()> {
        let start = text.len();
        let appended = match (self, stack) {
            (Self::Answer, [value]) => Form::Json.append_line(text, value),
            (Self::Answer | Self::Array, _) => append_array(text, stack),
            (Self::Lines { form, spreads }, _) => {
                let mut parts = stack.iter().flat_map(|value| {
                    value.as_array().filter(|_| *spreads).unwrap_or(std::slice::from_ref(value))
                });
                parts.try_for_each(|part| form.append_line(text, part))
            }
            (Self::Table(table), _) => table.text_of(stack).map(|rows| append_owned(text, rows)),
        };
        appended.inspect_err(|_| text.truncate(start))
    }
}

/// How one value is written.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Json,
    Pretty,
    /// JSON, but a string has no quotes.
    Bare,
    /// Dates and times have no quotes either.
    Text,
}

impl Form {
    fn append(self, text: &mut String, value: &Value) -> Result<()> {
        match (self, value) {
            (Self::Bare, Value::Text(bare)) => text.push_str(bare),
            (Self::Json | Self::Bare, _) => json::write(text, value)?,
            (Self::Pretty, _) => append_owned(text, json::indented(Dialect::Default, value)?),
            (Self::Text, _) => Dialect::Default.write_text(text, value)?,
        }
        Ok(())
    }

    fn append_line(self, text: &mut String, value: &Value) -> Result<()> {
        let start = text.len();
        match self.append(text, value) {
            // The limit on a string's size is for each line.
            Err(_) if start > 0 => {
                let mut line = String::new();
                self.append(&mut line, value)?;
                text.replace_range(start.., &line);
            }
            appended => appended?,
        }
        text.push('\n');
        Ok(())
    }
}

fn append_owned(text: &mut String, more: String) {
    if text.is_empty() { *text = more } else { text.push_str(&more) }
}

/// Each value is written by itself, so that the array around them does not count as nesting.
fn append_array(text: &mut String, stack: &[Value]) -> Result<()> {
    text.push('[');
    for (index, value) in stack.iter().enumerate() {
        if index > 0 {
            text.push(',');
        }
        json::write(text, value)?;
    }
    text.push_str("]\n");
    Ok(())
}

/// Somewhat more than the JSON of a long container takes, to judge by a few of its items.
fn likely_length(value: &Value) -> usize {
    const SAMPLES: usize = 16;
    const LONGEST_SAMPLE: usize = 1 << 10;
    const KEY: usize = 16;
    let (items, key) = match value {
        Value::Record(record) => (record.values(), KEY),
        _ => (value.as_array().unwrap_or_default(), 0),
    };
    if items.len() < 64 * SAMPLES {
        return 0;
    }
    let samples = items.iter().step_by(items.len() / SAMPLES).take(SAMPLES);
    let sampled: usize = samples.map(|item| json::abridged(item, LONGEST_SAMPLE).len()).sum();
    items.len().saturating_mul((sampled + sampled / 4) / SAMPLES + key + 2).min(limits::BYTES)
}
