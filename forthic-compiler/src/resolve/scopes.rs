//! Values that are kept away from the stack: set aside, in local variables, or as constants.

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;

use super::walk::Walk;
use crate::tree::trace::Symbol;
use crate::tree::{Abstract, Declaration, Reason, SideEffects, StepKind, Variables};

/// `PACK` finds more values than this on the Vm's stack.
const MOST_PACKED: usize = 16;

impl Walk<'_> {
    pub(super) fn dip(&mut self, word: &'static Word, arguments: &[Abstract]) {
        let (aside, code) = arguments.split_at(arguments.len() - 1);
        match self.known_code(&code[0]).and_then(|code| self.admit(&code, false)) {
            Ok(text) => {
                let body = self.in_place(text, false);
                self.discard(1);
                self.step(StepKind::Aside(aside.len(), Box::new(body)));
            }
            Err(reason) => self.leave_to_interpreter(Some(word), reason),
        }
        aside.iter().for_each(|value| self.state.stack.push(value.clone()));
    }

    /// `LET`
    pub(super) fn with_variables(&mut self, word: &'static Word, arguments: &[Abstract]) {
        if let Err(reason) = self.bind(&arguments[0], &arguments[1]) {
            self.leave_to_interpreter(Some(word), reason);
        }
    }

    fn bind(&mut self, names: &Abstract, code: &Abstract) -> Result<(), Reason> {
        let code = self.known_code(code)?;
        let names = self.demand(names).any_constant().and_then(|names| names.expect_names().ok());
        let dialect = self.resolver.dialect();
        let names = names
            .filter(|names| names.iter().all(|name| dialect.check_variable_name(name).is_ok()))
            .ok_or(Reason::UnknownNames)?;
        if names.iter().any(|name| self.would_hide(name)) {
            return Err(Reason::HidesName);
        }
        let declarations = self.steps.len();
        let variables: Vec<_> = names.iter().map(|name| self.variable_named(name)).collect();
        let values = self.take(variables.len());
        let text = self.admit(&code, false)?;
        self.state.stored.extend(variables.iter().copied().zip(values));
        let body = self.in_place(text, false);
        // The two arguments go first, while they are still known to be constants.
        let declarations = self.steps.split_off(declarations);
        self.discard(2);
        self.steps.extend(declarations);
        self.include(&SideEffects::writing_all(&variables));
        self.step(StepKind::Let(variables, Box::new(body)));
        Ok(())
    }

    /// Tells whether the count is known.
    pub(super) fn pack(&mut self, count: &Abstract) -> bool {
        let Some(&Value::Int(count @ 0..)) = self.demand(count).any_constant() else {
            return false;
        };
        let Some(count) = usize::try_from(count).ok().filter(|&count| count <= MOST_PACKED) else {
            return false;
        };
        self.discard(1);
        let items = self.take(count).iter().map(|item| item.types - Types::MARK).collect();
        self.step(StepKind::Pack(count));
        self.state.stack.push(Abstract { items, is_outer: true, ..Abstract::of(Types::ARRAY) });
        true
    }

    /// `PUSH-TO` and `POP-FROM`, which apply `change` to their last argument.
    pub(super) fn change_variable(
        &mut self,
        word: &'static Word,
        change: &'static Word,
        arguments: &[Abstract],
    ) {
        if let Some(variable) = self.operand(word, &arguments[arguments.len() - 1]) {
            self.discard(1);
            if self.resolver.dialect().rules().tells_unset_variables {
                self.step(StepKind::Declare(Declaration::Unset(variable)));
            }
            self.step(StepKind::Change(variable, change));
            self.include(&SideEffects {
                reads: Variables::one(variable),
                updates: true,
                ..SideEffects::writing(variable)
            });
        }
        self.push_declared_outputs(word);
    }

    pub(super) fn constant(&mut self, word: &'static Word, arguments: &[Abstract]) {
        let Some(Value::Text(name)) = arguments[1].own_constant().filter(|_| self.is_top_level)
        else {
            return self.dynamic(
                Some(word),
                if self.is_top_level { Reason::UnknownNames } else { Reason::NestedDeclaration },
            );
        };
        let cell = self.dictionary().add_constant(name);
        self.resolver.describe_cell(name.clone(), self.at);
        self.resolver.trace.note_name(name, Symbol::Constant(cell));
        self.resolver.constants.insert(cell, arguments[0].clone().detached());
        self.step(StepKind::Declare(Declaration::Constant(cell)));
        self.step(StepKind::Store { variable: cell, leaves: None });
        self.include(&SideEffects::writing(cell));
    }

    pub(super) fn push_constant_in(&mut self, cell: VariableId) {
        let known = self.resolver.constants[&cell].clone();
        if let Some(value) = known.own_constant() {
            return self.push_constant(value.clone());
        }
        self.push_value_of(cell);
        self.state.stack.pop();
        self.state.stack.push(Abstract {
            is_outer: true,
            types: known.types - Types::MARK,
            ..known
        });
    }
}
