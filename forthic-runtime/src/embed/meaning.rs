//! What programs have made of a name, for a person who asks.

use crate::machine::builtin::Word;
use crate::machine::dictionary::{Action, Dictionary};
use crate::{Value, Vm};

pub enum Meaning {
    /// A built-in word that was imported under this name.
    Imported(&'static Word),
    /// A definition or a memo, as Forthic.
    Definition(String),
    Variable,
    Constant,
    Host,
}

impl Meaning {
    /// `None` if no program on `vm` has bound `name`.
    pub fn of(name: &str, vm: &Vm) -> Option<Self> {
        let dictionary = vm.dictionary()?;
        Self::of_action(&dictionary.find(&name.into())?, dictionary)
    }

    fn of_action(action: &Action, dictionary: &Dictionary) -> Option<Self> {
        Some(match action {
            Action::Builtin(word) => Self::Imported(word),
            Action::Imported(_, action) => Self::of_action(action, dictionary)?,
            Action::Call(id) | Action::Memo { definition: id, .. } => {
                let (definition, code) =
                    (dictionary.definition(*id), dictionary.source_of(action)?);
                let opening = if definition.cell.is_some() { "@:" } else { ":" };
                let code = code.as_str().unwrap_or_default();
                Self::Definition(format!("{opening} {} {code} ;", definition.name))
            }
            Action::Variable(_) | Action::Push(Value::Variable(_)) => Self::Variable,
            Action::Constant(_) | Action::Captured(_) => Self::Constant,
            Action::Host(_) => Self::Host,
            _ => return None,
        })
    }
}
