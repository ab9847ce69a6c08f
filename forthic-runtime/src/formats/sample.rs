//! The start of a file, as an example of a program's input.

use std::io::Read;
use std::path::Path;

use super::files::unreadable;
use super::{Format, Input, ReadOptions};
use crate::{Result, Value};

/// No more of a sample is read.
const MOST_BYTES: usize = 4 << 20;
const MOST_ENTRIES: usize = 10_000;

#[derive(Clone, Copy, Debug, Default)]
pub struct SampleOptions {
    pub reading: ReadOptions,
    /// Whether the program runs once for each entry.
    pub by_lines: bool,
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub name: String,
    /// Each is what the program might be given.
    pub values: Vec<Value>,
    /// Whether its strings are the cells of a table that was read without types.
    pub has_text_cells: bool,
    /// Whether the file goes on.
    pub is_cut: bool,
}

impl Sample {
    /// The key that marks a record whose other fields were not read.
    pub const CUT: &str = "\0cut";

    pub fn read(path: &Path, SampleOptions { reading, by_lines }: SampleOptions) -> Result<Self> {
        Self::of(&Input::new(path, reading), by_lines)
    }

    pub fn of(input: &Input, by_lines: bool) -> Result<Self> {
        let (name, options) = (input.name(), input.options);
        let mut bytes = Vec::new();
        let start = input.unpacked(input.open()?).map(|source| source.take(MOST_BYTES as u64));
        start.and_then(|mut it| it.read_to_end(&mut bytes)).map_err(|it| unreadable(&name, &it))?;
        let mut is_cut = bytes.len() == MOST_BYTES;
        let is_document = matches!(options.format, None | Some(Format::Json)) && !by_lines;
        if is_cut && is_document {
            close_json(&mut bytes);
        }
        // Without its `.gz`, since the bytes have been unpacked.
        let path = name.strip_suffix(".gz").unwrap_or(&name);
        let start = Input::of_bytes(path.as_ref(), bytes.clone(), options);
        let values = if options.format == Some(Format::Text) {
            vec!["".into()]
        } else if is_document {
            vec![start.read(&|_| ())?]
        } else {
            let mut entries: Vec<_> =
                start.entries(&bytes[..], &|_| ()).take(MOST_ENTRIES).collect();
            is_cut |= entries.len() == MOST_ENTRIES;
            // The last may be incomplete.
            entries.truncate(entries.len().saturating_sub(usize::from(is_cut)));
            let values = entries.into_iter().map(|entry| Ok(entry?.value));
            let values: Vec<Value> = values.collect::<Result<_>>()?;
            if by_lines { values } else { vec![values.into()] }
        };
        let has_text_cells =
            matches!(options.format, Some(Format::Table(_))) && !options.table.is_typed;
        Ok(Self { name, values, has_text_cells, is_cut })
    }
}

/// Ends the start of a JSON text after a whole item, in the outermost array that has one, or else
/// after a whole field.
fn close_json(text: &mut Vec<u8>) {
    // Each bracket that is open, with its latest comma.
    let mut open: Vec<(u8, Option<usize>)> = Vec::new();
    let (mut is_quoted, mut is_escaped) = (false, false);
    for (offset, &byte) in text.iter().enumerate() {
        match byte {
            _ if std::mem::take(&mut is_escaped) => {}
            b'\\' => is_escaped = true,
            b'"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            b'[' | b'{' => open.push((byte, None)),
            b']' | b'}' => _ = open.pop(),
            b',' if let Some((_, comma)) = open.last_mut() => *comma = Some(offset),
            _ => {}
        }
    }
    let in_array = open.iter().position(|(bracket, comma)| *bracket == b'[' && comma.is_some());
    let level = in_array.or_else(|| open.iter().rposition(|(_, comma)| comma.is_some()));
    let Some((level, comma)) = level.and_then(|level| Some((level, open[level].1?))) else {
        // All that is known is what kind of value it is.
        let kind: &[u8] = match open.first() {
            Some((b'[', _)) => b"[]",
            Some(_) => b"{}",
            None if is_quoted => b"\"\"",
            None => return,
        };
        return *text = kind.to_vec();
    };
    text.truncate(comma);
    for (bracket, _) in open[..=level].iter().rev() {
        text.extend(if *bracket == b'[' { &b"]"[..] } else { br#","\u0000cut":null}"# });
    }
}
