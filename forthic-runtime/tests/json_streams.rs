//! Streams of JSON values, and what follows a fault in one.

use std::cell::RefCell;
use std::io::{self, Read};
use std::path::Path;

use forthic_runtime::formats::{Input, ReadOptions};
use forthic_runtime::json;

fn input() -> Input {
    Input::new(Path::new("a.jsonl"), ReadOptions::default())
}

/// Each value after its line, with the errors and warnings among them.
fn events(text: &str) -> Vec<String> {
    let events = RefCell::new(Vec::new());
    let note = |event: &str| {
        events.borrow_mut().push(event.trim_start_matches("the input `a.jsonl`: ").to_owned())
    };
    for entry in input().entries(text.as_bytes(), &note) {
        match entry {
            Ok(entry) => note(&format!("{}: {}", entry.line, json::abridged(&entry.value, 40))),
            Err(error) => note(&error.message()),
        }
    }
    events.into_inner()
}

#[track_caller]
fn gives(text: &str, parts: &[&str]) {
    let events = events(text);
    let match_up = events.iter().zip(parts).all(|(event, part)| event.contains(part));
    assert!(events.len() == parts.len() && match_up, "{text}: {events:#?}");
}

#[test]
fn values_may_share_and_span_lines() {
    let text = "1 \"a\"\tnull\n{\n  \"a\": [\n\n    \"]\\\"\"\r\n  ]\n} [\n2] []{}\n";
    assert_eq!(
        events(text),
        ["1: 1", "1: \"a\"", "1: null", r#"2: {"a":["]\""]}"#, "7: [2]", "8: []", "8: {}"]
    );
}

#[test]
fn a_line_that_only_starts_like_json_gives_no_value() {
    for line in ["2024-01-31", "007", "truely", "1 2 x", "{},{}", "\"a\": 1", "]"] {
        gives(&format!("{line}\n5"), &["at line 1 ", "2: 5"]);
    }
}

#[test]
fn a_line_cut_anywhere_costs_no_other_line() {
    let line = r#"{"a": [1, {"b": true}, "c\"d"], "e": {"f": -1.5}}"#;
    for cut in 1..line.len() {
        for good in ["{\"n\":1}", "[]", "7", "\"s\""] {
            let parts = [format!("2: {good}"), format!("3: {good}")];
            gives(
                &format!("{}\n{good}\n{good}\n", &line[..cut]),
                &["line 1", &parts[0], &parts[1]],
            );
            gives(&format!("{}\n{good}\n", &line[..cut]), &["line 1", &parts[0]]);
        }
    }
}

#[test]
fn the_entries_of_a_faulty_value_are_not_values() {
    gives("[\n  1,\n  oops,\n  2\n]\n[\n  3\n]", &["at line 3 column 3", "6: [3]"]);
    gives("{\n  \"a\": [\n    1\n{\n  \"a\": 2\n}", &["line 1 has no end", "4: {\"a\":2}"]);
}

#[test]
fn a_value_does_not_wait_for_the_next() {
    struct Stalled;
    impl Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("this would wait")
        }
    }
    let input = input();
    let entries = input.entries(b"[\n1\n] 2 {\n".chain(Stalled), &|doubt| panic!("{doubt}"));
    assert_eq!(entries.take(2).map(|entry| entry.unwrap().line).collect::<Vec<_>>(), [1, 3]);
}

#[test]
fn a_repeated_key_is_told_once() {
    gives(
        "{}\n{\"a\":1,\n\"b\":2,\"b\":3}\n{\"c\":1,\"c\":2}",
        &["1: {}", "line 3 repeats the key \"b\"", r#"2: {"a":1,"b":3}"#, r#"4: {"c":2}"#],
    );
}

#[test]
fn only_input_has_pythons_numbers() {
    gives("[NaN, -Infinity, x]\n-Inf", &["at line 1 column 18", "at line 2 "]);
    for text in ["NaN", "[Infinity]", "-Infinity"] {
        assert!(json::parse(text).is_err(), "{text}");
    }
}
