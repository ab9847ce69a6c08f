//! What a server says of a program, for `forthic serve` and `forthic build --server`.

use std::path::Path;

use forthic_compiler::Analysis;
use forthic_runtime::Source;
use forthic_runtime::cli::serving::Served;
use forthic_runtime::rpc::Export;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::failure::{Failure, Result};

pub fn served(analysis: &Analysis) -> Result<Served> {
    let source = analysis.source();
    let file = source.name().unwrap_or_default();
    if analysis.exports().is_empty() {
        return Err(Failure::new(format!(
            "`{file}` exports no word to serve: name them as in `['TOTAL'] EXPORT`"
        )));
    }
    let export = |name: &str| {
        let defined = analysis.effects().iter().rfind(|it| it.name == name);
        let comment =
            defined.map(|it| it.file.as_deref().unwrap_or(source).comment_above(it.span.start));
        Export {
            name: name.into(),
            effect: defined.map_or("( -- ? )", |it| &it.effect).into(),
            description: comment.unwrap_or_default().as_str().into(),
            entry: None,
        }
    };
    let first_gap = source.text().find("\n\n").map_or(0, |end| end + 1);
    Ok(Served {
        module: Path::new(file).file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        description: source.comment_above(first_gap),
        exports: analysis.exports().iter().map(|it| export(&it.name)).collect(),
        source: source.clone(),
        compiled: None,
    })
}

/// The Rust for the same, with the compiled functions of the module `program`.
pub fn served_in_rust(analysis: &Analysis) -> Result<TokenStream> {
    let Served { module, description, exports, source, .. } = served(analysis)?;
    let exports = exports.iter().enumerate().map(|(index, export)| {
        let [name, effect, description] = [&export.name, &export.effect, &export.description].map(|it| it.as_str());
        let entry = format_ident!("entry_{index}");
        quote!(Export { name: #name.into(), effect: #effect.into(), description: #description.into(), entry: Some(program::#entry) })
    });
    let in_rust = |source: &Source| {
        let (name, text) = (source.name().unwrap_or_default(), source.text());
        let dialect = format_ident!("{}", format!("{:?}", source.dialect()));
        quote!(Source::static_file(#name, 1, #text).or_in(Dialect::#dialect))
    };
    let (names, files): (Vec<_>, Vec<_>) =
        analysis.imported_modules().map(|(name, file)| (name, in_rust(file))).unzip();
    let source = in_rust(&source);
    Ok(quote!({
        use forthic_runtime::rpc::Export;
        use forthic_runtime::{Dialect, Source};

        static FILES: &[(&str, &Source)] = &[#((#names, &#files)),*];
        cli::serving::Served {
            module: #module.into(),
            description: #description.into(),
            exports: vec![#(#exports),*],
            source: #source,
            compiled: Some((program::run, FILES)),
        }
    }))
}
