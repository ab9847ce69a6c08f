//! The prototype of words.

use std::rc::Rc;

use forthic_guest::{Symbol, words};
use forthic_runtime::Result;

use crate::machine::Machine;
use crate::value::{Definition, Quote};

words!(
    /// Runs a word's body.
    #[word("call", "( word -- ? )", r#""four" >symbol (4) >word call"#, "[4]")]
    pub fn call(machine: &mut Machine, word: Rc<Definition>) -> Result<()> {
        machine.run(&word.quote)
    }

    /// Adds a word to the locals.
    #[word("define", "( word -- )", r#""four" >symbol (4) >word define four"#, "[4]")]
    pub fn define(machine: &mut Machine, word: Rc<Definition>) {
        machine.define(&word.symbol.name, word.quote.clone());
    }

    /// Gives a word's body.
    #[word("quote", "( word -- word quote )", r#""four" >symbol (4) >word quote nip"#, "[(4)]")]
    pub fn body(word: Rc<Definition>) -> (Rc<Definition>, Quote) {
        (Rc::clone(&word), word.quote.clone())
    }

    /// Gives a word's name.
    #[word("symbol", "( word -- word symbol )", r#""four" >symbol (4) >word symbol nip"#, "[four]")]
    pub fn symbol(word: Rc<Definition>) -> (Rc<Definition>, Rc<Symbol>) {
        (Rc::clone(&word), Rc::clone(&word.symbol))
    }
);
