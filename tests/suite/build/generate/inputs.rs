//! The data that generated programs work on, which the compiler cannot see.

use std::collections::HashSet;

use fastrand::Rng;
use forthic_runtime::{Value, json};

const VARIABLES: &str = "n k f s xs mixed either r rule fs spoilt rows v w pile book out flawed";

/// What follows two records of one shape: the same keys in other places, other keys, and no record.
const ROWS: &[&str] = &[
    r#"{"a": 3, "b": 4, "name": "Añb c"}"#,
    r#"{"name": 1, "b": 5, "a": 6}"#,
    r#"{"b": 7.5, "name": true}"#,
    r#"{"c": {"a": 8}, "a": 9, "b": 10, "name": "1"}"#,
    "{}",
    "null",
    "[11]",
];

/// Several inputs for one program. The last overflows, and has the wrong types in mid-array.
pub fn make(rng: &mut Rng) -> Value {
    const HARMLESS: &[&str] = &["3", "-4", "0", "2.5", "true", "null", "11"];
    const HOSTILE: &[&str] =
        &["5", "9223372036854775807", "-9223372036854775808", "1e308", "null", "\"x\"", "[1]"];
    [HARMLESS, HARMLESS, HARMLESS, HARMLESS, HOSTILE].iter().map(|odd| input(rng, odd)).collect()
}

fn input(rng: &mut Rng, odd_values: &[&str]) -> Value {
    let mut pick = |choices: &[&str], count| {
        (0..count).map(|_| choices[rng.usize(..choices.len())]).collect::<Vec<_>>().join(",")
    };
    let integers = &["-7", "-1", "0", "1", "2", "3", "6", "12", "100"];
    let text = format!(
        r#"{{"n": {}, "k": {}, "f": {}, "s": {}, "xs": [{}], "mixed": [1, {}], "either": {},
            "r": {{"b": {}, "a": {}}}, "rule": {}, "fs": [{}], "spoilt": [{}, {}, 2],
            "rows": [{{"a": 1, "b": {}, "name": "a"}}, {{"a": {}, "b": 2, "name": "b"}}, {}],
            "v": {}, "w": 1, "pile": [{}], "book": {{"a": 0}}, "out": {}, "flawed": [{}, {}, 1]}}"#,
        pick(integers, 1),
        pick(&["0", "1", "2", "3"], 1),
        pick(&["0.5", "-2.25", "4.0"], 1),
        pick(&[r#""""#, r#""a""#, r#""Añb c""#, r#""12""#], 1),
        pick(integers, 4),
        pick(odd_values, 3),
        pick(&["4", "[2, 3]", "[]"], 1),
        pick(integers, 1),
        pick(odd_values, 1),
        pick(&[r#""2 *""#, r#""DUP +""#, r#""""#, r#""n @ -""#, r#""9 n !""#], 1),
        pick(&["0.5", "-2.25", "4.0", "0.1", "-0.0", "1e15"], 3),
        pick(integers, 2),
        pick(odd_values, 1),
        pick(integers, 1),
        pick(odd_values, 1),
        pick(ROWS, 3),
        pick(&["2", "-3", "1.5"], 1),
        pick(integers, 2),
        pick(&[r#""""#, r#""too long to lie inside a value""#], 1),
        pick(integers, 2),
        pick(&["4", "2.5", "null", r#""x""#, r#""x""#, "[1]", "9223372036854775807"], 1),
    );
    json::parse(&text).expect("well-formed JSON")
}

/// The variables that `code` names.
fn named_in(code: &str) -> Vec<&'static str> {
    let words: HashSet<_> = code.split(|c: char| !c.is_alphanumeric()).collect();
    VARIABLES.split(' ').filter(|name| words.contains(name)).collect()
}

/// Starts `program` with code that moves the input's fields to the variables that it names, or
/// that are named `elsewhere`. Ends it by pushing the log, if it keeps one.
fn with_variables(program: &str, elsewhere: &str, spelled: fn(&str) -> String) -> String {
    let code = format!("{program}\n{elsewhere}");
    let (given, log) = (spelled("given"), spelled("log"));
    let store = |name: &&str| format!("{given} @ '{name}' REC@ {} !  ", spelled(name));
    let stores: String = named_in(&code).iter().map(store).collect();
    if code.contains("log") {
        format!("{given} !  {stores}[] {log} !\n{program}\n{log} @")
    } else {
        format!("{given} !  {stores}\n{program}")
    }
}

/// For the default dialect, whose variables are words.
pub fn store_in_variables(program: &str, elsewhere: &str) -> String {
    let named = named_in(&format!("{program}\n{elsewhere}"));
    let names: String = named.iter().map(|name| format!("'{name}' ")).collect();
    let program = with_variables(program, elsewhere, str::to_owned);
    format!("[{names}'given' 'log'] VARIABLES\n{program}")
}

/// The same, in words that all dialects have.
pub fn store_by_name(program: &str, elsewhere: &str) -> String {
    with_variables(program, elsewhere, |name| format!("'{name}'"))
}
