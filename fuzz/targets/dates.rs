//! Any text gives a date or an error, and a date's own text gives that date.

#![no_main]

use forthic_runtime::embed::BUILT_IN;
use forthic_runtime::machine::dictionary::Dictionary;
use forthic_runtime::{Dialect, Value, Vm};

fn apply(dialect: Dialect, code: &str, text: &str) -> Option<Value> {
    let mut vm = Vm::new();
    vm.set_dialect(dialect);
    vm.set_time_zone("America/Sao_Paulo".parse().expect("a zone"));
    vm.push(text);
    vm.run(code).ok().and_then(|()| vm.pop())
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    for code in [">TIME >STR", "STR>DATETIME >STR", "STR>TIMESTAMP", "[.order 'dmy'] ~> >DATE"] {
        apply(Dialect::Default, code, text);
    }
    for code in [">DATE >STR", ">TIME >STR", ">DATETIME >STR"] {
        apply(Dialect::Modern, code, text);
    }
    if let Some(date @ Value::Date(_)) = apply(Dialect::Default, ">DATE", text) {
        assert_eq!(apply(Dialect::Default, ">DATE", &date.to_string()), Some(date));
    }
    for dialect in Dialect::ALL {
        Dictionary::new(dialect, BUILT_IN).bind_name(text);
    }
});
