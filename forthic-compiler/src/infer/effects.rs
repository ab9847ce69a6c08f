//! The effect of a definition as a person would write it: `( {count, cents} -- number )`.
//!
//! The definition is walked on [unknowns](super::demands).

use forthic_runtime::Text;
use forthic_runtime::machine::dictionary::DefinitionId;
use forthic_runtime::value::Types;

use super::Inference;
use super::demands::{Demand, Demands, unknown};
use super::misuse::NUMERIC;
use super::stack::{Floor, Stack};
use crate::sketch::{HOLDERS, Parts, Sketch, UnknownId};

/// The steps that one definition may spend on following its unknowns into others.
const FUEL: usize = 400;
/// An effect with more values than this on a side is left to the resolver's count.
const MOST_NAMED: usize = 8;
const MOST_FIELDS: usize = 8;
const DEEPEST_SHOWN: usize = 3;

impl Demands {
    /// What is demanded of an unknown, as a sketch.
    fn sketch(&self, id: UnknownId) -> Sketch {
        let Demand { types, fields, item, .. } = &self.0[id.0];
        let types = match (fields.is_empty(), item) {
            (false, _) => Types::RECORD,
            (true, Some(_)) => Types::ARRAY,
            (true, None) => *types,
        };
        let fields = fields.iter().map(|(name, id)| (name.clone(), self.sketch(*id))).collect();
        Parts { fields, item: item.map(|id| self.sketch(id)), ..Parts::of(types) }.into()
    }

    /// `None` if nothing worth saying is known.
    pub(super) fn show(&self, sketch: &Sketch, depth: usize) -> Option<String> {
        if let Some(id) = sketch.unknown {
            let demanded = self.sketch(id);
            let set = sketch.fields.iter().filter(|(name, _)| demanded.field(name).is_none());
            let fields: Vec<_> = demanded.fields.iter().chain(set).cloned().collect();
            let types = if fields.is_empty() { demanded.types } else { Types::RECORD };
            return self
                .show(&demanded.with(|it| (it.types, it.fields) = (types, fields.into())), depth);
        }
        let inner =
            |part: &Sketch| (depth < DEEPEST_SHOWN).then(|| self.show(part, depth + 1)).flatten();
        let types = sketch.types - Types::NULL;
        Some(match types {
            _ if sketch.types == Types::NULL => "null".to_owned(),
            _ if types.is_empty() => return None,
            Types::BOOL | Types::STRING | Types::DATE | Types::TIME | Types::DATETIME => {
                types.to_string()
            }
            _ if types == Types::DATE | Types::DATETIME => "date".to_owned(),
            _ if (NUMERIC | Types::DATE | Types::DATETIME).contains(types) => "number".to_owned(),
            Types::RECORD if !sketch.fields.is_empty() => {
                let field = |(name, value): &(Text, Sketch)| {
                    let is_plain = name.chars().all(|it| it.is_alphanumeric() || "_-".contains(it));
                    let name = if is_plain { name.to_string() } else { format!("{name:?}") };
                    let shape = inner(value).filter(|shape| shape.starts_with(['[', '{']));
                    shape.map_or(name.clone(), |shape| format!("{name}: {shape}"))
                };
                let mut fields: Vec<String> =
                    sketch.fields.iter().take(MOST_FIELDS).map(field).collect();
                fields.extend((sketch.fields.len() > MOST_FIELDS).then(|| "...".to_owned()));
                format!("{{{}}}", fields.join(", "))
            }
            Types::RECORD => "record".to_owned(),
            _ if HOLDERS.contains(types) => match sketch.tuple.as_deref() {
                Some(items @ [_, _] | items @ [_, _, _])
                    if items.iter().any(|it| inner(it) != inner(&items[0])) =>
                {
                    let items = items.iter().map(|it| inner(it).unwrap_or("any".to_owned()));
                    format!("[{}]", items.collect::<Vec<_>>().join(" "))
                }
                _ => inner(&sketch.items()).map_or("array".to_owned(), |item| format!("[{item}]")),
            },
            _ => return None,
        })
    }
}

impl Inference<'_> {
    /// For each definition, if its numbers of values are known. The doubts must have been found.
    pub fn effects(&mut self) -> Vec<Option<String>> {
        self.variables.is_frozen = true;
        let all = |this: &mut Self| {
            (0..this.program.definitions.len())
                .map(|it| this.effect(DefinitionId::from_index(it)))
                .collect()
        };
        self.settled(all).unwrap_or_default()
    }

    fn effect(&mut self, definition: DefinitionId) -> Option<String> {
        let info = &self.program.definitions[definition.index()];
        let (instance, mut count) = (info.sample?, 0);
        // The first walk tells how many values it takes.
        let (demands, end) = loop {
            let mut demands = Demands::default();
            let inputs: Vec<Sketch> = (0..count).map(|_| unknown(demands.fresh())).collect();
            (self.demands, self.calls.fuel, self.at) = (Some(demands), FUEL, info.at);
            self.variables.forget_recent();
            let end = self.enter(instance, Stack::new(inputs, Floor::Outer));
            let demands = self.demands.take()?;
            count += end.borrowed;
            if end.floor != Floor::Outer || count.max(end.slots.len()) > MOST_NAMED {
                return None;
            } else if end.borrowed == 0 {
                break (demands, end);
            }
        };
        let mut letters = ('a'..='z').map(String::from);
        let mut name = |sketch: &Sketch| {
            demands.show(sketch, 0).or_else(|| letters.next()).unwrap_or_default()
        };
        let inputs: Vec<String> =
            (0..count).map(|index| name(&unknown(UnknownId(index)))).collect();
        let output = |sketch: &Sketch| match sketch.unknown {
            Some(id) if id.0 < count && *sketch == unknown(id) => inputs[id.0].clone(),
            _ => name(sketch),
        };
        let outputs: Vec<String> = end.sketches().map(output).collect();
        let side =
            |names: &[String]| names.iter().map(|name| format!(" {name}")).collect::<String>();
        Some(format!("({} --{} )", side(&inputs), side(&outputs)))
    }
}
