#![deny(deprecated)]

fn main() {
    let tickets = vec![1];
    let _: forthic_aot::Result<i64> = forthic_aot::forthic! {
        # forthic: sample tickets.json
        $tickets "'stauts' REC@" COUNT
    };
}
