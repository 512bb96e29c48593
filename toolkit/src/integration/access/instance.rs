//! One statement's copy of an instance, read by attribute name.

use crate::Text;
use crate::integration::model::Model;
use crate::integration::statement::{Fact, Slot, Statement};
use crate::integration::{Integration, StatementId, ThingId};

#[derive(Clone, Copy)]
pub(super) struct Instance<'a> {
    pub model: &'a Model,
    pub statement: &'a Statement,
    pub index: usize,
}

impl<'a> Instance<'a> {
    pub fn all(model: &'a Model, statement: &'a Statement) -> impl Iterator<Item = Self> + Clone {
        (0..statement.facts.len()).map(move |index| Self { model, statement, index })
    }

    #[inline]
    pub fn fact(self) -> &'a Fact {
        &self.statement.facts[self.index]
    }

    /// The name of its outermost entity.
    #[inline]
    pub fn kind(self) -> &'a str {
        &self.model.layout(self.fact().entity).kind
    }

    pub fn thing(self) -> Option<ThingId> {
        self.fact().thing
    }

    pub fn source(self) -> &'a Text {
        &self.statement.source
    }

    #[inline]
    fn slot(self, attribute: &str) -> &'a Slot {
        let at = self.model.layout(self.fact().entity).slot_named(attribute);
        debug_assert!(at.is_some(), "{} has no attribute {attribute}", self.kind());
        at.map_or(&Slot::Absent, |at| &self.fact().slots[at])
    }

    #[inline]
    pub fn text(self, attribute: &str) -> Option<Text> {
        self.slot(attribute).text().cloned()
    }

    /// The members of a list.
    pub fn texts(self, attribute: &str) -> Vec<Text> {
        self.slot(attribute).members().iter().filter_map(|slot| slot.text().cloned()).collect()
    }

    #[inline]
    pub fn links(self, attribute: &str) -> impl Iterator<Item = Self> + use<'a> {
        self.slot(attribute).links().map(move |index| Self { index, ..self })
    }

    #[inline]
    pub fn link(self, attribute: &str) -> Option<Self> {
        self.links(attribute).next()
    }

    pub fn linked(self, attribute: &str) -> Option<ThingId> {
        self.link(attribute)?.thing()
    }

    /// The instances of `kind` in the same statement whose `attribute` is this one.
    pub fn referrers(self, kind: &'a str, attribute: &'a str) -> impl Iterator<Item = Self> {
        let refers = move |other: &Self| {
            other.kind() == kind && other.links(attribute).any(|link| link.index == self.index)
        };
        Self::all(self.model, self.statement).filter(refers)
    }

    /// A named property that the same statement gives it.
    pub fn property(self, name: &str) -> Option<Text> {
        let mut properties = self.referrers("property", "of_subject");
        properties
            .find(|property| property.text("name").is_some_and(|text| text == name))?
            .text("text")
    }
}

impl Integration {
    pub(super) fn instances(&self, id: StatementId) -> impl Iterator<Item = Instance<'_>> + Clone {
        Instance::all(self.model(), self.statement(id))
    }

    /// Each statement's copy of the thing.
    pub(super) fn copies(&self, thing: ThingId) -> impl Iterator<Item = Instance<'_>> {
        let copy = |(id, index): &(StatementId, usize)| Instance {
            model: self.model(),
            statement: self.statement(*id),
            index: *index,
        };
        self.mentions(thing).iter().map(copy)
    }
}
