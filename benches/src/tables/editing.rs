//! The table of the language server.

use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::families::many_definitions;
use crate::measure::{Figure, Trial};
use crate::passage::{Passage, ratio, text};
use crate::plan::Plan;
use crate::tools::{self, Target};

const LINES: usize = 2000;

pub fn edits(plan: &mut Plan) -> Result<Passage> {
    let (editor, source) = (plan.cargo.binary(Target::EDITS)?, tools::scratch("edited.forthic")?);
    fs::write(&source, many_definitions(LINES))?;
    let mut check = Command::new(&plan.forthic.path);
    check.arg("check").arg(&source);
    let check = Figure::Time(plan.trials.add(Trial::new("edits", check)));
    let mut edit = |request: Option<&str>| {
        let mut command = Command::new(&editor);
        command.arg(&plan.forthic.path).arg(&source).args(request);
        Figure::Time(plan.trials.add(Trial { times_itself: true, ..Trial::new("edits", command) }))
    };
    let times = [
        ("`forthic check`", check),
        ("an edit's messages", edit(None)),
        ("those, and then a hover", edit(Some("hover"))),
    ];
    let rows = times.map(|(name, time)| vec![text(name), time.into(), ratio(time, check)]);
    Ok(Passage::table(&["answer", "time", "time / check"], rows.into()))
}
