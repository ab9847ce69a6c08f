//! Strings and symbols, and writing.

use std::rc::Rc;

use forthic_guest::{Symbol, words};
use forthic_runtime::{Error, ErrorKind, Result};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use crate::coercion::parse_digits;
use crate::machine::{Machine, Numeric};
use crate::value::{Array, Text, Value};

/// It and all below it count as white space.
const SPACE: u16 = b' ' as u16;

fn checked(radix: i64) -> Result<u32> {
    u32::try_from(radix)
        .ok()
        .filter(|radix| (2..=36).contains(radix))
        .ok_or_else(|| Error::invalid(format!("needs a radix from 2 to 36, and not {radix}")))
}

words!(
    /// Writes a value as a line.
    #[word("echo", "( a -- )", r#"' [ 4n $ "a" ] echo"#, "[4n, \"a\"]\n[]")]
    pub fn echo(machine: &mut Machine, value: Value) -> Result<()> {
        machine.console.write(&(value.shown()? + "\n"))
    }

    /// Fails with a message.
    #[word("die", "( message -- )", r#"$ "no" die"#, "error")]
    pub fn die(message: Value) -> Result<()> {
        Err(Error::new(ErrorKind::Raised, message.to_text()?.to_string()))
    }

    /// Fails, to mark what is not written yet.
    #[word("!!todo!!", "( -- )", "!!todo!!", "error")]
    pub fn unwritten() -> Result<()> {
        die("todo".into())
    }

    /// Joins the texts of two values.
    #[word("++", "( a b -- string )", "4 ' [ 5 6 ] ++", r#"["45,6"]"#)]
    pub fn join(a: Value, b: Value) -> Result<Text> {
        if let Value::String(text) = a { text } else { a.to_text()? }.joined(&b.to_text()?)
    }

    /// Gives the text of a value other than `null` and `undefined`.
    #[word("stringify", "( a -- string )", "1e21 stringify", r#"["1e+21"]"#)]
    pub fn stringify(value: Value) -> Result<Text> {
        if let Value::Null | Value::Undefined = value {
            Err(value.refused("what has a text"))
        } else {
            value.to_text()
        }
    }

    /// Makes each letter small.
    #[word("lower", "( string -- string )", r#"$ "Ab" lower"#, r#"["ab"]"#)]
    pub fn lower(text: Text) -> String {
        text.to_string().to_lowercase()
    }

    /// Makes each letter a capital.
    #[word("upper", "( string -- string )", r#"$ "Ab" upper"#, r#"["AB"]"#)]
    pub fn upper(text: Text) -> String {
        text.to_string().to_uppercase()
    }

    /// Gives the character with a code point.
    #[word("chr", "( code -- string )", "955 chr", r#"["λ"]"#)]
    pub fn character(code: i64) -> Result<Text> {
        let found = u16::try_from(code)
            .ok()
            .map(|unit| [unit][..].into())
            .or_else(|| Some(char::from_u32(code.try_into().ok()?)?.to_string().as_str().into()));
        found.ok_or_else(|| Error::invalid(format!("knows no character with the code {code}")))
    }

    /// Gives the code point of the first character, or `undefined` if there is none.
    #[word("ord", "( string -- code )", r#"$ "λ" ord"#, "[955]")]
    pub fn code_point(text: Text) -> Value {
        let first = char::decode_utf16(text.iter().copied()).next();
        first
            .map(|first| {
                f64::from(first.map_or_else(|half| half.unpaired_surrogate().into(), u32::from))
                    .into()
            })
            .unwrap_or_default()
    }

    /// Tells whether a character's code is above 31.
    #[word("printable", "( character -- boolean )", r#"$ "a" printable"#, "[true]")]
    #[word("printable?", "( character -- boolean )", "9 chr printable?", "[false]")]
    pub fn is_printable(text: Text) -> bool {
        text.first().is_some_and(|&unit| unit >= SPACE)
    }

    /// Removes white space from the start.
    #[word("trim", "( string -- string )", r#"$ " a " trim"#, r#"["a "]"#)]
    pub fn trim(text: Text) -> Text {
        text[text.iter().take_while(|&&unit| unit <= SPACE).count()..].into()
    }

    /// Cuts a string before its first white space.
    #[word("nextword", "( string -- rest word )", r#"$ "to do" nextword"#, r#"[" do", "to"]"#)]
    pub fn next_word(text: Text) -> (Text, Text) {
        let (word, rest) = text.split_at(text.iter().take_while(|&&unit| unit > SPACE).count());
        (rest.into(), word.into())
    }

    /// Cuts a string at white space.
    #[word("split$", "( string -- array )", r#"$ " to  do" split$"#, r#"[["to", "do"]]"#)]
    pub fn split_words(text: Text) -> Array {
        text.split(|&unit| unit <= SPACE)
            .filter(|word| !word.is_empty())
            .map(|word| Text::from(word).into())
            .collect()
    }

    /// Puts the characters in the opposite order. Any other value stays as it is.
    #[word("reverse$", "( string -- string )", r#"$ "ab" reverse$"#, r#"["ba"]"#)]
    pub fn reverse(value: Value) -> Value {
        if let Value::String(text) = value {
            text.to_string().chars().rev().collect::<String>().into()
        } else {
            value
        }
    }

    /// Writes a number in a radix from 2 to 36.
    #[word("num>$", "( number radix -- string )", "-6.5 2 num>$", r#"["-110.1"]"#)]
    pub fn to_digits(number: Numeric, radix: i64) -> Result<String> {
        let radix = checked(radix)?;
        let number = match number {
            Numeric::Big(int) => return Ok(int.to_str_radix(radix)),
            Numeric::Number(number) => number,
        };
        let Some(whole) = BigInt::from_f64(number.abs()).filter(|_| radix != 10) else {
            return Ok(Value::from(number).to_text()?.to_string());
        };
        let (mut fraction, mut precision, mut digits) =
            (number.abs().fract(), (number.abs().next_up() - number.abs()) / 2.0, String::new());
        while fraction > precision {
            (fraction, precision) = (fraction * f64::from(radix), precision * f64::from(radix));
            digits.extend(char::from_digit(fraction as u32, radix));
            fraction = fraction.fract();
        }
        let (sign, point) =
            (if number < 0.0 { "-" } else { "" }, if digits.is_empty() { "" } else { "." });
        Ok(format!("{sign}{}{point}{digits}", whole.to_str_radix(radix)))
    }

    /// Reads the integer that a string starts with, or gives `NaN`.
    #[word("$>num", "( string radix -- number )", r#"$ "-1fz" 16 $>num"#, "[-31]")]
    pub fn from_digits(text: Value, radix: i64) -> Result<f64> {
        let (radix, text) =
            (checked(radix)?, text.to_text()?.to_string().trim_start().to_ascii_lowercase());
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(&text);
        let digits = unsigned.strip_prefix("0x").filter(|_| radix == 16).unwrap_or(unsigned);
        let number = digits
            .split(|it: char| !it.is_digit(radix))
            .next()
            .and_then(|digits| parse_digits(digits, radix)?.to_f64());
        Ok(number.unwrap_or(f64::NAN) * if text.starts_with('-') { -1.0 } else { 1.0 })
    }

    /// Makes the symbol with a name.
    #[word("word", "( string -- symbol )", r#"4 $ "dup" word run"#, "[4, 4]")]
    pub fn to_symbol(name: Text) -> Rc<Symbol> {
        Symbol::made(&name.to_string())
    }

    /// Gives the name of a symbol.
    #[word("name", "( symbol -- string )", "' dup name", r#"["dup"]"#)]
    pub fn name(symbol: Rc<Symbol>) -> String {
        symbol.name.to_string()
    }
);
