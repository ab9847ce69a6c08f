//! The editor's side of the protocol. In a text, `§` marks the cursor.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use percent_encoding::{CONTROLS, utf8_percent_encode};
use serde_json::{Value, json};

use crate::folder::Folder;

pub const MAIN: &str = "main.forthic";

pub const TICKETS: (&str, &str) = (
    "tickets.json",
    r#"[{"id": 1, "status": "new", "owner": {"name": "a", "team": "web"}}, {"id": 2, "status": "done", "owner": {"name": "b", "team": "api"}}]"#,
);

pub struct Editor {
    pub folder: Folder,
    pub server: Child,
    pub capabilities: Value,
    output: BufReader<ChildStdout>,
    texts: HashMap<String, String>,
    published: HashMap<String, Value>,
    /// The parameters of a request at the cursor.
    pub cursor: Value,
}

pub fn end_of(text: &str) -> Value {
    let last = text.rsplit('\n').next().unwrap();
    json!({ "line": text.matches('\n').count(), "character": last.encode_utf16().count() })
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, units] = ["line", "character"].map(|name| position[name].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    start
        + String::from_utf16(&Vec::from_iter(text[start..].encode_utf16().take(units)))
            .unwrap()
            .len()
}

pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap_or_else(|| panic!("{array} is no array"))
}

impl Editor {
    pub fn start(files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(files);
        let mut server = folder
            .forthic_command(&["lsp"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let (capabilities, texts, published, cursor) = Default::default();
        let mut this = Self { folder, server, capabilities, output, texts, published, cursor };
        this.capabilities = this.ask("initialize", json!({ "rootUri": this.uri(""), "capabilities": {} }))["capabilities"].take();
        this.tell("initialized", json!({}));
        this
    }

    pub fn with(text: &str) -> Self {
        let mut this = Self::start(&[TICKETS]);
        this.open(MAIN, text);
        this
    }

    pub fn uri(&self, name: &str) -> String {
        const SPACE_AND_QUOTE: &percent_encoding::AsciiSet = &CONTROLS.add(b' ').add(b'\'');
        format!(
            "file://{}",
            utf8_percent_encode(self.folder.path(name).to_str().unwrap(), SPACE_AND_QUOTE)
        )
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_ref().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The next message that is no notification.
    pub fn response(&mut self) -> Value {
        loop {
            let mut head = String::new();
            (0..2).for_each(|_| {
                assert!(self.output.read_line(&mut head).unwrap() > 0, "the server has ended")
            });
            let mut body =
                vec![0; head.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let mut message: Value = serde_json::from_slice(&body).unwrap();
            assert!(!message.to_string().contains("has a defect"), "with {:?}", self.texts);
            match message["params"]["uri"].as_str().map(str::to_owned) {
                Some(uri) => {
                    drop(self.published.insert(uri, message["params"]["diagnostics"].take()))
                }
                None if message.get("id").is_some() => return message,
                None => {}
            }
        }
    }

    pub fn try_asking(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string(),
        );
        self.response()
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.try_asking(method, params);
        response.get("result").unwrap_or_else(|| panic!("{method}: {response}")).clone()
    }

    pub fn at_cursor(&self, more: Value) -> Value {
        let mut params = self.cursor.clone();
        params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
        params
    }

    #[track_caller]
    pub fn ask_here(&mut self, method: &str, more: Value) -> Value {
        self.ask(&format!("textDocument/{method}"), self.at_cursor(more))
    }

    /// Or replaces its text, if it is open.
    pub fn open(&mut self, name: &str, marked: &str) {
        let (uri, text) = (self.uri(name), marked.replace('§', ""));
        let position = end_of(marked.split('§').next().unwrap());
        self.cursor = json!({ "textDocument": { "uri": uri }, "position": position });
        let document = json!({ "uri": uri, "languageId": "forthic", "version": 1, "text": text });
        match self.texts.insert(uri, text.clone()) {
            None => self.tell("textDocument/didOpen", json!({ "textDocument": document })),
            Some(_) => self.tell(
                "textDocument/didChange",
                json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
            ),
        }
    }

    /// Puts `text` between two positions of the main file.
    pub fn edit(&mut self, start: Value, end: Value, text: &str) {
        let change =
            json!({ "range": { "start": start, "end": end }, "newText": text, "text": text });
        self.texts.insert(self.uri(MAIN), self.edited(&self.uri(MAIN), &json!([change])));
        self.tell("textDocument/didChange", json!({ "textDocument": { "uri": self.uri(MAIN), "version": 2 }, "contentChanges": [change] }));
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        // They come before the answer to any request.
        self.try_asking("$/anything", Value::Null);
        items(&self.published[&self.uri(name)]).to_vec()
    }

    fn text(&self, uri: &str) -> String {
        self.texts
            .get(uri)
            .cloned()
            .unwrap_or_else(|| self.folder.read(uri.strip_prefix(&self.uri("")).unwrap()))
    }

    pub fn slice(&self, uri: &str, range: &Value) -> String {
        let text = self.text(uri);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    pub fn edited(&self, uri: &str, edits: &Value) -> String {
        let mut text = self.text(uri);
        for edit in items(edits).iter().rev() {
            let range =
                offset(&text, &edit["range"]["start"])..offset(&text, &edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// Each as `file:line:text`.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |location: &Value| {
            let (uri, range) = (location["uri"].as_str().unwrap(), &location["range"]);
            format!(
                "{}:{}:{}",
                uri.strip_prefix(&self.uri("")).unwrap(),
                range["start"]["line"],
                self.slice(uri, range)
            )
        };
        items(locations).iter().map(place).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
