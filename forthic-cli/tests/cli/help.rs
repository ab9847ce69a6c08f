//! `forthic words`, `forthic completions` and `--help`.

use crate::folder::Folder;

#[test]
fn words_are_found_by_name_and_else_by_description() {
    let folder = Folder::with(&[]);
    let words = |arguments: &[&str]| folder.forthic(&[&["words"], arguments].concat());
    let append = words(&["append"]).succeeds();
    assert!(
        append.starts_with("APPEND ( items:")
            && append.contains("Example: ")
            && append.contains("stack: "),
        "{append}"
    );
    assert!(words(&["-"]).succeeds().starts_with("- ("));
    assert!(words(&["io.read-file"]).succeeds().contains("in the module io"));
    assert!(words(&["spreadsheet"]).succeeds().starts_with(">CSV"));
    assert_ne!(words(&["DROP"]).succeeds(), words(&["DROP", "--dialect", "modern"]).succeeds());
    words(&["no such thing"]).fails(1, &["`no such thing`"]);

    let all = words(&[]).succeeds();
    assert!(
        ["\nSELECT (", "\nSORT-BY (", "\nWHILE ("].iter().all(|entry| all.contains(entry))
            && !all.contains('\x1b')
    );
}

#[test]
fn each_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Folder::with(&[]).forthic(&["completions", shell]).succeeds();
        assert!(script.contains("keep-going") && script.contains("repl"), "{shell}");
    }
}

#[test]
fn every_help_has_examples() {
    for command in [
        &[][..],
        &["run"],
        &["build"],
        &["check"],
        &["emit"],
        &["serve"],
        &["lsp"],
        &["repl"],
        &["words"],
        &["completions"],
    ] {
        let help = Folder::with(&[]).forthic(&[command, &["--help"]].concat()).succeeds();
        assert!(help.contains(&format!("Examples:\n  forthic {}", command.concat())), "{help}");
    }
}
