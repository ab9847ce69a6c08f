//! A machine has the module `io` only if its host adds it.

use forthic_aot::{ErrorKind, Io, Result, Vm, forthic};

fn first_line(vm: &mut Vm) -> Result<(Vec<String>, String)> {
    forthic! { in vm; ["io"] USE-MODULES io.ARGUMENTS io.READ-LINE }
}

#[test]
fn io_is_absent_until_the_host_adds_it() -> Result<()> {
    let mut vm = Vm::new();
    assert_eq!(vm.run("['io'] USE-MODULES").unwrap_err().kind(), ErrorKind::UnknownModule);
    assert_eq!(first_line(&mut vm).unwrap_err().kind(), ErrorKind::UnknownModule);

    vm.add_io(Io::new().with_arguments(["-v"]).with_input(&b"one\ntwo"[..]));
    assert_eq!(first_line(&mut vm)?, (vec!["-v".to_owned()], "one".to_owned()));
    assert_eq!(vm.run("3 io.EXIT").unwrap_err().kind(), ErrorKind::Exit(3));
    Ok(())
}

#[test]
fn a_raised_error_and_a_big_integer_reach_rust() -> Result<()> {
    let raised: Result<()> = forthic! { ["errors"] USE_MODULES "Range" "too far" RAISE };
    let error = raised.unwrap_err();
    assert_eq!((error.raised_as(), error.message().as_str()), (Some("Range"), "too far"));

    let (int, digits): (i128, String) = forthic! { ["numbers"] USE_MODULES 2 >BIG 70 POWER DUP }?;
    assert_eq!((int, digits.parse()), (1 << 70, Ok(int)));
    Ok(())
}
