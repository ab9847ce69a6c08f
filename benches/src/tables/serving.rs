//! The table of JSON-RPC servers.

use std::ffi::OsString;
use std::fs;
use std::process::Command;

use anyhow::Result;

use crate::measure::{self, Figure, Trial};
use crate::passage::{Cell, Passage, ratio, text};
use crate::plan::Plan;
use crate::tools::{self, Target};

const CALLS: u32 = 5000;

pub fn calls(plan: &mut Plan) -> Result<Passage> {
    if !plan.has_peers {
        return Ok(Passage::default());
    }
    let clients = plan.cargo.binary(Target::CALLS)?;
    let (source, binary) = (tools::scratch("echo.forthic")?, tools::scratch("echo")?);
    fs::write(&source, ": NOP ; ['NOP'] EXPORT")?;
    measure::run(plan.forthic.build(&source, &binary).arg("--server"))?;
    let servers: [(_, Vec<OsString>); 3] = [
        ("the `forthic` crate", Vec::new()),
        ("`forthic serve`", vec![plan.forthic.path.clone().into(), "serve".into(), source.into()]),
        ("built", vec![binary.into()]),
    ];
    let trials = servers.map(|(name, server)| {
        let trial = |count: u32| {
            let mut command = Command::new(&clients);
            command.arg(count.to_string()).args(&server);
            plan.trials.add(Trial { times_itself: true, ..Trial::new("calls", command) })
        };
        (name, [CALLS, 10 * CALLS].map(trial))
    });
    let of_crate = Figure::Time(trials[0].1[0]);
    let rows = trials.map(|(name, [few, many])| {
        let time = Figure::Time(few);
        vec![
            text(name),
            Cell::Rate(CALLS, time),
            ratio(of_crate, time),
            Figure::Peak(few).into(),
            Figure::Peak(many).into(),
        ]
    });
    Ok(Passage::table(
        &["server", "calls a second", "/ crate", "peak, 5,000 calls", "peak, 50,000"],
        rows.into(),
    ))
}
