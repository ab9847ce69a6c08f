//! Compiles every test program to a Rust module, and lists them for `src/lib.rs`.

mod calls;
mod case;
mod emit;
mod generate;
mod large;
mod written;

use std::path::{Path, PathBuf};
use std::{env, fs};

use forthic_compiler::pretty;
use proc_macro2::TokenStream;

fn main() {
    let seed = number("FORTHIC_SUITE_SEED").unwrap_or(1);
    let count = number("FORTHIC_SUITE_COUNT").unwrap_or(600);
    let extra_files = setting("FORTHIC_SUITE_FILES").unwrap_or_default();
    let filter = setting("FORTHIC_SUITE_FILTER").unwrap_or_default();
    // Only the script `search` sets this: to the indices of the programs that it leaves out.
    let left_out = setting("FORTHIC_SUITE_SEARCH_WITHOUT");
    let is_search = left_out.is_some();
    let left_out: Vec<u64> = left_out
        .iter()
        .flat_map(|indices| indices.split_whitespace())
        .flat_map(str::parse)
        .collect();

    let indices = (0..count)
        .filter(|&index| generate::id(seed, index).contains(&filter) && !left_out.contains(&index));
    let generated: Vec<_> = indices.map(|index| generate::program(seed, index)).collect();
    let (generated, searched) =
        if is_search { (Vec::new(), generated) } else { (generated, Vec::new()) };
    let groups = [
        ("CASES", written::cases()),
        ("EXTRA_CASES", written::extra_cases(&extra_files)),
        ("WORD_EXAMPLES", written::word_examples()),
        ("GUIDE_EXAMPLES", written::guide_examples()),
        ("JOBS", written::jobs()),
        ("WORKLOADS", written::workloads()),
        ("LARGE", large::programs()),
        ("WORD_CALLS", calls::of_every_word()),
        ("GENERATED", generated),
    ];
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut index = format!("pub const IS_FILTERED: bool = {};\n", !filter.is_empty());
    for (name, mut cases) in groups {
        cases.retain(|case| !is_search && case.id.contains(&filter));
        index += &emit::group(name, &cases, &out, pretty);
    }
    write(&out.join("programs.rs"), &index);
    // Laying out the Rust takes longer than emitting it.
    let unformatted = |items: TokenStream| items.to_string();
    write(&out.join("searched.rs"), &emit::group("SEARCHED", &searched, &out, unformatted));
}

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn number(name: &str) -> Option<u64> {
    setting(name).map(|text| text.parse().unwrap_or_else(|_| panic!("{name} is no whole number")))
}

/// Finds `path` from the project's root, and has cargo watch it.
fn watched(path: impl AsRef<Path>) -> PathBuf {
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets this"));
    let path = package.ancestors().nth(2).expect("the package is tests/suite").join(path);
    println!("cargo::rerun-if-changed={}", path.display());
    path
}

fn read(path: impl AsRef<Path>) -> String {
    let path = watched(path);
    fs::read_to_string(&path).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()))
}

fn write(path: &Path, text: &str) {
    fs::write(path, text).unwrap_or_else(|cause| panic!("{}: {cause}", path.display()));
}
