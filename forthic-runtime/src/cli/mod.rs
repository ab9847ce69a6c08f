//! What happens around a program when it is a command: options, input, output and exit status.
//!
//! `forthic run` and built binaries both start here, so they cannot differ.

mod allocator;
mod lines;
mod options;
mod output;
#[cfg(feature = "remote")]
pub mod remotes;
#[cfg(all(feature = "remote", feature = "server"))]
pub mod serving;
mod table;
mod terminal;

use std::mem::ManuallyDrop;
use std::process::ExitCode;

pub use allocator::Allocator;
pub use options::{RunOptions, parse_preset_name};
pub use terminal::{is_colored, print, report, wants_color};

use self::output::Printer;
use crate::compiled::Plan;
use crate::embed::Driver;
use crate::formats::Input;
use crate::{Error, ErrorKind, Io, Result, Vm};

/// The whole `main` of a built binary.
pub fn main_with(plan: &Plan, program: fn(&mut Vm) -> Result<()>) -> ExitCode {
    let options = RunOptions::from_command_line();
    let shared = plan.rounds_are_independent.then_some(program);
    exit_status(run_with(plan, machine(&options), &options, &program, shared))
}

/// Like [`main_with`], for a program of which nothing is known.
pub fn main(program: fn(&mut Vm) -> Result<()>) -> ExitCode {
    main_with(&Plan::NONE, program)
}

/// A machine that prints to standard output, and is otherwise as `options` say.
pub fn machine(options: &RunOptions) -> Vm {
    let mut vm = Vm::new();
    vm.set_output(terminal::Stdout);
    vm.set_step_budget(options.max_steps);
    vm.set_size_budget(options.max_size);
    vm.set_strict(options.is_strict);
    vm.set_threads(options.threads.map_or(0, usize::from));
    if let Some(zone) = options.zone {
        vm.set_time_zone(zone);
    }
    if !options.arguments.is_empty() {
        vm.prepare_io(Io::new().with_arguments(&options.arguments));
    }
    options.presets.iter().for_each(|(name, text)| vm.preset(name, text));
    vm
}

/// Gives `program` its input, runs it, and prints what it leaves on the stack.
pub fn run(vm: Vm, options: &RunOptions, program: &dyn Fn(&mut Vm) -> Result<()>) -> Result<()> {
    run_with(&Plan::NONE, vm, options, program, None)
}

fn run_with(
    plan: &Plan,
    vm: Vm,
    options: &RunOptions,
    program: &dyn Fn(&mut Vm) -> Result<()>,
    shared: Option<lines::SharedProgram>,
) -> Result<()> {
    // The process is about to end, which frees the values faster than dropping them would.
    let mut vm = ManuallyDrop::new(vm);
    let inputs: Vec<_> = options.inputs().collect();
    if let Some(doubt) = Input::unused_choice(&inputs) {
        terminal::warn(&doubt);
    }
    if options.lines {
        return lines::run(plan, &mut vm, options, program, shared);
    }
    vm.is_last_run = true;
    // Text that ends with no newline is still waiting.
    let outcome = plan.run(&mut vm, inputs, program).and(vm.flush_output());
    outcome.map_err(|error| with_hint_of_pipe(error, options))?;
    Printer::new(options).print(vm.stack())
}

fn with_hint_of_pipe(error: Error, options: &RunOptions) -> Error {
    let lacks_input = error.kind() == ErrorKind::StackUnderflow && options.input_count() == 0;
    if !lacks_input || !terminal::is_piped() {
        return error;
    }
    error.with_help(Some("to start with the data that is piped in, add `-i -`".to_owned()))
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
