//! Comments that state an effect: `# ( {count, cents} -- number )`.

use std::rc::Rc;

use forthic_runtime::machine::builtin::{StatedShape, operands_in};
use forthic_runtime::machine::dictionary::DefinitionId;
use forthic_runtime::syntax::{Lexer, TokenKind};
use forthic_runtime::value::Types;

use super::stack::Floor;
use super::{Doubt, DoubtKind, Inference, Start, Statement};
use crate::sketch::{Origin, Place, Sketch};
use crate::tree::{DefinitionInfo, Program, SourceSpan, TextId};

/// The names that are taken for types where they stand alone. `date` or `time` may be any value.
const PLAIN_TYPES: [&str; 7] = ["number", "int", "float", "string", "bool", "array", "record"];

pub struct EffectComment {
    pub at: SourceSpan,
    /// Each operand as it is written, with its shape.
    pub inputs: Vec<(String, StatedShape)>,
    pub outputs: Vec<(String, StatedShape)>,
}

impl EffectComment {
    /// `None` unless it gives the number of values on both sides.
    fn parse(program: &Program, at: SourceSpan) -> Option<Self> {
        let text = program.token(at).strip_prefix('#')?.trim_start().strip_prefix('(')?;
        let (inputs, outputs) = text.split_once(')')?.0.split_once("--")?;
        let side = |side| {
            let operands = operands_in(side).into_iter().flat_map(|operand| {
                match operand.contains(['[', '{']) {
                    true => vec![operand.trim_end_matches(',')],
                    false => operand.split(',').filter(|name| !name.is_empty()).collect(),
                }
            });
            operands
                .map(|operand| Some((operand.to_owned(), shape_of(operand)?)))
                .collect::<Option<_>>()
        };
        Some(Self { at, inputs: side(inputs)?, outputs: side(outputs)? })
    }

    fn place(&self) -> Rc<Place> {
        Rc::new(Place { at: self.at, runner: None })
    }

    pub(super) fn input_sketches(&self) -> Vec<Sketch> {
        let origin = Origin::Comment(self.place());
        self.inputs.iter().map(|(_, shape)| Sketch::of_stated(shape, &origin)).collect()
    }
}

/// `None` for what is not plainly one value.
fn shape_of(operand: &str) -> Option<StatedShape> {
    if operand.contains(['[', '{']) {
        return StatedShape::parse(operand, true).ok();
    }
    let is_vague = operand.contains("..")
        || operand.contains(['…', '(', '"', '\''])
        || matches!(operand, "?" | "*" | "|" | "or");
    let is_typed = operand.contains(':') || operand.split('|').all(|it| PLAIN_TYPES.contains(&it));
    let typed = StatedShape::parse(operand, true).ok().filter(|_| is_typed);
    (!is_vague).then(|| typed.unwrap_or(StatedShape::of(Types::ANY)))
}

/// The comment that ends the first or the last line of a definition, if it states an effect.
pub fn comment_of(program: &Program, info: &DefinitionInfo) -> Option<EffectComment> {
    let text = program.text(info.at.text).text();
    // A definition that a word makes of a string has no lines of its own.
    if info.text != info.at.text {
        return None;
    }
    [info.end, info.at.span.end].into_iter().find_map(|offset| {
        let span = Lexer::new(text, offset).next().filter(|it| it.kind == TokenKind::Comment)?.span;
        let is_on_the_line = !text[offset..span.start].contains('\n');
        EffectComment::parse(program, SourceSpan { span, ..info.at }).filter(|_| is_on_the_line)
    })
}

/// The comment of each definition, if it names a shape and has the right number of operands.
pub(super) fn with_shapes(program: &Program) -> Vec<Option<Rc<EffectComment>>> {
    let comment = |(index, info): (usize, &DefinitionInfo)| {
        let (comment, stack) = (comment_of(program, info)?, &program.instance(info.sample?).stack);
        let is_memo = program.dictionary.definition(DefinitionId::from_index(index)).cell.is_some();
        let has_shape =
            comment.inputs.iter().chain(&comment.outputs).any(|it| it.1.types != Types::ANY);
        (has_shape && !is_memo && comment.inputs.len() >= stack.inputs()).then(|| Rc::new(comment))
    };
    program.definitions.iter().enumerate().map(comment).collect()
}

impl Inference<'_> {
    /// The first of the program's opening comments that states an effect, unless that may be the
    /// effect of a definition right below it.
    pub(super) fn opening_comment(&self, start: &Start) -> Option<EffectComment> {
        let (text, source) = (TextId::default(), self.program.text(TextId::default()));
        let comments: Vec<_> =
            source.tokens(0).take_while(|it| it.kind == TokenKind::Comment).collect();
        let end = comments.last()?.span.end;
        let heads_definition = source.tokens(end).next().is_some_and(|next| {
            matches!(next.kind, TokenKind::Define { .. })
                && source.text()[end..next.span.start].matches('\n').count() < 2
        });
        let comment = comments
            .iter()
            .find_map(|it| EffectComment::parse(self.program, SourceSpan { text, span: it.span }));
        comment.filter(|comment| {
            self.program.is_standalone
                && comment.inputs.len() == start.inputs
                && (!heads_definition || !start.samples.is_empty())
        })
    }

    pub(super) fn check_final_stack(&mut self, comment: &EffectComment) {
        let (stated, left) = (comment.outputs.len(), self.stack.slots.len());
        if self.stack.floor == Floor::Nothing && stated != left {
            self.raise(Doubt {
                place: comment.place(),
                call: None,
                kind: DoubtKind::ResultCount { stated, left },
            });
        } else if self.stack.floor == Floor::Nothing {
            self.at = comment.at;
            self.check_top(comment, true);
        }
    }

    /// What the comment of `definition` says that it takes, if that is more than a number of values.
    pub(super) fn stated_arguments(&self, definition: DefinitionId) -> Option<Vec<Sketch>> {
        Some(self.comments[definition.index()].as_ref()?.input_sketches())
    }

    pub(super) fn check_arguments_against_comment(&mut self, definition: DefinitionId) {
        if let Some(comment) = self.comments[definition.index()].clone() {
            self.check_top(&comment, false);
        }
    }

    pub(super) fn check_results_against_comment(&mut self, definition: DefinitionId) {
        if let Some(comment) = self.comments[definition.index()].clone() {
            let call = std::mem::replace(&mut self.at, comment.at);
            self.check_top(&comment, true);
            self.at = call;
        }
    }

    fn check_top(&mut self, comment: &EffectComment, is_result: bool) {
        let operands = if is_result { &comment.outputs } else { &comment.inputs };
        let top: Vec<Sketch> = self
            .stack
            .slots
            .iter()
            .rev()
            .take(operands.len())
            .map(|it| it.sketch.clone())
            .collect();
        for (value, (notation, shape)) in top.iter().zip(operands.iter().rev()) {
            let statement =
                Statement { notation: notation.clone(), is_result, comment: Some(comment.place()) };
            self.check_against(value, shape, statement);
        }
    }

    pub(super) fn check_against(
        &mut self,
        value: &Sketch,
        shape: &StatedShape,
        statement: Statement,
    ) {
        match (value.disagreement(shape, ""), self.unfetched(value)) {
            (Some(_), Some(unfetched)) => self.doubt(unfetched),
            (Some(disagreement), None) => {
                self.doubt(DoubtKind::Contradicted { statement, disagreement })
            }
            (None, _) if value.types != Types::ANY => self.verdicts.clear(self.at, None),
            (None, _) => {}
        }
    }
}
