//! The variables that belong to one call of a definition, in the dialect that has them.

use super::Vm;
use crate::{Text, Value};

#[derive(Clone, Default)]
pub(super) struct Locals {
    /// Those of every running call, outermost first.
    all: Vec<(Text, Value)>,
    /// Where those of the innermost one start. `None` outside any.
    frame: Option<usize>,
}

impl Locals {
    pub fn get(&self, name: &Text) -> Option<&Value> {
        self.all[self.frame?..].iter().find(|(own, _)| own == name).map(|(_, value)| value)
    }
}

impl Vm {
    pub(super) fn in_new_frame<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.locals.all.len();
        let outer = self.locals.frame.replace(start);
        let result = body(self);
        self.locals.all.truncate(start);
        self.locals.frame = outer;
        result
    }

    /// Sets the variable of an open module, or else one of the running call. With neither, it
    /// makes one in the current module.
    pub(crate) fn set_by_name(&mut self, name: &Text, value: Value) {
        let of_module = self.world().dictionary.look_up_variable(name);
        let Some(start) = self.locals.frame.filter(|_| of_module.is_none()) else {
            let variable = of_module.unwrap_or_else(|| self.variable_named(name));
            return self.cell_mut(variable).assign(value);
        };
        match self.locals.all[start..].iter_mut().find(|(own, _)| own == name) {
            Some((_, place)) => place.assign(value),
            None => self.locals.all.push((name.clone(), value)),
        }
    }
}
