//! The Rust of a program.
//!
//! A name means first what the top value's prototype says. So where that value's kind is not known,
//! a bound name is a test of the kind and a direct call, and anything unforeseen looks the name up.

use std::collections::HashMap;

use forthic_guest::compiler::{Remark, embedded, function_name, function_of};
use forthic_guest::{Symbol, Word};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::program::{Program, items_of, number_of};
use crate::compiled::constant;
use crate::machine::{GLOBALS, Machine};
use crate::number::Number;
use crate::value::{Kind, PROTOTYPE_KEY, Quote, Value};

/// rustc's time grows faster than a function's length.
const LONGEST_FUNCTION: usize = 100;

const KINDS: [Kind; 9] = [
    Kind::Boolean,
    Kind::Number,
    Kind::String,
    Kind::Array,
    Kind::Object,
    Kind::Symbol,
    Kind::Quote,
    Kind::Word,
    Kind::Error,
];

struct Emitter<'p> {
    program: &'p Program,
    /// Indexed by a quote's number.
    functions: Vec<Ident>,
    /// The words that the program's own top level defines, and nothing else does.
    fixed: HashMap<&'p str, (&'p Symbol, &'p Quote)>,
    remarks: Vec<Remark>,
}

pub fn emit(program: &Program) -> (TokenStream, Vec<Remark>) {
    let mut functions: Vec<_> =
        (0..program.quotes.len()).map(|number| function_name("quote", number)).collect();
    let (mut fixed, mut remarks) = (HashMap::new(), Vec::new());
    for item in program.files[0].top_level.iter().flat_map(items_of) {
        let Value::Word(word) = item else { continue };
        let (name, number) = (&*word.symbol.name, number_of(&word.quote));
        functions[number] = function_name(name, number);
        let binding = match &program.opener {
            Some(opener) => {
                format!("is looked up at each use, because `{}` may redefine any name", opener.name)
            }
            None if program.definitions[name].len() > 1 => {
                "is looked up at each use, because it is defined more than once".to_owned()
            }
            None => {
                fixed.insert(name, (&*word.symbol, &word.quote));
                "is bound at compile time".to_owned()
            }
        };
        let sentence = format!("`{name}` is compiled, and {binding}");
        remarks.extend(word.symbol.place.clone().map(|place| Remark {
            place,
            sentence,
            is_interpreted: false,
        }));
    }
    let mut emitter = Emitter { program, functions, fixed, remarks };
    let mut first_node = 0;
    let items: Vec<_> = (program.quotes.iter())
        .map(|quote| {
            let node = first_node;
            first_node += items_of(quote).len();
            emitter.function(quote, node)
        })
        .collect();
    // An import with a fault is read again, and fails, when the program gets there.
    let carried = program
        .files
        .iter()
        .enumerate()
        .filter(|(index, file)| *index == 0 || file.top_level.is_some());
    let (files, functions) = (carried.map(|(_, file)| embedded(&file.source)), &emitter.functions);
    let rust = quote! {
        use forthic_plorth::compiled::*;

        pub fn run(console: &mut Console) -> Result<()> {
            start(vec![#(#files),*], &[#(#functions),*], console)
        }

        #(#items)*
    };
    (rust, emitter.remarks)
}

impl Emitter<'_> {
    fn function(&mut self, quote: &Quote, first_node: usize) -> TokenStream {
        let (items, mut statements, mut top, mut index) = (items_of(quote), Vec::new(), None, 0);
        while let Some(item) = items.get(index) {
            let (length, statement, kind) = match self.control(&items[index..], first_node + index)
            {
                Some((length, statement)) => (length, statement, None),
                None => {
                    let (statement, kind) =
                        self.item(item, Literal::usize_unsuffixed(first_node + index), top);
                    (1, statement, kind)
                }
            };
            statements.push(statement);
            (index, top) = (index + length, kind);
        }
        let name = &self.functions[number_of(quote)];
        let machine = if statements.is_empty() { quote!(_) } else { quote!(machine) };
        if statements.len() <= LONGEST_FUNCTION {
            return quote!(fn #name(#machine: &mut Machine) -> Result<()> { #(#statements)* Ok(()) });
        }
        let parts = statements.chunks(LONGEST_FUNCTION).map(|part| quote!(#(#part)*));
        let names: Vec<_> = (0..parts.len()).map(|number| format_ident!("part_{number}")).collect();
        quote! {
            fn #name(machine: &mut Machine) -> Result<()> {
                #(#[inline(never)] fn #names(machine: &mut Machine) -> Result<()> { #parts Ok(()) })*
                #(#names(machine)?;)*
                Ok(())
            }
        }
    }

    /// Whether no local can have this name.
    fn is_free(&self, name: &str) -> bool {
        self.program.opener.is_none() && !self.program.definitions.contains_key(name)
    }

    fn built_in(&self, kind: Kind, name: &str) -> Option<&'static Word<Machine>> {
        self.program.library[kind as usize].iter().copied().find(|word| word.entry.name == name)
    }

    /// Quotes that a control word runs at once are never pushed. Gives how many items that covers.
    fn control(&self, items: &[Value], first_node: usize) -> Option<(usize, TokenStream)> {
        let count = if matches!(items.get(1)?, Value::Quote(_)) { 2 } else { 1 };
        let Value::Symbol(word) = items.get(count)? else { return None };
        let node = Literal::usize_unsuffixed(first_node + count);
        let call = |item: &Value| {
            let Value::Quote(inner) = item else { return None };
            let function = &self.functions[number_of(inner)];
            Some(quote!(machine.call(#node, #function)?;))
        };
        let calls: Vec<_> = items[..count].iter().map(call).collect::<Option<_>>()?;
        let statement = match (&*word.name, &calls[..]) {
            ("call", [only]) => only.clone(),
            _ if !self.is_free(&word.name) => return None,
            ("if", [then]) => quote!(if machine.condition(#node)? { #then }),
            ("if-else", [then, otherwise]) => {
                quote!(if machine.condition(#node)? { #then } else { #otherwise })
            }
            ("while", [test, body]) => {
                quote!(loop { #test if !machine.condition(#node)? { break; } #body })
            }
            _ => return None,
        };
        Some((count + 1, statement))
    }

    /// Also gives the kind of value that it leaves on top, if that is known.
    fn item(
        &mut self,
        item: &Value,
        node: Literal,
        top: Option<Kind>,
    ) -> (TokenStream, Option<Kind>) {
        match item {
            Value::Symbol(symbol) => self.name(symbol, &node, top),
            _ if constant(item).is_some() => {
                (quote!(machine.push_constant(#node);), Some(item.kind()))
            }
            Value::Word(_) => (quote!(machine.execute_node(#node)?;), top),
            _ => (quote!(machine.execute_node(#node)?;), Some(item.kind())),
        }
    }

    fn name(
        &mut self,
        symbol: &Symbol,
        node: &Literal,
        top: Option<Kind>,
    ) -> (TokenStream, Option<Kind>) {
        if matches!(&*symbol.name, "compile" | ">quote") {
            let sentence = format!("the quote that `{}` makes is interpreted", symbol.name);
            self.remarks.extend(symbol.place.clone().map(|place| Remark {
                place,
                sentence,
                is_interpreted: true,
            }));
        }
        let look_up = quote!(machine.execute_node(#node)?);
        let of_kind = |kind| match self.built_in(kind, &symbol.name).map(function_of) {
            // An object need not have the usual prototype, and the key of any prototype is a property too.
            found if kind == Kind::Object => {
                (found.is_some() || self.program.has_prototypes || &*symbol.name == PROTOTYPE_KEY)
                    .then(|| look_up.clone())
            }
            found => found.map(|function| quote!(machine.word(#node, #function)?)),
        };
        let (otherwise, result) =
            self.unless_inherited(symbol, node).unwrap_or((look_up.clone(), None));
        let arms: Vec<_> = KINDS
            .into_iter()
            .filter(|&kind| top.is_none_or(|top| top == kind))
            .filter_map(|kind| Some((kind, of_kind(kind)?)))
            .collect();
        match &arms[..] {
            [] => (quote!(#otherwise;), result),
            [(_, only)] if top.is_some() => (quote!(#only;), None),
            _ => {
                let arms = arms
                    .iter()
                    .map(|(kind, call)| (format_ident!("{}", format!("{kind:?}")), call))
                    .map(|(kind, call)| quote!(Kind::#kind => #call,));
                (quote!(match machine.top_kind() { #(#arms)* _ => #otherwise, }), None)
            }
        }
    }

    /// What a name does where no prototype has it, if nothing can change that.
    fn unless_inherited(
        &self,
        symbol: &Symbol,
        node: &Literal,
    ) -> Option<(TokenStream, Option<Kind>)> {
        if let Some((header, body)) = self.fixed.get(&*symbol.name) {
            // Code that stands after a definition of the top level cannot run before it.
            let (defined, used) = (header.place.as_ref()?, symbol.place.as_ref()?);
            let function = &self.functions[number_of(body)];
            let follows = std::ptr::eq(&*defined.source, &*used.source) && defined.span < used.span;
            return follows.then(|| (quote!(machine.call(#node, #function)?), None));
        } else if !self.is_free(&symbol.name) {
            return None;
        }
        if let Some(function) = self.built_in(GLOBALS, &symbol.name).map(function_of) {
            return Some((quote!(machine.word(#node, #function)?), None));
        }
        let number = match Number::parse(&symbol.name)? {
            Number::Int(int) => quote!(#int),
            Number::Real(real) if real.is_finite() => quote!(#real),
            Number::Real(_) => return None,
        };
        Some((quote!(machine.push(#number)), Some(Kind::Number)))
    }
}
