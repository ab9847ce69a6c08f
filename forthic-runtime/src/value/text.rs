//! Strings.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// A string. Short ones live inside the value, and long ones are shared.
#[derive(Clone, PartialEq, Eq)]
pub struct Text(Repr);

/// A string that fits is always `Inline`, and padded with zeros, so equality can be derived.
#[derive(Clone, PartialEq, Eq)]
enum Repr {
    Inline { len: u8, bytes: [u8; Text::INLINE] },
    Shared(Arc<String>),
}

impl Text {
    /// The most bytes that need no allocation.
    #[doc(hidden)]
    pub const INLINE: usize = 14;

    /// Builds a string of at most [`Text::INLINE`] bytes, also in a constant.
    #[doc(hidden)]
    #[inline]
    pub const fn short(text: &str) -> Self {
        let mut bytes = [0; Self::INLINE];
        bytes.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        Self(Repr::Inline { len: text.len() as u8, bytes })
    }

    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Inline { .. } => str::from_utf8(self.as_bytes()).expect("copied from a str"),
            Repr::Shared(text) => text,
        }
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Repr::Inline { len, bytes } => &bytes[..usize::from(*len)],
            Repr::Shared(text) => text.as_bytes(),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.0, Repr::Inline { len: 0, .. })
    }

    /// Appends in place, unless the contents are shared.
    pub fn push_str(&mut self, suffix: &str) {
        match &mut self.0 {
            Repr::Shared(text) => Arc::make_mut(text).push_str(suffix),
            Repr::Inline { len, bytes } => {
                let start = usize::from(*len);
                if let Some(room) = bytes.get_mut(start..start + suffix.len()) {
                    room.copy_from_slice(suffix.as_bytes());
                    *len += suffix.len() as u8;
                } else {
                    *self = [self.as_str(), suffix].concat().into();
                }
            }
        }
    }

    pub(super) fn shares_with(&self, other: &Self) -> bool {
        matches!((&self.0, &other.0), (Repr::Shared(a), Repr::Shared(b)) if Arc::ptr_eq(a, b))
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::short("")
    }
}

impl From<&str> for Text {
    #[inline]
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
            Repr::Shared(text) => Arc::unwrap_or_clone(text),
            Repr::Inline { .. } => text.as_str().to_owned(),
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
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Inline { bytes, .. } => state.write(bytes),
            Repr::Shared(text) => state.write(text.as_bytes()),
        }
    }
}

impl Ord for Text {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_bytes().cmp(other.as_bytes())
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
