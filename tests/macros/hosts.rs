//! Words written in Rust, called from compiled and from interpreted code.

use std::error::Error as _;
use std::num::ParseIntError;

use forthic_aot::{ErrorKind, Result, Value, Vm, forthic};

#[forthic_aot::module("kit")]
pub mod toolkit {
    use std::num::ParseIntError;

    use forthic_aot::{Code, Options, Value};

    #[derive(Default, serde::Deserialize)]
    #[serde(default, deny_unknown_fields)]
    pub struct Padding {
        width: usize,
    }

    pub fn pad(text: &str, options: Options<Padding>) -> String {
        format!("{text:>0$}", options.width)
    }

    #[word(">HEX")]
    pub fn parse_hex(text: String) -> Result<i64, ParseIntError> {
        i64::from_str_radix(&text, 16)
    }

    pub fn min_max(numbers: &[f64]) -> (Option<f64>, Option<f64>) {
        (numbers.iter().copied().reduce(f64::min), numbers.iter().copied().reduce(f64::max))
    }

    pub fn note(#[state] notes: &mut Vec<String>, text: String) {
        notes.push(text);
    }

    pub fn twice(value: Value, mut step: Code<'_>) -> forthic_aot::Result<Value> {
        let once: Value = step.call(value)?;
        step.call(once)
    }
}

fn machine() -> Vm {
    let mut vm = Vm::new();
    vm.add_module(toolkit::MODULE);
    vm
}

/// Checks that a block does what the interpreter does with the same text, and gives the outcome.
macro_rules! both_ways {
    ($source:literal) => {{
        let compiled: Result<Value> = forthic!(use toolkit;, $source);
        let mut vm = machine();
        let interpreted = vm.run($source).map(|()| vm.pop().unwrap());
        let plain = |outcome: &Result<Value>| {
            outcome.as_ref().map(Value::to_string).map_err(|error| error.message())
        };
        assert_eq!(plain(&compiled), plain(&interpreted));
        compiled
    }};
}

#[test]
fn arguments_results_options_and_code() -> Result<()> {
    let results = both_ways!(
        "['kit'] USE-MODULES  : DOUBLE 2 * ;
        [['ff'] 'kit.>HEX' MAP  [3 1 2] kit.MIN-MAX  'a' kit.PAD  'a' [.width 3] ~> kit.PAD  5 'DOUBLE' kit.TWICE]"
    )?;
    assert_eq!(results.to_string(), r#"[[255],1.0,3.0,"a","  a",20]"#);
    Ok(())
}

#[test]
#[expect(deprecated, reason = "the checker warns of the misspelt option")]
fn errors_name_the_word_and_keep_their_source() {
    let error = both_ways!("['kit'] USE_MODULES 'xyz' >HEX").unwrap_err();
    assert_eq!(
        (error.kind(), error.message().as_str()),
        (ErrorKind::Host, "`>HEX` failed: invalid digit found in string")
    );
    assert!(error.source().unwrap().is::<ParseIntError>());
    let error = both_ways!("['kit'] USE_MODULES [[1 'a'] MIN-MAX]").unwrap_err();
    assert_eq!(
        error.message(),
        r#"`MIN-MAX` cannot take its argument `numbers`: at `[1]`: expected f64, got the string "a""#
    );
    let error = both_ways!("['kit'] USE_MODULES 'a' [.widht 1] ~> PAD").unwrap_err();
    assert!(error.message().contains("unknown field `widht`"), "{error}");
    let error = both_ways!("['kit'] USE_MODULES [7 1 'SWAP' TWICE]").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::StackUnderflow);
    let error = both_ways!("['kit'] USE_MODULES 'a' NOTE 1").unwrap_err();
    assert!(error.message().contains("needs a state of type"), "{error}");
}

#[test]
fn state_lives_in_the_machine() -> Result<()> {
    let mut vm = machine();
    vm.set_state(Vec::<String>::new());
    let () = forthic! { use toolkit; in vm; ["kit"] USE-MODULES ["a" "b"] "kit.NOTE" FOREACH }?;
    vm.run("'c' kit.NOTE")?;
    assert_eq!(vm.state::<Vec<String>>().unwrap(), &["a", "b", "c"]);
    Ok(())
}

#[test]
fn the_declarations_are_what_check_reads() {
    assert!(toolkit::DECLARATIONS.contains("kit.TWICE ( value:any step:code -- result:any )\n"));
}
