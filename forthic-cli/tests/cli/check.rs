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

#[test]
fn warnings_and_dynamic_code_pass_unless_they_are_denied() {
    let folder = Folder::with(&[("doubt.forthic", "'DUP' MAP 0 NTH INTERPRET")]);
    let outcome = folder.forthic(&["check", "doubt.forthic"]);
    assert!(outcome.stderr.starts_with("warning: the code of `MAP`"), "{}", outcome.stderr);
    outcome.succeeds();
    for command in ["check", "build"] {
        folder
            .forthic(&[command, "doubt.forthic", "--deny-warnings"])
            .fails(1, &["error: the code of `MAP`"]);
        folder
            .forthic(&[command, "doubt.forthic", "--deny-dynamic"])
            .fails(1, &["doubt.forthic:1:17"]);
    }
}

#[test]
fn explain_lists_effects_and_fallbacks() {
    let folder = Folder::with(&[("a.forthic", ": LESS 1 - ;\nINTERPRET LESS")]);
    assert_eq!(
        folder.forthic(&["check", "a.forthic", "--explain"]).succeeds(),
        "a.forthic:1:1: LESS ( number -- number )\n\
         a.forthic:2:1: interpreted, because the code that `INTERPRET` runs is not known until run time\n\
         a.forthic:2:1: loads all of the input, because the interpreter runs here, and can reach any of it\n"
    );
}

#[test]
fn json_has_an_object_for_each_message() {
    let outcome =
        programs().forthic(&["check", "--format", "json", "misspelt.forthic", "absent.forthic"]);
    assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(1), ""));
    let fields = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).unwrap();
        ["severity", "code", "file", "line", "column", "end_column", "help"]
            .map(|name| message[name].to_string())
            .join(" ")
    };
    assert_eq!(
        outcome.stdout.lines().map(fields).collect::<Vec<_>>(),
        [
            r#""error" "unknown-word" "misspelt.forthic" 2 2 6 "did you mean `DUP`?""#,
            r#""error" "unreadable-file" "absent.forthic" null null null null"#,
        ]
    );
}

#[test]
fn host_words_are_declared_or_trusted() {
    let folder = Folder::with(&[
        ("job.forthic", "['jira' 'wiki'] USE-MODULES jira.SEARCH wiki.POST"),
        ("jira.txt", "jira.SEARCH ( query:string -- tickets:array )\n"),
        ("broken.txt", "jira.SEARCH ( query\n"),
    ]);
    folder
        .forthic(&["check", "job.forthic", "--host", "jira.txt"])
        .fails(1, &["unknown module `wiki`"]);
    folder.forthic(&["check", "job.forthic", "--host", "jira.txt", "--trust", "wiki"]).succeeds();
    folder.forthic(&["check", "job.forthic", "--trust", "jira,wiki"]).succeeds();
    folder.forthic(&["check", "job.forthic", "--host", "broken.txt"]).fails(1, &["broken.txt:1:1"]);
}
