//! Pages and downloads tell the master from its copies.

use serde_json::json;

use super::{door, each, federation};
use crate::support::answers::{assert_has, rows};
use crate::support::{Folder, assert_valid_by_dtd, assert_valid_by_xsd};

const SPACER: &str = "/api/v1/resolve?q=3-61026";
const NAME: [&str; 3] = ["value", "standing", "master"];

#[test]
fn the_masters_value_wins_with_the_copy_beside_it_until_authority_moves() {
    let portal = door();
    let (operator, reader) = (portal.operator(), portal.anonymous());
    let before = &reader.json(SPACER)["items"][0];
    assert_eq!(each(&before["names"], &NAME), ["SHIM||", "SPACER||"]);
    assert!(before.get("authority").is_none());

    let grant = operator.grants("prime", &json!({ "cages": ["0DEM1"] }));
    let item = &reader.json(SPACER)["items"][0];
    assert_eq!(item["name"], "SPACER");
    assert_eq!(each(&item["names"], &NAME), ["SPACER|master|", "SHIM|copy|prime"]);
    assert_eq!(each(&item["authority"], &["site", "kind", "status"]), ["prime|parts|holds"]);
    assert_eq!(
        each(&item["differences"], &["site", "field", "value", "master_value", "linked"]),
        ["depot|name|SHIM|SPACER|by number alone", "shop|name|SHIM|SPACER|"]
    );
    assert_has(
        &reader.reads("/lookup?q=3-61026"),
        &["Master of its part data: prime", "SPACER prime master SHIM depot copy shop copy"],
    );
    assert_has(&reader.reads("/lookup?q=3-610"), &["SPACER", "prime master depot copy shop copy"]);
    assert_has(&reader.reads("/lookup?q=3-61026&view=dip7"), &["prime master", "depot copy"]);
    let document = reader.text("/document?number=8-6500");
    assert_has(
        &document,
        &["<h1>DOOR</h1>", "depot holds revision B of 8-6500; the master is C.", "of 2019-03-01"],
    );

    let transfer = |day: Option<&str>, id: i64| {
        let body = json!({ "site": "shop", "first_day": day });
        assert_eq!(operator.sends(&format!("/api/v1/grants/{id}/transfer"), &body).0, 201);
    };
    transfer(Some("2990-01-01"), grant);
    assert_eq!(reader.json(SPACER)["items"][0]["name"], "SPACER");
    transfer(None, grant);
    let item = &reader.json(SPACER)["items"][0];
    assert_eq!(each(&item["names"], &NAME), ["SHIM|master|", "SPACER|copy|shop"]);
    assert_has(
        &reader.reads("/lookup?q=3-700"),
        &["PIN copy", "The master, shop, holds nothing on part 3-700."],
    );
}

#[test]
fn a_download_names_each_records_master_and_no_site_can_name_itself() {
    let portal = door();
    let (operator, reader) = (portal.operator(), portal.anonymous());
    let revisions = || {
        let xml = reader.text("/api/v1/views/dip1.xml?q=8-6500");
        assert_valid_by_dtd(&xml, &reader.text("/api/v1/views/dip1.dtd"));
        assert_valid_by_xsd(&xml, &reader.text("/api/v1/views/dip1.xsd"));
        let mut rows = rows(&xml, "document", &["revision", "stated_by", "master_site"]);
        rows.sort();
        rows
    };
    assert_eq!(revisions(), ["B|depot|", "B|prime|", "C|prime|", "D|prime|"]);
    operator.grants("prime", &json!({ "kinds": ["documents"], "numbers": ["8-65*"] }));
    assert_eq!(revisions(), ["B|depot|prime", "B|prime|prime", "C|prime|prime", "D|prime|prime"]);
    assert!(!reader.text("/api/v1/views/dip7.xml?q=3-61026").contains("master_site"));
}

#[test]
fn a_copy_never_passes_for_a_master_that_is_paused_or_down() {
    let mut portal = door();
    let (operator, reader) = (portal.operator(), portal.anonymous());
    operator.grants("prime", &json!({ "cages": ["0DEM1"] }));
    let is_only_a_copy = || {
        let item = &reader.json(SPACER)["items"][0];
        assert_eq!(each(&item["names"], &NAME), ["SHIM|copy|prime"]);
        assert_eq!(each(&item["authority"], &["site", "status"]), ["prime|not_heard"]);
        assert!(item.get("differences").is_none());
        for path in ["/lookup?q=3-61026", "/lookup?q=3-61026&view=dip7", "/document?number=8-6500"]
        {
            let page = reader.text(path);
            assert_has(&page, &["The master, prime, could not be asked.", "standing copy"]);
            assert!(!page.contains("standing master") && !page.contains("holds nothing"), "{page}");
        }
    };
    let set = |state: &str| {
        portal.sql(&format!("UPDATE site SET state = '{state}' WHERE name = 'prime'"))
    };
    set("paused");
    is_only_a_copy();
    set("active");
    portal.kill_site("prime");
    is_only_a_copy();
    assert_has(
        &reader.reads("/lookup?q=3-999"),
        &["prime could not be asked. It may hold the master"],
    );
}

#[test]
fn a_number_without_a_cage_code_has_no_master_where_it_has_two_issuers() {
    let portal = federation(&[
        ("depot/parts.csv", "part_number,name\n4410,THING\n"),
        ("prime/parts.csv", "cage,part_number,name\n0DEM1,4410,BEARING\n"),
        ("shop/parts.csv", "cage,part_number,name\n0DEM2,4410,GROMMET\n"),
    ]);
    portal.operator().grants("prime", &json!({ "cages": ["0DEM1"] }));
    let found = portal.anonymous().json("/api/v1/resolve?q=4410");
    let items = found["items"].as_array().unwrap().iter();
    let mut names: Vec<String> = items.flat_map(|item| each(&item["names"], &NAME)).collect();
    names.sort();
    assert_eq!(names, ["BEARING|master|", "GROMMET||", "THING||"]);
}

#[test]
fn commands_take_their_grants_from_a_file() {
    let folder = Folder::with(&[
        ("depot.csv", "cage,part_number,name\n0DEM1,3-61026,SHIM\n"),
        ("prime.csv", "cage,part_number,name\n0DEM1,3-61026,SPACER\n"),
    ]);
    let look_up = |sites: &[&str]| {
        let grant = |site| json!({ "site": site, "role": "developer", "scope": {} });
        folder.write("grants.json", json!(sites.iter().map(grant).collect::<Vec<_>>()).to_string());
        folder.pdml(&[
            "lookup",
            "3-61026",
            "--grants",
            "grants.json",
            "--from",
            "depot.csv",
            "prime.csv",
        ])
    };
    let text = look_up(&["prime"]).exits(0).stdout;
    assert!(text.starts_with("SPACER\n"), "{text}");
    assert_has(
        &text,
        &["Master of its part data: prime", "SHIM [depot (copy)]  SPACER [prime (master)]"],
    );
    look_up(&["prime", "depot"]).exits(2).says("grants.json: grant 2: it overlaps grant 1 (prime");
    look_up(&["vault"]).exits(2).says("The sites are depot, prime");
}
