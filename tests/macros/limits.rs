//! Budgets, cancelling and deep programs, compiled and interpreted, on a small thread.

use std::sync::mpsc;
use std::thread;

use forthic_aot::{ErrorKind, Result, Value, Vm, forthic};

type Run = fn(&mut Vm) -> Result<Vec<Value>>;

/// The program compiled, and interpreted.
macro_rules! both {
    ($source:tt) => {{
        let ways: [Run; 2] = [
            |vm| forthic!(in vm; $source),
            |vm| vm.run($source).and_then(|()| forthic!(in vm; "")),
        ];
        ways
    }};
}

fn on_small_thread(run: Run, prepare: fn(&mut Vm)) -> Result<Vec<Value>> {
    let run = move || {
        let mut vm = Vm::new();
        prepare(&mut vm);
        run(&mut vm)
    };
    thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap()
}

#[track_caller]
fn assert_limit(ways: [Run; 2], prepare: fn(&mut Vm), message: &str) {
    for run in ways {
        let error = on_small_thread(run, prepare).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(message), "{error}");
    }
}

#[test]
fn depth_never_overflows_the_native_stack() {
    for run in both!(": DOWN DUP 0 > '1 - DOWN 1 +' WHEN ;  [5000 DOWN]") {
        assert_eq!(on_small_thread(run, |_| ()).unwrap(), [Value::Int(5000)]);
    }
    for run in both!("[] 1000000 '[] SWAP APPEND' TIMES-RUN  POP [1]") {
        assert_eq!(on_small_thread(run, |_| ()).unwrap(), [Value::Int(1)]);
    }
    assert_limit(both!(": R [1] 'POP R' MAP ;  'R' TRY"), |_| (), "calls deep");
    assert_limit(
        both!("NULL 200000 \"NULL SWAP 'k' <REC!\" TIMES-RUN  'DUP ==' TRY"),
        |_| (),
        "levels",
    );
    assert_limit(both!("[] 200000 '[] SWAP APPEND' TIMES-RUN  '>STR' TRY"), |_| (), "levels");
    assert_limit(both!("'[' 1000000 *  'JSON>' TRY"), |_| (), "levels");
    assert_limit(both!("'[' 1000000 *  TRY"), |_| (), "brackets");
}

#[test]
fn a_step_budget_ends_any_loop() {
    let budget = |vm: &mut Vm| vm.set_step_budget(500);
    let endless = [
        both!("['control'] USE_MODULES  \"0 'TRUE' '1 +' WHILE\" TRY"),
        both!("'99999999999 \"\" TIMES-RUN' TRY"),
        both!(": FIB DUP 2 < '' 'DUP 1 - FIB SWAP 2 - FIB +' IF-RUN ;  [99] 'FIB' !PUSH-ERROR MAP"),
        both!(
            "['numbers'] USE_MODULES  1 999 1 INTEGERS DUP 'xs' !  \"POP 'xs' @ 'DUP *' MAP +\" MAP"
        ),
    ];
    endless.into_iter().for_each(|ways| assert_limit(ways, budget, "budget of 500 steps"));

    for run in both!("[0 300 '1 +' TIMES-RUN]") {
        let mut vm = Vm::new();
        budget(&mut vm);
        assert!(
            (0..3).all(|_| run(&mut vm).unwrap() == [Value::Int(300)]),
            "each call has the whole budget"
        );
    }
}

#[test]
fn a_size_budget_ends_any_growth() {
    let growing = [
        both!("'ab' \"40 'DUP +' TIMES-RUN\" TRY"),
        both!("'ab' 40 '[] SWAP APPEND DUP 0 NTH APPEND \",\" JOIN' TIMES-RUN"),
        both!("'ab' 40 \"'a' 'aa' REPLACE\" TIMES-RUN"),
        both!("'ab' 40 \"'a' 'aa' RE-REPLACE\" TIMES-RUN"),
        both!("'\\' 40 '>JSON' TIMES-RUN"),
        both!("[1] 40 \"'x' ! ['x' @ 'x' @] FLATTEN\" TIMES-RUN"),
        both!("NULL 400 'DUP LENGTH 1 SWAP <REC!' TIMES-RUN"),
    ];
    let prepare = |vm: &mut Vm| vm.set_size_budget(100);
    growing.into_iter().for_each(|ways| assert_limit(ways, prepare, "size budget is 100"));
}

#[test]
fn another_thread_cancels_a_call_and_the_machine_lives_on() {
    struct Signal(mpsc::Sender<()>);
    impl std::io::Write for Signal {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.send(()).unwrap_or_default();
            Ok(bytes.len())
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    for run in both!("['control'] USE_MODULES  'go' PRINT  \"0 'TRUE' '1 +' WHILE\" TRY") {
        let (mut vm, (sender, started)) = (Vm::new(), mpsc::channel());
        let canceller = vm.canceller();
        vm.set_output(Signal(sender));
        let watcher = thread::spawn(move || started.recv().map(|()| canceller.cancel()));
        assert_eq!(run(&mut vm).unwrap_err().kind(), ErrorKind::Cancelled);
        watcher.join().unwrap().unwrap();
        vm.run("3 '1' TIMES-RUN").unwrap();
    }
}
