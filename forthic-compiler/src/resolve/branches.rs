//! Strings that run in place: `INTERPRET`, `IF-RUN` and case tables.

use std::collections::BTreeSet;

use forthic_runtime::machine::builtin::{Options, Word};
use forthic_runtime::syntax::{ItemKind, parse};
use forthic_runtime::value::Types;
use forthic_runtime::{Source, Text, Value, words};

use super::state::State;
use super::walk::{Walk, Walked};
use crate::tree::{
    Abstract, Body, Origin, Problem, Reason, Stack, StepKind, Switch, TextId, height,
};

/// Only a string that runs itself nests deeper than this in one definition.
const DEEPEST_STRING: usize = 16;

/// How much of a high stack a branch is first walked on.
const NEAR_TOP: usize = 32;

impl Walk<'_> {
    /// The one string that a code argument is, if that is known. NULL is the empty string.
    pub(super) fn known_code(&mut self, code: &Abstract) -> Result<Text, Reason> {
        match self.demand(code).any_constant() {
            Some(Value::Text(code)) => Ok(code.clone()),
            Some(Value::Null) => Ok(Text::default()),
            _ if code.types.is_empty() => Ok(Text::default()),
            _ => Err(Reason::UnknownCode),
        }
    }

    /// Walks a string from `state`, unless it must be left to the interpreter.
    pub(super) fn string(&mut self, code: &Text, state: State) -> Result<Walked, Reason> {
        let text = self.admit(code, false)?;
        Ok(self.walk_string(text, state, false))
    }

    /// Walks a string that runs here, once, and carries on after it.
    pub(super) fn in_place(&mut self, text: TextId, is_top_level: bool) -> Body {
        let stack = std::mem::replace(&mut self.state.stack, Stack::unknown());
        let Walked { body, state, demands } =
            self.walk_string(text, self.state.on(stack), is_top_level);
        self.state = state;
        self.absorb(body, demands)
    }

    /// The text of a string that may be walked here.
    pub(super) fn admit(&mut self, code: &Text, is_top_level: bool) -> Result<TextId, Reason> {
        self.resolver.is_runaway |= self.resolver.string_depth >= DEEPEST_STRING;
        if self.resolver.is_runaway {
            return Err(Reason::TooDeep);
        }
        let text = self.resolver.text_of_string(code);
        if !is_top_level && self.adds_to_dictionary(code) {
            return Err(Reason::NestedDeclaration);
        }
        Ok(text)
    }

    fn walk_string(&mut self, text: TextId, state: State, is_top_level: bool) -> Walked {
        let mut walk = Walk::new(self.resolver, state, is_top_level);
        walk.resolver.string_depth += 1;
        walk.text(text);
        walk.resolver.string_depth -= 1;
        walk.resolver.is_runaway &= walk.resolver.string_depth > 0;
        walk.finish(Origin::Text(text))
    }

    /// Whether `code` holds a definition, or opens a module that does not exist yet.
    fn adds_to_dictionary(&mut self, code: &str) -> bool {
        let dictionary = self.dictionary();
        parse(&Source::string(code).or_in(dictionary.dialect())).iter().any(|item| {
            match &item.kind {
                ItemKind::Define(_) => true,
                ItemKind::OpenModule { name } => dictionary
                    .find_module(&code[name.range()].into())
                    .map(|module| dictionary.open(module))
                    .is_none(),
                ItemKind::CloseModule => {
                    dictionary.close().unwrap_or_default();
                    false
                }
                _ => false,
            }
        })
    }

    /// Takes on what a body that has run here does and relies on.
    pub(super) fn absorb(&mut self, body: Body, demands: BTreeSet<usize>) -> Body {
        self.demands.extend(demands);
        self.side_effects.include(&body.side_effects);
        self.needs_guard |= body.side_effects.is_dynamic;
        body
    }

    /// Runs `code` in place of `word` and its `inputs` arguments.
    pub(super) fn inline(&mut self, word: &'static Word, code: &Text, inputs: usize) {
        match self.admit(code, self.is_top_level) {
            Ok(text) => {
                let body = self.in_place(text, self.is_top_level);
                self.discard(inputs);
                self.step(StepKind::Inline(Box::new(body)));
            }
            Err(reason) => self.leave_to_interpreter(Some(word), reason),
        }
    }

    pub(super) fn interpret(&mut self, word: &'static Word, code: &Abstract) {
        if let Ok(code) = self.known_code(code) {
            return self.inline(word, &code, 1);
        }
        let code = self.demand(code);
        let may_do_nothing = code.types.contains(Types::NULL);
        let switched = code.strings().ok_or(Reason::UnknownCode).and_then(|cases| {
            let bodies = self.alternatives(cases, may_do_nothing)?;
            Ok(cases.iter().cloned().zip(bodies).collect())
        });
        match switched {
            Ok(cases) => self.step(StepKind::Switch(Switch { cases, may_be_null: may_do_nothing })),
            Err(reason) => self.leave_to_interpreter(Some(word), reason),
        }
    }

    /// `SWITCH`: lets `pick` choose the string, which is then one of a few that are known.
    pub(super) fn switch(
        &mut self,
        word: &'static Word,
        pick: &'static Word,
        arguments: &[Abstract],
    ) {
        let (cases, otherwise) = (self.demand(&arguments[1]), self.demand(&arguments[2]));
        let codes = cases
            .any_constant()
            .and_then(|cases| words::standard::codes_of(cases).ok())
            .zip(otherwise.any_constant());
        let Some((codes, otherwise)) = codes else {
            return self.leave_to_interpreter(Some(word), Reason::UnknownCode);
        };
        let code = codes.into_iter().fold(Abstract::constant(otherwise.clone()), |any, code| {
            any.join(&Abstract::constant(code.clone()))
        });
        if !(Types::STRING | Types::NULL).contains(code.types) {
            return self.leave_to_interpreter(Some(word), Reason::UnknownCode);
        }
        self.call_function(pick, arguments, &Options::NONE, Vec::new());
        self.state.stack.pop();
        self.interpret(&words::interpret::WORD, &code);
    }

    pub(super) fn if_run(&mut self, word: &'static Word, arguments: &[Abstract]) {
        if let Err(reason) = self.branch(word, &arguments[0], &arguments[1..]) {
            self.leave_to_interpreter(Some(word), reason);
        }
    }

    fn branch(
        &mut self,
        word: &'static Word,
        condition: &Abstract,
        given: &[Abstract],
    ) -> Result<(), Reason> {
        let otherwise = given.get(1).map(|code| self.known_code(code)).transpose()?;
        let mut codes = [self.known_code(&given[0])?, otherwise.unwrap_or_default()];
        let Some(truth) =
            condition.own_constant().map(|value| self.resolver.dialect().is_true(value))
        else {
            let bodies = self.alternatives(&codes, false)?;
            self.discard(given.len());
            self.step(StepKind::Branch { arms: bodies, codes: given.len() });
            return Ok(());
        };
        codes.rotate_left(usize::from(!truth));
        self.check_unreached(&codes[1]);
        self.inline(word, &codes[0], 1 + given.len());
        Ok(())
    }

    /// Checks a string that does not run here, on a stack of which nothing is known.
    pub(super) fn check_unreached(&mut self, code: &Text) {
        let mut stack = Stack::unknown();
        if !self.state.is_reachable() {
            stack.end();
        }
        if let Ok(skipped) = self.string(code, self.state.on(stack).guarded()) {
            self.step(StepKind::Unreached(Box::new(skipped.body)));
        }
    }

    /// Walks strings of which one runs, or none if `may_do_nothing`.
    fn alternatives(&mut self, codes: &[Text], may_do_nothing: bool) -> Result<Vec<Body>, Reason> {
        let (start, arms, is_on_top) = match self.arms_on_top(codes)? {
            Some((start, arms)) => (start, arms, true),
            None => {
                let start = self.state.clone().guarded();
                let arms = self.arms(codes, &start)?;
                (start, arms, false)
            }
        };
        let mut exits =
            arms.iter().map(|arm| arm.state.clone()).chain(may_do_nothing.then(|| start.clone()));
        let first = exits.next().unwrap_or_else(|| start.clone());
        let exit = exits.try_fold(first, State::join).ok_or(Reason::UnbalancedState)?;
        let mut whole = std::mem::replace(&mut self.state, exit).stack;
        if is_on_top {
            whole.entries.truncate(whole.entries.len() - NEAR_TOP);
            self.state.stack.entries.drain(..).for_each(|entry| whole.push_entry(entry));
            self.state.stack = whole;
        }

        let changes: Option<Vec<isize>> =
            arms.iter().map(|arm| change(&start.stack, &arm.state.stack)).collect();
        if let Some(changes) = changes
            && let Some(other) = changes.iter().position(|change| *change != changes[0])
        {
            let arm = |index: usize| (codes[index].clone(), changes[index]);
            self.report(Problem::UnevenBranches([arm(0), arm(other)]));
        }
        Ok(arms.into_iter().map(|arm| self.absorb(arm.body, arm.demands)).collect())
    }

    fn arms(&mut self, codes: &[Text], start: &State) -> Result<Vec<Walked>, Reason> {
        codes.iter().map(|code| self.string(code, start.clone())).collect()
    }

    /// Walks branches on the top of a high stack, which saves copying it, if they stay there.
    fn arms_on_top(&mut self, codes: &[Text]) -> Result<Option<(State, Vec<Walked>)>, Reason> {
        let entries = &self.state.stack.entries;
        if entries.len() < 2 * NEAR_TOP || !self.state.is_reachable() {
            return Ok(None);
        }
        let entries = entries[entries.len() - NEAR_TOP..].to_vec();
        let start = self.state.on(Stack { entries, ..Stack::above([]) }).guarded();
        let arms = self.arms(codes, &start)?;
        let stays = |Walked { state: State { stack, .. }, .. }: &Walked| {
            stack.has_floor() && stack.pulled == 0
        };
        Ok(arms.iter().all(stays).then_some((start, arms)))
    }
}

/// By how much the height has changed, if that is one number.
fn change(before: &Stack, after: &Stack) -> Option<isize> {
    let net = |stack: &Stack| {
        let (least, most) = height(&stack.entries);
        (least.cast_signed() - stack.pulled.cast_signed(), most - least)
    };
    let (before_net, after_net) = (net(before), net(after));
    (after.has_floor() && before_net.1 == after_net.1 && after_net.1 < usize::MAX / 2)
        .then_some(after_net.0 - before_net.0)
}
