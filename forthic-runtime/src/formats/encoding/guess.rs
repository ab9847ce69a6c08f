//! Guesses a code page, and knows when the guess is in doubt.
//!
//! chardetng gives no measure of its confidence, and takes many short Western texts for Central
//! European ones. So it has to agree with itself on both halves of the evidence, and it does not
//! overrule words that are all well spelled in Windows-1252.

use std::borrow::Cow;
use std::collections::BTreeSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_4, ISO_8859_13, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
    WINDOWS_1257, WINDOWS_1258,
};

use super::western::{Spelling, is_icelandic};
use super::words;

/// The detector is slow, and learns little from more bytes than this.
const SAMPLE_BYTES: usize = 8 << 10;

/// With fewer bytes beyond ASCII, a code page other than Windows-1252 is always in doubt.
const ENOUGH_BYTES: usize = 24;

/// Among this many Western words, one that is oddly spelled raises no doubt.
const WORDS_PER_ODDITY: usize = 20;

/// The letters of Polish and of Hungarian, which the detector often mistakes in a short text, and
/// those of them that tell the language.
const CENTRAL_ALPHABETS: [(&str, &str); 2] = [("ąćęłńóśźż", "ąćęłńśźż"), ("áéíóöőúüű", "ő")];

/// How much of a word a message shows.
const SHOWN_CHARACTERS: usize = 30;

pub(super) struct Guess {
    /// Each word counts once, or a column's few values would outvote the rest.
    sample: BTreeSet<Vec<u8>>,
    sample_bytes: usize,
    encoding: &'static Encoding,
    confidence: Confidence,
    /// The encoding of the text so far, and whether the user has been told of it.
    used: Option<(&'static Encoding, bool)>,
}

#[derive(Clone, Copy)]
enum Confidence {
    Sure,
    Unsure,
    /// Sure of the words whose spelling in Windows-1252 is no worse than this.
    Western(Spelling),
    /// Sure of the usual words that have the same letters in this other encoding.
    Rival(&'static Encoding),
}

impl Default for Guess {
    fn default() -> Self {
        Self {
            sample: BTreeSet::new(),
            sample_bytes: 0,
            encoding: WINDOWS_1252,
            confidence: Confidence::Western(Spelling::Usual),
            used: None,
        }
    }
}

impl Guess {
    pub fn encoding(&self) -> &'static Encoding {
        self.encoding
    }

    /// Guesses again if `bytes` have new words, and then also looks at those `ahead`.
    pub fn learn(&mut self, bytes: &[u8], ahead: &[u8]) {
        let before = self.sample_bytes;
        self.add(bytes);
        if self.sample_bytes > before {
            self.add(ahead);
            let sample: Vec<&[u8]> = self.sample.iter().map(Vec::as_slice).collect();
            (self.encoding, self.confidence) = judge(&sample);
        }
    }

    fn add(&mut self, bytes: &[u8]) {
        for (_, word) in words(bytes) {
            if self.sample_bytes >= SAMPLE_BYTES {
                break;
            }
            if str::from_utf8(word).is_err() && !self.sample.contains(word) {
                self.sample_bytes += word.len();
                self.sample.insert(word.to_owned());
            }
        }
    }

    /// The offset and the quoted text of a word in `bytes` that may have been misread, unless a doubt
    /// about this encoding has been given already.
    pub fn new_doubt(&mut self, bytes: &[u8]) -> Option<(usize, String)> {
        let encoding = self.encoding;
        let has_changed = match self.used {
            Some((used, true)) if used == encoding => return None,
            used => used.is_some_and(|(used, _)| used != encoding),
        };
        let is_doubtful = |word: &[u8]| match self.confidence {
            _ if has_changed => true,
            Confidence::Sure => false,
            Confidence::Unsure => read(encoding, word) != read(WINDOWS_1252, word),
            Confidence::Western(tolerated) => spelling(word) > tolerated,
            Confidence::Rival(rival) => {
                let (own, other) = (read(encoding, word), read(rival, word));
                let differs = |(own, other): (char, char)| own != other && own.is_alphabetic();
                own.chars().zip(other.chars()).any(differs) || spelling(word) > Spelling::Usual
            }
        };
        let doubt = words(bytes).find(|(_, word)| is_doubtful(word));
        self.used = Some((encoding, doubt.is_some()));
        doubt.map(|(offset, word)| {
            let shown: String = read(encoding, word).chars().take(SHOWN_CHARACTERS).collect();
            let change = if has_changed { ", after another for the lines above" } else { "" };
            (offset, format!("\"{shown}\"{change}"))
        })
    }
}

fn judge(sample: &[&[u8]]) -> (&'static Encoding, Confidence) {
    let detected = detect(sample.iter());
    let reads_alike = |other| sample.iter().all(|word| read(detected, word) == read(other, word));
    let western = |tolerated| (WINDOWS_1252, Confidence::Western(tolerated));
    let worst = sample.iter().map(|word| spelling(word)).max().unwrap_or(Spelling::Usual);
    let unusual = sample.iter().filter(|word| spelling(word) > Spelling::Usual).count();
    let evidence = sample.iter().copied().flatten().filter(|byte| !byte.is_ascii()).count();
    match worst {
        _ if is_icelandic(&read(WINDOWS_1252, &sample.concat())) && worst < Spelling::Foreign => {
            western(Spelling::Odd)
        }
        Spelling::Odd | Spelling::Foreign if evidence == 1 && may_be_western(sample[0]) => {
            western(Spelling::Usual)
        }
        _ if reads_alike(WINDOWS_1252) => match unusual {
            1.. if is_central(sample) => (WINDOWS_1250, Confidence::Unsure),
            _ if unusual * WORDS_PER_ODDITY <= sample.len() => western(Spelling::Odd),
            _ => western(Spelling::Usual),
        },
        Spelling::Usual if is_latin(detected) => (WINDOWS_1252, Confidence::Rival(detected)),
        Spelling::Usual | Spelling::Odd if !is_latin(detected) => western(Spelling::Usual),
        _ => {
            let half_agrees = |first| reads_alike(detect(sample.iter().skip(first).step_by(2)));
            let is_sure = evidence >= ENOUGH_BYTES
                && (sample.len() == 1 || (half_agrees(0) && half_agrees(1)));
            if is_sure {
                (detected, Confidence::Sure)
            } else if is_latin(detected) && is_central(sample) {
                (WINDOWS_1250, Confidence::Unsure)
            } else {
                (detected, Confidence::Unsure)
            }
        }
    }
}

fn detect<'a>(words: impl Iterator<Item = &'a &'a [u8]>) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for word in words {
        detector.feed(b" ", false);
        detector.feed(word, false);
    }
    detector.feed(b" ", true);
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether all of `sample` is spelled with one of the [`CENTRAL_ALPHABETS`] in Windows-1250.
fn is_central(sample: &[&[u8]]) -> bool {
    let text = read(WINDOWS_1250, &sample.concat()).to_lowercase();
    CENTRAL_ALPHABETS.iter().any(|(letters, telling)| {
        text.chars().all(|character| character.is_ascii() || letters.contains(character))
            && text.contains(|character| telling.contains(character))
    })
}

/// For a word with one byte beyond ASCII, which proves little: `note³` is as likely as `Paweł`.
fn may_be_western(word: &[u8]) -> bool {
    let is_inner = |bytes: &[u8]| {
        bytes[0].is_ascii_alphabetic() && !bytes[1].is_ascii() && bytes[2].is_ascii_alphabetic()
    };
    let is_misplaced = spelling(word) == Spelling::Foreign && word.windows(3).any(is_inner);
    !is_misplaced && !read(WINDOWS_1252, word).contains(char::is_control)
}

fn is_latin(encoding: &'static Encoding) -> bool {
    [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258, ISO_8859_2, ISO_8859_4, ISO_8859_13]
        .contains(&encoding)
}

fn read<'a>(encoding: &'static Encoding, word: &'a [u8]) -> Cow<'a, str> {
    encoding.decode_without_bom_handling(word).0
}

fn spelling(word: &[u8]) -> Spelling {
    Spelling::of(&read(WINDOWS_1252, word))
}
