//! Makes random programs by expanding the rules in `grammar.txt`.

mod grammar;
mod inputs;
mod table;

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::case::Case;
use forthic_runtime::{Dialect, Value};
use grammar::{GRAMMAR, Grammar, PORTABLE, Rule};

/// Rules that a piece of a program may nest before only the plainest ones are left.
const DEPTH: u32 = 3;

/// The same `seed` and `index` give the same program, however many others are made.
pub fn program(seed: u64, index: u64) -> Case {
    let (mut generator, inputs) = Generator::new(&GRAMMAR, seed, index);
    let mut lines = vec![generator.derive("program", DEPTH + 1)];
    lines.extend(table::calls(index, &mut generator));
    let source = inputs::store_in_variables(&generator.with_helpers(lines));
    Case::new(format!("generated/{seed}-{index}"), source).with("inputs", inputs)
}

/// A program from the grammar that both dialects can run. Two in three are for the modern one.
pub fn portable_program(seed: u64, index: u64) -> Case {
    let (mut generator, inputs) = Generator::new(&PORTABLE, seed, index);
    let lines = vec![generator.derive("program", DEPTH + 1)];
    let dialect = if index.is_multiple_of(3) { Dialect::Default } else { Dialect::Modern };
    let source = inputs::store_by_name(&generator.with_helpers(lines));
    let (import, discard) =
        if dialect.is_modern() { ("USE-MODULES", "DROP") } else { ("USE_MODULES", "POP") };
    let modules = "['collections' 'control' 'errors' 'numbers' 'stack']";
    let source = format!("{modules} {import}\n{}", source.replace("DISCARD", discard));
    Case::new(format!("generated/portable-{seed}-{index}"), source)
        .with("inputs", inputs)
        .in_dialect(dialect)
}

struct Generator {
    grammar: &'static Grammar,
    rng: Rng,
    allows_dynamic: bool,
    allows_faults: bool,
    /// Only the helpers before this one may be named, so no redefinition can make a cycle.
    ceiling: usize,
    /// The helpers that need a definition at the top of the program.
    used: BTreeSet<usize>,
}

impl Generator {
    /// Also gives the program's inputs.
    fn new(grammar: &'static Grammar, seed: u64, index: u64) -> (Self, Value) {
        let mut rng = Rng::with_seed(Rng::with_seed(seed).u64(..).wrapping_add(index));
        let inputs = inputs::make(&mut rng);
        let generator = Self {
            grammar,
            // A program with one dynamic string is compiled differently throughout, so most have none.
            allows_dynamic: rng.u8(..3) == 0,
            allows_faults: rng.u8(..5) == 0,
            rng,
            ceiling: grammar.helpers.len(),
            used: BTreeSet::new(),
        };
        (generator, inputs)
    }

    fn with_helpers(mut self, mut lines: Vec<String>) -> String {
        while let Some(helper) = self.used.pop_last() {
            lines.insert(0, self.define(helper, DEPTH - 1));
        }
        lines.join("\n").replace(" ⏎ ", "\n")
    }

    fn derive(&mut self, symbol: &str, depth: u32) -> String {
        let rules = self.grammar.rules(symbol).iter().filter(|rule| self.allows(rule));
        // Each symbol's first rule leads to an end, and is the way out when no other does.
        let (plain, nesting): (Vec<_>, Vec<_>) = rules.partition(|rule| rule.is_plain());
        let stops =
            depth == 0 || nesting.is_empty() || (!plain.is_empty() && self.rng.u8(..5) == 0);
        let rule = self.rng.choice(if stops { plain } else { nesting });
        self.expand(&rule.unwrap_or(&self.grammar.rules(symbol)[0]).tokens, depth.saturating_sub(1))
    }

    fn allows(&self, rule: &Rule) -> bool {
        let is_in_reach = |token: &&str| {
            self.grammar.helper_in(token).is_none_or(|(helper, _)| helper < self.ceiling)
        };
        (self.allows_dynamic || !rule.is_dynamic)
            && (self.allows_faults || !rule.is_fault)
            && rule.tokens.iter().all(is_in_reach)
    }

    fn define(&mut self, helper: usize, depth: u32) -> String {
        let ceiling = std::mem::replace(&mut self.ceiling, helper);
        let definition = self.expand(&self.grammar.helpers[helper].definition, depth);
        self.ceiling = ceiling;
        definition
    }

    fn expand(&mut self, tokens: &[&str], depth: u32) -> String {
        let mut enclosing = Vec::new();
        let mut parts = Vec::new();
        for &token in tokens {
            let part = if token == "«" {
                enclosing.push(std::mem::take(&mut parts));
                continue;
            } else if token == "»" {
                let outer = enclosing.pop().expect("the grammar's quotes are balanced");
                quoted(&std::mem::replace(&mut parts, outer).join(" "))
            } else if let Some(symbol) = token.strip_prefix('$') {
                self.derive(symbol, depth)
            } else if let Some((helper, name)) = self.grammar.helper_in(token) {
                self.used.insert(helper);
                if token.starts_with('&') { self.define(helper, depth) } else { name.to_owned() }
            } else {
                token.to_owned()
            };
            parts.push(part);
        }
        parts.join(" ")
    }
}

/// Strings have no escapes, so each level of nesting takes a quote that the code does not hold.
fn quoted(code: &str) -> String {
    const QUOTES: [&str; 8] = ["'", "\"", "^", "'''", "\"\"\"", "^^^", "\x10", "\x10\x10\x10"];
    let quote = QUOTES.iter().find(|&quote| !code.contains(quote)).expect("a quote is left");
    let padding = if quote.len() > 1 { " " } else { "" };
    format!("{quote}{padding}{code}{padding}{quote}")
}
