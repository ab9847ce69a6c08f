//! `MAP` with the option `interps`, whose items wait for their async words at the same time.
//!
//! The word runs twice. The first time only records the stack that it gives each item. Forks then
//! run the code on those, and the second time the word is played their outcomes. So its other
//! options and its errors are those of any `MAP`.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use super::builtin::{Options, Word};
use super::{EmptyMemo, Vm};
use crate::base::memory;
use crate::base::parallel::lock;
use crate::base::watch::{Alarm, Watch};
use crate::{Error, Result, Value};

/// Each lane is a thread.
const MOST_LANES: usize = 256;

#[derive(Default)]
pub(super) struct Lanes {
    tape: Option<Box<Tape>>,
    /// A lane starts no others, or their number would multiply.
    is_lane: bool,
}

enum Tape {
    Recording(Vec<Vec<Value>>),
    Playing(VecDeque<Outcome>),
}

/// What the code has done for one item.
struct Outcome {
    taken: usize,
    left: Result<Vec<Value>>,
    printed: Vec<u8>,
}

#[derive(Clone, Default)]
struct Printed(Arc<Mutex<Vec<u8>>>);

impl Write for Printed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        memory::charge(bytes.len());
        lock(&self.0).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Vm {
    #[cold]
    pub(super) fn map_in_lanes(&mut self, map: &Word) -> Result<()> {
        let options = self.take_options(map);
        let asked = options.get("interps").and_then(|count| count.expect_int().ok());
        let count = asked.and_then(|count| usize::try_from(count).ok()).unwrap_or(1);
        let perform = |vm: &mut Self, tape: Option<Tape>| {
            vm.push(options.to_value());
            vm.lanes.tape = tape.map(Box::new);
            (vm.perform(map), vm.lanes.tape.take())
        };
        if count < 2 || self.lanes.is_lane || !self.holds(2) {
            return perform(self, None).0;
        }
        let [items, code] = self.take()?;
        let mut jobs = Vec::new();
        self.on_own_stack([items.clone(), code.clone()], |vm| {
            let (result, tape) = perform(vm, Some(Tape::Recording(Vec::new())));
            if let Some(Tape::Recording(recorded)) = tape.map(|tape| *tape) {
                jobs = recorded;
            }
            result
        })?;
        let outcomes = self.run_lanes(count.min(MOST_LANES), jobs, &code, &options)?;
        self.push(items);
        self.push(code);
        perform(self, Some(Tape::Playing(outcomes))).0
    }

    /// Stands in for one run of the code, if there is a tape.
    #[inline(always)]
    pub(super) fn play_tape(&mut self) -> Option<Result<()>> {
        let mut tape = self.lanes.tape.take()?;
        let result = self.advance(&mut tape);
        self.lanes.tape = Some(tape);
        Some(result)
    }

    #[cold]
    fn advance(&mut self, tape: &mut Tape) -> Result<()> {
        match tape {
            Tape::Recording(jobs) => {
                jobs.push(self.take_stack());
                self.push(Value::Null);
            }
            Tape::Playing(outcomes) => {
                let Outcome { taken, left, printed } =
                    outcomes.pop_front().expect("lanes stop only at an error that ends the word");
                self.take_many(taken)?;
                memory::release(printed.len());
                self.print(&String::from_utf8_lossy(&printed))?;
                left?.into_iter().for_each(|value| self.push(value));
            }
        }
        Ok(())
    }

    /// The outcomes in order, at least up to the first error that ends the word.
    fn run_lanes(
        &self,
        count: usize,
        jobs: Vec<Vec<Value>>,
        code: &Value,
        options: &Options,
    ) -> Result<VecDeque<Outcome>> {
        let catches = options.is_set("push_error") || options.is_set("outcomes");
        let count = count.min(jobs.len()).max(1);
        let (jobs, has_failed) = (Mutex::new(jobs.into_iter().enumerate()), AtomicBool::new(false));
        let next_job = || (!has_failed.load(Ordering::Relaxed)).then(|| lock(&jobs).next())?;
        let (below, variables, watch) = (self.stack(), &self.variables, Watch::shared_by(count));
        let locals = &self.locals;
        let work = |lane: &mut Self| {
            let (before, printed, mut done) = (memory::held(), Printed::default(), Vec::new());
            lane.set_output(printed.clone());
            while let Some((index, job)) = next_job() {
                lane.variables[..variables.len()].clone_from_slice(variables);
                lane.locals.clone_from(locals);
                let (taken, left) = (job.len(), lane.run_job(below, job, code));
                let is_caught = |error: &Error| catches && error.is_catchable(lane.dialect);
                has_failed.fetch_or(!left.as_ref().err().is_none_or(is_caught), Ordering::Relaxed);
                let printed = std::mem::take(&mut *lock(&printed.0));
                done.push((index, Outcome { taken, left, printed }));
            }
            (done, memory::held().wrapping_sub(before))
        };
        let mut outcomes = thread::scope(|scope| {
            let spawn = |_| {
                let (mut lane, watch) = (self.lane(), watch.clone());
                thread::Builder::new().spawn_scoped(scope, move || lane.on_this_thread(watch, work))
            };
            let threads: io::Result<Vec<_>> = (0..count).map(spawn).collect();
            has_failed.fetch_or(threads.is_err(), Ordering::Relaxed);
            let mut outcomes = Vec::new();
            for thread in threads.map_err(Error::no_thread)? {
                let (done, growth) =
                    thread.join().unwrap_or_else(|it| std::panic::resume_unwind(it));
                memory::charge(growth.max(0).cast_unsigned());
                outcomes.extend(done);
            }
            Ok::<_, Error>(outcomes)
        })?;
        // A lane may have seen the canceller, which only this machine resets.
        self.meter.check_canceller()?;
        outcomes.sort_by_key(|(index, _)| *index);
        Ok(outcomes.into_iter().map(|(_, outcome)| outcome).collect())
    }

    fn lane(&self) -> Self {
        Self {
            meter: self.meter.clone(),
            hosts: self.hosts.clone(),
            bridge: self.bridge.clone(),
            is_strict: self.is_strict,
            lanes: Lanes { tape: None, is_lane: true },
            ..self.fork(&Alarm::default(), EmptyMemo::Fill)
        }
    }

    /// What `code` leaves above the values `below`.
    fn run_job(&mut self, below: &[Value], job: Vec<Value>, code: &Value) -> Result<Vec<Value>> {
        below.iter().cloned().chain(job).for_each(|value| self.push(value));
        let outcome = self.attempt(|vm| vm.interpret(code));
        let mut left = self.take_stack();
        outcome?;
        if left.len() < below.len() || !below.iter().zip(&left).all(|(a, b)| a.is_identical(b)) {
            return Err(Error::invalid(
                "cannot change the stack below its items, since it has `interps`",
            ));
        }
        Ok(left.split_off(below.len()))
    }
}
