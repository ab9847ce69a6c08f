//! Counts of words and timestamps.

use std::time::Instant;

use indexmap::IndexMap;

use super::Vm;
use crate::{Text, Value};

/// The latest profiling run.
pub(crate) struct Profile {
    start: Instant,
    is_running: bool,
    counts: IndexMap<Text, i64, foldhash::fast::RandomState>,
    /// Each label, with its seconds since the start.
    pub timestamps: Vec<(Value, f64)>,
}

impl Profile {
    pub fn start() -> Self {
        let timestamps = vec![("START".into(), 0.0)];
        Self { start: Instant::now(), is_running: true, counts: IndexMap::default(), timestamps }
    }

    pub fn stamp(&mut self, label: Value) {
        if self.is_running {
            self.timestamps.push((label, self.start.elapsed().as_secs_f64()));
        }
    }

    pub fn end(&mut self) {
        self.stamp("END".into());
        self.is_running = false;
    }

    /// Most frequent first.
    pub fn counts(&self) -> Vec<(&Text, i64)> {
        let mut counts: Vec<_> = self.counts.iter().map(|(word, &count)| (word, count)).collect();
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        counts
    }
}

impl Vm {
    /// Notes that `word` is about to run.
    pub(crate) fn count(&mut self, word: &str) {
        if let Some(profile) = self.profile.as_mut().filter(|profile| profile.is_running) {
            *profile.counts.entry(word.into()).or_default() += 1;
        }
    }
}
