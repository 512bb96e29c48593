//! A document with whatever it links to. It does no input or output: it says what it wants next,
//! a level at a time, and is handed each answer.

mod changes;
mod flatten;
mod follow;
mod state;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use pdml_toolkit::HashMap;
use serde::Serialize;
use url::Url;

pub use changes::{Change, Snapshot};
pub use follow::{Found, Lack};

use crate::{Document, Link};

/// How many links between documents may lie between a design and an entity.
const DEEPEST_GEOMETRY_LINK: usize = 16;
const MOST_LINKED_DOCUMENTS: usize = 500;
const MOST_LINKED_ENTITIES: usize = 500_000;
const MOST_NEAR_MISSES: usize = 20;

type Locator = dyn Fn(&str, &str) -> Result<String, String> + Send + Sync;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Source {
    /// What tells one document from another.
    pub address: String,
    /// What messages call it.
    pub name: String,
    pub owner: String,
}

/// What is wanted of one document.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Wanted {
    pub address: String,
    pub ids: Vec<String>,
    pub whole: bool,
}

#[derive(Debug, Clone)]
#[expect(clippy::large_enum_variant, reason = "nearly every answer is the large one")]
pub enum Answer {
    /// It may hold more than was wanted. A link to an id that it lacks is dangling.
    Entities {
        document: Document,
        name: String,
        owner: String,
    },
    /// There is no such document, so the design is at fault.
    Missing(String),
    Unavailable(String),
    /// The link is not one to follow.
    Refused(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum GapKind {
    Missing,
    Unavailable,
    Refused,
}

/// A link to another document that brought nothing.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Gap {
    pub link: Link,
    pub kind: GapKind,
    pub cause: String,
}

/// What a design has taken from another document.
#[derive(Debug, Clone)]
pub struct Linked {
    pub source: Source,
    pub document: Document,
    /// Those that are linked to from outside it. The rest are what these refer to.
    pub ids: Vec<String>,
    pub whole: bool,
}

#[derive(Clone)]
pub struct Design {
    /// The design's own document first.
    pub(crate) held: Vec<Linked>,
    /// For each of those, the address of each URI that it writes.
    addresses: Vec<HashMap<String, Result<String, String>>>,
    positions: HashMap<String, usize>,
    /// Each link, with its depth.
    pending: BTreeMap<Link, usize>,
    seen: BTreeSet<Link>,
    gaps: BTreeMap<Link, (GapKind, String)>,
    asked: BTreeSet<String>,
    taken: usize,
    locator: Arc<Locator>,
}

impl Design {
    /// Addresses are absolute URLs, `file:` ones too.
    pub fn new(source: Source, document: Document) -> Self {
        Self::with_locator(source, document, |base, uri| {
            let url = Url::parse(base).and_then(|base| base.join(uri)).or_else(|_| Url::parse(uri));
            url.map(String::from).map_err(|error| format!("this is no URL: {error}"))
        })
    }

    /// The `locator` gives the address of a URI that is written in the document at an address.
    pub fn with_locator(
        source: Source,
        document: Document,
        locator: impl Fn(&str, &str) -> Result<String, String> + Send + Sync + 'static,
    ) -> Self {
        let mut design = Self {
            positions: [(source.address.clone(), 0)].into_iter().collect(),
            held: vec![Linked { source, document, ids: Vec::new(), whole: true }],
            addresses: vec![HashMap::default()],
            pending: BTreeMap::new(),
            seen: BTreeSet::new(),
            gaps: BTreeMap::new(),
            asked: BTreeSet::new(),
            taken: 0,
            locator: Arc::new(locator),
        };
        design.note_links(0, 0, 1);
        design
    }

    /// What to fetch next. Answer each and ask again, until nothing is wanted.
    pub fn wanted(&self) -> Vec<Wanted> {
        let links: Vec<&Link> = self.pending.keys().collect();
        let of_one = links.chunk_by(|one, next| one.document == next.document);
        let wanted = of_one.map(|links| Wanted {
            address: links[0].document.clone(),
            ids: links.iter().filter_map(|link| link.id.clone()).collect(),
            whole: links[0].id.is_none(),
        });
        wanted.collect()
    }

    pub fn answer(&mut self, wanted: &Wanted, answer: Answer) {
        let ids = wanted.ids.iter().cloned().map(Some).chain(wanted.whole.then_some(None));
        let links = ids.map(|id| Link { document: wanted.address.clone(), id });
        let links: Vec<(Link, usize)> =
            links.filter_map(|it| self.pending.remove_entry(&it)).collect();
        let (kind, cause) = match answer {
            Answer::Entities { document, name, owner } => {
                let source = Source { address: wanted.address.clone(), name, owner };
                match self.take(source, &document, &links) {
                    Ok(()) => return,
                    Err(cause) => (GapKind::Refused, cause),
                }
            }
            Answer::Missing(cause) => (GapKind::Missing, cause),
            Answer::Unavailable(cause) => (GapKind::Unavailable, cause),
            Answer::Refused(cause) => (GapKind::Refused, cause),
        };
        self.gaps.extend(links.into_iter().map(|(link, _)| (link, (kind, cause.clone()))));
    }

    fn take(
        &mut self,
        source: Source,
        sent: &Document,
        links: &[(Link, usize)],
    ) -> Result<(), String> {
        let ids: Vec<&str> = links.iter().filter_map(|(link, _)| link.id.as_deref()).collect();
        let whole = ids.len() < links.len() || ids.iter().any(|id| sent.is_root(id));
        let lean = if whole { sent.clone() } else { sent.extract(&ids) };
        if self.taken + lean.entities().len() > MOST_LINKED_ENTITIES {
            return Err(format!("the design links to more than {MOST_LINKED_ENTITIES} entities"));
        }
        self.taken += lean.entities().len();
        for (link, _) in links {
            if let Some(id) = link.id.as_deref().filter(|id| !sent.has(id)) {
                let near =
                    if self.gaps.len() < MOST_NEAR_MISSES { sent.near(id) } else { String::new() };
                let cause = format!("{} offers no entity {id}{near}", source.name);
                self.gaps.insert(link.clone(), (GapKind::Missing, cause));
            }
        }
        let at = *self.positions.entry(source.address.clone()).or_insert(self.held.len());
        let mut known = 0;
        if let Some(held) = self.held.get_mut(at) {
            known = held.document.entities().len();
            if !held.whole {
                held.document.absorb(lean);
            }
        } else {
            self.held.push(Linked { source, document: lean, ids: Vec::new(), whole });
            self.addresses.push(HashMap::default());
        }
        self.held[at].whole |= whole;
        let depth = links.iter().map(|(_, depth)| *depth).min().unwrap_or(0);
        self.note_links(at, known, depth + 1);
        Ok(())
    }

    /// Queues the links to other documents that a document's entities have, from one of them on.
    fn note_links(&mut self, at: usize, first: usize, depth: usize) {
        let Linked { source, document, .. } = &self.held[at];
        let references = document.entities()[first..].iter().flat_map(|it| it.references.iter());
        for written in references.map(|it| &it.link).filter(|link| !link.document.is_empty()) {
            let address = (self.addresses[at].entry(written.document.clone()))
                .or_insert_with(|| (self.locator)(&source.address, &written.document));
            let address = match address {
                Ok(address) => address,
                Err(cause) => {
                    self.gaps.insert(written.clone(), (GapKind::Refused, cause.clone()));
                    continue;
                }
            };
            let link = Link { document: address.clone(), id: written.id.clone() };
            let is_here =
                self.positions.get(address).map(|at| &self.held[*at]).is_some_and(|held| {
                    held.whole
                        || link.id.as_deref().is_some_and(|id| held.document.entity(id).is_some())
                });
            if !self.seen.insert(link.clone()) || is_here {
                continue;
            }
            if depth > DEEPEST_GEOMETRY_LINK {
                let cause = format!("it lies more than {DEEPEST_GEOMETRY_LINK} links away");
                self.gaps.insert(link, (GapKind::Refused, cause));
            } else if self.asked.len() >= MOST_LINKED_DOCUMENTS && !self.asked.contains(address) {
                let cause =
                    format!("the design links to more than {MOST_LINKED_DOCUMENTS} documents");
                self.gaps.insert(link, (GapKind::Refused, cause));
            } else {
                self.asked.insert(address.clone());
                self.pending.insert(link, depth);
            }
        }
    }

    pub fn source(&self) -> &Source {
        &self.held[0].source
    }

    pub fn document(&self) -> &Document {
        &self.held[0].document
    }

    /// Whether every link was answered, if only by "there is no such thing".
    pub fn is_complete(&self) -> bool {
        self.pending.is_empty() && self.gaps.values().all(|(kind, _)| *kind == GapKind::Missing)
    }

    /// By address, so that it does not matter who answered first.
    pub fn linked(&self) -> Vec<Linked> {
        let linked = self.in_order().skip(1).map(|(at, held)| {
            let ids = self.linked_ids(at).map(str::to_owned).collect();
            Linked { ids, ..held.clone() }
        });
        linked.collect()
    }

    pub(crate) fn linked_ids(&self, at: usize) -> impl Iterator<Item = &str> {
        let Linked { source, document, .. } = &self.held[at];
        let links = self.seen.range(Link { document: source.address.clone(), id: None }..);
        let links = links.take_while(|link| link.document == source.address);
        links.filter_map(|link| link.id.as_deref()).filter(|id| document.has(id))
    }

    /// Each document with its position: the design's own, then the others by address.
    pub(crate) fn in_order(&self) -> impl Iterator<Item = (usize, &Linked)> {
        let mut all: Vec<_> = self.held.iter().enumerate().collect();
        all[1..].sort_by_key(|(_, held)| &held.source.address);
        all.into_iter()
    }

    pub fn gaps(&self) -> Vec<Gap> {
        let unasked = (GapKind::Unavailable, follow::NOT_FETCHED.to_owned());
        let all = self.gaps.iter().chain(self.pending.keys().map(|link| (link, &unasked)));
        all.map(|(link, (kind, cause))| Gap {
            link: link.clone(),
            kind: *kind,
            cause: cause.clone(),
        })
        .collect()
    }
}
