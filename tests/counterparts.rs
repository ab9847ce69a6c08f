//! Writes `docs/plorth-and-phoo.md` from the cases for those languages, and fails when it is stale.

use std::fmt::Write;

use expect_test::expect_file;
use serde_json::Value;

const INTRODUCTION: &str = "\
# Coming from Plorth or Phoo

<!-- Generated from tests/cases. To rewrite: UPDATE_EXPECT=1 cargo test --test counterparts -->

Programs in these languages also [run as they are](guests.md). To port one, each row shows Forthic that does what a word of the other language does,
and runs as a test. Import the [standard modules](modules.md) that it names first, as in `['stack'] USE_MODULES`.

A quote or a block is a string, an object is a record, and a symbol is a name in a string. A word
takes its data first and its code last, and leaves no copy of either.
";

fn cases(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn languages() -> [(&'static str, Vec<Value>); 2] {
    [
        ("Plorth", cases(include_str!("cases/plorth.jsonl"))),
        ("Phoo", cases(include_str!("cases/phoo.jsonl"))),
    ]
}

fn code(text: &str) -> String {
    format!("`{}`", text.replace('|', r"\|").replace('\n', "⏎"))
}

fn row(case: &Value) -> [String; 4] {
    let name = code(case["id"].as_str().unwrap());
    let Some(source) = case["source"].as_str() else {
        return [
            name,
            String::new(),
            format!("None. {}", case["reason"].as_str().unwrap()),
            String::new(),
        ];
    };
    let import = source.strip_prefix("['").and_then(|rest| rest.split_once("'] USE_MODULES  "));
    let (modules, source) = import.unwrap_or(("", source));
    let printed = case["stdout"].as_str().map(|text| format!("prints {}", code(text)));
    let stack = case["stack"]
        .as_array()
        .unwrap()
        .iter()
        .map(Value::to_string)
        .collect::<Vec<_>>()
        .join(" ");
    let difference = case["difference"].as_str().map(|text| format!(" Differs: {text}"));
    [
        name,
        modules.replace("' '", ", "),
        code(source) + &difference.unwrap_or_default(),
        printed.unwrap_or_else(|| if stack.is_empty() { stack } else { code(&stack) }),
    ]
}

#[test]
fn the_page_is_current() {
    let mut page = INTRODUCTION.to_owned();
    for (language, cases) in languages() {
        writeln!(
            page,
            "\n## {language}\n\n| word | modules | Forthic | leaves |\n| --- | --- | --- | --- |"
        )
        .unwrap();
        cases.iter().for_each(|case| writeln!(page, "| {} |", row(case).join(" | ")).unwrap());
    }
    expect_file!["../docs/plorth-and-phoo.md"].assert_eq(&page);
}

#[test]
fn at_most_one_word_in_ten_has_no_counterpart() {
    for (language, cases) in languages() {
        let without = cases.iter().filter(|case| case["source"].is_null()).count();
        assert!(10 * without <= cases.len(), "{language}: {without} of {}", cases.len());
    }
}
