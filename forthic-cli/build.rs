use std::env;
use std::path::PathBuf;

fn main() {
    find_lock_file();
    fix_addresses();
    println!("cargo::rerun-if-changed=build.rs");
}

/// It pins the dependencies of built binaries. It is beside the manifest in a published package,
/// and at the workspace's root in a checkout.
fn find_lock_file() {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let mut candidates = package.ancestors().map(|folder| folder.join("Cargo.lock"));
    let lock = candidates.find(|path| path.is_file()).expect("forthic-cli comes with a Cargo.lock");
    println!("cargo::rustc-env=FORTHIC_LOCK_FILE={}", lock.display());
}

/// As in built binaries, since the loader would patch 100,000 pointers in tables at each start.
fn fix_addresses() {
    let setting = |name| env::var(name).unwrap_or_default();
    let is_static = setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if setting("TARGET").ends_with("-linux-gnu") && !is_static {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
