//! A value as the code that makes it, and as the name of its type.

use std::fmt::Write;

use crate::dialect::Literals;
use crate::limits::descend;
use crate::value::Time;
use crate::{Dialect, Error, Result, Value, limits};

struct Writer {
    out: String,
    dialect: Dialect,
}

impl Writer {
    fn put(&mut self, code: impl std::fmt::Display) {
        write!(self.out, "{code}").expect("a String accepts any text");
    }

    fn value(&mut self, value: &Value, depth: usize) -> Result<()> {
        match value {
            Value::Null | Value::Bool(_) => self.put(value.describe()),
            Value::Big(int) if i64::try_from(&**int).is_err() => {
                self.put(format_args!("'{int}' JSON>"))
            }
            Value::Int(_) | Value::Big(_) | Value::Date(_) => self.put(value),
            Value::Float(float) if !float.is_finite() => self.put(format_args!("'{float}' >FLOAT")),
            Value::Float(float) => {
                // The modern dialect needs a dot in every float.
                let digits = format!("{float:?}");
                self.put(if digits.contains('.') { digits } else { digits.replace('e', ".0e") });
            }
            Value::Text(text) => self.text(text),
            Value::Time(time) => self.time(*time),
            Value::DateTime(moment)
                if moment.zone_name().is_some()
                    && self.dialect.rules().literals == Literals::Zoned =>
            {
                self.put(moment)
            }
            Value::DateTime(moment) => {
                let word = self.dialect.rules().datetime_word;
                self.put(format_args!("'{}' {word}", moment.to_rfc3339()));
            }
            Value::Array(items) => self.array(items.iter(), depth)?,
            Value::Record(record) => {
                let pairs: Vec<Value> = record
                    .iter()
                    .map(|(key, value)| vec![key.clone(), value.clone()].into())
                    .collect();
                self.array(pairs.iter(), depth)?;
                self.put(" REC");
            }
            other => return Err(Error::expected("a value that code can spell", other)),
        }
        Ok(())
    }

    fn array<'a>(&mut self, items: impl Iterator<Item = &'a Value>, depth: usize) -> Result<()> {
        self.put('[');
        for (index, item) in items.enumerate() {
            self.put(if index > 0 { " " } else { "" });
            descend(depth, || self.value(item, depth + 1))?;
            limits::bytes(self.out.len())?;
        }
        self.put(']');
        Ok(())
    }

    /// Strings have no escapes, so one that holds every quote is read from JSON, which has.
    fn text(&mut self, text: &str) {
        match ['\'', '"', '^'].into_iter().find(|&quote| !text.contains(quote)) {
            Some(quote) => self.put(format_args!("{quote}{text}{quote}")),
            None => self.put(format_args!(
                "'{}' JSON>",
                serde_json::Value::from(text).to_string().replace('\'', r"\u0027")
            )),
        }
    }

    fn time(&mut self, time: Time) {
        match (time.hms(), time.zone()) {
            (Some([hour, minute, 0]), _) => self.put(format_args!("{hour}:{minute:02}")),
            (_, None) => self.put(format_args!("'{}' >TIME", time.clock())),
            (_, Some(zone)) => {
                self.put(format_args!("'{}' >TIME '{}' <TZ!", time.clock(), zone.name()))
            }
        }
    }
}

words!(
    /// Gives code that pushes an equal value, in the dialect of the program.
    #[word(
        ">SOURCE",
        "( value -- code:string )",
        example(r#"[1 "it's" NULL] >SOURCE"#, r#"["[1 \"it's\" NULL]"]"#)
    )]
    pub fn to_source(value: &Value, dialect: Dialect) -> Result<Value> {
        let mut writer = Writer { out: String::new(), dialect };
        writer.value(value, 0).map(|()| writer.out.into())
    }

    /// Gives the name of a value's type, as stack effects write it.
    #[word(
        "TYPE-OF",
        "( value -- name:string )",
        example(
            "[NULL TRUE 1 1.5 'a' []] 'TYPE-OF' MAP",
            r#"[["null","bool","int","float","string","array"]]"#
        )
    )]
    pub fn type_of(value: &Value) -> Result<Value> {
        Ok(value.type_of().to_string().into())
    }
);
