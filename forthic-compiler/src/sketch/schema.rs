//! The sketch of an input, from a JSON Schema. What it does not understand allows any value.

use forthic_runtime::value::Types;
use forthic_runtime::{Record, Text, Value};

use super::samples::{DEEPEST, MOST_PARTS};
use super::{Origin, Parts, Sketch};

fn keyword<'a>(schema: &'a Value, name: &str) -> Option<&'a Value> {
    schema.as_record()?.get(&name.into())
}

fn list<'a>(schema: &'a Value, name: &str) -> &'a [Value] {
    keyword(schema, name).and_then(Value::as_array).unwrap_or_default()
}

pub(super) fn is_schema(document: &Value) -> bool {
    let is_record = |name| keyword(document, name).is_some_and(|it| it.as_record().is_some());
    let text = |name| keyword(document, name).and_then(Value::as_str);
    text("$schema").is_some_and(|address| address.contains("json-schema.org"))
        || (text("type") == Some("object") && is_record("properties"))
        || (text("type") == Some("array") && is_record("items"))
}

pub(super) fn sketch(document: &Value, origin: &Origin) -> Sketch {
    Reader { document, parts: 0 }.sketch(document, origin, 0)
}

struct Reader<'a> {
    document: &'a Value,
    parts: usize,
}

impl<'a> Reader<'a> {
    fn sketch(&mut self, schema: &'a Value, origin: &Origin, depth: usize) -> Sketch {
        self.parts += 1;
        if depth > DEEPEST || self.parts > MOST_PARTS {
            return Sketch::any();
        }
        let target = keyword(schema, "$ref").map(|pointer| self.target(pointer));
        if target == Some(None) {
            return Sketch::any();
        }
        // Whether all of them hold or only one, a value may have the fields of each.
        let related = ["allOf", "anyOf", "oneOf"].into_iter().flat_map(|name| list(schema, name));
        let branches = ["then", "else"].into_iter().filter_map(|name| keyword(schema, name));
        let related: Vec<_> = related.chain(branches).chain(target.flatten()).collect();
        let own = self.own(schema, origin, depth, !related.is_empty());
        let says_something = |it: &&Value| it.as_record().is_none_or(|it| !only_requires(it));
        let related = related.into_iter().filter(says_something);
        let all: Sketch =
            own.into_iter().chain(related.map(|it| self.sketch(it, origin, depth + 1))).collect();
        if all.is_nothing() || all.types == Types::NULL { Sketch::any() } else { all }
    }

    /// What a pointer into this document leads to.
    fn target(&self, pointer: &Value) -> Option<&'a Value> {
        let mut steps = pointer.as_str()?.strip_prefix('#')?.split('/');
        steps.next().filter(|anchor| anchor.is_empty())?;
        steps.try_fold(self.document, |part, step| {
            keyword(part, &step.replace("~1", "/").replace("~0", "~"))
        })
    }

    /// What `schema` says by itself.
    fn own(
        &mut self,
        schema: &'a Value,
        origin: &Origin,
        depth: usize,
        has_related: bool,
    ) -> Option<Sketch> {
        let properties = keyword(schema, "properties").and_then(Value::as_record);
        let named =
            keyword(schema, "type").map(|it| it.as_array().unwrap_or(std::slice::from_ref(it)));
        let mut types: Types = named.unwrap_or_default().iter().map(type_named).collect();
        if types.is_empty() {
            types = list(schema, "enum")
                .iter()
                .chain(keyword(schema, "const"))
                .map(Value::type_of)
                .collect();
            types.set(Types::RECORD, types.contains(Types::RECORD) || properties.is_some());
        }
        if types.is_empty()
            || (has_related && properties.is_none() && keyword(schema, "items").is_none())
        {
            return None;
        }
        let mut parts = Parts { origin: origin.clone(), ..Parts::of(types) };
        let mut below = |schema, step: &str| self.sketch(schema, &origin.below(step), depth + 1);
        let positions = [list(schema, "prefixItems"), list(schema, "items")]
            .into_iter()
            .find(|it| !it.is_empty());
        let rest = keyword(schema, "items").filter(|it| it.as_record().is_some());
        let items: Vec<Sketch> =
            positions.into_iter().flatten().chain(rest).map(|it| below(it, "[]")).collect();
        parts.item = (!items.is_empty()).then(|| items.iter().cloned().collect());
        parts.tuple = (positions.is_some() && rest.is_none()).then(|| items.into());

        let field = |(name, schema): (&Value, &'a Value)| {
            let name = name.as_str()?;
            Some((Text::from(name), below(schema, &format!(".{name}"))))
        };
        parts.fields = properties.into_iter().flat_map(Record::iter).filter_map(field).collect();
        let patterns = keyword(schema, "patternProperties").and_then(Value::as_record);
        let additional =
            keyword(schema, "additionalProperties").filter(|it| **it != Value::Bool(false));
        let others = additional.into_iter().chain(patterns.into_iter().flat_map(Record::values));
        // A schema allows unlisted fields unless it says otherwise, but few mean to.
        parts.others = Some(others.map(|it| below(it, "[]")).collect())
            .filter(|others: &Sketch| properties.is_some() || !others.is_nothing());
        Some(parts.into())
    }
}

fn only_requires(schema: &Record) -> bool {
    schema.keys().all(|key| matches!(key.as_str(), Some("required" | "if" | "not" | "description")))
}

fn type_named(name: &Value) -> Types {
    match name.as_str().unwrap_or_default() {
        "null" => Types::NULL,
        "boolean" => Types::BOOL,
        "integer" => Types::INT,
        "number" => Types::INT | Types::FLOAT,
        "string" => Types::STRING,
        "array" => Types::ARRAY,
        "object" => Types::RECORD,
        _ => Types::ANY,
    }
}
