//! "Did you mean", which the checker shares with run-time errors.

pub use forthic_runtime::embed::hints::closest;
