//! The crate that `.ci/installation` compiles against the repository's URL.

#![deny(warnings)]

use forthic_aot::{forthic, include_forthic};

#[forthic_aot::module]
mod host {
    pub fn double(number: i64) -> i64 {
        2 * number
    }
}

fn main() -> forthic_aot::Result<()> {
    let (numbers, limit) = (vec![1, 5, 9], 3);
    let total: i64 = forthic! { [1 2 3] "2 *" MAP + }?;
    let text: String = forthic!(r#"['a' 'b'] CONCAT  # any Forthic"#)?;
    let big: Vec<i64> = forthic! { $numbers "$limit >" SELECT }?;
    let answer: i64 = include_forthic!("scripts/answer.forthic")?;
    let hosted: i64 = forthic! { use host; ["host"] USE-MODULES 2 host.DOUBLE }?;
    println!("{total} {text} {big:?} {answer} {hosted}");
    Ok(())
}
