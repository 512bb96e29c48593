//! Authority over what an integration names, where a record may leave out a CAGE code or a class.

use std::collections::{BTreeSet, HashMap};

use pdml_toolkit::access::topics::{DataKind, Subject, Topic};
use pdml_toolkit::access::{DocumentRef, PartRef, StockRef};
use pdml_toolkit::identifier::{Key, KeyKind, StockNumber};
use pdml_toolkit::{Integration, StatementId, Text};

use super::{Authority, Grant};
use crate::lookup::Item;

/// The grants, with what the sites' records say of whose each number is.
///
/// A number without a CAGE code is taken, by number alone, for that of its one known issuer. A
/// stock item is one NIIN, whatever class a record gives it.
#[derive(Debug, Clone, Default)]
pub(crate) struct Mastery {
    authority: Authority,
    /// Each spelling of a number, with each CAGE code that it has.
    issuers: HashMap<Key, BTreeSet<(Text, Text)>>,
    /// Each class of a stock item, with each site that gives it.
    classes: HashMap<Key, BTreeSet<(Text, Text)>>,
}

impl Mastery {
    /// Knowing nothing of any number yet.
    pub(super) fn of(authority: &Authority) -> Self {
        Self { authority: authority.clone(), ..Self::default() }
    }

    pub fn new(authority: &Authority, integration: &Integration) -> Self {
        let mut mastery = Self::of(authority);
        if authority.is_empty() {
            return mastery;
        }
        let inventory = integration.inventory();
        let parts = inventory.parts.iter().map(of_part);
        for subject in parts.chain(inventory.documents.iter().map(of_document)) {
            mastery.learn(&Text::default(), &subject);
        }
        for item in &inventory.stock {
            for number in integration.stock_numbers(item.id) {
                let class = number.value.class().map(Text::from);
                let subject = Subject { class, ..of_stock(item) };
                number.sources.iter().for_each(|site| mastery.learn(site, &subject));
            }
        }
        mastery
    }

    pub(super) fn learn(&mut self, site: &Text, subject: &Subject) {
        let key = subject.key.clone();
        if let Some(cage) = &subject.cage {
            self.issuers.entry(key).or_default().insert((subject.number.clone(), cage.clone()));
        } else if let Some(class) = &subject.class {
            self.classes.entry(key).or_default().insert((class.clone(), site.clone()));
        }
    }

    /// Whether no grant is in force.
    pub fn is_empty(&self) -> bool {
        self.authority.is_empty()
    }

    pub fn over(&self, topic: &Topic) -> Option<&Grant> {
        self.over_subject(topic.kind, topic.subject.clone())
    }

    pub fn over_subject(&self, kind: DataKind, mut subject: Subject) -> Option<&Grant> {
        let over = |subject| self.authority.over(&Topic { kind, subject, path: Vec::new() });
        if subject.key.kind != KeyKind::Nsn {
            subject.cage = self.issuer(&subject);
            return over(subject);
        }
        if is_local(&subject) {
            return None;
        }
        let Some(classes) = self.classes.get(&subject.key) else { return over(subject) };
        let mut grants: Vec<(&Grant, bool)> = (classes.iter())
            .filter_map(|(class, site)| {
                let grant = over(Subject { class: Some(class.clone()), ..subject.clone() })?;
                Some((grant, grant.site == *site))
            })
            .collect();
        // Where the classes have different masters, one that files the item as its own has it.
        if grants.iter().any(|(_, is_own)| *is_own) {
            grants.retain(|(_, is_own)| *is_own);
        }
        let (first, _) = grants.first()?;
        grants.iter().all(|(other, _)| other.site == first.site).then_some(*first)
    }

    pub(super) fn possibly_over(
        &self,
        kind: DataKind,
        subject: &Subject,
    ) -> impl Iterator<Item = &Grant> {
        let topic = Topic { kind, subject: subject.clone(), path: Vec::new() };
        self.authority
            .possibly_over(&topic)
            .filter(|_| !is_local(subject))
            .collect::<Vec<_>>()
            .into_iter()
    }

    /// `kind` is `Parts` for its name and attributes, `Structure` for its list, or `Units`.
    pub fn over_part(&self, kind: DataKind, part: &PartRef) -> Option<&Grant> {
        self.over_subject(kind, of_part(part))
    }

    pub fn over_document(&self, document: &DocumentRef) -> Option<&Grant> {
        self.over_subject(DataKind::Documents, of_document(document))
    }

    pub fn over_stock(&self, item: &StockRef) -> Option<&Grant> {
        self.over_subject(DataKind::Supply, of_stock(item))
    }

    /// Whether a grant covers any kind of data on the item.
    pub fn is_over(&self, item: &Item) -> bool {
        let kinds = [DataKind::Parts, DataKind::Structure, DataKind::Units];
        let mut stock = item.stock.iter();
        stock.any(|it| self.over_stock(it).or(self.over_units_of(it)).is_some())
            || item.documents.iter().any(|it| self.over_document(&it.to).is_some())
            || item
                .parts
                .iter()
                .any(|it| kinds.iter().any(|kind| self.over_part(*kind, &it.to).is_some()))
    }

    /// For units whose records give no part number.
    pub fn over_units_of(&self, item: &StockRef) -> Option<&Grant> {
        self.over_subject(DataKind::Units, of_stock(item))
    }

    /// The grant over all that a record states.
    pub fn over_statement(&self, integration: &Integration, id: StatementId) -> Option<&Grant> {
        if self.is_empty() {
            return None;
        }
        self.over_all(&integration.gist(id).topics)
    }

    pub fn over_all(&self, topics: &[Topic]) -> Option<&Grant> {
        let grants: Vec<&Grant> = topics.iter().map(|it| self.over(it)).collect::<Option<_>>()?;
        grants.first().copied().filter(|first| grants.iter().all(|it| it.site == first.site))
    }

    /// Its own CAGE code, or else the only one that its number has as it is spelt, or at all.
    pub(super) fn issuer(&self, subject: &Subject) -> Option<Text> {
        if subject.cage.is_some() {
            return subject.cage.clone();
        }
        let known = self.issuers.get(&subject.key)?;
        let is_spelt_so = known.iter().any(|(number, _)| *number == subject.number);
        let alike = known.iter().filter(|(number, _)| !is_spelt_so || *number == subject.number);
        let mut cages = alike.map(|(_, cage)| cage);
        let first = cages.next()?;
        cages.all(|other| other == first).then(|| first.clone())
    }
}

/// A local stock number is its own site's, and is no copy of another's.
fn is_local(subject: &Subject) -> bool {
    subject.key.kind == KeyKind::Nsn
        && matches!(StockNumber::stated(&subject.number), StockNumber::Local(_))
}

pub(super) fn of_part(part: &PartRef) -> Subject {
    Subject { key: part.key(), number: part.number.clone(), cage: part.cage.clone(), class: None }
}

pub(super) fn of_document(document: &DocumentRef) -> Subject {
    let (number, cage) = (document.number.clone(), document.cage.clone());
    Subject { key: document.key(), number, cage, class: None }
}

pub(super) fn of_stock(item: &StockRef) -> Subject {
    Subject { key: item.key(), number: item.key.clone(), cage: None, class: None }
}
