//! Calls one small `forthic!` block, or the same precompiled expression in Rhai, and prints the sum
//! of the results. Usage: `small-block forthic|rhai CALLS`

use std::env;
use std::hint::black_box;

use anyhow::{Result, anyhow, bail};
use forthic_aot::forthic;
use rhai::{Engine, Scope};

fn sum(calls: i64, mut call: impl FnMut(i64) -> Result<i64>) -> Result<i64> {
    (0..calls).map(|count| call(black_box(count))).sum()
}

fn in_rhai(price: i64, calls: i64) -> Result<i64> {
    let (engine, mut scope) = (Engine::new(), Scope::new());
    let expression = engine.compile_expression("(price * count + 50) % 1000")?;
    scope.push("price", price);
    sum(calls, |count| {
        scope.set_value("count", count);
        engine.eval_ast_with_scope(&mut scope, &expression).map_err(|error| anyhow!("{error}"))
    })
}

fn main() -> Result<()> {
    let [_, engine, calls] = &env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: small-block forthic|rhai CALLS");
    };
    let (price, calls) = (black_box(250_i64), calls.parse()?);
    let total = match engine.as_str() {
        "forthic" => sum(calls, |count| Ok(forthic! { $price $count * 50 + 1000 MOD }?))?,
        "rhai" => in_rhai(price, calls)?,
        other => bail!("there is no engine `{other}`"),
    };
    println!("{total}");
    Ok(())
}
