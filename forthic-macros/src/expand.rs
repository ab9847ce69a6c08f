//! The expression that a macro becomes.

use std::rc::Rc;

use forthic_compiler::{Analysis, Settings, analyze};
use forthic_runtime::Source;
use forthic_runtime::embed::ModuleFiles;
use forthic_runtime::formats::Sample;
use forthic_runtime::syntax::TokenKind;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use crate::header::Invocation;
use crate::program::{Program, crate_root};
use crate::surroundings::Surroundings;
use crate::{captures, messages, results};

/// A checked program, and the items that stand for it.
pub struct Compiled {
    pub analysis: Analysis,
    /// Its messages, and what makes cargo watch its files.
    pub notices: TokenStream,
    /// `mod __forthic`, which holds `BLOCK`. It is empty if the program has errors.
    pub module: TokenStream,
}

pub fn compile(program: &Program, invocation: &Invocation, mut settings: Settings) -> Compiled {
    for declarations in &invocation.declarations {
        let faults = settings.hosts.declare(&Source::string(declarations));
        assert!(faults.is_empty(), "`#[module]` checks its declarations");
    }
    settings.is_async = Some(invocation.is_async);
    let folders =
        program.folder.iter().cloned().chain(invocation.folders.iter().map(Into::into)).collect();
    let files = ModuleFiles { root: crate_root(), folders };
    // rustc names a Rust file from the workspace, so its folder is among the others instead.
    let rust_file = program.folder.as_ref().and(program.code.name()).map(str::to_owned);
    settings.modules = Some(Rc::new(move |name, importer| {
        files.find(name, importer.filter(|_| importer != rust_file.as_deref()))
    }));
    let rust_folder = program.folder.clone();
    settings.sample_reader = Some(Rc::new(move |file, program, options| {
        let root = crate_root();
        let beside = rust_folder.clone().or_else(|| Some(root.join(program?).parent()?.to_owned()));
        let path = beside.map(|folder| folder.join(file)).filter(|path| path.exists());
        let path = path.unwrap_or_else(|| root.join(file));
        let name = path.strip_prefix(&root).unwrap_or(&path).display().to_string();
        Sample::read(&path, options).map(|sample| Sample { name, ..sample })
    }));
    let analysis = analyze(program.code.clone(), &settings);

    let imported = analysis
        .imported_files()
        .filter_map(Source::name)
        .chain(analysis.sample_files().iter().map(String::as_str))
        .map(|name| crate_root().join(name).display().to_string());
    let watched = program.file.iter().cloned().chain(imported);
    let messages =
        analysis.diagnostics().iter().map(|diagnostic| messages::item(program, diagnostic));
    let notices = quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#watched);)* #(#messages)*);
    let module = if analysis.has_errors() {
        TokenStream::new()
    } else {
        module(program, &analysis, invocation)
    };
    Compiled { analysis, notices, module }
}

fn module(program: &Program, analysis: &Analysis, invocation: &Invocation) -> TokenStream {
    let (facade, may_wait) = (&invocation.facade, invocation.is_async && analysis.may_wait());
    let Program { code, written, .. } = program;
    let items = analysis.to_rust(&quote!(#facade::__private::compiled));
    let (name, first_line) = (code.name().unwrap_or_default(), code.first_line());
    let tokens = code.tokens(0).filter(|token| token.kind != TokenKind::Comment);
    let last_token = tokens.last().map_or(0, |token| token.span.start);
    let dialect = format_ident!("{}", format!("{:?}", code.dialect()));
    quote! {
        #[allow(clippy::all, clippy::pedantic)]
        mod __forthic {
            use #facade::__private::{Block, Source};
            pub mod program { #items }
            static WRITTEN: Source = Source::static_file(#name, #first_line, #written).or_in(#facade::AnyDialect::#dialect);
            pub static BLOCK: Block = Block { run: program::run, written: &WRITTEN, last_token: #last_token, may_wait: #may_wait };
        }
    }
}

pub fn expression(program: &Program, invocation: &Invocation) -> TokenStream {
    let mut settings = Settings::default();
    settings.captures = true;
    settings.shares_vm = invocation.vm.is_some();
    let Compiled { analysis, notices, module } = compile(program, invocation, settings);
    if analysis.has_errors() {
        return refusal(notices, invocation);
    }
    let Invocation { facade, modules, .. } = invocation;
    let surroundings = Surroundings::of(invocation);
    let doubt = surroundings.as_ref().and_then(|around| results::doubt(program, &analysis, around));
    let checks = analysis
        .captures()
        .iter()
        .map(|it| captures::checks(program, it, facade, surroundings.as_ref()));
    let values = analysis
        .captures()
        .iter()
        .enumerate()
        .map(|(index, it)| captures::value(program, index, it));
    let captured = Ident::new("captured", Span::mixed_site());
    let vm =
        invocation.vm.iter().map(|vm| quote!({ use #facade::__private::AsVm as _; (#vm).as_vm() }));
    let evaluate = format_ident!(
        "evaluate{}{}",
        if invocation.vm.is_some() { "_in" } else { "" },
        if invocation.is_async { "_async" } else { "" },
    );
    quote!({
        #notices #doubt #module
        #(#checks)*
        let #captured = [#(#values),*];
        __forthic::BLOCK.#evaluate(#(#vm,)* const { &[#(#modules::MODULE),*] }, #captured)
    })
}

/// Reports `errors`, and has the type of a sound program so that no others follow from them.
pub fn refusal(errors: TokenStream, invocation: &Invocation) -> TokenStream {
    let placeholder = invocation.placeholder();
    quote!({ #errors #placeholder })
}
