//! Spreads a program's helpers over modules, most of them in files of their own.

use fastrand::Rng;
use forthic_runtime::{Dialect, Record};

use super::{DEPTH, Generator};

/// A module may import those before it.
const NAMES: [&str; 2] = ["base", "tools"];

#[derive(Clone, Copy)]
pub struct Module {
    name: &'static str,
    /// It holds the helpers before this one that no earlier module holds.
    end: usize,
    /// What its words are imported under.
    prefix: Option<&'static str>,
    is_file: bool,
}

pub fn plan(helpers: usize, dialect: Dialect, rng: &mut Rng) -> Vec<Module> {
    let mut ends: Vec<_> = (0..rng.usize(1..=NAMES.len())).map(|_| rng.usize(..=helpers)).collect();
    ends.sort_unstable();
    if rng.bool() {
        *ends.last_mut().expect("there is a module") = helpers;
    }
    let module = |(name, end)| Module {
        name,
        end,
        prefix: [None, None, Some(name), Some(&name[..1])][rng.usize(..4)],
        // A module that braces make afresh cannot be imported.
        is_file: dialect.rules().braces_open_new_modules || rng.u8(..5) > 0,
    };
    NAMES.into_iter().zip(ends).map(module).collect()
}

impl Generator {
    /// The module that defines `helper`, unless the main file does.
    pub(super) fn home(&self, helper: usize) -> Option<usize> {
        let module = self.modules.iter().position(|module| helper < module.end);
        module.filter(|_| self.grammar.helpers[helper].is_exportable())
    }

    /// How the file that is being written spells `word`, which belongs to `helper`.
    pub(super) fn qualified(&self, helper: usize, word: &str) -> String {
        let home = self.home(helper).filter(|&home| Some(home) != self.module);
        match home.and_then(|home| self.modules[home].prefix) {
            Some(prefix) => format!("{prefix}.{word}"),
            None => word.to_owned(),
        }
    }

    /// Defines the helpers that have been used. Gives the code that the main file needs for that,
    /// and the other files.
    pub(super) fn define_helpers(&mut self) -> (String, Record) {
        let mut main = self.definitions();
        main.insert(0, self.imports(self.modules.len()));
        let mut files = Record::new();
        for index in (0..self.modules.len()).rev() {
            let Module { name, is_file, .. } = self.modules[index];
            let source = self.module_source(index);
            if is_file {
                files.insert(name.into(), source.into());
            } else {
                main.insert(0, format!("{{{name} {source} }}"));
            }
        }
        main.retain(|line| !line.is_empty());
        (main.join("\n"), files)
    }

    fn module_source(&mut self, index: usize) -> String {
        (self.module, self.ceiling) = (Some(index), self.modules[index].end);
        let ending = self.top_level_code();
        let mut lines = self.definitions();
        self.ceiling = index.checked_sub(1).map_or(0, |earlier| self.modules[earlier].end);
        lines.splice(..0, [self.imports(index), self.top_level_code()]);
        lines.push(ending);
        if !self.dialect.rules().exports_every_definition {
            lines.push(self.exports(index));
        }
        lines.retain(|line| !line.is_empty());
        lines.join("\n")
    }

    fn top_level_code(&mut self) -> String {
        if self.grammar.has("statement") && self.rng.u8(..4) == 0 {
            self.derive("statement", DEPTH - 2)
        } else {
            String::new()
        }
    }

    /// Defines the used helpers of the current module, and those that they use there.
    fn definitions(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut below = self.grammar.helpers.len();
        while let Some(&helper) =
            self.used.range(..below).rfind(|&&helper| self.home(helper) == self.module)
        {
            lines.insert(0, self.define(helper, DEPTH - 1));
            below = helper;
        }
        lines
    }

    fn exports(&mut self, module: usize) -> String {
        let mut names = Vec::new();
        for &helper in self.used.iter().filter(|&&helper| self.home(helper) == Some(module)) {
            // A helper may bring a second definition, and a memo brings two more words.
            for pair in self.grammar.helpers[helper].definition.windows(2) {
                let endings: &[&str] = match pair[0] {
                    ":" => &[""],
                    "@:" => &["", "!", "!@"],
                    _ => &[],
                };
                names.extend(endings.iter().map(|ending| format!("{}{ending}", pair[1])));
            }
        }
        let names: Vec<_> =
            names.iter().map(|name| self.string(name, self.folds_strings)).collect();
        format!("[ {} ] EXPORT", names.join(" "))
    }

    /// Imports the first `count` modules.
    fn imports(&mut self, count: usize) -> String {
        let rules = self.dialect.rules();
        let import = |index: usize| {
            let Module { name, prefix, .. } = self.modules[index];
            let spelled = self.string(name, true);
            match prefix {
                None => format!("[ {spelled} ] {}", rules.import_word),
                Some(prefix) if prefix == name => {
                    format!("[ {spelled} ] {}", rules.prefixed_import)
                }
                Some(prefix) => format!("[ [ {spelled} '{prefix}' ] ] USE-MODULES"),
            }
        };
        (0..count).map(import).collect::<Vec<_>>().join("  ")
    }
}
