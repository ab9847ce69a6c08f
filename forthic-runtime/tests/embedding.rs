//! What a project's `main.rs` and emitted code rely on, under the paths that they use.

use forthic_runtime::compiled::{Control, Fault, fail};
use forthic_runtime::convert::{from_value, to_value};
use forthic_runtime::host::{Call, HostModule, HostWord};
use forthic_runtime::value::BigInt;
use forthic_runtime::{Dialect, ErrorKind, Result, Value, Vm, json, words};

#[test]
fn a_host_word_can_run_code_on_a_machine_that_has_bound_no_name() -> Result<()> {
    fn apply(mut call: Call<'_>) -> Result<()> {
        let [code] = call.arguments()?;
        let result: i64 = call.code(code)?.call(21)?;
        call.push(&result)
    }
    const HOST: HostModule = HostModule::new("host", &[HostWord::new("APPLY", apply)]);
    let mut vm = Vm::new();
    vm.add_module(HOST);
    vm.push("2 *");
    vm.call_host("host", "APPLY")?;
    assert_eq!(vm.stack(), [42.into()]);
    Ok(())
}

#[test]
fn so_can_a_built_in_word() -> Result<()> {
    let mut vm = Vm::new();
    vm.push("21 2 *");
    vm.perform(&words::interpret::WORD)?;
    assert_eq!(vm.stack(), [42.into()]);
    Ok(())
}

#[test]
fn the_type_of_an_error_does_not_depend_on_its_text() {
    let error_type = |raise: fn(&mut Vm, [Value; 0]) -> Result<[Value; 0]>| {
        let mut vm = Vm::new();
        vm.set_dialect(Dialect::Modern);
        let outcome = words::modern::attempt(&mut vm, &mut { raise }).unwrap();
        outcome.field(&"error".into()).field(&"error_type".into()).to_string()
    };
    let reworded = error_type(|_, _| fail(Fault::StraySemicolon, "other words").map(|()| []));
    assert_eq!(reworded, "ExtraSemicolon");
    let lookalike =
        error_type(|_, _| fail(ErrorKind::Syntax, &Fault::StraySemicolon.to_string()).map(|()| []));
    assert_eq!(lookalike, "InvalidOperation");
}

#[test]
fn a_big_integer_from_json_can_be_read_and_given_back() -> Result<()> {
    let expected = BigInt::from(u64::MAX) + 1_u8;
    let value = json::parse("18446744073709551616")?;
    assert!(matches!(&value, Value::Big(int) if **int == expected));
    assert_eq!(value.to_big_int().as_ref(), Some(&expected));
    assert_eq!(from_value::<i128>(value.clone())?, 1 << 64);
    assert_eq!(to_value(&value)?, value);
    assert_eq!(Value::from(7).to_big_int(), Some(7.into()));
    assert_eq!(Value::from(true).to_big_int(), None);

    let mut vm = Vm::new();
    vm.push(expected.clone());
    vm.run("2 *")?;
    assert_eq!(vm.pop(), Some((expected * 2_u8).into()));
    Ok(())
}
