//! The programs that are written out somewhere in the project.

use std::path::{Path, PathBuf};
use std::{env, fs};

use forthic_runtime::machine::builtin::Word;
use forthic_runtime::{Dialect, Value, json, words};

use crate::case::Case;
use crate::{read, watched};

pub fn cases() -> Vec<Case> {
    files_in("tests/cases", "jsonl").iter().flat_map(|file| case_file(file)).collect()
}

/// The programs in `examples/`, whose output is `NAME.out`. One that has a `NAME.json` turns that
/// into a string. The others print, and may read `NAME.in`.
pub fn jobs() -> Vec<Case> {
    let case = |file: &PathBuf| {
        let beside =
            |extension| Some(file.with_extension(extension)).filter(|path| path.exists()).map(read);
        let output = read(file.with_extension("out"));
        let case = Case::new(
            format!("job/{}", file.file_stem().unwrap_or_default().display()),
            read(file),
        );
        match beside("json") {
            Some(input) => case
                .with_json("inputs", &format!("[{input}]"))
                .with("stack", vec![Value::from(output.strip_suffix('\n').unwrap_or(&output))]),
            None => {
                case.with("stdin", beside("in")).with("stdout", output).with("stack", Vec::new())
            }
        }
    };
    files_in("examples", "forthic").iter().map(case).collect()
}

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(watched(folder)).unwrap_or_else(|cause| panic!("{folder}: {cause}"));
    let mut files: Vec<_> = entries.map(|entry| entry.expect("a folder entry").path()).collect();
    files.retain(|file| file.extension().is_some_and(|own| own == extension));
    files.sort();
    files
}

/// The cases in `files`, which are separated as in `PATH`.
pub fn extra_cases(files: &str) -> Vec<Case> {
    env::split_paths(files)
        .filter(|file| !file.as_os_str().is_empty())
        .flat_map(|file| case_file(&file))
        .map(|case| case.with("rounded_numbers", true))
        .collect()
}

pub fn workloads() -> Vec<Case> {
    let with_source = |case: Case| {
        let name = case.id.trim_start_matches("workloads/");
        Case { source: read(format!("benches/workloads/{name}.forthic")), ..case }
    };
    case_file(Path::new("tests/suite/workloads.jsonl")).into_iter().map(with_source).collect()
}

fn case_file(file: &Path) -> Vec<Case> {
    let family = file.file_stem().unwrap_or_default().display();
    let case = |(line, number): (&str, usize)| {
        let place = format!("{}:{number}", file.display());
        let value = json::parse(line).unwrap_or_else(|error| panic!("{place}: {error}"));
        let mut fields = value.as_record().unwrap_or_else(|| panic!("{place}: no object")).clone();
        let mut take = |name: &str| fields.remove(&name.into()).map(|text| text.to_string());
        let id = format!("{family}/{}", take("id").unwrap_or_else(|| panic!("{place}: no id")));
        let case = Case { id, source: take("source").unwrap_or_default(), fields };
        assert!(
            ["stack", "error", "reason"].iter().filter(|name| case.has(name)).count() == 1,
            "{place}: give one of stack, error and reason"
        );
        (!case.has("reason")).then_some(case)
    };
    read(file)
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty())
        .filter_map(case)
        .collect()
}

pub fn word_examples() -> Vec<Case> {
    let case = |(dialect, word): (Dialect, &'static Word)| {
        let case = Case::of_word("example", dialect, word, word.example.source)
            .with("stdout", word.example.stdout);
        match word.example.stack {
            Some(stack) => case.with_json("stack", stack),
            None => case.with("error", true),
        }
    };
    words::all().map(case).collect()
}

pub fn guide_examples() -> Vec<Case> {
    ["README.md", "docs/language.md", "docs/dialects.md", "docs/modules.md", "docs/data.md"]
        .into_iter()
        .flat_map(examples_in)
        .collect()
}

/// A page's `forthic` blocks, whose comments say what they print and leave.
fn examples_in(page: &str) -> Vec<Case> {
    const OPENING: &str = "```forthic\n";
    let guide = read(page);
    let case = |(start, _)| {
        let id = format!("guide/{page}:{}", guide[..start].lines().count() + 1);
        let source = guide[start + OPENING.len()..].split("```").next().unwrap_or_default();
        let notes = |label| source.lines().filter_map(move |line| line.strip_prefix(label));
        let printed: String = notes("# prints: ").flat_map(|line| [line, "\n"]).collect();
        let case = Case::new(id, source).with("stdout", printed);
        match (notes("# stack: ").next(), notes("# error: ").next()) {
            (Some(stack), None) => case.with_json("stack", stack),
            (None, Some(message)) => case.with("error", true).with("message", message),
            _ => panic!("{}: end the example with `# stack:` or `# error:`", case.id),
        }
    };
    guide.match_indices(OPENING).map(case).collect()
}
