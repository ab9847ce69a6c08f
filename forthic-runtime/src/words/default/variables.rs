//! Words that declare, read and set variables.

use crate::machine::builtin::Role;
use crate::words::common::dictionary::assign;
use crate::{Result, Value, Vm};

words!(
    /// Adds variables to the current module. A new one holds NULL, and an existing one keeps its value.
    #[word(
        "VARIABLES",
        "( names:array|null -- )",
        example("['x' 'y'] VARIABLES  3 x !  x @ y @", "[3,null]"),
        role(Role::DeclareVariables),
        impure()
    )]
    pub fn declare_variables(vm: &mut Vm, names: &Value) -> Result<()> {
        for name in names.expect_names()? {
            vm.variable_named(&name);
        }
        Ok(())
    }

    /// Gives a variable's value. A name stands for that variable of the current module, which is
    /// made if it is missing.
    #[word(
        "@",
        "( variable:variable|string -- value )",
        example("3 .x !  .x @", "[3]"),
        role(Role::Fetch),
        impure()
    )]
    pub fn fetch(vm: &mut Vm, variable: &Value) -> Result<Value> {
        vm.variable_of(variable).map(|variable| vm.cell(variable).clone())
    }

    /// Sets a variable, which may be given by name.
    #[word(
        "!",
        "( value variable:variable|string -- )",
        example("3 .x !  x @", "[3]"),
        role(Role::Store { leaves: None }),
        impure()
    )]
    pub fn store(vm: &mut Vm, value: Value, variable: &Value) -> Result<()> {
        assign(vm, value, variable)
    }

    /// Sets a variable and leaves the value.
    #[word(
        "!@",
        "( value variable:variable|string -- value )",
        example("3 .x !@ .x @", "[3,3]"),
        role(Role::Store { leaves: Some(0) }),
        impure()
    )]
    pub fn store_leaving_value(vm: &mut Vm, value: Value, variable: &Value) -> Result<Value> {
        store(vm, value.clone(), variable).map(|()| value)
    }

    /// Sets a variable and leaves the variable.
    #[word(
        "<!",
        "( value variable:variable|string -- variable:variable|string )",
        example("3 .x <! @", "[3]"),
        role(Role::Store { leaves: Some(1) }),
        impure()
    )]
    pub fn store_leaving_variable(vm: &mut Vm, value: Value, variable: Value) -> Result<Value> {
        store(vm, value, &variable).map(|()| variable)
    }
);
