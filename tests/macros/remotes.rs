//! `Vm::add_remote`, against a server that gives set answers.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use forthic_aot::{ErrorKind, Remote, Result, Vm, forthic};

/// Gives its URL and the requests that it gets. An empty answer hangs up, and none keeps silent.
fn mock(answers: &'static [&'static str]) -> (String, Receiver<String>) {
    let (listener, (sender, requests)) = (TcpListener::bind("127.0.0.1:0").unwrap(), channel());
    let url = listener.local_addr().unwrap().to_string();
    thread::spawn(move || {
        for (index, stream) in listener.incoming().enumerate() {
            let mut stream = BufReader::new(stream.unwrap());
            let head: Vec<_> = (&mut stream)
                .lines()
                .map(|line| line.unwrap())
                .take_while(|line| !line.is_empty())
                .collect();
            let length =
                head.iter().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
            let mut request = head.join("\n");
            (&mut stream).take(length.unwrap()).read_to_string(&mut request).unwrap();
            let _ = sender.send(request);
            match answers.get(index) {
                Some(&"") => {}
                Some(body) => {
                    write!(stream.get_mut(), "HTTP/1.1 200 OK\r\nconnection: close\r\n\r\n{body}")
                        .unwrap()
                }
                None => drop(stream.read_to_end(&mut Vec::new())),
            }
        }
    });
    (url, requests)
}

fn machine(remote: &Remote) -> Result<Vm> {
    let mut vm = Vm::new();
    vm.add_remote(remote).and_then(|()| vm.run("['shop'] USE-MODULES")).map(|()| vm)
}

const SEVEN: &str = r#"{"result":{"result_stack":[{"int_value":7}]}}"#;
const PRICE: [(&str, &str); 1] = [("PRICE", "( item -- cents:int )")];

#[test]
fn a_word_gets_as_much_of_the_stack_as_its_effect_says() -> Result<()> {
    const WORDS: &str = r#"{"result":{"words":[
        {"name":"PRICE","stack_effect":"( item:string -- cents:number )"}, {"name":"ANY","stack_effect":"( -- )"}]}}"#;
    let (url, requests) = mock(&[WORDS, SEVEN, SEVEN, SEVEN]);
    let mut vm = machine(&Remote::new("shop", &url)?.with_token("secret"))?;
    assert!(vm.prepare("shop.PRISE").is_err());
    vm.run("1 'tea' shop.PRICE [2 3 shop.ANY]")?;
    assert_eq!(vm.take_stack(), [1.into(), 7.into(), vec![forthic_aot::Value::Int(7)].into()]);
    let word = "shop.PRICE";
    let compiled: i64 = forthic! { in vm; "tea" $word INTERPRET }?;
    assert_eq!(compiled, 7);
    let requests: Vec<_> = requests.try_iter().collect();
    assert!(requests.iter().all(|request| request.contains("Bearer secret")));
    assert!(requests[1].ends_with(r#""stack":[{"string_value":"tea"}]}}"#));
    assert!(requests[2].ends_with(r#""stack":[{"int_value":2},{"int_value":3}]}}"#));
    Ok(())
}

#[test]
fn each_failure_is_told_and_no_call_is_repeated() -> Result<()> {
    const FAILS: &str =
        r#"{"error":{"code":-32000,"message":"sold out","data":{"error_type":"StockError"}}}"#;
    const TEXT: &str = r#"{"result":{"result_stack":[{"string_value":"7"}]}}"#;
    let (url, requests) = mock(&[FAILS, TEXT, "<html>", ""]);
    let remote = Remote::new("shop", &url)?.with_words(PRICE);
    let mut vm = machine(&remote)?;
    let mut failure = || vm.run("'tea' shop.PRICE").unwrap_err();
    let error = failure();
    assert_eq!((error.raised_as(), error.message().as_str()), (Some("StockError"), "sold out"));
    for part in ["is `( item -- cents:int )`", "is not JSON-RPC", "got no result"] {
        assert!(failure().message().contains(part), "{part}");
    }
    assert_eq!(requests.try_iter().count(), 4);

    vm.set_time_budget(Duration::from_millis(50));
    assert_eq!(vm.run("'tea' shop.PRICE").unwrap_err().kind(), ErrorKind::Limit);
    let mut impatient = machine(&remote.with_timeout(Duration::from_millis(50)))?;
    assert!(
        impatient.run("'tea' shop.PRICE").unwrap_err().message().contains("took more than 50ms")
    );
    assert!(Remote::new("shop", "https://localhost").unwrap_err().message().contains("plain HTTP"));
    Ok(())
}
