//! `--sample`, the comment that names one, and `--strict`.

use crate::folder::Folder;

const MISSPELT: &str = "\"'untis' REC@\" MAP";
const TABLE: &str = "region,units\nnorth,12\nsouth,7\n";

fn folder() -> Folder {
    Folder::with(&[
        ("misspelt.forthic", MISSPELT),
        ("total.forthic", "\"'units' REC@ 2 *\" MAP +"),
        ("row.forthic", "'units' REC@ 2 *"),
        ("sales.csv", TABLE),
        ("sub/named.forthic", "# forthic: sample data/sales.csv --typed\n\"'untis' REC@\" MAP"),
        ("sub/data/sales.csv", TABLE),
        ("lost.forthic", "# forthic: sample absent.json\n1"),
    ])
}

fn warnings(folder: &Folder, arguments: &str) -> String {
    let outcome = folder.forthic_without_rust(&arguments.split(' ').collect::<Vec<_>>());
    let warnings = outcome.stderr.clone();
    outcome.succeeds();
    warnings
}

#[test]
fn a_misspelt_field_is_a_warning_unless_those_are_denied() {
    let folder = folder();
    assert_eq!(warnings(&folder, "check misspelt.forthic"), "");
    assert!(
        warnings(&folder, "check misspelt.forthic --sample sales.csv")
            .contains("did you mean `units`?")
    );
    folder
        .forthic(&["build", "misspelt.forthic", "--sample", "sales.csv", "--deny-warnings"])
        .fails(1, &["no field `untis`", "`region` and `units`"]);
}

#[test]
fn a_sample_is_read_as_a_run_would_read_it() {
    let folder = folder();
    assert!(warnings(&folder, "check total.forthic --sample sales.csv").contains("still text"));
    assert_eq!(warnings(&folder, "check total.forthic --sample sales.csv --typed"), "");
    assert!(
        warnings(&folder, "check row.forthic --sample sales.csv --typed").contains("of an array")
    );
    assert_eq!(warnings(&folder, "check row.forthic --sample sales.csv --typed --lines"), "");
}

#[test]
fn a_comment_names_a_sample_beside_the_program() {
    let folder = folder();
    assert!(warnings(&folder, "check sub/named.forthic").contains("did you mean `units`?"));
    assert!(warnings(&folder, "check lost.forthic").contains("cannot read `absent.json`"));
    folder
        .forthic(&["check", "total.forthic", "--sample", "absent.json"])
        .fails(1, &["absent.json"]);
}

#[test]
fn a_sample_changes_no_code() {
    let emit = |more: &[&str]| {
        folder().forthic_without_rust(&[&["emit", "total.forthic"], more].concat()).succeeds()
    };
    assert_eq!(emit(&[]), emit(&["--sample", "sales.csv", "--typed"]));
}

#[test]
fn only_the_start_of_a_huge_sample_is_read() {
    let rows = r#"{"units": 1, "note": "a, [b] \"c\""}, "#.repeat(200_000);
    let lines = "north,12\n".repeat(600_000);
    let folder = Folder::with(&[
        ("misspelt.forthic", MISSPELT),
        ("nested.forthic", &format!("DUP 'later' REC@ SWAP 'rows' REC@ {MISSPELT}")),
        ("rows.json", &format!("[{rows} no JSON")),
        ("nested.json", &format!(r#"{{"rows": [{rows} no JSON"#)),
        ("rows.csv", &format!("region,units\n{lines}\"no end")),
    ]);
    for pair in [
        "misspelt.forthic --sample rows.json",
        "nested.forthic --sample nested.json",
        "misspelt.forthic --sample rows.csv",
    ] {
        let said = warnings(&folder, &format!("check {pair}"));
        assert!(
            said.contains("the start of the sample") && said.matches("warning:").count() == 1,
            "{said}"
        );
    }
}

#[test]
fn strict_mode_lists_fields_that_a_binary_would_not_load() {
    let folder = folder();
    for way in [&["run"][..], &["run", "--native"]] {
        let run = |more: &[&str]| {
            folder.forthic(&[way, &["misspelt.forthic", "-i", "sales.csv"], more].concat())
        };
        assert!(run(&[]).succeeds().contains("null"));
        run(&["--strict"])
            .fails(1, &["no field `untis` in a record that has `region` and `units`"]);
    }
}
