//! rustc is slow on long items, so a larger program must have more items and not longer ones.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;

use crate::tokens;

const LINE: &str = "x @ 7 + 3 * 1000 MOD x !\n";

fn count(tokens: TokenStream) -> usize {
    let own =
        |token| if let TokenTree::Group(group) = token { 1 + count(group.stream()) } else { 1 };
    tokens.into_iter().map(own).sum()
}

fn each(size: usize, write: impl Fn(usize) -> String) -> String {
    (0..size).map(|index| write(index) + " ").collect()
}

#[track_caller]
fn assert_linear(program: impl Fn(usize) -> String) {
    let [(longest, total), (longer, larger)] = [200, 800].map(|size| {
        let forthic = format!("['control'] USE_MODULES ['x'] VARIABLES x ! {}", program(size));
        let file: syn::File = syn::parse2(tokens(&forthic)).unwrap();
        // This flat list costs rustc little, however long it is.
        let is_index =
            |item: &Item| matches!(item, Item::Fn(it) if it.sig.ident == "all_functions");
        let items = file.items.iter().filter(|item| !is_index(item));
        let sizes: Vec<_> = items.map(|item| count(item.to_token_stream())).collect();
        (*sizes.iter().max().unwrap(), sizes.iter().sum::<usize>())
    });
    assert!(longer <= longest * 3 / 2, "the longest item grew from {longest} to {longer} tokens");
    assert!(larger <= total * 5, "the code grew from {total} to {larger} tokens");
}

#[test]
fn tables() {
    assert_linear(|size| {
        format!("[{}]", each(size, |index| format!("{{'id' {index} 'on' 2021-02-18}}")))
    });
    assert_linear(|size| format!("[{} x @]", each(size, |index| index.to_string())));
}

#[test]
fn bodies() {
    assert_linear(|size| LINE.repeat(size));
    assert_linear(|size| format!(": LONG {} ; LONG", LINE.repeat(size)));
    assert_linear(|size| format!("x @ '{}' MAP", LINE.repeat(size)));
    assert_linear(|size| format!("x @ '{}' '' IF-RUN", LINE.repeat(size)));
    assert_linear(|size| format!("'x @' '{}' WHILE", LINE.repeat(size)));
}

#[test]
fn dynamic_code() {
    assert_linear(|size| "x @ INTERPRET 1 -\n".repeat(size));
}

#[test]
fn literals_with_computed_items() {
    assert_linear(|size| format!("[{}]", each(size, |index| format!("x @ {index} -"))));
    assert_linear(|size| {
        format!("{{{}}}", each(size, |index| format!("'k{index}' x @ {index} -")))
    });
}

#[test]
fn definitions() {
    assert_linear(|size| each(size, |index| format!(": D{index} x @ >STR x ! ; D{index}")));
}
