//! Words that build, split and change strings.

use crate::machine::builtin::Role;
use crate::words::common;
use crate::words::common::strings::{
    joined, part_of, parts_between, replaced, stripped, text_or_empty, with_case, words_of,
};
use crate::{Dialect, Error, Result, Text, Value, limits};

/// DLE, the quote that no keyboard types.
const QUOTE: &str = "\u{10}";

#[inline]
pub(super) fn text_of(value: &Value) -> Result<Text> {
    Dialect::Default.text_of(value)
}

words!(
    /// Joins the text of two values.
    #[word(
        "CONCAT",
        "( start end -- joined:string )",
        example("'PR-' 42 CONCAT", r#"["PR-42"]"#),
        or_on_array(&concat_all::WORD)
    )]
    #[inline]
    pub fn concat(start: &mut Value, end: &Value) -> Result<()> {
        let end = text_of(end)?;
        if let Value::Text(text) = start {
            limits::bytes(text.len() + end.len())?;
            text.push_str(&end);
        } else {
            let mut text = text_of(start)?;
            limits::bytes(text.len() + end.len())?;
            text.push_str(&end);
            *start = text.into();
        }
        Ok(())
    }

    /// Joins the text of an array's items.
    #[word(
        "CONCAT",
        "( parts:array -- joined:string )",
        example("['v' 1 '.' 2] CONCAT", r#"["v1.2"]"#),
        array_form(),
        role(Role::Concat)
    )]
    pub fn concat_all(parts: &Value) -> Result<Value> {
        joined(parts.expect_items()?, "", Dialect::Default)
    }

    /// Joins the text of an array's items, with a separator between them.
    #[word(
        "JOIN",
        "( parts:array|null separator:string -- joined:string )",
        example("['a' 1 TRUE] ', ' JOIN", r#"["a, 1, true"]"#)
    )]
    pub fn join(parts: &Value, separator: &Value) -> Result<Value> {
        joined(parts.expect_items()?, separator.expect_str()?, Dialect::Default)
    }

    /// Cuts a string at each separator. A separator of NULL cuts it into words at white space.
    #[word(
        "SPLIT",
        "( text:string|null separator:string|null -- parts:[string] )",
        example("'a,,b' ',' SPLIT  ' a  b ' NULL SPLIT", r#"[["a","","b"],["a","b"]]"#)
    )]
    pub fn split(text: &Value, separator: &Value) -> Result<Value> {
        let text = text_or_empty(text)?;
        if separator.is_null() {
            return Ok(words_of(text));
        }
        match separator.expect_str()? {
            "" => Err(Error::invalid("cannot split at an empty separator")),
            separator => Ok(parts_between(text, separator)),
        }
    }

    /// Replaces each occurrence of one string with another. Neither is a pattern.
    #[word(
        "REPLACE",
        "( text:string|null old:string new:string|null -- replaced:string )",
        example("'1.2.3' '.' '-' REPLACE", r#"["1-2-3"]"#)
    )]
    pub fn replace(text: &Value, old: &Value, new: &Value) -> Result<Value> {
        replaced(text_or_empty(text)?, old.expect_str()?, text_or_empty(new)?)
    }

    /// Removes the white space at both ends.
    #[word(
        "STRIP",
        "( text:string|null -- stripped:string )",
        example("' a b ' STRIP", r#"["a b"]"#)
    )]
    pub fn strip(text: &Value) -> Result<Value> {
        stripped(text)
    }

    /// Changes letters to lower case.
    #[word(
        "LOWERCASE",
        "( text:string|null -- lower:string )",
        example("'École' LOWERCASE", r#"["école"]"#),
        aliases(&["|LOWER"])
    )]
    pub fn lowercase(text: &Value) -> Result<Value> {
        with_case(text, false)
    }

    /// Changes letters to upper case.
    #[word(
        "UPPERCASE",
        "( text:string|null -- upper:string )",
        example("'Straße' UPPERCASE", r#"["STRASSE"]"#),
        aliases(&["|UPPER"])
    )]
    pub fn uppercase(text: &Value) -> Result<Value> {
        with_case(text, true)
    }

    /// Removes the characters that are not ASCII.
    #[word(
        "ASCII",
        "( text:string|null -- plain:string )",
        example("'“café”' ASCII", r#"["caf"]"#),
        aliases(&["|ASCII"])
    )]
    pub fn ascii(text: &Value) -> Result<Value> {
        Ok(match text_or_empty(text)? {
            plain if plain.is_ascii() => part_of(text, plain),
            mixed => mixed.chars().filter(char::is_ascii).collect::<String>().into(),
        })
    }

    /// Gives the text of a value: JSON for an array or a record, and ISO 8601 for a date or a time.
    #[word(
        ">STR",
        "( value -- text:string )",
        example("2.0 >STR  [1 NULL] >STR", r#"["2.0","[1,null]"]"#)
    )]
    #[inline]
    pub fn to_str(value: &Value) -> Result<Value> {
        text_of(value).map(Value::Text)
    }

    /// Makes a string literal of any text, to put into code. A `QUOTE-CHAR` in the text becomes a
    /// space.
    #[word(
        "QUOTED",
        "( text:string|null -- literal:string )",
        example(r#"^it's "ok"^ QUOTED INTERPRET"#, r#"["it's \"ok\""]"#)
    )]
    pub fn quoted(text: &Value) -> Result<Value> {
        Ok([QUOTE, &text_or_empty(text)?.replace(QUOTE, " "), QUOTE].concat().into())
    }

    /// Pushes the control character DLE, which is also a quote.
    #[word("QUOTE-CHAR", "( -- quote:string )", example("QUOTE-CHAR", r#"["\u0010"]"#))]
    pub fn quote_char() -> Result<Value> {
        Ok(QUOTE.into())
    }

    shared: [common::newline::WORD, common::carriage_return::WORD, common::tab::WORD];
);
