//! Reads one entry, which may take several lines.

use forthic_runtime::syntax::{Fault, Item, ItemKind, parse};
use forthic_runtime::{Dialect, Source};
use rustyline::Editor;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;

use super::assistant::Assistant;

pub type LineEditor = Editor<Assistant, FileHistory>;

pub const PROMPT: &str = "> ";
const CONTINUATION_PROMPT: &str = "... ";

/// Adds lines to `code` for as long as something in it is open.
pub fn read_rest(
    editor: &mut LineEditor,
    mut code: String,
    dialect: Dialect,
) -> rustyline::Result<String> {
    while goes_on(&parse(&Source::string(code.as_str()).or_in(dialect))) {
        match editor.readline(CONTINUATION_PROMPT) {
            // Running it tells what was left open.
            Err(ReadlineError::Eof) => break,
            line => code.extend(["\n", &line?]),
        }
    }
    Ok(code)
}

/// Whether a string, a definition, a record or an array is still open at the end.
fn goes_on(items: &[Item]) -> bool {
    let mut open_arrays = 0_usize;
    for item in items {
        match item.kind {
            ItemKind::OpenArray => open_arrays += 1,
            ItemKind::CloseArray => open_arrays = open_arrays.saturating_sub(1),
            _ => {}
        }
    }
    let is_open = |item: &Item| {
        matches!(item.kind, ItemKind::Fault(Fault::UnclosedText | Fault::UnclosedDefinition))
    };
    open_arrays > 0
        || items.last().is_some_and(|last| match &last.kind {
            ItemKind::Define(definition) => definition.body.iter().any(is_open),
            kind => is_open(last) || *kind == ItemKind::Fault(Fault::UnclosedRecord),
        })
}
