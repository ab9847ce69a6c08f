//! Turns cases into Rust modules, a file for each.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::{fs, panic};

use forthic_compiler::{Settings, analyze};
use forthic_runtime::embed::ModuleFiles;
use forthic_runtime::{Source, json};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::case::Case;
use crate::write;

/// Turns Rust items into text.
type Layout = fn(TokenStream) -> String;

/// The modules of `cases`, and a static `name` that lists them.
pub fn group(name: &str, cases: &[Case], out: &Path, layout: Layout) -> String {
    let folder = out.join(name.to_lowercase());
    fs::create_dir_all(&folder).expect("OUT_DIR is writable");
    let (mut modules, mut entries) = (TokenStream::new(), Vec::new());
    for (index, case) in cases.iter().enumerate() {
        let Case { id, source, fields } = case;
        let stem = id.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
        let module = format_ident!("{}_{index}", name.to_lowercase());
        let rust_file = folder.join(format!("{stem}_{index}.rs"));
        let module_folder = rust_file.with_extension("");
        write_files(case, &module_folder);
        let Compiled { rust, refusal, fallbacks } = compile(case, module_folder, layout);
        write(&rust_file, &rust);

        let rust_file = rust_file.to_str().expect("OUT_DIR is UTF-8");
        let mut fields = fields.clone();
        let [inputs, _] = ["inputs", "files"].map(|name| fields.remove(&name.into()));
        let [inputs, fields] = [inputs.unwrap_or_default(), fields.into()]
            .map(|value| json::to_string(&value).expect("the fields came from JSON"));
        let files = case.files().map(|(name, source)| quote!((#name, #source)));
        let may_not_end = case.has("may_not_end");
        let refusal = refusal.map_or(quote!(None), |refusal| quote!(Some(#refusal)));
        modules.extend(quote! {
            #[deny(warnings)]
            #[allow(clippy::all)]
            #[rustfmt::skip]
            #[path = #rust_file]
            mod #module;
        });
        entries.push(quote! {
            crate::Program {
                id: #id,
                source: #source,
                files: &[#(#files),*],
                inputs: #inputs,
                fields: #fields,
                may_not_end: #may_not_end,
                refusal: #refusal,
                fallbacks: #fallbacks,
                rust_file: #rust_file,
                compiled: #module::run,
                plan: &#module::PLAN,
            }
        });
    }
    let name = format_ident!("{name}");
    layout(quote! {
        #modules
        pub static #name: &[crate::Program] = &[#(#entries),*];
    })
}

/// Leaves in `folder` the files of `case`, and none from an earlier build.
fn write_files(case: &Case, folder: &Path) {
    if folder.exists() {
        fs::remove_dir_all(folder).expect("OUT_DIR is writable");
    }
    for (name, source) in case.files() {
        fs::create_dir_all(folder).expect("OUT_DIR is writable");
        write(&folder.join(format!("{name}.forthic")), &source);
    }
}

struct Compiled {
    rust: String,
    refusal: Option<String>,
    fallbacks: usize,
}

/// A panic in the compiler fails the one case, so that the others are still reported.
fn compile(case: &Case, module_folder: PathBuf, layout: Layout) -> Compiled {
    let takes_input = case.has("inputs") || case.has("effect");
    let source = Source::file(&case.id, &case.source).or_in(case.dialect());
    let compiled = panic::catch_unwind(|| {
        let mut settings = Settings::default();
        settings.inputs = takes_input.into();
        settings.is_standalone = true;
        let files = ModuleFiles { root: module_folder, folders: vec![PathBuf::new()] };
        settings.modules = Some(Rc::new(move |name, importer| files.find(name, importer)));
        let analysis = analyze(source, &settings);
        Compiled {
            rust: layout(analysis.to_rust(&quote!(forthic_runtime::compiled))),
            refusal: analysis.has_errors().then(|| format!("{:?}", analysis.diagnostics())),
            fallbacks: analysis.fallbacks().len(),
        }
    });
    compiled.unwrap_or_else(|cause| {
        let text = cause.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(cause.downcast_ref::<&str>().copied()).unwrap_or_default();
        let rust = layout(quote! {
            pub static PLAN: forthic_runtime::compiled::Plan = forthic_runtime::compiled::Plan::NONE;

            pub fn run(_: &mut forthic_runtime::Vm) -> forthic_runtime::Result<()> {
                panic!("the compiler panicked: {}", #cause)
            }
        });
        Compiled { rust, refusal: None, fallbacks: 0 }
    })
}
