//! Agreement proves nothing about an optimisation that no generated program reaches.

use forthic_suite::Program;
use forthic_suite::programs::GENERATED;

/// Each optimisation, and pieces of text that one emitted function has only if it was applied.
const TRACES: &[(&str, &[&str])] = &[
    ("a guess", &["_guess", "::<i64>("]),
    ("a kernel", &["_kernel", "N::"]),
    ("a recursive kernel", &["_kernel", "room.checked_sub("]),
    ("a guess in the modern dialect", &["_guess", "::<SafeInt>("]),
    ("a counted loop on numbers", &["::iterations(", ".ok()?", "N::"]),
    ("an endless loop on numbers", &["loop {", "N::", "break;"]),
    ("a loop over indices", &["for index in words::standard::indices("]),
    ("a parsed path", &["::set_steps("]),
    ("a parsed template", &["::filled("]),
    ("float arithmetic", &["float_divide("]),
    ("a loop that fuses SELECT with a total", &["for item", "continue;", "so_far"]),
    ("a loop that fuses SELECT with MAP", &["for item", "continue;", "collected"]),
    ("a loop that sets a variable", &["for item", ".assign("]),
    ("a case table", &["match ", ".as_code()"]),
    ("a literal record", &[".record(["]),
    ("APPEND in place", &["words::append(vm.get_mut("]),
    ("<REC! in place", &["words::set_field(vm.get_mut("]),
];

#[test]
fn generated_programs_reach_each_optimisation() {
    // A handful of programs says nothing about the generator.
    if GENERATED.len() < 600 {
        return;
    }
    let modules: Vec<_> = GENERATED.iter().map(Program::rust).collect();
    let functions: Vec<_> = modules.iter().flat_map(|module| module.split("fn ")).collect();
    let is_reached = |pieces: &[&str]| {
        functions.iter().any(|function| pieces.iter().all(|piece| function.contains(piece)))
    };
    let missed: Vec<_> =
        TRACES.iter().filter(|(_, pieces)| !is_reached(pieces)).map(|(name, _)| name).collect();
    assert!(missed.is_empty(), "no generated program has {missed:?}");
}
