//! What the `forthic` command asks of a guest language.

use std::hash::{Hash, Hasher};
use std::path::Path;

use forthic_runtime::embed::hints::{closest, did_you_mean};
use forthic_runtime::{Error, ErrorKind, Result, Source, SourceRef, Span};
use include_dir::{Dir, include_dir};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::{Console, Entry, Place, Symbol, Word};

pub struct Guest {
    pub name: &'static str,
    pub extension: &'static str,
    /// Each word, after the name of its group.
    pub words: fn() -> Vec<(&'static str, Entry)>,
    pub interpret: fn(Source, &mut Console) -> Result<()>,
    pub translate: fn(Source) -> Translation,
    pub package: Package,
}

/// A crate that built programs link.
pub struct Package {
    pub crate_name: &'static str,
    pub source: Dir<'static>,
    /// Without the feature `compiler`. Each is the runtime, one of its dependencies, or [`COMMON`].
    pub dependencies: &'static [&'static str],
}

pub static COMMON: Package = Package {
    crate_name: "forthic_guest",
    source: include_dir!("$CARGO_MANIFEST_DIR/src"),
    dependencies: &["foldhash", "forthic_runtime"],
};

impl Package {
    /// The path within `src`, and the contents, of every file there.
    pub fn files(&self) -> Vec<(&Path, &[u8])> {
        fn within<'a>(folder: &'a Dir<'a>) -> Vec<(&'a Path, &'a [u8])> {
            folder
                .files()
                .map(|file| (file.path(), file.contents()))
                .chain(folder.dirs().flat_map(within))
                .collect()
        }
        within(&self.source)
    }
}

impl Hash for Package {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.crate_name, self.files()).hash(state);
    }
}

#[derive(Default)]
pub struct Translation {
    pub findings: Vec<Finding>,
    /// What is compiled, what is interpreted, and why.
    pub remarks: Vec<Remark>,
    /// The names of the files that it imports.
    pub imports: Vec<String>,
    /// The items of a module whose `run` is a [`crate::Program`]. One with faults fails as it would in the interpreter.
    pub rust: TokenStream,
}

pub struct Remark {
    pub place: Place,
    pub sentence: String,
    pub is_interpreted: bool,
}

pub struct Finding {
    pub place: Place,
    pub code: &'static str,
    pub message: String,
    pub help: Option<String>,
    /// Why it is only a warning, if it is.
    pub doubt: Option<&'static str>,
}

impl Finding {
    pub fn at(
        place: &Place,
        code: &'static str,
        message: String,
        doubt: Option<&'static str>,
    ) -> Self {
        Self { place: place.clone(), code, message, help: None, doubt }
    }

    /// For the error with which reading `source` has stopped.
    pub fn of_syntax(source: &SourceRef, error: &Error) -> Self {
        let start = error.location().map_or(0, |at| {
            let line: usize =
                source.text().split_inclusive('\n').take(at.line - 1).map(str::len).sum();
            line + source.text()[line..]
                .chars()
                .take(at.column - 1)
                .map(char::len_utf8)
                .sum::<usize>()
        });
        let span = Span::new(start, source.text().ceil_char_boundary(start + 1));
        let code = if error.kind() == ErrorKind::Syntax { "syntax" } else { "invalid-value" };
        Self::at(&Place { source: source.clone(), span }, code, error.message(), None)
    }

    pub fn of_unknown<'a>(
        symbol: &Symbol,
        known: impl Iterator<Item = &'a str>,
        doubt: Option<&'static str>,
    ) -> Option<Self> {
        let finding = Self::at(
            symbol.place.as_ref()?,
            "unknown-word",
            format!("unknown word `{}`", symbol.name),
            doubt,
        );
        Some(Self { help: closest(&symbol.name, known).as_deref().map(did_you_mean), ..finding })
    }
}

/// A Rust name that recalls a word's, and that `number` makes unique.
pub fn function_name(word: &str, number: usize) -> Ident {
    let parts = word.split(|it: char| !it.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
    let stem = parts.map(str::to_ascii_lowercase).collect::<Vec<_>>().join("_");
    let prefix =
        if stem.starts_with(|first: char| first.is_ascii_alphabetic()) { "" } else { "word" };
    format_ident!("{prefix}{stem}_{number}")
}

/// The path of a word's function, from the module `words` of its crate.
pub fn function_of<M>(word: &Word<M>) -> TokenStream {
    let parts = word.path.split("::").skip(1).map(|part| format_ident!("{part}"));
    quote!(#(#parts)::*)
}

/// An expression for a copy of `source` that the binary holds.
pub fn embedded(source: &Source) -> TokenStream {
    let (name, text) = (source.name().unwrap_or_default(), source.text());
    quote!(Source::static_file(#name, 1, #text))
}
