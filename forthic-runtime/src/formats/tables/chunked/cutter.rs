//! Cuts a text into chunks of lines or rows, looking only at the end of each.

use std::io::Read;
use std::mem;

use memchr::{memrchr, memrchr2};

use crate::formats::encoding::Blocks;
use crate::formats::{Chunk, Encoding, GaveUp};

pub(super) struct Cutter {
    blocks: Blocks,
    chunk_bytes: usize,
    /// What has been read and is in no chunk yet.
    pending: Vec<u8>,
}

impl Cutter {
    pub fn new(
        source: Box<dyn Read + Send>,
        encoding: Option<&'static Encoding>,
        chunk_bytes: usize,
    ) -> Result<Self, GaveUp> {
        let blocks = Blocks::new(source, encoding).map_err(|_| GaveUp)?;
        Ok(Self { blocks, chunk_bytes: chunk_bytes.max(1), pending: Vec::new() })
    }

    /// Reads on, at least as much as is pending, so that a long row takes linear time.
    pub fn read_more(&mut self) -> Result<(), GaveUp> {
        if self.has_ended() {
            return Ok(());
        }
        let count = self.chunk_bytes.max(self.pending.len());
        self.blocks.read(&mut self.pending, count).map_err(|_| GaveUp)
    }

    pub fn has_ended(&self) -> bool {
        self.blocks.has_ended
    }

    pub fn pending_lines(&self) -> &[u8] {
        if self.has_ended() {
            return &self.pending;
        }
        &self.pending[..last_line_end(&self.pending).unwrap_or(0)]
    }

    pub fn skip(&mut self, count: usize) {
        self.pending.drain(..count);
    }

    /// The next chunk. `end_in` says how much of a text that goes on can be one.
    pub fn cut(
        &mut self,
        end_in: impl Fn(&[u8]) -> Option<usize>,
    ) -> Result<Option<Chunk>, GaveUp> {
        loop {
            if let Some(end) = end_in(&self.pending).filter(|_| self.is_full()) {
                let rest = self.pending.split_off(end);
                return Ok(Some(Chunk(mem::replace(&mut self.pending, rest))));
            }
            if self.has_ended() {
                return Ok((!self.pending.is_empty()).then(|| Chunk(mem::take(&mut self.pending))));
            }
            self.read_more()?;
        }
    }

    fn is_full(&self) -> bool {
        !self.has_ended() && self.pending.len() > self.chunk_bytes / 2
    }
}

/// Where the last line ends that is known to, in a text that goes on: an LF may follow a last CR.
pub(super) fn last_line_end(text: &[u8]) -> Option<usize> {
    memrchr2(b'\n', b'\r', text.strip_suffix(b"\r").unwrap_or(text)).map(|last| last + 1)
}

/// Where the last row ends, in a text that starts with a row and goes on.
///
/// A run of quotes changes nothing if it is even. An odd one closes a cell or is plain text,
/// unless it stands where a cell may start, so what follows it is outside quotes whatever came
/// before. The search goes back only to such a run. `starts_cell` is given the text before a run.
pub(super) fn last_row_end(text: &[u8], starts_cell: impl Fn(&[u8]) -> bool) -> Option<usize> {
    let mut rest = &text[..last_line_end(text)?];
    // The last line ends that are on this side of a quote, and on the other.
    let (mut this_side, mut other_side) = (None, None);
    loop {
        let start = memrchr(b'"', rest).map_or(0, |quote| quote + 1);
        let line_end = || memrchr2(b'\n', b'\r', &rest[start..]).map(|last| start + last + 1);
        this_side = this_side.or_else(line_end);
        if start == 0 {
            return this_side;
        }
        let quotes = rest[..start].iter().rev().take_while(|&&byte| byte == b'"').count();
        rest = &rest[..start - quotes];
        match (quotes % 2, this_side) {
            (0, _) => {}
            _ if starts_cell(rest) => mem::swap(&mut this_side, &mut other_side),
            (_, Some(end)) => return Some(end),
            (_, None) => other_side = None,
        }
    }
}
