//! Checks a program, and makes a Rust function of each of its quotes.

mod check;
mod emit;
mod program;

use forthic_guest::compiler::{Guest, Package, Translation};
use forthic_runtime::Source;
use include_dir::include_dir;

use self::program::Program;
use crate::machine::GLOBALS;
use crate::value::Kind;
use crate::{compiled, words};

pub static PLORTH: Guest = Guest {
    name: "plorth",
    extension: "plorth",
    words: || {
        let group = |kind| if kind == GLOBALS as usize { "global" } else { Kind::NAMES[kind] };
        let groups = words::library().into_iter().enumerate();
        groups
            .flat_map(|(kind, words)| words.into_iter().map(move |word| (group(kind), word.entry)))
            .collect()
    },
    interpret: |source, console| compiled::start(vec![source], &[], console),
    translate,
    package: Package {
        crate_name: "forthic_plorth",
        source: include_dir!("$CARGO_MANIFEST_DIR/src"),
        dependencies: &["foldhash", "forthic_guest", "forthic_runtime", "indexmap"],
    },
};

fn translate(source: Source) -> Translation {
    let (program, mut findings) = Program::read(source.into());
    findings.extend(check::findings(&program));
    let imports = program.files[1..]
        .iter()
        .filter_map(|file| file.source.name())
        .map(str::to_owned)
        .collect();
    let (rust, remarks) = emit::emit(&program);
    Translation { findings, remarks, imports, rust }
}
