//! Rust identifiers for a program's names.

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;
use quote::format_ident;

/// What emitted code uses itself, and keywords that `syn` accepts as identifiers.
const RESERVED: &[&str] = &[
    "run",
    "main",
    "vm",
    "variables",
    "shared",
    "chunk",
    "values",
    "usage",
    "all_functions",
    "results",
    "words",
    "fail",
    "ensure",
    "extreme",
    "drop",
    "text",
    "array",
    "record",
    "attempt",
    "rows",
    "take",
    "update",
    "lent",
    "is_strict",
    "has_stack",
    "with_more_stack",
    "item_at",
    "scalar_at",
    "last_scalar",
    "set_scalar",
    "append_scalar",
    "gen",
    "FILES",
    "PLAN",
];

/// Longer names are cut, and numbered if that makes two the same.
const LONGEST: usize = 40;

/// `name` in lower-case ASCII words with an underscore between them: `OPEN?` is `is_open`.
pub fn rust_name(name: &str) -> String {
    let question = if name.ends_with('?') { "is " } else { "" };
    let name = format!("{question}{}", name.replace('>', " to ")).to_ascii_lowercase();
    let words: Vec<&str> = name
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let joined = words.join("_");
    let joined = joined[..joined.len().min(LONGEST)].trim_end_matches('_');
    match joined.chars().next() {
        Some(first) if first.is_ascii_alphabetic() => joined.to_owned(),
        Some(_) => format!("word_{joined}"),
        None => "word".to_owned(),
    }
}

#[derive(Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    /// The last number given to each stem.
    counts: HashMap<String, usize>,
}

impl Names {
    /// A name for a function or a local, which is also not among `outer`.
    pub fn snake(&mut self, name: &str, outer: &Self) -> Ident {
        self.unique(rust_name(name), outer)
    }

    /// A name for a static or a constant.
    pub fn upper(&mut self, name: &str) -> Ident {
        self.unique(rust_name(name).to_ascii_uppercase(), &Self::default())
    }

    fn unique(&mut self, stem: String, outer: &Self) -> Ident {
        let count = self.counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { stem.clone() } else { format!("{stem}_{count}") };
            let is_free = !RESERVED.contains(&name.as_str())
                && !outer.taken.contains(&name)
                && syn::parse_str::<Ident>(&name).is_ok();
            if is_free && self.taken.insert(name.clone()) {
                return format_ident!("{name}");
            }
        }
    }
}
