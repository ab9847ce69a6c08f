//! Reads and writes of fields.

use forthic_runtime::machine::builtin::flow::Naming;
use forthic_runtime::syntax::Sequel;
use forthic_runtime::value::Types;
use forthic_runtime::{Text, Value};

use super::{DoubtKind, Inference};
use crate::sketch::{HOLDERS, Parts, Sketch};
use crate::tree::SourceSpan;

impl Inference<'_> {
    /// Any item or value of `container`.
    pub(super) fn entries_of(&mut self, container: &Sketch) -> Sketch {
        self.demanded_item(container).unwrap_or_else(|| container.entries())
    }

    /// What `name` finds in `container`.
    pub(super) fn named(&mut self, container: &Sketch, naming: Naming, name: &Sketch) -> Sketch {
        match (naming, &name.tuple) {
            (Naming::Key, _) => self.read(container, name),
            (Naming::Keys, Some(keys)) => {
                keys.iter().map(|key| self.read(container, key)).collect()
            }
            (Naming::Keys, None) => self.read(container, &name.items()),
            (Naming::Path, _) if !name.is(Types::ARRAY) => self.read(container, name),
            (Naming::Path, Some(keys)) => {
                keys.iter().fold(container.clone(), |part, key| self.read(&part, key))
            }
            (Naming::Jq, Some(steps)) => {
                let is_each = |step: &Sketch| step.types == Types::NULL;
                let found =
                    steps.iter().fold(container.clone(), |part, step| match is_each(step) {
                        true => self.entries_of(&part),
                        false => self.read(&part, step),
                    });
                if steps.iter().any(is_each) { Sketch::array_of(found) } else { found }
            }
            (Naming::Path | Naming::Jq, None) => Sketch::any(),
        }
    }

    fn read(&mut self, container: &Sketch, key: &Sketch) -> Sketch {
        // What is demanded of an unknown depends on the key.
        if container.unknown.is_none() && !self.fits(container, Types::CONTAINER) {
            return Sketch::any();
        }
        let found = match (key.text(), &key.constant, &container.tuple) {
            (Some(field), ..) => self.field(container, field),
            (_, Some(Value::Int(index)), Some(items))
                if let Some(item) =
                    usize::try_from(*index).ok().and_then(|index| items.get(index)) =>
            {
                item.join(&container.values())
            }
            _ if key.is(Types::STRING)
                && container.is(Types::ARRAY)
                && !container.items().is_nothing() =>
            {
                self.doubt(DoubtKind::Mismatch { operands: [container.clone(), key.clone()] });
                Sketch::any()
            }
            _ if key.is(Types::NUMBER) => self.entries_of(container),
            _ => {
                self.verdicts.note_map(container);
                if container.unknown.is_some() { Sketch::any() } else { container.entries() }
            }
        };
        found.join(&Sketch::of(Types::NULL))
    }

    fn field(&mut self, container: &Sketch, field: &Text) -> Sketch {
        if let Some(value) = container.field(field) {
            self.verdicts.clear(self.at, Some(field));
            return value.clone();
        } else if let Some(demanded) = self.demanded_field(container, field) {
            return demanded;
        } else if container.is(Types::ARRAY) && !container.items().is_nothing() {
            self.doubt(DoubtKind::ArrayAsRecord { field: field.clone(), array: container.clone() });
            return Sketch::any();
        } else if !container.is_closed() || container.fields.is_empty() {
            return container.other_values();
        }
        let is_misspelt = || container.field_like(field).is_some();
        let is_doubtful = match self.sequel() {
            Sequel::Fallback => false,
            Sequel::Test => is_misspelt(),
            Sequel::End | Sequel::Other => !container.may_be_map || is_misspelt(),
        };
        if is_doubtful {
            self.doubt(DoubtKind::MissingField { field: field.clone(), record: container.clone() });
        }
        Sketch::any()
    }

    /// What is done with the result of the current word, or of the definition that it ends.
    fn sequel(&self) -> Sequel {
        let after = |at: SourceSpan| Sequel::at(self.program.text(at.text), at.span.end);
        match (after(self.at), &self.context.call) {
            (Sequel::End, Some(call)) => after(call.at),
            (sequel, _) => sequel,
        }
    }

    /// `container` after `value` has been set at `key`, which may be a path.
    pub(super) fn with_set(&self, container: &Sketch, key: &Sketch, value: &Sketch) -> Sketch {
        match &key.tuple {
            _ if !key.is(Types::ARRAY) => {
                self.with_set_along(container, std::slice::from_ref(key), value)
            }
            Some(keys) => self.with_set_along(container, keys, value),
            None => Sketch::of(HOLDERS),
        }
    }

    fn with_set_along(&self, container: &Sketch, keys: &[Sketch], value: &Sketch) -> Sketch {
        let Some((key, rest)) = keys.split_first() else { return value.clone() };
        // NULL and an empty array become a record.
        let is_empty = container.may_be(Types::NULL)
            || container.is_nothing()
            || container.items().is_nothing();
        let mut changed =
            container.among(if key.is(Types::STRING) { Types::RECORD } else { HOLDERS });
        if is_empty && (key.may_be(Types::STRING) || changed.items().is_nothing()) {
            changed = changed
                .among(Types::RECORD)
                .join(&Sketch::record_of([]).with_origin(self.origin()));
        }
        let set_in = |old: Sketch| self.with_set_along(&old, rest, value);
        let mut parts = Parts { tuple: None, unknown: container.unknown, ..Parts::clone(&changed) };
        if let Some(name) = key.text() {
            let new = (
                name.clone(),
                set_in(changed.field(name).cloned().unwrap_or_else(|| changed.other_values())),
            );
            let mut fields = changed.fields.to_vec();
            match fields.iter_mut().find(|(own, _)| own == name) {
                Some(field) => *field = new,
                None => fields.push(new),
            }
            parts.fields = fields.into();
        } else {
            // Any key may be there now.
            parts.unknown = parts.unknown.filter(|_| key.is(Types::NUMBER));
            parts.item = parts.item.map(|item| item.join(&set_in(item.clone())));
            parts.others = parts.others.map(|others| others.join(&set_in(changed.values())));
        }
        parts.into()
    }

    /// `record` with only those of its fields that `keys` name, or with only the others.
    pub(super) fn with_fields(
        &mut self,
        record: &Sketch,
        keys: &Sketch,
        keeps_named: bool,
    ) -> Sketch {
        let keys =
            if keys.is(Types::ARRAY) { keys.clone() } else { Sketch::tuple_of(vec![keys.clone()]) };
        let names: Option<Vec<&Text>> =
            keys.tuple.as_ref().and_then(|it| it.iter().map(Sketch::text).collect());
        let (Some(names), true) = (names, record.may_be(Types::RECORD)) else {
            return record.with(|it| it.tuple = None);
        };
        let count = self.verdicts.count();
        let found: Vec<_> =
            names.iter().map(|&name| (Some(name.clone()), self.field(record, name))).collect();
        if self.verdicts.count() > count {
            return Sketch::of(Types::RECORD);
        } else if keeps_named {
            return Sketch::record_of(found).with_origin(self.origin());
        }
        let others = record.fields.iter().filter(|(name, _)| !names.contains(&name));
        record.with(|it| (it.fields, it.origin) = (others.cloned().collect(), self.origin()))
    }
}
