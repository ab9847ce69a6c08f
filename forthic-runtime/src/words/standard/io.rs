//! Words for arguments, the standard streams and files.

use std::io::{self, Write};
use std::path::Path;
use std::{env, fs};

use crate::formats::{Decoder, parse_encoding};
use crate::machine::builtin::{Options, Role};
use crate::words::common::files::{cannot, replace};
use crate::{Dialect, Error, ErrorKind, Io, Result, Value, Vm};

/// Gives the text that `read` takes from the input, or NULL if that is none.
fn from_input(
    vm: &mut Vm,
    read: impl FnOnce(&mut Io) -> io::Result<String>,
) -> Result<Option<String>> {
    // A prompt must show before the program waits.
    if !vm.io()?.input.has_line() {
        vm.flush_output()?;
    }
    let text = read(vm.io()?).map_err(cannot("read the input"))?;
    if let Some(doubt) = vm.io()?.input.take_doubt() {
        vm.warn(&format!("standard input: {doubt}"));
    }
    Ok(Some(text).filter(|text| !text.is_empty()))
}

words!(
    /// Gives the strings that follow `--` on the command line.
    #[word("ARGUMENTS", "( -- arguments:[string] )", example("ARGUMENTS", "[[]]"), impure())]
    pub fn arguments(vm: &mut Vm) -> Result<Value> {
        Ok(vm.io()?.arguments.clone())
    }

    /// Gives an environment variable, or NULL if it is not set.
    #[word(
        "ENV",
        "( name:string -- value:string|null )",
        example("'NO SUCH NAME' ENV", "[null]"),
        impure()
    )]
    pub fn environment(vm: &mut Vm, name: &Value) -> Result<Value> {
        let value =
            vm.io().and(name.expect_str()).map(env::var_os)?.map(|value| value.into_string());
        value
            .transpose()
            .map(Value::from)
            .map_err(|_| Error::invalid(format!("found no valid text in the variable {name}")))
    }

    /// Reads the rest of standard input, or gives NULL if there is none.
    #[word("READ-ALL", "( -- text:string|null )", example("READ-ALL", "[null]"), impure())]
    pub fn read_all(vm: &mut Vm) -> Result<Value> {
        from_input(vm, |io| Ok(std::mem::take(&mut io.unread) + &io.input.rest()?)).map(Value::from)
    }

    /// Reads a line of standard input without its ending, or gives NULL at the end. An empty line
    /// is false too, so test with `NULL?`.
    #[word("READ-LINE", "( -- line:string|null )", example("READ-LINE", "[null]"), impure())]
    pub fn read_line(vm: &mut Vm) -> Result<Value> {
        let line = from_input(vm, |io| {
            if io.unread.is_empty() {
                Ok(io.input.line()?.unwrap_or_default())
            } else {
                Ok(std::mem::take(&mut io.unread))
            }
        })?;
        Ok(line.as_deref().map(|line| line.trim_end_matches(['\n', '\r'])).into())
    }

    /// Reads up to that many characters of standard input, or gives NULL at the end.
    #[word(
        "READ-CHARS",
        "( count:int -- text:string|null )",
        example("3 READ-CHARS", "[null]"),
        impure()
    )]
    pub fn read_characters(vm: &mut Vm, count: &Value) -> Result<Value> {
        let count = usize::try_from(count.expect_int()?).ok().filter(|&count| count > 0);
        let mut missing = count.ok_or_else(|| Error::invalid("needs a count of 1 or more"))?;
        let read = |io: &mut Io| {
            let mut text = String::new();
            while missing > 0 {
                if io.unread.is_empty() {
                    let Some(line) = io.input.line()? else { break };
                    io.unread = line;
                }
                let end =
                    io.unread.char_indices().nth(missing).map_or(io.unread.len(), |(end, _)| end);
                missing -= io.unread[..end].chars().count();
                text.extend(io.unread.drain(..end));
            }
            Ok(text)
        };
        from_input(vm, read).map(Value::from)
    }

    /// Prints the text of a value, with no interpolation and no newline.
    #[word(
        "WRITE",
        "( value -- )",
        example("'See .txt' WRITE /N WRITE", "[]"),
        prints("See .txt\n"),
        impure()
    )]
    pub fn write(vm: &mut Vm, value: &Value, dialect: Dialect) -> Result<()> {
        let text = vm.io().and(dialect.text_of(value))?;
        vm.print(&text)
    }

    /// Like `WRITE`, to standard error.
    #[word("WRITE-ERROR", "( value -- )", example("'' WRITE-ERROR", "[]"), impure())]
    pub fn write_error(vm: &mut Vm, value: &Value, dialect: Dialect) -> Result<()> {
        vm.flush_output()?;
        vm.io()?
            .errors
            .write_all(dialect.text_of(value)?.as_bytes())
            .map_err(cannot("write to standard error"))
    }

    /// Reads a text file. Its encoding is detected, with a warning if that is in doubt, unless
    /// `encoding` gives a label such as `windows-1250`.
    #[word(
        "READ-FILE",
        "( path:string -- text:string )",
        example(r#""'no such file' READ-FILE" TRY 'error.error_type' JQ@"#, r#"["Io"]"#),
        options(&["encoding"]),
        impure()
    )]
    pub fn read_file(vm: &mut Vm, path: &Value, options: &Options) -> Result<Value> {
        let path = vm.io().and(path.expect_str())?;
        let named = |label: &Value| {
            parse_encoding(label.expect_str()?).map_err(|cause| {
                Error::invalid(format!("cannot use the encoding {label}: {cause}"))
            })
        };
        let stated = options.get("encoding").map(named).transpose()?;
        let mut decoder = Decoder::new(stated, Some("the option `encoding`"));
        let text = fs::read(path).and_then(|bytes| decoder.whole(bytes));
        let text = text.map_err(cannot(format_args!("read `{path}`")))?;
        if let Some(doubt) = decoder.take_doubt() {
            vm.warn(&format!("`{path}`: {doubt}"));
        }
        Ok(text.into())
    }

    /// Writes a file as UTF-8. It replaces an earlier one in one step, so a failure leaves that as
    /// it was.
    #[word(
        "WRITE-FILE",
        "( text:string path:string -- )",
        example(r#""'a' 'no such folder/a.txt' WRITE-FILE" TRY ERROR?"#, "[true]"),
        impure()
    )]
    pub fn write_file(vm: &mut Vm, text: &Value, path: &Value) -> Result<()> {
        let (text, path) = (text.expect_str()?, vm.io().and(path.expect_str())?);
        replace(Path::new(path), text.as_bytes()).map_err(cannot(format_args!("write `{path}`")))
    }

    /// Ends the program with a status from 0 to 255, and prints nothing of the stack.
    #[word(
        "EXIT",
        "( status:int -- ? )",
        stopping_example("'bye' PRINT 3 EXIT"),
        prints("bye\n"),
        role(Role::Raise),
        impure()
    )]
    pub fn exit(vm: &mut Vm, status: &Value) -> Result<()> {
        let code = u8::try_from(vm.io().and(status.expect_int())?)
            .map_err(|_| Error::invalid(format!("takes a status from 0 to 255, not {status}")))?;
        Err(Error::of_word(ErrorKind::Exit(code), format!("ended the program with status {code}")))
    }
);
