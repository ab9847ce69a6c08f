//! The standard streams, the arguments and the clock.

use std::time::{SystemTime, UNIX_EPOCH};

use forthic_guest::words;
use forthic_runtime::Result;

use crate::machine::{Machine, out_of_range};
use crate::number::Number;
use crate::value::{Array, Value};

fn read_up_to(machine: &mut Machine, count: usize) -> Result<Value> {
    Ok(Some(machine.console.read(count)?).filter(|text| !text.is_empty()).into())
}

words!(
    /// Writes a value's text.
    #[word("print", "( a -- )", r#""a" print 4 print"#, "a4[]")]
    pub fn print(machine: &mut Machine, value: Value) -> Result<()> {
        machine.console.write(&value.to_text()?)
    }

    /// Writes a value's text and a line feed.
    #[word("println", "( a -- )", r#""a" println"#, "a\n[]")]
    pub fn print_line(machine: &mut Machine, value: Value) -> Result<()> {
        machine.console.write(&(value.to_text()? + "\n"))
    }

    /// Writes the character with a code point.
    #[word("emit", "( number -- )", "955 emit", "λ[]")]
    pub fn emit(machine: &mut Machine, code: Number) -> Result<()> {
        let character = u32::try_from(code.int())
            .ok()
            .filter(|code| code & 0xfffe != 0xfffe)
            .and_then(char::from_u32);
        let character = character
            .ok_or_else(|| out_of_range(format!("knows no character with the code {code}")))?;
        machine.console.write(character.encode_utf8(&mut [0; 4]))
    }

    /// Gives the rest of the input, or null at its end.
    #[word("read", "( -- string|null )", "read", "[null]")]
    pub fn read(machine: &mut Machine) -> Result<Value> {
        read_up_to(machine, usize::MAX)
    }

    /// Gives up to so many characters of the input, or null at its end.
    #[word("nread", "( count -- string|null )", "2 nread", "[null]")]
    pub fn read_some(machine: &mut Machine, count: Number) -> Result<Value> {
        let count = usize::try_from(count.int()).ok().filter(|&count| count > 0);
        read_up_to(machine, count.ok_or_else(|| out_of_range("needs a count above zero"))?)
    }

    /// Gives the arguments from the command line.
    #[word("args", "( -- array )", "args", "[[]]")]
    pub fn arguments(machine: &mut Machine) -> Array {
        machine.console.arguments.iter().map(|it| Value::from(it.as_str())).collect()
    }

    /// Gives the whole seconds since the start of 1970.
    #[word("now", "( -- seconds )", "now 1e9 >", "[true]")]
    pub fn now() -> i64 {
        SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64().round()
            as i64
    }
);
