//! The items of an array, or the values of a stream, in chunks.

use super::boundary::Boundary;
use super::cut::{Cutter, Piece};
use super::read::Parser;
use super::window::Window;
use crate::Value;
use crate::formats::{Chunk, ChunkReader, Chunked, GaveUp, Projection, Source};

/// Gives up unless `source` starts an array.
pub fn chunked_array(source: Source, chunk_size: usize) -> Result<Box<dyn Chunked>, GaveUp> {
    Ok(Box::new(Items(Cutter::of_items(Window::new(source, chunk_size)?)?)))
}

/// Each chunk ends with a line.
pub fn chunked_stream(source: Source, chunk_size: usize) -> Result<Box<dyn Chunked>, GaveUp> {
    Ok(Box::new(Values(Window::new(source, chunk_size)?)))
}

struct Items(Cutter);

impl Chunked for Items {
    fn cut(&mut self) -> Result<Option<Chunk>, GaveUp> {
        while let Some(piece) = self.0.next_piece()? {
            if let Piece::Run { entries, .. } = piece {
                return Ok(Some(Chunk(entries)));
            }
        }
        Ok(None)
    }

    fn reader(&self, item: &'static Projection) -> Box<dyn ChunkReader> {
        Box::new(ItemReader(Parser::for_input(item)))
    }
}

struct ItemReader(Parser);

impl ChunkReader for ItemReader {
    fn read(&mut self, chunk: Chunk, items: &mut Vec<Value>) -> Result<(), GaveUp> {
        self.0.run_of_items(&chunk.0, items)
    }
}

struct Values(Window);

impl Chunked for Values {
    fn cut(&mut self) -> Result<Option<Chunk>, GaveUp> {
        let length = match self.0.boundary(self.0.search(b'\n', false).skimming())? {
            Some(Boundary::After(at)) if self.0.bytes()[at] == b'\n' => at + 1,
            Some(_) => return Err(GaveUp),
            None => self.0.bytes().len(),
        };
        Ok((length > 0).then(|| Chunk(self.0.take(length, b""))))
    }

    fn reader(&self, item: &'static Projection) -> Box<dyn ChunkReader> {
        Box::new(ValueReader::new(item))
    }
}

/// Reads whole lines of a stream, from wherever they come.
pub struct ValueReader(Parser);

impl ValueReader {
    pub fn new(value: &'static Projection) -> Self {
        Self(Parser::for_input(value))
    }

    /// Adds the values in `text`, or none if it gives up.
    pub fn read_text(&mut self, text: &[u8], values: &mut Vec<Value>) -> Result<(), GaveUp> {
        self.0.run_of_values(text, values)
    }
}

impl ChunkReader for ValueReader {
    fn read(&mut self, chunk: Chunk, items: &mut Vec<Value>) -> Result<(), GaveUp> {
        self.read_text(&chunk.0, items)
    }
}
