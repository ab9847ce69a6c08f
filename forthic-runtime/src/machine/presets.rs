//! Variables of the app module that are given a text before the program starts.

use super::Vm;
use super::dictionary::ModuleId;
use crate::{Text, Value};

#[derive(Clone, Default)]
pub(crate) struct Presets(Vec<(Text, Text)>);

impl Presets {
    pub fn add(&mut self, name: &str, text: &str) {
        self.0.push((name.into(), text.into()));
    }

    pub fn names(&self) -> impl Iterator<Item = &Text> {
        self.0.iter().map(|(name, _)| name)
    }

    /// The last text that was given for `name`.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.0.iter().rfind(|(own, _)| own.as_str() == name).map(|(_, text)| text.clone().into())
    }
}

impl Vm {
    /// Makes each preset variable that would hide no word. Compiled code has bound its words by
    /// now, so the others wait until the program makes them.
    pub(crate) fn declare_presets(&mut self) {
        for index in 0..self.presets.0.len() {
            let name = self.presets.0[index].0.clone();
            if !self.world().dictionary.would_hide(&name) {
                self.as_predicted(|vm| vm.variable_named(&name));
            }
        }
    }

    /// What the current module's new variable `name` starts with.
    pub(super) fn first_value(&mut self, name: &str) -> Option<Value> {
        let is_in_app = self.world().dictionary.current_module() == ModuleId::default();
        self.presets.get(name).filter(|_| is_in_app)
    }
}
