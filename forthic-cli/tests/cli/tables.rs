//! The choices about a table, and the warnings that name them.

use crate::folder::{Folder, Outcome};

#[test]
fn a_doubt_about_the_input_names_the_flag_that_ends_it() {
    let folder = Folder::with_job("");
    folder.write("a.csv", "Staff\nid:zip\n7:01234\n");
    let flags = ["-i", "a.csv", "--delimiter", ":", "--typed"];
    let record = r#"{"id":7,"zip":"01234"}"#;
    for (mode, answer) in
        [(&[][..], format!("[{record}]\n")), (&["--lines"], format!("{record}\n"))]
    {
        let Outcome { status, stdout, stderr } = folder.both("job", &[&flags, mode].concat());
        assert_eq!((status, &stdout, stderr.lines().count()), (Some(0), &answer, 1));
        assert!(
            stderr.contains("skipped line 1") && stderr.contains("`--header-line 2`"),
            "{stderr}"
        );
        let stated = [&flags, mode, &["--header-line", "2"]].concat();
        assert_eq!(folder.both("job", &stated).succeeds(), answer);
    }
}

#[test]
fn a_word_warns_when_it_runs_even_of_a_constant() {
    let folder = Folder::with_job(
        "'Staff\nid,by\n7,Al' CSV>RECS POP  'Staff\nid,by\n7,Al' [.header_line 2] ~> CSV>RECS",
    );
    let Outcome { status, stdout, stderr } = folder.both("job", &[]);
    assert_eq!((status, stdout.as_str()), (Some(0), "[{\"id\":\"7\",\"by\":\"Al\"}]\n"));
    assert_eq!(stderr.lines().count(), 1);
    assert!(
        stderr.starts_with("warning: ") && stderr.contains("`[.header_line 2] ~>`"),
        "{stderr}"
    );
    folder.forthic(&["check", "job.forthic"]).succeeds();
}
