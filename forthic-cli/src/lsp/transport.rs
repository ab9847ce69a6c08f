//! Messages on the standard streams. Unlike the connection of `lsp_server`, this outlives a bad one.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

type Arrival = serde_json::Result<Message>;

pub struct Inbox(Receiver<Arrival>);

impl Inbox {
    pub fn of_standard_input() -> Self {
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let mut input = io::stdin().lock();
            std::iter::from_fn(|| body(&mut input))
                .try_for_each(|body| sender.send(serde_json::from_slice(&body)))
        });
        Self(receiver)
    }

    pub fn waiting(&self) -> Option<Arrival> {
        self.0.try_recv().ok()
    }

    /// `None` at the end of the input.
    pub fn next(&self) -> Option<Arrival> {
        self.0.recv().ok()
    }
}

/// Skips all until a head with a length, which may follow the remains of a broken message.
fn body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length: Option<u64> = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            return input.take(length).read_to_end(&mut body).ok().map(|_| body);
        }
    }
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

pub fn notify(method: &str, params: Value) -> io::Result<()> {
    send(Notification { method: method.to_owned(), params })
}

/// The answer has no id, which a `Response` cannot express.
pub fn refuse_unreadable(cause: &serde_json::Error) -> io::Result<()> {
    let code = if cause.is_data() { ErrorCode::InvalidRequest } else { ErrorCode::ParseError };
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": { "code": code as i32, "message": cause.to_string() } }).to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| output.flush())
}
