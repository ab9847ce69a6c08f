//! Puts each finding into words.

use forthic_runtime::embed::hints;
use forthic_runtime::{ErrorKind, Span};

use super::Checker;
use super::brackets::unopened_array;
use crate::diagnostic::Diagnostic;
use crate::settings::Settings;
use crate::tree::{Finding, Problem, SourceSpan};

pub(super) const MAY_NOT_RUN: &str = "this fails only if the code runs, and it may run zero times";

pub(super) fn values(count: usize) -> String {
    if count == 1 { "1 value".to_owned() } else { format!("{count} values") }
}

fn change_in_words(change: isize) -> String {
    match change {
        0 => "leaves the stack as high as it was".to_owned(),
        1.. => format!("adds {}", values(change.unsigned_abs())),
        _ => format!("removes {}", values(change.unsigned_abs())),
    }
}

impl Checker<'_> {
    /// The message, with the advice that a run-time error would give.
    pub(super) fn describe(&self, finding: &Finding) -> Diagnostic {
        let (word, dialect) = (self.program.token(finding.at), self.program.dialect());
        let diagnostic = self.describe_problem(finding);
        let hint = if let Problem::UnknownWord { similar } = &finding.problem {
            hints::for_unknown(word, similar.as_deref(), dialect)
                .filter(|_| diagnostic.related.is_empty())
        } else if finding.problem.is_misuse() {
            hints::for_misuse(word, dialect)
        } else {
            None
        };
        diagnostic.advise(hint)
    }

    fn describe_problem(&self, finding: &Finding) -> Diagnostic {
        let word = self.program.token(finding.at);
        let span = self.locate(finding.at);
        match &finding.problem {
            Problem::Fails { kind: ErrorKind::Syntax, message, .. } => {
                Diagnostic::error("syntax", self.first_token(finding.at), message)
            }
            Problem::Fails { kind: ErrorKind::Type, message, .. } => {
                Diagnostic::error("wrong-type", span, message)
            }
            Problem::Fails { kind: ErrorKind::Denied, message, .. } => Diagnostic::error("denied-word", span, message),
            Problem::CannotWait => Diagnostic::error("async-word", span, format!("`{word}` is async, and this block is not"))
                .help("start it with the clause `async;`, and `.await` what it gives"),
            Problem::Fails { message, .. } => Diagnostic::error("invalid-value", span, message),
            Problem::UnknownWord { similar } => {
                let unknown = Diagnostic::error("unknown-word", span, format!("unknown word `{word}`"))
                    .suggest(word, similar.as_deref());
                let defined = |name| self.defined.get(name).map(|&at| self.locate_from(at, span));
                let is_imported =
                    similar.as_ref().is_some_and(|own| hints::is_same_word(word, own));
                match defined(word).or_else(|| defined(word.rsplit_once('.')?.1)) {
                    Some(definition) if !is_imported => {
                        unknown.related(definition, "defined here").help(
                            "a word is known after its definition, \
                         and outside its module only if it is exported and imported",
                        )
                    }
                    _ => unknown,
                }
            }
            Problem::UnknownModule { name, similar, .. } => Diagnostic::error(
                "unknown-module",
                self.locate_text(name, span),
                format!("unknown module `{name}`"),
            )
            .help(match self.settings {
                Settings { machine: Some(_), .. } => "for a module of the host, call `Vm::add_module` first".to_owned(),
                Settings { is_async: Some(_), .. } => format!("for a `#[module]`, put the clause `use {name};`, with its Rust path, first"),
                _ => "for a module of the host, declare its words with `--host FILE`, or use `--trust`".to_owned(),
            })
            .suggest(name, similar.as_deref())
            .advise(hints::for_module(name)),
            Problem::Underflow(underflow) => self.underflow(finding.at, underflow),
            Problem::WrongType { effect, input, wanted, got, .. } => Diagnostic::error(
                "wrong-type",
                span,
                format!("`{word}` expects {wanted}, but gets {got}"),
            )
            .label(format!("as its input `{input}`"))
            .note(format!("`{word}` is `{effect}`")),
            Problem::WrongPair { got: [a, b], .. } => Diagnostic::error(
                "wrong-type",
                span,
                format!("`{word}` cannot combine {a} with {b}"),
            ),
            Problem::UnknownOption { name, options, is_ignored, similar } => {
                let make = if *is_ignored { Diagnostic::warning } else { Diagnostic::error };
                make(
                    "unknown-option",
                    self.locate_text(name, span),
                    format!("`{word}` has no option `{name}`"),
                )
                .note(format!("its options are `{}`", options.join("`, `")))
                .suggest(name, similar.as_deref())
            }
            Problem::UnknownVariable { variable, .. } => self.unknown_variable(*variable, span),
            Problem::UnfilledHole(variable) => self.unfilled_hole(*variable, span),
            Problem::UnopenedArray => unopened_array(span),
            Problem::UnclosedArray => self.array_left_open(span),
            Problem::UnclosedModule => self.unclosed_module(span),
            Problem::UnreadFlag { reader } => {
                let unread = Diagnostic::warning(
                    "unread-flag",
                    span,
                    format!("no word reads the flag `{word}`"),
                );
                match reader {
                    Some(reader) => unread
                        .note(format!("`{reader}` comes next, and clears it without using it")),
                    None => unread.help("put it before the word that it is meant for"),
                }
            }
            Problem::UnevenBranches(arms) => {
                let uneven = Diagnostic::warning(
                    "uneven-branches",
                    span,
                    format!("the branches of `{word}` have different effects"),
                );
                arms.iter().fold(uneven, |uneven, (code, change)| {
                    match self.locate_text(code, span) {
                        found if found == span => {
                            uneven.note(format!("\"{code}\" {}", change_in_words(*change)))
                        }
                        found => uneven.related(found, change_in_words(*change)),
                    }
                })
            }
            Problem::UnevenBody { extra, .. } => {
                let (amount, consequence) = match extra {
                    1.. => ("many", "the rest stay on the stack, below the result"),
                    _ => ("few", "it takes them from below its own arguments"),
                };
                let message = format!(
                    "the code of `{word}` leaves {} too {amount}",
                    values(extra.unsigned_abs())
                );
                Diagnostic::warning("uneven-body", span, message)
                    .note(format!("each time it runs, {consequence}"))
            }
            Problem::TrustsEveryName { module } => Diagnostic::warning(
                "trusted-module",
                self.locate_text(module, span),
                format!("any unknown word may now be one of `{module}`, so none is an error"),
            )
            .help("import it with a prefix, or declare its words in a `--host` file"),
            Problem::NearKnownWord { similar } => Diagnostic::warning(
                "unknown-word",
                span,
                format!("`{word}` is taken for a word of a trusted module"),
            )
            .suggest(word, Some(similar)),
            Problem::PathBeforeText => {
                Diagnostic::warning("argument-order", span, format!("`{word}` seems to be given its path first"))
                    .note("in `io` it is `( text path -- )`, unlike in forthic-ts")
                    .help("write `SWAP` before it")
            }
            Problem::DiscardedChange => Diagnostic::warning(
                "discarded-change",
                span,
                format!("the result of `{word}` is thrown away"),
            )
            .note("it changes a copy, because values never alias")
            .help("to change a variable, store the result back with `!`"),
        }
    }

    /// The fault of an unclosed record reaches to the end, but only its `{` is shown.
    fn first_token(&self, at: SourceSpan) -> Span {
        self.locate(SourceSpan { span: self.program.text(at.text).token_at(at.span.start), ..at })
    }
}
