//! `forthic check` and `forthic emit`, which run nothing and need no toolchain.

use crate::folder::Folder;

fn programs() -> Folder {
    Folder::with(&[
        ("sound.forthic", ": SQUARE DUP * ;\n'SQUARE' MAP"),
        ("misspelt.forthic", "[1]\n'DUPP *' MAP"),
        ("open.forthic", "1 'text"),
    ])
}

#[test]
fn a_program_that_takes_input_passes_in_silence() {
    let outcome = programs().forthic_without_rust(&["check", "sound.forthic"]);
    assert_eq!(outcome.stderr, "");
    assert_eq!(outcome.succeeds(), "");
}

#[test]
fn one_run_reports_every_file() {
    programs()
        .forthic(&["check", "misspelt.forthic", "absent.forthic", "open.forthic", "sound.forthic"])
        .fails(1, &["misspelt.forthic:2:2", "cannot read `absent.forthic`", "open.forthic:1:3"]);
}

#[test]
fn emit_prints_a_whole_program() {
    let rust = programs().forthic_without_rust(&["emit", "sound.forthic"]).succeeds();
    assert!(rust.contains("fn main()") && rust.contains("pub fn run("), "{rust}");
}

#[test]
fn emit_checks_unless_told_not_to() {
    let folder = programs();
    folder.forthic(&["emit", "misspelt.forthic"]).fails(1, &["DUPP"]);
    assert!(
        folder.forthic(&["emit", "misspelt.forthic", "--no-check"]).succeeds().contains("DUPP")
    );
}
