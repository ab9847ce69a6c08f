//! No text panics the tokenizer, the checker or the translation.

use fastrand::Rng;
use forthic_compiler::{Settings, analyze};
use forthic_runtime::{Dialect, Source, words};
use quote::quote;

const SYNTAX: &[&str] = &[
    ":",
    ": F",
    "@:",
    ";",
    "F",
    "[",
    "]",
    "{",
    "{m",
    "}",
    "'",
    "\"",
    "^",
    "^^^",
    "#",
    "\n",
    "\r",
    ".x",
    "x",
    "1",
    "-2.5",
    "9:30",
    "2021-02-30",
    "2020-01-01T00:00[",
    "'x'",
    "''",
    "'DUP'",
    "'F'",
    "~>",
    "${",
    "“",
    "\u{a0}",
    "\u{feff}",
    "\0",
    "( a -- b )",
    "[1 2]",
    "['control' 'stack'] USE-MODULES",
];

#[test]
fn any_text_gets_messages_or_rust() {
    let (mut rng, mut faultless) = (Rng::with_seed(1), 0);
    let names: Vec<_> = words::all().map(|(_, word)| word.name).collect();
    for dialect in Dialect::ALL.into_iter().cycle().take(6_000) {
        let mut text = String::new();
        for _ in 0..rng.usize(..12) {
            match rng.u8(..12) {
                0 => text.push(rng.char(..)),
                1..5 => text.push_str(rng.choice(&names).unwrap()),
                _ => text.push_str(rng.choice(SYNTAX).unwrap()),
            }
            text.extend((rng.u8(..6) > 0).then_some(' '));
        }
        let source = Source::file("noise", text).or_in(dialect);
        assert!(
            source.tokens(0).map(|token| token.span).is_sorted_by(|a, b| a.end <= b.start),
            "{source:?}"
        );
        let analysis = analyze(source.clone(), &Settings::default());
        for diagnostic in analysis.diagnostics() {
            assert!(diagnostic.render(&source, false).contains("noise:"), "{source:?}");
        }
        assert!(!analysis.to_rust(&quote!(compiled)).is_empty());
        faultless += usize::from(analysis.diagnostics().is_empty());
    }
    assert!((300..3_000).contains(&faultless), "{faultless} texts had no fault");
}
