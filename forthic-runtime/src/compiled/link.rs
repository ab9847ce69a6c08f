//! The meeting of compiled and interpreted code, whose state is in [`crate::machine::link`].

use std::sync::Arc;

use crate::embed::BUILT_IN;
use crate::machine::builtin::Word;
use crate::machine::dictionary::{ModuleId, ScopeId};
use crate::machine::link::{Entry, Link, Native};
use crate::syntax::parse;
use crate::{Result, Source, SourceRef, Vm};

/// The code that a piece of compiled code came from.
#[derive(Clone, Copy)]
pub enum Body {
    /// The program's definition with this number, counting in the order they are made.
    Definition(usize),
    Text(&'static Source),
}

/// What a program with dynamic code needs.
pub trait Linking {
    /// Starts a program that has bound the sorted names `watched` at compile time.
    fn link(&mut self, watched: &'static [&'static str], counts_words: bool);

    /// Lets the interpreter find the files that the program imports.
    fn embed(&mut self, files: &'static [(&'static str, &'static Source)]);

    /// For a machine that has run other programs: diverges at once if the one in `source` might
    /// find a name already bound by those.
    fn inherit(&mut self, source: &'static Source);

    fn diverged(&self) -> bool;

    /// Repeats in the dictionary the definition at `offset`.
    fn define(&mut self, source: &'static Source, offset: usize) -> Result<()>;

    /// Repeats in the dictionary what a word such as `EXPORT` did at compile time.
    fn declare(&mut self, word: &Word) -> Result<()>;

    /// Opens the module that `path` leads to from the app module.
    fn open_module(&mut self, path: &[&str]);

    /// Closes the current module, unless the word that ran in it has done so.
    fn close_module(&mut self);

    /// Fails if the screen is already loading.
    fn enter_screen(&mut self, name: &str) -> Result<()>;

    fn leave_screen(&mut self);

    /// Lets strings that run in the current modules call `native` for a definition.
    fn link_native(&mut self, definition: usize, inputs: usize, native: Native);

    /// For when the program itself rebinds a name that its compiled strings use.
    fn unlink_natives(&mut self);

    /// Runs a word that may interpret strings or add names.
    fn perform_dynamic(&mut self, word: &Word) -> Result<()>;

    /// Interprets the one item of `body` at `offset`.
    fn interpret_item(&mut self, body: Body, offset: usize) -> Result<()>;

    /// Interprets a program that has diverged before its start.
    fn resume_program(&mut self, source: &'static Source) -> Result<()>;

    /// Interprets all of `body` from `offset` on.
    fn resume(&mut self, body: Body, offset: usize) -> Result<()>;
}

impl Linking for Vm {
    fn link(&mut self, watched: &'static [&'static str], counts_words: bool) {
        self.set_library(BUILT_IN);
        let is_repeat = self.rounds.is_repeat();
        let link = &mut self.world().link;
        // What made an earlier round diverge is still in the dictionary.
        let diverged = is_repeat && link.diverged;
        *link = Link {
            watched,
            counts_words,
            diverged,
            texts: std::mem::take(&mut link.texts),
            ..Link::default()
        };
    }

    fn embed(&mut self, files: &'static [(&'static str, &'static Source)]) {
        self.world().loading.embedded = files;
    }

    fn inherit(&mut self, source: &'static Source) {
        let has_flags = !self.flags.is_empty();
        let world = self.world();
        let dictionary = &world.dictionary;
        let is_loaded = |(name, _): &(&str, _)| dictionary.find_module(&(*name).into()).is_some();
        world.link.diverged = has_flags
            || dictionary.scope() != ScopeId::default()
            || world.loading.embedded.iter().any(is_loaded)
            || world.link.watched.iter().any(|name| !dictionary.leaves_free(name, source));
        if self.profile.is_some() {
            self.notice_profiling();
        }
    }

    #[inline]
    fn diverged(&self) -> bool {
        self.world.as_ref().is_some_and(|world| world.link.diverged)
    }

    fn define(&mut self, source: &'static Source, offset: usize) -> Result<()> {
        self.as_predicted(|vm| vm.run_part(Body::Text(source), offset, 1))
    }

    fn declare(&mut self, word: &Word) -> Result<()> {
        self.as_predicted(|vm| vm.perform(word))
    }

    fn open_module(&mut self, path: &[&str]) {
        self.as_predicted(|vm| {
            vm.change_dictionary(|dictionary| {
                let child = |parent, &name: &&str| dictionary.child_module(parent, &name.into());
                let module = path.iter().fold(ModuleId::default(), child);
                dictionary.open(module);
            });
        });
    }

    #[inline]
    fn close_module(&mut self) {
        Vm::close_module(self);
    }

    fn enter_screen(&mut self, name: &str) -> Result<()> {
        self.begin_screen(name.into())
    }

    fn leave_screen(&mut self) {
        self.loading_screens.pop();
    }

    fn link_native(&mut self, definition: usize, inputs: usize, native: Native) {
        let world = self.world();
        let index = world.link.definitions[definition].index();
        let natives = &mut world.link.natives;
        natives.resize(natives.len().max(index + 1), None);
        natives[index] = Some(Entry { native, inputs, scope: world.dictionary.scope() });
    }

    fn unlink_natives(&mut self) {
        self.world().link.natives.clear();
    }

    #[inline]
    fn perform_dynamic(&mut self, word: &Word) -> Result<()> {
        self.as_dynamic(|vm| vm.perform_late(word))
    }

    fn interpret_item(&mut self, body: Body, offset: usize) -> Result<()> {
        self.as_dynamic(|vm| vm.run_part(body, offset, 1))
    }

    fn resume_program(&mut self, source: &'static Source) -> Result<()> {
        self.resume(Body::Text(source), 0)?;
        self.finish(SourceRef::Static(source))
    }

    fn resume(&mut self, body: Body, offset: usize) -> Result<()> {
        self.run_part(body, offset, usize::MAX)
    }
}

impl Vm {
    #[inline]
    fn as_dynamic(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let scope = self.world().dictionary.scope();
        step(self)?;
        if self.world().dictionary.scope() != scope || !self.flags.is_empty() {
            self.diverge();
        }
        Ok(())
    }

    /// Interprets `count` items of `body`, from the one that ends after `offset`.
    fn run_part(&mut self, body: Body, offset: usize, count: usize) -> Result<()> {
        let world = self.world();
        match body {
            Body::Definition(number) => {
                let definition =
                    Arc::clone(world.dictionary.definition(world.link.definitions[number]));
                let rest =
                    &definition.ops[definition.ops.partition_point(|op| op.span.end <= offset)..];
                self.run_ops(&definition.source, &rest[..count.min(rest.len())], false).map(drop)
            }
            Body::Text(source) => {
                let texts = &mut world.link.texts;
                let known = texts.iter().position(|(text, _)| std::ptr::eq(*text, source));
                let index = known.unwrap_or_else(|| {
                    texts.push((source, parse(source).into()));
                    texts.len() - 1
                });
                let items = Arc::clone(&texts[index].1);
                let rest = &items[items.partition_point(|item| item.span.end <= offset)..];
                self.run_items(&SourceRef::Static(source), &rest[..count.min(rest.len())])
            }
        }
    }
}
