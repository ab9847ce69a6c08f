//! `--lines`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::folder::{Folder, Outcome};

#[test]
fn each_line_gets_an_answer_and_state_is_kept() {
    let folder = Folder::with_job(
        "['total'] VARIABLES  @: RATE 'once' PRINT 2 ;  : LENGTH LENGTH RATE * ;
         'n' REC@ LENGTH  total @ + total !@",
    );
    folder.write("stdin", "{\"n\": \"a\"}\r\n\r\n{\"n\": \"bc\"}");
    folder.write("rows.csv", "Title\n\nn;m\na;1\n;\nbc;2\n");
    assert_eq!(folder.both("job", &["--lines"]).succeeds(), "once\n2\n6\n");
    assert_eq!(
        folder.both("job", &["--lines", "--json", "-i", "rows.csv"]).succeeds(),
        "once\n[2]\n[6]\n"
    );
    assert_eq!(
        folder.forthic(&["run", "--native", "job.forthic", "--lines", "--max-steps=9"]).succeeds(),
        "once\n2\n6\n"
    );

    folder.write("stdin", b"{\"n\": \"\xc3\xa9\"}\n{\"n\": 5}\n{\n\"\xe9\"\n{\"n\": \"b\"}\n");
    let Outcome { status, stdout, stderr } = folder.both("job", &["--lines"]);
    assert_eq!(
        (status, stdout.as_str(), stderr.matches("error:").count()),
        (Some(1), "once\n2\n", 1)
    );
    let Outcome { status, stdout, stderr } = folder.both("job", &["--lines", "--keep-going"]);
    assert_eq!((status, stdout.as_str()), (Some(1), "once\n2\n4\n"));
    let errors: Vec<_> = stderr.lines().filter(|line| line.starts_with("error:")).collect();
    assert_eq!(errors.len(), 3, "{stderr}");
    (2..)
        .zip(errors)
        .for_each(|(line, error)| assert!(error.contains(&format!("line {line} ")), "{error}"));

    folder.write("rows.csv", "n,m\n1\na,1\n\"b\n");
    let Outcome { status, stdout, stderr } =
        folder.both("job", &["--lines", "--keep-going", "-i", "rows.csv"]);
    assert_eq!((status, stdout.as_str()), (Some(1), "once\n2\n"));
    assert!(stderr.contains("line 2") && stderr.contains("line 4"), "{stderr}");
    folder.both("job", &["--lines", "--keep-going", "-i", "."]).fails(1, &["the input `.`"]);
}

#[test]
fn what_a_line_defines_is_there_for_the_next() {
    let folder = Folder::with_job(": F 1 ;  INTERPRET F");
    folder.write(
        "stdin",
        r#""': G 5 ;' INTERPRET"
"G 7 'v' !"
": F 9 ;"
"v @"
"#,
    );
    assert_eq!(folder.both("job", &["--lines"]).succeeds(), "1\n[5,1]\n9\n[7,1]\n");
}

#[test]
fn a_filter_answers_at_once_and_ends_with_its_pipe() {
    let folder = Folder::with_job("2 *");
    for mut command in folder.job_commands(&["--lines"]) {
        let mut filter = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut input, mut answer) = (filter.stdin.take().unwrap(), String::new());
        input.write_all(b"21\n").unwrap();
        BufReader::new(filter.stdout.take().unwrap()).read_line(&mut answer).unwrap();
        while input.write_all(&b"1\n".repeat(1000)).is_ok() {}
        let ending = filter.wait_with_output().unwrap();
        assert_eq!(
            (answer.as_str(), ending.status.code(), ending.stderr),
            ("42\n", Some(0), Vec::new())
        );
    }
}
