//! Makes random programs by expanding the rules of the grammars beside this file.

mod family;
mod grammar;
mod inputs;
mod modules;
mod samples;
mod strings;
mod table;
mod variables;

use std::collections::BTreeSet;

use fastrand::Rng;
use forthic_runtime::Dialect;

use self::family::{Family, TURNS};
use self::grammar::{Grammar, Rule};
use self::modules::Module;
use crate::case::Case;

/// Rules that a piece of a program may nest before only the plainest ones are left.
const DEPTH: u32 = 3;

pub fn id(seed: u64, index: u64) -> String {
    format!("generated/{}-{seed}-{index}", Family::of(index).name())
}

/// The same `seed` and `index` give the same program, however many others are made.
pub fn program(seed: u64, index: u64) -> Case {
    let mut rng = Rng::with_seed(Rng::with_seed(seed).u64(..).wrapping_add(index));
    let family = Family::of(index);
    let inputs = family.inputs(&mut rng);
    loop {
        let mut generator = Generator::new(family, rng.fork());
        let body = match family {
            Family::Words => generator.calls_of_words(index as usize / TURNS.len()),
            _ => generator.derive("program", DEPTH + 1),
        };
        let has_prelude = generator.grammar.has("prelude");
        let prelude = if has_prelude { generator.derive("prelude", 0) } else { String::new() };
        let (helpers, files) = generator.define_helpers();
        if generator.is_out_of_quotes {
            continue;
        }
        let lines = [generator.declaration(), prelude, helpers, body, generator.showing()];
        let lines = lines.into_iter().filter(|line| !line.is_empty());
        let body = lines.collect::<Vec<_>>().join("\n").replace(" ⏎ ", "\n");
        let mut elsewhere = generator.spelled_out;
        elsewhere.extend(files.values().iter().map(|file| format!("{file}\n")));
        let import = generator.dialect.rules().import_word;
        let source = match family {
            Family::Default | Family::Words => inputs::store_in_variables(&body, &elsewhere),
            Family::Portable | Family::Names | Family::Stages | Family::Jumble => {
                let modules = "['code' 'collections' 'control' 'errors' 'numbers' 'stack']";
                let source = inputs::store_by_name(&body, &elsewhere);
                format!("{modules} {import}\n{source}")
            }
            Family::Loops | Family::Updates | Family::Pipelines => {
                format!(
                    "['collections' 'control' 'errors' 'numbers' 'stack' 'text'] {import}\n{body}"
                )
            }
        };
        return Case::new(id(seed, index), source)
            .with("files", files)
            .with("inputs", inputs)
            .with("may_not_end", true)
            .in_dialect(generator.dialect);
    }
}

struct Generator {
    grammar: &'static Grammar,
    dialect: Dialect,
    rng: Rng,
    allows_dynamic: bool,
    allows_faults: bool,
    /// Whether strings of code are disguised, as names always are.
    folds_strings: bool,
    /// Whether variables are words, as is usual in the default dialect, or else go by name.
    declares_variables: bool,
    modules: Vec<Module>,
    /// The one that is being written, or else the main file is.
    module: Option<usize>,
    /// Only the helpers before this one may be named, so no redefinition can make a cycle.
    ceiling: usize,
    /// The helpers that need a definition.
    used: BTreeSet<usize>,
    /// The text of every string, in which a disguise may hide the name of a variable.
    spelled_out: String,
    /// Whether strings have nested too deeply to be written.
    is_out_of_quotes: bool,
}

impl Generator {
    fn new(family: Family, mut rng: Rng) -> Self {
        let (grammar, dialects) = (family.grammar(), family.dialects());
        let dialect = dialects[rng.usize(..dialects.len())];
        let has_modules = rng.u8(..4) < family.quarters_with_modules();
        Self {
            grammar,
            dialect,
            // A program with one dynamic string is compiled differently throughout, so most have none.
            allows_dynamic: rng.u8(..3) == 0,
            allows_faults: rng.u8(..5) == 0,
            folds_strings: rng.u8(..4) == 0,
            declares_variables: dialect == Dialect::Default && rng.u8(..5) > 0,
            modules: if has_modules {
                modules::plan(grammar.helpers.len(), dialect, &mut rng)
            } else {
                Vec::new()
            },
            rng,
            module: None,
            ceiling: grammar.helpers.len(),
            used: BTreeSet::new(),
            spelled_out: String::new(),
            is_out_of_quotes: false,
        }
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
        // A module runs before the helpers of the main file are defined.
        let is_in_reach = |(helper, _): (usize, &str)| {
            helper < self.ceiling && (self.module.is_none() || self.home(helper).is_some())
        };
        (self.allows_dynamic || !rule.is_dynamic)
            && (self.allows_faults || !rule.is_fault)
            && rule.dialect.is_none_or(|dialect| dialect == self.dialect)
            && rule.tokens.iter().filter_map(|token| self.grammar.helper_in(token)).all(is_in_reach)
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
            let part = if matches!(token, "«" | "‹") {
                enclosing.push(std::mem::take(&mut parts));
                continue;
            } else if matches!(token, "»" | "›") {
                let outer = enclosing.pop().expect("the grammar's quotes are balanced");
                let may_fold = token == "›" || (self.folds_strings && self.rng.bool());
                self.string(&std::mem::replace(&mut parts, outer).join(" "), may_fold)
            } else if let Some(symbol) = token.strip_prefix('$') {
                self.derive(symbol, depth)
            } else if let Some((helper, word)) = self.grammar.helper_in(token) {
                self.used.insert(helper);
                if token.starts_with('&') {
                    self.define(helper, depth)
                } else if token.starts_with('~') {
                    self.variable(word)
                } else {
                    self.qualified(helper, word)
                }
            } else {
                match token {
                    "DISCARD" => self.dialect.rules().discard_word,
                    "IMPORT" => self.dialect.rules().import_word,
                    word => word,
                }
                .to_owned()
            };
            parts.push(part);
        }
        parts.join(" ")
    }

    /// Code that gives `text`.
    fn string(&mut self, text: &str, may_fold: bool) -> String {
        self.spelled_out += &format!("{text}\n");
        let is_folded = may_fold && self.rng.u8(..5) > 0;
        let disguised =
            is_folded.then(|| strings::disguised(text, self.dialect, &mut self.rng)).flatten();
        let code = disguised.or_else(|| strings::quoted(text, self.dialect));
        self.is_out_of_quotes |= code.is_none();
        code.unwrap_or_default()
    }
}
