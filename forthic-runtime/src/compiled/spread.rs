//! Runs the pure front of a pipeline a chunk at a time, on several threads, and while reading.
//!
//! Work starts on the caller's own machine. Only once it has lasted is that machine forked.

use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{iter, mem};

use crate::base::pace::{GROWTH, Pace};
use crate::base::parallel::{in_order, lock};
use crate::base::watch::Alarm;
use crate::formats::{Chunk, ChunkReader, Chunked, GaveUp, Projection};
use crate::machine::EmptyMemo;
use crate::{Error, Result, Threads, Value, Vm};

/// Pure stages, which add what they make of a chunk of items to some values.
pub type Front<'a> = &'a (dyn Fn(&mut Vm, &[Value], &mut Vec<Value>) -> Result<()> + Sync);

/// Gets the values of each chunk, in order, on the caller's own machine. It may take them.
pub type Sink<'a> = &'a mut dyn FnMut(&mut Vm, &mut Vec<Value>) -> Result<()>;

/// The values of a chunk should still be in the cache when the sink gets them.
const MOST_ITEMS: usize = 4096;

/// An error of `spread` or `stream` only means that it gave up. The stack is then as it was, and
/// emitted code runs the plain way, which words the error.
pub trait Spreading {
    /// Runs `front` on chunks of `items`, and `sink` on what it gives.
    fn spread(&mut self, items: &Value, front: Front, sink: Sink) -> Result<()>;

    /// The same for the program's input, with these parts of each `item`. That is the unread one, or
    /// else the top of the stack, and stays where it is.
    fn stream(&mut self, item: &'static Projection, front: Front, sink: Sink) -> Result<()>;

    /// Pushes the unread input, if there is one.
    fn load_input(&mut self) -> Result<()>;

    /// Drops the input, once it has been streamed and nothing can give up any more.
    fn discard_input(&mut self);
}

impl Spreading for Vm {
    fn spread(&mut self, items: &Value, front: Front, sink: Sink) -> Result<()> {
        let Value::Array(items) = items else { return Err(GaveUp.into()) };
        self.attempt(|vm| {
            let mut pipeline = Pipeline::new(vm, front, sink);
            match items.as_rows() {
                Some(rows) => rows.lend(|records| pipeline.run(records)),
                None => pipeline.spread(items),
            }
        })
    }

    fn stream(&mut self, item: &'static Projection, front: Front, sink: Sink) -> Result<()> {
        if self.has_unread() {
            let chunks = self.unread_chunks().ok_or(GaveUp)?;
            self.attempt(|vm| Pipeline::new(vm, front, sink).stream(chunks, item))
        } else {
            let top = self.stack().last().ok_or(GaveUp)?.clone();
            self.spread(&top, front, sink)
        }
    }

    fn load_input(&mut self) -> Result<()> {
        self.load_unread()
    }

    fn discard_input(&mut self) {
        if self.has_unread() {
            self.forget_unread();
        } else {
            self.pop();
        }
    }
}

impl From<GaveUp> for Error {
    fn from(_: GaveUp) -> Self {
        Self::gave_up()
    }
}

struct Pipeline<'a> {
    vm: &'a mut Vm,
    threads: Threads,
    front: Front<'a>,
    sink: Sink<'a>,
    values: Vec<Value>,
}

impl<'a> Pipeline<'a> {
    fn new(vm: &'a mut Vm, front: Front<'a>, sink: Sink<'a>) -> Self {
        Self { threads: vm.threads_for_code(), vm, front, sink, values: Vec::new() }
    }

    /// Runs both ends on the caller's machine.
    fn run(&mut self, items: &[Value]) -> Result<()> {
        self.values.clear();
        (self.front)(self.vm, items, &mut self.values)?;
        (self.sink)(self.vm, &mut self.values)
    }

    fn spread(&mut self, mut items: &[Value]) -> Result<()> {
        let most = if self.threads.is_eager() { 2 } else { MOST_ITEMS };
        if self.threads.is_one() || items.len() < 2 {
            return items.chunks(most).try_for_each(|chunk| self.run(chunk));
        }
        let (start, mut elapsed, mut size) = (Instant::now(), Duration::ZERO, 1);
        while !self.threads.are_due(elapsed) {
            self.run(take_front(&mut items, size))?;
            if items.is_empty() {
                return Ok(());
            }
            (elapsed, size) = (start.elapsed(), most.min(size * GROWTH));
        }
        let (pace, shares) = (Pace::up_to(most), self.threads.count().saturating_mul(2));
        // Chunks shrink towards the end, so that the threads finish together.
        let chunks = iter::from_fn(|| {
            let size = pace.size().min(items.len().div_ceil(shares));
            (size > 0).then(|| take_front(&mut items, size))
        });
        self.share(chunks, || {
            |worker: &mut Worker, chunk: &[Value]| pace.time(chunk.len(), || worker.run(chunk))
        })
    }

    fn stream(&mut self, mut chunks: Box<dyn Chunked>, item: &'static Projection) -> Result<()> {
        let (start, mut reader) = (Instant::now(), Reader::new(&*chunks, item));
        // While the stages cost far more than reading, a chunk of the input is too much for a thread.
        let mut is_heavy = false;
        while is_heavy || !self.threads.are_due(start.elapsed()) {
            let before = Instant::now();
            let Some(chunk) = chunks.cut()? else { return Ok(()) };
            let reading = reader.with_items(chunk, |items| {
                let reading = before.elapsed();
                self.spread(items).map(|()| reading)
            })?;
            is_heavy = before.elapsed() > 16 * reading;
        }
        let chunks = Mutex::new(chunks);
        self.share(iter::from_fn(|| lock(&chunks).cut().transpose()), || {
            let mut reader = Reader::new(&**lock(&chunks), item);
            move |worker: &mut Worker, chunk: Result<Chunk, GaveUp>| {
                reader.with_items(chunk?, |items| worker.run(items))
            }
        })
    }

    /// Runs the front on forks. Each thread has a feeder, which gives its worker a chunk's items.
    fn share<C, F: FnMut(&mut Worker, C) -> Result<Progress>>(
        &mut self,
        chunks: impl Iterator<Item = C> + Send,
        new_feeder: impl Fn() -> F + Sync,
    ) -> Result<()> {
        let (alarm, front) = (&Alarm::default(), self.front);
        let original = &Mutex::new(self.vm.fork(alarm, EmptyMemo::GiveUp));
        let spent = &Mutex::default();
        let new_worker = || {
            let (mut worker, mut feed) =
                (Worker { front, original, spent, alarm, fork: None }, new_feeder());
            // Only the plain way knows which error is first, so all the others may as well stop.
            move |chunk| feed(&mut worker, chunk).inspect_err(|_| alarm.raise())
        };
        let allowed = mem::replace(&mut self.vm.threads, Threads::ONE);
        let outcome = in_order(self.threads.at_once(), chunks, new_worker, |progress| {
            let delivered = progress.and_then(|progress| match progress {
                Progress::Done(mut values) => (self.sink)(self.vm, &mut values).map(|()| {
                    values.clear();
                    lock(spent).push(values);
                }),
                Progress::NeedsMemo(items) => self
                    .run(&items)
                    .map(|()| *lock(original) = self.vm.fork(alarm, EmptyMemo::GiveUp)),
            });
            delivered.inspect_err(|_| alarm.raise())
        });
        self.vm.threads = allowed;
        outcome
    }
}

fn take_front<'a>(items: &mut &'a [Value], most: usize) -> &'a [Value] {
    items.split_off(..most.min(items.len())).unwrap_or_default()
}

/// What a fork has made of a chunk.
enum Progress {
    Done(Vec<Value>),
    /// The caller's machine has to do these items.
    NeedsMemo(Vec<Value>),
}

struct Worker<'a> {
    front: Front<'a>,
    /// The caller's machine, as of the latest memo that it has filled.
    original: &'a Mutex<Vm>,
    /// Buffers that the sink is done with. A new one would have to grow, into fresh pages.
    spent: &'a Mutex<Vec<Vec<Value>>>,
    alarm: &'a Alarm,
    fork: Option<Vm>,
}

impl Worker<'_> {
    fn run(&mut self, items: &[Value]) -> Result<Progress> {
        let new_fork = || lock(self.original).fork(self.alarm, EmptyMemo::GiveUp);
        let mut fork = self.fork.take().unwrap_or_else(new_fork);
        let mut values = lock(self.spent).pop().unwrap_or_default();
        let outcome = fork.step().and_then(|()| (self.front)(&mut fork, items, &mut values));
        if fork.empty_memo == EmptyMemo::HasGivenUp {
            return Ok(Progress::NeedsMemo(items.to_vec()));
        }
        outcome?;
        self.fork = Some(fork);
        Ok(Progress::Done(values))
    }
}

struct Reader {
    reader: Box<dyn ChunkReader>,
    items: Vec<Value>,
}

impl Reader {
    fn new(chunks: &dyn Chunked, item: &'static Projection) -> Self {
        Self { reader: chunks.reader(item), items: Vec::new() }
    }

    /// The items are freed on the thread that made them, which is the cheap way.
    fn with_items<T>(
        &mut self,
        chunk: Chunk,
        run: impl FnOnce(&[Value]) -> Result<T>,
    ) -> Result<T> {
        self.items.clear();
        self.reader.read(chunk, &mut self.items)?;
        run(&self.items)
    }
}
