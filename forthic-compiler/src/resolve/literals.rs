//! The `]` of an array and the `}` of a record.

use forthic_runtime::value::Types;
use forthic_runtime::{Record, Value};

use super::walk::Walk;
use crate::constant::weight;
use crate::tree::{Abstract, Entry, Filled, Floor, Problem, StepKind, height};

impl Walk<'_> {
    /// Takes the innermost `[` and what stands above it, if that is known to be a `[`.
    fn take_since_mark(&mut self) -> Option<Vec<Entry>> {
        let stack = &mut self.state.stack;
        let candidate = stack.entries.iter().rposition(|entry| entry.types().contains(Types::MARK));
        if let Some(mark) =
            candidate.filter(|&mark| stack.entries[mark].value().is_some_and(Abstract::is_mark))
        {
            let items = stack.entries.split_off(mark + 1);
            stack.entries.pop();
            return Some(items);
        }
        if candidate.is_none() && matches!(stack.floor, Floor::Bottom(_)) {
            self.report(Problem::UnopenedArray);
        }
        self.state.stack.forget();
        None
    }

    /// Replaces the items by one value, which is a constant if they are and `build` accepts them.
    fn close(
        &mut self,
        step: StepKind,
        types: Types,
        build: fn(Vec<Value>) -> forthic_runtime::Result<Value>,
    ) {
        let entries = self.take_since_mark();
        let constant = |entry: &Entry| entry.value()?.own_constant().cloned();
        let constants: Option<Vec<Value>> =
            entries.as_ref().and_then(|entries| entries.iter().map(constant).collect());
        let constants = constants.filter(|constants| self.resolver.fuel.pay_for(constants));
        let count = constants.as_ref().map_or(0, Vec::len);
        match constants.map(build) {
            Some(Ok(value)) if weight(&value).is_some() => {
                self.discard(count + 1);
                return self.push_constant(value);
            }
            Some(Err(error)) => self.report_failure(&error, false),
            _ => {}
        }
        self.step(step);
        let filled = entries.as_ref().filter(|entries| height(entries).0 > 0).map(|entries| {
            let filled = |entry: &Entry| entry.value().map_or(Filled::Perhaps, |item| item.filled);
            entries.iter().map(filled).fold(Filled::ItemsToo, Filled::min)
        });
        let filled = filled.map_or(Filled::Perhaps, Filled::holding);
        let items =
            entries.map_or(Types::ANY, |entries| entries.iter().map(Entry::types).collect());
        self.state.stack.push(Abstract { items, filled, is_outer: true, ..Abstract::of(types) });
    }

    pub(super) fn close_array(&mut self) {
        self.close(StepKind::CloseArray, Types::ARRAY, |items| Ok(items.into()));
    }

    pub(super) fn close_record(&mut self) {
        self.close(StepKind::CloseRecord, Types::RECORD, |items| {
            Record::from_alternating(&items).map(Value::from)
        });
    }
}
