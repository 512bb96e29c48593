//! Masters, copies, and sites that are down.

use serde_json::json;

use super::{DRAWING, drawing, hold, stamp, standing};
use crate::files::sample;
use crate::support::answers::assert_has;
use crate::support::{Caller, Folder, Server, Shared};

#[test]
fn the_master_decides_and_a_copy_is_never_passed_off_as_current() {
    let folder = Folder::with(&[]);
    hold(&folder, "prime", &[("B", "approved", "2", "1 2"), ("C", "in work", "1", "1")]);
    let copies =
        [("B", "approved", "2", "1 2"), ("C", "approved", "1", "1"), ("D", "approved", "1", "1")];
    hold(&folder, "depot", &copies);
    folder.write("depot/B_2.tif", sample("grey-lzw.tif"));
    let mut portal = Shared::among(folder, &["depot", "prime"]);
    let reader = portal.anonymous();
    assert_eq!(standing(&drawing(&reader)), "D current, C superseded, B superseded");

    portal.operator().grants("prime", &json!({ "cages": ["0DEM1"] }));
    assert_eq!(standing(&drawing(&reader)), "B current, D not_at_master, C not_approved");
    assert!(reader.text(DRAWING).contains("picture.png?site=prime"));
    assert_eq!(stamp(&reader, "&sheet=1&from=depot"), None);
    assert_eq!(stamp(&reader, "&sheet=2&from=depot").unwrap(), "Copy that differs from its master");
    assert_eq!(stamp(&reader, "&revision=D").unwrap(), "Not held by the master");
    let page = reader.reads(&format!("{DRAWING}&revision=C&from=depot"));
    assert_has(
        &page,
        &["Not approved · Copy that differs", "status approved, but in work at prime"],
    );

    portal.kill_site("prime");
    let answer =
        reader.get(DRAWING).header("cache-control", "no-cache").send().unwrap().text().unwrap();
    assert_has(&answer, &["incomplete", "prime"]);
    assert!(!answer.contains("latest approved"), "{answer}");
}

#[test]
fn with_no_master_a_site_that_is_down_leaves_the_current_revision_in_doubt() {
    let folder = Folder::with(&[]);
    hold(&folder, "depot", &[("B", "approved", "1", "1")]);
    hold(&folder, "prime", &[("C", "approved", "1", "1")]);
    let mut prime = Server::start(&mut folder.command(&["site", "serve", "prime"]));
    let portal =
        Server::start(&mut folder.command(&["serve", "depot", &format!("prime={}", prime.url)]));
    let reader = Caller::new(&portal.url, None);
    prime.end_by("KILL");
    assert_eq!(standing(&drawing(&reader)), "B unconfirmed");
    assert_eq!(stamp(&reader, "").unwrap(), "Not confirmed as current");
    assert_eq!(reader.status(&format!("{DRAWING}&revision=C")), 503);
}

#[test]
fn a_hidden_revision_is_absent_and_a_shown_one_bears_its_marking() {
    let folder = Folder::with(&[]);
    hold(&folder, "open", &[("B", "approved", "1", "1")]);
    hold(&folder, "closed", &[("Q", "approved", "1", "1")]);
    folder.write("closed/site.toml", "distribution = 'D'");
    let portal = Shared::among(folder, &["closed", "open"]);
    let (public, cleared) = (portal.anonymous(), portal.reader("cleared", "A,D"));
    assert_has(&cleared.reads(DRAWING), &["D-1 revision Q, sheet 1 Distribution D"]);
    let page = public.reads(DRAWING);
    assert_has(&page, &["Revision B is the latest approved", "Complete for the access level A."]);
    assert!(!page.contains('Q'), "{page}");
    assert_eq!(public.status(&format!("{DRAWING}&revision=Q")), 404);
}

#[test]
fn a_copy_is_held_against_its_master_in_each_language() {
    let register =
        |rows: &str| format!("document,cage,revision,status\nD-1,0DEM1,en.C,approved\n{rows}");
    let portal = Shared::start(&[
        ("prime/list.csv", &register("D-1,0DEM1,de.A,approved\nD-1,0DEM1,de.B,approved\n")),
        ("behind/list.csv", &register("D-1,0DEM1,de.A,approved\n")),
        ("english/list.csv", &register("")),
    ]);
    let operator = portal.operator();
    operator.grants("prime", &json!({ "cages": ["0DEM1"] }));
    let found = operator.json("/api/v1/resolve?number=D-1");
    let differences = found["documents"][0]["differences"].to_string();
    assert_has(&differences, &["behind", "de.A", "de.B"]);
    assert!(!differences.contains("english") && !differences.contains("en.C"), "{differences}");
}
