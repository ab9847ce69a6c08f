//! Turns a stretch of statements into an attempt.

use std::collections::HashSet;

use forthic_runtime::Value;
use forthic_runtime::value::Types;

use super::chain::{Chain, End, Flat, with_code};
use super::flatten::LARGEST;
use super::link::{Fold, Key, Stage, form_tested_by};
use super::loops::{Feed, fused};
use super::{Fuser, MOST_SPREAD, Place, is_pipeline};
use crate::ir::{
    Block, DictionaryUse, Local, LocalInfo, Operand, Operation, Repr, Selector, Statement,
    VmOperation,
};
use crate::optimize::facts::VariableSet;
use crate::optimize::inlining::copy_of;
use crate::optimize::notes::{Note, Remark, Unspread, Unstreamed};

/// How far ahead to look for the next link.
const MOST_STATEMENTS: usize = 32;

/// With fewer statements for an item, or a shorter literal, threads are not worth their code.
const LEAST_WORK: usize = 2;
const FEWEST_ITEMS: usize = 64;

pub struct Region<'b> {
    pub statements: &'b [Statement],
    /// The locals that it defines for the statements after it.
    pub results: Vec<Local>,
    pub live_before: VariableSet,
    pub live_after: VariableSet,
    pub place: Place,
}

fn vm_statement(operation: VmOperation) -> Statement {
    Statement::new(Vec::new(), Operation::Vm(operation))
}

impl Fuser<'_> {
    /// How many of `statements` belong to a pipeline that starts with the first.
    pub(super) fn extent(&self, statements: &[Statement], place: Place) -> Option<usize> {
        let takes_input = place.input_is_next && statements[0].pops();
        if !takes_input && !is_pipeline(&statements[0], self.pipelines) {
            return None;
        }
        let (mut flowing, mut length, mut size) = (HashSet::<Local>::new(), None, 0);
        for (index, statement) in statements.iter().enumerate().take(MOST_STATEMENTS) {
            let footprint = self.facts.of_statement(statement);
            size += statement.size();
            let belongs_to_block = matches!(
                statement.operation,
                Operation::Bind(..) | Operation::Vm(VmOperation::Unbind(_)) | Operation::Exit(..)
            );
            if belongs_to_block || size > LARGEST || !self.facts.can_be_attempted(footprint) {
                break;
            }
            let is_fed = statement.read_locals().any(|local| flowing.contains(&local))
                || (footprint.uses_stack && statement.operation.callee().is_some());
            let is_link =
                is_pipeline(statement, self.pipelines) || form_tested_by(statement).is_some();
            if is_link && (is_fed || length.is_none()) {
                length = Some(index + 1);
            }
            if length == Some(index + 1) || statement.pops() {
                flowing.extend(&statement.defines);
            }
        }
        // A function that is called by itself fuses its own pipelines.
        length.filter(|&length| length > 1 || statements[0].operation.callee().is_none())
    }

    /// The statements that replace those of `region`, if anything in it is worth fusing.
    pub(super) fn attempt(
        &mut self,
        region: Region,
        locals: &mut Vec<LocalInfo>,
    ) -> Option<Vec<Statement>> {
        let results = region.results.iter().copied().map(Operand::Local).collect();
        let original = Block { statements: region.statements.to_vec(), results };
        // Keeping the old value would cost a container a copy each time.
        let state = self.facts.of_block(&original).writes & region.live_before;
        if state != 0 && !region.place.runs_once {
            return None;
        }
        let flat =
            self.flatten(copy_of(original.clone(), locals), &[], region.live_after, locals)?;
        let (fused, streams) = self.fuse_chains(flat, &region, locals)?;

        let (mut statements, mut plain) = (Vec::new(), copy_of(original, locals));
        for (_, variable) in self.facts.tracked.members(state) {
            let earlier = LocalInfo { repr: Repr::Value, hint: "earlier" }.add_to(locals);
            statements
                .push(Statement::new(vec![earlier], Operation::Copy(Operand::Variable(variable))));
            plain.statements.insert(
                0,
                Statement::new(Vec::new(), Operation::Store(variable, Operand::Local(earlier))),
            );
        }
        plain.statements.splice(..0, streams.then(|| vm_statement(VmOperation::LoadInput)));
        statements.push(Statement::new(
            region.results,
            Operation::Choose(Selector::Attempt, vec![fused, plain]),
        ));
        Some(statements)
    }

    /// `block` with loops in place of its chains, and whether one of them streams.
    fn fuse_chains(
        &mut self,
        block: Block,
        region: &Region,
        locals: &mut Vec<LocalInfo>,
    ) -> Option<(Block, bool)> {
        let needs = |all, statement| all | self.facts.liveness.needed_by(statement);
        let at_end = region.live_after | self.facts.tracked.read_by(&block.results);
        let flat = Flat { block: &block, observed: block.statements.iter().fold(at_end, needs) };
        let input = self.input(&flat, region.place);
        let mut edits =
            Edits { replacements: vec![None; block.statements.len()], ..Edits::default() };
        for start in 0..block.statements.len() {
            if edits.replacements[start].is_none()
                && let Some(chain) = self.chain(&flat, start)
            {
                self.fuse_chain(chain, &flat, input, region.place, &mut edits, locals);
            }
        }
        let Edits { replacements, notes, loops, spread, streams } = edits;
        let replaced = block.statements.into_iter().zip(replacements);
        let mut statements: Vec<_> =
            replaced.flat_map(|(own, new)| new.unwrap_or_else(|| vec![own])).collect();
        let first_on_stack = statements.iter().find(|it| {
            !matches!(it.operation, Operation::Word(..) | Operation::Loop(_))
                && self.facts.of_statement(it).uses_stack
        });
        if loops == 0 || first_on_stack.is_some_and(|it| matches!(it.operation, Operation::Vm(_))) {
            return None;
        }
        self.spread += spread;
        self.notes.extend(notes);
        statements.extend(streams.then(|| vm_statement(VmOperation::DiscardInput)));
        Some((Block { statements, results: block.results }, streams))
    }

    fn fuse_chain(
        &self,
        mut chain: Chain,
        flat: &Flat,
        input: Option<(usize, Local)>,
        place: Place,
        edits: &mut Edits,
        locals: &mut Vec<LocalInfo>,
    ) {
        let statements = &flat.block.statements;
        let finish = self.keep_totals(flat, &mut chain, locals);
        // Meeting a record there would waste the loops before it.
        let may_need_array = edits.loops == 0 || is_array(&chain.source, statements);
        let may_spread = place.runs_once
            && may_need_array
            && self.plain.dictionary == DictionaryUse::None
            && self.spread + edits.spread < MOST_SPREAD;
        let input = input.filter(|&(_, local)| may_spread && chain.source == Operand::Local(local));
        let links = chain.members.iter().copied().chain(finish.as_ref().map(|(map, _)| *map));
        let work = links.clone().map(|link| self.facts.of_statement(&statements[link]).size - 1);
        let is_few =
            |items: &Value| items.as_array().is_none_or(|items| items.len() < FEWEST_ITEMS);
        let is_worth_threads = may_spread
            && work.fold(0, usize::saturating_add) >= LEAST_WORK
            && !chain.source.as_constant().is_some_and(is_few);
        let (Some(feed), Some(&last)) = (
            feed(&chain, input.is_some(), is_worth_threads, finish.is_some()),
            chain.members.last(),
        ) else {
            return;
        };
        let remark = match feed {
            Feed::Input => Some(Remark::Streamed),
            Feed::Threads if place.input_is_next => Some(Remark::Spread(Unstreamed::NotSoleUse)),
            Feed::Threads => Some(Remark::Spread(Unstreamed::NotFirst)),
            Feed::Direct => Some(Remark::Unspread(Unspread::Accumulates)).filter(|_| may_spread),
        };
        let site = |index: usize| statements[index].site.first().copied();
        let looping = links.filter(|&link| !statements[link].operation.parts().blocks.is_empty());
        let note = |link| Some(Note { at: site(link)?, remark: remark?, fused_at: site(last) });
        edits.notes.extend(looping.filter_map(note));
        edits.loops += 1;
        edits.spread += usize::from(feed != Feed::Direct);
        edits.streams |= feed == Feed::Input;

        let popped = input.filter(|_| feed == Feed::Input).map(|(index, _)| index);
        for member in chain.members.iter().copied().chain(popped) {
            edits.replacements[member] = Some(Vec::new());
        }
        edits.replacements[last] = Some(fused(chain, feed, &statements[last], locals));
        if let Some((map, code)) = finish {
            edits.replacements[map] = Some(vec![with_code(statements[map].clone(), code)]);
        }
    }

    /// The statement that pops the input, and its local, if one link is all that reads it.
    fn input(&self, flat: &Flat, place: Place) -> Option<(usize, Local)> {
        let statements = &flat.block.statements;
        let index = statements.iter().position(|it| !self.can_precede_input(it))?;
        let &[local] = &statements[index].defines[..] else { return None };
        let is_read_once = flat.readers(local).is_some_and(|readers| readers.len() == 1);
        (place.input_is_next && statements[index].pops() && is_read_once).then_some((index, local))
    }
}

/// What fusing makes of the statements of a region.
#[derive(Default)]
struct Edits {
    /// For each statement, unless it stays.
    replacements: Vec<Option<Vec<Statement>>>,
    notes: Vec<Note>,
    loops: usize,
    spread: usize,
    streams: bool,
}

/// Whether one of `statements` is a word that gives `operand`, and only ever an array.
fn is_array(operand: &Operand, statements: &[Statement]) -> bool {
    statements.iter().any(|statement| {
        operand.as_local().is_some_and(|local| statement.defines == [local])
            && matches!(statement.operation, Operation::Word(word, _) if word.stack_effect().outputs[0].types == Types::ARRAY)
    })
}

/// How the loop for `chain` gets its items, if that loop does better than the words.
fn feed(
    chain: &Chain,
    is_from_input: bool,
    is_worth_threads: bool,
    keeps_totals: bool,
) -> Option<Feed> {
    let saves_work = match chain.end {
        // The words are about as fast, and also know what to make of a record.
        End::Fold(Fold::Collect) => false,
        End::Fold(Fold::Reduce(..)) => true,
        End::Fold(Fold::Length | Fold::Sum(_) | Fold::Each(_)) => chain.members.len() > 1,
        End::Group(..) => keeps_totals,
    };
    let has_front = chain.stages.iter().any(|stage| !matches!(stage, Stage::Flatten))
        || keeps_totals
        || matches!(chain.end, End::Group(Key::Code(_), _));
    if is_from_input
        && (has_front || matches!(chain.end, End::Fold(Fold::Reduce(..) | Fold::Each(_))))
    {
        Some(Feed::Input)
    } else if is_worth_threads && has_front {
        Some(Feed::Threads)
    } else {
        saves_work.then_some(Feed::Direct)
    }
}
