//! The parts of its inputs that a program can observe.

use forthic_runtime::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProjectionId(pub usize);

impl ProjectionId {
    pub const WHOLE: Self = Self(0);
    /// Only a scalar, or that it is an array or a record.
    pub const SHALLOW: Self = Self(1);
}

/// What can be observed of a container. What has no projection may be left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Projection {
    /// For each item of an array.
    pub items: Option<ProjectionId>,
    /// For the fields of a record that are read by name, in the order of their names.
    pub fields: Vec<(Text, ProjectionId)>,
    /// For a record's other values.
    pub others: Option<ProjectionId>,
}

/// No two of them are the same, and those of a recursive program form cycles.
#[derive(Clone, Debug)]
pub struct Projections {
    /// Indexed by [`ProjectionId`].
    pub all: Vec<Projection>,
    /// The top of the stack first. Deeper inputs are whole.
    pub inputs: Vec<ProjectionId>,
}

/// Every input is whole.
impl Default for Projections {
    fn default() -> Self {
        let each = Some(ProjectionId::WHOLE);
        let whole = Projection { items: each, fields: Vec::new(), others: each };
        Self { all: vec![whole, Projection::default()], inputs: Vec::new() }
    }
}

impl Projections {
    pub fn get(&self, id: ProjectionId) -> &Projection {
        &self.all[id.0]
    }

    /// Adds the top input of `other` below the inputs so far.
    pub fn add_input(&mut self, other: &Self) {
        let (shared, offset) = (Self::default().all.len(), self.all.len());
        let moved = |id: ProjectionId| {
            if id.0 < shared { id } else { ProjectionId(id.0 - shared + offset) }
        };
        self.all.extend(other.all[shared..].iter().map(|own| Projection {
            items: own.items.map(moved),
            fields: own.fields.iter().map(|(name, id)| (name.clone(), moved(*id))).collect(),
            others: own.others.map(moved),
        }));
        self.inputs.push(moved(other.of_top_input()));
    }

    pub fn of_top_input(&self) -> ProjectionId {
        self.inputs.first().copied().unwrap_or(ProjectionId::WHOLE)
    }

    /// For each item of the top input, if that is an array.
    pub fn of_input_items(&self) -> ProjectionId {
        self.get(self.of_top_input()).items.unwrap_or(ProjectionId::SHALLOW)
    }
}
