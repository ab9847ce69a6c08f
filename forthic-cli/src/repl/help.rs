//! `help` and `help WORD`.

use forthic_runtime::embed::Meaning;
use forthic_runtime::{Vm, cli};

use crate::failure::Result;
use crate::words;

const OVERVIEW: &str = "\
Type Forthic, such as  [1 2 3] '10 *' MAP  and Enter shows the stack, with its top on the right.
The prompt `...` means that a definition, a string, an array or a record is still open.
After an error the stack is as it was.

  help WORD   explains a word, or the words with WORD in their name or description
  Tab         completes a name
  Up, Ctrl-R  go through what you have typed
  Ctrl-C      stops running code, or drops what you are typing
  Ctrl-D      leaves
";

/// What `line` asks about, if it asks for help. A program's own `help` is code like any other.
pub fn topic<'a>(line: &'a str, vm: &Vm) -> Option<&'a str> {
    let line = line.trim();
    let (command, topic) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let asks = command.eq_ignore_ascii_case("help") && Meaning::of(command, vm).is_none();
    (asks && !line.contains('\n')).then(|| topic.trim_start())
}

pub fn show(topic: &str, vm: &Vm) -> Result<()> {
    if topic.is_empty() {
        return Ok(cli::print(OVERVIEW)?);
    }
    let text = match Meaning::of(topic, vm) {
        None => return words::show_named(topic, vm.any_dialect()),
        Some(Meaning::Imported(word)) => return words::show_word(word, vm.any_dialect()),
        Some(Meaning::Definition(code)) => code,
        Some(Meaning::Variable) => format!("`{topic}` is a variable"),
        Some(Meaning::Constant) => format!("`{topic}` is a constant"),
        Some(Meaning::Host) => format!("`{topic}` is a word of the host"),
    };
    Ok(cli::print(&(text + "\n"))?)
}
