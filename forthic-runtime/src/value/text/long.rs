//! Strings that do not fit inside a value.

use std::sync::OnceLock;

use triomphe::Arc;

use crate::base::memory;
use crate::value::layers::{self, FlatCopy, Layered};

#[derive(Clone)]
pub(super) struct Long(Arc<Form>);

#[derive(Clone)]
enum Form {
    Plain(String),
    Grown(Box<Grown>),
}

const _: () = assert!(size_of::<Form>() == size_of::<String>());

/// A large string that has been appended to. With a base, it is a layer.
#[derive(Clone, Default)]
struct Grown {
    base: Option<Long>,
    base_len: usize,
    tail: String,
    char_count: OnceLock<usize>,
    copy: FlatCopy<Long>,
}

impl Long {
    #[inline]
    pub fn as_str(&self) -> &str {
        match &*self.0 {
            Form::Plain(text) => text,
            Form::Grown(grown) => self.grown_str(grown),
        }
    }

    #[cold]
    fn grown_str<'a>(&'a self, grown: &'a Grown) -> &'a str {
        if grown.base.is_some() { grown.copy.of(self).as_str() } else { &grown.tail }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &*self.0 {
            Form::Plain(text) => text.len(),
            Form::Grown(grown) => grown.base_len + grown.tail.len(),
        }
    }

    pub fn char_count(&self) -> usize {
        match &*self.0 {
            Form::Plain(text) => text.chars().count(),
            Form::Grown(grown) => *grown.char_count.get_or_init(|| {
                grown.base.as_ref().map_or(0, Self::char_count) + grown.tail.chars().count()
            }),
        }
    }

    /// The first and the last eight bytes.
    pub fn ends(&self) -> u128 {
        let bytes = self.as_str().as_bytes();
        let word =
            |end: Option<&[u8; 8]>| u128::from(end.map_or(0, |end| u64::from_le_bytes(*end)));
        word(bytes.first_chunk()) | word(bytes.last_chunk()) << 64
    }

    pub fn push_str(&mut self, suffix: &str) {
        if !suffix.is_empty() {
            self.open();
            self.change(|form| form.push_str(suffix));
        }
    }

    pub fn into_string(mut self) -> String {
        self.flatten();
        self.change(|form| match form {
            Form::Plain(text) => std::mem::take(text),
            Form::Grown(grown) => std::mem::take(&mut grown.tail),
        })
    }

    pub fn shares_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    #[inline]
    fn of(form: Form) -> Self {
        memory::charge(form.bytes());
        Self(Arc::new(form))
    }

    fn change<T>(&mut self, change: impl FnOnce(&mut Form) -> T) -> T {
        let form = self.form_mut();
        memory::release(form.bytes());
        let result = change(form);
        memory::charge(form.bytes());
        result
    }

    fn form_mut(&mut self) -> &mut Form {
        Arc::get_mut(&mut self.0).expect("the string was made unique")
    }
}

impl Drop for Form {
    #[inline]
    fn drop(&mut self) {
        memory::release(self.bytes());
    }
}

impl Form {
    #[inline]
    fn bytes(&self) -> usize {
        match self {
            Self::Plain(text) => memory::HEADER + text.capacity(),
            Self::Grown(grown) => memory::HEADER + size_of::<Grown>() + grown.tail.capacity(),
        }
    }

    fn push_str(&mut self, suffix: &str) {
        match self {
            Self::Plain(text) => {
                text.push_str(suffix);
                if layers::is_large(layers::weight_of(text.len())) {
                    let tail = std::mem::take(text);
                    let grown = Self::Grown(Box::new(Grown { tail, ..Grown::default() }));
                    // It is empty now, and its drop would release the header twice.
                    std::mem::forget(std::mem::replace(self, grown));
                }
            }
            Self::Grown(grown) => {
                grown.tail.push_str(suffix);
                if let Some(count) = grown.char_count.get_mut() {
                    *count += suffix.chars().count();
                }
            }
        }
    }
}

impl Layered for Long {
    #[inline]
    fn is_unique(&self) -> bool {
        self.0.is_unique()
    }

    fn weight(&self) -> usize {
        layers::weight_of(match &*self.0 {
            Form::Plain(text) => text.len(),
            Form::Grown(grown) => grown.tail.len(),
        })
    }

    #[inline]
    fn base(&self) -> Option<&Self> {
        if let Form::Grown(grown) = &*self.0 { grown.base.as_ref() } else { None }
    }

    #[inline]
    fn cached_copy(&self) -> Option<&Self> {
        if let Form::Grown(grown) = &*self.0 { grown.copy.get() } else { None }
    }

    fn duplicate(&self) -> Self {
        Self::of(Form::clone(&self.0))
    }

    fn covered(self) -> Self {
        let grown = Grown { base_len: self.len(), base: Some(self), ..Grown::default() };
        Self::of(Form::Grown(Box::new(grown)))
    }

    fn collapses_cheaply(&self) -> bool {
        true
    }

    fn collapse(&mut self) {
        if let Form::Grown(grown) = self.form_mut()
            && let Some(mut base) = grown.base.take()
        {
            base.own();
            base.change(|form| form.push_str(&grown.tail));
            *self = base;
        }
    }
}

impl From<String> for Long {
    #[inline]
    fn from(text: String) -> Self {
        Self::of(Form::Plain(text))
    }
}

impl PartialEq for Long {
    fn eq(&self, other: &Self) -> bool {
        self.shares_with(other) || (self.len() == other.len() && self.as_str() == other.as_str())
    }
}

impl Eq for Long {}
