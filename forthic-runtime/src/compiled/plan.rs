//! What a compiled program tells the command about itself.

use crate::formats::{Input, Projection};
use crate::{Result, Vm};

pub struct Plan {
    /// What the program can observe of its inputs, from the top of the stack down. Deeper ones are
    /// needed whole.
    pub inputs: &'static [&'static Projection],
    /// Whether it calls `stream` or `load_input` before it uses the stack or has any effect.
    pub streams: bool,
    /// Whether it is pure, and no round of `--lines` can see what another has done.
    pub rounds_are_independent: bool,
}

impl Plan {
    /// It holds for any program.
    pub const NONE: Self = Self { inputs: &[], streams: false, rounds_are_independent: false };

    /// What the program can observe of the input that lies below `depth` others.
    pub fn input(&self, depth: usize, vm: &Vm) -> &'static Projection {
        self.inputs.get(depth).filter(|_| !vm.observes_all_keys()).unwrap_or(&&Projection::Whole)
    }

    /// Runs `program` once, with `inputs` as its stack. A fault in those comes before its own.
    pub fn run(
        &self,
        vm: &mut Vm,
        mut inputs: Vec<Input>,
        program: &dyn Fn(&mut Vm) -> Result<()>,
    ) -> Result<()> {
        let streams = self.streams && inputs.len() == 1 && !vm.observes_all_keys();
        if let Some(input) = inputs.pop_if(|_| streams) {
            vm.leave_unread(input, self.input(0, vm));
        }
        for (depth, input) in (0..inputs.len()).rev().zip(inputs) {
            vm.read_input(&input, self.input(depth, vm))?;
        }
        let outcome = vm.metered(program);
        vm.load_unread().and(outcome)
    }
}
