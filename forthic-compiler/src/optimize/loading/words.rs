//! Calls of built-in words, which go by each word's declared [`Flow`].

use std::rc::Rc;

use forthic_runtime::machine::builtin::flow::{Clause, Flow, Naming, Source, Step, Target};
use forthic_runtime::machine::builtin::{Format, Options, Role, VmAccess, Word};
use forthic_runtime::value::Types;
use forthic_runtime::{Value, words};

use super::Cause;
use super::graph::{Key, Kinds, Node, Rule};
use super::stack::Stack;
use super::walk::{Result, Walk};
use crate::ir::{Argument, Closure, DictionaryUse, Operand, options_in};

/// The options under which a flow holds.
const FOLLOWED_OPTIONS: [&str; 2] = ["with_key", "comparator"];

/// One input of a word.
struct Input<'c> {
    /// The value, or the result if it is code.
    node: Node,
    parameters: Vec<Node>,
    closure: Option<&'c Closure>,
}

impl Input<'_> {
    fn value(node: Node) -> Self {
        Self { node, parameters: Vec::new(), closure: None }
    }
}

/// One output of a word that has a flow.
struct Output {
    node: Node,
    kinds: Kinds,
    /// The containers that are its entries, once a clause has put something into them.
    inner: Option<Node>,
}

impl Walk<'_> {
    /// Gives the word's outputs.
    pub fn word(&mut self, word: &'static Word, arguments: &[Argument]) -> Result<Vec<Node>> {
        // Strict mode loads all of the input.
        if word.role == Role::FieldCheck {
            return Ok(Vec::new());
        }
        let options = options_in(arguments);
        self.note_templates(word, arguments);
        let inputs = self.inputs(word, arguments, &options);
        self.apply(word, &inputs, &options)
    }

    /// A word that finds its inputs on the Vm's stack.
    pub fn perform(&mut self, word: &'static Word) -> Result<()> {
        if word.runs_code {
            return Err(self.blame(Cause::Interpreter));
        } else if !word.is_pure || !word.options.is_empty() {
            return Err(self.blame_word());
        }
        let on_stack = |this: &mut Self, word: &'static Word| {
            let taken = this.pop(word.stack_effect().inputs.len());
            let outputs = if let Role::Shuffle(order) = word.role {
                order.iter().map(|&index| taken[index]).collect()
            } else {
                let inputs: Vec<_> = taken.into_iter().map(Input::value).collect();
                this.apply(word, &inputs, &Options::NONE)?
            };
            outputs.into_iter().for_each(|output| this.push(output));
            Ok(Vec::new())
        };
        let Some(array_form) = word.array_form else { return on_stack(self, word).map(drop) };
        let gates = self.array_or_not(self.stack.clone().pop());
        self.alternatives(&gates, |this, way| on_stack(this, [array_form, word][way])).map(drop)
    }

    /// A template that the compiler has not filled in reads variables by name.
    fn note_templates(&mut self, word: &Word, arguments: &[Argument]) {
        let is_first =
            |format| word.stack_effect().inputs.first().is_some_and(|it| it.format == format);
        if self.module.dictionary == DictionaryUse::None || !is_first(Some(Format::Template)) {
            return;
        }
        let literal = arguments[0].operand().and_then(Operand::as_constant).and_then(Value::as_str);
        let names = match literal {
            Some(text) if !self.program.dialect().rules().templates_have_braces => {
                words::template_variables(text).into_iter().map(|name| Some(name.into())).collect()
            }
            _ => vec![None],
        };
        let blame = self.blame_word();
        names.into_iter().for_each(|name| _ = self.templates.entry(name).or_insert(blame));
    }

    /// Those of the effect, and then the comparator.
    fn inputs<'c>(
        &mut self,
        word: &Word,
        arguments: &'c [Argument],
        options: &Options,
    ) -> Vec<Input<'c>> {
        let mut inputs = Vec::with_capacity(word.stack_effect().inputs.len());
        for argument in arguments {
            inputs.push(match argument {
                Argument::Read(operand, _) | Argument::Own(operand) | Argument::Update(operand) => {
                    Input::value(self.operand(operand))
                }
                Argument::Closure(closure) | Argument::Comparator(Some(closure)) => Input {
                    node: self.graph.node(),
                    parameters: self.nodes(closure.parameters.len()),
                    closure: Some(closure),
                },
                // The key is a field of the item, or the item itself.
                Argument::Comparator(None) => {
                    let item = self.graph.node();
                    let mut key = item;
                    if let Some(Value::KeyFunction(field)) = options.get("comparator") {
                        let field = self.graph.constant(field);
                        key = self.graph.read_named(item, Naming::Path, field, self.at);
                    }
                    Input { node: key, parameters: vec![item], closure: None }
                }
                Argument::Options(_) | Argument::Dialect => continue,
                Argument::Path(_) => unreachable!("plain code has none"),
            });
        }
        inputs
    }

    fn apply(
        &mut self,
        word: &'static Word,
        inputs: &[Input],
        options: &Options,
    ) -> Result<Vec<Node>> {
        let is_given = |name: &&&str| options.get(name).is_some();
        let is_followed =
            word.options.iter().filter(is_given).all(|name| FOLLOWED_OPTIONS.contains(name));
        match word.role {
            Role::Unpack => self.stack.unpack(&mut self.graph, inputs[0].node),
            Role::Raise => {
                inputs.iter().for_each(|input| self.need_whole(input.node));
                self.stack = Stack::unreached(&mut self.graph, 0);
            }
            Role::Catch => self.catch(inputs)?,
            Role::Record if let Some(record) = self.literal_record(inputs[0].node) => {
                return Ok(vec![record]);
            }
            _ if let Some(notation) = word.flow.filter(|_| is_followed) => {
                let parse = || Rc::new(word.parsed_flow().expect("it has a flow"));
                let flow =
                    Rc::clone(self.flows.entry([word.effect, notation]).or_insert_with(parse));
                let has_key = word.options.contains(&"with_key") && options.is_set("with_key");
                self.repeat(inputs, has_key)?;
                return Ok(self.follow(word, &flow, inputs));
            }
            _ => return self.opaque(word, inputs),
        }
        Ok(Vec::new())
    }

    /// `[["a" x] ["b" y]] REC`, whose values can be told apart by their keys.
    fn literal_record(&mut self, pairs: Node) -> Option<Node> {
        let mut entries = Vec::new();
        for pair in self.literals.get(&pairs)?.clone() {
            let refused = self.graph.read(pair, Key::Value);
            self.need_whole(refused);
            entries.push(match self.literals.get(&pair).map(Vec::as_slice) {
                Some(&[key, value]) => (key, value),
                _ => [0, 1].map(|index| self.item_or_null(pair, index)).into(),
            });
        }
        Some(self.record(entries))
    }

    fn item_or_null(&mut self, array: Node, index: usize) -> Node {
        let item = self.graph.read(array, Key::Index(index));
        self.graph.allow(item, Kinds::SCALAR);
        item
    }

    fn run(&mut self, code: &Input) -> Result<()> {
        let Some(closure) = code.closure else { return Ok(()) };
        self.define(&closure.parameters, &code.parameters);
        let results = self.perhaps(|this| this.block(&closure.body))?;
        results.into_iter().for_each(|result| self.graph.flow(result, code.node));
        Ok(())
    }

    /// Runs the code among `inputs` any number of times, in any order.
    fn repeat(&mut self, inputs: &[Input], has_key: bool) -> Result<()> {
        if inputs.iter().all(|input| input.closure.is_none()) {
            return Ok(());
        }
        let start = self.stack.reentered(&mut self.graph);
        for code in inputs.iter().filter(|input| input.closure.is_some()) {
            self.stack = start.clone();
            if has_key {
                let key = self.graph.unknown(Kinds::SCALAR);
                self.push(key);
            }
            self.run(code)?;
            self.stack.flow_into(&mut self.graph, &start);
        }
        self.stack = start;
        Ok(())
    }

    /// The handler finds the stack as it was before the body.
    fn catch(&mut self, inputs: &[Input]) -> Result<()> {
        let handler = &inputs[1];
        self.graph.make_unknown(handler.parameters[0], Kinds::RECORD);
        let way = |this: &mut Self, way| {
            inputs.iter().skip(way).step_by(2).try_for_each(|code| this.run(code))?;
            Ok(Vec::new())
        };
        self.alternatives(&[self.graph.gate; 2], way).map(drop)
    }

    /// A word of which only the effect is known.
    fn opaque(&mut self, word: &Word, inputs: &[Input]) -> Result<Vec<Node>> {
        let effect = word.stack_effect();
        // A pure word takes the Vm only to run code or to push.
        let may_push = word.is_pure && word.function.vm == VmAccess::Exclusive;
        if effect.is_open || word.runs_code || may_push {
            self.escape_stack();
        }
        for input in inputs {
            self.need_whole(input.node);
            input.parameters.iter().for_each(|&node| self.graph.make_unknown(node, Kinds::ANY));
            if input.closure.is_some() {
                self.run(input)?;
                self.escape_stack();
            }
        }
        // An option may add an output, and so move the declared ones.
        let kinds = |types| if may_push { Kinds::ANY } else { Kinds::of(types) };
        Ok(effect.outputs.iter().map(|output| self.graph.unknown(kinds(output.types))).collect())
    }

    fn follow(&mut self, word: &Word, flow: &Flow, inputs: &[Input]) -> Vec<Node> {
        let effect = word.stack_effect();
        for (index, input) in inputs.iter().enumerate() {
            self.assume_the_rest(flow, index, input);
        }
        for (input, declared) in inputs.iter().zip(&effect.inputs) {
            for (types, key) in [(Types::ARRAY, Key::Item), (Types::RECORD, Key::Value)] {
                if input.closure.is_none() && !declared.types.contains(types) {
                    let shown = self.graph.read(input.node, key);
                    self.need_whole(shown);
                }
            }
        }
        let declared = effect.outputs.iter().enumerate();
        let mut outputs: Vec<_> =
            declared.map(|(index, output)| self.output(flow, index, output.types)).collect();
        for clause in &flow.clauses {
            self.clause(clause, inputs, &mut outputs);
        }
        outputs.into_iter().map(|output| output.node).collect()
    }

    /// What goes without saying for an input that `flow` leaves out.
    fn assume_the_rest(&mut self, flow: &Flow, index: usize, input: &Input) {
        let mut sources = flow.clauses.iter().flat_map(|clause| &clause.sources);
        if !sources.any(|source| matches!(source, Source::Input(own, _) if *own == index)) {
            self.need_whole(input.node);
        }
        for (position, &parameter) in input.parameters.iter().enumerate() {
            if !targets(flow).any(|target| *target == Target::Parameter(index, position)) {
                self.graph.make_unknown(parameter, Kinds::ANY);
            }
        }
    }

    /// An output with the kinds that its clauses do not give it.
    fn output(&mut self, flow: &Flow, index: usize, types: Types) -> Output {
        let (mut is_like, mut is_filled, mut is_copy) = (false, false, false);
        for target in targets(flow) {
            match target {
                Target::Like(own) | Target::Some(own) if *own == index => is_like = true,
                Target::Output(own, steps) if *own == index && steps.is_empty() => is_copy = true,
                Target::Output(own, _) if *own == index => is_filled = true,
                _ => {}
            }
        }
        let (node, kinds) = (self.graph.node(), Kinds::of(types));
        if is_like {
            self.graph.allow(node, Kinds::LIST);
        } else if is_filled || is_copy {
            let is_only_copied = !is_filled && types == Types::ANY;
            self.graph.allow(node, if is_only_copied { Kinds::SCALAR } else { kinds });
        } else {
            self.graph.make_unknown(node, kinds);
        }
        Output { node, kinds, inner: None }
    }

    fn clause(&mut self, clause: &Clause, inputs: &[Input], outputs: &mut [Output]) {
        let outer = self.graph.gate;
        if let Some((input, types)) = clause.condition {
            self.graph.gate = Some(self.graph.gate_on(inputs[input].node, Kinds::of(types)));
        }
        let sources: Vec<_> = clause.sources.iter().map(|it| self.source(it, inputs)).collect();
        let value = self.graph.either(sources);
        for target in &clause.targets {
            match *target {
                Target::Whole => self.need_whole(value),
                Target::Truth => self.need_truth(value),
                Target::Parameter(code, position) => {
                    self.graph.flow(value, inputs[code].parameters[position]);
                }
                Target::Output(index, ref steps) => {
                    self.put(&mut outputs[index], steps, value, inputs)
                }
                Target::Like(index) => self.graph.add(value, Rule::Like(outputs[index].node)),
                Target::Some(index) => {
                    self.graph.add(value, Rule::Like(outputs[index].node));
                    for key in [Key::Item, Key::Value] {
                        let entry = self.graph.read(value, key);
                        self.graph.put(outputs[index].node, key, entry);
                    }
                }
            }
        }
        self.graph.gate = outer;
    }

    fn source(&mut self, source: &Source, inputs: &[Input]) -> Node {
        let (input, steps) = match source {
            Source::Input(input, steps) => (inputs[*input].node, steps),
            Source::Scalar | Source::Null => return self.graph.unknown(Kinds::SCALAR),
            Source::Unknown => return self.graph.unknown(Kinds::ANY),
        };
        steps.iter().fold(input, |container, &step| match step {
            Step::Named(naming, name) => {
                self.graph.read_named(container, naming, inputs[name].node, self.at)
            }
            Step::NestedValue => self.graph.read_nested(container, Key::Value),
            Step::Leaf => {
                let (nested, leaf) =
                    (self.graph.read_nested(container, Key::Item), self.graph.node());
                self.graph.add(nested, Rule::FlowOfLeaf(leaf));
                leaf
            }
            _ => {
                let key = self.key(step);
                self.graph.read(container, key)
            }
        })
    }

    fn key(&mut self, step: Step) -> Key {
        match step {
            Step::Item => Key::Item,
            Step::Value => Key::Value,
            Step::Index(index) => Key::Index(index),
            Step::Field(name) => self.graph.key(&name.into()),
            Step::Entry | Step::Leaf | Step::NestedValue | Step::Named(..) => Key::Any,
        }
    }

    fn put(&mut self, output: &mut Output, steps: &[Step], value: Node, inputs: &[Input]) {
        let (first, entry) = match *steps {
            [] => return self.graph.flow(value, output.node),
            [Step::Named(_, name)] => {
                let rule = Rule::PutNamed { container: output.node, value };
                return self.graph.add(inputs[name].node, rule);
            }
            [first] => (first, value),
            [first, second, ..] => {
                let inner = *output.inner.get_or_insert_with(|| match second {
                    Step::Index(_) => self.graph.array(2),
                    Step::Field(_) => self.graph.container(Kinds::RECORD),
                    _ => self.graph.container(Kinds::LIST),
                });
                let key = if second == Step::Entry { Key::Item } else { self.key(second) };
                self.graph.put(inner, key, value);
                (first, inner)
            }
        };
        let key = match first {
            Step::Entry if !output.kinds.overlaps(Kinds::RECORD) => Key::Item,
            Step::Entry if !output.kinds.overlaps(Kinds::ARRAY) => Key::Value,
            _ => self.key(first),
        };
        self.graph.put(output.node, key, entry);
    }
}

fn targets(flow: &Flow) -> impl Iterator<Item = &Target> {
    flow.clauses.iter().flat_map(|clause| &clause.targets)
}
