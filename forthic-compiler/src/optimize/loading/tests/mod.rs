//! What is loaded for some programs, and that it is always enough.

mod enough;
mod snapshots;

use forthic_runtime::{Dialect, Source};

use crate::{Analysis, Settings, analyze};

fn analysis(forthic: &str, dialect: Dialect) -> Analysis {
    let settings = Settings { dialect, inputs: 2, is_standalone: true, ..Settings::default() };
    analyze(Source::file("main.forthic", forthic), &settings)
}
