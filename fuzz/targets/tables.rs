//! Any bytes give values or errors, in each format and with any choices. What is read from a table
//! can be written and read again.

#![no_main]

use std::num::NonZeroUsize;
use std::{env, fs, io, process};

use forthic_runtime::formats::tables::Choices;
use forthic_runtime::formats::{Decoder, Format, Input, ReadOptions, parse_encoding};
use forthic_runtime::machine::builtin::Options;
use forthic_runtime::{Io, Result, Value, Vm, words};

type Reader = fn(&mut Vm, &Value, &Options) -> Result<Value>;
type RowWriter = fn(&Value, &Options) -> Result<Value>;
type RecordWriter = fn(&Value, &Value, &Options) -> Result<Value>;

const WORDS: [(Reader, RowWriter, Reader, RecordWriter); 2] = [
    (words::from_csv, words::to_csv, words::csv_to_records, words::records_to_csv),
    (words::from_tsv, words::to_tsv, words::tsv_to_records, words::records_to_tsv),
];

/// Two bits for each choice, and one for `is_typed`.
fn options(bits: u8) -> ReadOptions {
    let choice = |shift: u8| usize::from(bits >> shift & 3);
    let label = [None, Some("utf-16le"), Some("shift_jis"), Some("windows-1251")][choice(0)];
    let table = Choices {
        delimiter: [None, Some(b'\t'), Some(b' '), Some(b':')][choice(2)],
        header_line: NonZeroUsize::new(choice(4)),
        is_typed: choice(6) & 1 == 1,
    };
    ReadOptions { format: None, encoding: label.map(|label| parse_encoding(label).unwrap()), table }
}

fn read_in_each_format(bytes: &[u8], options: ReadOptions) {
    let path = env::temp_dir().join(format!("forthic-fuzz-{}", process::id()));
    fs::write(&path, bytes).unwrap();
    for (_, format) in Format::NAMES {
        let input = Input::new(&path, ReadOptions { format: Some(format), ..options });
        let count = input.entries(bytes, &|_| {}).count();
        let is_packed = bytes.starts_with(b"\x1f\x8b");
        assert!(count <= bytes.len() || is_packed);
        drop(input.read(&|_| {}));
    }
    fs::remove_file(path).unwrap();
}

fn write_and_read_again(text: &Value) {
    let (mut vm, mut verbatim) = (Vm::new(), Options::NONE);
    vm.add_io(Io::new().with_errors(io::sink()));
    verbatim.set("escape_formulas", false.into());
    let mut read = |reader: Reader, text: &Value| reader(&mut vm, text, &Options::NONE);
    for (read_rows, write_rows, read_records, write_records) in WORDS {
        if let Ok(rows) = read(read_rows, text) {
            assert_eq!(read(read_rows, &write_rows(&rows, &verbatim).unwrap()).unwrap(), rows);
        }
        // A repeated column gives arrays, which would come back as text.
        if let Ok(records) = read(read_records, text)
            && let Some(first) = records.as_array().unwrap().first().and_then(Value::as_record)
            && first.values().iter().all(|cell| cell.as_str().is_some())
        {
            let written = write_records(&records, &first.keys().cloned().collect(), &verbatim);
            assert_eq!(read(read_records, &written.unwrap()).unwrap(), records);
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&bits, bytes)) = bytes.split_first() else { return };
    read_in_each_format(bytes, options(bits));
    if let Ok(text) = Decoder::new(None, None).whole(bytes.to_vec()) {
        write_and_read_again(&text.into());
    }
});
