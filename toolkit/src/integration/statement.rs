//! What one source said in one record, as instances of the Integration Schema.
//!
//! Things merge and statements do not: each statement keeps its own copy of every instance that it
//! names, with just the values that it gave, and copies with equal UNIQUE keys share a [`ThingId`].

use std::hash::{Hash, Hasher};

use siphasher::sip128::{Hasher128, SipHasher13};

use crate::Text;
use crate::express::EntityId;

/// One record, as one source stated it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub(super) usize);

/// A part, document, organisation or other instance that is the same whoever names it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ThingId(pub(super) usize);

/// The field that a value came from, for the report of what a conversion loses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub u32);

impl Label {
    /// A value that the mapping supplied.
    pub const NONE: Self = Self(u32::MAX);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Identity {
    Thing(ThingId),
    Fact(StatementId, usize),
}

#[derive(Debug, Default)]
pub(crate) struct Statement {
    /// The site or file; empty for a lone document.
    pub source: Text,
    pub distribution: Option<Text>,
    pub origin: Option<Origin>,
    /// The record's place in its file. A site's answers come in batches, whose order means nothing.
    pub position: Option<usize>,
    /// Each after those that it links to.
    pub facts: Vec<Fact>,
    pub echoes: Vec<Echo>,
}

/// A further field that gave a value, as when a part and its assembly have one CAGE code: the fact,
/// its attribute, and the field.
pub(crate) type Echo = (usize, usize, Label);

/// The view record that a statement was.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    pub view: Text,
    pub record: Text,
    /// The fact that stands for it.
    pub anchor: usize,
}

/// An instance, as one statement gives it.
#[derive(Debug)]
pub(crate) struct Fact {
    pub entity: EntityId,
    pub thing: Option<ThingId>,
    pub slots: Box<[Slot]>,
}

#[derive(Debug, Clone)]
pub(crate) enum Slot {
    Absent,
    Text(Text, Label),
    /// Another fact of the same statement.
    Link(usize),
    /// Never empty.
    Many(Box<[Slot]>),
}

impl Statement {
    /// Equal for statements that say the same, wherever in a document they stood, and whether they
    /// came as records or as instances.
    pub fn digest(&self) -> u128 {
        let mut digests: Vec<u128> = Vec::with_capacity(self.facts.len());
        for fact in &self.facts {
            let mut hasher = SipHasher13::new();
            fact.entity.hash(&mut hasher);
            for (at, slot) in fact.slots.iter().enumerate() {
                for member in slot.members() {
                    let link = member.links().next().map(|link| digests[link]);
                    (at, member.text(), link).hash(&mut hasher);
                }
            }
            digests.push(hasher.finish128().as_u128());
        }
        let roots: Vec<u128> = self.roots().map(|root| digests[root]).collect();
        let origin = self.origin.as_ref().map(|origin| (&origin.view, &origin.record));
        digest(&(&self.source, &self.distribution, origin, roots))
    }

    /// Each text with its fact and attribute, once for each field that gave it.
    pub fn texts(&self) -> impl Iterator<Item = (usize, usize, &Text, Label)> {
        let slots = self.facts.iter().enumerate().flat_map(|(index, fact)| {
            fact.slots.iter().enumerate().map(move |(at, slot)| (index, at, slot))
        });
        let own = slots.flat_map(|(index, at, slot)| {
            slot.members().iter().filter_map(move |member| match member {
                Slot::Text(text, label) => Some((index, at, text, *label)),
                _ => None,
            })
        });
        own.chain(self.echoes.iter().filter_map(|&(index, at, label)| {
            Some((index, at, self.facts[index].slots[at].text()?, label))
        }))
    }

    /// The anchor, and then the other facts that none links to.
    pub fn roots(&self) -> impl Iterator<Item = usize> + use<> {
        let anchor = self.origin.as_ref().map(|origin| origin.anchor);
        let mut is_root = vec![true; self.facts.len()];
        let links = self.facts.iter().flat_map(|fact| &fact.slots).flat_map(Slot::links);
        links.chain(anchor).for_each(|link| is_root[link] = false);
        anchor.into_iter().chain((0..is_root.len()).filter(move |fact| is_root[*fact]))
    }
}

impl Fact {
    pub fn identity(&self, statement: StatementId, index: usize) -> Identity {
        self.thing.map_or(Identity::Fact(statement, index), Identity::Thing)
    }

    /// Whether `slots` can be taken into this fact, which is at `index`, and links still lead back.
    pub(super) fn agrees_with(&self, entity: EntityId, slots: &[Slot], index: usize) -> bool {
        let fits = |(own, new): (&Slot, &Slot)| {
            new.is_absent()
                || own == new
                || (own.is_absent() && new.links().all(|link| link < index))
        };
        self.entity == entity && self.slots.iter().zip(slots).all(fits)
    }
}

impl Slot {
    pub fn many(mut members: Vec<Self>) -> Self {
        members.retain(|member| !member.is_absent());
        if members.is_empty() { Self::Absent } else { Self::Many(members.into()) }
    }

    /// Quicker than `vec!`, which clones.
    #[inline]
    pub fn absent(count: usize) -> Vec<Self> {
        std::iter::repeat_with(|| Self::Absent).take(count).collect()
    }

    #[inline]
    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    #[inline]
    pub fn text(&self) -> Option<&Text> {
        match self {
            Self::Text(text, _) => Some(text),
            _ => None,
        }
    }

    /// The members of a list, a single value as a list of one, or nothing.
    #[inline]
    pub fn members(&self) -> &[Self] {
        match self {
            Self::Absent => &[],
            Self::Many(members) => members,
            one => std::slice::from_ref(one),
        }
    }

    pub fn links(&self) -> impl Iterator<Item = usize> + '_ {
        self.members().iter().filter_map(|member| match member {
            Self::Link(link) => Some(*link),
            _ => None,
        })
    }
}

/// Where a value came from is no part of what it says.
impl PartialEq for Slot {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Absent, Self::Absent) => true,
            (Self::Text(one, _), Self::Text(other, _)) => one == other,
            (Self::Link(one), Self::Link(other)) => one == other,
            (Self::Many(one), Self::Many(other)) => one == other,
            _ => false,
        }
    }
}

impl Hash for Slot {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Absent => 0_u8.hash(state),
            Self::Text(text, _) => (1_u8, text).hash(state),
            Self::Link(link) => (2_u8, link).hash(state),
            Self::Many(members) => (3_u8, members).hash(state),
        }
    }
}

/// Wide enough that two different values will not meet by chance, and the same on every run.
pub(crate) fn digest(value: &impl Hash) -> u128 {
    let mut hasher = SipHasher13::new();
    value.hash(&mut hasher);
    hasher.finish128().as_u128()
}
