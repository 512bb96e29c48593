//! The five real sites.

use std::collections::BTreeSet;

use super::{Portal, matches, pages};
use crate::support::corpus;

#[test]
#[ignore = "needs PDML_CORPUS"]
fn real_parts_are_found_by_name_pattern_worn_plate_and_label() {
    let sites = ["engine-manual", "engine-index", "kit-manual", "supply", "property"]
        .map(|name| corpus(&format!("federation/{name}")).display().to_string());
    let arguments = sites.iter().map(String::as_str).chain(["--site-timeout", "600"]);
    let portal = Portal::beside(&[], &arguments.collect::<Vec<_>>());
    for (query, found) in [
        ("lock washer", "words MS35338-46"),
        ("MS353*46", "pattern MS35338-46"),
        ("I2532429", "near_miss 12532429"),
        ("2320-01-107-7155 070434", "exact 2320-01-107-7155 070434"),
    ] {
        let all = portal.finds(query);
        assert!(all.contains(&found.to_owned()), "{query}: {all:?}");
    }
    // The name is in one manual, and this CAGE code in the other.
    let nuts = portal.caller.json("/api/v1/search?q=washer&cage=11862");
    let nsns: Vec<_> = nuts["items"].as_array().unwrap().iter().map(|it| &it["nsn"]).collect();
    assert!(nsns.iter().any(|nsn| *nsn == "5310-01-206-7306"), "{:?}", matches(&nuts));

    let pages = pages(&portal.caller, "/api/v1/search?q=53*");
    let urls = || {
        pages.iter().flat_map(|it| it["items"].as_array().unwrap()).map(|it| it["url"].to_string())
    };
    assert!(pages.len() > 2);
    assert_eq!(urls().collect::<BTreeSet<_>>().len(), urls().count());
}
