//! The prototype of symbols.

use std::rc::Rc;

use forthic_guest::{Symbol, words};
use forthic_runtime::Result;

use crate::machine::Machine;
use crate::value::Value;

words!(
    /// Does what the symbol would do in code.
    #[word("call", "( symbol -- ? )", r#"4 "dup" >symbol call"#, "[4, 4]")]
    pub fn call(machine: &mut Machine, symbol: Rc<Symbol>) -> Result<()> {
        machine.run_symbol(&symbol)
    }

    /// Gives null, since a program only gets hold of symbols that it has made.
    #[word("position", "( symbol -- symbol null )", r#""a" >symbol position"#, "[a, null]")]
    pub fn position(symbol: Rc<Symbol>) -> (Rc<Symbol>, Value) {
        (symbol, Value::Null)
    }
);
