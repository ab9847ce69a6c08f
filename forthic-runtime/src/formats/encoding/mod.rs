//! Text in the encodings that people's programs save it in.
//!
//! A byte-order mark decides, and then what the user has stated. Otherwise UTF-16 shows in the first
//! two bytes, valid UTF-8 is taken as that, and a code page is guessed.

mod blocks;
mod decoder;
mod guess;
mod mixture;
mod reader;
mod utf_16;
mod western;

use std::io;

pub(super) use blocks::Blocks;
pub use decoder::Decoder;
pub use encoding_rs::Encoding;
pub use reader::TextReader;

/// Also the most that a stream shows of itself before its encoding is guessed.
pub(super) const BUFFER: usize = 64 << 10;

/// The encoding that has this label in the WHATWG Encoding Standard.
pub fn parse_encoding(label: &str) -> Result<&'static Encoding, String> {
    let label = label.trim().to_ascii_lowercase();
    // As Python and iconv spell them.
    let standard = match label.replace(['-', '_'], "").as_str() {
        "utf8sig" => "utf-8".to_owned(),
        "macroman" => "macintosh".to_owned(),
        "cp874" => "windows-874".to_owned(),
        "cp932" => "shift_jis".to_owned(),
        "cp936" => "gbk".to_owned(),
        "cp949" | "euckr" => "euc-kr".to_owned(),
        "cp950" => "big5".to_owned(),
        "eucjp" => "euc-jp".to_owned(),
        "utf16" | "utf16le" => "utf-16le".to_owned(),
        "utf16be" => "utf-16be".to_owned(),
        latin if latin.starts_with("latin") => latin.replace("latin9", "l9"),
        _ => label.replace('_', "-"),
    };
    [label, standard]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
        .ok_or_else(|| {
            "no encoding has this label: \
             try one such as utf-8, utf-16le, windows-1250, iso-8859-15, macintosh or shift_jis"
                .to_owned()
        })
}

fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

/// How many lines end in `bytes`.
fn line_ends(bytes: &[u8]) -> usize {
    let count = |end: u8| bytes.iter().filter(|&&byte| byte == end).count();
    count(b'\n') + count(b'\r') - bytes.windows(2).filter(|pair| pair == b"\r\n").count()
}

/// The words that are not ASCII, each with its offset. No code page has a byte that separates them
/// inside a character.
fn words(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let separates = |byte: &u8| matches!(byte, ..b'0' | b':'..b'@');
    let mut end = 0;
    std::iter::from_fn(move || {
        let inside = end + Encoding::ascii_valid_up_to(&bytes[end..]);
        bytes.get(inside)?;
        let start = bytes[..inside].iter().rposition(separates).map_or(0, |before| before + 1);
        end = bytes[inside..].iter().position(separates).map_or(bytes.len(), |rest| inside + rest);
        Some((start, &bytes[start..end]))
    })
}
