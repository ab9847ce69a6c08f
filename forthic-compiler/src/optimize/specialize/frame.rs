//! A typed function, as it is being written.

use forthic_runtime::value::Types;
use forthic_runtime::{Value, words};

use super::loops::Head;
use super::numeric::Owner;
use super::speculation::Gain;
use super::{Caller, Mode, Specializer};
use crate::ir::{Block, Function, Local, LocalInfo, Operand, Operation, Repr, Statement, View};
use crate::tree::{Shape, SourceSpan};

pub struct Frame<'s, 'm> {
    pub specializer: &'s mut Specializer<'m>,
    pub plain: &'m Function,
    pub owner: Owner,
    pub caller: Caller,
    pub mode: Mode,

    pub locals: Vec<LocalInfo>,
    /// Indexed like `locals`.
    pub shapes: Vec<Shape>,
    /// What stands for each local of the plain function. Each is [fixed](Operand::is_fixed).
    pub values: Vec<Operand>,
    pub statements: Vec<Statement>,
    /// That of the plain statement at hand.
    pub site: &'m [SourceSpan],
    pub state: State,

    /// Whether the current closure, loop or attempt has used the Vm's stack.
    pub uses_stack: bool,
    /// That of the statement at hand, so far.
    pub gain: Gain,
    /// Whether the current attempt is certain to give up.
    pub is_futile: bool,
    /// What each open `LET` will put back, and its shape.
    pub bound: Vec<(Option<Operand>, Shape)>,
    /// What the innermost loop assumes at the start of an iteration, and what has arrived there.
    pub heads: [Head; 2],
    /// The shapes of the row that the current front emits.
    pub row: Vec<Shape>,
}

/// What differs from one path to another.
#[derive(Clone, Default)]
pub struct State {
    /// For each tracked variable. That of a private one also tells which field holds it.
    pub variables: Vec<Shape>,
    /// What plain code has pushed, and typed code has not had to yet.
    pub pending: Vec<Operand>,
}

/// A block that is written, but may yet need statements at its end.
pub struct Path {
    pub statements: Vec<Statement>,
    pub results: Vec<Operand>,
    pub state: State,
}

impl<'s, 'm> Frame<'s, 'm> {
    pub fn new(
        specializer: &'s mut Specializer<'m>,
        plain: &'m Function,
        (owner, caller): (Owner, Caller),
        mode: Mode,
        variables: Vec<Shape>,
    ) -> Self {
        Self {
            specializer,
            plain,
            owner,
            caller,
            mode,
            locals: Vec::new(),
            shapes: Vec::new(),
            values: vec![Operand::constant(Value::Null); plain.locals.len()],
            statements: Vec::new(),
            site: &[],
            state: State { variables, pending: Vec::new() },
            uses_stack: false,
            gain: Gain::None,
            is_futile: false,
            bound: Vec::new(),
            heads: Default::default(),
            row: Vec::new(),
        }
    }

    pub fn local(&mut self, repr: Repr, shape: Shape, hint: &'static str) -> Local {
        self.shapes.push(shape);
        LocalInfo { repr, hint }.add_to(&mut self.locals)
    }

    /// A new local for the plain one, in the narrowest repr or else in `boxed`.
    pub fn local_for(&mut self, plain: Local, shape: Shape, boxed: Repr) -> Local {
        let repr = Some(Repr::of(shape)).filter(|repr| repr.is_scalar()).unwrap_or(boxed);
        self.local_as(plain, shape, repr)
    }

    /// The same in a repr that is not for this pass to choose.
    pub fn local_as(&mut self, plain: Local, shape: Shape, repr: Repr) -> Local {
        let local = self.local(repr, shape, self.plain.locals[plain.0].hint);
        self.values[plain.0] = Operand::Local(local);
        local
    }

    pub fn add(&mut self, defines: Vec<Local>, operation: Operation) {
        self.statements.push(Statement { defines, operation, site: self.site.to_vec() });
    }

    /// Adds a statement whose results stand for the `plain` locals.
    pub fn define(
        &mut self,
        plain: &[Local],
        shapes: impl IntoIterator<Item = Shape>,
        operation: Operation,
    ) {
        let defines = plain
            .iter()
            .zip(shapes)
            .map(|(&it, shape)| self.local_for(it, shape, Repr::Value))
            .collect();
        self.add(defines, operation);
    }

    pub fn copy(&mut self, operand: Operand, shape: Shape, hint: &'static str) -> Operand {
        let local = self.local(Repr::of(shape), shape, hint);
        self.statements.push(Statement::new(vec![local], Operation::Copy(operand)));
        Operand::Local(local)
    }

    /// Takes the scalar out of each of these plain locals that has one in a box.
    pub fn unbox(&mut self, plain: &[Local]) {
        for local in plain {
            let value = self.values[local.0].clone();
            self.values[local.0] = self.unboxed(value, self.plain.locals[local.0].hint);
        }
    }

    fn unboxed(&mut self, operand: Operand, hint: &'static str) -> Operand {
        let shape = self.shape(&operand);
        let is_boxed = !self.repr(&operand).is_scalar() && Repr::of(shape).is_scalar();
        if is_boxed && operand.as_constant().is_none() {
            self.copy(operand, shape, hint)
        } else {
            operand
        }
    }

    /// What stands for a plain operand, in the narrowest repr.
    pub fn operand(&mut self, plain: &Operand) -> Operand {
        match plain {
            Operand::Local(local) | Operand::Moved(local) => self.values[local.0].clone(),
            Operand::Constant(_) => plain.clone(),
            Operand::Variable(variable) | Operand::Taken(variable) => self.read(*variable),
            Operand::View(view, parts) => {
                let [first, second] = parts.each_ref().map(|part| self.operand(part));
                self.view(*view, first, second)
            }
        }
    }

    pub fn operands(&mut self, plain: &[Operand]) -> Vec<Operand> {
        plain.iter().map(|operand| self.operand(operand)).collect()
    }

    fn view(&mut self, view: View, first: Operand, second: Operand) -> Operand {
        let word = &words::field::WORD;
        let indexes_arrays = !self.specializer.dialect.rules().reads_fields_of_anything;
        let operands = vec![first, second];
        if view != View::Default
            && indexes_arrays
            && let Some((shape, lookup)) = self.scalar_lookup(word, &operands)
        {
            let item = self.local(Repr::Tagged, shape, "item");
            self.add(vec![item], lookup);
            return Operand::Local(item);
        }
        let [first, second] = operands.try_into().expect("there are two");
        self.unboxed(Operand::view(first, view, second), "item")
    }

    /// The operand, or a copy if it could change.
    pub fn fixed(&mut self, operand: Operand, hint: &'static str) -> Operand {
        if operand.is_fixed() {
            operand
        } else {
            self.copy(operand.clone(), self.shape(&operand), hint)
        }
    }

    pub fn repr(&self, operand: &Operand) -> Repr {
        operand.repr(&self.locals)
    }

    pub fn shape(&self, operand: &Operand) -> Shape {
        match operand {
            Operand::Local(local) | Operand::Moved(local) => self.shapes[local.0],
            Operand::Constant(value) => Shape::of_constant(value),
            Operand::Variable(variable) | Operand::Taken(variable) => self.shape_of(*variable),
            Operand::View(view, parts) => {
                let [first, second] = parts.each_ref().map(|part| self.shape(part));
                match view {
                    View::Default => first.among(Types::all() - Types::NULL).join(second),
                    View::Field if second.may_be(Types::ARRAY) => Shape::ANY,
                    View::Field | View::Child => first.item().or(Types::NULL),
                }
            }
        }
    }

    pub fn shapes_of(&self, operands: &[Operand]) -> Vec<Shape> {
        operands.iter().map(|operand| self.shape(operand)).collect()
    }

    /// Writes a block apart from the current one, starting from the same state.
    pub fn path(&mut self, write: impl FnOnce(&mut Self) -> Vec<Operand>) -> Path {
        let start = Path { statements: Vec::new(), results: Vec::new(), state: self.state.clone() };
        self.extend(start, |frame, results| *results = write(frame))
    }

    /// Goes on from the end of `path`.
    pub fn extend(
        &mut self,
        mut path: Path,
        write: impl FnOnce(&mut Self, &mut Vec<Operand>),
    ) -> Path {
        let site = self.site;
        let swap = |frame: &mut Self, path: &mut Path| {
            std::mem::swap(&mut frame.statements, &mut path.statements);
            std::mem::swap(&mut frame.state, &mut path.state);
        };
        swap(self, &mut path);
        write(self, &mut path.results);
        swap(self, &mut path);
        self.site = site;
        path
    }

    /// Runs `write` in another mode.
    pub fn in_mode<T>(&mut self, mode: Mode, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.mode, mode);
        let written = write(self);
        self.mode = outer;
        written
    }
}

impl Path {
    pub fn into_block(self) -> Block {
        Block { statements: self.statements, results: self.results }
    }
}
