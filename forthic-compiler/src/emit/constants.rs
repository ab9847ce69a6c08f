//! Expressions that build constants.

use forthic_runtime::compiled::data;
use forthic_runtime::value::{Date, Types};
use forthic_runtime::{Record, Text, Value};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::constant::weight;

/// Whether [`value`] gives an expression that Rust can evaluate at compile time.
pub(super) fn is_const(value: &Value) -> bool {
    match value {
        Value::Text(text) => text.len() <= Text::INLINE,
        other => matches!(
            other,
            Value::Null | Value::Bool(_) | Value::Int(_) | Value::Float(_) | Value::Mark
        ),
    }
}

/// With a suffix only where Rust's default of `i32` would not do.
pub(super) fn int(int: i64) -> TokenStream {
    let literal =
        if i32::try_from(int).is_ok() { Literal::i64_unsuffixed } else { Literal::i64_suffixed };
    literal(int).into_token_stream()
}

pub(super) fn float(float: f64) -> TokenStream {
    let bits = float.to_bits();
    if float.is_finite() {
        Literal::f64_unsuffixed(float).into_token_stream()
    } else {
        quote!(f64::from_bits(#bits))
    }
}

fn entries(record: &Record) -> TokenStream {
    let (keys, values) = (record.keys().map(value), record.values().iter().map(value));
    quote!(record([#((#keys, #values)),*]))
}

/// The same as [`value`], but a large one becomes data, as rustc is slow on long expressions.
pub(super) fn expression_or_data(constant: &Value) -> TokenStream {
    if !is_large(constant) {
        return value(constant);
    }
    let text = data::encode(constant).expect("what has a weight can be encoded");
    quote!(data::decode(#text))
}

pub(super) fn is_large(constant: &Value) -> bool {
    const HEAVIEST_EXPRESSION: usize = 32;
    constant.as_str().is_none() && weight(constant).is_some_and(|own| own > HEAVIEST_EXPRESSION)
}

/// An expression for a value that [`weight`] accepts, or a mark.
pub(super) fn value(constant: &Value) -> TokenStream {
    let variant = |name: TokenStream, contents: TokenStream| quote!(Value::#name(#contents));
    match constant {
        Value::Null => quote!(Value::Null),
        Value::Mark => quote!(Value::Mark),
        Value::Bool(truth) => variant(quote!(Bool), quote!(#truth)),
        Value::Int(number) => variant(quote!(Int), int(*number)),
        Value::Float(number) => variant(quote!(Float), float(*number)),
        Value::Text(text) => match text.as_str() {
            text if is_const(constant) => quote!(text(#text)),
            text => quote!(Value::from(#text)),
        },
        Value::Array(items) => {
            let items = items.iter().map(value);
            quote!(array([#(#items),*]))
        }
        Value::Record(record) => variant(quote!(Record), entries(record)),
        Value::Options(record) => variant(quote!(Options), entries(record)),
        Value::KeyFunction(field) => {
            let field = value(field);
            quote!(Value::KeyFunction(#field.into()))
        }
        Value::Date(date) => {
            let days = Literal::i32_unsuffixed(Date::to_epoch_days(date));
            quote!(Value::from(Date::from_epoch_days(#days)))
        }
        Value::Time(time) => {
            let parts = time.hms().into_iter().flatten().map(Literal::u32_unsuffixed);
            quote!(Value::from(Time::from_hms(#(#parts),*)))
        }
        other => unreachable!("{} is never a constant", other.describe()),
    }
}

pub(super) fn types(types: Types) -> TokenStream {
    let names = types.iter_names().map(|(name, _)| format_ident!("{name}"));
    quote!(#(Types::#names)|*)
}
