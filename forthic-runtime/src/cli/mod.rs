//! What happens around a program when it is a command: options, input, output and exit status.
//!
//! `forthic run` and built binaries both start here, so they cannot differ.

mod allocator;
mod lines;
mod options;
mod terminal;

use std::mem::ManuallyDrop;
use std::process::ExitCode;

pub use allocator::Allocator;
pub use options::RunOptions;
pub use terminal::{is_colored, print, report, wants_color};

use crate::embed::Driver;
use crate::{ErrorKind, Io, Result, Value, Vm, json};

/// The whole `main` of a built binary.
pub fn main(program: fn(&mut Vm) -> Result<()>) -> ExitCode {
    let options = RunOptions::from_command_line();
    exit_status(run(machine(&options), &options, &program))
}

/// A machine that prints to standard output, and is otherwise as `options` say.
pub fn machine(options: &RunOptions) -> Vm {
    let mut vm = Vm::new();
    vm.set_output(terminal::Stdout);
    vm.set_step_budget(options.max_steps);
    vm.set_size_budget(options.max_size);
    if let Some(zone) = options.zone() {
        vm.set_time_zone(zone);
    }
    if !options.arguments.is_empty() {
        vm.prepare_io(Io::new().with_arguments(&options.arguments));
    }
    vm
}

/// Gives `program` its input, runs it, and prints what it leaves on the stack.
pub fn run(vm: Vm, options: &RunOptions, program: &dyn Fn(&mut Vm) -> Result<()>) -> Result<()> {
    // The process is about to end, which frees the values faster than dropping them would.
    let mut vm = ManuallyDrop::new(vm);
    match options.input() {
        Some(input) if options.lines => return lines::run(&mut vm, &input, options, program),
        Some(input) => vm.push(input.read()?),
        None => {}
    }
    // Text that ends with no newline is still waiting.
    vm.metered(program).and(vm.flush_output())?;
    print(&if options.json { as_json(vm.stack()) } else { as_lines(vm.stack()) }?)
}

/// Reports the error, if there is one.
pub fn exit_status(outcome: Result<()>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if let ErrorKind::Exit(status) = error.kind() {
        return status.into();
    }
    report(&error.render(is_colored()));
    ExitCode::FAILURE
}

/// Each value is written by itself, so that the array around them does not count as nesting.
fn as_json(stack: &[Value]) -> Result<String> {
    let mut text = String::from("[");
    for (index, value) in stack.iter().enumerate() {
        if index > 0 {
            text.push(',');
        }
        json::write(&mut text, value)?;
    }
    Ok(text + "]\n")
}

fn as_lines(stack: &[Value]) -> Result<String> {
    let mut text = String::new();
    for value in stack {
        match value {
            Value::Text(string) => text.push_str(string),
            other => json::write(&mut text, other)?,
        }
        text.push('\n');
    }
    Ok(text)
}
