//! `UPDATE_EXPECT=1` rewrites the expected projections.

use std::fs;
use std::path::Path;

use expect_test::expect_file;
use forthic_runtime::{Dialect, Source};

use super::analysed;
use crate::ir::{Module, ProjectionId, Projections};

/// `[items]` and `{field: part, *: others}`, with `all` for a whole part and `_` for a shallow one.
/// A field without a part is whole, and `^` leads back that many levels.
fn notation(projections: &Projections, id: ProjectionId, open: &mut Vec<ProjectionId>) -> String {
    if id == ProjectionId::WHOLE || id == ProjectionId::SHALLOW {
        return if id == ProjectionId::WHOLE { "all" } else { "_" }.to_owned();
    } else if let Some(levels) = open.iter().rev().position(|own| *own == id) {
        return format!("^{}", levels + 1);
    }
    let projection = projections.get(id);
    open.push(id);
    let mut inner = |id| notation(projections, id, open);
    let array = projection.items.map(|items| format!("[{}]", inner(items)));
    let mut entries = Vec::new();
    for (name, field) in &projection.fields {
        entries.push(format!("{name}: {}", inner(*field)).trim_end_matches(": all").to_owned());
    }
    if projection.others == projection.items && projection.others.is_some() {
        entries.push("*".to_owned());
    } else {
        entries.extend(projection.others.map(|others| format!("*: {}", inner(others))));
    }
    open.pop();
    let record = (!entries.is_empty()).then(|| format!("{{{}}}", entries.join(", ")));
    array.into_iter().chain(record).collect::<Vec<_>>().join("|")
}

fn report(title: &str, forthic: &str) -> String {
    let Module { projections, explanations, .. } = analysed(forthic, Dialect::Default);
    let inputs = projections.inputs.iter().map(|&id| notation(&projections, id, &mut Vec::new()));
    let sentences = explanations.iter().map(|(at, sentence)| {
        let (line, column) = Source::string(forthic).line_and_column(at.span.start);
        format!("{line}:{column}: {sentence}")
    });
    let lines: String = inputs.chain(sentences).map(|line| format!("    {line}\n")).collect();
    format!("{title}\n{lines}\n")
}

#[test]
fn programs_load_what_they_observe() {
    let programs = include_str!("programs.forthic").split("\n\n").map(str::trim);
    let reports: String = programs.map(|forthic| report(forthic, forthic)).collect();
    expect_file!["programs.expected"].assert_eq(&reports);
}

#[test]
fn benchmarks_load_what_they_observe() {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR")).join("../benches");
    let jobs = "distance events graph join letters sales sieve states tally tree";
    let workloads = "logs modern-tickets report rules sorting tickets";
    let mut reports = String::new();
    for (folder, names) in [("jobs", jobs), ("workloads", workloads)] {
        for name in names.split(' ') {
            let file = benches.join(folder).join(name).with_extension("forthic");
            reports += &report(name, &fs::read_to_string(file).unwrap());
        }
    }
    expect_file!["benchmarks.expected"].assert_eq(&reports);
}

#[test]
fn a_program_with_too_many_ways_through_it_loads_all() {
    let doubling = (1..40).map(|n| format!(": W{n} W{0} W{0} ;\n", n - 1)).collect::<String>();
    let forthic = format!(": W0 DUP 'a' REC@ NOT POP ;\n{doubling} W39 'b' REC@");
    assert!(report("", &forthic).contains("too large"));
}
