//! Finds where an array or object ends, a line at a time and without building it.

use crate::limits::NESTING;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Open,
    /// It ends after this many bytes of the line. The parser may yet find a fault in it.
    Closed(usize),
    /// A line starts another value where this one cannot have any, so this one was cut short.
    Interrupted,
    Faulty,
}

#[derive(Default)]
pub(super) struct Extent {
    depth: usize,
    /// Whether a comma, a colon or a closing bracket has to come next.
    is_after_value: bool,
}

impl Extent {
    pub fn scan(&mut self, line: &str) -> Progress {
        let is_in_atom = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let mut bytes = line.bytes().enumerate().peekable();
        while let Some((offset, byte)) = bytes.next() {
            match byte {
                b' ' | b'\t' | b'\r' | b'\n' => continue,
                b',' | b':' if self.is_after_value => {}
                b']' | b'}' if self.depth == 1 => return Progress::Closed(offset + 1),
                b']' | b'}' if self.depth > 1 => self.depth -= 1,
                _ if self.is_after_value && offset == 0 => return Progress::Interrupted,
                _ if self.is_after_value => return Progress::Faulty,
                b'[' | b'{' if self.depth < NESTING => self.depth += 1,
                _ if self.depth == 0 => return Progress::Faulty,
                b'"' => loop {
                    match bytes.next() {
                        Some((_, b'"')) => break,
                        Some((_, b'\\')) => drop(bytes.next()),
                        Some(_) => {}
                        None => return Progress::Faulty,
                    }
                },
                _ if is_in_atom(&byte) => {
                    while bytes.next_if(|(_, byte)| is_in_atom(byte)).is_some() {}
                }
                _ => return Progress::Faulty,
            }
            self.is_after_value = !matches!(byte, b'[' | b'{' | b',' | b':');
        }
        Progress::Open
    }
}
