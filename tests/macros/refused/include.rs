use forthic_aot::{Result, include_forthic};

fn main() -> Result<()> {
    let _: i64 = include_forthic!("missing.forthic")?;
    let _: i64 = include_forthic!(answer.forthic)?;
    Ok(())
}
