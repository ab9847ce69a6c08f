//! The Rust of a program. Phoo jumps by counting items, so an array with jumps is a loop over blocks.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use forthic_guest::Symbol;
use forthic_guest::compiler::{Remark, embedded, function_name, function_of};
use forthic_runtime::Source;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::program::{Program, items_ahead};
use crate::value::Value;
use crate::words;

/// rustc's time grows faster than a function's length.
const LONGEST_ARRAY: usize = 400;

/// What one item does, and the index of the next.
struct Step {
    code: TokenStream,
    next: usize,
    /// Where it goes instead if the value that it takes is false.
    otherwise: Option<usize>,
}

struct Emitter<'p> {
    program: &'p Program,
    bound: BTreeSet<&'static str>,
}

pub fn emit(program: &Program, source: &Source) -> (TokenStream, Vec<Remark>) {
    let bodies = program.definitions.values().flatten().filter_map(|(header, body)| match body {
        Value::Array(array) => Some((array.written()?, &**header)),
        _ => None,
    });
    let headers: HashMap<usize, &Symbol> = bodies.collect();
    let (mut emitter, mut remarks) = (Emitter { program, bound: BTreeSet::new() }, Vec::new());
    let (mut table, mut functions) = (Vec::new(), Vec::new());
    for (number, array) in program.arrays.iter().enumerate() {
        let (items, header) = (array.items(), headers.get(&number).copied());
        let first_name = items.iter().find_map(|item| {
            if let Value::Symbol(symbol) = item { symbol.place.as_ref() } else { None }
        });
        let is_code =
            header.is_some() || first_name.is_some() || number + 1 == program.arrays.len();
        let obstacle = obstacle(program, &items, header);
        let subject = header.map_or("this array".to_owned(), |header| format!("`{}`", header.name));
        let sentence = match &obstacle {
            Some(obstacle) => Some(format!("{subject} is interpreted, because {obstacle}")),
            None => header.map(|_| format!("{subject} is compiled")),
        };
        let place = header.and_then(|header| header.place.as_ref()).or(first_name).cloned();
        remarks.extend(place.zip(sentence).map(|(place, sentence)| Remark {
            place,
            sentence,
            is_interpreted: obstacle.is_some(),
        }));
        if obstacle.is_some() || !is_code || items.is_empty() {
            table.push(quote!(None));
            continue;
        }
        let (name, body) = (
            function_name(header.map_or("array", |header| &header.name), number),
            emitter.body(&items),
        );
        let machine =
            if body.to_string().contains("machine") { quote!(machine) } else { quote!(_) };
        functions.push(quote!(fn #name(#machine: &mut Machine) -> Result<()> { #body }));
        table.push(quote!(Some(#name)));
    }
    let (source, bound) = (embedded(source), &emitter.bound);
    let rust = quote! {
        use forthic_phoo::compiled::*;

        pub fn run(console: &mut Console) -> Result<()> {
            start(#source, &[#(#table),*], &[#(#bound),*], console)
        }

        #(#functions)*
    };
    (rust, remarks)
}

/// Why an array is left to the interpreter.
fn obstacle(program: &Program, items: &[Value], header: Option<&Symbol>) -> Option<String> {
    let has = |name| {
        items.iter().any(|item| program.word(item).is_some_and(|word| word.entry.name == name))
    };
    if let Some(word) = ["stack", "this"].into_iter().find(|&name| has(name)) {
        Some(format!("`{word}` lets the program change it"))
    } else if header.is_some_and(|header| program.exposed.contains(&*header.name)) {
        Some("`resolve` lets the program change it".to_owned())
    } else if has("table") {
        Some("it is a table".to_owned())
    } else if items.len() > LONGEST_ARRAY {
        Some(format!("it has more than {LONGEST_ARRAY} items"))
    } else {
        let mut running = items.iter();
        while let Some(item) = running.next() {
            match program.word(item) {
                Some(word) => items_ahead(word).for_each(|_| _ = running.next()),
                None if program.acts_on_caller(item) => {
                    return Some(format!(
                        "{} acts on it",
                        item.name().map_or("an array in it".to_owned(), |name| format!("`{name}`"))
                    ));
                }
                None => {}
            }
        }
        None
    }
}

impl Emitter<'_> {
    fn body(&mut self, items: &[Value]) -> TokenStream {
        let (mut steps, mut waiting, mut starts) = (BTreeMap::new(), vec![0], BTreeSet::new());
        while let Some(index) = waiting.pop() {
            if index >= items.len() {
                continue;
            } else if steps.contains_key(&index) {
                starts.insert(index);
                continue;
            }
            let step = self.step(items, index);
            starts.extend(step.otherwise.filter(|&target| target < items.len()));
            waiting.extend(step.otherwise.into_iter().chain([step.next]));
            steps.insert(index, step);
        }
        let jump = |target: usize| {
            let label = Literal::usize_unsuffixed(target);
            if target < items.len() {
                quote!(block = #label; continue;)
            } else {
                quote!(return Ok(());)
            }
        };
        let block = |start: usize| {
            let (mut code, mut index) = (TokenStream::new(), start);
            while let Some(step) =
                steps.get(&index).filter(|_| index == start || !starts.contains(&index))
            {
                let position = Literal::usize_unsuffixed(index);
                code.extend(step.code.clone());
                code.extend(
                    step.otherwise
                        .map(jump)
                        .map(|jump| quote!(if !machine.condition(#position)? { #jump })),
                );
                index = step.next;
                if index == start {
                    break;
                }
            }
            (code, index)
        };
        if starts.is_empty() {
            let (code, _) = block(0);
            return quote!(#code Ok(()));
        }
        let arm = |&start: &usize| {
            let ((code, next), label) = (block(start), Literal::usize_unsuffixed(start));
            let next = Literal::usize_unsuffixed(next);
            quote!(#label => { #code #next })
        };
        let arms = [0].iter().chain(starts.range(1..)).map(arm);
        quote! {
            let mut block = 0_usize;
            loop {
                block = match block { #(#arms)* _ => return Ok(()), };
            }
        }
    }

    fn step(&mut self, items: &[Value], index: usize) -> Step {
        let (position, end) = (Literal::usize_unsuffixed(index), items.len());
        let plain = |code, next| Step { code, next, otherwise: None };
        let branch =
            |otherwise| Step { code: quote!(), next: index + 1, otherwise: Some(otherwise) };
        let unless_strayed = |call| quote!(if machine.#call? { return machine.finish(); });
        let Some(word) = self.program.word(&items[index]) else {
            let code = match &items[index] {
                Value::Symbol(_) | Value::Array(_) => {
                    unless_strayed(quote!(strays_in_item(#position)))
                }
                Value::Number(number) if number.is_finite() => quote!(machine.push(#number);),
                Value::Boolean(truth) => quote!(machine.push(#truth);),
                _ => quote!(machine.push_item(#position);),
            };
            return plain(code, index + 1);
        };
        self.bound.insert(word.entry.name);
        let (function, next) = (function_of(word), index + 1 + items_ahead(word).count());
        match word.entry.name {
            "done" => plain(quote!(), end),
            "again" => plain(quote!(), 0),
            "else" => plain(quote!(), index + 2),
            "if" => branch(index + 2),
            "iff" => branch(index + 3),
            "until" => branch(0),
            "while" => branch(end),
            "'" if next <= end => {
                let quoted = Literal::usize_unsuffixed(index + 1);
                plain(quote!(machine.push_item(#quoted);), next)
            }
            _ if words::is_calm(word) => plain(quote!(machine.word(#position, #function)?;), next),
            _ => {
                let expected = Literal::usize_unsuffixed(next);
                plain(unless_strayed(quote!(strays_in_word(#position, #expected, #function))), next)
            }
        }
    }
}
