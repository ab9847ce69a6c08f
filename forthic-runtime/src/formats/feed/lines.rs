//! Chunks of lines in UTF-8, each of which is a text or holds whole JSON values.

use std::io::{self, Cursor, Read};
use std::mem;

use memchr::{memchr, memchr2, memrchr};

use super::supply::Supply;
use super::{Extent, Placed, Wait};
use crate::formats::encoding::BUFFER;
use crate::formats::json::ValueReader;
use crate::formats::{Chunk, GaveUp, Source};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub(super) struct LineCutter {
    supply: Supply,
    /// What has arrived and is in no chunk yet.
    pending: Vec<u8>,
    /// How much of it is known to end no line.
    searched: usize,
    is_at_start: bool,
}

impl LineCutter {
    pub fn new(source: io::Result<impl Read + Send + 'static>, is_file: bool) -> Self {
        let supply = match source {
            Ok(source) if is_file => Supply::File(Box::new(source)),
            Ok(source) => Supply::Pipe(Box::new(source)),
            Err(cause) => Supply::Failed(cause),
        };
        Self { supply, pending: Vec::new(), searched: 0, is_at_start: true }
    }

    /// All the whole lines that have arrived.
    pub fn cut(&mut self, wait: Wait) -> Option<Chunk> {
        loop {
            let may_be_utf_16 = self.is_at_start && self.pending.iter().take(2).any(|&it| it == 0);
            let new = &self.pending[self.searched..];
            if may_be_utf_16 {
                return None;
            } else if let Some(last) = memrchr(b'\n', new) {
                let rest = self.pending.split_off(self.searched + last + 1);
                (self.searched, self.is_at_start) = (0, false);
                return Some(Chunk(mem::replace(&mut self.pending, rest)));
            } else if memchr(b'\r', new).is_some_and(|first| first + 1 < new.len()) {
                // That has ended a line, whose answer must not wait for an LF.
                return None;
            }
            self.searched = self.pending.len().saturating_sub(1);
            if self.supply.add_to(&mut self.pending, wait).is_none() {
                let has_last = matches!(self.supply, Supply::Ended) && !self.pending.is_empty();
                self.searched = if has_last { 0 } else { self.searched };
                return has_last.then(|| Chunk(mem::take(&mut self.pending)));
            }
        }
    }

    /// What the plain reader needs to go on with the `unread` chunks, unless nothing is left.
    ///
    /// Blank lines stand in for those that have `passed`, and a mark for what they showed of the
    /// encoding. Reads end where they would have, since an encoding is guessed from one read.
    pub fn into_rest(self, passed: Extent, mut unread: Vec<u8>) -> Option<Source> {
        unread.extend(self.pending);
        if unread.is_empty() && matches!(self.supply, Supply::Ended) {
            return None;
        }
        let mark = if passed.shows_utf_8 { BYTE_ORDER_MARK } else { &[] };
        let stand_ins = mark.chain(io::repeat(b'\n').take(passed.places as u64));
        let later = unread.split_off(unread.len().min(BUFFER - passed.bytes % BUFFER));
        let unread = Cursor::new(unread).chain(Cursor::new(later));
        Some(Box::new(stand_ins.chain(unread).chain(self.supply.into_source())))
    }
}

pub(super) enum LineReader {
    Json(Box<ValueReader>),
    Text,
}

impl LineReader {
    pub fn read(&mut self, chunk: &[u8]) -> Result<(Vec<Placed>, Extent), GaveUp> {
        let (mut entries, mut values) = (Vec::new(), Vec::new());
        let (mut rest, mut place) = (chunk, 0);
        while !rest.is_empty() {
            // Files that were joined have a mark in the middle.
            if let Some(unmarked) = rest.strip_prefix(BYTE_ORDER_MARK) {
                rest = unmarked;
                continue;
            }
            let (line, after) = rest.split_at(memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()));
            rest = after.strip_prefix(b"\r\n").or(after.get(1..)).unwrap_or_default();
            match self {
                Self::Json(reader) => reader.read_text(line, &mut values)?,
                Self::Text => values.push(str::from_utf8(line).map_err(|_| GaveUp)?.into()),
            }
            entries.extend(values.drain(..).map(|value| (place, value)));
            place += 1;
        }
        Ok((entries, Extent { places: place, bytes: chunk.len(), shows_utf_8: !chunk.is_ascii() }))
    }
}
