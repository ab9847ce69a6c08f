//! `forthic words`.

use std::io;

use clap::builder::styling::Style;
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::{Dialect, cli, words};

use crate::failure::{Failure, Result};

struct Listing {
    word: &'static Word,
    /// What it has to be imported from.
    module: Option<&'static str>,
}

/// In the order of the reference.
fn listings(dialect: Dialect) -> Vec<Listing> {
    let of = |dialect| words::families(dialect).iter().flat_map(words::Family::words);
    let is_gained =
        |word: &&Word| words::find(word.name, dialect).is_some_and(|own| std::ptr::eq(own, *word));
    let global = of(dialect)
        .chain(dialect.rules().borrows_words_from.into_iter().flat_map(of).filter(is_gained))
        .map(|word| Listing { word, module: None });
    let standard = words::standard::modules().flat_map(|family| {
        family.words().map(|word| Listing { word, module: Some(family.module) })
    });
    global.chain(standard).collect()
}

impl Listing {
    fn names(&self) -> impl Iterator<Item = String> {
        let Word { name, aliases, .. } = self.word;
        let qualified = self.module.map(|module| format!("{module}.{name}"));
        [name]
            .into_iter()
            .chain(*aliases)
            .map(|name| name.to_string())
            .chain(qualified)
            .map(|name| name.to_uppercase())
    }

    fn description(&self) -> String {
        self.word.doc.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn heading(&self, bold: Style) -> String {
        let module =
            self.module.map(|module| format!("  in the module {module}")).unwrap_or_default();
        format!("{bold}{}{bold:#} {}{module}\n", self.word.name, self.word.effect)
    }

    fn entry(&self, bold: Style) -> String {
        let Word { doc, options, aliases, example, .. } = self.word;
        let mut lines: Vec<String> = doc.lines().map(|line| line.trim().to_owned()).collect();
        for (label, names) in [("Options", options), ("Also named", aliases)] {
            lines.extend((!names.is_empty()).then(|| format!("{label}: {}", names.join(", "))));
        }
        lines.push(format!("Example: {}", example.source));
        lines.extend(example.stdout.lines().map(|line| format!(" prints: {line}")));
        lines.extend(example.stack.map(|stack| format!("  stack: {stack}")));
        format!("{}    {}\n", self.heading(bold), lines.join("\n    "))
    }
}

pub fn show(pattern: Option<&str>, dialect: Dialect) -> Result<()> {
    let bold = if cli::wants_color(&io::stdout()) { Style::new().bold() } else { Style::new() };
    let wanted = pattern.unwrap_or_default().to_uppercase();
    let (mut found, others): (Vec<_>, Vec<_>) = listings(dialect)
        .into_iter()
        .partition(|listing| listing.names().any(|name| name.contains(&wanted)));
    found.sort_by_key(|listing| listing.names().all(|name| name != wanted));
    if found.is_empty() {
        found = others
            .into_iter()
            .filter(|listing| listing.description().to_uppercase().contains(&wanted))
            .collect();
    }
    if found.is_empty() {
        let pattern = pattern.unwrap_or_default();
        return Err(Failure::new(format!(
            "no word of the {dialect} dialect has `{pattern}` in its name or description"
        )));
    }
    Ok(cli::print(&found.iter().map(|listing| listing.entry(bold)).collect::<Vec<_>>().join("\n"))?)
}
