//! What only a hidden record says finds nothing, and moves no page.

use super::{all_matches, pages, table};
use crate::support::Shared;

const HEADER: &str = "nsn,name,cage,part_number,distribution";

fn public() -> impl Iterator<Item = String> {
    (100..200).map(|n| format!("5310-00-000-0{n},SHIM,11111,XY-{n}5,A"))
}

/// Between and after the public ones, and further words on one of those.
fn hidden() -> impl Iterator<Item = String> {
    let numbers = (100..260).map(|n| format!("5310-00-777-0{n},SHIM ZEPHYR,11111,XY-{n}7,D"));
    numbers.chain(["1420-00-000-0100,QUASAR,7Z7Z7,XY-1005,D".to_owned()])
}

#[test]
fn a_reader_gets_the_same_bytes_whether_or_not_the_site_holds_hidden_records() {
    let with = Shared::start(&[("supply/items.csv", &table(HEADER, public().chain(hidden())))]);
    let without = Shared::start(&[("supply/items.csv", &table(HEADER, public()))]);
    let (anyone, control) = (with.anonymous(), without.anonymous());
    for query in ["q=XY", "q=shim", "q=*7", "class=5310"] {
        let path = format!("/api/v1/search?{query}");
        assert_eq!(pages(&anyone, &path), pages(&control, &path), "{query}");
    }
    assert_eq!(pages(&anyone, "/api/v1/search?q=XY").len(), 2);

    let cleared = with.reader("cleared", "A,D");
    for query in [
        "q=quasar",
        "q=zephyr",
        "q=XY-IOO7",
        "q=XY-25",
        "q=1420",
        "q=142*",
        "q=7Z7Z7",
        "class=1420",
        "cage=7Z7Z7",
        "q=XY-100*&class=1420",
        "q=XY-100*&cage=7Z7Z7",
    ] {
        let path = format!("/api/v1/search?{query}");
        assert_ne!(cleared.json(&path)["items"][0], serde_json::Value::Null, "{query}");
        assert_eq!(all_matches(&anyone, &path), [""; 0], "{query}");
        assert_eq!(anyone.text(&path), control.text(&path), "{query}");
    }
    for path in
        ["/api/v1/suggest?q=quas", "/api/v1/suggest?q=XY-10", "/search?q=quasar", "/lookup?q=XY-19"]
    {
        assert_eq!(anyone.text(path), control.text(path), "{path}");
        assert_ne!(anyone.text(path), cleared.text(path), "{path}");
    }
}

#[test]
fn a_name_that_stands_only_in_a_later_line_is_found_by_those_who_may_see_it() {
    let line = |assembly: &str, name: &str, marking: &str| {
        format!(
            "<line><part_number>P-1</part_number><name>{name}</name>
             <assembly_part_number>{assembly}</assembly_part_number><distribution>{marking}</distribution></line>"
        )
    };
    let lines = [line("A-1", "SHIM", "A"), line("A-2", "SPACER", "A"), line("A-3", "QUASAR", "D")];
    let shared = Shared::start(&[("design/list.xml", &format!("<dip7>{}</dip7>", lines.concat()))]);
    assert_eq!(all_matches(&shared.anonymous(), "/api/v1/search?q=spacer"), ["words P-1"]);
    assert_eq!(all_matches(&shared.anonymous(), "/api/v1/search?q=quasar"), [""; 0]);
}
