//! The store's backup and its versions.

use serde_json::json;

use super::{ALLOW_LOOPBACK, does, names, stranger};
use crate::support::{Caller, Folder, Server, Shared};

#[test]
fn a_backup_of_a_running_portal_serves_as_its_store() {
    let portal = Shared::start(&[ALLOW_LOOPBACK]);
    let (operator, site) = (portal.operator(), stranger(&portal, &[]));
    let reader = portal.reader("buyer", "D");
    operator.sends("/api/v1/sites", &json!({ "name": "depot", "url": site.url }));
    does(&operator, "/api/v1/sites/depot/approve");
    operator.grants("depot", &json!({ "cages": ["0DEM1"] }));
    let backup = ["backup", "copy", "--data", "data"];
    portal.folder.pdml(&backup).exits(0);
    portal.folder.pdml(&backup).exits(2).says("there is a store there already");

    let restored = ["portal", "--data", "copy", "--config", "portal.toml", "--site-timeout", "120"];
    let restored = Server::start(&mut portal.folder.command(&restored));
    assert_eq!(names(&Caller::new(&restored.url, reader.token), "200-1"), ["SEEKER"]);
    let again = Caller::new(&restored.url, operator.token.clone());
    for path in ["/api/v1/grants", "/api/v1/audit?site=depot&action=administration"] {
        assert!(again.text(path).contains("depot"));
        assert_eq!(again.json(path), operator.json(path));
    }
}

#[test]
fn a_later_or_foreign_store_is_refused_and_left_as_it_is() {
    let folder = Folder::with(&[("foreign/keep", "")]);
    folder.pdml(&["backup", "copy", "--data", "typo"]).exits(2).says("holds no pdml.sqlite");
    folder.pdml(&["user", "add", "buyer", "--data", "later"]).exits(0);
    for (name, change, words) in [
        ("later", "PRAGMA user_version = 999", "Run a later pdml"),
        ("foreign", "CREATE TABLE notes (text)", "another program's database"),
    ] {
        let path = folder.path().join(name).join("pdml.sqlite");
        rusqlite::Connection::open(&path).unwrap().execute_batch(change).unwrap();
        let before = std::fs::read(&path).unwrap();
        folder.pdml(&["user", "add", "other", "--data", name]).exits(2).says(words);
        assert_eq!(std::fs::read(&path).unwrap(), before);
    }
}

#[test]
fn a_site_that_is_no_longer_named_is_set_aside_with_its_grants() {
    let mut portal = Shared::start(&[("depot/parts.csv", super::PARTS)]);
    let operator = portal.operator();
    operator.grants("depot", &json!({}));
    let depot = portal.sites.remove("depot").unwrap();
    portal.restart();
    assert_eq!(operator.json("/api/v1/sites/depot")["state"], "absent");
    assert_eq!(names(&operator, "100-1"), [""; 0]);
    portal.sites.insert("depot".to_owned(), depot);
    portal.restart();
    assert_eq!(names(&operator, "100-1"), ["BRACKET"]);
    assert!(operator.text("/api/v1/grants").contains("depot"));
}
