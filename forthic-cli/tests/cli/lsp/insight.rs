//! Hovers, hints, completions and colours.

use serde_json::{Value, json};

use super::client::{Editor, MAIN, end_of, items};

const SAMPLE: &str = "# forthic: sample tickets.json\n";

#[test]
fn a_hover_shows_the_word_and_the_stack() {
    let mut editor = Editor::with("");
    for (program, parts) in [
        (
            "1 'a' SW§AP",
            &["SWAP ( a b -- b a )", "before  any  1  \"a\"\nafter   any  \"a\"  1", "# stack: "][..],
        ),
        (
            "# Twice.\n: DOUBLE 2 * ;\n[1 2] 'DOU§BLE' MAP",
            &["DOUBLE ( number -- number )", "Twice.", "number\nafter"],
        ),
        ("§: F 1 ;", &[]),
        (": F DUP §1 - ;", &["before  …  any  any\nafter   …  any  any  1"]),
        (
            &format!("{SAMPLE}\"'owner' REC§@\" MAP"),
            &["{id, status, owner: {name, team}}  \"owner\"\nafter", "{name, team}\n"],
        ),
        (&format!("{SAMPLE}: IDS  'id' BY-FIELD §KEYS\nIDS 'open"), &["KEYS (", "before  "]),
        (
            "# forthic: typescript\n[[1]] '\\'\\\\t\\' DROP LEN§GTH' MAP",
            &["LENGTH (", "[number]\nafter"],
        ),
    ] {
        editor.open(MAIN, program);
        let hover = editor.ask_here("hover", json!({}));
        let text = hover["contents"]["value"].as_str().unwrap_or_default();
        assert!(
            parts.iter().all(|part| text.contains(part)) && parts.is_empty() == text.is_empty(),
            "{program}\n{text}"
        );
    }
}

#[test]
fn the_readme_shows_a_real_hover() {
    let mut editor = Editor::with(&format!("{SAMPLE}'status' GROUP-BY-§FIELD 'LENGTH' MAP"));
    let hover = editor.ask_here("hover", json!({}));
    let lines = hover["contents"]["value"]
        .as_str()
        .unwrap()
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with("```"));
    let readme =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../README.md")).unwrap();
    lines.take(3).for_each(|line| assert!(readme.contains(line), "{line}"));
}

#[test]
fn each_definition_has_its_effect_as_a_hint() {
    let program = ": LINE DUP 'count' REC@ SWAP 'cents' REC@ * ;\n@: 𝄞 'a' ;\n: HALF 2 /";
    let mut editor = Editor::with(program);
    let hints = editor
        .ask_here("inlayHint", json!({ "range": { "start": end_of(""), "end": end_of(program) } }));
    let hints: Vec<_> = items(&hints)
        .iter()
        .map(|it| format!("{} {}", it["position"]["character"], it["label"].as_str().unwrap()))
        .collect();
    assert_eq!(
        hints,
        ["6 ( {count, cents} -- number )", "5 ( -- string )", "6 ( number -- number )"]
    );
}

#[test]
fn completions_suit_the_place() {
    let mut editor = Editor::with("");
    editor.folder.write("rates.forthic", "");
    let sampled = |code: &str| format!("{SAMPLE}{code}");
    for (program, replaced, offered, absent) in [
        (
            ": DOUBLE 2 * ; ['total'] VARIABLES DO§".to_owned(),
            "DO",
            &["DOUBLE", "total", "DUP"][..],
            "MEDIAN",
        ),
        (": DOUBLE 2 * ; [1] '1 + DO§' MAP".to_owned(), "DO", &["DOUBLE"], "id"),
        (": DOUBLE 2 * ;\n[1] '1 + DO§\n'a' PRINT".to_owned(), "DO", &["DOUBLE"], "id"),
        ("{m : INNER 1 ; : OUTER IN§ ; }".to_owned(), "IN", &["INNER"], "id"),
        (
            "['statistics'] USE-MODULES statistics.ME§".to_owned(),
            "statistics.ME",
            &["statistics.MEDIAN"],
            "MEDIAN",
        ),
        ("['ra§'] USE-MODULES".to_owned(), "ra", &["rates", "statistics", "io"], "DUP"),
        ("[1] 'POP' [.wi§ TRUE] ~> MAP".to_owned(), "wi", &["with_key", "depth"], "comparator"),
        ("# forthic: modern\n1 .total ! .to§ @".to_owned(), "to", &["total"], "to"),
        ("# forthic: typescript\n: F .n ! 'a ${§}' PRINT ;".to_owned(), "", &["n"], "DUP"),
        (sampled("'st§' GROUP-BY-FIELD"), "st", &["id", "status", "owner"], "team"),
        (sampled("\"'owner' REC@ 't§' REC@\" MAP"), "t", &["name", "team"], "id"),
        (sampled("\"['owner' '§'] REC@\" MAP"), "", &["team"], "id"),
        (sampled("'.[].owner.n§' JQ@"), "n", &["name"], "id"),
        (sampled(": UNCALLED 'st§\n"), "st", &["status", "team"], "st"),
        ("# DU§".to_owned(), "", &[], "DUP"),
    ] {
        editor.open(MAIN, &program);
        let offers = editor.ask_here("completion", json!({}));
        let named = |name: &str| items(&offers).iter().find(|it| it["label"] == name);
        for name in offered {
            let offer = named(name).unwrap_or_else(|| panic!("no {name} in {program}"));
            assert_eq!(
                editor.slice(&editor.uri(MAIN), &offer["textEdit"]["range"]),
                replaced,
                "{program}"
            );
        }
        assert!(named(absent).is_none(), "{absent} in {program}");
    }
}

/// The tokens of the given type.
fn coloured(editor: &mut Editor, kind: &str) -> Vec<String> {
    let numbers: Vec<u64> =
        serde_json::from_value(editor.ask_here("semanticTokens/full", json!({}))["data"].take())
            .unwrap();
    let legend = &editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column) = (0, 0);
    let text = |token: &[u64]| {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let at = |character| json!({ "line": line, "character": character });
        let range: Value = json!({ "start": at(column), "end": at(column + token[2]) });
        (legend[token[3] as usize] == kind).then(|| editor.slice(&editor.uri(MAIN), &range))
    };
    numbers.chunks(5).filter_map(text).collect()
}

#[test]
fn a_string_is_code_where_it_is_run() {
    let mut editor = Editor::with(
        ": APPLY MAP ;\r\n'DUP' PRINT [[1]] \"'DUP' MAP\" MAP\r\n[2] '3 -' APPLY '3 -' APPLY '''𝄞\r\nb''' .x !",
    );
    assert_eq!(coloured(&mut editor, "string"), ["'DUP'", "'''𝄞", "b'''"]);
    assert_eq!(coloured(&mut editor, "number"), ["1", "2", "3", "3"]);
    assert_eq!(coloured(&mut editor, "variable"), [".x"]);
    assert_eq!(
        coloured(&mut editor, "function").join(" "),
        "APPLY MAP PRINT DUP MAP MAP - APPLY - APPLY !"
    );

    editor.open(MAIN, ": F 'half\n[1] 'DUP *' MAP 'data' PRINT");
    assert_eq!(coloured(&mut editor, "string"), ["'half", "'data'"]);
}
