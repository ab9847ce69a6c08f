//! Starting a program, and what only emitted code calls. That knows an item of a written quote by
//! its *node*: its number among the items of all those quotes.

pub use forthic_guest::Console;
use forthic_guest::{Operation, Take};
use forthic_runtime::{Error, ErrorKind, SourceRef};
pub use forthic_runtime::{Result, Source};

pub use crate::machine::{Function, Machine};
use crate::parser::{evaluate, parse};
pub use crate::value::Kind;
use crate::value::Value;
pub use crate::words;

/// `files` are the program's own and those that it carries. Without `functions`, it is interpreted.
pub fn start(
    files: Vec<Source>,
    functions: &'static [Function],
    console: &mut Console,
) -> Result<()> {
    let (mut machine, mut quotes, mut main) = (Machine::new(words::library()), Vec::new(), None);
    for file in files.into_iter().map(SourceRef::from) {
        let (name, top_level) =
            (file.name().unwrap_or_default().to_owned(), parse(&file, Some(&mut quotes))?);
        if main.is_none() {
            (machine.modules.current, main) = (name, Some(top_level));
        } else {
            machine.modules.carried.insert(name, top_level);
        }
    }
    let node = |item: Value| constant(&item).unwrap_or(item);
    (machine.functions, machine.nodes) =
        (functions, quotes.iter().flat_map(|quote| quote.items()).map(node).collect());
    std::mem::swap(console, &mut machine.console);
    let outcome = main.map_or(Ok(()), |main| machine.run(&main));
    *console = machine.console;
    outcome
}

/// What `item` pushes, if it is a literal that always gives the same.
pub(crate) fn constant(item: &Value) -> Option<Value> {
    let takes_value = &mut || Err(Error::new(ErrorKind::StackUnderflow, ""));
    (!matches!(item, Value::Symbol(_) | Value::Word(_)))
        .then(|| evaluate(item, takes_value).ok())?
}

impl Machine {
    #[cold]
    fn blame(&self, node: usize, error: Error) -> Error {
        if let Value::Symbol(symbol) = &self.nodes[node] { symbol.blame(error) } else { error }
    }

    /// An empty stack counts as `Null`.
    #[inline]
    pub fn top_kind(&self) -> Kind {
        self.stack.last().map_or(Kind::Null, Value::kind)
    }

    #[inline]
    pub fn push_constant(&mut self, node: usize) {
        self.push(self.nodes[node].clone());
    }

    /// Does what the interpreter would. For a name, that is to look it up now.
    pub fn execute_node(&mut self, node: usize) -> Result<()> {
        self.execute(&self.nodes[node].clone())
    }

    #[inline]
    pub fn word<Signature>(
        &mut self,
        node: usize,
        word: impl Operation<Self, Signature>,
    ) -> Result<()> {
        word.perform(self).map_err(|error| self.blame(node, error))
    }

    #[inline]
    pub fn call(&mut self, node: usize, quote: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.nested(quote).map_err(|error| self.blame(node, error))
    }

    #[inline]
    pub fn condition(&mut self, node: usize) -> Result<bool> {
        bool::take(self).map_err(|error| self.blame(node, error))
    }
}
