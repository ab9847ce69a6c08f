//! `--threads`, and `--lines` on inputs of many chunks.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::thread;

use crate::folder::{Folder, Outcome};

const LINES: usize = 12_000;

/// Its rounds are independent. One never ends if `n` is negative.
const DOUBLE: &str = "['control'] USE_MODULES  'n' REC@  'DUP 0 <' '' WHILE  2 *";

/// A line for each number from 1, but for those that are `replaced`.
fn numbered(line: fn(usize) -> String, replaced: &[(usize, &str)]) -> String {
    let own = |n| replaced.iter().find(|(at, _)| *at == n).map(|(_, text)| format!("{text}\n"));
    (1..=LINES).map(|n| own(n).unwrap_or_else(|| line(n))).collect()
}

/// Long enough that threads share the reading of such lines in any program.
fn event(n: usize) -> String {
    format!("{{\"n\": {n}, \"unused\": \"{:130}\"}}\n", "é")
}

fn doubled(numbers: impl Iterator<Item = usize>) -> String {
    numbers.map(|n| format!("{}\n", 2 * n)).collect()
}

/// What the job does with any number of threads, built or not.
fn on_any_threads(folder: &Folder, arguments: &[&str]) -> Outcome {
    let [one, three] =
        ["1", "3"].map(|count| folder.both("job", &[arguments, &["--threads", count]].concat()));
    assert_eq!(one, three);
    one
}

/// The first line number in each message.
fn lines_named(stderr: &str) -> Vec<usize> {
    let number = |message: &str| {
        let (_, rest) = message.split_once("line ")?;
        rest.split(|next: char| !next.is_ascii_digit()).next()?.parse().ok()
    };
    let is_message = |line: &&str| line.starts_with("error:") || line.starts_with("warning:");
    stderr.lines().filter(is_message).filter_map(number).collect()
}

#[test]
fn the_count_is_one_or_more() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.forthic(&["run", "-e", "1", "--threads", "100000"]).succeeds(), "1\n");
    folder.forthic(&["run", "-e", "1", "--threads", "0"]).fails(2, &["--threads", "1 or more"]);
}

#[test]
fn a_whole_input_gives_the_same_sum_warning_and_error() {
    let folder = Folder::with_job("\"'n' REC@ 0.1 *\" MAP SUM");
    let run = |replaced| {
        folder.write("in.jsonl", numbered(event, replaced));
        on_any_threads(&folder, &["-i", "in.jsonl"])
    };
    let sum: f64 = run(&[]).succeeds().trim().parse().unwrap();
    assert_eq!(sum.round(), 7_200_600.0);
    assert_eq!(lines_named(&run(&[(9_000, r#"{"n": 1, "n": 2}"#)]).stderr), [9_000]);
    run(&[(5_000, r#"{"n": {}}"#)]).fails(1, &["`*`"]);
    run(&[(5_000, r#"{"n": {}}"#), (9_000, "{,}")]).fails(1, &["the input", "line 9000"]);
}

#[test]
fn faults_in_mid_file_keep_their_lines_and_their_order() {
    let folder = Folder::with_job(DOUBLE);
    let faults = [(4_000, ""), (5_000, r#"{"n": {}}"#), (8_000, "{,}"), (11_000, r#"{"n": {}}"#)];
    folder.write("stdin", numbered(event, &faults));
    let is_good = |n: &usize| faults.iter().all(|(at, _)| at != n);

    for input in ["stdin", "-"] {
        let Outcome { status, stdout, stderr } = on_any_threads(&folder, &["--lines", "-i", input]);
        assert_eq!((status, lines_named(&stderr)), (Some(1), vec![5_000]));
        assert_eq!(stdout, doubled((1..5_000).filter(is_good)));

        let Outcome { status, stdout, stderr } =
            on_any_threads(&folder, &["--lines", "--keep-going", "-i", input]);
        assert_eq!((status, lines_named(&stderr)), (Some(1), vec![5_000, 8_000, 11_000]));
        assert_eq!(stdout, doubled((1..=LINES).filter(is_good)));
    }

    // A later round that never ends is never reached.
    for fault in [r#"{"n": {}}"#, "{,}"] {
        folder.write("stdin", numbered(event, &[(7_000, fault), (8_500, r#"{"n": -1}"#)]));
        let Outcome { stdout, stderr, .. } = on_any_threads(&folder, &["--lines", "-i", "stdin"]);
        assert_eq!((stdout, lines_named(&stderr)), (doubled(1..7_000), vec![7_000]));
    }
}

#[test]
fn a_table_keeps_its_lines_and_gets_one_header() {
    let folder = Folder::with_job("'n' REC@ 0 - 2 * 'x' !  {'twice' 'x' @}");
    let row = |n| format!("{n},{:130}\n", "a");
    let faults = [(1, "n,note"), (3_000, "3000,\"two\nlines\""), (6_000, "x,y"), (9_000, "1,2,3")];
    folder.write("in.csv", numbered(row, &faults));
    let arguments = ["--lines", "--keep-going", "--typed", "-i", "in.csv", "--output", "csv"];
    let Outcome { stdout, stderr, .. } = on_any_threads(&folder, &arguments);
    assert_eq!(lines_named(&stderr), [6_001, 9_001]);
    let answered = (2..=LINES).filter(|n| ![6_000, 9_000].contains(n));
    assert_eq!(stdout, format!("twice\n{}", doubled(answered)));
}

#[test]
fn a_pipe_that_slows_down_is_answered_line_by_line() {
    let folder = Folder::with_job(DOUBLE);
    for mut command in folder.job_commands(&["--lines", "--threads", "3"]) {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut filter = command.spawn().unwrap();
        let mut input = filter.stdin.take().unwrap();
        let mut answers = BufReader::new(filter.stdout.take().unwrap()).lines().map(Result::unwrap);
        thread::scope(|scope| {
            scope.spawn(|| input.write_all(numbered(event, &[]).as_bytes()).unwrap());
            assert_eq!(answers.nth(LINES - 1), Some((2 * LINES).to_string()));
        });
        for n in 1..=3 {
            input.write_all(event(n).as_bytes()).unwrap();
            assert_eq!(answers.next(), Some((2 * n).to_string()));
        }
        // It ends at a fault although the pipe stays open.
        input.write_all(b"{\"n\": {}}\n").unwrap();
        assert_eq!(filter.wait().unwrap().code(), Some(1));
    }
}
