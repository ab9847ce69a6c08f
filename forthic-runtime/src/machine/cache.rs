//! Strings that have been parsed and bound, kept for the next time they run.

use std::sync::Arc;

use foldhash::HashMap;

use super::Vm;
use crate::base::memory::Charge;
use crate::base::watch;
use crate::machine::dictionary::{Op, Stamp};
use crate::syntax::{Item, parse};
use crate::{Error, Result, Source, SourceRef, Text, Value};

/// The cache starts again when it holds this much text, each string counting [`OVERHEAD`] extra.
const CAPACITY: usize = 1 << 20;
const OVERHEAD: usize = 64;

/// Roughly what a byte of code takes once it is parsed and bound.
const EXPANSION: usize = 24;

pub(super) struct Bound {
    pub source: SourceRef,
    pub items: Arc<[Item]>,
    /// The leading items, as they were bound at `stamp`.
    pub ops: Vec<Op>,
    pub stamp: Stamp,
    _charge: Charge,
}

#[derive(Default)]
pub(super) struct Cache {
    strings: HashMap<Text, Arc<Bound>>,
    size: usize,
}

impl Vm {
    /// `code`, bound to what its names mean now.
    #[inline]
    pub(super) fn bound(&mut self, code: &Text) -> Result<Arc<Bound>> {
        let world = self.world();
        match world.cache.strings.get(code) {
            Some(bound) if bound.stamp == world.dictionary.stamp() => Ok(Arc::clone(bound)),
            _ => self.bind_and_keep(code),
        }
    }

    fn bind_and_keep(&mut self, code: &Text) -> Result<Arc<Bound>> {
        let (dialect, bytes) = (self.dialect, (code.len() + OVERHEAD) * EXPANSION);
        watch::admit(bytes)?;
        let cache = &mut self.world().cache;
        let (source, items) = if let Some(stale) = cache.strings.get(code) {
            (stale.source.clone(), Arc::clone(&stale.items))
        } else {
            let room = watch::memory_budget().map_or(CAPACITY, |budget| budget / 4 / EXPANSION);
            if cache.size > room.min(CAPACITY) {
                *cache = Cache::default();
            }
            cache.size += code.len() + OVERHEAD;
            let source = Source::string(code.as_str()).or_in(dialect);
            let items = parse(&source).into();
            (source.into(), items)
        };
        let ops = self.bind_leading(&source, &items);
        let world = self.world();
        let stamp = world.dictionary.stamp();
        let bound = Arc::new(Bound { source, items, ops, stamp, _charge: Charge::new(bytes) });
        world.cache.strings.insert(code.clone(), Arc::clone(&bound));
        Ok(bound)
    }
}

/// A code argument for the interpreter, which is looked up once however often it runs.
pub(crate) struct LateCode {
    text: Text,
    bound: Option<Arc<Bound>>,
}

impl LateCode {
    pub fn new(code: &Value) -> Result<Self> {
        match code {
            Value::Text(text) => Ok(Self { text: text.clone(), bound: None }),
            Value::Null => Ok(Self { text: Text::default(), bound: None }),
            other => Err(Error::expected("a string of code", other)),
        }
    }

    pub fn call<const IN: usize, const OUT: usize>(
        &mut self,
        vm: &mut Vm,
        inputs: [Value; IN],
    ) -> Result<[Value; OUT]> {
        inputs.into_iter().for_each(|input| vm.push(input));
        if let Some(outcome) = vm.play_tape() {
            return outcome.and_then(|()| vm.take_results());
        }
        let stamp = vm.world().dictionary.stamp();
        let bound = match &mut self.bound {
            Some(bound) if bound.stamp == stamp => bound,
            stale => stale.insert(vm.bound(&self.text)?),
        };
        vm.run_bound(bound)?;
        vm.take_results()
    }
}
