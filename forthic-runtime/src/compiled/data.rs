//! Large constants as text, which costs rustc nothing however long it is.
//!
//! Each value is a tag, a payload and a space. What it contains follows it.
//!
//! | tag | payload | followed by |
//! | --- | --- | --- |
//! | `n`, `y`, `x` | none: NULL, TRUE and FALSE | |
//! | `i` | an integer | |
//! | `f` | a float that is a number | |
//! | `b` | the bits of a NaN | |
//! | `d`, `t` | days since 1970, and seconds since midnight | |
//! | `s` | a length in bytes | the string and a space |
//! | `[` | a length | the items |
//! | `{`, `~` | the length of a record, and of options | each key and its value |
//! | `k` | none: a key function | its field |

use std::fmt::{Display, Write};

use crate::value::{Date, Time};
use crate::{Record, Value};

/// The text that [`decode`] turns back into exactly `value`, if it is one that a literal can be.
pub fn encode(value: &Value) -> Option<String> {
    let mut text = String::new();
    write(value, &mut text).map(|()| text)
}

pub fn decode(mut text: &str) -> Value {
    read(&mut text).expect("the compiler encoded this value")
}

fn write(value: &Value, out: &mut String) -> Option<()> {
    let mut head = |tag: char, payload: &dyn Display| write!(out, "{tag}{payload} ").ok();
    match value {
        Value::Null => head('n', &""),
        Value::Bool(truth) => head(if *truth { 'y' } else { 'x' }, &""),
        Value::Int(int) => head('i', int),
        Value::Float(float) if float.is_nan() => head('b', &float.to_bits()),
        Value::Float(float) => head('f', &format_args!("{float:?}")),
        Value::Date(date) => head('d', &date.to_epoch_days()),
        Value::Time(time) => head('t', &time.hms().map(|[h, m, s]| h * 3600 + m * 60 + s)?),
        Value::Text(text) => head('s', &format_args!("{} {}", text.len(), text.as_str())),
        Value::Array(items) => {
            head('[', &items.len())?;
            items.iter().try_for_each(|item| write(item, out))
        }
        Value::Record(record) | Value::Options(record) => {
            head(if matches!(value, Value::Record(_)) { '{' } else { '~' }, &record.len())?;
            record.iter().try_for_each(|(key, value)| write(key, out).and(write(value, out)))
        }
        Value::KeyFunction(field) => head('k', &"").and(write(field, out)),
        _ => None,
    }
}

fn read(text: &mut &str) -> Option<Value> {
    let (head, rest) = text.split_once(' ')?;
    let (tag, payload) = head.split_at_checked(1)?;
    *text = rest;
    let count = || payload.parse::<usize>().ok();
    let mut record =
        || -> Option<Record> { (0..count()?).map(|_| Some((read(text)?, read(text)?))).collect() };
    Some(match tag {
        "n" => Value::Null,
        "y" | "x" => Value::Bool(tag == "y"),
        "i" => Value::Int(payload.parse().ok()?),
        "f" => Value::Float(payload.parse().ok()?),
        "b" => Value::Float(f64::from_bits(payload.parse().ok()?)),
        "d" => Date::from_epoch_days(payload.parse().ok()?)?.into(),
        "t" => {
            let seconds: u32 = payload.parse().ok()?;
            Time::from_hms(seconds / 3600, seconds / 60 % 60, seconds % 60)?.into()
        }
        "s" => {
            let (string, rest) = text.split_at_checked(count()?)?;
            *text = rest.strip_prefix(' ')?;
            string.into()
        }
        "[" => (0..count()?).map(|_| read(text)).collect::<Option<Vec<_>>>()?.into(),
        "{" => Value::Record(record()?),
        "~" => Value::Options(record()?),
        "k" => Value::KeyFunction(read(text)?.into()),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_keep_every_bit() {
        let nan = f64::from_bits(f64::NAN.to_bits() | 1 << 63 | 5);
        for float in [0.0, -0.0, 0.1, 1e300, 5e-324, f64::MAX, f64::NEG_INFINITY, f64::NAN, nan] {
            let decoded = decode(&encode(&Value::Float(float)).unwrap());
            assert!(matches!(decoded, Value::Float(same) if same.to_bits() == float.to_bits()));
        }
    }

    #[test]
    fn every_kind_of_literal_comes_back() {
        let scalars: [Value; 9] = [
            Value::Null,
            true.into(),
            false.into(),
            i64::MIN.into(),
            2.5.into(),
            "".into(),
            "s3 [é\n ".into(),
            Date::MIN.into(),
            Time::from_hms(23, 59, 58).into(),
        ];
        let record: Record = scalars.iter().map(|key| (key.clone(), key.clone())).collect();
        let value = Value::from(vec![
            Value::Record(record.clone()),
            Value::Options(record),
            Value::KeyFunction(Value::from("field").into()),
            Value::Record(Record::new()),
            scalars.to_vec().into(),
        ]);
        assert_eq!(format!("{:?}", decode(&encode(&value).unwrap())), format!("{value:?}"));
    }

    #[test]
    fn a_value_that_no_literal_makes_has_no_text() {
        assert_eq!(encode(&vec![Value::Mark].into()), None);
    }
}
