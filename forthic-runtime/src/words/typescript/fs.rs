//! The module `fs`: files and paths.

use std::io::Write;
use std::path::Path;

use crate::machine::builtin::Options;
use crate::words::common::files::{cannot, replace};
use crate::words::common::lenient::items_of;
use crate::words::common::strings::parts_between;
use crate::{Result, Value, Vm, words};

/// The parts before and after the last `/` that does not end `path`.
fn split_last(path: &str) -> (Option<&str>, &str) {
    let trimmed = path.trim_end_matches('/');
    match trimmed.rsplit_once('/') {
        Some((folder, name)) => (Some(if folder.is_empty() { "/" } else { folder }), name),
        None => (path.starts_with('/').then_some("/"), trimmed),
    }
}

words!(
    /// Tells whether there is a file at a path.
    #[word(
        "FILE-EXISTS?",
        "( path -- exists:bool )",
        example("'.' FILE-EXISTS?", "[false]"),
        impure()
    )]
    pub fn is_file(path: &Value) -> Result<bool> {
        Ok(path.as_str().is_some_and(|path| Path::new(path).is_file()))
    }

    /// Tells whether there is a folder at a path.
    #[word(
        "DIR-EXISTS?",
        "( path -- exists:bool )",
        example("'.' DIR-EXISTS?", "[true]"),
        impure()
    )]
    pub fn is_folder(path: &Value) -> Result<bool> {
        Ok(path.as_str().is_some_and(|path| Path::new(path).is_dir()))
    }

    /// Gives the text of a file.
    #[word(
        "READ-FILE",
        "( path:string -- text:string )",
        example(r#""'' READ-FILE" TRY ERROR?"#, "[true]"),
        impure()
    )]
    pub fn read_file(vm: &mut Vm, path: &Value) -> Result<Value> {
        words::standard::read_file(vm, path, &Options::NONE)
    }

    /// Gives the text of a file, cut at each line feed.
    #[word(
        "READ-FILE-LINES",
        "( path:string -- lines:[string] )",
        example(r#""'' READ-FILE-LINES" TRY ERROR?"#, "[true]"),
        impure()
    )]
    pub fn read_lines(vm: &mut Vm, path: &Value) -> Result<Value> {
        Ok(parts_between(read_file(vm, path)?.expect_str()?, "\n"))
    }

    /// Replaces a file. The path comes first, unlike in `io`.
    #[word(
        "WRITE-FILE",
        "( path:string text:string -- )",
        example(r#""'.' 'a' WRITE-FILE" TRY ERROR?"#, "[true]"),
        impure()
    )]
    pub fn write_file(path: &Value, text: &Value) -> Result<()> {
        replace(Path::new(path.expect_str()?), text.expect_str()?.as_bytes())
            .map_err(cannot(format_args!("write {}", path.preview())))
    }

    /// Adds to the end of a file, which is made if it is missing.
    #[word(
        "APPEND-FILE",
        "( path:string text:string -- )",
        example(r#""'.' 'a' APPEND-FILE" TRY ERROR?"#, "[true]"),
        impure()
    )]
    pub fn append_to_file(path: &Value, text: &Value) -> Result<()> {
        let (name, text) = (path.expect_str()?, text.expect_str()?);
        let file = std::fs::OpenOptions::new().append(true).create(true).open(name);
        file.and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(cannot(format_args!("write {}", path.preview())))
    }

    /// Joins the parts of a path with `/`, and resolves `.` and `..` in it.
    #[word(
        "JOIN-PATH",
        "( parts -- path:string )",
        example("['/a' 'b/' '../c'] JOIN-PATH", r#"["/a/c"]"#)
    )]
    pub fn join_path(parts: &Value) -> Result<Value> {
        if !parts.is_array() {
            return Ok("".into());
        }
        let mut texts =
            items_of(parts).iter().map(Value::expect_str).collect::<Result<Vec<_>>>()?;
        texts.retain(|text| !text.is_empty());
        let (whole, mut names) = (texts.join("/"), Vec::new());
        let root = if whole.starts_with('/') { "/" } else { "" };
        for name in whole.split('/').filter(|name| !matches!(*name, "" | ".")) {
            let goes_up =
                name == ".." && (names.pop_if(|last| *last != "..").is_some() || !root.is_empty());
            names.extend((!goes_up).then_some(name));
        }
        names.extend((names.is_empty() && root.is_empty()).then_some("."));
        let end = if whole.ends_with('/') && !names.is_empty() { "/" } else { "" };
        Ok(format!("{root}{}{end}", names.join("/")).into())
    }

    /// Gives the last name in a path.
    #[word(
        "BASENAME",
        "( path:string -- name:string )",
        example("'/a/b.txt' BASENAME", r#"["b.txt"]"#)
    )]
    pub fn basename(path: &Value) -> Result<Value> {
        Ok(split_last(path.expect_str()?).1.into())
    }

    /// Gives the folder that holds a path.
    #[word(
        "DIRNAME",
        "( path:string -- folder:string )",
        example("'/a/b.txt' DIRNAME", r#"["/a"]"#)
    )]
    pub fn dirname(path: &Value) -> Result<Value> {
        Ok(split_last(path.expect_str()?).0.unwrap_or(".").into())
    }
);
