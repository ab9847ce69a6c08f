//! The notation for what a container holds: `[{id, lines: [{cents: int}], note?}]`.

use crate::value::{Text, Types};

/// Deeper brackets are refused, so that nothing here needs much stack.
const DEEPEST: usize = 32;

/// A shape as an effect states it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatedShape {
    pub types: Types,
    /// For an array: nothing is said, or what every item is, or what each of so many is.
    pub items: Vec<StatedShape>,
    /// For a record.
    pub fields: Vec<StatedField>,
    /// Whether a record may have other fields. `...` says so.
    pub is_open: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatedField {
    pub name: Text,
    pub shape: StatedShape,
    pub is_optional: bool,
}

impl StatedShape {
    pub fn of(types: Types) -> Self {
        Self { types, items: Vec::new(), fields: Vec::new(), is_open: true }
    }

    /// A name that is no type is an error, or else stands for any value if `names_are_free`.
    /// The error is a predicate that says what is wrong.
    pub fn parse(notation: &str, names_are_free: bool) -> Result<Self, String> {
        let mut parser = Parser { rest: notation, names_are_free };
        let shape = parser.shape(0)?;
        if parser.rest.is_empty() { Ok(shape) } else { Err(parser.unexpected()) }
    }
}

/// The operands on one side of an effect. White space inside brackets separates none.
pub fn operands_in(side: &str) -> Vec<&str> {
    let mut depth = 0_isize;
    let operands = side.split(|character: char| {
        depth += isize::from("[{".contains(character)) - isize::from("]}".contains(character));
        character.is_whitespace() && depth == 0
    });
    let operands: Vec<&str> = operands.filter(|operand| !operand.is_empty()).collect();
    if depth == 0 { operands } else { side.split_whitespace().collect() }
}

struct Parser<'a> {
    rest: &'a str,
    names_are_free: bool,
}

impl<'a> Parser<'a> {
    fn shape(&mut self, depth: usize) -> Result<StatedShape, String> {
        if depth > DEEPEST {
            return Err("has brackets that nest too deeply".to_owned());
        }
        let mut shape = StatedShape::of(Types::empty());
        loop {
            if self.eat("[") {
                shape.types |= Types::ARRAY;
                self.items(&mut shape, depth)?;
            } else if self.eat("{") {
                (shape.types, shape.is_open) = (shape.types | Types::RECORD, false);
                self.fields(&mut shape, depth)?;
            } else {
                let name = self.name()?;
                if self.names_are_free && self.eat(":") {
                    return self.shape(depth + 1);
                }
                let free = self.names_are_free.then_some(Types::ANY);
                let types = Types::named(name).or(free);
                shape.types |= types.ok_or_else(|| format!("has an unknown type `{name}`"))?;
            }
            if !self.eat("|") {
                return Ok(shape);
            }
        }
    }

    fn items(&mut self, array: &mut StatedShape, depth: usize) -> Result<(), String> {
        let mut is_list = false;
        while !self.eat("]") {
            if self.eat("...") {
                is_list = true;
            } else {
                array.items.push(self.shape(depth + 1)?);
            }
            self.eat(",");
        }
        if is_list {
            array.items.truncate(1);
        }
        Ok(())
    }

    fn fields(&mut self, record: &mut StatedShape, depth: usize) -> Result<(), String> {
        while !self.eat("}") {
            if self.eat("...") {
                record.is_open = true;
            } else {
                let (name, is_optional) = (self.name()?.into(), self.eat("?"));
                let shape = if self.eat(":") {
                    self.shape(depth + 1)?
                } else {
                    StatedShape::of(Types::ANY)
                };
                record.fields.push(StatedField { name, shape, is_optional });
            }
            self.eat(",");
        }
        record.is_open |= record.fields.is_empty();
        Ok(())
    }

    /// A word, or any text in double quotes.
    fn name(&mut self) -> Result<&'a str, String> {
        self.rest = self.rest.trim_start();
        let ends = |character: char| character.is_whitespace() || "[]{}:,|?\"".contains(character);
        let (name, rest) = match self.rest.strip_prefix('"').and_then(|it| it.split_once('"')) {
            Some(quoted) => quoted,
            None => self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len())),
        };
        if rest.len() == self.rest.len() {
            return Err(self.unexpected());
        }
        self.rest = rest;
        Ok(name)
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest.trim_start().strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn unexpected(&self) -> String {
        match self.rest.trim_start().chars().next() {
            Some(character) => format!("has an unexpected `{character}` in a shape"),
            None => "has a shape that is not closed".to_owned(),
        }
    }
}
