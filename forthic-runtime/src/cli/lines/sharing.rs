//! Reads chunks, and runs independent rounds, on several threads.
//!
//! A fork reports nothing. It leaves each entry that it cannot answer to the command's own machine.

use std::sync::Mutex;
use std::{iter, vec};

use super::{Filter, Place, SharedProgram};
use crate::base::pace::Pace;
use crate::base::parallel::{in_order, lock};
use crate::base::watch::Alarm;
use crate::cli::output::Printer;
use crate::formats::feed::{Feed, Placed, Wait};
use crate::machine::EmptyMemo;
use crate::{Result, Threads, Vm};

impl Filter<'_> {
    /// Answers chunks for as long as the next one has arrived.
    pub(super) fn share_chunks(&mut self, feed: &mut Feed, place: &mut Place) -> Result<()> {
        let (alarm, feed) = (&Alarm::default(), &Mutex::new(feed));
        let original = &Mutex::new(self.answerer(alarm));
        let chunks = iter::from_fn(|| (!alarm.is_raised()).then(|| lock(feed).cut(Wait::No))?);
        let new_worker = || {
            let mut reader = lock(feed).reader();
            let mut answerer = lock(original).as_ref().map(Answerer::fork);
            move |mut chunk| {
                let read = reader.read(&mut chunk).inspect_err(|_| alarm.raise());
                (chunk, read.map(|(entries, extent)| (Answers::to(entries, &mut answerer), extent)))
            }
        };
        self.with_threads(|filter, threads| {
            in_order(threads, chunks, new_worker, |(chunk, answered)| {
                match answered {
                    Ok((answers, extent)) if !place.ledger.has_given_up() => {
                        filter.deliver(answers, place).inspect_err(|_| alarm.raise())?;
                        place.ledger.pass(extent);
                    }
                    _ => place.ledger.put_back(chunk),
                }
                Ok(())
            })
        })
    }

    /// Answers the rest of one chunk.
    pub(super) fn share_entries(
        &mut self,
        mut entries: vec::IntoIter<Placed>,
        place: &mut Place,
    ) -> Result<()> {
        let (alarm, pace) = (&Alarm::default(), &Pace::up_to(entries.len()));
        let original = &Mutex::new(self.answerer(alarm));
        let runs = iter::from_fn(|| {
            (entries.len() > 0).then(|| Vec::from_iter(entries.by_ref().take(pace.size())))
        });
        let new_worker = || {
            let mut answerer = lock(original).as_ref().map(Answerer::fork);
            move |run: Vec<Placed>| pace.time(run.len(), || Answers::to(run, &mut answerer))
        };
        self.with_threads(|filter, threads| {
            in_order(threads, runs, new_worker, |answers| {
                filter.deliver(answers, place).inspect_err(|_| alarm.raise())
            })
        })
    }

    /// Lends `work` the machine's threads, so that a round starts no more of its own.
    fn with_threads<T>(&mut self, work: impl FnOnce(&mut Self, Threads) -> T) -> T {
        let threads = std::mem::replace(&mut self.vm.threads, Threads::ONE);
        let result = work(self, threads.at_once());
        self.vm.threads = threads;
        result
    }

    fn answerer<'a>(&self, alarm: &'a Alarm) -> Option<Answerer<'a>> {
        self.shared.map(|program| Answerer {
            vm: self.vm.fork(alarm, EmptyMemo::Fill),
            program,
            printer: self.printer.clone(),
            keeps_going: self.keeps_going,
            alarm,
        })
    }

    fn deliver(&mut self, Answers { text, left }: Answers, place: &mut Place) -> Result<()> {
        let mut printed = 0;
        for (end, entry) in left {
            if end > printed {
                self.vm.print(&text[printed..end])?;
                printed = end;
            }
            self.answer_placed(entry, place)?;
        }
        self.vm.print(&text[printed..])?;
        self.vm.flush_output()
    }
}

/// What a thread has made of some entries.
#[derive(Default)]
struct Answers {
    text: String,
    /// Those that it has not answered, each after the length of the text that comes before it.
    left: Vec<(usize, Placed)>,
}

impl Answers {
    fn to(entries: Vec<Placed>, answerer: &mut Option<Answerer>) -> Self {
        let mut answers = Self::default();
        for entry in entries {
            if !answerer.as_mut().is_some_and(|it| it.answer(&entry, &mut answers.text)) {
                answers.left.push((answers.text.len(), entry));
            }
        }
        answers
    }
}

struct Answerer<'a> {
    vm: Vm,
    program: SharedProgram,
    printer: Printer,
    keeps_going: bool,
    /// Raised when the filter is about to end, since a later round may be endless.
    alarm: &'a Alarm,
}

impl Answerer<'_> {
    fn fork(&self) -> Self {
        Self {
            vm: self.vm.fork(self.alarm, EmptyMemo::Fill),
            printer: self.printer.clone(),
            ..*self
        }
    }

    /// Whether it has added the answer to `text`.
    fn answer(&mut self, (_, value): &Placed, text: &mut String) -> bool {
        let round = self.vm.round_in_place(value.clone(), &self.program);
        let is_answered = round.and_then(|()| self.printer.append(text, self.vm.stack())).is_ok();
        if !is_answered && !self.keeps_going {
            self.alarm.raise();
        }
        is_answered
    }
}
