#![deny(deprecated)]

use forthic_aot::forthic;

#[derive(Default, serde::Deserialize)]
pub struct Paging {
    pub limit: Option<u32>,
}

#[forthic_aot::module]
mod crm {
    pub async fn fetch(id: i64) -> i64 {
        id
    }

    pub fn search(_paging: forthic_aot::Options<super::Paging>) {}

    pub async fn count(#[state] calls: &mut u32) {
        *calls += 1;
    }
}

fn main() -> forthic_aot::Result<()> {
    let _: i64 = forthic! { use crm; ["crm"] USE-MODULES 1 crm.FETCH }?;
    let _: i64 = forthic! { ["crm"] USE-MODULES 1 crm.FETCH }?;
    let () = forthic! { use crm; ["crm"] USE-MODULES [.limt 5] ~> crm.SEARCH }?;
    let _: i64 = forthic! { 1 2 }?;
    let (_, _): (i64, i64) = forthic_aot::forthic!("1 2 +").unwrap();
    let (_, _): (i64, i64) = forthic! { [1 2] }?;
    Ok(())
}
