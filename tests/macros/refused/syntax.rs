use forthic_aot::{Result, forthic};

fn main() -> Result<()> {
    let _: i64 = forthic! { : SQUARE DUP * }?;
    let _: i64 = forthic!("1 'open")?;
    let _: String = forthic! { 1 "\"'^\x10" }?;
    Ok(())
}
