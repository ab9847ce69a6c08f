//! Compiles each test program to a Rust module.

mod generate;

use std::path::Path;
use std::{env, fs};

use forthic_guest::compiler::Guest;
use forthic_phoo::PHOO;
use forthic_plorth::PLORTH;
use forthic_runtime::Source;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

struct Language {
    guest: &'static Guest,
    cases: &'static str,
    grammar: &'static str,
    /// Prints the stack as an array.
    ending: &'static str,
}

static LANGUAGES: [Language; 2] = [
    Language {
        guest: &PLORTH,
        cases: include_str!("../cases/plorth.txt"),
        grammar: include_str!("plorth.txt"),
        ending: "depth narray >source println",
    },
    Language {
        guest: &PHOO,
        cases: include_str!("../cases/phoo.txt"),
        grammar: include_str!("phoo.txt"),
        ending: "stacksize pack echo",
    },
];

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is no number")))
}

fn main() {
    let (mut rng, count) = (
        fastrand::Rng::with_seed(setting("FORTHIC_SUITE_SEED", 1)),
        setting("FORTHIC_GUEST_COUNT", 100),
    );
    let (mut modules, mut programs) = (TokenStream::new(), Vec::new());
    for Language { guest, cases, grammar, ending } in &LANGUAGES {
        let words: Vec<_> = (guest.words)().into_iter().map(|(_, word)| word).collect();
        let cases = cases.lines().filter(|line| !line.is_empty() && !line.starts_with("# "));
        let cases = cases
            .map(|line| line.rsplit_once(" ⇒ ").unwrap_or_else(|| panic!("no result in: {line}")));
        let known = words.iter().map(|word| (word.example, word.result)).chain(cases);
        let known =
            known.map(|(code, result)| (code.replace('⏎', "\n"), Some(result.replace('⏎', "\n"))));
        let generated = (0..count).map(|_| (generate::program(grammar, &words, &mut rng), None));
        for (code, result) in known.chain(generated) {
            let (file, text) = (format!("test.{}", guest.extension), format!("{code}\n{ending}"));
            let translation = (guest.translate)(Source::file(&file, &text));
            let (module, rust) = (format_ident!("program_{}", programs.len()), translation.rust);
            let is_refused = translation.findings.iter().any(|finding| finding.doubt.is_none());
            let result = result.map_or(quote!(None), |result| quote!(Some(#result)));
            modules.extend(quote!(#[deny(warnings)] mod #module { #rust }));
            programs.push(quote!(Program { file: #file, text: #text, result: #result, is_refused: #is_refused, compiled: #module::run }));
        }
    }
    let path = Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("programs.rs");
    fs::write(
        path,
        quote!(#modules pub static PROGRAMS: &[Program] = &[#(#programs),*];).to_string(),
    )
    .expect("the folder is writable");
}
