//! The tables of what a program needs for its input, and for a larger one.

use anyhow::Result;

use crate::measure::Figure;
use crate::passage::{Passage, ratio, text};
use crate::plan::Contender::{Built, HandWritten, Interpreted, Rhai};
use crate::plan::Plan;
use crate::programs::{INDEX, SALES, STREAMS, TICKETS, WORKLOADS};

pub fn memory(plan: &mut Plan) -> Result<Passage> {
    let mut rows = Vec::new();
    for program in [&TICKETS, &SALES] {
        let mut row = vec![text(program.name), Figure::size_of(&plan.input(program, 1.0)?)?.into()];
        let rhai = plan.has_rhai(program).then_some(Rhai);
        for contender in [HandWritten, Built, Interpreted].into_iter().chain(rhai) {
            row.push(plan.peak(contender, program, 1.0)?.into());
        }
        rows.push(row);
    }
    let names = [HandWritten, Built, Interpreted, Rhai].map(|contender| contender.name());
    Ok(Passage::table(&[&["program", "input"][..], &names].concat(), rows))
}

pub fn streams(plan: &mut Plan) -> Result<Passage> {
    let mut rows = Vec::new();
    for program in STREAMS {
        for contender in [Built, Interpreted] {
            let peak = plan.peak(contender, program, 1.0)?;
            rows.push(vec![
                text(program.format),
                text(contender.name()),
                plan.time(contender, program, 1.0)?.into(),
                peak.into(),
                ratio(peak, plan.peak(contender, program, 0.1)?),
            ]);
        }
    }
    Ok(Passage::table(&["format", "program", "time", "peak", "peak / peak on a tenth"], rows))
}

pub fn input_growth(plan: &mut Plan) -> Result<Passage> {
    let mut rows = Vec::new();
    for program in WORKLOADS.iter().chain([&INDEX]) {
        if program.is_linear && plan.includes(program) {
            let mut row = vec![text(program.name)];
            for contender in [Built, Interpreted] {
                let whole = plan.time(contender, program, 1.0)?;
                row.push(ratio(whole, plan.time(contender, program, 0.1)?));
            }
            rows.push(row);
        }
    }
    Ok(Passage::table(&["program", Built.name(), Interpreted.name()], rows))
}
