//! From what a program leaves to the type that its caller asks for.

use std::collections::{BTreeMap, HashMap};

use chrono::{DateTime, NaiveDateTime, NaiveTime, Utc};
use forthic_aot::{Date, Error, Object, Result, Value, Vm, forthic, from_value, to_value};
use serde::{Deserialize, Serialize};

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
    assert_eq!(problem::<i64>(forthic! { 1.5 }), "expected i64, got the float 1.5");
    assert_eq!(problem::<u8>(forthic! { 256 }), "expected u8, got the integer 256");
    assert_eq!(problem::<i64>(forthic! { 1 2 }), "expected 1 value on the stack, got 2");
    assert_eq!(problem::<()>(forthic! { 1 }), "expected unit, got the integer 1");
    assert_eq!(
        problem::<(u8, u8)>(forthic! { [1 2 3] }),
        "expected 2 items, got the array [1,2,3]"
    );
    assert_eq!(
        problem::<BTreeMap<String, Vec<bool>>>(forthic! { [["a" [TRUE NULL]]] REC }),
        "at `a[1]`: expected a boolean, got NULL"
    );
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point,
    Circle(f64),
    Line(i32, i32),
    Box { sides: [u8; 2] },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Drawing {
    shapes: Vec<Shape>,
    by_layer: BTreeMap<i64, Option<String>>,
    day: Date,
    at: (NaiveTime, NaiveDateTime, DateTime<Utc>),
    extra: serde_json::Value,
    raw: Value,
}

fn drawing() -> Drawing {
    let at: NaiveDateTime = "2021-02-18T09:30:05".parse().unwrap();
    Drawing {
        shapes: vec![
            Shape::Point,
            Shape::Circle(0.5),
            Shape::Line(1, -1),
            Shape::Box { sides: [2, 3] },
        ],
        by_layer: [(1, None), (2, Some("top".into()))].into(),
        day: at.date(),
        at: (at.time(), at, at.and_utc()),
        extra: serde_json::json!({ "tags": ["a", null, 1.5] }),
        raw: vec![at.date().into()].into(),
    }
}

#[test]
fn any_serde_type_crosses_both_ways() -> Result<()> {
    let drawing = drawing();
    let back: Drawing = forthic! { $drawing }?;
    assert_eq!(back, drawing);
    let next: (Date, i64) =
        forthic! { $drawing "day" REC@ 1 ADD-DAYS  $drawing ["at" 2] REC@ DATETIME>TIMESTAMP }?;
    assert_eq!(next, (drawing.day.succ_opt().unwrap(), 1_613_640_605));
    Ok(())
}

#[test]
fn a_value_is_plain_data_to_other_formats() {
    let value: Value = serde_json::from_str(r#"{"b":[1,2.5,null],"a":"x"}"#).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), r#"{"b":[1,2.5,null],"a":"x"}"#);
}

#[test]
fn a_failure_names_the_path_in_both_directions() {
    let drawing = drawing();
    let result: Result<Drawing> = forthic! { $drawing "wide" ["shapes" 3 "Box" "sides" 1] <REC! };
    let message = result.unwrap_err().message();
    assert!(
        message.ends_with(r#"at `shapes[3].Box.sides[1]`: expected u8, got the string "wide""#),
        "{message}"
    );
    let sizes = BTreeMap::from([("huge", [1, u64::MAX])]);
    let result: Result<Value> = forthic! { $sizes };
    let message = result.unwrap_err().message();
    assert!(
        message.ends_with("at `huge[1]`: the integer 18446744073709551615 does not fit in 64 bits"),
        "{message}"
    );
}

#[test]
fn an_object_rides_along_unchanged() -> Result<()> {
    let lock = Object::new(std::sync::Mutex::new(5));
    let (back, same): (Vec<Object<std::sync::Mutex<i32>>>, bool) =
        forthic! { [$lock] $lock DUP == }?;
    *back[0].lock().unwrap() += 1;
    assert_eq!((*lock.lock().unwrap(), same), (6, true));
    let message =
        from_value::<Object<String>>(to_value(&Object::new(1_u8))?).unwrap_err().message();
    assert!(message.ends_with("String`, got an object of type `u8`"), "{message}");
    Ok(())
}

const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    const fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    const fn is_sendable<T: Send>() {}
    is_shareable::<Value>();
    is_error::<Error>();
    is_sendable::<Vm>();
};
