//! Moves stretches of long functions into functions of their own, because the time that rustc
//! takes for a function grows faster than its length.

use std::collections::HashMap;
use std::mem::take;

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::dictionary::DefinitionId;

use crate::ir::{
    Access, Argument, Block, Function, FunctionId, FunctionKind, Local, LocalInfo, Module, Operand,
    Operation, Repr, Rewrite, Selector, Source, Statement,
};

/// A block of more statements than this is split.
const LONGEST: usize = 160;
/// A part ends with the first statement after this many that defines nothing, such as a store.
const SHORTEST_PART: usize = LONGEST / 2;
/// A shorter arm is not worth a call.
const SHORTEST_MOVED_ARM: usize = 3;

pub fn split(module: &mut Module) {
    let mut parts = Parts { first_id: module.functions.len(), functions: Vec::new() };
    for function in module.all_functions_mut().filter(|function| function.body.size() > LONGEST) {
        let uses = function.use_counts();
        let Function { definition, ref kind, ref locals, ref mut body, .. } = *function;
        Splitter { parts: &mut parts, definition, updates: kind.updates(), locals, uses }
            .block(body);
    }
    module.functions.extend(parts.functions.into_iter().map(Some));
}

/// The functions that splitting has made.
struct Parts {
    first_id: usize,
    functions: Vec<Function>,
}

impl Parts {
    fn may_leave(&self, statement: &Statement) -> bool {
        let part = statement.operation.callee().and_then(|id| id.0.checked_sub(self.first_id));
        let kind = part.map(|index| &self.functions[index].kind);
        matches!(statement.operation, Operation::Guard(_))
            || matches!(kind, Some(FunctionKind::Part { may_leave: true, .. }))
    }
}

struct Splitter<'a> {
    parts: &'a mut Parts,
    definition: Option<DefinitionId>,
    updates: bool,
    locals: &'a [LocalInfo],
    /// How often each local is read by what is still in the function.
    uses: Vec<usize>,
}

impl Splitter<'_> {
    fn block(&mut self, block: &mut Block) {
        block.statements.iter_mut().for_each(|statement| self.statement(statement));
        // The calls of parts may be too many in their turn.
        let mut size = block.size();
        while size > LONGEST {
            self.move_out(block);
            let before = std::mem::replace(&mut size, block.size());
            if size >= before {
                break;
            }
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        // Fused code is short, and has locals that no function can take.
        let fused =
            usize::from(matches!(statement.operation, Operation::Choose(Selector::Attempt, _)));
        let is_fused = |statement: &Statement| matches!(&statement.operation, Operation::Loop(cycle) if !matches!(cycle.source, Source::Counter(..)));
        if is_fused(statement) {
            return;
        }
        for inner in statement.operation.parts_mut().blocks.into_iter().skip(fused) {
            with_stack(|| self.block(inner));
        }
        // Short arms add up in a large case table.
        if statement.size() > LONGEST {
            let arms = statement.operation.parts_mut().blocks.into_iter().skip(fused);
            arms.filter(|arm| arm.size() >= SHORTEST_MOVED_ARM).for_each(|arm| self.move_out(arm));
        }
    }

    /// Leaves in `block` only calls of parts, and the exits of the loop whose body it is.
    fn move_out(&mut self, block: &mut Block) {
        let (mut stretch, mut size) = (Vec::new(), 0);
        for statement in take(&mut block.statements) {
            if let Operation::Exit(..) = statement.operation {
                block.statements.extend(self.part(take(&mut stretch)));
                block.statements.push(statement);
                size = 0;
                continue;
            }
            size += statement.size();
            let ends = size >= if statement.defines.is_empty() { SHORTEST_PART } else { LONGEST };
            stretch.push(statement);
            if ends {
                block.statements.extend(self.part(take(&mut stretch)));
                size = 0;
            }
        }
        block.statements.extend(self.part(stretch));
    }

    /// Makes a function of `statements`, and gives the call that replaces them.
    fn part(&mut self, statements: Vec<Statement>) -> Option<Statement> {
        if statements.is_empty() {
            return None;
        }
        let may_leave = statements.iter().any(|statement| self.parts.may_leave(statement));
        let mut body = Block { statements, results: Vec::new() };
        body.all_operands().flat_map(Operand::locals).for_each(|local| self.uses[local.0] -= 1);
        let defined = body.statements.iter().flat_map(|statement| &statement.defines);
        let defines: Vec<Local> = defined.copied().filter(|local| self.uses[local.0] > 0).collect();
        body.results = defines.iter().copied().map(Operand::Local).collect();

        let mut numbering = Numbering::default();
        body.rewrite(&mut numbering);
        let Numbering { numbers, originals, inputs } = numbering;
        inputs.iter().for_each(|input| self.uses[input.0] += 1);
        let argument = |&input: &Local| {
            let (operand, repr) = (Operand::Local(input), self.locals[input.0].repr);
            if repr == Repr::Value { Argument::Own(operand) } else { Argument::Read(operand, repr) }
        };
        let id = FunctionId(self.parts.first_id + self.parts.functions.len());
        let operation = Operation::Call(id, inputs.iter().map(argument).collect());
        self.parts.functions.push(Function {
            definition: self.definition,
            kind: FunctionKind::Part { updates: self.updates, may_leave },
            locals: originals.iter().map(|local| self.locals[local.0].clone()).collect(),
            parameters: inputs.iter().map(|input| numbers[input]).collect(),
            results: defines.iter().map(|local| self.locals[local.0].repr).collect(),
            body,
            access: Access::None,
        });
        Some(Statement::new(defines, operation))
    }
}

/// Numbers the locals of a part from zero.
#[derive(Default)]
struct Numbering {
    numbers: HashMap<Local, Local>,
    /// Indexed by the new number.
    originals: Vec<Local>,
    /// The originals that are read and not defined.
    inputs: Vec<Local>,
}

impl Rewrite for Numbering {
    fn read(&mut self, operand: &mut Operand) {
        if let Operand::Local(local) = operand {
            self.inputs.extend((!self.numbers.contains_key(local)).then_some(*local));
            self.defined(local);
        }
    }

    fn defined(&mut self, local: &mut Local) {
        *local = *self.numbers.entry(*local).or_insert_with(|| {
            self.originals.push(*local);
            Local(self.originals.len() - 1)
        });
    }
}
