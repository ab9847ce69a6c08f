//! The part of an input that has been read and not yet cut off.

use std::io::{ErrorKind, Read};

use super::boundary::{Boundary, Search};
use crate::formats::{GaveUp, Source};

pub(super) struct Window {
    source: Source,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    has_ended: bool,
    chunk_size: usize,
}

impl Window {
    /// Starts after any byte-order mark.
    pub fn new(source: Source, chunk_size: usize) -> Result<Self, GaveUp> {
        const MARK: &[u8] = "\u{feff}".as_bytes();
        let mut window =
            Self { source, buffer: Vec::new(), start: 0, end: 0, has_ended: false, chunk_size };
        while window.bytes().len() < MARK.len() && !window.has_ended {
            window.read_more()?;
        }
        if window.bytes().starts_with(MARK) {
            window.skip(MARK.len());
        }
        Ok(window)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub fn skip(&mut self, length: usize) {
        self.start += length;
    }

    /// Cuts off `length` bytes, and gives them with a `suffix`.
    pub fn take(&mut self, length: usize, suffix: &[u8]) -> Vec<u8> {
        let taken = [&self.bytes()[..length], suffix].concat();
        self.skip(length);
        taken
    }

    /// Skips white space, and gives the byte after it.
    pub fn peek(&mut self) -> Result<Option<u8>, GaveUp> {
        loop {
            match self.bytes().first() {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.skip(1),
                None if !self.has_ended => self.read_more()?,
                byte => return Ok(byte.copied()),
            }
        }
    }

    pub fn search(&self, separator: u8, stops_at_large: bool) -> Search {
        Search::new(separator, self.chunk_size, stops_at_large)
    }

    /// Reads as far as the end of a chunk. There is none if the input ends first.
    pub fn boundary(&mut self, mut search: Search) -> Result<Option<Boundary>, GaveUp> {
        loop {
            match search.resume(self.bytes(), self.has_ended) {
                None if !self.has_ended => self.read_more()?,
                boundary => return Ok(boundary),
            }
        }
    }

    fn read_more(&mut self) -> Result<(), GaveUp> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        // Little more than the chunk needs, since what is left over has to be moved.
        let wanted = self.chunk_size.saturating_sub(self.end) + self.chunk_size.div_ceil(16);
        if self.buffer.len() < self.end + wanted {
            self.buffer.resize(self.end + wanted, 0);
        }
        match self.source.read(&mut self.buffer[self.end..self.end + wanted]) {
            Ok(0) => self.has_ended = true,
            Ok(length) => self.end += length,
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            Err(_) => return Err(GaveUp),
        }
        Ok(())
    }
}
