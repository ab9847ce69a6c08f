//! Rules that arrive at run time, and the words that they may use.

use forthic_aot::{Dialect, ErrorKind, Script, Vm};
use serde_json::json;

#[forthic_aot::module]
mod shop {
    #[derive(Default, serde::Deserialize)]
    #[serde(rename_all = "kebab-case", default)]
    pub struct Rounding {
        round_up: bool,
    }

    pub fn tax(cents: i64, options: forthic_aot::Options<Rounding>) -> i64 {
        cents / 5 + i64::from(options.round_up)
    }

    pub fn refund() {}
}

fn machine() -> Vm {
    let mut vm = Vm::new();
    vm.add_module(shop::MODULE);
    vm.run("['shop'] USE-MODULES  ['limit'] VARIABLES  100 limit !  : CENTS 'cents' REC@ ;")
        .unwrap();
    vm
}

fn faults(vm: &Vm, text: &str) -> Vec<(&'static str, usize)> {
    vm.prepare(text).unwrap_err().iter().map(|it| (it.code, it.location.column)).collect()
}

#[test]
fn a_script_is_checked_against_the_machine() {
    let mut vm = machine();
    let script = vm.prepare("CENTS DUP shop.TAX + limit @ >").unwrap();
    assert!(script.warnings().is_empty(), "{script:?}");
    assert!(vm.call::<bool>(&script, json!({"cents": 90})).unwrap());
    let shared: Script = std::thread::scope(|scope| scope.spawn(|| script.clone()).join().unwrap());
    assert!(!machine().call::<bool>(&shared, json!({"cents": 50})).unwrap());

    assert_eq!(
        faults(&vm, "'express' REC@ 'LENGHT' 'FALSE' IF-RUN CENT"),
        [("unknown-word", 17), ("unknown-word", 40)]
    );
    assert_eq!(faults(&vm, "POP 'a' shop.TAX"), [("wrong-type", 9)]);
    assert_eq!(faults(&vm, "POP shop.TAX")[0].0, "stack-underflow");
    assert!(
        vm.prepare("['crm'] USE-MODULES").unwrap_err().to_string().contains("`Vm::add_module`")
    );
    assert_eq!(faults(&vm, "# forthic: modern\n1"), [("dialect", 1)]);
    let doubtful = vm.prepare("[.round_up TRUE] ~> shop.TAX").unwrap();
    assert!(doubtful.warnings()[0].to_string().contains("did you mean `round-up`?"));
}

#[test]
fn no_call_affects_another() {
    let mut vm = machine();
    vm.push("kept");
    let script = vm.prepare(": CENTS 0 ;  limit @ + limit !  'CENTS' INTERPRET limit @ +").unwrap();
    for _ in 0..2 {
        assert_eq!(vm.call::<i64>(&script, 1).unwrap(), 101);
    }
    vm.run("{'cents' 3} 'CENTS' INTERPRET limit @").unwrap();
    assert_eq!(vm.stack(), ["kept".into(), 3.into(), 100.into()]);
}

#[test]
fn an_input_that_is_not_used_is_no_result() {
    let mut vm = Vm::new();
    let [constant, copy] = ["TRUE", "DUP"].map(|text| vm.prepare(text).unwrap());
    assert!(vm.call::<bool>(&constant, 1).unwrap());
    assert_eq!(vm.call::<(i64, i64)>(&copy, 1).unwrap(), (1, 1));
    let modern = vm.prepare("# forthic: modern\n.x ! .x @ 1 +").unwrap();
    assert_eq!((vm.call::<i64>(&modern, 1).unwrap(), vm.dialect()), (2, Dialect::Default));
}

#[test]
fn a_denied_word_cannot_be_reached_by_any_name() {
    let mut vm = machine();
    vm.run(": WHO CURRENT-USER ;").unwrap();
    vm.deny_words(["CURRENT-USER", "shop.REFUND", "numbers.*"]).unwrap();
    for code in [
        "CURRENT-USER",
        "['CURRENT' '-USER'] CONCAT INTERPRET",
        "[['shop' 'x']] USE-MODULES x.REFUND",
        "['numbers'] USE_MODULES 1 2 1 INTEGERS",
    ] {
        assert_eq!(vm.run(code).unwrap_err().kind(), ErrorKind::Denied, "{code}");
    }
    assert_eq!(faults(&vm, "'CURRENT-USER' TRY"), [("denied-word", 2)]);
    vm.run("WHO 5 shop.TAX").unwrap();
    assert!(vm.deny_words(["CURRENT_USR"]).unwrap_err().to_string().contains("`CURRENT-USER`"));

    vm.allow_only_words(["+", "shop.*"]).unwrap();
    vm.run(": TWO 1 1 + ;  [TWO] {'cents' 5} CENTS shop.TAX").unwrap();
    for code in ["1 DUP", "shop.REFUND"] {
        assert_eq!(vm.run(code).unwrap_err().kind(), ErrorKind::Denied, "{code}");
    }
}
