//! Compares the TypeScript dialect with forthic-ts. Usage: `MODULE [SEED [PROGRAMS-FOR-EACH-WORD]]`

use std::collections::BTreeMap;
use std::env;
use std::io::{self, BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use fastrand::Rng;
use forthic_comparison::{Generator, ZONE, list, number_at, run_here};
use forthic_runtime::{Dialect, Value, json};

const DIALECT: Dialect = Dialect::TypeScript;

/// As `peer.cjs` shows values.
fn show(value: &Value) -> String {
    let entry = |(key, field): (&Value, &Value)| match key.as_str() {
        Some("message") => "message".to_owned(),
        _ => format!("{}: {}", show(key), show(field)),
    };
    match value {
        Value::Null => "null".to_owned(),
        Value::Text(_) => json::to_string(value).expect("a string is JSON"),
        Value::Array(items) => format!("[{}]", list(items.iter().map(show))),
        Value::Record(record) => format!("{{{}}}", list(record.iter().map(entry))),
        Value::Variable(_) => "<Variable>".to_owned(),
        other => DIALECT.text_of(other).map_or_else(|_| other.to_string(), |text| text.to_string()),
    }
}

struct Peer {
    node: Child,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Peer {
    fn start() -> io::Result<Self> {
        let module = env::args().nth(1).expect("the path of forthic-ts");
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/peer.cjs");
        let mut command = Command::new("node");
        command.args(["--max-old-space-size=200", script, &module, ZONE]);
        let mut node =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        Ok(Self { answers: BufReader::new(node.stdout.take().expect("piped")).lines(), node })
    }

    /// Some operands of the wrong type make it fill its memory.
    fn run(&mut self, program: &str) -> io::Result<String> {
        writeln!(self.node.stdin.as_ref().expect("piped"), "{}", show(&program.into()))?;
        self.answers.next().unwrap_or_else(|| {
            std::mem::replace(self, Self::start()?).node.wait()?;
            Ok("a crash".to_owned())
        })
    }
}

fn main() -> io::Result<()> {
    let mut peer = Peer::start()?;
    let mut generator = Generator::new(DIALECT, Rng::with_seed(number_at(2, 1)));
    let mut counts = BTreeMap::<_, u32>::new();
    for word in generator.words() {
        for round in 0..number_at(3, 100) {
            generator.is_typed = round % 2 == 0;
            let program = generator.program(word);
            let theirs = peer.run(&program)?;
            let ours = run_here(&program, DIALECT)
                .map_or("error".to_owned(), |stack| list(stack.iter().map(show)));
            let operands =
                if generator.is_typed { "operands that the word is for" } else { "any operands" };
            *counts
                .entry((operands, if ours == theirs { "agree" } else { "differ" }))
                .or_default() += 1;
            if ours != theirs {
                println!(
                    "{program}\n  with {operands}\n  here:       {ours}\n  forthic-ts: {theirs}"
                );
            }
        }
    }
    counts
        .iter()
        .for_each(|((operands, verdict), count)| println!("{count} {verdict}, with {operands}"));
    peer.node.wait().map(drop)
}
