//! Standard output, written in large pieces.

use std::io::{self, BufWriter, Read, Write};
use std::sync::{Arc, Mutex};

use crate::base::parallel::lock;
use crate::cli::terminal::Stdout;

#[derive(Clone)]
pub(super) struct Buffered(Arc<Mutex<BufWriter<Stdout>>>);

impl Buffered {
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(BufWriter::with_capacity(64 << 10, Stdout))))
    }

    pub fn flushing_before<R: Read>(&self, source: R) -> impl Read + use<R> {
        Polite(source, self.clone())
    }
}

impl Write for Buffered {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.0).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        lock(&self.0).flush()
    }
}

/// Sends the answers so far before it waits for input, which may be waiting for those.
struct Polite<R>(R, Buffered);

impl<R: Read> Read for Polite<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        // The bytes stay in the buffer, so the next flush reports the failure.
        let _ = self.1.flush();
        self.0.read(out)
    }
}
