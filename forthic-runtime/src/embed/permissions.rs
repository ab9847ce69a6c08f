//! Allowing and denying words by name.

use super::hints::{closest, did_you_mean};
use crate::machine::builtin::Word;
use crate::machine::dictionary::{Guarded, HostId};
use crate::{Dialect, Error, ErrorKind, Result, Vm, words};

impl Vm {
    /// Keeps these words from all text that the machine interprets from now on, under any alias or
    /// prefix. A name is `WORD`, `module.WORD` or `module.*`, and one that matches nothing is an
    /// error. Add the host's modules first.
    pub fn deny_words(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        let words = self.words_named(names)?;
        self.world().dictionary.deny(words);
        Ok(())
    }

    /// Like [`Vm::deny_words`], for every built-in and host word but these. Literals, brackets and
    /// definitions need no permission.
    pub fn allow_only_words(
        &mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<()> {
        let words = self.words_named(names)?;
        self.world().dictionary.allow_only(words);
        Ok(())
    }

    fn words_named(
        &self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Vec<Guarded>> {
        let all = self.guardable_words();
        let mut found = Vec::new();
        for name in names {
            let (name, before) = (name.as_ref(), found.len());
            let matches = |&&(module, own, _): &&(&str, &str, Guarded)| {
                let within = name.strip_prefix(module).and_then(|rest| rest.strip_prefix('.'));
                name == own
                    || within.is_some_and(|rest| !module.is_empty() && [own, "*"].contains(&rest))
            };
            found.extend(all.iter().filter(matches).map(|&(.., word)| word));
            if found.len() == before {
                let similar = closest(name, all.iter().map(|&(_, own, _)| own));
                return Err(Error::new(
                    ErrorKind::UnknownWord,
                    format!("no word is named `{name}`"),
                )
                .with_help(similar.as_deref().map(did_you_mean)));
            }
        }
        Ok(found)
    }

    /// Each with a module and a name.
    fn guardable_words(&self) -> Vec<(&str, &str, Guarded)> {
        let families = Dialect::ALL
            .into_iter()
            .flat_map(words::families)
            .chain(words::standard::modules())
            .chain([&words::typescript::FS]);
        let built_in = families.flat_map(|family| {
            let named = |word: &'static Word| {
                word.names().map(move |name| (family.module, name, word.into()))
            };
            family.words().flat_map(named).collect::<Vec<_>>()
        });
        let host = |(index, [module, name, _]): (usize, [_; 3])| {
            (module, name, Guarded::Host(HostId::from_index(index)))
        };
        built_in.chain(self.host_words().enumerate().map(host)).collect()
    }
}
