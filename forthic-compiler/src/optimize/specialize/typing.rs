//! The shapes that words give. Typed code relies on them, so each errs on the wide side.

use forthic_runtime::Dialect;
use forthic_runtime::machine::builtin::{self, Arithmetic, Role, Word};
use forthic_runtime::value::Types;

use crate::ir::Repr;
use crate::tree::Shape;

const HOLDERS: Types = Types::ARRAY.union(Types::RECORD);
const PLAIN_NUMBERS: Types = Types::INT.union(Types::FLOAT);

/// A call of a word that has no options.
pub struct Call<'a> {
    pub word: &'static Word,
    /// Without its code, and without a literal path.
    pub arguments: &'a [Shape],
    /// The length of that path.
    pub keys: Option<usize>,
    /// What its code gives.
    pub code: Option<Shape>,
}

/// What the declaration of `word` promises.
pub fn declared(word: &Word) -> Vec<Shape> {
    let shape = |output: &builtin::Operand| match output.shape.as_ref().map(|it| &it.items[..]) {
        Some([item]) if output.types == Types::ARRAY => {
            Shape::holding(Types::ARRAY, Shape::of(item.types))
        }
        _ => Shape::of(output.types),
    };
    word.stack_effect().outputs.iter().map(shape).collect()
}

/// What `word` gives for an array of such `items`.
pub fn on_items(word: &'static Word, items: &[Shape], dialect: Dialect) -> Shape {
    let all: Shape = items.iter().copied().collect();
    match word.role {
        Role::Extreme(_) if !dialect.rules().computes_in_doubles => all,
        _ => Call { word, arguments: &[Shape::holding(Types::ARRAY, all)], keys: None, code: None }
            .results(dialect)[0],
    }
}

impl Call<'_> {
    /// What goes from one run of its code to the next, and the item that each is given after that.
    pub fn given_to_code(&self) -> (Vec<Shape>, Shape) {
        let item = || self.arguments[0].item();
        match self.word.role {
            Role::Map | Role::Select | Role::Count | Role::Foreach | Role::Group => {
                (Vec::new(), item())
            }
            Role::Reduce => (vec![self.arguments[1]], item()),
            _ if self.is_given_holder() && self.word.gives_entries_to_code() => {
                (Vec::new(), item())
            }
            _ => (Vec::new(), Shape::ANY),
        }
    }

    fn is_given_holder(&self) -> bool {
        self.arguments.first().is_some_and(|first| first.is_among(HOLDERS))
    }

    pub fn results(&self, dialect: Dialect) -> Vec<Shape> {
        let mut results = declared(self.word);
        if self.arguments.contains(&Shape::NOTHING) {
            results.fill(Shape::NOTHING);
        } else if let Some(first) = results.first_mut() {
            *first = self.refined(*first, dialect).among(first.types());
        }
        results
    }

    /// Its first result, of which the declaration has `promised` something.
    fn refined(&self, promised: Shape, dialect: Dialect) -> Shape {
        let declared = promised.types();
        let all: Shape = self.arguments.iter().copied().collect();
        let in_doubles = dialect.rules().computes_in_doubles;
        match (self.word.role, self.arguments) {
            (Role::Arithmetic(operator), &[a, b]) => {
                let may_join = dialect.rules().plus_joins_strings
                    && operator == Arithmetic::Add
                    && a.join(b).may_be(Types::STRING);
                let text = if may_join { Types::STRING } else { Types::empty() };
                Shape::of(arithmetic(operator, a.types(), b.types(), in_doubles) | text)
            }
            (Role::Numeric(result), _) if !in_doubles && all.is_among(PLAIN_NUMBERS) => {
                Shape::of(result.types(all.types()))
            }
            (Role::Comparison(_), [a, b]) if !a.join(*b).may_be(Types::NULL) => {
                Shape::of(Types::BOOL)
            }
            (Role::Nth | Role::Last, [items, ..]) => items.item().or(Types::NULL),
            (Role::Extreme(_), [items]) if !in_doubles => items.item().or(Types::NULL),
            (Role::Extreme(_), _) => Shape::of(PLAIN_NUMBERS | Types::NULL),
            (Role::Sum(_), [items]) if items.item().is_among(Repr::SCALARS) => {
                let has_floats = in_doubles || items.item().may_be(Types::FLOAT);
                items.among(Types::all() - Types::ARRAY).or(if has_floats {
                    PLAIN_NUMBERS
                } else {
                    Types::INT
                })
            }
            (Role::Append, &[items, item]) => {
                // A record takes the value out of a pair.
                let added = if items.may_be(Types::RECORD) { item.join(item.item()) } else { item };
                let types = if items.may_be(Types::NULL) {
                    items.types() | Types::ARRAY
                } else {
                    items.types()
                };
                Shape::holding(types, items.item().join(added))
            }
            (Role::SetField, &[container, value]) => {
                with_set(container, self.keys.unwrap_or(1), value)
            }
            (Role::SetField, &[container, value, key]) if !key.may_be(Types::ARRAY) => {
                with_set(container, 1, value)
            }
            (Role::Integers, _) => Shape::holding(Types::ARRAY, Shape::of(Types::INT)),
            (Role::Rearrange, [items, ..]) if items.is_among(Types::ARRAY) => *items,
            (Role::Select, [items, ..]) => *items,
            (Role::Map, [items, ..]) if let Some(item) = self.code => {
                Shape::holding(items.types(), item)
            }
            (Role::Reduce, _) if let Some(result) = self.code => result,
            (Role::Group, [items, ..]) => {
                Shape::holding(Types::RECORD, Shape::holding(Types::ARRAY, items.item()))
            }
            // A word that may give a plain integer gives a big one only if it is given one, or text.
            _ if all.is_among(Repr::SCALARS)
                && !self.arguments.is_empty()
                && declared.contains(Types::INT)
                && (Types::NUMBER | Repr::SCALARS).contains(declared) =>
            {
                Shape::of(declared - Types::BIG)
            }
            (_, [items, ..]) if self.is_given_holder() && self.word.keeps_entries() => {
                Shape::holding(items.types() | Types::ARRAY, items.item())
            }
            _ => promised,
        }
    }
}

/// `container` after `value` has been set `depth` keys down. An empty array becomes a record, and so
/// does what is missing on the way.
fn with_set(container: Shape, depth: usize, value: Shape) -> Shape {
    let item = if depth > 1 { with_set(container.item(), depth - 1, value) } else { value };
    Shape::holding(container.types() & HOLDERS | Types::RECORD, container.item().join(item))
}

fn arithmetic(operator: Arithmetic, a: Types, b: Types, in_doubles: bool) -> Types {
    let (both, nothing) = (a | b, Types::empty());
    let null = match operator {
        Arithmetic::Add => nothing,
        Arithmetic::Divide => Types::NULL,
        _ if in_doubles && !(Types::NUMBER | Types::BOOL).contains(both) => Types::NULL,
        _ => both & Types::NULL,
    };
    let numbers = if in_doubles {
        PLAIN_NUMBERS | both & Types::BIG
    } else if operator == Arithmetic::Divide || a == Types::FLOAT || b == Types::FLOAT {
        Types::FLOAT
    } else if Repr::SCALARS.contains(both) {
        // NULL counts as the integer 0 in a sum, and makes any other result NULL.
        let is_float =
            |types: Types| operator != Arithmetic::Add && types - Types::NULL == Types::FLOAT;
        if is_float(a) || is_float(b) { Types::FLOAT } else { Types::INT | both & Types::FLOAT }
    } else {
        Types::ANY
    };
    numbers | null
}
