//! Finds the lock file that pins the dependencies of built binaries. It is beside the manifest in a
//! published package, and at the workspace's root in a checkout.

use std::env;
use std::path::PathBuf;

fn main() {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets it"));
    let mut candidates = package.ancestors().map(|folder| folder.join("Cargo.lock"));
    let lock = candidates.find(|path| path.is_file()).expect("forthic-cli comes with a Cargo.lock");
    println!("cargo::rustc-env=FORTHIC_LOCK_FILE={}", lock.display());
    println!("cargo::rerun-if-changed=build.rs");
}
