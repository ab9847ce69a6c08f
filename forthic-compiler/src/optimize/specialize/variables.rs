//! Variables. A private one has a field for each repr that it ever takes, and its shape says which
//! of them holds it. Where paths meet, it moves to the field for the wider shape.

use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;

use super::frame::Frame;
use crate::ir::{Field, Operand, Operation, Repr, Statement, VmOperation};
use crate::optimize::facts::VariableSet;
use crate::tree::Shape;

/// The fields for bare scalars have ids beyond those of the program's variables.
fn field_id(variable: VariableId, repr: Repr) -> VariableId {
    const STRIDE: usize = 1 << 26;
    VariableId::from_index(variable.index() + STRIDE * repr as usize)
}

pub fn joined(a: &[Shape], b: &[Shape]) -> Vec<Shape> {
    a.iter().zip(b).map(|(a, b)| a.join(*b)).collect()
}

impl Frame<'_, '_> {
    fn index(&self, variable: VariableId) -> Option<usize> {
        self.specializer.facts.tracked.index(variable)
    }

    fn is_private(&self, variable: VariableId) -> bool {
        self.specializer.facts.is_private(variable)
    }

    pub fn shape_of(&self, variable: VariableId) -> Shape {
        self.index(variable).map_or(Shape::ANY, |index| self.state.variables[index])
    }

    pub fn note_shape(&mut self, variable: VariableId, shape: Shape) {
        self.index(variable).into_iter().for_each(|index| self.state.variables[index] = shape);
    }

    /// Where `variable` is while it has `shape`.
    pub fn home(&mut self, variable: VariableId, shape: Shape) -> VariableId {
        if !self.is_private(variable) {
            return variable;
        }
        let (repr, fields) = (Repr::of(shape), &mut self.specializer.fields);
        fields.insert(field_id(variable, repr), Field { variable, repr });
        field_id(variable, repr)
    }

    /// A scalar is read at once. A boxed value has the variable's own id, and so can be an operand.
    pub fn read(&mut self, variable: VariableId) -> Operand {
        let shape = self.shape_of(variable);
        let home = Operand::Variable(self.home(variable, shape));
        if Repr::of(shape).is_scalar() { self.copy(home, shape, "scalar") } else { home }
    }

    pub fn store(&mut self, variable: VariableId, value: Operand) {
        self.store_as(variable, self.shape(&value), value);
    }

    fn store_as(&mut self, variable: VariableId, shape: Shape, value: Operand) {
        let home = self.home(variable, shape);
        self.statements.push(Statement::new(Vec::new(), Operation::Store(home, value)));
        self.note_shape(variable, shape);
    }

    /// Lets `variable` have `shape` from here on, which is wider or has just been tested for.
    pub fn reshape(&mut self, variable: VariableId, shape: Shape) {
        let own = self.shape_of(variable);
        if self.is_private(variable) && own != Shape::NOTHING && Repr::of(own) != Repr::of(shape) {
            let value = self.read(variable);
            self.store_as(variable, shape, value);
        }
        self.note_shape(variable, shape);
    }

    /// Does that for each variable in `set`.
    pub fn reshape_all(&mut self, set: VariableSet, shapes: &[Shape]) {
        for (index, variable) in self.specializer.facts.tracked.members(set) {
            self.reshape(variable, shapes[index]);
        }
    }

    /// Makes sure that `variable` is boxed, for a word that changes it in place.
    pub fn box_variable(&mut self, variable: VariableId) -> VariableId {
        self.reshape(variable, self.shape_of(variable).or(Types::ARRAY));
        self.home(variable, Shape::ANY)
    }

    pub fn bind(&mut self, variable: VariableId, value: Operand) {
        let shape = self.shape_of(variable);
        if self.is_private(variable) {
            let earlier = (shape != Shape::NOTHING).then(|| self.read(variable));
            let earlier = earlier.map(|value| self.fixed(value, "earlier"));
            self.bound.push((earlier, shape));
            self.store(variable, value);
        } else {
            self.bound.push((None, shape));
            self.note_shape(variable, self.shape(&value));
            self.add(Vec::new(), Operation::Bind(variable, value));
        }
    }

    pub fn unbind(&mut self, variables: &[VariableId]) {
        for &variable in variables.iter().rev() {
            match self.bound.pop().expect("each `Unbind` follows its `Bind`") {
                (Some(earlier), shape) => self.store_as(variable, shape, earlier),
                (None, shape) => self.note_shape(variable, shape),
            }
        }
        let in_vm: Vec<_> = variables.iter().copied().filter(|&it| !self.is_private(it)).collect();
        if !in_vm.is_empty() {
            self.add(Vec::new(), Operation::Vm(VmOperation::Unbind(in_vm)));
        }
    }

    /// Does `operation` without the Vm, if it is one on a private variable.
    pub fn on_private(&mut self, operation: &VmOperation, statement: &Statement) -> bool {
        let (VmOperation::Touch(variable)
        | VmOperation::Require(variable)
        | VmOperation::FetchOrNull(variable)
        | VmOperation::Capture(variable)) = *operation
        else {
            return false;
        };
        if !self.is_private(variable) {
            if matches!(operation, VmOperation::Capture(_)) {
                self.note_shape(variable, Shape::ANY);
            }
            return false;
        }
        // A private variable is set wherever it is read.
        if let &[result] = &statement.defines[..] {
            let value = self.read(variable);
            self.values[result.0] = self.fixed(value, "value");
        } else if matches!(operation, VmOperation::Capture(_)) {
            let captured = self.local(Repr::Value, Shape::ANY, "captured");
            self.open_stack();
            self.add(vec![captured], Operation::Vm(VmOperation::Pop));
            self.store(variable, Operand::Local(captured));
        }
        true
    }
}
