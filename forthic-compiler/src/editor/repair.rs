//! Closes the string or the definition that is being typed, so that the text after it keeps its
//! meaning. A closer takes the place of a space, so no offset moves.

use forthic_runtime::syntax::{Token, TokenKind};
use forthic_runtime::{Source, Span};

/// An open quote pairs up with the next one, so any of the strings that span lines may be the open one.
const MOST_SUSPECTS: usize = 32;

pub(super) fn repaired(source: Source) -> Source {
    let source = with_closed_string(&source).unwrap_or(source);
    let mut text = source.text().to_owned();
    for end in ends_of_open_definitions(&source) {
        write_over(&mut text, end, ";");
    }
    with_text(&source, text)
}

fn with_text(source: &Source, text: String) -> Source {
    Source::file(source.name().unwrap_or_default(), text).or_in(source.dialect())
}

fn write_over(text: &mut String, offset: usize, closer: &str) {
    if offset == text.len() {
        text.push_str(closer);
    } else if text[offset..].starts_with([' ', '\t', '\n']) && closer.len() == 1 {
        text.replace_range(offset..=offset, closer);
    }
}

/// How far a text seems to have its quotes out of step. Less is better.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Disorder {
    is_unclosed: bool,
    /// Names that hold a quote, or that touch the end of a string of several lines.
    odd_names: usize,
    long_strings: usize,
}

/// Also gives the openings of the strings that go beyond their line.
fn survey(source: &Source) -> (Disorder, Vec<Span>) {
    let (mut disorder, mut openings, mut long_end) = (Disorder::default(), Vec::new(), None);
    for Token { kind, span } in source.tokens(0) {
        match kind {
            TokenKind::Text { content }
                if content.start == span.start + 1 && source.slice(content).contains('\n') =>
            {
                openings.push(Span::new(span.start, content.start));
                (disorder.long_strings, long_end) = (disorder.long_strings + 1, Some(span.end));
            }
            TokenKind::UnclosedText => {
                openings.push(span);
                disorder.is_unclosed = true;
            }
            TokenKind::Name
                if long_end == Some(span.start) || source.slice(span).contains(['"', '\'']) =>
            {
                disorder.odd_names += 1
            }
            _ => {}
        }
    }
    (disorder, openings)
}

fn with_closed_string(source: &Source) -> Option<Source> {
    let ((before, openings), text) = (survey(source), source.text());
    let close = |opening: &Span| {
        let line_end = text[opening.end..].find('\n').map(|length| opening.end + length);
        let (mut closed, quote) = (text.to_owned(), source.slice(*opening));
        write_over(&mut closed, line_end.filter(|_| quote.len() == 1).unwrap_or(text.len()), quote);
        let closed = with_text(source, closed);
        (survey(&closed).0, closed)
    };
    let faults = |it: &Disorder| (it.is_unclosed, it.odd_names);
    let suspects = openings
        .iter()
        .take(MOST_SUSPECTS)
        .chain(openings.last())
        .filter(|_| faults(&before) != (false, 0));
    let (after, closed) = suspects.map(close).min_by(|a, b| a.0.cmp(&b.0))?;
    (faults(&after) < faults(&before)).then_some(closed)
}

/// A definition with no `;` is taken to end before the first line that is not indented.
fn ends_of_open_definitions(source: &Source) -> Vec<usize> {
    let (mut ends, mut open, mut is_indented) = (Vec::new(), None, true);
    for Token { kind, span } in source.tokens(0) {
        is_indented &= !source.text()[..span.start].ends_with('\n');
        match kind {
            TokenKind::Define { .. } => {
                ends.extend(open.replace(span.end));
                is_indented = true;
            }
            TokenKind::Semicolon => open = None,
            TokenKind::Comment => {}
            _ => open = open.map(|end| if is_indented { span.end } else { end }),
        }
    }
    ends.into_iter().chain(open).collect()
}
