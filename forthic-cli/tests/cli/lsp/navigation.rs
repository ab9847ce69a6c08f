//! Definitions, references, renaming and outlines.

use serde_json::{Value, json};

use super::client::{Editor, MAIN, items};

const LIBRARY: (&str, &str) =
    ("rates.forthic", "['RATE'] EXPORT\r\n: RATE 2 ;\r\n: TWICE 'RATE RATE +' INTERPRET ;");
const CLOSED: (&str, &str) = ("other.forthic", "['rates'] USE_MODULES RATE 'RATE' PRINT");

#[test]
fn a_name_leads_to_what_it_means_there() {
    let mut editor = Editor::start(&[LIBRARY]);
    for (program, place) in [
        ("['rates'] USE-MODULES [1] 'rates.R§ATE *' MAP", "rates.forthic:1:RATE"),
        ("['ra§tes'] USE-MODULES", "rates.forthic:0:"),
        (": F 1 ;\n: F 2 ;\n§F\n: F 3 ;", "main.forthic:1:F"),
        ("{a : F 1 ; 'F' INTERPRET }\n{b : F 2 ; '§F' INTERPRET }", "main.forthic:1:F"),
        ("@: M 1 ;\nM!§@", "main.forthic:0:M"),
        ("['a'\n'x'] VARIABLES\n1 §x !", "main.forthic:1:x"),
        ("# forthic: typescript\n: A .n ! ;\n: B .n !\n.§n @ ;", "main.forthic:2:n"),
    ] {
        editor.open(MAIN, program);
        let found = editor.ask_here("definition", json!({}));
        assert_eq!(editor.places(&found), [place], "{program}");
    }
}

#[test]
fn references_and_renaming_reach_files_that_are_not_open() {
    let mut editor = Editor::start(&[LIBRARY, CLOSED]);
    editor.open(MAIN, "['rates'] USE-MODULES\n'𝄞' rates.RA§TE");
    let found =
        editor.ask_here("references", json!({ "context": { "includeDeclaration": false } }));
    let places = editor.places(&found).join(" ").replace(".forthic", "");
    assert_eq!(places, "main:1:RATE other:0:RATE rates:0:RATE rates:2:RATE rates:2:RATE");

    let range = editor.ask_here("prepareRename", json!({}));
    assert_eq!(editor.slice(&editor.uri(MAIN), &range), "RATE");
    let changes = editor.ask_here("rename", json!({ "newName": "FEE" }))["changes"].take();
    let renamed = |name| editor.edited(&editor.uri(name), &changes[editor.uri(name)]);
    assert_eq!(renamed(MAIN), "['rates'] USE-MODULES\n'𝄞' rates.FEE");
    assert_eq!(renamed(LIBRARY.0), LIBRARY.1.replace("RATE", "FEE"));
    assert_eq!(renamed(CLOSED.0), "['rates'] USE_MODULES FEE 'RATE' PRINT");
}

#[test]
fn a_renamed_program_does_the_same() {
    let mut editor = Editor::with("");
    // The name becomes `new` wherever it is written `OLD` or `old`, and stays where it is `Old`.
    for program in [
        "@: §old 1 ; old! old!@ [1] 'old +' MAP 'Old'",
        "['old'] VARIABLES 1 §old ! .old @ 'it is .old now' INTERPOLATE {'Old' 2} 'Old' REC@",
        "# forthic: modern\n3 .§old ! '${old} ${older}' INTERPOLATE old",
        "# forthic: typescript\n: A .Old ! .Old @ ;  : B .§old ! [1] '\\'\\\\n\\' DROP .old @ +' MAP ;  1 A B",
        "['control' 'code'] USE_MODULES 5 'old' CONSTANT 'F' 'old 1 +' DEFINE F §old",
        ": APPLY MAP ; : §old 1 + ; [1] 'old' APPLY 'old' APPLY 'Old' UPPERCASE",
    ] {
        let written = program.replace("Old", "old");
        editor.open(MAIN, &written);
        let changes = editor.ask_here("rename", json!({ "newName": "new" }))["changes"].take();
        let renamed = editor.edited(&editor.uri(MAIN), &changes[editor.uri(MAIN)]);
        assert_eq!(
            renamed,
            program
                .replace('§', "")
                .replace("old", "new")
                .replace("newer", "older")
                .replace("Old", "old")
        );
        let run = |code: &str| editor.folder.forthic(&["run", "-e", code]).succeeds();
        assert_eq!(run(&renamed), run(&written.replace('§', "")));
    }
}

#[test]
fn renaming_is_refused_where_it_could_go_wrong() {
    let mut editor = Editor::with("");
    for (program, name, reason) in [
        (": §F 1 ;\nINTERPRET", "G", "dynamic code could name it, at "),
        (": §FF 1 ; 'F' 'F' CONCAT INTERPRET", "G", "put together"),
        ("1 .§x ! @", "y", "dynamic code"),
        (": RUN-IT 'F' INTERPRET ; : §F 1 ; RUN-IT : F 2 ; RUN-IT", "G", "something else"),
        ("1 §DUP", "G", "built-in"),
        (": §F 1 ; : G 2 ;", "G", "in use"),
        (": §F 1 ;", "SWAP", "built-in"),
        (": §F 1 ;", "12", "literal"),
        (": §F 1 ;", "A'B", "no valid name"),
        (": §F 1 ;", "", "no valid name"),
    ] {
        editor.open(MAIN, program);
        let response =
            editor.try_asking("textDocument/rename", editor.at_cursor(json!({ "newName": name })));
        assert!(
            response["error"]["message"].as_str().is_some_and(|it| it.contains(reason)),
            "{program}: {response}"
        );
    }
}

#[test]
fn the_outline_nests_and_the_search_covers_imports() {
    fn names(symbols: &Value) -> String {
        let name = |it: &Value| match it.get("children") {
            Some(children) => format!("{}({})", it["name"].as_str().unwrap(), names(children)),
            None => it["name"].as_str().unwrap().to_owned(),
        };
        items(symbols).iter().map(name).collect::<Vec<_>>().join(" ")
    }
    let mut editor = Editor::start(&[LIBRARY]);
    editor.open(MAIN, "['rates'] USE-MODULES ['x'] VARIABLES {m : A 1 ; @: B 2 ; } : RATED 'half");
    assert_eq!(names(&editor.ask_here("documentSymbol", json!({}))), "x m(A B) RATED");
    assert_eq!(names(&editor.ask("workspace/symbol", json!({ "query": "rate" }))), "RATED RATE");
}
