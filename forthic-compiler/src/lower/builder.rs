//! Builds statements from held values.

use std::collections::HashSet;

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::{PassMode, Role, Word};
use forthic_runtime::value::Types;

use crate::constant::Constant;
use crate::ir::{
    Argument, Block, Closure, Local, LocalInfo, Operand, Operation, Repr, Selector, Statement, View,
};
use crate::tree::{SideEffects, SourceSpan, Variables};

/// A view with more leaves than this gets a local, so that repeating it cannot double its size.
const LARGEST_VIEW: usize = 6;

#[derive(Default)]
pub(super) struct Builder {
    pub locals: Vec<LocalInfo>,
    pub statements: Vec<Statement>,
    /// The top of the stack, deepest first.
    pub held: Vec<Operand>,
    /// The token being lowered, if errors are to name it.
    pub at: Option<SourceSpan>,
    /// The words whose strings are being inlined, outermost first.
    pub inlined_by: Vec<SourceSpan>,
}

impl Builder {
    pub fn local(&mut self, repr: Repr, hint: &'static str) -> Local {
        LocalInfo { repr, hint }.add_to(&mut self.locals)
    }

    pub fn repr(&self, operand: &Operand) -> Repr {
        operand.repr(&self.locals)
    }

    /// Adds a statement, and gives its results.
    pub fn define_all(
        &mut self,
        operation: Operation,
        results: impl IntoIterator<Item = (Repr, &'static str)>,
    ) -> Vec<Operand> {
        let defines: Vec<Local> =
            results.into_iter().map(|(repr, hint)| self.local(repr, hint)).collect();
        let operands = defines.iter().copied().map(Operand::Local).collect();
        let site = self.at.iter().chain(self.inlined_by.iter().rev()).copied().collect();
        self.statements.push(Statement { defines, operation, site });
        operands
    }

    pub fn define(&mut self, operation: Operation, repr: Repr, hint: &'static str) -> Operand {
        self.define_all(operation, [(repr, hint)]).remove(0)
    }

    /// Adds a statement, and holds its result.
    pub fn hold(&mut self, operation: Operation, repr: Repr, hint: &'static str) {
        let result = self.define(operation, repr, hint);
        self.held.push(result);
    }

    pub fn run(&mut self, operation: Operation) {
        self.define_all(operation, []);
    }

    /// Starts a nested block with the same held values, and gives what [`Self::end_block`] needs.
    pub fn begin_block(&mut self) -> Block {
        Block { statements: std::mem::take(&mut self.statements), results: self.held.clone() }
    }

    /// Gives the nested block, whose results are all that it holds.
    pub fn end_block(&mut self, outer: Block) -> Block {
        let statements = std::mem::replace(&mut self.statements, outer.statements);
        Block { statements, results: std::mem::replace(&mut self.held, outer.results) }
    }

    /// How many of the top `most` held values a word could take.
    pub fn available(&self, most: usize) -> usize {
        self.held.iter().rev().take(most).take_while(|operand| !operand.is_mark()).count()
    }

    pub fn pop_held(&mut self, count: usize) -> Vec<Operand> {
        self.held.split_off(self.held.len() - count)
    }

    /// Whether the values were held.
    pub fn shuffle(&mut self, inputs: usize, order: &[usize]) -> bool {
        let is_held = self.held.len() >= inputs;
        if is_held {
            let taken = self.pop_held(inputs);
            self.held.extend(order.iter().map(|&index| taken[index].clone()));
        }
        is_held
    }

    /// The operand, or a copy of it if it reads one of `written`.
    pub fn safe_from(&mut self, operand: Operand, written: &Variables) -> Operand {
        let is_changed = operand.variables().any(|variable| written.contains(variable));
        if is_changed {
            self.define(Operation::Copy(operand), Repr::Value, "value")
        } else {
            operand
        }
    }

    /// Copies the held values that `effects` would change, or that would keep an update from
    /// working in place.
    pub fn materialise(&mut self, side_effects: &SideEffects) {
        for operand in std::mem::take(&mut self.held) {
            let kept = if side_effects.updates && matches!(operand, Operand::View(..)) {
                self.define(Operation::Copy(operand), Repr::Value, "value")
            } else {
                self.safe_from(operand, &side_effects.writes)
            };
            self.held.push(kept);
        }
    }

    fn take_since_mark(&mut self) -> Option<Vec<Operand>> {
        let mark = self.held.iter().rposition(Operand::is_mark)?;
        Some(self.held.drain(mark..).skip(1).collect())
    }

    /// `None` if the `[` is not held.
    pub fn close_array(&mut self) -> Option<()> {
        let items = self.take_since_mark()?;
        self.hold(Operation::Array(items), Repr::Value, "array");
        Some(())
    }

    pub fn close_record(&mut self) -> Option<()> {
        let items = self.take_since_mark()?;
        self.hold(record_of(items), Repr::Value, "record");
        Some(())
    }

    /// Holds the results of `word`.
    pub fn word(
        &mut self,
        word: &'static Word,
        operands: Vec<Operand>,
        closures: Vec<Closure>,
        options: Option<&Value>,
    ) {
        let view = match word.role {
            Role::Field => Some(View::Field),
            Role::Default => Some(View::Default),
            Role::Logic(logic) => {
                return self.hold(Operation::Logic(logic, operands), Repr::Bool, "truth");
            }
            _ => None,
        };
        if let (Some(view), [first, second]) = (view, &operands[..])
            && first.leaves().len() + second.leaves().len() <= LARGEST_VIEW
        {
            return self.held.push(first.clone().view(view, second.clone()));
        }
        let outputs = &word.stack_effect().outputs;
        let operation = Operation::Word(word, arguments(word, operands, closures, options));
        let results = self.define_all(
            operation,
            outputs.iter().map(|output| (Repr::of_result(word), output.name.as_str())),
        );
        self.held.extend(results);
    }

    /// What `IF` does with its three operands.
    pub fn pick(&mut self, operands: &[Operand]) {
        let arm = |chosen: &Operand| Block {
            statements: Vec::new(),
            results: [&self.held[..], std::slice::from_ref(chosen)].concat(),
        };
        self.choose(Selector::Truth(operands[0].clone()), operands[1..].iter().map(arm).collect());
    }

    /// Runs one of `arms`, which hold as many values and the same marks, and holds what they leave.
    pub fn choose(&mut self, selector: Selector, mut arms: Vec<Block>) {
        let held: Vec<Vec<Operand>> =
            arms.iter_mut().map(|arm| std::mem::take(&mut arm.results)).collect();
        let differs =
            |&index: &usize| held.len() == 1 || held.iter().any(|own| own[index] != held[0][index]);
        let merged: Vec<usize> =
            (0..held[0].len()).filter(|&index| !held[0][index].is_mark()).filter(differs).collect();
        for (arm, own) in arms.iter_mut().zip(&held) {
            arm.results = merged.iter().map(|&index| own[index].clone()).collect();
        }
        let repr = |&index: &usize| {
            held.iter().map(|own| self.repr(&own[index]).owned()).reduce(Repr::same_or_value)
        };
        let reprs: Vec<_> = merged.iter().filter_map(repr).map(|repr| (repr, "value")).collect();
        let results = self.define_all(Operation::Choose(selector, arms), reprs);
        self.held.clone_from(&held[0]);
        merged.into_iter().zip(results).for_each(|(index, result)| self.held[index] = result);
    }
}

/// How many values on top line up in all of `stacks`: each is a mark in all of them or in none.
pub(crate) fn common_height(stacks: &[&[Operand]]) -> usize {
    let is_mark = |stack: &[Operand], depth| stack.iter().nth_back(depth).map(Operand::is_mark);
    let lines_up =
        |&depth: &usize| stacks.iter().all(|it| is_mark(it, depth) == is_mark(stacks[0], depth));
    (0..stacks[0].len()).take_while(lines_up).count()
}

/// What makes the record of keys and values that alternate.
pub(crate) fn record_of(items: Vec<Operand>) -> Operation {
    match constant_keys(items.iter().step_by(2)).filter(|_| items.len().is_multiple_of(2)) {
        Some(keys) => Operation::Record(keys, items.into_iter().skip(1).step_by(2).collect()),
        None => Operation::Alternating(items),
    }
}

/// The keys as an array, if they are distinct constants that can be keys.
pub(crate) fn constant_keys<'a>(keys: impl Iterator<Item = &'a Operand>) -> Option<Constant> {
    let is_plain =
        |key: &&Value| (Types::STRING | Types::INT | Types::BOOL).contains(key.type_of());
    let keys: Vec<&Value> =
        keys.map(|key| key.as_constant().filter(is_plain)).collect::<Option<_>>()?;
    let are_distinct = keys.iter().collect::<HashSet<_>>().len() == keys.len();
    are_distinct.then(|| Constant(keys.into_iter().cloned().collect()))
}

/// Matches what a word is given to the parameters of its function.
pub(crate) fn arguments(
    word: &Word,
    operands: Vec<Operand>,
    closures: Vec<Closure>,
    options: Option<&Value>,
) -> Vec<Argument> {
    let (mut operands, mut closures) = (operands.into_iter(), closures.into_iter());
    let argument = |mode: &PassMode| {
        let operand = if mode.is_on_stack() { operands.next() } else { None };
        Some(match mode {
            PassMode::Read => Argument::Read(operand?, Repr::Borrowed),
            PassMode::Own => Argument::Own(operand?),
            PassMode::Update => Argument::Update(operand?),
            PassMode::Code { .. } | PassMode::Peek => Argument::Closure(closures.next()?),
            PassMode::Comparator => Argument::Comparator(closures.next()),
            PassMode::Dialect => Argument::Dialect,
            PassMode::Options => Argument::Options(options.cloned().map(Constant)),
        })
    };
    word.function
        .parameters
        .iter()
        .map(argument)
        .collect::<Option<_>>()
        .expect("resolving counted the arguments")
}
