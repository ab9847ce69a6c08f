//! Copies of a machine that run its pure code on other threads.

use super::Vm;
use super::vm::World;
use crate::base::watch::{self, Alarm};
use crate::{Error, Result, Threads};

/// What a machine does when it needs a memo that is empty.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum EmptyMemo {
    #[default]
    Fill,
    /// The machine that was forked would never see the value.
    GiveUp,
    HasGivenUp,
}

impl Vm {
    /// Lets compiled code run pure stages on up to `count` threads, the caller's included. 0 is one
    /// for each core. A machine starts with 1, and the results are the same with any number.
    pub fn set_threads(&mut self, count: usize) {
        self.threads = count.into();
    }

    /// Steps, memory and a profile are counted on one thread, and strict mode is that of a thread.
    #[inline]
    pub(crate) fn threads_for_code(&self) -> Threads {
        let is_counting = self.is_metered() || watch::is_on() || self.profile.is_some();
        if is_counting || self.is_strict { self.threads.only_one() } else { self.threads }
    }

    /// A machine on which pure compiled code does what it would do here, until `alarm` is raised.
    pub(crate) fn fork(&self, alarm: &Alarm, empty_memo: EmptyMemo) -> Self {
        let world = |own: &World| {
            Box::new(World { dictionary: own.dictionary.clone(), ..World::default() })
        };
        Self {
            variables: self.variables.clone(),
            slots: self.slots.clone(),
            call_depth: self.call_depth,
            dialect: self.dialect,
            zone: self.zone,
            library: self.library,
            program: self.program.clone(),
            catchers: self.catchers,
            presets: self.presets.clone(),
            meter: self.meter.for_fork(alarm),
            rounds: self.rounds.clone(),
            world: self.world.as_deref().map(world),
            empty_memo,
            ..Self::default()
        }
    }

    /// A machine that goes on from where this one is, with an empty stack and no budgets.
    #[cfg(feature = "server")]
    pub(crate) fn successor(&self) -> Self {
        let mut copy = Self {
            meter: Default::default(),
            hosts: self.hosts.clone(),
            io: self.io.as_ref().map(|_| Box::default()),
            io_words: self.io_words,
            is_strict: self.is_strict,
            ..self.fork(&Alarm::default(), EmptyMemo::Fill)
        };
        if let (Some(copy), Some(own)) = (&mut copy.world, &self.world) {
            (copy.link, copy.loading) = (own.link.clone(), own.loading.clone());
        }
        copy
    }

    pub(super) fn may_fill_memo(&mut self) -> Result<()> {
        if self.empty_memo == EmptyMemo::Fill {
            return Ok(());
        }
        self.empty_memo = EmptyMemo::HasGivenUp;
        Err(Error::gave_up())
    }
}
