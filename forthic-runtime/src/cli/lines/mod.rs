//! `--lines`: a program as a filter.

mod buffered;
mod sharing;

use std::time::{Duration, Instant};
use std::vec;

use self::buffered::Buffered;
use super::output::Printer;
use super::terminal::warn;
use super::{RunOptions, is_colored, report};
use crate::base::pace::GROWTH;
use crate::compiled::Plan;
use crate::formats::feed::{Feed, Ledger, Placed, Wait};
use crate::formats::{Entry, Input};
use crate::{Error, ErrorKind, Result, Value, Vm};

/// An entry of fewer bytes costs less to read than to hand to another thread, and its value would
/// wait there at many times its size.
const LONG_ENTRY: usize = 128;

/// The program once more, in a form that threads can share, if its rounds are independent.
pub(super) type SharedProgram = fn(&mut Vm) -> Result<()>;

pub(super) fn run(
    plan: &Plan,
    vm: &mut Vm,
    options: &RunOptions,
    program: &dyn Fn(&mut Vm) -> Result<()>,
    shared: Option<SharedProgram>,
) -> Result<()> {
    let output = Buffered::new();
    vm.set_output(output.clone());
    let parts = plan.input(0, vm);
    let mut filter = Filter {
        shared: shared.filter(|_| !vm.is_metered()),
        vm,
        program,
        printer: Printer::new(options),
        keeps_going: options.keeps_going,
        answer: String::new(),
        has_failed: false,
    };
    let outcome = options.inputs().try_for_each(|input| {
        filter.vm.flush_output()?;
        let (mut feed, ledger) = input.feed(parts, &warn)?;
        let mut place = Place { input: &input, ledger };
        filter.answer_chunks(&mut feed, &mut place)?;
        let mut rest = place.ledger.rest(feed, |source| Box::new(output.flushing_before(source)));
        rest.try_for_each(|entry| match entry {
            Ok(Entry { line, value }) => filter.answer(value, &input, || line),
            Err(error) => filter.fail(error),
        })
    });
    filter.finish(outcome)
}

struct Filter<'a> {
    vm: &'a mut Vm,
    program: &'a dyn Fn(&mut Vm) -> Result<()>,
    shared: Option<SharedProgram>,
    printer: Printer,
    keeps_going: bool,
    /// Kept for its room.
    answer: String,
    has_failed: bool,
}

/// How far an input has been answered.
struct Place<'a> {
    input: &'a Input,
    ledger: Ledger<'a>,
}

impl Filter<'_> {
    /// Answers what `feed` can cut, on this thread alone until that has lasted.
    fn answer_chunks(&mut self, feed: &mut Feed, place: &mut Place) -> Result<()> {
        let (mut reader, mut busy) = (feed.reader(), Duration::ZERO);
        while !place.ledger.has_given_up() {
            // The writer may be waiting for the answers so far.
            self.vm.flush_output()?;
            let Some(mut chunk) = feed.cut(Wait::Yes) else { break };
            let (start, bytes) = (Instant::now(), chunk.0.len());
            let Ok((entries, extent)) = reader.read(&mut chunk) else {
                place.ledger.put_back(chunk);
                break;
            };
            let (reading, are_long) = (start.elapsed(), entries.len() * LONG_ENTRY <= bytes);
            self.answer_entries(entries.into_iter(), place)?;
            place.ledger.pass(extent);
            busy += start.elapsed();
            // Rounds that cost far more than reading are shared better within each chunk.
            let is_heavy = start.elapsed() > 16 * reading || !self.printer.is_settled();
            let gains = if self.shared.is_some() { !is_heavy } else { are_long };
            if gains && self.vm.threads.are_due(busy) {
                self.share_chunks(feed, place)?;
                busy = Duration::ZERO;
            }
        }
        Ok(())
    }

    fn answer_entries(
        &mut self,
        mut entries: vec::IntoIter<Placed>,
        place: &mut Place,
    ) -> Result<()> {
        let (start, mut count) = (Instant::now(), 1);
        while entries.len() > 0 {
            let may_share = self.shared.is_some() && self.printer.is_settled();
            if may_share && self.vm.threads.are_due(start.elapsed()) {
                return self.share_entries(entries, place);
            }
            entries.by_ref().take(count).try_for_each(|entry| self.answer_placed(entry, place))?;
            count *= GROWTH;
        }
        Ok(())
    }

    fn answer_placed(&mut self, (before, value): Placed, place: &mut Place) -> Result<()> {
        self.answer(value, place.input, || place.ledger.line_at(before))
    }

    /// Runs a round on the command's own machine, and prints its answer or its error.
    fn answer(&mut self, value: Value, input: &Input, line: impl FnOnce() -> usize) -> Result<()> {
        self.answer.clear();
        let round = self.vm.round_in_place(value, self.program);
        match round.and_then(|()| self.printer.append(&mut self.answer, self.vm.stack())) {
            Ok(()) => self.vm.print(&self.answer),
            Err(error) => {
                self.fail(error.within(&format!("line {} of `{}`", line(), input.name())))
            }
        }
    }

    fn fail(&mut self, error: Error) -> Result<()> {
        self.vm.flush_output()?;
        if !self.keeps_going || matches!(error.kind(), ErrorKind::Exit(_)) {
            return Err(error);
        }
        report(&error.render(is_colored()));
        self.has_failed = true;
        Ok(())
    }

    fn finish(self, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(error) if error.kind() != ErrorKind::Exit(0) => return Err(error),
            _ => self.vm.flush_output()?,
        }
        // Ending early does not make up for a bad line.
        if self.has_failed {
            Err(Error::new(ErrorKind::Exit(1), "some lines failed"))
        } else {
            Ok(())
        }
    }
}
