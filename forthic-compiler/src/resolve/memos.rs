//! Memos, whose bodies run when they are first used or refreshed.

use forthic_runtime::machine::dictionary::{DefinitionId, MemoUse, VariableId};
use forthic_runtime::value::Types;

use super::repetition::Runs;
use super::walk::Walk;
use crate::tree::{Abstract, Origin, Reason, StepKind, TextId};

impl Walk<'_> {
    pub(super) fn memo(&mut self, definition: DefinitionId, cell: VariableId, usage: MemoUse) {
        let start = self.closure_start(&[]);
        let mut walk = Walk::new(self.resolver, start, false);
        walk.at = self.at;
        walk.call(definition);
        let is_compiled = matches!(walk.steps[0].kind, StepKind::Call(_));
        let walked = walk.finish(Origin::Text(TextId::default()));
        let Some(closure) = self.closure_of(walked, 0, 1).ok().filter(|_| is_compiled) else {
            return self.leave_to_interpreter(None, Reason::UnbalancedState);
        };
        let is_first_use = !self.resolver.memos.contains_key(&cell)
            && self.is_top_level
            && !self.side_effects.is_dynamic;
        if usage != MemoUse::Get || is_first_use {
            self.require(closure.needs);
        }
        self.repeat(
            &closure,
            if usage == MemoUse::Get { Runs::Unchecked } else { Runs::Exactly(1) },
        );
        let value = self.value_of_memo(cell, &closure.results[0]);
        self.step(StepKind::Memo { cell, usage, body: Box::new(closure.body) });
        if usage != MemoUse::Refresh {
            self.side_effects.reads_memo = true;
            self.state.stack.push(value);
        }
    }

    /// Any use may have filled the cell, so `result` stands for its value only if all uses agree.
    fn value_of_memo(&mut self, cell: VariableId, result: &Abstract) -> Abstract {
        let (any, mut own) = (Abstract::of(Types::ANY), result.types_only());
        own.types -= Types::MARK;
        let resolver = &mut *self.resolver;
        let is_typed = !resolver.assumed.memos_vary && !own.types.is_empty();
        let first = resolver.memos.entry(cell).or_insert(if is_typed { own.clone() } else { any });
        resolver.assumed.memos_vary |= !first.covers(&own);
        Abstract { is_outer: true, ..first.clone() }
    }
}
