//! Where values can go.
//!
//! A node stands for some values. *Facts* say what those may be, and *rules* pass facts on. A
//! container that the program builds is known by the nodes of its parts. The parts of an input have
//! no nodes until a rule reads them.

use std::collections::{HashMap, HashSet};

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::flow::Naming;
use forthic_runtime::value::Types;

use super::{Blame, Cause};
use crate::constant::Constant;
use crate::tree::SourceSpan;

/// How many nodes, rules and uses of a rule there may be.
const FUEL: usize = 400_000;
/// The longest array whose length is followed.
pub const LONGEST_TUPLE: usize = 6;
/// The longest constant array whose items are followed.
const LONGEST_CONSTANT: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(usize);

/// A set of rules that hold only once some node may be of some kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gate(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstantId(usize);

/// A set of kinds of value. Short arrays that the program builds have one for each length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Kinds(u16);

impl Kinds {
    pub const SCALAR: Self = Self(1);
    pub const RECORD: Self = Self(1 << 1);
    /// An open `[`.
    pub const MARK: Self = Self(1 << 2);
    /// An array whose length is not followed.
    pub const LIST: Self = Self(1 << 3);
    pub const ARRAY: Self = Self(u16::MAX << 3);
    pub const NO_ARRAY: Self = Self::SCALAR.or(Self::RECORD);
    pub const ANY: Self = Self::NO_ARRAY.or(Self::ARRAY);

    pub fn array_of(length: usize) -> Self {
        if length <= LONGEST_TUPLE { Self(1 << (4 + length)) } else { Self::LIST }
    }

    pub fn of(types: Types) -> Self {
        let scalars = Types::ANY - Types::ARRAY - Types::RECORD;
        let kinds = [
            (scalars, Self::SCALAR),
            (Types::ARRAY, Self::ARRAY),
            (Types::RECORD, Self::RECORD),
            (Types::MARK, Self::MARK),
        ];
        let present = kinds.into_iter().filter(|(own, _)| own.intersects(types));
        present.fold(Self(0), |all, (_, kind)| all.or(kind))
    }

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Each kind, with [`Self::LIST`] for all arrays.
    fn members(self) -> impl Iterator<Item = Self> {
        let kinds = [Self::SCALAR, Self::RECORD, Self::MARK, Self::ARRAY];
        let own = |kind| if kind == Self::ARRAY { Self::LIST } else { kind };
        kinds.into_iter().filter(move |&kind| self.overlaps(kind)).map(own)
    }
}

/// Which entries of a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Any,
    /// Any, of an array.
    Item,
    /// Any, of a record.
    Value,
    /// Reading one may also find a value of a record, by position or by that number as its key.
    Index(usize),
    Field(ConstantId),
}

impl Key {
    /// Whether reading this can find what was put under `stored`.
    fn finds(self, stored: Self) -> bool {
        match (self, stored) {
            (Self::Index(a), Self::Index(b)) => a == b,
            (Self::Field(a), Self::Field(b)) => a == b,
            (Self::Item, Self::Value | Self::Field(_)) => false,
            (Self::Value | Self::Field(_), Self::Item | Self::Index(_)) => false,
            _ => true,
        }
    }
}

/// What a value of a node may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Fact {
    /// Of this one kind.
    Is(Kinds),
    /// A string, an integer or an array, which may be used as a key.
    Equals(ConstantId),
    Holds(Key, Node),
    /// It may hold values of any kind that have no node.
    HoldsUnknown,
}

/// What follows from each fact of the node that has the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Flow(Node),
    /// Unless it is an array.
    FlowOfLeaf(Node),
    /// Only its kind flows.
    Like(Node),
    Read(Key, Node),
    Whole(Blame),
    Open(Kinds, Gate),
    /// It names the part of `container` that goes to `value`.
    ReadNamed {
        naming: Naming,
        container: Node,
        value: Node,
        at: SourceSpan,
    },
    /// It names the part of `container` that `value` becomes.
    PutNamed {
        container: Node,
        value: Node,
    },
}

#[derive(Clone, Default)]
struct NodeInfo {
    facts: Vec<Fact>,
    rules: Vec<Rule>,
    is_whole: bool,
    /// Why all of an input that gets here is needed.
    blame: Option<Blame>,
}

#[derive(Clone, Default)]
pub struct Graph {
    nodes: Vec<NodeInfo>,
    known_facts: HashSet<(Node, Fact)>,
    known_rules: HashSet<(Node, Rule)>,
    /// The rules that wait behind each gate.
    gates: Vec<Vec<(Node, Rule)>>,
    /// The gate that new rules go behind.
    pub gate: Option<Gate>,
    constants: Vec<Value>,
    constant_ids: HashMap<Constant, ConstantId>,
    constant_nodes: HashMap<ConstantId, Node>,
    unknown_nodes: HashMap<Kinds, Node>,
    pending: Vec<(Rule, Fact)>,
    spent: usize,
}

/// Making nodes.
impl Graph {
    pub fn node(&mut self) -> Node {
        self.spent += 1;
        self.nodes.push(NodeInfo::default());
        Node(self.nodes.len() - 1)
    }

    /// Values that hold nothing of an input but what is whole. Nothing may flow into the node.
    pub fn unknown(&mut self, kinds: Kinds) -> Node {
        if let Some(&node) = self.unknown_nodes.get(&kinds) {
            return node;
        }
        let node = self.node();
        self.make_unknown(node, kinds);
        self.unknown_nodes.insert(kinds, node);
        node
    }

    pub fn make_unknown(&mut self, node: Node, kinds: Kinds) {
        self.allow(node, kinds);
        if kinds.overlaps(Kinds::ARRAY.or(Kinds::RECORD)) {
            self.learn(node, Fact::HoldsUnknown);
        }
    }

    pub fn allow(&mut self, node: Node, kinds: Kinds) {
        kinds.members().for_each(|kind| self.learn(node, Fact::Is(kind)));
    }

    /// Nothing may flow into the node.
    pub fn constant(&mut self, value: &Value) -> Node {
        let is_short = value.as_array().is_some_and(|items| items.len() <= LONGEST_CONSTANT);
        if !is_short && !matches!(value, Value::Text(_) | Value::Int(_)) {
            return self.unknown(Kinds::of(value.type_of()));
        }
        let id = self.intern(value);
        if let Some(&node) = self.constant_nodes.get(&id) {
            return node;
        }
        let node = self.node();
        self.learn(node, Fact::Equals(id));
        self.constant_nodes.insert(id, node);
        node
    }

    /// An array of this length, with no parts yet.
    pub fn array(&mut self, length: usize) -> Node {
        let node = self.node();
        self.learn(node, Fact::Is(Kinds::array_of(length)));
        node
    }

    pub fn container(&mut self, kinds: Kinds) -> Node {
        let node = self.node();
        self.allow(node, kinds);
        node
    }

    pub fn either(&mut self, nodes: impl IntoIterator<Item = Node>) -> Node {
        let either = self.node();
        nodes.into_iter().for_each(|node| self.flow(node, either));
        either
    }

    pub fn key(&mut self, value: &Value) -> Key {
        match value {
            Value::Text(_) => Key::Field(self.intern(value)),
            Value::Int(index) => usize::try_from(*index).map_or(Key::Any, Key::Index),
            _ => Key::Any,
        }
    }

    /// The key for storing. Only a literal array is sure of its positions.
    pub fn stored_key(&mut self, value: &Value) -> Key {
        if value.as_str().is_some() { self.key(value) } else { Key::Any }
    }

    fn intern(&mut self, value: &Value) -> ConstantId {
        *self.constant_ids.entry(Constant(value.clone())).or_insert_with(|| {
            self.constants.push(value.clone());
            ConstantId(self.constants.len() - 1)
        })
    }
}

/// Making rules.
impl Graph {
    pub fn flow(&mut self, from: Node, to: Node) {
        if from != to {
            self.add(from, Rule::Flow(to));
        }
    }

    pub fn put(&mut self, container: Node, key: Key, value: Node) {
        self.learn(container, Fact::Holds(key, value));
    }

    pub fn read(&mut self, container: Node, key: Key) -> Node {
        let value = self.node();
        self.read_into(container, key, value);
        value
    }

    pub fn read_into(&mut self, container: Node, key: Key, value: Node) {
        let read = |graph: &mut Self| graph.add(container, Rule::Read(key, value));
        let gate = match key {
            Key::Item => Some(self.gate_on(container, Kinds::ARRAY)),
            Key::Value => Some(self.gate_on(container, Kinds::RECORD)),
            Key::Any | Key::Index(_) | Key::Field(_) => self.gate,
        };
        self.behind(gate, read);
    }

    /// What is found by reading `key` once or more.
    pub fn read_nested(&mut self, container: Node, key: Key) -> Node {
        let value = self.read(container, key);
        self.read_into(value, key, value);
        value
    }

    /// The part of `container` that `name` names, or NULL.
    pub fn read_named(
        &mut self,
        container: Node,
        naming: Naming,
        name: Node,
        at: SourceSpan,
    ) -> Node {
        let name = if naming == Naming::Keys { self.read(name, Key::Item) } else { name };
        let value = self.container(Kinds::SCALAR);
        self.add(name, Rule::ReadNamed { naming, container, value, at });
        value
    }

    /// A gate inside the current one, which opens if `node` may be of one of `kinds`.
    pub fn gate_on(&mut self, node: Node, kinds: Kinds) -> Gate {
        self.gates.push(Vec::new());
        let gate = Gate(self.gates.len() - 1);
        self.add(node, Rule::Open(kinds, gate));
        gate
    }

    pub fn behind<T>(&mut self, gate: Option<Gate>, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.gate, gate);
        let made = make(self);
        self.gate = outer;
        made
    }

    pub fn add(&mut self, node: Node, rule: Rule) {
        self.spent += 1;
        if let Some(gate) = self.gate {
            return self.gates[gate.0].push((node, rule));
        }
        let info = &mut self.nodes[node.0];
        if let Rule::Whole(blame) = rule {
            if std::mem::replace(&mut info.is_whole, true) {
                return;
            }
            info.blame.get_or_insert(blame);
        }
        if self.known_rules.insert((node, rule)) {
            info.rules.push(rule);
            self.spent += info.facts.len();
            self.pending.extend(info.facts.iter().map(|&fact| (rule, fact)));
        }
    }

    /// Counts a piece of work, and tells whether the graph is still within its bound.
    pub fn spend(&mut self) -> bool {
        self.spent += 1;
        self.spent <= FUEL
    }

    fn learn(&mut self, node: Node, fact: Fact) {
        if self.known_facts.insert((node, fact)) {
            let info = &mut self.nodes[node.0];
            info.facts.push(fact);
            self.spent += info.rules.len();
            self.pending.extend(info.rules.iter().map(|&rule| (rule, fact)));
        }
    }
}

/// Solving.
impl Graph {
    /// Whether all that follows from the rules was found within the bound.
    pub fn solve(&mut self) -> bool {
        while self.spent <= FUEL {
            let Some((rule, fact)) = self.pending.pop() else { return true };
            self.apply(rule, fact);
        }
        false
    }

    pub fn rules(&self, node: Node) -> &[Rule] {
        &self.nodes[node.0].rules
    }

    /// Why an input that gets to `node` is needed whole, if it is.
    pub fn blame(&self, node: Node) -> Option<Blame> {
        self.nodes[node.0].blame
    }

    pub fn name_of(&self, field: ConstantId) -> &str {
        self.constants[field.0].as_str().expect("only a string names a field")
    }

    fn kind_of(&self, fact: Fact) -> Option<Kinds> {
        match fact {
            Fact::Is(kind) => Some(kind),
            Fact::Equals(id) => Some(match self.constants[id.0].as_array() {
                Some(items) => Kinds::array_of(items.len()),
                None => Kinds::SCALAR,
            }),
            Fact::Holds(..) | Fact::HoldsUnknown => None,
        }
    }

    fn apply(&mut self, rule: Rule, fact: Fact) {
        let kind = self.kind_of(fact);
        let is = |kinds| kind.is_some_and(|kind| kind.overlaps(kinds));
        match rule {
            Rule::Flow(to) => self.learn(to, fact),
            Rule::FlowOfLeaf(to) => {
                if !is(Kinds::ARRAY) && !matches!(fact, Fact::Holds(Key::Item | Key::Index(_), _)) {
                    self.learn(to, fact);
                }
            }
            Rule::Like(to) => kind.into_iter().for_each(|kind| self.allow(to, kind)),
            Rule::Read(key, to) => self.find(key, fact, to),
            Rule::Whole(_) => {
                if let Fact::Holds(_, part) = fact {
                    self.add(part, rule);
                }
            }
            Rule::Open(kinds, gate) => {
                if is(kinds) {
                    let waiting = std::mem::take(&mut self.gates[gate.0]);
                    waiting.into_iter().for_each(|(node, rule)| self.add(node, rule));
                }
            }
            Rule::ReadNamed { naming, container, value, at } => {
                let is_path = matches!(naming, Naming::Path | Naming::Jq);
                match self.way(fact) {
                    Some(keys) if is_path || !is(Kinds::ARRAY) => {
                        self.read_along(container, &keys, naming, value)
                    }
                    None if is_path && is(Kinds::ARRAY) => self.read_anywhere(container, value, at),
                    _ => {}
                }
            }
            Rule::PutNamed { container, value } => match self.way(fact) {
                Some(keys) => self.put_along(container, &keys, value),
                None if is(Kinds::ARRAY) => {
                    let inner = self.container(Kinds::RECORD);
                    self.flow(value, inner);
                    self.put(inner, Key::Any, inner);
                    self.put(container, Key::Any, inner);
                }
                None => {}
            },
        }
    }

    /// Passes on what reading `key` finds in a container of which `fact` holds.
    fn find(&mut self, key: Key, fact: Fact, to: Node) {
        match fact {
            Fact::Holds(stored, part) if key.finds(stored) => self.flow(part, to),
            Fact::HoldsUnknown => self.make_unknown(to, Kinds::ANY),
            Fact::Equals(id) => {
                let constant = self.constants[id.0].clone();
                for (index, item) in constant.as_array().unwrap_or_default().iter().enumerate() {
                    if key.finds(Key::Index(index)) {
                        let item = self.constant(item);
                        self.flow(item, to);
                    }
                }
            }
            Fact::Holds(..) | Fact::Is(_) => {}
        }
    }

    /// The keys that a name leads through, if their number is known. TRUE stands for any key.
    fn way(&self, name: Fact) -> Option<Vec<Value>> {
        let Fact::Equals(id) = name else {
            return (name == Fact::Is(Kinds::SCALAR)).then(|| vec![true.into()]);
        };
        let constant = &self.constants[id.0];
        Some(constant.as_array().map_or_else(|| vec![constant.clone()], |keys| keys.to_vec()))
    }

    fn read_along(&mut self, container: Node, keys: &[Value], naming: Naming, value: Node) {
        let found = keys.iter().fold(container, |container, key| {
            let key = self.key(key);
            self.read(container, key)
        });
        if naming == Naming::Jq && keys.contains(&Value::Null) {
            let null = self.unknown(Kinds::SCALAR);
            self.allow(value, Kinds::LIST);
            [found, null].into_iter().for_each(|item| self.put(value, Key::Item, item));
        } else {
            self.flow(found, value);
        }
    }

    fn read_anywhere(&mut self, container: Node, value: Node, at: SourceSpan) {
        let found = self.either([container]);
        self.read_into(found, Key::Any, found);
        self.nodes[found.0].blame = Some(Blame { cause: Cause::UnknownPath, at });
        self.flow(found, value);
        // A `[]` in the path makes an array.
        self.allow(value, Kinds::LIST);
        self.put(value, Key::Item, value);
    }

    fn put_along(&mut self, mut container: Node, keys: &[Value], value: Node) {
        for (index, key) in keys.iter().enumerate() {
            let part = if index + 1 == keys.len() { value } else { self.container(Kinds::RECORD) };
            let key = self.stored_key(key);
            self.put(container, key, part);
            container = part;
        }
    }
}
