//! Programs of several files, and projects.

use std::fs;

use crate::folder::Folder;

fn library() -> Folder {
    let folder = Folder::with(&[
        (
            "main.forthic",
            "['solids'] USE-MODULES  solids.CUBE DUP >STR ' shapes.SQUARE' CONCAT INTERPRET",
        ),
        ("solids.forthic", "['shapes'] USE-MODULES\n: CUBE DUP shapes.SQUARE * ;\n['CUBE'] EXPORT"),
        ("stdin", "2"),
    ]);
    fs::create_dir(folder.path("lib")).unwrap();
    folder.write("lib/shapes.forthic", "'loaded' PRINT\n: SQUARE DUP 0 - * ;\n['SQUARE'] EXPORT");
    folder
}

#[test]
fn a_binary_carries_the_files_that_its_program_imports() {
    let folder = library();
    let run = |input| {
        folder.write("stdin", input);
        let interpreted = folder.forthic(&["run", "main.forthic", "-I", "lib", "-i", "-"]);
        assert_eq!(folder.binary("main", &["-i", "-"]), interpreted);
        interpreted
    };
    folder.forthic(&["build", "main.forthic", "-I", "lib"]).succeeds();
    assert_eq!(run("2").succeeds(), "loaded\n8\n64\n");
    assert!(run("\"two\"").stderr.contains("lib/shapes.forthic:2:16"));
    folder
        .forthic(&["build", "main.forthic", "-I", "lib", "-o", "solids.forthic"])
        .fails(2, &["source"]);
}

#[test]
fn faults_are_placed_in_the_file_that_has_them() {
    let folder = library();
    folder
        .forthic(&["check", "main.forthic"])
        .fails(1, &["unknown module `shapes`", "solids.forthic:1:3"]);
    folder.write("lib/shapes.forthic", "\n: SQUARE '[DUPP *]' INTERPRET ; ['SQUARE'] EXPORT");
    folder.forthic(&["check", "main.forthic", "-I", "lib"]).fails(1, &["lib/shapes.forthic:2:12"]);
}

#[test]
fn a_cycle_is_reported() {
    let folder = library();
    folder.write("shapes.forthic", "['solids'] USE-MODULES");
    for command in ["run", "check"] {
        folder
            .forthic(&[command, "main.forthic"])
            .fails(1, &["solids -> shapes -> solids", "shapes.forthic:1:12"]);
    }
}

#[test]
fn a_project_keeps_the_users_files() {
    let folder = library();
    let write = |place| {
        folder.forthic_without_rust(&["build", "main.forthic", "-I", "lib", "--project", place])
    };
    write("lib").fails(2, &["it holds other files"]);
    write("project").succeeds();
    folder.write("project/src/main.rs", "// mine");
    folder.write("main.forthic", "'changed'");
    write("project").succeeds();
    assert_eq!(folder.read("project/src/main.rs"), "// mine");
    assert!(folder.read("project/src/program.rs").contains("changed"));
}

#[test]
fn writing_a_project_again_leaves_no_file_of_an_earlier_runtime() {
    let folder = Folder::with(&[("job.forthic", "1")]);
    let write = || folder.forthic_without_rust(&["build", "job.forthic", "--project", "project"]);
    write().succeeds();
    // Beside `machine/mod.rs`, the first would stop the build.
    let earlier = ["machine.rs", "value/retired.rs"]
        .map(|file| folder.path(&format!("project/forthic-runtime/src/{file}")));
    earlier.iter().for_each(|file| std::fs::write(file, "").unwrap());
    write().succeeds();
    assert_eq!(earlier.map(|file| file.exists()), [false; 2]);
    assert!(folder.path("project/forthic-runtime/src/machine/mod.rs").is_file());
}
