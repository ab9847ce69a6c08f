//! Runs a Rhai script on the JSON in its variable `input`. Usage: `rhai SCRIPT INPUT`

use std::{env, fs};

use anyhow::{Result, anyhow, bail};
use rhai::{Dynamic, Engine, Scope};

fn main() -> Result<()> {
    let [_, script, input] = &env::args().collect::<Vec<_>>()[..] else {
        bail!("usage: rhai SCRIPT INPUT");
    };
    let mut scope = Scope::new();
    scope.push_dynamic("input", serde_json::from_str(&fs::read_to_string(input)?)?);
    let result: Dynamic = Engine::new()
        .eval_with_scope(&mut scope, &fs::read_to_string(script)?)
        .map_err(|error| anyhow!("{script}: {error}"))?;
    println!("{}", serde_json::to_string(&[result])?);
    Ok(())
}
