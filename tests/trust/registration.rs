//! A site applies; an operator approves, pauses and removes it.

use fantoccini::Locator;
use serde_json::{Value, json};

use super::{ALLOW_LOOPBACK, PARTS, does, names, stranger};
use crate::support::answers::assert_has;
use crate::support::{Browser, Reply, Shared, Stub};

#[test]
fn a_site_is_asked_only_while_it_is_approved_and_not_paused() {
    let portal = Shared::start(&[ALLOW_LOOPBACK]);
    let (owner, operator, site) =
        (portal.reader("owner", "A"), portal.operator(), stranger(&portal, &[]));
    let (anyone, other) = (portal.anonymous(), portal.reader("other", "A,D"));
    let application = json!({ "name": "depot", "url": site.url });
    assert_eq!(anyone.sends("/api/v1/sites", &application).0, 401);

    let (status, applied) = owner.sends("/api/v1/sites", &application);
    assert_eq!((status, &applied["state"]), (201, &json!("applied")), "{applied}");
    let outcomes = |outcome: &str| {
        let findings = applied["findings"].as_array().unwrap().iter();
        findings.filter(|finding| finding["outcome"] == outcome).count()
    };
    let printed = portal.folder.pdml(&["site", "check", &site.url]).exits(0).stdout;
    assert_eq!((outcomes("passed"), outcomes("failed")), (printed.matches("ok  ").count(), 0));
    assert!(names(&anyone, "100-1").is_empty());
    assert!(
        !other.text("/sites").contains("depot") && !other.text("/api/v1/sites").contains("depot")
    );
    assert_eq!(other.status("/api/v1/sites/depot"), 403);
    assert_eq!(owner.sends("/api/v1/sites/depot/approve", &json!({})).0, 403);
    assert_eq!(other.sends("/api/v1/sites", &json!({ "name": "DEPOT", "url": site.url })).0, 409);

    let elsewhere = json!({ "url": "http://127.0.0.1:1" });
    assert_eq!(operator.sends("/api/v1/sites/depot/approve", &elsewhere).0, 409);
    does(&operator, "/api/v1/sites/depot/approve");
    assert_eq!(names(&anyone, "100-1"), ["BRACKET"]);
    assert_eq!(owner.delete("/api/v1/sites/depot").send().unwrap().status(), 403);

    does(&operator, "/api/v1/sites/depot/pause");
    assert!(names(&anyone, "100-1").is_empty());
    assert_has(&anyone.reads("/lookup?q=100-1"), &["Paused by the operator, and not asked: depot"]);
    let answer = anyone.get("/api/v1/resolve?q=100-1").send().unwrap();
    assert_eq!(answer.headers()["pdml-paused-sites"], "depot");
    does(&operator, "/api/v1/sites/depot/approve");
    assert_eq!(names(&anyone, "100-1"), ["BRACKET"]);

    assert_eq!(operator.delete("/api/v1/sites/depot").send().unwrap().status(), 204);
    assert!(names(&anyone, "100-1").is_empty());
    assert_eq!(operator.status("/api/v1/sites/depot"), 404);
}

#[test]
fn findings_name_the_failed_checks_and_quote_no_record() {
    let portal = Shared::start(&[ALLOW_LOOPBACK]);
    let (operator, site) = (portal.operator(), stranger(&portal, &[]));
    let (client, url) = (site.client.clone(), site.url.clone());
    let forgetful = Stub::start(move |path, body| {
        let request = match serde_json::from_slice::<Value>(body) {
            Ok(mut request) => {
                request["keys"] = json!([]);
                client.post(format!("{url}{path}")).json(&request)
            }
            Err(_) => client.get(format!("{url}{path}")),
        };
        let reply = request.send().unwrap();
        Reply::new(reply.status().as_u16(), reply.text().unwrap())
    });
    portal.folder.pdml(&["site", "check", &forgetful.url]).exits(1).prints("BRACKET");
    let (_, applied) =
        operator.sends("/api/v1/sites", &json!({ "name": "depot", "url": forgetful.url }));
    let page = operator.reads("/sites/depot");
    assert_has(&page, &["Keys Failed", "Approve despite the failures"]);
    for shown in [page, applied["findings"].to_string()] {
        assert!(
            ["BRACKET", "SEEKER", "0DEM1", "2001"].iter().all(|it| !shown.contains(it)),
            "{shown}"
        );
    }
    assert_eq!(operator.sends("/api/v1/sites/depot/approve", &json!({})).0, 409);
    let despite = json!({ "despite_failures": true });
    assert_eq!(operator.sends("/api/v1/sites/depot/approve", &despite).1["state"], "active");
}

#[test]
fn a_faulty_application_is_refused_with_its_cause_and_the_form_keeps_what_was_typed() {
    let portal = Shared::start(&[ALLOW_LOOPBACK]);
    let (owner, mute) = (portal.reader("owner", "A"), Stub::start(|_, _| Reply(Vec::new())));
    for (application, status, cause) in [
        (json!({ "name": "../x", "url": mute.url }), 400, "cannot be a site's name"),
        (json!({ "name": "x", "url": "ftp://127.0.0.1" }), 400, "https://HOST:PORT/"),
        (json!({ "name": "x", "url": mute.url, "token": "a\r\nb" }), 400, "one word"),
        (json!({ "name": "x", "uri": mute.url }), 400, "unknown field `uri`"),
        (json!({ "name": "x", "url": mute.url, "ca": "none" }), 422, "its CA is no certificate"),
        (json!({ "name": "x", "url": mute.url }), 422, "See that it is running"),
    ] {
        let (given, problem) = owner.sends("/api/v1/sites", &application);
        assert_eq!(given, status, "{problem}");
        assert_has(problem["detail"].as_str().unwrap(), &[cause]);
    }
    let fields = [("name", "x"), ("url", &mute.url), ("contact", "<b>Bay 4</b>")];
    let page = owner.post("/apply").form(&fields).send().unwrap().text().unwrap();
    assert_has(&page, &["See that it is running", &mute.url, "Bay 4"]);
    assert!(!page.contains("<b>"));
    assert_eq!(owner.json("/api/v1/sites")["waiting"], json!([]));
}

#[test]
fn a_site_with_authority_is_not_removed() {
    let portal = Shared::start(&[("depot/parts.csv", PARTS)]);
    let operator = portal.operator();
    operator.grants("depot", &json!({}));
    assert_eq!(operator.delete("/api/v1/sites/depot").send().unwrap().status(), 409);
    assert_eq!(names(&operator, "100-1"), ["BRACKET"]);
}

#[test]
fn the_list_of_sites_gives_health_latency_views_and_age() {
    let mut portal = Shared::start(&[("far/parts.csv", PARTS), ("near/parts.csv", PARTS)]);
    portal.kill_site("far");
    let anyone = portal.anonymous();
    let sites = &anyone.json("/api/v1/sites")["sites"];
    assert_eq!((&sites[0]["health"], &sites[1]["health"]), (&json!("down"), &json!("up")));
    assert!(sites[1]["latency_ms"].is_u64() && sites[1]["updated"].is_string());
    assert!(!sites[1]["views"].as_array().unwrap().is_empty());
    let page = anyone.reads("/sites");
    assert_has(&page, &["far could not be reached", "near Up", "Data changed"]);
    assert!(!page.contains("records") && !page.contains("127.0.0.1"), "{page}");
}

#[test]
fn in_a_browser_a_site_applies_and_is_approved_and_its_part_is_found() {
    let portal = Shared::start(&[]);
    let (site, browser) = (stranger(&portal, &[]), Browser::start());
    portal.reader("owner", "A");
    portal.operator();
    let press = |button: &str| browser.click(Locator::XPath(&format!("//button[.='{button}']")));

    browser.sign_in(&portal, "operator");
    browser.click(Locator::LinkText("Administration"));
    browser.fill("#network", "127.0.0.1");
    press("Allow");
    browser.sees("127.0.0.1/32");

    browser.sign_in(&portal, "owner");
    browser.click(Locator::LinkText("Sites"));
    browser.click(Locator::LinkText("Add a site"));
    browser.fill("#name", "depot");
    browser.fill("#url", &site.url);
    browser.assert_usable("apply");
    press("Check and apply");
    browser.sees("Waiting for an operator's approval");
    browser.sees("records are found by their keys");

    browser.sign_in(&portal, "operator");
    browser.click(Locator::LinkText("Administration"));
    browser.sees("Passed its checks");
    browser.assert_usable("administration");
    browser.click(Locator::LinkText("depot"));
    press("Approve");
    browser.sees("In service");
    browser.assert_usable("site");
    browser.fill("[name=q]", "100-1\n");
    browser.sees("BRACKET");

    browser.click(Locator::LinkText("Sites"));
    browser.sees("Members");
    browser.assert_usable("sites");
    browser.click(Locator::LinkText("depot"));
    browser.click(Locator::LinkText("Who fetched its data"));
    browser.sees("/lookup?q=100-1");
    browser.assert_usable("audit");
}
