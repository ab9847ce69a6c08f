//! Follows the program from its start, and builds the graph.
//!
//! A function is followed anew at each call, so that its callers' values stay apart. The functions
//! of a recursion are followed once for each way into it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::flow::{Flow, Naming};
use forthic_runtime::machine::dictionary::{HostId, VariableId};
use forthic_runtime::value::Types;
use forthic_runtime::{Span, Text};

use super::graph::{Gate, Graph, Key, Kinds, Node, Rule};
use super::stack::Stack;
use super::{Blame, Cause};
use crate::ir::{
    Argument, Block, DictionaryUse, Function, FunctionId, FunctionKind, Local, Loop, Module,
    Operand, Operation, Selector, Source, Statement, View, VmOperation,
};
use crate::tree::{Origin, Program, SourceSpan, TextId};

/// Deeper inputs are whole.
const MOST_INPUTS: usize = 4;

/// An error ends the walk, and makes every input whole.
pub type Result<T> = std::result::Result<T, Blame>;

pub struct Walked {
    pub graph: Graph,
    /// The top of the stack first. They have no kinds yet.
    pub inputs: Vec<Node>,
    pub takes_input: bool,
    /// Whether a round can see what an earlier one has left in a variable or a memo.
    pub keeps_state: bool,
}

/// Where the calls of a recursive function meet.
#[derive(Clone)]
struct Recursion {
    parameters: Vec<Node>,
    before: Stack,
    results: Vec<Node>,
    after: Stack,
}

pub struct Walk<'a> {
    pub program: &'a Program,
    pub module: &'a Module,
    pub graph: Graph,
    pub stack: Stack,
    /// The current word, and the word in a file that leads there.
    word: SourceSpan,
    pub at: SourceSpan,
    locals: HashMap<Local, Node>,
    /// All that is ever stored in each variable.
    variables: BTreeMap<VariableId, Node>,
    /// The variables that this round is sure to have set by now, and the order in which it has.
    assigned: HashSet<VariableId>,
    assignments: Vec<VariableId>,
    /// The first template that reads the variables of each name, or of any name.
    pub templates: BTreeMap<Option<String>, Blame>,
    recursions: HashMap<FunctionId, Recursion>,
    /// What each open loop carries, and its stack.
    loops: Vec<(Vec<Node>, Stack)>,
    /// The items of each literal array.
    pub literals: HashMap<Node, Vec<Node>>,
    /// The parsed flows, by the notations of effect and flow.
    pub flows: HashMap<[&'static str; 2], Rc<Flow>>,
    pub takes_input: bool,
    keeps_state: bool,
}

pub fn walk(program: &Program, module: &Module) -> Result<Walked> {
    let mut graph = Graph::default();
    let inputs: Vec<_> =
        (0..MOST_INPUTS.max(program.captures.len())).map(|_| graph.node()).collect();
    let stack = Stack::new(inputs.iter().rev().copied().collect(), graph.unknown(Kinds::ANY));
    let mut walk = Walk {
        program,
        module,
        graph,
        stack,
        word: SourceSpan::default(),
        at: SourceSpan::default(),
        locals: HashMap::new(),
        variables: BTreeMap::new(),
        assigned: HashSet::new(),
        assignments: Vec::new(),
        templates: BTreeMap::new(),
        recursions: HashMap::new(),
        loops: Vec::new(),
        literals: HashMap::new(),
        flows: HashMap::new(),
        takes_input: false,
        keeps_state: false,
    };
    if program.shares_vm || !module.entries.is_empty() {
        return Err(walk.blame(Cause::Host));
    }
    walk.block(&module.main.body)?;
    if module.dictionary == DictionaryUse::Everything {
        return Err(walk.blame(Cause::Interpreter));
    }
    walk.finish();
    let Walk { graph, takes_input, keeps_state, .. } = walk;
    Ok(Walked { graph, inputs, takes_input, keeps_state })
}

impl<'a> Walk<'a> {
    fn finish(&mut self) {
        let blame = self.blame(Cause::LeftOnStack);
        self.stack.escape(&mut self.graph, blame);
        for (variable, &node) in &self.variables {
            let name = Text::as_str(&self.program.variables[variable.index()].name).to_owned();
            if let Some(&blame) = self.templates.get(&Some(name)).or(self.templates.get(&None)) {
                self.graph.add(node, Rule::Whole(blame));
            }
        }
    }

    pub fn blame(&self, cause: Cause) -> Blame {
        Blame { cause, at: self.at }
    }

    pub fn blame_word(&self) -> Blame {
        self.blame(Cause::Word(self.word))
    }

    pub fn need_whole(&mut self, node: Node) {
        self.graph.add(node, Rule::Whole(self.blame_word()));
    }

    pub fn need_truth(&mut self, node: Node) {
        if !self.program.dialect().rules().empty_containers_are_true {
            self.graph.read(node, Key::Any);
        }
    }

    pub fn escape_stack(&mut self) {
        let blame = self.blame_word();
        self.takes_input = true;
        self.stack.escape(&mut self.graph, blame);
    }

    pub fn push(&mut self, node: Node) {
        self.stack.push(&mut self.graph, node);
    }

    pub fn pop(&mut self, count: usize) -> Vec<Node> {
        self.takes_input = true;
        self.stack.pop_many(count)
    }

    pub fn define(&mut self, locals: &[Local], nodes: &[Node]) {
        self.locals.extend(locals.iter().copied().zip(nodes.iter().copied()));
    }

    fn flow_all(&mut self, from: &[Node], to: &[Node]) {
        from.iter().zip(to).for_each(|(&from, &to)| self.graph.flow(from, to));
    }

    pub fn nodes(&mut self, count: usize) -> Vec<Node> {
        (0..count).map(|_| self.graph.node()).collect()
    }

    fn variable(&mut self, variable: VariableId) -> Node {
        *self.variables.entry(variable).or_insert_with(|| self.graph.node())
    }

    fn fetch(&mut self, variable: VariableId) -> Node {
        let stored = self.variable(variable);
        if self.assigned.contains(&variable) {
            return stored;
        }
        self.keeps_state = true;
        let null_or_preset = self.graph.unknown(Kinds::SCALAR);
        self.graph.either([stored, null_or_preset])
    }

    fn store(&mut self, variable: VariableId, value: Node) {
        let stored = self.variable(variable);
        self.graph.flow(value, stored);
        // The calls of a recursion share one walk, which must hold for them all.
        if self.recursions.is_empty() && self.assigned.insert(variable) {
            self.assignments.push(variable);
        }
    }

    pub fn operand(&mut self, operand: &Operand) -> Node {
        match operand {
            Operand::Local(local) | Operand::Moved(local) => self.locals[local],
            Operand::Constant(constant) => self.graph.constant(constant),
            Operand::Variable(variable) | Operand::Taken(variable) => self.fetch(*variable),
            Operand::View(view, parts) => {
                let [first, second] = parts.each_ref().map(|part| self.operand(part));
                match view {
                    View::Field => {
                        self.need_whole(second);
                        self.graph.read_named(first, Naming::Path, second, self.at)
                    }
                    View::Child => unreachable!("plain code has none"),
                    View::Default => self.graph.either([first, second]),
                }
            }
        }
    }

    fn operands<'o>(&mut self, operands: impl IntoIterator<Item = &'o Operand>) -> Vec<Node> {
        operands.into_iter().map(|operand| self.operand(operand)).collect()
    }

    /// Follows code that may not run, or not to its end.
    pub fn perhaps<T>(&mut self, walk: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (before, place) = (self.assignments.len(), (self.word, self.at));
        let result = walk(self)?;
        self.assignments.drain(before..).for_each(|variable| _ = self.assigned.remove(&variable));
        (self.word, self.at) = place;
        Ok(result)
    }

    /// Follows one of several ways, each behind its gate, and joins their stacks and results.
    pub fn alternatives(
        &mut self,
        gates: &[Option<Gate>],
        mut walk: impl FnMut(&mut Self, usize) -> Result<Vec<Node>>,
    ) -> Result<Vec<Node>> {
        let (outer, before) = (self.graph.gate, self.stack.clone());
        let (mut joined, mut outcomes) = (Vec::new(), Vec::new());
        for (index, &gate) in gates.iter().enumerate() {
            self.graph.gate = gate;
            let results = self.perhaps(|this| walk(this, index))?;
            joined.resize_with(results.len(), || self.graph.node());
            self.flow_all(&results, &joined);
            outcomes.push((gate, std::mem::replace(&mut self.stack, before.clone())));
        }
        self.graph.gate = outer;
        self.stack = Stack::join(&mut self.graph, &outcomes);
        Ok(joined)
    }

    /// The gates for `node` being an array, and for its being none.
    pub fn array_or_not(&mut self, node: Node) -> [Option<Gate>; 2] {
        [Kinds::ARRAY, Kinds::NO_ARRAY].map(|kinds| Some(self.graph.gate_on(node, kinds)))
    }

    pub fn block(&mut self, block: &Block) -> Result<Vec<Node>> {
        for statement in &block.statements {
            self.arrive(&statement.site);
            if !self.graph.spend() {
                return Err(self.blame(Cause::TooLarge));
            }
            let results = with_stack(|| self.statement(statement))?;
            self.define(&statement.defines, &results);
        }
        Ok(self.operands(&block.results))
    }

    fn arrive(&mut self, site: &[SourceSpan]) {
        let is_file = |text| self.program.files.iter().any(|(_, file)| *file == text);
        let in_file = site.iter().find(|at| at.text == TextId::default() || is_file(at.text));
        self.at = in_file.copied().unwrap_or(self.at);
        self.word = site.first().copied().unwrap_or(self.word);
    }

    /// Gives the nodes of the locals that it defines.
    fn statement(&mut self, statement: &Statement) -> Result<Vec<Node>> {
        let Statement { defines, operation, .. } = statement;
        Ok(match operation {
            Operation::Copy(operand) => vec![self.operand(operand)],
            Operation::Array(items) => {
                let (array, items) = (self.graph.array(items.len()), self.operands(items));
                for (index, &item) in items.iter().enumerate() {
                    self.graph.put(array, Key::Index(index), item);
                }
                self.literals.insert(array, items);
                vec![array]
            }
            Operation::Record(keys, values) => {
                let record = self.graph.container(Kinds::RECORD);
                for (key, value) in keys.as_array().unwrap_or_default().iter().zip(values) {
                    let (key, value) = (self.graph.stored_key(key), self.operand(value));
                    self.graph.put(record, key, value);
                }
                vec![record]
            }
            Operation::Alternating(items) => {
                let items = self.operands(items);
                let entries = items.chunks(2).map(|entry| (entry[0], entry[entry.len() - 1]));
                vec![self.record(entries)]
            }
            Operation::Logic(_, operands) => {
                self.operands(operands).into_iter().for_each(|node| self.need_truth(node));
                vec![self.graph.unknown(Kinds::SCALAR)]
            }
            Operation::Word(word, arguments) => self.word(word, arguments)?,
            Operation::Update(variable, word, arguments) => {
                let mut results = self.word(word, arguments)?;
                self.store(*variable, results.remove(0));
                results
            }
            Operation::Call(id, arguments) => {
                let arguments = self.operands(arguments.iter().filter_map(Argument::operand));
                self.call(*id, &arguments)?
            }
            Operation::Store(variable, value) => {
                let value = self.operand(value);
                self.store(*variable, value);
                Vec::new()
            }
            Operation::Bind(variable, value) => {
                // Unbinding may leave it unset again.
                let (stored, value) = (self.variable(*variable), self.operand(value));
                self.keeps_state |= !self.assigned.contains(variable);
                self.graph.allow(stored, Kinds::SCALAR);
                self.graph.flow(value, stored);
                Vec::new()
            }
            Operation::Memo(id, _) => vec![self.memo(*id)?],
            Operation::Choose(selector, arms) => self.choose(selector, arms)?,
            Operation::Push(operand) => {
                let value = self.operand(operand);
                self.push(value);
                Vec::new()
            }
            Operation::Vm(operation) => self.on_vm(operation, defines.len())?,
            Operation::Loop(cycle) => self.cycle(cycle)?,
            Operation::Exit(condition, _, last) => {
                let (condition, last) = (self.operand(condition), self.operands(last));
                self.need_truth(condition);
                self.end_iteration(&last);
                Vec::new()
            }
            Operation::Resumable(block) => self.block(block)?,
            // These go with dynamic code, which ends the walk where it stands.
            Operation::Link(..) | Operation::Guard(_) => Vec::new(),
            Operation::Concat(_)
            | Operation::Drop(_)
            | Operation::OnItems(..)
            | Operation::ScalarAt(..)
            | Operation::Expect(..)
            | Operation::Emit(_)
            | Operation::Totals(..) => unreachable!("plain code has none"),
        })
    }

    /// A record with these keys and values.
    pub fn record(&mut self, entries: impl IntoIterator<Item = (Node, Node)>) -> Node {
        let container = self.graph.container(Kinds::RECORD);
        for (key, value) in entries {
            self.need_whole(key);
            self.graph.add(key, Rule::PutNamed { container, value });
        }
        container
    }

    fn on_vm(&mut self, operation: &VmOperation, results: usize) -> Result<Vec<Node>> {
        match operation {
            VmOperation::Take { .. } | VmOperation::TakeResults | VmOperation::Pop => {
                return Ok(self.pop(results));
            }
            VmOperation::CloseArray => {
                let (array, items) =
                    (self.graph.container(Kinds::LIST), self.stack.close(&mut self.graph));
                self.graph.put(array, Key::Item, items);
                return Ok(vec![array]);
            }
            VmOperation::CloseRecord => {
                // Any of them may be a key.
                let items = self.stack.close(&mut self.graph);
                self.need_whole(items);
                return Ok(vec![self.graph.unknown(Kinds::RECORD)]);
            }
            VmOperation::FetchOrNull(variable) => return Ok(vec![self.fetch(*variable)]),
            VmOperation::PushAll(items) => {
                for item in items.as_array().unwrap_or_default() {
                    let item = self.graph.constant(item);
                    self.push(item);
                }
            }
            VmOperation::Discard(count) => _ = self.pop(*count),
            VmOperation::Perform(word) => self.perform(word)?,
            VmOperation::Fail(..) => self.stack = Stack::unreached(&mut self.graph, 0),
            VmOperation::CallHost(id) => self.host(*id),
            VmOperation::Capture(cell) => {
                let value = self.stack.pop();
                self.store(*cell, value);
            }
            // The interpreter can reach the stack and every variable, and can redefine words so
            // that it gets all of the next round's input.
            VmOperation::PerformDynamic(_) => return Err(self.blame(Cause::Interpreter)),
            VmOperation::InterpretItem(origin, offset) | VmOperation::Resume(origin, offset) => {
                let text = match *origin {
                    Origin::Definition(id) => self.program.definitions[id.index()].text,
                    Origin::Text(text) => text,
                };
                self.arrive(&[SourceSpan { text, span: Span::new(*offset, *offset) }]);
                return Err(self.blame(Cause::Interpreter));
            }
            VmOperation::Declare(word) => _ = self.pop(word.stack_effect().inputs.len()),
            VmOperation::Count(_)
            | VmOperation::SetFlags(_)
            | VmOperation::DeclareVariable(_)
            | VmOperation::DeclareCapture(_)
            | VmOperation::DeclareMemo(_)
            | VmOperation::DeclareCell(_)
            | VmOperation::DeclareConstant(_)
            | VmOperation::Unbind(_)
            | VmOperation::CatchAt(_)
            | VmOperation::Touch(_)
            | VmOperation::Require(_)
            | VmOperation::OpenModule(_)
            | VmOperation::CloseModule
            | VmOperation::EnterScreen(_)
            | VmOperation::LeaveScreen
            | VmOperation::Define(_)
            | VmOperation::LoadInput
            | VmOperation::DiscardInput
            | VmOperation::Unlink => {}
        }
        Ok(Vec::new())
    }

    /// A word that is written by hand may differ from its declaration, so only macros rely on that.
    fn host(&mut self, id: HostId) {
        let effect = &self.program.hosts.words[id.index()].effect;
        let has_options = effect.inputs.iter().any(|input| input.types == Types::OPTIONS);
        if self.program.is_standalone || effect.is_open || has_options {
            return self.escape_stack();
        }
        self.pop(effect.inputs.len()).into_iter().for_each(|argument| self.need_whole(argument));
        for _ in &effect.outputs {
            let result = self.graph.unknown(Kinds::ANY);
            self.push(result);
        }
    }

    fn choose(&mut self, selector: &Selector, arms: &[Block]) -> Result<Vec<Node>> {
        let mut gates = vec![self.graph.gate; arms.len()];
        match selector {
            Selector::Truth(condition) => {
                let condition = self.operand(condition);
                self.need_truth(condition);
            }
            Selector::IsArray(value) => {
                let value = self.operand(value);
                gates = self.array_or_not(value).into();
            }
            Selector::Code(code, _) => {
                let code = self.operand(code);
                self.need_whole(code);
            }
            Selector::Fits(_) | Selector::Attempt => unreachable!("plain code has none"),
        }
        self.alternatives(&gates, |this, index| this.block(&arms[index]))
    }

    fn cycle(&mut self, cycle: &Loop) -> Result<Vec<Node>> {
        let Source::Counter(_, bounds) = &cycle.source else {
            unreachable!("general code only counts")
        };
        self.operands(bounds).into_iter().for_each(|bound| self.need_whole(bound));
        let (locals, first): (Vec<_>, Vec<_>) =
            cycle.carried.iter().map(|(local, first)| (*local, self.operand(first))).unzip();
        let (carried, index) = (self.nodes(first.len()), self.graph.unknown(Kinds::SCALAR));
        self.flow_all(&first, &carried);
        self.define(&locals, &carried);
        self.define(&cycle.items, &[index]);

        self.stack = self.stack.reentered(&mut self.graph);
        self.loops.push((carried, self.stack.clone()));
        let next = self.perhaps(|this| this.block(&cycle.body))?;
        self.end_iteration(&next);
        let carried;
        (carried, self.stack) = self.loops.pop().expect("this loop is open");
        Ok(carried)
    }

    fn end_iteration(&mut self, next: &[Node]) {
        let (carried, start) = self.loops.last().expect("a loop is open").clone();
        self.flow_all(next, &carried);
        self.stack.flow_into(&mut self.graph, &start);
    }

    fn function(&self, id: FunctionId) -> &'a Function {
        self.module.functions[id.0].as_ref().expect("a called function is kept")
    }

    fn memo(&mut self, id: FunctionId) -> Result<Node> {
        let FunctionKind::Whole { memo: Some(cell), .. } = self.function(id).kind else {
            unreachable!("a memo has a cell")
        };
        let cell = self.variable(cell);
        self.keeps_state = true;
        self.alternatives(&[self.graph.gate; 2], |this, way| {
            if way == 0 {
                let value = this.call(id, &[])?.pop().unwrap_or_else(|| this.stack.pop());
                this.graph.flow(value, cell);
            }
            Ok(Vec::new())
        })?;
        Ok(cell)
    }

    fn call(&mut self, id: FunctionId, arguments: &[Node]) -> Result<Vec<Node>> {
        let function = self.function(id);
        if !matches!(function.kind, FunctionKind::Whole { counts_depth: true, .. }) {
            return self.enter(function, arguments);
        }
        let (is_outermost, caller) = (self.recursions.is_empty(), self.stack.clone());
        let recursion = match self.recursions.get(&id) {
            Some(recursion) => recursion.clone(),
            None => self.start_recursion(id)?,
        };
        if is_outermost {
            self.recursions.clear();
        }
        self.flow_all(arguments, &recursion.parameters);
        caller.flow_into(&mut self.graph, &recursion.before);
        self.stack = recursion.after;
        Ok(recursion.results)
    }

    fn start_recursion(&mut self, id: FunctionId) -> Result<Recursion> {
        /// Room for the results that a function leaves on the Vm's stack.
        const GROWTH: usize = 2;
        let (function, depth) = (self.function(id), self.stack.depth());
        let recursion = Recursion {
            parameters: self.nodes(function.parameters.len()),
            before: Stack::unreached(&mut self.graph, depth),
            results: self.nodes(function.results.len()),
            after: Stack::unreached(&mut self.graph, depth + GROWTH),
        };
        self.recursions.insert(id, recursion.clone());
        // Other calls are not behind this one's gate.
        let gate = self.graph.gate.take();
        self.stack = recursion.before.clone();
        let results = self.enter(function, &recursion.parameters)?;
        self.flow_all(&results, &recursion.results);
        self.stack.flow_into(&mut self.graph, &recursion.after);
        self.graph.gate = gate;
        Ok(recursion)
    }

    fn enter(&mut self, function: &Function, arguments: &[Node]) -> Result<Vec<Node>> {
        let (locals, place) = (std::mem::take(&mut self.locals), (self.word, self.at));
        self.define(&function.parameters, arguments);
        let results = self.block(&function.body)?;
        (self.locals, (self.word, self.at)) = (locals, place);
        Ok(results)
    }
}
