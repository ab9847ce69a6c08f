//! A host's ways to stop a program: budgets, and cancelling.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Vm;
use crate::{Error, ErrorKind, Result, limits};

/// Stops a [`Vm`] from another thread.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes the running call fail at its next step. If none is running, the next one fails.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[derive(Default)]
pub(super) struct Meter {
    /// Whether a step has anything to look at.
    is_on: bool,
    step_budget: Option<u64>,
    size_budget: Option<usize>,
    canceller: Option<Canceller>,
    /// Since the host's call began.
    steps: Cell<u64>,
    /// It lasts for the call, even if a host word has swallowed the error.
    is_cancelled: Cell<bool>,
}

impl Meter {
    #[cold]
    fn count(&self) -> Result<()> {
        self.steps.set(self.steps.get().saturating_add(1));
        if self.canceller.as_ref().is_some_and(|canceller| {
            canceller.0.load(Ordering::Relaxed) && canceller.0.swap(false, Ordering::Relaxed)
        }) {
            self.is_cancelled.set(true);
        }
        match self.step_budget {
            _ if self.is_cancelled.get() => {
                Err(Error::new(ErrorKind::Cancelled, "the program was cancelled"))
            }
            Some(budget) if self.steps.get() > budget => Err(Error::new(
                ErrorKind::Limit,
                format!("the program used up its budget of {budget} steps"),
            )),
            _ => Ok(()),
        }
    }
}

impl Vm {
    /// Bounds the steps of each later call. A step is a call of a definition, or one run of a
    /// string of code, as in an iteration of a loop. Compiled code may do the same work in fewer.
    pub fn set_step_budget(&mut self, steps: impl Into<Option<u64>>) {
        self.meter.step_budget = steps.into();
        self.meter.is_on = self.meter.step_budget.is_some() || self.meter.canceller.is_some();
    }

    /// Bounds the items of a container, and the bytes of a string, that a word may build up.
    pub fn set_size_budget(&mut self, size: impl Into<Option<usize>>) {
        self.meter.size_budget = size.into();
    }

    /// A handle for another thread. From now on, compiled code looks for it at each step.
    pub fn canceller(&mut self) -> Canceller {
        self.meter.is_on = true;
        self.meter.canceller.get_or_insert_default().clone()
    }

    #[inline(always)]
    pub(crate) fn step(&self) -> Result<()> {
        if self.meter.is_on { self.meter.count() } else { Ok(()) }
    }

    /// Whether steps are counted.
    #[inline(always)]
    pub(crate) fn is_metered(&self) -> bool {
        self.meter.is_on
    }

    /// Runs a call from the host, with new budgets.
    pub(crate) fn metered<T>(&mut self, call: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.meter.steps.set(0);
        self.meter.is_cancelled.set(false);
        limits::with_size_budget(self.meter.size_budget.unwrap_or(usize::MAX), || call(self))
    }
}
