//! Runs each group of programs both ways. `docs/testing.md` describes them.

mod calls;
mod optimisations;

use std::collections::HashSet;

use forthic_runtime::syntax::{Lexer, TokenKind};
use forthic_runtime::{Dialect, words};
use forthic_suite::programs::*;
use forthic_suite::{Program, assert_all};

fn check_every_input(program: &Program) -> Result<(), String> {
    program.inputs().iter().try_for_each(|input| program.check(input.as_ref()))
}

#[test]
fn cases() {
    assert_all(CASES.iter().chain(EXTRA_CASES), check_every_input);
}

#[test]
fn large_programs() {
    assert_all(LARGE, check_every_input);
}

#[test]
fn word_examples() {
    assert_all(WORD_EXAMPLES, check_every_input);
}

#[test]
fn guide_examples() {
    assert!(IS_FILTERED || !GUIDE_EXAMPLES.is_empty());
    assert_all(GUIDE_EXAMPLES, check_every_input);
}

#[test]
fn jobs() {
    assert!(IS_FILTERED || !JOBS.is_empty());
    assert_all(JOBS, check_every_input);
    assert_all(JOBS, |job| {
        (job.fallbacks == 0).then_some(()).ok_or("it enters the interpreter".to_owned())
    });
}

#[test]
fn generated_programs() {
    assert_all(GENERATED, check_every_input);
}

#[test]
fn repeated_rounds() {
    assert_all([CASES, EXTRA_CASES, GENERATED].into_iter().flatten(), Program::check_rounds);
}

#[test]
fn strict_mode() {
    assert_all([CASES, EXTRA_CASES, GENERATED].into_iter().flatten(), |program| {
        program.inputs().iter().try_for_each(|input| program.check_strictly(input.as_ref()))
    });
}

#[test]
fn most_generated_programs_run_to_the_end_and_some_fail() {
    let runs = |program: &'static Program| {
        program.inputs().into_iter().map(|input| program.run_interpreted(input.as_ref()))
    };
    let outcomes: Vec<_> = GENERATED.iter().flat_map(runs).collect();
    let finished = outcomes.iter().filter(|outcome| outcome.stack().is_some()).count();
    // A handful of programs says nothing about the generator.
    if GENERATED.len() >= 200 {
        let percent = 100 * finished / outcomes.len();
        assert!((60..98).contains(&percent), "{percent}% of the runs finish");
    }
}

#[test]
fn workloads() {
    assert_all(WORKLOADS, check_every_input);
}

#[test]
fn only_the_rules_workload_enters_the_interpreter() {
    assert_all(WORKLOADS, |program| {
        let expected = if program.id == "workloads/rules" { (1, true) } else { (0, false) };
        let outcome = program.run_compiled(program.inputs()[0].as_ref());
        match (program.fallbacks, outcome.has_dictionary) {
            found if found == expected => Ok(()),
            found => Err(format!("(fallbacks, has a dictionary) is {found:?}, not {expected:?}")),
        }
    });
}

#[test]
fn the_checker_refuses_no_program_that_runs() {
    let written = [CASES, EXTRA_CASES, LARGE, WORD_EXAMPLES, GUIDE_EXAMPLES, JOBS, WORKLOADS];
    assert_all(written.into_iter().flatten(), |program| {
        let is_faulty =
            ["error", "faulty_string"].iter().any(|name| program.field(name).is_truthy());
        let refusal = program.refusal.filter(|_| !is_faulty);
        refusal.map_or(Ok(()), |diagnostics| Err(format!("refused: {diagnostics}")))
    });
}

#[test]
fn case_ids_are_distinct() {
    let mut seen = HashSet::new();
    assert_all(CASES, |case| seen.insert(case.id).then_some(()).ok_or("a repeated id".to_owned()));
}

/// The names in `code` and in the strings inside it.
fn names_in(code: &str) -> Vec<&str> {
    let names = Lexer::new(code, 0).flat_map(|token| match token.kind {
        TokenKind::Name => vec![&code[token.span.range()]],
        TokenKind::Text { content } => names_in(&code[content.range()]),
        _ => Vec::new(),
    });
    names.collect()
}

#[test]
fn every_name_appears_in_a_case_of_its_dialect() {
    for dialect in Dialect::ALL {
        let cases = CASES.iter().filter(|case| case.file().dialect() == dialect);
        let used: HashSet<_> = cases.flat_map(|case| names_in(case.source)).collect();
        // A dialect that borrows another's modules relies on that one's cases for the standard ones.
        let modules = words::standard::modules().filter(|_| !dialect.rules().borrows_modules);
        let standard = modules.flat_map(|family| family.words());
        let missing: Vec<_> = words::names(dialect)
            .chain(standard.map(|word| word.name))
            .filter(|name| !used.contains(name))
            .collect();
        assert!(IS_FILTERED || missing.is_empty(), "no {dialect} case uses {}", missing.join(" "));
    }
}
