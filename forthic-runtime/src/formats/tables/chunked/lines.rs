//! The lines of a text, in chunks.

use std::io::Read;

use super::cutter::{Cutter, last_line_end};
use super::text_of;
use crate::Value;
use crate::formats::tables::lines::{lines_of, without_ending};
use crate::formats::{Chunk, ChunkReader, Chunked, Encoding, GaveUp, Projection};

/// The lines of `source`, without their endings, in chunks of about `chunk_bytes`.
pub fn chunked_lines(
    source: Box<dyn Read + Send>,
    encoding: Option<&'static Encoding>,
    chunk_bytes: usize,
) -> Result<Box<dyn Chunked>, GaveUp> {
    Ok(Box::new(ChunkedLines(Cutter::new(source, encoding, chunk_bytes)?)))
}

struct ChunkedLines(Cutter);

impl Chunked for ChunkedLines {
    fn cut(&mut self) -> Result<Option<Chunk>, GaveUp> {
        self.0.cut(last_line_end)
    }

    fn reader(&self, _: &'static Projection) -> Box<dyn ChunkReader> {
        Box::new(LineReader)
    }
}

struct LineReader;

impl ChunkReader for LineReader {
    fn read(&mut self, chunk: Chunk, items: &mut Vec<Value>) -> Result<(), GaveUp> {
        let text = text_of(&chunk.0)?;
        items.extend(lines_of(&text).flatten().map(|line| Value::from(without_ending(line))));
        Ok(())
    }
}
