//! Reading only some parts of JSON, or reading it in chunks, against reading all of it at once.

mod texts;

use std::cell::RefCell;
use std::path::Path;

use fastrand::Rng;
use forthic_runtime::Threads;
use forthic_runtime::formats::Projection::{self, ByKind, Parts, Whole};
use forthic_runtime::formats::{GaveUp, Input, ReadOptions};
use forthic_runtime::limits::NESTING;
use forthic_runtime::{Record, Value};

static NOTHING: Projection = Parts { fields: &[], others: None };
static ROW: Projection = Parts { fields: &[("a", &Whole), ("é", &NOTHING)], others: None };
static ROWS: Projection = Parts { fields: &[("b", &Whole)], others: Some(&ROW) };
static TREE: Projection = ByKind {
    array: &Parts { fields: &[], others: Some(&TREE) },
    record: &Parts { fields: &[("rows", &TREE), ("q\"\\", &ROWS), ("", &Whole)], others: None },
};
static PROJECTIONS: [&Projection; 5] = [&Whole, &NOTHING, &ROW, &ROWS, &TREE];

fn project(value: &Value, projection: &Projection) -> Value {
    match value {
        Value::Array(items) => {
            let part = |item| Some(project(item, projection.of_items()?));
            items.iter().filter_map(part).collect::<Vec<_>>().into()
        }
        Value::Record(record) => {
            let part = |(key, field): (&Value, _)| {
                Some((key.clone(), project(field, projection.of_field(key.as_str()?)?)))
            };
            record.iter().filter_map(part).collect::<Record>().into()
        }
        scalar => scalar.clone(),
    }
}

/// What a read gave, and its warnings.
type Outcome = (Result<Value, String>, Vec<String>);

fn read(input: &Input, projection: &'static Projection, threads: Threads) -> Outcome {
    let warnings = RefCell::new(Vec::new());
    let value =
        input.read_parts(projection, threads, &|doubt| warnings.borrow_mut().push(doubt.into()));
    (value.map_err(|error| error.to_string()), warnings.into_inner())
}

fn read_chunks(input: &Input, item: &'static Projection) -> Result<Vec<Value>, GaveUp> {
    let mut chunked = input.chunked().ok_or(GaveUp)?;
    let (mut reader, mut items) = (chunked.reader(item), Vec::new());
    while let Some(chunk) = chunked.cut()? {
        reader.read(chunk, &mut items)?;
    }
    Ok(items)
}

/// `Debug` tells apart what `==` does not: the order of keys, `1` and `1.0`, and NaN from itself.
fn exactly(value: &impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

/// Reads `text` in every way, and gives the outcome of the plain one with whether chunks did.
fn compare(rng: &mut Rng, name: &str, text: &[u8]) -> (Outcome, bool) {
    let input = |chunk_size| {
        Input::of_bytes(Path::new(name), text.to_vec(), ReadOptions::default())
            .with_chunk_size(chunk_size)
    };
    let (at_once, chunked) = (input(usize::MAX), input(1 << rng.u8(..9)));
    let projection = rng.choice(PROJECTIONS).unwrap();
    let shown = String::from_utf8_lossy(text);
    let (plain, warnings) = read(&at_once, &Whole, Threads::ONE);

    // The top level of a stream is no JSON, and is read whatever is observed of it.
    let is_skipped_stream = name.ends_with("jsonl") && projection.of_items().is_none();
    let projected = |value: Value| project(&value, projection);
    let expected = exactly(&(plain.clone().map(projected), &warnings));
    let threads = if rng.u8(..8) == 0 { Threads::from(3).eager() } else { Threads::ONE };
    for input in [&at_once, &chunked] {
        let (value, warnings) = read(input, projection, threads);
        let value = if is_skipped_stream { value.map(projected) } else { value };
        assert_eq!(exactly(&(value, warnings)), expected, "{shown}");
    }

    let items = read_chunks(&chunked, projection);
    if let Ok(items) = &items {
        let all = plain.as_ref().ok().and_then(Value::as_array).expect(&shown);
        let expected: Vec<_> = all.iter().map(|item| project(item, projection)).collect();
        assert_eq!((exactly(items), warnings.len()), (exactly(&expected), 0), "{shown}");
    }
    ((plain, warnings), items.is_ok())
}

fn sample(rng: &mut Rng) -> (&'static str, Vec<u8>) {
    let mark = if rng.u8(..8) == 0 { "\u{feff}" } else { "" };
    let (name, text) = match rng.u8(..3) {
        0 => ("a.jsonl", texts::Writer::new(rng).stream()),
        1 => ("a.json", texts::Writer::new(rng).array(0)),
        _ => ("a.json", texts::Writer::new(rng).value(0)),
    };
    (name, (mark.to_owned() + &text).into_bytes())
}

#[test]
fn valid_text_is_read_alike_and_its_chunks_never_give_up() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1000 {
        let (name, text) = sample(&mut rng);
        let ((value, warnings), has_chunks) = compare(&mut rng, name, &text);
        let is_array = value.unwrap().as_array().is_some();
        assert_eq!((has_chunks, warnings), (is_array, vec![]), "{}", text.escape_ascii());
    }
}

#[test]
fn damaged_text_is_refused_and_doubted_alike() {
    let mut rng = Rng::with_seed(2);
    let (mut refused, mut doubted, mut read) = (0, 0, 0);
    for _ in 0..4000 {
        let (name, mut text) = sample(&mut rng);
        (0..rng.u8(1..3)).for_each(|_| texts::damage(&mut rng, &mut text));
        match compare(&mut rng, name, &text).0 {
            (Err(_), _) => refused += 1,
            (_, warnings) if warnings.is_empty() => read += 1,
            _ => doubted += 1,
        }
    }
    assert!(refused > 1000 && doubted > 10 && read > 200, "{refused}, {doubted}, {read}");
}

#[test]
fn the_limit_on_nesting_holds_in_every_chunk() {
    let mut rng = Rng::with_seed(3);
    for depth in [NESTING, NESTING + 1] {
        let inner = format!("{}1{}", "[".repeat(depth - 2), "]".repeat(depth - 2));
        let texts =
            [("a.json", format!("[1,{{\"c\":{inner}}}]")), ("a.jsonl", format!("1\n[[{inner}]]"))];
        for (name, text) in texts.iter().cycle().take(24) {
            let ((value, _), has_chunks) = compare(&mut rng, name, text.as_bytes());
            assert_eq!((value.is_ok(), has_chunks), (depth == NESTING, depth == NESTING));
        }
    }
}

#[test]
fn a_key_that_a_large_map_repeats_is_told_of() {
    let mut rng = Rng::with_seed(4);
    let members: String = (0..600).map(|key| format!("\"k{key}\": [{key}], ")).collect();
    for (last, repeats) in [("k600", 0), ("k599", 1), ("k0", 1)].repeat(12) {
        let text = format!("{{\"c\": {{{members}\"{last}\": 0}}}}");
        let ((_, warnings), _) = compare(&mut rng, "a.json", text.as_bytes());
        assert_eq!(warnings.iter().filter(|warning| warning.contains(last)).count(), repeats);
    }
}

#[test]
fn entries_have_their_parts_their_lines_and_their_faults() {
    let mut rng = Rng::with_seed(5);
    let input = Input::new(Path::new("a.jsonl"), ReadOptions::default());
    for _ in 0..500 {
        let mut text = texts::Writer::new(&mut rng).stream().into_bytes();
        (0..rng.u8(..4)).for_each(|_| texts::damage(&mut rng, &mut text));
        let events = |read: &'static Projection, shown: &Projection| {
            let events = RefCell::new(Vec::new());
            let note = |event: &str| events.borrow_mut().push(event.to_owned());
            for entry in input.entries_parts(&text[..], read, &note) {
                note(&exactly(&entry.map(|entry| (entry.line, project(&entry.value, shown)))));
            }
            events.into_inner()
        };
        let projection = rng.choice(PROJECTIONS).unwrap();
        assert_eq!(events(projection, &Whole), events(&Whole, projection));
    }
}
