//! Ways to reach the parts of a statement.

use std::collections::HashSet;

use forthic_runtime::limits::with_stack;

use super::{Argument, Block, FunctionId, Local, Operand, Operation, Selector, Source, Statement};

/// The operands and the blocks directly inside an operation.
pub struct Parts<O, B> {
    pub operands: Vec<O>,
    pub blocks: Vec<B>,
}

/// Writes the shared and the exclusive form once.
macro_rules! parts {
    ($name:ident $(, $mut:tt)?) => {
        pub fn $name(&$($mut)? self) -> Parts<&$($mut)? Operand, &$($mut)? Block> {
            let (mut operands, mut blocks, mut given) = (Vec::new(), Vec::new(), None);
            match self {
                Self::Copy(operand) | Self::Store(_, operand) | Self::Bind(_, operand)
                | Self::Push(operand) | Self::Expect(operand, _)
                | Self::Keep(operand) | Self::Collect(_, operand) => operands.push(operand),
                Self::Array(items) | Self::Record(_, items) | Self::Alternating(items)
                | Self::Concat(items) | Self::Logic(_, items) => {
                    operands.extend(items);
                }
                Self::Arithmetic(_, pair) | Self::Compare(_, _, pair) | Self::OrZero(pair) => {
                    operands.extend(pair)
                }
                Self::Word(_, arguments) | Self::Call(_, arguments) | Self::Update(_, _, arguments) => {
                    given = Some(arguments);
                }
                Self::Link(_, _, closure) => blocks.push(&$($mut)? closure.body),
                Self::Choose(selector, arms) => {
                    match selector {
                        Selector::Truth(operand) | Selector::IsArray(operand) | Selector::Code(operand, _) => {
                            operands.push(operand);
                        }
                        Selector::Guess(_, arguments, _) => given = Some(arguments),
                    }
                    blocks.extend(arms);
                }
                Self::Resumable(block) | Self::Guard(block) => blocks.push(block),
                Self::Loop(cycle) => {
                    match &$($mut)? cycle.source {
                        Source::Items(items) | Source::Values(items) => operands.push(items),
                        Source::Counter(_, arguments) => operands.extend(arguments),
                    }
                    for (_, first) in &$($mut)? cycle.carried {
                        operands.push(first);
                    }
                    blocks.push(&$($mut)? cycle.body);
                }
                Self::Exit(condition, _, carried) => {
                    operands.push(condition);
                    operands.extend(carried);
                }
                Self::Memo(..) | Self::Drop(_) | Self::Vm(_) => {}
            }
            for argument in given.into_iter().flatten() {
                match argument {
                    Argument::Read(operand, _) | Argument::Own(operand) | Argument::Update(operand) => {
                        operands.push(operand);
                    }
                    Argument::Closure(closure) | Argument::Comparator(Some(closure)) => {
                        blocks.push(&$($mut)? closure.body);
                    }
                    Argument::Comparator(None) | Argument::Options(_) | Argument::Dialect => {}
                }
            }
            Parts { operands, blocks }
        }
    };
}

impl Operation {
    parts!(parts);
    parts!(parts_mut, mut);

    pub fn callee(&self) -> Option<FunctionId> {
        let (Self::Call(id, _) | Self::Memo(id, _) | Self::Choose(Selector::Guess(id, ..), _)) =
            self
        else {
            return None;
        };
        Some(*id)
    }

    /// The locals that it defines for its own blocks.
    pub fn inner_locals_mut(&mut self) -> Vec<&mut Local> {
        let mut locals = Vec::new();
        match self {
            Self::Word(_, arguments) => {
                for argument in arguments {
                    if let Argument::Closure(closure) | Argument::Comparator(Some(closure)) =
                        argument
                    {
                        locals.extend(&mut closure.parameters);
                    }
                }
            }
            Self::Choose(Selector::Guess(_, _, results), _) => locals.extend(results),
            Self::Loop(cycle) => {
                locals.push(&mut cycle.item);
                locals.extend(cycle.carried.iter_mut().map(|(local, _)| local));
                locals.extend(&mut cycle.collected);
            }
            Self::Choose(Selector::Truth(_) | Selector::IsArray(_) | Selector::Code(..), _)
            | Self::Copy(_)
            | Self::Array(_)
            | Self::Record(..)
            | Self::Alternating(_)
            | Self::Concat(_)
            | Self::Logic(..)
            | Self::Call(..)
            | Self::Store(..)
            | Self::Bind(..)
            | Self::Update(..)
            | Self::Memo(..)
            | Self::Drop(_)
            | Self::Push(_)
            | Self::Vm(_)
            | Self::Link(..)
            | Self::Resumable(_)
            | Self::Guard(_)
            | Self::Exit(..)
            | Self::Arithmetic(..)
            | Self::Compare(..)
            | Self::Expect(..)
            | Self::Keep(_)
            | Self::OrZero(_)
            | Self::Collect(..) => {}
        }
        locals
    }
}

impl Statement {
    /// How many statements it is, with those inside it. A long list of operands counts as several.
    pub fn size(&self) -> usize {
        let Parts { operands, blocks } = self.operation.parts();
        1 + operands.len() / 4 + blocks.into_iter().map(Block::size).sum::<usize>()
    }
}

impl Block {
    pub fn size(&self) -> usize {
        with_stack(|| self.statements.iter().map(Statement::size).sum())
    }

    /// This block and every block inside it.
    fn nested(&self) -> Vec<&Self> {
        let mut blocks = vec![self];
        let mut next = 0;
        while let Some(&block) = blocks.get(next) {
            blocks.extend(
                block.statements.iter().flat_map(|statement| statement.operation.parts().blocks),
            );
            next += 1;
        }
        blocks
    }

    /// The statements at every depth.
    pub fn all_statements(&self) -> impl Iterator<Item = &Statement> {
        self.nested().into_iter().flat_map(|block| &block.statements)
    }

    /// The operands at every depth.
    pub fn all_operands(&self) -> impl Iterator<Item = &Operand> {
        let read = self.all_statements().flat_map(|statement| statement.operation.parts().operands);
        read.chain(self.nested().into_iter().flat_map(|block| &block.results))
    }

    pub fn used_locals(&self) -> HashSet<Local> {
        let dropped = self.all_statements().filter_map(|statement| {
            if let Operation::Drop(local) = statement.operation { Some(local) } else { None }
        });
        self.all_operands().flat_map(Operand::locals).chain(dropped).collect()
    }
}
