//! What `check --explain` says about loops.

use std::collections::{HashMap, HashSet};

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::Role;

use crate::ir::{Block, Function, FunctionId, Module, Operation, Selector};
use crate::tree::{Program, SourceSpan, TextId};

/// `at` is the word that loops.
pub struct Note {
    pub at: SourceSpan,
    pub remark: Remark,
    /// The site of the fused loop that it is about.
    pub(super) fused_at: Option<SourceSpan>,
}

#[derive(Clone, Copy)]
pub enum Remark {
    Streamed,
    /// With the reason why it is not streamed.
    Spread(Unstreamed),
    Unspread(Unspread),
    Unboxed,
    /// The operator here may be given what is no plain number.
    Boxed(SourceSpan),
}

#[derive(Clone, Copy)]
pub enum Unstreamed {
    /// Its items are not the program's input itself, or something else uses that too.
    NotSoleUse,
    /// The program has used the stack or has had an effect before it.
    NotFirst,
}

#[derive(Clone, Copy)]
pub enum Unspread {
    HasEffects,
    Catches,
    /// A variable carries a value from one item to the next, or out of the loop.
    CarriesState,
    /// Each item is combined with the result so far.
    Accumulates,
    UsesStack,
    /// The program looks up names at run time.
    HasDictionary,
    /// The word, or one of its options, has no fused form.
    NotFused,
    WrongSize,
}

/// Adds a sentence for each of fusion's `notes`, and for each loop with arithmetic.
pub fn explain(program: &Program, module: &mut Module, mut notes: Vec<Note>) {
    let loops = module.all_statements().filter(|it| matches!(it.operation, Operation::Loop(_)));
    let kept: HashSet<_> = loops.filter_map(|statement| statement.site.first()).collect();
    // Specialising drops the fused code that turns out to need the stack.
    for note in notes.iter_mut().filter(|note| note.fused_at.is_some_and(|at| !kept.contains(&at)))
    {
        note.remark = Remark::Unspread(Unspread::UsesStack);
    }
    // The first is about the outermost attempt, which is the one that runs.
    let mut seen = HashSet::new();
    notes.retain(|note| seen.insert(note.at));
    let is_in_file = |at: SourceSpan| {
        at.text == TextId::default() || program.files.iter().any(|(_, file)| *file == at.text)
    };
    notes.extend(on_boxing(module, &is_in_file));
    let explanation = |note: &Note| {
        (
            note.at,
            format!("`{}` {}", program.token(note.at), note.remark.in_words(note.at, program)),
        )
    };
    module.explanations.extend(notes.iter().filter(|note| is_in_file(note.at)).map(explanation));
}

impl Remark {
    fn in_words(self, looping: SourceSpan, program: &Program) -> String {
        match self {
            Self::Streamed => "is streamed and spread".to_owned(),
            Self::Spread(Unstreamed::NotSoleUse) => {
                "is spread, and not streamed, because it is not the one use of the input itself"
                    .to_owned()
            }
            Self::Spread(Unstreamed::NotFirst) => {
                "is spread, and not streamed, because the input has been read before it".to_owned()
            }
            Self::Unspread(reason) => {
                format!("is neither streamed nor spread, because {}", reason.in_words())
            }
            Self::Unboxed => "computes on unboxed numbers".to_owned(),
            Self::Boxed(at) if at == looping => {
                "adds boxed values, because nothing proves that they are numbers".to_owned()
            }
            Self::Boxed(at) => format!(
                "computes on boxed values, because nothing proves that its `{}` is given numbers",
                program.token(at)
            ),
        }
    }
}

impl Unspread {
    fn in_words(self) -> &'static str {
        match self {
            Self::HasEffects => "its code prints, calls the host or is interpreted",
            Self::Catches => "its code catches errors",
            Self::CarriesState => "its code sets a variable that outlasts the item",
            Self::Accumulates => "each item needs the result so far",
            Self::UsesStack => "its code may use the stack below its item",
            Self::HasDictionary => "the program looks up names at run time",
            Self::NotFused => "that word, or an option of it, runs its code in order",
            Self::WrongSize => "its code is too short to gain, or too long to copy",
        }
    }
}

/// For each loop with arithmetic, whether the code that normally runs has that unboxed.
fn on_boxing(module: &Module, is_in_file: &dyn Fn(SourceSpan) -> bool) -> Vec<Note> {
    let mut search = Search {
        module,
        is_in_file,
        seen: HashSet::new(),
        notes: Vec::new(),
        places: HashMap::new(),
    };
    module.roots().for_each(|root| search.block(root, &root.body, None));
    search.notes
}

struct Search<'a> {
    module: &'a Module,
    /// A loop in a string counts as part of the one around it.
    is_in_file: &'a dyn Fn(SourceSpan) -> bool,
    /// Each function, with whether it was reached from a loop.
    seen: HashSet<(FunctionId, bool)>,
    notes: Vec<Note>,
    /// The index of each loop's note.
    places: HashMap<SourceSpan, usize>,
}

impl Search<'_> {
    fn block(&mut self, function: &Function, block: &Block, cycle: Option<SourceSpan>) {
        for statement in &block.statements {
            let (operation, at) = (&statement.operation, statement.site.first().copied());
            let mut parts = operation.parts();
            if let (Operation::Word(word, _), Some(cycle), Some(at)) = (operation, cycle, at)
                && matches!(word.role, Role::Arithmetic(_))
            {
                let is_unboxed =
                    parts.operands.iter().all(|it| it.repr(&function.locals).is_scalar());
                self.note(cycle, if is_unboxed { Remark::Unboxed } else { Remark::Boxed(at) });
            }
            if let Some(id) =
                operation.callee().filter(|&id| self.seen.insert((id, cycle.is_some())))
            {
                let callee = self.module.function(id);
                with_stack(|| self.block(callee, &callee.body, cycle));
            }
            if matches!(operation, Operation::Choose(Selector::Attempt | Selector::Fits(_), _)) {
                parts.blocks.truncate(1);
            }
            let loops = matches!(operation, Operation::Loop(_) | Operation::Word(..));
            let cycle = at.filter(|&at| loops && (self.is_in_file)(at)).or(cycle);
            parts.blocks.into_iter().for_each(|it| with_stack(|| self.block(function, it, cycle)));
        }
    }

    fn note(&mut self, at: SourceSpan, remark: Remark) {
        let index = *self.places.entry(at).or_insert(self.notes.len());
        match self.notes.get_mut(index) {
            None => self.notes.push(Note { at, remark, fused_at: None }),
            Some(note) if matches!(note.remark, Remark::Unboxed) => note.remark = remark,
            Some(_) => {}
        }
    }
}
