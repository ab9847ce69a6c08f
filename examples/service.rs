//! An async service that prices orders: `cargo run --example service --features check`.
//!
//! It asks a CRM about each customer, four at a time, and applies a discount rule that arrives as
//! text and is not trusted. The CRM is a mock on loopback.

use std::error::Error;
use std::net::SocketAddr;
use std::time::Duration;

use forthic_aot::{Fields, Script, Vm, forthic};
use serde::{Deserialize, Serialize};
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::TcpListener;

#[derive(Serialize, Fields)]
struct Order {
    customer: &'static str,
    cents: u32,
}

#[derive(Serialize, Deserialize)]
struct Offer {
    tier: String,
    cents: u32,
}

#[forthic_aot::module]
mod crm {
    use std::io;
    use std::net::SocketAddr;

    use tokio::io::{AsyncReadExt, AsyncWriteExt};
    use tokio::net::TcpStream;

    pub async fn tier(#[state] address: &SocketAddr, customer: &str) -> io::Result<String> {
        let mut stream = TcpStream::connect(address).await?;
        stream.write_all(format!("{customer}\n").as_bytes()).await?;
        let mut answer = String::new();
        stream.read_to_string(&mut answer).await?;
        Ok(answer)
    }
}

/// Answers a customer's name with a tier.
async fn start_mock_crm() -> std::io::Result<SocketAddr> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(async move {
        while let Ok((stream, _)) = listener.accept().await {
            tokio::spawn(async move {
                let (mut stream, mut customer) = (BufReader::new(stream), String::new());
                stream.read_line(&mut customer).await?;
                let tier = if customer.trim() == "bakery" { "gold" } else { "basic" };
                stream.write_all(tier.as_bytes()).await
            });
        }
    });
    Ok(address)
}

/// A machine on which a rule can compute, and nothing else.
fn sandbox() -> forthic_aot::Result<Vm> {
    let mut vm = Vm::new();
    vm.set_memory_budget(1 << 20);
    vm.set_time_budget(Duration::from_secs(5));
    vm.deny_words(["CURRENT-USER"])?;
    vm.set_output(std::io::sink());
    Ok(vm)
}

async fn prices(crm: SocketAddr, orders: &[Order], rule: &Script) -> forthic_aot::Result<Vec<u32>> {
    let mut vm = Vm::new();
    vm.set_state(crm);
    let offers: Vec<Offer> = forthic! {
        use crm; in vm; async;
        ["crm"] USE-MODULES
        : OFFER   DUP "customer" REC@ crm.TIER "tier" <REC! ;
        $orders "OFFER" [.interps 4] ~> MAP
    }
    .await?;
    let mut sandbox = sandbox()?;
    offers.iter().map(|offer| sandbox.call(rule, offer)).collect()
}

const RULE: &str = "DUP 'cents' REC@  SWAP 'tier' REC@ 'gold' ==  '100 -' WHEN";
const ORDERS: [Order; 2] =
    [Order { customer: "bakery", cents: 900 }, Order { customer: "garage", cents: 400 }];

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let rule = sandbox()?.prepare(RULE)?;
    println!("{:?}", prices(start_mock_crm().await?, &ORDERS, &rule).await?);
    Ok(())
}

#[tokio::test]
async fn a_sound_rule_is_applied_and_others_are_stopped() -> Result<(), Box<dyn Error>> {
    let (crm, vm) = (start_mock_crm().await?, sandbox()?);
    assert_eq!(prices(crm, &ORDERS, &vm.prepare(RULE)?).await?, [800, 400]);
    assert_eq!(vm.prepare("'cents' REC@ CURRENT-USER").unwrap_err()[0].code, "denied-word");
    let greedy = vm.prepare("'tier' REC@ 40 'DUP CONCAT' TIMES-RUN")?;
    let error = prices(crm, &ORDERS, &greedy).await.unwrap_err();
    assert_eq!(error.kind(), forthic_aot::ErrorKind::Limit);
    Ok(())
}
