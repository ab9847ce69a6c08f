//! What an editor asks about a program: what each token means, where a name is used, what may be
//! typed. Offsets count bytes, and a file is known by the name of its source.

mod completion;
mod description;
mod fixes;
mod homes;
mod occurrences;
mod outline;
mod renaming;
mod repair;
mod tokens;

use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::HashMap;
use forthic_runtime::{Source, Span, Text};

pub use self::completion::Completion;
pub use self::description::Description;
pub use self::fixes::{Fix, fixes};
use self::homes::Homes;
use self::occurrences::Occurrences;
pub use self::outline::Declaration;
pub use self::renaming::{Refusal, Usage};
use self::repair::repaired;
pub use self::tokens::{Class, Token};
use crate::infer::Inference;
use crate::infer::snapshots::{Moment, Snapshot};
use crate::tree::trace::Symbol;
use crate::tree::{Program, TextId};
use crate::{Analysis, ModuleFinder, Settings, analyze_as_written};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location {
    pub file: String,
    pub span: Span,
}

/// A program with its imports, as well as it can be understood while it is half typed.
pub struct Index {
    analysis: Analysis,
    /// Where the first thing that was left open has been closed.
    closed_at: Option<usize>,
    homes: Homes,
    occurrences: Occurrences,
    /// Those of the program's own file, in order.
    tokens: Vec<Token>,
    /// By where their token starts in that file.
    snapshots: OnceCell<HashMap<(usize, Moment), Snapshot>>,
}

impl Index {
    pub fn new(source: Source, settings: &Settings) -> Self {
        let written = source.or_in(settings.dialect);
        let source = repaired(written.clone());
        let is_kept =
            |&(offset, byte): &(usize, u8)| written.text().as_bytes().get(offset) == Some(&byte);
        let closed_at =
            source.text().bytes().enumerate().find(|it| !is_kept(it)).map(|(offset, _)| offset);
        let dialect = source.dialect();
        let mending = |find: ModuleFinder| -> ModuleFinder {
            Rc::new(move |name, importer| {
                Ok(find(name, importer)?.map(|file| repaired(file.or_in(dialect))))
            })
        };
        let settings = Settings {
            is_traced: true,
            modules: settings.modules.clone().map(mending),
            ..settings.clone()
        };
        let analysis = analyze_as_written(source, &settings);
        let homes = Homes::new(&analysis.program);
        let occurrences = Occurrences::new(&analysis.program, &homes);
        let tokens = tokens::classify(&analysis.program, &homes, &occurrences);
        Self { analysis, closed_at, homes, occurrences, tokens, snapshots: OnceCell::new() }
    }

    /// A string of code is given as its quotes and the tokens between them.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    fn program(&self) -> &Program {
        &self.analysis.program
    }

    fn source(&self) -> &Source {
        self.analysis.source()
    }

    fn location(&self, file: TextId, span: Span) -> Location {
        Location { file: self.program().text(file).name().unwrap_or_default().to_owned(), span }
    }

    /// The token that `offset` is in, or else the one that it ends.
    fn token_at(&self, offset: usize) -> Option<&Token> {
        let started = self.tokens.partition_point(|token| token.span.start <= offset);
        self.tokens[..started].last().filter(|token| offset <= token.span.end)
    }

    fn snapshot(&self, token: &Token, moment: Moment) -> Option<&Snapshot> {
        let snapshots = self.snapshots.get_or_init(|| {
            let mut all = Vec::from_iter(
                Inference::new(self.program()).snapshots(&self.analysis.samples.start),
            );
            // Of the runs that share a literal, the first is shown.
            all.sort_by_key(|((spot, _), _)| std::cmp::Reverse(spot.run.0));
            let mut placed = HashMap::default();
            for ((spot, moment), snapshot) in all {
                let own = self.homes.places(spot).filter(|at| at.text == TextId::default());
                placed.extend(own.map(|at| ((at.span.start, moment), snapshot.clone())));
            }
            placed
        });
        snapshots.get(&(token.whole.start, moment))
    }
}

/// The name that `symbol` was given, without any prefix.
fn name_of(symbol: &Symbol, program: &Program) -> Text {
    match symbol {
        Symbol::Definition(id) => program.dictionary.definition(*id).name.clone(),
        Symbol::Variable(id) | Symbol::Constant(id) => program.variables[id.index()].name.clone(),
        Symbol::Module(name) => name.clone(),
        Symbol::Builtin(word) => word.name.into(),
        Symbol::Host(id) => program.hosts.words[id.index()].name.as_str().into(),
    }
}
