//! Which copies of instances are one thing, worked out while their statements are drafted.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::model::Model;
use super::statement::{Echo, Fact, Slot, Statement, StatementId, ThingId, digest};
use crate::Text;
use crate::express::EntityId;

/// Enough for most statements.
const USUAL_FACTS: usize = 8;

#[derive(Debug, Default)]
pub(crate) struct Things {
    /// Each with the hash of its key.
    by_key: HashTable<(u64, ThingId)>,
    hashing: RandomState,
    all: Vec<Thing>,
    /// All their keys, end to end.
    keys: Vec<KeyPart<Text>>,
    drafts: usize,
}

#[derive(Debug)]
struct Thing {
    root: EntityId,
    key: Range<usize>,
    mentions: Vec<(StatementId, usize)>,
    /// The last draft that named the thing, and its fact there.
    drafted: (usize, usize),
}

#[derive(Debug, PartialEq, Eq, Hash)]
enum KeyPart<T> {
    Absent,
    Text(T),
    Thing(ThingId),
    /// An instance with no identity, such as an organisation with no CAGE code, counts by its values.
    Values([u8; 16]),
}

/// The facts of a statement that is being made.
pub(crate) struct Drafting<'a> {
    model: &'a Model,
    things: &'a mut Things,
    pub facts: Vec<Fact>,
    pub echoes: Vec<Echo>,
}

impl Things {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// Keeps the room that they took.
    pub fn clear(&mut self) {
        self.by_key.clear();
        self.all.clear();
        self.keys.clear();
    }

    pub fn mentions(&self, thing: ThingId) -> &[(StatementId, usize)] {
        &self.all[thing.0].mentions
    }

    pub fn enter(&mut self, id: StatementId, statement: &Statement) {
        for (index, fact) in statement.facts.iter().enumerate() {
            if let Some(thing) = fact.thing {
                self.all[thing.0].mentions.push((id, index));
            }
        }
    }

    pub fn withdraw(&mut self, id: StatementId, statement: &Statement) {
        for thing in statement.facts.iter().filter_map(|fact| fact.thing) {
            self.all[thing.0].mentions.retain(|mention| mention.0 != id);
        }
    }

    pub fn draft<'a>(&'a mut self, model: &'a Model) -> Drafting<'a> {
        if self.drafts == 0 {
            self.by_key = HashTable::with_capacity(USUAL_FACTS);
            self.all.reserve(USUAL_FACTS);
            self.keys.reserve(2 * USUAL_FACTS);
        }
        self.drafts += 1;
        Drafting { model, things: self, facts: Vec::with_capacity(USUAL_FACTS), echoes: Vec::new() }
    }
}

impl<'a> Drafting<'a> {
    pub fn model(&self) -> &'a Model {
        self.model
    }

    /// Adds an instance, or its values to the fact that the statement already has for that thing.
    pub fn add(&mut self, entity: EntityId, slots: Vec<Slot>) -> usize {
        let thing = self.identify(entity, &slots);
        if let Some(thing) = thing {
            let (draft, index) = self.things.all[thing.0].drafted;
            if draft != self.things.drafts {
                self.things.all[thing.0].drafted = (self.things.drafts, self.facts.len());
            } else if self.facts[index].agrees_with(entity, &slots, index) {
                for (at, (own, slot)) in self.facts[index].slots.iter_mut().zip(slots).enumerate() {
                    match (own, slot) {
                        (own @ Slot::Absent, slot) => *own = slot,
                        (Slot::Text(_, first), Slot::Text(_, label)) if *first != label => {
                            self.echoes.push((index, at, label));
                        }
                        _ => {}
                    }
                }
                return index;
            }
        }
        self.facts.push(Fact { entity, thing, slots: slots.into() });
        self.facts.len() - 1
    }

    fn identify(&mut self, entity: EntityId, slots: &[Slot]) -> Option<ThingId> {
        let layout = self.model.layout(entity);
        if layout.key.iter().all(|at| slots[*at].is_absent()) {
            return None;
        }
        let (root, facts) = (layout.root(), &self.facts);
        let key = || layout.key.iter().map(|at| KeyPart::of(&slots[*at], facts));
        let Things { by_key, hashing, all, keys, .. } = &mut *self.things;
        let mut hasher = hashing.build_hasher();
        root.hash(&mut hasher);
        key().for_each(|part| part.hash(&mut hasher));
        let hash = hasher.finish();
        let is_it = |(known, id): &(u64, ThingId)| {
            *known == hash
                && all[id.0].root == root
                && keys[all[id.0].key.clone()].iter().zip(key()).all(|(own, it)| own.is(&it))
        };
        if let Some((_, id)) = by_key.find(hash, is_it) {
            return Some(*id);
        }
        let (id, start) = (ThingId(all.len()), keys.len());
        keys.extend(key().map(KeyPart::owned));
        all.push(Thing { root, key: start..keys.len(), mentions: Vec::new(), drafted: (0, 0) });
        by_key.insert_unique(hash, (hash, id), |(hash, _)| *hash);
        Some(id)
    }
}

impl<'a> KeyPart<&'a Text> {
    #[inline]
    fn of(slot: &'a Slot, facts: &[Fact]) -> Self {
        match slot {
            Slot::Text(text, _) => Self::Text(text),
            Slot::Link(link) => match facts[*link].thing {
                Some(thing) => Self::Thing(thing),
                None => Self::Values(digest(&facts[*link].slots).to_le_bytes()),
            },
            Slot::Absent | Slot::Many(_) => Self::Absent,
        }
    }

    fn owned(self) -> KeyPart<Text> {
        match self {
            Self::Absent => KeyPart::Absent,
            Self::Text(text) => KeyPart::Text(text.clone()),
            Self::Thing(thing) => KeyPart::Thing(thing),
            Self::Values(digest) => KeyPart::Values(digest),
        }
    }
}

impl KeyPart<Text> {
    #[inline]
    fn is(&self, other: &KeyPart<&Text>) -> bool {
        match (self, other) {
            (Self::Absent, KeyPart::Absent) => true,
            (Self::Text(own), KeyPart::Text(other)) => own == *other,
            (Self::Thing(own), KeyPart::Thing(other)) => own == other,
            (Self::Values(own), KeyPart::Values(other)) => own == other,
            _ => false,
        }
    }
}
