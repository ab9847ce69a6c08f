//! Variables, which go by name, and imports.

use crate::machine::builtin::{Options, Role};
use crate::words::common::dictionary::{assign, import_modules};
use crate::words::common::lenient::items_of;
use crate::{Dialect, Result, Text, Value, Vm};

/// The names that `VARIABLES` declares.
pub fn variable_names(names: &Value) -> Result<Vec<Text>> {
    let names = items_of(names).iter().filter_map(Value::as_str);
    names.map(|name| Dialect::Modern.check_variable_name(name).map(|()| name.into())).collect()
}

words!(
    /// Adds a variable to the current module for each string in an array. A new one holds NULL.
    #[word(
        "VARIABLES",
        "( names -- )",
        example("['x'] VARIABLES .x @", "[null]"),
        role(Role::DeclareVariables),
        impure()
    )]
    pub fn declare_variables(vm: &mut Vm, names: &Value) -> Result<()> {
        for name in variable_names(names)? {
            vm.variable_named(&name);
        }
        Ok(())
    }

    /// Gives the value of a variable in the innermost open module that has it. An unknown name is
    /// an error, and what is no string gives NULL.
    #[word("@", "( name -- value )", example("3 .x !  .x @", "[3]"), role(Role::Lookup), impure())]
    pub fn look_up(vm: &mut Vm, name: &Value) -> Result<Value> {
        let Value::Text(name) = name else { return Ok(Value::Null) };
        Dialect::Modern.check_variable_name(name)?;
        vm.visible_value(name).cloned().ok_or_else(|| vm.unknown_variable(name, &[]))
    }

    /// Sets a variable of the current module, which is made if it is missing.
    #[word(
        "!",
        "( value name -- )",
        example("3 .x !  x", "[3]"),
        role(Role::Store { leaves: None }),
        impure()
    )]
    pub fn store(vm: &mut Vm, value: Value, name: &Value) -> Result<()> {
        if name.as_str().is_some() { assign(vm, value, name) } else { Ok(()) }
    }

    /// Sets a variable and leaves the value.
    #[word(
        "!@",
        "( value name -- value )",
        example("3 .x !@ .x @", "[3,3]"),
        role(Role::Store { leaves: Some(0) }),
        impure()
    )]
    pub fn store_leaving_value(vm: &mut Vm, value: Value, name: &Value) -> Result<Value> {
        store(vm, value.clone(), name).map(|()| value)
    }

    /// Imports the words of each module. A `[module prefix]` pair adds a prefix, and `prefixed`
    /// makes each module's name its prefix.
    #[word(
        "USE-MODULES",
        "( modules:array|null -- )",
        example("[['math' 'm']] USE-MODULES  9 m.SQRT", "[3]"),
        options(&["prefixed"]),
        role(Role::Import { prefixed: false }),
        impure()
    )]
    pub fn use_modules(vm: &mut Vm, modules: &Value, options: &Options) -> Result<()> {
        import_modules(vm, modules, options.is_set("prefixed"))
    }
);
