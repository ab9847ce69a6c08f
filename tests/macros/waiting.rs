//! Async host words, compiled and interpreted.

use std::io::Write;
use std::pin::pin;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use forthic_aot::{ErrorKind, Result, Value, Vm, forthic, forthic_module, from_value};

#[derive(Default)]
pub struct Traffic {
    started: AtomicUsize,
    ended: AtomicUsize,
    most: AtomicUsize,
}

#[forthic_aot::module]
mod net {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::time::Duration;

    use super::Traffic;

    async fn until(is_done: impl Fn() -> bool) {
        while !is_done() {
            tokio::time::sleep(Duration::from_millis(1)).await;
        }
    }

    pub async fn echo(text: &str) -> Result<String, String> {
        tokio::task::yield_now().await;
        if text == "bad" { Err("no such key".into()) } else { Ok(text.to_uppercase()) }
    }

    /// Ends only once eight have started, and later ones first.
    pub async fn square(#[state] traffic: &Traffic, number: u64) -> u64 {
        let started = traffic.started.fetch_add(1, SeqCst) + 1;
        traffic.most.fetch_max(started - traffic.ended.load(SeqCst), SeqCst);
        until(|| traffic.started.load(SeqCst) >= 8).await;
        tokio::time::sleep(Duration::from_millis(20 - number)).await;
        traffic.ended.fetch_add(1, SeqCst);
        number * number
    }

    /// Ends only once `count` are waiting.
    pub async fn gather(count: usize) {
        static WAITING: AtomicUsize = AtomicUsize::new(0);
        WAITING.fetch_add(1, SeqCst);
        until(|| WAITING.load(SeqCst) >= count).await;
    }

    pub async fn never(#[state] traffic: &Traffic) {
        struct Ending<'a>(&'a Traffic);
        impl Drop for Ending<'_> {
            fn drop(&mut self) {
                self.0.ended.fetch_add(1, SeqCst);
            }
        }
        let _ending = Ending(traffic);
        std::future::pending::<()>().await;
    }

    pub async fn ready() -> i64 {
        7
    }

    pub fn plain() -> i64 {
        panic!("a word's own panic")
    }
}

fn machine() -> Vm {
    let mut vm = Vm::new();
    vm.add_module(net::MODULE);
    vm.set_state(Traffic::default());
    vm.run("['net'] USE-MODULES").unwrap();
    vm
}

/// What the program leaves, or its error, which must be the same compiled and interpreted.
macro_rules! both {
    ($source:tt) => {{
        let (mut vm, mut other) = (machine(), machine());
        let compiled: Result<Value> = forthic!(use net; in vm; async; $source).await;
        let interpreted = other.run_async($source).await.map(|()| other.pop().unwrap());
        let [compiled, interpreted] = [compiled, interpreted].map(|it| it.map_err(|error| error.message()));
        assert_eq!(compiled, interpreted);
        let most = |vm: &Vm| vm.state::<Traffic>().unwrap().most.load(SeqCst);
        assert_eq!(most(&vm), most(&other));
        (compiled.map(|value| serde_json::to_string(&value).unwrap()), most(&vm))
    }};
}

#[tokio::test]
async fn words_wait_anywhere_and_their_errors_can_be_caught() {
    let (result, _) =
        both!("['net'] USE-MODULES  : F net.ECHO ;  [['a' 'b'] 'F' MAP  ^'bad' F^ TRY OK?]");
    assert_eq!(result.unwrap(), r#"[["A","B"],false]"#);
    let (result, _) = both!("['net'] USE-MODULES  'bad' net.ECHO");
    assert_eq!(result.unwrap_err(), "`net.ECHO` failed: no such key");
    let error = machine().run("'a' net.ECHO").unwrap_err();
    assert_eq!(error.message(), "`net.ECHO` is async, and this call is not");
}

#[tokio::test]
async fn many_blocks_wait_together_on_one_thread() {
    let block = |index: i64| {
        tokio::spawn(forthic! { use net; async; ["net"] USE-MODULES 500 net.GATHER $index })
    };
    for (index, task) in (0..).zip((0..500).map(block).collect::<Vec<_>>()) {
        let result: Result<i64> = task.await.unwrap();
        assert_eq!(result.unwrap(), index);
    }
}

#[tokio::test]
async fn interps_keeps_so_many_calls_in_flight() {
    let (result, most) =
        both!("['net'] USE-MODULES  [9 1 2 3 4 5 6 7 8 0] 'net.SQUARE' [.interps 8] ~> MAP");
    assert_eq!((result.unwrap().as_str(), most), ("[81,1,4,9,16,25,36,49,64,0]", 8));
    let (result, _) = both!(
        "['net' ['stack' '']] USE-MODULES  [ '-' {'k' 'a' 'l' 'bad'} 'net.ECHO CONCAT OVER CONCAT'
         [.interps 3 .with_key TRUE .push_error TRUE] ~> MAP 'NULL ==' MAP ]"
    );
    assert_eq!(result.unwrap(), r#"["-",{"k":"kA-","l":null},[true,false]]"#);
    let (result, _) = both!("['net'] USE-MODULES  ['a' 'bad' 1] 'net.ECHO' [.interps 3] ~> MAP");
    assert_eq!(result.unwrap_err(), "`net.ECHO` failed: no such key");

    let words: Vec<String> = forthic!(use net; async; "# forthic: modern
        ['net'] USE-MODULES  ['a' 'b'] 'ECHO' [.interps 2] ~> MAP")
    .await
    .unwrap();
    assert_eq!(words, ["A", "B"]);
}

#[tokio::test]
async fn lanes_print_in_order_and_share_the_budgets() {
    #[derive(Clone, Default)]
    struct Page(Arc<Mutex<Vec<u8>>>);
    impl Write for Page {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.lock().unwrap().write(bytes)
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let (mut vm, page) = (machine(), Page::default());
    vm.set_output(page.clone());
    vm.run_async("[1 2 3 4 5 6 7 8] 'net.SQUARE DUP PRINT' [.interps 8] ~> MAP").await.unwrap();
    assert_eq!(*page.0.lock().unwrap(), b"1\n4\n9\n16\n25\n36\n49\n64\n");
    vm.set_step_budget(100);
    let error = vm.run_async("[1 2 3 4] ^40 '' TIMES-RUN^ [.interps 4] ~> MAP").await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    let error = vm.run_async("0 [1 2] '+ DUP' [.interps 2] ~> MAP").await.unwrap_err();
    assert!(error.message().contains("cannot change the stack below"), "{error}");
}

#[tokio::test]
async fn dropping_cancels_and_leaves_the_machine_usable() {
    let mut vm = machine();
    vm.push(5);
    for code in ["1 net.NEVER", "^9000000000000 '' TIMES-RUN^ TRY"] {
        assert!(tokio::time::timeout(Duration::from_millis(50), vm.run_async(code)).await.is_err());
        assert_eq!(vm.stack(), [Value::Int(5)]);
    }
    assert!(vm.take_state::<Traffic>().is_some(), "the word's future has let go of its state");
    vm.run_async("net.READY +").await.unwrap();
    assert_eq!(vm.pop(), Some(Value::Int(12)));
}

#[tokio::test]
async fn a_deadline_ends_a_wait() {
    let mut vm = machine();
    vm.set_time_budget(Duration::from_millis(20));
    let script = vm.prepare("net.NEVER").unwrap();
    assert_eq!(vm.call_async::<()>(&script, ()).await.unwrap_err().kind(), ErrorKind::Limit);
}

#[tokio::test]
#[should_panic = "a word's own panic"]
async fn a_panic_reaches_the_caller() {
    machine().run_async("net.PLAIN").await.unwrap();
}

#[test]
fn any_executor_will_do_and_a_block_that_cannot_wait_is_ready_at_once() {
    let mut context = Context::from_waker(Waker::noop());
    let plain = pin!(forthic! { use net; async; 1 2 + });
    assert!(matches!(plain.poll(&mut context), Poll::Ready(Ok(3))));
    let mut waiting = pin!(forthic! { use net; async; ["net"] USE-MODULES net.READY });
    let result =
        std::iter::repeat_with(|| waiting.as_mut().poll(&mut context)).find(Poll::is_ready);
    assert!(matches!(result, Some(Poll::Ready(Ok(7)))));
}

forthic_module!(use net; async; mod directory = "tests/macros/waiting.forthic");

#[tokio::test]
async fn the_methods_of_a_module_are_async() {
    let task = tokio::spawn(async {
        let mut directory = directory::Module::new().await?;
        let found: String = directory.look_up("tea").await?;
        assert!(directory.look_up::<String>("bad").await.is_err());
        Ok::<_, forthic_aot::Error>((found, from_value::<i64>(directory.calls().await?)?))
    });
    assert_eq!(task.await.unwrap().unwrap(), ("TEA".to_owned(), 2));
}
