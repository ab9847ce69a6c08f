//! Counts the large ones among 10,000 orders a hundred times, and prints the seconds and the count.
//! Usage: `captures rust|forthic|rhai`

use std::env;
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, anyhow, bail};
use forthic_aot::{Fields, forthic};
use rhai::{Engine, Scope};
use serde::Serialize;

#[derive(Serialize, Fields)]
struct Order {
    id: u64,
    customer: String,
    status: String,
    cents: i64,
    express: bool,
    tags: Vec<String>,
    note: Option<String>,
}

fn order(id: u64) -> Order {
    Order {
        id,
        customer: format!("customer number {}", id % 700),
        status: "open".to_owned(),
        cents: (id * 7919 % 10_000) as i64,
        express: id.is_multiple_of(3),
        tags: vec!["web".to_owned(), "returning customer".to_owned()],
        note: None,
    }
}

fn time(count: impl Fn(&[Order], i64) -> Result<i64>) -> Result<()> {
    let orders: Vec<Order> = (0..10_000).map(order).collect();
    let start = Instant::now();
    let total: Result<i64> = (0..100).map(|_| count(black_box(&orders), black_box(5000))).sum();
    println!("{}\n{}", start.elapsed().as_secs_f64(), total?);
    Ok(())
}

fn main() -> Result<()> {
    match env::args().nth(1).as_deref() {
        Some("rust") => {
            time(|orders, limit| Ok(orders.iter().filter(|it| it.cents > limit).count() as i64))
        }
        Some("forthic") => {
            time(|orders, limit| Ok(forthic! { $orders "'cents' REC@ $limit >" SELECT LENGTH }?))
        }
        Some("rhai") => {
            let engine = Engine::new();
            let script = engine.compile(
                "let n = 0; for order in orders { if order.cents > limit { n += 1 } } n",
            )?;
            time(|orders, limit| {
                let mut scope = Scope::new();
                let orders = rhai::serde::to_dynamic(orders).map_err(|error| anyhow!("{error}"))?;
                scope.push("orders", orders).push("limit", limit);
                engine.eval_ast_with_scope(&mut scope, &script).map_err(|error| anyhow!("{error}"))
            })
        }
        _ => bail!("usage: captures rust|forthic|rhai"),
    }
}
