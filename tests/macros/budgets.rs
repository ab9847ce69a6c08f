//! Memory budgets, deadlines and the canceller of one call, compiled and interpreted.

use std::time::Duration;

use forthic_aot::{ErrorKind, Result, Value, Vm, forthic};

macro_rules! both {
    ($vm:ident, $source:tt) => {{
        let compiled: Result<Value> = forthic!(in $vm; $source);
        [compiled, $vm.run($source).map(|()| $vm.pop().unwrap())]
    }};
}

macro_rules! assert_stopped {
    ($vm:ident, $budget:literal, $($source:tt,)*) => {$(
        for result in both!($vm, $source) {
            let error = result.map(drop).expect_err($source);
            assert!(error.kind() == ErrorKind::Limit && error.message().contains($budget), "{error}");
        }
    )*};
}

#[test]
fn all_that_a_call_holds_counts() {
    let mut vm = Vm::new();
    vm.set_memory_budget(2 << 20);
    assert_stopped!(
        vm,
        "memory budget",
        "['numbers'] USE_MODULES  1 900 1 INTEGERS '9999 1 INTEGERS' MAP",
        "'some text to double' 40 'DUP CONCAT' TIMES-RUN",
        "[] 9000000 '1 APPEND' TIMES-RUN",
        "[] 9000000 '[] SWAP APPEND' TIMES-RUN",
        "{'a' 1} 9000000 'DUP LENGTH DUP <REC!' TIMES-RUN",
        "9000000 '1' TIMES-RUN",
        "['numbers'] USE_MODULES  1 9000 1 INTEGERS  900 'DUP 0 APPEND' TIMES-RUN 9000 'DUP REVERSE' TIMES-RUN",
        "['numbers'] USE_MODULES  3 >BIG 15 'DUP *' TIMES-RUN  9000 'DUP 1 +' TIMES-RUN",
        "0 900000 ^1 + DUP >STR [': W' ] SWAP APPEND ' 1 ;' APPEND CONCAT INTERPRET^ TIMES-RUN",
    );
    let error = vm.run(r"'a' '\w{900}' RE-MATCH?").unwrap_err();
    assert!(error.message().contains("more than 2 MB"), "{error}");
}

#[test]
#[expect(deprecated, reason = "it makes values only to drop them")]
fn what_is_freed_does_not_count() {
    let mut vm = Vm::new();
    vm.set_memory_budget(1 << 20);
    let results = both!(
        vm,
        "['numbers'] USE_MODULES  0 300 ^
            1 500 1 INTEGERS  \"DUP >STR ' is a long string' CONCAT {'n' 1} SWAP 'text' <REC! SWAP 'k' <REC!\" MAP
            DUP 0 APPEND 1 DROP POP  DUP '>JSON' MAP ',' JOIN DUP 'and a tail' CONCAT POP POP  'k' BY-FIELD DUP 1 'x' <REC! LENGTH POP LENGTH +
            3 >BIG 14 'DUP *' TIMES-RUN POP  DUP >STR ' POP' CONCAT INTERPRET
        ^ TIMES-RUN"
    );
    assert_eq!(results.map(Result::unwrap), [Value::Int(150_000), Value::Int(150_000)]);
}

#[test]
fn a_deadline_stops_loops_long_words_and_regexes() {
    let mut vm = Vm::new();
    vm.set_time_budget(Duration::from_millis(30));
    assert_stopped!(
        vm,
        "time budget",
        "^9000000000000 '' TIMES-RUN^ TRY",
        "[1] 60 'DUP [] SWAP APPEND SWAP APPEND' TIMES-RUN DUP ==",
        "[1] 60 'DUP [] SWAP APPEND SWAP APPEND' TIMES-RUN [] SWAP APPEND UNIQUE",
        "[1] 60 'DUP [] SWAP APPEND SWAP APPEND' TIMES-RUN FLATTEN",
        "'a' 7 'DUP CONCAT' TIMES-RUN '(a+)+\\1b' RE-MATCH?",
    );
    vm.set_time_budget(Duration::from_secs(600));
    let results = both!(
        vm,
        r"'x' 17 'DUP CONCAT' TIMES-RUN 'y' CONCAT DUP 'x(?=y)' RE-MATCH? SWAP 'xy' RE-MATCH? AND"
    );
    assert_eq!(results.map(Result::unwrap), [Value::Bool(true), Value::Bool(true)]);
}

#[test]
fn a_canceller_can_belong_to_one_call() {
    let mut vm = Vm::new();
    let late = vm.call_canceller();
    vm.run("1").unwrap();
    late.cancel();
    vm.run("2").unwrap();

    let canceller = vm.call_canceller();
    std::thread::spawn(move || canceller.cancel());
    let endless: Result<()> = forthic!(in vm; "9000000000000 '' TIMES-RUN");
    assert_eq!(endless.unwrap_err().kind(), ErrorKind::Cancelled);
    vm.run("+").unwrap();
    assert_eq!(vm.pop(), Some(Value::Int(3)));
}
