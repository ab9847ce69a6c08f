//! Changes to variables, definitions and imports.

use crate::machine::LateCode;
use crate::{Result, Text, Value, Vm};

/// Sets a variable, which may be given by name.
pub(crate) fn assign(vm: &mut Vm, value: Value, variable: &Value) -> Result<()> {
    vm.variable_of(variable).map(|variable| vm.cell_mut(variable).assign(value))
}

pub(crate) fn define_from_string(
    vm: &mut Vm,
    name: &Value,
    body: &Value,
    is_memo: bool,
) -> Result<()> {
    let name = Text::from(name.expect_str()?);
    LateCode::new(body)?;
    vm.define_with(|dictionary| Ok(dictionary.define_from_string(&name, body, is_memo)))
}

pub(crate) fn import_modules(vm: &mut Vm, modules: &Value, is_prefixed: bool) -> Result<()> {
    vm.load_modules(modules)?;
    vm.change_dictionary(|dictionary| dictionary.import(modules, is_prefixed))
        .map_err(|error| vm.advise_on_import(error, modules))
}
