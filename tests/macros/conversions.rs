//! From what a program leaves to the type that its caller asks for.

use std::collections::{BTreeMap, HashMap};

use forthic_aot::{Date, Result, forthic};

#[test]
fn the_result_takes_the_type_asked_for() -> Result<()> {
    let scalars: (bool, u8, f64, String, Date) = forthic! { TRUE 255 2 "two" 2021-02-18 }?;
    assert_eq!(scalars, (true, 255, 2.0, "two".into(), Date::from_ymd_opt(2021, 2, 18).unwrap()));
    let rows: Vec<(i32, Option<f32>)> = forthic! { [[1 0.5] [2 NULL]] }?;
    assert_eq!(rows, [(1, Some(0.5)), (2, None)]);
    let by_name: HashMap<String, Vec<usize>> = forthic! { [["a" [1]]] REC }?;
    assert_eq!(by_name, HashMap::from([("a".into(), vec![1])]));
    Ok(())
}

#[test]
fn a_tuple_is_the_stack_or_one_array() -> Result<()> {
    let pairs: [(i64, i64); 2] = [forthic! { 1 2 }?, forthic! { [1 2] }?];
    assert_eq!(pairs, [(1, 2); 2]);
    let () = forthic! {}?;
    forthic! { 1 POP }
}

#[test]
fn a_mismatch_says_what_and_where() {
    fn problem<T: std::fmt::Debug>(result: Result<T>) -> String {
        result.unwrap_err().message().replace("cannot convert the result: ", "")
    }
    assert_eq!(problem::<i64>(forthic! { 1.5 }), "expected an integer, got the float 1.5");
    assert_eq!(problem::<u8>(forthic! { 256 }), "256 does not fit in `u8`");
    assert_eq!(problem::<i64>(forthic! { 1 2 }), "expected 1 value on the stack, got 2");
    assert_eq!(problem::<()>(forthic! { 1 }), "expected 0 values on the stack, got 1");
    assert_eq!(problem::<(u8, u8)>(forthic! { [1 2 3] }), "expected 2 values in the array, got 3");
    assert_eq!(
        problem::<BTreeMap<String, Vec<bool>>>(forthic! { [["a" [TRUE NULL]]] REC }),
        "field `a`: item 1: expected a boolean, got NULL"
    );
}
