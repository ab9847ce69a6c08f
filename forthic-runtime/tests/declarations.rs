//! The compiler trusts each word's declaration, so the declarations are held to what the words do.

use std::collections::HashSet;

use forthic_runtime::machine::builtin::{Format, Operand, PassMode, Role, VmAccess, Word};
use forthic_runtime::value::Types;
use forthic_runtime::{Dialect, Value, Vm, words};

const SAMPLES: &str = "
    NULL TRUE 0 2 -1 2.5 '' 'a' '7' 'UTC' '2021-02-18 09:30' [] [1 2] ['a' 'b'] [['a' 1]] [{'a' 1}]
    [] REC {'a' 1 'b' 2} {'a' {'b' 1}} 2021-02-18 09:30 2021-02-18 09:30 DATE-TIME>DATETIME";

fn declarations() -> impl Iterator<Item = &'static Word> {
    words::all().map(|(_, word)| word)
}

/// Each word in its own dialect, and in the other if it goes by the dialect.
fn in_their_dialects() -> impl Iterator<Item = (Dialect, &'static Word)> {
    let gained =
        declarations().filter(|word| word.function.parameters.contains(&PassMode::Dialect));
    words::all().chain(gained.map(|word| (Dialect::Default, word)))
}

fn argument_lists(samples: &[Value], count: usize) -> Vec<Vec<Value>> {
    (0..count).fold(vec![Vec::new()], |lists, _| {
        let extend =
            |list: &Vec<Value>, sample: &Value| [list.clone(), vec![sample.clone()]].concat();
        lists
            .iter()
            .flat_map(|list| samples.iter().map(move |sample| extend(list, sample)))
            .collect()
    })
}

fn is_as_declared(value: &Value, operand: &Operand) -> bool {
    let stated = operand.shape.iter().flat_map(|shape| &shape.items);
    let has_items = |types: Types| entries(value).iter().all(|it| types.contains(it.type_of()));
    operand.types.contains(value.type_of()) && stated.into_iter().all(|it| has_items(it.types))
}

fn entries(container: &Value) -> Vec<Value> {
    match container {
        Value::Record(record) => record.iter().map(|(_, value)| value.clone()).collect(),
        other => other.as_array().unwrap_or_default().to_vec(),
    }
}

fn values_of(source: &str) -> Vec<Value> {
    let mut vm = Vm::new();
    vm.run(source).unwrap();
    vm.take_stack()
}

/// The stack that `word` leaves, unless it fails.
fn results(word: &Word, dialect: Dialect, arguments: &[Value]) -> Option<Vec<Value>> {
    let mut vm = Vm::new();
    vm.set_output(std::io::sink());
    vm.set_dialect(dialect);
    // This hands it the words that code arguments name.
    vm.run("").unwrap();
    arguments.iter().for_each(|argument| vm.push(argument.clone()));
    (word.function.on_stack)(&mut vm).ok().map(|()| vm.take_stack())
}

#[test]
fn a_numeric_word_gives_the_type_that_its_role_says() {
    let samples = values_of("0 1 -7 64 9223372036854775807 0.0 -2.5 0.5 1e300");
    let mut checked = 0;
    for word in declarations() {
        let Role::Numeric(result) = word.role else { continue };
        for arguments in argument_lists(&samples, word.stack_effect().inputs.len()) {
            let Some(stack) = results(word, Dialect::Default, &arguments) else { continue };
            let promised = result.types(arguments.iter().map(Value::type_of).collect());
            assert!(promised.contains(stack[0].type_of()), "{}: {arguments:?}", word.name);
            checked += 1;
        }
    }
    assert!(checked > 500);
}

#[test]
fn a_word_whose_flow_passes_entries_on_adds_none() {
    let containers = values_of("[] ['p' 'q' 'p'] [['p'] ['q']] [] REC {'a' 'p' 'b' 'q'}");
    // This code leaves a copy of what it is given.
    let others = values_of("NULL 0 1 5 -1 -5 'DUP' 'a' ['a' 'z']");
    let (mut faults, mut checked) = (Vec::new(), 0);
    for (dialect, word) in in_their_dialects() {
        if !word.keeps_entries() && !word.gives_entries_to_code() {
            continue;
        }
        let effect = word.stack_effect();
        let takes_only_code =
            matches!(&effect.inputs[..], [_, it] if it.format == Some(Format::Code));
        for container in &containers {
            for rest in argument_lists(&others, effect.inputs.len() - 1) {
                let arguments = [std::slice::from_ref(container), &rest].concat();
                let Some(stack) = results(word, dialect, &arguments) else { continue };
                let Some(below) = stack.len().checked_sub(effect.outputs.len()) else { continue };
                let mut passed = Vec::new();
                if word.keeps_entries() {
                    passed.extend(entries(&stack[below]));
                    let types = container.type_of() | Types::ARRAY;
                    passed.extend(
                        Some(stack[below].clone()).filter(|it| !types.contains(it.type_of())),
                    );
                }
                if word.gives_entries_to_code() && takes_only_code {
                    passed.extend_from_slice(&stack[..below]);
                }
                checked += passed.len();
                if !passed.iter().all(|it| entries(container).contains(it)) {
                    faults.push(format!(
                        "{} in {dialect:?}: {arguments:?} gave {stack:?}",
                        word.name
                    ));
                }
            }
        }
    }
    assert!(faults.is_empty() && checked > 500, "{}", faults.join("\n"));
}

#[test]
fn names_are_distinct_and_every_word_is_documented() {
    let mut seen = HashSet::new();
    let of = |dialect| words::own_names(dialect).map(move |(name, word)| (dialect, name, word));
    for (dialect, name, word) in Dialect::ALL.into_iter().flat_map(of) {
        assert!(seen.insert((dialect, name)), "{name} is declared twice");
        assert!(word.doc.ends_with('.'), "{name}: the description is no sentence");
        assert!(word.example.source.contains(word.name), "{name}: the example does not use it");
    }
}

#[test]
fn a_standard_word_hides_no_other() {
    let mut seen: HashSet<_> = Dialect::ALL.into_iter().flat_map(words::names).collect();
    // forthic-ts has a word of this name, with the same value.
    seen.remove("INFINITY");
    for word in words::standard::modules().flat_map(|family| family.words()) {
        assert!(seen.insert(word.name), "{} is declared twice", word.name);
    }
}

#[test]
fn effects_list_the_parameters() {
    for word in
        declarations().filter(|word| !matches!(word.role, Role::Shuffle(_) | Role::Phrase(_)))
    {
        let on_stack = word.function.parameters.iter().filter(|pass| pass.is_on_stack()).count();
        assert_eq!(word.stack_effect().inputs.len(), on_stack, "{}", word.name);
    }
}

#[test]
fn a_pure_word_takes_the_vm_only_to_run_code_or_to_push() {
    let is_plain = |word: &&Word| word.is_pure && word.role == Role::Plain;
    for word in
        declarations().filter(is_plain).filter(|word| word.function.vm == VmAccess::Exclusive)
    {
        assert!(
            word.runs_code || word.options.contains(&"push_rest"),
            "{} should be `impure()`",
            word.name
        );
    }
}

#[test]
fn words_take_and_give_only_their_declared_types() {
    let samples = values_of(SAMPLES);
    let mut faults = Vec::new();
    // With some of these arguments they would never end.
    for (dialect, word) in
        in_their_dialects().filter(|(_, word)| !matches!(word.name, "WHILE" | "UNTIL"))
    {
        let effect = word.stack_effect();
        let first_fault =
            argument_lists(&samples, effect.inputs.len()).into_iter().find_map(|arguments| {
                if word.is_array_form && arguments.last()?.type_of() != Types::ARRAY {
                    return None;
                }
                let stack = results(word, dialect, &arguments)?;
                let fits = |values: &[Value], operands: &[Operand]| {
                    let tops = values.iter().rev().zip(operands.iter().rev());
                    values.len() >= operands.len()
                        && tops.into_iter().all(|(value, operand)| is_as_declared(value, operand))
                };
                let is_exact = effect.is_open
                    || effect.inputs.iter().any(|input| input.format == Some(Format::Code))
                    || stack.len() == effect.outputs.len();
                let is_sound =
                    fits(&arguments, &effect.inputs) && fits(&stack, &effect.outputs) && is_exact;
                (!is_sound)
                    .then(|| format!("{} {}: {arguments:?} gave {stack:?}", word.name, word.effect))
            });
        faults.extend(first_fault);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_word_that_updates_in_place_changes_nothing_when_it_fails() {
    let (mut vm, samples) = (Vm::new(), values_of(SAMPLES));
    // This hands it the words that code arguments name.
    vm.run("").unwrap();
    for word in declarations().filter(|word| word.updates()) {
        for arguments in argument_lists(&samples, word.stack_effect().inputs.len()) {
            arguments.iter().for_each(|argument| vm.push(argument.clone()));
            let failed = (word.function.on_stack)(&mut vm).is_err();
            let left = vm.take_stack();
            assert!(
                !failed || left == arguments[..1],
                "{}: {arguments:?} became {left:?}",
                word.name
            );
        }
    }
}
