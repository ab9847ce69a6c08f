//! Puts the doubts of inference into words.

use forthic_runtime::Span;
use forthic_runtime::embed::hints::listed;
use forthic_runtime::value::Types;

use super::Checker;
use super::problem::values;
use crate::diagnostic::{Diagnostic, Severity};
use crate::infer::{Directness, Doubt, DoubtKind, Operand, Statement};
use crate::sketch::{Disagreement, HOLDERS, Origin, Place, Sketch};

/// The warnings that tell of a stack which is out of step.
const UNEVEN: [&str; 4] = ["stack-underflow", "uneven-body", "uneven-branches", "forth-comment"];

fn wrong_shape(word: &str, wanted: Types, got: &Sketch, role: Operand) -> String {
    let is_lenient = HOLDERS.contains(Types::ANY - wanted);
    let unsaid =
        if wanted.contains(Types::NUMBER) { Types::BOOL | Types::NULL } else { Types::NULL };
    let (wanted, got) = ((wanted - unsaid).in_words(), got.describe());
    match role {
        Operand::Key => format!("`{word}` cannot use {got} as a key"),
        Operand::Item if is_lenient => {
            format!("`{word}` cannot put items in order if each is {got}")
        }
        Operand::Item => format!("`{word}` expects each item to be {wanted}, but gets {got}"),
        Operand::Itself if is_lenient => format!("`{word}` has no use for {got} here"),
        Operand::Itself => format!("`{word}` expects {wanted}, but gets {got}"),
    }
}

impl Checker<'_> {
    /// Adds those of `doubts` that do not just follow from another mistake.
    pub(super) fn add_doubts(&mut self, doubts: &[Doubt]) {
        let said = &self.diagnostics;
        let is_out_of_step =
            said.iter().any(|it| it.severity == Severity::Error || UNEVEN.contains(&it.code));
        let is_slip = |it: &Doubt| {
            matches!(
                it.kind,
                DoubtKind::Unfetched { .. }
                    | DoubtKind::UnrunCode { .. }
                    | DoubtKind::Fetched { .. }
            )
        };
        let has_slip = doubts.iter().any(is_slip);
        let has_wrong_shape = doubts.iter().any(|it| it.kind.directness() == Directness::Shape);
        let is_explained = said
            .iter()
            .any(|it| matches!(it.code, "effect-comment" | "unset-variable" | "discarded-change"));
        let mut may_tell_height = !(is_out_of_step || has_slip || has_wrong_shape || is_explained);
        for doubt in doubts {
            let is_told = match doubt.kind.directness() {
                Directness::Cause => !(is_out_of_step && is_slip(doubt)),
                Directness::Shape => !is_out_of_step,
                Directness::Height => std::mem::take(&mut may_tell_height),
            };
            if is_told {
                self.tell(doubt);
            }
        }
    }

    fn tell(&mut self, doubt: &Doubt) {
        if let DoubtKind::Unfetched { name, .. }
        | DoubtKind::Fetched { name }
        | DoubtKind::BracedHole { name } = &doubt.kind
        {
            // That the variable is never read, or never set, is the same mistake.
            let subject = format!("the variable `{name}` ");
            self.diagnostics
                .retain(|it| it.code == "unfetched-variable" || !it.message.starts_with(&subject));
        }
        let mut warning = self.word_doubt(doubt);
        let call = doubt.call.as_ref().map(|call| self.locate_place(call));
        let is_header =
            |span: Span| self.file().slice(span).trim_start_matches('@').starts_with(':');
        if let Some(call) =
            call.filter(|&it| doubt.kind.directness() != Directness::Cause && !is_header(it))
        {
            warning = warning.related(call, "in this call");
        }
        self.diagnostics.push(warning);
    }

    pub(super) fn locate_place(&self, place: &Place) -> Span {
        let mut chain: Vec<&Place> =
            std::iter::successors(Some(place), |it| it.runner.as_deref()).collect();
        chain.reverse();
        chain.into_iter().fold(Span::default(), |runner, place| self.locate_from(place.at, runner))
    }

    fn word_doubt(&self, doubt: &Doubt) -> Diagnostic {
        let (word, span) = (self.program.token(doubt.place.at), self.locate_place(&doubt.place));
        let warn = |code, message: String| Diagnostic::warning(code, span, message);
        match &doubt.kind {
            DoubtKind::MissingField { field, record } => self.missing_field(field, record, span),
            DoubtKind::Unfetched { name, variable } => {
                let (named, token) = match &variable.origin {
                    Origin::Token(place)
                        if self.program.token(place.at).ends_with(name.as_str()) =>
                    {
                        (self.locate_place(place), self.program.token(place.at))
                    }
                    _ => (self.locate_before(name, span), name.as_str()),
                };
                let warning = Diagnostic::warning(
                    "unfetched-variable",
                    named,
                    format!("the variable `{name}` is used in place of its value"),
                );
                let is_user = span.start > named.start;
                warning
                    .related(if is_user { span } else { named }, "it is used here")
                    .help(format!("write `{token} @`"))
            }
            DoubtKind::Fetched { name } => warn(
                "fetched-variable",
                format!("`{name}` gives the variable's value here, and not its name"),
            )
            .note("the next word takes that value for the name of a variable")
            .help(format!("write `.{name}`")),
            DoubtKind::ArrayAsRecord { field, array } => {
                let warning = warn(
                    "wrong-shape",
                    format!("`{word}` reads the field `{field}` of {}", array.describe()),
                );
                let advice = array
                    .items()
                    .field(field)
                    .map(|_| format!("to read it in each item, write `\"'{field}' REC@\" MAP`"));
                self.with_origin(warning, array).advise(advice)
            }
            DoubtKind::WrongShape { wanted, got, role } => {
                self.with_origin(warn("wrong-shape", wrong_shape(word, *wanted, got, *role)), got)
            }
            DoubtKind::Mismatch { operands: [a, b] } => {
                let verb = if matches!(word, "==" | "!=" | "<" | "<=" | ">" | ">=") {
                    "compares"
                } else {
                    "combines"
                };
                let warning = warn(
                    "wrong-shape",
                    format!("`{word}` {verb} {} with {}", a.describe(), b.describe()),
                );
                self.with_origin(self.with_origin(warning, a), b)
            }
            DoubtKind::TextCell { cell } => {
                let warning = warn(
                    "text-cell",
                    format!("`{word}` is given a table's cell that is still text"),
                );
                self.with_origin(warning, cell).help(
                    "read the table with `--typed`, or convert the cell with `>INT` or `>FLOAT`",
                )
            }
            DoubtKind::UnrunCode { code } => {
                warn("unrun-code", "this string looks like code, but nothing runs it".to_owned())
                    .help(format!(
                        "a word such as `MAP` may be missing after it; to run it here, write `{}`",
                        code.trim()
                    ))
            }
            DoubtKind::UnusedValue => {
                warn("unused-value", format!("the result of `{word}` is never used"))
            }
            DoubtKind::Underflow { needed, held } => warn(
                "stack-underflow",
                format!(
                    "`{word}` needs {}, but the stack is likely to hold {held}",
                    values(*needed)
                ),
            ),
            DoubtKind::UnevenBody { extra } => {
                let amount = if *extra > 0 { "many" } else { "few" };
                warn(
                    "uneven-body",
                    format!(
                        "the code of `{word}` leaves {} too {amount} each time",
                        values(extra.unsigned_abs())
                    ),
                )
            }
            DoubtKind::UnevenBranches => {
                warn("uneven-branches", format!("the branches of `{word}` have different effects"))
            }
            DoubtKind::UnevenRecord { count } => warn(
                "wrong-shape",
                format!("this record is given {}, so one key has no value", values(*count)),
            ),
            DoubtKind::BracedHole { name } => {
                let hole =
                    self.file().text()[..span.start].rfind("${").map(|it| Span::new(it, it + 2));
                Diagnostic::warning(
                    "template",
                    hole.unwrap_or(span),
                    format!("`${{{name}}}` is plain text in this dialect's templates"),
                )
                .help(format!("write `.{name}` after a space, or add `# forthic: modern`"))
            }
            DoubtKind::FieldInTemplate { variable, field, record } => {
                let meant = record.field_like(field).filter(|_| record.field(field).is_none());
                warn("template", format!("a template shows all of `.{variable}`, and `.{field}` after it is plain text"))
                    .help(format!("store `{variable} @ '{}' REC@` in a variable, and name that", meant.as_ref().unwrap_or(field)))
            }
            DoubtKind::Contradicted { statement, disagreement } => {
                self.contradiction(word, span, statement, disagreement)
            }
            DoubtKind::ResultCount { stated, left } => warn(
                "effect-comment",
                "this comment disagrees with what the program does".to_owned(),
            )
            .label(format!("says it leaves {}, but it leaves {left}", values(*stated))),
        }
    }

    fn missing_field(&self, field: &str, record: &Sketch, reader: Span) -> Diagnostic {
        let message = format!("the record has no field `{}`", field.escape_debug());
        let span = self
            .file()
            .find_literal(field, reader.start)
            .map(|start| Span::new(start, start + field.len()));
        let warning = Diagnostic::warning(
            "unknown-field",
            span.unwrap_or_else(|| self.locate_before(field, reader)),
            message,
        );
        self.with_origin(warning, record)
            .note(format!("it has {}", listed(record.field_names())))
            .help("if it may be missing, follow the read with `DEFAULT`")
            .suggest(field, record.field_like(field).as_deref())
    }

    /// The last `text` on the line of `user` and before it, or else `user`.
    pub(super) fn locate_before(&self, text: &str, user: Span) -> Span {
        let before = &self.file().text()[..user.start];
        let start =
            before.rfind(text).filter(|&start| !text.is_empty() && !before[start..].contains('\n'));
        start.map_or(user, |start| Span::new(start, start + text.len()))
    }

    fn contradiction(
        &self,
        word: &str,
        span: Span,
        statement: &Statement,
        disagreement: &Disagreement,
    ) -> Diagnostic {
        let (what, subject, similar) = match disagreement {
            Disagreement::Type { part, path, .. } if path.is_empty() => {
                (part.describe(), part, None)
            }
            Disagreement::Type { part, path, wanted } => (
                format!("{} at `{path}`, in place of {}", part.describe(), wanted.in_words()),
                part,
                None,
            ),
            Disagreement::Lacks { field, record } => {
                (format!("a record with no field `{field}`"), record, record.field_like(field))
            }
        };
        let Statement { notation, is_result, comment } = statement;
        let warning = match comment {
            _ if *is_result => Diagnostic::warning(
                "effect-comment",
                span,
                format!("this comment says `{notation}`, but the result is {what}"),
            ),
            Some(comment) => {
                Diagnostic::warning("effect-comment", span, format!("`{word}` is given {what}"))
                    .related(self.locate_place(comment), format!("this says `{notation}`"))
            }
            None => Diagnostic::warning("wrong-shape", span, format!("`{word}` is given {what}"))
                .note(format!("`{word}` is `{notation}`")),
        };
        self.with_origin(warning, subject)
            .advise(similar.map(|it| format!("it has a field `{it}`")))
    }

    /// Says where the checker has its idea of `subject` from.
    fn with_origin(&self, warning: Diagnostic, subject: &Sketch) -> Diagnostic {
        let what = subject.describe();
        let (place, label) = match &subject.origin {
            Origin::Unknown if subject.tuple.is_some() || subject.is_closed() => {
                return warning.note(format!("the program itself builds {what} here"));
            }
            Origin::Unknown => return warning,
            Origin::Sample { name, path, is_cut } => {
                let at = if path.is_empty() {
                    String::new()
                } else {
                    format!(" at `{}`", path.escape_debug())
                };
                let part = if *is_cut { "the start of " } else { "" };
                return warning.note(format!("{part}the sample `{name}` has {what}{at}"));
            }
            Origin::Token(_) if subject.constant.is_some() => return warning,
            Origin::Token(place) => (place, format!("this makes {what}")),
            Origin::Comment(place) => (place, format!("this says it is {what}")),
            Origin::Host(place) => {
                (place, format!("the host's declaration says this gives {what}"))
            }
        };
        warning.related(self.locate_place(place), label)
    }
}
