//! What goes on an order besides the number.

use pdml_toolkit::access::supply::{Detail, Term};
use pdml_toolkit::codes;

use super::testimony::{Claim, Note, Testimony, Witness};
use crate::Lookup;
use crate::authority::Standing;
use crate::lookup::{Item, ItemSummary};
use crate::overview::with_thousands;

/// Each detail's code, and the list that says what its values mean.
const DETAILS: [(Detail, &str, &str); 4] = [
    (Detail::UnitOfIssue, "unit_of_issue", "unit of issue"),
    (Detail::SourceOfSupply, "source_of_supply", ""),
    (Detail::Amc, "amc", "amc"),
    (Detail::Amsc, "amsc", "amsc"),
];

/// A property book may give a thousand prices for one item.
const MOST_PRICES: usize = 3;

/// A master's value stands before those of copies.
pub(super) fn of(said: &Testimony) -> Vec<Note> {
    let mut notes = Vec::new();
    for (detail, code, list) in DETAILS {
        let mut values = said.claims(|term| match term {
            Term::Detail(own, value) if *own == detail => Some(value),
            _ => None,
        });
        values.sort_by_key(|value| !value.is_masters());
        notes.extend(values.iter().map(|it| {
            let meaning = codes::meaning(list, it.value).map(|meaning| format!(": {meaning}"));
            it.note(code, format!("{}{}", it.value, meaning.unwrap_or_default()))
        }));
    }
    let mut prices = said.claims(|term| if let Term::Price(it) = term { Some(it) } else { None });
    prices.sort_by_key(|it| std::cmp::Reverse((it.is_masters(), &it.value.date)));
    for price in prices.iter().take(MOST_PRICES) {
        let Claim { value, .. } = price;
        let words = [
            Some(with_thousands(&value.amount)),
            value.currency.as_ref().map(ToString::to_string),
            value.unit.as_ref().map(|unit| format!("per {unit}")),
            value.date.as_ref().map(|date| format!("on {date}")),
        ];
        notes.push(price.note("price", words.into_iter().flatten().collect::<Vec<_>>().join(" ")));
    }
    if prices.len() > MOST_PRICES {
        let text = format!("and {} more on the item's page", prices.len() - MOST_PRICES);
        notes.push(Note::own("price", text));
    }
    notes
}

/// What a page calls a term.
pub(super) fn title(code: &str) -> &'static str {
    match code {
        "unit_of_issue" => "Unit of issue",
        "source_of_supply" => "Source of supply",
        "amc" => "Competition (AMC)",
        "amsc" => "Reason (AMSC)",
        _ => "Price",
    }
}

/// Where the sites differ on the very number that would go on the order.
pub(super) fn other_numbers(lookup: &Lookup, item: &Item, summary: &ItemSummary) -> Vec<Note> {
    let Some(own) = &item.stock else { return Vec::new() };
    let witness = |name: &str, stock| Witness {
        standing: Standing::of(name, lookup.mastery.over_stock(stock)),
        name: name.to_owned(),
    };
    let mut notes = Vec::new();
    for other in summary.nsns.iter().skip(1) {
        let text = format!("Its NIIN is also given another supply class: {}.", other.value);
        let sites = other.sites.iter().map(|name| witness(name, own)).collect();
        notes.push(Note { code: "other_class", text, sites });
    }
    let others: Vec<_> = (item.parts.iter())
        .flat_map(|part| {
            let items = lookup.integration.stock_items_of(part.to.id).into_iter();
            items.filter(|other| other.value.id != own.id).map(move |other| (part, other))
        })
        .collect();
    for (part, other) in &others {
        let numbers = lookup.integration.stock_numbers(other.value.id);
        let number = numbers.iter().map(|it| &it.value).max_by_key(|it| it.class().is_some());
        let number = number.map_or_else(|| other.value.key.to_string(), ToString::to_string);
        let text = format!("Part {} also has the stock number {number}.", part.to.number);
        let sites = other.sources.iter().map(|name| witness(name, &other.value)).collect();
        notes.push(Note { code: "other_nsn", text, sites });
    }
    notes
}
