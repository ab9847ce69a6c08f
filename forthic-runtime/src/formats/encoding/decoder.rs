//! Turns the pieces of one text into strings, and keeps what they have shown of its encoding.

use std::borrow::Cow;
use std::io::{self, BufReader};
use std::mem;

use encoding_rs::{DecoderResult, Encoding, UTF_8};

use super::guess::Guess;
use super::mixture::find_utf_8;
use super::utf_16::{Transcoder, all_of, utf_16_of};
use super::{invalid, line_ends};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// What the bytes so far have shown.
enum Charset {
    Ascii,
    Utf8,
    Stated(&'static Encoding),
    Guessed(Box<Guess>),
}

/// Decodes one text.
pub struct Decoder {
    charset: Charset,
    /// How the user can state an encoding.
    option: Option<&'static str>,
    doubt: Option<String>,
}

impl Decoder {
    /// Messages offer `option` as the way to state an encoding.
    pub fn new(stated: Option<&'static Encoding>, option: Option<&'static str>) -> Self {
        Self { charset: stated.map_or(Charset::Ascii, Charset::Stated), option, doubt: None }
    }

    pub(super) fn stated(&self) -> Option<&'static Encoding> {
        if let Charset::Stated(encoding) = self.charset { Some(encoding) } else { None }
    }

    /// A sentence about a guess that may be wrong, which the user should see. Each is given once.
    pub fn take_doubt(&mut self) -> Option<String> {
        self.doubt.take()
    }

    /// The text of a whole file. UTF-8 is not copied.
    pub fn whole(&mut self, bytes: Vec<u8>) -> io::Result<String> {
        let bytes = match utf_16_of(&bytes, self.stated())? {
            Some(_) => all_of(&mut BufReader::new(Transcoder::new(&bytes[..], self.stated())))?,
            None => bytes,
        };
        self.piece(bytes, 1, &[])
    }

    /// Decodes `bytes`, which start on this `line`. What has arrived `ahead` of them helps to guess.
    pub(super) fn piece(
        &mut self,
        bytes: Vec<u8>,
        line: usize,
        ahead: &[u8],
    ) -> io::Result<String> {
        if line == 1 && bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) {
            self.charset = Charset::Utf8;
        }
        let mut text = match (&self.charset, String::from_utf8(bytes)) {
            (Charset::Stated(encoding), text) if *encoding != UTF_8 || text.is_err() => {
                let bytes = text.map_or_else(|error| error.into_bytes(), String::into_bytes);
                strictly(encoding, &bytes).map_err(|offset| {
                    let line = line + line_ends(&bytes[..offset]);
                    invalid(format!("line {line} is not valid {}", encoding.name()))
                })?
            }
            (Charset::Utf8 | Charset::Stated(_), Ok(text)) => text,
            (_, Ok(text)) if text.is_ascii() => text,
            (Charset::Ascii, Ok(text)) if starts_utf_8(&text, whole_lines(ahead)) => {
                self.charset = Charset::Utf8;
                text
            }
            (_, Ok(text)) => self.by_guess(text.as_bytes(), line, ahead)?,
            (Charset::Utf8, Err(error)) => {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                return Err(self.mixed(line + line_ends(valid), None));
            }
            (_, Err(error)) => self.by_guess(error.as_bytes(), line, ahead)?,
        };
        // Files that were joined have a mark in the middle.
        text.drain(..text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len());
        Ok(text)
    }

    #[cold]
    fn by_guess(&mut self, bytes: &[u8], line: usize, ahead: &[u8]) -> io::Result<String> {
        let line_at = |offset| line + line_ends(&bytes[..offset]);
        let mut guess = match &mut self.charset {
            Charset::Guessed(guess) => mem::take(&mut **guess),
            _ => Guess::default(),
        };
        guess.learn(bytes, whole_lines(ahead));
        let (encoding, name) = (guess.encoding(), guess.encoding().name());
        let text = if let Some(utf_8) = find_utf_8(bytes, encoding) {
            let other = str::from_utf8(bytes).err().map_or(utf_8, |error| error.valid_up_to());
            Err(self.mixed(line_at(other), Some(line_at(utf_8))))
        } else {
            as_plain_text(encoding, bytes).map_err(|offset| {
                let (line, remedy) = (line_at(offset), self.remedy());
                invalid(format!("line {line} is neither UTF-8 nor text in {name}; {remedy}"))
            })
        };
        if text.is_ok()
            && let Some((offset, word)) = guess.new_doubt(bytes)
        {
            self.doubt = Some(format!(
                "assumed the encoding {name}, in which line {} has {word}; if that is wrong, {}",
                line_at(offset),
                self.remedy()
            ));
        }
        self.charset = Charset::Guessed(Box::new(guess));
        text
    }

    fn mixed(&self, line: usize, line_in_utf_8: Option<usize>) -> io::Error {
        let other = line_in_utf_8.filter(|&other| other != line);
        let place = other.map_or(String::new(), |other| format!(" (as on line {other})"));
        invalid(format!(
            "line {line} is not in the encoding of the rest, which mixes UTF-8{place} with another; {}",
            self.remedy()
        ))
    }

    fn remedy(&self) -> String {
        let stating = self.option.map(|option| format!(", or state its encoding with {option}"));
        format!("save the file as UTF-8{}", stating.unwrap_or_default())
    }
}

fn whole_lines(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(0)]
}

/// Whether the first `line` that is not ASCII is UTF-8 by more than chance.
fn starts_utf_8(line: &str, ahead: &[u8]) -> bool {
    str::from_utf8(ahead).is_ok() || {
        let mut guess = Guess::default();
        guess.learn(ahead, &[]);
        find_utf_8(line.as_bytes(), guess.encoding()).is_some()
    }
}

/// The text, or the offset of bytes that `encoding` has no character for.
fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, usize> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(Cow::into_owned).ok_or_else(|| {
        let (mut decoder, mut offset) = (encoding.new_decoder_without_bom_handling(), 0);
        loop {
            let (result, read, _) =
                decoder.decode_to_utf8_without_replacement(&bytes[offset..], &mut [0; 4096], true);
            offset += read;
            if result != DecoderResult::OutputFull {
                return offset.saturating_sub(1);
            }
        }
    })
}

/// Like [`strictly`], and refuses NUL and the bytes that a code page leaves undefined.
fn as_plain_text(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, usize> {
    let text = strictly(encoding, bytes)?;
    let undefined = || text.chars().position(|character| matches!(character, '\u{80}'..='\u{9f}'));
    let nul = bytes.iter().position(|&byte| byte == 0);
    nul.or_else(|| encoding.is_single_byte().then(undefined)?).map_or(Ok(text), Err)
}
