//! Diagnostics and quick fixes.

use serde_json::json;

use super::client::{Editor, MAIN, TICKETS, end_of, items};

fn marked(editor: &mut Editor, name: &str) -> Vec<String> {
    let found = editor.diagnostics(name);
    found
        .iter()
        .map(|it| {
            format!(
                "{} {}",
                it["code"].as_str().unwrap_or("-"),
                editor.slice(&editor.uri(name), &it["range"])
            )
        })
        .collect()
}

#[test]
fn messages_follow_the_edits_with_any_line_ends_and_characters() {
    for line_end in ["\n", "\r\n"] {
        let start = format!("# 𝄞{line_end}'é𝄞' POP [1] 'DU");
        let mut editor = Editor::with(&format!("{start}PP *' MAP{line_end}"));
        assert_eq!(marked(&mut editor, MAIN), ["unknown-word DUPP"]);
        editor.edit(end_of(&start), end_of(&format!("{start}P")), "");
        assert!(marked(&mut editor, MAIN).is_empty());
    }
}

#[test]
fn a_closed_file_has_no_messages() {
    let mut editor = Editor::with("NOPE");
    assert_eq!(editor.diagnostics(MAIN)[0]["severity"], 1);
    editor.tell("textDocument/didClose", editor.cursor.clone());
    assert!(editor.diagnostics(MAIN).is_empty());
}

#[test]
fn the_first_quick_fix_makes_the_program_right() {
    let library = ("rates.forthic", ": RATE 2 ; ['RATE'] EXPORT");
    let mut editor = Editor::start(&[TICKETS, library]);
    for (written, fixed) in [
        ("[[1]] 'LEN§GHT' MAP", "[[1]] 'LENGTH' MAP"),
        (
            "# forthic: sample tickets.json\n\"'stau§ts' REC@\" MAP",
            "# forthic: sample tickets.json\n\"'status' REC@\" MAP",
        ),
        (
            "# forthic: modern\n1 .total ! .total @ .to§tl @",
            "# forthic: modern\n1 .total ! .total @ .total @",
        ),
        (
            "# A job.\r\n\r\n# Its middle.\r\n: M MED§IAN ;",
            "# A job.\r\n\r\n['statistics'] USE_MODULES\r\n# Its middle.\r\n: M MEDIAN ;",
        ),
        ("rates.§RATE", "['rates'] USE-MODULES\nrates.RATE"),
        ("# forthic: typescript\n§RATE", "# forthic: typescript\n['rates'] USE-MODULES\nRATE"),
    ] {
        editor.open(MAIN, written);
        let here = &editor.cursor["position"];
        let actions = editor.ask_here(
            "codeAction",
            json!({ "range": { "start": here, "end": here }, "context": { "diagnostics": [] } }),
        );
        let uri = editor.uri(MAIN);
        assert_eq!(editor.edited(&uri, &items(&actions)[0]["edit"]["changes"][&uri]), fixed);
        editor.open(MAIN, fixed);
        assert_eq!(marked(&mut editor, MAIN), [""; 0], "{fixed}");
    }
}

#[test]
fn an_import_is_read_as_the_editor_has_it() {
    let mut editor = Editor::start(&[("lib.forthic", ": OLD 1 ; ['OLD'] EXPORT")]);
    editor.open(MAIN, "['lib'] USE_MODULES NEW");
    assert_eq!(marked(&mut editor, MAIN), ["unknown-word NEW"]);
    editor.open("lib.forthic", ": NEW 1 ; ['NEW'] EXPORT");
    assert!(marked(&mut editor, MAIN).is_empty());

    editor.open("lib.forthic", "['unsaved'] USE_MODULES : NEW 1 ; ['NEW'] EXPORT");
    assert_eq!(marked(&mut editor, MAIN), ["unknown-module lib"]);
    editor.open("unsaved.forthic", "");
    assert!(marked(&mut editor, MAIN).is_empty());
}

#[test]
fn the_project_is_read_and_its_faults_are_shown() {
    let mut editor = Editor::start(&[
        (
            "forthic.toml",
            "dialect = 'typescript'\ninclude = ['lib']\nhost = ['crm.host']\ntrust = ['jira']",
        ),
        ("crm.host", "crm.TIER ( name -- tier )"),
        ("lib/sums.forthic", ": SUM-UP ADD ; ['SUM-UP'] EXPORT"),
    ]);
    editor.open(
        "src/job.forthic",
        "['sums' 'crm' ['jira' 'j']] USE-MODULES [1] SUM-UP TIER j.ANY TEIR",
    );
    assert_eq!(marked(&mut editor, "src/job.forthic"), ["unknown-word TEIR"]);
    editor.folder.write("forthic.toml", "dialekt = 1");
    editor.tell("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert!(
        editor.diagnostics("src/job.forthic")[0]["message"]
            .as_str()
            .unwrap()
            .contains("forthic.toml:1:1")
    );
}
