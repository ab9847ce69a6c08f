//! Forthic, checked and compiled with your crate.
//!
//! [`forthic!`] and [`include_forthic!`] turn a Forthic program into a Rust expression. A fault
//! that the checker finds in it fails `cargo build`. [`Vm`] interprets text that exists only at run
//! time.
//!
//! ```
//! use forthic_aot::forthic;
//!
//! let total: i64 = forthic! { [1 2 3] "2 *" MAP + }?;
//! assert_eq!(total, 12);
//! # Ok::<(), forthic_aot::Error>(())
//! ```

#[cfg(feature = "check")]
mod check;
mod fields;

pub use fields::Fields;
pub use forthic_macros::Fields;
/// ```
/// use forthic_aot::forthic;
///
/// #[forthic_aot::module]
/// mod shop {
///     pub fn with_tax(cents: i64) -> i64 {
///         cents * 120 / 100
///     }
/// }
///
/// let prices: Vec<i64> = forthic! { use shop; ["shop"] USE-MODULES [100 250] "shop.WITH-TAX" MAP }?;
/// assert_eq!(prices, [120, 300]);
/// # Ok::<(), forthic_aot::Error>(())
/// ```
///
/// The [manual] says what such functions can take and give.
pub use forthic_macros::module;
pub use forthic_runtime::convert::{from_value, to_value};
pub use forthic_runtime::dialect::released::Dialect;
pub use forthic_runtime::embed::{Diagnostic, Diagnostics, Script};
pub use forthic_runtime::host::{Call, Code, HostModule, HostWord, Options};
#[cfg(feature = "remote")]
pub use forthic_runtime::rpc::Remote;
pub use forthic_runtime::value::{BigInt, Date, DateTime, Object, Time, Zone};
pub use forthic_runtime::{
    Array, Canceller, Dialect as AnyDialect, Error, ErrorKind, Io, Location, Record, Result, Text,
    Value, Vm,
};

/// Compiles a Forthic program to an expression of type [`Result<T>`], for any `T` that serde can
/// deserialize. `$name` pushes a Rust variable.
///
/// The program is either Rust tokens, whose strings may use Rust's escapes, or one string literal,
/// which can hold any Forthic.
///
/// ```
/// use forthic_aot::forthic;
///
/// let squares: Vec<i64> = forthic! {
///     : SQUARE   DUP * ;
///     [1 2 3] "SQUARE" MAP
/// }?;
/// assert_eq!(squares, [1, 4, 9]);
///
/// let doubled: Vec<i64> = forthic!(r#"[1 2] '2 *' MAP  # Rust's lexer would refuse this"#)?;
/// assert_eq!(doubled, [2, 4]);
/// # Ok::<(), forthic_aot::Error>(())
/// ```
#[macro_export]
macro_rules! forthic {
    ($($program:tt)*) => {
        $crate::__private::forthic!($crate () $($program)*)
    };
}

/// Like [`forthic!`], for the program in a file. The path is relative to the crate's `Cargo.toml`,
/// and editing the file rebuilds the crate.
///
/// ```
/// let answer: i64 = forthic_aot::include_forthic!("tests/macros/answer.forthic")?;
/// assert_eq!(answer, 42);
/// # Ok::<(), forthic_aot::Error>(())
/// ```
#[macro_export]
macro_rules! include_forthic {
    ($($path:tt)*) => {
        $crate::__private::include_forthic!($crate () $($path)*)
    };
}

/// Makes a Rust module of a Forthic file. Its `Module` has a method for each exported word, and
/// keeps the file's variables between calls.
///
/// ```
/// forthic_aot::forthic_module!(mod counter = "tests/macros/counter.forthic");
///
/// let mut counter = counter::Module::new()?;
/// counter.add::<()>(2)?;
/// counter.add::<()>(3)?;
/// assert_eq!(counter.total::<i64>()?, 5);
/// # Ok::<(), forthic_aot::Error>(())
/// ```
#[macro_export]
macro_rules! forthic_module {
    ($($item:tt)*) => {
        $crate::__private::forthic_module! { $crate () $($item)* }
    };
}

/// What the macros expand to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use forthic_macros::{forthic, forthic_module, include_forthic};
    pub use forthic_runtime::Source;
    pub use forthic_runtime::compiled;
    pub use forthic_runtime::compiled::block::{
        AsVm, Block, call_export, call_export_async, not_compiled,
    };
    pub use serde::Serialize;
    pub use serde::de::DeserializeOwned;

    pub mod fields {
        pub use crate::fields::{Described, Layout, Probe, Undescribed, probe};
    }
}

#[doc = include_str!("../docs/rust.md")]
pub mod manual {}
