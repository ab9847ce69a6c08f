//! Text in the encodings that people's programs save it in.
//!
//! UTF-16 shows in the first two bytes. Anything else is UTF-8 if it is valid, and otherwise
//! Windows-1252, unless it has signs of both.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const BYTE_ORDER_MARK: char = '\u{feff}';
const BUFFER: usize = 64 << 10;
const REMEDY: &str = "save the file as UTF-8";

fn invalid(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("{cause}; {REMEDY}"))
}

fn utf_16_of(start: &[u8]) -> io::Result<Option<&'static Encoding>> {
    Ok(match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(invalid("it is UTF-32".into()));
        }
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(UTF_16BE),
        _ => None,
    })
}

/// Turns UTF-16 into UTF-8, and passes other bytes through.
struct Transcoder<R> {
    source: BufReader<R>,
    /// `None` before the first read.
    decoder: Option<Option<Decoder>>,
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.decoder.is_none() {
            self.decoder = Some(
                utf_16_of(self.source.fill_buf()?)?.map(Encoding::new_decoder_without_bom_handling),
            );
        }
        while let Some(Some(decoder)) = &mut self.decoder {
            let bytes = self.source.fill_buf()?;
            let is_last = bytes.is_empty();
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(bytes, out, is_last);
            self.source.consume(read);
            if is_last {
                self.decoder = Some(None);
            }
            match result {
                DecoderResult::Malformed(..) => {
                    return Err(invalid("it starts as UTF-16, but is not valid".into()));
                }
                _ if written > 0 => return Ok(written),
                _ => {}
            }
        }
        self.source.read(out)
    }
}

/// What the bytes so far have shown.
#[derive(Clone, Copy, Default, PartialEq)]
enum Charset {
    #[default]
    Ascii,
    Utf8,
    Windows1252,
}

impl Charset {
    /// Decodes `bytes`, which start on this `line`.
    fn decode(&mut self, bytes: Vec<u8>, line: usize) -> io::Result<String> {
        let (bytes, valid) = match String::from_utf8(bytes) {
            Ok(text) if text.is_ascii() => return Ok(text),
            Ok(text) if *self != Self::Windows1252 => {
                *self = Self::Utf8;
                return Ok(text);
            }
            Ok(text) => (text.into_bytes(), 0),
            Err(error) => {
                let valid = error.utf8_error().valid_up_to();
                (error.into_bytes(), valid)
            }
        };
        let line = line + bytes[..valid].iter().filter(|&&byte| byte == b'\n').count();
        // Windows-1252 is valid UTF-8 by chance in `ß“`, but hardly ever for these characters.
        let is_telling =
            |character| matches!(u32::from(character), 0x80..=0x17f | 0x400..=0x47f | 0x800..);
        if *self == Self::Utf8
            || bytes.utf8_chunks().any(|chunk| chunk.valid().contains(is_telling))
        {
            return Err(invalid(format!(
                "line {line} is not in the encoding of the rest, which mixes UTF-8 with another"
            )));
        } else if bytes.iter().any(|byte| matches!(byte, 0 | 0x81 | 0x8d | 0x8f | 0x90 | 0x9d)) {
            return Err(invalid(format!(
                "line {line} is not UTF-8, and the file is not Windows-1252 either"
            )));
        }
        if let Some(offset) = foreign_word(&bytes) {
            let line = line
                + bytes[valid..offset.max(valid)].iter().filter(|&&byte| byte == b'\n').count();
            return Err(invalid(format!(
                "line {line} looks like a code page other than Windows-1252"
            )));
        }
        *self = Self::Windows1252;
        Ok(WINDOWS_1252.decode_without_bom_handling(&bytes).0.into_owned())
    }
}

/// Where a run of bytes starts that is Cyrillic, Greek or East Asian, since no Western language has
/// so many accents in a row, and such rare ones.
fn foreign_word(bytes: &[u8]) -> Option<usize> {
    let is_rare = |&byte: &u8| {
        byte > 0xa0
            && !"àáâãäåæçèéêíñóõöøúüß¿¡«»°·"
                .contains(char::from(byte).to_lowercase().next().unwrap_or_default())
    };
    let is_foreign = |run: &[u8]| {
        run.iter().all(|byte| !byte.is_ascii())
            && run.iter().filter(|byte| is_rare(byte)).count() >= 2
            && run[0] != run[1]
    };
    bytes.windows(5).position(is_foreign)
}

fn without_mark(mut text: String) -> String {
    text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
    text
}

/// The text of a whole file. UTF-8 is not copied.
pub fn decode(bytes: Vec<u8>) -> io::Result<String> {
    if utf_16_of(&bytes)?.is_some() {
        return TextReader::new(&bytes[..]).rest();
    }
    Charset::default().decode(bytes, 1).map(without_mark)
}

/// Reads text a piece at a time.
pub struct TextReader<R> {
    bytes: BufReader<Transcoder<R>>,
    charset: Charset,
    /// How many lines have been read.
    lines: usize,
}

impl<R: Read> TextReader<R> {
    pub fn new(source: R) -> Self {
        let transcoder = Transcoder { source: BufReader::new(source), decoder: None };
        Self {
            bytes: BufReader::with_capacity(BUFFER, transcoder),
            charset: Charset::default(),
            lines: 0,
        }
    }

    /// Whether the next line is there already, so that asking for it will not wait.
    pub fn has_line(&self) -> bool {
        self.bytes.buffer().contains(&b'\n')
    }

    /// The next line with its ending, which is LF, CRLF or CR. One that cannot be decoded is skipped.
    pub fn line(&mut self) -> io::Result<Option<String>> {
        self.bytes_of_line()?.map(|line| self.decode_line(line)).transpose()
    }

    /// Every line. They go on after one that cannot be decoded, and end at any other failure.
    pub fn into_lines(self) -> impl Iterator<Item = io::Result<String>> {
        let mut intact = Some(self);
        std::iter::from_fn(move || {
            let reader = intact.as_mut()?;
            let line = reader.bytes_of_line().transpose()?.map(|line| reader.decode_line(line));
            Some(line.inspect_err(|_| intact = None).flatten())
        })
    }

    fn decode_line(&mut self, line: Vec<u8>) -> io::Result<String> {
        self.lines += 1;
        // Files that were joined have a mark in the middle.
        self.charset.decode(line, self.lines).map(without_mark)
    }

    fn bytes_of_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        while !matches!(line.last(), Some(b'\n' | b'\r')) {
            let bytes = self.bytes.fill_buf()?;
            let length = bytes
                .iter()
                .position(|byte| matches!(byte, b'\n' | b'\r'))
                .map_or(bytes.len(), |end| end + 1);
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
        let mut bytes = Vec::new();
        self.bytes.read_to_end(&mut bytes)?;
        self.charset.decode(bytes, self.lines + 1).map(without_mark)
    }
}

/// The encoding that `label` names on the web.
pub fn parse_encoding(label: &str) -> Result<&'static encoding_rs::Encoding, String> {
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| "expected a label such as utf-8, windows-1250 or shift_jis".to_owned())
}
