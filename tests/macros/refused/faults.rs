#![deny(deprecated)]

use forthic_aot::{Result, Value, forthic};

fn main() {
    let _: Result<Value> = forthic! { 1 2 + SWAP };
    let _: Result<Value> = forthic! { 5 "DUP" MAP };
    let _: Result<Value> = forthic! { [[1] [2]] "'SWAP -' MAP" MAP };
    let _: Result<Value> = forthic! { "a" "(a" RE-MATCH };
    let _: Result<Value> = forthic! { [1 2] "DUP" MAP };
}
