//! The JSON reader and writer against serde_json, on texts that are valid and on ones that nearly are.

use fastrand::Rng;
use forthic_runtime::{Value, json};

const PIECES: &[&str] = &[
    "0",
    "7",
    "12",
    "007",
    "-",
    "-3",
    "1.5",
    "1.",
    ".5",
    "2e3",
    "1E-2",
    "1e",
    "123456789012345678",
    "9223372036854775807",
    "true",
    "false",
    "null",
    "nul",
    "tru",
    "\"\"",
    "\"a\"",
    "\"b\"",
    "\"twelve bytes\"",
    "\"longer than any inline string\"",
    "\"é😀\"",
    r#""\n\"\\""#,
    r#""\u00e9\ud83d\ude00""#,
    r#""\ud83d""#,
    r#""\x""#,
    "\"\\é\"",
    "\"tab\there\"",
    "\"open",
    "\"\\",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    " ",
    "\n",
    "\u{c}",
    "é",
];

fn text(rng: &mut Rng, depth: usize) -> String {
    let items = |rng: &mut Rng, keys: bool| {
        let item = |rng: &mut Rng| {
            let key = if keys {
                format!("\"{}\": ", rng.choice(["a", "b", "c", r"\u0061"]).unwrap())
            } else {
                String::new()
            };
            key + &text(rng, depth + 1)
        };
        (0..rng.usize(..4)).map(|_| item(rng)).collect::<Vec<_>>().join(", ")
    };
    match rng.usize(depth..8) {
        0 | 3 => format!("[{}]", items(rng, false)),
        1 | 2 => format!("{{{}}}", items(rng, true)),
        7 if rng.u8(..4) == 0 => {
            [rng.choice(PIECES), rng.choice(PIECES)].into_iter().flatten().copied().collect()
        }
        _ => rng.choice(&PIECES[..27]).unwrap().to_string(),
    }
}

#[test]
fn it_reads_what_serde_json_reads() {
    let mut rng = Rng::with_seed(1);
    let mut valid = 0;
    for _ in 0..50_000 {
        let text = text(&mut rng, 0);
        match (json::parse(&text), serde_json::from_str::<serde_json::Value>(&text)) {
            // The two differ on purpose in `-0`.
            _ if text.contains("-0") => {}
            (Ok(own), Ok(theirs)) => {
                let own: serde_json::Value =
                    serde_json::from_str(&json::to_string(&own).unwrap()).unwrap();
                let is_rounded =
                    text.as_bytes().windows(17).any(|digits| digits.iter().all(u8::is_ascii_digit))
                        && text.contains(['.', 'e', 'E']);
                assert!(own == theirs || is_rounded, "{text}");
                valid += 1;
            }
            (Err(error), Err(_)) => assert!(error.message().contains(" line "), "{text}: {error}"),
            (own, theirs) => panic!("{text}: {own:?}, but {theirs:?}"),
        }
    }
    assert!((10_000..45_000).contains(&valid), "{valid} texts were valid");
}

#[test]
fn an_integer_is_never_rounded() {
    for text in ["9223372036854775808", "-9223372036854775809", "[123456789012345678901234567890]"]
    {
        assert_eq!(json::to_string(&json::parse(text).unwrap()).unwrap(), text);
    }
    assert_eq!(json::parse("-9223372036854775808").unwrap(), i64::MIN.into());
}

#[test]
fn a_decimal_is_the_nearest_float_and_an_integer_is_exact() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..20_000 {
        let mut digits = || rng.u64(..).checked_shr(rng.u32(..=64)).unwrap_or(0);
        let (whole, fraction) = (digits() / 2, digits());
        let sign = if rng.bool() { "-" } else { "" };
        let (int, float) = (format!("{sign}{whole}"), format!("{sign}{whole}.{fraction:03}"));
        // Digits at the very end of a text are read one at a time.
        for end in ["", "        "] {
            let read =
                |number: &str| format!("{:?}", json::parse(&(number.to_owned() + end)).unwrap());
            assert_eq!(read(&int), format!("Int({})", int.parse::<i64>().unwrap()));
            assert_eq!(read(&float), format!("Float({:?})", float.parse::<f64>().unwrap()));
        }
    }
}

#[test]
fn a_string_is_written_as_serde_json_writes_it() {
    for special in ('\0'..='\u{80}').chain(['é', '😀']) {
        for (before, after) in (0..10).flat_map(|before| (0..10).map(move |after| (before, after)))
        {
            let text = format!("{}{special}{}", "a".repeat(before), "z".repeat(after));
            let written = json::to_string(&text.as_str().into()).unwrap();
            assert_eq!(written, serde_json::to_string(&text).unwrap());
            assert_eq!(json::parse(&written).unwrap().as_str(), Some(&*text));
        }
    }
}

#[test]
fn a_float_is_written_as_its_text() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..100_000 {
        // Few bits make the values that are midway between two texts.
        let mantissa = (rng.i64(..) >> rng.u32(11..64)) as f64;
        let base: f64 = if rng.u8(..4) == 0 { 10.0 } else { 2.0 };
        let float = Value::Float(mantissa * base.powi(rng.i32(-60..8)));
        assert_eq!(json::to_string(&float).unwrap(), float.to_string());
    }
}
