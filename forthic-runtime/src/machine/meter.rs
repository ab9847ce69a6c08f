//! The ways to stop a program: a host's budgets and cancelling, and the alarm that forks heed.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Vm;
use crate::value::strict::with_strictness;
use crate::{Error, ErrorKind, Result, limits};

/// While it is raised, each step of the machines that share it takes a closer look.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alarm(Arc<AtomicBool>);

impl Alarm {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    fn lower(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    #[inline(always)]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Stops a [`Vm`] from another thread.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Alarm);

impl Canceller {
    /// Makes the running call fail at its next step. If none is running, the next one fails.
    pub fn cancel(&self) {
        self.0.raise();
    }
}

#[derive(Default)]
pub(super) struct Meter {
    /// All that a step looks at. Under a step budget it is always raised.
    alarm: Option<Alarm>,
    step_budget: Option<u64>,
    size_budget: Option<usize>,
    canceller: Option<Canceller>,
    /// Since the host's call began.
    steps: Cell<u64>,
    /// It lasts for the call, even if a host word has swallowed the error.
    is_cancelled: Cell<bool>,
}

impl Meter {
    pub fn for_fork(&self, alarm: &Alarm) -> Self {
        Self { alarm: Some(alarm.clone()), size_budget: self.size_budget, ..Self::default() }
    }

    /// With no budget and no canceller, the alarm is that of a fork.
    #[cold]
    fn count(&self) -> Result<()> {
        self.steps.set(self.steps.get().saturating_add(1));
        if self.canceller.as_ref().is_some_and(|canceller| canceller.0.is_raised()) {
            self.is_cancelled.set(true);
        }
        match self.step_budget {
            _ if self.is_cancelled.get() => {
                Err(Error::new(ErrorKind::Cancelled, "the program was cancelled"))
            }
            None => Err(Error::gave_up()),
            Some(budget) if self.steps.get() > budget => Err(Error::new(
                ErrorKind::Limit,
                format!("the program used up its budget of {budget} steps"),
            )),
            Some(_) => Ok(()),
        }
    }

    fn choose_alarm(&mut self) {
        self.alarm = match self.step_budget {
            Some(_) => Some(Alarm::default()).inspect(Alarm::raise),
            None => self.canceller.as_ref().map(|canceller| canceller.0.clone()),
        };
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
        self.meter.step_budget = steps.into();
        self.meter.choose_alarm();
    }

    /// Bounds the items of a container, and the bytes of a string, that a word may build up.
    pub fn set_size_budget(&mut self, size: impl Into<Option<usize>>) {
        self.meter.size_budget = size.into();
    }

    /// A handle for another thread. From now on, compiled code looks for it at each step.
    pub fn canceller(&mut self) -> Canceller {
        let canceller = self.meter.canceller.get_or_insert_default().clone();
        self.meter.choose_alarm();
        canceller
    }

    #[inline(always)]
    pub(crate) fn step(&self) -> Result<()> {
        match &self.meter.alarm {
            Some(alarm) if alarm.is_raised() => self.meter.count(),
            _ => Ok(()),
        }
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
        self.meter.steps.set(0);
        // The call before may have ended in a panic.
        self.meter.forget_cancelling();
        let size_budget = self.meter.size_budget.unwrap_or(usize::MAX);
        let result = limits::with_size_budget(size_budget, || {
            with_strictness(self.is_strict, || call(self))
        });
        self.meter.forget_cancelling();
        result
    }
}
