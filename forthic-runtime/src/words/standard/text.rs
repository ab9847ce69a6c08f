//! Words for characters, searching and case. A position counts characters, and NULL is empty text.

use crate::words::common::strings::text_or_empty;
use crate::{Error, Result, Value};

#[inline]
fn text_of(character: char) -> Value {
    Value::from(&*character.encode_utf8(&mut [0; 4]))
}

fn position(text: &Value, part: &Value, find: fn(&str, &str) -> Option<usize>) -> Result<Value> {
    let text = text_or_empty(text)?;
    Ok(find(text, part.expect_str()?).map(|offset| text[..offset].chars().count()).into())
}

/// Whether there are characters, and all pass `test`.
fn is_all(text: &Value, test: fn(char) -> bool) -> Result<bool> {
    text_or_empty(text).map(|text| !text.is_empty() && text.chars().all(test))
}

words!(
    /// Cuts a string into its characters.
    #[word(
        "CHARS",
        "( text:string|null -- characters:[string] )",
        example("'añb' CHARS", r#"[["a","ñ","b"]]"#)
    )]
    pub fn characters(text: &Value) -> Result<Value> {
        let text = text_or_empty(text)?;
        if text.is_ascii() {
            return Ok(text.bytes().map(|byte| text_of(char::from(byte & 0x7f))).collect());
        }
        let mut characters = Vec::with_capacity(text.chars().count());
        characters.extend(text.chars().map(text_of));
        Ok(characters.into())
    }

    /// Gives the Unicode code point of each character.
    #[word(
        "CODE-POINTS",
        "( text:string|null -- code_points:[int] )",
        example("'añ' CODE-POINTS", "[[97,241]]")
    )]
    pub fn code_points(text: &Value) -> Result<Value> {
        Ok(text_or_empty(text)?
            .chars()
            .map(|character| Value::Int(u32::from(character).into()))
            .collect())
    }

    /// Gives the character with a Unicode code point.
    #[word(">CHAR", "( code_point:int -- character:string )", example("241 >CHAR", r#"["ñ"]"#))]
    pub fn to_character(code_point: &Value) -> Result<Value> {
        let character = u32::try_from(code_point.expect_int()?).ok().and_then(char::from_u32);
        character.map(text_of).ok_or_else(|| {
            Error::invalid(format!("found no character with the code point {code_point}"))
        })
    }

    /// Gives the position at which a part first occurs, or NULL if it does not.
    #[word(
        "INDEX-OF",
        "( text:string|null part:string -- position:int|null )",
        example("'ñana' 'a' INDEX-OF", "[1]")
    )]
    pub fn index_of(text: &Value, part: &Value) -> Result<Value> {
        position(text, part, |text, part| text.find(part))
    }

    /// Gives the position at which a part last occurs, or NULL if it does not.
    #[word(
        "LAST-INDEX-OF",
        "( text:string|null part:string -- position:int|null )",
        example("'ñana' 'a' LAST-INDEX-OF", "[3]")
    )]
    pub fn last_index_of(text: &Value, part: &Value) -> Result<Value> {
        position(text, part, |text, part| text.rfind(part))
    }

    /// Tells whether a string is one or more lower-case letters.
    #[word(
        "LOWERCASE?",
        "( text:string|null -- is_lower:bool )",
        example("'añ' LOWERCASE?  'a b' LOWERCASE?", "[true,false]")
    )]
    pub fn is_lowercase(text: &Value) -> Result<bool> {
        is_all(text, char::is_lowercase)
    }

    /// Tells whether a string is one or more upper-case letters.
    #[word(
        "UPPERCASE?",
        "( text:string|null -- is_upper:bool )",
        example("'AÑ' UPPERCASE?  '' UPPERCASE?", "[true,false]")
    )]
    pub fn is_uppercase(text: &Value) -> Result<bool> {
        is_all(text, char::is_uppercase)
    }

    /// Tells whether a string is one or more characters of white space.
    #[word("SPACE?", "( text:string|null -- is_space:bool )", example("/T SPACE?", "[true]"))]
    pub fn is_space(text: &Value) -> Result<bool> {
        is_all(text, char::is_whitespace)
    }

    /// Changes the first character to upper case, and the rest to lower case.
    #[word(
        "CAPITALIZE",
        "( text:string|null -- capitalized:string )",
        example("'éCOLE' CAPITALIZE", r#"["École"]"#)
    )]
    pub fn capitalize(text: &Value) -> Result<Value> {
        let text = text_or_empty(text)?;
        let (first, rest) = text.split_at(text.ceil_char_boundary(1));
        Ok((first.to_uppercase() + &rest.to_lowercase()).into())
    }

    /// Changes each letter to the other case.
    #[word(
        "SWAP-CASE",
        "( text:string|null -- swapped:string )",
        example("'École' SWAP-CASE", r#"["éCOLE"]"#)
    )]
    pub fn swap_case(text: &Value) -> Result<Value> {
        let mut swapped = String::new();
        for character in text_or_empty(text)?.chars() {
            if character.is_uppercase() {
                swapped.extend(character.to_lowercase())
            } else {
                swapped.extend(character.to_uppercase())
            }
        }
        Ok(swapped.into())
    }

    /// Removes the white space at the start.
    #[word(
        "STRIP-LEFT",
        "( text:string|null -- stripped:string )",
        example("' a ' STRIP-LEFT", r#"["a "]"#)
    )]
    pub fn strip_left(text: &Value) -> Result<Value> {
        Ok(text_or_empty(text)?.trim_start().into())
    }

    /// Removes the white space at the end.
    #[word(
        "STRIP-RIGHT",
        "( text:string|null -- stripped:string )",
        example("' a ' STRIP-RIGHT", r#"[" a"]"#)
    )]
    pub fn strip_right(text: &Value) -> Result<Value> {
        Ok(text_or_empty(text)?.trim_end().into())
    }
);
