//! What the sites say of one item, and whether each speaks as its master or from a copy.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::supply::{Term, Told};
use pdml_toolkit::access::topics::DataKind;
use serde::Serialize;

use crate::Lookup;
use crate::authority::Standing;
use crate::lookup::Item;

/// A site that stated something. The master sorts first.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Witness {
    #[serde(flatten)]
    pub standing: Standing,
    pub name: String,
}

/// A sentence, with the code that programs may rely on and the sites that it rests on.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub(crate) struct Note {
    pub code: &'static str,
    pub text: String,
    pub sites: Vec<Witness>,
}

#[derive(Debug, Clone)]
pub(super) struct Claim<T> {
    pub value: T,
    pub sites: Vec<Witness>,
}

pub(super) struct Testimony(Vec<(Term, Witness)>);

impl Testimony {
    pub fn of(lookup: &Lookup, item: &Item) -> Self {
        let (mastery, integration) = (&lookup.mastery, &lookup.integration);
        let supply = item.stock.as_ref().and_then(|stock| mastery.over_stock(stock));
        let witnessed = |Told { term, source, statement }| {
            let grant = match &term {
                Term::Status(_, Some(part)) | Term::PartReplacement { part, .. } => {
                    mastery.over_part(DataKind::Parts, part)
                }
                Term::Status(..)
                | Term::Detail(..)
                | Term::Price(_)
                | Term::Reference(..)
                | Term::Replacement { .. } => supply,
                _ => mastery.over_statement(integration, statement),
            };
            (term, Witness { standing: Standing::of(&source, grant), name: source.to_string() })
        };
        Self(integration.terms(&item.focus).into_iter().map(witnessed).collect())
    }

    /// Each value that `pick` finds, once and in order.
    pub fn claims<'a, T: Ord>(&'a self, pick: impl Fn(&'a Term) -> Option<T>) -> Vec<Claim<T>> {
        claims(self.0.iter().filter_map(|(term, site)| Some((pick(term)?, site))))
    }
}

pub(super) fn claims<'a, T: Ord>(said: impl Iterator<Item = (T, &'a Witness)>) -> Vec<Claim<T>> {
    let mut by_value: BTreeMap<T, Vec<&Witness>> = BTreeMap::new();
    for (value, site) in said {
        by_value.entry(value).or_default().push(site);
    }
    by_value.into_iter().map(|(value, sites)| Claim { value, sites: united(sites) }).collect()
}

pub(super) fn united<'a>(sites: impl IntoIterator<Item = &'a Witness>) -> Vec<Witness> {
    BTreeSet::from_iter(sites).into_iter().cloned().collect()
}

pub(super) fn has_master(sites: &[Witness]) -> bool {
    sites.iter().any(|site| site.standing == Standing::Master)
}

impl<T> Claim<T> {
    pub fn is_masters(&self) -> bool {
        has_master(&self.sites)
    }

    pub fn note(&self, code: &'static str, text: String) -> Note {
        Note { code, text, sites: self.sites.clone() }
    }
}

impl Note {
    /// The portal's own conclusion, which no one site stated.
    pub(super) fn own(code: &'static str, text: impl Into<String>) -> Self {
        Self { code, text: text.into(), sites: Vec::new() }
    }
}
