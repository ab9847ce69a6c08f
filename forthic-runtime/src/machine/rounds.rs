//! One program, run again and again on a machine that keeps its variables, memos and definitions.

use foldhash::HashMap;

use super::Vm;
use crate::machine::builtin::Options;
use crate::{Result, Value};

#[derive(Clone, Default)]
pub(crate) struct Rounds {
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
    pub fn keeps(&mut self, slot: usize) -> bool {
        self.have_begun()
            && self
                .declared
                .get_or_insert_default()
                .insert(slot, self.number)
                .is_some_and(|round| round < self.number)
    }
}

impl Vm {
    /// Runs `program` on a stack that holds only `input`, and gives what it leaves there.
    pub(crate) fn run_round(
        &mut self,
        input: impl IntoIterator<Item = Value>,
        program: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Vec<Value>> {
        self.begin_round();
        self.metered(|vm| vm.on_own_stack(input, program))
    }

    /// The same on the machine's own stack, which is emptied first and so keeps its room.
    #[cfg(feature = "cli")]
    pub(crate) fn round_in_place(
        &mut self,
        input: Value,
        program: &dyn Fn(&mut Self) -> Result<()>,
    ) -> Result<()> {
        while self.pop().is_some() {}
        self.begin_round();
        self.metered(|vm| {
            vm.attempt(|vm| {
                vm.push(input);
                program(vm)?;
                vm.expect_no_open_array()
            })
        })
    }

    fn begin_round(&mut self) {
        self.rounds.number += 1;
        self.flags = Options::NONE;
        if self.world.is_some() {
            self.as_predicted(|vm| vm.change_dictionary(|dictionary| dictionary.start_round()));
        }
    }
}
