//! Moves words between modules.

use super::{Action, Dictionary, HostId, ModuleId};
use crate::base::hints;
use crate::{Error, ErrorKind, Result, Text, Value};

impl Dictionary {
    /// Lets other modules import these words of the current one. They may be defined later.
    pub fn export(&mut self, names: &Value) -> Result<()> {
        let names = names.expect_names()?;
        self.current().exports.extend(names);
        Ok(())
    }

    /// Adds the exported words of each module to the app module.
    ///
    /// An entry is a name or `[name prefix]`. A bare name is its own prefix if `prefixed`.
    pub fn import(&mut self, entries: &Value, prefixed: bool) -> Result<()> {
        for entry in entries.expect_items()? {
            let (name, prefix) = match (entry, entry.as_array()) {
                (Value::Text(name), _) => (name, if prefixed { name.as_str() } else { "" }),
                (_, Some([Value::Text(name), Value::Text(prefix)])) => (name, prefix.as_str()),
                _ => return Err(Error::expected("a module's name, or [name prefix]", entry)),
            };
            let unknown = || {
                Error::new(ErrorKind::UnknownModule, format!("unknown module `{name}`"))
                    .with_help(hints::for_module(name))
            };
            for (name, action) in self.words_to_import(name).ok_or_else(unknown)? {
                let name = if prefix.is_empty() { name } else { format!("{prefix}.{name}").into() };
                self.add_word(ModuleId::default(), name, action);
            }
        }
        Ok(())
    }

    pub(super) fn exports_of(&self, module: ModuleId) -> Vec<Text> {
        let module = &self.modules[module.index()];
        let is_defined = |action: &Action| {
            self.dialect.rules().exports_every_definition
                && matches!(action, Action::Call(_) | Action::Memo { .. } | Action::Constant(_))
        };
        let defined =
            module.words.iter().filter(|(_, action)| is_defined(action)).map(|(name, _)| name);
        module.exports.iter().chain(defined).cloned().collect()
    }

    /// Whether `name` can be imported without a file.
    pub fn can_import(&self, name: &Text) -> bool {
        self.words_to_import(name).is_some()
    }

    /// Adds an exported word to a module of the app module, or to that itself if `module` is empty.
    pub fn add_host_word(&mut self, module: &Text, name: Text, word: HostId) {
        let app = ModuleId::default();
        let module = if module.is_empty() { app } else { self.child_module(app, module) };
        self.modules[module.index()].exports.extend((module != app).then(|| name.clone()));
        self.add_word(module, name, Action::Host(word));
    }

    /// The program's own modules come before the built-in ones.
    fn words_to_import(&self, name: &Text) -> Option<Vec<(Text, Action)>> {
        let Some(id) = self.find_module(name) else {
            let is_asked_for = |own: &str| {
                own == name.as_str() && self.dialect.rules().gated_modules.contains(&own)
            };
            let io = self
                .io_words
                .iter()
                .filter(|(own, _)| is_asked_for(own))
                .flat_map(|(_, words)| *words);
            let built_in: Vec<_> = self
                .library?
                .module(name, self.dialect)
                .into_iter()
                .chain(io)
                .map(|word| (word.name.into(), Action::Builtin(word)))
                .collect();
            return (!built_in.is_empty()).then_some(built_in);
        };
        let import = |name: Text| match self.modules[id.index()].words.get(&name)?.clone() {
            // The strings that it is given are its caller's.
            host @ Action::Host(_) => Some((name, host)),
            own if !self.dialect.rules().modules_reach_out => Some((name, own)),
            own => Some((name, Action::Imported(id, Box::new(own)))),
        };
        Some(self.exports_of(id).into_iter().filter_map(import).collect())
    }
}

/// The modules that an import's argument names, each with its prefix.
pub fn imports(entries: &Value, prefixed: bool) -> impl Iterator<Item = (&Text, Text)> {
    entries.as_array().unwrap_or_default().iter().filter_map(move |entry| {
        match (entry, entry.as_array()) {
            (Value::Text(name), _) => {
                Some((name, if prefixed { name.clone() } else { Text::default() }))
            }
            (_, Some([Value::Text(name), Value::Text(prefix)])) => Some((name, prefix.clone())),
            _ => None,
        }
    })
}
