//! Infers shapes across the program, and holds each scalar in the narrowest repr that they allow.
//!
//! The pass runs each function abstractly and writes a typed copy of it as it goes: a *variant* for
//! each combination of shapes that its arguments and variables have. Variants are solved together,
//! and one is written again whenever the summary of another that it calls has grown.
//!
//! Typed code relies on proofs, and on tests before a loop. It does what plain code does, errors
//! included, so it may have effects. Only an attempt starts again.

mod branches;
mod calls;
mod frame;
mod guards;
mod heights;
mod loops;
mod numeric;
mod speculation;
mod stack;
mod statements;
mod typing;
mod variables;
mod words;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use forthic_runtime::Dialect;
use forthic_runtime::limits::with_stack;
use forthic_runtime::machine::dictionary::VariableId;
use forthic_runtime::value::Types;

use self::frame::Frame;
use self::heights::Changes;
use self::numeric::NumericUses;
use self::speculation::Gain;
use super::facts::Facts;
use crate::ir::{Field, Function, FunctionId, Module};
use crate::tree::Shape;

/// Any further caller of a function shares a variant that knows nothing.
const MOST_VARIANTS: usize = 24;

pub fn specialize(module: &mut Module, dialect: Dialect) {
    /// How often each statement may be visited on average, which keeps the pass linear.
    const VISITS: usize = 24;
    const LEAST_FUEL: usize = 50_000;
    let size: usize = module.all_functions().map(|function| function.body.size()).sum();
    let mut specializer = Specializer {
        plain: module,
        facts: &Facts::of(module),
        numeric: &NumericUses::of(module),
        changes: Changes::of(module),
        dialect,
        variants: Vec::new(),
        ids: HashMap::new(),
        counts: vec![0; module.functions.len()],
        stale: BTreeSet::new(),
        fields: BTreeMap::new(),
        fuel: LEAST_FUEL + VISITS * size,
    };
    let mut roots = specializer.solve();
    let Specializer { variants, fields, .. } = specializer;
    module.main = roots.remove(0);
    module.entries = roots;
    module.functions = variants.into_iter().map(|variant| variant.function).collect();
    module.fields = fields;
}

struct Specializer<'m> {
    plain: &'m Module,
    facts: &'m Facts,
    numeric: &'m NumericUses,
    changes: Changes,
    dialect: Dialect,
    /// Indexed by their [`FunctionId`] in the result.
    variants: Vec<Variant>,
    ids: HashMap<Key, FunctionId>,
    /// How many variants each plain function has.
    counts: Vec<usize>,
    /// What was written with a summary that has since grown.
    stale: BTreeSet<Caller>,
    fields: BTreeMap<VariableId, Field>,
    /// Without any, nothing more is inferred for loops and calls.
    fuel: usize,
}

/// A variant, or `None` for the functions that Rust code calls.
type Caller = Option<FunctionId>;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    function: FunctionId,
    mode: Mode,
    /// Its own, and then the pending values that it would pop.
    arguments: Vec<Shape>,
    /// For each tracked variable. Those that make no difference are [`Shape::NOTHING`].
    variables: Vec<Shape>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Mode {
    attempts: Attempts,
    /// False once a test has failed, so that the copies of nested loops add up and do not multiply.
    may_guard: bool,
    /// In a speculation, what an unknown value that is used as a number has to be.
    expected: Option<Types>,
}

/// What becomes of an attempt.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Attempts {
    Kept,
    /// Inside another, whose plain arm serves for both.
    Fused,
    /// Inside a plain arm. Trying again at each level of a recursion would take quadratic time.
    Plain,
}

struct Variant {
    key: Key,
    summary: Summary,
    /// `None` until it has been written once.
    function: Option<Function>,
    callers: BTreeSet<Caller>,
}

/// What a caller may rely on. Its shapes only ever grow, and its results never become more.
#[derive(Clone, PartialEq)]
struct Summary {
    results: Vec<Shape>,
    /// For each tracked variable that the function may set.
    variables: Vec<Shape>,
    uses_stack: bool,
    gain: Gain,
}

impl Specializer<'_> {
    /// The typed `main`, and then the entries.
    fn solve(&mut self) -> Vec<Function> {
        let plain = self.plain;
        loop {
            let roots =
                plain.roots().enumerate().map(|(index, root)| Frame::root(self, index, root));
            let roots: Vec<_> = roots.collect();
            // Later variants tend to be the callees of earlier ones.
            while let Some(&Some(id)) = self.stale.last() {
                self.write(id);
            }
            if !self.stale.remove(&None) {
                return roots;
            }
        }
    }

    fn write(&mut self, id: FunctionId) {
        self.stale.remove(&Some(id));
        let Variant { key, summary, .. } = &self.variants[id.0];
        let (key, earlier) = (key.clone(), summary.clone());
        let (function, summary) = with_stack(|| Frame::variant(self, id, &key, &earlier));
        let variant = &mut self.variants[id.0];
        if summary != earlier {
            self.stale.append(&mut variant.callers);
        }
        (variant.function, variant.summary) = (Some(function), summary);
    }
}
