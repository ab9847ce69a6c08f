//! Reading arrays and strings, and making new ones.

use forthic_guest::words;
use forthic_runtime::Result;
use forthic_runtime::limits::{self, descend};

use crate::machine::Machine;
use crate::value::{Array, Sequence, Value};

fn reflected(value: &Value, depth: usize) -> Result<Value> {
    let Value::Array(array) = value else { return Ok(value.clone()) };
    descend(depth, || {
        array
            .items()
            .iter()
            .rev()
            .map(|item| reflected(item, depth + 1))
            .collect::<Result<Array>>()
            .map(Value::Array)
    })
}

words!(
    /// Makes a new, empty array.
    #[word("[]", "( -- array )", "[]", "[[]]")]
    pub fn empty() -> Array {
        Array::default()
    }

    /// Wraps a value in an array.
    #[word("nested", "( a -- array )", "[] nested", "[[[]]]")]
    pub fn nested(value: Value) -> Array {
        Array::from_iter([value])
    }

    /// Wraps a value in an array, unless it is one.
    #[word("arrayify", "( a -- array )", "4 arrayify arrayify", "[[4]]")]
    pub fn arrayify(value: Value) -> Array {
        if let Value::Array(array) = value { array } else { nested(value) }
    }

    /// Makes a new array of the items of two. Any other value counts as one item.
    #[word("concat", "( a b -- array )", "4 ' [ 5 6 ] concat", "[[4, 5, 6]]")]
    pub fn concat(a: Value, b: Value) -> Result<Array> {
        let (a, b) = (arrayify(a), arrayify(b));
        limits::items(a.items().len() + b.items().len())?;
        Ok(a.items().iter().chain(b.items().iter()).cloned().collect())
    }

    /// Does as `++` for two strings, and else as `concat`.
    #[word("join", "( a b -- c )", r#"$ "to" $ "do" join 4 5 join"#, r#"["todo", [4, 5]]"#)]
    pub fn join(a: Value, b: Value) -> Result<Value> {
        match (a, b) {
            (Value::String(a), Value::String(b)) => a.joined(&b).map(Value::String),
            (a, b) => concat(a, b).map(Value::Array),
        }
    }

    /// Makes an array that has a value so many times.
    #[word("of", "( a n -- array )", r#"$ "ab" 2 of"#, r#"[["ab", "ab"]]"#)]
    pub fn repeat(value: Value, count: i64) -> Result<Array> {
        Ok(std::iter::repeat_n(value, limits::items(count)?).collect())
    }

    /// Counts the items of an array, or the UTF-16 units of a string.
    #[word("len", "( sequence -- n )", r#"$ "a😀" len"#, "[3]")]
    pub fn length(sequence: Sequence) -> usize {
        sequence.length()
    }

    /// Gives an item. A negative index counts from the end.
    #[word("peek", "( sequence index -- item )", "' [ 4 5 ] -2 peek", "[4]")]
    pub fn peek(sequence: Sequence, index: i64) -> Result<Value> {
        Ok(sequence.get(sequence.position(index)?).unwrap_or_default())
    }

    /// Gives a copy without an item, and the item.
    #[word("pluck", "( sequence index -- rest item )", "' [ 4 5 6 ] 1 pluck", "[[4, 6], 5]")]
    pub fn pluck(sequence: Sequence, index: i64) -> Result<(Value, Value)> {
        let at = sequence.position(index)?;
        Ok((sequence.without(at..at + 1), peek(sequence, index)?))
    }

    /// Does as `pluck` for the first item.
    #[word("behead", "( sequence -- rest item )", r#"$ "ab" behead"#, r#"["b", "a"]"#)]
    pub fn behead(sequence: Sequence) -> Result<(Value, Value)> {
        pluck(sequence, 0)
    }

    /// Gives a copy with an item put in.
    #[word("stuff", "( sequence item index -- sequence )", "' [ 4 6 ] 5 1 stuff", "[[4, 5, 6]]")]
    pub fn stuff(sequence: Sequence, item: Value, index: i64) -> Result<Value> {
        let (before, after) = split(sequence, index);
        let item = if let Value::String(_) = before {
            item.to_text()?.into()
        } else {
            nested(item).into()
        };
        join(join(before, item)?, after)
    }

    /// Cuts a copy in two.
    #[word("split", "( sequence index -- before after )", "' [ 4 5 6 ] -1 split", "[[4, 5], [6]]")]
    pub fn split(sequence: Sequence, index: i64) -> (Value, Value) {
        let length = sequence.length();
        let at = (if index < 0 { index + length as i64 } else { index }).clamp(0, length as i64)
            as usize;
        (sequence.without(at..length), sequence.without(0..at))
    }

    /// Gives the items in the opposite order. Any other value stays as it is.
    #[word("reverse", "( array -- array )", "' [ 4 [ 5 6 ] ] reverse", "[[[5, 6], 4]]")]
    pub fn reverse(value: Value) -> Value {
        if let Value::Array(array) = value {
            array.items().iter().rev().cloned().collect::<Array>().into()
        } else {
            value
        }
    }

    /// Does as `reverse`, at every depth.
    #[word("reflect", "( array -- array )", "' [ 4 [ 5 6 ] ] reflect", "[[[6, 5], 4]]")]
    pub fn reflect(value: Value) -> Result<Value> {
        reflected(&value, 0)
    }

    /// Gives the first index of a value, or else the length.
    #[word("find", "( sequence a -- index )", "' [ 4 5 ] 5 find [] 5 find", "[1, 0]")]
    pub fn find(sequence: Sequence, wanted: Value) -> Result<usize> {
        for index in 0..sequence.length() {
            if sequence.get(index).unwrap_or_default().equals(&wanted)? {
                return Ok(index);
            }
        }
        Ok(sequence.length())
    }

    /// Tells whether there is an item at an index.
    #[word("found?", "( sequence index -- boolean )", "' [ 4 ] 0 found?", "[true]")]
    pub fn is_found(sequence: Sequence, index: i64) -> bool {
        (0..sequence.length() as i64).contains(&index)
    }
);
