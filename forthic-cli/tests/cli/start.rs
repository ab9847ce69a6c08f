//! What a program finds when it starts: several inputs, and the variables of `--set`.

use std::process::Stdio;

use crate::folder::{Folder, Outcome};

#[test]
fn inputs_are_pushed_in_turn() {
    let folder = Folder::with(&[
        ("job.forthic", "LENGTH -"),
        ("a.json", "10"),
        ("b.csv", "n\n1\n2\n"),
        ("c.jsonl", "1\n2\n"),
        ("stdin", "3\n"),
    ]);
    folder.forthic(&["check", "job.forthic"]).fails(1, &["--inputs"]);
    folder.forthic(&["build", "job.forthic", "--inputs", "2"]).succeeds();
    let both = ["-i", "a.json", "-i", "b.csv"];
    assert_eq!(folder.both("job", &both).succeeds(), "8\n");
    let native = folder.forthic(&[&["run", "--native", "job.forthic"], &both[..]].concat());
    assert_eq!(native.succeeds(), "8\n");
    for mut command in folder.job_commands(&["-i", "-", "-i", "-"]) {
        Outcome::of(&mut command).fails(2, &["only once"]);
    }
    let streams = folder.forthic(&["run", "-e", "2 *", "--lines", "-i", "c.jsonl", "-i", "-"]);
    assert_eq!(streams.succeeds(), "2\n4\n6\n");

    folder.both("job", &[]).fails(1, &["`-i -`"]);
    for mut command in folder.job_commands(&[]) {
        let outcome = Outcome::of(command.stdin(Stdio::null()));
        assert!(outcome.status == Some(1) && !outcome.stderr.contains("-i -"), "{outcome:?}");
    }
}

#[test]
fn set_gives_a_variable_its_text_whatever_the_compiler_was_told() {
    let text = "a=' 1 + \" ${b}";
    let (setting, shown) = (format!("team={text}"), format!("{text}\n"));
    let programs: [(&str, &[&str]); 6] = [
        ("['team'] VARIABLES {m .team @ } team @ DEFAULT", &[]),
        (": SHOWN team @ ; SHOWN", &["--set", "team"]),
        ("'.team' INTERPOLATE", &[]),
        ("'code' @ INTERPRET", &[]),
        ("# forthic: modern\n.team @", &["--no-check"]),
        ("# forthic: modern\n: SHOWN team ; SHOWN", &["--set", "team=ignored"]),
    ];
    for (program, told) in programs {
        let folder = Folder::with(&[("job.forthic", program)]);
        folder.forthic(&[&["build", "job.forthic"], told].concat()).succeeds();
        let options = ["--set", "team=earlier", "--set", &setting, "--set", "code=team @"];
        assert_eq!(folder.both("job", &options).succeeds(), shown, "{program}");
        if told.contains(&"--set") {
            folder.binary("job", &[]).fails(1, &["`--set team=VALUE`"]);
        }
    }
}

#[test]
fn a_set_variable_hides_no_word_and_lasts_from_line_to_line() {
    let folder = Folder::with_job("LENGTH .n @ >INT + .n !@ .missing @");
    folder.write("stdin", "[1]\n[1, 2]\n");
    let options = ["--lines", "--set", "n=10", "--set", "LENGTH=x"];
    assert_eq!(folder.both("job", &options).succeeds(), "[11,null]\n[13,null]\n");
    folder.both("job", &["--set", "n"]).fails(2, &["NAME=VALUE"]);
    folder.both("job", &["--set", "1=2"]).fails(2, &["starts with a letter"]);
}

#[test]
fn check_takes_code_and_the_names_of_set_variables() {
    let folder = Folder::with(&[]);
    let check =
        |more: &[&str]| folder.forthic(&[&["check", "--deny-warnings", "-e"], more].concat());
    check(&["team @"]).fails(1, &["unknown word `team`", "<command line>"]);
    check(&["taem @", "--set", "team"]).fails(1, &["did you mean `team`?"]);
    check(&[".team @"]).fails(1, &["never set"]);
    for program in ["team @", ".team @", "# forthic: modern\n.team @"] {
        check(&[program, "--set", "team", "--deny-dynamic"]).succeeds();
    }
}
