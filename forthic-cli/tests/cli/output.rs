//! `--output`, from the interpreter and from a built binary.

use crate::folder::{Folder, Outcome};

/// Its program leaves the items of each input.
struct Job(Folder);

impl Job {
    fn run(&self, input: &str, arguments: &[&str]) -> Outcome {
        self.0.write("stdin", input);
        self.0.both("job", &[&["-i", "-"], arguments].concat())
    }

    fn prints(&self, input: &str, format: &str) -> String {
        self.run(input, &["--output", format]).succeeds()
    }

    fn streams(&self, input: &str, format: &str) -> Outcome {
        self.run(input, &["--lines", "--keep-going", "--output", format])
    }
}

#[test]
fn each_format_prints_a_stack_and_a_stream() {
    let job = Job(Folder::with_job("UNPACK"));
    let mixed = r#"["a", [1, "b", {"c": null}]]"#;
    assert_eq!(job.prints(mixed, "json"), "\"a\"\n[1,\"b\",{\"c\":null}]\n");
    assert_eq!(job.prints(mixed, "jsonl"), "\"a\"\n1\n\"b\"\n{\"c\":null}\n");
    assert_eq!(job.prints(mixed, "text"), "a\n1\nb\n{\"c\":null}\n");
    assert_eq!(job.prints(r#"[{"a": [1]}]"#, "pretty"), "{\n  \"a\": [\n    1\n  ]\n}\n");

    let dates = job.0.forthic(&["run", "-e", "[2024-01-02 9:30]", "--output", "text"]);
    assert_eq!(dates.succeeds(), "2024-01-02\n09:30:00\n");

    let records = r#"[[{"a": "=1+1", "b": [1, 2]}, {"c": -5, "a": "x,y"}]]"#;
    assert_eq!(job.prints(records, "csv"), "a,b,c\n'=1+1,\"[1,2]\",\n\"x,y\",,-5\n");
    assert_eq!(job.prints(records, "tsv"), "a\tb\tc\n'=1+1\t[1,2]\t\nx,y\t\t-5\n");
    assert_eq!(job.prints(r#"[{"@a": 1}]"#, "csv"), "'@a\n1\n");
    assert_eq!(job.prints("[[[1, 2], [3]]]", "csv"), "1,2\n3\n");
    assert_eq!(job.prints("[[1, 2]]", "csv"), "1\n2\n");
    assert_eq!(job.prints("[[]]", "csv"), "");
    job.run(r#"[[{"a": 1}, 2]]"#, &["--output", "csv"]).fails(1, &["mix records", "row 2"]);
    job.0.binary("job", &["--output", "csv", "--json"]).fails(2, &["--json"]);

    let lines = "[\"a\"]\n[]\n[[1, 2], 3]\n";
    assert_eq!(job.streams(lines, "jsonl").succeeds(), "\"a\"\n[1,2]\n3\n");
    assert_eq!(job.streams(lines, "text").succeeds(), "a\n[1,2]\n3\n");
    assert_eq!(job.streams(lines, "csv").succeeds(), "a\n1,2\n3\n");
    assert_eq!(job.run(lines, &["--lines"]).succeeds(), "\"a\"\n[]\n[[1,2],3]\n");

    let rows = r#"[]
        [{"a": 1, "b": 2}]
        [[{"b": 3}, {"new": 4}]]
        [[{"b": 5, "a": 6}, {"a": 7}]]"#;
    let Outcome { status, stdout, stderr } = job.streams(rows, "csv");
    assert_eq!((status, stdout.as_str()), (Some(1), "a,b\n1,2\n6,5\n7,\n"));
    assert!(stderr.contains("line 3") && stderr.contains("\"new\""), "{stderr}");
}
