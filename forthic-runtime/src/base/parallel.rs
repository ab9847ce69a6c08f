//! Work on several threads whose results are used in order.

use std::collections::VecDeque;
use std::iter::{Enumerate, Fuse};
use std::num::NonZeroUsize;
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use super::limits;

/// Starting and joining a thread takes about a tenth of this.
const WORTH_A_THREAD: Duration = Duration::from_millis(1);

/// Enough that no thread waits while the caller is busy with a job of its own.
const IN_FLIGHT_PER_THREAD: usize = 4;

/// That of a main thread, so that a recursion needs a new segment no sooner.
const STACK: usize = 8 << 20;

/// How many threads may share some work, the caller's included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threads {
    /// `None` is one for each core.
    most: Option<NonZeroUsize>,
    /// How long work stays on the caller's thread.
    patience: Duration,
    is_eager: bool,
}

impl Threads {
    pub const ONE: Self = Self::ALL_CORES.only_one();
    pub const ALL_CORES: Self = Self { most: None, patience: WORTH_A_THREAD, is_eager: false };

    /// For tests: threads start at once, and chunks are tiny.
    pub fn eager(self) -> Self {
        Self { is_eager: true, ..self.at_once() }
    }

    /// For work that has already lasted.
    pub(crate) fn at_once(self) -> Self {
        Self { patience: Duration::ZERO, ..self }
    }

    pub(crate) const fn only_one(self) -> Self {
        Self { most: Some(NonZeroUsize::MIN), ..self }
    }

    pub fn is_eager(self) -> bool {
        self.is_eager
    }

    /// Whether no other thread is allowed. It does not count the cores.
    pub fn is_one(self) -> bool {
        self.most == Some(NonZeroUsize::MIN)
    }

    /// Counting the cores reads several files, so small work should not ask.
    pub(crate) fn count(self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        self.most.map_or_else(|| *CORES.get_or_init(cores), usize::from)
    }

    /// Whether work that has `lasted` so long is to be shared.
    pub(crate) fn are_due(self, lasted: Duration) -> bool {
        lasted >= self.patience && self.count() > 1
    }
}

impl Default for Threads {
    fn default() -> Self {
        Self::ONE
    }
}

/// 0 is one for each core.
impl From<usize> for Threads {
    fn from(most: usize) -> Self {
        Self { most: NonZeroUsize::new(most), ..Self::ALL_CORES }
    }
}

/// Works on `jobs` side by side, and hands their results to `deliver` in order, until that fails.
///
/// Each thread calls `new_worker` once, and then takes a job whenever it is free. The caller is one
/// of them, and alone delivers. It works by itself at first, so small work starts no thread.
pub fn in_order<J, R: Send, W: FnMut(J) -> R, E>(
    threads: impl Into<Threads>,
    jobs: impl Iterator<Item = J> + Send,
    new_worker: impl Fn() -> W + Sync,
    mut deliver: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let (threads, start, mut jobs) = (threads.into(), Instant::now(), jobs.fuse());
    let mut work = new_worker();
    while !threads.are_due(start.elapsed()) {
        let Some(job) = jobs.next() else { return Ok(()) };
        deliver(work(job))?;
    }
    let crew = Crew {
        jobs: Mutex::new(jobs.enumerate()),
        new_worker,
        size: threads.count(),
        size_budget: limits::size_budget(),
        progress: Mutex::new(Progress {
            results: VecDeque::new(),
            delivered: 0,
            in_flight: 0,
            sleepers: 0,
            is_exhausted: false,
            is_stopped: false,
        }),
        has_result: Condvar::new(),
        has_room: Condvar::new(),
    };
    thread::scope(|scope| crew.lead(scope, work, deliver))
}

/// A thread that panicked is reported when it is joined.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the threads share.
struct Crew<I, N, R> {
    jobs: Mutex<Enumerate<Fuse<I>>>,
    new_worker: N,
    size: usize,
    size_budget: usize,
    progress: Mutex<Progress<R>>,
    /// Wakes the caller.
    has_result: Condvar,
    /// Wakes the others.
    has_room: Condvar,
}

struct Progress<R> {
    /// From the next one to be delivered on, with gaps for those that are not ready.
    results: VecDeque<Option<R>>,
    delivered: usize,
    /// Jobs that have been claimed and not delivered.
    in_flight: usize,
    /// How many threads wait. Waking none would still cost a system call.
    sleepers: usize,
    is_exhausted: bool,
    is_stopped: bool,
}

impl<I, N, R, W> Crew<I, N, R>
where
    I: Iterator + Send,
    N: Fn() -> W + Sync,
    W: FnMut(I::Item) -> R,
    R: Send,
{
    /// The caller's part. Delivering comes before working, since only it can do that.
    fn lead<'scope, E>(
        &'scope self,
        scope: &'scope Scope<'scope, '_>,
        mut work: W,
        mut deliver: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let _stop = OnDrop(|| self.stop());
        let mut recruit = Some(|| self.recruit(scope, self.size - 1));
        loop {
            let mut progress = lock(&self.progress);
            if let Some(result) = progress.results.pop_front_if(|next| next.is_some()).flatten() {
                progress.delivered += 1;
                progress.in_flight -= 1;
                wake(&self.has_room, progress);
                deliver(result)?;
            } else if progress.is_stopped || (progress.is_exhausted && progress.in_flight == 0) {
                return Ok(());
            } else if progress.is_exhausted || self.is_full(&progress) {
                sleep(&self.has_result, progress);
            } else {
                self.take_turn(progress, &mut work, &mut recruit);
            }
        }
    }

    /// Starts a thread, which starts the next of the `wanted` ones if it finds a job.
    fn recruit<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, wanted: usize) {
        if wanted == 0 {
            return;
        }
        let follow = move || {
            let _stop = OnDrop(|| {
                if thread::panicking() {
                    self.stop();
                }
            });
            let mut work = (self.new_worker)();
            let mut recruit = Some(|| self.recruit(scope, wanted - 1));
            loop {
                let progress = lock(&self.progress);
                if progress.is_stopped || progress.is_exhausted {
                    return;
                } else if self.is_full(&progress) {
                    sleep(&self.has_room, progress);
                } else {
                    self.take_turn(progress, &mut work, &mut recruit);
                }
            }
        };
        // If the system refuses, those that are running do the work.
        let _ = thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, move || limits::with_size_budget(self.size_budget, follow));
    }

    fn is_full(&self, progress: &Progress<R>) -> bool {
        progress.in_flight >= self.size.saturating_mul(IN_FLIGHT_PER_THREAD)
    }

    /// Does the next job, if there is one.
    fn take_turn(
        &self,
        mut progress: MutexGuard<'_, Progress<R>>,
        work: &mut W,
        recruit: &mut Option<impl FnOnce()>,
    ) {
        progress.in_flight += 1;
        drop(progress);
        let job = lock(&self.jobs).next();
        let done = job.map(|(index, job)| {
            recruit.take().into_iter().for_each(|recruit| recruit());
            (index, work(job))
        });
        let mut progress = lock(&self.progress);
        if let Some((index, result)) = done {
            let place = index - progress.delivered;
            if progress.results.len() <= place {
                progress.results.resize_with(place + 1, || None);
            }
            progress.results[place] = Some(result);
        } else {
            progress.in_flight -= 1;
            progress.is_exhausted = true;
        }
        wake(&self.has_result, progress);
    }

    fn stop(&self) {
        lock(&self.progress).is_stopped = true;
        self.has_result.notify_one();
        self.has_room.notify_all();
    }
}

fn sleep<R>(until: &Condvar, mut progress: MutexGuard<'_, Progress<R>>) {
    progress.sleepers += 1;
    until.wait(progress).unwrap_or_else(PoisonError::into_inner).sleepers -= 1;
}

fn wake<R>(waiting_for: &Condvar, progress: MutexGuard<'_, Progress<R>>) {
    let has_sleepers = progress.sleepers > 0;
    drop(progress);
    if has_sleepers {
        waiting_for.notify_one();
    }
}

/// Runs also after a panic, which must leave no thread waiting.
struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn results_come_in_order_and_few_are_in_flight() {
        let (taken, mut delivered) = (AtomicUsize::new(0), 0);
        let jobs = (0..5_000).inspect(|_| _ = taken.fetch_add(1, Ordering::SeqCst));
        let work = |job: usize| job * 2;
        let outcome = in_order(
            Threads::from(3).eager(),
            jobs,
            || work,
            |result| {
                assert_eq!(result, delivered * 2);
                delivered += 1;
                assert!(taken.load(Ordering::SeqCst) <= delivered + 3 * IN_FLIGHT_PER_THREAD);
                if delivered < 4_000 { Ok(()) } else { Err("enough") }
            },
        );
        assert_eq!((outcome, delivered), (Err("enough"), 4_000));
    }

    #[test]
    fn as_many_threads_work_as_are_allowed() {
        let (all_there, mut seen) = (Barrier::new(3), HashSet::new());
        let work = |_| (all_there.wait(), thread::current().id()).1;
        let note = |thread| Ok::<_, ()>(_ = seen.insert(thread));
        in_order(Threads::from(3).eager(), 0..3, || work, note).unwrap();
        assert!(seen.len() == 3 && seen.contains(&thread::current().id()));
    }

    #[test]
    fn work_stays_with_the_caller_until_it_has_lasted() {
        let patient = Threads { patience: Duration::MAX, ..Threads::from(3) };
        let workers = AtomicUsize::new(0);
        let new_worker = || (workers.fetch_add(1, Ordering::SeqCst), |job| job).1;
        in_order(patient, 0..10_000, new_worker, |_| Ok::<_, ()>(())).unwrap();
        assert_eq!(workers.into_inner(), 1);
    }

    #[test]
    #[should_panic = "panicked"]
    fn a_panic_leaves_no_thread_waiting() {
        let work = |job| assert_ne!(job, 50, "a worker panicked");
        let _ = in_order(Threads::from(3).eager(), 0.., || work, |()| Ok::<_, ()>(()));
    }
}
