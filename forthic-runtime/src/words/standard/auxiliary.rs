//! Variables as further stacks. Each holds an array, whose last item is the top.

use crate::machine::builtin::Role;
use crate::words::common::updates::append_to;
use crate::{Error, ErrorKind, Result, Value, Vm};

words!(
    /// Adds a value to the end of the array in a variable of the current module. A new variable
    /// starts empty.
    #[word(
        "PUSH-TO",
        "( value stack:variable|string -- )",
        example("1 .todo PUSH-TO  2 .todo PUSH-TO  .todo @", "[[1,2]]"),
        role(Role::Auxiliary(&push_item::WORD)),
        impure()
    )]
    pub fn push_to(vm: &mut Vm, value: Value, stack: &Value) -> Result<()> {
        let variable = vm.variable_of(stack)?;
        push_item(vm.cell_mut(variable), value)
    }

    /// Takes the last item from the array in a variable.
    #[word(
        "POP-FROM",
        "( stack:variable|string -- value )",
        example("[1 2] .todo !  .todo POP-FROM  .todo @", "[2,[1]]"),
        role(Role::Auxiliary(&pop_item::WORD)),
        impure()
    )]
    pub fn pop_from(vm: &mut Vm, stack: &Value) -> Result<Value> {
        let variable = vm.variable_of(stack)?;
        pop_item(vm.cell_mut(variable))
    }

    /// `PUSH-TO`, for what the variable holds.
    #[word(
        "PUSH-TO",
        "( items value -- items )",
        internal(),
        flow("items[item], value -> items[item]; items[value] -> whole; items -> like items")
    )]
    #[inline]
    pub fn push_item(items: &mut Value, value: Value) -> Result<()> {
        if !items.is_array() {
            items.expect_items()?;
        }
        append_to(items, value)
    }

    /// `POP-FROM`, for what the variable holds.
    #[word(
        "POP-FROM",
        "( items -- items value )",
        internal(),
        flow("items -> some items; items[] -> value; items[value] -> whole")
    )]
    #[inline]
    pub fn pop_item(items: &mut Value) -> Result<Value> {
        if let Value::Array(items) = items
            && let Some(last) = items.len().checked_sub(1)
        {
            return Ok(items.remove(last));
        }
        items.expect_items()?;
        Err(Error::of_word(ErrorKind::StackUnderflow, "found its stack empty"))
    }
);
