//! The state of a running program, and its interpreter. It is handed its words, and names none.

mod errors;
pub mod modules;
mod prototypes;
mod stack;

use std::rc::Rc;

use forthic_guest::{Console, Name, NameMap, Symbol, Word};
use forthic_runtime::embed::hints::{closest, did_you_mean};
use forthic_runtime::limits::{self, with_stack};
use forthic_runtime::{Error, ErrorKind, Result};

pub use self::errors::out_of_range;
use self::modules::Modules;
use crate::number::Number;
use crate::parser::evaluate;
use crate::value::{Body, Kind, Object, Quote, Raised, Value};

/// The global words stand where those of `null` would, which has no prototype.
pub const GLOBALS: Kind = Kind::Null;

/// The built-in words of each [`Kind`].
pub type Library = [Vec<&'static Word<Machine>>; Kind::NAMES.len()];

/// The Rust function of a written quote.
pub type Function = fn(&mut Machine) -> Result<()>;

pub struct Machine {
    pub(crate) stack: Vec<Value>,
    pub(crate) locals: NameMap<Option<Quote>>,
    pub(crate) console: Console,
    library: Library,
    /// The same, by name.
    built_in: NameMap<[Option<Function>; Kind::NAMES.len()]>,
    /// The same, as objects.
    prototypes: [Object; Kind::NAMES.len()],
    /// Indexed by the number of a written quote.
    pub(crate) functions: &'static [Function],
    /// The items of those quotes, in turn.
    pub(crate) nodes: Vec<Value>,
    pub(crate) modules: Modules,
    /// What the latest `throw` was given.
    thrown: Option<Rc<Raised>>,
    /// How many quotes are running.
    depth: u32,
    /// How many of them catch errors.
    catchers: u32,
}

impl Machine {
    pub(crate) fn new(library: Library) -> Self {
        let mut built_in = NameMap::<[_; _]>::default();
        for (kind, words) in library.iter().enumerate() {
            words
                .iter()
                .for_each(|word| built_in.entry(&word.entry.name.into())[kind] = Some(word.run));
        }
        let (stack, locals, console, functions, nodes, modules, thrown) = Default::default();
        let prototypes = prototypes::of(&library);
        Self {
            stack,
            locals,
            console,
            library,
            built_in,
            prototypes,
            functions,
            nodes,
            modules,
            thrown,
            depth: 0,
            catchers: 0,
        }
    }

    /// Runs the body of a quote.
    #[inline(always)]
    pub(crate) fn nested(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.depth == limits::STRING_DEPTH || self.stack.len() > limits::ITEMS {
            return Err(self.runaway());
        }
        self.depth += 1;
        let outcome = with_stack(|| body(self));
        self.depth -= 1;
        outcome
    }

    #[cold]
    fn runaway(&self) -> Error {
        Error::new(
            ErrorKind::Limit,
            match self.depth {
                limits::STRING_DEPTH => format!(
                    "more than {} quotes are running, so a recursion may never end",
                    self.depth
                ),
                _ => format!("the stack holds more than {} values", limits::ITEMS),
            },
        )
    }

    pub(crate) fn run(&mut self, quote: &Quote) -> Result<()> {
        self.nested(|this| match &**quote {
            Body::Written(_, number) if let Some(function) = this.functions.get(*number) => {
                function(this)
            }
            Body::Items(items) | Body::Written(items, _) => {
                items.iter().try_for_each(|item| this.execute(item))
            }
            Body::Native(kind, index) => (this.library[*kind][*index].run)(this),
            Body::Constant(value) => {
                this.push(value.clone());
                Ok(())
            }
            Body::Curried(value, rest) => {
                this.push(value.clone());
                this.run(rest)
            }
            Body::Composed(first, second) => this.run(first).and_then(|()| this.run(second)),
            Body::Negated(test) => this.run(test).and_then(|()| this.resolve(&"not".into())),
        })
    }

    pub(crate) fn execute(&mut self, item: &Value) -> Result<()> {
        match item {
            Value::Symbol(symbol) => return self.run_symbol(symbol),
            Value::Word(word) => self.define(&word.symbol.name, word.quote.clone()),
            Value::Array(_) | Value::Object(_) => {
                let value = evaluate(item, &mut || self.pop())?;
                self.push(value);
            }
            other => self.push(other.clone()),
        }
        Ok(())
    }

    pub(crate) fn define(&mut self, name: &Name, quote: Quote) {
        *self.locals.entry(name) = Some(quote);
    }

    pub(crate) fn run_symbol(&mut self, symbol: &Symbol) -> Result<()> {
        self.resolve(&symbol.name).map_err(|error| symbol.blame(error))
    }

    /// A name is looked for in the top value's prototypes, the locals and the globals, and is else a number.
    fn resolve(&mut self, name: &Name) -> Result<()> {
        match self.stack.last() {
            None | Some(Value::Null) => {}
            Some(object @ Value::Object(_)) => match self.inherited(object, name).cloned() {
                Some(Value::Quote(method)) => return self.run(&method),
                Some(property) => {
                    self.push(property);
                    return Ok(());
                }
                None => {}
            },
            Some(other) if let Some(word) = self.built_in[name][other.kind() as usize] => {
                return word(self);
            }
            Some(_) => {}
        }
        if let Some(local) = self.locals[name].clone() {
            self.run(&local)
        } else if let Some(word) = self.built_in[name][GLOBALS as usize] {
            word(self)
        } else {
            Number::parse(name)
                .map(|number| self.stack.push(number.into()))
                .ok_or_else(|| self.unknown(name))
        }
    }

    #[cold]
    fn unknown(&self, name: &Name) -> Error {
        let owners = Kind::NAMES
            .iter()
            .zip(self.built_in[name])
            .filter_map(|(&kind, word)| word.map(|_| kind));
        let owners = owners.collect::<Vec<_>>().join("` or `");
        let help = || match self.stack.last() {
            top if !owners.is_empty() => {
                let found = top.map_or("the stack is empty".to_owned(), |top| {
                    format!("that has the type `{}`", top.kind().name())
                });
                Some(format!("it needs a value of the type `{owners}` on top, and {found}"))
            }
            _ => {
                let known = self
                    .locals
                    .iter()
                    .map(|(name, _)| name)
                    .chain(self.built_in.iter().map(|(name, _)| name));
                closest(name, known.map(|name| &**name)).as_deref().map(did_you_mean)
            }
        };
        Error::new(ErrorKind::UnknownWord, format!("unknown word `{name}`"))
            .with_help((self.catchers == 0).then(help).flatten())
    }
}
