//! How a built-in word is declared.
//!
//! A word is a plain function inside [`words!`], with its declaration as an attribute. The
//! interpreter, the checker, the emitter and the word reference all read the resulting [`Word`].

#[macro_use]
mod declare;
mod effect;
pub mod flow;
mod options;
mod parameter;
mod role;
mod shape;

pub use effect::{Format, Operand, StackEffect};
pub use options::Options;
use parameter::takes_comparator;
pub(crate) use parameter::{Arguments, Output, Parameter, stack_arguments};
pub use parameter::{Code, Comparator, PassMode, Peek};
pub use role::{Arithmetic, Comparison, Counter, Logic, LoopKind, NumericResult, Role};
pub use shape::{StatedField, StatedShape, operands_in};

use std::sync::OnceLock;

use crate::{Result, Vm};

/// Boxed, because a binary has one for each word and fills few of them.
pub(crate) type ParsedEffect = OnceLock<Box<StackEffect>>;

/// A built-in word.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    /// The notation of its [`Word::stack_effect`].
    pub effect: &'static str,
    parsed_effect: &'static ParsedEffect,
    pub doc: &'static str,
    pub example: Example,
    pub function: Function,
    /// What the compiler knows about the word beyond its effect.
    pub role: Role,
    /// The notation of its [`flow::Flow`]. A word without one needs its inputs whole.
    pub flow: Option<&'static str>,
    /// False if the word does more than compute its results, or can give different ones each time.
    pub is_pure: bool,
    /// Whether it matters how often it runs, and in which order.
    pub has_effects: bool,
    /// Whether it takes code, as an argument or as an option.
    pub runs_code: bool,
    /// The options that it reads from a `~>` value.
    pub options: &'static [&'static str],
    /// Whether it also takes its options from the flag words, which it then clears.
    pub reads_flags: bool,
    /// The word that runs instead when the top of the stack is an array.
    pub array_form: Option<&'static Word>,
    /// In strict mode, this word first looks at the two arguments, unless the field is optional.
    pub field_check: Option<&'static Word>,
    /// Whether this is another word's [`Word::array_form`], and so is not looked up by name.
    pub is_array_form: bool,
    /// Whether only the compiler calls it, in place of something that a program says.
    pub is_internal: bool,
}

/// The Rust function behind a word.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub(crate) module: &'static str,
    pub name: &'static str,
    pub vm: VmAccess,
    /// How each parameter after the Vm is passed.
    pub parameters: &'static [PassMode],
    /// Calls it with arguments from the stack, and pushes its results.
    pub on_stack: fn(&mut Vm) -> Result<()>,
}

impl Function {
    /// The way to it from [`crate::words`], whose root has the common and the default words.
    pub fn path(&self) -> impl Iterator<Item = &'static str> {
        let below_words = self.module.split_once("::words::").map(|(_, rest)| rest);
        let folder = below_words.and_then(|rest| rest.split_once("::")).map(|(folder, _)| folder);
        folder.filter(|name| !matches!(*name, "common" | "default")).into_iter().chain([self.name])
    }
}

/// How a word's function takes the Vm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VmAccess {
    None,
    /// For its settings, such as the time zone.
    Shared,
    Exclusive,
}

/// A program that shows a word at work. Each one runs as a test.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub source: &'static str,
    /// The final stack as a JSON array, or `None` if the program stops with an error.
    pub stack: Option<&'static str>,
    pub stdout: &'static str,
}

/// Apart from `new`, these are the settings that a `#[word]` attribute can list.
impl Word {
    /// Its name, and then its aliases.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        [self.name].into_iter().chain(self.aliases.iter().copied())
    }

    pub(crate) const fn new(
        name: &'static str,
        effect: &'static str,
        parsed_effect: &'static ParsedEffect,
        doc: &'static str,
        function: Function,
    ) -> Self {
        Self {
            name,
            aliases: &[],
            effect,
            parsed_effect,
            doc: doc.trim_ascii(),
            example: Example { source: "", stack: None, stdout: "" },
            function,
            role: Role::Plain,
            flow: None,
            is_pure: true,
            has_effects: false,
            runs_code: effect::takes_code(effect) || takes_comparator(function.parameters),
            options: &[],
            reads_flags: false,
            array_form: None,
            field_check: None,
            is_array_form: false,
            is_internal: false,
        }
    }

    pub(crate) const fn example(self, source: &'static str, stack: &'static str) -> Self {
        Self { example: Example { source, stack: Some(stack), stdout: "" }, ..self }
    }

    pub(crate) const fn stopping_example(self, source: &'static str) -> Self {
        Self { example: Example { source, stack: None, stdout: "" }, ..self }
    }

    /// What the example prints.
    pub(crate) const fn prints(self, stdout: &'static str) -> Self {
        Self { example: Example { stdout, ..self.example }, ..self }
    }

    pub(crate) const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    /// The same word for another table.
    pub(crate) const fn named(self, name: &'static str) -> Self {
        Self { name, aliases: &[], ..self }
    }

    pub(crate) const fn internal(self) -> Self {
        Self { is_internal: true, ..self }
    }

    pub(crate) const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub(crate) const fn flow(self, flow: &'static str) -> Self {
        Self { flow: Some(flow), ..self }
    }

    pub(crate) const fn impure(self) -> Self {
        Self { is_pure: false, has_effects: true, ..self }
    }

    /// It may go by today's date or the time zone, and has no effects.
    pub(crate) const fn dated(self) -> Self {
        Self { is_pure: false, ..self }
    }

    pub(crate) const fn options(self, options: &'static [&'static str]) -> Self {
        Self { options, ..self }
    }

    pub(crate) const fn flags(self, options: &'static [&'static str]) -> Self {
        Self { options, reads_flags: true, ..self }
    }

    pub(crate) const fn or_on_array(self, word: &'static Self) -> Self {
        Self { array_form: Some(word), ..self }
    }

    pub(crate) const fn checked_by(self, word: &'static Self) -> Self {
        Self { field_check: Some(word), ..self }
    }

    pub(crate) const fn array_form(self) -> Self {
        Self { is_array_form: true, ..self }
    }
}

impl Word {
    /// What it takes and gives. The notation is parsed the first time.
    pub fn stack_effect(&self) -> &'static StackEffect {
        let parse = || StackEffect::parse(self.effect).expect("a test reads every effect");
        self.parsed_effect.get_or_init(|| Box::new(parse()))
    }

    /// Whether the word changes its first argument in place.
    #[inline]
    pub fn updates(&self) -> bool {
        matches!(self.function.parameters.first(), Some(PassMode::Update))
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        (self.function.name, self.function.module) == (other.function.name, other.function.module)
    }
}

impl Eq for Word {}
