//! The ways to stop a program: a host's budgets and cancelling, and the alarm that forks heed.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::Vm;
use crate::base::watch::{self, Alarm, Watch};
use crate::value::strict::with_strictness;
use crate::{Error, ErrorKind, Result, limits};

/// Stops a [`Vm`] from another thread.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Alarm);

impl Canceller {
    /// Makes the running call fail at its next step. If none is running, the next one fails, unless
    /// this belongs to [one call](Vm::call_canceller) and that has ended.
    pub fn cancel(&self) {
        self.0.raise();
    }
}

#[derive(Clone, Default)]
pub(super) struct Meter {
    /// All that a step looks at. Under a budget it is always raised.
    alarm: Option<Alarm>,
    /// With the steps since the host's call began, which its lanes share.
    step_budget: Option<(u64, Arc<AtomicU64>)>,
    size_budget: Option<usize>,
    memory_budget: Option<usize>,
    time_budget: Option<Duration>,
    canceller: Option<Canceller>,
    call_canceller: Option<Canceller>,
    /// Whether the running call has a [`Watch`].
    is_watched: bool,
    /// It lasts for the call, even if a host word has swallowed the error.
    is_cancelled: Cell<bool>,
}

impl Meter {
    pub fn for_fork(&self, alarm: &Alarm) -> Self {
        Self { alarm: Some(alarm.clone()), size_budget: self.size_budget, ..Self::default() }
    }

    pub fn check_canceller(&self) -> Result<()> {
        if self.canceller.as_ref().is_some_and(|canceller| canceller.0.is_raised()) {
            self.is_cancelled.set(true);
        }
        if self.is_cancelled.get() { Err(Error::cancelled()) } else { Ok(()) }
    }

    /// With nothing to count or to watch, the alarm is that of a fork.
    fn count(&self) -> Result<()> {
        self.check_canceller()?;
        match &self.step_budget {
            Some((budget, steps)) if steps.fetch_add(1, Ordering::Relaxed) >= *budget => {
                let message = format!("the program used up its budget of {budget} steps");
                Err(Error::new(ErrorKind::Limit, message))
            }
            None if !self.is_watched => Err(Error::gave_up()),
            _ => Ok(()),
        }
    }

    fn choose_alarm(&mut self) {
        self.alarm = match self.step_budget.is_some() || self.is_watched {
            true => Some(Alarm::default()).inspect(Alarm::raise),
            false => self.canceller.as_ref().map(|canceller| canceller.0.clone()),
        };
    }

    fn start_call(&mut self) -> Watch {
        self.step_budget.iter().for_each(|(_, steps)| steps.store(0, Ordering::Relaxed));
        // The call before may have ended in a panic.
        self.forget_cancelling();
        let watch = Watch {
            memory_budget: self.memory_budget,
            time_budget: self.time_budget.map(|budget| (Instant::now(), budget)),
            alarm: self.call_canceller.take().map(|canceller| canceller.0),
            ..Watch::default()
        };
        if std::mem::replace(&mut self.is_watched, watch.is_on()) != watch.is_on() {
            self.choose_alarm();
        }
        watch
    }

    /// One cancelling stops one call.
    #[inline]
    fn forget_cancelling(&self) {
        if self.is_cancelled.take()
            && let Some(canceller) = &self.canceller
        {
            canceller.0.lower();
        }
    }
}

impl Vm {
    /// Bounds the steps of each later call. A step is a call of a definition, or one run of a
    /// string of code, as in an iteration of a loop. Compiled code may do the same work in fewer.
    pub fn set_step_budget(&mut self, steps: impl Into<Option<u64>>) {
        self.meter.step_budget = steps.into().map(|steps| (steps, Arc::default()));
        self.meter.choose_alarm();
    }

    /// Bounds the items of a container, and the bytes of a string, that a word may build up.
    pub fn set_size_budget(&mut self, size: impl Into<Option<usize>>) {
        self.meter.size_budget = size.into();
    }

    /// Bounds the bytes that each later call holds at one time, beyond what was there before it.
    /// One word may briefly take a few times as much before it is stopped.
    pub fn set_memory_budget(&mut self, bytes: impl Into<Option<usize>>) {
        self.meter.memory_budget = bytes.into();
    }

    /// Gives each later call a deadline, this long after it begins. That also ends a long word, a
    /// regex and the wait for an async host word, but not a host word that blocks.
    pub fn set_time_budget(&mut self, time: impl Into<Option<Duration>>) {
        self.meter.time_budget = time.into();
    }

    /// A handle for another thread. From now on, compiled code looks for it at each step.
    pub fn canceller(&mut self) -> Canceller {
        let canceller = self.meter.canceller.get_or_insert_default().clone();
        self.meter.choose_alarm();
        canceller
    }

    /// A handle that stops the next call, and does nothing once that has ended.
    pub fn call_canceller(&mut self) -> Canceller {
        self.meter.call_canceller.get_or_insert_default().clone()
    }

    #[inline(always)]
    pub(crate) fn step(&self) -> Result<()> {
        match &self.meter.alarm {
            Some(alarm) if alarm.is_raised() => self.step_closely(),
            _ => Ok(()),
        }
    }

    #[cold]
    fn step_closely(&self) -> Result<()> {
        self.meter.count().and_then(|()| self.check_watch())
    }

    #[inline(always)]
    pub(super) fn check_watch(&self) -> Result<()> {
        if self.meter.is_watched { watch::check(self.stack.bytes()) } else { Ok(()) }
    }

    /// Whether the host relies on steps.
    #[inline(always)]
    pub(crate) fn is_metered(&self) -> bool {
        self.meter.step_budget.is_some() || self.meter.canceller.is_some()
    }

    /// A size budget counts the keys of a record, and an error in strict mode lists them.
    pub(crate) fn observes_all_keys(&self) -> bool {
        self.meter.size_budget.is_some() || self.is_strict
    }

    /// Runs a call from the host, with new budgets.
    pub(crate) fn metered<T>(&mut self, call: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let watch = self.meter.start_call();
        let result = self.on_this_thread(watch, call);
        self.meter.forget_cancelling();
        result
    }

    /// Leaves with the thread what words must know of the call.
    pub(super) fn on_this_thread<T>(
        &mut self,
        watch: Watch,
        call: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let size_budget = self.meter.size_budget.unwrap_or(usize::MAX);
        watch.during(|| {
            limits::with_size_budget(size_budget, || with_strictness(self.is_strict, || call(self)))
        })
    }
}
