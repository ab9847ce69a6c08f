//! The prototype of objects.

use forthic_guest::words;
use forthic_runtime::{Error, ErrorKind, Result};

use crate::machine::{Machine, out_of_range};
use crate::value::{Array, Object, PROTOTYPE_KEY, Text, Value};

fn missing(key: &str) -> Error {
    out_of_range(format!("finds no property {key:?}"))
}

words!(
    /// Gives a property, which may be inherited.
    #[word("@", "( key object -- object value )", r#""a" {"a": 4} @ nip"#, "[4]")]
    pub fn get(machine: &mut Machine, key: Text, object: Object) -> Result<Value> {
        let found = machine.property(&object, &key);
        machine.push(object);
        found.ok_or_else(|| missing(&key))
    }

    /// Sets a property.
    #[word("!", "( value key object -- object )", r#"5 "b" {"a": 4} !"#, r#"[{"a": 4, "b": 5}]"#)]
    pub fn set(value: Value, key: Text, object: Object) -> Object {
        object.changed(|properties| match properties.get_mut(&*key) {
            Some(own) => *own = value,
            None => _ = properties.insert((*key).into(), value),
        })
    }

    /// Removes a property, which must be there.
    #[word("delete", "( key object -- object )", r#""a" {"a": 4} delete"#, "[{}]")]
    pub fn delete(machine: &mut Machine, key: Text, object: Object) -> Result<()> {
        let mut removed = None;
        machine.push(object.changed(|properties| removed = properties.shift_remove(&*key)));
        removed.map(drop).ok_or_else(|| missing(&key))
    }

    /// Merges two objects. The top one wins.
    #[word("+", "( a b -- object )", r#"{"a": 4} {"a": 5, "b": 6} +"#, r#"[{"a": 5, "b": 6}]"#)]
    pub fn merge(a: Object, b: Object) -> Object {
        a.changed(|properties| properties.extend((*b).clone()))
    }

    /// Tells whether an object has or inherits a property.
    #[word("has?", "( key object -- object boolean )", r#""keys" {} has?"#, "[{}, true]")]
    pub fn has(machine: &mut Machine, key: Text, object: Object) -> (Object, bool) {
        (object.clone(), machine.property(&object, &key).is_some())
    }

    /// Tells whether an object itself has a property.
    #[word("has-own?", "( key object -- object boolean )", r#""keys" {} has-own?"#, "[{}, false]")]
    pub fn has_own(key: Text, object: Object) -> (Object, bool) {
        (object.clone(), object.contains_key(&*key))
    }

    /// Gives an object's own keys, in the order in which they were added.
    #[word("keys", "( object -- object array )", r#"{"b": 4, "a": 5} keys nip"#, r#"[["b", "a"]]"#)]
    pub fn keys(object: Object) -> (Object, Array) {
        (object.clone(), object.keys().map(|key| Value::from(&**key)).collect())
    }

    /// Gives the values of an object's own properties.
    #[word("values", "( object -- object array )", r#"{"b": 4, "a": 5} values nip"#, "[[4, 5]]")]
    pub fn values(object: Object) -> (Object, Array) {
        (object.clone(), object.values().cloned().collect())
    }

    /// Gives an object's own properties as pairs.
    #[word("entries", "( object -- object array )", r#"{"b": 4} entries nip"#, r#"[[["b", 4]]]"#)]
    pub fn entries(object: Object) -> (Object, Array) {
        (
            object.clone(),
            object
                .iter()
                .map(|(key, value)| Value::from(Array::new(vec![(**key).into(), value.clone()])))
                .collect(),
        )
    }

    /// Makes an object that inherits from the `prototype` of a class, and runs the `constructor` of that on it.
    #[word(
        "new",
        "( ... class -- object )",
        r#"4 {"prototype": {"constructor": ("n" swap !)}} new "n" swap @ nip"#,
        "[4]"
    )]
    pub fn new(machine: &mut Machine, class: Object) -> Result<()> {
        let Some(Value::Object(prototype)) = class.get("prototype") else {
            return Err(Error::of_word(
                ErrorKind::Type,
                "needs an object whose `prototype` is an object",
            ));
        };
        machine.push(Object::from_iter([(PROTOTYPE_KEY.into(), prototype.clone().into())]));
        match machine.property(prototype, "constructor") {
            Some(Value::Quote(constructor)) => machine.run(&constructor),
            _ => Ok(()),
        }
    }
);
