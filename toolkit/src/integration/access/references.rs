//! What parts and documents call for, and what tells a design from its uses.

use std::collections::{BTreeMap, BTreeSet};

use super::DocumentRef;
use super::instance::Instance;
use super::structure::{Line, line, stay};
use crate::integration::statement::Slot;
use crate::integration::{Integration, StatementId, ThingId};
use crate::marking::Marking;
use crate::{Text, View};

/// The entities that say where an item is used or held.
const OCCURRENCES: [&str; 5] =
    ["product_composition", "unit_installation", "holding", "product_unit", "document_application"];

/// One record's link to a document, from a part or from another document.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reference {
    pub document: DocumentRef,
    /// Such as `design` or `calls out`.
    pub role: Option<Text>,
    /// The revision that is called for.
    pub revision: Option<Text>,
    /// The revision of the document that calls for it.
    pub from_revision: Option<Text>,
    pub source: Text,
    pub marking: Marking,
}

#[doc(hidden)]
impl Integration {
    pub fn references_from_part(&self, part: ThingId) -> BTreeSet<Reference> {
        let links = (self.copies(part))
            .flat_map(|copy| copy.referrers("product_document_reference", "documented_products"));
        let reference = |link: Instance| {
            Some(Reference {
                document: DocumentRef::of(link.link("assigned_document")?)?,
                role: link.link("role").and_then(|role| role.text("name")),
                revision: link.text("assigned_revision"),
                from_revision: None,
                source: link.source().clone(),
                marking: link.marking(),
            })
        };
        links.filter_map(reference).collect()
    }

    pub fn references_from_document(&self, document: ThingId) -> BTreeSet<Reference> {
        let links = (self.copies(document))
            .flat_map(|copy| copy.referrers("document_relationship", "relating_document"));
        let reference = |link: Instance| {
            Some(Reference {
                document: DocumentRef::of(link.link("related_document")?)?,
                role: link.text("name"),
                revision: link.text("related_revision"),
                from_revision: link.text("relating_revision"),
                source: link.source().clone(),
                marking: link.marking(),
            })
        };
        links.filter_map(reference).collect()
    }

    /// Whether any line belongs under the part.
    pub fn has_lines_under(&self, part: ThingId) -> bool {
        self.copies(part)
            .any(|copy| copy.referrers("product_composition", "relating_products").next().is_some())
    }

    /// Whether the statement is a line of a list or of a property book, or is about a unit.
    pub fn is_occurrence(&self, id: StatementId) -> bool {
        self.instances(id).any(|instance| OCCURRENCES.contains(&instance.kind()))
    }

    /// Whether the view has records for such statements.
    pub fn can_tell_occurrences(&self, view: &View) -> bool {
        let mut rules = view.mapping().into_iter().flat_map(|mapping| &mapping.rules);
        rules.any(|rule| OCCURRENCES.contains(&self.model().name(rule.anchor())))
    }

    /// Whether the view has records for the lines of lists.
    pub fn can_tell_lines(&self, view: &View) -> bool {
        let mut rules = view.mapping().into_iter().flat_map(|mapping| &mapping.rules);
        rules.any(|rule| self.model().name(rule.anchor()) == "product_composition")
    }

    pub fn line_stated_in(&self, id: StatementId) -> Option<Line> {
        self.instances(id).find_map(|instance| match instance.kind() {
            "product_composition" => Some(line(instance)),
            "unit_installation" => Some(stay(instance)),
            _ => None,
        })
    }

    /// Counts these lines' places in their lists anew, so that no gap tells of one that is left out.
    pub fn close_gaps(&mut self, lines: impl IntoIterator<Item = StatementId>) {
        let mut lists: BTreeMap<_, BTreeMap<u64, Vec<StatementId>>> = BTreeMap::new();
        for id in lines {
            if let Some(Line { source, list, holders, sequence: Some(place), .. }) =
                self.line_stated_in(id)
            {
                // A figure's lines are counted through all its assemblies.
                let holders = if list.figure.is_some() { Vec::new() } else { holders };
                lists
                    .entry((source, list, holders))
                    .or_default()
                    .entry(place)
                    .or_default()
                    .push(id);
            }
        }
        for (place, ids) in lists.into_values().flat_map(|list| (1_u64..).zip(list.into_values())) {
            for id in ids {
                let line = self.instances(id).find(|it| it.kind() == "product_composition");
                let found = line.and_then(|line| {
                    Some((
                        line.index,
                        line.model.layout(line.fact().entity).slot_named("sequence")?,
                    ))
                });
                if let Some((fact, slot)) = found
                    && let Slot::Text(text, _) = &mut self.statements[id.0].facts[fact].slots[slot]
                {
                    *text = place.to_string().into();
                }
            }
        }
    }
}
