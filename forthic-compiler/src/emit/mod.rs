//! Writes the IR as Rust.
//!
//! A program's text reaches the output only inside string literals and [`comments`], and its names
//! only through [`names`], so neither can become code.

mod branches;
mod comments;
mod constants;
mod fields;
mod functions;
#[cfg(feature = "pretty")]
mod layout;
mod loops;
mod names;
mod operands;
mod projections;
mod scalars;
mod statements;
mod tables;
mod unrolling;
mod vm;
mod windows;
mod words;

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Debug;

use forthic_runtime::dialect::Rules;
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::VariableId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use self::comments::Comments;
#[cfg(feature = "pretty")]
pub use self::layout::pretty;
use self::names::Names;
pub use self::names::rust_name;
use self::tables::Tables;
use self::unrolling::Unrolling;
use crate::ir::{DictionaryUse, Function, FunctionId, FunctionKind, Local, Module};
use crate::tree::{Presets, Program, TextId};

struct Emitter<'a> {
    program: &'a Program,
    module: &'a Module,
    /// The names of items.
    names: Names,
    /// Indexed by [`FunctionId`].
    functions: Vec<Option<Ident>>,
    fields: BTreeMap<VariableId, Ident>,
    tables: Tables,
    /// See [`index_of`].
    has_index: bool,
}

/// Writes one function.
struct Writer<'e, 'a> {
    emitter: &'e mut Emitter<'a>,
    function: &'a Function,
    /// The names of locals.
    names: Names,
    locals: HashMap<Local, Ident>,
    used: HashSet<Local>,
    /// The locals that are the value of their block, and so need no name.
    tails: HashSet<Local>,
    /// Whether it is in the fused arm of an attempt, whose errors need no place.
    is_fused: bool,
    /// How many resumable blocks are open.
    resumables: usize,
    /// What the innermost loop carries, and the name that each is assigned to.
    carried: Vec<(Local, Ident)>,
    /// The name of the window that an enclosing loop holds on a variable.
    windows: HashMap<VariableId, Ident>,
    /// The local that stands in for a scalar field while such a loop runs.
    promoted: HashMap<VariableId, Ident>,
    /// The places for made items, which such a loop declares before it starts.
    spares: Option<Vec<Ident>>,
    unrolling: Unrolling,
}

/// The items of a Rust module whose `run` is the program. `compiled` is the path of what they use.
pub fn emit(program: &Program, module: &Module, compiled: &TokenStream) -> TokenStream {
    let mut names = Names::default();
    let entries: Vec<_> = (0..module.entries.len())
        .map(|index| names.snake(&format!("entry_{index}"), &Names::default()))
        .collect();
    let order = in_reading_order(module);
    let mut functions = vec![None; module.functions.len()];
    for &(id, function) in &order {
        functions[id.0] = Some(names.snake(&function_name(program, function), &Names::default()));
    }
    let index = index_of(&order, &functions);
    let mut emitter = Emitter {
        has_index: index.is_some(),
        program,
        module,
        names,
        functions,
        fields: fields::names(program, module),
        tables: Tables::default(),
    };
    let mut writer = Writer::new(&mut emitter, &module.main);
    let (variables, main) =
        (writer.own_variables(), writer.statements(&module.main.body.statements));
    let end =
        (program.is_standalone && variables.is_some()).then(|| quote!(vm.abandon(variables);));
    let mut items = TokenStream::new();
    for group in order.chunk_by(|(_, a), (_, b)| a.definition == b.definition) {
        let mut comments = Comments::new(program, group[0].1.definition);
        for &(id, function) in group {
            let name = emitter.functions[id.0].clone().expect("each function has a name");
            let (unrolling, copies) = emitter.unroll(id, &name);
            let writer = Writer { unrolling, ..Writer::new(&mut emitter, function) };
            let (comment, inlining) = (comments.above(function, &name), writer.inlining());
            items.extend(
                comment.into_iter().chain(inlining).chain([writer.function(&name), copies]),
            );
        }
    }
    for (entry, name) in module.entries.iter().zip(&entries) {
        let function = Writer::new(&mut emitter, entry).function(name);
        items.extend(quote!(pub #function));
    }
    let (start, file) = (emitter.start(), emitter.source(TextId::default()));
    let visit_index = emitter.visit_index();
    let (plan, fields) = (emitter.plan().or_else(|| emitter.captured()), emitter.field_struct());
    let tables = emitter.tables.into_items();
    quote! {
        use #compiled::*;

        pub fn run(vm: &mut Vm) -> Result<()> {
            #visit_index
            #start
            #variables
            #main
            #end
            vm.finish(SourceRef::Static(&#file))
        }

        #plan
        #fields
        #items
        #index
        #tables
    }
}

/// The top level's functions, and then those of each definition. The one that takes most in locals
/// comes first, and so gets the definition's name without a number.
fn in_reading_order(module: &Module) -> Vec<(FunctionId, &Function)> {
    let numbered = module.functions.iter().enumerate();
    let mut order: Vec<_> =
        numbered.filter_map(|(index, it)| Some((FunctionId(index), it.as_ref()?))).collect();
    order.sort_by_key(|(_, function)| {
        let rank = match function.kind {
            FunctionKind::Whole { memo, .. } => {
                (0, memo.is_none(), Reverse(function.parameters.len()))
            }
            FunctionKind::Part { .. } => (1, true, Reverse(0)),
        };
        (function.definition.map(|id| id.index()), rank)
    });
    order
}

/// A function that names all the others, if they are many.
///
/// rustc follows calls depth first, and gives up when one path instantiates a generic function 128
/// times, as a long chain of definitions with closures does. It follows no call to a function that
/// it has already found, so finding them all in one place keeps each path short.
fn index_of(order: &[(FunctionId, &Function)], names: &[Option<Ident>]) -> Option<TokenStream> {
    const MOST_WITHOUT_INDEX: usize = 32;
    let names: Vec<_> = order.iter().map(|(id, _)| &names[id.0]).collect();
    let reason = "Keeps rustc within its recursion limit.";
    (names.len() > MOST_WITHOUT_INDEX).then(|| {
        quote! {
            #[cfg_attr(false, comment = #reason)]
            #[inline(never)]
            fn all_functions() {
                std::hint::black_box([#(#names as *const ()),*]);
            }
        }
    })
}

fn function_name(program: &Program, function: &Function) -> String {
    let name = function.definition.map_or("run", |id| &program.dictionary.definition(id).name);
    let name = rust_name(name);
    match function.kind {
        FunctionKind::Whole { .. } => name,
        FunctionKind::Part { .. } => format!("{name}_part"),
    }
}

fn path_of(word: &Word) -> TokenStream {
    let path = word.function.path().map(|name| format_ident!("{name}"));
    quote!(words #(::#path)*)
}

fn number(count: usize) -> Literal {
    Literal::usize_unsuffixed(count)
}

/// The identifier of a variant that has no fields.
fn variant(variant: impl Debug) -> Ident {
    format_ident!("{}", format!("{variant:?}"))
}

impl Emitter<'_> {
    /// The first statement of a function that Rust code calls.
    fn visit_index(&self) -> Option<TokenStream> {
        self.has_index.then(|| quote!(all_functions();))
    }

    fn rules(&self) -> &'static Rules {
        self.program.dialect().rules()
    }

    fn dialect(&self) -> TokenStream {
        let dialect = variant(self.program.dialect());
        quote!(Dialect::#dialect)
    }

    /// Gets the Vm ready for the program.
    fn start(&mut self) -> TokenStream {
        let presets = self.presets();
        let (file, dictionary) = (self.source(TextId::default()), self.start_dictionary());
        let io = self.program.enables_io.then(|| quote!(vm.enable_io();));
        quote!(vm.start(SourceRef::Static(&#file))?; #io #dictionary #presets)
    }

    /// A dictionary knows the names of variables, and without one they are listed here.
    fn presets(&mut self) -> TokenStream {
        let Presets { required, possible, .. } = &self.program.presets;
        let in_fields: HashSet<_> =
            self.module.fields.values().map(|field| field.variable).collect();
        let possible: &Vec<_> =
            &possible.iter().copied().filter(|it| !in_fields.contains(it)).collect();
        let is_listed = self.module.dictionary == DictionaryUse::None && !possible.is_empty();
        let mut named = |variables: &[VariableId]| -> Vec<_> {
            variables.iter().map(|&variable| self.slot_and_name(variable)).collect()
        };
        let applied = is_listed.then(|| named(possible)).into_iter();
        let applied = applied.map(|possible| quote!(vm.apply_presets(&[#((#possible)),*]);));
        let required = named(required);
        quote!(#(#applied)* #(vm.require_preset(#required)?;)*)
    }

    fn slot_and_name(&mut self, variable: VariableId) -> TokenStream {
        let (slot, name) =
            (self.slot(variable), self.program.variables[variable.index()].name.as_str());
        quote!(#slot, #name)
    }

    fn start_dictionary(&mut self) -> TokenStream {
        let count = number(self.program.variables.len());
        let (watched, counts_words) =
            (self.program.watched.iter().map(|name| name.as_str()), self.program.counts_words);
        let program = self.program;
        let files = program
            .files
            .iter()
            .filter(|_| self.module.dictionary == DictionaryUse::Everything)
            .collect::<Vec<_>>();
        let (names, files): (Vec<_>, Vec<_>) =
            files.into_iter().map(|(name, file)| (name.as_str(), self.source(*file))).unzip();
        let count_of_files = number(files.len());
        let embed = (!files.is_empty()).then(|| {
            quote! {
                static FILES: [(&str, &Source); #count_of_files] = [#((#names, &#files)),*];
                vm.embed(&FILES);
            }
        });
        let file = self.source(TextId::default());
        let inherit = match program.shares_vm {
            true => quote!(vm.inherit(&#file);),
            false => quote!(if vm.diverged() { return vm.resume_program(&#file); }),
        };
        match self.module.dictionary {
            DictionaryUse::None if !self.tables.has_slots() => TokenStream::new(),
            DictionaryUse::None => quote!(vm.reserve_variables(#count);),
            DictionaryUse::Variables => quote!(vm.reserve_slots(#count);),
            DictionaryUse::Everything => quote! {
                vm.reserve_slots(#count);
                vm.link(&[#(#watched),*], #counts_words);
                #embed
                #inherit
            },
        }
    }
}
