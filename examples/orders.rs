//! Forthic inside a Rust program: `cargo run --example orders`.

use std::collections::BTreeMap;

use forthic_aot::{Result, forthic};

fn totals_by_customer() -> Result<BTreeMap<String, i64>> {
    forthic! {
        : AMOUNT   DUP "price" REC@ SWAP "count" REC@ * ;
        : TOTAL    "AMOUNT" MAP 0 "+" REDUCE ;

        [
            [["customer" "north"] ["price" 12] ["count" 3]]
            [["customer" "south"] ["price" 40] ["count" 1]]
            [["customer" "north"] ["price"  5] ["count" 4]]
        ] "REC" MAP
        "customer" GROUP-BY-FIELD "TOTAL" MAP
    }
}

fn main() -> Result<()> {
    for (customer, total) in totals_by_customer()? {
        println!("{customer}: {total}");
    }
    Ok(())
}

#[test]
fn each_customers_orders_are_added_up() -> Result<()> {
    assert_eq!(totals_by_customer()?, BTreeMap::from([("north".into(), 56), ("south".into(), 40)]));
    Ok(())
}
