//! Values, which are JavaScript's.

use std::cell::{Cell, Ref, RefCell};
use std::fmt;
use std::ops::{Deref, Range};
use std::rc::Rc;

use forthic_guest::Symbol;
use forthic_runtime::limits::{self, with_stack};
use forthic_runtime::{Error, ErrorKind, Result};
use num_bigint::BigInt;

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Undefined,
    Null,
    Boolean(bool),
    Number(f64),
    Big(Rc<BigInt>),
    String(Text),
    Symbol(Rc<Symbol>),
    Array(Array),
    /// A built-in word, by its place in the library.
    Native(usize),
}

/// In UTF-16, whose units are what lengths and indices count.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Text(Rc<Vec<u16>>);

impl Text {
    pub fn joined(mut self, other: &[u16]) -> Result<Self> {
        limits::bytes(2 * (self.len() + other.len()))?;
        Rc::make_mut(&mut self.0).extend(other);
        Ok(self)
    }
}

impl Deref for Text {
    type Target = [u16];

    fn deref(&self) -> &[u16] {
        &self.0
    }
}

impl From<&[u16]> for Text {
    fn from(units: &[u16]) -> Self {
        Self(Rc::new(units.to_vec()))
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self(Rc::new(text.encode_utf16().collect()))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        String::from_utf16_lossy(self).fmt(formatter)
    }
}

/// Its holders share each change.
#[derive(Clone, Default)]
pub struct Array(Rc<Contents>);

#[derive(Default)]
struct Contents {
    items: RefCell<Vec<Value>>,
    /// Its number among the arrays of the program's text, for as long as it is as written.
    written: Cell<Option<usize>>,
}

impl Drop for Contents {
    fn drop(&mut self) {
        with_stack(|| self.items.get_mut().clear());
    }
}

impl Array {
    pub fn new(items: Vec<Value>, written: Option<usize>) -> Self {
        Self(Rc::new(Contents { items: items.into(), written: written.into() }))
    }

    #[inline]
    pub fn written(&self) -> Option<usize> {
        self.0.written.get()
    }

    /// No code may run while this is held.
    #[inline]
    pub fn items(&self) -> Ref<'_, Vec<Value>> {
        self.0.items.borrow()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.items().get(index).cloned()
    }

    #[inline]
    pub fn change<T>(&self, change: impl FnOnce(&mut Vec<Value>) -> T) -> T {
        self.0.written.set(None);
        change(&mut self.0.items.borrow_mut())
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl FromIterator<Value> for Array {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Self::new(items.into_iter().collect(), None)
    }
}

/// What has a length and items.
#[derive(Clone)]
pub enum Sequence {
    Array(Array),
    String(Text),
}

impl Sequence {
    pub fn length(&self) -> usize {
        match self {
            Self::Array(array) => array.items().len(),
            Self::String(text) => text.len(),
        }
    }

    pub fn get(&self, index: usize) -> Option<Value> {
        match self {
            Self::Array(array) => array.get(index),
            Self::String(text) => text.get(index..=index).map(|unit| Text::from(unit).into()),
        }
    }

    /// A negative `index` counts from the end.
    pub fn position(&self, index: i64) -> Result<usize> {
        let length = self.length();
        let position = usize::try_from(if index < 0 { index + length as i64 } else { index }).ok();
        position
            .filter(|&it| it < length)
            .ok_or_else(|| Error::invalid(format!("finds no item at {index} among {length}")))
    }

    /// A new one of the same kind.
    pub fn without(&self, gap: Range<usize>) -> Value {
        match self {
            Self::Array(array) => {
                Array::new([&array.items()[..gap.start], &array.items()[gap.end..]].concat(), None)
                    .into()
            }
            Self::String(text) => {
                Text(Rc::new([&text[..gap.start], &text[gap.end..]].concat())).into()
            }
        }
    }
}

impl Value {
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Null => "object",
            Self::Boolean(_) => "boolean",
            Self::Number(_) => "number",
            Self::Big(_) => "bigint",
            Self::String(_) => "string",
            Self::Symbol(_) => "symbol",
            Self::Array(_) => "array",
            Self::Native(_) => "function",
        }
    }

    pub fn name(&self) -> Option<&str> {
        if let Self::Symbol(symbol) = self { Some(&symbol.name) } else { None }
    }

    /// The error of a word that needs something else.
    #[cold]
    pub fn refused(&self, wanted: &str) -> Error {
        let found = if let Self::Null = self { "null" } else { self.type_name() };
        Error::of_word(
            ErrorKind::Type,
            format!("expects {wanted}, but gets a value of the type `{found}`"),
        )
    }

    pub fn big(int: BigInt) -> Result<Self> {
        check_bits(int.bits().into()).map(|()| Self::Big(Rc::new(int)))
    }
}

pub fn check_bits(bits: u128) -> Result<()> {
    let refusal = || {
        Error::of_word(
            ErrorKind::Limit,
            format!("would make an integer of more than {} bits", limits::BIG_BITS),
        )
    };
    (bits <= limits::BIG_BITS.into()).then_some(()).ok_or_else(refusal)
}

macro_rules! conversions {
    ($($type:ty => |$value:ident| $conversion:expr,)*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from($value: $type) -> Self {
                $conversion
            }
        }
    )*};
}

conversions! {
    bool => |truth| Self::Boolean(truth),
    f64 => |number| Self::Number(number),
    usize => |count| Self::Number(count as f64),
    Text => |text| Self::String(text),
    &str => |text| Self::String(text.into()),
    String => |text| text.as_str().into(),
    Rc<Symbol> => |symbol| Self::Symbol(symbol),
    Array => |array| Self::Array(array),
}
