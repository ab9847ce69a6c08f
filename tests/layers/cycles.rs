//! No crate has a cycle between its top-level modules.
//!
//! A module uses another when it names something of that one's, by a path or as a macro. A name
//! that the crate's root imports stands for its origin, and an item that the root defines counts
//! as a module of its own.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;

use crate::sources::{self, File, is};

#[test]
fn the_runtime_has_no_cycle() {
    assert_no_cycle("forthic-runtime/src");
}

#[test]
fn the_compiler_has_no_cycle() {
    assert_no_cycle("forthic-compiler/src");
}

#[test]
fn the_macros_have_no_cycle() {
    assert_no_cycle("forthic-macros/src");
}

#[test]
fn the_command_has_no_cycle() {
    assert_no_cycle("forthic-cli/src");
}

#[test]
fn the_guests_have_none() {
    ["guests/common/src", "guests/plorth/src", "guests/phoo/src"]
        .into_iter()
        .for_each(assert_no_cycle);
}

fn assert_no_cycle(folder: &str) {
    let graph = Graph::of(&sources::read(folder));
    assert!(!graph.edges.is_empty(), "no module of {folder} was seen to use another");
    let cycles = graph.cycles();
    assert!(cycles.is_empty(), "these uses lie on a cycle:\n{cycles}");
}

/// A name from the crate's root, or a macro's name, and where it is written.
struct Mention {
    name: String,
    line: usize,
    is_macro: bool,
}

/// Collects what one file mentions, and the macros that it defines.
#[derive(Default)]
struct Scanner {
    mentions: Vec<Mention>,
    macros: Vec<String>,
}

impl Scanner {
    fn scan(&mut self, tokens: TokenStream, module: &[String]) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            rest = &rest[self.scan_first(rest, module)..];
        }
    }

    /// Reads the construct that `tokens` start with, and gives its length.
    fn scan_first(&mut self, tokens: &[TokenTree], module: &[String]) -> usize {
        if let Some((imports, length)) = sources::imports(tokens) {
            imports.iter().for_each(|import| self.mention(&import.path, import.line, module));
            return length;
        }
        match tokens {
            [keyword, name, TokenTree::Group(body), ..] if is(keyword, "mod") => {
                self.scan(body.stream(), &[module, &[name.to_string()]].concat());
                3
            }
            [keyword, _, name, ..] if is(keyword, "macro_rules") => {
                self.macros.push(name.to_string());
                3
            }
            [TokenTree::Ident(name), bang, TokenTree::Group(_), ..] if is(bang, "!") => {
                let line = name.span().start().line;
                self.mentions.push(Mention { name: name.to_string(), line, is_macro: true });
                2
            }
            [TokenTree::Group(group), ..] => {
                self.scan(group.stream(), module);
                1
            }
            [TokenTree::Ident(first), after @ ..] => {
                let segments = after.chunks(3).map_while(|chunk| match chunk {
                    [a, b, TokenTree::Ident(name)] if is(a, ":") && is(b, ":") => Some(name),
                    _ => None,
                });
                let path: Vec<_> =
                    [first].into_iter().chain(segments).map(ToString::to_string).collect();
                // Alone, only a type or a constant is sure to be no local name.
                if path.len() > 1 || path[0].starts_with(char::is_uppercase) {
                    self.mention(&path, first.span().start().line, module);
                }
                3 * path.len() - 2
            }
            _ => 1,
        }
    }

    fn mention(&mut self, path: &[String], line: usize, module: &[String]) {
        if let Some(name) = name_in_root(path, module) {
            self.mentions.push(Mention { name, line, is_macro: false });
        }
    }
}

/// The first segment of `path` as seen from the root, which is `*` for the root itself.
fn name_in_root(path: &[String], module: &[String]) -> Option<String> {
    let mut absolute = module.to_vec();
    for segment in path {
        match segment.as_str() {
            "crate" => absolute.clear(),
            "super" => drop(absolute.pop()?),
            "self" => {}
            _ => absolute.push(segment.clone()),
        }
    }
    Some(absolute.into_iter().next().unwrap_or_else(|| "*".to_owned()))
}

/// The name under which the uses of an item in the root are counted.
fn item_name(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Macro(item) => item.ident.as_ref()?,
        Item::Mod(item) => &item.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Impl(item) => {
            return Some(item.self_ty.to_token_stream().into_iter().next()?.to_string());
        }
        _ => return None,
    };
    Some(name.to_string())
}

/// The places where one top-level module uses another.
struct Graph {
    edges: BTreeMap<(String, String), BTreeSet<String>>,
}

impl Graph {
    fn of(files: &[File]) -> Self {
        let mut origins = BTreeMap::new();
        let mut parts = Vec::new();
        let mut add_part = |owner: String, file, tokens, module| {
            let mut scanner = Scanner::default();
            scanner.scan(tokens, module);
            parts.push((owner, file, scanner));
        };
        for file in files {
            if let Some(owner) = file.module.first() {
                add_part(owner.clone(), file, file.tokens.clone(), &file.module);
                continue;
            }
            for item in syn::parse2::<syn::File>(file.tokens.clone()).unwrap().items {
                if let Item::Use(item) = &item {
                    let tree = &item.tree;
                    let tokens: Vec<_> = quote::quote!(use #tree;).into_iter().collect();
                    for import in sources::imports(&tokens).unwrap().0 {
                        assert_ne!(import.name, "*", "{} hides names", file.place(import.line));
                        origins.insert(import.name, name_in_root(&import.path, &[]).unwrap());
                    }
                } else if let Some(name) = item_name(&item) {
                    add_part(name, file, item.into_token_stream(), &[]);
                }
            }
        }

        let owners: BTreeSet<_> = parts.iter().map(|(owner, ..)| owner).collect();
        let definers = |name: &String| -> Vec<_> {
            let defining = parts.iter().filter(|(.., scanner)| scanner.macros.contains(name));
            defining.map(|(owner, ..)| owner).collect()
        };
        let mut edges = BTreeMap::<_, BTreeSet<_>>::new();
        for (user, file, scanner) in &parts {
            for Mention { name, line, is_macro } in &scanner.mentions {
                let used = match name.as_str() {
                    "*" => owners.iter().copied().collect(),
                    _ if *is_macro => definers(name),
                    // A module and an imported function may share a name.
                    _ if owners.contains(name) => vec![name],
                    _ => origins.get(name).map_or_else(|| definers(name), |origin| vec![origin]),
                };
                if *is_macro && used.contains(&user) {
                    continue;
                }
                for used in used.into_iter().filter(|used| *used != user && owners.contains(used)) {
                    let places = edges.entry((user.clone(), used.clone())).or_default();
                    places.insert(file.place(*line));
                }
            }
        }
        Self { edges }
    }

    fn reaches(&self, start: &str, goal: &str) -> bool {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(module) = pending.pop() {
            let used = self.edges.keys().filter(|(user, _)| user == module);
            pending.extend(used.map(|(_, used)| used.as_str()).filter(|used| seen.insert(*used)));
        }
        seen.contains(goal)
    }

    /// A line for each edge that lies on a cycle.
    fn cycles(&self) -> String {
        const PLACES_SHOWN: usize = 6;
        let mut report = String::new();
        for ((user, used), places) in &self.edges {
            if self.reaches(used, user) {
                let shown: Vec<_> = places.iter().take(PLACES_SHOWN).cloned().collect();
                write!(report, "{user} -> {used}: {}", shown.join(", ")).unwrap();
                if places.len() > PLACES_SHOWN {
                    write!(report, " and {} more", places.len() - PLACES_SHOWN).unwrap();
                }
                report.push('\n');
            }
        }
        report
    }
}

/// The cycles of a crate in which `high` uses `low`, and `low/inner.rs` has this text.
fn cycles_with(inner: &str) -> String {
    let root = "mod high; mod low; pub use high::{Top, Top as Peak}; pub use std::rc::Rc;
                pub struct Holder(Top); pub struct Plain;";
    let high = "use crate::low::Base; macro_rules! lofty { () => {} }";
    let files = [("lib.rs", root), ("high.rs", high), ("low/mod.rs", ""), ("low/inner.rs", inner)];
    Graph::of(&sources::sample(&files)).cycles()
}

#[test]
fn every_way_of_naming_a_module_closes_a_cycle() {
    for upward in [
        "use crate::high::Top;",
        "use crate::{low::Base, high::{self as other}};",
        "use super::super::high::*;",
        "use crate::Top;",
        "fn f() -> crate::Peak {}",
        "fn f() { super::super::high::go::<u8>() }",
        "mod deep { use super::super::super::Top; }",
        "words! { #[word(\"W\")] pub fn w(top: crate::Top) {} }",
        "macro_rules! m { () => { $crate::high::go() } }",
        "macro_rules! m { () => { use $crate::{Top}; } }",
        "lofty!();",
    ] {
        let expected = "high -> low: high.rs:1\nlow -> high: low/inner.rs:2\n";
        assert_eq!(cycles_with(&format!("\n{upward}")), expected, "{upward}");
    }
}

#[test]
fn a_cycle_may_lead_through_the_root() {
    let expected = "Holder -> high: lib.rs:2\nhigh -> low: high.rs:1\n\
                    low -> Holder: low/inner.rs:1\n";
    assert_eq!(cycles_with("use crate::Holder;"), expected);
    assert!(cycles_with("use crate::*;").contains("low -> high"));
}

#[test]
fn what_only_looks_like_a_use_closes_none() {
    for harmless in [
        "/// See [`crate::high::Top`].\nfn f() {}",
        "fn f() { quote! { crate::high::go() } }",
        "const PATH: &str = \"crate::high\";",
        "use crate::{Plain, Rc};",
        "use super::high;",
        "mod deep { use super::super::Top; }",
        "use other::high::Top;",
        "macro_rules! lofty { () => {} } lofty!();",
    ] {
        assert_eq!(cycles_with(harmless), "", "{harmless}");
    }
}
