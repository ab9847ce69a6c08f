//! Agreement proves nothing about an optimisation that no generated program reaches.

use forthic_suite::programs::GENERATED;

/// Each optimisation, and pieces of text that one emitted function has only if it was applied.
const TRACES: &[(&str, &[&str])] = &[
    ("an unboxed variable", &["variables.", " = sum;"]),
    ("arithmetic on integers", &["int::multiply("]),
    ("arithmetic on floats", &[" as f64)"]),
    ("arithmetic on scalars of any type", &["exact::divide("]),
    ("the same in the modern dialect", &["doubles::add("]),
    ("a typed recursion", &[": i64", "vm.nested("]),
    ("a test before a loop", &[".is_among(", "for "]),
    ("a test of an array before a loop", &[".is_array_of("]),
    ("a loop over indices", &["for index in words::standard::indices("]),
    ("a typed read of an array", &["scalar_at::<"]),
    ("a typed write to an array", &["set_scalar::<"]),
    ("a packed APPEND", &["append_scalar::<"]),
    ("a borrowed item", &["item_at("]),
    ("a window that reads", &["Window::<", "_window.at("]),
    ("a window that writes", &["WindowMut::<", "_window.set("]),
    ("a window that appends", &["WindowMut::<", "_window.append("]),
    ("MAX without an array", &["int::greatest("]),
    ("a path without an array", &["::set_at_path("]),
    ("a parsed path", &["::set_steps("]),
    ("a parsed template", &["::filled_from("]),
    ("a fused loop", &["attempt(", "for item", "so_far"]),
    ("a fused FLATTEN", &[".leaves()"]),
    ("groups that keep totals", &["Totals::new(", "sum"]),
    ("a spread loop", &["vm.spread("]),
    ("a front with variables of its own", &["shared.clone()"]),
    ("a streamed loop", &["vm.stream("]),
    ("a streamed loop that keeps state", &["vm.load_input()?; variables."]),
    ("a case table", &["match ", ".as_code()"]),
    ("a literal record", &[".record(["]),
    ("APPEND in place", &["words::append(&mut variables."]),
    ("<REC! in place", &["words::set_field(&mut variables."]),
    ("a value taken from its variable", &["take(&mut variables."]),
];

#[test]
fn generated_programs_reach_each_optimisation() {
    // A handful of programs says nothing about the generator.
    if GENERATED.len() < 600 {
        return;
    }
    let modules: Vec<_> = GENERATED
        .iter()
        .map(|it| it.rust().split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    let functions: Vec<_> = modules.iter().flat_map(|module| module.split("fn ")).collect();
    let is_reached = |pieces: &[&str]| {
        functions.iter().any(|function| pieces.iter().all(|piece| function.contains(piece)))
    };
    let missed: Vec<_> =
        TRACES.iter().filter(|(_, pieces)| !is_reached(pieces)).map(|(name, _)| name).collect();
    assert!(missed.is_empty(), "no generated program has {missed:?}");
}
