//! UTF-16, whose lines cannot be found until it is decoded.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{DecoderResult, Encoding, UTF_16BE, UTF_16LE};

use super::{BUFFER, invalid};

/// The byte order of a text that starts like this, if it is UTF-16.
pub(super) fn utf_16_of(
    start: &[u8],
    stated: Option<&'static Encoding>,
) -> io::Result<Option<&'static Encoding>> {
    Ok(match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(invalid("it is UTF-32; save the file as UTF-8".into()));
        }
        [0xef, 0xbb, 0xbf, ..] => None,
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if stated.is_some() => stated.filter(|stated| [UTF_16LE, UTF_16BE].contains(stated)),
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    })
}

/// Turns UTF-16 into UTF-8 with a byte-order mark, and passes other bytes through.
pub(super) struct Transcoder<R> {
    source: BufReader<R>,
    state: State,
    line: usize,
}

enum State {
    Unread { stated: Option<&'static Encoding> },
    Utf16(encoding_rs::Decoder),
    Malformed,
    Passing,
}

impl<R: Read> Transcoder<R> {
    pub fn new(source: R, stated: Option<&'static Encoding>) -> Self {
        let source = BufReader::with_capacity(BUFFER, source);
        Self { source, state: State::Unread { stated }, line: 1 }
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.state {
                State::Passing => return self.source.read(out),
                State::Unread { stated } => match utf_16_of(self.source.fill_buf()?, *stated)? {
                    Some(order) => {
                        self.state = State::Utf16(order.new_decoder_with_bom_removal());
                        return "\u{feff}".as_bytes().read(out);
                    }
                    None => self.state = State::Passing,
                },
                State::Utf16(decoder) => {
                    let bytes = self.source.fill_buf()?;
                    let is_last = bytes.is_empty();
                    let (result, read, written) =
                        decoder.decode_to_utf8_without_replacement(bytes, out, is_last);
                    self.source.consume(read);
                    self.line += out[..written].iter().filter(|&&byte| byte == b'\n').count();
                    match result {
                        DecoderResult::Malformed(..) => self.state = State::Malformed,
                        _ if is_last => self.state = State::Passing,
                        _ => {}
                    }
                    if written > 0 {
                        return Ok(written);
                    }
                }
                State::Malformed => {
                    self.state = State::Passing;
                    return Err(invalid(format!("line {} is not valid UTF-16", self.line)));
                }
            }
        }
    }
}

/// Unlike `read_to_end`, this never offers a [`Transcoder`] less room than a character takes.
pub(super) fn all_of<R: Read>(reader: &mut BufReader<Transcoder<R>>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while let piece @ [_, ..] = reader.fill_buf()? {
        bytes.extend_from_slice(piece);
        reader.consume(reader.buffer().len());
    }
    Ok(bytes)
}
