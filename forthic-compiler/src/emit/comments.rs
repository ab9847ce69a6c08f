//! The Forthic that stands above each function.
//!
//! Tokens cannot hold a comment, and a doc comment would be read as Markdown and run as a test. So
//! the text travels in an attribute that rustc ignores, until `pretty` writes it out.

use forthic_runtime::Value;
use forthic_runtime::machine::dictionary::{Action, DefinitionId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::ir::{Function, FunctionKind};
use crate::tree::Program;

/// A longer definition stands only above its first function, which keeps the output linear.
const LONGEST_REPEATED: usize = 200;

/// The comments for the functions of one definition.
pub(super) struct Comments {
    /// `None` for the top level.
    forthic: Option<String>,
    first: Option<Ident>,
}

impl Comments {
    pub fn new(program: &Program, definition: Option<DefinitionId>) -> Self {
        Self { forthic: definition.map(|id| as_written(program, id)), first: None }
    }

    pub fn above(&mut self, function: &Function, name: &Ident) -> Option<TokenStream> {
        let forthic = self.forthic.as_ref()?;
        let first = self.first.get_or_insert_with(|| name.clone());
        let text = match function.kind {
            FunctionKind::Part { .. } => return None,
            FunctionKind::Whole { .. } if first == name || forthic.len() <= LONGEST_REPEATED => {
                forthic
            }
            FunctionKind::Whole { .. } => {
                &format!("The definition above `{first}`, for another caller.")
            }
        };
        Some(quote!(#[cfg_attr(false, comment = #text)]))
    }
}

/// The definition, without the indentation of its first line.
fn as_written(program: &Program, id: DefinitionId) -> String {
    let info = &program.definitions[id.index()];
    let text = program.text(info.text).text();
    if info.text != info.at.text {
        // A word made it from a string, which it pushes and runs.
        let definition = program.dictionary.definition(id);
        let opener = if definition.cell.is_some() { "@:" } else { ":" };
        let code = match &definition.ops[0].action {
            Action::Push(Value::Text(code)) => code.as_str(),
            _ => "",
        };
        return format!("{opener} {} {code} ;", definition.name);
    }
    let start = info.at.span.start;
    let before = text[..start].trim_end_matches([' ', '\t']);
    let indentation = &text[before.len()..start];
    let lines = text[start..info.end].lines();
    lines.map(|line| line.strip_prefix(indentation).unwrap_or(line)).collect::<Vec<_>>().join("\n")
}
