//! The module `io`, on real arguments, streams and files.

use std::fs;

use crate::folder::{Folder, Outcome};

const WC: &str = include_str!("../../../examples/wc.forthic");

#[test]
fn the_word_counter_takes_arguments_and_standard_input() {
    let folder = Folder::with(&[("wc.forthic", WC), ("stdin", "a b\nc\n"), ("-é.txt", "one")]);
    folder.forthic(&["build", "wc.forthic", "--deny-dynamic"]).succeeds();
    assert_eq!(folder.both("wc", &[]).succeeds(), "2 3 6\n");
    let Outcome { status, stdout, stderr } = folder.both("wc", &["--", "absent", "-é.txt"]);
    assert_eq!((status, stdout.as_str()), (Some(1), "0 1 3 -é.txt\n"));
    assert!(stderr.starts_with("`READ-FILE` cannot read `absent`"), "{stderr}");
}

#[test]
fn a_file_is_replaced_whole_and_the_status_is_the_programs() {
    let library =
        "['io'] USE_MODULES  : SAVE 'NAME' ENV 'out.txt' WRITE-FILE 7 EXIT ; ['SAVE'] EXPORT";
    let folder =
        Folder::with(&[("job.forthic", "['lib'] USE_MODULES SAVE"), ("lib.forthic", library)]);
    for native in [&[][..], &["--native"]] {
        folder.write("out.txt", "earlier, and longer");
        fs::hard_link(folder.path("out.txt"), folder.path("reader")).unwrap();
        let mut run = folder.forthic_command(&[&["run", "job.forthic"], native].concat());
        let outcome = Outcome::of(run.env("NAME", "new"));
        assert_eq!(
            (outcome.status, outcome.stderr.lines().find(|line| line.contains("error"))),
            (Some(7), None)
        );
        assert_eq!([folder.read("out.txt"), folder.read("reader")], ["new", "earlier, and longer"]);
        fs::remove_file(folder.path("reader")).unwrap();
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
    }
}

#[test]
fn data_cannot_reach_files() {
    let code = r#""['io'] USE_MODULES 'x' 'made' WRITE-FILE""#;
    let folder = Folder::with(&[("job.forthic", "INTERPRET"), ("code.json", code)]);
    folder.forthic(&["build", "job.forthic"]).succeeds();
    folder.both("job", &["-i", "code.json"]).fails(1, &["unknown module `io`"]);
    assert!(!folder.path("made").exists());
}

#[test]
fn the_typescript_dialect_has_files_with_the_path_first() {
    let program = r"# forthic: typescript
        ['fs'] USE-MODULES  : PATH ['.' 'x' '..' 'out.txt'] JOIN-PATH ;
        PATH 'a\n' WRITE-FILE  PATH 'b' APPEND-FILE
        [PATH READ-FILE-LINES  PATH FILE-EXISTS?  PATH DIR-EXISTS?  PATH BASENAME  '/a/b' DIRNAME]";
    let folder = Folder::with(&[("job.forthic", program)]);
    folder.forthic(&["build", "job.forthic"]).succeeds();
    assert_eq!(folder.both("job", &[]).stdout, "[[\"a\",\"b\"],true,false,\"out.txt\",\"/a\"]\n");
    assert_eq!(folder.read("out.txt"), "a\nb");
}
