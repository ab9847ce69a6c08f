//! A program as it is written, and the names that it defines. Nothing of it is run.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use forthic_guest::{Symbol, Word};
use forthic_runtime::{Result, SourceRef};

use crate::machine::Machine;
use crate::parser::parse;
use crate::value::{Array, Value};
use crate::words;

/// These act on the array that has called the one they are in.
const REACHING: [&str; 4] = ["]done[", "]again[", "]cjump[", "]'["];
const JUMPS: [&str; 9] = ["done", "again", "if", "iff", "else", "until", "while", "table", "stack"];

#[derive(Default)]
pub struct Program {
    /// By their numbers. The whole program is the last.
    pub arrays: Vec<Array>,
    /// What runs while the program is read.
    pub early: Vec<Value>,
    /// Each name with where it is defined, and as what. A variable's name has its colon.
    pub definitions: HashMap<String, Vec<(Rc<Symbol>, Value)>>,
    /// The names whose arrays `resolve` hands out.
    pub exposed: HashSet<String>,
    pub built_in: HashMap<&'static str, &'static Word<Machine>>,
    /// Why a name that nothing defines may yet work, if there is a reason.
    pub openness: Option<&'static str>,
}

/// What the effect of `word` calls each item that it takes from after itself.
pub fn items_ahead(word: &Word<Machine>) -> impl Iterator<Item = &'static str> + use<> {
    word.entry.effect.rsplit(')').next().unwrap_or_default().split_whitespace()
}

impl Program {
    pub fn read(source: &SourceRef) -> Result<Self> {
        let built_in = words::library().into_iter().map(|word| (word.entry.name, word)).collect();
        let mut this = Self { built_in, ..Self::default() };
        // The value of a `const` may be anything, as a name that is looked up may.
        let evaluate = &mut |item: &Value, has_result: bool| {
            this.early.push(item.clone());
            Ok(has_result.then(|| Symbol::made("").into()))
        };
        parse(source, Some(&mut this.arrays), evaluate)?;
        this.arrays.clone().iter().for_each(|array| this.survey(&array.items()));
        Ok(this)
    }

    fn survey(&mut self, items: &[Value]) {
        for (index, item) in items.iter().enumerate() {
            let (name, header, body) = match (item.name(), &items[index + 1..]) {
                (Some("to" | "alias"), [Value::Symbol(header), body, ..]) => {
                    (header.name.to_string(), header, body.clone())
                }
                (Some("var" | "var,"), [Value::Symbol(header), ..]) => {
                    (format!(":{}", header.name), header, Value::Undefined)
                }
                (Some("'"), [Value::Symbol(quoted), next, ..])
                    if next.name() == Some("resolve") =>
                {
                    self.exposed.insert(quoted.name.to_string());
                    continue;
                }
                (Some("]define[" | "phoo"), _) => {
                    self.openness = Some("the program may define names that it computes");
                    continue;
                }
                (Some("#pragma"), [_, Value::Boolean(false), ..]) => {
                    self.openness = Some("where `strictMode` is false it gives `undefined`");
                    continue;
                }
                _ => continue,
            };
            self.definitions.entry(name).or_default().push((Rc::clone(header), body));
        }
    }

    /// The built-in word that `item` names, unless the program has one of that name.
    pub fn word(&self, item: &Value) -> Option<&'static Word<Machine>> {
        self.built_in
            .get(item.name().filter(|name| !self.definitions.contains_key(*name))?)
            .copied()
    }

    /// Whether running `item`, which is no built-in word, may move the position of the array that holds it.
    pub fn acts_on_caller(&self, item: &Value) -> bool {
        let reaches = |array: &Array| {
            array.items().iter().filter_map(Value::name).any(|name| REACHING.contains(&name))
        };
        let is_control = |word: &Word<Machine>| {
            JUMPS.contains(&word.entry.name) || items_ahead(word).next().is_some()
        };
        let mut bodies = item
            .name()
            .and_then(|name| self.definitions.get(name))
            .into_iter()
            .flatten()
            .map(|(_, body)| body);
        matches!(item, Value::Array(array) if reaches(array))
            || bodies.any(|body| {
                matches!(body, Value::Array(array) if reaches(array))
                    || self.word(body).is_some_and(is_control)
            })
    }
}
