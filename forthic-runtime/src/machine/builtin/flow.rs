//! The notation for what a word does with the containers that it is given.

use super::{StackEffect, Word};
use crate::value::Types;

/// Where the parts of a word's inputs go, and which of them it looks at:
/// `items[] -> test; test -> truth; items -> some kept`.
///
/// The names are those of the word's effect. Each clause is `sources -> targets`, or only sources
/// that the word reaches and does not look into. It may start with `if name:types then`.
///
/// The compiler loads no more of an input than this says, so it must cover every container that a
/// result depends on or that an error shows. These go without saying:
/// - an input that is no source is needed whole, and so is the result of such code
/// - an input of a type that the effect leaves out is shown whole
/// - an output or a parameter that is no target holds only what was needed whole
///
/// It holds without options, and with `with_key` or `comparator`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flow {
    pub clauses: Vec<Clause>,
}

/// An input is an index among those of the effect, and `comparator` comes after them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    /// It applies only if this input has one of these types.
    pub condition: Option<(usize, Types)>,
    pub sources: Vec<Source>,
    pub targets: Vec<Target>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// Part of an input, or of the result if that is code.
    Input(usize, Vec<Step>),
    /// `scalar`: a value that is no container, such as a key.
    Scalar,
    /// `null`
    Null,
    /// `unknown`: any value that was needed whole.
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// `whole`
    Whole,
    /// `truth`
    Truth,
    /// `body`, `body.1`: an input that is code, and which of its parameters.
    Parameter(usize, usize),
    /// An output, or a place in it. A container on the way is an array, a pair if an index leads
    /// out of it, or a record if a field does.
    Output(usize, Vec<Step>),
    /// `like results`: the output has the source's type, or is an array.
    Like(usize),
    /// `some kept`: the same, and it holds some of the source's entries.
    Some(usize),
}

/// A way into a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// `[]`: each item of an array or value of a record.
    Entry,
    /// `[item]`: each item, if it is an array.
    Item,
    /// `[value]`: each value, if it is a record.
    Value,
    /// `[leaf]`: what is no array, inside any number of arrays.
    Leaf,
    /// `[value+]`: each value inside any number of records.
    NestedValue,
    /// `[0]`
    Index(usize),
    /// `[.depth]`
    Field(&'static str),
    /// `[key field]`: what this input names.
    Named(Naming, usize),
}

/// How an input names a part of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Naming {
    /// `key`: it is a key or an index.
    Key,
    /// `keys`: each of its items is.
    Keys,
    /// `path`: it is one, or an array of them that lead further and further.
    Path,
    /// `jq`: it is a parsed path of `JQ@`.
    Jq,
}

impl Word {
    /// Its declared flow, if it has one.
    pub fn parsed_flow(&self) -> Option<Flow> {
        let clause = |text| Names(self.stack_effect()).clause(str::trim(text));
        let clauses: Option<_> = self.flow?.split(';').map(clause).collect();
        Some(Flow { clauses: clauses.expect("a test reads every flow") })
    }
}

/// What its flow says of the entries of the first input, where that is an array or a record. Typed code
/// relies on these, so a word for which one holds must also name the scalars that it adds.
impl Word {
    /// Whether the first parameter of its code is always one of them.
    pub fn gives_entries_to_code(&self) -> bool {
        let is_first = |target: &Target| matches!(target, Target::Parameter(_, 0));
        self.only_fills(is_first, |source, _| *source == Source::Input(0, vec![Step::Entry]))
    }

    /// Whether its first output holds nothing else, and is an array or has the input's type.
    pub fn keeps_entries(&self) -> bool {
        let is_first = |target: &Target| matches!(target, Target::Output(0, _) | Target::Some(0));
        let is_array = || self.stack_effect().outputs[0].types == Types::ARRAY;
        self.only_fills(is_first, |source, target| match (source, target) {
            (Source::Input(0, from), Target::Some(_)) => from.is_empty(),
            (Source::Input(0, from), Target::Output(_, to)) => {
                *from == [Step::Entry] && from == to && is_array()
            }
            _ => false,
        })
    }

    /// Whether a `wanted` target is filled, and only ever in a way that is `allowed`.
    fn only_fills(
        &self,
        wanted: fn(&Target) -> bool,
        allowed: impl Fn(&Source, &Target) -> bool,
    ) -> bool {
        let mut is_filled = false;
        for Clause { condition, sources, targets } in
            self.parsed_flow().iter().flat_map(|it| &it.clauses)
        {
            for target in targets.iter().filter(|target| wanted(target)) {
                if condition.is_some() || !sources.iter().all(|source| allowed(source, target)) {
                    return false;
                }
                is_filled = true;
            }
        }
        is_filled
    }
}

struct Names(&'static StackEffect);

impl Names {
    fn input(&self, name: &str) -> Option<usize> {
        let names = self.0.inputs.iter().map(|input| input.name.as_str());
        names.chain(["comparator"]).position(|own| own == name)
    }

    fn output(&self, name: &str) -> Option<usize> {
        self.0.outputs.iter().position(|output| output.name.as_str() == name)
    }

    fn clause(&self, mut text: &'static str) -> Option<Clause> {
        let mut condition = None;
        if let Some(rest) = text.strip_prefix("if ") {
            let test;
            (test, text) = rest.split_once(" then ")?;
            let (name, types) = test.split_once(':')?;
            let types = types.split('|').map(Types::named).collect::<Option<_>>()?;
            condition = Some((self.input(name)?, types));
        }
        let (sources, targets) = text.split_once(" -> ").unwrap_or((text, ""));
        let list = |text: &'static str| text.split_terminator(", ");
        Some(Clause {
            condition,
            sources: list(sources).map(|text| self.source(text)).collect::<Option<_>>()?,
            targets: list(targets).map(|text| self.target(text)).collect::<Option<_>>()?,
        })
    }

    fn source(&self, text: &'static str) -> Option<Source> {
        Some(match self.place(text)? {
            ("scalar", _) => Source::Scalar,
            ("null", _) => Source::Null,
            ("unknown", _) => Source::Unknown,
            (name, steps) => Source::Input(self.input(name)?, steps),
        })
    }

    fn target(&self, text: &'static str) -> Option<Target> {
        if let Some(name) = text.strip_prefix("like ") {
            return self.output(name).map(Target::Like);
        } else if let Some(name) = text.strip_prefix("some ") {
            return self.output(name).map(Target::Some);
        }
        Some(match self.place(text)? {
            ("whole", _) => Target::Whole,
            ("truth", _) => Target::Truth,
            (name, steps) if let Some(output) = self.output(name) => Target::Output(output, steps),
            (name, _) => {
                let (code, parameter) = name.split_once('.').unwrap_or((name, "0"));
                Target::Parameter(self.input(code)?, parameter.parse().ok()?)
            }
        })
    }

    fn place(&self, text: &'static str) -> Option<(&'static str, Vec<Step>)> {
        let mut parts = text.split('[');
        let name = parts.next()?;
        Some((name, parts.map(|part| self.step(part.strip_suffix(']')?)).collect::<Option<_>>()?))
    }

    fn step(&self, text: &'static str) -> Option<Step> {
        Some(match text.split_once(' ').unwrap_or((text, "")) {
            ("", _) => Step::Entry,
            ("item", _) => Step::Item,
            ("value", _) => Step::Value,
            ("leaf", _) => Step::Leaf,
            ("value+", _) => Step::NestedValue,
            ("key", name) => Step::Named(Naming::Key, self.input(name)?),
            ("keys", name) => Step::Named(Naming::Keys, self.input(name)?),
            ("path", name) => Step::Named(Naming::Path, self.input(name)?),
            ("jq", name) => Step::Named(Naming::Jq, self.input(name)?),
            _ if let Some(field) = text.strip_prefix('.') => Step::Field(field),
            _ => Step::Index(text.parse().ok()?),
        })
    }
}
