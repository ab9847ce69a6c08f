//! `#[derive(Fields)]`

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Fields, Type};

use crate::host_module::facade;
use crate::serde_names::{Attributes, Direction};

/// The trait has a layout for each depth up to this.
const DEEPEST: usize = 6;

pub fn derive(item: TokenStream) -> syn::Result<TokenStream> {
    let (item, facade): (DeriveInput, _) = (syn::parse2(item)?, facade());
    let Data::Struct(data) = &item.data else {
        return Err(syn::Error::new_spanned(&item.ident, "only a struct has `Fields`"));
    };
    let layouts = (1..=DEEPEST).map(|depth| {
        let (name, layout) = (format_ident!("LAYOUT_{depth}"), layout(&item, &data.fields, depth));
        quote!(const #name: &'static __forthic::Layout = #layout;)
    });
    let (name, (parameters, arguments, bounds)) = (&item.ident, item.generics.split_for_impl());
    Ok(quote! {
        const _: () = {
            #[allow(unused_imports)]
            use #facade::__private::fields::Undescribed as _;
            use #facade::__private::fields as __forthic;
            impl #parameters #facade::Fields for #name #arguments #bounds { #(#layouts)* }
        };
    })
}

fn layout(item: &DeriveInput, fields: &Fields, depth: usize) -> TokenStream {
    let (unknown, inner) =
        (quote!(&__forthic::Layout::Unknown), format_ident!("LAYOUT_{}", depth - 1));
    let of = |rust_type: &Type| quote!(<__forthic::Probe<#rust_type>>::#inner);
    let container = Attributes::read(&item.attrs, Direction::Serialize);
    let (mut named, mut flattened) = (Vec::new(), Vec::new());
    named.extend(container.values("tag").map(|tag| quote!((#tag, #unknown))));
    for field in fields {
        let own = Attributes::read(&field.attrs, Direction::Serialize);
        let value =
            if own.has_any(&["with", "serialize_with"]) { unknown.clone() } else { of(&field.ty) };
        match own.name_of(field, &container) {
            _ if own.has_any(&["skip", "skip_serializing"]) => {}
            _ if container.has_any(&["into"]) => return unknown,
            _ if container.has_any(&["transparent"]) => return value,
            None => return if fields.len() == 1 { value } else { unknown },
            Some(_) if own.has_any(&["flatten"]) => flattened.push(value),
            Some(name) => named.push(quote!((#name, #value))),
        }
    }
    let name = item.ident.to_string();
    quote!(&__forthic::Layout::Struct { name: #name, fields: &[#(#named),*], flattened: &[#(#flattened),*] })
}
