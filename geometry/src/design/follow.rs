//! From a link to the entity that it leads to.

use super::{Design, GapKind};
use crate::{Entity, Link};

pub const NOT_FETCHED: &str = "it was not fetched";

/// An entity, and the position of its document in the design.
#[derive(Debug, Clone, Copy)]
pub struct Found<'a> {
    pub at: usize,
    pub entity: &'a Entity,
}

/// Why a link leads to no one entity.
#[derive(Debug, Clone, Copy)]
pub enum Lack<'a> {
    /// It leads to the document at that position.
    Whole(usize),
    /// The document at that position has no such id.
    Dangling(usize),
    /// Several entities have the id.
    Ambiguous,
    Gap(GapKind, &'a str),
}

impl Found<'_> {
    pub fn is(self, other: Found) -> bool {
        std::ptr::eq(self.entity, other.entity)
    }

    /// Tells it from the others in a set, whether or not it has an id.
    pub fn key(self) -> usize {
        std::ptr::from_ref(self.entity).addr()
    }
}

impl Design {
    /// Follows a link that is written in the document at a position.
    pub(crate) fn follow(&self, from: usize, link: &Link) -> Result<Found<'_>, Lack<'_>> {
        let mut at = from;
        if !link.document.is_empty() {
            let address = match self.addresses[from].get(&link.document) {
                Some(Ok(address)) => address,
                Some(Err(cause)) => return Err(Lack::Gap(GapKind::Refused, cause)),
                None => return Err(Lack::Gap(GapKind::Unavailable, NOT_FETCHED)),
            };
            let absolute = Link { document: address.clone(), id: link.id.clone() };
            if let Some((kind, cause)) = self.gaps.get(&absolute) {
                return Err(Lack::Gap(*kind, cause));
            }
            let position =
                self.positions.get(address).filter(|_| !self.pending.contains_key(&absolute));
            at = *position.ok_or(Lack::Gap(GapKind::Unavailable, NOT_FETCHED))?;
        }
        let document = &self.held[at].document;
        let id = link.id.as_deref().filter(|id| !document.is_root(id)).ok_or(Lack::Whole(at))?;
        let mut all = document.all_with(id);
        match (all.next(), all.next()) {
            (Some(entity), None) => Ok(Found { at, entity }),
            (Some(_), Some(_)) => Err(Lack::Ambiguous),
            (None, _) => Err(Lack::Dangling(at)),
        }
    }

    /// A link that is written in the document at a position, with an address for its URI.
    pub(crate) fn absolute(&self, from: usize, link: &Link) -> Link {
        let document = match self.addresses[from].get(&link.document) {
            Some(Ok(address)) => address,
            _ if link.document.is_empty() => &self.held[from].source.address,
            _ => &link.document,
        };
        Link { document: document.clone(), id: link.id.clone() }
    }

    /// Where a link leads that has an address for its URI.
    pub(crate) fn at_address(&self, link: &Link) -> Option<Found<'_>> {
        let at = *self.positions.get(&link.document)?;
        Some(Found { at, entity: self.held[at].document.entity(link.id.as_deref()?)? })
    }

    /// Every entity, in the order of [`Self::in_order`].
    pub(crate) fn everything(&self) -> impl Iterator<Item = Found<'_>> {
        self.in_order().flat_map(|(at, _)| self.all_at(at))
    }

    /// The entities of the document at a position.
    pub(crate) fn all_at(&self, at: usize) -> impl Iterator<Item = Found<'_>> {
        self.held[at].document.entities().iter().map(move |entity| Found { at, entity })
    }

    /// Where each of an entity's links leads.
    pub(crate) fn ends<'a>(
        &'a self,
        of: Found<'a>,
    ) -> impl Iterator<Item = Result<Found<'a>, Lack<'a>>> {
        of.entity.references.iter().map(move |it| self.follow(of.at, &it.link))
    }

    /// Such as `FACE top`, or `FACE top of body.pml`.
    pub(crate) fn title(&self, found: Found) -> String {
        match found.at {
            0 => found.entity.title(),
            at => format!("{} of {}", found.entity.title(), self.held[at].source.name),
        }
    }
}
