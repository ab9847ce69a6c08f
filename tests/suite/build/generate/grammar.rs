//! Reads the grammars. The header of `grammar.txt` describes their notation.

use std::collections::HashMap;
use std::sync::LazyLock;

pub static GRAMMAR: LazyLock<Grammar> =
    LazyLock::new(|| Grammar::parse(include_str!("grammar.txt")));

pub static PORTABLE: LazyLock<Grammar> =
    LazyLock::new(|| Grammar::parse(include_str!("portable.txt")));

#[derive(Default)]
pub struct Grammar {
    symbols: HashMap<&'static str, Vec<Rule>>,
    pub helpers: Vec<Helper>,
}

pub struct Rule {
    pub tokens: Vec<&'static str>,
    pub is_dynamic: bool,
    pub is_fault: bool,
}

pub struct Helper {
    name: &'static str,
    pub definition: Vec<&'static str>,
}

impl Rule {
    fn parse(line: &'static str) -> Self {
        let mut tokens: Vec<_> = line.split_whitespace().collect();
        let (is_dynamic, is_fault) = (tokens[0] == "dynamic:", tokens[0] == "fault:");
        if is_dynamic || is_fault {
            tokens.remove(0);
        }
        Self { tokens, is_dynamic, is_fault }
    }

    pub fn is_plain(&self) -> bool {
        !self.is_fault && !self.tokens.iter().any(|token| token.starts_with(['$', '&', '%']))
    }
}

impl Grammar {
    fn parse(text: &'static str) -> Self {
        let mut grammar = Self::default();
        let mut symbol = "";
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let mut tokens = line.split_whitespace();
            let first = tokens.next().unwrap_or_default();
            if line.starts_with(' ') {
                grammar.symbols.entry(symbol).or_default().push(Rule::parse(line));
            } else if let Some(name) = first.strip_prefix('%') {
                grammar.helpers.push(Helper { name, definition: tokens.collect() });
            } else {
                symbol = first;
            }
        }
        grammar
    }

    pub fn rules(&self, symbol: &str) -> &[Rule] {
        self.symbols.get(symbol).unwrap_or_else(|| panic!("the grammar has no `{symbol}`"))
    }

    /// The helper that `%NAME` or `&NAME` mentions, and the word as the program spells it.
    pub fn helper_in<'a>(&self, token: &'a str) -> Option<(usize, &'a str)> {
        let word = token.strip_prefix(['%', '&'])?;
        let name = word.trim_end_matches(['!', '@']);
        let helper = self.helpers.iter().position(|helper| helper.name == name);
        Some((helper.unwrap_or_else(|| panic!("the grammar has no `%{name}`")), word))
    }
}
