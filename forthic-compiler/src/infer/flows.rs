//! Calls of words that go by their declared [`Flow`].

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::flow::{Clause, Flow, Naming, Source, Step, Target};
use forthic_runtime::machine::builtin::{Options, PassMode, Role, Word};
use forthic_runtime::value::Types;

use super::control::Growth;
use super::{Context, Inference, Operand};
use crate::sketch::{HOLDERS, Origin, Parts, Sketch};
use crate::tree::{Body, SideEffects, WordCall};

/// The options under which a flow holds.
const FOLLOWED_OPTIONS: [&str; 3] = ["with_key", "comparator", "interps"];

/// A parameter of a word that is code.
struct Code<'c> {
    /// Its place among the inputs.
    input: usize,
    parameters: usize,
    results: usize,
    body: &'c Body,
}

fn code_of(call: &WordCall) -> Vec<Code<'_>> {
    let (mut bodies, mut next, mut all) = (call.bodies.iter(), 0, Vec::new());
    for mode in call.word.function.parameters {
        let (input, counts) = match *mode {
            PassMode::Code { inputs, outputs } => (next, Some((inputs, outputs))),
            PassMode::Peek => (next, Some((1, 1))),
            PassMode::Comparator => (call.word.stack_effect().inputs.len(), Some((1, 1))),
            _ => (next, None),
        };
        next += usize::from(mode.is_on_stack());
        if let Some((parameters, results)) = counts
            && let Some(body) = bodies.next()
        {
            all.push(Code { input, parameters, results, body });
        }
    }
    all
}

impl Inference<'_> {
    /// Runs the word's code, and gives its results.
    pub(super) fn by_flow(&mut self, call: &WordCall, arguments: &[Sketch]) -> Vec<Sketch> {
        let options = call.options.as_ref().map_or(Options::NONE, Options::of);
        let flow = call
            .word
            .parsed_flow()
            .filter(|_| options.names().all(|it| FOLLOWED_OPTIONS.contains(&it)));
        // For code, its result so far. The last is for the comparator.
        let mut inputs: Vec<Sketch> =
            arguments.iter().cloned().chain([Sketch::nothing()]).collect();
        let code = code_of(call);
        code.iter().for_each(|code| inputs[code.input] = Sketch::nothing());
        if !code.is_empty() {
            self.run_code(call, &code, flow.as_ref(), &mut inputs);
        }
        self.check_keys(call, &code, &inputs);
        let declared = self.declared_results(call.word);
        let Some(flow) = flow else { return declared };
        let mut outputs: Vec<Option<Sketch>> = vec![None; declared.len()];
        let mut likes = vec![Types::empty(); declared.len()];
        for clause in flow.clauses.iter().filter(|clause| applies(clause, &inputs)) {
            let value = self.sources(clause, &inputs);
            for target in &clause.targets {
                let (index, part) = match *target {
                    Target::Output(index, ref steps) => {
                        (index, wrapped(&value, steps, true, &self.origin()))
                    }
                    Target::Some(index) => {
                        (index, value.with(|it| (it.tuple, it.constant) = (None, None)))
                    }
                    Target::Like(index) => (index, Sketch::nothing()),
                    Target::Whole | Target::Truth | Target::Parameter(..) => continue,
                };
                if !matches!(target, Target::Output(..)) {
                    let keeps_kind = matches!(call.word.role, Role::Map | Role::Select)
                        || value.is(Types::ARRAY);
                    likes[index] |=
                        value.types | if keeps_kind { Types::empty() } else { Types::ARRAY };
                }
                outputs[index] = Some(outputs[index].take().into_iter().chain([part]).collect());
            }
        }
        let result = |((declared, output), like): ((Sketch, Option<Sketch>), Types)| {
            let Some(output) = output else { return declared };
            let types = declared.types & if like.is_empty() { output.types } else { like };
            // A record that becomes an array has its values as items.
            let item = if output.may_be(Types::ARRAY) {
                output.item.clone()
            } else {
                Some(output.entries())
            };
            let is_new = output.origin.identity().is_none();
            let output = output.with(|it| (it.types, it.item) = (types, item));
            if is_new { output.with_origin(declared.origin.clone()) } else { output }
        };
        declared.into_iter().zip(outputs).zip(likes).map(result).collect()
    }

    /// Leaves the results of the `code` among the `inputs`.
    fn run_code(
        &mut self,
        call: &WordCall,
        code: &[Code],
        flow: Option<&Flow>,
        inputs: &mut [Sketch],
    ) {
        let word: &Word = call.word;
        let has_key = word.options.contains(&"with_key")
            && call.options.as_ref().is_some_and(|options| Options::of(options).is_set("with_key"));
        let is_fed_back = |code: &Code| {
            flow.into_iter().flat_map(|flow| &flow.clauses).any(|clause| {
                clause
                    .sources
                    .iter()
                    .any(|it| matches!(it, Source::Input(own, _) if *own == code.input))
                    && clause.targets.iter().any(|it| matches!(it, Target::Parameter(..)))
            })
        };
        let accumulates = code.iter().any(is_fed_back);
        let is_tentative = self.context.is_tentative || accumulates || word.role == Role::OrElse;
        let context = Context {
            is_tentative,
            is_guarded: self.context.is_guarded || call.catches,
            may_skip_line: false,
            ..self.context.clone()
        };
        let growth = if word.role == Role::Foreach { Growth::Allowed } else { Growth::None };
        let mut has_changed = false;
        self.repeat(&SideEffects::of(&call.bodies), growth, |this| {
            has_changed = false;
            for code in code {
                if has_key {
                    let is_index = inputs[0].is(Types::ARRAY);
                    this.stack.push(Sketch::of(if is_index {
                        Types::INT
                    } else {
                        Types::ANY - HOLDERS
                    }));
                }
                for parameter in 0..code.parameters {
                    let given = flow.and_then(|flow| {
                        this.parameter(flow, Target::Parameter(code.input, parameter), inputs)
                    });
                    this.stack.push(given.unwrap_or_else(Sketch::any));
                }
                this.within(context.clone(), |this| this.body(code.body));
                for result in this.take(code.results).unwrap_or_else(|| vec![Sketch::any()]) {
                    this.doubt_kept_reference(&result);
                    let joined = this.unify(&inputs[code.input], &result);
                    has_changed |= accumulates && joined != inputs[code.input];
                    inputs[code.input] = joined;
                }
            }
            has_changed
        });
        code.iter().filter(|_| has_changed).for_each(|code| inputs[code.input] = Sketch::any());
    }

    /// What the word sorts or groups by.
    fn check_keys(&mut self, call: &WordCall, code: &[Code], inputs: &[Sketch]) {
        let sorts =
            call.word.name.starts_with("SORT") || matches!(call.word.name, "MIN-BY" | "MAX-BY");
        let options = call.options.as_ref().map_or(Options::NONE, Options::of);
        match code {
            [] if let Some(Value::KeyFunction(field)) = options.get("comparator") => {
                let (item, field) =
                    (self.entries_of(&inputs[0]), Sketch::of_constant(field, &Origin::Unknown));
                let key = self.named(&item, Naming::Path, &field);
                self.check_order(&key, Operand::Key);
            }
            [Code { input, parameters: 1, .. }] if sorts => {
                _ = self.check_order(&inputs[*input], Operand::Key)
            }
            [] if sorts && inputs[0].is(Types::ARRAY) && call.options.is_none() => {
                self.check_order(&inputs[0].items(), Operand::Item);
            }
            [key] if call.word.role == Role::Group => {
                self.fits_as(&inputs[key.input], Types::ANY - Types::RECORD, Operand::Key);
            }
            _ => {}
        }
    }

    fn parameter(&mut self, flow: &Flow, target: Target, inputs: &[Sketch]) -> Option<Sketch> {
        let clauses =
            flow.clauses.iter().filter(|it| it.targets.contains(&target) && applies(it, inputs));
        clauses.map(|clause| self.sources(clause, inputs)).reduce(|all, next| all.join(&next))
    }

    fn sources(&mut self, clause: &Clause, inputs: &[Sketch]) -> Sketch {
        let source = |source: &Source| match source {
            Source::Input(input, steps) => steps
                .iter()
                .fold(inputs[*input].clone(), |part, &step| self.part_of(&part, step, inputs)),
            Source::Scalar => Sketch::of(Types::ANY - HOLDERS),
            Source::Null => Sketch::of(Types::NULL),
            Source::Unknown => Sketch::any(),
        };
        clause.sources.iter().map(source).collect()
    }

    fn part_of(&mut self, container: &Sketch, step: Step, inputs: &[Sketch]) -> Sketch {
        match step {
            Step::Entry => self.entries_of(container),
            Step::Item => self.demanded_item(container).unwrap_or_else(|| container.items()),
            Step::Value => container.values(),
            Step::Leaf => innermost(container.items(), Types::ARRAY, Sketch::items),
            Step::NestedValue => innermost(container.values(), Types::RECORD, Sketch::values),
            Step::Index(index) => container
                .tuple
                .as_ref()
                .and_then(|it| it.get(index).cloned())
                .unwrap_or_else(|| container.items()),
            Step::Field(name) => {
                container.field(name).cloned().unwrap_or_else(|| container.other_values())
            }
            Step::Named(naming, input) => self.named(container, naming, &inputs[input]),
        }
    }
}

fn applies(clause: &Clause, inputs: &[Sketch]) -> bool {
    clause.condition.is_none_or(|(input, types)| inputs[input].may_be(types))
}

/// What is no `holder`, at any depth of `part`.
fn innermost(part: Sketch, holder: Types, inside: fn(&Sketch) -> Sketch) -> Sketch {
    if !part.may_be(holder) || part.types == Types::ANY {
        return part;
    }
    part.among(!holder).join(&innermost(inside(&part), holder, inside))
}

/// A container in which `steps` lead to `value`. Only the outermost may be of either kind.
fn wrapped(value: &Sketch, steps: &[Step], is_outermost: bool, origin: &Origin) -> Sketch {
    let Some((step, rest)) = steps.split_first() else { return value.clone() };
    let inner = wrapped(value, rest, false, origin);
    let container = match *step {
        Step::Entry if !is_outermost => Sketch::array_of(inner),
        Step::Entry => {
            Parts { item: Some(inner.clone()), others: Some(inner), ..Parts::of(HOLDERS) }.into()
        }
        Step::Item => Sketch::array_of(inner),
        Step::Value => Sketch::record_of([(None, inner)]),
        Step::Index(index) => {
            let position = |own| if own == index { inner.clone() } else { Sketch::nothing() };
            Sketch::tuple_of((0..2).map(position).collect())
        }
        Step::Field(name) => Sketch::record_of([(Some(name.into()), inner)]),
        Step::Leaf | Step::NestedValue | Step::Named(..) => Sketch::of(HOLDERS),
    };
    container.with_origin(origin.clone())
}
