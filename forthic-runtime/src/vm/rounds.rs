//! One program, run again and again on a machine that keeps its variables, memos and definitions.

use foldhash::HashMap;

use super::Vm;
use super::compiled::Slot;
use crate::word::Options;
use crate::{Result, Value};

#[derive(Default)]
pub(super) struct Rounds {
    /// Counted from 1. It stays 0 for a program that runs once.
    pub number: u64,
    /// The latest round in which compiled code declared each cell.
    declared: Option<HashMap<usize, u64>>,
}

impl Rounds {
    pub fn have_begun(&self) -> bool {
        self.number > 0
    }

    #[inline]
    pub fn is_repeat(&self) -> bool {
        self.number > 1
    }

    /// Whether the cell that is being declared is to stay as an earlier round left it.
    pub fn keeps(&mut self, slot: Slot) -> bool {
        self.have_begun()
            && self
                .declared
                .get_or_insert_default()
                .insert(slot.0, self.number)
                .is_some_and(|round| round < self.number)
    }
}

impl Vm {
    /// Runs `program` on a stack that holds only `input`, and gives what it leaves there.
    #[doc(hidden)]
    pub fn round(
        &mut self,
        input: impl IntoIterator<Item = Value>,
        program: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Value>> {
        self.rounds.number += 1;
        self.flags = Options::NONE;
        if self.has_dictionary() {
            self.as_predicted(|vm| vm.change_dictionary(|dictionary| dictionary.start_round()));
        }
        self.metered(|vm| vm.on_own_stack(input, program))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Source, Vm};

    #[test]
    fn the_dictionary_stops_growing() {
        let programs = [
            ": LENGTH LENGTH 1 + ;  : F 1 ;  : G F ;  : F 2 ;  @: M G F + ;  'N' 'M' MEMO  N",
            "{m : A 1 ; ['A'] EXPORT }  ['m' 'control'] USE_MODULES  5 'C' CONSTANT  ': D C A + ; D' INTERPRET",
            "# forthic: modern\n 1 .x !  : F x ;  {m 2 .y ! : G y ; G }  F",
        ];
        for program in programs {
            let mut vm = Vm::new();
            let program = vm.prepare_standalone(Source::file("test", program));
            let mut sizes = (0..6).map(|_| {
                let stack = vm.round([], |vm| vm.run_parsed(&program)).unwrap();
                let names = vm.dictionary().unwrap();
                (
                    stack,
                    names.definition_count(),
                    names.variable_count(),
                    names.exported_names().count(),
                )
            });
            let first = sizes.next().unwrap();
            sizes.for_each(|later| assert_eq!(later, first));
        }
    }
}
