//! What the words that print and fill in templates share.

use crate::{Error, ErrorKind, Result, Vm, json};

pub(crate) const STYLE_OPTIONS: &[&str] = &["separator", "null_text", "json"];

pub(crate) const EMPTY_STACK: &str = "<STACK EMPTY>";

pub(crate) fn print_and_stop(vm: &mut Vm, text: &str) -> Result<()> {
    vm.print_line(text)?;
    Err(Error::of_word(ErrorKind::Stopped, "stopped the program"))
}

pub(crate) fn leading_name(text: &str) -> Option<&str> {
    let continues = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-');
    let name = &text[..text.bytes().take_while(continues).count()];
    name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_').then_some(name)
}

words!(
    /// Prints the stack as a JSON array, top first, and stops the program.
    #[word(
        "STACK!",
        "( -- ? )",
        stopping_example("1 'a' STACK!"),
        prints("[\n  \"a\",\n  1\n]\n"),
        impure()
    )]
    pub fn dump_stack(vm: &mut Vm) -> Result<()> {
        let text = json::indented(vm.any_dialect(), &vm.stack().iter().rev().cloned().collect())?;
        print_and_stop(vm, &text)
    }
);
