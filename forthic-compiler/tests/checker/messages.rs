//! Each `tests/messages/NAME.txt` holds programs, and after each what the checker says of it.
//!
//! A program follows a line `=== title`, which may end in options, and its messages a line `---`.
//! `UPDATE_EXPECT=1` rewrites the messages.

use std::fs;
use std::rc::Rc;

use expect_test::expect_file;
use forthic_compiler::{Diagnostic, Settings, analyze};
use forthic_runtime::Source;
use forthic_runtime::formats::{Input, ReadOptions, Sample};

use crate::files_in;

fn rendered(diagnostics: &[Diagnostic], source: &Source) -> String {
    diagnostics
        .iter()
        .map(|diagnostic| format!("[{}] {}\n", diagnostic.code, diagnostic.render(source, false)))
        .collect()
}

/// A line `sample NAME: TEXT`, in which `\n` ends a line of the text.
fn sample(line: &str, title: &str) -> Option<Sample> {
    let (name, text) = line.strip_prefix("sample ")?.split_once(": ")?;
    let mut options = ReadOptions::default();
    options.table.is_typed = title.contains("--typed");
    let input = Input::of_bytes(name.as_ref(), text.replace("\\n", "\n").into(), options);
    Some(Sample::of(&input, title.contains("--lines")).unwrap())
}

/// Lines that start with `host: ` are the host's declarations.
fn output(title: &str, text: &str) -> String {
    let mut settings = Settings::default();
    settings.inputs = title.matches("--input").count();
    settings.presets = title.split("--set ").skip(1).map(|name| name.trim().to_owned()).collect();
    settings.has_entries = title.contains("--module");
    settings.deny_warnings = title.contains("--deny-warnings");
    settings.deny_dynamic = title.contains("--deny-dynamic");
    settings.samples = text.lines().filter_map(|line| sample(line, title)).collect();
    settings.sample_options.by_lines = title.contains("--lines");
    settings.is_standalone = !settings.samples.is_empty() || title.contains("--standalone");
    settings.sample_reader = Some(Rc::new(|file, _, options| Sample::read(file.as_ref(), options)));
    let declarations: String =
        text.split_inclusive('\n').filter_map(|line| line.strip_prefix("host: ")).collect();
    let program: String = text
        .split_inclusive('\n')
        .filter(|line| !line.starts_with("host: ") && !line.starts_with("sample "))
        .collect();
    let declarations = Source::file("host.txt", declarations);
    let mut output = rendered(&settings.hosts.declare(&declarations), &declarations);

    let analysis = analyze(Source::file("test.forthic", program), &settings);
    output += &rendered(analysis.diagnostics(), analysis.source());
    if title.contains("--explain") {
        output.extend(analysis.effects().iter().map(|it| format!("{} {}\n", it.name, it.effect)));
        output
            .extend(analysis.fallbacks().iter().map(|it| format!("interpreted: {}\n", it.reason)));
    }
    output
}

#[test]
fn snapshots() {
    for file in files_in("tests/messages", "txt") {
        let snapshot = |entry: &str| {
            let (title, rest) = entry.split_once('\n').unwrap();
            let program = rest.split("---\n").next().unwrap();
            format!("=== {title}\n{program}---\n{}\n", output(title, program))
        };
        let text = format!("\n{}", fs::read_to_string(&file).unwrap());
        let actual: String = text.split("\n=== ").skip(1).map(snapshot).collect();
        expect_file![file].assert_eq(&actual);
    }
}

#[test]
fn every_documented_code_has_a_snapshot_and_the_reverse() {
    let snapshots: String = files_in("tests/messages", "txt")
        .iter()
        .map(|file| fs::read_to_string(file).unwrap())
        .collect();
    let shown = snapshots.lines().filter_map(|line| line.strip_prefix('[')?.split_once("] "));
    let shown =
        shown.filter(|(_, rest)| rest.starts_with("error:") || rest.starts_with("warning:"));
    let mut shown: Vec<_> = shown.map(|(code, _)| code).collect();
    shown.sort_unstable();
    shown.dedup();
    let manual = include_str!("../../../docs/checker.md")
        .split("\n## ")
        .find(|section| section.starts_with("Messages"))
        .unwrap();
    let mut documented: Vec<_> =
        manual.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    documented.sort_unstable();
    assert_eq!(shown, documented);
}
