//! Reads the grammars. The header of `default.txt` describes their notation.

use std::collections::HashMap;

use forthic_runtime::Dialect;

#[derive(Default)]
pub struct Grammar {
    symbols: HashMap<&'static str, Vec<Rule>>,
    pub helpers: Vec<Helper>,
}

#[derive(Default)]
pub struct Rule {
    pub tokens: Vec<&'static str>,
    pub is_dynamic: bool,
    pub is_fault: bool,
    /// The only dialect that it suits.
    pub dialect: Option<Dialect>,
}

pub struct Helper {
    pub name: &'static str,
    pub role: Role,
    /// For a variable, the code that gives it its first value.
    pub definition: Vec<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Word,
    /// A variable that most programs push at their end.
    Result,
    /// A variable that few do.
    Scratch,
}

/// The name in `~name`. The word `~>` is none.
fn variable_in(token: &str) -> Option<&str> {
    token.strip_prefix('~').filter(|name| name.starts_with(char::is_alphabetic))
}

impl Rule {
    fn parse(line: &'static str) -> Self {
        let mut rule = Self::default();
        for token in line.split_whitespace() {
            let label = token.strip_suffix(':').filter(|_| rule.tokens.is_empty());
            let dialect = label.and_then(Dialect::named);
            match label {
                Some("dynamic") => rule.is_dynamic = true,
                Some("fault") => rule.is_fault = true,
                _ if dialect.is_some() => rule.dialect = dialect,
                _ => rule.tokens.push(token),
            }
        }
        rule
    }

    pub fn is_plain(&self) -> bool {
        !self.is_fault && !self.tokens.iter().any(|token| token.starts_with(['$', '&', '%']))
    }
}

impl Helper {
    /// Whether it is an ordinary definition or memo, which a module can export.
    pub fn is_exportable(&self) -> bool {
        matches!(self.definition[0], ":" | "@:")
    }
}

impl Grammar {
    pub fn parse(text: &'static str) -> Self {
        let mut grammar = Self::default();
        let mut symbol = "";
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let mut tokens = line.split_whitespace().peekable();
            let first = tokens.next().unwrap_or_default();
            if line.starts_with(' ') {
                grammar.symbols.entry(symbol).or_default().push(Rule::parse(line));
            } else if let Some(name) = first.strip_prefix('%') {
                grammar.helpers.push(Helper {
                    name,
                    role: Role::Word,
                    definition: tokens.collect(),
                });
            } else if let Some(name) = variable_in(first) {
                let is_scratch = tokens.next_if_eq(&"scratch:").is_some();
                let role = if is_scratch { Role::Scratch } else { Role::Result };
                let definition = tokens.chain([first, "!"]).collect();
                grammar.helpers.push(Helper { name, role, definition });
            } else {
                symbol = first;
            }
        }
        grammar
    }

    pub fn has(&self, symbol: &str) -> bool {
        self.symbols.contains_key(symbol)
    }

    pub fn rules(&self, symbol: &str) -> &[Rule] {
        self.symbols.get(symbol).unwrap_or_else(|| panic!("the grammar has no `{symbol}`"))
    }

    /// The helper that `%NAME`, `&NAME` or `~name` mentions, and the word as the program spells it.
    pub fn helper_in<'a>(&self, token: &'a str) -> Option<(usize, &'a str)> {
        let word = token.strip_prefix(['%', '&']).or_else(|| variable_in(token))?;
        let name = word.trim_end_matches(['!', '@']);
        let helper = self.helpers.iter().position(|helper| helper.name == name);
        Some((helper.unwrap_or_else(|| panic!("the grammar has no `%{name}`")), word))
    }
}
