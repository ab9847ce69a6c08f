//! `#[module]`: a Rust module's public functions as words.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Item, ItemMod, ItemStruct, LitStr, Visibility};

use crate::host_word::{HostWord, expect_plain_name};
use crate::serde_names::accepted_keys;

/// The facade, under whatever name the user's manifest gives it.
pub fn facade() -> TokenStream {
    let name = match crate_name("forthic-aot") {
        Ok(FoundCrate::Name(name)) => format_ident!("{name}"),
        _ => format_ident!("forthic_aot"),
    };
    quote!(::#name)
}

/// After an error the module is still there with its other words, so that one mistake gives one
/// message.
pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let mut module: ItemMod = match syn::parse2(item.clone()) {
        Ok(module @ ItemMod { content: Some(_), .. }) => module,
        _ => {
            return syn::Error::new_spanned(
                item,
                "`#[module]` goes on a `mod name { … }` with its functions inside",
            )
            .into_compile_error();
        }
    };
    let mut errors = TokenStream::new();
    let mut report = |error: syn::Error| errors.extend(error.into_compile_error());
    let given = syn::parse2::<Option<LitStr>>(arguments)
        .and_then(|name| name.map(|name| expect_plain_name(&name, &['.'])).transpose());
    let name = given
        .map_err(&mut report)
        .ok()
        .flatten()
        .unwrap_or_else(|| module.ident.unraw().to_string());

    let mut words: Vec<HostWord> = Vec::new();
    for item in module.content.iter_mut().flat_map(|(_, items)| items) {
        let Item::Fn(function) = item else { continue };
        match matches!(function.vis, Visibility::Public(_)).then(|| HostWord::read(function)) {
            Some(Ok(word)) if words.iter().any(|other| other.name == word.name) => {
                report(syn::Error::new_spanned(
                    &function.sig.ident,
                    format!("the module already has a word `{}`", word.name),
                ));
            }
            Some(word) => words.extend(word.map_err(&mut report).ok()),
            None => {}
        }
    }
    for word in &mut words {
        word.option_names = word
            .options_type()
            .and_then(|name| accepted_keys(&struct_named(&name, &module)?))
            .unwrap_or_default();
    }
    let additions = additions(&module, &name, &words);
    module.content.iter_mut().for_each(|(_, items)| items.push(Item::Verbatim(additions.clone())));
    quote!(#errors #module)
}

/// A macro cannot follow a path, so this looks in the module, and then at the top of its file.
fn struct_named(name: &str, module: &ItemMod) -> Option<ItemStruct> {
    let find = |items: &[Item]| {
        items.iter().find_map(|item| match item {
            Item::Struct(found) if found.ident == name => Some(found.clone()),
            _ => None,
        })
    };
    find(&module.content.as_ref()?.1).or_else(|| {
        let text = std::fs::read_to_string(module.ident.span().unwrap().local_file()?).ok()?;
        find(&syn::parse_file(&text).ok()?.items)
    })
}

fn additions(module: &ItemMod, name: &str, words: &[HostWord]) -> TokenStream {
    let facade = facade();
    let declarations: String =
        words.iter().map(|word| format!("{name}.{} {}\n", word.name, word.effect())).collect();
    let words = words.iter().map(|word| word.to_rust(&facade));
    // An exported macro lies at the crate's root, and needs a name that no other has.
    let (mut hasher, place) = (DefaultHasher::new(), module.ident.span().unwrap());
    (&declarations, place.file(), place.line(), place.column()).hash(&mut hasher);
    let declare = format_ident!("__forthic_declarations_{:x}", hasher.finish());
    let (export, visibility) = match &module.vis {
        public @ Visibility::Public(_) => {
            (quote!(#[macro_export] #[allow(non_local_definitions)]), public.to_token_stream())
        }
        _ => (TokenStream::new(), quote!(pub(crate))),
    };
    quote! {
        /// These functions as a Forthic module, for `Vm::add_module`.
        #[allow(dead_code)]
        pub const MODULE: #facade::HostModule = #facade::HostModule::new(#name, &[#(#words),*]);

        /// Their stack effects, as `forthic check --host` reads them.
        #[allow(dead_code)]
        pub const DECLARATIONS: &::core::primitive::str = #declarations;

        #[doc(hidden)]
        #[allow(unused_macros)]
        #export
        macro_rules! #declare {
            ([$($callback:tt)*] $facade:tt ($($known:tt)*) $($rest:tt)*) => {
                $($callback)*! { $facade ($($known)* #declarations) $($rest)* }
            };
        }

        #[doc(hidden)]
        #[allow(unused_imports)]
        #visibility use #declare as declarations;
    }
}
