//! Programs and data as people save them.

use crate::folder::Folder;

/// `text` in each encoding and with each kind of line end.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let endings = [
        text.to_owned(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r\n").trim_end_matches(['\r', '\n']).to_owned(),
        text.trim_end_matches(['\r', '\n']).to_owned(),
    ];
    let encodings = |text: String| {
        let marked = format!("\u{feff}{text}");
        let utf_16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let windows_1252 = text
            .chars()
            .map(|character| if character == '€' { 0x80 } else { u8::try_from(character).unwrap() })
            .collect();
        [
            utf_16(&marked, u16::to_le_bytes),
            utf_16(&marked, u16::to_be_bytes),
            utf_16(&text, u16::to_le_bytes),
            windows_1252,
            marked.into(),
            text.into(),
        ]
    };
    endings.into_iter().flat_map(encodings).collect()
}

#[test]
fn a_saved_program_is_the_clean_one() {
    let program = "#!/usr/bin/env -S forthic run\n# forthic: modern\n['lib'] USE-MODULES # note\nPRICE 'é\n' 1 DROP\n";
    let folder = Folder::with(&[("job.forthic", program), ("lib.forthic", ": PRICE '5 €\n' ;\n")]);
    // Only a final newline shows in the source that the binary quotes.
    let emit = || folder.forthic(&["emit", "job.forthic"]).succeeds().replace("\\n\"", "\"");
    let rust = emit();
    for (program, library) in savings(program).into_iter().zip(savings(&folder.read("lib.forthic")))
    {
        folder.write("job.forthic", program);
        folder.write("lib.forthic", library);
        assert_eq!(folder.forthic(&["run", "job.forthic"]).succeeds(), "5 €\n\né\n\n");
        assert_eq!(emit(), rust);
    }
    folder.forthic(&["build", "job.forthic"]).succeeds();
    folder.both("job", &[]).succeeds();
}

#[test]
fn pasted_characters_in_a_program_are_named() {
    let (quote, space) = (["curly quote", "straight"], ["no-break", "replace it"]);
    for (program, [cause, remedy]) in [
        ("1\n “a b”", quote),
        ("1\n 'a’", quote),
        ("1\n 2\u{a0}+", space),
        ("1\n :\u{a0}F ;", space),
    ] {
        let folder = Folder::with(&[("job.forthic", program)]);
        for command in ["run", "check", "build"] {
            folder.forthic(&[command, "job.forthic"]).fails(1, &[cause, "job.forthic:2:2", remedy]);
        }
    }
}

const RECORDS: &str =
    "[{\"name\":\"Zoë\\n\\\"Z\\\"\",\"cost\":\"3,5 €\"},{\"name\":\"007\",\"cost\":\"\"}]\n";

#[test]
fn saved_data_is_the_clean_data() {
    let folder = Folder::with_job("");
    let lines = RECORDS.replace("},", "}\n\n").replace(['[', ']'], "");
    let csv = "name,cost\n\"Zoë\n\"\"Z\"\"\",\"3,5 €\"\n007,\n";
    let semicolons = "name;cost\n\"Zoë\n\"\"Z\"\"\";3,5 €\n007;\n";
    let tsv = semicolons.replace(';', "\t");
    for (name, text) in [("a.json", RECORDS), ("a.JsonL", &lines), ("a.CSV", csv), ("a.Tsv", &tsv)]
    {
        for bytes in savings(text) {
            folder.write(name, bytes);
            assert_eq!(folder.both("job", &["-i", name]).succeeds(), RECORDS, "{name}");
        }
    }
    let layouts = [
        semicolons.to_owned(),
        tsv.clone(),
        format!("sep=|\n{}", semicolons.replace(';', "|")),
        format!("Costs\n{csv}"),
        format!("Costs, in euros\n\n{semicolons}"),
        format!("\nCosts;\n;\n{semicolons};\n\n"),
        "name,cost,,\n,,,\n\"Zoë\n\"\"Z\"\"\",\"3,5 €\",,\n  \n007,,,\n".to_owned(),
    ];
    for text in layouts {
        folder.write("a.json", &text);
        folder.write("stdin", &text);
        assert_eq!(
            folder.both("job", &["-i", "a.json", "--format", "csv"]).succeeds(),
            RECORDS,
            "{text}"
        );
        assert_eq!(folder.both("job", &["--format", "CSV"]).succeeds(), RECORDS, "{text}");
    }

    folder.write("a.tsv", b"a,b\n\xe4\xf6\xfc\xc4\xd6\xdc\xdf,\xb7\xb7\xb7\xb7\xb7\xb7");
    assert_eq!(
        folder.both("job", &["-i", "a.tsv"]).succeeds(),
        "[{\"a\":\"äöüÄÖÜß\",\"b\":\"······\"}]\n"
    );
    folder.write("a.jsonl", "123456789012345678901234567890");
    assert_eq!(
        folder.both("job", &["-i", "a.jsonl"]).succeeds(),
        "[123456789012345678901234567890]\n"
    );

    let faults: [(&str, &[u8], &[&str]); 14] = [
        (
            "a.csv",
            b"a,b\n1,2\n\n3\n",
            &["`a.csv`", "line 4", "header (2), got 1", "add the missing"],
        ),
        ("a.csv", b"a,b\n1,2\n3,4,5\n", &["line 3", "got 3", "quote a cell"]),
        (
            "a.tsv",
            b"Title\na\tb\ta\n1\t2\t3\n",
            &["two columns named \"a\"", "line 2", "rename column 3"],
        ),
        ("a.csv", b"a,b\n1,\"2\n3,4\n", &["line 2", "no end", "close it"]),
        ("a.csv", b"a,b;c\n1,2;3\n", &["`,` or `;`", "sep="]),
        ("a.csv", b"a\n\xc3\xa9\n\xe9\n", &["line 3", "mixes UTF-8", "save the file as UTF-8"]),
        ("a.csv", b"\xff\xfe\0\0a\0\0\0", &["UTF-32"]),
        ("a.csv", b"a\n\xc2\xe8\xeb\xee\xed\n", &["line 2", "code page", "save the file"]),
        ("a.jsonl", b"1\n\n[2,]\n", &["line 3 column 4", "remove the comma"]),
        ("a.jsonl", b"[\n1]", &["line 1", "--format json"]),
        ("a.json", b"[-Infinity]", &["write null"]),
        ("a.json", b"{}\n{}\n", &["line 2", "--format jsonl"]),
        ("a.json", "[“a”]".as_bytes(), &["line 1 column 2", "curly quote"]),
        ("a.txt", b"a,b\n", &["--format csv"]),
    ];
    for (name, bytes, messages) in faults {
        folder.write(name, bytes);
        folder.both("job", &["-i", name]).fails(1, messages);
    }
}
