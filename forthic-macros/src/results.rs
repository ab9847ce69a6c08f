//! Compares what a program leaves with the `let` that takes it.

use forthic_compiler::Analysis;
use forthic_runtime::value::Types;
use proc_macro2::TokenStream;
use syn::{Pat, Type};

use crate::host_word::named;
use crate::messages;
use crate::program::Program;
use crate::surroundings::Surroundings;

/// Those that can only be one value. Any other name may stand for a tuple.
const SINGLE: [&str; 21] = [
    "bool", "char", "i8", "i16", "i32", "i64", "isize", "u8", "u16", "u32", "u64", "usize", "f32",
    "f64", "String", "Vec", "Option", "HashMap", "BTreeMap", "HashSet", "Value",
];

fn count_in(pattern: &Pat, is_in_result: bool) -> Option<usize> {
    match pattern {
        Pat::Type(typed) => {
            let (name, inner) = named(&typed.ty);
            match if is_in_result { inner.filter(|_| name == "Result")? } else { &*typed.ty } {
                Type::Tuple(tuple) => Some(tuple.elems.len()),
                path @ Type::Path(_) => SINGLE.contains(&named(path).0.as_str()).then_some(1),
                _ => None,
            }
        }
        Pat::Tuple(tuple) if !tuple.elems.iter().any(|it| matches!(it, Pat::Rest(_))) => {
            Some(tuple.elems.len())
        }
        _ => None,
    }
}

/// A warning, if the two counts are known and cannot agree.
pub fn doubt(program: &Program, analysis: &Analysis, around: &Surroundings) -> Option<TokenStream> {
    // Another message may be about the same mistake.
    let (pattern, is_in_result) = around.binding().filter(|_| analysis.diagnostics().is_empty())?;
    let (asked, left) = (count_in(&pattern, is_in_result)?, analysis.results()?);
    let stands_for_tuple = if asked == 0 { Types::NULL } else { Types::ARRAY };
    if left.len() == asked || matches!(left[..], [only] if only.contains(stands_for_tuple)) {
        return None;
    }
    let values = |count| if count == 1 { "1 value".to_owned() } else { format!("{count} values") };
    let message = format!(
        "the program leaves {}, and the `let` asks for {}\nhelp: several values make a tuple, and none makes `()`",
        values(left.len()),
        values(asked),
    );
    Some(messages::warning(program.origins.last()?.token, &message))
}
