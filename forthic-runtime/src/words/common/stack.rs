//! Words that rearrange the stack, and constants.

use crate::machine::builtin::Role;
use crate::{Result, Value, Vm};

words!(
    /// Throws away the top value.
    #[word("POP", "( a -- )", example("1 2 POP", "[1]"), role(Role::Shuffle(&[])))]
    pub fn pop(vm: &mut Vm) -> Result<()> {
        vm.take_to_shuffle::<1>().map(drop)
    }

    /// Copies the top value. Changing one copy never changes the other.
    #[word("DUP", "( a -- a a )", example("1 DUP", "[1,1]"), role(Role::Shuffle(&[0, 0])))]
    pub fn dup(vm: &mut Vm) -> Result<[Value; 2]> {
        vm.take_to_shuffle().map(|[a]| [a.clone(), a])
    }

    /// Exchanges the top two values.
    #[word("SWAP", "( a b -- b a )", example("1 2 SWAP", "[2,1]"), role(Role::Shuffle(&[1, 0])))]
    pub fn swap(vm: &mut Vm) -> Result<[Value; 2]> {
        vm.take_to_shuffle().map(|[a, b]| [b, a])
    }

    /// Does nothing.
    #[word(
        "NOP",
        "( -- )",
        example("1 NOP", "[1]"),
        aliases(&["IDENTITY"]),
        role(Role::Shuffle(&[]))
    )]
    pub fn nop() -> Result<()> {
        Ok(())
    }

    /// Pushes the value that stands for no value.
    #[word("NULL", "( -- nothing:null )", example("NULL", "[null]"))]
    pub fn null() -> Result<Value> {
        Ok(Value::Null)
    }

    /// Pushes the true boolean.
    #[word("TRUE", "( -- truth:bool )", example("TRUE", "[true]"))]
    pub fn yes() -> Result<bool> {
        Ok(true)
    }

    /// Pushes the false boolean.
    #[word("FALSE", "( -- truth:bool )", example("FALSE", "[false]"))]
    pub fn no() -> Result<bool> {
        Ok(false)
    }
);
