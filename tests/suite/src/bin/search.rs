//! Checks one program of a batch that the script `tests/suite/search` has built: the one whose
//! index it is given. Given none, it prints their number.
//!
//! It shows the program and each input first, since a panic or a hang ends the process.

use std::env;
use std::process::ExitCode;

use forthic_suite::Program;

include!(concat!(env!("OUT_DIR"), "/searched.rs"));

/// The interpreter ends on none of the inputs.
const NOTHING_TO_COMPARE: u8 = 3;

fn main() -> ExitCode {
    let Some(index) = env::args().nth(1) else {
        println!("{}", SEARCHED.len());
        return ExitCode::SUCCESS;
    };
    let program = &SEARCHED[index.parse::<usize>().expect("an index")];
    print!("{}", program.report("the runs"));
    match compared_runs(program) {
        Ok(0) => ExitCode::from(NOTHING_TO_COMPARE),
        Ok(_) => ExitCode::SUCCESS,
        Err(fault) => {
            println!("{fault}");
            ExitCode::FAILURE
        }
    }
}

fn compared_runs(program: &Program) -> Result<usize, String> {
    let mut count = 0;
    for input in program.inputs().iter().flatten() {
        println!("input:       {input}");
        let interpreted = program.run_interpreted(Some(input));
        if !interpreted.is_cut_short() {
            println!("interpreted: {interpreted}");
            program.check_against(&interpreted, Some(input))?;
            count += 1;
        }
    }
    println!("rounds");
    program.check_rounds().map(|()| count)
}
