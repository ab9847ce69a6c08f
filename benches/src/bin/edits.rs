//! Types into a file that `forthic lsp` has open, and prints the median seconds of an answer.
//! Usage: `edits FORTHIC FILE [REQUEST]`, where the request, such as `hover`, follows each edit.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

const EDITS: usize = 9;
const BETWEEN_KEYS: Duration = Duration::from_millis(50);

struct Server(ChildStdin, BufReader<ChildStdout>);

impl Server {
    /// Sends a message, and gives the next that comes.
    fn exchange(&mut self, message: &Value) -> Result<Value> {
        let body = message.to_string();
        self.0.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        let mut head = String::new();
        self.1.read_line(&mut head).and_then(|_| self.1.read_line(&mut head))?;
        let mut body = vec![0; head.trim().rsplit(' ').next().context("no head")?.parse()?];
        self.1.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }
}

fn main() -> Result<()> {
    let argument = |index| env::args().nth(index).context("usage: edits FORTHIC FILE [REQUEST]");
    let mut process = Command::new(argument(1)?)
        .arg("lsp")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut server = Server(
        process.stdin.take().context("piped")?,
        BufReader::new(process.stdout.take().context("piped")?),
    );
    let text = fs::read_to_string(argument(2)?)?;
    let uri = "untitled:edited";
    server.exchange(&json!({ "id": 1, "method": "initialize", "params": {} }))?;
    let opened = json!({ "uri": uri, "languageId": "forthic", "version": 0, "text": text });
    server.exchange(
        &json!({ "method": "textDocument/didOpen", "params": { "textDocument": opened } }),
    )?;

    let position = json!({ "line": text.lines().count() - 1, "character": 0 });
    let mut times = Vec::new();
    for version in 1..=EDITS {
        thread::sleep(BETWEEN_KEYS);
        let change = json!({ "range": { "start": position, "end": position }, "text": "1 - " });
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [change], "position": position });
        let start = Instant::now();
        let published =
            server.exchange(&json!({ "method": "textDocument/didChange", "params": params }))?;
        ensure!(published["params"]["version"] == version, "the messages are not of this edit");
        if let Ok(request) = argument(3) {
            let answer = server.exchange(
                &json!({ "id": 1, "method": format!("textDocument/{request}"), "params": params }),
            )?;
            ensure!(!answer["result"].is_null(), "{answer}");
        }
        times.push(start.elapsed());
    }
    drop(server);
    process.wait()?;
    times.sort();
    println!("{}\n{EDITS}", times[EDITS / 2].as_secs_f64());
    Ok(())
}
