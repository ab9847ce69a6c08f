//! `forthic run`, interpreted and native.

use crate::folder::Folder;

#[test]
fn the_stack_is_printed_as_lines_or_as_json() {
    let (folder, code) = (Folder::with(&[]), "-1 'a b' ['c' NULL]");
    assert_eq!(
        folder.forthic_without_rust(&["run", "-e", code]).succeeds(),
        "-1\na b\n[\"c\",null]\n"
    );
    assert_eq!(
        folder.forthic(&["run", "--json", "-e", code]).succeeds(),
        "[-1,\"a b\",[\"c\",null]]\n"
    );
}

#[test]
fn faults_exit_with_1_and_wrong_usage_with_2() {
    let folder = Folder::with(&[("broken.json", "[1,")]);
    folder.forthic(&["run", "-e", "1 DUPP"]).fails(1, &["DUPP", "<command line>:1:3"]);
    folder.forthic(&["run", "absent.forthic"]).fails(1, &["cannot read `absent.forthic`"]);
    folder.forthic(&["run", "-e", "", "-i", "broken.json"]).fails(1, &["`broken.json`"]);
    folder.forthic(&["run"]).fails(2, &["Usage"]);
    folder.forthic(&["run", "-e", "", "--timezone", "Nowhere"]).fails(2, &["Nowhere"]);
}

#[test]
fn a_native_run_is_compiled_once_and_again_after_an_edit() {
    let folder = Folder::with(&[("job.forthic", "'2 *' MAP"), ("stdin", "[1, 2]")]);
    let arguments = ["run", "--native", "job.forthic", "--json", "-i", "-"];
    assert_eq!(folder.forthic(&arguments).succeeds(), "[[2,4]]\n");
    assert_eq!(folder.forthic_without_rust(&arguments).succeeds(), "[[2,4]]\n");
    folder.write("job.forthic", "'3 *' MAP");
    assert_eq!(folder.forthic(&arguments).succeeds(), "[[3,6]]\n");
}

#[test]
fn the_readmes_example_runs_natively() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/ticket-report");
    let [program, input, output] = ["forthic", "json", "out"].map(|end| format!("{example}.{end}"));
    let printed = Folder::with(&[]).forthic(&["run", "--native", &program, "--input", &input]);
    assert_eq!(printed.succeeds(), std::fs::read_to_string(output).unwrap());
}
