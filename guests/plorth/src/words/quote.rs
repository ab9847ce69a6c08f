//! The prototype of quotes.

use std::rc::Rc;

use forthic_guest::{Symbol, words};
use forthic_runtime::Result;

use crate::machine::Machine;
use crate::value::{Body, Definition, Quote, Value};

/// The values come back also after an error.
fn run_below<const N: usize>(
    machine: &mut Machine,
    aside: [Value; N],
    quote: &Quote,
) -> Result<()> {
    let outcome = machine.run(quote);
    machine.stack.extend(aside);
    outcome
}

words!(
    /// Runs a quote.
    #[word("call", "( quote -- ? )", "(4 5) call", "[4, 5]")]
    pub fn call(machine: &mut Machine, quote: Quote) -> Result<()> {
        machine.run(&quote)
    }

    /// Runs a quote below the top value.
    #[word("dip", "( a quote -- ? a )", "4 5 (2 *) dip", "[8, 5]")]
    pub fn dip(machine: &mut Machine, a: Value, quote: Quote) -> Result<()> {
        run_below(machine, [a], &quote)
    }

    /// Runs a quote below two values.
    #[word("2dip", "( a b quote -- ? a b )", "4 5 (6) 2dip", "[6, 4, 5]")]
    pub fn dip_two(machine: &mut Machine, a: Value, b: Value, quote: Quote) -> Result<()> {
        run_below(machine, [a, b], &quote)
    }

    /// Makes a quote that runs two in turn.
    #[word("compose", "( first second -- quote )", "(4) (2 *) compose call", "[8]")]
    pub fn compose(first: Quote, second: Quote) -> Body {
        Body::Composed(first, second)
    }

    /// Makes a quote that pushes a value and then runs another.
    #[word("curry", "( a quote -- quote )", "4 (2 *) curry", "[(4 (2 *) call)]")]
    pub fn curry(value: Value, quote: Quote) -> Body {
        Body::Curried(value, quote)
    }

    /// Makes a quote that gives the opposite answer.
    #[word("negate", "( test -- test )", "(false) negate call", "[true]")]
    pub fn negate(test: Quote) -> Body {
        Body::Negated(test)
    }

    /// Pairs a name with a body. It defines nothing.
    #[word(">word", "( symbol quote -- word )", r#""four" >symbol (4) >word"#, "[: four 4 ;]")]
    pub fn to_word(symbol: Rc<Symbol>, quote: Quote) -> Rc<Definition> {
        Rc::new(Definition { symbol, quote })
    }
);
