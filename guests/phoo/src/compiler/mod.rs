//! Checks a program, and makes a Rust function of each array whose control flow it can follow.

mod check;
mod emit;
mod program;

use forthic_guest::compiler::{Finding, Guest, Package, Translation};
use forthic_runtime::{Source, SourceRef};
use include_dir::include_dir;

use self::program::Program;
use crate::{compiled, words};

pub static PHOO: Guest = Guest {
    name: "phoo",
    extension: "ph",
    words: || {
        words::library().into_iter().map(|word| (words::family_of(word), word.entry)).collect()
    },
    interpret: |source, console| compiled::start(source, &[], &[], console),
    translate,
    package: Package {
        crate_name: "forthic_phoo",
        source: include_dir!("$CARGO_MANIFEST_DIR/src"),
        dependencies: &[
            "forthic_guest",
            "forthic_runtime",
            "num_bigint",
            "num_integer",
            "num_traits",
        ],
    },
};

fn translate(source: Source) -> Translation {
    let source = SourceRef::from(source);
    let (program, findings) = match Program::read(&source) {
        Ok(program) => {
            let findings = check::findings(&program);
            (program, findings)
        }
        Err(error) => (Program::default(), vec![Finding::of_syntax(&source, &error)]),
    };
    let (rust, remarks) = emit::emit(&program, &source);
    Translation { findings, remarks, imports: Vec::new(), rust }
}
