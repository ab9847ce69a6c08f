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
        Ok((project(walked).ok_or(too_large)?, takes_input))
    });
    let ((projections, blame), takes_input) =
        found.unwrap_or_else(|blame| ((Projections::default(), Some(blame)), true));
    if takes_input {
        module.explanations.extend(explanation::explain(program, &projections, blame));
    }
    module.projections = projections;
}

/// Solves the graph apart for a top input that is an array and for one that is not. What a program
/// would show of a record in its errors then costs an array nothing.
fn project(walked: Walked) -> Option<(Projections, Option<Blame>)> {
    let Walked { graph, inputs, keeps_state, .. } = walked;
    let solve = |mut graph: Graph, kinds| {
        graph.make_unknown(inputs[0], kinds);
        graph.solve().then_some(graph)
    };
    if keeps_state {
        // One round's array may meet the next round's record.
        let graph = solve(graph, Kinds::ANY)?;
        return automaton::projections([&graph, &graph], &inputs);
    }
    let (array, other) = (solve(graph.clone(), Kinds::ARRAY)?, solve(graph, Kinds::NO_ARRAY)?);
    automaton::projections([&array, &other], &inputs)
}
