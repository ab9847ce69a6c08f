//! What the compiler is told about the words that a host provides.

use forthic_runtime::embed::Outline;
use forthic_runtime::machine::builtin::StackEffect;
use forthic_runtime::{Source, Span};

use crate::diagnostic::Diagnostic;

/// The host's words, and the modules whose words are taken on trust.
#[derive(Clone, Debug, Default)]
pub struct Hosts {
    pub(crate) words: Vec<HostWord>,
    pub(crate) trusted: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct HostWord {
    /// Empty for a word that needs no import.
    pub module: String,
    pub name: String,
    pub effect: StackEffect,
    pub is_async: bool,
    /// The names of its options, if they are known.
    pub options: Vec<String>,
}

impl Hosts {
    /// Each declared word's module, name and effect.
    pub fn words(&self) -> impl Iterator<Item = (&str, &str, &StackEffect)> {
        self.words.iter().map(|word| (word.module.as_str(), word.name.as_str(), &word.effect))
    }

    /// Accepts any word of `module`, with any effect.
    pub fn trust(&mut self, module: impl Into<String>) {
        self.trusted.push(module.into());
    }

    /// Reads lines such as `jira.SEARCH ( query:string -- tickets:array )` and `jira.*`, and gives
    /// the faults in them.
    #[must_use]
    pub fn declare(&mut self, file: &Source) -> Vec<Diagnostic> {
        let mut start = 0;
        let fault = |line: &str| {
            let text = line.split('#').next().unwrap_or_default().trim_end();
            let span = Span::new(text.len() - text.trim_start().len(), text.len()).shifted(start);
            start += line.len();
            let message = self.declare_line(text.trim_start()).err()?;
            let help = "write `module.WORD ( name:type name -- name )`, or `module.*` to trust a whole module";
            Some(Diagnostic::error("host-declaration", span, message).help(help))
        };
        file.text().split_inclusive('\n').filter_map(fault).collect()
    }

    /// After the effect, `notation` may have `async`, and a `.name` for each option.
    pub fn add(&mut self, module: &str, name: &str, notation: &str) -> Result<(), String> {
        let (effect, rest) =
            notation.split_at(notation.rfind(')').map_or(notation.len(), |end| end + 1));
        let (effect, mut options, mut is_async) = (StackEffect::parse(effect)?, Vec::new(), false);
        for remark in rest.split_whitespace() {
            match remark.strip_prefix('.') {
                Some(option) => options.push(option.to_owned()),
                None if remark == "async" => is_async = true,
                None => {
                    return Err(format!(
                        "is followed by `{remark}`, which is neither `async` nor an `.option`"
                    ));
                }
            }
        }
        self.words.push(HostWord {
            module: module.into(),
            name: name.into(),
            effect,
            is_async,
            options,
        });
        Ok(())
    }

    /// The words of a machine. One whose effect cannot be read may do anything.
    pub(crate) fn of_machine(machine: &Outline) -> Self {
        let mut hosts = Self::default();
        for [module, name, effect] in &machine.hosts {
            let added =
                hosts.add(module, name, effect).or_else(|_| hosts.add(module, name, "( -- ? )"));
            added.expect("the second effect is sound");
        }
        hosts
    }

    fn declare_line(&mut self, line: &str) -> Result<(), String> {
        let (word, notation) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let (module, name) = word.split_once('.').unwrap_or(("", word));
        let notation = notation.trim_start();
        match (name, notation) {
            _ if line.is_empty() => {}
            ("*", "") if !module.is_empty() => self.trust(module),
            ("", _) => return Err(format!("`{word}` names no word")),
            (_, "") => return Err(format!("`{word}` has no stack effect")),
            _ => self
                .add(module, name, notation)
                .map_err(|cause| format!("the effect of `{word}` {cause}"))?,
        }
        Ok(())
    }
}

/// Whether an import with `prefix` could give `name`.
pub(crate) fn has_prefix(name: &str, prefix: &str) -> bool {
    prefix.is_empty() || name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with('.'))
}
