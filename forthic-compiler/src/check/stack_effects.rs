//! The stack effect of each definition, and the comments that state one.

use std::fmt;

use forthic_runtime::{SourceRef, Span};

use super::Checker;
use super::problem::values;
use crate::diagnostic::Diagnostic;
use crate::infer::comment_of;
use crate::tree::{DefinitionInfo, Floor, Gap, Stack, height};

/// What a definition does to the stack.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InferredEffect {
    pub name: String,
    /// The imported file that holds `span`, if it is not the program's own.
    pub file: Option<SourceRef>,
    /// The `: NAME`.
    pub span: Span,
    /// In the notation of comments: `( {id} a -- number )`. `c?` is a value that may not be there, `...`
    /// any number of them, and `?` an effect that is not known.
    pub effect: String,
}

/// The heights before and after a definition.
#[derive(Clone, Copy)]
struct Heights {
    takes: usize,
    /// How many of those every path needs.
    needs: usize,
    least: usize,
    most: usize,
}

impl Heights {
    fn of(stack: &Stack) -> Option<Self> {
        let (least, most) = height(&stack.entries);
        (stack.floor == Floor::Caller).then_some(Self {
            takes: stack.pulled,
            needs: stack.inputs(),
            least,
            most,
        })
    }

    /// Whether `( inputs -- outputs )` may be true. It may name values that are passed through.
    fn allows(self, inputs: usize, outputs: usize) -> bool {
        let range = self.least + inputs..=self.most.saturating_add(inputs);
        inputs >= self.needs && range.contains(&(outputs + self.takes))
    }
}

impl fmt::Display for Heights {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// More values than this are shown as a count.
        const MOST_NAMED: usize = 8;
        let mut letters = 'a'..='z';
        let mut names = |count: usize, suffix: &str| match count {
            Gap::UNBOUNDED => " ...".to_owned(),
            count if count > MOST_NAMED => format!(" [{count} values]{suffix}"),
            count => {
                letters.by_ref().take(count).map(|letter| format!(" {letter}{suffix}")).collect()
            }
        };
        let doubtful = if self.most == Gap::UNBOUNDED { self.most } else { self.most - self.least };
        write!(
            formatter,
            "({} --{}{} )",
            names(self.takes, ""),
            names(doubtful, "?"),
            names(self.least, "")
        )
    }
}

impl Checker<'_> {
    /// Warns of comments that disagree, and gives every definition's effect.
    pub(super) fn check_effects(&mut self) -> Vec<InferredEffect> {
        let mut effects = Vec::new();
        for (index, info) in self.program.definitions.iter().enumerate() {
            let heights = |id| Heights::of(&self.program.instance(id).stack);
            let (generic, first) =
                (info.sample.and_then(heights), self.first_instances[index].and_then(heights));
            let definition = self
                .program
                .dictionary
                .definition(forthic_runtime::machine::dictionary::DefinitionId::from_index(index));
            let span = self.locate(info.at);
            // A memo's comment may describe its body or its use.
            if let Some(heights) = generic.filter(|_| definition.cell.is_none()) {
                self.check_comment(info, &definition.name, heights, span);
            }
            let shown =
                generic.filter(|heights| heights.least == heights.most).or(first).or(generic);
            let effect = shown.map_or_else(|| "( ? )".to_owned(), |heights| heights.to_string());
            effects.push(InferredEffect {
                name: definition.name.to_string(),
                file: None,
                span,
                effect,
            });
        }
        effects
    }

    fn check_comment(&mut self, info: &DefinitionInfo, name: &str, heights: Heights, header: Span) {
        let Some(comment) = comment_of(self.program, info) else { return };
        let (inputs, outputs) = (comment.inputs.len(), comment.outputs.len());
        if !heights.allows(inputs, outputs) {
            let span = self.locate_from(comment.at, header);
            let warning = Diagnostic::warning(
                "effect-comment",
                span,
                format!("this comment disagrees with what `{name}` does"),
            )
            .label(format!("says it takes {} and leaves {outputs}", values(inputs)))
            .note(format!("the inferred effect is `{heights}`"));
            self.diagnostics.push(warning);
        }
    }
}
