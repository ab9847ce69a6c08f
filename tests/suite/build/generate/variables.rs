//! Spells, declares and shows the variables that a grammar lists among its helpers.

use super::Generator;
use super::grammar::{Helper, Role};

impl Generator {
    /// What goes before `@` or `!`.
    pub(super) fn variable(&self, name: &str) -> String {
        if self.declares_variables { name.to_owned() } else { format!(".{name}") }
    }

    fn used_variables(&self) -> Vec<&'static Helper> {
        let used = self.used.iter().map(|&helper| &self.grammar.helpers[helper]);
        used.filter(|helper| helper.role != Role::Word).collect()
    }

    pub(super) fn declaration(&self) -> String {
        let variables = self.used_variables();
        if !self.declares_variables || variables.is_empty() {
            return String::new();
        }
        let names: Vec<_> =
            variables.iter().map(|variable| format!("'{}'", variable.name)).collect();
        format!("[{}] VARIABLES", names.join(" "))
    }

    /// Code that pushes some of the variables. The compiler may treat the others as dead.
    pub(super) fn showing(&mut self) -> String {
        let mut shown = self.used_variables();
        shown.retain(|variable| (self.rng.u8(..10) == 0) == (variable.role == Role::Scratch));
        let reads: Vec<_> =
            shown.iter().map(|each| format!("{} @", self.variable(each.name))).collect();
        reads.join("  ")
    }
}
