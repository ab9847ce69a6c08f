//! What the passes know about a whole module: who uses which variables, and when.

mod footprint;
mod liveness;
mod tracking;

use forthic_runtime::machine::dictionary::VariableId;

pub use self::footprint::Footprint;
pub use self::liveness::Liveness;
pub use self::tracking::{Tracked, VariableSet};
use crate::ir::{Block, DictionaryUse, FunctionId, Module, Operation, Statement, VmOperation};

pub struct Facts {
    pub tracked: Tracked,
    pub liveness: Liveness,
    /// The variables that only compiled code can see, and never after an error or between runs.
    /// They need no place in the Vm, and a value that is not read again may be taken from them.
    pub private: VariableSet,
    /// Indexed by [`FunctionId`].
    footprints: Vec<Footprint>,
}

impl Facts {
    pub fn of(module: &Module) -> Self {
        let tracked = Tracked::of(module);
        let footprints = footprint::of_functions(module, &tracked);
        let liveness = Liveness::of(module, tracked.clone());
        let mut facts = Self { tracked, liveness, private: 0, footprints };
        facts.private = facts.private_in(module);
        facts
    }

    fn private_in(&self, module: &Module) -> VariableSet {
        let exposed = |root: &Block| self.liveness.needs(root) | self.of_block(root).pinned;
        let private =
            module.roots().fold(self.tracked.all(), |all, root| all & !exposed(&root.body));
        // The error for a variable that has not been made looks at all the others.
        let may_be_missing = |statement: &Statement| {
            matches!(statement.operation, Operation::Vm(VmOperation::Require(variable))
                if self.tracked.bit(variable) & private == 0)
        };
        let has_names = module.dictionary != DictionaryUse::None;
        if has_names || module.all_statements().any(may_be_missing) { 0 } else { private }
    }

    pub fn is_private(&self, variable: VariableId) -> bool {
        self.tracked.bit(variable) & self.private != 0
    }

    /// Whether running code for nothing leaves no trace but in private variables.
    pub fn can_be_attempted(&self, footprint: Footprint) -> bool {
        !(footprint.has_effects || footprint.is_fragile || footprint.writes_untracked)
            && footprint.writes & !self.private == 0
    }

    pub fn of_function(&self, id: FunctionId) -> Footprint {
        self.footprints[id.0]
    }

    pub fn of_block(&self, block: &Block) -> Footprint {
        footprint::Reader { tracked: &self.tracked, functions: &self.footprints }.block(block)
    }

    pub fn of_statement(&self, statement: &Statement) -> Footprint {
        footprint::Reader { tracked: &self.tracked, functions: &self.footprints }
            .statement(statement)
    }
}
