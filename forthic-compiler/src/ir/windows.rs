//! Finds the arrays that a loop uses only item by item. It can hold a *window* on each, and so test
//! once, and not at each use, what kind of array that is and who shares it.

use std::collections::BTreeMap;

use forthic_runtime::machine::builtin::Role;
use forthic_runtime::machine::dictionary::VariableId;

use super::{Access, Argument, Block, LocalInfo, Module, Operand, Operation, Repr, Statement};

/// A longer loop gains little, and looking into every one would take quadratic time.
pub const LONGEST_WITH_WINDOWS: usize = 150;

/// What a statement asks of a window on a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Window {
    /// The repr that the items are likely to have, if they are used as scalars.
    pub scalar: Option<Repr>,
    pub writes: bool,
    /// Whether it lends items as values, which one that writes cannot.
    lends: bool,
}

impl Window {
    /// The window that serves both, if there is one.
    pub fn with(self, other: Self) -> Option<Self> {
        let (writes, lends) = (self.writes || other.writes, self.lends || other.lends);
        let agree = self.scalar.zip(other.scalar).is_none_or(|(own, theirs)| own == theirs);
        (agree && !(writes && lends)).then(|| Self {
            scalar: self.scalar.or(other.scalar),
            writes,
            lends,
        })
    }
}

impl Statement {
    /// The variable that it can use through a window.
    pub fn window(&self, locals: &[LocalInfo]) -> Option<(VariableId, Window)> {
        let operands = self.operation.parts().operands;
        let Operand::Variable(variable) = **operands.first()? else { return None };
        let reprs: Vec<Repr> = operands[1..].iter().map(|it| it.repr(locals)).collect();
        let result = self.defines.first().map(|local| locals[local.0].repr);
        let of = |scalar, writes, lends| Some((variable, Window { scalar, writes, lends }));
        let has_path = |it: &[Argument]| it.iter().any(|it| matches!(it, Argument::Path(_)));
        let role = if let Operation::ScalarAt(_, likely, _) = self.operation {
            return of(Some(likely), false, false);
        } else if let Operation::Word(word, _) = self.operation
            && !word.updates()
        {
            word.role
        } else if let Operation::Update(own, word, arguments) = &self.operation
            && *own == variable
            && !has_path(arguments)
        {
            word.role
        } else {
            return None;
        };
        let gives = |repr| result.map(Repr::owned) == Some(repr);
        match (role, &reprs[..]) {
            (Role::Length, []) if gives(Repr::Int) => of(None, false, false),
            (Role::Nth, [index]) if index.is_scalar() && gives(Repr::Value) => {
                of(None, false, true)
            }
            (Role::Append, &[item]) if item.is_bare() => of(Some(item), true, false),
            (Role::SetField, &[item, index]) if item.is_bare() && index.is_scalar() => {
                of(Some(item), true, false)
            }
            _ => None,
        }
    }
}

/// All that a loop does with one variable.
#[derive(Default)]
struct Uses {
    window: Window,
    /// How many operands read it without the window.
    others: isize,
    is_ruled_out: bool,
}

impl Module {
    /// The windows that `statement` can hold for as long as it runs.
    pub fn windows(
        &self,
        statement: &Statement,
        locals: &[LocalInfo],
    ) -> Vec<(VariableId, Window)> {
        if !statement.operation.repeats() || statement.size() > LONGEST_WITH_WINDOWS {
            return Vec::new();
        }
        let parts = statement.operation.parts();
        let mut uses = BTreeMap::<VariableId, Uses>::new();
        for operand in
            parts.blocks.iter().copied().flat_map(Block::all_operands).chain(parts.operands)
        {
            for variable in operand.variables() {
                let uses = uses.entry(variable).or_default();
                uses.others += 1;
                uses.is_ruled_out |= matches!(operand, Operand::Taken(_));
            }
        }
        for inner in parts.blocks.iter().copied().flat_map(Block::all_statements) {
            if self.needs_all_fields(&inner.operation) {
                return Vec::new();
            } else if let Some((variable, asked)) = inner.window(locals) {
                let uses = uses.entry(variable).or_default();
                uses.others -= 1;
                match uses.window.with(asked) {
                    Some(window) => uses.window = window,
                    None => uses.is_ruled_out = true,
                }
            } else if let Operation::Store(variable, _) | Operation::Update(variable, ..) =
                inner.operation
            {
                uses.entry(variable).or_default().is_ruled_out = true;
            }
        }
        let is_sound =
            |uses: &Uses| !uses.is_ruled_out && (!uses.window.writes || uses.others == 0);
        let is_boxed =
            |id: &VariableId| self.fields.get(id).is_some_and(|it| it.repr == Repr::Value);
        uses.retain(|id, uses| is_boxed(id) && is_sound(uses) && uses.window != Window::default());
        uses.into_iter().map(|(variable, uses)| (variable, uses.window)).collect()
    }

    /// Whether it borrows the struct of the fields as a whole.
    fn needs_all_fields(&self, operation: &Operation) -> bool {
        operation.callee().is_some_and(|id| self.function(id).access != Access::None)
            || operation.spreads()
    }
}
