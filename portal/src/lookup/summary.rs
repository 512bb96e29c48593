//! What matched, in brief: the JSON of `resolve`, and the rows of a page of results.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::access::{Claim, DocumentRef};
use pdml_toolkit::identifier::{StockNumber, natural_order};
use pdml_toolkit::{Focus, Text, ThingId, Views};
use serde::Serialize;

use super::{Item, Lookup, Match, Reading};
use crate::Problem;
use crate::authority::{Grant, Reconciler, Reconciliation, Standing};
use crate::federation::{Release, SiteReport};
use crate::find::Quotation;
use crate::overview::Line;
use crate::web::links::Address;

#[derive(Serialize)]
struct Resolution<'a> {
    query: &'a str,
    complete: bool,
    items: Vec<Reconciled<ItemSummary>>,
    sites: &'a [SiteReport],
    documents: Vec<Reconciled<DocumentSummary>>,
    more: bool,
    #[serde(flatten)]
    rest: crate::find::Rest<'a>,
    #[serde(flatten)]
    release: Option<Release>,
}

#[derive(Serialize)]
struct Reconciled<T> {
    #[serde(flatten)]
    summary: T,
    #[serde(flatten)]
    reconciliation: Reconciliation,
}

/// Each site that holds the master or a copy.
type Standings = Vec<(String, Standing)>;

#[derive(Serialize)]
pub(crate) struct ItemSummary {
    /// The first of `names`.
    pub name: Option<String>,
    /// The first of `nsns`.
    pub nsn: Option<String>,
    pub parts: Vec<PartSummary>,
    pub exact: bool,
    pub views: Vec<String>,
    pub sites: Vec<String>,
    pub matched_as: Reading,
    /// The master's comes first, and then those that more sites give.
    pub names: Vec<Stated>,
    /// More than one where the sites differ on the class.
    pub nsns: Vec<Stated>,
    pub serials: Vec<String>,
    pub url: String,
    pub r#match: super::Closeness,
    #[serde(skip)]
    pub standings: Standings,
}

#[derive(Serialize)]
pub(crate) struct PartSummary {
    pub cage: Option<String>,
    pub number: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub by_number_alone: bool,
}

#[derive(Serialize)]
pub(crate) struct Stated {
    pub value: String,
    pub sites: Vec<String>,
    /// The best of its sites' standings.
    #[serde(flatten)]
    pub standing: Standing,
    #[serde(skip)]
    standings: Standings,
}

#[derive(Serialize)]
pub(crate) struct DocumentSummary {
    pub number: String,
    pub cage: Option<String>,
    pub kind: Option<String>,
    pub names: Vec<Stated>,
    pub exact: bool,
    pub sites: Vec<String>,
    pub url: String,
    pub r#match: super::Closeness,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub passages: Vec<Quotation>,
    #[serde(skip)]
    pub standings: Standings,
}

impl Lookup {
    /// The answer of `/api/v1/resolve`.
    pub fn to_json(&self, views: &Views) -> Result<String, Problem> {
        let reconciler = Reconciler::new(self);
        let item = |item| Reconciled {
            summary: self.summary(item, views),
            reconciliation: reconciler.item(item),
        };
        let document = |(matched, document): &(Match, DocumentRef)| Reconciled {
            summary: self.document_summary(*matched, document),
            reconciliation: reconciler.documents(&[document]),
        };
        let resolution = Resolution {
            query: &self.question.text,
            complete: self.is_complete() && !self.is_search_lacking(),
            items: self.matches.items.iter().map(item).collect(),
            sites: &self.sites,
            documents: self.matches.documents.iter().map(document).collect(),
            more: self.matches.has_more,
            rest: self.rest(),
            release: self.release,
        };
        serde_json::to_string_pretty(&resolution).map(|json| json + "\n").map_err(Problem::internal)
    }

    pub(crate) fn summary(&self, item: &Item, views: &Views) -> ItemSummary {
        let (names, nsns) = (self.names(item), self.stock_numbers(item));
        let mut parts: Vec<PartSummary> = (item.parts.iter())
            .map(|part| PartSummary {
                cage: part.to.cage.as_ref().map(Text::to_string),
                number: part.to.number.to_string(),
                by_number_alone: part.by_number_alone,
            })
            .collect();
        parts.sort_by(|one, other| {
            let rank = |part: &PartSummary| (part.cage.is_none(), part.cage.clone());
            rank(one).cmp(&rank(other)).then_with(|| natural_order(&one.number, &other.number))
        });
        parts.dedup_by(|one, other| one.cage == other.cage && one.number == other.number);
        let mut serials: Vec<String> =
            item.units.iter().map(|unit| unit.serial.to_string()).collect();
        serials.dedup();
        let nsn = nsns.first().map(|nsn| nsn.value.as_str());
        ItemSummary {
            name: names.first().map(|name| name.value.clone()),
            nsn: nsn.map(str::to_owned),
            url: Address::of_item(item, nsn).page(),
            parts,
            exact: item.matched.is_exact(),
            views: self.views_with_data(&item.focus, views),
            sites: self.sites_of(item),
            matched_as: item.matched.reading,
            r#match: item.matched.closeness,
            names,
            nsns,
            serials,
            standings: self.standings(&self.governed(item)),
        }
    }

    pub(crate) fn document_summary(
        &self,
        matched: Match,
        document: &DocumentRef,
    ) -> DocumentSummary {
        DocumentSummary {
            number: document.number.to_string(),
            cage: document.cage.as_ref().map(Text::to_string),
            kind: document.kind.as_ref().map(Text::to_string),
            names: self.titles(&[document]),
            passages: self.quotations(document),
            exact: matched.is_exact(),
            r#match: matched.closeness,
            sites: strings(&self.integration.sources_of([document.id])),
            url: Address::of_document(document).page(),
            standings: self.standings(&[(document.id, self.mastery.over_document(document))]),
        }
    }

    /// Those of documents that are taken for one, in the order of an item's names.
    pub(crate) fn titles(&self, documents: &[&DocumentRef]) -> Vec<Stated> {
        let governed: Vec<_> =
            documents.iter().map(|it| (it.id, self.mastery.over_document(it))).collect();
        self.ranked(self.integration.names(documents.iter().map(|it| it.id)), &governed)
    }

    /// The things whose names are the item's, the stock item first, each with its grant.
    fn governed(&self, item: &Item) -> Vec<(ThingId, Option<&Grant>)> {
        let stock = item.stock.iter().map(|stock| (stock.id, self.mastery.over_stock(stock)));
        let parts = item.parts.iter().map(|part| &part.to);
        stock.chain(parts.map(|it| (it.id, self.mastery.over_part(DataKind::Parts, it)))).collect()
    }

    /// A site that is the master of any of the things counts as a master.
    fn standings(&self, governed: &[(ThingId, Option<&Grant>)]) -> Standings {
        let granted = governed.iter().filter(|(_, grant)| grant.is_some());
        best(granted.flat_map(|(thing, grant)| {
            let sites = self.integration.sources_of([*thing]).into_iter();
            sites.map(|site| (site.to_string(), Standing::of(&site, *grant)))
        }))
    }

    /// A master's name first, as the things come; then those that more sites give.
    fn ranked(
        &self,
        names: Vec<Claim<Text>>,
        governed: &[(ThingId, Option<&Grant>)],
    ) -> Vec<Stated> {
        let granted = governed.iter().filter(|(_, grant)| grant.is_some());
        let mut given: Vec<(Text, String, Standing)> = Vec::new();
        for (thing, grant) in granted {
            for Claim { value, sources } in self.integration.names([*thing]) {
                let each = sources.iter().map(|it| (it.to_string(), Standing::of(it, *grant)));
                given.extend(each.map(|(site, standing)| (value.clone(), site, standing)));
            }
        }
        let stated = |name: Claim<Text>| {
            let own = given.iter().filter(|(value, ..)| *value == name.value);
            let standings = best(own.map(|(_, site, standing)| (site.clone(), standing.clone())));
            Stated::from(name).standing(standings)
        };
        let mut names: Vec<Stated> = names.into_iter().map(stated).collect();
        names.sort_by_key(|name| {
            let first = given.iter().position(|it| it.0 == name.value && it.2 == Standing::Master);
            (first.unwrap_or(usize::MAX), Reverse(name.sites.len()))
        });
        names
    }

    pub(crate) fn address(&self, item: &Item) -> Address {
        Address::of_item(item, self.stock_numbers(item).first().map(|number| number.value.as_str()))
    }

    /// Those that say more of it than its numbers; failing any, those that say anything.
    pub(crate) fn views_with_data(&self, focus: &Focus, views: &Views) -> Vec<String> {
        let with_data = |substantial: bool| -> Vec<String> {
            let views =
                views.iter().filter(|view| self.integration.has_data(view, focus, substantial));
            views.map(|view| view.name().to_owned()).collect()
        };
        Some(with_data(true)).filter(|views| !views.is_empty()).unwrap_or_else(|| with_data(false))
    }

    fn names(&self, item: &Item) -> Vec<Stated> {
        let stock = item.stock.iter().map(|stock| stock.id);
        let catalogued = self.integration.names(stock.clone());
        // Failing any other, a name that its part has under another stock number is better than none.
        let own =
            Some(self.integration.said_of(&item.focus).names()).filter(|names| !names.is_empty());
        let mut names = own.unwrap_or_else(|| self.integration.names(stock.chain(item.part_ids())));
        names.sort_by_key(|name| catalogued.iter().all(|other| other.value != name.value));
        self.ranked(names, &self.governed(item))
    }

    /// The master's class comes first, or else that which was typed.
    /// A bare NIIN is left out where some site gives the class.
    fn stock_numbers(&self, item: &Item) -> Vec<Stated> {
        let mut numbers: Vec<Claim<StockNumber>> =
            item.stock.iter().flat_map(|stock| self.integration.stock_numbers(stock.id)).collect();
        if numbers.iter().any(|number| number.value.class().is_some()) {
            numbers.retain(|number| number.value.class().is_some());
        }
        numbers.sort_by_key(|number| {
            (number.value.class() != self.question.class(), Reverse(number.sources.len()))
        });
        let grant = item.stock.as_ref().and_then(|stock| self.mastery.over_stock(stock));
        let stated = |number: Claim<StockNumber>| {
            let each = number.sources.iter().map(|it| (it.to_string(), Standing::of(it, grant)));
            let standings = each.collect();
            Stated::from(number).standing(standings)
        };
        let mut numbers: Vec<Stated> = numbers.into_iter().map(stated).collect();
        numbers.sort_by_key(|number| number.standing != Standing::Master);
        numbers
    }

    /// A site that gives a part only another stock number is speaking of that other item.
    fn sites_of(&self, item: &Item) -> Vec<String> {
        let integration = &self.integration;
        let direct = item
            .focus
            .subjects
            .iter()
            .copied()
            .filter(|subject| item.part_ids().all(|part| part != *subject));
        let mut sites: BTreeSet<Text> = integration.sources_of(direct).into_iter().collect();
        let stocking: Vec<_> =
            item.part_ids().flat_map(|part| integration.stock_items_of(part)).collect();
        let gives_a_stock_number =
            |site: &Text| stocking.iter().any(|claim| claim.sources.contains(site));
        sites.extend(
            integration
                .said_of(&item.focus)
                .records()
                .into_keys()
                .filter(|site| !gives_a_stock_number(site)),
        );
        sites.iter().map(Text::to_string).collect()
    }
}

impl<T: ToString> From<Claim<T>> for Stated {
    fn from(claim: Claim<T>) -> Self {
        let (value, sites) = (claim.value.to_string(), strings(&claim.sources));
        Self { value, sites, standing: Standing::NoAuthority, standings: Vec::new() }
    }
}

impl Stated {
    fn standing(self, standings: Standings) -> Self {
        let standing = standings.iter().map(|(_, it)| it.clone()).min().unwrap_or_default();
        Self { standing, standings, ..self }
    }

    /// Adds its sites to the line that shows it.
    pub fn credit(&self, line: Line) -> Line {
        line.by(&self.sites).standing(&self.standings)
    }
}

/// Each site once, with its best standing.
fn best(standings: impl Iterator<Item = (String, Standing)>) -> Standings {
    let mut standings = standings.collect::<Vec<_>>();
    standings.sort();
    standings.dedup_by(|later, kept| later.0 == kept.0);
    standings
}

fn strings(texts: &[Text]) -> Vec<String> {
    texts.iter().map(Text::to_string).collect()
}
