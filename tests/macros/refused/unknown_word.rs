use forthic_aot::{Result, forthic};

fn main() -> Result<()> {
    let _: i64 = forthic! { 2 DUPP * }?;
    let _: i64 = forthic! { [] "k" REC-@ }?;
    let _: Vec<i64> = forthic! { [1 2] "DUPP *" MAP }?;
    let _: Vec<i64> = forthic!(r#"[1 2] 'DUPP *' MAP"#)?;
    Ok(())
}
