//! What can stop a call in the middle of a word: a memory budget, a deadline and an alarm.
//!
//! Most words have no Vm to ask, so the running one leaves these with its thread.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::memory;
use crate::{Error, ErrorKind, Result};

/// How soon a waiting thread notices an alarm.
const TICK: Duration = Duration::from_millis(10);

/// How many threads of the process may be finishing work that nobody waits for any more.
const MOST_ABANDONED: usize = 4;

/// While it is raised, each step of the machines that share it takes a closer look.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alarm(Arc<AtomicBool>);

impl Alarm {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn lower(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    #[inline(always)]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Watch {
    pub memory_budget: Option<usize>,
    /// The part of that budget that is not this thread's.
    pub memory_elsewhere: usize,
    /// When the call began, and how long it may take.
    pub time_budget: Option<(Instant, Duration)>,
    pub alarm: Option<Alarm>,
}

thread_local! {
    /// With what the thread held when it began.
    static WATCH: RefCell<Option<(Watch, isize)>> = const { RefCell::new(None) };
    static IS_ON: Cell<bool> = const { Cell::new(false) };
}

impl Watch {
    #[inline]
    pub fn is_on(&self) -> bool {
        self.memory_budget.is_some() || self.time_budget.is_some() || self.alarm.is_some()
    }

    pub fn during<T>(self, body: impl FnOnce() -> T) -> T {
        /// Also after a panic in a host word.
        struct Restore(Option<(Watch, isize)>);
        impl Drop for Restore {
            fn drop(&mut self) {
                IS_ON.set(self.0.is_some());
                WATCH.set(self.0.take());
            }
        }
        let _outer = (self.is_on() || is_on()).then(|| {
            memory::sweep();
            IS_ON.set(self.is_on());
            Restore(WATCH.replace(self.is_on().then(|| (self, memory::held()))))
        });
        body()
    }

    /// The current one, for each of `count` threads that share what is left of its memory.
    pub fn shared_by(count: usize) -> Self {
        let share = |watch: &Self, used: usize| {
            let budget = watch.memory_budget.unwrap_or(0);
            let room = budget.saturating_sub(used) / count;
            Self { memory_elsewhere: budget - room, ..watch.clone() }
        };
        with(share).unwrap_or_default()
    }

    fn time_left(&self) -> Option<Duration> {
        self.time_budget.map(|(start, budget)| budget.saturating_sub(start.elapsed()))
    }

    fn check_time(&self) -> Result<()> {
        if self.alarm.as_ref().is_some_and(Alarm::is_raised) {
            Err(Error::cancelled())
        } else if self.time_left() == Some(Duration::ZERO) {
            Err(self.out_of_time())
        } else {
            Ok(())
        }
    }

    fn out_of_time(&self) -> Error {
        let (_, budget) = self.time_budget.unwrap_or((Instant::now(), Duration::ZERO));
        Error::new(ErrorKind::Limit, format!("the program used up its time budget of {budget:?}"))
    }
}

/// Gives `look` the current watch, and the bytes that count against it.
fn with<T>(look: impl FnOnce(&Watch, usize) -> T) -> Option<T> {
    WATCH.with_borrow(|watch| {
        let (watch, start) = watch.as_ref()?;
        let growth = memory::held().wrapping_sub(*start);
        Some(look(watch, watch.memory_elsewhere.saturating_add_signed(growth)))
    })
}

#[inline(always)]
pub(crate) fn is_on() -> bool {
    IS_ON.get()
}

pub(crate) fn memory_budget() -> Option<usize> {
    is_on().then(|| with(|watch, _| watch.memory_budget))??
}

#[cfg(feature = "remote")]
pub(crate) fn time_left() -> Option<Duration> {
    with(|watch, _| watch.time_left())?
}

#[inline]
pub(crate) fn has_deadline() -> bool {
    is_on() && with(|watch, _| watch.time_budget.is_some()) == Some(true)
}

/// Fails if the call must end. It holds `uncounted` bytes besides its values.
#[inline(always)]
pub(crate) fn check(uncounted: usize) -> Result<()> {
    if is_on() { check_all(uncounted, 0) } else { Ok(()) }
}

/// The same before a word makes one value of so many `bytes`, or lets one grow to that.
#[inline(always)]
pub(crate) fn admit(bytes: usize) -> Result<()> {
    if is_on() { check_all(0, bytes) } else { Ok(()) }
}

#[cold]
fn check_all(uncounted: usize, largest: usize) -> Result<()> {
    let check = |watch: &Watch, used: usize| match watch.memory_budget {
        Some(budget) if used.saturating_add(uncounted).max(largest) > budget => Err(Error::new(
            ErrorKind::Limit,
            format!("the program needs more than its memory budget of {budget} bytes"),
        )),
        _ => watch.check_time(),
    };
    let check = || with(check).unwrap_or(Ok(()));
    check().or_else(|_| {
        memory::sweep();
        check()
    })
}

/// For a walk that cannot fail. It may stop with any answer, since the next [`check`] will fail.
#[inline(always)]
pub(crate) fn is_over() -> bool {
    is_on() && with(|watch, _| watch.check_time().is_err()) == Some(true)
}

/// Counts `bytes` while `value` lives, if there is a memory budget.
#[inline]
pub(crate) fn track<T: Any>(value: &Arc<T>, bytes: usize) {
    if memory_budget().is_some() {
        memory::track(value, bytes);
    }
}

/// Waits for a message, for as long as the call may go on and `check` agrees. `None` if the sender
/// has gone.
pub(crate) fn receive<T>(
    messages: &Receiver<T>,
    check: impl Fn() -> Result<()>,
) -> Result<Option<T>> {
    loop {
        check()?;
        let left = with(|watch, _| watch.check_time().map(|()| watch.time_left())).transpose()?;
        match messages.recv_timeout(left.flatten().map_or(TICK, |left| left.min(TICK))) {
            Ok(message) => return Ok(Some(message)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

/// Does `work`, which nothing can interrupt, on a thread that is left behind at the deadline.
pub(crate) fn in_time<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    static ABANDONED: AtomicUsize = AtomicUsize::new(0);
    /// The last of the two threads to let go of it ends the count.
    struct Work(AtomicBool);
    impl Drop for Work {
        fn drop(&mut self) {
            ABANDONED.fetch_sub(usize::from(*self.0.get_mut()), Ordering::Relaxed);
        }
    }
    while ABANDONED.load(Ordering::Relaxed) >= MOST_ABANDONED {
        check(0)?;
        thread::sleep(TICK);
    }
    let ((sender, result), own) = (mpsc::channel(), Arc::new(Work(AtomicBool::new(false))));
    let theirs = Arc::clone(&own);
    thread::Builder::new()
        .spawn(move || drop((sender.send(work()), theirs)))
        .map_err(Error::no_thread)?;
    let outcome = receive(&result, || Ok(())).inspect_err(|_| {
        ABANDONED.fetch_add(1, Ordering::Relaxed);
        own.0.store(true, Ordering::Relaxed);
    });
    Ok(outcome?.expect("the work has not panicked"))
}

/// Tries `work` with [`in_time`], and fails unless there is time to do it once more.
pub(crate) fn rehearse(work: impl FnOnce() + Send + 'static) -> Result<()> {
    let took = in_time(|| {
        let start = Instant::now();
        work();
        start.elapsed()
    })?;
    let check = |watch: &Watch, _| match watch.time_left() {
        Some(left) if left < took => Err(watch.out_of_time()),
        _ => Ok(()),
    };
    with(check).unwrap_or(Ok(()))
}
