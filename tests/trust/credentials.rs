//! The portal's token and certificate for a site, and their rotation.

use std::sync::atomic::{AtomicBool, Ordering};

use serde_json::json;

use super::{ALLOW_LOOPBACK, does, names, stranger};
use crate::support::answers::assert_has;
use crate::support::certificates::Ca;
use crate::support::{Shared, eventually};

const CREDENTIALS: &str = "/api/v1/sites/depot/credentials";
const OLD: &str = "the-old-token-of-the-depot";
const NEW: &str = "the-new-token-of-the-depot";

#[test]
fn a_token_is_rotated_while_no_look_up_fails() {
    let portal = Shared::start(&[ALLOW_LOOPBACK, ("tokens", OLD)]);
    let site = stranger(&portal, &["--token-file", "tokens"]);
    let (owner, operator) = (portal.reader("owner", "A"), portal.operator());
    let (_, refusal) = owner.sends("/api/v1/sites", &json!({ "name": "depot", "url": site.url }));
    assert_has(refusal["detail"].as_str().unwrap(), &["it wants a token"]);
    owner.sends("/api/v1/sites", &json!({ "name": "depot", "url": site.url, "token": OLD }));
    does(&operator, "/api/v1/sites/depot/approve");

    let (is_done, anyone) = (AtomicBool::new(false), portal.anonymous());
    let accepts =
        |token| site.get("/pdml/v1/site").bearer_auth(token).send().unwrap().status() == 200;
    let is_found = || {
        let request = anyone.get("/api/v1/resolve?q=100-1").header("Cache-Control", "no-cache");
        request.send().unwrap().text().unwrap().contains("BRACKET")
    };
    let statuses = std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Ordering::SeqCst) {
                assert!(is_found());
            }
        });
        let early = owner.sends(CREDENTIALS, &json!({ "token": NEW })).0;
        portal.folder.write("tokens", format!("{OLD}\n{NEW}\n"));
        eventually("the site takes the new token", || accepts(NEW));
        let timely = owner.sends(CREDENTIALS, &json!({ "token": NEW })).0;
        portal.folder.write("tokens", NEW);
        eventually("the site drops the old token", || !accepts(OLD));
        is_done.store(true, Ordering::SeqCst);
        (early, timely)
    });
    assert_eq!(statuses, (422, 200));
    assert!(is_found());
    for path in ["/sites/depot", "/api/v1/sites/depot", "/api/v1/audit"] {
        assert!(!operator.text(path).contains("token-of-the-depot"), "{path}");
    }
    let moved = json!({ "url": site.url.replace("127.0.0.1", "localhost") });
    assert_eq!(
        (owner.sends(CREDENTIALS, &moved).0, operator.sends(CREDENTIALS, &moved).0),
        (403, 200)
    );
    assert_eq!(portal.reader("other", "A").sends(CREDENTIALS, &json!({ "token": NEW })).0, 403);
}

#[test]
fn a_site_is_reached_under_its_private_ca_with_a_client_certificate() {
    let portal = Shared::start(&[ALLOW_LOOPBACK]);
    let (ca, other, operator) = (Ca::new("depot"), Ca::new("other"), portal.operator());
    ca.server().write(&portal.folder, "site");
    portal.folder.write("ca.pem", ca.pem());
    let flags = ["--certificate", "site.pem", "--key", "site.key", "--client-ca", "ca.pem"];
    let site = stranger(&portal, &flags);
    let apply = |trusted: &Ca, issuer: &Ca| {
        let (ca, identity) = (trusted.pem(), issuer.client().identity());
        let application =
            json!({ "name": "depot", "url": site.url, "ca": ca, "client_certificate": identity });
        operator.sends("/api/v1/sites", &application).0
    };
    assert_eq!([apply(&other, &ca), apply(&ca, &other), apply(&ca, &ca)], [422, 422, 201]);
    does(&operator, "/api/v1/sites/depot/approve");
    assert_eq!(names(&operator, "100-1"), ["BRACKET"]);

    let renew = |issuer: &Ca| {
        operator.sends(CREDENTIALS, &json!({ "client_certificate": issuer.client().identity() })).0
    };
    assert_eq!([renew(&other), renew(&ca)], [422, 200]);
    assert_eq!(operator.sends(CREDENTIALS, &json!({ "remove_client_certificate": true })).0, 422);
    assert_eq!(names(&operator, "100-1"), ["BRACKET"]);
    assert!(!operator.text("/sites/depot").contains("PRIVATE KEY"));
}
