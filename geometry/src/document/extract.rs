//! Lean transfer: some entities with what they refer to, and nothing else.

use std::fmt::Write;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::{Document, Entity, OWN_ATTRIBUTES, PINNED};
use crate::OWN_NAMESPACE;
use crate::constraints::{is_dimension, names_in};
use crate::xml::{self, Element};

impl Document {
    /// The entities that the owner offers. `None` if it does not say, and so offers all.
    pub fn published(&self) -> Option<Vec<&str>> {
        let is_marked =
            |it: &&Entity| it.element.attribute_in(OWN_NAMESPACE, "published").is_some();
        let marked: Vec<&str> =
            self.entities.iter().filter(is_marked).filter_map(Entity::id).collect();
        let list = self.root.attribute_in(OWN_NAMESPACE, "published");
        let list = list.or_else(|| self.root.attribute("published"));
        if list.is_none() && marked.is_empty() {
            return None;
        }
        let listed = list.unwrap_or_default().split(|c: char| c.is_whitespace() || c == ',');
        let listed = listed.map(|id| id.trim_start_matches('#')).filter(|id| !id.is_empty());
        Some(listed.chain(marked).collect())
    }

    /// All that others may have of this document.
    #[must_use]
    pub fn public(&self) -> Self {
        self.published().map_or_else(|| self.clone(), |ids| self.extract(&ids))
    }

    /// These entities and all that they refer to within this document. Unknown ids are skipped.
    #[must_use]
    pub fn extract(&self, ids: &[impl AsRef<str>]) -> Self {
        let mut is_taken = vec![false; self.entities.len()];
        let mut pending: Vec<&str> = ids.iter().map(AsRef::as_ref).collect();
        if pending.iter().any(|id| self.is_root(id)) {
            is_taken.fill(true);
        }
        // A link back to the PART, as a material's is, must not give the whole design away.
        while let Some(id) = pending.pop() {
            let twins = self.index.get(id).map_or(&[][..], Vec::as_slice);
            if twins.first().is_some_and(|first| is_taken[*first]) {
                continue;
            }
            for &at in twins {
                is_taken[at] = true;
                let links = self.entities[at].references.iter().map(|it| &it.link);
                pending.extend(
                    links.filter(|it| it.document.is_empty()).filter_map(|it| it.id.as_deref()),
                );
                pending.extend(self.dimensions_of(&self.entities[at]));
            }
        }
        let mut root = self.root.clone();
        root.attributes.retain(|(name, _)| {
            let local = name.local.as_str();
            let is_about = ["id", "unit"]
                .iter()
                .chain(&OWN_ATTRIBUTES)
                .any(|it| it.eq_ignore_ascii_case(local));
            is_about && !local.eq_ignore_ascii_case("published")
        });
        let taken = self.entities.iter().zip(is_taken).filter(|(_, is_taken)| *is_taken);
        Self::new(root, taken.map(|(entity, _)| in_plain_sections(entity)).collect())
    }

    /// The ids of those that an equation names without a link.
    fn dimensions_of(&self, entity: &Entity) -> Vec<&str> {
        let has_link =
            |name: &String| entity.references.iter().any(|it| it.link.id.as_ref() == Some(name));
        let names = names_in(entity).into_iter().filter(|name| !has_link(name));
        let entities = names.filter_map(|name| self.entity(&name));
        entities.filter(|it| is_dimension(it)).filter_map(Entity::id).collect()
    }

    /// Changes when an entity or what the root states does, but not with layout, order or pins.
    pub fn digest(&self) -> String {
        let elements = self.entities.iter().map(|entity| &*entity.element).chain([&self.root]);
        let written = elements.map(|element| {
            let mut xml = String::new();
            let mut element = element.clone();
            element.edit(&mut |it| {
                it.attributes
                    .retain(|(name, _)| name.local != PINNED || name.namespace != OWN_NAMESPACE);
                it.attributes.sort_by(|(a, _), (b, _)| {
                    (&a.local, &a.namespace).cmp(&(&b.local, &b.namespace))
                });
            });
            xml::write(&element, None, &mut xml);
            xml
        });
        let mut written: Vec<String> = written.collect();
        written.sort_unstable();
        Sha256::digest(written.concat()).iter().take(16).fold(String::new(), |mut hex, byte| {
            let _ = write!(hex, "{byte:02x}");
            hex
        })
    }

    /// Several extracts of one document as one, under the first one's root.
    pub fn merged(extracts: &[&Self]) -> Self {
        let mut all = extracts.iter().map(|extract| (*extract).clone());
        let mut merged = all.next().unwrap_or_else(|| Self::new(Element::new("PART"), Vec::new()));
        all.for_each(|more| merged.absorb(more));
        merged
    }

    /// Takes in more of the same document.
    pub(crate) fn absorb(&mut self, more: Self) {
        let is_new = |entity: &Entity| entity.id().is_none_or(|id| !self.index.contains_key(id));
        let new = more.entities.into_iter().filter(is_new).collect();
        self.extend(new);
    }
}

/// What a section's attributes say is no part of the entity.
fn in_plain_sections(entity: &Entity) -> Entity {
    let mut entity = entity.clone();
    if entity.sections.iter().any(|section| !section.attributes.is_empty()) {
        let plain =
            |it: &Arc<Element>| Arc::new(Element { attributes: Vec::new(), ..(**it).clone() });
        entity.sections = entity.sections.iter().map(plain).collect();
    }
    entity
}
