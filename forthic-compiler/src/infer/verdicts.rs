//! Gathers doubts, and drops those that another visit to the same word has cleared.

use foldhash::HashSet;
use forthic_runtime::Text;

use super::stack::Floor;
use super::{Directness, Doubt, DoubtKind, Inference};
use crate::sketch::{OriginId, Sketch};
use crate::tree::SourceSpan;

#[derive(Default)]
pub struct Verdicts {
    /// Each with whether it is tentative.
    doubts: Vec<(Doubt, bool)>,
    raised: HashSet<(SourceSpan, Option<Text>, bool)>,
    /// The words that have been given fitting values, and the fields that they have found.
    cleared: HashSet<(SourceSpan, Option<Text>)>,
    /// The fields that the program asks about before it reads them.
    optional: HashSet<Text>,
    /// The records that are read with a computed key.
    maps: HashSet<OriginId>,
    /// Whether the program reaches some variable through a reference that it has kept.
    pub uses_references: bool,
    /// The doubts that hold only if it does not.
    kept_references: Vec<Doubt>,
}

impl Verdicts {
    pub fn clear(&mut self, at: SourceSpan, field: Option<&Text>) {
        self.cleared.insert((at, field.cloned()));
    }

    pub fn note_optional(&mut self, field: &Text) {
        self.optional.insert(field.clone());
    }

    pub fn note_map(&mut self, record: &Sketch) {
        self.maps.extend(record.origin.identity());
    }

    /// How many doubts have been raised.
    pub fn count(&self) -> usize {
        self.doubts.len()
    }

    /// In the order in which they were raised, and one for each mistake.
    pub fn into_doubts(mut self) -> Vec<Doubt> {
        let mut doubts = std::mem::take(&mut self.doubts);
        doubts.retain(|(doubt, is_tentative)| !self.is_cleared(doubt, *is_tentative));
        // A misspelt field can keep the walk from the records that would have cleared other doubts.
        let misspelt = doubts.iter().filter(|(doubt, _)| is_misspelling(&doubt.kind));
        let blind: HashSet<OriginId> = misspelt.filter_map(|(doubt, _)| origin_of(doubt)).collect();
        doubts.retain(|(doubt, is_tentative)| {
            !is_tentative
                || is_misspelling(&doubt.kind)
                || origin_of(doubt).is_none_or(|it| !blind.contains(&it))
        });
        let kept = self.kept_references.into_iter().filter(|_| !self.uses_references);
        let mut doubts: Vec<Doubt> =
            doubts.into_iter().map(|(doubt, _)| doubt).chain(kept).collect();
        let (mut places, mut subjects) = (HashSet::default(), HashSet::default());
        let mut misnamed = HashSet::default();
        doubts.retain(|doubt| {
            if let DoubtKind::Fetched { name } = &doubt.kind {
                return misnamed.insert(name.clone());
            }
            // Each misspelling is a mistake of its own.
            let subject = origin_of(doubt).filter(|_| field_of(&doubt.kind).is_none());
            places.insert((doubt.place.at, field_of(&doubt.kind).cloned()))
                && subject.is_none_or(|subject| subjects.insert(subject))
        });
        doubts
    }

    fn is_cleared(&self, doubt: &Doubt, is_tentative: bool) -> bool {
        if let DoubtKind::MissingField { field, record } = &doubt.kind
            && (self.optional.contains(field)
                || record.origin.identity().is_some_and(|it| self.maps.contains(&it)))
        {
            return true;
        }
        is_tentative && self.cleared.contains(&(doubt.place.at, field_of(&doubt.kind).cloned()))
    }
}

fn origin_of(doubt: &Doubt) -> Option<OriginId> {
    doubt.kind.subject()?.origin.identity()
}

fn is_misspelling(kind: &DoubtKind) -> bool {
    matches!(kind, DoubtKind::MissingField { field, record } if record.field_like(field).is_some())
}

fn field_of(kind: &DoubtKind) -> Option<&Text> {
    if let DoubtKind::MissingField { field, .. } = kind { Some(field) } else { None }
}

impl Inference<'_> {
    fn doubt_here(&self, kind: DoubtKind) -> Doubt {
        Doubt { place: self.place(), call: self.context.call.clone(), kind }
    }

    /// Raises a doubt about the current token.
    pub(super) fn doubt(&mut self, kind: DoubtKind) {
        self.raise(self.doubt_here(kind));
    }

    pub(super) fn raise(&mut self, doubt: Doubt) {
        let directness = doubt.kind.directness();
        let is_excused = match directness {
            Directness::Cause => false,
            Directness::Shape => self.context.is_guarded,
            Directness::Height => self.has_guessed || self.context.is_guarded,
        };
        if is_excused || self.demands.is_some() || self.stack.floor == Floor::Unreachable {
            return;
        }
        let may_be_cleared = directness == Directness::Shape || field_of(&doubt.kind).is_some();
        let is_tentative = self.context.is_tentative && may_be_cleared;
        if self.verdicts.raised.insert((
            doubt.place.at,
            field_of(&doubt.kind).cloned(),
            is_tentative,
        )) {
            self.verdicts.doubts.push((doubt, is_tentative));
        }
    }

    /// Doubts `value` if it is a variable that is being kept, which a program seldom means to do.
    pub(super) fn doubt_kept_reference(&mut self, value: &Sketch) {
        if let Some(kind) =
            self.unfetched(value).filter(|_| value.text().is_none() && self.demands.is_none())
        {
            self.verdicts.kept_references.push(self.doubt_here(kind));
        }
    }
}
