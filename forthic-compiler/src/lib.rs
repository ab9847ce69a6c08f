//! Checks Forthic programs and translates them to Rust. It does no I/O.
//!
//! | pass | gives |
//! | --- | --- |
//! | `resolve` | a tree in which names are bound and literal strings of code are opened up |
//! | `infer` | doubts, from what the values in that tree are likely to look like |
//! | `check` | messages about what those two have found |
//! | `lower` | an IR in which the stack has become locals |
//! | `optimize` | the same IR, fused and unboxed, with moves in place of copies |
//! | `emit` | Rust tokens |

mod check;
mod constant;
mod diagnostic;
mod dialects;
#[cfg(feature = "editor")]
pub mod editor;
mod emit;
mod explanation;
mod hosts;
mod infer;
mod ir;
mod lower;
mod optimize;
mod resolve;
mod settings;
mod sketch;
mod tree;

use std::cell::OnceCell;

use forthic_runtime::Source;
use forthic_runtime::machine::dictionary::HostId;
use forthic_runtime::value::Types;
use proc_macro2::TokenStream;

pub use crate::check::{Capture, Export, Fallback, FieldRead, InferredEffect};
pub use crate::diagnostic::{Diagnostic, Severity};
#[cfg(feature = "pretty")]
pub use crate::emit::pretty;
pub use crate::emit::rust_name;
pub use crate::explanation::Explanation;
pub use crate::hosts::Hosts;
pub use crate::settings::{ModuleFinder, SampleReader, Settings};
use crate::tree::{Program, SourceSpan, TextId};

/// A program that has been resolved and checked.
pub struct Analysis {
    program: Program,
    samples: check::Samples,
    report: check::Report,
    other_dialects: Option<String>,
    effects: OnceCell<Vec<InferredEffect>>,
    optimized: OnceCell<ir::Module>,
}

pub fn analyze(source: Source, settings: &Settings) -> Analysis {
    let mut analysis = analyze_as_written(source, settings);
    if settings.machine.is_some() {
        // It has only one dialect.
        return analysis;
    }
    let check = |source| analyze_as_written(source, settings).report.diagnostics;
    analysis.other_dialects = dialects::advice(analysis.source(), analysis.diagnostics(), check);
    let first = analysis.report.diagnostics.iter_mut().find(|it| it.is_fault());
    first.into_iter().for_each(|error| error.notes.extend(analysis.other_dialects.clone()));
    analysis
}

fn analyze_as_written(source: Source, settings: &Settings) -> Analysis {
    let samples = check::Samples::of(&source, settings);
    let program = resolve::resolve(source, settings, samples.start.inputs);
    let report = check::check(&program, settings, &samples);
    Analysis {
        program,
        samples,
        report,
        other_dialects: None,
        effects: OnceCell::new(),
        optimized: OnceCell::new(),
    }
}

impl Analysis {
    pub fn source(&self) -> &Source {
        self.program.text(TextId::default())
    }

    /// In the order of the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.report.diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics().iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    /// Which line to add, if it has errors and would have none in another dialect.
    pub fn other_dialects(&self) -> Option<&str> {
        self.other_dialects.as_deref()
    }

    /// The places where the compiled program enters the interpreter.
    pub fn fallbacks(&self) -> &[Fallback] {
        &self.report.fallbacks
    }

    /// The stack effect of each definition.
    pub fn effects(&self) -> &[InferredEffect] {
        self.effects.get_or_init(|| {
            let mut inference = infer::Inference::new(&self.program);
            inference.doubts(&self.samples.start);
            let mut effects = self.report.effects.clone();
            for (counted, likely) in effects.iter_mut().zip(inference.effects()) {
                likely.into_iter().for_each(|likely| counted.effect = likely);
            }
            effects
        })
    }

    /// The files of the samples that its comments name.
    pub fn sample_files(&self) -> &[String] {
        &self.samples.files
    }

    /// The files of the modules that it imports.
    pub fn imported_files(&self) -> impl Iterator<Item = &Source> {
        self.imported_modules().map(|(_, file)| file)
    }

    /// The same, each after the name of its module.
    pub fn imported_modules(&self) -> impl Iterator<Item = (&str, &Source)> {
        self.program.files.iter().map(|(name, file)| (name.as_str(), &**self.program.text(*file)))
    }

    /// The Rust variables whose values `run` must find on the stack, deepest first.
    pub fn captures(&self) -> &[Capture] {
        &self.report.captures
    }

    /// The exported words. The one at `index` is the Rust function `entry_{index}`, which finds its
    /// arguments on the stack of a machine that has done `run`.
    pub fn exports(&self) -> &[Export] {
        &self.report.exports
    }

    /// The items of a Rust module with `pub fn run(vm: &mut Vm) -> Result<()>`.
    ///
    /// `compiled` is the path of the runtime's module of that name. A program with errors is
    /// translated too, and fails where the interpreter would.
    pub fn to_rust(&self, compiled: &TokenStream) -> TokenStream {
        emit::emit(&self.program, self.optimized(), compiled)
    }

    /// What the optimiser decides, and why. This runs it.
    pub fn explanations(&self) -> Vec<Explanation> {
        let mut sentences = self.optimized().explanations.clone();
        sentences.sort_by_key(|(at, _)| (at.text.0, at.span));
        let explanation = |(at, sentence): (SourceSpan, _)| Explanation {
            file: (at.text != TextId::default()).then(|| self.program.text(at.text).clone()),
            span: at.span,
            sentence,
        };
        sentences.into_iter().map(explanation).collect()
    }

    /// The types of the values that it leaves, if their number is certain.
    pub fn results(&self) -> Option<Vec<Types>> {
        let stack = &self.program.stack;
        stack.is_exact().then(|| stack.entries.iter().map(tree::Entry::types).collect())
    }

    /// Whether its Rust can get to an async word.
    pub fn may_wait(&self) -> bool {
        let is_async = |id: HostId| self.program.hosts.words[id.index()].is_async;
        self.optimized().dictionary == ir::DictionaryUse::Everything
            || self.optimized().called_hosts().any(is_async)
    }

    /// Whether its Rust needs the runtime's feature `complete`.
    pub fn needs_complete_runtime(&self) -> bool {
        self.optimized().needs_complete_runtime()
    }

    fn optimized(&self) -> &ir::Module {
        self.optimized.get_or_init(|| {
            let mut module = lower::lower(&self.program);
            optimize::optimize(&self.program, &mut module);
            module
        })
    }
}
