//! The macros, as a crate that depends on `forthic-aot` uses them.

#![deny(warnings)]

mod budgets;
mod captures;
mod conversions;
mod dialect;
mod embedding;
mod errors;
mod forms;
mod hosts;
mod io;
mod limits;
mod module_names;
mod remotes;
mod scripts;
mod waiting;

#[test]
fn faulty_programs_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/macros/refused/*.rs");
}
