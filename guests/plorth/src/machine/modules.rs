//! `import`.

use std::collections::HashMap;
use std::mem::{replace, take};
use std::path::{Component, Path, PathBuf};

use forthic_guest::Name;
use forthic_runtime::formats::read_source;
use forthic_runtime::{Error, ErrorKind, Result, SourceRef};

use super::Machine;
use crate::parser::parse;
use crate::value::Quote;

#[derive(Default)]
pub struct Modules {
    /// The file whose top level is running.
    pub current: String,
    /// The top level of each file that a built program carries.
    pub carried: HashMap<String, Quote>,
    /// The words of each file that has been imported, or `None` while it is running.
    exports: HashMap<String, Option<Vec<(Name, Quote)>>>,
}

/// The name of the file that `path` means in the file called `importer`.
pub fn file_for(path: &str, importer: &str) -> String {
    let extension = if path.ends_with(".plorth") { "" } else { ".plorth" };
    let mut plain = PathBuf::new();
    for part in Path::new(importer).with_file_name(format!("{path}{extension}")).components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain.display().to_string()
}

pub fn read(file: &str) -> Result<SourceRef> {
    read_source(file.as_ref())
        .map(SourceRef::from)
        .map_err(|error| Error::new(ErrorKind::UnknownModule, error.message()))
}

impl Machine {
    /// A file runs once, with a stack and locals of its own. Each import defines all its words.
    pub(crate) fn import(&mut self, path: &str) -> Result<()> {
        let file = file_for(path, &self.modules.current);
        let words = match self.modules.exports.get(&file) {
            Some(Some(words)) => words.clone(),
            Some(None) => {
                return Err(Error::new(
                    ErrorKind::UnknownModule,
                    format!("`{file}` imports itself"),
                ));
            }
            None => self.load(file)?,
        };
        words.into_iter().for_each(|(name, quote)| self.define(&name, quote));
        Ok(())
    }

    fn load(&mut self, file: String) -> Result<Vec<(Name, Quote)>> {
        let top_level = match self.modules.carried.get(&file) {
            Some(carried) => carried.clone(),
            None => parse(&read(&file)?, None)?,
        };
        self.modules.exports.insert(file.clone(), None);
        let (stack, locals, importer) = (
            take(&mut self.stack),
            take(&mut self.locals),
            replace(&mut self.modules.current, file.clone()),
        );
        let outcome = self.run(&top_level);
        (self.stack, self.modules.current) = (stack, importer);
        let own = replace(&mut self.locals, locals);
        self.modules.exports.remove(&file);
        outcome?;
        let words: Vec<_> =
            own.iter().filter_map(|(name, quote)| Some((name.clone(), quote.clone()?))).collect();
        self.modules.exports.insert(file, Some(words.clone()));
        Ok(words)
    }
}
