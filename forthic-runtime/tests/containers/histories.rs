//! Random edits to old and new versions of a container, checked against a plain model.

use fastrand::Rng;
use forthic_runtime::value::Types;
use forthic_runtime::{Array, Record, Text, Value};

const SEEDS: u64 = 16;
const STEPS: usize = 1_500;

trait Model: Clone {
    fn start(rng: &mut Rng) -> (Value, Self);

    /// Makes the same edit to both.
    fn edit(&mut self, value: &mut Value, rng: &mut Rng);

    /// Compares by reads that need no flat copy.
    fn probe(&self, value: &Value, rng: &mut Rng);

    fn compare(&self, value: &Value);
}

/// The seed decides how often a version is kept, read whole, and stored with `assign`.
fn follow_histories<M: Model>() {
    for seed in 0..SEEDS {
        let rng = &mut Rng::with_seed(seed);
        let [keeps, reads, stores] = [(); 3].map(|()| [0.0, 0.01, 0.1, 0.9][rng.usize(..4)]);
        let (mut current, mut model) = M::start(rng);
        let mut kept = vec![(current.clone(), model.clone())];
        for _ in 0..STEPS {
            let mut next = if rng.bool() { current.clone() } else { std::mem::take(&mut current) };
            for _ in 0..rng.usize(1..4) {
                model.edit(&mut next, rng);
                model.probe(&next, rng);
            }
            if rng.f64() < stores {
                current.assign(next)
            } else {
                current = next
            }
            if rng.f64() < keeps {
                kept.push((current.clone(), model.clone()));
            }
            if rng.f64() < reads {
                model.compare(&current);
            }
            if !kept.is_empty() && (kept.len() > 6 || rng.u8(..40) == 0) {
                let (old, old_model) = kept.swap_remove(rng.usize(..kept.len()));
                old_model.probe(&old, rng);
                match rng.u8(..8) {
                    0 => (current, model) = (old, old_model),
                    1 => old_model.compare(&old),
                    _ => {}
                }
            }
        }
        kept.push((current, model));
        kept.iter().for_each(|(value, model)| model.compare(value));
    }
}

fn any_item(rng: &mut Rng) -> Value {
    match rng.u16(..2_000) {
        0 => Value::Null,
        1 => "a string too long to be inline".into(),
        _ => rng.i64(..).into(),
    }
}

impl Model for Vec<Value> {
    fn start(rng: &mut Rng) -> (Value, Self) {
        let ints: Vec<i64> = (0..[0, 120, 600, 3_000][rng.usize(..4)]).collect();
        let model: Self = ints.iter().map(|&int| int.into()).collect();
        let array = if rng.bool() { Array::packed(ints) } else { model.clone().into() };
        (array.into(), model)
    }

    fn edit(&mut self, value: &mut Value, rng: &mut Rng) {
        let Value::Array(array) = value else { unreachable!() };
        let (item, length) = (any_item(rng), self.len());
        let index = rng.usize(..length.max(1));
        match rng.u16(..if length < 4 { 200 } else { 1_000 }) {
            0..100 => {
                array.push_as(7_i64);
                self.push(7.into());
            }
            100..450 => {
                array.push(item.clone());
                self.push(item);
            }
            450..600 => {
                array.set(index, item.clone());
                self[index] = item;
            }
            600..700 => {
                assert!(array.place_of::<i64>(length).is_none());
                match array.place_of(index) {
                    Some(place) => *place = -1_i64,
                    None => array.set(index, (-1).into()),
                }
                self[index] = (-1).into();
            }
            700..800 => assert_eq!(array.remove(0), self.remove(0)),
            800..900 => assert_eq!(Some(array.remove(length - 1)), self.pop()),
            900..998 => {
                let range = rng.usize(..3)..length - rng.usize(..3);
                *self = self[range.clone()].to_vec();
                array.narrow(range);
            }
            998 => assert_eq!(array.remove(index), self.remove(index)),
            _ => {
                array.make_mut()[index] = 0.5.into();
                self[index] = 0.5.into();
            }
        }
    }

    fn probe(&self, value: &Value, rng: &mut Rng) {
        let Value::Array(array) = value else { unreachable!() };
        assert_eq!(array.len(), self.len());
        assert_eq!(array.last_item().as_ref(), self.last());
        let index = rng.usize(..=self.len());
        assert_eq!(array.item(index).as_ref(), self.get(index));
        let int = if let Some(Value::Int(int)) = self.get(index) { Some(*int) } else { None };
        assert_eq!(array.get_as::<i64>(index), int);
        if rng.u8(..50) == 0 {
            assert!(
                array.item_types().contains(self.iter().map(Value::type_of).collect::<Types>())
            );
        }
    }

    fn compare(&self, value: &Value) {
        assert_eq!(value.as_array(), Some(&self[..]));
        assert_eq!(value.field(&0.into()), self.first().unwrap_or(&Value::Null));
    }
}

fn key(number: usize) -> Value {
    match number % 3 {
        0 => number.into(),
        1 => format!("k{number}").into(),
        _ => format!("a rather long key, number {number}").into(),
    }
}

/// Each key is given by its number.
impl Model for Vec<(usize, Value)> {
    fn start(rng: &mut Rng) -> (Value, Self) {
        let length = [0, 120, 400, 1_500][rng.usize(..4)];
        let model: Self = (0..length).map(|number| (number, number.into())).collect();
        let record: Record = model.iter().map(|(number, it)| (key(*number), it.clone())).collect();
        (record.into(), model)
    }

    fn edit(&mut self, value: &mut Value, rng: &mut Rng) {
        let Value::Record(record) = value else { unreachable!() };
        let number = match rng.u8(..6) {
            0 if let Some(last) = self.last() => last.0,
            1 => rng.usize(..12),
            _ => rng.usize(..self.len() * 3 / 2 + 2),
        };
        let position = self.iter().position(|entry| entry.0 == number);
        if rng.u8(..3) == 0 {
            assert_eq!(record.remove(&key(number)), position.map(|it| self.remove(it).1));
            return;
        }
        let item = any_item(rng);
        record.insert(key(number), item.clone());
        match position {
            Some(position) => self[position].1 = item,
            None => self.push((number, item)),
        }
    }

    fn probe(&self, value: &Value, rng: &mut Rng) {
        let record = value.as_record().unwrap();
        assert_eq!(record.len(), self.len());
        let number = rng.usize(..self.len() * 3 / 2 + 2);
        let expected = self.iter().find(|entry| entry.0 == number).map(|entry| &entry.1);
        assert_eq!(record.get(&key(number)), expected);
        if rng.u8(..20) == 0 {
            let last = forthic_runtime::words::modern::last(value).unwrap();
            assert_eq!(&last, self.last().map_or(&Value::Null, |entry| &entry.1));
        }
    }

    fn compare(&self, value: &Value) {
        let record = value.as_record().unwrap();
        assert_eq!(record.iter().len(), self.len());
        for ((own_key, own), (number, expected)) in record.iter().zip(self) {
            assert_eq!((own_key, own), (&key(*number), expected));
            assert_eq!(record.get(own_key), Some(expected));
        }
    }
}

impl Model for String {
    fn start(rng: &mut Rng) -> (Value, Self) {
        let model = "é".repeat([0, 900, 20_000][rng.usize(..3)]);
        (model.as_str().into(), model)
    }

    fn edit(&mut self, value: &mut Value, rng: &mut Rng) {
        let Value::Text(text) = value else { unreachable!() };
        let suffix = ["", "a", "ü", "line of text\n"][rng.usize(..4)].repeat(rng.usize(1..4));
        text.push_str(&suffix);
        self.push_str(&suffix);
    }

    fn probe(&self, value: &Value, rng: &mut Rng) {
        let Value::Text(text) = value else { unreachable!() };
        assert_eq!(text.len(), self.len());
        if rng.u8(..20) == 0 {
            assert_eq!(text.char_count(), self.chars().count());
        }
    }

    fn compare(&self, value: &Value) {
        let Value::Text(text) = value else { unreachable!() };
        assert_eq!(*text, Text::from(self.as_str()));
        assert_eq!(String::from(text.clone()), *self);
    }
}

#[test]
fn every_version_of_an_array_keeps_its_items() {
    follow_histories::<Vec<Value>>();
}

#[test]
fn every_version_of_a_record_keeps_its_entries_in_order() {
    follow_histories::<Vec<(usize, Value)>>();
}

#[test]
fn every_version_of_a_string_keeps_its_text() {
    follow_histories::<String>();
}

#[test]
fn integer_keys_are_found_however_they_are_spread() {
    for (seed, spread) in (0..).zip([20, 300, 3_000, 1 << 40]) {
        let (mut rng, mut record) = (Rng::with_seed(seed), Record::new());
        let mut model: Vec<i64> = Vec::new();
        for step in 0..3_000 {
            let int = if step % 1_000 == 999 { -step } else { rng.i64(0..spread) };
            let position = model.iter().position(|&own| own == int);
            let expected = position.map(|_| Value::Int(int));
            assert_eq!(record.get(&int.into()), expected.as_ref());
            assert_eq!(record.get(&(int as f64).into()), expected.as_ref());
            assert_eq!(record.get(&(int as f64 + 0.5).into()), None);
            assert_eq!([record.get(&true.into()), record.get(&"1".into())], [None, None]);
            match position {
                Some(position) if rng.bool() => {
                    assert_eq!(record.remove(&int.into()), Some(model.remove(position).into()));
                }
                Some(_) => record.insert((int as f64).into(), int.into()),
                None => {
                    record.insert(int.into(), int.into());
                    model.push(int);
                }
            }
        }
        assert!(record.keys().cloned().eq(model.into_iter().map(Value::Int)));
    }
}

#[test]
fn short_strings_join_at_every_pair_of_lengths() {
    let letters = "abcdefghijklmnopqrstuvwxyzABCDEF";
    for (split, end) in (0..16).flat_map(|split| (split..split + 16).map(move |end| (split, end))) {
        let mut text = Text::from(&letters[..split]);
        text.push_str(&letters[split..end]);
        assert_eq!(text, Text::from(&letters[..end]));
    }
}

#[test]
fn layers_nested_very_deeply_can_be_dropped() {
    let array = Array::filled(&Value::Null, 200);
    let record: Record = (0..200).map(|number| (key(number), Value::Null)).collect();
    let mut nested = Value::Null;
    for _ in 0..50_000 {
        let (mut array, mut record) = (array.clone(), record.clone());
        array.set(0, nested);
        record.insert(key(0), array.into());
        nested = record.into();
    }
    assert!(nested.field(&key(0)).is_array());
}
