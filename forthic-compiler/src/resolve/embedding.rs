//! What joins a program to the Rust around it.

use forthic_runtime::dictionary::{Action, MemoUse};

use super::Resolver;
use super::state::{Context, State};
use super::walk::Walk;
use crate::tree::{Effects, EntryPoint, Origin, Spot, Stack, StepKind};
use forthic_runtime::Text;

impl Resolver {
    /// Makes a word of each `$name` in `text`. Only those that are bound as code are captured.
    pub(super) fn offer_captures(&mut self, text: &str) {
        for after in text.split('$').skip(1) {
            let name = after
                .split(|next: char| !next.is_alphanumeric() && next != '_')
                .next()
                .unwrap_or_default();
            if syn::parse_str::<syn::Ident>(name).is_ok() || name == "self" {
                let name = format!("${name}").into();
                if self.dictionary.capture(&name).index() == self.variables.len() {
                    self.describe_cell(name, Spot::default());
                }
            }
        }
    }

    pub(super) fn note_capture(&mut self, action: &Action, spot: Spot) {
        if let Action::Captured(cell) = action
            && self.captures.iter().all(|(other, _)| other != cell)
        {
            self.captures.push((*cell, spot));
        }
    }
}

impl Walk<'_> {
    /// Starts as if after dynamic code, which is what earlier programs on the machine are.
    pub(super) fn inherit(&mut self) {
        self.effects.include(&Effects { is_dynamic: true, may_define: true, ..Effects::default() });
        self.state.stack.forget();
        self.step(StepKind::Guard);
    }

    /// A call of each exported word, once the top level has run.
    pub(super) fn entry_points(&mut self) -> Vec<EntryPoint> {
        let dictionary = self.dictionary();
        let mut names = dictionary.exports();
        // The modern dialect exports everything, and Rust cannot name a memo's other two words apart.
        let refreshes = |name: &Text| match dictionary.find(name) {
            Some(Action::Memo { usage, .. }) => usage != MemoUse::Get,
            _ => false,
        };
        names.retain(|name| !(dictionary.dialect().is_modern() && refreshes(name)));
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
            self.effects.include(&walked.body.effects);
            EntryPoint { name, body: walked.body, stack: walked.state.stack }
        };
        names.into_iter().map(entry).collect()
    }
}
