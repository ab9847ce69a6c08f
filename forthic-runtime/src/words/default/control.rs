//! Words that decide whether and how often code runs.

use crate::machine::builtin::{Code, Role};
use crate::words::common;
use crate::{Result, Value, Vm, limits};

words!(
    shared: [
        common::interpret::WORD,
        common::if_run::WORD,
        common::or_fallback::WORD,
        common::default_from_code::WORD,
    ];

    /// Runs the code on a value, then on its result, and so on, leaving every value on the way.
    #[word(
        "<REPEAT",
        "( value step:code times:int -- last )",
        example("3 '10 *' 2 <REPEAT", "[3,30,300]"),
        role(Role::Repeat)
    )]
    pub fn repeat(vm: &mut Vm, value: Value, step: Code<'_, 1, 1>, times: &Value) -> Result<Value> {
        let times = limits::items(times.expect_int()?.max(0))?;
        (0..times).try_fold(value, |value, _| {
            let [next] = step(vm, [value.clone()])?;
            vm.push(value);
            Ok(next)
        })
    }
);
