//! Runs pure words on constants at compile time, within a budget.

use forthic_runtime::limits::with_size_budget;
use forthic_runtime::machine::builtin::{Options, Role, VmAccess, Word};
use forthic_runtime::value::strict::with_strictness;
use forthic_runtime::{ErrorKind, Value, Vm};

use super::walk::Walk;
use crate::constant::weight;
use crate::tree::{Abstract, Folded, StepKind, items_of};

/// How much larger than its arguments a folded result may be.
const MOST_GROWTH: usize = 64;

/// A larger number may be the size of something that takes long to make.
const LARGEST_COUNT: u64 = 100_000;

/// The bytes of a string that weigh as much as one value.
const BYTES_PER_VALUE: usize = 8;

/// What is left for work on large constants. It grows with the program, so folding stays linear.
#[derive(Default)]
pub(super) struct Fuel(usize);

impl Fuel {
    /// Work on values up to this size is free, since each token causes so little of it.
    const FREE: usize = 256;
    const AT_START: usize = 50_000;
    const PER_BYTE: usize = 8;

    pub fn new() -> Self {
        Self(Self::AT_START)
    }

    pub fn add_for(&mut self, file: &str) {
        self.0 += Self::PER_BYTE * file.len();
    }

    /// Pays for a visit to all of `values`, and tells whether it could.
    pub fn pay_for<'a>(&mut self, values: impl IntoIterator<Item = &'a Value>) -> bool {
        let (mut unvisited, mut size): (Vec<_>, _) = (values.into_iter().collect(), 0);
        while let Some(value) = unvisited.pop() {
            let parts = items_of(value).unwrap_or_default();
            size += parts.len() + value.as_str().map_or(0, |text| text.len() / BYTES_PER_VALUE);
            if size > Self::FREE.max(self.0) {
                self.0 = 0;
                return false;
            }
            unvisited.extend(parts);
        }
        self.0 -= if size > Self::FREE { size } else { 0 };
        true
    }
}

impl Walk<'_> {
    /// Replaces the call by its results if it can, and reports it if it is certain to fail.
    pub(super) fn fold(
        &mut self,
        word: &'static Word,
        arguments: &[Abstract],
        options: &Options,
    ) -> bool {
        // A caller's constants are not folded, which would tie this instance to that caller.
        let constants: Option<Vec<&Value>> = arguments.iter().map(Abstract::own_constant).collect();
        let Some(constants) = constants.filter(|constants| {
            has_no_effect(word)
                && self.resolver.fuel.pay_for(constants.iter().copied())
                && is_cheap(word, constants)
        }) else {
            return false;
        };
        let given: Option<usize> = constants.iter().map(|value| weight(value)).sum();
        let Some(largest) = given.map(|given| given + MOST_GROWTH) else { return false };

        let mut vm = self.machine_with(&constants);
        let arguments_given = vm.stack().to_vec();
        if !options.is_empty() {
            vm.push(options.to_value());
        }
        let is_outer = arguments.iter().any(|argument| argument.is_outer);
        let outcome = with_size_budget(largest * BYTES_PER_VALUE, || strictly(word, &mut vm));
        match outcome {
            Ok(()) => {}
            // The run has higher limits, and may not be strict.
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::MissingField) => {
                return false;
            }
            Err(error) => {
                self.report_failure(&error, is_outer);
                return false;
            }
        }
        let results = vm.take_stack();
        let size: Option<usize> = results.iter().map(weight).sum();
        // The time zone and the clock are those of the run.
        if size.is_none_or(|size| size > largest) || word.function.vm == VmAccess::Shared {
            return false;
        }
        self.folded.push(Folded { word, arguments: arguments_given, at: self.at });
        self.discard(arguments.len());
        for result in results {
            self.step(StepKind::Push(result.clone()));
            self.state.stack.push(Abstract { is_outer, ..Abstract::constant(result) });
        }
        true
    }

    /// Whether `check` is given constants, and finds no fault in them.
    pub(super) fn surely_succeeds(&self, check: &Word, arguments: &[Abstract]) -> bool {
        let constants: Option<Vec<&Value>> = arguments.iter().map(Abstract::own_constant).collect();
        constants
            .is_some_and(|constants| strictly(check, &mut self.machine_with(&constants)).is_ok())
    }

    fn machine_with(&self, stack: &[&Value]) -> Vm {
        let mut vm = Vm::new();
        vm.set_dialect(self.resolver.dialect());
        stack.iter().for_each(|&value| vm.push(value.clone()));
        vm
    }
}

fn strictly(word: &Word, vm: &mut Vm) -> forthic_runtime::Result<()> {
    with_strictness(true, || (word.function.on_stack)(vm))
}

fn is_cheap(word: &Word, arguments: &[&Value]) -> bool {
    let is_large = |value: &&Value| match value {
        Value::Int(number) => number.unsigned_abs() > LARGEST_COUNT,
        _ => false,
    };
    let only_computes = matches!(word.role, Role::Arithmetic(_) | Role::Comparison(_))
        && arguments.iter().all(|value| value.as_str().is_none());
    // An index in a path may be a size too.
    let path = arguments.last().and_then(|last| last.as_array()).filter(|_| word.updates());
    only_computes
        || !arguments.iter().copied().chain(path.unwrap_or_default()).any(|value| is_large(&value))
}

fn has_no_effect(word: &Word) -> bool {
    word.is_pure || word.function.vm == VmAccess::Shared
}
