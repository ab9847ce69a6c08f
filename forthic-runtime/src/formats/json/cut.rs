//! Cuts one large array or object into runs of entries, and likewise the large ones inside it.

use super::boundary::Boundary;
use super::scan::Scanner;
use super::window::Window;
use crate::formats::{GaveUp, Projection};

/// Each level that is entered searches a chunk's worth of text again.
const MOST_LEVELS: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Container {
    pub is_object: bool,
    /// None if it is skipped.
    pub projection: Option<&'static Projection>,
    pub depth: usize,
}

pub(super) enum Piece<T> {
    /// One or more entries with commas between them.
    Run {
        of: Container,
        entries: T,
        /// Whether the last value only stands in for a container whose own pieces come next.
        is_unfinished: bool,
    },
    End(Container),
}

pub(super) struct Cutter {
    window: Window,
    open: Vec<Container>,
    most_levels: usize,
    is_after_entry: bool,
}

impl Cutter {
    /// Gives up unless the input starts an array or an object.
    pub fn new(window: Window, projection: &'static Projection) -> Result<Self, GaveUp> {
        let mut cutter =
            Self { window, open: Vec::new(), most_levels: MOST_LEVELS, is_after_entry: false };
        cutter.enter(Some(projection)).map(|()| cutter)
    }

    /// Gives up unless the input starts an array, whose items it leaves whole.
    pub fn of_items(window: Window) -> Result<Self, GaveUp> {
        let cutter = Self { most_levels: 1, ..Self::new(window, &Projection::Whole)? };
        if cutter.open[0].is_object { Err(GaveUp) } else { Ok(cutter) }
    }

    fn enter(&mut self, projection: Option<&'static Projection>) -> Result<(), GaveUp> {
        let Some(opener @ (b'[' | b'{')) = self.window.peek()? else { return Err(GaveUp) };
        self.window.skip(1);
        self.open.push(Container { is_object: opener == b'{', projection, depth: self.open.len() });
        self.is_after_entry = false;
        Ok(())
    }

    fn boundary(&mut self) -> Result<Option<Boundary>, GaveUp> {
        let search = self.window.search(b',', self.open.len() < self.most_levels);
        if self.open.len() == 1
            && let found @ Some(Boundary::After(_)) = self.window.boundary(search.skimming())?
        {
            return Ok(found);
        }
        self.window.boundary(search)
    }

    pub fn next_piece(&mut self) -> Result<Option<Piece<Vec<u8>>>, GaveUp> {
        let next = self.window.peek()?;
        let Some(&container) = self.open.last() else {
            return if next.is_none() { Ok(None) } else { Err(GaveUp) };
        };
        if next == Some(if container.is_object { b'}' } else { b']' }) {
            self.window.skip(1);
            self.open.pop();
            self.is_after_entry = true;
            return Ok(Some(Piece::End(container)));
        }
        if self.is_after_entry {
            next.filter(|&byte| byte == b',').ok_or(GaveUp)?;
            self.window.skip(1);
        }
        self.is_after_entry = true;
        let (entries, is_unfinished) = match self.boundary()?.ok_or(GaveUp)? {
            Boundary::After(length) => (self.window.take(length, b""), false),
            Boundary::Large(length) => {
                let key = container.is_object.then(|| last_key(&self.window.bytes()[..length]));
                let key = key.map(|key| key.ok_or(GaveUp)).transpose()?;
                // No text before it can run into this and make another value.
                let entries = self.window.take(length, b"[]");
                self.enter(container.projection.and_then(|outer| match &key {
                    Some(key) => outer.of_field(key),
                    None => outer.of_items(),
                }))?;
                (entries, true)
            }
        };
        Ok(Some(Piece::Run { of: container, entries, is_unfinished }))
    }
}

/// The last string in `text`. Every quote inside a string follows a backslash.
fn last_key(text: &[u8]) -> Option<String> {
    let mut quotes = memchr::memrchr_iter(b'"', text).skip(1);
    let start = quotes.find(|&at| !text[..at].ends_with(b"\\"))?;
    let mut scanner = Scanner::new(str::from_utf8(&text[start..]).ok()?, 0, false);
    scanner.string().ok().map(String::from)
}
