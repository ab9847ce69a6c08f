//! Writes the typed form of each statement.

use forthic_runtime::limits::with_stack;
use forthic_runtime::value::Types;

use super::frame::Frame;
use super::typing;
use super::variables::joined;
use crate::ir::{
    Block, Closure, Expectation, Local, Operand, Operation, Repr, Statement, TotalsOperation,
    VmOperation,
};
use crate::tree::Shape;

impl<'m> Frame<'_, 'm> {
    /// Writes the statements of `block`, and gives its results.
    pub fn block(&mut self, block: &'m Block) -> Vec<Operand> {
        self.block_with(block, Self::guarded)
    }

    /// The same, where `write` writes a statement.
    pub fn block_with(
        &mut self,
        block: &'m Block,
        write: fn(&mut Self, &'m Statement),
    ) -> Vec<Operand> {
        for (index, statement) in block.statements.iter().enumerate() {
            self.specializer.fuel = self.specializer.fuel.saturating_sub(1);
            self.site = &statement.site;
            with_stack(|| {
                if !self.unpack(statement, &block.statements[index + 1..]) {
                    write(self, statement);
                }
            });
        }
        self.operands(&block.results)
    }

    pub fn statement(&mut self, statement: &'m Statement) {
        let Statement { defines, operation, .. } = statement;
        match operation {
            Operation::Copy(original) => {
                let original = self.operand(original);
                self.values[defines[0].0] =
                    self.fixed(original, self.plain.locals[defines[0].0].hint);
            }
            Operation::Array(_) => self.build(statement, |items| holding(Types::ARRAY, items)),
            Operation::Record(..) => self.build(statement, |items| holding(Types::RECORD, items)),
            Operation::Alternating(_) => self.build(statement, |_| Shape::of(Types::RECORD)),
            Operation::Concat(_) => self.build(statement, |_| Shape::of(Types::STRING)),
            Operation::Logic(..) => self.build(statement, |_| Shape::of(Types::BOOL)),
            Operation::OnItems(word, _) => {
                let dialect = self.specializer.dialect;
                self.build(statement, |items| typing::on_items(word, items, dialect))
            }
            Operation::Word(word, arguments) => self.word(word, arguments, statement),
            Operation::Update(variable, word, arguments) => {
                self.update(*variable, word, arguments, defines)
            }
            Operation::Call(id, arguments) => self.call(*id, arguments, defines),
            Operation::Memo(id, usage) => self.memo(*id, *usage, defines),
            Operation::Store(variable, value) => {
                let value = self.operand(value);
                self.store(*variable, value);
            }
            Operation::Bind(variable, value) => {
                let value = self.operand(value);
                self.bind(*variable, value);
            }
            Operation::Choose(selector, arms) => self.choose(selector, arms, defines),
            Operation::Push(operand) => {
                let operand = self.operand(operand);
                self.push(operand);
            }
            Operation::Vm(VmOperation::Unbind(variables)) => self.unbind(variables),
            Operation::Vm(operation) => {
                if !self.on_private(operation, statement) && !self.on_pending(operation, defines) {
                    self.on_vm(operation, defines);
                }
            }
            Operation::Link(definition, inputs, native) => {
                let (pending, used) = (std::mem::take(&mut self.state.pending), self.uses_stack);
                let body = self.on_stack(&native.body);
                (self.state.pending, self.uses_stack) = (pending, used);
                let native = Closure { parameters: Vec::new(), body, peeks: false };
                self.add(Vec::new(), Operation::Link(*definition, *inputs, native));
            }
            Operation::Resumable(block) => {
                self.open_stack();
                let block = self.on_stack(block);
                self.add(Vec::new(), Operation::Resumable(block));
            }
            Operation::Guard(block) => {
                let block = self.on_stack(block);
                self.add(Vec::new(), Operation::Guard(block));
            }
            Operation::Loop(cycle) => self.cycle(cycle, statement),
            Operation::Exit(condition, truth, carried) => {
                let (condition, carried) = (self.operand(condition), self.operands(carried));
                self.return_to_head(&carried);
                self.add(Vec::new(), Operation::Exit(condition, *truth, carried));
            }
            Operation::Expect(operand, expectation) => {
                let operand = self.operand(operand);
                self.expect(operand, *expectation);
            }
            Operation::Emit(row) => {
                let row = self.operands(row);
                self.row.resize(row.len(), Shape::NOTHING);
                self.row = joined(&self.row, &self.shapes_of(&row));
                self.add(Vec::new(), Operation::Emit(row));
            }
            Operation::Totals(kind, operands) => {
                let operation = Operation::Totals(*kind, self.operands(operands));
                let shape = match kind {
                    TotalsOperation::Find => Shape::of(Types::INT),
                    TotalsOperation::Finish => Shape::of(Types::RECORD),
                    TotalsOperation::Start | TotalsOperation::Take(_) | TotalsOperation::Put(_) => {
                        Shape::ANY
                    }
                };
                let repr = |it: &Local| self.plain.locals[it.0].repr;
                let reprs: Vec<Repr> = defines.iter().map(repr).collect();
                let defines = defines
                    .iter()
                    .zip(reprs)
                    .map(|(&it, repr)| self.local_as(it, shape, repr))
                    .collect();
                self.add(defines, operation);
            }
            Operation::ScalarAt(..) | Operation::Drop(_) => unreachable!("plain code has none"),
        }
    }

    /// For an operation that only makes one value of its operands.
    fn build(&mut self, statement: &Statement, shape: impl FnOnce(&[Shape]) -> Shape) {
        let (mut operation, mut shapes) = (statement.operation.clone(), Vec::new());
        for operand in operation.parts_mut().operands {
            *operand = self.operand(operand);
            shapes.push(self.shape(operand));
        }
        self.define(&statement.defines, [shape(&shapes)], operation);
    }

    /// A block that leaves all that it has on the Vm's stack. No variables are tracked where there
    /// is one.
    fn on_stack(&mut self, block: &'m Block) -> Block {
        let write = |frame: &mut Self| {
            let results = frame.block(block);
            frame.flush_below(0);
            results
        };
        self.path(write).into_block()
    }

    /// Gives up unless `operand` is as expected, where that is in doubt.
    pub fn expect(&mut self, operand: Operand, expectation: Expectation) {
        let shape = self.shape(&operand);
        let is_certain = match expectation {
            Expectation::Array => shape.is_among(Types::ARRAY),
            Expectation::NoArray => !shape.may_be(Types::ARRAY),
            Expectation::Among(_) | Expectation::Length(_) => false,
        };
        if !is_certain {
            self.add(Vec::new(), Operation::Expect(operand, expectation));
        }
    }
}

fn holding(container: Types, items: &[Shape]) -> Shape {
    Shape::holding(container, items.iter().copied().collect())
}
