//! From text to values. Code is values too, so there is no other tree.

use std::rc::Rc;

use forthic_guest::{Place, Symbol};
use forthic_runtime::limits::descend;
use forthic_runtime::{Error, ErrorKind, Result, SourceRef, Span};
use indexmap::IndexMap;

use crate::number::Number;
use crate::text::ESCAPES;
use crate::value::{Array, Body, Definition, Object, Quote, Value};

pub fn is_in_symbol(character: char) -> bool {
    !(character.is_whitespace() || character.is_control() || "()[]{}:;,".contains(character))
}

/// The quote that `source` is. With `written`, each quote is numbered and added to that, the whole last.
pub fn parse(source: &SourceRef, written: Option<&mut Vec<Quote>>) -> Result<Quote> {
    Parser { source, offset: 0, depth: 0, written }.quote(None)
}

/// What an array or an object in code stands for. `pop` gives the value of a `drop` in it.
pub fn evaluate(literal: &Value, pop: &mut dyn FnMut() -> Result<Value>) -> Result<Value> {
    let refusal = |what: &str| {
        Error::new(ErrorKind::Syntax, format!("{what} cannot stand in an array or an object"))
    };
    forthic_runtime::limits::with_stack(|| match literal {
        Value::Array(items) => items
            .iter()
            .map(|item| evaluate(item, pop))
            .collect::<Result<Array>>()
            .map(Value::Array),
        Value::Object(properties) => properties
            .iter()
            .map(|(key, value)| Ok((Rc::clone(key), evaluate(value, pop)?)))
            .collect::<Result<Object>>()
            .map(Value::Object),
        Value::Symbol(symbol) => match &*symbol.name {
            "null" => Ok(Value::Null),
            "true" | "false" => Ok(Value::Boolean(&*symbol.name == "true")),
            "drop" => pop(),
            name => {
                Number::parse(name).map(Value::Number).ok_or_else(|| refusal(&format!("`{name}`")))
            }
        }
        .map_err(|error| symbol.blame(error)),
        Value::Word(word) => Err(word.symbol.blame(refusal("a definition"))),
        other => Ok(other.clone()),
    })
}

struct Parser<'a> {
    source: &'a SourceRef,
    offset: usize,
    depth: usize,
    written: Option<&'a mut Vec<Quote>>,
}

/// Where a bracket or a definition opens, and what ends it.
type Opening = (usize, char);

impl Parser<'_> {
    fn rest(&self) -> &str {
        &self.source.text()[self.offset..]
    }

    fn blame(&self, offset: usize, error: Error) -> Error {
        let span = Span::new(offset, self.source.text().ceil_char_boundary(offset + 1));
        Place { source: self.source.clone(), span }.blame(error)
    }

    fn fault(&self, offset: usize, message: &str) -> Error {
        self.blame(offset, Error::new(ErrorKind::Syntax, message))
    }

    /// The next character that is no space and no part of a comment.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.offset += self.rest().len() - self.rest().trim_start().len();
            if !self.rest().starts_with('#') {
                return self.rest().chars().next();
            }
            self.offset += self.rest().find('\n').unwrap_or(self.rest().len());
        }
    }

    fn accept(&mut self, mark: char) -> bool {
        let is_next = self.peek() == Some(mark);
        self.offset += usize::from(is_next);
        is_next
    }

    fn closes(&mut self, (start, closer): Opening) -> Result<bool> {
        match self.peek() {
            None => Err(self.fault(start, &format!("this has no `{closer}` to end it"))),
            Some(_) => Ok(self.accept(closer)),
        }
    }

    fn quote(&mut self, opening: Option<Opening>) -> Result<Quote> {
        let mut items = Vec::new();
        while !opening.map_or(Ok(self.peek().is_none()), |opening| self.closes(opening))? {
            items.push(self.value()?);
        }
        let Some(written) = &mut self.written else { return Ok(Quote::new(Body::Items(items))) };
        let quote = Quote::new(Body::Written(items, written.len()));
        written.push(quote.clone());
        Ok(quote)
    }

    fn value(&mut self) -> Result<Value> {
        let (first, start) = (self.peek(), self.offset);
        match first {
            Some(opener @ ('(' | '[' | '{' | ':')) => {
                (self.offset, self.depth) = (start + 1, self.depth + 1);
                let value = descend(self.depth, || Ok(self.compound(opener, start)))
                    .map_err(|error| self.blame(start, error))?;
                self.depth -= 1;
                value
            }
            Some('"' | '\'') => self.string().map(Value::from),
            _ => self.symbol("a value").map(Value::Symbol),
        }
    }

    fn compound(&mut self, opener: char, start: usize) -> Result<Value> {
        match opener {
            '(' => self.quote(Some((start, ')'))).map(Value::Quote),
            '[' => {
                self.list((start, ']'), Self::value).map(|items| Value::Array(Array::new(items)))
            }
            '{' => {
                // Of two equal keys, the first counts.
                let mut properties = IndexMap::default();
                self.list((start, '}'), Self::property)?
                    .into_iter()
                    .for_each(|(key, value)| _ = properties.entry(key).or_insert(value));
                Ok(Value::Object(Object::new(properties)))
            }
            _ => Ok(Value::Word(Rc::new(Definition {
                symbol: self.symbol("a name")?,
                quote: self.quote(Some((start, ';')))?,
            }))),
        }
    }

    fn list<T>(&mut self, opening: Opening, part: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut parts = Vec::new();
        while !self.closes(opening)? {
            parts.push(part(self)?);
            if !self.accept(',') && self.peek().is_some_and(|next| next != opening.1) {
                return Err(self.fault(self.offset, &format!("expected `,` or `{}`", opening.1)));
            }
        }
        Ok(parts)
    }

    fn property(&mut self) -> Result<(Rc<str>, Value)> {
        if !matches!(self.peek(), Some('"' | '\'')) {
            return Err(self.fault(self.offset, "expected a key in quotes"));
        }
        let key = self.string()?;
        if self.accept(':') {
            Ok((key.into(), self.value()?))
        } else {
            Err(self.fault(self.offset, "expected `:` after the key"))
        }
    }

    fn symbol(&mut self, expected: &str) -> Result<Rc<Symbol>> {
        let (first, start) = (self.peek(), self.offset);
        self.offset += self.rest().find(|it| !is_in_symbol(it)).unwrap_or(self.rest().len());
        if self.offset > start {
            return Ok(Symbol::written(self.source, Span::new(start, self.offset)));
        }
        let found = first.map_or("the end".to_owned(), |it| format!("`{}`", it.escape_debug()));
        Err(self.fault(start, &format!("expected {expected}, but found {found}")))
    }

    fn next_character(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|next| self.offset += next.len_utf8())
    }

    fn string(&mut self) -> Result<String> {
        let (start, mut text) = (self.offset, String::new());
        let quote = self.next_character();
        loop {
            let at = self.offset;
            match self.next_character() {
                None => return Err(self.fault(start, "this string never ends")),
                closer if closer == quote => return Ok(text),
                Some('\\') => text
                    .push(self.escape().ok_or_else(|| self.fault(at, "this is no valid escape"))?),
                Some(plain) => text.push(plain),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        match self.next_character()? {
            'u' => {
                char::from_u32((0..4).try_fold(0, |code, _| {
                    Some(code * 16 + self.next_character()?.to_digit(16)?)
                })?)
            }
            '\'' => Some('\''),
            letter => ESCAPES.iter().find(|&&(own, _)| own == letter).map(|&(_, meant)| meant),
        }
    }
}
