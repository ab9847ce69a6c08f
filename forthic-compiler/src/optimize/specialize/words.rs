//! Calls of words.

use forthic_runtime::machine::builtin::{Role, Word};
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;
use forthic_runtime::words;

use super::frame::Frame;
use super::{Attempts, typing};
use crate::ir::{
    Argument, Expectation, Local, Operand, Operation, Repr, Statement, View, options_in,
};
use crate::optimize::literals::logic_on_items;
use crate::tree::{Shape, uses_stack};

impl<'m> Frame<'_, 'm> {
    pub fn word(&mut self, word: &'static Word, plain: &'m [Argument], statement: &Statement) {
        let (mut arguments, options) = (self.arguments(plain), options_in(plain));
        self.expect_numbers(word, &mut arguments);
        let operands: Vec<Operand> =
            arguments.iter().filter_map(Argument::operand).cloned().collect();
        if matches!(word.role, Role::Nth | Role::Last)
            && let Some((shape, lookup)) = self.scalar_lookup(word, &operands)
        {
            let item = self.local_as(statement.defines[0], shape, Repr::Tagged);
            return self.add(vec![item], lookup);
        }
        if let Some((shape, operation)) = self.on_new_literal(word, &arguments) {
            return self.define(&statement.defines, [shape], operation);
        }
        if word.role == Role::FieldCheck {
            return self.field_check(Operation::Word(word, arguments));
        }
        let shapes = self.shapes_of(&operands);
        let mut call = typing::Call { word, arguments: &shapes, keys: keys_in(plain), code: None };
        if plain.iter().any(|argument| argument.closure().is_some()) {
            let given = Some(&call).filter(|_| options.is_empty());
            call.code = self
                .closures(plain, &mut arguments, given, statement)
                .filter(|_| options.is_empty());
        }
        if uses_stack(word, &options) {
            self.open_stack();
        }
        let results = match options.is_empty() {
            true => call.results(self.specializer.dialect),
            false => typing::declared(word),
        };
        let is_brief = self.mode.attempts == Attempts::Fused
            && *word == words::multiply::WORD
            && shapes.iter().any(|it| it.may_be(Types::STRING));
        let operation = Operation::Word(
            if is_brief { &words::multiply_briefly::WORD } else { word },
            arguments,
        );
        if word.updates() || results.len() > 1 {
            let boxed = |(&it, shape)| self.local_as(it, shape, Repr::Value);
            let defines = statement.defines.iter().zip(results).map(boxed).collect();
            self.add(defines, operation);
            self.unbox(&statement.defines);
        } else {
            self.define(&statement.defines, results, operation);
        }
    }

    /// `word` on the items of an array that has just been made, which may then prove unused.
    fn on_new_literal(
        &self,
        word: &'static Word,
        arguments: &[Argument],
    ) -> Option<(Shape, Operation)> {
        let Statement { defines, operation: Operation::Array(items), .. } =
            self.statements.last()?
        else {
            return None;
        };
        let is_read = arguments.first()?.operand()?.as_local() == Some(defines[0]);
        if !is_read || items.is_empty() || !items.iter().all(Operand::is_fixed) {
            None
        } else if let Some(logic) = logic_on_items(word) {
            Some((Shape::of(Types::BOOL), Operation::Logic(logic, items.clone())))
        } else if let Role::Extreme(_) = word.role {
            let shape = typing::on_items(word, &self.shapes_of(items), self.specializer.dialect);
            Some((shape, Operation::OnItems(word, items.clone())))
        } else {
            (word.role == Role::Concat)
                .then(|| (Shape::of(Types::STRING), Operation::Concat(items.clone())))
        }
    }

    /// Keeps a check of strict mode if it may meet a record and a string.
    fn field_check(&mut self, check: Operation) {
        let shapes: Vec<_> = check.parts().operands.into_iter().map(|it| self.shape(it)).collect();
        let may_hold_record = shapes[0].may_be(Types::RECORD)
            || shapes[0].item().may_be(Types::RECORD | Types::ARRAY);
        if may_hold_record && shapes[1..].iter().any(|it| it.may_be(Types::STRING | Types::ARRAY)) {
            self.add(Vec::new(), check);
        }
    }

    /// All but the closures, which stay plain.
    fn arguments(&mut self, plain: &[Argument]) -> Vec<Argument> {
        let argument = |argument: &Argument| match argument {
            Argument::Read(operand, repr) => Argument::Read(self.operand(operand), *repr),
            Argument::Own(operand) => Argument::Own(self.operand(operand)),
            Argument::Update(operand) => Argument::Update(self.operand(operand)),
            Argument::Path(keys) => Argument::Path(self.operands(keys)),
            Argument::Closure(_)
            | Argument::Comparator(_)
            | Argument::Options(_)
            | Argument::Dialect => argument.clone(),
        };
        plain.iter().map(argument).collect()
    }

    /// Replaces the closures among `arguments`, and gives the shape of what the last one gives.
    fn closures(
        &mut self,
        plain: &'m [Argument],
        arguments: &mut [Argument],
        call: Option<&typing::Call>,
        statement: &Statement,
    ) -> Option<Shape> {
        let footprint = self.specializer.facts.of_statement(statement);
        // Code may be left at any point, and none of those variables is private.
        for (index, _) in
            self.specializer.facts.tracked.members(footprint.pinned & footprint.writes)
        {
            self.state.variables[index] = Shape::ANY;
        }
        let (carried, item) = call.map_or((Vec::new(), Shape::ANY), typing::Call::given_to_code);
        let (result, carried) = self.fixed_point(footprint.writes, carried, |frame, carried| {
            let mut result = None;
            for (plain, typed) in plain.iter().zip(&mut *arguments) {
                if let (Some(plain), Argument::Closure(typed) | Argument::Comparator(Some(typed))) =
                    (plain.closure(), typed)
                {
                    let results;
                    (*typed, results) =
                        frame.closure(plain, &[carried, &[item]].concat(), carried.len());
                    result = results.first().copied();
                }
            }
            result
        });
        carried.first().copied().or(result)
    }

    /// A word that changes `variable`, or whose changed argument goes there.
    pub fn update(
        &mut self,
        variable: VariableId,
        word: &'static Word,
        plain: &[Argument],
        results: &[Local],
    ) {
        let is_in_place = plain[0] == Argument::Update(Operand::Variable(variable));
        let mut arguments = self.arguments(&plain[usize::from(is_in_place)..]);
        let mut shapes: Vec<_> =
            arguments.iter().filter_map(Argument::operand).map(|it| self.shape(it)).collect();
        if is_in_place {
            shapes.insert(0, self.shape_of(variable));
            arguments.insert(0, Argument::Update(Operand::Variable(self.box_variable(variable))));
        }
        let call = typing::Call { word, arguments: &shapes, keys: keys_in(plain), code: None };
        let shapes = call.results(self.specializer.dialect);
        let home = self.home(variable, Shape::ANY);
        let boxed = |(&it, &shape)| self.local_as(it, shape, Repr::Value);
        let defines = results.iter().zip(&shapes[1..]).map(boxed).collect();
        self.add(defines, Operation::Update(home, word, arguments));
        // It stays in its box, even if the word has left a scalar as it was.
        let is_scalar = Repr::of(shapes[0]).is_scalar();
        self.note_shape(variable, if is_scalar { shapes[0].or(Types::ARRAY) } else { shapes[0] });
        self.unbox(results);
    }

    /// The lookup that `word` is, if it is given an index into scalars of one type, and its result.
    pub fn scalar_lookup(
        &self,
        word: &'static Word,
        operands: &[Operand],
    ) -> Option<(Shape, Operation)> {
        let item = self.shape(&operands[0]).item();
        let likely = Repr::of(item.among(Types::all() - Types::NULL));
        let is_index =
            |key: &Operand| self.repr(key).is_scalar() && self.shape(key).may_be(Types::INT);
        (likely.is_bare()
            && self.shape(&operands[0]).may_be(Types::ARRAY)
            && operands[1..].iter().all(is_index))
        .then(|| (item.or(Types::NULL), Operation::ScalarAt(word, likely, operands.to_vec())))
    }

    /// In an attempt, expects `UNPACK` to give as many values as the `following` statements take.
    pub fn unpack(&mut self, statement: &Statement, following: &[Statement]) -> bool {
        let Operation::Word(Word { role: Role::Unpack, .. }, arguments) = &statement.operation
        else {
            return false;
        };
        if self.mode.attempts != Attempts::Fused {
            self.note_gain();
            return false;
        }
        let taken = self.specializer.changes.of_statements(following).taken;
        // What is pending is likely to be taken too, but few arrays are unpacked for one item.
        let count = taken.saturating_sub(self.available()).max(taken.min(2));
        let Some(items) = arguments[0].operand().filter(|_| count > 0) else { return false };
        let items = self.operand(items);
        self.expect(items.clone(), Expectation::Length(count));
        for index in 0..count {
            let item = items.clone().view(View::Child, Operand::constant(index));
            let item = self.copy(item, self.shape(&items).item(), "item");
            self.state.pending.push(item);
        }
        true
    }
}

/// How many keys there are in the path among `arguments`.
fn keys_in(arguments: &[Argument]) -> Option<usize> {
    arguments
        .iter()
        .find_map(|it| if let Argument::Path(keys) = it { Some(keys.len()) } else { None })
}
