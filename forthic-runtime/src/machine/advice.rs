//! "Did you mean" for run-time errors.
//!
//! The search is made when a name fails, not when it is bound, and only if no word is waiting to
//! catch the error: a program never sees the help.

use super::Vm;
use super::dictionary::{Dictionary, imports};
use crate::base::suggestion::{closest, did_you_mean};
use crate::{Error, ErrorKind, Text, Value};

impl Vm {
    fn advised(&self, error: Error, advice: impl FnOnce(&Error) -> Option<String>) -> Error {
        if self.catchers > 0 || error.help().is_some() {
            return error;
        }
        let help = advice(&error);
        error.with_help(help)
    }

    /// For the error of a token that could not be bound.
    #[cold]
    pub(super) fn advise_on_word(&self, error: Error) -> Error {
        self.advised(error, |error| {
            let frame =
                error.trace().0.first().filter(|_| error.kind() == ErrorKind::UnknownWord)?;
            let own_names: Vec<_> = self.own_names().map(Text::as_str).collect();
            self.library?.advice(frame.token(), &own_names, self.dialect)
        })
    }

    /// For the error of an import of `entries`.
    #[cold]
    pub(crate) fn advise_on_import(&self, error: Error, entries: &Value) -> Error {
        self.advised(error, |error| {
            let dictionary =
                self.dictionary().filter(|_| error.kind() == ErrorKind::UnknownModule)?;
            let (name, _) =
                imports(entries, true).find(|(name, _)| !dictionary.can_import(name))?;
            let built_in = self.library?.module_names(self.dialect);
            let own = dictionary.visible_modules().map(Text::as_str);
            closest(name, own.chain(built_in.iter().copied())).as_deref().map(did_you_mean)
        })
    }

    /// `unlisted` names the variables that compiled code has made without the dictionary.
    #[cold]
    pub(crate) fn unknown_variable(&self, name: &str, unlisted: &[&str]) -> Error {
        self.advised(Error::unknown_variable(name), |_| {
            let listed = self.dictionary().into_iter().flat_map(Dictionary::visible_variables);
            let names = listed
                .chain(self.presets.names())
                .map(Text::as_str)
                .chain(unlisted.iter().copied());
            closest(name, names).as_deref().map(did_you_mean)
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Result, Vm};

    #[test]
    fn only_an_error_that_can_be_reported_gets_advice() {
        let help = |vm: &mut Vm| vm.run("1 DUPP").unwrap_err().help().map(str::to_owned);
        let mut vm = Vm::new();
        let caught: Result<_> = vm.catch(|vm| Ok(help(vm)));
        assert_eq!(caught.unwrap().unwrap(), None);
        vm.run("'DUPP' TRY").unwrap();
        assert_eq!(help(&mut vm).as_deref(), Some("did you mean `DUP`?"));
    }
}
