//! Builds that go wrong half way, played by shell scripts in place of the tools.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::{env, iter};

use crate::folder::{Folder, Outcome};

fn install(folder: &Folder, tool: &str, script: &str) {
    folder.write(tool, format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(folder.path(tool), Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn the_runtime_is_compiled_again_after_an_interruption() {
    let folder = Folder::with(&[("job.forthic", "1")]);
    let usual = env::var_os("PATH").unwrap();
    let path = env::join_paths(iter::once(folder.path("")).chain(env::split_paths(&usual)));
    let mut build = folder.forthic_command(&["build", "job.forthic"]);
    build.env("FORTHIC_CACHE_DIR", "cache").env("PATH", path.unwrap());

    install(&folder, "cargo", "if [ $1 = build ]; then kill -KILL $PPID; fi");
    assert_eq!(Outcome::of(&mut build).status, None);
    install(&folder, "cargo", "echo 'the disk is full' >&2; exit 101");
    for _ in 0..2 {
        Outcome::of(&mut build).fails(1, &["Compiling the Forthic runtime", "the disk is full"]);
    }
}

#[test]
fn half_a_binary_never_replaces_a_whole_one() {
    let folder = Folder::with(&[("job.forthic", "1")]);
    folder.forthic(&["build", "job.forthic"]).succeeds();

    let script =
        "[ $1 = -vV ] && exec rustc -vV; echo half > program; echo 'no memory' >&2; exit 1";
    install(&folder, "failing-rustc", script);
    let mut build = folder.forthic_command(&["build", "job.forthic"]);
    Outcome::of(build.env("RUSTC", "./failing-rustc")).fails(1, &["no memory"]);
    assert_eq!(folder.binary("job", &[]).succeeds(), "1\n");
}
