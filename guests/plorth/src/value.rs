//! Values. None ever changes, so a container is updated in place only by its last holder.

use std::ops::Deref;
use std::rc::Rc;

use forthic_guest::Symbol;
use forthic_runtime::limits::{self, with_stack};
use forthic_runtime::{Location, Result};
use indexmap::IndexMap;

use crate::number::Number;

pub const PROTOTYPE_KEY: &str = "__proto__";

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Boolean(bool),
    Number(Number),
    String(Text),
    Array(Array),
    Object(Object),
    Symbol(Rc<Symbol>),
    Quote(Quote),
    Word(Rc<Definition>),
    Error(Rc<Raised>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
    Symbol,
    Quote,
    Word,
    Error,
}

impl Kind {
    pub const NAMES: [&str; 10] = [
        "null", "boolean", "number", "string", "array", "object", "symbol", "quote", "word",
        "error",
    ];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// A string, with its length in characters.
#[derive(Clone)]
pub struct Text(Rc<(String, usize)>);

impl Text {
    pub fn length(&self) -> usize {
        self.0.1
    }

    pub fn character(&self, index: usize) -> Option<char> {
        if self.length() == self.len() {
            self.as_bytes().get(index).map(|&byte| byte.into())
        } else {
            self.chars().nth(index)
        }
    }

    pub fn joined(mut self, other: &Self) -> Result<Self> {
        limits::bytes(self.len() + other.len())?;
        let (text, length) = Rc::make_mut(&mut self.0);
        text.push_str(other);
        *length += other.length();
        Ok(self)
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        let length = text.chars().count();
        Self(Rc::new((text, length)))
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0.0
    }
}

/// A part that may hold values to any depth, and so is dropped with room on the stack.
#[derive(Clone, Default)]
struct Deep<T: Default>(T);

impl<T: Default> Drop for Deep<T> {
    fn drop(&mut self) {
        with_stack(|| self.0 = T::default());
    }
}

#[derive(Clone, Default)]
pub struct Shared<T: Default>(Rc<Deep<T>>);

impl<T: Default> Shared<T> {
    pub fn new(contents: T) -> Self {
        Self(Rc::new(Deep(contents)))
    }

    pub fn changed(mut self, change: impl FnOnce(&mut T)) -> Self
    where
        T: Clone,
    {
        change(&mut Rc::make_mut(&mut self.0).0);
        self
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: Default> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.0
    }
}

impl<T: Default + FromIterator<I>, I> FromIterator<I> for Shared<T> {
    fn from_iter<Items: IntoIterator<Item = I>>(items: Items) -> Self {
        Self::new(items.into_iter().collect())
    }
}

pub type Array = Shared<Vec<Value>>;
pub type Object = Shared<IndexMap<Rc<str>, Value, foldhash::fast::RandomState>>;
pub type Quote = Shared<Body>;

/// What a quote does.
#[derive(Clone)]
pub enum Body {
    Items(Vec<Value>),
    /// The same, as written in a file. It has this number among the program's quotes.
    Written(Vec<Value>, usize),
    /// A built-in word, by its group and its place in that.
    Native(usize, usize),
    Constant(Value),
    Curried(Value, Quote),
    Composed(Quote, Quote),
    Negated(Quote),
}

impl Default for Body {
    fn default() -> Self {
        Self::Items(Vec::new())
    }
}

impl Body {
    /// What it is shown as.
    pub fn items(&self) -> Vec<Value> {
        let name = |name| Value::Symbol(Symbol::made(name));
        let quote = |quote: &Quote| Value::Quote(quote.clone());
        match self {
            Self::Items(items) | Self::Written(items, _) => items.clone(),
            Self::Native(..) => vec![Value::String("native quote".to_owned().into())],
            Self::Constant(value) => vec![value.clone()],
            Self::Curried(value, rest) => vec![value.clone(), quote(rest), name("call")],
            Self::Composed(first, second) => {
                vec![quote(first), name("call"), quote(second), name("call")]
            }
            Self::Negated(test) => vec![quote(test), name("call"), name("not")],
        }
    }
}

/// The value of `: name … ;`.
pub struct Definition {
    pub symbol: Rc<Symbol>,
    pub quote: Quote,
}

/// An error, as a program holds it.
pub struct Raised {
    pub code: Code,
    pub message: String,
    pub location: Option<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Syntax = 1,
    Reference,
    Type,
    Value,
    Range,
    Import,
    Unknown = 100,
}

impl Value {
    #[inline]
    pub fn kind(&self) -> Kind {
        match self {
            Self::Null => Kind::Null,
            Self::Boolean(_) => Kind::Boolean,
            Self::Number(_) => Kind::Number,
            Self::String(_) => Kind::String,
            Self::Array(_) => Kind::Array,
            Self::Object(_) => Kind::Object,
            Self::Symbol(_) => Kind::Symbol,
            Self::Quote(_) => Kind::Quote,
            Self::Word(_) => Kind::Word,
            Self::Error(_) => Kind::Error,
        }
    }

    #[inline]
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a == b,
            _ => with_stack(|| self.has_same_parts(other)),
        }
    }

    fn has_same_parts(&self, other: &Self) -> bool {
        let all = |a: &[Self], b: &[Self]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.equals(b))
        };
        let quotes = |a: &Quote, b: &Quote| match (&**a, &**b) {
            (Body::Native(group, index), Body::Native(other_group, other_index)) => {
                (group, index) == (other_group, other_index)
            }
            (Body::Native(..), _) | (_, Body::Native(..)) => false,
            _ => a.is(b) || all(&a.items(), &b.items()),
        };
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::String(a), Self::String(b)) => **a == **b,
            (Self::Array(a), Self::Array(b)) => a.is(b) || all(a, b),
            (Self::Object(a), Self::Object(b)) => {
                a.is(b)
                    || (a.len() == b.len()
                        && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| a.equals(b))))
            }
            (Self::Symbol(a), Self::Symbol(b)) => a.name == b.name,
            (Self::Quote(a), Self::Quote(b)) => quotes(a, b),
            (Self::Word(a), Self::Word(b)) => {
                a.symbol.name == b.symbol.name && quotes(&a.quote, &b.quote)
            }
            (Self::Error(a), Self::Error(b)) => (a.code, &a.message) == (b.code, &b.message),
            _ => false,
        }
    }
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
    Number => |number| Self::Number(number),
    i64 => |int| Self::Number(Number::Int(int)),
    usize => |count| Self::Number(Number::Int(count as i64)),
    f64 => |real| Self::Number(Number::Real(real)),
    Text => |text| Self::String(text),
    String => |text| Self::String(text.into()),
    &str => |text| text.to_owned().into(),
    Array => |array| Self::Array(array),
    Object => |object| Self::Object(object),
    Rc<Symbol> => |symbol| Self::Symbol(symbol),
    Quote => |quote| Self::Quote(quote),
    Body => |body| Self::Quote(Quote::new(body)),
    Rc<Definition> => |word| Self::Word(word),
    Rc<Raised> => |error| Self::Error(error),
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}
