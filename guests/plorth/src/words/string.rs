//! The prototype of strings. An index counts characters.

use std::rc::Rc;

use forthic_guest::{Symbol, words};
use forthic_runtime::{Error, Result, limits};

use super::{count, position};
use crate::machine::{Machine, out_of_range};
use crate::number::Number;
use crate::parser::is_in_symbol;
use crate::value::{Array, Text, Value};

fn is_all(text: Text, test: fn(char) -> bool) -> (Text, bool) {
    (text.clone(), !text.is_empty() && text.chars().all(test))
}

fn lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

/// A letter whose capital is several stays as it is.
fn upper(character: char) -> char {
    Some(character.to_uppercase())
        .filter(|all| all.len() == 1)
        .and_then(|mut all| all.next())
        .unwrap_or(character)
}

words!(
    /// Joins two strings.
    #[word("+", "( a b -- text )", r#""to" "do" +"#, r#"["todo"]"#)]
    pub fn join(a: Text, b: Text) -> Result<Text> {
        a.joined(&b)
    }

    /// Repeats a string.
    #[word("*", "( count text -- text )", r#"2 "do" *"#, r#"["dodo"]"#)]
    pub fn repeat(times: Number, text: Text) -> Result<String> {
        let times = count(times)?;
        limits::bytes(text.len().saturating_mul(times)).map(|_| text.repeat(times))
    }

    /// Gives a character. A negative index counts from the end.
    #[word("@", "( index text -- text character )", r#"-2 "bär" @"#, r#"["bär", "ä"]"#)]
    pub fn character(machine: &mut Machine, index: Number, text: Text) -> Result<String> {
        let found = position(index, text.length()).and_then(|index| text.character(index));
        machine.push(text);
        found
            .map(String::from)
            .ok_or_else(|| out_of_range(format!("finds no character at {index}")))
    }

    /// Counts the characters.
    #[word("length", "( text -- text count )", r#""bär" length"#, r#"["bär", 3]"#)]
    pub fn length(text: Text) -> (Text, usize) {
        (text.clone(), text.length())
    }

    /// Reads a number, or throws a value error.
    #[word(">number", "( text -- number )", r#""4.5e1" >number"#, "[45]")]
    pub fn to_number(text: Text) -> Result<Number> {
        Number::parse(&text)
            .ok_or_else(|| Error::invalid(format!("cannot read {:?} as a number", &*text)))
    }

    /// Makes a symbol, or throws a value error if code could not spell it.
    #[word(">symbol", "( text -- symbol )", r#""swap" >symbol"#, "[swap]")]
    pub fn to_symbol(text: Text) -> Result<Rc<Symbol>> {
        let is_valid = !text.is_empty() && text.chars().all(is_in_symbol);
        is_valid
            .then(|| Symbol::made(&text))
            .ok_or_else(|| Error::invalid(format!("cannot make a symbol of {:?}", &*text)))
    }

    /// Tells whether a string holds a part.
    #[word("includes?", "( part text -- text boolean )", r#""od" "todo" includes? nip"#, "[true]")]
    pub fn includes(part: Text, text: Text) -> (Text, bool) {
        (text.clone(), text.contains(&*part))
    }

    /// Tells whether a string starts with a part.
    #[word(
        "starts-with?",
        "( part text -- text boolean )",
        r#""do" "todo" starts-with? nip"#,
        "[false]"
    )]
    pub fn starts_with(part: Text, text: Text) -> (Text, bool) {
        (text.clone(), text.starts_with(&*part))
    }

    /// Tells whether a string ends with a part.
    #[word(
        "ends-with?",
        "( part text -- text boolean )",
        r#""do" "todo" ends-with? nip"#,
        "[true]"
    )]
    pub fn ends_with(part: Text, text: Text) -> (Text, bool) {
        (text.clone(), text.ends_with(&*part))
    }

    /// Finds where a part first starts.
    #[word("index-of", "( part text -- text index|null )", r#""o" "ödo-o" index-of nip"#, "[2]")]
    pub fn index_of(part: Text, text: Text) -> (Text, Option<usize>) {
        (text.clone(), text.find(&*part).map(|at| text[..at].chars().count()))
    }

    /// Finds where a part last starts.
    #[word(
        "last-index-of",
        "( part text -- text index|null )",
        r#""o" "ödo-o" last-index-of nip"#,
        "[4]"
    )]
    pub fn last_index_of(part: Text, text: Text) -> (Text, Option<usize>) {
        (text.clone(), text.rfind(&*part).map(|at| text[..at].chars().count()))
    }

    /// Tells whether a string has characters, and all are white space.
    #[word("space?", "( text -- text boolean )", r#"" " space? nip"#, "[true]")]
    pub fn is_space(text: Text) -> (Text, bool) {
        is_all(text, char::is_whitespace)
    }

    /// Tells whether a string has characters, and all are small letters.
    #[word("lower-case?", "( text -- text boolean )", r#""a1" lower-case? nip"#, "[false]")]
    pub fn is_lower(text: Text) -> (Text, bool) {
        is_all(text, char::is_lowercase)
    }

    /// Tells whether a string has characters, and all are capitals.
    #[word("upper-case?", "( text -- text boolean )", r#""AB" upper-case? nip"#, "[true]")]
    pub fn is_upper(text: Text) -> (Text, bool) {
        is_all(text, char::is_uppercase)
    }

    /// Gives each character as a string.
    #[word("chars", "( text -- text array )", r#""bä" chars nip"#, r#"[["b", "ä"]]"#)]
    pub fn characters(text: Text) -> (Text, Array) {
        (text.clone(), text.chars().map(String::from).map(Value::from).collect())
    }

    /// Gives the code point of each character.
    #[word("runes", "( text -- text array )", r#""bä" runes nip"#, "[[98, 228]]")]
    pub fn code_points(text: Text) -> (Text, Array) {
        (text.clone(), text.chars().map(|it| it as i64).map(Value::from).collect())
    }

    /// Cuts a string at each LF, CR or CR LF.
    #[word("lines", "( text -- text array )", r#""a\rb\n" lines nip"#, r#"[["a", "b"]]"#)]
    pub fn lines(text: Text) -> (Text, Array) {
        (
            text.clone(),
            text.replace("\r\n", "\n").split_terminator(['\n', '\r']).map(Value::from).collect(),
        )
    }

    /// Cuts a string at white space.
    #[word("words", "( text -- text array )", r#"" a  b" words nip"#, r#"[["a", "b"]]"#)]
    pub fn split_words(text: Text) -> (Text, Array) {
        (text.clone(), text.split_whitespace().map(Value::from).collect())
    }

    /// Puts the characters in the opposite order.
    #[word("reverse", "( text -- text )", r#""bär" reverse"#, r#"["räb"]"#)]
    pub fn reverse(text: Text) -> String {
        text.chars().rev().collect()
    }

    /// Makes each letter small.
    #[word("lower-case", "( text -- text )", r#""AB" lower-case"#, r#"["ab"]"#)]
    pub fn lower_case(text: Text) -> String {
        text.chars().map(lower).collect()
    }

    /// Makes each letter a capital.
    #[word("upper-case", "( text -- text )", r#""ab" upper-case"#, r#"["AB"]"#)]
    pub fn upper_case(text: Text) -> String {
        text.chars().map(upper).collect()
    }

    /// Changes the case of each letter.
    #[word("swap-case", "( text -- text )", r#""aB" swap-case"#, r#"["Ab"]"#)]
    pub fn swap_case(text: Text) -> String {
        text.chars().map(|it| if it.is_lowercase() { upper(it) } else { lower(it) }).collect()
    }

    /// Makes the first character a capital, and the others small.
    #[word("capitalize", "( text -- text )", r#""aB C" capitalize"#, r#"["Ab c"]"#)]
    pub fn capitalize(text: Text) -> String {
        text.chars().take(1).map(upper).chain(text.chars().skip(1).map(lower)).collect()
    }

    /// Removes white space from both ends.
    #[word("trim", "( text -- text )", r#"" a " trim"#, r#"["a"]"#)]
    pub fn trim(text: Text) -> String {
        text.trim().to_owned()
    }

    /// Removes white space from the start.
    #[word("trim-left", "( text -- text )", r#"" a " trim-left"#, r#"["a "]"#)]
    pub fn trim_left(text: Text) -> String {
        text.trim_start().to_owned()
    }

    /// Removes white space from the end.
    #[word("trim-right", "( text -- text )", r#"" a " trim-right"#, r#"[" a"]"#)]
    pub fn trim_right(text: Text) -> String {
        text.trim_end().to_owned()
    }
);
