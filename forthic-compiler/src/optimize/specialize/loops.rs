//! Loops, and the closures that words call again and again. The body is written with the shapes
//! that it starts from, and again with those that it leaves too, until they no longer change.

use forthic_runtime::value::Types;

use super::frame::Frame;
use super::variables::joined;
use crate::ir::{Block, Closure, Local, Loop, Operand, Operation, Repr, Source, Statement};
use crate::optimize::facts::VariableSet;
use crate::tree::Shape;

/// The shapes at the start of an iteration.
#[derive(Clone, Default, PartialEq)]
pub struct Head {
    /// The variables that an iteration may set.
    writes: VariableSet,
    variables: Vec<Shape>,
    pub carried: Vec<Shape>,
}

impl<'m> Frame<'_, 'm> {
    /// Writes `iteration` for every shape that can reach it, and readies the variables and the stack
    /// for the loop. Gives that, and the shapes of what is carried.
    pub fn fixed_point<T>(
        &mut self,
        writes: VariableSet,
        carried: Vec<Shape>,
        mut iteration: impl FnMut(&mut Self, &[Shape]) -> T,
    ) -> (T, Vec<Shape>) {
        let mut head = Head { writes, variables: self.state.variables.clone(), carried };
        let (before, outer) = (std::mem::take(&mut self.state), std::mem::take(&mut self.heads));
        let (used, first_local) = (self.uses_stack, self.locals.len());
        let written = loop {
            if self.specializer.fuel == 0 {
                head.carried.fill(Shape::ANY);
                let written = self.specializer.facts.tracked.members(writes);
                written.for_each(|(index, _)| head.variables[index] = Shape::ANY);
            }
            self.state.variables.clone_from(&head.variables);
            (self.heads, self.uses_stack) = ([head.clone(), head.clone()], false);
            let written = iteration(self, &head.carried);
            let [_, arrived] = std::mem::take(&mut self.heads);
            if arrived == head {
                break written;
            }
            head = arrived;
            self.locals.truncate(first_local);
            self.shapes.truncate(first_local);
        };
        (self.state, self.heads) = (before, outer);
        // A body that uses the stack must find there all that has been pushed.
        if self.uses_stack {
            self.flush_below(0);
        }
        self.uses_stack |= used;
        self.reshape_all(writes, &head.variables);
        (written, head.carried)
    }

    /// Ends an iteration, or the loop, with these `carried` values.
    pub fn return_to_head(&mut self, carried: &[Operand]) {
        let (carried, [assumed, arrived]) = (self.shapes_of(carried), &mut self.heads);
        arrived.carried = joined(&arrived.carried, &carried);
        for (index, _) in self.specializer.facts.tracked.members(assumed.writes) {
            arrived.variables[index] = arrived.variables[index].join(self.state.variables[index]);
        }
        let (writes, shapes) = (assumed.writes, arrived.variables.clone());
        self.flush_below(0);
        self.reshape_all(writes, &shapes);
    }

    /// One run of `body`, whose `parameters` are already defined. Its first `carried` results go on
    /// to the next.
    fn iteration(&mut self, parameters: &[Local], body: &'m Block, carried: usize) -> Block {
        let write = |frame: &mut Self| {
            frame.unbox(parameters);
            let results = frame.block(body);
            frame.return_to_head(&results[..carried]);
            results
        };
        self.path(write).into_block()
    }

    /// `closure` for arguments with these shapes, and the shapes of its results.
    pub fn closure(
        &mut self,
        closure: &'m Closure,
        shapes: &[Shape],
        carried: usize,
    ) -> (Closure, Vec<Shape>) {
        let repr = if closure.peeks { Repr::Borrowed } else { Repr::Value };
        let shapes = shapes.iter().copied().chain(std::iter::repeat(Shape::ANY));
        let parameters = closure.parameters.iter().zip(shapes);
        let parameters = parameters.map(|(&it, shape)| self.local_as(it, shape, repr)).collect();
        let body = self.iteration(&closure.parameters, &closure.body, carried);
        // A variable among them has at most the shape that it comes back with.
        let state = std::mem::replace(&mut self.state.variables, self.heads[1].variables.clone());
        let results = self.shapes_of(&body.results);
        self.state.variables = state;
        (Closure { parameters, body, peeks: closure.peeks }, results)
    }

    pub fn cycle(&mut self, cycle: &'m Loop, statement: &Statement) {
        let first: Vec<_> = cycle.carried.iter().map(|(_, first)| self.operand(first)).collect();
        let shapes = self.shapes_of(&first);
        let (source, items) = self.source(&cycle.source);
        let writes = self.specializer.facts.of_block(&cycle.body).writes;
        let ((items, carried, body), shapes) = self.fixed_point(writes, shapes, |frame, shapes| {
            let item = |(&plain, &(shape, repr))| frame.local_as(plain, shape, repr);
            let items: Vec<_> = cycle.items.iter().zip(items.iter().cycle()).map(item).collect();
            let carry = |((plain, _), &shape): (&(Local, _), _)| {
                frame.local_for(*plain, shape, Repr::Value)
            };
            let carried: Vec<_> = cycle.carried.iter().zip(shapes).map(carry).collect();
            (items, carried, frame.iteration(&cycle.items, &cycle.body, shapes.len()))
        });
        let typed = Loop { source, items, carried: carried.into_iter().zip(first).collect(), body };
        self.define(&statement.defines, shapes, Operation::Loop(Box::new(typed)));
    }

    /// With the shape and the repr of each item that it gives an iteration.
    fn source(&mut self, source: &'m Source) -> (Source, Vec<(Shape, Repr)>) {
        let boxed = |shape| vec![(shape, Repr::Borrowed)];
        match source {
            Source::Counter(counter, arguments) => (
                Source::Counter(*counter, self.operands(arguments)),
                vec![(Shape::of(Types::INT), Repr::Int)],
            ),
            Source::Items(items) | Source::Values(items) => {
                let items = self.operand(items);
                let (shape, needs_array) = (self.shape(&items), matches!(source, Source::Items(_)));
                self.is_futile |= needs_array && is_no_array(shape);
                match Repr::of(shape.item()) {
                    bare if bare.is_bare() && shape.may_be(Types::ARRAY) => {
                        (Source::Items(items), vec![(shape.item(), bare)])
                    }
                    _ if needs_array => (Source::Items(items), boxed(shape.item())),
                    _ => (Source::Values(items), boxed(shape.item())),
                }
            }
            Source::Leaves(item) => {
                (Source::Leaves(self.operand(item)), boxed(Shape::of(Types::ANY - Types::ARRAY)))
            }
            Source::Keys(pair) => {
                (Source::Keys(pair.each_ref().map(|it| self.operand(it))), boxed(Shape::ANY))
            }
            Source::Spread(items, front) => {
                let items = items.as_ref().map(|items| self.operand(items));
                let shape = items.as_ref().map_or(Shape::ANY, |items| self.shape(items));
                self.is_futile |= is_no_array(shape);
                let (writes, outer) = (
                    self.specializer.facts.of_block(&front.body).writes,
                    std::mem::take(&mut self.row),
                );
                let ((front, _), _) = self.fixed_point(writes, Vec::new(), |frame, _| {
                    frame.closure(front, &[shape.item()], 0)
                });
                let row = std::mem::replace(&mut self.row, outer)
                    .into_iter()
                    .map(|shape| (shape, Repr::Value));
                (Source::Spread(items, front), row.collect())
            }
        }
    }
}

fn is_no_array(shape: Shape) -> bool {
    shape != Shape::NOTHING && !shape.may_be(Types::ARRAY)
}
