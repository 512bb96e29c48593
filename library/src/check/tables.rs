//! The cells and keys of listings.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::formula::{Real, is_same_value};
use pdml_toolkit::identifier::{Cage, StockNumber};

use super::formulas::Names;
use super::{Found, some_of};
use crate::description::is_in_doubt;
use crate::model::{Family, Library, Listing, Pattern, Property, Table, ValueType};

/// How many faults of one kind are named for one column, before the rest are counted.
const NAMED: usize = 5;

pub(super) fn check(library: &Library, family: &Family, found: &mut Found) {
    let names = Names::of(library, family);
    let mut bare = BTreeSet::new();
    for listing in &family.listings {
        for table in &listing.tables {
            cells(table, &names, found);
            let properties = table.columns.iter().filter_map(|it| names.scope.get(it));
            bare.extend(properties.filter(|it| lacks_unit(it)).map(|it| it.id.code.as_str()));
        }
        let files = listing.representations.iter().map(|it| &it.file);
        for pattern in
            [&listing.number, &listing.cage, &listing.nsn].into_iter().flatten().chain(files)
        {
            let place = format!("pattern {}", pattern.0);
            pattern.properties().for_each(|it| names.require(it, &place, found));
        }
        listing.key.iter().for_each(|it| names.require(it, "its key", found));
        if let Some(table) = listing.listed() {
            identities(listing, table, found);
        }
    }
    if !bare.is_empty() {
        let message = format!(
            "these numbers have no unit: {}. Give each one, or the unit \"1\" if it is a ratio",
            some_of(&Vec::from_iter(bare))
        );
        found.warning("", message);
    }
}

fn lacks_unit(property: &Property) -> bool {
    property.domain.value_type == ValueType::Number
        && property.unit.is_empty()
        && !property.is_borrowed()
}

/// How a value lies outside a property's domain, and what to do.
pub(super) fn misfit(property: &Property, text: &str) -> Option<String> {
    let (domain, number) = (&property.domain, Real::read(text));
    let bound =
        |bound: &Option<String>| Some(number.as_ref()?.compare(&Real::read(bound.as_ref()?)?));
    let fault = match domain.value_type {
        ValueType::Number | ValueType::Integer if number.is_none() && is_in_doubt(text) => {
            "is no plain number, since nothing shows which sign marks decimals. Set decimal = \".\" \
             or decimal = \",\" for its [[table]] in site.toml"
                .to_owned()
        }
        ValueType::Number | ValueType::Integer if number.is_none() => {
            "is no plain number. Mend it, or make the property a text".to_owned()
        }
        ValueType::Integer if text.contains('.') => {
            "is no whole number. Mend it, or the property's type".to_owned()
        }
        ValueType::Boolean if !["true", "false"].contains(&text) => {
            "is neither true nor false. Mend it".to_owned()
        }
        _ if bound(&domain.minimum).is_some_and(std::cmp::Ordering::is_lt) => {
            format!(
                "is below the least value, {}. Mend the one or the other",
                domain.minimum.as_ref()?
            )
        }
        _ if bound(&domain.maximum).is_some_and(std::cmp::Ordering::is_gt) => {
            format!(
                "is above the greatest value, {}. Mend the one or the other",
                domain.maximum.as_ref()?
            )
        }
        _ if !domain.values.is_empty()
            && !domain.values.iter().any(|it| is_same_value(&it.code, text)) =>
        {
            let codes: Vec<&str> = domain.values.iter().map(|it| it.code.as_str()).collect();
            format!("is none of {}. Mend it, or add it to the values", some_of(&codes))
        }
        _ => return None,
    };
    Some(format!("\"{text}\" {fault}"))
}

/// Each with the position of its row. Rows are counted from the first that was read.
fn report(table: &Table, faults: impl Iterator<Item = (usize, String)>, found: &mut Found) {
    let faults: Vec<_> = faults.collect();
    for (at, fault) in faults.iter().take(NAMED) {
        let first = table.rows[*at].iter().flatten().next().map(|it| format!(" ({it})"));
        found.error(
            &format!("{}, entry {}{}", table.name, at + 1, first.unwrap_or_default()),
            fault,
        );
    }
    if faults.len() > NAMED {
        found.error(
            &table.name,
            format!("{} more entries have the like fault", faults.len() - NAMED),
        );
    }
}

fn cells(table: &Table, names: &Names, found: &mut Found) {
    if table.rows.is_empty() {
        found.warning(&table.name, "it has no rows, so the family has no parts from it");
    }
    for (at, word) in table.columns.iter().enumerate() {
        names.require(word, &table.name, found);
        if table.columns[..at].contains(word) {
            found.error(&table.name, format!("two of its columns give {word}. Leave one out"));
        }
        let Some(property) = names.scope.get(word) else { continue };
        let faults = table.rows.iter().enumerate().filter_map(|(row, cells)| {
            Some((row, format!("{word}: {}", misfit(property, cells.get(at)?.as_ref()?)?)))
        });
        report(table, faults, found);
    }
}

fn identities(listing: &Listing, table: &Table, found: &mut Found) {
    let filled = |pattern: &Pattern| -> Vec<(usize, String)> {
        let fill = |(at, row): (usize, &Vec<Option<String>>)| {
            let cell =
                |word: &str| row.get(table.columns.iter().position(|it| it == word)?)?.as_ref();
            Some((at, pattern.fill(cell)?))
        };
        table.rows.iter().enumerate().filter_map(fill).collect()
    };
    let key: Vec<String> = listing.key.iter().map(|it| format!("{{{it}}}")).collect();
    let key = (!key.is_empty()).then(|| Pattern(key.join(", ")));
    let issued = listing.cage.as_ref().filter(|it| it.properties().next().is_some());
    let number = listing.number.as_ref().map(|it| match issued {
        Some(cage) => Pattern(format!("{} of {}", it.0, cage.0)),
        None => it.clone(),
    });
    for (what, pattern) in [("key", &key), ("number", &number)] {
        let mut first = BTreeMap::new();
        let repeats = pattern.iter().flat_map(filled).filter_map(|(at, text)| {
            let earlier = *first.entry(text.clone()).or_insert(at);
            (earlier != at).then(|| {
                (at, format!("entry {} has the {what} {text} too. Give each its own", earlier + 1))
            })
        });
        report(table, repeats, found);
    }
    let cages = listing.cage.iter().flat_map(filled).filter(|it| Cage::parse(&it.1).is_err());
    report(
        table,
        cages.map(|(at, text)| {
            (at, format!("\"{text}\" is no CAGE code, which has five letters or digits. Mend it"))
        }),
        found,
    );
    let numbers =
        listing.nsn.iter().flat_map(filled).filter(|it| StockNumber::parse(&it.1).is_err());
    report(
        table,
        numbers.map(|(at, text)| (at, format!("\"{text}\" is no stock number. Mend it"))),
        found,
    );
}
