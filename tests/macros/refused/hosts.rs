use forthic_aot::{Result, Value, Vm, forthic};

#[forthic_aot::module]
mod shop {
    pub fn price(item: &str, count: i64) -> i64 {
        item.len() as i64 * count
    }

    pub fn sort(_items: &mut Vec<i64>) {}

    #[word("TWO WORDS")]
    pub fn spaced() {}
}

fn main() {
    let mut vm = Vm::new();
    let _: Result<Value> = forthic! { use shop; ["shop"] USE-MODULES "tea" 2 shop.PRISE };
    let _: Result<Value> = forthic! { use shop; ["shop"] USE-MODULES 2 shop.PRICE };
    let _: Result<Value> = forthic! { use shop; in vm; ["shop"] USE-MODULES shop.COST };
    let _: Result<Value> = forthic! { ["shop"] USE-MODULES };
    let _: Result<Value> = forthic! { [1] "$missing +" MAP };
    vm.push(1);
}
