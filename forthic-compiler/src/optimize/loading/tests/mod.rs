//! What is loaded for some programs, and that it is always enough.

mod enough;
mod snapshots;

use forthic_runtime::{Dialect, Source};

use crate::ir::Module;
use crate::lower::lower;
use crate::resolve::resolve;
use crate::settings::Settings;

fn analysed(forthic: &str, dialect: Dialect) -> Module {
    let settings = Settings { dialect, inputs: 2, is_standalone: true, ..Settings::default() };
    let program = resolve(Source::file("main.forthic", forthic), &settings, settings.inputs);
    let mut module = lower(&program);
    super::find_projections(&program, &mut module);
    module
}
