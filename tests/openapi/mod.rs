//! The API against its description.

mod contract;
mod shared;

use std::collections::BTreeSet;

use fantoccini::Locator;
use serde_json::{Map, Value, json};

use crate::support::answers::asking;
use crate::support::{Browser, Caller, Server, Shared, command};
use contract::{Contract, list};

/// The operations that take any item.
const ABOUT_AN_ITEM: [&str; 10] = [
    "resolve",
    "search",
    "suggest",
    "adviseOrder",
    "getBill",
    "getWhereUsed",
    "compareLists",
    "getIllustratedParts",
    "getDrawings",
    "describePackage",
];

fn demo() -> (Server, Caller) {
    let server = Server::start(&mut command(["demo"]));
    let caller = Caller::new(&server.url, None);
    (server, caller)
}

fn assert_references_resolve(contract: &Contract, value: &Value) {
    assert!(!contract.resolved(value).is_null());
    for inner in list(value).iter().chain(value.as_object().into_iter().flat_map(Map::values)) {
        assert_references_resolve(contract, inner);
    }
}

#[test]
fn the_operations_are_those_of_the_router() {
    let portal = Shared::start(&[]);
    let contract = Contract::of(&portal.anonymous());
    assert_references_resolve(&contract, &contract.document);
    let operations = contract.operations.values();
    let described: BTreeSet<_> =
        operations.map(|it| (it.method.clone(), it.path.as_str())).collect();
    let routed = pdml_portal::route_list().into_iter().filter(|(_, path)| {
        path.starts_with("/api/") || ["/health", "/ready", "/metrics"].contains(path)
    });
    let routed: BTreeSet<_> = routed.collect();
    let odd: Vec<_> = described.symmetric_difference(&routed).collect();
    assert!(odd.is_empty(), "portal/src/openapi/subjects and the router differ on {odd:?}");

    let (_server, user) = demo();
    let personal = Contract::of(&user);
    assert_references_resolve(&personal, &personal.document);
    let (anonymous, reader) = (portal.anonymous(), portal.reader("reader", "A"));
    for (id, operation) in &contract.operations {
        let status = |caller: &Caller| {
            operation.send(caller, &operation.at(&["404", "404"]), None).status().as_u16()
        };
        let security = list(&operation.terms["security"]);
        let is_open = security.is_empty() || security.contains(&json!({}));
        assert_eq!(status(&anonymous) != 401, is_open, "{id}, without a token");
        let has_role = security.iter().any(|it| !list(&it["token"]).is_empty());
        assert_eq!(status(&reader) == 403, has_role, "{id}, as a reader");
        if !personal.operations.contains_key(id) {
            assert!([404, 405].contains(&status(&user)), "a personal portal has {id}");
        }
    }
    assert!(!personal.operations.contains_key("listAccounts"));
    assert!(personal.document["components"]["schemas"]["Account"].is_null());
}

#[test]
fn the_demo_answers_as_described() {
    let (_server, user) = demo();
    let contract = Contract::of(&user);
    for (id, operation) in contract.operations.iter().filter(|it| !it.1.examples().is_empty()) {
        contract.examples(&user, id);
        let (url, responses) = (operation.examples()[0], &operation.terms["responses"]);
        let tag =
            operation.send(&user, url, operation.example_body()).headers().get("etag").cloned();
        assert_eq!(tag.is_some(), responses.get("304").is_some(), "the ETag of {id}");
        // The sites' latencies differ from one answer to the next.
        if let Some(tag) = tag.filter(|_| id != "listSites") {
            assert_eq!(
                user.get(url).header("if-none-match", tag).send().unwrap().status(),
                304,
                "{id}"
            );
        }
    }
    let suggested = include_str!("../../demo/suggestions.tsv").lines();
    for query in suggested.map(|it| it.split('\t').next().unwrap()).chain(["", "NO-SUCH-1", "8-65"])
    {
        for id in ABOUT_AN_ITEM {
            contract.call(&user, id, &asking(&contract.operations[id].path, query), None);
        }
    }
    let table = json!("part_number,bin\n3-61018,A1\n3-61018,A2\n8-6515,A3\n5.31001E+12,A4\n");
    contract.succeeds(&user, "screenList", "/api/v1/batch?table=true", Some(&table));
}

#[test]
fn an_answer_that_strays_from_its_schema_is_noticed() {
    let portal = Shared::start(&[]);
    let contract = Contract::of(&portal.anonymous());
    let schema = json!({ "$ref": "#/components/schemas/SiteReport" });
    for (answer, fault) in [
        (json!({ "name": "a", "status": "failed", "why": 1 }), ".why is not described"),
        (json!({ "name": "a" }), ".status is missing"),
        (json!({ "name": null, "status": "failed" }), ".name is null"),
        (json!({ "name": "a", "status": "lost" }), ".status is \"lost\""),
        (json!({ "name": "a", "status": "failed", "warnings": [1] }), ".warnings[] is 1"),
    ] {
        let faults = contract.faults(&schema, &answer, "");
        assert!(faults.len() == 1 && faults[0].starts_with(fault), "{answer}: {faults:?}");
    }
}

#[test]
fn the_reference_shows_every_operation_and_leads_to_real_answers() {
    let portal = Shared::start(&[]);
    let (page, contract) =
        (portal.anonymous().text("/api-reference"), Contract::of(&portal.anonymous()));
    let links: BTreeSet<&str> =
        page.split(" href=\"#").skip(1).filter_map(|it| it.split('"').next()).collect();
    for id in contract.operations.keys() {
        assert!(links.contains(id.as_str()), "the contents lack {id}");
    }
    for id in links {
        assert_eq!(page.matches(&format!(" id=\"{id}\"")).count(), 1, "{id}");
    }

    let ((server, _), browser) = (demo(), Browser::start());
    browser.open(&server.url);
    browser.click(Locator::LinkText("API"));
    browser.sees("API reference");
    browser.assert_usable("api-reference");
    browser.click(Locator::LinkText("Look up a number"));
    browser.click(Locator::XPath("//*[@id='resolve']//summary[.='Answer']"));
    browser.sees("The address of the next page");
    browser.evaluate("[...document.querySelectorAll('details')].map(it => it.open = true).length");
    browser.assert_usable("api-operation");
    browser.click(Locator::Css("#resolve .api-example a"));
    browser.sees("1560-00-000-1018\"");
}
