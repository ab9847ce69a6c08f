//! Lets four of the `forthic` crate's clients call a server, and prints the seconds and the count.
//! Usage: `calls COUNT [COMMAND…]`. Without a command that serves `NOP`, it is the crate's server.
//!
//! It fails on a wrong or missing answer. It waits for the server, whose peak memory so counts as its own.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{env, thread};

use anyhow::{Context, Result, ensure};
use forthic::ForthicValue;
use forthic::jsonrpc::{JsonRpcClient, ServeOptions, serve};

const CLIENTS: i64 = 4;

fn load(address: &str, count: i64) -> Result<()> {
    let client = |first: i64| -> Result<()> {
        let client = JsonRpcClient::new(address)?;
        for number in (first..count).step_by(CLIENTS as usize) {
            let stack =
                [ForthicValue::Int(number), ForthicValue::String(format!("order number {number}"))];
            ensure!(
                client.execute_word("NOP", &stack)? == stack,
                "call {number} has a wrong answer"
            );
        }
        Ok(())
    };
    let start = Instant::now();
    thread::scope(|scope| {
        let clients: Vec<_> =
            (0..CLIENTS).map(|first| scope.spawn(move || client(first))).collect();
        clients.into_iter().try_for_each(|client| client.join().expect("a client does not panic"))
    })?;
    println!("{}\n{count}", start.elapsed().as_secs_f64());
    Ok(())
}

fn main() -> Result<()> {
    let mut arguments = env::args().skip(1);
    let count = arguments.next().context("usage: calls COUNT [COMMAND…]")?.parse()?;
    let Some(program) = arguments.next() else {
        let runtime = tokio::runtime::Runtime::new()?;
        let options = ServeOptions { host: Some("127.0.0.1".into()), ..ServeOptions::default() };
        let server = runtime.block_on(serve(0, options))?;
        return load(&server.addr().to_string(), count);
    };
    let mut server = Command::new(program)
        .args(arguments)
        .args(["--port", "0"])
        .stderr(Stdio::piped())
        .spawn()?;
    let mut line = String::new();
    BufReader::new(server.stderr.as_mut().context("piped")?).read_line(&mut line)?;
    let address = line.split_once("http://").and_then(|(_, rest)| rest.split_once('/'));
    let outcome =
        address.context("the server has not started").and_then(|(address, _)| load(address, count));
    server.kill()?;
    server.wait()?;
    outcome
}
