//! What joins a program to the Rust around it.

use forthic_runtime::machine::dictionary::{Action, MemoUse};
use forthic_runtime::syntax::{Item, ItemKind};
use forthic_runtime::{Source, Text};

use super::Resolver;
use super::state::{Context, State};
use super::walk::Walk;
use crate::tree::{EntryPoint, Origin, SideEffects, SourceSpan, Stack, StepKind};

impl Resolver {
    pub(super) fn note_capture(&mut self, action: &Action, at: SourceSpan) {
        if let Action::Captured(cell) = action
            && self.captures.iter().all(|(other, _)| other != cell)
        {
            self.captures.push((*cell, at));
        }
    }
}

impl Walk<'_> {
    /// Makes a word of `item`, before it is bound, if it is the `$name` of a Rust variable.
    pub(super) fn offer_capture(&mut self, source: &Source, item: &Item) {
        let token = source.slice(item.span);
        let is_name = |name: &str| syn::parse_str::<syn::Ident>(name).is_ok();
        let is_field = |name: &str| name.parse::<u8>().is_ok_and(|it| it.to_string() == name);
        let is_variable = |path: &str| {
            let mut names = path.split('.');
            names.next().is_some_and(|first| is_name(first) || first == "self")
                && names.all(|name| is_name(name) || is_field(name))
        };
        if self.resolver.may_capture
            && item.kind == ItemKind::Name
            && token.strip_prefix('$').is_some_and(is_variable)
            && self
                .dictionary()
                .find(&token.into())
                .is_none_or(|found| matches!(found, Action::Push(_) | Action::Variable(_)))
        {
            let resolver = &mut *self.resolver;
            if resolver.dictionary.capture(&token.into()).index() == resolver.variables.len() {
                resolver.describe_cell(token.into(), SourceSpan::default());
            }
        }
    }

    /// Starts as if after dynamic code, which is what earlier programs on the machine are.
    pub(super) fn inherit(&mut self) {
        self.side_effects.include(&SideEffects {
            is_dynamic: true,
            may_define: true,
            ..SideEffects::default()
        });
        self.state.stack.forget();
        self.step(StepKind::Guard);
    }

    /// A call of each exported word, once the top level has run.
    pub(super) fn entry_points(&mut self) -> Vec<EntryPoint> {
        let dictionary = self.dictionary();
        let mut names = dictionary.exports();
        // Where everything is exported, Rust cannot name a memo's other two words apart.
        let refreshes = |name: &Text| match dictionary.find(name) {
            Some(Action::Memo { usage, .. }) => usage != MemoUse::Get,
            _ => false,
        };
        names.retain(|name| {
            !(dictionary.dialect().rules().exports_every_definition && refreshes(name))
        });
        names.sort();
        names.dedup();
        let context = Context { scope: self.state.context.scope, ..Context::default() };
        let entry = |name| {
            let text = self.resolver.text_of_string(&name);
            let mut walk = Walk::new(
                self.resolver,
                State::new(Stack::above(Stack::at_start(0).visible()), context.clone()),
                false,
            );
            walk.text(text);
            let walked = walk.finish(Origin::Text(text));
            self.side_effects.include(&walked.body.side_effects);
            EntryPoint { name, body: walked.body, stack: walked.state.stack }
        };
        names.into_iter().map(entry).collect()
    }
}
