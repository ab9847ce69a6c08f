//! No `match` over the compiler's tree or IR has a catch-all arm, so that a new variant stops the
//! build wherever it needs a decision.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::spanned::Spanned;
use syn::{Arm, ExprMatch, Item, Pat};

use crate::sources::{self, File, Import, is};

/// The top-level modules whose enums are meant.
const GUARDED: [&str; 2] = ["tree", "ir"];

#[test]
fn matches_over_the_tree_and_the_ir_name_every_variant() {
    let files = sources::read("forthic-compiler/src");
    let places = catch_alls(&files);
    assert!(places.is_empty(), "these arms catch all variants:\n{}", places.join("\n"));
}

/// The variants of each guarded enum.
type Enums = BTreeMap<String, BTreeSet<String>>;

fn guarded_enums(files: &[File]) -> Enums {
    let mut enums = Enums::new();
    for module in GUARDED {
        let files = files.iter().filter(|file| file.module.first().is_some_and(|m| m == module));
        let items = files.flat_map(|f| syn::parse2::<syn::File>(f.tokens.clone()).unwrap().items);
        let mut has_enum = false;
        for item in items {
            if let Item::Enum(item) = item {
                let variants = item.variants.iter().map(|variant| variant.ident.to_string());
                enums.entry(item.ident.to_string()).or_default().extend(variants);
                has_enum = true;
            }
        }
        assert!(has_enum, "the module `{module}` has no enum");
    }
    enums
}

fn catch_alls(files: &[File]) -> Vec<String> {
    let enums = guarded_enums(files);
    let mut places = Vec::new();
    for file in files {
        let mut search = Search { enums: &enums, file, imports: Vec::new(), places: &mut places };
        search.visit(file.tokens.clone(), None);
    }
    places
}

struct Search<'a> {
    enums: &'a Enums,
    file: &'a File,
    imports: Vec<Import>,
    places: &'a mut Vec<String>,
}

impl Search<'_> {
    /// `own_type` is what `Self` means in `tokens`.
    fn visit(&mut self, tokens: TokenStream, own_type: Option<&str>) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let outer_imports = self.imports.len();
        let imports = (0..tokens.len()).filter_map(|start| sources::imports(&tokens[start..]));
        self.imports.extend(imports.flat_map(|(imports, _)| imports));
        for (index, token) in tokens.iter().enumerate() {
            if let TokenTree::Group(group) = token {
                let implemented = implemented_type(&tokens[..index]);
                self.visit(group.stream(), implemented.as_deref().or(own_type));
            } else if is(token, "match") {
                let place = self.file.place(token.span().start().line);
                let arms = arms(&tokens[index..]).unwrap_or_else(|| panic!("cannot read {place}"));
                if arms.iter().any(|arm| self.names_variant(&arm.pat, own_type)) {
                    let open = arms.iter().filter(|arm| catches_all(&arm.pat));
                    self.places
                        .extend(open.map(|arm| self.file.place(arm.pat.span().start().line)));
                }
            }
        }
        self.imports.truncate(outer_imports);
    }

    /// Whether `pattern` has a variant of a guarded enum, at any depth.
    fn names_variant(&self, pattern: &Pat, own_type: Option<&str>) -> bool {
        let segments = |path: &syn::Path| -> Vec<_> {
            path.segments.iter().map(|segment| segment.ident.to_string()).collect()
        };
        let (path, parts): (_, Vec<&Pat>) = match pattern {
            Pat::Ident(binding) => {
                let inner = binding.subpat.iter().map(|(_, inner)| &**inner);
                (vec![binding.ident.to_string()], inner.collect())
            }
            Pat::Path(unit) => (segments(&unit.path), Vec::new()),
            Pat::TupleStruct(tuple) => (segments(&tuple.path), tuple.elems.iter().collect()),
            Pat::Struct(record) => {
                (segments(&record.path), record.fields.iter().map(|field| &*field.pat).collect())
            }
            Pat::Guard(guarded) => (Vec::new(), vec![&guarded.pat]),
            Pat::Or(choice) => (Vec::new(), choice.cases.iter().collect()),
            Pat::Paren(inner) => (Vec::new(), vec![&inner.pat]),
            Pat::Reference(inner) => (Vec::new(), vec![&inner.pat]),
            Pat::Slice(slice) => (Vec::new(), slice.elems.iter().collect()),
            Pat::Tuple(tuple) => (Vec::new(), tuple.elems.iter().collect()),
            _ => return false,
        };
        self.is_variant(&path, own_type)
            || parts.into_iter().any(|part| self.names_variant(part, own_type))
    }

    fn is_variant(&self, path: &[String], own_type: Option<&str>) -> bool {
        let imported = self.imports.iter().filter_map(|import| match path.split_first()? {
            _ if import.name == "*" => Some([&import.path, path].concat()),
            (first, rest) => (import.name == *first).then(|| [&import.path, rest].concat()),
        });
        imported.chain([path.to_vec()]).any(|path| {
            let [.., owner, variant] = &path[..] else { return false };
            let owner = own_type.filter(|_| owner == "Self").unwrap_or(owner);
            self.enums.get(owner).is_some_and(|variants| variants.contains(variant))
        })
    }
}

/// The type of the `impl` whose heading `before` ends with.
fn implemented_type(before: &[TokenTree]) -> Option<String> {
    let ends_item = |token: &TokenTree| is(token, ";") || is_block(token);
    let heading = before.rsplit(ends_item).next()?;
    let heading = &heading[heading.iter().position(|token| is(token, "impl"))?..];
    let item: syn::ItemImpl = syn::parse2(quote::quote!(#(#heading)* {})).ok()?;
    let syn::Type::Path(own_type) = *item.self_ty else { return None };
    Some(own_type.path.segments.last()?.ident.to_string())
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// The arms of the `match` that `tokens` start with.
fn arms(tokens: &[TokenTree]) -> Option<Vec<Arm>> {
    (0..tokens.len()).filter(|&end| is_block(&tokens[end])).find_map(|end| {
        let expression = without_metavariables(tokens[..=end].iter().cloned().collect());
        Some(syn::parse2::<ExprMatch>(expression).ok()?.arms)
    })
}

/// Makes a macro's body plain Rust: `$name` becomes `name`, and a repetition occurs no times.
fn without_metavariables(tokens: TokenStream) -> TokenStream {
    let (mut plain, mut tokens) = (Vec::new(), tokens.into_iter().peekable());
    while let Some(token) = tokens.next() {
        if let TokenTree::Group(group) = &token {
            plain.push(sources::refilled(group, without_metavariables(group.stream())));
        } else if !is(&token, "$") {
            plain.push(token);
        } else if matches!(tokens.peek(), Some(TokenTree::Group(_))) {
            tokens.find(|token| ["*", "+", "?"].iter().any(|end| is(token, end)));
        }
    }
    plain.into_iter().collect()
}

fn catches_all(pattern: &Pat) -> bool {
    match pattern {
        Pat::Wild(_) | Pat::Rest(_) => true,
        Pat::Ident(binding) => match &binding.subpat {
            Some((_, inner)) => catches_all(inner),
            None => !binding.ident.to_string().starts_with(char::is_uppercase),
        },
        Pat::Or(choice) => choice.cases.iter().any(catches_all),
        Pat::Paren(inner) => catches_all(&inner.pat),
        Pat::Reference(inner) => catches_all(&inner.pat),
        Pat::Tuple(tuple) => tuple.elems.iter().all(catches_all),
        _ => false,
    }
}

/// The catch-all arms of a small compiler with this file.
fn catch_alls_with(name: &str, text: &str) -> Vec<String> {
    let tree = ("tree.rs", "pub enum Step { Push(u8), Pop }");
    catch_alls(&sources::sample(&[tree, ("ir/mod.rs", "pub enum Op { Add, Neg }"), (name, text)]))
}

#[test]
fn a_catch_all_is_found_however_it_is_written() {
    for open in [
        "fn f() { match s { Step::Pop => 1, _ => 2 } }",
        "fn f() { match s { &ir::Op::Add if ready => 1, other => 2 } }",
        "fn f() { match (s, t) { (Some(Step::Push(_)), 1) => 1, (_, _) => 2 } }",
        "impl Show for Op { fn f(self) { match self { Self::Add => 1, _ => 2 } } }",
        "fn f() { use Op::*; match s { Add => 1, _ => 2 } }",
        "use crate::ir::Op as O; fn f() { match s { O::Add => 1, _ => 2 } }",
        "fn f() { vec![match s { Op::Add => 1, _ => 2 }] }",
        "macro_rules! m { ($($m:tt)?) => { match &$($m)? s { Op::Add => $x, _ => 2 } } }",
    ] {
        assert_eq!(catch_alls_with("emit.rs", &format!("\n{open}")), ["emit.rs:2"], "{open}");
    }
}

#[test]
fn other_arms_are_allowed() {
    for closed in [
        "fn f() { match s { Step::Push(_) => 1, Step::Pop => 2 } }",
        "fn f() { match s { _ if early => 0, all @ (Op::Add | Op::Neg) => 1 } }",
        "fn f() { use Op::*; match s { Add => 1, Neg => 2 } }",
        "impl Other { fn f(self) { match self { Self::Add => 1, _ => 2 } } }",
        "fn f() { match s { Value::Null => 1, _ => 2 } }",
        "fn f() { quote!(match s { Op::Add => #one, _ => 2 }) }",
    ] {
        assert!(catch_alls_with("emit.rs", closed).is_empty(), "{closed}");
    }
}
