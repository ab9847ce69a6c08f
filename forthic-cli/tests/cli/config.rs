//! `forthic.toml`.

use crate::folder::{Folder, Outcome};

fn project() -> Folder {
    Folder::with(&[
        (
            "forthic.toml",
            "dialect = 'modern'\ninclude = ['lib']\nhost = ['crm.host']\ntrust = ['jira']\n",
        ),
        ("crm.host", "crm.TIER ( name:string -- tier:string )"),
        ("lib/sums.forthic", ": TOTAL 1 SWAP RANGE SUM ;"),
        ("src/job.forthic", "['sums'] USE-MODULES 4 TOTAL"),
        (
            "src/hosted.forthic",
            "['crm' 'jira'] [.prefixed TRUE] ~> USE-MODULES 'a' crm.TIER jira.ANY",
        ),
    ])
}

#[test]
fn every_command_reads_it_from_a_folder_above() {
    let folder = project();
    assert_eq!(folder.forthic(&["run", "src/job.forthic"]).succeeds(), "10\n");
    folder.forthic(&["build", "src/job.forthic"]).succeeds();
    assert_eq!(folder.binary("job", &[]).succeeds(), "10\n");
    folder
        .forthic(&["check", "src/job.forthic", "src/hosted.forthic", "--host", "crm.host"])
        .succeeds();
    folder.forthic(&["build", "src/hosted.forthic", "--project", "out"]).succeeds();
    assert_eq!(folder.read("out/src/main.rs").matches(r#""TIER""#).count(), 1);

    let from_inside = |arguments: &[&str]| {
        Outcome::of(folder.forthic_command(arguments).current_dir(folder.path("src")))
    };
    assert_eq!(from_inside(&["run", "-e", "['sums'] USE-MODULES 3 TOTAL"]).succeeds(), "6\n");
    from_inside(&["run", "-e", "['sums'] USE-MODULES TOTAL"])
        .fails(1, &[" ../lib/sums.forthic:1:"]);
}

#[test]
fn the_command_line_and_the_program_come_first() {
    let folder = project();
    assert_eq!(folder.forthic(&["run", "-e", "[1 2] 1 DROP"]).succeeds(), "[1,2]\n");
    assert_eq!(
        folder.forthic(&["run", "--dialect", "default", "-e", "[1 2] 1 DROP"]).succeeds(),
        "[2]\n"
    );
    assert_eq!(
        folder.forthic(&["run", "-e", "# forthic: default\n[1 2] 1 DROP"]).succeeds(),
        "[2]\n"
    );
    folder.forthic(&["build", "src/hosted.forthic"]).fails(1, &["unknown module `crm`"]);
}

#[test]
fn a_mistake_in_it_has_a_place() {
    for (text, message) in [
        ("\nincludes = []", "forthic.toml:2:1: unknown field `includes`"),
        ("dialect = 'rust'", "forthic.toml:1:11: unknown dialect `rust`"),
        ("include = 'lib'", "forthic.toml:1:11: invalid type"),
        ("host = ['absent']", "cannot read `absent`"),
    ] {
        Folder::with(&[("forthic.toml", text)]).forthic(&["check", "-e", "1"]).fails(1, &[message]);
    }
}
