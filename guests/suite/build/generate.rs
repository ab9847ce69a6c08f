//! Random programs. A grammar's line is a symbol and one thing that it may become.

use fastrand::Rng;
use forthic_guest::Entry;

/// Below this, a symbol becomes its first alternative, which must lead to an end.
const DEEPEST: usize = 7;

pub fn program(grammar: &str, words: &[Entry], rng: &mut Rng) -> String {
    let rules: Vec<_> = grammar
        .lines()
        .filter(|line| line.starts_with('%'))
        .filter_map(|line| line.split_once(' '))
        .collect();
    let avoided: Vec<_> = rules
        .iter()
        .filter(|(symbol, _)| *symbol == "%avoided")
        .flat_map(|(_, names)| names.split(' '))
        .collect();
    let words: Vec<_> = words.iter().filter(|word| !avoided.contains(&word.name)).collect();
    expand("%program", &rules, &words, 0, rng)
}

fn expand(
    token: &str,
    rules: &[(&str, &str)],
    words: &[&Entry],
    depth: usize,
    rng: &mut Rng,
) -> String {
    let alternatives: Vec<_> =
        rules.iter().filter(|(symbol, _)| *symbol == token).map(|(_, text)| text).collect();
    match token {
        "%word" => words[rng.usize(..words.len())].name.to_owned(),
        "%example" => words[rng.usize(..words.len())].example.to_owned(),
        _ if alternatives.is_empty() => token.to_owned(),
        _ => {
            let chosen =
                alternatives[if depth < DEEPEST { rng.usize(..alternatives.len()) } else { 0 }];
            chosen
                .split_whitespace()
                .map(|part| expand(part, rules, words, depth + 1, rng))
                .collect::<Vec<_>>()
                .join(" ")
        }
    }
}
