//! Lets each side's real client call the other's server, with every type of value.
//! Usage: `FORTHIC [MODULE]`, the command and perhaps the module of forthic-ts.

use std::error::Error;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use forthic::Interpreter;
use forthic::jsonrpc::{ClientError, JsonRpcClient, ServeOptions, serve};
use forthic_comparison::ZONE;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TOKEN: &str = "a token for this test";
const VALUES: &str = "NULL TRUE -7 2.5 'é \"' [1 []] [['z' 1] ['a' [2.5]]] REC 2024-02-29 9:30 \
    2024-02-29T09:30:00Z 2024-07-01T09:30:00[Europe/Paris]";

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// The address in the first line that has one.
fn address_in(output: impl Read) -> Result<String> {
    let address =
        |line: String| Some(line.split_once("http://")?.1.strip_suffix("/rpc")?.to_owned());
    Ok(BufReader::new(output)
        .lines()
        .map_while(|line| line.ok())
        .find_map(address)
        .ok_or("it has not started")?)
}

fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env("FORTHIC_JSONRPC_TOKEN", TOKEN);
    command
}

fn their_client_calls(address: &str) -> Result<()> {
    let client = JsonRpcClient::new(address)?.with_token(TOKEN);
    let mut interpreter = Interpreter::standard(ZONE);
    interpreter.run(VALUES)?;
    let values = interpreter.get_stack().items().to_vec();
    assert_eq!(format!("{:?}", client.execute_word("SAME", &values)?), format!("{values:?}"));
    assert_eq!(client.execute_sequence(&["SAME", "SAME"], &values)?.len(), values.len());
    assert_eq!(client.list_modules()?[0]["name"], "echo");
    assert_eq!(client.get_module_info("echo")?["words"][0]["name"], "SAME");
    assert!(matches!(client.execute_word("SAME", &[]), Err(ClientError::Remote(_))));
    assert!(matches!(client.get_module_info("other"), Err(ClientError::Rpc { code: -32001, .. })));
    assert!(matches!(
        JsonRpcClient::new(address)?.list_modules(),
        Err(ClientError::Http { status: 401, .. })
    ));
    Ok(())
}

fn our_client_calls(forthic: &str, address: &str, values: &str, underflow: &str) -> Result<()> {
    let host = tempfile::NamedTempFile::new()?;
    fs::write(&host, "far.REVERSE ( items -- items )\nfar.SWAP ( -- ? )")?;
    let run = |code: &str| -> Result<String> {
        let mut run = command(forthic);
        run.args([
            "run",
            "--dialect",
            "modern",
            "--json",
            "--remote",
            &format!("far={address}"),
            "--host",
        ])
        .arg(host.path());
        let output = run
            .args(["-e", &format!("[['far' 'far']] USE-MODULES {code}")])
            .stderr(Stdio::inherit())
            .output()?;
        assert!(output.status.success(), "{code}");
        Ok(String::from_utf8(output.stdout)?)
    };
    assert_eq!(run(&format!("[{values}] DUP far.REVERSE SWAP REVERSE =="))?, "[true]\n");
    assert_eq!(run(&format!("[{values}] far.REVERSE"))?, run(&format!("[{values}] REVERSE"))?);
    assert_eq!(run("'far.SWAP' TRY 'error.error_type' JQ@")?, format!("[\"{underflow}\"]\n"));
    Ok(())
}

fn main() -> Result<()> {
    let forthic = env::args().nth(1).ok_or("usage: rpc FORTHIC [MODULE]")?;
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("echo.forthic");
    fs::write(&file, ": SAME DUP POP ; ['SAME'] EXPORT")?;
    let mut ours = Running(
        command(&forthic)
            .args(["serve", "--port", "0"])
            .arg(file)
            .stderr(Stdio::piped())
            .spawn()?,
    );
    let our_address = address_in(ours.0.stderr.as_mut().ok_or("piped")?)?;

    their_client_calls(&our_address)?;
    let runtime = tokio::runtime::Runtime::new()?;
    let options = ServeOptions {
        host: Some("127.0.0.1".into()),
        token: Some(TOKEN.into()),
        ..ServeOptions::default()
    };
    let theirs = runtime.block_on(serve(0, options))?;
    our_client_calls(&forthic, &theirs.addr().to_string(), VALUES, "StackUnderflow")?;
    println!("the crate agrees in both directions");

    let Some(module) = env::args().nth(2) else { return Ok(()) };
    // Its protocol has no type for a time of day.
    let values = VALUES.replace(" 9:30 ", " ");
    let mut node = command("node");
    node.args([concat!(env!("CARGO_MANIFEST_DIR"), "/rpc.cjs"), &module, &our_address, &values]);
    let mut theirs = Running(node.stdout(Stdio::piped()).spawn()?);
    our_client_calls(
        &forthic,
        &address_in(theirs.0.stdout.as_mut().ok_or("piped")?)?,
        &values,
        "StackUnderflowError",
    )?;
    println!("forthic-ts agrees in both directions");
    Ok(())
}
