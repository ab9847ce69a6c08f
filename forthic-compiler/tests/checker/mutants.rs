//! Breaks the project's cases, and counts the faults that the checker finds before they run.

use std::{fs, io};

use fastrand::Rng;
use forthic_compiler::{Settings, Severity, analyze};
use forthic_runtime::embed::Driver;
use forthic_runtime::syntax::{Lexer, TokenKind, parse_literal};
use forthic_runtime::{Dialect, ErrorKind, Source, Span, Vm, json};

use crate::files_in;

const MUTANTS_OF_EACH: usize = 8;

/// The tokens of `text`, also inside its strings, each with whether it is an operand.
fn tokens(text: &str, start: usize) -> Vec<(Span, bool)> {
    let found = Lexer::new(text, 0).flat_map(|token| match token.kind {
        TokenKind::Name => {
            vec![(token.span.shifted(start), parse_literal(&text[token.span.range()]).is_some())]
        }
        TokenKind::Text { content } => {
            let mut inner = tokens(&text[content.range()], start + content.start);
            inner.push((token.span.shifted(start), true));
            inner
        }
        _ => Vec::new(),
    });
    found.collect()
}

/// `source` with a line for each token outside strings, so that the right line is the right token.
fn spread(source: &str) -> String {
    let mut spread = source.to_owned();
    let starts: Vec<usize> = Lexer::new(source, 0).map(|token| token.span.start).collect();
    for &start in starts.iter().rev().filter(|&&start| source[..start].ends_with(' ')) {
        spread.replace_range(start - 1..start, "\n");
    }
    spread
}

/// Removes an operand or misspells a word, and gives the line of the change.
fn mutate(source: &str, rng: &mut Rng) -> Option<(String, usize)> {
    let (span, is_operand) = rng.choice(tokens(source, 0))?;
    let mut letters: Vec<char> = source[span.range()].chars().collect();
    let place = rng.usize(..letters.len());
    match rng.u8(..3) {
        _ if is_operand => letters.retain(|&letter| letter == '\n'),
        0 if letters.len() > 1 => _ = letters.remove(place),
        1 => letters[place] = rng.uppercase(),
        _ => letters.insert(place, rng.uppercase()),
    }
    let mutant =
        format!("{}{}{}", &source[..span.start], String::from_iter(letters), &source[span.end..]);
    Some((mutant, source[..span.start].matches('\n').count() + 1))
}

/// The lines that the run-time error names, if it is an unknown word or an underflow.
fn failing_lines(source: &Source) -> Option<Vec<usize>> {
    let mut vm = Vm::new();
    vm.set_output(io::sink());
    // A mutant of a loop may never end.
    vm.set_step_budget(100_000);

    let error = vm.run_source(source.clone()).err()?;
    let report = error.to_string();
    let lines =
        report.split("mutant:").skip(1).filter_map(|place| place.split(':').next()?.parse().ok());
    matches!(error.kind(), ErrorKind::UnknownWord | ErrorKind::StackUnderflow)
        .then(|| lines.collect())
}

#[test]
fn nearly_every_misspelt_word_and_missing_operand_is_refused_at_its_line() {
    let mut rng = Rng::with_seed(1);
    let (mut failing, mut missed) = (0, Vec::new());
    let files: String = files_in("../tests/cases", "jsonl")
        .iter()
        .map(|file| fs::read_to_string(file).unwrap())
        .collect();
    let cases =
        files.lines().filter(|line| !line.is_empty()).map(|line| json::parse(line).unwrap());
    for case in cases.filter(|case| {
        ["error", "inputs", "reason", "files"]
            .iter()
            .all(|&name| case.field(&name.into()).is_null())
    }) {
        let dialect =
            case.field(&"dialect".into()).as_str().and_then(Dialect::named).unwrap_or_default();
        let original = spread(case.field(&"source".into()).as_str().unwrap());
        for (mutant, changed_line) in
            (0..MUTANTS_OF_EACH).filter_map(|_| mutate(&original, &mut rng))
        {
            let source = Source::file("mutant", mutant).or_in(dialect);
            let Some(mut lines) = failing_lines(&source) else { continue };
            lines.push(changed_line);
            failing += 1;
            let analysis = analyze(source.clone(), &Settings::default());
            let mut errors =
                analysis.diagnostics().iter().filter(|it| it.severity == Severity::Error);
            if !errors.any(|error| lines.contains(&source.line_and_column(error.span.start).0)) {
                missed.push(format!("{}    # lines {lines:?}", source.text().replace('\n', " ")));
            }
        }
    }
    let summary = format!("{}\nrefused {} of {failing}", missed.join("\n"), failing - missed.len());
    println!("{summary}");
    assert!(failing > 1000 && missed.len() * 20 <= failing, "{summary}");
}
