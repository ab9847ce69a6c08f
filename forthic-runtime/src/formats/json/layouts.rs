//! What the objects of a text have looked like so far.
//!
//! Objects in one place mostly have the same keys in the same order, with the same white space. So
//! all that lies between two values, such as `, "status": `, is remembered as a *step*, with the
//! steps that have followed it. Matching one takes a single comparison, which also shows that the
//! text is valid, that the key is no repeat, and whether its value is wanted.

use std::ops::{Index, Range};
use std::{iter, ptr};

use foldhash::HashMap;

use super::members::{KeyLists, Member, ROW_KEYS};
use crate::Text;
use crate::formats::Projection;
use crate::value::KeyList;

// Beyond these, objects are too irregular to be worth learning.
const MOST_ALTERNATIVES: usize = 16;
const MOST_STEPS_IN_A_PLACE: usize = 2048;
const MOST_STEPS: usize = 16_384;
const LONGEST_STEP: usize = 256;

/// The bytes of a step that are compared at once.
const HEAD: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PlaceId(u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StepId(u32);

// No table is this long, so one test of an index also finds these.
impl PlaceId {
    const NONE: Self = Self(u32::MAX);
}

impl StepId {
    pub const NONE: Self = Self(u32::MAX);
}

/// The containers at one depth that are under the same key, and of which the same is wanted.
pub(super) struct Place {
    /// None if they are skipped.
    pub projection: Option<&'static Projection>,
    pub depth: usize,
    pub first: StepId,
    items: PlaceId,
    /// The place of the values of a map.
    others: PlaceId,
    steps: usize,
}

pub(super) struct Step {
    head: [u8; HEAD],
    /// All ones for the bytes of `head` that count.
    mask: [u8; HEAD],
    /// Where all of it is in [`Layouts::text`].
    text: Range<usize>,
    pub action: Action,
    key: Text,
    /// The place of the value, once that has been a container.
    value: PlaceId,
    previous: StepId,
    pub next: StepId,
    /// What else has come after `previous`.
    alternative: StepId,
}

/// What to do after a step.
pub(super) enum Action {
    Keep,
    Skip,
    /// The object has ended. It has a key list unless it is skipped.
    End(Option<KeyList>),
}

impl Step {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.text.end - self.text.start
    }
}

#[derive(Default)]
pub(super) struct Layouts {
    places: Vec<Place>,
    by_key: HashMap<(Text, usize, Option<usize>), PlaceId>,
    steps: Vec<Step>,
    text: Vec<u8>,
    pub key_lists: KeyLists,
}

impl Layouts {
    /// Whether it has stopped learning.
    pub fn is_full(&self) -> bool {
        self.steps.len() + self.places.len() >= MOST_STEPS
    }

    /// The place of the containers under `key`.
    pub fn place(
        &mut self,
        key: Text,
        depth: usize,
        projection: Option<&'static Projection>,
    ) -> PlaceId {
        let address = projection.map(|projection| ptr::from_ref(projection).addr());
        let entry = self.by_key.entry((key, depth, address));
        *entry.or_insert_with(|| add_place(&mut self.places, depth, projection))
    }

    #[inline(always)]
    pub fn place_of_items(&mut self, outer: PlaceId) -> PlaceId {
        if self[outer].items == PlaceId::NONE {
            self.places[outer.0 as usize].items = self.add_inside(outer, Projection::of_items);
        }
        self[outer].items
    }

    /// The place of the value of `key` in an object that may be a map, with keys beyond number.
    pub fn place_in_map(&mut self, outer: PlaceId, key: &Text) -> PlaceId {
        let Place { projection, depth, others, .. } = self[outer];
        if let Some(named) = projection.and_then(|projection| projection.of_named_field(key)) {
            return self.place(key.clone(), depth + 1, Some(named));
        }
        if others == PlaceId::NONE {
            self.places[outer.0 as usize].others =
                self.add_inside(outer, Projection::of_other_fields);
        }
        self[outer].others
    }

    #[cold]
    fn add_inside(
        &mut self,
        outer: PlaceId,
        part: fn(&Projection) -> Option<&'static Projection>,
    ) -> PlaceId {
        let Place { projection, depth, .. } = self[outer];
        add_place(&mut self.places, depth + 1, projection.and_then(part))
    }

    #[inline(always)]
    pub fn place_after(&mut self, outer: PlaceId, step: StepId) -> PlaceId {
        let known = self[step].value;
        if known == PlaceId::NONE { self.find_place_after(outer, step) } else { known }
    }

    #[cold]
    fn find_place_after(&mut self, outer: PlaceId, step: StepId) -> PlaceId {
        let (Place { projection, depth, .. }, key) = (&self[outer], &self[step].key);
        let projection = projection.and_then(|projection| projection.of_field(key));
        let place = self.place(key.clone(), depth + 1, projection);
        self.steps[step.0 as usize].value = place;
        place
    }

    /// The one of `candidate` and its alternatives that `text` starts with.
    #[inline(always)]
    pub fn matching(&self, mut candidate: StepId, text: &[u8]) -> Option<(StepId, &Step)> {
        loop {
            let step = self.steps.get(candidate.0 as usize)?;
            let matches = match text.first_chunk::<HEAD>() {
                Some(head) if step.len() <= HEAD => {
                    let differences = |at: usize| (head[at] ^ step.head[at]) & step.mask[at];
                    (0..HEAD).fold(0, |any, at| any | differences(at)) == 0
                }
                _ => self.matches_in_full(step, text),
            };
            if matches {
                return Some((candidate, step));
            }
            candidate = step.alternative;
        }
    }

    #[inline(never)]
    fn matches_in_full(&self, step: &Step, text: &[u8]) -> bool {
        text.starts_with(&self.text[step.text.clone()])
    }

    fn chain(&self, from: StepId, link: fn(&Step) -> StepId) -> impl Iterator<Item = StepId> {
        let existing = |step| Some(step).filter(|&step| step != StepId::NONE);
        iter::successors(existing(from), move |&step| existing(link(&self[step])))
    }

    /// The members of an object as far as the step `last`.
    pub fn members(&self, last: StepId) -> Vec<Member> {
        let member = |step: &Step| Member {
            key: step.key.clone(),
            is_kept: matches!(step.action, Action::Keep),
        };
        let mut members: Vec<_> =
            self.chain(last, |step| step.previous).map(|step| member(&self[step])).collect();
        members.reverse();
        members
    }

    /// Adds `text`, which has `key` or else ends the object, as a step after `previous`. It declines
    /// a repeated key, and one step too many.
    pub fn learn(
        &mut self,
        place: PlaceId,
        previous: StepId,
        text: &[u8],
        key: Option<Text>,
    ) -> Option<StepId> {
        let Place { projection, first, steps, .. } = self[place];
        let first = if previous == StepId::NONE { first } else { self[previous].next };
        let alternatives = || self.chain(first, |step| step.alternative);
        let earlier = || self.chain(previous, |step| step.previous);
        if steps >= MOST_STEPS_IN_A_PLACE
            || self.is_full()
            || text.len() > LONGEST_STEP
            || alternatives().count() >= MOST_ALTERNATIVES
            || earlier()
                .zip(1..)
                .any(|(step, count)| count > ROW_KEYS || Some(&self[step].key) == key.as_ref())
        {
            return None;
        }
        let id = StepId(self.steps.len() as u32);
        match alternatives().last() {
            Some(last) => self.steps[last.0 as usize].alternative = id,
            None if previous == StepId::NONE => self.places[place.0 as usize].first = id,
            None => self.steps[previous.0 as usize].next = id,
        }
        let action = match &key {
            Some(key) if projection.is_some_and(|outer| outer.of_field(key).is_some()) => {
                Action::Keep
            }
            Some(_) => Action::Skip,
            None => Action::End(projection.map(|_| {
                let members = self.members(previous);
                self.key_lists.of(&members)
            })),
        };
        let (mut head, mut mask, compared) = ([0; HEAD], [0; HEAD], text.len().min(HEAD));
        head[..compared].copy_from_slice(&text[..compared]);
        mask[..compared].fill(u8::MAX);
        self.steps.push(Step {
            head,
            mask,
            text: self.text.len()..self.text.len() + text.len(),
            action,
            key: key.unwrap_or_default(),
            value: PlaceId::NONE,
            previous,
            next: StepId::NONE,
            alternative: StepId::NONE,
        });
        self.text.extend_from_slice(text);
        self.places[place.0 as usize].steps += 1;
        Some(id)
    }
}

fn add_place(
    places: &mut Vec<Place>,
    depth: usize,
    projection: Option<&'static Projection>,
) -> PlaceId {
    places.push(Place {
        projection,
        depth,
        first: StepId::NONE,
        items: PlaceId::NONE,
        others: PlaceId::NONE,
        steps: 0,
    });
    PlaceId(places.len() as u32 - 1)
}

impl Index<PlaceId> for Layouts {
    type Output = Place;

    #[inline(always)]
    fn index(&self, place: PlaceId) -> &Place {
        &self.places[place.0 as usize]
    }
}

impl Index<StepId> for Layouts {
    type Output = Step;

    #[inline(always)]
    fn index(&self, step: StepId) -> &Step {
        &self.steps[step.0 as usize]
    }
}
