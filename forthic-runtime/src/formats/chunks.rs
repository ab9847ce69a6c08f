//! An input as pieces that can be read side by side.

use std::iter;
use std::sync::Mutex;

use super::Projection;
use crate::Value;
use crate::base::parallel::{Threads, in_order, lock};

/// The most items that get room on the evidence of one chunk.
const MOST_RESERVED: usize = 1 << 24;

/// The items of a JSON array, the values of a JSON stream, the rows of a table or the lines of a
/// text, cut into chunks. Cutting is quick and takes turns. Reading is the bulk of the work.
///
/// It words no error and no warning. It gives up instead, and the plain reader starts again.
pub trait Chunked: Send {
    /// The next chunk, or `Ok(None)` at the end.
    fn cut(&mut self) -> Result<Option<Chunk>, GaveUp>;

    /// A reader for one thread.
    fn reader(&self, item: &'static Projection) -> Box<dyn ChunkReader>;
}

pub trait ChunkReader: Send {
    /// Adds the items of `chunk` to `items`.
    fn read(&mut self, chunk: Chunk, items: &mut Vec<Value>) -> Result<(), GaveUp>;
}

/// Whole items, as they were written.
pub struct Chunk(pub Vec<u8>);

/// The input is faulty, doubtful or unusual.
#[derive(Debug)]
pub struct GaveUp;

/// How the reading of one input is divided.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub threads: Threads,
    pub chunk_size: usize,
    /// About how many chunks there will be.
    pub chunks: usize,
}

/// The array of all the items.
pub(super) fn collect(
    mut chunked: Box<dyn Chunked>,
    item: &'static Projection,
    split: Split,
) -> Result<Value, GaveUp> {
    let (chunked, mut all) = (Mutex::new(chunked.as_mut()), Vec::new());
    in_order(
        split.threads,
        iter::from_fn(|| lock(&chunked).cut().transpose()),
        || {
            let (mut reader, mut latest) = (lock(&chunked).reader(item), 0);
            move |chunk: Result<Chunk, GaveUp>| {
                let mut items = Vec::with_capacity(latest + latest / 8);
                reader.read(chunk?, &mut items)?;
                latest = items.len();
                Ok(items)
            }
        },
        |items| items.map(|items| append(&mut all, items, split.chunks)),
    )?;
    Ok(all.into())
}

/// Adds one of about so many `chunks`. Room that is never written costs nothing, and growing would copy.
pub(super) fn append<T>(all: &mut Vec<T>, mut more: Vec<T>, chunks: usize) {
    if all.is_empty() {
        let estimate = more.len().saturating_mul(chunks + chunks / 8);
        all.try_reserve_exact(estimate.min(MOST_RESERVED)).unwrap_or_default();
    }
    all.append(&mut more);
}
