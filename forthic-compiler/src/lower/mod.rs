//! Turns the stack into locals.
//!
//! The values on top of the stack are *held* as operands, and the rest are on the Vm's stack. Held
//! values are pushed there only when something needs to look below them.

mod branches;
mod builder;
mod calls;
mod declarations;
mod loops;
mod scopes;
mod stack;
mod steps;
mod words;

use std::collections::HashMap;

use forthic_runtime::machine::dictionary::{DefinitionId, VariableId};

use self::builder::Builder;
pub(crate) use self::builder::{arguments, common_height, constant_keys, record_of};
use crate::ir::{
    Access, Block, DictionaryUse, Function, FunctionId, FunctionKind, Module, VmOperation,
};
use crate::tree::{Body, EntryPoint, InstanceId, Origin, Program};

/// What the functions being lowered share.
struct Lowerer<'p> {
    program: &'p Program,
    dictionary: DictionaryUse,
    functions: Vec<Option<Function>>,
    /// The function for an instance that is given this many values in locals, and may be a memo.
    variants: HashMap<(InstanceId, usize, Option<VariableId>), FunctionId>,
    /// The finished functions that come from each definition.
    siblings: HashMap<Option<DefinitionId>, Vec<FunctionId>>,
}

/// A function, as it is being lowered.
struct Frame<'l, 'p> {
    lowerer: &'l mut Lowerer<'p>,
    code: Builder,
    /// Where the current body comes from.
    origin: Origin,
    /// Whether the current closure has used the Vm's stack.
    touches_stack: bool,
}

pub fn lower(program: &Program) -> Module {
    let dictionary = match &program.main.side_effects {
        side_effects if side_effects.is_dynamic => DictionaryUse::Everything,
        side_effects if side_effects.reads_names => DictionaryUse::Variables,
        _ => DictionaryUse::None,
    };
    let (functions, variants, siblings) = Default::default();
    let mut lowerer = Lowerer { program, dictionary, functions, variants, siblings };
    let main = lowerer.on_stack(&program.main, |frame| {
        frame.declare_captures();
        frame.declare_locals();
        frame.body(&program.main);
    });
    let entry = |entry: &EntryPoint| {
        // An earlier call may have diverged.
        lowerer.on_stack(&entry.body, |frame| {
            frame.reach(entry.stack.inputs(), |held| VmOperation::Take { held });
            frame.guarded_body(&entry.body, dictionary == DictionaryUse::Everything);
        })
    };
    let entries = program.entries.iter().map(entry).collect();
    let (fields, projections, explanations, rounds_are_independent) = Default::default();
    Module {
        main,
        entries,
        functions: lowerer.functions,
        dictionary,
        fields,
        projections,
        explanations,
        rounds_are_independent,
    }
}

impl Lowerer<'_> {
    /// A function that finds its arguments on the Vm's stack, and leaves its results there.
    fn on_stack(&mut self, body: &Body, lower: impl FnOnce(&mut Frame<'_, '_>)) -> Function {
        let mut frame = Frame::new(self, body.origin);
        lower(&mut frame);
        frame.flush();
        Function {
            definition: None,
            kind: FunctionKind::Whole {
                counts_depth: false,
                updates: body.side_effects.updates,
                memo: None,
            },
            parameters: Vec::new(),
            results: Vec::new(),
            body: Block { statements: frame.code.statements, results: Vec::new() },
            locals: frame.code.locals,
            access: Access::None,
        }
    }

    /// An id that recursive calls can use before the function is finished.
    fn reserve(&mut self) -> FunctionId {
        self.functions.push(None);
        FunctionId(self.functions.len() - 1)
    }

    /// Gives `id` its function. Instances often differ in types alone, and then share one.
    fn finish(&mut self, id: FunctionId, function: Function, is_recursive: bool) -> FunctionId {
        /// How far back to look, so that a long top level stays linear.
        const MOST_COMPARED: usize = 16;
        let siblings = self.siblings.entry(function.definition).or_default();
        let is_same = |other: &&FunctionId| self.functions[other.0].as_ref() == Some(&function);
        if let Some(&twin) =
            siblings.iter().rev().take(MOST_COMPARED).find(is_same).filter(|_| !is_recursive)
        {
            return twin;
        }
        siblings.push(id);
        self.functions[id.0] = Some(function);
        id
    }
}

impl<'l, 'p> Frame<'l, 'p> {
    fn new(lowerer: &'l mut Lowerer<'p>, origin: Origin) -> Self {
        Self { lowerer, code: Builder::default(), origin, touches_stack: false }
    }

    /// Lowers a block apart from the current one, starting with the same held values.
    fn arm(&mut self, lower: impl FnOnce(&mut Self)) -> Block {
        let outer = self.code.begin_block();
        lower(self);
        self.code.end_block(outer)
    }
}
