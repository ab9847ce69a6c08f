//! Variables, which may belong to one call, and options.

use super::coercion::DIALECT;
use crate::machine::builtin::Role;
use crate::words::common::dictionary::assign;
use crate::{Result, Value, Vm, words};

words!(
    /// Gives the value of a variable, which may be given by name. An unknown name is an error.
    #[word("@", "( variable:variable|string -- value )", example("3 .x !  .x @  x @", "[3,3]"), role(Role::Lookup), impure())]
    pub fn look_up(vm: &mut Vm, variable: &Value) -> Result<Value> {
        match variable {
            Value::Text(name) => vm.visible_value(name).cloned().ok_or_else(|| vm.unknown_variable(name, &[])),
            other => vm.variable_of(other).map(|variable| vm.cell(variable).clone()),
        }
    }

    /// Sets a variable. In a definition, a name that no open module has makes one for just that call.
    #[word("!", "( value variable:variable|string -- )", example(": F .n ! .n @ ;  1 F  '.n @' TRY ERROR?", "[1,true]"), role(Role::Store { leaves: None }), impure())]
    pub fn store(vm: &mut Vm, value: Value, variable: &Value) -> Result<()> {
        let Value::Text(name) = variable else { return assign(vm, value, variable) };
        DIALECT.check_variable_name(name).map(|()| vm.set_by_name(name, value))
    }

    /// Sets a variable and leaves the value.
    #[word("!@", "( value variable:variable|string -- value )", example("3 .x !@ .x @", "[3,3]"), role(Role::Store { leaves: Some(0) }), impure())]
    pub fn store_leaving_value(vm: &mut Vm, value: Value, variable: &Value) -> Result<Value> {
        store(vm, value.clone(), variable).map(|()| value)
    }

    shared: [words::options::WORD.example("[5 6] '+' [.with_key TRUE] ~> MAP", "[[5,7]]")];

    /// Gives NULL, which also stands for `undefined`.
    #[word("UNDEFINED", "( -- nothing:null )", example("UNDEFINED NULL?", "[true]"))]
    pub fn undefined() -> Result<Value> {
        Ok(Value::Null)
    }
);
