//! The parts of a value that a program can observe. A reader may leave the rest out.

/// Those of a recursive program refer to each other, so they are statics.
pub enum Projection {
    Whole,
    /// What is no container is always whole.
    Parts {
        /// The fields of a record that are read by name.
        fields: &'static [(&'static str, &'static Projection)],
        /// For each item of an array, and each value of a record that is not among `fields`.
        /// Without it, those may be left out.
        others: Option<&'static Projection>,
    },
}
