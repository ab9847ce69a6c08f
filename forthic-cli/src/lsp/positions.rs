//! Between offsets in bytes and the protocol's lines and UTF-16 units.

use forthic_runtime::Span;
use lsp_types::{Position, Range};

pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    /// A line ends with LF, CR LF or CR.
    pub fn of(text: &'a str) -> Self {
        let ends =
            text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
        Self { text, starts: [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect() }
    }

    /// Without its ending.
    fn line(&self, index: usize) -> Span {
        let start = self.starts.get(index).copied().unwrap_or(self.text.len());
        let end = self.starts.get(index + 1).copied().unwrap_or(self.text.len());
        Span::new(start, start + self.text[start..end].trim_end_matches(['\n', '\r']).len())
    }

    /// A position beyond its line is at the end of that, and one inside a character at its start.
    pub fn offset(&self, position: Position) -> usize {
        let (line, mut units) = (self.line(position.line as usize), 0);
        let beyond = self.text[line.range()].char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        beyond.map_or(line.end, |(offset, _)| line.start + offset)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let before = &self.text[self.starts[line]..offset];
        let units = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Position::new(line as u32, units as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The part of `span` in each line that has some.
    pub fn pieces(&self, span: Span) -> impl Iterator<Item = Range> {
        let Range { start, end } = self.range(span);
        let piece = move |index| {
            let line = self.line(index as usize);
            self.range(Span::new(line.start.max(span.start), line.end.min(span.end)))
        };
        (start.line..=end.line).map(piece).filter(|piece| piece.start < piece.end)
    }
}
