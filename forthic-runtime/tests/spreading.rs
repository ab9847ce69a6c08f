//! `spread` and `stream`, called as emitted code calls them.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Barrier, Mutex};
use std::thread;

use forthic_runtime::compiled::{Control, MemoUse, Plan, Projection, Slot, Slots, Spreading};
use forthic_runtime::convert::from_value;
use forthic_runtime::embed::Driver;
use forthic_runtime::formats::{Input, ReadOptions};
use forthic_runtime::{Error, ErrorKind, Result, Threads, Value, Vm, limits};

const STREAMS: Plan = Plan { streams: true, ..Plan::NONE };

fn machine(threads: usize) -> Vm {
    let mut vm = Vm::new();
    vm.use_threads(Threads::from(threads).eager());
    vm
}

fn numbers(count: i64) -> Vec<Value> {
    (0..count).map(Value::from).collect()
}

fn int(value: &Value) -> Result<i64> {
    from_value(value.clone())
}

/// What `each` makes of `items`, unless it gives up.
fn map(
    vm: &mut Vm,
    items: &[Value],
    each: impl Fn(&mut Vm, i64) -> Result<Value> + Sync,
) -> Option<Vec<Value>> {
    let mut all = Vec::new();
    let front = |vm: &mut Vm, items: &[Value], values: &mut Vec<Value>| {
        items.iter().try_for_each(|item| each(vm, int(item)?).map(|it| values.push(it)))
    };
    let spread = vm.spread(&items.to_vec().into(), &front, &mut |_, values| {
        all.append(values);
        Ok(())
    });
    spread.ok().map(|()| all)
}

#[test]
fn forks_see_the_variables_and_values_keep_their_order() {
    for (threads, count) in [(1, 0), (1, 9), (3, 0), (3, 1), (3, 5_000)] {
        let mut vm = machine(threads);
        vm.reserve_variables(1);
        vm.set(Slot(0), 7.into());
        let sums = map(&mut vm, &numbers(count), |vm, n| Ok((int(vm.get(Slot(0)))? + n).into()));
        assert_eq!(sums.unwrap(), numbers(count + 7)[7..]);
    }
}

#[test]
fn a_memo_is_filled_once_and_on_the_callers_machine() {
    let (mut vm, fillings) = (machine(3), AtomicUsize::new(0));
    vm.reserve_variables(1);
    vm.empty_memo(Slot(0));
    let fill = |_: &mut Vm| Ok((100 + fillings.fetch_add(1, Ordering::SeqCst)).into());
    let values = map(&mut vm, &numbers(200), |vm, n| match n {
        ..100 => Ok(n.into()),
        _ => Ok((int(&vm.memo(Slot(0), MemoUse::Get, fill)?)? + n - 100).into()),
    });
    assert_eq!((values, fillings.into_inner()), (Some(numbers(200)), 1));
    assert_eq!(vm.get(Slot(0)), &100.into());
}

#[test]
fn a_failure_ends_an_endless_loop_on_another_thread() {
    let (mut vm, both_running) = (machine(2), Barrier::new(2));
    vm.push("kept");
    let values = map(&mut vm, &numbers(2), |vm, n| {
        vm.push(n);
        both_running.wait();
        if n == 0 {
            return Err(Error::overflow());
        }
        loop {
            vm.step()?;
        }
    });
    assert_eq!((values, vm.stack()), (None, &["kept".into()][..]));
    assert!(vm.step().is_ok());
}

#[test]
fn workers_have_the_callers_limits() {
    fn depth(vm: &mut Vm) -> Result<i64> {
        Ok(limits::with_stack(|| vm.nested(depth)).map_or(0, |below| below + 1))
    }
    let (mut vm, both_running) = (machine(2), Barrier::new(2));
    vm.set_size_budget(10);
    let probe = |vm: &mut Vm, _| {
        both_running.wait();
        assert!(limits::items(10).is_ok() && limits::items(11).is_err());
        depth(vm).map(Value::from)
    };
    let depths = vm.call_in(|vm| vm.nested(|vm| Ok(map(vm, &numbers(2), probe)))).unwrap();
    assert_eq!(depths, Some(vec![i64::from(limits::CALL_DEPTH - 1).into(); 2]));
}

#[test]
fn a_new_machine_and_one_that_counts_steps_use_no_thread() {
    let mut counting = machine(3);
    counting.set_step_budget(1_000_000);
    for mut vm in [Vm::new(), counting] {
        let caller = thread::current().id();
        let is_here = |_: &mut Vm, _| Ok((thread::current().id() == caller).into());
        assert!(map(&mut vm, &numbers(50_000), is_here).unwrap().iter().all(Value::is_truthy));
    }
}

/// Totals the numbers in `text` as a program that streams does, and says whether it gave up.
fn total(text: &str) -> (Result<Vec<Value>>, bool) {
    let has_given_up = Mutex::new(false);
    let program = |vm: &mut Vm| {
        let mut total = 0;
        let front = |_: &mut Vm, items: &[Value], values: &mut Vec<Value>| {
            values.extend_from_slice(items);
            Ok(())
        };
        let streamed = vm.stream(&Projection::Whole, &front, &mut |_, values| {
            values.iter().try_for_each(|value| int(value).map(|n| total += n))
        });
        *has_given_up.lock().unwrap() = streamed.is_err();
        if streamed.is_err() {
            return vm.load_input();
        }
        vm.discard_input();
        vm.push(total);
        Ok(())
    };
    let mut vm = machine(3);
    let outcome = STREAMS.run(&mut vm, vec![input(text)], &program).map(|()| vm.take_stack());
    (outcome, has_given_up.into_inner().unwrap())
}

fn input(text: &str) -> Input {
    Input::of_bytes(Path::new("in.json"), text.into(), ReadOptions::default()).with_chunk_size(8)
}

#[test]
fn a_stream_that_gives_up_leaves_its_input_to_be_read() {
    let items = Value::from(numbers(300)).to_string();
    let (stack, has_given_up) = total(&items);
    assert_eq!((stack.unwrap(), has_given_up), (vec![44_850.into()], false));

    for text in [&items.replace("200", "[]"), "{\"a\":1}"] {
        let (stack, has_given_up) = total(text);
        assert_eq!((stack.unwrap()[0].to_string().as_str(), has_given_up), (text, true));
    }

    let faulty = items.replace("200", "2 0");
    let wanted = input(&faulty).read(&|_| {}).unwrap_err().to_string();
    assert_eq!(total(&faulty).0.unwrap_err().to_string(), wanted);
}

#[test]
fn a_fault_in_an_unread_input_comes_before_the_programs() {
    let kind = |text| {
        STREAMS
            .run(&mut machine(1), vec![input(text)], &|_| Err(Error::overflow()))
            .unwrap_err()
            .kind()
    };
    assert_eq!((kind("[1,"), kind("[1]")), (ErrorKind::Invalid, ErrorKind::Overflow));
}
