//! Binds parsed items to what they mean now.

use std::sync::Arc;

use super::{DefinitionId, Dictionary, HostId, ModuleId, VariableId};
use crate::machine::builtin::Word;
use crate::syntax::escapes::{string_of, without_entities};
use crate::syntax::{self, Item, ItemKind};
use crate::{Error, ErrorKind, Source, SourceRef, Span, Text, Value};

/// An item with its meaning.
#[derive(Clone, Debug)]
pub struct Op {
    pub action: Action,
    pub span: Span,
    /// Whether the item is a name, which is what a profile counts.
    pub is_name: bool,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// A literal, a variable, or the mark of `[`.
    Push(Value),
    /// A literal whose value depends on the day or the time zone.
    LocalLiteral(Text),
    /// Pushes a variable's value, in a dialect where its name does that.
    Variable(VariableId),
    /// In a definition it pushes the value from when that was made, which `cell` keeps.
    Snapshot {
        variable: VariableId,
        cell: VariableId,
    },
    Builtin(&'static Word),
    Call(DefinitionId),
    Host(HostId),
    /// Pushes what a Rust variable held when the block started.
    Captured(VariableId),
    /// Pushes what `CONSTANT` was given.
    Constant(VariableId),
    Memo {
        definition: DefinitionId,
        cell: VariableId,
        usage: MemoUse,
    },
    /// An imported word runs with its own module open, so its strings see its neighbours.
    Imported(ModuleId, Box<Action>),
    CloseArray,
    CloseRecord,
    OpenModule(ModuleId),
    /// A `{name` that makes a module each time, where it may run more than once.
    OpenNewModule,
    CloseModule,
    Fail(Error),
}

impl Action {
    pub fn may_take_options(&self) -> bool {
        matches!(self, Self::Host(_))
            || matches!(self, Self::Builtin(word) if !word.options.is_empty())
    }
}

/// Which of a memo's three words this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MemoUse {
    /// `NAME`
    Get,
    /// `NAME!`
    Refresh,
    /// `NAME!@`
    RefreshAndGet,
}

/// A definition, with its words bound.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Text,
    pub source: SourceRef,
    pub ops: Vec<Op>,
    /// Where a memo keeps its value.
    pub cell: Option<VariableId>,
}

impl Definition {
    /// Each variable whose value it keeps, with the cell for that.
    pub fn snapshots(&self) -> impl Iterator<Item = (VariableId, VariableId)> {
        self.ops.iter().filter_map(|op| match op.action {
            Action::Snapshot { variable, cell } => Some((variable, cell)),
            _ => None,
        })
    }

    /// What stands between its name and its `;`.
    pub(super) fn code(&self) -> Value {
        match &self.ops[..] {
            [Op { action: Action::Push(code), span, .. }, _] if *span == Span::default() => {
                code.clone()
            }
            ops => {
                let extent = ops
                    .first()
                    .zip(ops.last())
                    .map(|(first, last)| Span::new(first.span.start, last.span.end));
                self.source.slice(extent.unwrap_or_default()).into()
            }
        }
    }

    /// The first unknown name or syntax fault, which keeps the definition from being made.
    pub fn fault(&self) -> Option<Error> {
        self.ops.iter().find_map(|op| match &op.action {
            Action::Fail(error) => Some(error.clone().through(self.source.clone(), op.span.start)),
            _ => None,
        })
    }
}

impl Dictionary {
    /// What `name` means: the open modules come first, then the built-in words, then literals.
    pub fn bind_name(&self, name: &str) -> Action {
        let unknown =
            || Action::Fail(Error::new(ErrorKind::UnknownWord, format!("unknown word `{name}`")));
        match self.find(&name.into()).or_else(|| self.built_in(name)) {
            Some(action) if !self.permits(&action) => Action::Fail(Error::new(
                ErrorKind::Denied,
                format!("the host does not allow the word `{name}`"),
            )),
            found => found.unwrap_or_else(unknown),
        }
    }

    /// What `name` means in an empty dictionary.
    pub(super) fn built_in(&self, name: &str) -> Option<Action> {
        self.library?.meaning(name, self.dialect)
    }

    /// Binds any item but a definition. `{name` makes its module if that is missing.
    pub fn bind(&mut self, source: &Source, item: &Item) -> Op {
        let action = match &item.kind {
            ItemKind::Name => {
                self.bind_name(&without_entities(source.slice(item.span), self.dialect))
            }
            ItemKind::Text { content } => {
                Action::Push((*string_of(source, item.span, *content)).into())
            }
            ItemKind::OpenArray | ItemKind::OpenRecord => Action::Push(Value::Mark),
            ItemKind::CloseArray => Action::CloseArray,
            ItemKind::CloseRecord => Action::CloseRecord,
            ItemKind::OpenModule { .. } if self.dialect.rules().braces_open_new_modules => {
                match source.name() {
                    Some(_) => Action::OpenModule(self.module_at(item.span.start)),
                    None => Action::OpenNewModule,
                }
            }
            ItemKind::OpenModule { name } => {
                let name: Text = source.slice(*name).into();
                let reaches_out = self.dialect.rules().modules_reach_out || name.is_empty();
                let found = self.find_module(&name).filter(|_| reaches_out);
                Action::OpenModule(
                    found.unwrap_or_else(|| self.child_module(self.current_module(), &name)),
                )
            }
            ItemKind::CloseModule => Action::CloseModule,
            ItemKind::Fault(fault) => Action::Fail((*fault).into()),
            ItemKind::Define(_) => unreachable!("definitions go to `bind_definition`"),
        };
        Op { action, span: item.span, is_name: item.kind == ItemKind::Name }
    }

    /// Binds a definition's words, in the modules that its own braces open.
    pub fn bind_definition(
        &mut self,
        source: &SourceRef,
        syntax: &syntax::Definition,
    ) -> Definition {
        let scope = self.scope;
        let bind = |item: &Item| {
            let mut op = self.bind(source, item);
            match op.action {
                Action::Variable(variable) => {
                    op.action = Action::Snapshot { variable, cell: self.new_cell() }
                }
                Action::OpenModule(_) if self.dialect.rules().braces_open_new_modules => {
                    op.action = Action::OpenNewModule
                }
                _ if self.dialect.rules().braces_open_new_modules => {}
                Action::OpenModule(module) => self.open(module),
                // It may close a module that a caller opens.
                Action::CloseModule => drop(self.close()),
                _ => {}
            }
            op
        };
        let ops = syntax.body.iter().map(bind).collect();
        self.scope = scope;
        let cell = syntax.is_memo.then(|| self.new_cell());
        Definition { name: source.slice(syntax.name).into(), source: source.clone(), ops, cell }
    }

    /// The definition that `MEMO` or `DEFINE` makes, which binds `code` each time it runs.
    pub fn definition_of_string(&mut self, name: &Text, code: &Value, is_memo: bool) -> Definition {
        let run = self.library.expect("code that defines words has handed one over").run_word();
        let op = |action, span| Op { action, span, is_name: false };
        let ops = vec![
            op(Action::Push(code.clone()), Span::default()),
            op(Action::Builtin(run), Span::new(0, run.name.len())),
        ];
        Definition {
            name: name.clone(),
            source: Source::static_string(run.name).into(),
            ops,
            cell: is_memo.then(|| self.new_cell()),
        }
    }

    /// Adds `definition` to the current module. Words already bound to an older one keep that.
    pub fn add(&mut self, definition: Definition) -> DefinitionId {
        let id = DefinitionId::from_index(self.definitions.len());
        self.definitions.push(Arc::new(definition));
        self.name_definition(id);
        id
    }

    pub(super) fn name_definition(&mut self, id: DefinitionId) {
        let (module, definition) = (self.current_module(), Arc::clone(self.definition(id)));
        let Some(cell) = definition.cell else {
            return self.add_word(module, definition.name.clone(), Action::Call(id));
        };
        for (suffix, usage) in
            [("", MemoUse::Get), ("!", MemoUse::Refresh), ("!@", MemoUse::RefreshAndGet)]
        {
            let name = format!("{}{suffix}", definition.name).into();
            self.add_word(module, name, Action::Memo { definition: id, cell, usage });
        }
    }

    /// Makes `name` a word of the current module that pushes what the returned cell holds.
    pub fn add_constant(&mut self, name: &Text) -> VariableId {
        let cell = self.cell_for_constant(name);
        self.add_word(self.current_module(), name.clone(), Action::Constant(cell));
        cell
    }

    /// The code between the name and the `;` of the definition that `action` calls.
    pub(crate) fn source_of(&self, action: &Action) -> Option<Value> {
        match action {
            Action::Imported(_, word) => self.source_of(word),
            Action::Call(id) | Action::Memo { definition: id, .. } => {
                Some(self.definition(*id).code())
            }
            _ => None,
        }
    }

    /// Makes `name` a word of the app module that pushes what the returned cell holds.
    pub fn capture(&mut self, name: &Text) -> VariableId {
        if let Some(Action::Captured(cell)) = self.modules[0].words.get(name) {
            return *cell;
        }
        let cell = self.new_cell();
        self.add_word(ModuleId::default(), name.clone(), Action::Captured(cell));
        cell
    }

    /// Whether the program in `source` can bind `name` as it would in an empty dictionary.
    pub(crate) fn leaves_free(&self, name: &str, source: &'static Source) -> bool {
        let name = Text::from(name);
        let mut words = self.modules.iter().filter_map(|module| module.words.get(&name));
        let variables: Vec<bool> =
            self.modules.iter().map(|module| module.variables.contains_key(&name)).collect();
        // Where there are locals, any variable may hide one.
        let is_shadowing = self.built_in(&name).is_some();
        let hides = is_shadowing || self.dialect.rules().has_locals;
        match (words.next(), words.next()) {
            (None, _) => !(variables[1..].contains(&true) || (variables[0] && hides)),
            // An earlier run of the same program made it, and this one makes it again.
            (Some(word), None) => {
                !is_shadowing && !variables.contains(&true) && self.is_from(word, source)
            }
            (Some(_), Some(_)) => false,
        }
    }

    fn is_from(&self, word: &Action, source: &'static Source) -> bool {
        match word {
            Action::Call(id) | Action::Memo { definition: id, .. } => {
                std::ptr::eq(&*self.definition(*id).source, source)
            }
            Action::Imported(_, word) => self.is_from(word, source),
            _ => true,
        }
    }

    pub(super) fn add_word(&mut self, module: ModuleId, name: Text, action: Action) {
        if self.is_news(module, &name, &action) {
            self.changed(&name);
            self.modules[module.index()].words.insert(name, action);
        }
    }
}
