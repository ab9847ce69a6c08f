//! Modules that come from files.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::vm::World;
use super::{Library, Parsed, Vm};
use crate::formats::read_source_as;
use crate::machine::dictionary::{ModuleId, imports};
use crate::{Error, Result, Source, SourceRef, Text, Value};

/// Where the files of modules are looked for.
#[derive(Clone, Debug, Default)]
pub struct ModuleFiles {
    /// What relative paths start from. Messages name files without it.
    pub root: PathBuf,
    /// After the importing file's own folder.
    pub folders: Vec<PathBuf>,
}

impl ModuleFiles {
    /// Where the module `name` may be, for an import in the file called `importer`.
    pub(crate) fn candidates(
        &self,
        library: &dyn Library,
        name: &str,
        importer: Option<&str>,
    ) -> Vec<PathBuf> {
        // A name is no path, so that an import cannot leave these folders.
        if name.is_empty() || name.contains(['/', '\\', ':']) {
            return Vec::new();
        }
        let beside =
            importer.filter(|name| *name != "<string>").and_then(|file| Path::new(file).parent());
        let folders = beside.into_iter().chain(self.folders.iter().map(PathBuf::as_path));
        // `text.forthic` may import the standard module `text`.
        let is_itself = |path: &PathBuf| {
            library.is_standard_module(name) && importer.is_some_and(|file| path == Path::new(file))
        };
        folders
            .map(|folder| folder.join(format!("{name}.forthic")))
            .filter(|path| !is_itself(path))
            .collect()
    }

    /// The first of those that exists.
    pub(crate) fn search(
        &self,
        library: &dyn Library,
        name: &str,
        importer: Option<&str>,
    ) -> Result<Option<Source>> {
        let mut paths = self.candidates(library, name, importer).into_iter();
        let found = paths.find(|path| self.root.join(path).is_file());
        found
            .map(|path| read_source_as(&path.display().to_string(), &self.root.join(path)))
            .transpose()
    }
}

#[derive(Clone, Default)]
pub(crate) struct Loading {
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

    /// Runs the file of each module that `entries` name and that does not exist yet.
    pub(crate) fn load_modules(&mut self, entries: &Value) -> Result<()> {
        imports(entries, true).try_for_each(|(name, _)| self.load_module(name))
    }

    /// The file to run for an import of `name`, if the module needs one.
    fn file_to_run(&mut self, name: &Text) -> Result<Option<Parsed>> {
        let (dialect, program, round) = (self.dialect, self.program.clone(), self.rounds.number);
        let library = self.library;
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
            (None, Some(files)) if !exists && let Some(library) = library => files
                .search(library, name, importer.and_then(|file| file.name()))?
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
