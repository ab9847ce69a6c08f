//! Finds the links that can run in one loop.

use super::Fuser;
use super::link::{Fold, Key, Link, Stage};
use crate::ir::{
    Argument, Block, Closure, Expectation, Local, LocalInfo, Operand, Operation, Repr, Statement,
    View,
};
use crate::optimize::facts::{Footprint, VariableSet};

/// Links of which each is the only use of the one before.
pub struct Chain {
    pub source: Operand,
    pub stages: Vec<Stage>,
    pub end: End,
    /// The indices of the statements that it replaces, in order.
    pub members: Vec<usize>,
}

pub enum End {
    Fold(Fold),
    Group(Key, Vec<Total>),
}

/// What a group keeps in place of its items.
pub struct Total {
    pub stages: Vec<Stage>,
    pub fold: Fold,
}

/// Statements that lie side by side.
pub struct Flat<'b> {
    pub block: &'b Block,
    /// The variables that anything in or after it may read before setting them.
    pub observed: VariableSet,
}

impl Flat<'_> {
    /// The statements that read `local`, unless the block's results do.
    pub fn readers(&self, local: Local) -> Option<Vec<usize>> {
        let reads = |(index, it): (usize, &Statement)| {
            it.read_locals()
                .filter(move |&read| read == local)
                .map(move |_| index)
                .collect::<Vec<_>>()
        };
        let escapes = self.block.results.iter().flat_map(Operand::locals).any(|it| it == local);
        (!escapes).then(|| self.block.statements.iter().enumerate().flat_map(reads).collect())
    }

    fn is_expectation(&self, index: usize) -> bool {
        matches!(self.block.statements[index].operation, Operation::Expect(_, Expectation::Array))
    }

    /// The link that alone reads what the statement at `index` gives, and the expectations that
    /// come before it.
    fn successor(&self, index: usize) -> Option<(Vec<usize>, usize, Link)> {
        let &[local] = &self.block.statements[index].defines[..] else { return None };
        let (expectations, readers): (Vec<_>, Vec<_>) =
            self.readers(local)?.into_iter().partition(|&reader| self.is_expectation(reader));
        let &[next] = &readers[..] else { return None };
        let (source, link) = Link::of(&self.block.statements[next])?;
        (*source == Operand::Local(local)).then_some((expectations, next, link))
    }
}

/// Whether a fused loop may start this while an earlier stage may yet fail.
fn can_start_early(footprint: Footprint) -> bool {
    !footprint.may_run_away && !footprint.has_timed_memo
}

impl Fuser<'_> {
    /// The longest chain that starts at `start`. A group in it keeps its items.
    pub(super) fn chain(&self, flat: &Flat, start: usize) -> Option<Chain> {
        let statements = &flat.block.statements;
        let (source, link) = Link::of(&statements[start])?;
        let (stages, members) = Default::default();
        let mut chain =
            Chain { source: source.clone(), stages, end: End::Fold(Fold::Collect), members };
        let (mut next, mut read) = (Some((Vec::new(), start, link)), 0);
        while let Some((expectations, index, link)) = next.take() {
            let footprint = self.facts.of_statement(&statements[index]);
            // Only the last link may keep state, and then none that an earlier one can see.
            let keeps_state = matches!(link, Link::Fold(_));
            if footprint.writes & if keeps_state { read } else { flat.observed } != 0
                || !self.can_follow(flat, &chain, index)
            {
                break;
            }
            read |= self.facts.liveness.needed_by(&statements[index]);
            chain.members.extend(expectations.into_iter().chain([index]));
            match link {
                Link::Stage(stage) => {
                    chain.stages.push(stage);
                    next = flat.successor(index);
                }
                Link::Fold(fold) => chain.end = End::Fold(fold),
                Link::Count(test) => {
                    chain.stages.push(Stage::Select(test));
                    chain.end = End::Fold(Fold::Length);
                }
                Link::Group(key) => {
                    chain.end =
                        End::Group(key, vec![Total { stages: Vec::new(), fold: Fold::Collect }])
                }
            }
        }
        (!chain.members.is_empty()).then_some(chain)
    }

    /// Whether `chain` can wait until the statement at `index`, and then run along with it.
    fn can_follow(&self, flat: &Flat, chain: &Chain, index: usize) -> bool {
        let Some(&last) = chain.members.last() else { return true };
        let footprint = |statement| self.facts.of_statement(statement);
        let mut between = flat.block.statements[last + 1..index].iter().map(footprint);
        can_start_early(footprint(&flat.block.statements[index]))
            && between.all(|it| can_start_early(it) && !it.sets_variables())
    }

    /// If the groups of `chain` are only summed up by a `MAP`, makes them keep the totals. Gives
    /// the index of that `MAP`, and what is left for it to do with the totals of each group.
    pub(super) fn keep_totals(
        &self,
        flat: &Flat,
        chain: &mut Chain,
        locals: &mut Vec<LocalInfo>,
    ) -> Option<(usize, Closure)> {
        let (_, index, Link::Stage(Stage::Map(mut code))) =
            flat.successor(*chain.members.last()?)?
        else {
            return None;
        };
        let (group, map) = (code.parameters[0], &flat.block.statements[index]);
        if !matches!(chain.end, End::Group(..))
            || !self.can_follow(flat, chain, index)
            || self.facts.of_statement(map).writes & flat.observed != 0
        {
            return None;
        }
        let body = self.flatten(code.body, &[group], flat.observed, locals)?;
        let observed = body
            .statements
            .iter()
            .fold(flat.observed, |all, it| all | self.facts.liveness.needed_by(it));
        let inner = Flat { block: &body, observed };
        let (mut totals, mut absorbed, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        for reader in inner.readers(group)? {
            if inner.is_expectation(reader) {
                absorbed.push(reader);
                continue;
            }
            let part =
                self.chain(&inner, reader).filter(|it| it.source == Operand::Local(group))?;
            ends.push(*part.members.last()?);
            absorbed.extend(part.members);
            totals.push(total(part.stages, part.end)?);
        }
        let writes = |statement| self.facts.of_statement(statement).writes;
        if totals.is_empty() || body.statements.iter().any(|it| writes(it) & observed != 0) {
            return None;
        }

        code.body = Block { statements: Vec::new(), results: body.results };
        for (index, statement) in body.statements.into_iter().enumerate() {
            if let Some(number) = ends.iter().position(|&end| end == index) {
                let total = match Operand::Local(group) {
                    all if ends.len() > 1 => all.view(View::Child, Operand::constant(number)),
                    only => only,
                };
                locals[statement.defines[0].0].repr = Repr::Value;
                code.body
                    .statements
                    .push(Statement::new(statement.defines, Operation::Copy(total)));
            } else if !absorbed.contains(&index) {
                code.body.statements.push(statement);
            }
        }
        code.body = self.flatten(code.body, &[], flat.observed, locals)?;
        if let End::Group(_, kept) = &mut chain.end {
            *kept = totals;
        }
        Some((index, code))
    }
}

/// A total starts from a constant, and is given at most one value for each item.
fn total(stages: Vec<Stage>, end: End) -> Option<Total> {
    let End::Fold(fold) = end else { return None };
    let is_total = match &fold {
        Fold::Collect | Fold::Length | Fold::Sum(_) => true,
        Fold::Reduce(initial, _) => initial.as_constant().is_some() && initial.is_fixed(),
        Fold::Each(_) => false,
    };
    (is_total && !stages.iter().any(|stage| matches!(stage, Stage::Flatten)))
        .then_some(Total { stages, fold })
}

/// `map` with `code` in place of its own, or a mere copy if that code does nothing.
pub fn with_code(mut map: Statement, code: Closure) -> Statement {
    let is_identity = code.body.statements.is_empty()
        && code.body.results == [Operand::Local(code.parameters[0])];
    if let Operation::Word(_, arguments) = &mut map.operation {
        match arguments[0].operand() {
            Some(groups) if is_identity => map.operation = Operation::Copy(groups.clone()),
            _ => arguments[1] = Argument::Closure(code),
        }
    }
    map
}
