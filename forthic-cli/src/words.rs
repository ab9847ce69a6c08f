//! `forthic words`.

use std::io;

use clap::builder::styling::Style;
use forthic_runtime::embed::hints::{closest, did_you_mean};
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::words::Family;
use forthic_runtime::words::typescript::FS;
use forthic_runtime::{Dialect, cli, words};

use crate::failure::{Failure, Result};

struct Listing {
    word: &'static Word,
    /// What it can be imported from, or nothing.
    module: &'static str,
    needs_import: bool,
}

/// All that runs in `dialect`, in the order of the reference.
fn listings(dialect: Dialect) -> Vec<Listing> {
    let of = |family: &'static Family, needs_import| {
        family.words().map(move |word| Listing { word, module: family.module, needs_import })
    };
    let own = words::families(dialect).iter().flat_map(|family| of(family, false));
    let borrowed = words::borrowed(dialect).flat_map(|(family, words)| {
        let module = if dialect.rules().borrows_modules { family.module } else { "" };
        words.into_iter().map(move |word| Listing { word, module, needs_import: false })
    });
    let fs = dialect.rules().gated_modules.contains(&FS.module).then_some(&FS);
    own.chain(borrowed)
        .chain(words::standard::modules().chain(fs).flat_map(|family| of(family, true)))
        .collect()
}

impl Listing {
    /// In upper case.
    fn names(&self) -> impl Iterator<Item = String> {
        self.word.names().map(str::to_uppercase)
    }

    fn is_named(&self, wanted: &str) -> bool {
        self.names().chain(self.qualified_name()).any(|name| name == wanted)
    }

    /// Only a pattern with a dot is about modules, unless the word needs one.
    fn has_in_name(&self, wanted: &str) -> bool {
        let qualified = self
            .qualified_name()
            .filter(|_| self.needs_import || wanted.find('.').is_some_and(|at| at > 0));
        self.names().chain(qualified).any(|name| name.contains(wanted))
    }

    fn qualified_name(&self) -> Option<String> {
        (!self.module.is_empty())
            .then(|| format!("{}.{}", self.module, self.word.name).to_uppercase())
    }

    fn description(&self) -> String {
        self.word.doc.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn heading(&self, bold: Style) -> String {
        let module = if self.needs_import {
            format!("  in the module {}", self.module)
        } else {
            String::new()
        };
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

/// The words with `pattern` in their name, or else in their description. Whole names come first.
fn search(pattern: &str, dialect: Dialect) -> Result<Vec<Listing>> {
    let wanted = pattern.to_uppercase();
    let (mut found, others): (Vec<_>, Vec<_>) =
        listings(dialect).into_iter().partition(|listing| listing.has_in_name(&wanted));
    found.sort_by_key(|listing| !listing.is_named(&wanted));
    if !found.is_empty() {
        return Ok(found);
    }
    let (found, others): (Vec<_>, Vec<_>) = others
        .into_iter()
        .partition(|listing| listing.description().to_uppercase().contains(&wanted));
    if !found.is_empty() {
        return Ok(found);
    }
    let similar = closest(pattern, others.iter().flat_map(|listing| listing.word.names()));
    let advice = similar.map(|name| format!(": {}", did_you_mean(&name))).unwrap_or_default();
    Err(Failure::new(format!(
        "no word of the {dialect} dialect has `{pattern}` in its name or description{advice}"
    )))
}

fn print(listings: &[Listing]) -> Result<()> {
    let bold = if cli::wants_color(&io::stdout()) { Style::new().bold() } else { Style::new() };
    let entries: Vec<_> = listings.iter().map(|listing| listing.entry(bold)).collect();
    Ok(cli::print(&entries.join("\n"))?)
}

pub fn show(pattern: Option<&str>, dialect: Dialect) -> Result<()> {
    print(&search(pattern.unwrap_or_default(), dialect)?)
}

/// Like [`show`], and leaves out the other matches if a word has just this name.
pub fn show_named(name: &str, dialect: Dialect) -> Result<()> {
    let (named, others): (Vec<_>, Vec<_>) = search(name, dialect)?
        .into_iter()
        .partition(|listing| listing.is_named(&name.to_uppercase()));
    print(if named.is_empty() { &others } else { &named })
}

pub fn show_word(word: &'static Word, dialect: Dialect) -> Result<()> {
    let mut found = listings(dialect);
    found.retain(|listing| listing.word == word || word.array_form == Some(listing.word));
    print(&found)
}

#[cfg(test)]
mod tests {
    use forthic_runtime::embed::BUILT_IN;
    use forthic_runtime::machine::dictionary::{Action, Dictionary};
    use forthic_runtime::{Dialect, Value, words};

    use super::search;

    #[test]
    fn every_name_that_binds_finds_its_word() {
        for dialect in Dialect::ALL {
            let mut dictionary = Dictionary::new(dialect, BUILT_IN);
            dictionary.set_io_words(words::GATED);
            let modules: Value = words::module_names(dialect).map(Value::from).collect();
            dictionary.import(&modules, true).unwrap();
            let imported = dictionary.visible_names().map(|name| name.as_str());
            let declared = words::all().flat_map(|(_, word)| word.names()).map(|name| name as &str);
            let mut count = 0;
            for name in declared.chain(imported) {
                let Action::Builtin(word) = dictionary.bind_name(name) else { continue };
                let found = search(name, dialect).unwrap_or_default();
                let is_listed = found.iter().any(|listing| listing.word == word);
                assert!(is_listed || word.is_internal, "`{name}` in the {dialect} dialect");
                count += 1;
            }
            assert!(count > words::names(dialect).count());
        }
    }
}
