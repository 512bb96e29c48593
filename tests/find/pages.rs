//! Filters, and pages that hold each match once.

use std::collections::BTreeSet;

use serde_json::json;

use super::{CATALOGUE, Portal, all_matches, matches, pages, table};
use crate::support::answers::{assert_has, links};

/// Each item has its name, and numbers at both sites that lie far apart in order.
fn two_sites() -> Portal {
    let rows = |row: fn(usize) -> String| (100..220).map(row);
    let supply = rows(|n| format!("5310-00-000-0{n},SHIM,11111,XY-1{n}"));
    let supply = table("nsn,name,cage,part_number", supply);
    let depot = table(
        "nsn,name,cage,part_number",
        rows(|n| format!("5310-00-000-0{n},SHIM,22222,XY-9{}", 999 - n)),
    );
    Portal::of(&[("supply.csv", &supply), ("depot.csv", &depot)])
}

#[test]
fn each_match_is_on_one_page_though_several_keys_and_sites_give_it() {
    let portal = two_sites();
    for (query, way) in [("q=XY", "prefix"), ("q=shim", "words"), ("class=5310", "filter")] {
        let pages = pages(&portal.caller, &format!("/api/v1/search?{query}"));
        let found: Vec<Vec<String>> = pages.iter().map(matches).collect();
        assert_eq!(found.iter().map(Vec::len).collect::<Vec<_>>(), [50, 50, 20], "{query}");
        let all: Vec<String> = (100..220).map(|n| format!("{way} XY-1{n}")).collect();
        assert_eq!(found.concat(), all, "{query}");
    }

    let first = portal.caller.json("/api/v1/resolve?q=XY");
    let next = first["next"].as_str().unwrap();
    assert_eq!(next, "/api/v1/search?q=XY&cursor=prefix.part.XY1149");
    assert_eq!(portal.caller.text(next), two_sites().caller.text(next));
    let lookup = |more: &[&str]| {
        let arguments = ["lookup", "XY", "--from", "supply.csv", "--site-timeout", "120"];
        portal.folder.pdml(&[&arguments, more].concat())
    };
    lookup(&[]).exits(0).prints("For more, add --cursor prefix.part.XY1149\n");
    lookup(&["--cursor", "prefix.part.XY1199", "--class", "5310"]).exits(0).prints("20 matches");
    lookup(&["--cage", "22222"]).exits(1).prints("Nothing matches within these filters");
    lookup(&["--class", "53"]).exits(2).says("not a supply class");

    let page = portal.caller.text("/lookup?q=XY");
    let next = links(&page).into_iter().find(|link| link.contains("cursor=")).unwrap();
    assert_has(&portal.caller.reads(&next), &["50 matches on this page", "XY-1150", "First page"]);
}

#[test]
fn an_item_that_matches_in_several_ways_is_listed_under_the_closest() {
    let named = (100..160).map(|n| format!("SHIM-{n},SHIM"));
    let others = ["SHIM,SHIM", "A-1,SHIM", "SH1M,SHIM"].map(str::to_owned);
    let portal = Portal::of(&[("parts.csv", &table("part_number,name", named.chain(others)))]);
    let found = all_matches(&portal.caller, "/api/v1/search?q=shim");
    assert_eq!(found.iter().collect::<BTreeSet<_>>().len(), 63);
    assert_eq!(found[..3], ["exact SHIM", "near_miss SH1M", "prefix SHIM-100"]);
    assert_eq!(found[61..], ["prefix SHIM-159", "words A-1"]);
}

#[test]
fn filters_hold_an_item_to_what_any_site_says_of_it() {
    let index = "nsn,cage,part_number\n5310-00-637-9541,80205,NAS-1\n";
    let portal = Portal::of(&[("supply.csv", CATALOGUE), ("index.csv", index)]);
    let numbers = |query: &str| {
        let found = all_matches(&portal.caller, &format!("/api/v1/search?{query}"));
        found.iter().map(|it| it.split_once(' ').unwrap().1.to_owned()).collect::<Vec<_>>()
    };
    // One site has the name, and the other the CAGE code.
    assert_eq!(numbers("q=washer&cage=80205"), ["NAS-1"]);
    assert_eq!(numbers("q=MS*&class=5315"), ["MS24665-353"]);
    assert_eq!(numbers("q=lock&cage=7x677&class=5310&site="), ["11500207"]);
    assert_eq!(numbers("cage=96906&class=5315"), ["MS24665-353"]);
    assert_eq!(numbers("q=5310&site=index"), ["NAS-1"]);
    assert_eq!(numbers("q=12532429&class=5310"), [""; 0]);
    let answer = portal.caller.json("/api/v1/search?q=washer&site=index");
    assert_eq!(answer["sites"], json!([{"name": "index", "status": "answered"}]));
    assert_has(
        &portal.caller.reads("/search?class=5310"),
        &["Items in supply class 5310", "3 matches", "Nuts and"],
    );

    for (query, cause) in [
        ("", "nothing was given"),
        ("q=a1&site=nowhere", "there is no site"),
        ("q=a1&cage=toolong", "not a CAGE code"),
        ("q=a1&class=53", "not a supply class"),
        ("q=a1&cursor=x", "Leave it out"),
        ("q=a1&cursor=filter.nsn.1", "Leave it out"),
        ("q=5.31001E%2B12", "a spreadsheet has rounded"),
    ] {
        let response = portal.caller.get(&format!("/api/v1/search?{query}")).send().unwrap();
        assert_eq!(response.status(), 400, "{query}");
        assert_has(&response.text().unwrap(), &[cause]);
    }
}

#[test]
fn a_rare_match_behind_a_thousand_others_is_reached() {
    let common = (1000..2010).map(|n| format!("11111,A-{n},SHIM"));
    let rare = ["22222,Z-1,SHIM", "22222,Z-2,PIN", "11111,Z-3,PIN"].map(str::to_owned);
    let portal = Portal::of(&[("parts.csv", &table("cage,part_number,name", common.chain(rare)))]);
    // From the side of the small issuer, at once.
    let answer = portal.caller.json("/api/v1/search?q=shim&cage=22222");
    assert_eq!((matches(&answer), &answer["more"]), (vec!["words Z-1".to_owned()], &json!(false)));

    // Where neither side is small, an empty page does not say that there is nothing.
    let path = "/search?cage=11111&class=5310";
    assert_has(&portal.caller.reads(path), &["there are more to examine", "Search on"]);
    assert_eq!(pages(&portal.caller, &format!("/api/v1{path}")).len(), 2);
}
