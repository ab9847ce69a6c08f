//! Writes the loop for a chain.
//!
//! Its *front* does the pure work for an item, and ends in a row of values. Its *sink* adds each row
//! to what is carried or to a group, in order. Only the front is ever spread over threads, so sums
//! of floats come out as the interpreter's do.

use forthic_runtime::machine::builtin::Word;
use forthic_runtime::{Value, words};

use super::chain::{Chain, End, Total};
use super::link::{Fold, Key, Stage};
use crate::ir::{
    Block, Closure, Local, LocalInfo, Loop, Operand, Operation, Repr, Selector, Source, Statement,
    TotalsOperation,
};
use crate::lower::arguments;
use crate::tree::SourceSpan;

#[derive(Clone, Copy, PartialEq)]
pub enum Feed {
    /// The front and the sink are one body.
    Direct,
    Threads,
    /// The same, while the input is being read.
    Input,
}

/// What goes from one iteration to the next.
type Carried = Vec<Operand>;

/// The rest of an iteration, given a row.
type Rest<'r, 'a> = &'r mut dyn FnMut(&mut Writer<'a>, Vec<Operand>, Carried) -> Carried;

struct Writer<'a> {
    locals: &'a mut Vec<LocalInfo>,
    statements: Vec<Statement>,
    site: &'a [SourceSpan],
}

/// The statements that do what `chain` does, whose last link is `last`.
pub fn fused(
    chain: Chain,
    feed: Feed,
    last: &Statement,
    locals: &mut Vec<LocalInfo>,
) -> Vec<Statement> {
    let mut writer = Writer { locals, statements: Vec::new(), site: &last.site };
    let result = writer.chain(&chain, feed);
    let copy = |(&local, result)| Statement::new(vec![local], Operation::Copy(result));
    writer.statements.extend(last.defines.iter().zip(result).map(copy));
    writer.statements
}

impl Fold {
    fn initial(&self) -> Option<Operand> {
        match self {
            Self::Collect => Some(Operand::constant(Vec::<Value>::new())),
            Self::Length | Self::Sum(_) => Some(Operand::constant(0_i64)),
            Self::Reduce(initial, _) => Some(initial.clone()),
            Self::Each(_) => None,
        }
    }

    /// What it needs of `item`.
    fn part_of(&self, item: Operand) -> Operand {
        if let Self::Length = self { Operand::constant(Value::Null) } else { item }
    }
}

impl Total {
    /// If so, its part of a row starts with whether the item counts.
    fn selects(&self) -> bool {
        self.stages.iter().any(|stage| matches!(stage, Stage::Select(_)))
    }
}

impl<'a> Writer<'a> {
    fn chain(&mut self, chain: &Chain, feed: Feed) -> Option<Operand> {
        let (initial, groups, width) = match &chain.end {
            End::Fold(fold) => (Vec::from_iter(fold.initial()), None, 1),
            End::Group(_, totals) => {
                let initial = totals.iter().filter_map(|total| total.fold.initial()).collect();
                let start = Operation::Totals(TotalsOperation::Start, initial);
                let width =
                    1 + totals.iter().map(|it| 1 + usize::from(it.selects())).sum::<usize>();
                (Vec::new(), Some(self.define(start, Repr::Totals, "groups")), width)
            }
        };
        let sink = &mut |writer: &mut Self, row, carried| {
            writer.sink(&chain.end, groups.as_ref(), row, carried)
        };
        let items = (feed != Feed::Input).then(|| self.fixed(chain.source.clone()));
        let mut last = match items {
            Some(items) if feed == Feed::Direct => {
                // The other ends make the same of a record's values, and of NULL, as of an array.
                let needs_array = matches!(chain.end, End::Fold(Fold::Collect | Fold::Sum(_)))
                    || chain.stages.iter().any(|stage| matches!(stage, Stage::Flatten));
                let source = if needs_array { Source::Items(items) } else { Source::Values(items) };
                self.each(source, initial, |writer, item, carried| {
                    writer.front(chain, item, carried, sink)
                })
            }
            items => {
                let item = self.local(Repr::Borrowed, "item");
                let emit = &mut |writer: &mut Self, row, none| {
                    writer.run(Operation::Emit(row));
                    none
                };
                let body = self
                    .block(|writer| writer.front(chain, Operand::Local(item), Vec::new(), emit));
                let source =
                    Source::Spread(items, Closure { parameters: vec![item], body, peeks: true });
                let row = (0..width).map(|_| self.local(Repr::Value, "value")).collect();
                self.cycle(source, row, initial, sink)
            }
        };
        let finish = |groups| Operation::Totals(TotalsOperation::Finish, vec![groups]);
        groups.map(|groups| self.define(finish(groups), Repr::Value, "totals")).or(last.pop())
    }

    fn front(
        &mut self,
        chain: &Chain,
        item: Operand,
        carried: Carried,
        rest: Rest<'_, 'a>,
    ) -> Carried {
        self.stages(&chain.stages, item, carried, &mut |writer, mut item, carried| {
            let item = item.remove(0);
            let (key, totals) = match &chain.end {
                End::Fold(fold) => return rest(writer, vec![fold.part_of(item)], carried),
                End::Group(key, totals) => (key, totals),
            };
            let mut with_key = |writer: &mut Self, key, carried| {
                let parts = totals.iter().flat_map(|total| writer.part_of_row(total, &item));
                let row = [key].into_iter().chain(parts).collect();
                rest(writer, row, carried)
            };
            match key {
                Key::Code(code) => {
                    let key = writer.value_of(code, item.clone());
                    with_key(writer, key, carried)
                }
                Key::Field(field) => {
                    writer.each(Source::Keys([item.clone(), field.clone()]), carried, with_key)
                }
            }
        })
    }

    fn part_of_row(&mut self, total: &Total, item: &Operand) -> Vec<Operand> {
        let skipped = [false.into(), Value::Null].map(Operand::constant).to_vec();
        let mut part = self.stages(&total.stages, item.clone(), skipped, &mut |_, mut item, _| {
            vec![Operand::constant(true), total.fold.part_of(item.remove(0))]
        });
        part.split_off(usize::from(!total.selects()))
    }

    fn stages(
        &mut self,
        stages: &[Stage],
        item: Operand,
        carried: Carried,
        rest: Rest<'_, 'a>,
    ) -> Carried {
        let Some((stage, later)) = stages.split_first() else {
            return rest(self, vec![item], carried);
        };
        match stage {
            Stage::Map(code) => {
                let result = self.value_of(code, item);
                self.stages(later, result, carried, rest)
            }
            Stage::Select(code) => {
                let truth = self.call(code, vec![item.clone()]).remove(0);
                self.when(truth, carried, |writer, carried| {
                    writer.stages(later, item, carried, rest)
                })
            }
            Stage::Flatten => self.each(Source::Leaves(item), carried, |writer, leaf, carried| {
                writer.stages(later, leaf, carried, rest)
            }),
        }
    }

    fn sink(
        &mut self,
        end: &End,
        groups: Option<&Operand>,
        row: Vec<Operand>,
        carried: Carried,
    ) -> Carried {
        let mut row = row.into_iter();
        let mut next = || row.next().expect("the front gives what the sink takes");
        let (totals, groups) = match (end, groups) {
            (End::Fold(fold), _) => return self.fold(fold, carried, next()),
            (End::Group(_, totals), groups) => (totals, groups.expect("a group has totals")),
        };
        let find = Operation::Totals(TotalsOperation::Find, vec![groups.clone(), next()]);
        let place = vec![groups.clone(), self.define(find, Repr::Int, "group")];
        for (number, total) in totals.iter().enumerate() {
            let (counts, item) = (total.selects().then(&mut next), next());
            let add = |writer: &mut Self, none| {
                let take = Operation::Totals(TotalsOperation::Take(number), place.clone());
                let so_far = writer.define(take, Repr::Value, "so_far");
                let added = writer.fold(&total.fold, vec![so_far], item);
                writer.run(Operation::Totals(
                    TotalsOperation::Put(number),
                    [&place[..], &added].concat(),
                ));
                none
            };
            match counts {
                Some(counts) => self.when(counts, Vec::new(), add),
                None => add(self, Vec::new()),
            };
        }
        carried
    }

    fn fold(&mut self, fold: &Fold, mut operands: Carried, item: Operand) -> Carried {
        operands.push(item);
        let (word, repr, hint): (&Word, _, _) = match fold {
            Fold::Reduce(_, code) | Fold::Each(code) => return self.call(code, operands),
            Fold::Collect => (&words::append::WORD, Repr::Value, "items"),
            Fold::Length => (&words::count_one::WORD, Repr::Int, "count"),
            Fold::Sum(add) => (add, Repr::Value, "sum"),
        };
        vec![self.define(
            Operation::Word(word, arguments(word, operands, Vec::new(), None)),
            repr,
            hint,
        )]
    }

    /// Writes `code` out, and gives its results.
    fn call(&mut self, code: &Closure, arguments: Vec<Operand>) -> Vec<Operand> {
        let copy = |(&local, argument)| Statement::new(vec![local], Operation::Copy(argument));
        self.statements.extend(code.parameters.iter().zip(arguments).map(copy));
        self.statements.extend(code.body.statements.iter().cloned());
        code.body.results.clone()
    }

    fn value_of(&mut self, code: &Closure, item: Operand) -> Operand {
        let result = self.call(code, vec![item]).remove(0);
        self.fixed(result)
    }

    /// Runs `body` if `truth` holds, and otherwise leaves `carried` as it is.
    fn when(
        &mut self,
        truth: Operand,
        carried: Carried,
        body: impl FnOnce(&mut Self, Carried) -> Carried,
    ) -> Carried {
        let skipped = Block { statements: Vec::new(), results: carried.clone() };
        let (count, taken) = (carried.len(), self.block(|writer| body(writer, carried)));
        self.define_all(Operation::Choose(Selector::Truth(truth), vec![taken, skipped]), count)
    }

    fn each(
        &mut self,
        source: Source,
        initial: Carried,
        mut body: impl FnMut(&mut Self, Operand, Carried) -> Carried,
    ) -> Carried {
        let item = self.local(Repr::Borrowed, "item");
        self.cycle(source, vec![item], initial, &mut |writer, mut row, carried| {
            body(writer, row.remove(0), carried)
        })
    }

    fn cycle(
        &mut self,
        source: Source,
        items: Vec<Local>,
        initial: Carried,
        body: Rest<'_, 'a>,
    ) -> Carried {
        let carried: Vec<_> =
            initial.into_iter().map(|first| (self.local(Repr::Value, "so_far"), first)).collect();
        let row = items.iter().copied().map(Operand::Local).collect();
        let so_far: Carried = carried.iter().map(|(local, _)| Operand::Local(*local)).collect();
        let (count, body) = (so_far.len(), self.block(|writer| body(writer, row, so_far)));
        self.define_all(Operation::Loop(Box::new(Loop { source, items, carried, body })), count)
    }

    fn block(&mut self, write: impl FnOnce(&mut Self) -> Vec<Operand>) -> Block {
        let outer = std::mem::take(&mut self.statements);
        let results = write(self);
        Block { statements: std::mem::replace(&mut self.statements, outer), results }
    }

    fn fixed(&mut self, operand: Operand) -> Operand {
        if operand.is_fixed() {
            operand
        } else {
            self.define(Operation::Copy(operand), Repr::Value, "value")
        }
    }

    fn local(&mut self, repr: Repr, hint: &'static str) -> Local {
        LocalInfo { repr, hint }.add_to(self.locals)
    }

    fn add(&mut self, defines: Vec<Local>, operation: Operation) {
        self.statements.push(Statement { defines, operation, site: self.site.to_vec() });
    }

    fn run(&mut self, operation: Operation) {
        self.add(Vec::new(), operation);
    }

    fn define(&mut self, operation: Operation, repr: Repr, hint: &'static str) -> Operand {
        let local = self.local(repr, hint);
        self.add(vec![local], operation);
        Operand::Local(local)
    }

    fn define_all(&mut self, operation: Operation, count: usize) -> Vec<Operand> {
        let defines: Vec<_> = (0..count).map(|_| self.local(Repr::Value, "total")).collect();
        self.add(defines.clone(), operation);
        defines.into_iter().map(Operand::Local).collect()
    }
}
