//! The other dialects in Rust.

use forthic_aot::{Dialect, ErrorKind, Result, Value, Vm, forthic, forthic_module};

forthic_module!(mod totals = "tests/macros/modern.forthic");

#[test]
fn a_comment_chooses_the_dialect_of_a_block() -> Result<()> {
    let last = 4;
    let from_tokens: i64 = forthic! {
        # forthic: modern
        1 $last RANGE SUM 0 DROP
    }?;
    let from_text: String = forthic!("# forthic: modern\n 2 .n ! 'n=${n}' INTERPOLATE")?;
    assert_eq!((from_tokens, from_text.as_str()), (10, "n=2"));
    Ok(())
}

#[test]
fn a_modern_file_exports_every_definition() -> Result<()> {
    let mut totals = totals::Module::new()?;
    totals.add::<()>(1.5)?;
    totals.add::<()>(1.5)?;
    assert_eq!(totals.total::<i64>()?, 3);
    Ok(())
}

#[test]
fn a_machine_keeps_one_dialect() -> Result<()> {
    let mut vm = Vm::new();
    vm.set_dialect(Dialect::Modern);
    vm.run("3 4 + .seven !")?;
    let second: i64 = forthic! {
        in vm;
        # forthic: modern
        1 .seven @ SWAP DROP
    }?;
    assert_eq!(second, 7);
    let refused: Result<Value> = forthic! { in vm; 1 };
    assert!(refused.unwrap_err().message().contains("default dialect"));

    let mut default = Vm::new();
    default.run(": ONE 1 ;")?;
    assert_eq!(default.run("# forthic: modern\nONE").unwrap_err().kind(), ErrorKind::Invalid);
    Ok(())
}

#[test]
fn typescript_has_locals_both_ways() -> Result<()> {
    let compiled: (i64, String) = forthic! {
        # forthic: typescript
        : FACT  .n !  .n @ 1 <= "1" ".n @ 1 - FACT .n @ *" IF-RUN ;
        5 FACT  "a\\b" 1 +
    }?;
    assert_eq!(compiled, (120, "a\\b1".to_owned()));
    let mut vm = Vm::new();
    vm.set_dialect(Dialect::TypeScript);
    vm.run(": FACT .n ! .n @ 1 <= '1' '.n @ 1 - FACT .n @ *' IF-RUN ;  5 FACT")?;
    assert_eq!((vm.pop(), vm.any_dialect()), (Some(120.into()), Dialect::TypeScript));
    Ok(())
}
