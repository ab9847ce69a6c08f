use std::collections::HashSet;

use forthic_guest::Console;
use forthic_guest::compiler::Guest;
use forthic_guest_suite::{PROGRAMS, Program};
use forthic_phoo::PHOO;
use forthic_plorth::PLORTH;
use forthic_runtime::{Result, Source};

/// What is printed, and the report of any error.
fn outcome(program: impl FnOnce(&mut Console) -> Result<()>) -> (String, Option<String>) {
    let mut console = Console::default();
    let error = program(&mut console).err();
    (console.output, error.map(|error| error.render(false)))
}

fn guest_of(file: &str) -> &'static Guest {
    if file.ends_with(PHOO.extension) { &PHOO } else { &PLORTH }
}

fn interpret(program: &Program) -> (String, Option<String>) {
    outcome(|console| {
        (guest_of(program.file).interpret)(Source::file(program.file, program.text), console)
    })
}

fn fault(program: &Program) -> Option<String> {
    let (interpreted, compiled) = (interpret(program), outcome(program.compiled));
    let is_right = match (program.result, &interpreted) {
        (None, _) => true,
        (Some(result), (_, Some(report))) => result
            .strip_prefix("error")
            .is_some_and(|part| report.contains(part.trim_start_matches(": "))),
        (Some(result), (output, None)) => {
            output.strip_suffix('\n') == Some(result) && !program.is_refused
        }
    };
    (!is_right || interpreted != compiled).then(|| {
        format!(
            "{}\nwanted: {:?}\nrefused: {}\ninterpreted: {interpreted:?}\ncompiled: {compiled:?}\n",
            program.text, program.result, program.is_refused
        )
    })
}

#[test]
fn both_back_ends_give_the_same_and_what_is_wanted() {
    let faults: Vec<_> = PROGRAMS.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn most_generated_programs_run_to_the_end_and_some_fail() {
    for guest in [&PLORTH, &PHOO] {
        let generated =
            PROGRAMS.iter().filter(|it| it.result.is_none() && it.file.ends_with(guest.extension));
        let (sound, failing): (Vec<_>, Vec<_>) =
            generated.partition(|it| interpret(it).1.is_none());
        assert!(
            sound.len() > failing.len() && !failing.is_empty(),
            "{}: {} and {}",
            guest.name,
            sound.len(),
            failing.len()
        );
    }
}

#[test]
fn each_word_is_declared_once_and_used_in_its_example() {
    for guest in [&PLORTH, &PHOO] {
        let mut seen = HashSet::new();
        for (group, word) in (guest.words)() {
            let is_own_group = guest.name == "plorth";
            assert!(
                seen.insert((is_own_group.then_some(group), word.name)),
                "{} is declared twice",
                word.name
            );
            assert!(
                word.example.split([' ', '(', ')']).any(|token| token == word.name),
                "the example of {}",
                word.name
            );
        }
    }
}

#[test]
fn the_checker_tells_errors_from_doubts() {
    for (file, text, expected) in [
        ("a.plorth", ": a true (dupp) if ; a", "error dupp"),
        ("a.plorth", ": unused dupp ; (nope) () try", "warning dupp, warning nope"),
        ("a.plorth", r#"": made 1 ;" compile call made"#, "warning made"),
        ("a.plorth", r#"{"prototype": {"area": (1)}} new area 5 "five" const five"#, ""),
        ("a.plorth", "[1, pi]", "error p"),
        ("a.plorth", r#""./absent" import"#, "warning import"),
        ("a.ph", "to a [ 2 times dupp ] a", "error dupp"),
        ("a.ph", "to unused [ dupp ] try nope drop", "warning dupp, warning nope"),
        ("a.ph", "' [ some data ] to t [ table more ] [] ' [ dupp ] map", "error dupp"),
        ("a.ph", "var n 1 is m :n n", "error m, error n"),
        ("a.ph", "#pragma strictMode false nope", "warning nope"),
        ("a.ph", "to name-of [ ]'[ name ] name-of anything", ""),
        ("a.ph", "use math .pi", "error use, error .pi"),
    ] {
        let mut findings = (guest_of(file).translate)(Source::file(file, text)).findings;
        findings.sort_by_key(|finding| finding.place.span);
        let found = findings.iter().map(|it| {
            format!(
                "{} {}",
                if it.doubt.is_some() { "warning" } else { "error" },
                &text[it.place.span.range()]
            )
        });
        assert_eq!(found.collect::<Vec<_>>().join(", "), expected, "{text}");
    }
}
