//! Runs bound operations.
//!
//! A definition's names were bound when it was made. Text binds each name just before it runs, so
//! it is bound a stretch at a time, and bound again from wherever the dictionary changes.

use std::sync::Arc;

use super::Vm;
use super::cache::Bound;
use crate::base::memory;
use crate::limits::{CALL_DEPTH, STRING_DEPTH, with_stack};
use crate::machine::builtin::{Role, Word, stack_arguments};
use crate::machine::dictionary::{Action, DefinitionId, Dictionary, MemoUse, Op, VariableId};
use crate::syntax::{Item, ItemKind, Sequel, local_literal, parse};
use crate::{Error, ErrorKind, Result, Source, SourceRef, Text, Value};

/// Items bound ahead at once. More would make a file of many definitions take quadratic time.
const STRETCH: usize = 256;

/// A program that the interpreter can run any number of times.
#[derive(Clone)]
pub struct Parsed {
    pub(super) source: SourceRef,
    pub(super) items: Arc<[Item]>,
}

impl Parsed {
    pub(crate) fn new(source: impl Into<SourceRef>) -> Self {
        let source = source.into();
        Self { items: parse(&source).into(), source }
    }
}

impl Vm {
    /// Interprets a whole program.
    pub(crate) fn interpret_program(&mut self, Parsed { source, items }: &Parsed) -> Result<()> {
        self.start(source.clone())?;
        self.declare_presets();
        with_stack(|| self.run_items(source, items))?;
        self.finish(source.clone())
    }

    /// Runs a word on the stack.
    #[inline]
    pub(crate) fn perform(&mut self, word: &Word) -> Result<()> {
        (self.form_of(word).function.on_stack)(self)
    }

    /// Runs a word whose code is interpreted, and so can run in lanes.
    #[inline(always)]
    pub(crate) fn perform_late(&mut self, word: &Word) -> Result<()> {
        if self.bridge.is_some() && matches!(word.role, Role::Map) {
            self.map_in_lanes(word)
        } else {
            self.perform(word)
        }
    }

    #[inline]
    fn form_of<'a>(&self, word: &'a Word) -> &'a Word {
        word.array_form
            .filter(|_| matches!(self.stack().last(), Some(Value::Array(_))))
            .unwrap_or(word)
    }

    /// Runs a string of code. NULL does nothing.
    pub(crate) fn interpret(&mut self, code: &Value) -> Result<()> {
        match code {
            Value::Text(text) if !text.is_empty() => {
                let bound = self.bound(text)?;
                self.run_bound(&bound)
            }
            Value::Text(_) | Value::Null => self.step(),
            other => Err(Error::expected("a string of code", other)),
        }
    }

    pub(crate) fn load_screen(&mut self, name: &Text) -> Result<()> {
        self.begin_screen(name.clone())?;
        let code = self.world().dictionary.screen(name).cloned().into();
        self.interpret(&code)?;
        self.loading_screens.pop();
        Ok(())
    }

    /// Notes that a screen is loading, until it ends or an error is caught further out.
    pub(crate) fn begin_screen(&mut self, name: Text) -> Result<()> {
        if self.loading_screens.contains(&name) {
            return Err(Error::screen_loop(&name));
        }
        self.loading_screens.push(name);
        Ok(())
    }

    /// Pops what a code argument has left for the word that ran it.
    #[inline]
    pub(crate) fn take_results<const N: usize>(&mut self) -> Result<[Value; N]> {
        self.take()
            .map_err(|_| Error::of_word(ErrorKind::StackUnderflow, "got no result from its code"))
    }

    #[inline]
    pub(super) fn run_bound(&mut self, bound: &Bound) -> Result<()> {
        self.step()?;
        let depth = self.world().string_depth;
        if depth >= STRING_DEPTH {
            return Err(Error::too_deep());
        }
        self.world().string_depth = depth + 1;
        let result = with_stack(|| {
            let done = self.run_ops(&bound.source, &bound.ops, true)?;
            if done == bound.items.len() {
                Ok(())
            } else {
                self.run_items(&bound.source, &bound.items[done..])
            }
        });
        self.world().string_depth = depth;
        result
    }

    pub(crate) fn run_items(&mut self, source: &SourceRef, mut items: &[Item]) -> Result<()> {
        while let Some(item) = items.first() {
            let done = if let ItemKind::Define(syntax) = &item.kind {
                self.define_with(|dictionary| dictionary.define(source, syntax))
                    .map_err(|error| self.advise_on_word(error))?;
                1
            } else {
                let mut ops = self.bind_leading(source, items);
                if ops.is_empty() {
                    ops.push(self.change_dictionary(|names| names.bind(source, item)));
                }
                self.run_ops(source, &ops, true)?
            };
            items = &items[done..];
        }
        Ok(())
    }

    /// Makes a definition, and readies its cells.
    pub(crate) fn define_with(
        &mut self,
        define: impl FnOnce(&mut Dictionary) -> Result<DefinitionId>,
    ) -> Result<()> {
        let earlier = self.world().dictionary.definition_count();
        let id = self.change_dictionary(define)?;
        let world = self.world();
        world.link.notice_definition(id);
        let definition = Arc::clone(world.dictionary.definition(id));
        memory::charge(size_of_val(&definition.ops[..]));
        for (variable, cell) in definition.snapshots() {
            *self.cell_mut(cell) = self.cell(variable).clone();
        }
        let is_new = id.index() >= earlier;
        if is_new && let Some(cell) = definition.cell {
            self.empty_memo_cell(cell);
        }
        Ok(())
    }

    /// Binds the first of `items`, up to one that may add to the dictionary by being bound.
    pub(super) fn bind_leading(&mut self, source: &Source, items: &[Item]) -> Vec<Op> {
        let only_looks =
            |item: &&Item| !matches!(item.kind, ItemKind::Define(_) | ItemKind::OpenModule { .. });
        let dictionary = &mut self.world().dictionary;
        items
            .iter()
            .take(STRETCH)
            .take_while(only_looks)
            .map(|item| dictionary.bind(source, item))
            .collect()
    }

    /// Runs `ops` and gives how many ran: all, unless `binds_late` and a name may have changed.
    pub(crate) fn run_ops(
        &mut self,
        source: &SourceRef,
        ops: &[Op],
        binds_late: bool,
    ) -> Result<usize> {
        let stamp = self.world().dictionary.stamp();
        let mut rest = ops.iter();
        while let Some(op) = rest.next() {
            let following = rest.as_slice();
            if self.profile.is_some() && op.is_name {
                self.count(source.slice(op.span));
            }
            let result = match &op.action {
                Action::Push(value) => {
                    match self.fetch_ahead(value, following) {
                        Some(()) => _ = rest.next(),
                        None => self.push(value.clone()),
                    }
                    continue;
                }
                Action::Builtin(word) if self.is_strict && word.field_check.is_some() => {
                    self.check_field(word, source, op.span.end).and_then(|()| self.perform(word))
                }
                Action::Builtin(word) if self.take_shortcut(&word.role).is_some() => continue,
                Action::Builtin(word) if matches!(word.role, Role::Options) => {
                    self.notice_options(following.first());
                    self.perform(word)
                }
                Action::Builtin(word) if matches!(word.role, Role::Catch) => {
                    self.catch_at(source.clone(), op.span.start);
                    self.perform(word)
                }
                Action::Builtin(word) if word.updates() => self.perform_update(word, following),
                Action::Builtin(word) => self.perform_late(word),
                Action::Fail(error) => {
                    let error = error.clone().through(source.clone(), op.span.start);
                    return Err(self.advise_on_word(error));
                }
                other => self.execute(other),
            };
            result
                .and_then(|()| self.check_watch())
                .map_err(|error| error.through(source.clone(), op.span.start))?;
            if binds_late && self.world().dictionary.stamp() != stamp {
                return Ok(ops.len() - following.len());
            }
        }
        Ok(ops.len())
    }

    /// Fails if `word`, whose token has this `end`, is about to read a field that must be there.
    #[cold]
    fn check_field(&mut self, word: &Word, source: &Source, end: usize) -> Result<()> {
        let Some(check) = word.field_check.filter(|_| self.holds(2)) else { return Ok(()) };
        let arguments = self.stack()[self.stack().len() - 2..].to_vec();
        arguments.into_iter().for_each(|argument| self.push(argument));
        match (check.function.on_stack)(self) {
            Err(_) if Sequel::at(source, end).allows_null() => Ok(()),
            outcome => outcome,
        }
    }

    fn execute(&mut self, action: &Action) -> Result<()> {
        match action {
            Action::Push(value) => self.push(value.clone()),
            Action::Builtin(word) => self.perform(word)?,
            Action::Call(definition) => self.call_definition(*definition)?,
            Action::Host(word) => self.run_host(*word)?,
            Action::Captured(cell)
            | Action::Constant(cell)
            | Action::Variable(cell)
            | Action::Snapshot { cell, .. } => self.push(self.cell(*cell).clone()),
            Action::LocalLiteral(text) => {
                self.push(local_literal(text, self.time_zone(), self.dialect)?)
            }
            Action::OpenNewModule => self.world().dictionary.open_new_module(),
            Action::Memo { definition, cell, usage } => {
                let body = |vm: &mut Self| {
                    vm.call_definition(*definition).and_then(|()| vm.take_results())
                };
                let value = self.memo_value(*cell, *usage, |vm| body(vm).map(|[value]| value))?;
                if *usage != MemoUse::Refresh {
                    self.push(value);
                }
            }
            Action::Imported(module, word) => {
                self.world().dictionary.open(*module);
                with_stack(|| self.execute(word))?;
                self.close_module();
            }
            Action::CloseArray => self.close_array().map(|array| self.push(array))?,
            Action::CloseRecord => self.close_record().map(|record| self.push(record))?,
            Action::OpenModule(module) => self.world().dictionary.open(*module),
            Action::CloseModule => self.world().dictionary.close()?,
            Action::Fail(error) => return Err(error.clone()),
        }
        Ok(())
    }

    #[inline]
    fn call_definition(&mut self, id: DefinitionId) -> Result<()> {
        match self.dialect.rules().has_locals {
            true => self.in_new_frame(|vm| vm.run_definition(id)),
            false => self.run_definition(id),
        }
    }

    fn run_definition(&mut self, id: DefinitionId) -> Result<()> {
        let result = match self.native(id) {
            Some(native) => native(self),
            None => {
                self.step()?;
                let definition = Arc::clone(self.world().dictionary.definition(id));
                self.nested(|vm| {
                    with_stack(|| vm.run_ops(&definition.source, &definition.ops, false).map(drop))
                })
            }
        };
        result.map_err(Error::leaving_definition)
    }

    /// Counts the body of a definition towards the limit of a recursion.
    #[inline(always)]
    pub(crate) fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.call_depth;
        if depth >= CALL_DEPTH {
            return Err(Error::too_deep());
        }
        self.call_depth = depth + 1;
        let result = body(self);
        self.call_depth = depth;
        result
    }

    /// Runs the `APPEND` of `v @ x APPEND v !` with the variable's own share of the array let go,
    /// so that nothing is copied.
    fn perform_update(&mut self, word: &Word, following: &[Op]) -> Result<()> {
        let word = self.form_of(word);
        let count = stack_arguments(word.function.parameters);
        let target = self.stored_to(following).filter(|&variable| {
            word.updates()
                && self.holds(count)
                && self.cell(variable).shares_with(&self.stack()[self.stack().len() - count])
        });
        let Some(variable) = target else { return self.perform(word) };
        *self.cell_mut(variable) = Value::Null;
        (word.function.on_stack)(self)
            .inspect_err(|_| *self.cell_mut(variable) = self.pop().unwrap_or_default())
    }

    /// The variable that `ops` begin by storing to.
    fn stored_to(&self, ops: &[Op]) -> Option<VariableId> {
        let [
            Op { action: Action::Push(variable), .. },
            Op { action: Action::Builtin(word), .. },
            ..,
        ] = ops
        else {
            return None;
        };
        match (variable, word.role) {
            (Value::Variable(variable), Role::Store { .. }) => Some(*variable),
            (Value::Text(name), Role::Store { .. }) => self.dictionary()?.find_variable(name),
            _ => None,
        }
    }
}

impl Error {
    #[cold]
    #[doc(hidden)]
    pub fn screen_loop(name: &str) -> Self {
        Self::invalid(format!("found a loop: the screen \"{name}\" is already loading"))
    }
}
