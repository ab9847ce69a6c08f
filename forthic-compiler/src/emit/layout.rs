//! Rust tokens as text for people.

use std::mem::{discriminant, take};

use proc_macro2::{TokenStream, TokenTree};
use syn::{Attribute, File, Item, LitStr};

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
        function.attrs.retain(|it| written_out(it).map(|text| comment += &text).is_none());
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

/// The line comments that `attribute` stands for, if it carries a definition's Forthic.
fn written_out(attribute: &Attribute) -> Option<String> {
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let tokens: Vec<_> = list.tokens.clone().into_iter().collect();
    let [_, _, TokenTree::Ident(key), _, text] = &tokens[..] else { return None };
    let text = syn::parse2::<LitStr>(text.clone().into()).ok().filter(|_| key == "comment")?;
    let comment = |line: &str| format!("// {}", visible(line)).trim_end().to_owned() + "\n";
    Some(text.value().lines().map(comment).collect())
}

/// Escapes what could end a line or reorder it on a screen, which rustc refuses in a comment.
fn visible(line: &str) -> String {
    let mut visible = String::new();
    for character in line.chars() {
        let moves_text = matches!(
            character,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        );
        if moves_text || (character.is_control() && character != '\t') {
            visible.extend(character.escape_default());
        } else {
            visible.push(character);
        }
    }
    visible
}
