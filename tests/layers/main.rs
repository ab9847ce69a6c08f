//! The rules on how the project's own code is arranged.

mod catch_alls;
mod cycles;
mod sources;
