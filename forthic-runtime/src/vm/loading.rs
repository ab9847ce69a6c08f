//! Modules that come from files.

use std::path::PathBuf;

use super::Vm;
use crate::dictionary::{ModuleId, imports};
use crate::files::ModuleFiles;
use crate::syntax::parse;
use crate::{Error, Result, Source, SourceRef, Text, Value};

#[derive(Default)]
pub(super) struct Loading {
    /// `None` keeps programs away from the file system.
    pub files: Option<ModuleFiles>,
    /// The files that a compiled program carries, by their modules' names.
    pub embedded: &'static [(&'static str, &'static Source)],
    /// The modules whose files are running, outermost first.
    chain: Vec<(Text, SourceRef)>,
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

    fn load_module(&mut self, name: &Text) -> Result<()> {
        let (dialect, program) = (self.dialect, self.program.clone());
        let world = self.world();
        let loading = &mut world.loading;
        Error::unless_cyclic(loading.chain.iter().map(|(name, _)| name), name)?;
        if world.dictionary.find_module(name).is_some() {
            return Ok(());
        }
        let importer = loading.chain.last().map(|(_, file)| file).or(program.as_ref());
        let source = match (
            loading.embedded.iter().find(|(own, _)| *own == name.as_str()),
            &loading.files,
        ) {
            (Some((_, source)), _) => Some(SourceRef::Static(source)),
            (None, Some(files)) => files
                .find(name, importer.and_then(|file| file.name()))?
                .map(|file| file.imported_into(dialect))
                .transpose()?
                .map(SourceRef::from),
            (None, None) => None,
        };
        let Some(source) = source else { return Ok(()) };
        loading.chain.push((name.clone(), source.clone()));
        self.change_dictionary(|dictionary| {
            let module = dictionary.child_module(ModuleId::default(), name);
            dictionary.open(module);
        });
        let result = self.run_items(&source, &parse(&source));
        self.world().loading.chain.pop();
        if result.is_ok() {
            self.close_module();
        } else {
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
