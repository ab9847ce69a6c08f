//! What a call of a word does, given its options.

use forthic_runtime::machine::builtin::{Options, Role, Word};

/// The options that turn the errors of code into values.
pub const CATCHING: [&str; 2] = ["push_error", "outcomes"];

fn is_on(word: &Word, options: &Options, name: &str) -> bool {
    word.options.contains(&name) && options.is_set(name)
}

/// Whether errors in the code of `word` become values.
pub fn catches(word: &Word, options: &Options) -> bool {
    matches!(word.role, Role::Try | Role::Catch)
        || CATCHING.into_iter().any(|name| is_on(word, options, name))
}

/// Whether `word` itself uses the stack below its arguments, or pushes more than its results.
pub fn uses_stack(word: &Word, options: &Options) -> bool {
    catches(word, options)
        || ["push_rest", "with_key"].into_iter().any(|name| is_on(word, options, name))
        || word.stack_effect().is_open
        || matches!(word.role, Role::Repeat | Role::Ensure)
}
