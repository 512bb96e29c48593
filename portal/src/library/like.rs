//! The parts and stock items whose characteristics are like an item's.

use std::sync::Arc;

use pdml_library::likeness::{Characteristic, Likeness};
use pdml_library::parts::{Part, Parts};
use pdml_library::selection::Query;
use pdml_toolkit::Views;
use pdml_toolkit::formula::is_same;
use pdml_toolkit::identifier::StockNumber;
use serde::Serialize;

use super::asked::Asked;
use super::holdings::Holdings;
use crate::federation::SiteReport;
use crate::lookup::{Item, ItemSummary};
use crate::{Lookup, Problem, Question, Visit};

const MOST_LIKE_PARTS: usize = 50;

#[derive(Serialize)]
pub(super) struct Likes {
    pub name: String,
    pub url: String,
    pub characteristics: Vec<Stated>,
    /// The library's parts that are the item itself.
    pub listed_as: Vec<Other>,
    pub parts: Vec<Other>,
    /// How many more were found.
    pub more: usize,
    pub items: Vec<Other>,
    /// How many stock items of its name were compared with it.
    pub namesakes: usize,
    pub sites: Vec<SiteReport>,
}

#[derive(Serialize)]
pub(super) struct Stated {
    pub name: String,
    pub text: String,
    pub sites: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Other {
    pub number: String,
    /// Its family's, or the stock item's.
    pub name: String,
    pub url: String,
    pub sites: Vec<String>,
    pub matching: Vec<Compared>,
    pub differing: Vec<Compared>,
}

#[derive(Serialize)]
pub(super) struct Compared {
    pub name: String,
    pub own: String,
    pub other: String,
}

impl Likes {
    pub async fn of(visit: &Visit, question: &Question) -> Result<Self, Problem> {
        let (lookup, holdings) =
            futures_util::future::join(visit.look_up(question), visit.holdings()).await;
        let (holdings, views) = (holdings?, visit.views.clone());
        let name = lookup.summary(item_of(&lookup)?, &views).name;
        // No site is searched by characteristic, but like items mostly have one name.
        let namesakes = match name.and_then(|name| Question::typed(&name).ok()) {
            Some(question) => Some(visit.look_up(&question).await),
            None => None,
        };
        visit.work(move || Self::among(&lookup, namesakes.as_ref(), &holdings, &views)).await
    }

    fn among(
        lookup: &Lookup,
        namesakes: Option<&Arc<Lookup>>,
        holdings: &Holdings,
        views: &Views,
    ) -> Result<Self, Problem> {
        let (item, catalogue) = (item_of(lookup)?, &holdings.catalogue);
        let summary = lookup.summary(item, views);
        let all = catalogue
            .parts
            .values()
            .flat_map(|parts| parts.parts.iter().map(move |part| (parts, part)));
        let listed: Vec<(&Parts, &Part)> = all.filter(|it| is_item(it.1, &summary)).collect();
        let (mut own, mut stated) = characteristics(lookup, item);
        for (parts, part) in &listed {
            for more in Characteristic::all_of(parts, part) {
                let is_its_number =
                    [&part.number, &part.nsn, &part.cage].contains(&&Some(more.text.clone()));
                if !is_its_number && !own.iter().any(|it| it.is_of_one_kind(&more)) {
                    let sites = part.sites.iter().cloned().collect();
                    stated.push(Stated { name: more.name.clone(), text: more.text.clone(), sites });
                    own.push(more);
                }
            }
        }
        let of_part = |parts: &Parts, part: &Part, likeness: Likeness| Other {
            number: part.label.clone(),
            name: catalogue
                .library
                .families
                .get(&parts.family)
                .map_or("", |it| it.title())
                .to_owned(),
            url: Asked::of_family(&parts.family, &Query::default()).part_page(part),
            sites: part.sites.iter().cloned().collect(),
            matching: compared(&own, likeness.matching),
            differing: compared(&own, likeness.differing),
        };
        let mut found = catalogue.parts_like(&own);
        found.retain(|it| !listed.iter().any(|own| own.1.id == it.part.id));
        let more = found.len().saturating_sub(MOST_LIKE_PARTS);
        let (items, count) =
            namesakes.map(|it| like_items(it, &summary, &own, views)).unwrap_or_default();
        let reports = lookup
            .sites
            .iter()
            .chain(&holdings.sites)
            .chain(namesakes.iter().flat_map(|it| &it.sites));
        Ok(Self {
            name: summary.heading().to_owned(),
            url: summary.url.clone(),
            characteristics: stated,
            listed_as: listed.iter().map(|it| of_part(it.0, it.1, Likeness::default())).collect(),
            parts: found
                .into_iter()
                .take(MOST_LIKE_PARTS)
                .map(|it| of_part(it.parts, it.part, it.likeness))
                .collect(),
            more,
            items,
            namesakes: count,
            sites: worst_of(reports),
        })
    }
}

/// For each site one report: the one that says that something is missing, if any does.
pub(super) fn worst_of<'a>(reports: impl Iterator<Item = &'a SiteReport>) -> Vec<SiteReport> {
    let mut reports: Vec<SiteReport> = reports.cloned().collect();
    reports.sort_by_cached_key(|it| (it.name.clone(), it.detail.is_none()));
    reports.dedup_by(|one, other| one.name == other.name);
    reports
}

fn item_of(lookup: &Lookup) -> Result<&Item, Problem> {
    let text = &lookup.question.text;
    match lookup.exact_items().collect::<Vec<_>>()[..] {
        [item] => Ok(item),
        [] => Err(lookup.lacking(format!("no site holds an item {text:?}"))),
        _ => Err(Problem::InvalidRequest(format!(
            "{text:?} names several items. Give nsn=, or cage= with part="
        ))),
    }
}

fn is_item(part: &Part, item: &ItemSummary) -> bool {
    let stock = part.nsn.as_ref().zip(item.nsn.as_ref());
    stock.is_some_and(|(one, other)| {
        StockNumber::stated(one).key() == StockNumber::stated(other).key()
    }) || item
        .parts
        .iter()
        .any(|own| part.number.as_ref() == Some(&own.number) && part.cage == own.cage)
}

fn characteristics(lookup: &Lookup, item: &Item) -> (Vec<Characteristic>, Vec<Stated>) {
    let each = lookup.integration.characteristics(&item.focus).into_iter().map(|claim| {
        let (name, text) = (claim.value.name.to_string(), claim.value.text.to_string());
        let sites = claim.sources.iter().map(ToString::to_string).collect();
        (Characteristic::new(&name, &text), Stated { name, text, sites })
    });
    each.unzip()
}

fn compared(own: &[Characteristic], others: Vec<(usize, String)>) -> Vec<Compared> {
    let each = |(at, other): (usize, String)| Compared {
        name: own[at].name.clone(),
        own: own[at].text.clone(),
        other,
    };
    others.into_iter().map(each).collect()
}

/// With how many were compared.
fn like_items(
    lookup: &Lookup,
    item: &ItemSummary,
    own: &[Characteristic],
    views: &Views,
) -> (Vec<Other>, usize) {
    let (mut found, mut count) = (Vec::new(), 0);
    for other in &lookup.matches.items {
        let summary = lookup.summary(other, views);
        if summary.url == item.url || !is_same(summary.heading(), item.heading()) {
            continue;
        }
        count += 1;
        let likeness = Likeness::between(own, &characteristics(lookup, other).0);
        if let Some(number) = summary.nsn.clone().filter(|_| likeness.is_worth_showing()) {
            let (rank, name) = (likeness.rank(), summary.heading().to_owned());
            let (matching, differing) =
                (compared(own, likeness.matching), compared(own, likeness.differing));
            found.push((
                rank,
                Other { number, name, url: summary.url, sites: summary.sites, matching, differing },
            ));
        }
    }
    found.sort_by_key(|it| it.0);
    (found.into_iter().map(|it| it.1).collect(), count)
}
