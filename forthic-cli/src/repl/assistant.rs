//! What the line editor knows of Forthic: its names.

use forthic_runtime::embed::Driver;
use forthic_runtime::syntax::is_quote;
use forthic_runtime::{Vm, words};
use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

pub struct Assistant {
    names: Vec<String>,
}

impl Assistant {
    pub fn of(vm: &Vm) -> Self {
        let own = vm.own_names().map(|name| name.to_string());
        let mut names: Vec<_> =
            words::names(vm.any_dialect()).map(str::to_owned).chain(own).collect();
        names.sort();
        names.dedup();
        Self { names }
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let is_boundary = |character: char| {
            character.is_whitespace() || is_quote(character) || "[]{}(),;".contains(character)
        };
        let typed = line[..cursor].rsplit(is_boundary).next().unwrap_or_default();
        let matches = |name: &&String| {
            name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
        };
        Ok((cursor - typed.len(), self.names.iter().filter(matches).cloned().collect()))
    }
}

impl Validator for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {}

impl Helper for Assistant {}

#[cfg(test)]
mod tests {
    use forthic_runtime::embed::{BUILT_IN, Driver};
    use forthic_runtime::{Dialect, Io, Vm, words};
    use rustyline::Context;
    use rustyline::completion::Completer;
    use rustyline::history::FileHistory;

    use super::Assistant;

    #[test]
    fn every_name_that_binds_is_completed() {
        for dialect in Dialect::ALL {
            let mut vm = Vm::new();
            vm.set_dialect(dialect);
            vm.add_io(Io::new());
            for module in words::module_names(dialect) {
                vm.run(&format!("[['{module}' '{module}']] USE-MODULES")).unwrap();
            }
            let declared = words::all().flat_map(|(_, word)| word.names());
            let global = declared.filter(|name| BUILT_IN.word(name, dialect).is_some());
            let (assistant, history) = (Assistant::of(&vm), FileHistory::new());
            for name in global.map(str::to_owned).chain(vm.own_names().map(ToString::to_string)) {
                let line = format!("1 {name}");
                let (start, names) =
                    assistant.complete(&line, line.len(), &Context::new(&history)).unwrap();
                assert!(start == 2 && names.contains(&name), "`{name}` in the {dialect} dialect");
            }
        }
    }
}
