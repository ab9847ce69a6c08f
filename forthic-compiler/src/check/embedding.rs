//! What the Rust around a program needs to know about it.

use forthic_runtime::machine::dictionary::{Action, DefinitionId, VariableId};
use forthic_runtime::{SourceRef, Span};

use super::Checker;
use crate::diagnostic::Diagnostic;
use crate::infer::{EffectComment, Inference, Read, comment_of};
use crate::tree::{EntryPoint, Finding, Problem, SourceSpan};

/// A Rust variable that the program uses as `$name`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    /// Without the `$`. It may go on to a field, as in `order.id`.
    pub name: String,
    /// Its first use, which is nowhere if that is in an imported file.
    pub span: Span,
    pub reads: Vec<FieldRead>,
}

/// A field that the program reads in a captured variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FieldRead {
    /// The way to it, in which `None` stands for any item or value.
    pub path: Vec<Option<String>>,
    /// The imported file that holds `span`, if it is not the program's own.
    pub file: Option<SourceRef>,
    pub span: Span,
}

/// A word that Rust code can call.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    pub name: String,
    /// Each with the name that its effect comment gives it, or else an empty one.
    pub inputs: Vec<String>,
}

impl Checker<'_> {
    pub(super) fn captures(&self) -> Vec<Capture> {
        let read = |Read { path, place }: Read| {
            let name = path.last().cloned().flatten().unwrap_or_default();
            let (file, span) =
                self.files.place(self.locate_before(&name, self.locate_place(&place)));
            FieldRead {
                path: path.iter().map(|step| step.as_deref().map(str::to_owned)).collect(),
                file,
                span,
            }
        };
        let capture = |(&(cell, at), reads): (&(VariableId, SourceSpan), Vec<Read>)| {
            let (file, span) = self.files.place(self.locate(at));
            Capture {
                name: self.program.variables[cell.index()].name[1..].to_owned(),
                span: if file.is_none() { span } else { Span::default() },
                reads: reads.into_iter().map(read).collect(),
            }
        };
        self.program
            .captures
            .iter()
            .zip(Inference::reads_of_captures(self.program))
            .map(capture)
            .collect()
    }

    pub(super) fn exports(&mut self) -> Vec<Export> {
        self.program
            .entries
            .iter()
            .map(|entry| Export { name: entry.name.to_string(), inputs: self.inputs(entry) })
            .collect()
    }

    /// The arguments that Rust passes: what the word certainly takes, or else what its comment says.
    fn inputs(&mut self, entry: &EntryPoint) -> Vec<String> {
        let nameless = vec![String::new(); entry.stack.inputs()];
        let info = |id: DefinitionId| &self.program.definitions[id.index()];
        let Some(Action::Call(id)) = self.program.dictionary.find(&entry.name) else {
            return nameless;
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
        let name = |(operand, _): (String, _)| {
            operand.split([':', '[', '{']).next().unwrap_or_default().to_owned()
        };
        let stated = comment_of(self.program, info(id))
            .filter(|it| counts(it) || it.inputs.len() == nameless.len())
            .map(|it| it.inputs.into_iter().map(name).collect());
        // A server passes whole stacks.
        if stated.is_none() && !is_certain && !self.settings.is_standalone {
            let message = format!("cannot tell how many values `{}` takes", entry.name);
            let help = "end the definition with a comment such as `# ( a b -- c )`";
            self.diagnostics.push(
                Diagnostic::error("unknown-effect", self.locate(info(id).at), message).help(help),
            );
        }
        stated.unwrap_or(nameless)
    }

    /// Whether an unknown name claims to be in a host's module, which no dynamic code adds to.
    pub(super) fn is_of_host(&self, finding: &Finding) -> bool {
        let module = self.program.token(finding.at).split_once('.').map(|(module, _)| module);
        matches!(finding.problem, Problem::UnknownWord { .. })
            && self.program.hosts.words.iter().any(|word| Some(word.module.as_str()) == module)
    }
}
