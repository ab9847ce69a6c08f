//! Where a variable is *live*: it may be read before it is next set.

use forthic_runtime::limits::with_stack;

use super::{Tracked, VariableSet};
use crate::ir::{Block, FunctionId, Module, Operation, Selector, Statement, VmOperation};

pub struct Liveness {
    tracked: Tracked,
    /// Both are indexed by [`FunctionId`].
    calls: Vec<Transfer>,
    after_return: Vec<VariableSet>,
}

#[derive(Clone, Copy, PartialEq)]
struct Transfer {
    /// What is live before, whatever comes after.
    needs: VariableSet,
    /// What is live before if it is live after, since it is not certain to be set.
    keeps: VariableSet,
}

impl Liveness {
    pub fn of(module: &Module, tracked: Tracked) -> Self {
        let calls = module.summaries(Transfer { needs: 0, keeps: 0 }, |function, calls| {
            let walk = Walk { tracked: &tracked, calls };
            Transfer {
                needs: walk.before(&function.body, 0),
                keeps: walk.before(&function.body, !0),
            }
        });
        let mut liveness = Self { tracked, calls, after_return: Vec::new() };
        liveness.after_return = liveness.at_returns(module);
        liveness
    }

    fn at_returns(&self, module: &Module) -> Vec<VariableSet> {
        let (order, mut live) = (module.callees_first(), vec![0; module.functions.len()]);
        module.roots().for_each(|root| self.note_calls(&root.body, 0, &mut live));
        loop {
            let earlier = live.clone();
            for &id in order.iter().rev() {
                self.note_calls(&module.function(id).body, live[id.0], &mut live);
            }
            if live == earlier {
                return live;
            }
        }
    }

    fn note_calls(&self, block: &Block, after: VariableSet, at_returns: &mut [VariableSet]) {
        let points = self.points(block, after);
        for (statement, &after) in block.statements.iter().zip(&points[1..]) {
            statement.operation.callee().into_iter().for_each(|id| at_returns[id.0] |= after);
            let blocks = statement.operation.parts().blocks;
            for (inner, after) in blocks.into_iter().zip(self.after_blocks(statement, after)) {
                with_stack(|| self.note_calls(inner, after, at_returns));
            }
        }
    }

    fn walk(&self) -> Walk<'_> {
        Walk { tracked: &self.tracked, calls: &self.calls }
    }

    /// What `block` may read before it has set it.
    pub fn needs(&self, block: &Block) -> VariableSet {
        self.walk().before(block, 0)
    }

    /// The same for one statement.
    pub fn needed_by(&self, statement: &Statement) -> VariableSet {
        self.walk().statement(statement, 0, &mut Vec::new())
    }

    pub fn before_call(&self, id: FunctionId, after: VariableSet) -> VariableSet {
        self.calls[id.0].needs | after & self.calls[id.0].keeps
    }

    /// What is live after some call of the function.
    pub fn after_return(&self, id: FunctionId) -> VariableSet {
        self.after_return[id.0]
    }

    /// What is live before each statement of `block`, and then before its results.
    pub fn points(&self, block: &Block, after: VariableSet) -> Vec<VariableSet> {
        self.walk().points(block, after)
    }

    /// What is live after each block directly inside `statement`.
    pub fn after_blocks(&self, statement: &Statement, after: VariableSet) -> Vec<VariableSet> {
        let blocks = statement.operation.parts().blocks;
        if let Operation::Choose(selector, arms) = &statement.operation {
            let mut live = vec![after; arms.len()];
            if *selector == Selector::Attempt {
                live[0] |= self.walk().before(&arms[1], after);
            }
            return live;
        }
        let again = blocks.iter().fold(after, |live, block| live | self.needs(block));
        vec![again; blocks.len()]
    }
}

struct Walk<'a> {
    tracked: &'a Tracked,
    calls: &'a [Transfer],
}

impl Walk<'_> {
    fn before(&self, block: &Block, after: VariableSet) -> VariableSet {
        with_stack(|| self.points(block, after)[0])
    }

    fn points(&self, block: &Block, after: VariableSet) -> Vec<VariableSet> {
        let (mut live, mut outer) = (after | self.tracked.read_by(&block.results), Vec::new());
        let mut points = vec![live];
        for statement in block.statements.iter().rev() {
            live |= if matches!(statement.operation, Operation::Exit(..)) { after } else { 0 };
            live = self.statement(statement, live, &mut outer);
            points.push(live);
        }
        points.reverse();
        points
    }

    /// `outer` has an entry for each variable that `LET` has bound: itself if its own value is live.
    fn statement(
        &self,
        statement: &Statement,
        after: VariableSet,
        outer: &mut Vec<VariableSet>,
    ) -> VariableSet {
        let (operation, bit) = (&statement.operation, |variable| self.tracked.bit(variable));
        let parts = operation.parts();
        let live = if let Operation::Store(variable, _)
        | Operation::Update(variable, ..)
        | Operation::Vm(VmOperation::Capture(variable)) = *operation
        {
            after & !bit(variable)
        } else if let Operation::Vm(VmOperation::Require(id) | VmOperation::FetchOrNull(id)) =
            *operation
        {
            after | bit(id)
        } else if let Operation::Bind(variable, _) = *operation {
            after & !bit(variable) | outer.pop().unwrap_or(0)
        } else if let Operation::Vm(VmOperation::Unbind(variables)) = operation {
            variables.iter().fold(after, |live, &variable| {
                outer.push(live & bit(variable));
                live & !bit(variable)
            })
        } else if let Operation::Call(id, _) = operation {
            self.calls[id.0].needs | after & self.calls[id.0].keeps
        } else if let Operation::Memo(id, _) = operation {
            self.calls[id.0].needs | after
        } else if let Operation::Choose(_, arms) = operation {
            arms.iter().fold(0, |live, arm| live | self.before(arm, after))
        } else {
            // Any other block may run many times or never.
            parts.blocks.iter().fold(after, |live, block| live | self.before(block, 0))
        };
        live | self.tracked.read_by(parts.operands)
    }
}
