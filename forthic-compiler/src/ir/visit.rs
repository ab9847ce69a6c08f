//! Ways to reach the parts of a statement.

use std::collections::HashSet;

use forthic_runtime::limits::with_stack;

use super::{
    Argument, Block, Closure, FunctionId, Local, Operand, Operation, Selector, Source, Statement,
};

/// The operands and the blocks directly inside an operation.
pub struct Parts<O, B, L> {
    pub operands: Vec<O>,
    pub blocks: Vec<B>,
    /// The locals that it defines for those blocks.
    pub locals: Vec<L>,
}

/// Writes the shared and the exclusive form once.
macro_rules! parts {
    ($name:ident $(, $mut:tt)?) => {
        pub fn $name(&$($mut)? self) -> Parts<&$($mut)? Operand, &$($mut)? Block, &$($mut)? Local> {
            let (mut operands, mut blocks, mut locals) = (Vec::new(), Vec::new(), Vec::new());
            let mut given = None;
            match self {
                Self::Copy(operand) | Self::Store(_, operand) | Self::Bind(_, operand)
                | Self::Push(operand) | Self::Expect(operand, _) => operands.push(operand),
                Self::Array(items) | Self::Record(_, items) | Self::Alternating(items)
                | Self::Concat(items) | Self::Logic(_, items) | Self::OnItems(_, items)
                | Self::ScalarAt(_, _, items) | Self::Emit(items) | Self::Totals(_, items) => {
                    operands.extend(items);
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
                        Selector::Fits(tests) => for (operand, _) in tests {
                            operands.push(operand);
                        }
                        Selector::Attempt => {}
                    }
                    blocks.extend(arms);
                }
                Self::Resumable(block) | Self::Guard(block) => blocks.push(block),
                Self::Loop(cycle) => {
                    match &$($mut)? cycle.source {
                        Source::Items(items) | Source::Values(items) | Source::Leaves(items) => {
                            operands.push(items);
                        }
                        Source::Keys(pair) => operands.extend(pair),
                        Source::Counter(_, arguments) => operands.extend(arguments),
                        Source::Spread(items, front) => {
                            operands.extend(items);
                            locals.extend(&$($mut)? front.parameters);
                            blocks.push(&$($mut)? front.body);
                        }
                    }
                    locals.extend(&$($mut)? cycle.items);
                    for (local, first) in &$($mut)? cycle.carried {
                        locals.push(local);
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
                    Argument::Path(keys) => operands.extend(keys),
                    Argument::Closure(closure) | Argument::Comparator(Some(closure)) => {
                        locals.extend(&$($mut)? closure.parameters);
                        blocks.push(&$($mut)? closure.body);
                    }
                    Argument::Comparator(None) | Argument::Options(_) | Argument::Dialect => {}
                }
            }
            Parts { operands, blocks, locals }
        }
    };
}

impl Operation {
    parts!(parts);
    parts!(parts_mut, mut);

    pub fn callee(&self) -> Option<FunctionId> {
        if let Self::Call(id, _) | Self::Memo(id, _) = self { Some(*id) } else { None }
    }

    pub fn spreads(&self) -> bool {
        matches!(self, Self::Loop(cycle) if matches!(cycle.source, Source::Spread(..)))
    }

    /// Whether it is a loop on one thread, or a word that may call a closure many times.
    pub fn repeats(&self) -> bool {
        (matches!(self, Self::Loop(_)) && !self.spreads())
            || matches!(self, Self::Word(_, arguments) if arguments.iter().any(|it| it.closure().is_some()))
    }

    /// The operands whose values it keeps, and so has to copy unless they are given away.
    pub fn owned_operands(&mut self) -> Vec<&mut Operand> {
        match self {
            Self::Word(_, arguments) | Self::Call(_, arguments) | Self::Update(_, _, arguments) => {
                arguments.iter_mut().filter_map(Argument::owned_operand).collect()
            }
            Self::Loop(cycle) => cycle.carried.iter_mut().map(|(_, first)| first).collect(),
            Self::Totals(super::TotalsOperation::Put(_), operands) => {
                operands.last_mut().into_iter().collect()
            }
            Self::Copy(_)
            | Self::Array(_)
            | Self::Record(..)
            | Self::Alternating(_)
            | Self::Concat(_)
            | Self::OnItems(..)
            | Self::Store(..)
            | Self::Bind(..)
            | Self::Push(_)
            | Self::Emit(_) => self.parts_mut().operands,
            Self::Logic(..)
            | Self::ScalarAt(..)
            | Self::Memo(..)
            | Self::Choose(..)
            | Self::Drop(_)
            | Self::Vm(_)
            | Self::Link(..)
            | Self::Resumable(_)
            | Self::Guard(_)
            | Self::Exit(..)
            | Self::Expect(..)
            | Self::Totals(..) => Vec::new(),
        }
    }
}

impl Argument {
    pub fn operand(&self) -> Option<&Operand> {
        let (Self::Read(operand, _) | Self::Own(operand) | Self::Update(operand)) = self else {
            return None;
        };
        Some(operand)
    }

    fn owned_operand(&mut self) -> Option<&mut Operand> {
        if let Self::Own(operand) | Self::Update(operand) = self { Some(operand) } else { None }
    }

    pub fn closure(&self) -> Option<&Closure> {
        if let Self::Closure(it) | Self::Comparator(Some(it)) = self { Some(it) } else { None }
    }
}

impl Statement {
    /// How many statements it is, with those inside it. A long list of operands counts as several.
    pub fn size(&self) -> usize {
        let Parts { operands, blocks, .. } = self.operation.parts();
        1 + operands.len() / 4 + blocks.into_iter().map(Block::size).sum::<usize>()
    }

    /// The locals that it reads, at every depth, once for each time.
    pub fn read_locals(&self) -> impl Iterator<Item = Local> {
        let Parts { operands, blocks, .. } = self.operation.parts();
        operands
            .into_iter()
            .chain(blocks.into_iter().flat_map(Block::all_operands))
            .flat_map(Operand::locals)
    }

    /// Shows `defined` each local where it is defined, and `read` each operand that is no view, at
    /// every depth. A local's definition comes before its uses.
    pub fn rewrite(&mut self, visitor: &mut impl Rewrite) {
        let Parts { operands, blocks, locals } = self.operation.parts_mut();
        operands.into_iter().flat_map(Operand::leaves_mut).for_each(|leaf| visitor.read(leaf));
        self.defines.iter_mut().chain(locals).for_each(|local| visitor.defined(local));
        blocks.into_iter().for_each(|block| block.rewrite(visitor));
    }
}

/// See [`Statement::rewrite`].
pub trait Rewrite {
    fn defined(&mut self, local: &mut Local);
    fn read(&mut self, operand: &mut Operand);
}

impl Block {
    pub fn size(&self) -> usize {
        with_stack(|| self.statements.iter().map(Statement::size).sum())
    }

    /// See [`Statement::rewrite`].
    pub fn rewrite(&mut self, visitor: &mut impl Rewrite) {
        with_stack(|| self.statements.iter_mut().for_each(|statement| statement.rewrite(visitor)));
        self.results.iter_mut().flat_map(Operand::leaves_mut).for_each(|leaf| visitor.read(leaf));
    }

    /// Changes each block inside this one, and then this one.
    pub fn each_block_mut(&mut self, change: &mut impl FnMut(&mut Self)) {
        for statement in &mut self.statements {
            for inner in statement.operation.parts_mut().blocks {
                with_stack(|| inner.each_block_mut(change));
            }
        }
        change(self);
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

    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.all_statements().filter_map(|statement| statement.operation.callee())
    }

    pub fn used_locals(&self) -> HashSet<Local> {
        let dropped = self.all_statements().filter_map(|statement| {
            if let Operation::Drop(local) = statement.operation { Some(local) } else { None }
        });
        self.all_operands().flat_map(Operand::locals).chain(dropped).collect()
    }
}
