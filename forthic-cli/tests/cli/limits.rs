//! Runaway programs and data, under a cap on memory.

use std::process::Command;

use crate::folder::{Folder, Outcome};

const FOUR_GB: usize = 4_000_000;

/// Each is a case of one program, so that one build serves all.
const RUNAWAYS: &[(&str, &[&str], &str)] = &[
    ("0 ENDLESS", &[], "50000 calls deep"),
    ("'DUP INTERPRET' DUP INTERPRET", &[], "calls deep"),
    ("NEST PRINT", &[], "1000 levels"),
    ("NEST", &[], "1000 levels"),
    ("NEST DUP ==", &[], "100000 levels"),
    ("NEST DUP <", &[], "100000 levels"),
    ("'[' 1000000 * JSON>", &[], "1000 levels"),
    ("'[' 1000000 * INTERPRET", &[], "10000 brackets"),
    ("[1] 0 99999999999 SLICE", &[], "the limit is 100000000"),
    ("'a' 99999999999 *", &[], "the limit is 1000000000"),
    ("'a' 99999 * DUP 'a' SWAP REPLACE", &[], "the limit is 1000000000"),
    ("1 >BIG 99999999999 SHIFT-LEFT", &[], "2000000 bits"),
    ("'TRUE' '' WHILE", &["--max-steps", "1000"], "budget of 1000 steps"),
    ("0 99999999999 '1 +' TIMES-RUN", &["--max-steps", "1000"], "budget of 1000 steps"),
    ("'a' 99 'DUP CONCAT' TIMES-RUN", &["--max-size", "1000"], "size budget is 1000"),
    ("[] 9999 '0 APPEND' TIMES-RUN", &["--max-size", "1000"], "size budget is 1000"),
];

fn capped(kilobytes: usize, folder: &Folder, arguments: &[&str]) -> [Outcome; 2] {
    folder.job_commands(arguments).map(|command| {
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &format!("ulimit -v {kilobytes}; exec \"$@\""), "sh"])
            .arg(command.get_program());
        Outcome::of(shell.args(command.get_args()).current_dir(folder.path("")))
    })
}

#[test]
fn a_runaway_ends_with_a_short_message_that_try_does_not_catch() {
    let others = [
        "5000 DOWN",
        "NEST POP 1",
        "'TRUE' \"'a' 50000000 *\" WHILE",
        r"^'a' 40 * '(a*)*\1b' RE-MATCH^ TRY UNWRAP",
    ];
    let cases = RUNAWAYS
        .iter()
        .map(|(code, ..)| format!("^{code}^ TRY UNWRAP"))
        .chain(others.map(str::to_owned));
    let cases: String =
        cases.enumerate().map(|(index, code)| format!("[{index} \x10{code}\x10]\n")).collect();
    let folder = Folder::with_job(&format!(
        "[ 'control' 'numbers'] USE_MODULES
         : ENDLESS 1 + 'ENDLESS' INTERPRET 1 + ;
         : DOWN DUP 0 > '1 - DOWN 1 +' WHEN ;
         : NEST [] 1000000 '[] SWAP APPEND' TIMES-RUN ;
         [{cases}] '' SWITCH"
    ));
    let run = |index: usize, kilobytes, options: &[&str]| {
        folder.write("case.json", index.to_string());
        capped(kilobytes, &folder, &[&["-i", "case.json"], options].concat())
    };
    for (index, (code, options, message)) in RUNAWAYS.iter().enumerate() {
        for outcome in run(index, FOUR_GB, options) {
            assert!(outcome.stderr.len() < 2000, "{code}");
            outcome.fails(1, &[message]);
        }
    }
    let first = RUNAWAYS.len();
    assert_eq!(run(first, FOUR_GB, &[]).map(Outcome::succeeds), ["5000\n"; 2]);
    assert_eq!(run(first + 1, FOUR_GB, &[]).map(Outcome::succeeds), ["1\n"; 2]);
    run(first + 2, 400_000, &[])
        .into_iter()
        .for_each(|outcome| outcome.fails(1, &["out of memory"]));
    run(first + 3, FOUR_GB, &[])
        .into_iter()
        .for_each(|outcome| outcome.fails(1, &["backtracks too much"]));

    folder.write("deep.json", "[".repeat(1_000_000) + &"]".repeat(1_000_000));
    capped(FOUR_GB, &folder, &["-i", "deep.json"])
        .into_iter()
        .for_each(|outcome| outcome.fails(1, &["1000 levels"]));
}

#[test]
fn a_million_brackets_in_a_program_are_refused() {
    for (open, close) in [("[", "]"), ("{m ", "}"), ("{'k' ", "}")] {
        let folder = Folder::with(&[(
            "job.forthic",
            &format!("{}1{}", open.repeat(1_000_000), close.repeat(1_000_000)),
        )]);
        for command in ["run", "check", "build"] {
            let outcome = folder.forthic(&[command, "job.forthic"]);
            assert!(outcome.stderr.len() < 2000, "{open} in {command}");
            outcome.fails(1, &["10000 brackets", "job.forthic:1:"]);
        }
    }
}
