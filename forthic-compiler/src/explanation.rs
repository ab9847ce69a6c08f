//! What the optimiser says of its decisions.

use forthic_runtime::{SourceRef, Span};

/// A sentence about a place, for `forthic check --explain`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The imported file that holds `span`, if it is not the program's own.
    pub file: Option<SourceRef>,
    pub span: Span,
    pub sentence: String,
}
