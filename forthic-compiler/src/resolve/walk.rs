//! The walk over one body, an operation at a time.

use std::collections::BTreeSet;

use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::{Action, Dictionary, Op};
use forthic_runtime::syntax::{ItemKind, parse};
use forthic_runtime::{Error, ErrorKind, Value, words};

use super::Resolver;
use super::state::{Flags, State, options_of};
use crate::tree::trace::Event;
use crate::tree::{
    Abstract, Body, Declaration, Dynamic, Finding, Folded, Origin, Problem, Reason, SideEffects,
    SourceSpan, Step, StepKind, TextId, Variables,
};

pub(super) struct Walk<'r> {
    pub resolver: &'r mut Resolver,
    pub state: State,
    pub steps: Vec<Step>,
    pub folded: Vec<Folded>,
    pub side_effects: SideEffects,
    /// The parameters whose constants this body relies on.
    pub demands: BTreeSet<usize>,
    /// The token being resolved.
    pub at: SourceSpan,
    /// The built-in word that it names, if it is one.
    pub builtin: Option<&'static Word>,
    /// Whether the token before it was `~>`.
    pub follows_options: bool,
    /// Whether this body runs exactly once, now. Only such a body may change the dictionary.
    pub is_top_level: bool,
    /// Whether the current operation may have run dynamic code.
    pub needs_guard: bool,
    /// The latest word that changed a container, and how many steps there were after it.
    pub last_change: Option<(SourceSpan, usize)>,
}

/// A body, and what is known after it.
pub(super) struct Walked {
    pub body: Body,
    pub state: State,
    pub demands: BTreeSet<usize>,
}

impl<'r> Walk<'r> {
    pub fn new(resolver: &'r mut Resolver, state: State, is_top_level: bool) -> Self {
        let (steps, folded, side_effects, demands, at) = Default::default();
        Self {
            resolver,
            state,
            steps,
            folded,
            side_effects,
            demands,
            at,
            is_top_level,
            builtin: None,
            follows_options: false,
            needs_guard: false,
            last_change: None,
        }
    }

    pub fn finish(mut self, origin: Origin) -> Walked {
        self.note_where_options_go(None);
        Walked {
            body: Body {
                origin,
                // An editor shows the stack at each literal.
                steps: if self.resolver.trace.is_on {
                    self.steps
                } else {
                    without_discarded(self.steps)
                },
                folded: self.folded,
                side_effects: self.side_effects,
            },
            state: self.state,
            demands: self.demands,
        }
    }

    /// The dictionary, with this body's modules open.
    pub fn dictionary(&mut self) -> &mut Dictionary {
        self.resolver.dictionary.set_scope(self.state.context.scope);
        &mut self.resolver.dictionary
    }

    pub fn token(&self) -> &str {
        self.resolver.texts[self.at.text.0].slice(self.at.span)
    }

    pub fn step(&mut self, kind: StepKind) {
        self.steps.push(Step { kind, at: self.at });
    }

    pub fn report(&mut self, problem: Problem) {
        self.report_at(self.at, problem);
    }

    pub fn report_at(&mut self, at: SourceSpan, problem: Problem) {
        self.step(StepKind::Finding(Box::new(Finding { at, problem })));
    }

    /// Takes on what a body that runs here does.
    pub fn include(&mut self, side_effects: &SideEffects) {
        self.side_effects.include(side_effects);
        self.state.forget_stores(&side_effects.writes);
        self.needs_guard |= side_effects.is_dynamic;
    }

    /// Walks text, binding each name as it is reached.
    pub fn text(&mut self, text: TextId) {
        let source = self.resolver.texts[text.0].clone();
        let is_file = text == TextId::default() || source.name().is_some();
        let runner = self.resolver.trace.enter(text, is_file);
        for item in parse(&source) {
            self.at = SourceSpan { text, span: item.span };
            if let ItemKind::Define(syntax) = &item.kind {
                self.note_where_options_go(None);
                syntax.body.iter().for_each(|item| self.offer_capture(&source, item));
                self.define(&source, syntax);
            } else {
                self.offer_capture(&source, &item);
                let op = self.dictionary().bind(&source, &item);
                self.note_use_of_preset(&op.action);
                self.note_binding(&op, true);
                self.op(text, &op);
            }
            if self.is_top_level {
                self.end_item();
            }
        }
        self.resolver.trace.at = runner;
    }

    pub fn op(&mut self, text: TextId, op: &Op) {
        self.at = SourceSpan { text, span: op.span };
        self.resolver.trace.move_to(self.at);
        self.builtin = if let Action::Builtin(word) = op.action { Some(word) } else { None };
        self.note_where_options_go(Some(&op.action));
        if op.is_name
            && self.resolver.assumed.counts_words
            && !self.is_left_to_interpreter(&op.action)
        {
            self.step(StepKind::Count);
        }
        let (first_step, scope) = (self.steps.len(), self.state.context.scope);
        with_stack(|| self.action(&op.action));
        if std::mem::take(&mut self.needs_guard) {
            if self.is_top_level {
                self.link_definitions(first_step, scope);
            }
            self.step(StepKind::Guard);
        }
    }

    pub fn is_left_to_interpreter(&self, action: &Action) -> bool {
        match action {
            Action::Push(Value::Variable(variable))
            | Action::Variable(variable)
            | Action::Snapshot { cell: variable, .. } => !self.is_declared(*variable),
            Action::Fail(error) => error.kind() == ErrorKind::UnknownWord,
            _ => false,
        }
    }

    pub fn action(&mut self, action: &Action) {
        match action {
            Action::Push(_) | Action::Variable(_) | Action::Snapshot { .. }
                if self.is_left_to_interpreter(action) =>
            {
                self.leave_to_interpreter(None, Reason::MaybeDeclared)
            }
            Action::Push(value) => self.push_constant(value.clone()),
            Action::Builtin(word) => self.builtin(word),
            Action::Call(definition) => self.call(*definition),
            Action::Host(word) => self.host(*word),
            Action::Captured(cell) | Action::Variable(cell) | Action::Snapshot { cell, .. } => {
                self.push_value_of(*cell)
            }
            Action::LocalLiteral(text) => {
                self.push_constant(text.clone().into());
                self.builtin(&words::modern::local_literal::WORD);
            }
            Action::Constant(cell) => self.push_constant_in(*cell),
            Action::OpenNewModule => self.open_new_module(),
            Action::Memo { definition, cell, usage } => self.memo(*definition, *cell, *usage),
            Action::Imported(module, word) => {
                self.action(&Action::OpenModule(*module));
                with_stack(|| self.action(word));
                self.close_module().unwrap_or_default();
            }
            Action::CloseArray => self.close_array(),
            Action::CloseRecord => self.close_record(),
            Action::OpenModule(module) => {
                self.dictionary().open(*module);
                self.state.context.scope = self.resolver.dictionary.scope();
                self.step(StepKind::Declare(Declaration::OpenModule(*module)));
            }
            Action::CloseModule => self.close_module().unwrap_or_else(|error| self.fail(&error)),
            Action::Fail(error) if self.is_trusted(self.at, error) => {
                self.leave_to_interpreter(None, Reason::Trusted)
            }
            Action::Fail(_) if self.is_left_to_interpreter(action) => {
                self.leave_to_interpreter(None, Reason::UnknownWord)
            }
            Action::Fail(error) => self.fail(error),
        }
    }

    /// The interpreter opens it and runs the rest, which is walked only to be checked.
    fn open_new_module(&mut self) {
        self.dynamic(None, Reason::NewModule);
        let offset = self.at.span.start;
        let module = self.dictionary().module_at(offset);
        self.resolver.dictionary.open(module);
        self.state.context.scope = self.resolver.dictionary.scope();
    }

    pub fn close_module(&mut self) -> Result<(), Error> {
        self.dictionary().close()?;
        self.state.context.scope = self.resolver.dictionary.scope();
        self.step(StepKind::Declare(Declaration::CloseModule));
        Ok(())
    }

    pub fn report_failure(&mut self, error: &Error, is_outer: bool) {
        self.report(Problem::Fails {
            kind: error.kind(),
            message: error.message_for(self.token()),
            is_outer,
        });
    }

    /// The current token raises `error` whenever it runs.
    pub fn fail(&mut self, error: &Error) {
        self.report_failure(error, false);
        self.step(StepKind::Fail(error.class(), error.message_for(self.token())));
        self.state.stack.forget();
    }

    pub fn push_constant(&mut self, value: Value) {
        self.step(StepKind::Push(value.clone()));
        self.state.stack.push(Abstract::constant(value));
    }

    /// Drops values that were already taken from the abstract stack.
    pub fn discard(&mut self, count: usize) {
        if count > 0 {
            self.step(StepKind::Discard(count));
        }
    }

    /// Allows the use of what the caller knows about `value`.
    pub fn demand(&mut self, value: &Abstract) -> Abstract {
        self.demands.extend(value.parameter);
        Abstract { parameter: None, ..value.clone() }
    }

    /// Hands the waiting flags to the Vm, for a word that will read them there.
    pub fn hand_over_flags(&mut self) {
        if let Flags::Known(flags) = std::mem::take(&mut self.state.context.flags)
            && !flags.is_empty()
        {
            self.step(StepKind::SetFlags(options_of(&flags).to_value()));
        }
    }

    /// A dynamic step whose effect on the stack the caller works out.
    pub fn dynamic(&mut self, word: Option<&'static Word>, reason: Reason) {
        self.hand_over_flags();
        let is_real = !self.resolver.trace.is_hypothetical;
        self.resolver.trace.note(|| is_real.then_some(Event::Dynamic(reason)));
        self.step(StepKind::Dynamic(Dynamic { word, reason }));
        let (reads, writes) = (Variables::Any, Variables::Any);
        self.include(&SideEffects {
            reads,
            writes,
            is_dynamic: true,
            may_define: reason.may_define(),
            updates: true,
            ..SideEffects::default()
        });
    }

    /// A dynamic step that may do anything.
    pub fn leave_to_interpreter(&mut self, word: Option<&'static Word>, reason: Reason) {
        self.dynamic(word, reason);
        self.state.stack.forget();
    }
}

/// `steps` without the constants that are pushed only to be absorbed by what follows.
fn without_discarded(steps: Vec<Step>) -> Vec<Step> {
    let mut kept: Vec<Step> = Vec::with_capacity(steps.len());
    for mut step in steps {
        if let StepKind::Discard(count) = &mut step.kind {
            while *count > 0 && kept.pop_if(|last| matches!(last.kind, StepKind::Push(_))).is_some()
            {
                *count -= 1;
            }
        }
        if !matches!(step.kind, StepKind::Discard(0)) {
            kept.push(step);
        }
    }
    kept
}
