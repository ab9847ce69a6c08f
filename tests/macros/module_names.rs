//! A host's module comes before a standard one of the same name.

use forthic_aot::{ErrorKind, Result, Vm, forthic};

#[forthic_aot::module("statistics")]
pub mod statistics {
    pub fn median(_numbers: &[f64]) -> String {
        "the host's".to_owned()
    }
}

#[test]
fn in_compiled_code() -> Result<()> {
    let result: String = forthic!(use statistics; ["statistics"] USE_MODULES [1 2 3] MEDIAN)?;
    assert_eq!(result, "the host's");
    Ok(())
}

#[test]
fn in_the_interpreter() -> Result<()> {
    let mut vm = Vm::new();
    vm.add_module(statistics::MODULE);
    vm.run("['statistics'] USE_MODULES [1 2 3] MEDIAN")?;
    assert_eq!(vm.pop(), Some("the host's".into()));
    assert_eq!(vm.run("[1] 50 PERCENTILE").unwrap_err().kind(), ErrorKind::UnknownWord);
    Ok(())
}
