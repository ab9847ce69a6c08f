//! The fields of Rust types, as constants that a program's reads are checked against.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

pub enum Layout {
    Unknown,
    Sequence(&'static Layout),
    Map(&'static Layout),
    Struct {
        name: &'static str,
        fields: &'static [(&'static str, &'static Layout)],
        flattened: &'static [&'static Layout],
    },
}

/// A constant cannot refer to itself, as that of a recursive type would. So each layout goes one
/// struct deeper than the one before.
macro_rules! layouts {
    ($($name:ident)*) => {
        /// A type whose fields the checker knows. Derive it, and a block that captures such a value,
        /// or a container of them, fails `cargo build` if it reads a field that is not there.
        pub trait Fields {
            $(#[doc(hidden)] const $name: &'static Layout = &Layout::Unknown;)*
        }

        /// An inherent item comes before a trait's, which is how these tell the two kinds apart.
        impl<T: Fields + ?Sized> Probe<T> {
            $(pub const $name: &'static Layout = T::$name;)*
        }

        pub trait Undescribed {
            $(const $name: &'static Layout = &Layout::Unknown;)*
        }

        macro_rules! container {
            ($generics:tt $container:ty, $wrapper:path) => {
                implement!($generics $container { $(const $name: &'static Layout = &$wrapper(T::$name);)* });
            };
            ($generics:tt $container:ty) => {
                implement!($generics $container { $(const $name: &'static Layout = T::$name;)* });
            };
        }
    };
}

macro_rules! implement {
    ([$($generics:tt)*] $container:ty { $($items:tt)* }) => {
        impl<$($generics)*> Fields for $container { $($items)* }
    };
}

layouts!(LAYOUT_0 LAYOUT_1 LAYOUT_2 LAYOUT_3 LAYOUT_4 LAYOUT_5 LAYOUT_6);

container!([T: Fields + ?Sized] &T);
container!([T: Fields + ?Sized] &mut T);
container!([T: Fields + ?Sized] Box<T>);
container!([T: Fields + ?Sized] Rc<T>);
container!([T: Fields + ?Sized] Arc<T>);
container!([T: Fields] Option<T>);
container!([T: Fields] [T], Layout::Sequence);
container!([T: Fields, const N: usize] [T; N], Layout::Sequence);
container!([T: Fields] Vec<T>, Layout::Sequence);
container!([T: Fields] VecDeque<T>, Layout::Sequence);
container!([T: Fields] BTreeSet<T>, Layout::Sequence);
container!([T: Fields, S] HashSet<T, S>, Layout::Sequence);
container!([K, T: Fields] BTreeMap<K, T>, Layout::Map);
container!([K, T: Fields, S] HashMap<K, T, S>, Layout::Map);

/// Stands for a type that has no [`Fields`].
pub enum Opaque {}

impl Fields for Opaque {}

pub struct Probe<T: ?Sized>(PhantomData<T>);

pub fn probe<T: ?Sized>(_: &T) -> Probe<T> {
    Probe(PhantomData)
}

/// On a `&Probe<T>`, the method that needs no further borrow is found first, if it applies.
pub trait Described {
    type Target: Fields + ?Sized;

    fn described(&self) -> PhantomData<Self::Target> {
        PhantomData
    }
}

impl<T: Fields + ?Sized> Described for Probe<T> {
    type Target = T;
}

impl<T: ?Sized> Described for &Probe<T> {
    type Target = Opaque;
}

impl<T: ?Sized> Undescribed for Probe<T> {}

impl Layout {
    /// What is wrong with the last field of `path`, in which `None` stands for any item or value.
    pub const fn fault(&self, path: &[Option<&str>], place: &str) -> Option<Message> {
        match (self, path) {
            (Self::Sequence(inner), [None, rest @ ..]) | (Self::Map(inner), [_, rest @ ..]) => {
                inner.fault(rest, place)
            }
            (Self::Struct { name, .. }, [Some(field), rest @ ..]) => match self.field(field) {
                Some(inner) => inner.fault(rest, place),
                None if rest.is_empty() => {
                    let opening = [
                        "`",
                        name,
                        "` has no field `",
                        field,
                        "`, which is read at ",
                        place,
                        ". It has",
                    ];
                    Some(self.list_fields(Message::EMPTY.with(&opening)))
                }
                None => None,
            },
            _ => None,
        }
    }

    const fn field(&self, wanted: &str) -> Option<&'static Self> {
        let Self::Struct { fields, flattened, .. } = self else { return Some(&Self::Unknown) };
        let (mut fields, mut flattened) = (*fields, *flattened);
        while let [(name, layout), rest @ ..] = fields {
            if is_same(name.as_bytes(), wanted.as_bytes()) {
                return Some(layout);
            }
            fields = rest;
        }
        while let [inner, rest @ ..] = flattened {
            if let Some(layout) = inner.field(wanted) {
                return Some(layout);
            }
            flattened = rest;
        }
        None
    }

    const fn list_fields(&self, mut message: Message) -> Message {
        let Self::Struct { fields, flattened, .. } = self else { return message };
        let (mut fields, mut flattened) = (*fields, *flattened);
        while let [(name, _), rest @ ..] = fields {
            (message, fields) = (message.with(&[" `", name, "`"]), rest);
        }
        while let [inner, rest @ ..] = flattened {
            (message, flattened) = (inner.list_fields(message), rest);
        }
        message
    }
}

const fn is_same(mut a: &[u8], mut b: &[u8]) -> bool {
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b)
        && *x == *y
    {
        (a, b) = (a_rest, b_rest);
    }
    a.is_empty() && b.is_empty()
}

/// A text that is put together at compile time.
pub struct Message {
    bytes: [u8; 1024],
    length: usize,
}

impl Message {
    const EMPTY: Self = Self { bytes: [0; _], length: 0 };

    /// Leaves out a part that does not fit.
    const fn with(mut self, mut parts: &[&str]) -> Self {
        while let [part, rest @ ..] = parts {
            if let Some((room, _)) =
                self.bytes.split_at_mut(self.length).1.split_at_mut_checked(part.len())
            {
                room.copy_from_slice(part.as_bytes());
                self.length += part.len();
            }
            parts = rest;
        }
        self
    }

    pub const fn as_str(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.length).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }
}
