//! Writes the IR as Rust.
//!
//! A program's text reaches the output only inside string literals, and its names only through
//! [`names`], so neither can become code.

mod branches;
mod constants;
mod functions;
mod loops;
mod names;
mod numbers;
mod operands;
mod statements;
mod tables;
mod vm;

use std::collections::{HashMap, HashSet};
use std::fmt::Debug;

use forthic_runtime::dialect::Rules;
use forthic_runtime::machine::builtin::Word;
use forthic_runtime::machine::dictionary::VariableId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use self::names::Names;
pub use self::names::rust_name;
use self::tables::Tables;
use crate::ir::{DictionaryUse, Function, FunctionKind, Local, Module};
use crate::tree::{Program, TextId};

struct Emitter<'a> {
    program: &'a Program,
    module: &'a Module,
    /// The names of items.
    names: Names,
    /// Indexed by [`crate::ir::FunctionId`].
    functions: Vec<Option<Ident>>,
    tables: Tables,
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
    /// In a guess or a kernel, the local that stands for each variable.
    variables: HashMap<VariableId, Ident>,
    /// How many resumable blocks are open.
    resumables: usize,
    /// What the innermost loop carries.
    carried: Vec<Local>,
}

/// The items of a Rust module whose `run` is the program. `compiled` is the path of what they use.
pub fn emit(program: &Program, module: &Module, compiled: &TokenStream) -> TokenStream {
    let mut names = Names::default();
    let entries: Vec<_> = (0..module.entries.len())
        .map(|index| names.snake(&format!("entry_{index}"), &Names::default()))
        .collect();
    // Definitions get their own names before their variants get numbered ones.
    let mut functions = vec![None; module.functions.len()];
    let mut order: Vec<_> = module
        .functions
        .iter()
        .enumerate()
        .filter_map(|(index, function)| Some((index, function.as_ref()?)))
        .collect();
    order.sort_by_key(|(_, function)| std::cmp::Reverse(function.parameters.len()));
    for (index, function) in order {
        functions[index] = Some(names.snake(&function_name(program, function), &Names::default()));
    }
    let mut emitter = Emitter { program, module, names, functions, tables: Tables::default() };
    let main = Writer::new(&mut emitter, &module.main).statements(&module.main.body.statements);
    let mut items = TokenStream::new();
    for (index, function) in module.functions.iter().enumerate() {
        if let (Some(function), Some(name)) = (function, emitter.functions[index].clone()) {
            items.extend(Writer::new(&mut emitter, function).function(&name));
        }
    }
    for (entry, name) in module.entries.iter().zip(&entries) {
        let function = Writer::new(&mut emitter, entry).function(name);
        items.extend(quote!(pub #function));
    }
    let (start, file) = (emitter.start(), emitter.source(TextId::default()));
    let tables = emitter.tables.into_items();
    quote! {
        use #compiled::*;

        pub fn run(vm: &mut Vm) -> Result<()> {
            #start
            #main
            vm.finish(SourceRef::Static(&#file))
        }

        #items
        #tables
    }
}

fn function_name(program: &Program, function: &Function) -> String {
    let name = function.definition.map_or("run", |id| &program.dictionary.definition(id).name);
    let name = rust_name(name);
    match function.kind {
        FunctionKind::General { .. } => name,
        FunctionKind::Kernel { .. } => format!("{name}_kernel"),
        FunctionKind::Guess { .. } => format!("{name}_guess"),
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
    fn rules(&self) -> &'static Rules {
        self.program.dialect().rules()
    }

    fn dialect(&self) -> TokenStream {
        let dialect = variant(self.program.dialect());
        quote!(Dialect::#dialect)
    }

    /// Gets the Vm ready for the program.
    fn start(&mut self) -> TokenStream {
        let (file, dictionary) = (self.source(TextId::default()), self.start_dictionary());
        let io = self.program.enables_io.then(|| quote!(vm.enable_io();));
        quote!(vm.start(SourceRef::Static(&#file))?; #io #dictionary)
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
            DictionaryUse::None if self.program.variables.is_empty() => TokenStream::new(),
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
