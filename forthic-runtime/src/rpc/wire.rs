//! Values as the protocol writes them, each under the tag of its type.

use chrono::{NaiveTime, SecondsFormat};

use crate::value::{DateTime, Zone};
use crate::{Dialect, Error, ErrorKind, Record, Result, Value, json};

const MOST_LEVELS: usize = 64;

/// Values share their parts, so a small one can have a vast text.
pub(super) const MOST_BYTES: usize = 64 << 20;

pub(super) fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    fields.into_iter().map(|(name, value)| (name.into(), value)).collect::<Record>().into()
}

pub(super) fn field<'v>(object: &'v Value, name: &str) -> Option<&'v Value> {
    object.as_record()?.get(&name.into())
}

pub(super) fn text<'v>(object: &'v Value, name: &str) -> Option<&'v str> {
    field(object, name)?.as_str()
}

fn refusal(message: String) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

fn deeper(level: usize) -> Result<usize> {
    (level < MOST_LEVELS)
        .then_some(level + 1)
        .ok_or_else(|| refusal(format!("it nests more than {MOST_LEVELS} levels deep")))
}

/// Writes a JSON array.
pub(super) fn write_stack(out: &mut String, stack: &[Value]) -> Result<()> {
    write_each(out, ['[', ']'], stack.iter().enumerate(), |out, (index, value)| {
        write(out, value, 0)
            .map_err(|error| error.within(&format!("cannot send value {} of the stack", index + 1)))
    })
}

fn write_each<T>(
    out: &mut String,
    [open, close]: [char; 2],
    parts: impl Iterator<Item = T>,
    write_part: impl Fn(&mut String, T) -> Result<()>,
) -> Result<()> {
    out.push(open);
    for (index, part) in parts.enumerate() {
        out.extend((index > 0).then_some(','));
        write_part(out, part)?;
        if out.len() > MOST_BYTES {
            return Err(refusal(format!("its text has more than {MOST_BYTES} bytes")));
        }
    }
    out.push(close);
    Ok(())
}

fn write(out: &mut String, value: &Value, level: usize) -> Result<()> {
    match value {
        Value::Array(items) => {
            out.push_str(r#"{"array_value":{"items":"#);
            write_each(out, ['[', ']'], items.iter(), |out, item| {
                write(out, item, deeper(level)?)
            })?;
            out.push_str("}}");
        }
        Value::Record(record) => {
            out.push_str(r#"{"record_value":{"fields":"#);
            write_each(out, ['{', '}'], record.iter(), |out, (key, field)| {
                let name = Value::from(key.scalar_text());
                if key.as_str().is_none() && record.contains_key(&name) {
                    return Err(refusal(format!(
                        "two of its keys have the text {}",
                        name.preview()
                    )));
                }
                json::write(out, &name)?;
                out.push(':');
                write(out, field, deeper(level)?)
            })?;
            out.push_str("}}");
        }
        scalar => {
            let (tag, content) = tagged(scalar).ok_or_else(|| {
                refusal(format!("the protocol has no type for {}", scalar.preview()))
            })?;
            out.extend(["{\"", tag, "\":"]);
            json::write(out, &content)?;
            out.push('}');
        }
    }
    Ok(())
}

fn tagged(scalar: &Value) -> Option<(&'static str, Value)> {
    Some(match scalar {
        Value::Null => ("null_value", object([])),
        Value::Bool(_) => ("bool_value", scalar.clone()),
        Value::Int(_) => ("int_value", scalar.clone()),
        Value::Big(big) => ("int_value", i64::try_from(&**big).ok()?.into()),
        Value::Float(float) if float.is_finite() => ("float_value", scalar.clone()),
        Value::Text(_) => ("string_value", scalar.clone()),
        Value::Date(date) => {
            ("plain_date_value", object([("iso8601_date", date.to_string().into())]))
        }
        Value::Time(time) => {
            ("plain_time_value", object([("iso8601_time", time.clock().to_string().into())]))
        }
        Value::DateTime(datetime) => match zone_of(datetime) {
            Some(zone) => {
                let text = format!("{}[{zone}]", datetime.to_rfc3339());
                (
                    "zoned_datetime_value",
                    object([("iso8601", text.into()), ("timezone", zone.into())]),
                )
            }
            None => {
                let text = datetime.moment().to_utc().to_rfc3339_opts(SecondsFormat::AutoSi, true);
                ("instant_value", object([("iso8601", text.into())]))
            }
        },
        _ => return None,
    })
}

/// Not every runtime takes an offset for a zone, and only whole hours have a name.
fn zone_of(datetime: &DateTime) -> Option<String> {
    let seconds = datetime.moment().offset().local_minus_utc();
    match datetime.zone_name() {
        Some(name) if name.starts_with(char::is_alphabetic) => Some(name.to_owned()),
        _ if seconds == 0 || seconds % 3600 != 0 => None,
        _ => Some(format!("Etc/GMT{:+}", -seconds / 3600))
            .filter(|name| name.parse::<Zone>().is_ok()),
    }
}

pub(super) fn read_stack(stack: &[Value], dialect: Dialect) -> Result<Vec<Value>> {
    let value = |(index, tagged): (usize, _)| {
        read(tagged, dialect, 0)
            .map_err(|error| error.within(&format!("cannot read value {} of the stack", index + 1)))
    };
    stack.iter().enumerate().map(value).collect()
}

fn read(tagged: &Value, dialect: Dialect, level: usize) -> Result<Value> {
    let unknown = || refusal(format!("{} is no value of the protocol", json::abridged(tagged, 80)));
    let only = tagged
        .as_record()
        .filter(|record| record.len() == 1)
        .and_then(|record| record.iter().next());
    let (tag, content) = only.ok_or_else(unknown)?;
    let part = |part| read(part, dialect, deeper(level)?);
    match (tag.as_str().unwrap_or_default(), field(content, "items"), field(content, "fields")) {
        ("array_value", Some(Value::Array(items)), _) => items.iter().map(part).collect(),
        ("record_value", _, Some(Value::Record(fields))) => {
            let fields = fields.iter().map(|(name, field)| Ok((name.clone(), part(field)?)));
            Ok(dialect.ordered(fields.collect::<Result<Record>>()?.into()))
        }
        (tag, ..) => scalar(tag, content).ok_or_else(unknown),
    }
}

fn scalar(tag: &str, content: &Value) -> Option<Value> {
    let moment = |text| chrono::DateTime::parse_from_rfc3339(text).ok();
    Some(match (tag, content) {
        ("null_value", _) => Value::Null,
        ("bool_value", Value::Bool(_))
        | ("int_value", Value::Int(_) | Value::Big(_))
        | ("float_value", Value::Float(_))
        | ("string_value", Value::Text(_)) => content.clone(),
        // JavaScript writes a large integer with an exponent, and a whole float with no point.
        ("int_value", Value::Float(float)) if float.fract() == 0.0 => content.clone(),
        ("float_value", Value::Int(_) | Value::Big(_)) => {
            Value::Float(content.to_string().parse().ok()?)
        }
        ("plain_date_value", _) => Value::Date(text(content, "iso8601_date")?.parse().ok()?),
        ("plain_time_value", _) => {
            Value::Time(text(content, "iso8601_time")?.parse::<NaiveTime>().ok()?.into())
        }
        ("instant_value", _) => {
            DateTime::from(moment(text(content, "iso8601")?)?.to_utc().fixed_offset()).into()
        }
        ("zoned_datetime_value", _) => {
            let written = text(content, "iso8601")?;
            let bracketed = written.strip_suffix(']').and_then(|rest| rest.split_once('['));
            let (written, zone) =
                bracketed.or_else(|| Some((written, text(content, "timezone")?)))?;
            let zone: Zone = zone.parse().ok()?;
            DateTime::named(zone.show(moment(written)?.naive_utc()), zone).into()
        }
        _ => return None,
    })
}
