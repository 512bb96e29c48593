//! The real property book.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::identifier::{Serial, StockNumber};
use reqwest::Url;

use super::{Hangar, rows};
use crate::support::answers::{assert_has, links};
use crate::support::corpus;

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_real_books_serials_lead_to_their_units() {
    let folder = corpus("federation/property");
    let hangar = Hangar::with(&[], &[folder.to_str().unwrap()]);
    let pages_from = |path: &str| {
        let all = links(&hangar.caller.text(path));
        Vec::from_iter(
            all.into_iter().filter(|it| it.starts_with("/unit?")).collect::<BTreeSet<_>>(),
        )
    };
    let truck = pages_from("/lookup?q=070434");
    assert_eq!(truck, ["/unit?serial=070434&nsn=2320-01-107-7155"]);
    assert_has(
        &hangar.caller.reads(&truck[0]),
        &["TRUCK,UTILITY, serial 070434", "13365AR063", "2011-03-16 Received"],
    );
    let both =
        ["2320-01-107-7155", "2320-01-523-1314"].map(|it| format!("/unit?serial=027274&nsn={it}"));
    assert_eq!(pages_from("/lookup?q=027274"), both);
    assert_eq!(pages_from("/unit?q=027274"), both);

    // The property numbers of each serial's units, straight from the file.
    let mut units: BTreeMap<String, BTreeMap<String, (String, BTreeSet<String>)>> = BTreeMap::new();
    for row in csv::Reader::from_path(folder.join("property-book.csv")).unwrap().records() {
        let row = row.unwrap();
        let Some(serial) = Serial::stated(&row[7]) else { continue };
        let items = units.entry(serial.to_string()).or_default();
        let unit = items.entry(StockNumber::stated(&row[2]).key().value);
        unit.or_insert_with(|| (row[2].to_owned(), BTreeSet::new())).1.insert(row[1].to_owned());
    }
    assert!(units.len() > 600, "{}", units.len());
    let mut faults = Vec::new();
    for (serial, items) in &units {
        let address = |pairs: &[(&str, &str)]| {
            format!(
                "/api/v1/unit?{}",
                Url::parse_with_params("http://localhost", pairs).unwrap().query().unwrap()
            )
        };
        let (status, _) = hangar.refusal(&address(&[("q", serial)]));
        faults.extend(
            (status != if items.len() > 1 { 409 } else { 200 })
                .then(|| format!("{serial}: {status}")),
        );
        for (nsn, numbers) in items.values() {
            let (status, unit) = hangar.refusal(&address(&[("serial", serial), ("nsn", nsn)]));
            let found = (status == 200)
                .then(|| BTreeSet::from_iter(rows(&unit["holdings"], "property_number")));
            faults.extend(
                (found.as_ref() != Some(numbers)).then(|| format!("{serial} of {nsn}: {unit}")),
            );
        }
    }
    assert!(faults.is_empty(), "{} faults: {faults:#?}", faults.len());
}
