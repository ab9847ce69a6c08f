//! The table that shows whether an update of a large value copies it.

use std::fs;
use std::time::Duration;

use anyhow::Result;

use crate::measure::{Figure, Trial};
use crate::passage::{Passage, ratio, text};
use crate::plan::Contender::{BuiltOnOneThread, Interpreted};
use crate::plan::Plan;
use crate::programs::UPDATES;
use crate::tools;

/// The smaller number of iterations. The larger one still fits in a few tens of megabytes.
const ITERATIONS: f64 = 2e5;

/// An update that copies would take hours.
const LIMIT: Duration = Duration::from_secs(10);

pub fn growth(plan: &mut Plan) -> Result<Passage> {
    let count = (ITERATIONS * plan.scale).ceil() as u64;
    let mut rows = Vec::new();
    for program in UPDATES {
        let mut row = vec![text(program.name)];
        for contender in [BuiltOnOneThread, Interpreted] {
            let mut time = |count: u64| -> Result<_> {
                let input = tools::scratch(&format!("counts/{count}.json"))?;
                fs::write(&input, count.to_string())?;
                let command = plan.command(contender, program, &input)?;
                Ok(Figure::Time(plan.trials.add(Trial {
                    answer: Some(count.into()),
                    limit: Some(LIMIT),
                    ..Trial::new(program.name, command)
                })))
            };
            let (small, large) = (time(count)?, time(10 * count)?);
            row.extend([small.into(), large.into(), ratio(large, small)]);
        }
        rows.push(row);
    }
    let (built, run) = (format!("built, n = {count}"), format!("`forthic run`, n = {count}"));
    Ok(Passage::table(&["update", &built, "10n", "ratio", &run, "10n", "ratio"], rows))
}
