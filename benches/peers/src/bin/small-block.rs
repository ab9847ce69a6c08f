//! Prints the cost of one small `forthic!` block, beside the same precompiled expression in Rhai.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, anyhow, ensure};
use forthic_aot::forthic;
use rhai::{Engine, Scope};

const CALLS: i64 = 1_000_000;
const ROUNDS: usize = 9;

/// The sum of the results, and the nanoseconds of one call.
fn time(mut call: impl FnMut(i64) -> Result<i64>) -> Result<(i64, f64)> {
    let start = Instant::now();
    let sum = (0..CALLS).map(|count| call(black_box(count))).sum::<Result<i64>>()?;
    Ok((sum, start.elapsed().as_secs_f64() * 1e9 / CALLS as f64))
}

fn main() -> Result<()> {
    let (engine, mut scope, price) = (Engine::new(), Scope::new(), black_box(250_i64));
    let expression = engine.compile_expression("(price * count + 50) % 1000")?;
    scope.push("price", price);
    let (mut own, mut rhai) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        let block = time(|count| Ok(forthic! { $price $count * 50 + 1000 MOD }?))?;
        let script = time(|count| {
            scope.set_value("count", count);
            engine.eval_ast_with_scope(&mut scope, &expression).map_err(|error| anyhow!("{error}"))
        })?;
        ensure!(block.0 == script.0, "the results differ");
        own.push(block.1);
        rhai.push(script.1);
    }
    let [own, rhai] = [own, rhai].map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    });
    println!("### One small block\n\n| `forthic!` | Rhai | ratio |\n| ---: | ---: | ---: |");
    println!("| {own:.0} ns | {rhai:.0} ns | {:.2} |\n", own / rhai);
    Ok(())
}
