//! What the Rust around a program needs to know about it.

use forthic_runtime::Span;
use forthic_runtime::machine::dictionary::{Action, DefinitionId};

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::infer::{EffectComment, comment_of};
use crate::tree::{EntryPoint, Finding, Problem};

/// A Rust variable that the program uses as `$name`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    /// Without the `$`.
    pub name: String,
    /// Its first use, which is nowhere if that is in an imported file.
    pub span: Span,
}

/// A word that Rust code can call.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    pub name: String,
    pub inputs: usize,
}

impl Checker<'_> {
    pub(super) fn captures(&self) -> Vec<Capture> {
        let capture = |&(cell, at): &(forthic_runtime::machine::dictionary::VariableId, _)| {
            let (file, span) = self.files.place(self.locate(at));
            Capture {
                name: self.program.variables[cell.index()].name[1..].to_owned(),
                span: if file.is_none() { span } else { Span::default() },
            }
        };
        self.program.captures.iter().map(capture).collect()
    }

    pub(super) fn exports(&mut self) -> Vec<Export> {
        self.program
            .entries
            .iter()
            .map(|entry| Export { name: entry.name.to_string(), inputs: self.inputs(entry) })
            .collect()
    }

    /// How many arguments Rust passes: what the word certainly takes, or else what its comment says.
    fn inputs(&mut self, entry: &EntryPoint) -> usize {
        let info = |id: DefinitionId| &self.program.definitions[id.index()];
        let Some(Action::Call(id)) = self.program.dictionary.find(&entry.name) else {
            return entry.stack.inputs();
        };
        let is_certain = entry.stack.has_floor() && entry.stack.pulled == entry.stack.inputs();
        // A comment with shapes must not change the method of a word whose effect is certain.
        let counts = |it: &EffectComment| {
            !is_certain
                || !self
                    .program
                    .token(it.at)
                    .split(')')
                    .next()
                    .is_some_and(|it| it.contains(['[', '{']))
        };
        let stated = comment_of(self.program, info(id)).filter(counts).map(|it| it.inputs.len());
        if stated.is_none() && !is_certain {
            let message = format!("cannot tell how many values `{}` takes", entry.name);
            let help = "end the definition with a comment such as `# ( a b -- c )`";
            self.diagnostics.push(
                Diagnostic::error("unknown-effect", self.locate(info(id).at), message).help(help),
            );
        }
        stated.unwrap_or(entry.stack.inputs())
    }

    /// Whether an unknown name claims to be in a host's module, which no dynamic code adds to.
    pub(super) fn is_of_host(&self, finding: &Finding) -> bool {
        let module = self.program.token(finding.at).split_once('.').map(|(module, _)| module);
        matches!(finding.problem, Problem::UnknownWord { .. })
            && self.program.hosts.words.iter().any(|word| Some(word.module.as_str()) == module)
    }
}
