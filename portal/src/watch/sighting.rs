//! What one look-up shows of the documents, parts and stock items that a watch follows.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use pdml_toolkit::access::revisions::{Approval, Revision};
use pdml_toolkit::access::supply::{Term, Told, is_optional};
use pdml_toolkit::access::topics::{DataKind, Subject, Topic};
use pdml_toolkit::access::{DocumentRef, PartRef, StockRef};
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::marking::Marking;
use pdml_toolkit::{Focus, Text, ThingId};
use serde::{Deserialize, Serialize};

use crate::Lookup;
use crate::authority::Authority;
use crate::drawings::Current;
use crate::geometry::ModelRef;
use crate::lookup::{Item, Succession, by_number};
use crate::web::links::Address;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Sort {
    Stock,
    Part,
    Document,
}

/// What a thing is known by from one check to the next.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Name {
    pub sort: Sort,
    pub number: String,
    /// A CAGE code, or the site of a local stock number.
    pub issuer: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Claim {
    Approved(String),
    /// The current revision of a document of which none is said to be approved.
    Issued(String),
    Withdrawn(String),
    ReplacedBy(String),
}

/// Who makes a claim.
#[derive(Debug, Clone, Default)]
pub(super) struct Witnesses {
    pub sites: BTreeSet<String>,
    pub marking: Marking,
    /// The revision or the replacement, as it is shown.
    pub value: String,
    /// That of a revision.
    pub language: Option<Text>,
    /// Whether a revision is later than all others of its language, by its date or its descent.
    pub is_newest: bool,
    pub is_current: bool,
}

#[derive(Debug, Clone)]
pub(super) struct Sighting {
    pub name: Name,
    pub class: Option<String>,
    /// As a sentence names it.
    pub label: String,
    pub url: String,
    pub sites: BTreeSet<String>,
    /// The kinds of data on it whose authority matters.
    pub kinds: Vec<DataKind>,
    pub claims: BTreeMap<Claim, Witnesses>,
    /// The parts that a document belongs to.
    pub holders: BTreeSet<Name>,
    /// A part's geometric models.
    pub models: Vec<ModelRef>,
}

impl Name {
    /// All of its sort and number, whoever issued them.
    pub fn namesakes<'a, T>(
        &'a self,
        among: &'a BTreeMap<Self, T>,
    ) -> impl Iterator<Item = &'a Self> {
        let from = among.range(Self { issuer: None, ..self.clone() }..).map(|(name, _)| name);
        from.take_while(|it| (it.sort, &it.number) == (self.sort, &self.number))
    }

    /// Itself, or the one that it is taken for by number alone: the record that gives the CAGE
    /// code may come and go.
    pub fn among<T>(&self, names: &BTreeMap<Self, T>) -> Option<Self> {
        if names.contains_key(self) {
            return Some(self.clone());
        }
        let mut alike = self.namesakes(names).filter(|_| self.sort != Sort::Stock);
        let only = alike.next().filter(|it| it.issuer.is_none() || self.issuer.is_none())?;
        alike.next().is_none().then(|| only.clone())
    }

    pub fn topic(&self, kind: DataKind, class: Option<&str>) -> Topic {
        let (key, cage) = match self.sort {
            Sort::Stock => (KeyKind::Nsn, None),
            Sort::Part => (KeyKind::Part, self.issuer.as_deref()),
            Sort::Document => (KeyKind::Document, self.issuer.as_deref()),
        };
        let subject = Subject {
            key: Key::folded(key, &self.number),
            number: self.number.as_str().into(),
            cage: cage.map(Text::from),
            class: class.map(Text::from),
        };
        Topic { kind, subject, path: Vec::new() }
    }

    /// The first is that of its claims. A local stock number is under no grant.
    pub fn kinds(&self) -> &'static [DataKind] {
        match self.sort {
            Sort::Stock if self.issuer.is_some() => &[],
            Sort::Stock => &[DataKind::Supply],
            Sort::Part => &[DataKind::Parts, DataKind::Structure],
            Sort::Document => &[DataKind::Documents],
        }
    }

    fn new(sort: Sort, number: &Text, issuer: Option<&Text>) -> Self {
        Self { sort, number: number.to_string(), issuer: issuer.map(Text::to_string) }
    }
}

/// Of every exact match.
pub(super) fn sightings(lookup: &Lookup, authority: &Authority) -> Vec<Sighting> {
    let reader = Reader { lookup, authority };
    let mut all: Vec<Sighting> = lookup.exact_items().flat_map(|it| reader.item(it)).collect();
    let exact = lookup.matches.documents.iter().filter(|(matched, _)| matched.is_exact());
    let documents = by_number(exact.map(|(_, document)| document));
    all.extend(documents.iter().filter_map(|names| reader.document(names)));
    all
}

struct Reader<'a> {
    lookup: &'a Lookup,
    authority: &'a Authority,
}

impl Reader<'_> {
    fn item(&self, item: &Item) -> Vec<Sighting> {
        let integration = &self.lookup.integration;
        let (terms, mut all) = (integration.terms(&item.focus), Vec::new());
        let parts = || item.parts.iter().map(|part| &part.to);
        let has_issuer =
            |number: &Text| parts().any(|it| it.number == *number && it.cage.is_some());
        for part in parts().filter(|it| it.cage.is_some() || !has_issuer(&it.number)) {
            let is_same = |other: &PartRef| {
                other.number == part.number && (other.cage.is_none() || other.cage == part.cage)
            };
            let things: Vec<ThingId> = parts().filter(|it| is_same(it)).map(|it| it.id).collect();
            let name = Name::new(Sort::Part, &part.number, part.cage.as_ref());
            let mut sighting = self.sighting(name, words(part), &Address::of_part(part), &things);
            if !things.iter().any(|it| integration.has_lines_under(*it)) {
                sighting.kinds.retain(|kind| *kind != DataKind::Structure);
            }
            for told in &terms {
                if let Term::PartReplacement { part, by } = &told.term
                    && is_same(part)
                {
                    self.replace(&mut sighting, &by.number, words(by), told);
                }
            }
            all.push(sighting);
        }
        let holders: BTreeSet<Name> = all.iter().map(|part| part.name.clone()).collect();
        for names in by_number(item.documents.iter().map(|document| &document.to)) {
            all.extend(self.document(&names).map(|it| Sighting { holders: holders.clone(), ..it }));
        }
        if let Some(stock) = &item.stock {
            all.push(self.stock(stock));
            let successors = Succession::of(stock, integration).reached;
            let successors = successors.iter().filter(|it| *it != stock);
            all.extend(successors.map(|it| Sighting { kinds: Vec::new(), ..self.stock(it) }));
        }
        all
    }

    fn stock(&self, item: &StockRef) -> Sighting {
        let integration = &self.lookup.integration;
        let name = Name::new(Sort::Stock, &item.key, item.local_to.as_ref());
        let master = self.lookup.mastery.over_stock(item).map(|grant| grant.id);
        let numbers = integration.stock_numbers(item.id);
        // Where the sites differ on the class, the one that decides on its master.
        let number = numbers.iter().map(|it| &it.value).max_by_key(|number| {
            let grant = self.authority.over(&name.topic(DataKind::Supply, number.class()));
            (grant.map(|it| it.id) == master, number.class().is_some())
        });
        let label = number.map_or(item.key.to_string(), ToString::to_string);
        let address = Address::of_stock(item, &label);
        let mut sighting = self.sighting(name, label, &address, &[item.id]);
        sighting.class = number.and_then(|it| it.class()).map(str::to_owned);
        for told in integration.terms(&Focus { subjects: [item.id].into(), ..Focus::default() }) {
            if let Term::Replacement { by, number, reason, .. } = &told.term
                && !reason.as_deref().is_some_and(is_optional)
            {
                self.replace(&mut sighting, &by.key, number.to_string(), &told);
            }
        }
        sighting
    }

    fn replace(&self, sighting: &mut Sighting, key: &Text, shown: String, told: &Told) {
        let witnesses = sighting.claims.entry(Claim::ReplacedBy(key.to_string())).or_default();
        witnesses.sites.insert(told.source.to_string());
        witnesses.marking |= self.lookup.integration.gist(told.statement).marking;
        witnesses.value = shown;
    }

    fn document(&self, names: &[&DocumentRef]) -> Option<Sighting> {
        let fullest = names.iter().max_by_key(|it| (&it.cage, &it.kind))?;
        let things: Vec<ThingId> = names.iter().map(|it| it.id).collect();
        let name = Name::new(Sort::Document, &fullest.number, fullest.cage.as_ref());
        let label = format!("{} {}", fullest.kind.as_deref().unwrap_or("document"), fullest.number);
        let mut sighting = self.sighting(name, label, &Address::of_documents(names), &things);

        let revisions = self.lookup.integration.revisions_of(things);
        let master = self.lookup.mastery.over_document(fullest).map(|grant| grant.site.clone());
        let current = Current::under(master, &revisions, &self.lookup.sites);
        let day = |revision: &Revision| {
            let copies = current.deciding(revision).into_iter();
            copies.filter_map(|it| it.date()?.get(..10)?.parse::<Date>().ok()).max()
        };
        let held = || revisions.iter().filter(|it| !current.deciding(it).is_empty());
        for revision in held() {
            let Some(value) = revision.name.as_ref().map(Text::to_string) else { continue };
            let is_current = current.is(revision);
            let approval = current.approval(revision);
            let claim = match approval {
                Approval::Approved => Claim::Approved(value.clone()),
                Approval::Withdrawn => Claim::Withdrawn(value.clone()),
                Approval::Unstated if is_current => Claim::Issued(value.clone()),
                _ => continue,
            };
            let mut copies = current.deciding(revision);
            copies.retain(|copy| copy.approval() == approval);
            let others = held().filter(|it| it.name.is_some() && it.name != revision.name);
            let others = others.filter(|it| it.id.language == revision.id.language);
            let latest_other = others.map(&day).collect::<Option<Vec<Date>>>();
            let latest_other = latest_other.and_then(|days| days.into_iter().max());
            let witnesses = Witnesses {
                sites: copies.iter().map(|copy| copy.site.to_string()).collect(),
                marking: copies.iter().fold(Marking::PUBLIC, |all, copy| all | copy.marking),
                value,
                language: revision.id.language.clone(),
                is_newest: is_current && revision.parent.is_some()
                    || day(revision).zip(latest_other).is_some_and(|(own, other)| own > other),
                is_current,
            };
            sighting.claims.insert(claim, witnesses);
        }
        Some(sighting)
    }

    fn sighting(&self, name: Name, label: String, at: &Address, things: &[ThingId]) -> Sighting {
        let sites = self.lookup.integration.sources_of(things.iter().copied());
        Sighting {
            kinds: name.kinds().to_vec(),
            name,
            class: None,
            label,
            url: at.page(),
            sites: sites.iter().map(Text::to_string).collect(),
            claims: BTreeMap::new(),
            holders: BTreeSet::new(),
            models: self.lookup.integration.models_of(things.iter().copied()),
        }
    }
}

fn words(part: &PartRef) -> String {
    match &part.cage {
        Some(cage) => format!("part {} (CAGE {cage})", part.number),
        None => format!("part {}", part.number),
    }
}
