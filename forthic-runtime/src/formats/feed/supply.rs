//! A source that can be asked for only what has arrived.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::{mem, thread};

use super::Wait;
use crate::formats::Source;

/// The bytes of a chunk, and the values made of them, fit in the cache of one core.
const BLOCK: usize = 128 << 10;

/// Enough that those who do not wait find a block, as long as the writer keeps up.
const BLOCKS_AHEAD: usize = 8;

pub(super) enum Supply {
    /// It never keeps its reader waiting for long.
    File(Source),
    Pipe(Source),
    /// A pipe whose waiting is left to a thread, since no portable call tells whether it would wait.
    Pumped(Receiver<io::Result<Vec<u8>>>),
    Failed(io::Error),
    Ended,
}

impl Supply {
    /// Adds some bytes to `pending`, unless there are none to be had.
    pub fn add_to(&mut self, pending: &mut Vec<u8>, wait: Wait) -> Option<()> {
        if wait == Wait::No && matches!(self, Self::Pipe(_)) {
            *self = mem::replace(self, Self::Ended).pumped();
        }
        let added = match (&mut *self, wait) {
            (Self::File(source), _) | (Self::Pipe(source), Wait::Yes) => {
                read_block(source, pending)
            }
            (Self::Pumped(blocks), _) => {
                let block = match blocks.try_recv() {
                    Err(TryRecvError::Empty) if wait == Wait::No => return None,
                    block => block.or_else(|_| blocks.recv()).unwrap_or(Ok(Vec::new())),
                };
                block.inspect(|block| pending.extend_from_slice(block)).map(|block| block.len())
            }
            (Self::Pipe(_), Wait::No) | (Self::Failed(_) | Self::Ended, _) => return None,
        };
        match added {
            Ok(1..) => return Some(()),
            Ok(0) => *self = Self::Ended,
            Err(cause) => *self = Self::Failed(cause),
        }
        None
    }

    /// A pipe stays as it is if no thread can be started.
    fn pumped(self) -> Self {
        let Self::Pipe(source) = self else { return self };
        let (hand_over, handed) = mpsc::channel::<Source>();
        let (sender, blocks) = mpsc::sync_channel(BLOCKS_AHEAD);
        // Nothing joins it, so a filter that fails need not wait for more input.
        let _ = thread::Builder::new().spawn(move || {
            let Ok(mut source) = handed.recv() else { return };
            let mut buffer = vec![0; BLOCK];
            loop {
                let block = source.read(&mut buffer).map(|length| buffer[..length].to_vec());
                let goes_on = block.as_ref().is_ok_and(|block| !block.is_empty());
                if sender.send(block).is_err() || !goes_on {
                    return;
                }
            }
        });
        hand_over
            .send(source)
            .map_or_else(|refused| Self::Pipe(refused.0), |()| Self::Pumped(blocks))
    }

    pub fn into_source(self) -> Source {
        match self {
            Self::File(source) | Self::Pipe(source) => source,
            supply => Box::new(Remainder { supply, block: Cursor::default() }),
        }
    }
}

fn read_block(source: &mut Source, pending: &mut Vec<u8>) -> io::Result<usize> {
    let start = pending.len();
    pending.resize(start + BLOCK, 0);
    let length = loop {
        match source.read(&mut pending[start..]) {
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            length => break length,
        }
    };
    pending.truncate(start + length.as_ref().unwrap_or(&0));
    length
}

/// What is left of a supply, and then its failure.
struct Remainder {
    supply: Supply,
    block: Cursor<Vec<u8>>,
}

impl Read for Remainder {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if let length @ 1.. = self.block.read(out)? {
            return Ok(length);
        }
        self.block = Cursor::default();
        if self.supply.add_to(self.block.get_mut(), Wait::Yes).is_none()
            && let Supply::Failed(cause) = mem::replace(&mut self.supply, Supply::Ended)
        {
            return Err(cause);
        }
        self.block.read(out)
    }
}
