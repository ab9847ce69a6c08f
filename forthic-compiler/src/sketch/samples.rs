//! The sketch of an input, from a sample of it.

use forthic_runtime::formats::Sample;
use forthic_runtime::value::Types;
use forthic_runtime::{Record, Text, Value};

use super::{HOLDERS, MOST_FIELDS, Origin, Parts, Sketch, schema};

/// Nothing is known of what lies deeper in a sample.
pub(super) const DEEPEST: usize = 16;
/// Nor of more parts than this.
pub(super) const MOST_PARTS: usize = 5_000;
/// Arrays that all have one length are taken for tuples, up to this one.
const LONGEST_TUPLE: usize = 4;
/// A record with more fields than this, all alike, may be a map.
const MOST_ALIKE: usize = 12;

pub fn of_sample(sample: &Sample) -> Sketch {
    let origin = Origin::Sample {
        name: sample.name.as_str().into(),
        path: "".into(),
        is_cut: sample.is_cut,
    };
    match &sample.values[..] {
        [document] if schema::is_schema(document) => schema::sketch(document, &origin),
        values => Survey { has_text_cells: sample.has_text_cells, parts: 0 }.sketch(
            &values.iter().collect::<Vec<_>>(),
            origin,
            0,
        ),
    }
}

struct Survey {
    has_text_cells: bool,
    parts: usize,
}

impl Survey {
    /// `values` are all those that lie at one path.
    fn sketch(&mut self, values: &[&Value], origin: Origin, depth: usize) -> Sketch {
        self.parts += 1;
        let types: Types = values.iter().map(|value| value.type_of()).collect();
        if Types::NULL.contains(types) || depth > DEEPEST || self.parts > MOST_PARTS {
            return Sketch::any();
        }
        // Which kind of number a sample happens to have says little.
        let types = if types.contains(Types::FLOAT) { types | Types::INT } else { types };
        let mut parts = Parts { origin, ..Parts::of(types) };
        parts.is_numeral = self.has_text_cells && are_numerals(values);
        let arrays: Vec<&[Value]> = values.iter().filter_map(|value| value.as_array()).collect();
        if !arrays.is_empty() {
            self.arrays(&arrays, &mut parts, depth);
        }
        let records: Vec<&Record> = values.iter().filter_map(|value| value.as_record()).collect();
        if !records.is_empty() {
            self.records(&records, &mut parts, depth);
        }
        parts.into()
    }

    fn arrays(&mut self, arrays: &[&[Value]], parts: &mut Parts, depth: usize) {
        let items: Vec<&Value> = arrays.iter().copied().flatten().collect();
        let item = self.sketch(&items, parts.origin.below("[]"), depth + 1);
        let length = arrays[0].len();
        if (2..=LONGEST_TUPLE).contains(&length) && arrays.iter().all(|it| it.len() == length) {
            // Like records are a list that happens to be short, and any may have another's fields.
            let position =
                |index: usize| match item.is(Types::RECORD) || item.is(Types::ARRAY) && depth > 0 {
                    true => item.clone(),
                    false => {
                        let items: Vec<&Value> = arrays.iter().map(|array| &array[index]).collect();
                        self.sketch(&items, parts.origin.below(&format!("[{index}]")), depth + 1)
                    }
                };
            parts.tuple = Some((0..length).map(position).collect());
        }
        parts.item = Some(item);
    }

    fn records(&mut self, records: &[&Record], parts: &mut Parts, depth: usize) {
        let (mut columns, mut places) =
            (Vec::<(Text, Vec<&Value>)>::new(), foldhash::HashMap::default());
        for (key, value) in records.iter().flat_map(|record| record.iter()) {
            let name = key.as_str().unwrap_or_default();
            if name == Sample::CUT {
                parts.may_be_map = true;
                continue;
            }
            let place = *places.entry(name).or_insert(columns.len());
            if place == columns.len() {
                columns.push((name.into(), Vec::new()));
            }
            columns[place].1.push(value);
        }
        let all: Vec<&Value> = columns.iter().flat_map(|(_, values)| values).copied().collect();
        let likeness = if self.has_text_cells {
            Likeness::Fields
        } else {
            likeness(&columns, &all, records.len())
        };
        if likeness == Likeness::Map {
            parts.others = Some(self.sketch(&all, parts.origin.below("[]"), depth + 1));
            return;
        }
        parts.may_be_map |= likeness == Likeness::Either;
        let field = |(name, values): &(Text, Vec<&Value>)| {
            (name.clone(), self.sketch(values, parts.origin.below(&format!(".{name}")), depth + 1))
        };
        parts.fields = columns.iter().map(field).collect();
        parts.others = Some(Sketch::nothing());
    }
}

/// What the keys of some records seem to be.
#[derive(PartialEq)]
enum Likeness {
    Fields,
    Either,
    Map,
}

fn likeness(columns: &[(Text, Vec<&Value>)], all: &[&Value], records: usize) -> Likeness {
    let types: Types = all.iter().map(|value| value.type_of()).collect();
    let types = types - Types::NULL;
    let are_alike = types.iter().count() <= 1 || Types::NUMBER.contains(types);
    let count = |test: fn(&str) -> bool| columns.iter().filter(|(name, _)| test(name)).count();
    let is_data = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_digit()) || name.contains(['@', '/'])
    };
    let is_proper =
        |name: &str| name.starts_with(char::is_uppercase) || name.ends_with(char::is_numeric);
    let is_uniform = all.len() == columns.len() * records;
    // Most keys turn up in few of the records.
    let are_rare = all.len() * 3 < columns.len() * records;
    match columns.len() {
        0 => Likeness::Map,
        width if width > MOST_FIELDS || (are_alike && (are_rare || count(is_data) * 2 > width)) => {
            Likeness::Map
        }
        _ if !are_alike || (is_uniform && records > 1) => Likeness::Fields,
        width if width > MOST_ALIKE || count(is_proper) * 2 > width => Likeness::Either,
        2.. if HOLDERS.contains(types) && have_like_contents(all) => Likeness::Either,
        _ => Likeness::Fields,
    }
}

/// Whether containers hold the same kinds of things, as the values of a map do.
fn have_like_contents(containers: &[&Value]) -> bool {
    fn outline(value: &Value) -> (Types, Option<&Value>) {
        let first = value.as_array().and_then(<[Value]>::first).unwrap_or(value);
        (first.type_of(), first.as_record().and_then(|record| record.keys().next_back()))
    }
    containers.windows(2).all(|pair| outline(pair[0]) == outline(pair[1]))
}

/// Whether `--typed` would make numbers of the cells, apart from empty ones.
fn are_numerals(cells: &[&Value]) -> bool {
    let mut filled =
        cells.iter().filter_map(|cell| cell.as_str()).filter(|cell| !cell.is_empty()).peekable();
    let is_numeral = |cell: &str| {
        let digits = cell.strip_prefix('-').unwrap_or(cell);
        !matches!(digits.as_bytes(), [b'0', b'0'..=b'9', ..])
            && digits.starts_with(|first: char| first.is_ascii_digit())
            && digits.replacen(',', ".", 1).parse::<f64>().is_ok()
    };
    filled.peek().is_some() && filled.all(is_numeral)
}
