//! Text that is decoded as it arrives.

use std::io::{self, BufRead, BufReader, Read};

use memchr::memchr2;

use super::utf_16::{Transcoder, all_of};
use super::{BUFFER, Decoder};

/// Reads text a piece at a time.
pub struct TextReader<R> {
    bytes: BufReader<Transcoder<R>>,
    decoder: Decoder,
    /// How many lines have been read.
    lines: usize,
}

impl<R: Read> TextReader<R> {
    pub fn new(source: R) -> Self {
        Self::with_decoder(source, Decoder::new(None, None))
    }

    pub fn with_decoder(source: R, decoder: Decoder) -> Self {
        let transcoder = Transcoder::new(source, decoder.stated());
        Self { bytes: BufReader::with_capacity(BUFFER, transcoder), decoder, lines: 0 }
    }

    /// Whether the next line is there already, so that asking for it will not wait.
    pub fn has_line(&self) -> bool {
        self.bytes.buffer().contains(&b'\n')
    }

    /// See [`Decoder::take_doubt`].
    pub fn take_doubt(&mut self) -> Option<String> {
        self.decoder.take_doubt()
    }

    /// The next line with its ending, which is LF, CRLF or CR. One that cannot be decoded is skipped.
    pub fn line(&mut self) -> io::Result<Option<String>> {
        self.bytes_of_line()?.map(|line| self.decode_line(line)).transpose()
    }

    /// Every line. They go on after one that cannot be decoded, and end at any other failure.
    pub fn into_lines(self, warn: impl Fn(&str)) -> impl Iterator<Item = io::Result<String>> {
        let mut intact = Some(self);
        std::iter::from_fn(move || {
            let reader = intact.as_mut()?;
            let line = reader.bytes_of_line().transpose()?.map(|line| reader.decode_line(line));
            if let Some(doubt) = reader.take_doubt() {
                warn(&doubt);
            }
            // Only a byte-order mark with nothing after it is empty.
            let is_line = |line: &io::Result<String>| !line.as_ref().is_ok_and(String::is_empty);
            Some(line.inspect_err(|_| intact = None).flatten()).filter(is_line)
        })
    }

    fn decode_line(&mut self, line: Vec<u8>) -> io::Result<String> {
        self.lines += 1;
        self.decoder.piece(line, self.lines, self.bytes.buffer())
    }

    fn bytes_of_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        while !matches!(line.last(), Some(b'\n' | b'\r')) {
            let bytes = self.bytes.fill_buf()?;
            let length = memchr2(b'\n', b'\r', bytes).map_or(bytes.len(), |end| end + 1);
            if length == 0 {
                break;
            }
            line.extend_from_slice(&bytes[..length]);
            self.bytes.consume(length);
        }
        if line.last() == Some(&b'\r') && self.bytes.fill_buf()?.first() == Some(&b'\n') {
            line.push(b'\n');
            self.bytes.consume(1);
        }
        Ok(Some(line).filter(|line| !line.is_empty()))
    }

    pub fn rest(&mut self) -> io::Result<String> {
        let bytes = all_of(&mut self.bytes)?;
        self.decoder.piece(bytes, self.lines + 1, &[])
    }
}
