//! Tells UTF-8 inside a text of another encoding from bytes that are valid UTF-8 by chance.

use encoding_rs::{Encoding, IBM866};

use super::words;

/// Where `bytes`, which are otherwise in `encoding`, hold UTF-8.
pub(super) fn find_utf_8(bytes: &[u8], encoding: &'static Encoding) -> Option<usize> {
    let is_telling = match encoding.is_single_byte() {
        true if encoding == IBM866 => among_dos_letters,
        true => among_single_bytes,
        false => among_pairs,
    };
    let has_utf_8 = |word: &[u8]| {
        let mut letters = 0;
        word.chunk_by(|left, right| left.is_ascii() == right.is_ascii()).any(|run| {
            if run.is_ascii() {
                letters = run.iter().rev().take_while(|byte| byte.is_ascii_alphabetic()).count();
                return false;
            }
            str::from_utf8(run).is_ok_and(|run| is_telling(run, letters))
        })
    };
    words(bytes).find(|(_, word)| has_utf_8(word)).map(|(offset, _)| offset)
}

/// A lone character may be chance: `ß“` is valid UTF-8, and so are the ends of `« café »` and
/// `plášť`. The run follows this many ASCII `letters`.
fn among_single_bytes(run: &str, letters: usize) -> bool {
    run.chars().count() > 1
        || run.chars().any(|character| match u32::from(character) {
            // Latin, Greek, Cyrillic, punctuation and emoji.
            ..0x180 | 0x218..0x21c | 0x391..0x3ca | 0x400..0x480 => true,
            0x2000..0x2800 | 0xfe00..0xff00 | 0x1f000..0x1fb00 => true,
            0x1e00..0x1f00 => true,
            0x800.. => letters == 0,
            _ => false,
        })
}

/// The Russian letters of DOS often make characters of three bytes, and never one of two.
fn among_dos_letters(run: &str, _: usize) -> bool {
    run.chars().any(|character| character.len_utf8() == 2)
}

/// One in five characters of an East Asian code page is valid UTF-8.
fn among_pairs(run: &str, letters: usize) -> bool {
    let is_east_asian = |character: &char| matches!(u32::from(*character), 0x3040..0x3100 | 0x4e00..0xa000 | 0xac00..0xd7a4);
    let is_cyrillic = |character: &char| ('А'..='я').contains(character);
    run.chars().filter(is_east_asian).count() >= 2
        || run.chars().filter(is_cyrillic).count() >= 4
        || (letters >= 2 && run.chars().all(|character| ('à'..='ü').contains(&character)))
}
