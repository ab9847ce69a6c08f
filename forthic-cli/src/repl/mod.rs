//! `forthic repl`.

mod assistant;
mod entry;
mod help;
mod history;

use std::io::{self, IsTerminal};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use forthic_runtime::cli::{self, RunOptions};
use forthic_runtime::embed::{Driver, ModuleFiles};
use forthic_runtime::{Dialect, ErrorKind, Source, Value, Vm, json};
use rustyline::error::ReadlineError;
use rustyline::{CompletionType, Config};

use self::assistant::Assistant;
use self::entry::LineEditor;
use self::history::History;
use crate::failure::{Failure, Result};

/// How much of the stack is shown: values from the top, and characters of each.
const SHOWN_VALUES: usize = 32;
const SHOWN_CHARACTERS: usize = 400;

fn unusable(cause: impl std::fmt::Display) -> Failure {
    Failure::new(format!("cannot use the terminal: {cause}"))
}

pub fn run(files: ModuleFiles, dialect: Dialect) -> Result<()> {
    let mut vm = cli::machine(&RunOptions::default());
    vm.set_dialect(dialect);
    vm.read_modules_from(files);
    let is_running = cancel_on_interrupt(&mut vm)?;

    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(history::ENTRIES)
        .map_err(unusable)?;
    let mut editor = LineEditor::with_config(config.build()).map_err(unusable)?;
    let is_typed = io::stdin().is_terminal();
    let mut history = is_typed.then(|| History::open(editor.history_mut())).flatten();
    if is_typed {
        cli::print(concat!(
            "Forthic ",
            env!("CARGO_PKG_VERSION"),
            ". Type `help` for help. Tab completes, Ctrl-C interrupts and Ctrl-D leaves.\n"
        ))?;
    }
    loop {
        editor.set_helper(Some(Assistant::of(&vm)));
        let typed = editor.readline(entry::PROMPT).and_then(|line| match help::topic(&line, &vm) {
            Some(_) => Ok(line),
            None => entry::read_rest(&mut editor, line, vm.any_dialect()),
        });
        let code = match typed {
            Ok(code) => code,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(cause) => return Err(unusable(cause)),
        };
        editor.add_history_entry(&code).map_err(unusable)?;
        history = history.and_then(|history| history.save(editor.history_mut()));
        if let Some(topic) = help::topic(&code, &vm) {
            help::show(topic, &vm).unwrap_or_else(|failure| _ = failure.report());
            continue;
        }

        let program = vm.prepare_standalone(Source::file("<repl>", code));
        is_running.store(true, Ordering::Relaxed);
        let outcome = vm.call_in(|vm| vm.run_parsed(&program));
        is_running.store(false, Ordering::Relaxed);
        // Text that ends with no newline is still waiting.
        cli::print("")?;
        match outcome {
            Err(error) if let ErrorKind::Exit(status) = error.kind() => {
                return Err(Failure::Reported(ExitCode::from(status)));
            }
            Err(error) => cli::report(&error.render(cli::is_colored())),
            Ok(()) => {}
        }
        cli::print(&summary(vm.stack()))?;
    }
}

/// Lets Ctrl-C stop the code, for as long as the flag that this gives is set.
fn cancel_on_interrupt(vm: &mut Vm) -> Result<Arc<AtomicBool>> {
    let (canceller, is_running) = (vm.canceller(), Arc::new(AtomicBool::new(false)));
    let flag = Arc::clone(&is_running);
    let interrupt = move || {
        if flag.load(Ordering::Relaxed) {
            canceller.cancel();
        }
    };
    ctrlc::set_handler(interrupt).map(|()| is_running).map_err(unusable)
}

/// The stack as JSON, bottom first.
fn summary(stack: &[Value]) -> String {
    let hidden = stack.len().saturating_sub(SHOWN_VALUES);
    let values = stack[hidden..].iter().map(|value| json::abridged(value, SHOWN_CHARACTERS));
    let parts: Vec<_> =
        (hidden > 0).then(|| format!("… {hidden} more")).into_iter().chain(values).collect();
    format!("[{}]\n", parts.join(", "))
}
