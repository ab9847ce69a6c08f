//! `forthic serve`, built servers and `--remote`, all on the loopback address.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::thread;

use serde_json::{Value, json};

use crate::folder::{Folder, Outcome};

const SHOP: &str = "\
# Prices.

['control' 'errors' 'rates'] USE_MODULES  ['seen'] VARIABLES  [] seen !
# The price in cents.
: PRICE  RATE 100 * ;
: SAME  DUP POP ;
: NOTE  seen @ SWAP APPEND DUP seen ! ;
: FAIL  1 NOTE 'StockError' 'sold out' RAISE ;
: SPIN  'TRUE' '' WHILE ;
: GROW  [] 'TRUE' \"'a long line of text' APPEND\" WHILE ;
: SECRET  42 ;
['PRICE' 'SAME' 'NOTE' 'FAIL' 'SPIN' 'GROW'] EXPORT";

const JSON: &str = "Content-Type: application/json\r\n";

fn shop() -> Folder {
    Folder::with(&[("shop.forthic", SHOP), ("rates.forthic", ": RATE LENGTH ; ['RATE'] EXPORT")])
}

struct Server {
    process: Child,
    address: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

impl Server {
    fn start(command: &mut Command) -> Self {
        let mut process = command.args(["--port", "0"]).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(process.stderr.take().unwrap()).lines().map(Result::unwrap);
        let address = lines
            .find_map(|line| Some(line.split_once("http://")?.1.strip_suffix("/rpc")?.to_owned()));
        Self { process, address: address.expect("it has started") }
    }

    fn interpreted(folder: &Folder, arguments: &[&str]) -> Self {
        Self::start(folder.forthic_command(&["serve", "shop.forthic"]).args(arguments))
    }

    /// The interpreted one and the built one.
    fn both(arguments: &[&str]) -> [Self; 2] {
        let folder = shop();
        folder.forthic(&["build", "shop.forthic", "--server"]).succeeds();
        let interpreted = Self::interpreted(&folder, arguments);
        std::fs::remove_file(folder.path("rates.forthic")).unwrap();
        [interpreted, Self::start(&mut folder.command("shop", arguments))]
    }

    fn send(&self, start: &str, headers: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let head = format!(
            "{start} HTTP/1.1\r\nConnection: close\r\nContent-Length: {}\r\n{headers}",
            body.len()
        );
        stream.write_all(format!("{head}\r\n{body}").as_bytes()).unwrap();
        stream
    }

    fn status(&self, start: &str, headers: &str, body: &str) -> u16 {
        answer(self.send(start, headers, body)).0
    }

    fn ask(&self, method: &str, parameters: Value) -> Value {
        answer(self.send("POST /rpc", JSON, &request(method, parameters))).1
    }

    fn call(&self, word: &str, stack: Value) -> Value {
        self.ask("executeWord", json!({"word_name": word, "stack": stack}))
    }
}

fn request(method: &str, parameters: Value) -> String {
    json!({"jsonrpc": "2.0", "id": "a", "method": method, "params": parameters}).to_string()
}

fn answer(mut stream: TcpStream) -> (u16, Value) {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    (
        text[9..12].parse().unwrap(),
        serde_json::from_str(text.split_once("\r\n\r\n").unwrap().1).unwrap(),
    )
}

#[track_caller]
fn assert_fails(answer: &Value, code: i64, part: &str) {
    let error = &answer["error"];
    assert!(error["code"] == code && error["message"].as_str().unwrap().contains(part), "{answer}");
}

#[test]
fn the_four_methods_work_on_every_type() {
    let values = json!([
        {"null_value": {}}, {"bool_value": true}, {"int_value": i64::MIN}, {"float_value": 2.0}, {"string_value": "é\"\n"},
        {"array_value": {"items": [{"record_value": {"fields": {"a": {"float_value": 0.1}}}}]}},
        {"plain_date_value": {"iso8601_date": "2024-02-29"}}, {"plain_time_value": {"iso8601_time": "09:30:00.250"}},
        {"instant_value": {"iso8601": "2024-02-29T09:30:00Z"}},
        {"zoned_datetime_value": {"iso8601": "2024-07-01T09:30:00+02:00[Europe/Paris]", "timezone": "Europe/Paris"}},
    ]);
    for server in Server::both(&[]) {
        let answer = server.call("SAME", values.clone());
        assert_eq!(
            answer,
            json!({"jsonrpc": "2.0", "id": "a", "result": {"result_stack": values}})
        );
        let sequence =
            json!({"word_names": ["SAME", "shop.PRICE"], "stack": [{"string_value": "tea"}]});
        assert_eq!(
            server.ask("executeSequence", sequence)["result"]["result_stack"],
            json!([{"int_value": 300}])
        );
        let module = &server.ask("listModules", json!({}))["result"]["modules"][0];
        assert_eq!(
            (&module["name"], &module["description"], &module["word_count"]),
            (&json!("shop"), &json!("Prices."), &json!(6))
        );
        let words = &server.ask("getModuleInfo", json!({"module_name": "shop"}))["result"]["words"];
        assert_eq!(
            (&words[3]["name"], &words[3]["description"]),
            (&json!("PRICE"), &json!("The price in cents."))
        );

        assert_fails(
            &server.ask("getModuleInfo", json!({"module_name": "other"})),
            -32001,
            "'other'",
        );
        assert_fails(&server.ask("evaluate", json!({})), -32601, "`evaluate`");
        assert_fails(&server.ask("executeWord", json!({"stack": []})), -32602, "`word_name`");
        assert_fails(
            &server.call("SAME", json!([{"int_value": "1"}])),
            -32602,
            "value 1 of the stack",
        );
        assert_fails(&server.call("PRICE", json!([])), -32000, "needs");
    }
}

#[test]
fn only_exported_words_run_unless_code_is_allowed() {
    for server in Server::both(&[]) {
        for code in ["SECRET", "1 SAME", "DUP"] {
            assert_fails(
                &server.call(code, json!([{"int_value": 1}])),
                -32000,
                "runs no other code",
            );
        }
    }
    for server in Server::both(&["--allow-code"]) {
        let result =
            |code| server.call(code, json!([]))["result"]["result_stack"][0]["int_value"].clone();
        assert_eq!(
            [result(": SECRET 1 ; SECRET"), result("SECRET"), result("'a' PRICE")],
            [1, 42, 100]
        );
        assert_fails(&server.call("['io'] USE_MODULES", json!([])), -32000, "unknown module `io`");
    }
}

#[test]
fn no_call_reaches_another() {
    for server in Server::both(&["--timeout", "2", "--max-memory", "100000"]) {
        assert_eq!(server.call("FAIL", json!([]))["error"]["data"]["error_type"], "StockError");
        assert_fails(&server.call("GROW", json!([])), -32000, "memory budget");
        assert_fails(&server.call("SPIN", json!([])), -32000, "time budget");
        let note = |number: i64| {
            let items = json!([{"int_value": number}]);
            assert_eq!(
                server.call("NOTE", items.clone())["result"]["result_stack"][0]["array_value"]["items"],
                items
            );
        };
        thread::scope(|scope| {
            (0..8).for_each(|client| {
                drop(scope.spawn(move || (0..50).for_each(|call| note(client * 50 + call))))
            })
        });
    }
}

#[test]
fn requests_are_refused_before_any_word_runs() {
    let (folder, list) = (shop(), request("listModules", json!({})));
    let server = Server::interpreted(&folder, &["--max-body", "5000"]);
    let with = |header: &str| server.status("POST /rpc", &format!("{JSON}{header}\r\n"), &list);
    assert_eq!(
        [
            with("Host: localhost:1"),
            with("Host: [::1]"),
            with("Host: shop.test"),
            with("Origin: null")
        ],
        [200, 200, 403, 403]
    );
    assert_eq!(server.status("POST /rpc", "Content-Type: text/plain\r\n", &list), 415);
    assert_eq!(
        [server.status("GET /rpc", JSON, ""), server.status("POST /other", JSON, &list)],
        [405, 404]
    );
    assert_eq!(server.status("POST /rpc", JSON, &" ".repeat(5001)), 413);
    for (body, code) in
        [("{", -32700), ("[]", -32600), (r#"{"jsonrpc":"2.0","method":"listModules"}"#, -32600)]
    {
        assert_fails(&answer(server.send("POST /rpc", JSON, body)).1, code, "");
    }
    let deep = (0..70)
        .fold(json!({"int_value": 1}), |inner, _| json!({"array_value": {"items": [inner]}}));
    assert_fails(&server.call("SAME", json!([deep])), -32602, "64 levels");

    let serve = || folder.forthic_command(&["serve", "shop.forthic"]);
    Outcome::of(serve().args(["--bind", "0.0.0.0"]).env_remove("FORTHIC_JSONRPC_TOKEN"))
        .fails(1, &["needs a token"]);
    let guarded = Server::start(serve().env("FORTHIC_JSONRPC_TOKEN", "secret"));
    let with = |token: &str| {
        guarded.status("POST /rpc", &format!("{JSON}Authorization: Bearer {token}\r\n"), &list)
    };
    assert_eq!(
        [with("secret"), with("secre"), guarded.status("POST /rpc", JSON, &list)],
        [200, 401, 401]
    );
    folder.write("bare.forthic", ": A 1 ;");
    folder.forthic(&["serve", "bare.forthic"]).fails(1, &["exports no word"]);
}

#[test]
fn clients_wait_for_a_place_and_a_signal_lets_calls_finish() {
    let mut server = Server::interpreted(&shop(), &["--timeout", "1", "--max-connections", "2"]);
    let spin = || {
        server.send(
            "POST /rpc",
            JSON,
            &request("executeWord", json!({"word_name": "SPIN", "stack": []})),
        )
    };
    let (first, second) = (spin(), spin());
    server.ask("listModules", json!({}));
    let has_answer = |stream: &TcpStream| {
        stream.set_nonblocking(true).and_then(|()| stream.peek(&mut [0])).is_ok()
    };
    assert!(has_answer(&first) || has_answer(&second));

    let running = spin();
    server.ask("listModules", json!({}));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill {}", server.process.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_fails(&answer(running).1, -32000, "time budget");
    assert!(server.process.wait().unwrap().success());
}

#[test]
fn a_remote_module_is_checked_and_called_both_ways() {
    let folder = shop();
    let server = Server::interpreted(&folder, &[]);
    let remote = format!("shop={}", server.address);
    folder.write("shop.host", folder.forthic(&["words", "--remote", &remote]).succeeds());
    folder.write(
        "job.forthic",
        "['shop'] USE-MODULES  ['tea' 'cake'] 'shop.PRICE' MAP  'shop.FAIL' TRY",
    );
    folder
        .forthic(&["check", "--remote", &remote, "-e", "['shop'] USE-MODULES 1 shop.PRISE"])
        .fails(1, &["did you mean `shop.PRICE`"]);
    // No server is at the address that the build is given.
    folder
        .forthic(&["build", "job.forthic", "--remote", "shop=127.0.0.1:0", "--host", "shop.host"])
        .succeeds();
    let output = folder.both("job", &["--remote", &remote, "--json"]).succeeds();
    assert!(
        ["[[300,400],", "StockError", "sold out"].iter().all(|part| output.contains(part)),
        "{output}"
    );
    folder.binary("job", &[]).fails(1, &["`shop.PRICE` got no result from http://127.0.0.1:0/rpc"]);
    folder
        .binary("job", &["--remote", "other=127.0.0.1:0"])
        .fails(1, &["no remote module `other`"]);
}

#[test]
fn a_failed_run_names_the_dialect_that_fits() {
    Folder::with(&[]).forthic(&["run", "-e", "1 2 ADD"]).fails(1, &["`# forthic: typescript`"]);
}
