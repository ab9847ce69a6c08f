//! Runs the resolved program on [sketches](crate::sketch), to find what is likely to go wrong.
//!
//! A definition is walked once for each list of arguments. A variable has one sketch, for all that
//! is ever stored in it, so the whole program is walked again until those and the results of
//! recursions stop growing. Only the doubts of the last walk count.

mod calls;
mod comments;
mod control;
mod demands;
mod doubt;
mod effects;
mod fields;
mod flows;
mod leftovers;
mod misuse;
pub mod snapshots;
mod stack;
mod steps;
mod templates;
mod variables;
mod verdicts;
mod words;

use std::rc::Rc;

use forthic_runtime::machine::dictionary::DefinitionId;

use self::calls::Calls;
pub use self::comments::{EffectComment, comment_of};
use self::demands::Demands;
pub use self::demands::Read;
pub use self::doubt::{Directness, Doubt, DoubtKind, Operand, Statement};
use self::stack::{Floor, Stack};
use self::variables::Variables;
use self::verdicts::Verdicts;
use crate::sketch::{Origin, Place, Sketch};
use crate::tree::{Program, SourceSpan, TextId};

/// From this walk on, whatever still grows is taken as unknown.
const PATIENT_WALKS: usize = 5;
/// If even that has not settled it, there are no doubts.
const MOST_WALKS: usize = 10;

/// What the program starts with.
#[derive(Default)]
pub struct Start {
    /// How many values it may find on the stack.
    pub inputs: usize,
    /// Those of them that have a sample, deepest first, each with the capture that it is for.
    pub samples: Vec<(Option<String>, Sketch)>,
    /// Whether it runs once for each line.
    pub by_lines: bool,
}

/// How the program gets to the current step.
#[derive(Clone, Default)]
struct Context {
    /// The word that runs the current string.
    runner: Option<Rc<Place>>,
    /// The call of the current definition.
    call: Option<Rc<Place>>,
    /// The step may not run with just these values, as in a branch or in an early iteration.
    is_tentative: bool,
    /// The program has asked for a value's type, or catches errors.
    is_guarded: bool,
    /// The program runs for each line, and leaving nothing here would skip that.
    may_skip_line: bool,
}

pub struct Inference<'p> {
    program: &'p Program,
    stack: Stack,
    context: Context,
    /// The current token.
    at: SourceSpan,
    variables: Variables,
    calls: Calls,
    verdicts: Verdicts,
    /// Indexed by [`DefinitionId`]. Only those that name a shape.
    comments: Vec<Option<Rc<EffectComment>>>,
    /// Whether each `+` or the like has been seen to take an array.
    array_forms: foldhash::HashMap<SourceSpan, bool>,
    /// The literal containers, so that one in a folded call can be traced back.
    literals: foldhash::HashSet<Sketch>,
    /// Only while code is walked on unknowns.
    demands: Option<Demands>,
    /// Only for an editor.
    snapshots: Option<snapshots::Snapshots>,
    /// Whether a word's array form has been guessed, so that the stack's height may be wrong.
    has_guessed: bool,
    walks: usize,
    is_settled: bool,
}

impl<'p> Inference<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            stack: Stack::new([], Floor::Unknown),
            context: Context::default(),
            at: SourceSpan::default(),
            variables: Variables::new(program),
            calls: Calls::new(program),
            verdicts: Verdicts::default(),
            comments: comments::with_shapes(program),
            array_forms: foldhash::HashMap::default(),
            literals: foldhash::HashSet::default(),
            demands: None,
            snapshots: None,
            has_guessed: false,
            walks: 0,
            is_settled: false,
        }
    }

    pub fn doubts(&mut self, start: &Start) -> Vec<Doubt> {
        let doubts = self.settled(|this| {
            this.top_level(start);
            this.entries(start);
            // Callers come after their callees, and know more about how those are used.
            let definitions = (0..this.program.definitions.len()).rev();
            definitions.for_each(|index| this.by_itself(DefinitionId::from_index(index)));
            std::mem::take(&mut this.verdicts).into_doubts()
        });
        doubts.unwrap_or_default()
    }

    /// What `walk` gives once walking again would change nothing.
    fn settled<T>(&mut self, mut walk: impl FnMut(&mut Self) -> T) -> Option<T> {
        for walks in 0..MOST_WALKS {
            (self.walks, self.is_settled, self.has_guessed) = (walks, true, false);
            self.calls.start_walk();
            self.snapshots.iter_mut().for_each(|snapshots| snapshots.clear());
            let result = walk(self);
            self.is_settled &= self.variables.end_walk();
            if self.is_settled {
                return Some(result);
            }
        }
        None
    }

    fn is_impatient(&self) -> bool {
        self.walks >= PATIENT_WALKS
    }

    fn top_level(&mut self, start: &Start) {
        let program = self.program;
        let comment = self.opening_comment(start);
        let mut inputs = self.bind_captures(start);
        if inputs.is_empty()
            && let Some(comment) = &comment
        {
            inputs = comment.input_sketches();
        }
        if program.shares_vm {
            self.stack = Stack::new(inputs, Floor::Unknown);
        } else {
            inputs.resize_with(start.inputs, Sketch::any);
            self.stack = Stack::new(inputs, Floor::Nothing);
        }
        let context = Context { may_skip_line: start.by_lines, ..Context::default() };
        self.within(context, |this| this.body(&program.main));
        self.check_leftovers();
        comment.inspect(|comment| self.check_final_stack(comment));
    }

    /// A sample may be meant for another of the words, so it only shows missing fields here.
    fn entries(&mut self, start: &Start) {
        for entry in &self.program.entries {
            let is_sampled = entry.stack.inputs() == start.samples.len();
            let samples = start.samples.iter().filter(|_| is_sampled).map(|(_, it)| it.clone());
            self.stack = Stack::new(samples, Floor::Outer);
            self.variables.forget_recent();
            let is_guarded = is_sampled && !start.samples.is_empty();
            self.within(Context { is_guarded, ..Context::default() }, |this| {
                this.body(&entry.body)
            });
        }
    }

    fn within<T>(&mut self, context: Context, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.context, context), self.at);
        let result = walk(self);
        (self.context, self.at) = outer;
        result
    }

    fn place(&self) -> Rc<Place> {
        let text = self.at.text;
        let is_in_file =
            text == TextId::default() || self.program.files.iter().any(|it| it.1 == text);
        Rc::new(Place { at: self.at, runner: self.context.runner.clone().filter(|_| !is_in_file) })
    }

    fn origin(&self) -> Origin {
        Origin::Token(self.place())
    }
}
