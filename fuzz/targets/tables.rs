//! Any bytes give records or errors, and rows that are read can be written and read again.

#![no_main]

use std::path::Path;

use forthic_runtime::formats::{Format, Input, decode};
use forthic_runtime::machine::builtin::Options;
use forthic_runtime::{Value, words};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (_, format) in Format::NAMES {
        let entries = Input::new(Path::new("-"), Some(format)).entries(bytes).count();
        assert!(entries <= bytes.len());
    }
    let Ok(text) = decode(bytes.to_vec()).map(Value::from) else { return };
    let mut verbatim = Options::NONE;
    verbatim.set("escape_formulas", false.into());
    if let Ok(rows) = words::from_tsv(&text) {
        assert_eq!(words::from_tsv(&words::to_tsv(&rows, &verbatim).unwrap()).unwrap(), rows);
    }
    if let Ok(rows) = words::from_csv(&text) {
        assert_eq!(words::from_csv(&words::to_csv(&rows, &verbatim).unwrap()).unwrap(), rows);
    }
});
