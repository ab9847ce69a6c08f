//! Strings.

mod long;

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};

use self::long::Long;
use super::layers::{self, Layered};

/// A string. Short ones live inside the value, and long ones are shared.
#[derive(Clone, PartialEq, Eq)]
pub struct Text(Repr);

/// A string that fits is always `Inline`, and padded with zeros, so equality can be derived.
#[derive(Clone, PartialEq, Eq)]
enum Repr {
    Inline(Inline),
    Shared(Long),
}

/// The length's spare values are the tags of [`super::Value`]. Being four bytes, and last, it lets
/// a value be moved in aligned pieces. With a one-byte tag first, the processor stalled on most moves.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C)]
struct Inline {
    bytes: [u8; Text::INLINE],
    len: Length,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
#[rustfmt::skip]
enum Length { L0, L1, L2, L3, L4, L5, L6, L7, L8, L9, L10, L11, L12 }

impl Length {
    #[inline(always)]
    #[rustfmt::skip]
    const fn of(length: usize) -> Self {
        use Length::*;
        // A `match` can become a jump, which is mispredicted.
        const ALL: &[Length] = &[L0, L1, L2, L3, L4, L5, L6, L7, L8, L9, L10, L11, L12];
        ALL[length]
    }
}

/// Up to 16 bytes as a number. Two loads that overlap take the place of a call to `memcpy`.
#[inline(always)]
const fn padded(bytes: &[u8]) -> u128 {
    let length = bytes.len();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from_le_bytes(*first) as u128
            | (u64::from_le_bytes(*last) as u128) << (8 * (length - 8))
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        (u32::from_le_bytes(*first) as u64
            | (u32::from_le_bytes(*last) as u64) << (8 * (length - 4))) as u128
    } else if length > 0 {
        let (middle, last) = (length / 2, length - 1);
        (bytes[0] as u32
            | (bytes[middle] as u32) << (8 * middle)
            | (bytes[last] as u32) << (8 * last)) as u128
    } else {
        0
    }
}

impl Text {
    /// The most bytes that need no allocation.
    #[doc(hidden)]
    pub const INLINE: usize = 12;

    /// Builds a string of at most [`Text::INLINE`] bytes, also in a constant.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn short(text: &str) -> Self {
        let [bytes @ .., _, _, _, _] = padded(text.as_bytes()).to_le_bytes();
        Self(Repr::Inline(Inline { len: Length::of(text.len()), bytes }))
    }

    /// The first `length` bytes of `text`, if they are few and enough others follow for one wide
    /// load. Unlike [`Text::short`], this does not branch on the length.
    #[inline(always)]
    pub(crate) fn short_prefix(text: &str, length: usize) -> Option<Self> {
        const MASKS: &[[u8; 16]] = &[[u8::MAX; 16], [0; 16]];
        let wide = text.as_bytes().first_chunk()?;
        if length > Self::INLINE || !text.is_char_boundary(length) {
            return None;
        }
        let mask = MASKS.as_flattened()[16 - length..].first_chunk()?;
        let [bytes @ .., _, _, _, _] =
            (u128::from_ne_bytes(*wide) & u128::from_ne_bytes(*mask)).to_ne_bytes();
        Some(Self(Repr::Inline(Inline { len: Length::of(length), bytes })))
    }

    /// `text[range]`, for words and cells, whose lengths a processor cannot predict.
    #[inline(always)]
    pub(crate) fn within(text: &str, range: Range<usize>) -> Self {
        Self::short_prefix(&text[range.start..], range.len()).unwrap_or_else(|| text[range].into())
    }

    /// The same string in upper or lower case, if it is short and all ASCII.
    #[inline]
    pub(crate) fn with_ascii_case(&self, upper: bool) -> Option<Self> {
        let Repr::Inline(Inline { len, bytes }) = self.0 else { return None };
        let change =
            |byte: u8| if upper { byte.to_ascii_uppercase() } else { byte.to_ascii_lowercase() };
        bytes.is_ascii().then(|| Self(Repr::Inline(Inline { len, bytes: bytes.map(change) })))
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            // SAFETY: the bytes are whole `str`s, copied in by `short*` and `push_str`, of which
            // `with_ascii_case` changes only ASCII. Checking again took 5% of a run that joins text.
            #[allow(unsafe_code)]
            Repr::Inline(_) => unsafe { str::from_utf8_unchecked(self.as_bytes()) },
            Repr::Shared(text) => text.as_str(),
        }
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Repr::Inline(Inline { len, bytes }) => &bytes[..*len as usize],
            Repr::Shared(text) => text.as_str().as_bytes(),
        }
    }

    /// The length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Repr::Inline(Inline { len, .. }) => *len as usize,
            Repr::Shared(text) => text.len(),
        }
    }

    /// The length in characters, which a large string keeps up as it grows.
    #[doc(hidden)]
    #[inline]
    pub fn char_count(&self) -> usize {
        match &self.0 {
            Repr::Inline(Inline { bytes, len }) if bytes.is_ascii() => *len as usize,
            Repr::Inline(_) => self.chars().count(),
            Repr::Shared(text) => text.char_count(),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.0, Repr::Inline(Inline { len: Length::L0, .. }))
    }

    /// Appends in place, unless the contents are shared.
    pub fn push_str(&mut self, suffix: &str) {
        match &mut self.0 {
            Repr::Shared(text) => text.push_str(suffix),
            Repr::Inline(Inline { len, bytes }) => {
                let start = *len as usize;
                if start + suffix.len() <= Self::INLINE {
                    // One wide store, because narrow ones would stall the next read of the whole.
                    let joined = padded(bytes) | padded(suffix.as_bytes()) << (8 * start);
                    let [joined @ .., _, _, _, _] = joined.to_le_bytes();
                    (*bytes, *len) = (joined, Length::of(start + suffix.len()));
                } else {
                    *self = [self.as_str(), suffix].concat().into();
                }
            }
        }
    }

    /// This string and then `suffix`. A large string is not copied.
    pub(crate) fn followed_by(&self, suffix: &str) -> Self {
        if !self.is_large() {
            return [self.as_str(), suffix].concat().into();
        }
        let mut text = self.clone();
        text.push_str(suffix);
        text
    }

    /// Whether adding to this string costs less than copying it.
    #[inline]
    pub(crate) fn is_large(&self) -> bool {
        layers::is_large(layers::weight_of(self.len()))
    }

    /// A hash that is quick, weak, and known at compile time for a constant. It is below 256.
    #[inline(always)]
    pub(super) fn digest(&self) -> usize {
        let ends = match &self.0 {
            Repr::Inline(Inline { bytes, .. }) => padded(bytes),
            Repr::Shared(text) => text.ends(),
        };
        let folded = ends as u64 ^ ((ends >> 64) as u64).rotate_left(29);
        ((folded ^ folded >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as usize
    }

    #[inline]
    pub(super) fn settle(&mut self) {
        if let Repr::Shared(text) = &mut self.0 {
            text.settle();
        }
    }

    /// A short string as one number, which equals only that of an equal string.
    #[inline(always)]
    pub(crate) fn inline_bits(&self) -> Option<u128> {
        let Repr::Inline(Inline { bytes, len }) = &self.0 else { return None };
        let mut all = [0; 16];
        all[..Self::INLINE].copy_from_slice(bytes);
        all[Self::INLINE..].copy_from_slice(&(*len as u32).to_ne_bytes());
        Some(u128::from_ne_bytes(all))
    }

    /// A number that has the order of the strings, if this is a short one. Its padding is zeros.
    #[inline(always)]
    pub(super) fn inline_rank(&self) -> Option<u128> {
        let Repr::Inline(Inline { bytes, len }) = &self.0 else { return None };
        let mut all = [0; 16];
        all[..Self::INLINE].copy_from_slice(bytes);
        Some(u128::from_be_bytes(all) | *len as u128)
    }

    #[inline(always)]
    pub(super) fn is_inline(&self) -> bool {
        matches!(self.0, Repr::Inline(_))
    }

    pub(super) fn shares_with(&self, other: &Self) -> bool {
        matches!((&self.0, &other.0), (Repr::Shared(a), Repr::Shared(b)) if a.shares_with(b))
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::short("")
    }
}

impl From<&str> for Text {
    #[inline(always)]
    fn from(text: &str) -> Self {
        if text.len() <= Self::INLINE { Self::short(text) } else { text.to_owned().into() }
    }
}

impl From<String> for Text {
    #[inline]
    fn from(text: String) -> Self {
        if text.len() <= Self::INLINE {
            Self::short(&text)
        } else {
            Self(Repr::Shared(text.into()))
        }
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        match text.0 {
            Repr::Shared(text) => text.into_string(),
            Repr::Inline(_) => text.as_str().to_owned(),
        }
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl Hash for Text {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Inline(Inline { bytes, .. }) => state.write_u128(padded(bytes)),
            Repr::Shared(text) => state.write(text.as_str().as_bytes()),
        }
    }
}

impl Ord for Text {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.inline_rank(), other.inline_rank()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.as_bytes().cmp(other.as_bytes()),
        }
    }
}

impl PartialOrd for Text {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push_str(text);
        Ok(())
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.as_str(), formatter)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), formatter)
    }
}
