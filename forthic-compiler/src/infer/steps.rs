//! The walk over one body, a step at a time.

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::{Role, Word};
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::syntax::is_quote;
use forthic_runtime::value::Types;
use forthic_runtime::{Span, Text, Value};

use super::snapshots::Moment;
use super::stack::{Floor, Slot, Stack};
use super::{Context, DoubtKind, Inference, Operand};
use crate::sketch::{HOLDERS, Origin, Place, Sketch};
use crate::tree::{
    Body, Declaration, Dynamic, Folded, Reason, SourceSpan, Step, StepKind, WordCall,
};

impl Inference<'_> {
    /// A string that the current word runs, or the top level.
    pub(super) fn body(&mut self, body: &Body) {
        let context = Context { runner: Some(self.place()), ..self.context.clone() };
        self.within(context, |this| with_stack(|| this.steps(body)));
    }

    pub(super) fn steps(&mut self, body: &Body) {
        self.calls.fuel = self.calls.fuel.saturating_sub(body.steps.len());
        let mut previous = None;
        for steps in body.steps.chunk_by(|a, b| a.at == b.at) {
            self.at = steps[0].at;
            self.take_snapshot(Moment::Before);
            for step in steps {
                self.step(step, previous.replace(step));
                self.at = step.at;
            }
            self.take_snapshot(Moment::After);
        }
        body.folded.iter().for_each(|folded| self.folded(folded));
    }

    fn literal(&mut self, value: &Value) {
        let sketch = Sketch::of_constant(value, &self.origin());
        if sketch.is(HOLDERS) {
            self.literals.insert(sketch.clone());
        }
        self.stack.push(sketch);
    }

    fn folded(&mut self, Folded { word, arguments, at }: &Folded) {
        self.at = *at;
        let sketch = |argument| {
            let sketch = Sketch::of_constant(argument, &self.literal_before(argument));
            self.literals.get(&sketch).cloned().unwrap_or(sketch)
        };
        let stack = Stack::new(arguments.iter().map(sketch), Floor::Unknown);
        let outer = std::mem::replace(&mut self.stack, stack);
        // Whoever gives a word a literal of an odd type can see that.
        let is_guarded = !matches!(word.role, Role::Field);
        let call = WordCall::plain(word, arguments.iter().map(Value::type_of).collect());
        self.within(Context { is_guarded, ..self.context.clone() }, |this| this.word(&call));
        self.stack = outer;
    }

    /// The string or dot symbol just before the current word that `argument` is, if there is one.
    fn literal_before(&self, argument: &Value) -> Origin {
        const NEAR: usize = 200;
        let source = self.program.text(self.at.text);
        let from = source.text().floor_char_boundary(self.at.span.start.saturating_sub(NEAR));
        let before = &source.text()[from..self.at.span.start];
        let is_literal = |token: &Span| {
            let written = source.slice(*token);
            written.starts_with('.') || written.starts_with(is_quote)
        };
        let opening = argument
            .as_str()
            .and_then(|text| Some(before[..before.rfind(text)?].char_indices().next_back()?.0));
        let span = opening.map(|opening| source.token_at(from + opening)).filter(is_literal);
        let place = |span| Place {
            at: SourceSpan { span, ..self.at },
            runner: self.place().runner.clone(),
        };
        span.map_or(Origin::Unknown, |span| Origin::Token(place(span).into()))
    }

    fn step(&mut self, step: &Step, previous: Option<&Step>) {
        match &step.kind {
            StepKind::Push(value) => self.literal(value),
            StepKind::Discard(count) => {
                let absorbed = self.stack.pop_many(*count);
                self.verdicts.uses_references |=
                    absorbed.iter().any(|it| it.sketch.is(Types::VARIABLE));
            }
            StepKind::Shuffle { word, inputs } => self.shuffle(word, *inputs, previous),
            StepKind::CloseArray => self.close(Sketch::tuple_of, Types::ARRAY),
            StepKind::CloseRecord => self.close(record_of_alternating, Types::RECORD),
            StepKind::Pack(count) => {
                let items = self.take(*count).unwrap_or_default();
                self.stack.push(Sketch::tuple_of(items).with_origin(self.origin()));
            }
            StepKind::Word(call) => self.word(call),
            StepKind::Perform(word) => self.perform(word),
            StepKind::Fetch(variable) | StepKind::FetchOrNull(variable) => {
                let value = self.fetch(*variable);
                self.stack.push(value);
            }
            StepKind::Store { variable, leaves } => self.set(*variable, *leaves, previous),
            StepKind::Change(variable, word) => self.change(*variable, word),
            StepKind::Call(instance) | StepKind::Interpreted(instance) => self.call(*instance),
            StepKind::Host(word) => self.host(*word),
            StepKind::Memo { usage, body, .. } => self.memo(*usage, body),
            StepKind::Inline(body) => self.body(body),
            StepKind::Branch { arms, .. } => self.branch(arms.iter().collect(), false),
            StepKind::Switch(switch) => {
                self.branch(
                    switch.cases.iter().map(|(_, body)| body).collect(),
                    switch.may_be_null,
                );
            }
            StepKind::Loop(cycle) => self.cycle(cycle),
            StepKind::Aside(count, body) => {
                let aside = self.stack.pop_many(*count);
                self.body(body);
                self.stack.slots.extend(aside);
            }
            StepKind::Let(variables, body) => {
                let values = self.take(variables.len()).unwrap_or_default();
                variables
                    .iter()
                    .zip(values)
                    .for_each(|(&variable, value)| self.store(variable, value));
                self.body(body);
                variables.iter().for_each(|variable| _ = self.variables.recent.remove(variable));
            }
            StepKind::Declare(Declaration::Word { inputs, .. }) => {
                drop(self.stack.pop_many(*inputs))
            }
            StepKind::Dynamic(Dynamic { reason: Reason::Frame, .. }) => {}
            StepKind::Dynamic(dynamic) => self.dynamic(dynamic, previous),
            StepKind::Unreached(body) | StepKind::UnreachedAndCaught(body) => self.unreached(body),
            StepKind::Fail(..) => self.stack.forget(),
            // The resolver has said what is wrong, and all that follows would only repeat it.
            StepKind::Finding(finding) if finding.problem.upsets_stack() => self.stack.forget(),
            StepKind::Finding(_)
            | StepKind::Require(_)
            | StepKind::Count
            | StepKind::SetFlags(_)
            | StepKind::Declare(_)
            | StepKind::Guard
            | StepKind::Mentions(..) => {}
        }
    }

    /// The arguments of the current word, unless there are too few.
    pub(super) fn take(&mut self, needed: usize) -> Option<Vec<Sketch>> {
        if let Some(held) = self.stack.shortfall(needed) {
            self.doubt(DoubtKind::Underflow { needed, held });
            self.stack.forget();
            return None;
        }
        Some(self.stack.pop_many(needed).into_iter().map(|slot| slot.sketch).collect())
    }

    fn shuffle(&mut self, word: &Word, inputs: usize, previous: Option<&Step>) {
        let Role::Shuffle(order) = word.role else { return self.stack.forget() };
        if self.stack.floor == Floor::Nothing && self.stack.slots.len() < inputs {
            return drop(self.take(inputs));
        }
        let mut taken = self.stack.pop_many(inputs);
        if let ([], [dropped]) = (order, &taken[..]) {
            self.check_dropped(dropped, previous);
        }
        for (index, slot) in taken.iter_mut().enumerate() {
            if order.iter().filter(|&&own| own == index).count() > 1 {
                *slot = Slot::from(slot.sketch.clone());
            }
        }
        self.stack.slots.extend(
            order.iter().map(|&index| Slot { is_passed_over: false, ..taken[index].clone() }),
        );
    }

    fn close(&mut self, build: fn(Vec<Sketch>) -> Sketch, types: Types) {
        let mark = self.stack.slots.iter().rposition(|slot| slot.sketch.types == Types::MARK);
        let literal = match mark {
            Some(mark) => {
                let items = self.stack.slots.split_off(mark).into_iter().skip(1);
                let items: Vec<Sketch> = items.map(|slot| slot.sketch).collect();
                self.check_items(&items);
                if types == Types::RECORD && !self.check_entries(&items) {
                    Sketch::of(types)
                } else {
                    build(items)
                }
            }
            None => {
                self.stack.forget();
                Sketch::of(types)
            }
        };
        self.stack.push(literal.with_origin(self.origin()));
    }

    /// Doubts what stands between `{` and `}`, unless it seems to be keys and values.
    fn check_entries(&mut self, items: &[Sketch]) -> bool {
        if items.len() % 2 == 1 {
            self.doubt(DoubtKind::UnevenRecord { count: items.len() });
            return false;
        }
        items.iter().step_by(2).all(|key| self.fits_as(key, Types::ANY - HOLDERS, Operand::Key))
    }

    fn set(&mut self, variable: VariableId, leaves: Option<usize>, previous: Option<&Step>) {
        let Some(arguments) = self.take(2) else { return };
        self.verdicts.uses_references |= arguments[1].is(Types::VARIABLE)
            && !matches!(previous, Some(Step { kind: StepKind::Push(_), .. }));
        self.store(variable, arguments[0].clone());
        match leaves {
            Some(index) => self.stack.push(arguments[index].clone()),
            None => self.end_statement(),
        }
    }

    /// `PUSH-TO` and `POP-FROM`.
    fn change(&mut self, variable: VariableId, word: &'static Word) {
        let effect = word.stack_effect();
        let Some(mut arguments) = self.take(effect.inputs.len() - 1) else { return };
        arguments.insert(0, self.fetch(variable).join(&Sketch::tuple_of(Vec::new())));
        let mut results = self.by_flow(&WordCall::plain(word, Vec::new()), &arguments).into_iter();
        results.next().into_iter().for_each(|changed| self.store(variable, changed));
        results.for_each(|result| self.stack.push(result));
    }

    /// A word whose options or variable only running can tell.
    fn perform(&mut self, word: &'static Word) {
        if names_variable(word) { self.computed_variable(word) } else { self.unseen(Some(word)) }
    }

    fn dynamic(&mut self, Dynamic { word, reason }: &Dynamic, previous: Option<&Step>) {
        if let Some(word) = word.filter(|word| names_variable(word)) {
            let name = previous.and_then(|step| self.bare_name(step));
            let Some((name, at)) = name else { return self.computed_variable(word) };
            self.at = at;
            self.doubt(DoubtKind::Fetched { name });
            return self.unseen(Some(word));
        }
        if reason.may_define() || matches!(reason, Reason::HostCode | Reason::Lanes) {
            self.open_variables();
        }
        self.unseen(word.filter(|_| *reason != Reason::Fails));
    }

    /// A word that reads or sets a variable which the resolver does not know.
    fn computed_variable(&mut self, word: &'static Word) {
        let Some(arguments) = self.take(word.stack_effect().inputs.len()) else { return };
        let name = &arguments[arguments.len() - 1];
        if !self.fits(name, Types::VARIABLE | Types::STRING) {
            self.stack.forget();
        } else if name.may_be(Types::VARIABLE | Types::STRING) {
            self.open_variables();
        }
        word.stack_effect().outputs.iter().for_each(|_| self.stack.push(Sketch::any()));
    }

    /// The name that `step` is, if that gives a variable's value where a name is needed.
    fn bare_name(&self, step: &Step) -> Option<(Text, SourceSpan)> {
        let StepKind::Fetch(variable) = step.kind else { return None };
        let name = &self.program.variables[variable.index()].name;
        (self.program.token(step.at) == name.as_str() && !self.holds_name(variable))
            .then(|| (name.clone(), step.at))
    }

    /// A step of which at most the declared effect is known.
    fn unseen(&mut self, word: Option<&'static Word>) {
        match word.filter(|it| it.options.is_empty() && !it.runs_code && it.array_form.is_none()) {
            Some(word) if !word.stack_effect().is_open => {
                self.stack.pop_many(word.stack_effect().inputs.len());
                self.declared_results(word).into_iter().for_each(|result| self.stack.push(result));
            }
            _ => self.stack.forget(),
        }
    }
}

fn names_variable(word: &Word) -> bool {
    matches!(word.role, Role::Fetch | Role::Lookup | Role::Store { .. } | Role::Auxiliary(_))
}

fn record_of_alternating(items: Vec<Sketch>) -> Sketch {
    Sketch::record_of(
        items.chunks(2).map(|entry| (entry[0].text().cloned(), entry[entry.len() - 1].clone())),
    )
}
