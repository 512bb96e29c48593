//! Which of the sites' parts and documents are one.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pdml_toolkit::access::{DocumentRef, Inventory, PartRef};
use pdml_toolkit::{Integration, Text, ThingId};

use crate::lookup::by_number;
use crate::structure::breakdown::Part;

pub(super) struct Shelf<'a> {
    /// Each document as the sites name it, those with a CAGE code and a kind first.
    pub documents: Vec<Vec<&'a DocumentRef>>,
    places: HashMap<ThingId, usize>,
    numbered: HashMap<&'a str, Vec<usize>>,
    parts: HashMap<&'a str, Vec<&'a PartRef>>,
}

impl<'a> Shelf<'a> {
    pub fn new(inventory: &'a Inventory, integration: &Integration) -> Self {
        let alike = by_number(inventory.documents.iter()).into_iter();
        let mut documents: Vec<_> = alike.flat_map(|it| by_kind(it, integration)).collect();
        let (mut places, mut numbered) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        for (at, names) in documents.iter_mut().enumerate() {
            names.sort_by_key(|it| (it.cage.is_none(), it.kind.is_none()));
            places.extend(names.iter().map(|it| (it.id, at)));
            let first: &'a DocumentRef = names[0];
            numbered.entry(first.number.as_str()).or_default().push(at);
        }
        let mut parts = HashMap::<_, Vec<_>>::new();
        for part in &inventory.parts {
            parts.entry(part.number.as_str()).or_default().push(part);
        }
        Self { documents, places, numbered, parts }
    }

    pub fn place_of(&self, document: &DocumentRef) -> Option<usize> {
        self.places.get(&document.id).copied()
    }

    pub fn kind(&self, at: usize) -> Option<&'a Text> {
        self.documents[at].iter().find_map(|it| it.kind.as_ref())
    }

    /// The documents with that number that may be the issuer's. Where the number has several
    /// issuers, nothing says whose one without a CAGE code is.
    pub fn numbered(&self, number: &str, cage: Option<&Text>) -> Vec<usize> {
        let mut places = self.numbered.get(number).cloned().unwrap_or_default();
        let issuer = |at: &usize| self.documents[*at][0].cage.as_ref();
        let issuers: BTreeSet<&Text> = places.iter().filter_map(issuer).chain(cage).collect();
        places.retain(|at| issuers.len() < 2 || cage.is_some() && issuer(at) == cage);
        places
    }

    /// The documents with that number and just that issuer, or with none.
    pub fn issued(&self, number: &str, cage: Option<&Text>) -> Vec<usize> {
        let mut places = self.numbered.get(number).cloned().unwrap_or_default();
        places.retain(|at| self.documents[*at].iter().any(|it| it.cage.as_ref() == cage));
        places
    }

    /// The part, as each site names it.
    pub fn bearers(&self, part: &Part) -> Vec<ThingId> {
        let bearers = part.number.as_deref().and_then(|number| self.parts.get(number));
        let bearers = bearers.map_or(&[][..], Vec::as_slice);
        let issuers: BTreeSet<&Text> =
            bearers.iter().filter_map(|it| it.cage.as_ref()).chain(&part.cage).collect();
        // A site that leaves out a CAGE code that it gives elsewhere means the same part.
        let lister = part.list.as_ref().map(|(site, _)| site);
        let same = bearers.iter().filter(|it| {
            issuers.len() < 2
                || (&it.cage, &it.local_to) == (&part.cage, &part.local_to)
                || it.local_to.is_some() && it.local_to.as_ref() == lister
        });
        same.map(|it| it.id).collect()
    }
}

/// Sites may call one document by different kinds. Where one site keeps revisions under two, as of
/// a drawing and of its wire list, they are two documents.
fn by_kind<'a>(
    alike: Vec<&'a DocumentRef>,
    integration: &Integration,
) -> Vec<Vec<&'a DocumentRef>> {
    let mut kinds: BTreeMap<Text, BTreeSet<&Text>> = BTreeMap::new();
    for document in alike.iter().filter(|_| alike.len() > 1) {
        for copy in integration.revisions_of([document.id]).into_iter().flat_map(|it| it.copies) {
            kinds.entry(copy.site).or_default().extend(&document.kind);
        }
    }
    if kinds.values().all(|kinds| kinds.len() < 2) {
        return vec![alike];
    }
    let mut groups: BTreeMap<&str, Vec<&DocumentRef>> = BTreeMap::new();
    for document in alike {
        groups.entry(document.kind.as_deref().unwrap_or("drawing")).or_default().push(document);
    }
    groups.into_values().collect()
}
