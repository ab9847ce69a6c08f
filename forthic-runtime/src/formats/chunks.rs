//! An input as pieces that can be read side by side.

use super::Projection;
use crate::Value;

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
