//! A run-time error points into the file where the program was written.

use std::fs;

use forthic_aot::{Result, Value, forthic, include_forthic};

/// Asserts that the error's place in the real file is where `text` starts, and gives the report.
#[track_caller]
fn assert_points_at<T: std::fmt::Debug>(result: Result<T>, text: &str) -> String {
    let error = result.unwrap_err();
    let place = error.location().unwrap();
    let file = fs::read_to_string(&place.file).unwrap();
    let line = file.lines().nth(place.line - 1).unwrap();
    let rest: String = line.chars().skip(place.column - 1).collect();
    assert!(rest.starts_with(text), "{place} is `{rest}`");

    let report = error.to_string();
    assert!(report.contains(&format!("--> {place}")) && report.contains(text), "{report}");
    report
}

#[test]
fn in_tokens() {
    let result: Result<Value> = forthic! {
        : PREVIOUS   /* é */ 1 - ;

        [1 "two"] "PREVIOUS" MAP
    };
    let call = format!("in `MAP`, called at {}:{}:30", file!(), line!() - 2);
    let report = assert_points_at(result, "- ;");
    assert!(report.contains(&call), "{report}");
}

#[test]
fn in_a_code_string() {
    assert_points_at::<Value>(forthic! { [1 "é"] "1 - DUP *" MAP }, "- DUP *");
}

#[test]
fn after_escapes_and_raw_strings() {
    let result: Result<Value> = forthic! {
        [1 "\n\n" r#"""#] "PREVIOUS" "\u{e9}" POP : PREVIOUS 1 - ; MAP
    };
    let report = assert_points_at(result, "- ; MAP");
    assert!(report.contains(r#"[1 "\n\n" "#), "{report}");
}

#[test]
fn in_the_string_form() {
    assert_points_at::<Value>(forthic!(r#"[1 'a'] '1 - 2 *' MAP"#), "- 2 *");
    let result: Result<Value> = forthic!(
        "[1 'a']
         '1 - 3 *' MAP"
    );
    assert_points_at(result, "- 3 *");
}

#[test]
fn in_an_included_file() {
    let report = assert_points_at::<Value>(include_forthic!("tests/macros/failing.forthic"), "- ;");
    assert!(report.contains("--> tests/macros/failing.forthic:1:16"), "{report}");
}

#[test]
fn at_the_last_word_when_the_result_does_not_convert() {
    assert_points_at::<String>(forthic! { [1 2] LENGTH }, "LENGTH");
}
