//! The errors of the programs in `refused`.
//!
//! rustc is given the library that this test was built with. trybuild would build it all again.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use expect_test::expect_file;

fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// The latest build from this checkout, whose list of sources has relative paths.
fn library(libraries: &Path) -> PathBuf {
    let is_own = |path: &PathBuf| {
        let stem = path
            .to_str()
            .and_then(|path| path.rsplit_once("libforthic_aot-")?.1.strip_suffix(".rlib"));
        let sources = stem.and_then(|hash| {
            fs::read_to_string(libraries.join(format!("forthic_aot-{hash}.d"))).ok()
        });
        sources.is_some_and(|sources| sources.contains(": src"))
    };
    files_in(libraries)
        .filter(is_own)
        .max_by_key(|path| path.metadata().unwrap().modified().unwrap())
        .unwrap()
}

#[test]
fn faulty_programs_do_not_compile() {
    let (test, folder) = (env::current_exe().unwrap(), Path::new("tests/macros/refused"));
    let libraries = test.parent().unwrap();
    let programs: Vec<_> =
        files_in(folder).filter(|path| path.extension().unwrap() == "rs").collect();
    assert!(!programs.is_empty());
    for program in programs {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.args([
            "--edition=2024",
            "--emit=metadata",
            "--diagnostic-width=140",
            "--out-dir",
            env!("CARGO_TARGET_TMPDIR"),
        ]);
        rustc.arg(format!("-Ldependency={}", libraries.display()));
        rustc.arg(format!("--extern=forthic_aot={}", library(libraries).display()));
        let messages = String::from_utf8(rustc.arg(&program).output().unwrap().stderr).unwrap();
        let (errors, _) = messages.split_once("\nerror: aborting").expect(&messages);
        expect_file![env::current_dir().unwrap().join(program.with_extension("stderr"))]
            .assert_eq(errors);
    }
}
