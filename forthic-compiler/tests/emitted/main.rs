//! The emitted Rust as text. What it does is tested by the suite.

mod comments;
mod growth;

use std::fs;
use std::path::Path;

use expect_test::expect_file;
use forthic_compiler::{Settings, analyze, pretty};
use forthic_runtime::Source;
use proc_macro2::TokenStream;
use quote::quote;

fn tokens(forthic: &str) -> TokenStream {
    let mut settings = Settings::default();
    settings.inputs = 1;
    let analysis = analyze(Source::file("main.forthic", forthic), &settings);
    assert!(!analysis.has_errors(), "{:?}", analysis.diagnostics());
    analysis.to_rust(&quote!(compiled))
}

fn rust(forthic: &str) -> String {
    pretty(tokens(forthic))
}

/// `UPDATE_EXPECT=1` rewrites the expected code.
#[test]
fn programs_become_the_expected_code() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/emitted/programs");
    for name in ["definitions", "memo", "pipeline", "speculation", "table"] {
        let file = folder.join(name).with_extension("forthic");
        let forthic = fs::read_to_string(&file).unwrap();
        expect_file![file.with_extension("expected")].assert_eq(&rust(&forthic));
    }
}
