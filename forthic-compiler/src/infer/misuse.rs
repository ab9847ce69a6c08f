//! Arguments that a word is unlikely to be meant for.

use forthic_runtime::Value;
use forthic_runtime::machine::builtin::{self, Arithmetic, Comparison, Format, Role, Word};
use forthic_runtime::value::Types;

use super::{DoubtKind, Inference, Operand};
use crate::sketch::{HOLDERS, Origin, Sketch};

pub const NUMERIC: Types = Types::NUMBER.union(Types::BOOL);
const MOMENTS: Types = Types::DATE.union(Types::DATETIME);

/// What `input` is for. A lenient word takes any value, but the input's name tells which it is meant for.
fn intended(word: &Word, input: &builtin::Operand) -> Types {
    if !input.types.contains(Types::ANY - Types::ARRAY) {
        return input.types;
    }
    let goes_through = word.runs_code
        || matches!(
            word.role,
            Role::Nth | Role::Last | Role::Append | Role::Flatten | Role::Unpack
        );
    match input.name.as_str() {
        _ if word.role == Role::Arithmetic(Arithmetic::Subtract) => NUMERIC | MOMENTS,
        _ if matches!(word.role, Role::Arithmetic(_)) => NUMERIC,
        "items" if !goes_through => Types::CONTAINER | Types::STRING,
        "items" | "container" | "record" | "records" | "nested" | "left" | "right" | "numbers"
        | "pairs" | "parts" | "lines" | "base" | "overrides" | "keys" => Types::CONTAINER,
        "number" | "count" | "position" | "decimals" | "first" | "last" => NUMERIC,
        "text" => Types::ANY - HOLDERS,
        "date" | "later" | "earlier" => MOMENTS | Types::STRING,
        "field" | "key" => Types::ANY - Types::RECORD,
        _ => input.types,
    }
}

/// The values that `sketch` can be equal to.
fn kin(sketch: &Sketch) -> Types {
    let related = [NUMERIC, MOMENTS].into_iter().filter(|&types| sketch.may_be(types));
    related.fold(sketch.types - Types::NULL, Types::union)
}

impl Inference<'_> {
    /// Doubts the first argument that seems wrong, and tells whether none does.
    pub(super) fn check_arguments(&mut self, word: &Word, arguments: &[Sketch]) -> bool {
        let inputs = &word.stack_effect().inputs;
        let fits = |(argument, input): (&Sketch, &builtin::Operand)| {
            let is_only_kept = matches!(
                (word.role, input.name.as_str()),
                (Role::Choose, "then" | "else")
                    | (Role::Default, "fallback")
                    | (Role::Append | Role::SetField, "item" | "value")
            );
            if is_only_kept {
                self.doubt_kept_reference(argument);
            }
            let is_read = word.role == Role::Field && argument.unknown.is_some();
            is_only_kept
                || is_read
                || input.format == Some(Format::Code)
                || self.fits(argument, intended(word, input))
        };
        let all_fit = arguments.iter().zip(inputs).all(fits)
            && match (word.role, arguments) {
                (Role::Arithmetic(operator), [a, b]) => self.check_arithmetic(operator, a, b),
                (Role::Comparison(test), [a, b]) => self.check_comparison(test, a, b),
                (Role::Length, [items]) => {
                    self.unfetched(items).map(|doubt| self.doubt(doubt)).is_none()
                        && !self.doubt_if_code(items)
                }
                (Role::Extreme(_), [items]) => {
                    self.check_order(&items.entries(), Operand::Item) && self.check_alike(items)
                }
                (_, [items, ..]) if inputs[0].name.as_str() == "numbers" => {
                    let numbers = self.entries_of(items);
                    let each = items.tuple.iter().flat_map(|all| all.iter());
                    each.chain([&numbers])
                        .all(|number| self.fits_as(number, NUMERIC, Operand::Item))
                }
                (_, [.., path]) if inputs[inputs.len() - 1].name.as_str() == "field" => {
                    let mut keys = path.tuple.iter().flat_map(|keys| keys.iter());
                    keys.all(|key| self.fits_as(key, Types::ANY - HOLDERS, Operand::Key))
                }
                _ => true,
            };
        if all_fit && arguments.iter().all(|it| it.types != Types::ANY && !it.is_nothing()) {
            self.verdicts.clear(self.at, None);
        }
        all_fit
    }

    pub(super) fn fits(&mut self, value: &Sketch, wanted: Types) -> bool {
        self.fits_as(value, wanted, Operand::Itself)
    }

    /// Doubts `value` unless it may have one of the `wanted` types, and tells whether it may.
    pub(super) fn fits_as(&mut self, value: &Sketch, wanted: Types, role: Operand) -> bool {
        self.demand(value, wanted);
        let names_variables = wanted.contains(Types::VARIABLE) && !wanted.contains(Types::BOOL);
        if !value.is_never(wanted) && (names_variables || !value.is(Types::VARIABLE)) {
            return true;
        }
        if let Some(unfetched) = self.unfetched(value) {
            self.doubt(unfetched);
        } else if value.is_numeral && wanted.intersects(Types::NUMBER) {
            self.doubt(DoubtKind::TextCell { cell: value.clone() });
        } else if !self.doubt_if_code(value) {
            self.doubt(DoubtKind::WrongShape { wanted, got: value.clone(), role });
        }
        false
    }

    /// The doubt about `value`, if it is a variable or a dot symbol that names one.
    pub(super) fn unfetched(&self, value: &Sketch) -> Option<DoubtKind> {
        let name = match (value.constant.as_ref()?, &value.origin) {
            (Value::Variable(id), _) => self.program.variables[id.index()].name.clone(),
            (Value::Text(name), Origin::Token(place))
                if self.program.dictionary.find_variable(name).is_some()
                    && self.program.token(place.at).starts_with('.') =>
            {
                name.clone()
            }
            _ => return None,
        };
        Some(DoubtKind::Unfetched { name, variable: value.clone() })
    }

    pub(super) fn check_condition(&mut self, condition: &Sketch) {
        if let Some(unfetched) = self.unfetched(condition) {
            self.doubt(unfetched);
        }
    }

    fn check_arithmetic(&mut self, operator: Arithmetic, a: &Sketch, b: &Sketch) -> bool {
        let texts = [a, b].map(|it| it.is(Types::STRING));
        let are_unfit = match operator {
            Arithmetic::Add => {
                (texts[0] && b.is_never(Types::STRING)) || (texts[1] && a.is_never(Types::STRING))
            }
            Arithmetic::Multiply => texts == [true; 2],
            Arithmetic::Subtract => {
                !kin(a).intersects(kin(b)) && a.is(Types::ANY) && b.is(Types::ANY)
            }
            Arithmetic::Divide | Arithmetic::Modulo => false,
        };
        if !texts.contains(&true) {
            [a, b].into_iter().for_each(|operand| self.demand(operand, NUMERIC | MOMENTS));
        }
        // A label may be joined to a cell, or be repeated by one.
        let is_label = |it: &Sketch| it.is(Types::STRING) && !it.is_numeral;
        self.check_pair(a, b, are_unfit, are_unfit || !(is_label(a) || is_label(b)))
    }

    fn check_comparison(&mut self, test: Comparison, a: &Sketch, b: &Sketch) -> bool {
        let orders = !matches!(test, Comparison::Equal | Comparison::NotEqual);
        if orders {
            self.demand(a, kin(b));
            self.demand(b, kin(a));
        }
        // A definition may tell the constants of its callers apart like this.
        let is_dispatch =
            !orders && a.constant.is_some() && b.constant.is_some() && self.context.call.is_some();
        let are_known = a.is(Types::ANY) && b.is(Types::ANY) && !is_dispatch;
        let are_unfit = are_known && !kin(a).intersects(kin(b))
            || (orders && (a.is(Types::RECORD) || b.is(Types::RECORD)));
        let is_text = |it: &Sketch| it.text().is_some();
        self.check_pair(a, b, are_unfit, are_unfit || (orders && !is_text(a) && !is_text(b)))
    }

    fn check_pair(&mut self, a: &Sketch, b: &Sketch, are_unfit: bool, wants_numbers: bool) -> bool {
        let cell = [a, b].into_iter().find(|it| it.is_numeral && wants_numbers);
        let unfetched = [a, b].into_iter().find_map(|it| self.unfetched(it)).filter(|_| are_unfit);
        let doubt = unfetched
            .or_else(|| cell.map(|cell| DoubtKind::TextCell { cell: cell.clone() }))
            .or_else(|| {
                are_unfit.then(|| DoubtKind::Mismatch { operands: [a.clone(), b.clone()] })
            });
        doubt.map(|doubt| self.doubt(doubt)).is_none()
    }

    /// Doubts the items of a literal that cannot be compared with its first.
    fn check_alike(&mut self, items: &Sketch) -> bool {
        let Some([first, others @ ..]) = items.tuple.as_deref() else { return true };
        others.iter().all(|other| self.check_comparison(Comparison::Less, first, other))
    }

    /// Doubts values that are about to be put in order, and tells whether they seem to have one.
    pub(super) fn check_order(&mut self, key: &Sketch, role: Operand) -> bool {
        if key.is_numeral {
            self.doubt(DoubtKind::TextCell { cell: key.clone() });
            return false;
        }
        self.fits_as(key, Types::ANY - Types::RECORD, role)
    }
}
