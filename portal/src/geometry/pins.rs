//! A link's pin is a digest of what it led to when the design was made. It lies in the design's own
//! file, so anyone can tell at any time that the entity has changed. It holds none of the owner's data.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pdml_geometry::{About, Design, Document, Entity, Link, Linked, Report, Verdict};

use super::Noticed;
use crate::secret;

/// Gives the address of a URI that is written in the document at an address.
pub type Locate = dyn Fn(&str, &str) -> Result<String, String>;

pub(super) struct Pins<'a> {
    design: &'a Design,
    locate: &'a Locate,
    linked: BTreeMap<String, Linked>,
    /// For each link, with an address: the digest of its closure, and the links that leave that.
    steps: HashMap<Link, Option<(String, Vec<Link>)>>,
}

impl<'a> Pins<'a> {
    pub fn new(design: &'a Design, locate: &'a Locate) -> Self {
        // A link may lead back to the design, by its own address or by another. Both count alike.
        let (source, document) = (design.source().clone(), design.document().clone());
        let own = Linked { source, document, ids: Vec::new(), whole: true };
        let linked =
            design.linked().into_iter().chain([own]).map(|it| (it.source.address.clone(), it));
        Self { design, locate, linked: linked.collect(), steps: HashMap::new() }
    }

    /// Of all that a link of the design's own document leads to, through any number of others.
    pub fn digest(&mut self, written: &Link) -> Option<String> {
        let own = &self.design.source().address;
        let mut open = vec![self.absolute(own, written).filter(|it| it.document != *own)?];
        let (mut seen, mut digests) = (BTreeSet::new(), BTreeSet::new());
        while let Some(link) = open.pop() {
            if !seen.insert(link.clone()) {
                continue;
            }
            if !self.steps.contains_key(&link) {
                self.steps.insert(link.clone(), self.step(&link));
            }
            let (digest, further) = self.steps.get(&link)?.as_ref()?;
            digests.insert(digest.clone());
            open.extend(further.iter().cloned());
        }
        Some(format!("{:016x}", secret::fingerprint(String::from_iter(digests)) >> 64))
    }

    fn step(&self, link: &Link) -> Option<(String, Vec<Link>)> {
        let Linked { document, whole, .. } = self.linked.get(&link.document)?;
        let closure = match &link.id {
            Some(id) => document.has(id).then(|| document.extract(&[id]))?,
            None => whole.then(|| document.clone())?,
        };
        let further = outward(&closure).map(|it| self.absolute(&link.document, &it));
        let further = further.collect::<Option<_>>()?;
        // A name or a marking is no part of a shape, and a site may add to them.
        let about = About { units: closure.about().units, ..About::default() };
        Some((closure.with_about(about).digest(), further))
    }

    fn absolute(&self, from: &str, written: &Link) -> Option<Link> {
        if written.document.is_empty() {
            return None;
        }
        Some(Link {
            document: (self.locate)(from, &written.document).ok()?,
            id: written.id.clone(),
        })
    }

    /// The links that no longer match their pins, and the broken constraints that rest on them.
    pub fn changes(mut self, report: &Report) -> Vec<Noticed> {
        let (own, document) = (self.design.source(), self.design.document());
        let pins: BTreeSet<(Link, String)> =
            document.entities().iter().flat_map(Entity::pins).collect();
        let mut changed = BTreeSet::new();
        for (link, pin) in pins {
            if self.digest(&link).is_some_and(|now| now != pin) {
                changed.extend(self.absolute(&own.address, &link));
            }
        }
        let of_link = |link: &Link| {
            let Linked { source, document, .. } = self.linked.get(&link.document)?;
            let what = match link.id.as_deref().and_then(|id| Some((document.entity(id)?, id))) {
                Some((entity, id)) => format!("{} {id}", entity.kind().to_lowercase()),
                None => source.name.clone(),
            };
            let words = format!("{what} has changed since the design was pinned to it");
            let (owner, link) = (source.owner.clone(), Some(link.clone()));
            Some(Noticed { words, owner, broke: false, link, seen: None })
        };
        let rests_on_change = |entity: &Link| {
            let whole = Link { document: entity.document.clone(), id: None };
            let closure = entity.id.as_deref().filter(|_| entity.document == own.address);
            let mut further = closure
                .into_iter()
                .flat_map(|id| outward(&document.extract(&[id])).collect::<Vec<_>>());
            changed.contains(entity)
                || changed.contains(&whole)
                || further.any(|it| {
                    self.absolute(&own.address, &it).is_some_and(|it| changed.contains(&it))
                })
        };
        let broken = report.constraints.iter().filter(|it| {
            it.verdict == Verdict::Broken
                && !changed.is_empty()
                && it.entities.iter().any(rests_on_change)
        });
        let broken = broken.map(|it| Noticed {
            words: format!(
                "constraint {} rests on what has changed, and is broken: {}",
                it.name, it.detail
            ),
            owner: own.owner.clone(),
            broke: true,
            link: None,
            seen: None,
        });
        changed.iter().filter_map(of_link).chain(broken).collect()
    }
}

/// Its links to other documents, as they are written.
fn outward(document: &Document) -> impl Iterator<Item = Link> {
    document.entities().iter().flat_map(Entity::links).filter(|link| !link.document.is_empty())
}
