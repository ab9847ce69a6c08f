//! Turns what resolving found into messages.
//!
//! How much a finding matters depends on how the program gets there, so the tree is visited in the
//! order it runs. Definitions that nothing calls come last.

mod brackets;
mod comments;
mod doubts;
mod embedding;
mod fallback;
mod files;
mod problem;
mod reach;
mod samples;
mod stack_effects;
mod underflow;
mod variables;

use std::collections::{HashMap, HashSet};

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::dictionary::DefinitionId;
use forthic_runtime::{ErrorKind, Source, Span, Text};

pub use self::embedding::{Capture, Export, FieldRead};
pub use self::fallback::Fallback;
use self::files::Files;
use self::reach::Reach;
pub use self::samples::Samples;
pub use self::stack_effects::InferredEffect;
use crate::diagnostic::{Diagnostic, Severity};
use crate::hosts::has_prefix;
use crate::infer::Inference;
use crate::settings::Settings;
use crate::tree::{Body, Finding, InstanceId, Problem, Program, SourceSpan, Step, StepKind};

pub struct Report {
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    pub fallbacks: Vec<Fallback>,
    pub effects: Vec<InferredEffect>,
    pub captures: Vec<Capture>,
    pub exports: Vec<Export>,
}

struct Checker<'p> {
    program: &'p Program,
    settings: &'p Settings,
    files: &'p Files,
    /// The steps that lead to the current body, outermost first.
    path: Vec<&'p Step>,
    visited: HashSet<(InstanceId, Reach)>,
    /// For each definition, the first instance that was visited.
    first_instances: Vec<Option<InstanceId>>,
    /// Whether dynamic code may have defined words by now.
    is_open: bool,
    /// Whether the program runs for each line, and skips one by leaving nothing.
    is_filter: bool,
    /// The prefixes of modules that were reported as unknown.
    unknown_prefixes: Vec<Text>,
    /// Where each name is last defined, in any module.
    defined: HashMap<&'p str, SourceSpan>,
    /// For each word that reaches below its string's arguments, the warning about that.
    greedy_bodies: Vec<(SourceSpan, Diagnostic)>,
    /// The words that are reported as running out of values, which is the same mistake.
    starved: HashSet<SourceSpan>,
    usage: variables::Usage,
    diagnostics: Vec<Diagnostic>,
    fallbacks: Vec<Fallback>,
}

pub fn check(program: &Program, settings: &Settings, samples: &Samples) -> Report {
    let name = |index| program.dictionary.definition(DefinitionId::from_index(index)).name.as_str();
    let files = Files::of(program);
    let mut checker = Checker {
        program,
        settings,
        files: &files,
        path: Vec::new(),
        visited: HashSet::new(),
        first_instances: vec![None; program.definitions.len()],
        is_open: program.shares_vm,
        is_filter: samples.start.by_lines,
        unknown_prefixes: Vec::new(),
        defined: program
            .definitions
            .iter()
            .enumerate()
            .map(|(index, info)| (name(index), info.at))
            .collect(),
        greedy_bodies: Vec::new(),
        starved: HashSet::new(),
        usage: variables::Usage::default(),
        diagnostics: Vec::new(),
        fallbacks: Vec::new(),
    };
    checker.body(&program.main, Reach::default());
    program.entries.iter().for_each(|entry| checker.body(&entry.body, Reach::default()));
    // Callers come after their callees, and know more about how those are used.
    for (index, definition) in program.definitions.iter().enumerate().rev() {
        if let (None, Some(sample)) = (checker.first_instances[index], definition.sample) {
            let is_tentative = program.instance(sample).body.side_effects.reads_memo;
            checker
                .instance(sample, Reach { is_never_run: true, is_tentative, ..Reach::default() });
        }
    }
    let greedy =
        checker.greedy_bodies.drain(..).filter(|(word, _)| !checker.starved.contains(word));
    checker.diagnostics.extend(greedy.map(|(_, warning)| warning));
    checker.check_brackets_in_definitions();
    checker.check_variables();
    let mut effects = checker.check_effects();
    let (captures, exports) = (checker.captures(), checker.exports());
    checker.check_forth_comments();
    checker.add_doubts(&Inference::new(program).doubts(&samples.start));
    checker.diagnostics.extend(samples.warnings.iter().cloned());

    let Checker { mut diagnostics, mut fallbacks, .. } = checker;
    fallbacks.sort_by_key(|fallback| fallback.span);
    fallbacks.dedup_by_key(|fallback| fallback.span);
    if settings.deny_dynamic {
        diagnostics
            .extend(fallbacks.iter().map(|it| Diagnostic { is_denied: true, ..it.refusal() }));
    }
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
    diagnostics.dedup_by_key(|diagnostic| diagnostic.span);
    for diagnostic in diagnostics.iter_mut().filter(|_| settings.deny_warnings) {
        if std::mem::replace(&mut diagnostic.severity, Severity::Error) == Severity::Warning {
            diagnostic.is_denied = true;
            diagnostic.notes.push("`--deny-warnings` makes this warning an error".to_owned());
        }
    }
    diagnostics.iter_mut().for_each(|diagnostic| files.place_diagnostic(diagnostic));
    fallbacks.iter_mut().for_each(|it| (it.file, it.span) = files.place(it.span));
    effects.iter_mut().for_each(|it| (it.file, it.span) = files.place(it.span));
    Report { diagnostics, fallbacks, effects, captures, exports }
}

impl<'p> Checker<'p> {
    /// All of the program's files as one.
    fn file(&self) -> &'p Source {
        &self.files.joined
    }

    /// Where a token stands in the file. A string is found by its text, as run-time errors find it.
    fn locate(&self, at: SourceSpan) -> Span {
        let in_file =
            self.path.iter().rposition(|step| self.files.start_of(step.at.text).is_some());
        let callers = self.path[in_file.unwrap_or(0)..].iter().map(|step| step.at);
        callers.chain([at]).fold(Span::default(), |caller, at| self.locate_from(at, caller))
    }

    fn locate_from(&self, at: SourceSpan, caller: Span) -> Span {
        if let Some(start) = self.files.start_of(at.text) {
            return at.span.shifted(start);
        }
        let start = self.file().find_literal(self.program.text(at.text).text(), caller.start);
        start.map_or(caller, |start| at.span.shifted(start))
    }

    /// The string or dot symbol with this text near `user`, or else `user`.
    fn locate_text(&self, text: &str, user: Span) -> Span {
        let start = self.file().find_literal(text, user.start).filter(|_| !text.is_empty());
        start.map_or(user, |start| Span::new(start, start + text.len()))
    }

    fn instance(&mut self, id: InstanceId, reach: Reach) {
        if self.visited.insert((id, reach)) {
            let instance = self.program.instance(id);
            self.first_instances[instance.definition.index()].get_or_insert(id);
            self.body(&instance.body, reach);
        }
    }

    fn body(&mut self, body: &'p Body, reach: Reach) {
        with_stack(|| body.steps.iter().for_each(|step| self.step(step, reach)));
    }

    fn step(&mut self, step: &'p Step, reach: Reach) {
        self.usage.note(step, self.program);
        if let StepKind::Finding(finding) = &step.kind {
            return self.finding(finding, reach);
        } else if let StepKind::Mentions(module, Some(names)) = &step.kind {
            self.check_template(*module, names, step.at);
        } else if let StepKind::Dynamic(dynamic) = &step.kind {
            self.is_open |= dynamic.reason.may_define();
            if !reach.is_never_run {
                let (span, word) = (self.locate(step.at), self.program.token(step.at));
                self.fallbacks.extend(Fallback::new(dynamic.reason, span, word));
            }
        }
        let bodies = step.kind.bodies();
        // What one iteration defines, the next may use.
        self.is_open |= matches!(step.kind, StepKind::Word(_) | StepKind::Loop(_))
            && bodies.iter().any(|body| body.side_effects.may_define);
        self.path.push(step);
        if let StepKind::Call(id) | StepKind::Interpreted(id) = step.kind {
            self.instance(id, reach);
        }
        for (index, body) in bodies.into_iter().enumerate() {
            self.body(body, reach.of_body(&step.kind, index, body));
        }
        self.path.pop();
    }

    fn finding(&mut self, finding: &Finding, reach: Reach) {
        if (reach.is_conditional && finding.problem.is_outer())
            || self.may_be_made(&finding.problem)
        {
            return;
        }
        let loops = |step: &&Step| matches!(step.kind, StepKind::Word(_) | StepKind::Loop(_));
        if self.is_filter
            && matches!(finding.problem, Problem::UnevenBranches(_))
            && !self.path.iter().any(loops)
        {
            return;
        }
        let mut diagnostic = self.describe(finding);
        if let Problem::UnknownWord { .. } = finding.problem {
            let word = self.program.token(finding.at);
            if self.unknown_prefixes.iter().any(|prefix| has_prefix(word, prefix)) {
                return;
            }
        } else if let Problem::UnevenBody { extra: ..0, needed_by } = finding.problem {
            return self.greedy_bodies.push((needed_by, diagnostic));
        } else if let Problem::Underflow(underflow) = &finding.problem {
            self.starved.insert(underflow.need.by);
        } else if let Problem::UnknownModule { prefix, .. } = &finding.problem {
            self.unknown_prefixes.push(prefix.clone());
        }
        if reach.is_tentative && finding.problem.is_outer() {
            diagnostic = diagnostic.softened(problem::MAY_NOT_RUN);
        }
        if self.is_open
            && !self.is_of_host(finding)
            && matches!(
                finding.problem,
                Problem::UnknownWord { .. }
                    | Problem::UnknownModule { .. }
                    | Problem::UnknownVariable { .. }
            )
        {
            diagnostic = diagnostic.softened(
                "dynamic code runs earlier and may define it, so it is looked up at run time",
            );
        }
        if reach.is_never_run && matches!(finding.problem, Problem::UnknownVariable { .. }) {
            diagnostic = diagnostic.softened("nothing here runs this code");
        }
        let is_mistake = matches!(
            finding.problem,
            Problem::CannotWait | Problem::Fails { kind: ErrorKind::Denied, .. }
        );
        if reach.is_caught && !is_mistake {
            diagnostic = diagnostic.softened("the program catches the errors of this code");
        }
        let call = self
            .path
            .iter()
            .rposition(|step| matches!(step.kind, StepKind::Call(_) | StepKind::Interpreted(_)));
        if let Some(call) = call.filter(|_| finding.problem.is_outer()) {
            let inner = self.path.split_off(call);
            diagnostic = diagnostic.related(self.locate(inner[0].at), "in this call");
            self.path.extend(inner);
        }
        self.diagnostics.push(diagnostic);
    }
}
