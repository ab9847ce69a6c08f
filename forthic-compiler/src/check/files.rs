//! The files of a program, laid end to end so that one offset names a place in any of them.

use forthic_runtime::{Source, SourceRef, Span};

use crate::diagnostic::Diagnostic;
use crate::tree::{Program, TextId};

pub(super) struct Files {
    pub joined: Source,
    /// Each file, the program's own first, and where it starts.
    files: Vec<(TextId, SourceRef, usize)>,
}

impl Files {
    pub fn of(program: &Program) -> Self {
        let mut joined = String::new();
        let add = |id: TextId| {
            let (file, start) = (program.text(id).clone(), joined.len());
            joined.extend([file.text(), "\n"]);
            (id, file, start)
        };
        let files = [TextId::default()]
            .into_iter()
            .chain(program.files.iter().map(|(_, id)| *id))
            .map(add)
            .collect();
        Self { joined: Source::string(joined).or_in(program.dialect()), files }
    }

    /// `None` for a string.
    pub fn start_of(&self, text: TextId) -> Option<usize> {
        self.files.iter().find(|(id, ..)| *id == text).map(|(.., start)| *start)
    }

    fn holding(&self, span: Span) -> (usize, Span) {
        let index = self.files.partition_point(|(.., start)| *start <= span.start) - 1;
        let (_, file, start) = &self.files[index];
        let within = |offset: usize| (offset - start).min(file.text().len());
        (index, Span::new(within(span.start), within(span.end)))
    }

    /// The imported file that holds `span`, and the span within its file.
    pub fn place(&self, span: Span) -> (Option<SourceRef>, Span) {
        let (index, span) = self.holding(span);
        ((index > 0).then(|| self.files[index].1.clone()), span)
    }

    /// A related place in another file becomes a note.
    pub fn place_diagnostic(&self, diagnostic: &mut Diagnostic) {
        let own = self.holding(diagnostic.span).0;
        for (span, label) in std::mem::take(&mut diagnostic.related) {
            let (index, span) = self.holding(span);
            let file = &self.files[index].1;
            if index == own {
                diagnostic.related.push((span, label));
            } else {
                let (line, column) = file.line_and_column(span.start);
                diagnostic
                    .notes
                    .push(format!("{label}: {}:{line}:{column}", file.name().unwrap_or_default()));
            }
        }
        (diagnostic.file, diagnostic.span) = self.place(diagnostic.span);
    }
}
