//! How much work to put in a chunk, when only running it tells what it costs.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// Long beside the cost of handing a chunk over, and short beside any work that is worth sharing.
const CHUNK_TIME: Duration = Duration::from_micros(250);

/// One cheap chunk must not put all that follows into the next.
pub(crate) const GROWTH: usize = 4;

/// The size of the next chunk, which follows the time that the latest one took.
pub(crate) struct Pace {
    size: AtomicUsize,
    largest: usize,
}

impl Pace {
    pub fn up_to(largest: usize) -> Self {
        Self { size: AtomicUsize::new(1), largest }
    }

    pub fn size(&self) -> usize {
        self.size.load(Ordering::Relaxed)
    }

    /// Does the `work` of a chunk of this `size`.
    pub fn time<T>(&self, size: usize, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = work();
        let factor = CHUNK_TIME.div_duration_f64(start.elapsed()).min(GROWTH as f64);
        let fitting = (size as f64 * factor).ceil() as usize;
        self.size.store(fitting.clamp(1, self.largest), Ordering::Relaxed);
        result
    }
}
