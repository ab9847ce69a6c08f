//! Words that rearrange the stack and tell types apart.

use crate::words::common;

words!(
    shared: [
        common::pop::WORD.named("DROP").example("1 2 DROP", "[1]"),
        common::dup::WORD,
        common::swap::WORD,
        common::nop::WORD.named("NOP"),
        common::null::WORD,
        common::yes::WORD,
        common::no::WORD,
        common::is_array::WORD,
        common::is_null::WORD,
        common::is_empty::WORD,
        common::is_string::WORD,
        common::is_number::WORD,
        common::is_record::WORD,
    ];
);
