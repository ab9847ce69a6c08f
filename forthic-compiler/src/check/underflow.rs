//! Puts a stack underflow into words.

use super::Checker;
use super::problem::{MAY_NOT_RUN, values};
use crate::diagnostic::Diagnostic;
use crate::tree::{Need, SourceSpan, Underflow};

impl Checker<'_> {
    pub(super) fn underflow(&self, at: SourceSpan, underflow: &Underflow) -> Diagnostic {
        let &Underflow { need, is_certain, word: builtin, ref holds, inputs, since_mark } =
            underflow;
        let (takes_input, inputs) = (inputs.is_some(), inputs.unwrap_or(0));
        let Need { count: needed, by: needed_by } = need;
        let (word, span) = (self.program.token(at), self.locate(at));
        let place = if since_mark { " since the open `[`" } else { "" };
        let has = match holds.len() + inputs {
            _ if holds.is_empty() && !since_mark && inputs == 0 => "is empty".to_owned(),
            count if inputs > 0 => format!("holds at most {count}"),
            count => format!("holds {count}{place}"),
        };
        let runs_code = needed_by != at && builtin.is_some();
        let message = match runs_code {
            true => format!(
                "the code of `{word}` needs {} below its arguments, but the stack {has}",
                values(needed)
            ),
            false => format!("`{word}` needs {}, but the stack {has}", values(needed)),
        };
        let input = match inputs {
            0 => None,
            1 => Some("the program's input, if it has one".to_owned()),
            _ => Some(format!("the program's {inputs} inputs")),
        };
        let contents: Vec<String> = input.into_iter().chain(holds.iter().cloned()).collect();
        let mut underflow = Diagnostic::error("stack-underflow", span, message).related(
            self.locate_from(needed_by, span),
            format!("`{}` runs out of values here", self.program.token(needed_by)),
        );
        if !contents.is_empty() {
            underflow = underflow.note(format!("the stack holds: {}", contents.join(", ")));
        }
        if takes_input {
            underflow = underflow
                .help("if the program takes more inputs, give their number with `--inputs`");
        }
        if !is_certain {
            underflow = underflow.softened(MAY_NOT_RUN);
        }
        builtin.filter(|_| !runs_code).into_iter().fold(underflow, |underflow, builtin| {
            underflow.note(format!("`{word}` is `{}`", builtin.effect))
        })
    }
}
