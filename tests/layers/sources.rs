//! A crate's source files as tokens, for the tests of how the code is arranged.
//!
//! A syntax tree stops at a macro's arguments, where most words are written. Tokens go on.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Group, TokenStream, TokenTree};
use syn::UseTree;

pub struct File {
    pub path: PathBuf,
    /// The module's path from the crate's root.
    pub module: Vec<String>,
    /// Without the code that `quote!` emits, which belongs to another crate.
    pub tokens: TokenStream,
}

impl File {
    pub fn new(folder: &Path, name: &Path, text: &str) -> Self {
        let mut module: Vec<_> =
            name.with_extension("").iter().map(|part| part.display().to_string()).collect();
        if module == ["lib"] || module == ["main"] || name.ends_with("mod.rs") {
            module.pop();
        }
        let path = folder.join(name);
        let tokens = text.parse().unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        Self { path, module, tokens: without_emitted_code(tokens) }
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}:{line}", self.path.display())
    }
}

/// Every Rust file under `folder`, since a macro may be what declares a module.
pub fn read(folder: impl AsRef<Path>) -> Vec<File> {
    let folder = folder.as_ref();
    let (mut files, mut pending) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            files.push(File::new(folder, path.strip_prefix(folder).unwrap(), &text));
        }
    }
    assert!(!files.is_empty(), "{} holds no Rust", folder.display());
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files
}

/// A crate made of these names and texts.
pub fn sample(files: &[(&str, &str)]) -> Vec<File> {
    files.iter().map(|(name, text)| File::new(Path::new(""), Path::new(name), text)).collect()
}

fn without_emitted_code(tokens: TokenStream) -> TokenStream {
    const QUOTING: [&str; 4] = ["quote", "quote_spanned", "parse_quote", "parse_quote_spanned"];
    let mut kept = Vec::new();
    for token in tokens {
        let is_quoted = matches!(&kept[..], [.., name, bang]
            if is(bang, "!") && QUOTING.iter().any(|quoting| is(name, quoting)));
        kept.push(match token {
            TokenTree::Group(group) if is_quoted => refilled(&group, TokenStream::new()),
            TokenTree::Group(group) => refilled(&group, without_emitted_code(group.stream())),
            other => other,
        });
    }
    kept.into_iter().collect()
}

pub fn refilled(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut refilled = Group::new(group.delimiter(), tokens);
    refilled.set_span(group.span());
    refilled.into()
}

/// Whether `token` is this identifier or punctuation mark.
pub fn is(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(name) => name == text,
        TokenTree::Punct(mark) => text.chars().eq([mark.as_char()]),
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    }
}

/// One leaf of a `use` tree. Its name is `*` for a glob.
pub struct Import {
    pub path: Vec<String>,
    pub name: String,
    pub line: usize,
}

/// The imports of the `use` that `tokens` start with, and its length in tokens.
pub fn imports(tokens: &[TokenTree]) -> Option<(Vec<Import>, usize)> {
    tokens.first().filter(|first| is(first, "use"))?;
    let end = tokens.iter().position(|token| is(token, ";"))?;
    let tree = tokens[1..end].iter().filter(|token| !is(token, "$")).cloned().collect();
    Some((leaves(&syn::parse2(tree).ok()?, &[]), end + 1))
}

fn leaves(tree: &UseTree, prefix: &[String]) -> Vec<Import> {
    let extended = |last: &syn::Ident| [prefix, &[last.to_string()]].concat();
    let (path, name, span) = match tree {
        UseTree::Path(path) => return leaves(&path.tree, &extended(&path.ident)),
        UseTree::Group(group) => {
            return group.items.iter().flat_map(|tree| leaves(tree, prefix)).collect();
        }
        UseTree::Name(leaf) => (extended(&leaf.ident), leaf.ident.to_string(), leaf.ident.span()),
        UseTree::Rename(leaf) => {
            (extended(&leaf.ident), leaf.rename.to_string(), leaf.ident.span())
        }
        UseTree::Glob(glob) => (prefix.to_vec(), "*".to_owned(), glob.star_token.spans[0]),
    };
    vec![Import { path, name, line: span.start().line }]
}
