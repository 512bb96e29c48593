//! Where a request comes from.

use serde_json::json;

use super::PARTS;
use crate::support::answers::assert_has;
use crate::support::{Folder, Server, Shared};

#[test]
fn a_personal_portal_serves_only_its_own_machine_and_has_no_administration() {
    let folder = Folder::with(&[("depot/parts.csv", PARTS)]);
    folder.pdml(&["serve", "depot", "--listen", "0.0.0.0:0"]).exits(2).says("pdml portal");
    let portal = Server::start(&mut folder.command(&["serve", "depot"]));
    for (name, value) in [
        ("Host", "portal.example.test"),
        ("Forwarded", "for=192.0.2.1"),
        ("X-Forwarded-For", "127.0.0.1"),
        ("X-Forwarded-Host", "localhost"),
        ("Via", "1.1 proxy"),
    ] {
        let answer = portal.get("/api/v1/resolve?q=200-1").header(name, value).send().unwrap();
        assert_eq!(answer.status(), 403, "{name}");
    }
    assert_has(&portal.get("/lookup?q=200-1").send().unwrap().text().unwrap(), &["SEEKER"]);
    for path in ["/admin", "/audit", "/apply", "/sign-in"] {
        assert_eq!(portal.get(path).send().unwrap().status(), 404, "{path}");
    }
}

#[test]
fn a_change_that_another_site_asks_for_is_not_carried_out() {
    let portal = Shared::start(&[("depot/parts.csv", PARTS)]);
    let operator = portal.operator();
    let pause = |name: &str, value: &str| {
        operator.post("/sites/depot/pause").header(name, value).send().unwrap().status()
    };
    for (name, value) in [
        ("Sec-Fetch-Site", "cross-site"),
        ("Sec-Fetch-Site", "same-site"),
        ("Origin", "http://elsewhere.example.test"),
        ("Origin", "null"),
    ] {
        assert_eq!(pause(name, value), 403, "{value}");
    }
    assert_eq!(operator.status("/sites/depot/pause"), 405);
    assert_eq!(operator.json("/api/v1/sites/depot")["state"], "active");
    assert_eq!(pause("Origin", &portal.server.url), 303);
    assert_eq!(operator.json("/api/v1/sites/depot")["state"], "paused");
}

#[test]
fn only_a_trusted_proxy_may_say_whose_request_it_is() {
    for (settings, client) in [("", "127.0.0.1"), ("trusted_proxies = ['127.0.0.1']", "192.0.2.9")]
    {
        let portal = Shared::start(&[("portal.toml", settings)]);
        let request = portal.anonymous().get("/api/v1/resolve?q=100-1");
        request.header("X-Forwarded-For", "198.51.100.1, 192.0.2.9").send().unwrap();
        let entries = portal.operator().json("/api/v1/audit?action=look-up");
        assert_eq!(entries["entries"][0]["client"], json!(client));
    }
}

#[test]
fn a_faulty_setting_is_named_with_its_line() {
    for (settings, words) in [
        ("[sites]\nallow = ['10.0.0.0/33']", "line 2, `sites.allow`"),
        ("banner = 'x'\npublic_uri = 'y'", "line 2, `public_uri`"),
        ("[sites]\n\ntimeout = 0", "line 3, `sites.timeout`"),
    ] {
        let folder = Folder::with(&[("portal.toml", settings)]);
        folder.pdml(&["portal", "--data", "data", "--config", "portal.toml"]).exits(2).says(words);
    }
}
