//! Turns a solved graph into projections.
//!
//! A state is the set of nodes that one part of an input can get to. Sets that turn out to observe
//! the same are then merged.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::Blame;
use super::graph::{Graph, Key, Node, Rule};
use crate::ir::{Projection, ProjectionId, Projections};

const MOST_STATES: usize = 1_000;
/// How many rules may be looked at.
const FUEL: usize = 1_000_000;
/// How many projections and fields there may be in the end, which rustc must compile.
const LARGEST_RESULT: usize = 1_000;

/// Nodes, each with the index of its graph.
type Nodes = BTreeSet<(usize, Node)>;

/// The nodes that the entries of an array, or those of a record, get to.
#[derive(Default)]
struct Reads<'g> {
    is_whole: bool,
    fields: BTreeMap<&'g str, Nodes>,
    others: Nodes,
}

struct Automaton<'g> {
    graphs: [&'g Graph; 2],
    states: Vec<Projection>,
    ids: HashMap<Nodes, ProjectionId>,
    /// In the order of `states`, after those that every program has.
    unexplored: Vec<Nodes>,
    /// For the whole part that is nearest to the top input.
    blame: Option<Blame>,
    fuel: usize,
}

/// `graphs` hold for a top input that is an array, and for one that is not. `None` if the result
/// would be too large.
pub fn projections(graphs: [&Graph; 2], inputs: &[Node]) -> Option<(Projections, Option<Blame>)> {
    let mut automaton = Automaton {
        graphs,
        states: Projections::default().all,
        ids: HashMap::new(),
        unexplored: Vec::new(),
        blame: None,
        fuel: FUEL,
    };
    let top = automaton.input([(0, inputs[0])].into(), [(1, inputs[0])].into())?;
    let (mut roots, blame) = (vec![top], automaton.blame);
    for &input in &inputs[1..] {
        let nodes = Nodes::from([(0, input), (1, input)]);
        roots.push(automaton.input(nodes.clone(), nodes)?);
    }
    let projections = minimal(&automaton.states, &roots);
    let size: usize = projections.all.iter().map(|it| 1 + it.fields.len()).sum();
    (size <= LARGEST_RESULT).then_some((projections, blame))
}

impl<'g> Automaton<'g> {
    /// Adds the state of an input, and all that it leads to.
    fn input(&mut self, array: Nodes, record: Nodes) -> Option<ProjectionId> {
        let root = ProjectionId(self.states.len());
        self.states.push(Projection::default());
        self.states[root.0] = self.explore(&array, &record)?;
        while !self.unexplored.is_empty() {
            for nodes in std::mem::take(&mut self.unexplored) {
                let id = self.ids[&nodes];
                self.states[id.0] = self.explore(&nodes, &nodes)?;
            }
        }
        Some(root)
    }

    fn explore(&mut self, array: &Nodes, record: &Nodes) -> Option<Projection> {
        let (array, record) = (self.reads(array, true)?, self.reads(record, false)?);
        let mut projection = Projection {
            items: self.state_of_others(&array),
            fields: Vec::new(),
            others: self.state_of_others(&record),
        };
        for (name, nodes) in record.fields.iter().filter(|_| !record.is_whole) {
            projection.fields.push(((*name).into(), self.state(nodes | &record.others)));
        }
        (self.states.len() <= MOST_STATES).then_some(projection)
    }

    fn state_of_others(&mut self, reads: &Reads) -> Option<ProjectionId> {
        if reads.is_whole {
            return Some(ProjectionId::WHOLE);
        }
        (!reads.others.is_empty()).then(|| self.state(reads.others.clone()))
    }

    fn state(&mut self, nodes: Nodes) -> ProjectionId {
        *self.ids.entry(nodes).or_insert_with_key(|nodes| {
            self.unexplored.push(nodes.clone());
            self.states.push(Projection::default());
            ProjectionId(self.states.len() - 1)
        })
    }

    /// What is read of an array, or of a record, that gets to `start`.
    fn reads(&mut self, start: &Nodes, is_array: bool) -> Option<Reads<'g>> {
        let mut reads = Reads::default();
        let mut unvisited: Vec<_> = start.iter().copied().collect();
        let mut seen: HashSet<_> = start.iter().copied().collect();
        while let Some((index, node)) = unvisited.pop() {
            let graph = self.graphs[index];
            if let Some(blame) = graph.blame(node) {
                self.blame.get_or_insert(blame);
                return Some(Reads { is_whole: true, ..Reads::default() });
            }
            self.fuel = self.fuel.checked_sub(1 + graph.rules(node).len())?;
            for &rule in graph.rules(node) {
                match (rule, is_array) {
                    (Rule::Flow(to), _) | (Rule::FlowOfLeaf(to), false) => {
                        unvisited.extend(seen.insert((index, to)).then_some((index, to)));
                    }
                    (Rule::Read(Key::Any | Key::Index(_), to), _)
                    | (Rule::Read(Key::Item, to), true)
                    | (Rule::Read(Key::Value, to), false) => _ = reads.others.insert((index, to)),
                    (Rule::Read(Key::Field(name), to), false) => {
                        reads.fields.entry(graph.name_of(name)).or_default().insert((index, to));
                    }
                    _ => {}
                }
            }
        }
        Some(reads)
    }
}

/// Merges the states that observe the same, by splitting classes until none needs it.
fn minimal(states: &[Projection], roots: &[ProjectionId]) -> Projections {
    let mut classes = vec![ProjectionId::WHOLE; states.len()];
    loop {
        let mut ids = HashMap::new();
        let mut all = Vec::new();
        let split = |(state, &class): (&Projection, &ProjectionId)| {
            *ids.entry((class, renamed(state, &classes))).or_insert_with_key(|(_, projection)| {
                all.push(projection.clone());
                ProjectionId(all.len() - 1)
            })
        };
        // Classes are numbered by their first state, so the ids that have names keep them.
        let next: Vec<_> = states.iter().zip(&classes).map(split).collect();
        if next == classes {
            let mut inputs: Vec<_> = roots.iter().map(|root| classes[root.0]).collect();
            while inputs.pop_if(|input| *input == ProjectionId::WHOLE).is_some() {}
            return Projections { all, inputs };
        }
        classes = next;
    }
}

/// `state` in terms of `classes`, without the fields that are like any other.
fn renamed(state: &Projection, classes: &[ProjectionId]) -> Projection {
    let others = state.others.map(|id| classes[id.0]);
    let fields = state.fields.iter().map(|(name, id)| (name.clone(), classes[id.0]));
    Projection {
        items: state.items.map(|id| classes[id.0]),
        fields: fields.filter(|(_, id)| Some(*id) != others).collect(),
        others,
    }
}
