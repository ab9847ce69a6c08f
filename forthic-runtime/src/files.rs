//! Reads programs and their input.

use std::fmt::Display;
use std::fs;
use std::io::{self, Read};
use std::path::Path;

use crate::{Error, ErrorKind, Result, Source, Value, json};

/// The program in the file at `path`, which also names it.
pub fn read_source(path: &Path) -> Result<Source> {
    read_source_as(&path.display().to_string(), path)
}

/// The program in the file at `path`, which messages call `name`.
pub fn read_source_as(name: &str, path: &Path) -> Result<Source> {
    Ok(Source::file(name, decode(name, fs::read(path))?))
}

/// The value in the file at `path`. `-` is standard input.
pub fn read_input(path: &Path) -> Result<Value> {
    let (name, bytes) = if path.as_os_str() == "-" {
        let mut bytes = Vec::new();
        ("<standard input>".to_owned(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), fs::read(path))
    };
    json::parse(&decode(&name, bytes)?).map_err(|error| {
        Error::new(error.kind(), format!("the input `{name}`: {}", error.message()))
    })
}

fn decode(name: &str, bytes: io::Result<Vec<u8>>) -> Result<String> {
    let unreadable =
        |cause: &dyn Display| Error::new(ErrorKind::Io, format!("cannot read `{name}`: {cause}"));
    let mut bytes = bytes.map_err(|cause| unreadable(&cause))?;
    if bytes.starts_with(BYTE_ORDER_MARK) {
        bytes.drain(..BYTE_ORDER_MARK.len());
    }
    String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
        unreadable(&format_args!("line {line} is not UTF-8; save the file in that encoding"))
    })
}

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
