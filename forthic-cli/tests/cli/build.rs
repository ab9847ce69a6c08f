//! `forthic build`, and the binaries that it makes.

use std::thread;

use crate::folder::{Folder, Outcome};

#[test]
fn a_binary_behaves_as_forthic_run_does() {
    let folder = Folder::with(&[
        ("job.forthic", ": PREVIOUS 1 - ;\n'PREVIOUS' MAP 'done'"),
        ("numbers.json", "[1, 2.5]"),
        ("text.json", "[1, \"two\"]"),
        ("stdin", "[7]"),
    ]);
    folder.forthic(&["build", "job.forthic"]).succeeds();
    assert_eq!(folder.binary("job", &["-i", "numbers.json"]).succeeds(), "[0,1.5]\ndone\n");
    folder.binary("job", &["-i", "text.json"]).fails(1, &["job.forthic:1:14", "in `PREVIOUS`"]);
    folder.binary("job", &["--unknown"]).fails(2, &["--unknown"]);
    for options in [
        &["--input", "-", "--json", "--timezone", "Asia/Tokyo"][..],
        &["-i", "text.json"],
        &["-i", "absent.json"],
        &[],
    ] {
        let interpreted = folder.forthic(&[&["run", "job.forthic"], options].concat());
        assert_eq!(folder.binary("job", options), interpreted, "with {options:?}");
    }
}

#[test]
fn no_check_leaves_a_fault_to_run_time() {
    let folder = Folder::with(&[("job.forthic", "1 DUPP")]);
    folder.forthic(&["build", "job.forthic", "--no-check", "-o", "faulty"]).succeeds();
    folder.binary("faulty", &[]).fails(1, &["DUPP", "job.forthic:1:3"]);
}

#[test]
fn a_failed_build_leaves_the_earlier_output() {
    let folder =
        Folder::with(&[("bad.forthic", "1 DUPP"), ("good.forthic", "1"), ("out", "earlier")]);
    folder.forthic(&["build", "bad.forthic", "-o", "out"]).fails(1, &["bad.forthic:1:3"]);
    folder
        .forthic_without_rust(&["build", "good.forthic", "-o", "out"])
        .fails(1, &["needs cargo", "https://rustup.rs"]);
    assert_eq!(folder.read("out"), "earlier");
}

#[test]
fn the_source_is_never_overwritten() {
    let folder = Folder::with(&[("job.forthic", "1"), ("plain", "2")]);
    folder.forthic(&["build", "job.forthic", "-o", "./job.forthic"]).fails(2, &["source"]);
    folder.forthic(&["build", "plain"]).fails(2, &["source", "`-o`"]);
    assert_eq!([folder.read("job.forthic"), folder.read("plain")], ["1", "2"]);
}

#[test]
fn an_impossible_output_is_refused_before_compiling() {
    let folder = Folder::with(&[("job.forthic", "1")]);
    folder.forthic_without_rust(&["build", "job.forthic", "-o", "."]).fails(2, &["is a folder"]);
    folder.forthic_without_rust(&["build", "job.forthic", "-o", "a/b"]).fails(2, &["not exist"]);
}

#[test]
fn an_unusable_cache_is_named() {
    let folder = Folder::with(&[("job.forthic", "1")]);
    let mut build = folder.forthic_command(&["build", "job.forthic"]);
    Outcome::of(build.env("FORTHIC_CACHE_DIR", "job.forthic")).fails(1, &["FORTHIC_CACHE_DIR"]);
}

#[test]
fn builds_can_run_at_once() {
    thread::scope(|scope| {
        for number in ["1", "2"] {
            scope.spawn(move || {
                let folder = Folder::with(&[("job.forthic", number)]);
                folder.forthic(&["build", "job.forthic"]).succeeds();
                assert_eq!(folder.binary("job", &[]).succeeds().trim_end(), number);
            });
        }
    });
}

#[test]
fn the_dialect_holds_for_every_command_and_for_imported_files() {
    let folder = Folder::with(&[
        ("job.forthic", "['lib'] USE-MODULES 1 2 FIRST-OF-TWO"),
        ("lib.forthic", ": FIRST-OF-TWO DROP ;"),
        ("mixed.forthic", "['modern'] USE-MODULES"),
        ("modern.forthic", "# forthic: modern\n"),
    ]);
    folder.forthic(&["check", "job.forthic"]).fails(1, &["FIRST-OF-TWO"]);
    folder.forthic(&["build", "job.forthic", "--dialect", "modern"]).succeeds();
    assert_eq!(folder.binary("job", &[]).succeeds(), "1\n");
    assert_eq!(folder.forthic(&["run", "--dialect", "modern", "job.forthic"]).succeeds(), "1\n");
    folder
        .forthic(&["run", "--dialect", "modern", "-e", "1 POP"])
        .fails(1, &["`DROP`", "--dialect"]);
    for command in ["run", "check"] {
        folder
            .forthic(&[command, "mixed.forthic"])
            .fails(1, &["`modern.forthic` is in the modern"]);
    }
}

#[test]
fn only_a_binary_that_interprets_has_every_word() {
    for (program, has_all) in [("'n' ! 'n' @ 1 +", false), ("INTERPRET", true)] {
        let binary = std::fs::read(Folder::with_job(program).path("job")).unwrap();
        assert_eq!(
            String::from_utf8_lossy(&binary).contains("Renders CommonMark"),
            has_all,
            "{program}"
        );
    }
}

#[test]
fn a_project_never_has_a_name_that_cargo_reserves() {
    for name in ["build", "examples", "deps", "incremental"] {
        let source = format!("{name}.forthic");
        let folder = Folder::with(&[(&source, "1")]);
        let write = || folder.forthic(&["build", &source, "--project", "project"]).succeeds();
        write();
        let manifest = folder.read("project/Cargo.toml");
        // As an earlier release wrote it.
        folder.write("project/Cargo.toml", manifest.replace("_program", ""));
        write();
        let arguments =
            ["metadata", "--no-deps", "--offline", "--manifest-path=project/Cargo.toml"];
        let metadata = Outcome::of(&mut folder.command(env!("CARGO"), &arguments)).succeeds();
        assert!(metadata.contains(&format!("\"{name}_program\"")), "{metadata}");
    }
}

#[test]
fn an_empty_rustc_setting_is_no_setting() {
    let folder = Folder::with(&[("job.forthic", "7")]);
    Outcome::of(folder.forthic_command(&["build", "job.forthic"]).env("RUSTC", "")).succeeds();
    assert_eq!(folder.binary("job", &[]).succeeds(), "7\n");
}
