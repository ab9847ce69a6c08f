//! Rust tokens as text for people.

use std::mem::{discriminant, take};

use proc_macro2::TokenStream;
use syn::{File, Item};

use super::comments;

/// Formats Rust items, with each definition's Forthic above its function and blank lines between.
pub fn pretty(items: TokenStream) -> String {
    let file: File = syn::parse2(items).expect("emitted items are valid Rust");
    lay_out(file.items)
}

/// Only short items of one kind stand together.
fn lay_out(items: Vec<Item>) -> String {
    let (mut text, mut group) = (String::new(), None);
    for item in items {
        let (kind, is_function) = (discriminant(&item), matches!(item, Item::Fn(_)));
        let written = write(item);
        let own_group = (!is_function && written.lines().count() == 1).then_some(kind);
        if !text.is_empty() && (own_group.is_none() || own_group != group) {
            text.push('\n');
        }
        text += &written;
        group = own_group;
    }
    text
}

fn write(mut item: Item) -> String {
    let mut comment = String::new();
    if let Item::Fn(function) = &mut item {
        function
            .attrs
            .retain(|it| comments::written_out(it).map(|text| comment += &text).is_none());
    }
    let mut contents = Vec::new();
    if let Item::Mod(module) = &mut item
        && let Some((_, items)) = &mut module.content
    {
        contents = take(items);
    }
    let file = File { shebang: None, frontmatter: None, attrs: Vec::new(), items: vec![item] };
    let text = comment + &prettyplease::unparse(&file);
    if contents.is_empty() {
        return text;
    }
    // Each emitted string literal is on one line, so indenting cannot change one.
    let indent = |line: &str| if line == "\n" { line.to_owned() } else { format!("    {line}") };
    let contents: String = lay_out(contents).split_inclusive('\n').map(indent).collect();
    format!("{}\n{contents}}}\n", text.trim_end().trim_end_matches('}'))
}
