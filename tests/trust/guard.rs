//! The portal calls only the addresses that the operator allows. Every address here is that of a
//! server which the test runs.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use super::{ALLOW_LOOPBACK, does, names, stranger};
use crate::support::{Reply, Shared, Stub};

/// A server, and how often it has been called.
fn counting() -> (Stub, Arc<AtomicUsize>) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&calls);
    let stub = Stub::start(move |_, _| {
        counted.fetch_add(1, Ordering::SeqCst);
        Reply::new(404, "")
    });
    (stub, calls)
}

#[test]
fn an_applicant_outside_the_allowed_networks_is_never_called() {
    let portal = Shared::start(&[("portal.toml", "[sites]\nallow = ['127.0.0.2']\n")]);
    let (operator, (stub, calls)) = (portal.operator(), counting());
    let apply = |host: &str| {
        let url = stub.url.replace("127.0.0.1", host);
        operator.sends("/api/v1/sites", &json!({ "name": "x", "url": url }))
    };
    for host in ["127.0.0.1", "localhost", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]"] {
        let (status, problem) = apply(host);
        assert_eq!((status, &problem["code"]), (403, &json!("address_not_allowed")), "{host}");
    }
    assert_eq!(calls.load(Ordering::SeqCst), 0);

    assert_eq!(operator.sends("/api/v1/networks", &json!({ "network": "127.0.0.1" })).0, 200);
    assert_eq!(apply("localhost").0, 201);
    assert!(calls.load(Ordering::SeqCst) > 0);
}

#[test]
fn a_port_that_is_not_listed_is_never_called() {
    let ((listed, _), (other, calls)) = (counting(), counting());
    let port = listed.url.rsplit(':').next().unwrap();
    let settings = format!("[sites]\nallow = ['127.0.0.1']\nports = [{port}]\n");
    let portal = Shared::start(&[("portal.toml", &settings)]);
    let operator = portal.operator();
    assert_eq!(operator.sends("/api/v1/sites", &json!({ "name": "x", "url": other.url })).0, 403);
    assert_eq!(operator.sends("/api/v1/sites", &json!({ "name": "x", "url": listed.url })).0, 201);
    assert_eq!(calls.load(Ordering::SeqCst), 0);
}

#[test]
fn a_redirect_is_not_followed() {
    let portal = Shared::start(&[ALLOW_LOOPBACK]);
    let (operator, (target, calls)) = (portal.operator(), counting());
    let redirect = Stub::start(move |path, _| {
        let head = format!("HTTP/1.1 307 X\r\nConnection: close\r\nLocation: {}{path}", target.url);
        Reply(format!("{head}\r\nContent-Length: 0\r\n\r\n").into_bytes())
    });
    operator.sends("/api/v1/sites", &json!({ "name": "x", "url": redirect.url }));
    operator.sends("/api/v1/sites/x/approve", &json!({ "despite_failures": true }));
    let site = &operator.json("/api/v1/resolve?q=100-1")["sites"][0];
    assert_eq!(site["detail"], "answered with HTTP status 307");
    assert_eq!(calls.load(Ordering::SeqCst), 0);
}

#[test]
fn a_member_whose_network_is_removed_is_no_longer_called() {
    let portal = Shared::start(&[]);
    let (operator, site) = (portal.operator(), stranger(&portal, &[]));
    assert_eq!(operator.sends("/api/v1/networks", &json!({ "network": "everywhere" })).0, 400);
    operator.sends("/api/v1/networks", &json!({ "network": "127.0.0.9/24" }));
    for (name, host) in [("literal", "127.0.0.1"), ("named", "localhost")] {
        let url = site.url.replace("127.0.0.1", host);
        operator.sends("/api/v1/sites", &json!({ "name": name, "url": url }));
        does(&operator, &format!("/api/v1/sites/{name}/approve"));
    }
    assert_eq!(names(&operator, "100-1"), ["BRACKET"]);

    let removal = operator.delete("/api/v1/networks?network=127.0.0.0/24").send().unwrap();
    assert_eq!(removal.status(), 200);
    let answer = operator.json("/api/v1/resolve?q=100-1");
    assert_eq!((&answer["complete"], &answer["items"]), (&json!(false), &json!([])));
    for site in answer["sites"].as_array().unwrap() {
        assert!(
            site["detail"].as_str().unwrap().contains("not one that the operator allows"),
            "{site}"
        );
    }
}
