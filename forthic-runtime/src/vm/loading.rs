//! Modules that come from files.

use std::path::PathBuf;

use foldhash::HashMap;

use super::{Parsed, Vm, World};
use crate::dictionary::{ModuleId, imports};
use crate::files::ModuleFiles;

use crate::{Error, Result, Source, SourceRef, Text, Value};

#[derive(Default)]
pub(super) struct Loading {
    /// `None` keeps programs away from the file system.
    pub files: Option<ModuleFiles>,
    /// The files that a compiled program carries, by their modules' names.
    pub embedded: &'static [(&'static str, &'static Source)],
    /// The modules whose files are running, outermost first.
    chain: Vec<(Text, SourceRef)>,
    /// For a program that runs in rounds: each module's file, and the latest round that ran it.
    repeated: HashMap<Text, (Parsed, u64)>,
}

impl Vm {
    /// Lets `USE-MODULES` read `name.forthic` from `folder`, and from beside a file that imports
    /// it. Until this is called, no program reads any file.
    pub fn add_module_folder(&mut self, folder: impl Into<PathBuf>) {
        self.world().loading.files.get_or_insert_default().folders.push(folder.into());
    }

    /// Lets `USE-MODULES` read files where `files` says.
    #[doc(hidden)]
    pub fn read_modules_from(&mut self, files: ModuleFiles) {
        self.world().loading.files = Some(files);
    }

    /// Runs the file of each module that `entries` name and that does not exist yet.
    pub(crate) fn load_modules(&mut self, entries: &Value) -> Result<()> {
        imports(entries, true).try_for_each(|(name, _)| self.load_module(name))
    }

    /// The file to run for an import of `name`, if the module needs one.
    fn file_to_run(&mut self, name: &Text) -> Result<Option<Parsed>> {
        let (dialect, program, round) = (self.dialect, self.program.clone(), self.rounds.number);
        let World { dictionary, loading, link, .. } = self.world();
        Error::unless_cyclic(loading.chain.iter().map(|(name, _)| name), name)?;
        if let Some((file, latest)) = loading.repeated.get_mut(name) {
            let is_due = std::mem::replace(latest, round) < round && !link.is_predicted();
            return Ok(is_due.then(|| file.clone()));
        }
        let exists = dictionary.find_module(name).is_some();
        let importer = loading.chain.last().map(|(_, file)| file).or(program.as_ref());
        let source = match (
            loading.embedded.iter().find(|(own, _)| *own == name.as_str()),
            &loading.files,
        ) {
            // Compiled code has run it, and the interpreter may have to in a later round.
            (Some((_, source)), _) if !exists || round > 0 => Some(SourceRef::Static(source)),
            (None, Some(files)) if !exists => files
                .find(name, importer.and_then(|file| file.name()))?
                .map(|file| file.imported_into(dialect))
                .transpose()?
                .map(SourceRef::from),
            _ => None,
        };
        let file = source.map(Parsed::new);
        loading.repeated.extend(
            file.iter().filter(|_| round > 0).map(|file| (name.clone(), (file.clone(), round))),
        );
        Ok(file.filter(|_| !exists))
    }

    fn load_module(&mut self, name: &Text) -> Result<()> {
        let Some(Parsed { source, items }) = self.file_to_run(name)? else { return Ok(()) };
        self.world().loading.chain.push((name.clone(), source.clone()));
        self.change_dictionary(|dictionary| {
            let module = dictionary.child_module(ModuleId::default(), name);
            dictionary.open(module);
        });
        let result = self.run_items(&source, &items);
        self.world().loading.chain.pop();
        if result.is_ok() {
            self.close_module();
        } else if !self.rounds.have_begun() {
            // So that a later import reads the mended file.
            self.world().dictionary.forget_module(name);
        }
        result
    }
}

impl Error {
    /// Fails if `name` is among the modules that are `loading`.
    #[doc(hidden)]
    pub fn unless_cyclic<'a>(
        loading: impl Iterator<Item = &'a Text>,
        name: &'a Text,
    ) -> Result<()> {
        let cycle: Vec<&str> =
            loading.skip_while(|own| *own != name).chain([name]).map(Text::as_str).collect();
        if cycle.len() == 1 {
            Ok(())
        } else {
            Err(Self::invalid(format!("found a cycle of imports: {}", cycle.join(" -> "))))
        }
    }
}
