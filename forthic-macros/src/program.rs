//! The three ways of giving a macro its Forthic: tokens, a string and a file.

use std::env;
use std::path::{self, Path, PathBuf};

use forthic_runtime::formats::read_source_as;
use forthic_runtime::{Source, Span};

use crate::layout::Layout;
use crate::token::Token;

pub struct Program {
    pub code: Source,
    /// What run-time errors quote. Its words have the offsets that they have in `code`.
    pub written: String,
    /// In order, and never empty.
    pub origins: Vec<Origin>,
    /// The absolute path of a file whose changes must rebuild the crate.
    pub file: Option<String>,
    /// The folder of the Rust file, for a program that is written there.
    pub folder: Option<PathBuf>,
}

/// The Rust token that a stretch of the code came from.
pub struct Origin {
    pub extent: Span,
    pub token: proc_macro2::Span,
    /// Whether the token holds the code as data, where no span can point.
    pub is_opaque: bool,
}

impl Program {
    /// The input of `forthic!`.
    pub fn inline(tokens: &[Token]) -> syn::Result<Self> {
        let file = tokens.first().and_then(|first| path::absolute(first.span.local_file()?).ok());
        Ok(Self {
            folder: file.and_then(|file| file.parent().map(Path::to_owned)),
            ..Self::written_in(tokens)?
        })
    }

    fn written_in(tokens: &[Token]) -> syn::Result<Self> {
        let place = tokens.first().map_or_else(proc_macro::Span::call_site, |first| first.span);
        let source = |text| Source::file(place.file(), text).starting_at_line(place.line());
        if let Some((literal, text)) = only_string(tokens) {
            let opening = literal.text.find('"').unwrap_or_default();
            let indent = " ".repeat(place.column() + opening);
            return Ok(Self::within(literal.span, source(indent + text)));
        }
        if tokens.is_empty() {
            return Ok(Self::within(place, source(String::new())));
        }
        let Layout { written, code, extents, .. } = Layout::of(tokens)?;
        let origins = tokens.iter().zip(extents).map(|(token, extent)| Origin {
            extent,
            token: token.span.into(),
            is_opaque: token.content.is_some(),
        });
        Ok(Self {
            code: source(code),
            written,
            origins: origins.collect(),
            file: None,
            folder: None,
        })
    }

    /// The input of `include_forthic!`.
    pub fn included(tokens: &[Token]) -> syn::Result<Self> {
        let Some((literal, name)) = only_string(tokens) else {
            let place = tokens.first().map_or_else(proc_macro::Span::call_site, |first| first.span);
            let usage = "expected one string literal: a path relative to the crate's Cargo.toml";
            return Err(syn::Error::new(place.into(), usage));
        };
        let path = crate_root().join(name);
        let code = read_source_as(name, &path).map_err(|error| {
            literal.error(format!("{}\nthe path starts at the crate's Cargo.toml", error.message()))
        })?;
        Ok(Self { file: Some(path.display().to_string()), ..Self::within(literal.span, code) })
    }

    /// A program that one token stands for.
    fn within(token: proc_macro::Span, code: Source) -> Self {
        let extent = Span::new(0, code.text().len());
        let origins = vec![Origin { extent, token: token.into(), is_opaque: true }];
        Self { written: code.text().to_owned(), code, origins, file: None, folder: None }
    }

    /// The origin of the byte at `offset`, or else the nearest one before it.
    pub fn origin_at(&self, offset: usize) -> &Origin {
        let after = self.origins.partition_point(|origin| origin.extent.start <= offset);
        &self.origins[after.saturating_sub(1)]
    }
}

pub fn crate_root() -> PathBuf {
    env::var_os("CARGO_MANIFEST_DIR")
        .map(PathBuf::from)
        .or_else(|| env::current_dir().ok())
        .unwrap_or_default()
}

fn only_string(tokens: &[Token]) -> Option<(&Token, &str)> {
    match tokens {
        [token, comma] if comma.text == "," => only_string(std::slice::from_ref(token)),
        [token] if !token.text.starts_with('\'') => Some((token, token.content.as_deref()?)),
        _ => None,
    }
}
