//! Seeded properties of the readers and writers.

use fastrand::Rng;
use forthic_runtime::machine::builtin::Options;
use forthic_runtime::{Dialect, Io, Record, Result, Value, Vm, json, words};

/// Mostly `pieces`, and now and then any character.
fn text(rng: &mut Rng, pieces: &[&str]) -> String {
    let count = rng.usize(..8);
    let piece = |_| {
        if rng.u8(..12) == 0 {
            rng.char(..).to_string()
        } else {
            rng.choice(pieces).unwrap().to_string()
        }
    };
    (0..count).map(piece).collect()
}

const AWKWARD: &[&str] = &[
    "a", "é", "\"", "\\", "\t", "\n", "\r", "\r\n", ",", ";", " ", "\0", "\u{feff}", "sep=", "=",
    "1", "|", "#",
];

fn value(rng: &mut Rng, depth: u32) -> Value {
    match rng.u8(..if depth == 0 { 6 } else { 8 }) {
        0 => Value::Null,
        1 => rng.bool().into(),
        2 => (rng.i64(..) >> rng.u32(..64)).into(),
        3 => Some(f64::from_bits(rng.u64(..))).filter(|float| float.is_finite()).into(),
        4 => json::parse(&rng.i128(..).to_string()).unwrap(),
        5 => text(rng, AWKWARD).into(),
        6 => (0..rng.usize(..4)).map(|_| value(rng, depth - 1)).collect(),
        _ => Record::from_iter(
            (0..rng.usize(..4)).map(|_| (text(rng, AWKWARD).into(), value(rng, depth - 1))),
        )
        .into(),
    }
}

#[test]
fn values_survive_json() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..10_000 {
        let value = value(&mut rng, 3);
        let read = json::parse(&json::to_string(&value).unwrap()).unwrap();
        // Unlike `==`, this tells 2 from 2.0 and minds the order of keys.
        assert_eq!(format!("{read:?}"), format!("{value:?}"));
    }
}

#[test]
fn rows_and_records_survive_tables() {
    let (mut rng, mut verbatim) = (Rng::with_seed(2), Options::NONE);
    verbatim.set("escape_formulas", false.into());
    let mut vm = Vm::new();
    vm.add_io(Io::new().with_errors(std::io::sink()));
    let mut read = |word: fn(&mut Vm, &Value, &Options) -> Result<Value>, text: &Value| {
        word(&mut vm, text, &Options::NONE)
    };
    for _ in 0..3_000 {
        let row = |rng: &mut Rng, width| {
            (0..width).map(|_| Value::from(text(rng, AWKWARD))).collect::<Vec<_>>()
        };
        let rows: Value = (0..rng.usize(..5))
            .map(|_| {
                let width = rng.usize(..4);
                Value::from(row(&mut rng, width))
            })
            .collect();
        assert_eq!(read(words::from_tsv, &words::to_tsv(&rows, &verbatim).unwrap()).unwrap(), rows);
        assert_eq!(read(words::from_csv, &words::to_csv(&rows, &verbatim).unwrap()).unwrap(), rows);

        let header: Vec<Value> = (0..rng.usize(1..4))
            .map(|column| format!("{}{column}", text(&mut rng, AWKWARD)).into())
            .collect();
        let record =
            |rng: &mut Rng| Record::from_iter(header.iter().cloned().zip(row(rng, header.len())));
        let records: Value = (0..rng.usize(..5)).map(|_| Value::from(record(&mut rng))).collect();
        let header = header.into();
        let tsv = words::records_to_tsv(&records, &header, &verbatim).unwrap();
        assert_eq!(read(words::tsv_to_records, &tsv).unwrap(), records, "{tsv:?}");
        let csv = words::records_to_csv(&records, &header, &verbatim).unwrap();
        assert_eq!(read(words::csv_to_records, &csv).unwrap(), records, "{csv:?}");
    }
}

#[test]
fn any_text_is_a_date_or_an_error() {
    let pieces = [
        "2021",
        "03",
        "4",
        "31",
        "99999999999",
        "0",
        "-",
        "/",
        ".",
        ":",
        "T",
        "Z",
        "W",
        "+",
        " ",
        "Oct",
        "PM",
        "th",
        "(",
        "UTC",
        "2020-10-21",
        "10:52",
        "[",
        "é",
    ];
    let (mut rng, mut dates) = (Rng::with_seed(3), 0);
    for (dialect, codes) in [
        (Dialect::Default, [">DATE", ">TIME", "STR>DATETIME"]),
        (Dialect::Modern, [">DATE", ">TIME", ">DATETIME"]),
    ] {
        let mut vm = Vm::new();
        vm.set_dialect(dialect);
        for code in codes.iter().cycle().take(30_000) {
            vm.push(text(&mut rng, &pieces));
            let is_read = vm.run(code).is_ok();
            dates += usize::from(vm.pop().is_some_and(|date| is_read && !date.is_null()));
        }
    }
    assert!((300..30_000).contains(&dates), "{dates} texts were read");
}
