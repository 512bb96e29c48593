//! Who may see which records.

use serde_json::json;

use super::{PARTS, does, names};
use crate::support::answers::{assert_has, rows};
use crate::support::{Reply, Server, Shared, Stub, assert_valid_by_dtd, eventually};

#[test]
fn each_marking_needs_its_own_rights() {
    let marked = [
        ("PUBLIC", "A"),
        ("UNMARKED", ""),
        ("B", "B"),
        ("D", "Distribution Statement D"),
        ("BOTH", "B/D"),
        ("EXPORT", "D; export controlled"),
        ("UNKNOWN", "Eyes only"),
    ];
    let rows = marked.map(|(name, marking)| format!("0DEM1,77-{name},{name},{marking}\n"));
    let parts = format!("cage,part_number,name,distribution\n{}", rows.concat());
    let portal = Shared::start(&[("depot/parts.csv", &parts)]);
    let sees = |caller| {
        let mut found = names(&caller, "77-*");
        found.sort();
        found.join(" ")
    };
    assert_eq!(sees(portal.anonymous()), "PUBLIC");
    assert_eq!(sees(portal.operator()), "PUBLIC UNMARKED");
    assert_eq!(sees(portal.reader("d", "A,D")), "D PUBLIC UNMARKED");
    assert_eq!(sees(portal.reader("b", "B,export")), "B PUBLIC UNMARKED");
    let all = "B,C,D,E,F,export,limited,government-purpose,noforn,nuclear";
    assert_eq!(sees(portal.reader("all", all)), "B BOTH D EXPORT PUBLIC UNMARKED");
}

#[test]
fn a_hidden_record_leads_nowhere() {
    let portal = Shared::start(&[
        ("index/links.csv", "nsn,cage,part_number,distribution\n5310-00-111-2222,0DEM1,100-1,D\n"),
        ("depot/parts.csv", PARTS),
    ]);
    assert_eq!(names(&portal.reader("d", "D"), "5310-00-111-2222"), ["BRACKET"]);
    assert_eq!(names(&portal.anonymous(), "5310-00-111-2222"), [""; 0]);
    let item = &portal.anonymous().json("/api/v1/resolve?q=100-1")["items"][0];
    assert_eq!((&item["nsn"], &item["sites"]), (&json!(null), &json!(["depot"])));
}

#[test]
fn pages_and_downloads_state_their_marking_and_access_level() {
    let portal = Shared::start(&[("depot/parts.csv", PARTS)]);
    let (reader, download) =
        (portal.reader("d", "D"), "/api/v1/views/product-structure.xml?q=200-1");
    let level = "Distribution D. Complete for the access level A,D,unmarked.";
    assert_has(&reader.reads("/lookup?q=200-1"), &[level]);
    let public = "Distribution A. Complete for the access level A.";
    assert_has(&portal.anonymous().reads("/lookup?q=100-1"), &[public]);
    let answer = reader.get(download).send().unwrap();
    for (name, value) in [
        ("pdml-marking", "Distribution D"),
        ("pdml-access-level", "A,D,unmarked"),
        ("cache-control", "no-store"),
    ] {
        assert_eq!(answer.headers()[name], value);
    }
    let xml = answer.text().unwrap();
    assert_has(&xml, &["access_level=\"A,D,unmarked\"", "marking=\"Distribution D\""]);
    assert_eq!(rows(&xml, "product", &["product_name", "distribution"]), ["SEEKER|D"]);
    assert_valid_by_dtd(&xml, &reader.text("/api/v1/views/product-structure.dtd"));
    assert_eq!(portal.anonymous().status(download), 404);
}

#[test]
fn a_masters_stricter_marking_holds_for_a_copy_even_while_the_master_is_away() {
    let lax = PARTS.replace(",D", ",A");
    let mut portal = Shared::start(&[("master/parts.csv", PARTS), ("copy/parts.csv", &lax)]);
    let (anyone, operator, cleared) =
        (portal.anonymous(), portal.operator(), portal.reader("d", "D"));
    assert_eq!(names(&anyone, "200-1"), ["SEEKER"]);
    operator.grants("master", &json!({ "cages": ["0DEM1"] }));
    let holds = || {
        assert_eq!([names(&anyone, "200-1"), names(&anyone, "20*")], [[""; 0]; 2]);
        assert_eq!([names(&anyone, "100-1"), names(&cleared, "200-1")], [["BRACKET"], ["SEEKER"]]);
    };
    holds();
    portal.kill_site("master");
    portal.restart();
    holds();
    does(&operator, "/api/v1/sites/master/pause");
    holds();
}

#[test]
fn a_copy_in_another_supply_class_bears_its_masters_marking_too() {
    let portal = Shared::start(&[
        ("master/stock.csv", "nsn,name,distribution\n1420-00-111-2222,SEEKER,D\n"),
        ("copy/stock.csv", "nsn,name,distribution\n5310-00-111-2222,SEEKER,A\n"),
    ]);
    assert_eq!(names(&portal.anonymous(), "001112222"), ["SEEKER"]);
    portal.operator().grants("master", &json!({ "classes": ["14"] }));
    assert_eq!(names(&portal.anonymous(), "001112222"), [""; 0]);
}

#[test]
fn a_sites_own_words_on_a_fault_are_not_passed_on() {
    let talkative = Stub::start(|path, _| match path {
        "/pdml/v1/site" => Reply::new(200, r#"{"protocol":1,"records":7,"fault":"SEEKER is bad"}"#),
        "/pdml/v1/search" => Reply::new(200, r#"{"keys":"SEEKER"}"#),
        _ => Reply::new(200, r#"<pdml_answer><dip3 incomplete="SEEKER is lost"/></pdml_answer>"#),
    });
    let folder = crate::support::Folder::with(&[]);
    let site = format!("depot={}", talkative.url);
    let portal = Server::start(&mut folder.command(&["portal", "--data", "data", "--site", &site]));
    for path in
        ["/", "/api/v1/sites", "/lookup?q=100-1", "/api/v1/resolve?q=100-1", "/api/v1/bom?q=1001"]
    {
        let text = portal.get(path).send().unwrap().text().unwrap();
        assert!(text.contains("depot") && !text.contains("SEEKER"), "{path}: {text}");
    }
    eventually("the log has the cause", || portal.stderr().contains("SEEKER"));
}
