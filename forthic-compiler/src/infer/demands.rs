//! Code is walked on *unknowns*, and each word notes what it demands of those.

use std::rc::Rc;

use forthic_runtime::Text;
use forthic_runtime::value::Types;

use super::Inference;
use super::stack::{Floor, Stack};
use crate::sketch::{HOLDERS, Parts, Place, Sketch, UnknownId};
use crate::tree::Program;

/// A recursion may read ever deeper.
const LONGEST_PATH: usize = 12;

/// A field that is read. In its path, `None` stands for any item or value.
pub struct Read {
    pub path: Vec<Option<Text>>,
    pub place: Rc<Place>,
}

#[derive(Clone)]
pub struct Demand {
    pub types: Types,
    pub fields: Vec<(Text, UnknownId)>,
    pub item: Option<UnknownId>,
    /// The first word that reads it as a field.
    read_at: Option<Rc<Place>>,
}

/// Indexed by [`UnknownId`].
#[derive(Default)]
pub struct Demands(pub Vec<Demand>);

impl Demands {
    pub fn fresh(&mut self) -> UnknownId {
        self.0.push(Demand { types: Types::ANY, fields: Vec::new(), item: None, read_at: None });
        UnknownId(self.0.len() - 1)
    }

    /// Adds the fields that are read in the unknown at the end of `path`.
    fn list_reads(&self, id: UnknownId, path: &[Option<Text>], reads: &mut Vec<Read>) {
        let Demand { fields, item, read_at, .. } = &self.0[id.0];
        reads.extend(read_at.clone().map(|place| Read { path: path.to_vec(), place }));
        let fields = fields.iter().map(|(name, id)| (Some(name.clone()), *id));
        for (step, id) in
            fields.chain(item.map(|id| (None, id))).filter(|_| path.len() < LONGEST_PATH)
        {
            self.list_reads(id, &[path, &[step]].concat(), reads);
        }
    }
}

pub fn unknown(id: UnknownId) -> Sketch {
    Parts { unknown: Some(id), ..Parts::of(Types::ANY) }.into()
}

impl<'p> Inference<'p> {
    /// What the program reads of each Rust variable.
    pub fn reads_of_captures(program: &'p Program) -> Vec<Vec<Read>> {
        if program.captures.is_empty() {
            return Vec::new();
        }
        let (mut this, mut demands) = (Self::new(program), Demands::default());
        let roots: Vec<UnknownId> = program.captures.iter().map(|_| demands.fresh()).collect();
        this.demands = Some(demands);
        this.settled(|this| {
            for (&(cell, _), &root) in program.captures.iter().zip(&roots) {
                this.store(cell, unknown(root));
            }
            this.stack = Stack::new([], Floor::Unknown);
            this.body(&program.main);
        });
        let demands = this.demands.unwrap_or_default();
        let reads = |root| {
            let mut reads = Vec::new();
            demands.list_reads(root, &[], &mut reads);
            reads
        };
        roots.into_iter().map(reads).collect()
    }

    fn demand_of(&mut self, sketch: &Sketch) -> Option<&mut Demand> {
        self.demands.as_mut()?.0.get_mut(sketch.unknown?.0)
    }

    pub(super) fn demand(&mut self, value: &Sketch, types: Types) {
        if let Some(demand) = self.demand_of(value).filter(|_| !(types - Types::NULL).is_empty()) {
            // Branches may ask for different things.
            let both = demand.types & types;
            demand.types =
                if (both - Types::NULL).is_empty() { demand.types | types } else { both };
        }
    }

    pub(super) fn demanded_item(&mut self, container: &Sketch) -> Option<Sketch> {
        let known = self.demand_of(container)?.item;
        let id = known.or_else(|| Some(self.demands.as_mut()?.fresh()))?;
        self.demand_of(container)?.item = Some(id);
        Some(unknown(id))
    }

    pub(super) fn demanded_field(&mut self, record: &Sketch, field: &Text) -> Option<Sketch> {
        if let Some(&(_, id)) = self.demand_of(record)?.fields.iter().find(|(own, _)| own == field)
        {
            return Some(unknown(id));
        }
        let id = self.demands.as_mut()?.fresh();
        self.demands.as_mut()?.0[id.0].read_at = Some(self.place());
        self.demand_of(record)?.fields.push((field.clone(), id));
        Some(unknown(id))
    }

    /// A value that is either of the two. An unknown is taken to be like a scalar that it stands beside.
    pub(super) fn unify(&mut self, a: &Sketch, b: &Sketch) -> Sketch {
        for (open, scalar) in [(a, b), (b, a)] {
            if self.demands.is_some() && open.types == Types::ANY && scalar.is_never(HOLDERS) {
                let types = if scalar.is(Types::NUMBER) { Types::NUMBER } else { scalar.types };
                self.demand(open, types);
                return Sketch::of(types);
            }
        }
        a.join(b)
    }
}
