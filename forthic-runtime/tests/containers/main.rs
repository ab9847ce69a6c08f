//! Arrays, records and strings mean the same in every form, and are edited without a copy.

mod copying;
mod histories;
mod packed;
