//! Rust variables, long-lived machines, and files as modules.

use std::task::{Context, Poll, Waker};

use forthic_aot::{ErrorKind, Result, Value, Vm, forthic, forthic_module};

#[test]
fn variables_are_pushed_in_tokens_and_in_strings() -> Result<()> {
    let (numbers, limit, code) = (vec![1, 5, 9], 3, "2 *");
    let big: Vec<i64> = forthic! { $numbers "$limit >" SELECT }?;
    assert_eq!(big, [5, 9]);
    let dynamic: Vec<i64> = forthic!("$numbers '$code INTERPRET $limit +' MAP")?;
    assert_eq!(dynamic, [5, 13, 21]);
    let data: String = forthic! { : LABEL "costs $price: " $limit CONCAT ; LABEL }?;
    assert_eq!(data, "costs $price: 3");
    let redefining = ": + - ;";
    let diverged: i64 = forthic! { $redefining INTERPRET 10 $limit + }?;
    assert_eq!(diverged, 7);
    Ok(())
}

#[test]
fn the_macros_work_in_closures_macros_and_async_functions() -> Result<()> {
    macro_rules! scaled {
        ($numbers:expr, $($code:tt)*) => {{
            let numbers = $numbers;
            forthic! { $($code)* "$numbers" INTERPRET SWAP "*" REDUCE }
        }};
    }
    async fn double(n: i64) -> Result<i64> {
        let doubled = forthic! { $n 2 * }?;
        std::future::ready(Ok(doubled)).await
    }
    let numbers = 10;
    let in_macro: i64 = scaled!([2, 3], 7)?;
    let in_closure = |n: i64| -> Result<i64> {
        forthic! { $n $numbers + }
    };
    let future: &mut (dyn Future<Output = _> + Send + Unpin) = &mut Box::pin(double(4));
    let Poll::Ready(in_async) =
        std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
    else {
        panic!()
    };
    assert_eq!((in_macro, in_closure(1)?, in_async?), (42, 11, 8));
    Ok(())
}

#[test]
#[allow(deprecated)]
fn blocks_and_strings_take_turns_on_one_machine() -> Result<()> {
    let mut vm = Vm::new();
    vm.run("0 .calls !  : TRIPLE 3 * ;")?;
    for round in 1..=3 {
        let calls: i64 = forthic! { in vm; : BUMP .calls @ 1 + .calls !@ ; BUMP }?;
        assert_eq!(calls, round);
    }
    vm.run("BUMP")?;
    let tripled: i64 = forthic! { in vm; TRIPLE }?;
    assert_eq!(tripled, 12);

    vm.push("kept");
    let failed: Result<()> = forthic! { in &mut vm; 1 - };
    assert_eq!((failed.unwrap_err().kind(), vm.pop()), (ErrorKind::Type, Some("kept".into())));
    vm.run(": + - ;")?;
    let redefined: i64 = forthic! { in vm; 5 2 + }?;
    assert_eq!(redefined, 3);
    Ok(())
}

#[test]
fn a_block_run_again_sees_its_own_redefinitions() -> Result<()> {
    let mut vm = Vm::new();
    let mut run = || -> Result<(i64, i64)> {
        forthic! { in vm; 5 2 - : ONE 1 ; {m ONE : ONE 2 ; } : - + ; }
    };
    assert_eq!((run()?, run()?), ((3, 1), (7, 2)));
    Ok(())
}

forthic_module!(mod rules = "tests/macros/rules.forthic");

#[test]
fn exported_words_are_methods_that_keep_their_state() -> Result<()> {
    let mut vm = Vm::new();
    vm.set_output(std::io::sink());
    let mut rules = rules::Module::with_vm(vm)?;
    assert_eq!(
        (rules.new_word::<i64>(5)?, rules.both::<(i64, i64)>(3)?, rules.once::<i64>()?),
        (4, (3, 9), 7)
    );
    let error = rules.new_word::<Value>("five").unwrap_err();
    assert_eq!(error.location().unwrap().to_string(), "tests/macros/rules.forthic:2:14");
    assert!(rules.is_small::<bool>(5)?);
    assert_eq!(rules.apply::<i64>(2, ": < > ; shapes.SQUARE")?, 4);
    assert!(!rules.is_small::<bool>(5)?);
    Ok(())
}

#[test]
fn imports_are_found_beside_the_file_and_on_paths() -> Result<()> {
    let cube: i64 = forthic! { path "tests/macros/library"; ["solids"] USE-MODULES 3 solids.CUBE }?;
    let mut vm = Vm::new();
    assert_eq!(vm.run("['shapes'] USE-MODULES").unwrap_err().kind(), ErrorKind::UnknownModule);
    vm.add_module_folder("tests/macros/library");
    vm.add_module_folder("tests/macros");
    vm.run("['solids'] USE-MODULES 3 solids.CUBE")?;
    assert_eq!((cube, vm.pop()), (27, Some(27.into())));
    assert_eq!(
        vm.run("['../macros/rules'] USE-MODULES").unwrap_err().kind(),
        ErrorKind::UnknownModule
    );
    Ok(())
}
