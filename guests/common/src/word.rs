//! How a word is declared. It is a plain function, whose parameters come from the stack of a machine
//! `M`, and whose results go there.

use forthic_runtime::Result;

/// What `forthic words` shows.
#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    pub effect: &'static str,
    pub doc: &'static str,
    pub example: &'static str,
    /// What the example prints, and then its stack as an array. That is `error` if it fails.
    pub result: &'static str,
}

pub struct Word<M: 'static> {
    pub entry: Entry,
    /// The Rust path of the function.
    pub path: &'static str,
    pub run: fn(&mut M) -> Result<()>,
}

/// A parameter's type. A value of another type stays on the stack.
pub trait Take<M>: Sized {
    fn take(machine: &mut M) -> Result<Self>;
}

/// A result's type.
pub trait Give<M> {
    fn give(self, machine: &mut M) -> Result<()>;
}

impl<M, T: Give<M>> Give<M> for Result<T> {
    #[inline(always)]
    fn give(self, machine: &mut M) -> Result<()> {
        self?.give(machine)
    }
}

/// A word's function. `Signature` only tells the implementations apart.
pub trait Operation<M, Signature> {
    fn perform(self, machine: &mut M) -> Result<()>;
}

/// For each arity: the parameters from the deepest, and then from the top.
macro_rules! arities {
    ($([$($deepest:ident)*; $($top:ident)*])*) => {$(
        #[allow(non_snake_case, unused_variables)]
        impl<M, $($deepest: Give<M>),*> Give<M> for ($($deepest,)*) {
            #[inline(always)]
            fn give(self, machine: &mut M) -> Result<()> {
                let ($($deepest,)*) = self;
                $($deepest.give(machine)?;)*
                Ok(())
            }
        }

        #[allow(non_snake_case)]
        impl<M, W: FnOnce($($deepest),*) -> R, R: Give<M>, $($deepest: Take<M>),*> Operation<M, ($($deepest,)*)> for W {
            #[inline(always)]
            fn perform(self, machine: &mut M) -> Result<()> {
                $(let $top = $top::take(machine)?;)*
                self($($deepest),*).give(machine)
            }
        }

        #[allow(non_snake_case)]
        impl<M, W: FnOnce(&mut M, $($deepest),*) -> R, R: Give<M>, $($deepest: Take<M>),*> Operation<M, fn(M, $($deepest),*)> for W {
            #[inline(always)]
            fn perform(self, machine: &mut M) -> Result<()> {
                $(let $top = $top::take(machine)?;)*
                self(machine, $($deepest),*).give(machine)
            }
        }
    )*};
}

arities!([;] [A; A] [A B; B A] [A B C; C B A] [A B C D; D C B A]);

/// Defines the functions, and a table `WORDS` for the `Machine` that is in scope.
#[macro_export]
macro_rules! words {
    ($(
        $(#[doc = $doc:literal])+
        $(#[word($name:literal, $effect:literal, $example:literal, $result:literal)])+
        pub fn $function:ident($($parameters:tt)*) $(-> $results:ty)? $body:block
    )*) => {
        $($(#[doc = $doc])+ #[inline] pub fn $function($($parameters)*) $(-> $results)? $body)*

        /// A function may have several names.
        pub static WORDS: &[&[$crate::Word<Machine>]] = &[$({
            const DOC: &str = concat!($($doc),+).trim_ascii();
            &[$($crate::Word {
                entry: $crate::Entry { name: $name, effect: $effect, doc: DOC, example: $example, result: $result },
                path: concat!(module_path!(), "::", stringify!($function)),
                run: |machine| $crate::Operation::perform($function, machine),
            }),+]
        }),*];
    };
}
