//! Packed arrays, and the typed accessors.

use forthic_runtime::value::{Slice, Types};
use forthic_runtime::{Array, Value};

fn is_packed(array: &Array) -> bool {
    !matches!(array.slice(), Slice::Values(_))
}

#[test]
fn a_packed_array_equals_the_boxed_one() {
    let boxed = Value::from(vec![Value::Float(0.5), Value::Float(2.0)]);
    let packed = Array::packed(vec![0.5, 2.0]);
    assert_eq!(Value::from(packed.clone()), boxed);
    assert_eq!(Value::from(packed.into_vec()), boxed);
}

#[test]
fn the_accessors_go_by_the_exact_type() {
    for array in [Array::packed(vec![1_i64, 2]), vec![1.into(), 2.into()].into()] {
        assert_eq!([array.get_as::<i64>(1), array.get_as(2)], [Some(2), None]);
        assert_eq!((array.get_as::<f64>(0), array.get_as::<bool>(0)), (None, None));
        assert_eq!(Vec::from_iter(array.iter_as::<i64>()), [Some(1), Some(2)]);
        assert_eq!(Vec::from_iter(array.iter_as::<bool>()), [None, None]);
    }
}

#[test]
fn an_item_of_another_type_unpacks_an_array() {
    let mut array = Array::new();
    array.push_as(true);
    array.push(false.into());
    assert!(is_packed(&array));
    assert!(array.place_of::<i64>(0).is_none());
    array.set(0, 5.into());
    assert_eq!(array[..], [5.into(), false.into()]);
    assert_eq!(array.item_types(), Types::INT | Types::BOOL);
}

#[test]
fn an_array_that_changes_after_it_was_read_as_values_stays_boxed() {
    let mut array = Array::packed(vec![1_i64]);
    assert_eq!(array[0], 1.into());
    assert!(is_packed(&array));
    array.push_as(2_i64);
    array.push_as(3_i64);
    assert!(!is_packed(&array));
    assert_eq!(array[..], [1.into(), 2.into(), 3.into()]);
}

#[test]
fn the_types_of_a_long_array_follow_its_edits() {
    let mut array: Array = (0..100).map(Value::from).collect();
    assert_eq!(array.item_types(), Types::INT);
    array.push(Value::Null);
    array.set(3, 0.5.into());
    assert_eq!(array.item_types(), Types::INT | Types::NULL | Types::FLOAT);
    array.make_mut().fill("text".into());
    assert_eq!(array.item_types(), Types::STRING);
}
