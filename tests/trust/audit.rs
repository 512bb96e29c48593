//! The audit trail, and who may read what of it.

use serde_json::{Value, json};

use super::{ALLOW_LOOPBACK, PARTS, does, names, stranger};
use crate::support::answers::assert_has;
use crate::support::{Caller, Shared};

/// Each entry's account, action and subject, oldest first.
fn trail(caller: &Caller, search: &str) -> Vec<String> {
    let entries = caller.json(&format!("/api/v1/audit?{search}"))["entries"].take();
    let text = |value: &Value| value.as_str().unwrap_or("-").to_owned();
    let row = |it: &Value| [&it["account"], &it["action"], &it["subject"]].map(text).join("|");
    entries.as_array().unwrap().iter().rev().map(row).collect()
}

#[test]
fn look_ups_downloads_refusals_and_administration_are_recorded_and_can_be_searched() {
    let mut portal = Shared::start(&[("depot/parts.csv", PARTS)]);
    let (operator, reader) = (portal.operator(), portal.reader("buyer", "A"));
    names(&portal.anonymous(), "100-1");
    names(&reader, "100-1");
    reader.text("/api/v1/views/product-structure.xml?q=100-1");
    assert_eq!(reader.status("/api/v1/audit"), 403);
    names(&reader, "=1+50%");
    does(&operator, "/api/v1/sites/depot/pause");
    portal.restart();

    let own = trail(&operator, "account=BUYER");
    assert_eq!(own[..2], ["buyer|look-up|100-1", "buyer|download|100-1"]);
    assert!(own[2].starts_with("buyer|refusal|the audit trail is for operators"), "{own:?}");
    assert_eq!(trail(&operator, "account=(anonymous)&action=look-up"), ["-|look-up|100-1"]);
    assert_eq!(
        trail(&operator, "text=PAUSED&site=depot"),
        ["operator|administration|paused the site depot"]
    );
    assert_eq!(trail(&operator, "text=50%25&action=look-up"), ["buyer|look-up|=1+50%"]);
    assert!(
        trail(&operator, "to=2001-01-01").is_empty()
            && trail(&operator, "from=2999-01-01").is_empty()
    );
    assert_eq!(trail(&operator, "account=buyer&from=2001-01-01&to=2999-01-01"), own);
    assert_eq!(operator.status("/api/v1/audit?from=yesterday"), 400);

    let csv = operator.text("/api/v1/audit?account=buyer&format=csv");
    assert_eq!(csv.lines().count(), 1 + own.len());
    assert_has(
        &csv,
        &["id,time,account,client,action,subject", ",buyer,127.0.0.1,look-up,'=1+50%,"],
    );
}

#[test]
fn a_long_trail_is_paged_with_each_entry_once() {
    let portal = Shared::start(&[]);
    let operator = portal.operator();
    let fill = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1500)
        INSERT INTO audit (at, account, action, subject, request, marking)
        SELECT i, 'buyer', 'look-up', i, '', 0 FROM n";
    portal.sql(fill);
    let before = operator.json("/api/v1/audit?account=buyer")["before"].take();
    let mut all = trail(&operator, &format!("account=buyer&before={before}"));
    all.extend(trail(&operator, "account=buyer"));
    assert_eq!(all, (1..=1500).map(|n| format!("buyer|look-up|{n}")).collect::<Vec<_>>());
    assert_has(&operator.reads("/audit?account=buyer"), &["Older entries"]);
}

#[test]
fn what_an_entry_is_about_is_as_restricted_as_what_was_served() {
    let portal = Shared::start(&[("depot/parts.csv", PARTS)]);
    let (operator, reader) = (portal.operator(), portal.reader("buyer", "A,D"));
    let cleared = portal.account("auditor", &["--operator", "--may-see", "D"]);
    assert_eq!(names(&reader, "200-1"), ["SEEKER"]);
    assert_eq!(trail(&cleared, "text=200-1"), ["buyer|look-up|200-1"]);
    assert_eq!(trail(&operator, "account=buyer"), ["buyer|look-up|-"]);
    for path in ["/audit", "/api/v1/audit", "/api/v1/audit?format=csv"] {
        assert!(!operator.text(path).contains("200-1"), "{path}");
    }
    assert!(trail(&operator, "text=200-1").is_empty());
}

#[test]
fn a_sites_administrator_sees_who_fetched_its_data_and_nothing_else() {
    let others = "cage,part_number,name,distribution\n0DEM1,100-1,BRACKET,A\n0DEM1,300-1,PIN,A\n";
    let portal = Shared::start(&[ALLOW_LOOPBACK, ("other/parts.csv", others)]);
    let (site, operator) = (stranger(&portal, &[]), portal.operator());
    let join = |owner: &Caller| {
        owner.sends("/api/v1/sites", &json!({ "name": "depot", "url": site.url }));
        does(&operator, "/api/v1/sites/depot/approve");
    };
    let (owner, buyer) = (portal.reader("owner", "A"), portal.reader("buyer", "A"));
    join(&owner);
    // The second comes from the cache.
    for query in ["100-1", "100-1", "300-1"] {
        names(&buyer, query);
    }
    assert_eq!(trail(&owner, "action=look-up"), ["buyer|look-up|100-1"; 2]);
    assert_eq!(owner.json("/api/v1/audit?action=look-up")["entries"][0]["sites"], json!(["depot"]));
    assert_eq!(owner.status("/api/v1/audit?site=other"), 403);

    operator.delete("/api/v1/sites/depot").send().unwrap();
    let successor = portal.reader("successor", "A");
    join(&successor);
    assert_eq!(trail(&successor, "action=look-up"), [""; 0]);
    assert_eq!(owner.status("/api/v1/audit?site=depot"), 403);
}
