//! The Vm's stack, as nodes.

use super::Blame;
use super::graph::{Gate, Graph, Key, Kinds, LONGEST_TUPLE, Node, Rule};

/// How many values on top are told apart.
const DEEPEST: usize = 16;

/// Stacks of different heights are lined up at the top, since words count from there.
#[derive(Clone, PartialEq, Eq)]
pub struct Stack {
    /// Deepest first.
    top: Vec<Node>,
    /// Any of the values below those.
    rest: Node,
}

/// A stack that there may be, if the gate opens.
pub type Outcome = (Option<Gate>, Stack);

impl Stack {
    pub fn new(top: Vec<Node>, rest: Node) -> Self {
        Self { top, rest }
    }

    /// One that nothing has flowed into yet, as after a word that never returns.
    pub fn unreached(graph: &mut Graph, depth: usize) -> Self {
        Self { top: (0..depth).map(|_| graph.node()).collect(), rest: graph.node() }
    }

    pub fn depth(&self) -> usize {
        self.top.len()
    }

    pub fn push(&mut self, graph: &mut Graph, node: Node) {
        self.top.push(node);
        if self.top.len() > DEEPEST {
            self.rest = graph.either([self.rest, self.top.remove(0)]);
        }
    }

    pub fn pop(&mut self) -> Node {
        self.top.pop().unwrap_or(self.rest)
    }

    /// Deepest first.
    pub fn pop_many(&mut self, count: usize) -> Vec<Node> {
        let mut popped: Vec<_> = (0..count).map(|_| self.pop()).collect();
        popped.reverse();
        popped
    }

    fn at(&self, depth: usize) -> Node {
        self.top.iter().nth_back(depth).copied().unwrap_or(self.rest)
    }

    fn nodes(&self) -> impl Iterator<Item = Node> {
        self.top.iter().copied().chain([self.rest])
    }

    pub fn flow_into(&self, graph: &mut Graph, other: &Self) {
        for depth in 0..=self.depth().max(other.depth()) {
            graph.flow(self.at(depth), other.at(depth));
        }
    }

    /// A copy that later stacks can flow into too, as at the start of a loop.
    pub fn reentered(&self, graph: &mut Graph) -> Self {
        let copy = Self::unreached(graph, self.depth());
        self.flow_into(graph, &copy);
        copy
    }

    pub fn join(graph: &mut Graph, outcomes: &[Outcome]) -> Self {
        let mut stacks = outcomes.iter().map(|(_, stack)| stack);
        if let Some(first) = stacks.next().filter(|&first| stacks.all(|stack| stack == first)) {
            return first.clone();
        }
        let depth = outcomes.iter().map(|(_, stack)| stack.depth()).max().unwrap_or(0);
        let joined = Self::unreached(graph, depth);
        for (gate, stack) in outcomes {
            graph.behind(*gate, |graph| stack.flow_into(graph, &joined));
        }
        joined
    }

    /// Hands all of it to something that may look at it and change it in any way.
    pub fn escape(&mut self, graph: &mut Graph, blame: Blame) {
        self.nodes().for_each(|node| graph.add(node, Rule::Whole(blame)));
        *self = Self::new(Vec::new(), graph.unknown(Kinds::ANY.or(Kinds::MARK)));
    }

    /// Pops the values above the innermost `[`, and that too.
    pub fn close(&mut self, graph: &mut Graph) -> Node {
        let (outer, items, mut outcomes) = (graph.gate, graph.node(), Vec::new());
        while let Some(top) = self.top.pop() {
            outcomes.push((Some(graph.gate_on(top, Kinds::MARK)), self.clone()));
            graph.gate = Some(graph.gate_on(top, Kinds::ANY));
            graph.flow(top, items);
        }
        graph.flow(self.rest, items);
        outcomes.push((graph.gate, self.clone()));
        graph.gate = outer;
        *self = Self::join(graph, &outcomes);
        items
    }

    /// Pushes the entries of `container`. They keep their places if it is a short literal or a pair.
    pub fn unpack(&mut self, graph: &mut Graph, container: Node) {
        let mut outcomes = Vec::new();
        for length in 0..=LONGEST_TUPLE {
            let gate = Some(graph.gate_on(container, Kinds::array_of(length)));
            let mut stack = self.clone();
            graph.behind(gate, |graph| {
                for index in 0..length {
                    let item = graph.read(container, Key::Index(index));
                    stack.push(graph, item);
                }
            });
            outcomes.push((gate, stack));
        }
        let gate = Some(graph.gate_on(container, Kinds::NO_ARRAY.or(Kinds::LIST)));
        let any = graph.behind(gate, |graph| {
            // One dialect leaves a scalar where it is.
            let pushed = [graph.read(container, Key::Any), graph.unknown(Kinds::SCALAR)];
            graph.either(self.nodes().chain(pushed))
        });
        outcomes.push((gate, Self::new(Vec::new(), any)));
        *self = Self::join(graph, &outcomes);
    }
}
