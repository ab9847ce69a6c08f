//! Modules that come from files.

use forthic_runtime::machine::dictionary::{Action, ModuleId, imports};
use forthic_runtime::{Error, Result, Text, Value};

use super::walk::{Walk, Walked};
use crate::tree::{Origin, StepKind, TextId};

impl Walk<'_> {
    /// Runs in place the file of each module that `entries` name and that does not exist yet.
    pub(super) fn load_modules(&mut self, entries: &Value) -> Result<()> {
        imports(entries, true).try_for_each(|(name, _)| self.load_module(name))
    }

    fn load_module(&mut self, name: &Text) -> Result<()> {
        Error::unless_cyclic(self.resolver.loading_files.iter().map(|(name, _)| name), name)?;
        if self.dictionary().find_module(name).is_some() {
            return Ok(());
        }
        let resolver = &mut *self.resolver;
        let importer = resolver.loading_files.last().map_or(TextId::default(), |(_, file)| *file);
        let found =
            resolver.modules.as_ref().map(|find| find(name, resolver.texts[importer.0].name()));
        let Some(source) = found.transpose()?.flatten() else { return Ok(()) };
        resolver.fuel.add_for(source.text());
        let file = TextId(resolver.texts.len());
        resolver.texts.push(source.imported_into(resolver.dialect())?.into());
        resolver.files.push((name.clone(), file));
        resolver.loading_files.push((name.clone(), file));

        let module = resolver.dictionary.child_module(ModuleId::default(), name);
        self.action(&Action::OpenModule(module));
        let mut walk = Walk::new(self.resolver, self.state.clone(), true);
        if self.needs_guard {
            // The file before this one may have diverged.
            walk.step(StepKind::Guard);
        }
        walk.text(file);
        let Walked { body, state, demands } = walk.finish(Origin::Text(file));
        self.state = state;
        let body = self.absorb(body, demands);
        self.step(StepKind::Inline(Box::new(body)));
        self.resolver.loading_files.pop();
        self.close_module().unwrap_or_default();
        Ok(())
    }
}
