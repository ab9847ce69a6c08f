//! Passes over the IR, in the order that they run.
//!
//! | pass | does |
//! | --- | --- |
//! | [`loading`] | finds the parts of its inputs that the program can observe |
//! | [`inlining`], [`literals`] | does without short-lived arrays |
//! | [`switches`] | compares where a table would be searched |
//! | [`fusion`] | makes one loop of a pipeline, and streams or spreads it |
//! | [`specialize`] | infers shapes, and unboxes locals and variables |
//! | [`cleanup`] | merges equal functions, and drops what is not used |
//! | [`opening`] | inlines the helpers of loops over arrays |
//! | [`splitting`] | shortens long functions |
//! | [`borrowing`], [`taking`], [`ownership`] | replaces copies with references and moves |

mod borrowing;
mod cleanup;
mod facts;
mod fusion;
mod inlining;
mod literals;
mod loading;
mod notes;
mod opening;
mod ownership;
mod specialize;
mod splitting;
mod switches;
mod taking;

use self::facts::Facts;
use crate::ir::{DictionaryUse, Module};
use crate::tree::Program;

pub fn optimize(program: &Program, module: &mut Module) {
    let dialect = program.dialect();
    if program.is_standalone {
        loading::find_projections(program, module);
    } else if !program.captures.is_empty() {
        loading::find_captured_projections(program, module);
    }
    // Where an error tells that it comes from a definition, that has to stay one.
    let may_inline = dialect.rules().error_types.is_none();
    if may_inline {
        inlining::inline_literals(module);
    }
    cleanup::remove_uncalled(module);
    module.all_functions_mut().for_each(|function| literals::build_directly(function, dialect));
    module.all_functions_mut().for_each(switches::compare_directly);

    let facts = Facts::of(module);
    module.rounds_are_independent = rounds_are_independent(module, &facts);
    let notes = fusion::fuse(module, &facts, program.is_standalone);
    specialize::specialize(module, dialect);
    cleanup::clean_up(module);
    notes::explain(program, module, notes);

    if may_inline {
        cleanup::note_access(module);
        opening::open_loops(module);
        cleanup::remove_uncalled(module);
    }
    splitting::split(module);
    cleanup::note_access(module);
    borrowing::borrow_copies(module);
    taking::take_from_fields(module);
    ownership::move_last_uses(module);
}

fn rounds_are_independent(module: &Module, facts: &Facts) -> bool {
    let main = facts.of_block(&module.main.body);
    module.dictionary == DictionaryUse::None
        && !(main.has_effects || main.has_timed_memo || main.writes_untracked)
        && main.writes & !facts.private == 0
}
