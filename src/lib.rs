//! Forthic, checked and compiled with your crate.
