//! The table of Plorth and Phoo.

use std::process::Command;

use anyhow::Result;

use crate::measure::{self, Figure, Trial};
use crate::passage::{Passage, ratio, text};
use crate::plan::Plan;
use crate::tools;

pub fn fib(plan: &mut Plan) -> Result<Passage> {
    let mut rows = Vec::new();
    for (language, path, peer) in
        [("Plorth", "programs/fib.plorth", Some("plorth")), ("Phoo", "programs/fib.ph", None)]
    {
        let (source, built) = (tools::file(path), Command::new(plan.forthic.binary(path)?));
        let mut run = Command::new(&plan.forthic.path);
        run.arg("run").arg(&source);
        let peer = peer
            .filter(|_| plan.has_peers)
            .map(Command::new)
            .and_then(|mut peer| measure::run(peer.arg(&source)).ok().map(|_| peer));
        let mut time = |command| {
            Figure::Time(
                plan.trials
                    .add(Trial { answer: Some(832_040.into()), ..Trial::new("guests", command) }),
            )
        };
        let (built, run) = (time(built), time(run));
        let mut row = vec![text(language), built.into(), run.into()];
        row.extend(peer.map(time).into_iter().flat_map(|peer| [peer.into(), ratio(built, peer)]));
        rows.push(row);
    }
    Ok(Passage::table(
        &["language", "built", "`forthic run`", "its own interpreter", "built / that"],
        rows,
    ))
}
