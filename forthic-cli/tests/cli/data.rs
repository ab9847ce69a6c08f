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
        format!("Costs\n\n{csv}"),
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

    let faults: [(&str, &[u8], &[&str]); 13] = [
        (
            "a.csv",
            b"a,b\n1,2\n\n3\n",
            &["`a.csv`", "line 4", "header (2), got 1", "add the missing"],
        ),
        ("a.csv", b"a,b\n1,2\n3,4,5\n", &["line 3", "got 3", "quote a cell"]),
        ("a.csv", b"a,b\n1,\"2\n3,4\n", &["line 2", "no end", "close it"]),
        ("a.csv", b"a,b;c\n1,2;3\n", &["`,` or `;`", "sep="]),
        ("a.csv", b"a\n\xc3\xa9\n\xe9\n", &["line 3", "mixes UTF-8", "save the file as UTF-8"]),
        ("a.csv", b"\xff\xfe\0\0a\0\0\0", &["UTF-32"]),
        ("a.csv", b"PK\x03\x04", &["workbook"]),
        ("a.jsonl", b"1\n\n[2,]\n", &["line 3 column 4", "remove the comma"]),
        ("a.jsonl", b"[\n1", &["line 1 has no end"]),
        ("a.json", b"1 2", &["--format jsonl"]),
        ("a.json", b"{}\n{}\n", &["line 2", "--format jsonl"]),
        ("a.json", "[“a”]".as_bytes(), &["line 1 column 2", "curly quote"]),
        ("a.txt", b"a,b\n", &["--format csv"]),
    ];
    for (name, bytes, messages) in faults {
        folder.write(name, bytes);
        folder.both("job", &["-i", name]).fails(1, messages);
    }
}

/// `a,b` and `1,2`, and then `3,4`, each as gzip packs it.
const MEMBERS: [&[u8]; 2] = [
    b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03\x4b\xd4\x49\xe2\x32\xd4\x31\xe2\x02\x00\
    \x7b\x07\x97\x0a\x08\x00\x00\x00",
    b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03\x33\xd6\x31\xe1\x02\x00\x3e\x2d\x72\xa9\
    \x04\x00\x00\x00",
];

#[test]
fn gzip_is_unpacked_whole_or_refused() {
    let folder = Folder::with_job("");
    let (packed, rows) = (MEMBERS.concat(), [r#"{"a":"1","b":"2"}"#, r#"{"a":"3","b":"4"}"#]);
    for name in ["a.csv.gz", "a.CSV.GZ", "a.csv", "stdin"] {
        folder.write(name, &packed);
        let input = if name == "stdin" { ["--format", "csv"] } else { ["-i", name] };
        assert_eq!(folder.both("job", &input).succeeds(), format!("[{}]\n", rows.join(",")));
        let lines = folder.both("job", &[&input[..], &["--lines"]].concat()).succeeds();
        assert_eq!(lines.lines().collect::<Vec<_>>(), rows);
    }
    for length in [0, 1, 12, packed.len() - 1] {
        folder.write("a.csv.gz", &packed[..length]);
        folder.both("job", &["-i", "a.csv.gz"]).fails(1, &["`a.csv.gz`", "truncated"]);
        assert_eq!(folder.both("job", &["-i", "a.csv.gz", "--lines"]).status, Some(1));
    }
    let mut corrupt = packed;
    corrupt[12] ^= 1;
    folder.write("a.csv.gz", corrupt);
    folder.both("job", &["-i", "a.csv.gz"]).fails(1, &["`a.csv.gz`", "corrupt"]);
}

#[test]
fn options_say_how_to_read_and_doubts_are_told() {
    let folder = Folder::with_job("");
    let read = |bytes: &[u8], arguments: &str, stdout: &str, warning: &str| {
        folder.write("stdin", bytes);
        let outcome = folder.both("job", &arguments.split(' ').collect::<Vec<_>>());
        let stderr = &outcome.stderr;
        assert!(stderr.contains(warning) && stderr.is_empty() == warning.is_empty(), "{stderr}");
        assert_eq!(outcome.succeeds(), format!("{stdout}\n"), "{arguments}");
    };
    read(b" a\r\n\r\nb", "--format lines", r#"[" a","","b"]"#, "");
    read(b"a\r\nb\n", "--format text --json", r#"["a\r\nb\n"]"#, "");
    read(b"", "--format text --json", r#"[""]"#, "");
    read(b"a\n\n", "--format lines --lines", "\"a\"\n\"\"", "");
    read(b"a\nb\n", "--format text --lines", "\"a\"\n\"b\"", "");
    read(b"a:b\n1:2\n", "-i - --delimiter :", r#"[{"a":"1","b":"2"}]"#, "");
    read(b"[1]", "-i - --typed", "[1]", "ignored `--typed`");
    read(b"{\"a\":1,\"a\":2}", "-i -", r#"{"a":2}"#, "repeats the key");
    read(b"Ren\x8e", "--format text --encoding macintosh", "René", "");
    read(
        b"\n\xcc\xee\xf1\xea\xe2\xe0",
        "--format text",
        "\nМосква",
        "windows-1251, in which line 2",
    );
    folder.both("job", &["-i", "-", "--encoding", "klingon"]).fails(2, &["klingon"]);

    folder.write("stdin", "[NaN, Infinity, -Infinity]");
    let texts = folder.forthic(&["run", "-e", "'>STR' MAP", "-i", "-"]).succeeds();
    assert_eq!(texts, "[\"nan\",\"inf\",\"-inf\"]\n");
}

#[test]
fn a_program_in_a_code_page_is_read_and_the_guess_is_told() {
    let folder = Folder::with(&[]);
    folder.write("job.forthic", b"\n'\xcc\xee\xf1\xea\xe2\xe0'");
    let outcome = folder.forthic(&["run", "job.forthic"]);
    assert!(outcome.stderr.contains("`job.forthic`: assumed the encoding"), "{}", outcome.stderr);
    assert_eq!(outcome.succeeds(), "Москва\n");
}

#[test]
fn read_file_takes_an_encoding() {
    let folder = Folder::with(&[]);
    folder.write("a.txt", b"Ren\x8e");
    let read = |options: &str| {
        let code = format!("['io'] USE-MODULES 'a.txt' {options} io.READ-FILE");
        folder.forthic(&["run", "-e", &code])
    };
    assert_eq!(read("[.encoding 'macintosh'] ~>").succeeds(), "René\n");
    assert!(read("").stderr.contains("the option `encoding`"));
    read("[.encoding 'utf-8'] ~>").fails(1, &["`a.txt`", "line 1 is not valid UTF-8"]);
    read("[.encoding 'klingon'] ~>").fails(1, &["klingon", "label"]);
}
