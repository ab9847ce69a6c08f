//! Plorth and Phoo, through the command.

use crate::folder::Folder;

#[test]
fn plorth_has_its_arguments_input_and_imports_both_ways() {
    let folder = Folder::with(&[
        (
            "src/job.plorth",
            r#""./lib/shout" import "lib/../lib/shout" import args println 2 nread shout read shout 1 shout"#,
        ),
        (
            "src/lib/shout.plorth",
            r#""../mark" import "once" println : shout upper-case mark + println ;"#,
        ),
        ("src/mark.plorth", r#""!" "mark" const"#),
        ("stdin", "äb\nc"),
    ]);
    let interpreted = folder.forthic(&["run", "src/job.plorth", "--", "-x", "y"]);
    assert_eq!(
        (interpreted.status, interpreted.stdout.as_str()),
        (Some(1), "once\n-x, y\nÄB!\n\nC!\n")
    );
    assert!(interpreted.stderr.contains("src/lib/shout.plorth:1:41"), "{}", interpreted.stderr);
    folder.forthic(&["build", "src/job.plorth"]).succeeds();
    assert_eq!(
        folder.forthic(&["run", "--native", "src/job.plorth", "--", "-x", "y"]),
        interpreted
    );
    std::fs::remove_dir_all(folder.path("src")).unwrap();
    assert_eq!(folder.binary("job", &["-x", "y"]), interpreted);
}

#[test]
fn a_cycle_of_imports_is_an_error() {
    let folder = Folder::with(&[("a.plorth", r#""./b" import"#), ("b.plorth", r#""./b" import"#)]);
    folder.forthic(&["run", "a.plorth"]).fails(1, &["`b.plorth` imports itself"]);
}

#[test]
fn phoo_is_built_without_running_anything_and_explained() {
    let program = "[ 1 echo ] now!\nto s [ stack ]\nto twice [ ]'[ dup dip run run ]\nto nine [ 1 twice [ 3 * ] ]\nnine echo";
    let folder = Folder::with(&[("job.ph", program)]);
    let explanation = folder.forthic(&["build", "job.ph", "--explain"]).succeeds();
    let expected = [
        "job.ph:2:4: `s` is interpreted, because `stack` lets the program change it",
        "job.ph:3:4: `twice` is compiled",
        "job.ph:4:4: `nine` is interpreted, because `twice` acts on it",
    ];
    assert_eq!(Vec::from_iter(explanation.lines()), expected);
    assert_eq!(folder.binary("job", &[]).succeeds(), "1\n9\n");
    assert_eq!(folder.forthic(&["run", "job.ph"]).succeeds(), "1\n9\n");
    folder.forthic(&["check", "job.ph", "--deny-dynamic"]).fails(1, &["`nine` is interpreted"]);
}

#[test]
fn faults_and_misplaced_options_are_refused() {
    let deep = "(".repeat(100_000);
    let folder = Folder::with(&[
        ("a.plorth", "1 dupp"),
        ("b.ph", "[ 1"),
        ("c.forthic", "NOPE"),
        ("deep.plorth", &deep),
    ]);
    folder
        .forthic(&["check", "a.plorth", "b.ph", "c.forthic"])
        .fails(1, &["a.plorth:1:3", "did you mean `dup`?", "b.ph:1:1", "`NOPE`"]);
    folder.forthic(&["build", "a.plorth"]).fails(1, &["unknown word `dupp`"]);
    folder.forthic(&["run", "deep.plorth"]).fails(1, &["nested more than"]);
    folder.forthic(&["run", "a.plorth", "--json"]).fails(2, &["`--json` is only for Forthic"]);
    folder.forthic(&["build", "b.ph", "--project", "out"]).fails(2, &["only for Forthic"]);
}

#[test]
fn emitted_plorth_calls_its_definitions_directly() {
    let folder = Folder::with(&[("a.plorth", ": twice 2 * ; true (3 twice) if")]);
    let rust = folder.forthic(&["emit", "a.plorth"]).succeeds();
    assert!(
        rust.contains("fn twice_0(")
            && rust.contains(", twice_0)?")
            && rust.contains("if machine.condition("),
        "{rust}"
    );
}

#[test]
fn their_words_are_listed() {
    let words = |arguments: &[&str]| {
        Folder::with(&[]).forthic(&[&["words", "--language"], arguments].concat())
    };
    assert_eq!(words(&["plorth", "reverse"]).succeeds().matches("Example: ").count(), 2);
    assert!(words(&["phoo"]).succeeds().contains("\nwitheach ( sequence -- ? ) body"));
    words(&["phoo", "no such thing"]).fails(1, &["`no such thing`"]);
}
