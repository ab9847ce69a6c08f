//! What a checker needs to know of a machine, and how a program leaves that as it was.

use super::dictionary::{Dictionary, HostId};
use super::{Library, ModuleFiles, Vm};
use crate::{Result, SourceRef, Text};

#[derive(Clone)]
pub struct Outline {
    /// In it, the machine's definitions are host words.
    pub dictionary: Dictionary,
    /// Each one's module, name and effect, indexed by [`HostId`].
    pub hosts: Vec<[String; 3]>,
    /// Indexed by [`VariableId`](crate::value::VariableId).
    pub variables: Vec<Text>,
    pub files: Option<ModuleFiles>,
}

impl Vm {
    /// The machine as `program` would find it.
    pub(crate) fn outline(
        &self,
        program: SourceRef,
        library: &'static dyn Library,
    ) -> Result<Outline> {
        let mut copy = Self {
            dialect: self.dialect,
            hosts: self.hosts.clone(),
            io_words: self.io_words,
            ..Self::default()
        };
        if let Some(dictionary) = self.dictionary() {
            copy.world().dictionary = dictionary.clone();
        }
        copy.set_library(library);
        copy.start(program)?;
        let mut hosts: Vec<_> = self.host_words().collect();
        let [any, value] = [0, 1].map(|index| HostId::from_index(hosts.len() + index));
        hosts.extend([["", "", "( -- ? )"], ["", "", "( -- value )"]]);
        let (dictionary, variables) = copy.world().dictionary.outline(any, value);
        let files = self.world.as_ref().and_then(|world| world.loading.files.clone());
        let hosts = hosts.into_iter().map(|heading| heading.map(str::to_owned)).collect();
        Ok(Outline { dictionary, hosts, variables, files })
    }

    /// Runs `call`, and then forgets what it has defined and stored.
    pub(crate) fn in_isolation<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> T {
        let (dictionary, variables) = (self.world().dictionary.clone(), self.variables.clone());
        let (dialect, zone, flags) = (self.dialect, self.zone, std::mem::take(&mut self.flags));
        let profile = self.profile.take();
        let result = call(self);
        self.world().dictionary.restore(dictionary);
        if self.dialect != dialect {
            self.set_dialect(dialect);
        }
        (self.variables, self.zone, self.flags, self.profile) = (variables, zone, flags, profile);
        result
    }
}
