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
    /// One projection for an array, and another for a record. Neither is `ByKind` itself.
    ByKind {
        array: &'static Projection,
        record: &'static Projection,
    },
}

/// The methods that give an option give none for a part that may be left out.
impl Projection {
    /// What holds if the value is an array.
    pub fn of_array(&self) -> &Self {
        if let Self::ByKind { array, .. } = self { array } else { self }
    }

    /// What holds if the value is a record.
    pub fn of_record(&self) -> &Self {
        if let Self::ByKind { record, .. } = self { record } else { self }
    }

    pub fn of_items(&self) -> Option<&'static Self> {
        self.of_array().others()
    }

    pub fn of_field(&self, key: &str) -> Option<&'static Self> {
        self.of_named_field(key).or_else(|| self.of_other_fields())
    }

    pub(super) fn of_named_field(&self, key: &str) -> Option<&'static Self> {
        let Self::Parts { fields, .. } = self.of_record() else { return None };
        fields.iter().find(|(name, _)| *name == key).map(|&(_, field)| field)
    }

    pub(super) fn of_other_fields(&self) -> Option<&'static Self> {
        self.of_record().others()
    }

    fn others(&self) -> Option<&'static Self> {
        static WHOLE: Projection = Projection::Whole;
        if let Self::Parts { others, .. } = self { *others } else { Some(&WHOLE) }
    }
}
