//! Reading in chunks gives what the plain reader does, or gives up.

use std::cell::Cell;
use std::io::Cursor;

use fastrand::Rng;
use forthic_runtime::formats::tables::{
    Choices, Records, Separated, chunked_lines, chunked_rows, lines_of,
};
use forthic_runtime::formats::{Chunked, Decoder, Encoding, GaveUp, Projection, parse_encoding};
use forthic_runtime::{Value, json};

use crate::nothing_lost::File;

static TWO_FIELDS: Projection = Projection::Parts {
    fields: &[("b", &Projection::Whole), ("d", &Projection::Whole)],
    others: None,
};

#[derive(Debug)]
struct Case {
    bytes: Vec<u8>,
    /// `None` for lines.
    separated: Option<Separated>,
    choices: Choices,
    encoding: Option<&'static Encoding>,
}

impl Case {
    fn csv(bytes: impl Into<Vec<u8>>) -> Self {
        let (separated, choices) = (Some(Separated::Commas), Choices::default());
        Self { bytes: bytes.into(), separated, choices, encoding: None }
    }

    /// The items as JSON, unless the plain reader has anything to say.
    fn plainly(&self, item: &Projection) -> Option<String> {
        let mut decoder = Decoder::new(self.encoding, None);
        let text = decoder.whole(self.bytes.clone()).ok()?;
        let has_doubt = Cell::new(decoder.take_doubt().is_some());
        let lines = lines_of(&text).map(|line| Ok(line?.trim_start_matches('\u{feff}')));
        let items: Value = match self.separated {
            Some(separated) => {
                Records::new(lines, separated, self.choices, |_| has_doubt.set(true))
                    .only(item)
                    .map(|entry| Some(entry.ok()?.value))
                    .collect::<Option<_>>()?
            }
            None => lines
                .flatten()
                .map(|line| Value::from(line.trim_end_matches(['\r', '\n'])))
                .collect(),
        };
        (!has_doubt.get()).then(|| json::to_string(&items).unwrap())
    }

    fn open(&self, size: usize) -> Result<Box<dyn Chunked>, GaveUp> {
        let source = Box::new(Cursor::new(self.bytes.clone()));
        match self.separated {
            Some(separated) => chunked_rows(source, separated, self.choices, self.encoding, size),
            None => chunked_lines(source, self.encoding, size),
        }
    }

    /// Two readers take turns, as two threads would.
    fn in_chunks(&self, item: &'static Projection, size: usize) -> Result<String, GaveUp> {
        let mut chunked = self.open(size)?;
        let (mut readers, mut items) = ([chunked.reader(item), chunked.reader(item)], Vec::new());
        while let Some(chunk) = chunked.cut()? {
            readers.swap(0, 1);
            readers[0].read(chunk, &mut items)?;
        }
        Ok(json::to_string(&items.into()).unwrap())
    }

    /// Whether it could always be read in chunks.
    fn compare(&self, rng: &mut Rng) -> bool {
        let mut never_gave_up = true;
        for item in [&Projection::Whole, &TWO_FIELDS] {
            let expected = self.plainly(item);
            for size in [1, rng.usize(2..200), 1 << 16] {
                let Ok(items) = self.in_chunks(item, size) else {
                    never_gave_up = false;
                    continue;
                };
                let text = String::from_utf8_lossy(&self.bytes);
                assert_eq!(
                    Some(items),
                    expected,
                    "chunks of {size} of {text:?}, {:?}",
                    self.choices
                );
            }
        }
        never_gave_up
    }
}

/// A table as a spreadsheet or a script writes it.
fn ordinary(rng: &mut Rng) -> Case {
    let delimiter = rng.choice([",", ",", ";", "\t", ", "]).unwrap();
    let ending = rng.choice(["\n", "\r\n"]).unwrap();
    let (width, surplus) = (rng.usize(2..7), if rng.u8(..5) == 0 { &delimiter[..1] } else { "" });
    let mut text = rng.choice(["", "\u{feff}"]).unwrap().to_owned();
    text += &["a", "b", "c", "d", "b", "e"][..width].join(delimiter);
    for row in 0..rng.usize(2..40) {
        text += ending;
        text += &format!("row {row}");
        for _ in 1..width {
            let long = "x".repeat(rng.usize(..140));
            let cell = match rng.u8(..12) {
                0 => String::new(),
                1 => format!("\"{long}{delimiter}é\""),
                2 => format!("\"{long}\"\"{delimiter}\"\"\""),
                3 if delimiter != "\t" => format!("\"{long}{ending}\""),
                4 => "\"\"".to_owned(),
                5 => "a 5\" nail".to_owned(),
                6 => "日本語".to_owned(),
                7 => rng.choice(["7", "-12", "0.5", "007", "1e+3"]).unwrap().to_owned(),
                8 => long,
                _ => "text".to_owned(),
            };
            text.extend([delimiter, &cell]);
        }
        text += surplus;
    }
    text += &ending.repeat(rng.usize(..3));
    let mut case = Case::csv(text);
    case.choices.is_typed = rng.bool();
    case.separated = Some(if delimiter == "\t" { Separated::Tabs } else { Separated::Commas });
    case
}

fn damage(bytes: &mut Vec<u8>, rng: &mut Rng) {
    const PIECES: [&str; 18] = [
        "\"", "\"\"", "\n", "\r", "\r\n", ",", ";", "\t", " ", "\u{feff}", "\n \n", "\n,\n",
        "1.234", ",\"", "\",", "\t\"", "\"\t", "\0",
    ];
    let is_mark = |at: &usize| b"\n\",;\t".contains(&bytes[*at]);
    let marks: Vec<usize> = (0..bytes.len()).filter(is_mark).collect();
    let at = rng.choice(marks).map_or(0, |mark| mark + rng.usize(..2));
    let piece = match rng.u8(..12) {
        0 => return bytes.truncate(at),
        1 | 2 => return drop(bytes.drain(at..bytes.len().min(at + rng.usize(1..5)))),
        3 => vec![0xe9],
        4 => bytes.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default().to_vec(),
        _ => rng.choice(PIECES).unwrap().into(),
    };
    bytes.splice(at..at, piece);
}

fn seeds() -> impl Iterator<Item = (u64, Rng)> {
    (0..100).map(|seed| (seed, Rng::with_seed(seed)))
}

#[test]
fn ordinary_tables_are_read_in_chunks() {
    for (seed, mut rng) in seeds() {
        let case = ordinary(&mut rng);
        let is_plain = case.plainly(&Projection::Whole).is_some();
        assert_eq!(case.compare(&mut rng), is_plain, "seed {seed}");
    }
    let quiet = seeds().filter_map(|(_, mut rng)| ordinary(&mut rng).plainly(&Projection::Whole));
    assert!(quiet.count() > seeds().count() * 9 / 10);
}

#[test]
fn damaged_tables_and_lines_read_alike() {
    let mut read = 0;
    for (_, mut rng) in seeds() {
        let mut case = ordinary(&mut rng);
        for _ in 0..3 {
            damage(&mut case.bytes, &mut rng);
            read += usize::from(case.compare(&mut rng));
        }
        Case { separated: None, ..case }.compare(&mut rng);
    }
    assert!(read > seeds().count() / 4, "only {read} were read in chunks");
}

#[test]
fn titles_and_ragged_rows_read_alike() {
    let mut read = 0;
    for (seed, mut rng) in seeds() {
        let ending = rng.choice(["\n", "\r\n", "\r"]).unwrap();
        let mut case = Case::csv(File::generate(seed).lines.join(ending));
        case.separated = rng.choice([Separated::Commas, Separated::Tabs]);
        case.choices.header_line = rng.usize(..8).try_into().ok().filter(|_| rng.u8(..4) == 0);
        read += usize::from(case.compare(&mut rng));
    }
    assert!(read > seeds().count() / 10, "only {read} were read in chunks");
}

#[test]
fn any_mix_of_quotes_and_breaks_reads_alike() {
    for (_, mut rng) in seeds() {
        let delimiter = rng.choice([",", ";", "\t"]).unwrap();
        let head = rng.choice(["a,b\n1,2\n", "b\n1\n", "b,\r\n1\r\n", "a,b\n1,2,\n"]).unwrap();
        let pieces = ["\"", "\"", ",", ",\"", "\"\n", "\n", "\r\n", "\r", " ", "b", "1.234"];
        for _ in 0..10 {
            let body: String = (0..rng.usize(..9)).map(|_| rng.choice(pieces).unwrap()).collect();
            let mut case = Case::csv([head, &body].concat().replace(',', delimiter));
            (case.choices.delimiter, case.choices.is_typed) = (delimiter.bytes().next(), true);
            case.compare(&mut rng);
        }
    }
}

#[test]
fn marked_and_stated_encodings_are_read_in_chunks() {
    let text = format!("a,b\n{}", "ソ,表\n".repeat(30));
    let utf_16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_be_bytes).collect();
    let shift_jis = parse_encoding("shift_jis").unwrap();
    let stated = |bytes: Vec<u8>| Case { encoding: Some(shift_jis), ..Case::csv(bytes) };
    let expected = format!("[{}]", [r#"{"b":"表"}"#; 30].join(","));
    for case in [
        Case::csv(&utf_16[2..]),
        stated(utf_16),
        stated(shift_jis.encode(&text).0.into()),
        stated(format!("\u{feff}{text}").into()),
    ] {
        assert_eq!(case.in_chunks(&TWO_FIELDS, 3).unwrap().replace(' ', ""), expected);
    }
}

#[test]
fn a_doubt_in_a_column_that_is_left_out_is_still_raised() {
    let mut case = Case::csv(format!("a;b\n{}1.234;x\n", "1;x\n".repeat(30)));
    assert!(case.in_chunks(&TWO_FIELDS, 16).is_ok());
    case.choices.is_typed = true;
    assert!(case.in_chunks(&TWO_FIELDS, 16).is_err());
    assert_eq!(case.plainly(&TWO_FIELDS), None);
}

#[test]
fn chunks_stay_small_whatever_the_quotes() {
    for row in ["x,y\n", "5\" nail,y\n", "\"x\ny\",\"\n\"\n", "\"\"\"\",\",\"\r"] {
        let mut chunked = Case::csv(format!("a,b\n7\",y\n{}", row.repeat(500))).open(256).unwrap();
        while let Some(chunk) = chunked.cut().unwrap() {
            assert!(chunk.0.len() <= 512, "{} bytes of {row:?}", chunk.0.len());
        }
    }
}
