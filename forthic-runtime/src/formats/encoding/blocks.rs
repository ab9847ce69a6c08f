//! Text in large blocks, for an encoding that needs no guess.

use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use super::invalid;
use super::utf_16::utf_16_of;

/// Gives a text without its byte-order mark. If it is marked or stated to be in another encoding,
/// it comes as UTF-8. Otherwise it comes as it is, and is yet to be checked.
pub(crate) struct Blocks {
    source: Box<dyn Read + Send>,
    decoder: Option<Decoder>,
    undecoded: Vec<u8>,
    pub has_ended: bool,
}

impl Blocks {
    pub fn new(
        mut source: Box<dyn Read + Send>,
        stated: Option<&'static Encoding>,
    ) -> io::Result<Self> {
        let mut start = Vec::new();
        let is_all = append(&mut source, &mut start, 4)?;
        let mark = Encoding::for_bom(&start);
        let encoding = utf_16_of(&start, stated)?.or(mark.map(|(marked, _)| marked)).or(stated);
        start.drain(..mark.map_or(0, |(_, length)| length));
        let start = Cursor::new(start);
        Ok(Self {
            source: if is_all { Box::new(start) } else { Box::new(start.chain(source)) },
            decoder: (encoding.filter(|&encoding| encoding != UTF_8))
                .map(Encoding::new_decoder_without_bom_handling),
            undecoded: Vec::new(),
            has_ended: false,
        })
    }

    /// Adds the next `count` bytes to `text`, which may then end inside a character.
    pub fn read(&mut self, text: &mut Vec<u8>, count: usize) -> io::Result<()> {
        let Some(decoder) = &mut self.decoder else {
            self.has_ended = append(&mut self.source, text, count)?;
            return Ok(());
        };
        self.undecoded.clear();
        self.has_ended = append(&mut self.source, &mut self.undecoded, count)?;
        let room = decoder.max_utf8_buffer_length_without_replacement(self.undecoded.len());
        let start = text.len();
        text.resize(start + room.ok_or(io::ErrorKind::OutOfMemory)?, 0);
        let (result, _, written) = decoder.decode_to_utf8_without_replacement(
            &self.undecoded,
            &mut text[start..],
            self.has_ended,
        );
        text.truncate(start + written);
        match result {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(invalid(format!("it is not valid {}", decoder.encoding().name()))),
        }
    }
}

/// Adds `count` bytes to `bytes`, and tells whether `source` ended before that.
fn append(source: &mut dyn Read, bytes: &mut Vec<u8>, count: usize) -> io::Result<bool> {
    bytes.try_reserve(count)?;
    Ok(source.take(count as u64).read_to_end(bytes)? < count)
}
