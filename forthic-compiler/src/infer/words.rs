//! Calls of built-in words.

use forthic_runtime::machine::builtin::flow::Naming;
use forthic_runtime::machine::builtin::{self, Arithmetic, Comparison, Options, Role, Word};
use forthic_runtime::value::Types;

use super::misuse::NUMERIC;
use super::stack::{Floor, Slot, Stack};
use super::{Context, Inference};
use crate::sketch::{HOLDERS, Origin, Parts, Sketch};
use crate::tree::WordCall;

/// What a declaration says of an output.
pub fn declared(output: &builtin::Operand, origin: &Origin) -> Sketch {
    match &output.shape {
        Some(shape) => Sketch::of_stated(shape, origin),
        None => Parts { origin: origin.clone(), ..Parts::of(output.types) }.into(),
    }
}

impl Inference<'_> {
    pub(super) fn word(&mut self, call: &WordCall) {
        if call.word.role == Role::FieldCheck {
            return;
        } else if let Some(array_form) =
            call.word.array_form.filter(|_| call.may_be_array_form && self.takes_array())
        {
            return self.word(&WordCall::plain(array_form, Vec::new()));
        }
        let (word, effect) = (call.word, call.word.stack_effect());
        let Some(arguments) = self.take(effect.inputs.len()) else { return };
        self.check_templates(word, &arguments);
        if !self.check_arguments(word, &arguments) {
            call.bodies.iter().for_each(|body| self.unreached(body));
            // If a word has been left out, the stack is out of step from here on.
            if !self.context.is_tentative || effect.is_open || call.options.is_some() {
                self.stack.forget();
            }
            return effect.outputs.iter().for_each(|_| self.stack.push(Sketch::any()));
        }
        match word.role {
            Role::Unpack => return self.unpack(&arguments[0]),
            Role::Raise => return self.stack = Stack::new([], Floor::Unreachable),
            Role::Try | Role::Catch | Role::Ensure | Role::Repeat => return self.unfollowed(call),
            _ => {}
        }
        let results = match self.special(word, &arguments) {
            Some(result) => vec![result],
            None => self.by_flow(call, &arguments),
        };
        if effect.is_open {
            self.stack.forget();
        }
        let maker = (word.is_pure && results.len() == 1).then(|| self.place());
        if results.is_empty() {
            self.end_statement();
        }
        self.stack
            .slots
            .extend(results.into_iter().map(|it| Slot { maker: maker.clone(), ..it.into() }));
        let options = call.options.as_ref().map_or(Options::NONE, Options::of);
        if ["push_error", "push_rest"]
            .iter()
            .any(|name| word.options.contains(name) && options.is_set(name))
        {
            self.stack.push(Sketch::any());
        }
    }

    pub(super) fn declared_results(&self, word: &Word) -> Vec<Sketch> {
        let origin = self.origin();
        word.stack_effect().outputs.iter().map(|output| declared(output, &origin)).collect()
    }

    /// Whether `+` or the like is about to take one array, and not two values.
    fn takes_array(&mut self) -> bool {
        let mut slots = self.stack.slots.iter().rev().map(|slot| &slot.sketch);
        let (top, below) = (slots.next(), slots.next());
        let takes_array = match top {
            Some(top) if !top.is_nothing() && !top.may_be(Types::ARRAY) => false,
            Some(top) if top.is(HOLDERS) => true,
            _ if self.stack.shortfall(2).is_some() => true,
            _ if let Some(&seen) = self.array_forms.get(&self.at) => return seen,
            _ => {
                self.has_guessed = true;
                return below.is_some_and(|below| below.is(HOLDERS));
            }
        };
        self.array_forms.entry(self.at).or_insert(takes_array);
        takes_array
    }

    fn unpack(&mut self, items: &Sketch) {
        match &items.tuple {
            Some(tuple) if items.is(Types::ARRAY) => {
                // An array in a sample may just happen to have this length.
                self.has_guessed |= matches!(items.origin, Origin::Sample { .. })
                    && items.items().is(Types::RECORD);
                tuple.iter().for_each(|item| self.stack.push(item.clone()));
            }
            _ => self.stack.forget(),
        }
    }

    /// A word that runs its code on the stack as it is, and leaves that in one of several ways.
    fn unfollowed(&mut self, call: &WordCall) {
        if let Some((body, others)) = call.bodies.split_first() {
            if call.word.role == Role::Repeat {
                self.stack.forget();
            }
            self.variables.forget_written(&body.side_effects);
            let is_guarded = self.context.is_guarded || call.catches;
            self.within(Context { is_guarded, ..self.context.clone() }, |this| this.body(body));
            self.variables.forget_written(&body.side_effects);
            others.iter().for_each(|other| self.unreached(other));
        }
        self.stack = Stack::new(self.declared_results(call.word), Floor::Unknown);
    }

    /// The result of a word about which more is known than its flow says.
    fn special(&mut self, word: &'static Word, arguments: &[Sketch]) -> Option<Sketch> {
        let made = |this: &Self, sketch: Sketch| Some(sketch.with_origin(this.origin()));
        match (word.role, word.name, arguments) {
            (Role::Arithmetic(operator), _, [a, b]) => {
                made(self, self.arithmetic(word, operator, a, b))
            }
            (Role::Comparison(Comparison::Equal | Comparison::NotEqual) | Role::Logic(_), ..)
            | (_, "AND" | "OR", _)
                if arguments.iter().any(|it| it.tells_type) =>
            {
                made(self, type_test(Types::BOOL))
            }
            (_, "ARRAY?" | "RECORD?" | "STRING?" | "NUMBER?" | "TYPE-OF", _) => {
                made(self, type_test(word.stack_effect().outputs[0].types))
            }
            (_, "HAS-KEY?", [_, key]) => {
                key.text().inspect(|field| self.verdicts.note_optional(field));
                made(self, Sketch::of(Types::BOOL))
            }
            (_, "KEYS", [items]) if items.is(Types::ARRAY) => {
                made(self, Sketch::array_of(Sketch::of(Types::INT)))
            }
            (Role::Choose, _, [condition, a, b]) => {
                self.check_condition(condition);
                Some(self.unify(a, b))
            }
            (Role::Default, _, [value, fallback]) => {
                Some(self.unify(&value.among(!Types::NULL), fallback))
            }
            (Role::Extreme(_), _, [items]) => {
                Some(self.entries_of(items).with(|it| it.constant = None))
            }
            (Role::Sum(_), ..) => made(self, Sketch::of(Types::NUMBER)),
            (Role::Record, _, [pairs]) | (_, "ENTRIES>REC", [pairs]) => {
                made(self, record_of(pairs))
            }
            (Role::Append, _, [items, item]) => Some(self.appended(items, item)),
            (_, "<REC!", [container, value, key]) => Some(self.with_set(container, key, value)),
            (_, "JQ!", [container, value, steps]) if word.is_internal => {
                Some(self.with_set(container, steps, value))
            }
            (_, "PICK", [record, keys]) => Some(self.with_fields(record, keys, true)),
            (_, "OMIT" | "<DEL" | "DELETE", [record, keys]) => {
                Some(self.with_fields(record, keys, false))
            }
            (_, "RELABEL", [record, old, new]) if record.is(Types::RECORD) => {
                self.named(record, Naming::Keys, old);
                let names =
                    new.tuple.as_ref()?.iter().map(|name| (name.text().cloned(), Sketch::any()));
                made(self, Sketch::record_of(names))
            }
            (_, "JQ-DEL", [container, steps]) if word.is_internal => {
                self.named(container, Naming::Jq, steps);
                Some(container.clone())
            }
            (_, "MAP-AT", [container, key, _]) if container.is(Types::RECORD) => {
                self.named(container, Naming::Path, key);
                None
            }
            (_, "CUMULATIVE-DIST", [records, field, _]) => {
                self.named(&records.items(), Naming::Key, field);
                None
            }
            _ => None,
        }
    }

    fn arithmetic(&self, word: &Word, operator: Arithmetic, a: &Sketch, b: &Sketch) -> Sketch {
        let declared = word.stack_effect().outputs[0].types;
        let is_numeric = |it: &Sketch| it.is(NUMERIC);
        Sketch::of(
            declared
                & match operator {
                    _ if !declared.contains(Types::STRING) => declared,
                    _ if a.is(Types::STRING) || b.is(Types::STRING) => Types::STRING,
                    Arithmetic::Add if is_numeric(a) || is_numeric(b) => Types::NUMBER,
                    // An effect shows what is likely, and a doubt needs more.
                    _ if self.demands.is_some()
                        || !(a.may_be(Types::STRING) || b.may_be(Types::STRING)) =>
                    {
                        Types::NUMBER
                    }
                    _ => declared,
                },
        )
    }

    fn appended(&self, items: &Sketch, item: &Sketch) -> Sketch {
        let array = Sketch::array_of(items.items().join(item));
        let origin = if items.types == Types::NULL { self.origin() } else { items.origin.clone() };
        match items.may_be(Types::RECORD) {
            true if items.may_be(Types::ARRAY) => array.join(&Sketch::of(Types::RECORD)),
            true => items.join(&record_of(&Sketch::array_of(item.clone()))),
            false => array.with_origin(origin),
        }
    }
}

fn type_test(types: Types) -> Sketch {
    Parts { tells_type: true, ..Parts::of(types) }.into()
}

fn record_of(pairs: &Sketch) -> Sketch {
    let entry = |pair: &Sketch| match pair.tuple.as_deref() {
        Some([key, value, ..]) => (key.text().cloned(), value.clone()),
        Some([key]) => (key.text().cloned(), Sketch::of(Types::NULL)),
        _ if pair.is_nothing() => (None, pair.clone()),
        _ => (None, Sketch::any()),
    };
    Sketch::record_of(pairs.tuple.as_deref().unwrap_or(&[pairs.entries()]).iter().map(entry))
}
