//! Times `forthic check` on generated programs of two sizes, to show that it is linear.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::measure;
use crate::tools::Tools;

const SIZES: [usize; 2] = [1_000, 10_000];

/// A kind of program, by its definition number `n` for each `n` from 1. `W0` is given.
struct Shape {
    name: &'static str,
    definition: fn(usize) -> String,
}

const SHAPES: &[Shape] = &[
    Shape {
        name: "independent definitions, each one called",
        definition: |n| {
            format!(": W{n} DUP {n} > '1 -' '[1 2] \"3 *\" MAP LENGTH +' IF-RUN ;  W{n}")
        },
    },
    Shape {
        name: "each word calls the previous one twice",
        definition: |n| format!(": W{n} W{0} W{0} ;", n - 1),
    },
    Shape {
        name: "the same, through strings",
        definition: |n| format!(": W{n} 'W{0}' INTERPRET DUP 'W{0}' '' IF-RUN ;", n - 1),
    },
    Shape {
        name: "a variable for each definition",
        definition: |n| format!(": W{n} .v{n} ! .v{n} @ W{} ;", n - 1),
    },
];

pub fn report(tools: &Tools, runs: usize) -> Result<()> {
    println!(
        "| program | {} definitions | {} | ratio |\n| --- | ---: | ---: | ---: |",
        SIZES[0], SIZES[1]
    );
    for shape in SHAPES {
        let check = |size: usize| {
            let file = tools.scratch.join(format!("check-{size}.forthic"));
            let definitions: Vec<String> = (1..size).map(shape.definition).collect();
            fs::write(&file, format!(": W0 1 - ;\n{}\nW{}", definitions.join("\n"), size - 1))?;
            let mut command = Command::new(&tools.forthic);
            command.arg("check").arg(file);
            Ok(command)
        };
        let times =
            measure::medians(&mut SIZES.into_iter().map(check).collect::<Result<Vec<_>>>()?, runs)?;
        println!(
            "| {} | {:.0} ms | {:.0} ms | {:.1} |",
            shape.name,
            times[0],
            times[1],
            times[1] / times[0]
        );
    }
    Ok(())
}
