//! Writes text as a literal, or as code that the compiler folds to it.

use fastrand::Rng;
use forthic_runtime::Dialect;

const QUOTES: [&str; 8] = ["'", "\"", "^", "'''", "\"\"\"", "^^^", "\x10", "\x10\x10\x10"];

fn quotes(dialect: Dialect) -> impl Iterator<Item = &'static str> {
    QUOTES.into_iter().filter(move |quote| !(dialect.rules().has_escapes && quote.starts_with('^')))
}

/// Each level of nesting takes a quote that the code does not hold.
pub fn quoted(code: &str, dialect: Dialect) -> Option<String> {
    let quote = quotes(dialect).find(|&quote| !code.contains(quote))?;
    let padding = if quote.len() > 1 { " " } else { "" };
    Some(format!("{quote}{padding}{code}{padding}{quote}"))
}

/// Code of any dialect that gives `text`, mostly without spelling it.
pub fn disguised(text: &str, dialect: Dialect, rng: &mut Rng) -> Option<String> {
    // A tripled quote is padded, which would change the text.
    let quote = quotes(dialect)
        .take_while(|quote| quote.len() == 1)
        .find(|&quote| !text.contains(quote))?;
    let literal = |text: &str| format!("{quote}{text}{quote}");
    let (start, end) = text.split_at(text.floor_char_boundary(rng.usize(..=text.len())));
    let (lower, upper) = (text.to_lowercase(), text.to_uppercase());
    let is_name = !text.is_empty() && text.chars().all(char::is_alphabetic);
    Some(match rng.u8(..8) {
        0..3 if is_name => format!(".{text}"),
        3 if text == lower => format!("{} LOWERCASE", literal(&upper)),
        3 if text == upper => format!("{} UPPERCASE", literal(&lower)),
        4 => {
            let marked = literal(&format!("{start}§{end}"));
            format!("{marked} {} {} REPLACE", literal("§"), literal(""))
        }
        5 => format!("[ {} {} ] REVERSE {} JOIN", literal(end), literal(start), literal("")),
        _ => format!("[ {} {} ] CONCAT", literal(start), literal(end)),
    })
}
