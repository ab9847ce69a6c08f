//! Every test program in compiled form, and the means to run one both ways.

mod expectation;
mod outcome;
mod planned;
mod strict;

use std::io::Cursor;
use std::path::{Path, PathBuf};

use forthic_runtime::compiled::Plan;
use forthic_runtime::embed::{Driver, ModuleFiles, Parsed};
use forthic_runtime::{Dialect, ErrorKind, Io, Result, Source, Value, Vm, json};

pub use outcome::{Ending, Outcome};

/// The groups of programs that the build script compiled.
pub mod programs {
    include!(concat!(env!("OUT_DIR"), "/programs.rs"));
}

/// What the interpreter may spend on a program that may not end.
const MOST_STEPS: u64 = 5_000;
const MOST_SIZE: usize = 100_000;

const UNDER_ITS_PLAN: &str = " under its plan";

#[derive(Clone, Copy)]
pub struct Program {
    pub id: &'static str,
    pub source: &'static str,
    /// The name and the source of each module beside it.
    pub files: &'static [(&'static str, &'static str)],
    /// A JSON array, or `null`.
    pub inputs: &'static str,
    /// The rest of the case, as a JSON object.
    pub fields: &'static str,
    /// Whether some inputs may keep it running for ever. Those are skipped.
    pub may_not_end: bool,
    /// The checker's diagnostics, if any is an error.
    pub refusal: Option<&'static str>,
    /// How many places enter the interpreter.
    pub fallbacks: usize,
    pub rust_file: &'static str,
    pub compiled: fn(&mut Vm) -> Result<()>,
    pub plan: &'static Plan,
}

impl Program {
    /// A field of the case, or NULL.
    pub fn field(&self, name: &str) -> Value {
        json::parse(self.fields).expect("the build script wrote JSON").field(&name.into()).clone()
    }

    pub fn file(&self) -> Source {
        let dialect = self.field("dialect").as_str().and_then(Dialect::named);
        Source::file(self.id, self.source).or_in(dialect.unwrap_or_default())
    }

    /// The Rust that the compiler emitted.
    pub fn rust(&self) -> String {
        std::fs::read_to_string(self.rust_file).expect("the build script wrote the file")
    }

    /// What is on the stack at the start of each run.
    pub fn inputs(&self) -> Vec<Option<Value>> {
        match json::parse(self.inputs).expect("the build script wrote JSON").as_array() {
            Some(inputs) => inputs.iter().cloned().map(Some).collect(),
            None => vec![None],
        }
    }

    fn io(&self) -> Io {
        let (arguments, stdin) = (self.field("arguments"), self.field("stdin"));
        let arguments = arguments.as_array().unwrap_or_default().iter().map(Value::to_string);
        Io::new()
            .with_arguments(arguments)
            .with_input(Cursor::new(stdin.as_str().unwrap_or_default().to_owned()))
    }

    /// Only the interpreter is shown the case's files. Compiled code has to carry them.
    fn parse_for(&self, vm: &mut Vm) -> Parsed {
        let root = Path::new(self.rust_file).with_extension("");
        vm.read_modules_from(ModuleFiles { root, folders: vec![PathBuf::new()] });
        vm.prepare_standalone(self.file())
    }

    pub fn run_interpreted(&self, input: Option<&Value>) -> Outcome {
        Outcome::of(input, self.io(), |vm| {
            let program = self.prepare(vm);
            vm.run_parsed(&program)
        })
    }

    /// Readies the interpreter for a single run.
    fn prepare(&self, vm: &mut Vm) -> Parsed {
        if self.may_not_end {
            vm.set_step_budget(MOST_STEPS);
            vm.set_size_budget(MOST_SIZE);
        }
        self.parse_for(vm)
    }

    pub fn run_compiled(&self, input: Option<&Value>) -> Outcome {
        Outcome::unless_endless(input, self.io(), self.compiled)
    }

    /// Checks that both ways agree on several rounds, as `--lines` runs them. A step budget is set,
    /// so this also runs the plain code behind each fused pipeline.
    pub fn check_rounds(&self) -> Result<(), String> {
        let this = *self;
        let rounds = move |vm: &mut Vm, program: &dyn Fn(&mut Vm) -> Result<()>| {
            vm.set_step_budget(if this.may_not_end { MOST_STEPS } else { 20_000 });
            this.entries().try_for_each(|entry| answer(vm, entry, program).map(|it| vm.push(it)))
        };
        let interpreted = Outcome::of(None, self.io(), |vm| {
            let program = self.parse_for(vm);
            rounds(vm, &|vm| vm.run_parsed(&program))
        });
        if matches!(interpreted.ending, Ending::Error(_)) || self.varies() {
            return Ok(());
        }
        let compiled =
            Outcome::unless_endless(None, self.io(), move |vm| rounds(vm, &this.compiled));
        let ways = [("", compiled), (UNDER_ITS_PLAN, self.run_planned_rounds())];
        ways.iter().try_for_each(|(way, compiled)| {
            let agree = compiled.is_orderly() && interpreted.to_string() == compiled.to_string();
            agree.then_some(()).ok_or_else(|| {
                describe_runs(&format!("the rounds differ{way}"), None, &interpreted, compiled)
            })
        })
    }

    /// What each of several rounds starts with.
    fn entries(&self) -> impl Iterator<Item = Option<Value>> {
        self.inputs().into_iter().cycle().take(3)
    }

    /// Shows the program and its files above `fault`.
    pub fn report(&self, fault: &str) -> String {
        let Self { id, source, rust_file, .. } = self;
        let mut report = format!("\n=== {id} ({})\n{source}\n", self.file().dialect());
        for (name, source) in self.files {
            report += &format!("--- {name}.forthic\n{source}\n");
        }
        report + &format!("--- {fault}\nemitted:     {rust_file}\n")
    }

    /// Checks that both ways do what the case says, and exactly the same.
    pub fn check(&self, input: Option<&Value>) -> Result<(), String> {
        let interpreted = self.run_interpreted(input);
        if self.may_not_end && interpreted.is_cut_short() {
            return Ok(());
        }
        self.check_against(&interpreted, input)
    }

    /// The same, given what the interpreter did.
    pub fn check_against(
        &self,
        interpreted: &Outcome,
        input: Option<&Value>,
    ) -> Result<(), String> {
        let planned =
            input.is_none_or(planned::is_json).then(|| (UNDER_ITS_PLAN, self.run_planned(input)));
        let mut ways = [("", self.run_compiled(input))].into_iter().chain(planned);
        ways.try_for_each(|(way, compiled)| {
            let compiled = &compiled;
            let fault = match (self.unmet_by(interpreted), self.unmet_by(compiled)) {
                (Some(wanted), _) | (_, Some(wanted)) => format!("wanted {wanted}{way}"),
                _ if self.varies() || interpreted.to_string() == compiled.to_string() => {
                    return Ok(());
                }
                _ => format!("the two ways disagree{way}"),
            };
            Err(describe_runs(&fault, input, interpreted, compiled))
        })
    }
}

/// What a round leaves, or the report of its error. Only a limit ends the rounds.
fn answer(
    vm: &mut Vm,
    entry: Option<Value>,
    program: &dyn Fn(&mut Vm) -> Result<()>,
) -> Result<Value> {
    match vm.round(entry, program) {
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        left => Ok(left.map_or_else(|error| error.to_string().into(), Value::from)),
    }
}

pub fn describe_runs(
    fault: &str,
    input: Option<&Value>,
    interpreted: &Outcome,
    compiled: &Outcome,
) -> String {
    let input = input.map(|input| format!("\ninput:       {input}")).unwrap_or_default();
    format!("{fault}{input}\ninterpreted: {interpreted}\ncompiled:    {compiled}")
}

/// Applies `check` to each program, and then fails with all the faults that it found.
#[track_caller]
pub fn assert_all<'a>(
    programs: impl IntoIterator<Item = &'a Program>,
    mut check: impl FnMut(&Program) -> Result<(), String>,
) {
    let (mut report, mut failed) = (String::new(), Vec::new());
    for program in programs {
        if let Err(fault) = check(program) {
            report += &program.report(&fault);
            failed.push(program.id);
        }
    }
    assert!(failed.is_empty(), "{report}\n{} failed: {}", failed.len(), failed.join(" "));
}
