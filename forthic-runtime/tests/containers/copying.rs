//! Loops that update a large value allocate in proportion to their iterations.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use forthic_runtime::{Array, Dialect, Result, Value, Vm, words};

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes on to the system's allocator.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocated_by(work: impl FnOnce()) -> usize {
    let before = ALLOCATED.get();
    work();
    ALLOCATED.get() - before
}

/// The value of `v` at the start, code that runs with `k` set to each of `n` integers, and code
/// that must then give a true value.
type Loop = [&'static str; 3];

const PRELUDE: &str = "
    ['control' 'collections' 'stack'] USE_MODULES  ['v' 'k' 'old'] VARIABLES
    : ADD APPEND ;  : PUT <REC! ;  : MANY [0] n @ REPEAT ;
    : TABLE [] REC ks @ 'DUP >STR PUT' FOREACH ;";

#[rustfmt::skip]
const DEFAULT: &[Loop] = &[
    ["[]", "v @ k @ ADD v !", "v @ ks @ =="],
    ["[]", "v @ k @ APPEND 0 APPEND v !", "v @ LENGTH n @ 2 * =="],
    ["[]", "v @ k @ 2 MOD 'k @ APPEND' WHEN v !", "v @ LENGTH n @ 2 / =="],
    ["[]", "v @ k @ ADD DUP LENGTH OVER LAST + ADD DUP 0 NTH POP DUP EMPTY? POP v !", "v @ LAST n @ 3 * 2 - =="],
    ["[]", "v @ old !  v @ k @ ADD v !", "old @ LENGTH n @ 1 - =="],
    ["[]", "[v @ [k @]] FLATTEN v !", "v @ ks @ =="],
    ["[]", "v @ k @ -1 INSERT DUP POP v !", "v @ ks @ =="],
    ["NULL", "v @ v @ 'a' REC@ k @ APPEND 'a' <REC! v !", "v @ 'a' REC@ ks @ =="],
    ["NULL", "v @ v @ ['a' 'b' 'c'] REC@ k @ ADD ['a' 'b' 'c'] PUT v !", "v @ ['a' 'b' 'c'] REC@ ks @ =="],
    ["NULL", "{'a' v @ 'a' REC@ k @ ADD  'n' v @ 'a' REC@ LENGTH} v !", "v @ 'a' REC@ ks @ =="],
    ["NULL", "v @ TRUE k @ PUT v !", "v @ KEYS ks @ =="],
    ["NULL", "v @ 1 ['a' k @] PUT DUP ['a' k @] REC@ ['b' k @] PUT v !", "v @ 'b' REC@ KEYS ks @ =="],
    ["{'a' 1}", "v @ [[k @ 1]] REC MERGE DUP POP v !", "v @ LENGTH n @ 1 + =="],
    ["MANY", "v @ k @ k @ PUT v !", "v @ ks @ =="],
    ["[MANY]", "v @ k @ [0 k @] PUT v !", "v @ [ks @] =="],
    ["ks @", "v @ 1 DROP v !", "v @ [] =="],
    ["ks @", "v @ v @ 0 NTH APPEND 1 SKIP v !", "v @ ks @ =="],
    ["ks @", "v @ 0 PLUCK ADD v !", "v @ ks @ =="],
    ["ks @", "v @ -1 TAKE v !", "v @ [] =="],
    ["ks @", "v @ 0 ADD 0 ADD 0 -2 SLICE v !", "v @ LENGTH n @ 2 * =="],
    ["ks @", "v @ -1 <DEL DUP POP v !", "v @ [] =="],
    ["TABLE", "v @ n @ k @ - 1 - >STR <DEL DUP POP v !", "v @ LENGTH 0 =="],
    ["TABLE", "v @ k @ >STR <DEL 1 k @ PUT v !", "v @ KEYS ks @ =="],
    ["TABLE", "v @ [k @ >STR] OMIT v !", "v @ LENGTH 0 =="],
    ["''", "[v @ 'line ' k @ 10 MOD >STR] CONCAT v !", "v @ LENGTH n @ 6 * =="],
    ["''", "v @ 'abc' CONCAT 'déf' CONCAT DUP LENGTH POP v !", "v @ 'abcdéf' n @ * =="],
    ["''", "v @ 'abc' + 'def' + v !", "v @ 'abcdef' n @ * =="],
    ["''", "[v @ 'abcde'] ',' JOIN v !", "v @ ',abcde' n @ * =="],
    ["{'t' ''}", "v @ v @ 't' REC@ 'abcdef' + 't' PUT v !", "v @ 't' REC@ 'abcdef' n @ * =="],
    ["ks @ NULL \"OVER 'a' REC@ SWAP APPEND 'a' <REC!\" REDUCE", "", "v @ 'a' REC@ ks @ =="],
    ["ks @ [] 'OVER SWAP APPEND SWAP POP' REDUCE", "", "v @ ks @ =="],
];

const MODERN_PRELUDE: &str = ": ADD APPEND ;  : PUT <REC! ;";

#[rustfmt::skip]
const MODERN: &[Loop] = &[
    ["[]", ".v @ .k @ ADD DUP LAST DROP DUP FIRST DROP .v !", ".v @ .ks @ =="],
    [".ks @", ".v @ .k @ APPEND 1 SKIP .v !", ".v @ .ks @ =="],
    [".ks @", ".v @ .v @ LENGTH 1 - TAKE .v !", ".v @ [] =="],
    [".ks @", ".v @ 0 DELETE .k @ ADD .v !", ".v @ .ks @ =="],
    ["NULL", ".v @ .k @ .k @ >STR PUT DUP LAST DROP .v !", ".v @ VALUES .ks @ =="],
    ["NULL", ".v @ .v @ '.a.b' JQ@ .k @ ADD '.a.b' JQ! DUP DROP .v !", ".v @ '.a.b' JQ@ .ks @ =="],
    ["[]", ".v @ .k @ [.k @] JQ! DUP DROP .v !", ".v @ .ks @ =="],
    [".ks @", ".v @ .k @ '1 +' MAP-AT .v !", ".v @ LAST .n @ =="],
    ["''", "[.v @ 'line ' 'é'] CONCAT .v !", ".v @ STR-LENGTH .n @ 6 * =="],
];

fn allocated_in(dialect: Dialect, [start, body, check]: Loop, count: i32) -> usize {
    let mut vm = Vm::new();
    vm.set_dialect(dialect);
    let integers: Value = (0..count).map(Value::from).collect();
    vm.push(integers.clone());
    vm.push(count);
    let prelude = if dialect == Dialect::Modern { MODERN_PRELUDE } else { PRELUDE };
    vm.run(&format!(".n ! .ks !  0 .k !  0 .v !  {prelude}  : STEP .k ! {body} ;")).unwrap();
    vm.push(integers);
    let allocated = allocated_by(|| vm.run(&format!("{start} .v !  'STEP' FOREACH")).unwrap());
    vm.run(check).unwrap();
    assert_eq!(vm.stack(), [true.into()], "{start}: {body}");
    allocated
}

#[test]
fn no_loop_copies_its_value_each_time() {
    for (dialect, loops) in [(Dialect::Default, DEFAULT), (Dialect::Modern, MODERN)] {
        for &code in loops {
            let [few, many] = [1_500, 15_000].map(|count| allocated_in(dialect, code, count));
            assert!(many < 20 * few, "{code:?} allocates {few} bytes, and then {many}");
        }
    }
}

#[test]
fn a_store_applies_the_edits_to_the_old_items_in_place() {
    let mut variable: Value = (0..1_000).map(Value::from).collect();
    let address = variable.as_array().unwrap().as_ptr();
    let Value::Array(mut edited) = variable.clone() else { unreachable!() };
    edited.set(5, Value::Null);
    assert_eq!(variable.field(&5.into()), &5.into());
    variable.assign(edited.into());
    assert_eq!(variable.as_array().unwrap().as_ptr(), address);
    assert!(variable.field(&5.into()).is_null());
}

#[test]
fn a_store_reaches_what_was_edited_inside_small_containers() -> Result<()> {
    let path = [&"rows".into(), &0.into(), &5.into()];
    let address = |value: &Value| value.field(path[0]).field(path[1]).as_array().unwrap().as_ptr();
    let row: Value = (0..1_000).map(Value::from).collect();
    let mut variable = Value::Null;
    words::set_at_path(&mut variable, vec![row].into(), &path[..1])?;
    let before = address(&variable);
    let mut edited = variable.clone();
    words::set_at_path(&mut edited, Value::Null, &path)?;
    assert_eq!(variable.field_value(&path.iter().copied().cloned().collect()), 5.into());
    variable.assign(edited);
    assert_eq!(address(&variable), before);
    assert!(variable.field_value(&path.iter().copied().cloned().collect()).is_null());
    Ok(())
}

#[test]
fn dropping_the_first_item_moves_no_other() {
    let mut queue: Array = (0..1_000).map(Value::from).collect();
    let second = &raw const queue[1];
    queue.remove(0);
    assert_eq!(queue.as_ptr(), second);
}

#[test]
fn indexing_and_counting_leave_a_repeated_scalar_packed() {
    const COUNT: usize = 100_000;
    let mut vm = Vm::new();
    vm.run(&format!("0 .n !  0 .ks !  {PRELUDE}")).unwrap();
    let code = format!(
        "[1] {COUNT} REPEAT  0 7 <REC! v !  v @ 7 NTH  v @ 8 REC@  v @ LAST  v @ LENGTH  v @ '' COUNT"
    );
    let allocated = allocated_by(|| vm.run(&code).unwrap());
    assert_eq!(vm.stack(), [0, 1, 1, COUNT, COUNT - 1].map(Value::from));
    assert!(allocated < COUNT * size_of::<Value>(), "{allocated}");
}
