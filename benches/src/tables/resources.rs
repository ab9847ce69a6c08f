//! The tables of what a program needs for its input, and for a larger one.

use anyhow::Result;

use crate::measure::Figure;
use crate::passage::{Passage, ratio, text};
use crate::plan::Contender::{Built, BuiltOnOneThread, HandWritten, Interpreted};
use crate::plan::Plan;
use crate::programs::{INDEX, SALES, STREAMS, TICKETS, WORKLOADS};
use crate::tools;

pub fn memory(plan: &mut Plan) -> Result<Passage> {
    let contenders = [HandWritten, BuiltOnOneThread, Built, Interpreted];
    let (tickets, sales) = (plan.input(&TICKETS, 1.0)?, plan.input(&SALES, 1.0)?);
    let more_sales = tools::ten_times_the_rows(&sales)?;
    let mut rows = Vec::new();
    for (name, program, input, contenders) in [
        (TICKETS.name, &TICKETS, tickets, &contenders[..]),
        (SALES.name, &SALES, sales, &contenders[..]),
        // The interpreter would take gigabytes.
        ("sales, ten times the rows", &SALES, more_sales, &contenders[..3]),
    ] {
        let mut row = vec![text(name), Figure::size_of(&input)?.into()];
        for &contender in contenders {
            row.push(Figure::Peak(plan.trial(contender, program, &input)?).into());
        }
        rows.push(row);
    }
    let names = [HandWritten.name(), BuiltOnOneThread.name(), "two threads", Interpreted.name()];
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
