//! Finds the parts of its inputs that a program can observe, so that readers can skip the rest.
//!
//! [`walk`] follows the program, and notes in a [`graph`] where each value can go. The ways that
//! lead from an input through that graph are an automaton over keys, which [`automaton`] makes
//! deterministic and minimal. Its states are the projections.
//!
//! An error shows the container that a word refuses, so that counts as observing it. Each stage
//! has a bound, beyond which every input is whole.

mod automaton;
mod explanation;
mod graph;
mod stack;
#[cfg(test)]
mod tests;
mod walk;
mod words;

use self::graph::{Graph, Kinds};
use self::walk::Walked;
use crate::ir::{Module, Projections};
use crate::tree::{Program, SourceSpan};

/// Each costs two solutions of the graph, so those of earlier first use are converted whole.
const MOST_CAPTURES: usize = 16;

/// Why a value is needed whole, and the word in a file that leads there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Blame {
    cause: Cause,
    at: SourceSpan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Cause {
    /// This word, which may stand in a string.
    Word(SourceSpan),
    /// A key that is not known may be a path of any length.
    UnknownPath,
    LeftOnStack,
    Interpreter,
    Host,
    TooLarge,
}

/// Must see the IR as `lower` gives it.
pub fn find_projections(program: &Program, module: &mut Module) {
    let found = walk::walk(program, module).and_then(|walked| {
        let takes_input = walked.takes_input;
        let too_large = Blame { cause: Cause::TooLarge, at: SourceSpan::default() };
        Ok((project(&walked, 0).ok_or(too_large)?, takes_input))
    });
    let ((projections, blame), takes_input) =
        found.unwrap_or_else(|blame| ((Projections::default(), Some(blame)), true));
    if takes_input {
        module.explanations.extend(explanation::explain(program, &projections, blame));
    }
    module.projections = projections;
}

/// The same for the Rust variables of a macro, which are its inputs.
pub fn find_captured_projections(program: &Program, module: &mut Module) {
    let Ok(walked) = walk::walk(program, module) else { return };
    for depth in 0..program.captures.len().min(MOST_CAPTURES) {
        let (own, _) = project(&walked, depth).unwrap_or_default();
        module.projections.add_input(&own);
    }
}

/// Takes the input at `depth` for the top one. Solves the graph apart for its being an array and
/// for its being none. What a program would show of a record in its errors then costs an array
/// nothing.
fn project(walked: &Walked, depth: usize) -> Option<(Projections, Option<Blame>)> {
    let (mut graph, mut inputs) = (walked.graph.clone(), walked.inputs.clone());
    inputs.swap(0, depth);
    inputs[1..].iter().for_each(|&input| graph.make_unknown(input, Kinds::ANY));
    let solve = |mut graph: Graph, kinds| {
        graph.make_unknown(inputs[0], kinds);
        graph.solve().then_some(graph)
    };
    if walked.keeps_state {
        // One round's array may meet the next round's record.
        let graph = solve(graph, Kinds::ANY)?;
        return automaton::projections([&graph, &graph], &inputs);
    }
    let (array, other) = (solve(graph.clone(), Kinds::ARRAY)?, solve(graph, Kinds::NO_ARRAY)?);
    automaton::projections([&array, &other], &inputs)
}
