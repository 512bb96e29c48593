//! An item's part numbers, where it is listed, its documents, and which site says what.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::access::{Claim, Listing};
use pdml_toolkit::identifier::natural_order;
use pdml_toolkit::{Text, codes};

use super::blocks::{Cell, beyond, plain};
use super::{Line, Overview, Table, counted, line};
use crate::authority::Grant;
use crate::lookup::by_number;
use crate::structure::effectivity::lots;
use crate::web::links::Address;

/// A common washer has ten thousand uses. The views have them all.
const MOST_LISTINGS: usize = 200;

/// One line of a manual may belong under nineteen alternative engines.
const MOST_ASSEMBLIES: usize = 3;

const BY_NUMBER_ALONE: &str = "by number alone";

impl Overview<'_> {
    pub fn tables(&self) -> Vec<Table> {
        let cases = crate::changes::on_item(self.lookup, self.item);
        [self.units(), self.parts(), self.listings(), self.documents(), cases, self.sites()]
            .into_iter()
            .flatten()
            .collect()
    }

    fn units(&self) -> Option<Table> {
        let units = if self.item.units.is_empty() { Vec::new() } else { self.said.units() };
        let units = units
            .into_iter()
            .filter(|unit| self.item.units.iter().any(|own| own.serial == unit.value.serial));
        let rows = units.map(|Claim { value: unit, sources }| {
            [
                vec![line().number(unit.serial)],
                unit.part
                    .iter()
                    .filter(|_| self.item.parts.len() > 1)
                    .map(|part| line().number(&part.number).issuer(part.cage.as_deref()))
                    .collect(),
                plain(unit.status),
                plain(unit.holder),
                plain(unit.location),
                plain(unit.received),
                plain(unit.as_of),
                stated_by(&sources, self.over_units(unit.part.as_ref())),
            ]
        });
        Table::new(
            if self.item.units.len() > 1 { "Units with this serial" } else { "This unit" },
            [
                "Serial",
                "Part number",
                "Status",
                "Holder",
                "Location",
                "Received",
                "As of",
                "Stated by",
            ],
            rows,
        )
    }

    fn parts(&self) -> Option<Table> {
        let integration = &self.lookup.integration;
        let rows = self.item.parts.iter().map(|linked| {
            let part = &linked.to;
            let mut stocking = integration.stock_items_of(part.id).into_iter();
            let own = stocking.find(|claim| {
                self.item.stock.as_ref().is_some_and(|stock| stock.id == claim.value.id)
            });
            // One part's names are the item's, which stand above.
            let names =
                integration.names([part.id]).into_iter().filter(|_| self.item.parts.len() > 1);
            let grant = self.over_part(DataKind::Parts, Some(part));
            let over_tie = if own.is_some() { self.over_stock() } else { grant };
            let sites =
                own.map_or_else(|| integration.sources_of([part.id]), |claim| claim.sources);
            [
                vec![line().number(&part.number).flag(if linked.by_number_alone {
                    BY_NUMBER_ALONE
                } else {
                    ""
                })],
                vec![
                    part.cage
                        .as_ref()
                        .map_or_else(|| line().aside("not given"), |cage| line().number(cage)),
                ],
                values(integration.issuer_names(part.id), None),
                masters_first(
                    names.map(|name| line().text(name.value).by(&name.sources).under(grant)),
                ),
                stated_by(&sites, over_tie),
            ]
        });
        Table::new(
            "Part numbers",
            [
                "Part number",
                "CAGE",
                "Issuer",
                "Name",
                if self.item.stock.is_some() {
                    "Tied to this stock number by"
                } else {
                    "Stated by"
                },
            ],
            rows,
        )
    }

    fn listings(&self) -> Option<Table> {
        let mut listings = Vec::from_iter(self.lines());
        listings.sort_by(|one, other| by_place(&one.value, &other.value));
        let has_one_part = self.item.parts.len() < 2;
        let rows = listings.iter().take(MOST_LISTINGS).map(|Claim { value: listing, sources }| {
            let list = listing.manual.as_ref().or(listing.parts_list.as_ref());
            let quantity = listing.quantity.as_deref().unwrap_or_default();
            let assemblies = listing.assemblies.iter().take(MOST_ASSEMBLIES).enumerate();
            let assemblies = assemblies.map(|(at, assembly)| {
                line()
                    .aside(if at > 0 { "or" } else { "" })
                    .number_link(&assembly.number, Address::of_part(assembly).page())
            });
            let more = beyond(MOST_ASSEMBLIES, listing.assemblies.len());
            [
                vec![list.map_or_else(
                    || line().aside("not named"),
                    |number| line().number_link(number, Address::of_number(number).page()),
                )],
                vec![
                    line()
                        .text(listing.figure.as_deref().unwrap_or_default())
                        .aside(listing.figure_title.as_deref().unwrap_or_default()),
                ],
                plain(listing.callout.as_ref()),
                listing
                    .part
                    .iter()
                    .filter(|_| !has_one_part)
                    .map(|part| line().number(&part.number).issuer(part.cage.as_deref()))
                    .collect(),
                vec![
                    line().text(quantity).text(listing.unit.as_deref().unwrap_or_default()),
                    line().aside(codes::meaning("quantity", quantity).unwrap_or_default()),
                ],
                assemblies
                    .chain(more.map(|more| line().aside(format!("or {more} more"))))
                    .collect(),
                applies_to(listing),
                listing.smr_code.iter().map(|code| line().number(code)).collect(),
                plain(
                    listing
                        .usable_on
                        .as_ref()
                        .map(|codes| codes.replace(", ", ",").replace(',', ", ")),
                ),
                stated_by(sources, self.over_lists(&listing.assemblies)),
            ]
        });
        let columns = [
            "List",
            "Figure",
            "Item",
            "Part number",
            "Quantity",
            "Next higher assembly",
            "Only for",
            "SMR",
            "Usable on",
            "Stated by",
        ];
        let mut table = Table::new("Where it is listed", columns, rows)?;
        table.note = (listings.len() > MOST_LISTINGS).then(|| {
            format!(
                "These are the first {MOST_LISTINGS} of {}. Each view has the rest.",
                counted(listings.len(), "line")
            )
        });
        Some(table)
    }

    fn documents(&self) -> Option<Table> {
        let integration = &self.lookup.integration;
        let rows = by_number(self.item.documents.iter().map(|linked| &linked.to)).into_iter().map(
            |documents| {
                let ids = || documents.iter().map(|document| document.id);
                let grant = documents.iter().find_map(|it| self.lookup.mastery.over_document(it));
                let is_tied = self
                    .item
                    .documents
                    .iter()
                    .any(|linked| !linked.by_number_alone && documents.contains(&&linked.to));
                let kinds: BTreeSet<&Text> =
                    documents.iter().filter_map(|document| document.kind.as_ref()).collect();
                [
                    vec![
                        line()
                            .number_link(
                                &documents[0].number,
                                Address::of_documents(&documents).page(),
                            )
                            .flag(if is_tied { "" } else { BY_NUMBER_ALONE }),
                    ],
                    documents
                        .iter()
                        .find_map(|document| document.cage.as_ref())
                        .map(|cage| line().number(cage))
                        .into_iter()
                        .collect(),
                    kinds.into_iter().map(|kind| line().text(kind)).collect(),
                    values(integration.names(ids()), grant),
                    stated_by(&integration.sources_of(ids()), grant),
                ]
            },
        );
        Table::new("Documents", ["Number", "CAGE", "Kind", "Title", "Stated by"], rows)
    }

    fn sites(&self) -> Option<Table> {
        let (integration, records) = (&self.lookup.integration, self.said.records());
        let parts: Vec<(&Text, Vec<Text>)> = self
            .item
            .parts
            .iter()
            .map(|part| (&part.to.number, integration.sources_of([part.to.id])))
            .collect();
        let own = self.item.stock.as_ref().map(|stock| stock.id);
        let mut stock: Vec<_> = self
            .item
            .part_ids()
            .flat_map(|part| integration.stock_items_of(part))
            .filter(|claim| Some(claim.value.id) != own)
            .collect();
        stock.sort_by(|one, other| one.value.cmp(&other.value));
        let naming = parts
            .iter()
            .flat_map(|(_, sites)| sites)
            .chain(stock.iter().flat_map(|it| &it.sources));
        let heard: BTreeSet<&str> = naming.chain(records.keys()).map(Text::as_str).collect();
        let sites = &self.lookup.sites;
        let listed = sites.iter().filter(|site| {
            sites.len() <= super::MOST_SITES_NAMED
                || site.detail.is_some()
                || heard.contains(site.name.as_str())
        });
        let unlisted = sites.len() - listed.clone().count();
        let rows = listed.map(|site| {
            let is_among = |sites: &[Text]| sites.iter().any(|name| *name == site.name);
            let mut numbers: Vec<&Text> = parts
                .iter()
                .filter(|(_, sites)| is_among(sites))
                .map(|(number, _)| *number)
                .collect();
            numbers.dedup();
            let mut items: Vec<_> = own
                .into_iter()
                .chain(
                    stock
                        .iter()
                        .filter(|claim| is_among(&claim.sources))
                        .map(|claim| claim.value.id),
                )
                .collect();
            items.dedup();
            let stock_numbers = items.into_iter().flat_map(|item| {
                let stated = integration
                    .stock_numbers(item)
                    .into_iter()
                    .filter(|number| is_among(&number.sources));
                stated.map(move |number| {
                    line().number(number.value.to_string()).flag(if Some(item) == own {
                        ""
                    } else {
                        "another item"
                    })
                })
            });
            let held = match records.get(site.name.as_str()) {
                Some(count) => line().text(counted(*count, "record")),
                None if site.detail.is_none() => line().aside("nothing on this item"),
                None => line(),
            };
            [
                vec![line().text(&site.name)],
                vec![held, line().flag(site.detail.as_deref().unwrap_or_default())],
                self.summary
                    .names
                    .iter()
                    .filter(|name| name.sites.contains(&site.name))
                    .map(|name| line().text(&name.value))
                    .collect(),
                stock_numbers.collect(),
                numbers.into_iter().map(|number| line().number(number)).collect(),
            ]
        });
        let mut table = Table::new(
            "Which site says what",
            ["Site", "Answer", "Name", "Stock number", "Part numbers"],
            rows,
        )?;
        let note = if self.lookup.mastery.is_over(self.item) {
            "Where sites differ, the master's value counts. Of what has no master, every value is shown."
        } else {
            "No site has been granted authority over this item, so where sites differ, every value is shown."
        };
        table.note = Some(match unlisted {
            0 => note.to_owned(),
            _ => format!(
                "Nothing on this item is held by {}. {note}",
                counted(unlisted, "other site")
            ),
        });
        Some(table)
    }
}

/// The revision, the variant, the days, the units and the orders for which a line holds.
fn applies_to(listing: &Listing) -> Cell {
    let range = |noun: &str, ends: &[Option<Text>; 2]| match ends {
        [None, None] => line(),
        [Some(first), None] => line().text(format!("{noun} from {first}")),
        [None, Some(last)] => line().text(format!("{noun} up to {last}")),
        [Some(first), Some(last)] => line().text(format!("{noun} {first} to {last}")),
    };
    let revision = listing
        .assembly_revision
        .iter()
        .map(|revision| line().text(format!("revision {revision}")));
    let terms = [
        ("variant", listing.assembly_variant.as_ref().map(Text::to_string)),
        ("lots", Some(lots(&listing.terms)).filter(|words| !words.is_empty())),
        ("if", listing.terms.condition.as_ref().map(Text::to_string)),
    ];
    let terms =
        terms.into_iter().filter_map(|(lead, it)| Some(line().text(format!("{lead} {}", it?))));
    let ranges = [range("dates", &listing.dates), range("serials", &listing.serials)];
    revision.chain(ranges).chain(terms).collect()
}

fn by_place(one: &Listing, other: &Listing) -> Ordering {
    let place = |listing: &Listing| {
        let assembly = listing
            .assemblies
            .first()
            .filter(|_| listing.manual.is_none())
            .map(|assembly| assembly.number.clone());
        [
            listing.manual.clone(),
            listing.parts_list.clone(),
            assembly,
            listing.figure.clone(),
            listing.callout.clone(),
        ]
        .map(Option::unwrap_or_default)
    };
    let orders =
        place(one).into_iter().zip(place(other)).map(|(one, other)| natural_order(&one, &other));
    orders.fold(one.manual.is_none().cmp(&other.manual.is_none()), Ordering::then)
}

fn stated_by(sites: &[Text], grant: Option<&Grant>) -> Cell {
    vec![line().by(sites).under(grant)]
}

/// Each value, the master's first, with its sites where they differ.
fn values(claims: Vec<Claim<Text>>, grant: Option<&Grant>) -> Cell {
    let differ = claims.len() > 1;
    let value = |claim: Claim<Text>| {
        line().text(&claim.value).by(if differ { &claim.sources } else { &[] }).under(grant)
    };
    masters_first(claims.into_iter().map(value))
}

fn masters_first(values: impl Iterator<Item = Line>) -> Cell {
    let mut values: Cell = values.collect();
    values.sort_by_key(|value| !value.is_masters());
    values
}
