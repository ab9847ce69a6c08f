//! Sets of types, as word declarations state them and the compiler infers them.

use std::fmt;

use super::Value;

bitflags::bitflags! {
    /// The types that a value may have.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Types: u16 {
        const NULL = 1;
        const BOOL = 1 << 1;
        const INT = 1 << 2;
        const FLOAT = 1 << 3;
        const STRING = 1 << 4;
        const ARRAY = 1 << 5;
        const RECORD = 1 << 6;
        const DATE = 1 << 7;
        const TIME = 1 << 8;
        const DATETIME = 1 << 9;
        const VARIABLE = 1 << 10;
        const OPTIONS = 1 << 11;
        const FUNCTION = 1 << 12;
        const OBJECT = 1 << 13;
        const BIG = 1 << 14;
        /// Not a value that words take, and so not part of `ANY`.
        const MARK = 1 << 15;
    }
}

/// Each type's name in a stack effect and in a sentence. Unions come before their members.
const NAMES: [(Types, &str, &str); 20] = [
    (Types::ANY, "any", "any value"),
    (Types::ANY.difference(Types::ARRAY), "plain", "a value that is no array"),
    (Types::NUMBER, "number", "a number"),
    (Types::INT.union(Types::FLOAT), "int|float", "a number"),
    (Types::INT, "int", "an integer"),
    (Types::BIG, "big", "a big integer"),
    (Types::FLOAT, "float", "a float"),
    (Types::BOOL, "bool", "a boolean"),
    (Types::STRING, "string", "a string"),
    (Types::ARRAY, "array", "an array"),
    (Types::RECORD, "record", "a record"),
    (Types::DATE, "date", "a date"),
    (Types::TIME, "time", "a time"),
    (Types::DATETIME, "datetime", "a datetime"),
    (Types::VARIABLE, "variable", "a variable"),
    (Types::OPTIONS, "options", "options"),
    (Types::FUNCTION, "function", "a key function"),
    (Types::OBJECT, "object", "a host object"),
    (Types::MARK, "mark", "an open `[`"),
    (Types::NULL, "null", "NULL"),
];

impl Types {
    pub const ANY: Self = Self::all().difference(Self::MARK);
    pub const NUMBER: Self = Self::INT.union(Self::FLOAT).union(Self::BIG);
    pub const CONTAINER: Self = Self::ARRAY.union(Self::RECORD).union(Self::NULL);

    /// The types that `name` stands for in a stack effect.
    pub fn named(name: &str) -> Option<Self> {
        let listed = || NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0);
        if name == "container" { Some(Self::CONTAINER) } else { listed() }
    }

    /// The types in words: "an array, a record or NULL".
    pub fn in_words(self) -> String {
        let mut names: Vec<&str> = self.members().map(|entry| entry.2).collect();
        let last = names.pop().unwrap_or("nothing");
        if names.is_empty() { last.to_owned() } else { format!("{} or {last}", names.join(", ")) }
    }

    fn members(mut self) -> impl Iterator<Item = (Self, &'static str, &'static str)> {
        NAMES.into_iter().filter(move |entry| {
            let is_member = self.contains(entry.0);
            if is_member {
                self.remove(entry.0);
            }
            is_member
        })
    }
}

/// The types as a stack effect writes them: `array|record|null`.
impl fmt::Display for Types {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.members().map(|entry| entry.1).collect::<Vec<_>>().join("|"))
    }
}

impl Value {
    #[doc(hidden)]
    #[inline]
    pub fn type_of(&self) -> Types {
        match self {
            Self::Null => Types::NULL,
            Self::Bool(_) => Types::BOOL,
            Self::Int(_) => Types::INT,
            Self::Float(_) => Types::FLOAT,
            Self::Text(_) => Types::STRING,
            Self::Array(_) => Types::ARRAY,
            Self::Record(_) => Types::RECORD,
            Self::Date(_) => Types::DATE,
            Self::Time(_) => Types::TIME,
            Self::DateTime(_) => Types::DATETIME,
            Self::Variable(_) => Types::VARIABLE,
            Self::Options(_) => Types::OPTIONS,
            Self::KeyFunction(_) => Types::FUNCTION,
            Self::Object(_) => Types::OBJECT,
            Self::Big(_) => Types::BIG,
            Self::Mark => Types::MARK,
        }
    }
}
