//! What the resolver has taken each token for, which only an editor asks.

#![cfg_attr(not(feature = "editor"), allow(dead_code))]

use foldhash::{HashMap, HashSet};
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::{Action, DefinitionId, HostId, ModuleId, VariableId};
use forthic_runtime::{Span, Text, Value};

use super::{Reason, SourceSpan, TextId};

/// The default is the program's own file. A run comes after the one that starts it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RunId(pub usize);

/// A file, or a string as one word runs it. Equal strings share a text, but not a run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Run {
    pub text: TextId,
    /// `None` for a file.
    pub runner: Option<Spot>,
}

/// A token of a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spot {
    pub run: RunId,
    pub span: Span,
}

/// What a name can stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Definition(DefinitionId),
    Variable(VariableId),
    Constant(VariableId),
    Module(Text),
    Builtin(&'static Word),
    Host(HostId),
}

impl Symbol {
    pub fn of(action: &Action) -> Option<Self> {
        Some(match action {
            Action::Call(id) | Action::Memo { definition: id, .. } => Self::Definition(*id),
            Action::Push(Value::Variable(id))
            | Action::Variable(id)
            | Action::Snapshot { variable: id, .. } => Self::Variable(*id),
            Action::Constant(id) => Self::Constant(*id),
            Action::Builtin(word) => Self::Builtin(word),
            Action::Host(id) => Self::Host(*id),
            Action::Imported(_, own) => return Self::of(own),
            _ => return None,
        })
    }
}

pub enum Event {
    /// The token is the symbol's name, or the header of its definition.
    Is(Symbol),
    /// The word is given the symbol's name as a string.
    IsGiven(Text, Symbol),
    /// The word exports the name from this module, which may define it later.
    Exports(Text, ModuleId),
    /// The word is given a template that names the variable.
    Fills(Text, VariableId),
    Dynamic(Reason),
}

/// It stays empty unless it is on.
#[derive(Default)]
pub struct Trace {
    pub is_on: bool,
    /// While a definition that has real callers is walked for any caller.
    pub is_hypothetical: bool,
    /// Indexed by [`RunId`].
    pub runs: Vec<Run>,
    pub ids: HashMap<Run, RunId>,
    /// Where each is made, indexed by [`DefinitionId`].
    pub definitions: Vec<Spot>,
    pub called: HashSet<DefinitionId>,
    pub events: Vec<(Spot, Event)>,
    /// The token that is being resolved.
    pub at: Spot,
}

impl Trace {
    /// Goes into a file, or into a string that the current word runs. Gives the spot to return to.
    pub fn enter(&mut self, text: TextId, is_file: bool) -> Spot {
        let outer = self.at;
        if self.is_on {
            let run = Run { text, runner: (!is_file).then_some(outer) };
            self.at.run = *self.ids.entry(run).or_insert_with(|| {
                self.runs.push(run);
                RunId(self.runs.len() - 1)
            });
        }
        outer
    }

    /// The body of a word from `DEFINE` is written nowhere, and so stays at that word.
    pub fn move_to(&mut self, at: SourceSpan) {
        if self.is_on && self.runs[self.at.run.0].text == at.text {
            self.at.span = at.span;
        }
    }

    pub fn note(&mut self, event: impl FnOnce() -> Option<Event>) {
        if self.is_on {
            self.events.extend(event().map(|event| (self.at, event)));
        }
    }

    pub fn note_name(&mut self, name: &Text, symbol: Symbol) {
        self.note(|| Some(Event::IsGiven(name.clone(), symbol)));
    }
}
