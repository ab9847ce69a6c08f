//! What must not end the server, and a real editor.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use super::client::{Editor, MAIN, end_of};
use crate::folder::{Folder, Outcome};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The client fails on an answer that tells of a defect.
fn ask_anything(editor: &mut Editor, text: &str, rng: &mut fastrand::Rng) {
    let methods = [
        "hover",
        "completion",
        "definition",
        "references",
        "rename",
        "codeAction",
        "inlayHint",
        "documentSymbol",
        "semanticTokens/full",
    ];
    let here = end_of(
        &text[..if rng.bool() {
            text.len()
        } else {
            text.floor_char_boundary(rng.usize(..=text.len()))
        }],
    );
    let parameters = editor.at_cursor(json!({
        "position": here, "range": { "start": end_of(""), "end": here }, "newName": "OTHER",
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
    }));
    let method = rng.choice(methods).unwrap();
    let response = editor.try_asking(&format!("textDocument/{method}"), parameters);
    assert!(
        response.get("result").is_some() || method == "rename",
        "{method} in {text}: {response}"
    );
}

#[test]
fn every_prefix_of_each_example_is_answered() {
    let (mut rng, mut count) = (fastrand::Rng::with_seed(1), 0);
    for path in fs::read_dir(format!("{ROOT}/examples")).unwrap().map(|entry| entry.unwrap().path())
    {
        if path.extension().is_none_or(|extension| extension != "forthic") {
            continue;
        }
        let (mut editor, text) = (Editor::with(""), fs::read_to_string(&path).unwrap());
        for (offset, character) in text.char_indices() {
            let end = end_of(&text[..offset]);
            editor.edit(end.clone(), end, character.encode_utf8(&mut [0; 4]));
            ask_anything(&mut editor, &text[..offset + character.len_utf8()], &mut rng);
        }
        assert_eq!(editor.diagnostics(MAIN), [Value::Null; 0], "{path:?}");
        count += 1;
    }
    assert!(count > 0);
}

#[test]
fn any_text_is_answered_in_each_dialect() {
    const PIECES: &str = r#"' ' " " ''' ^ \ \' &lt; [ ] { } {m {' : @: ; # . .x x é𝄞 ! @ F F MAP MAP INTERPRET VARIABLES EXPORT ~> ${x} PRINT 1 USE-MODULES REC@"#;
    let pieces: Vec<_> = PIECES
        .split(' ')
        .chain([" "; 24])
        .chain(["\n", "\r\n", "\r", "\u{feff}", ": F ", "'F' "])
        .collect();
    let (mut editor, mut rng) = (Editor::with(""), fastrand::Rng::with_seed(1));
    for dialect in ["default", "modern", "typescript"].into_iter().cycle().take(900) {
        let code: String =
            (0..rng.usize(..40)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let text = format!("# forthic: {dialect}\n{code}");
        editor.open(MAIN, &text);
        (0..3).for_each(|_| ask_anything(&mut editor, &text, &mut rng));
    }
    for text in ["[".repeat(50_000), "{m ".repeat(5_000), ": F 'F' INTERPRET ; F".to_owned()] {
        editor.open(MAIN, &text);
        assert!(editor.ask_here("documentSymbol", json!({})).is_array());
    }
}

#[test]
fn bad_messages_get_errors_and_the_end_is_orderly() {
    let mut editor = Editor::with("1 §DUP");
    for (body, code) in [
        ("{", -32700),
        ("[1]", -32600),
        (r#"{"id": 1, "method": "nope"}"#, -32601),
        (r#"{"id": 1, "method": "textDocument/hover"}"#, -32602),
    ] {
        editor.send(body);
        assert_eq!(editor.response()["error"]["code"], code, "{body}");
    }
    editor.write(b"\xff noise\r\n\r\nContent-Length: many\r\n\r\n");
    editor.tell("textDocument/didChange", json!(7));
    let far = json!({ "position": { "line": u32::MAX, "character": u32::MAX } });
    assert!(editor.ask_here("hover", far)["contents"].is_object());

    assert_eq!(editor.ask("shutdown", Value::Null), Value::Null);
    editor.tell("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}

#[test]
#[cfg(unix)]
fn opening_a_file_runs_nothing_and_waits_for_nothing() {
    let mut editor = Editor::start(&[]);
    assert!(
        Command::new("mkfifo").arg(editor.folder.path("pipe.json")).status().unwrap().success()
    );
    editor.open(MAIN, "# forthic: sample pipe.json\n['io' 'control'] USE_MODULES 'a' 'made' WRITE-FILE 'b' §PRINT 'TRUE' '' WHILE 3 EXIT");
    assert_eq!(editor.diagnostics(MAIN)[0]["code"], "unreadable-sample");
    assert!(
        editor.ask_here("hover", json!({})).is_object() && !editor.folder.path("made").exists()
    );
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_drives_the_server() {
    let folder = Folder::with(&[("forthic.toml", "")]);
    let commands = std::path::Path::new(env!("CARGO_BIN_EXE_forthic")).parent().unwrap();
    let mut neovim = Command::new("nvim");
    neovim
        .args(["--headless", "--clean", "-n", "-S", &format!("{ROOT}/editors/neovim/test.lua")])
        .current_dir(folder.path(""));
    neovim.env("PATH", format!("{}:{}", commands.display(), std::env::var("PATH").unwrap()));
    assert_eq!(
        Outcome::of(
            neovim.env("XDG_CACHE_HOME", folder.path("")).env("XDG_STATE_HOME", folder.path(""))
        )
        .succeeds(),
        "passed\n"
    );
}
