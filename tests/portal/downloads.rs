//! The routes of the API, apart from what they find.

use super::{Portal, VIEWS, asking, assert_has, rows};
use crate::support::pdml;

const PARTS: (&str, &str) = (
    "parts.csv",
    "nsn,cage,part_number,name,distribution\n5310-00-000-0001,11111,\"BOLT/A2/3/8\"\"UNC\",BOLT,D\n",
);

#[test]
fn a_download_is_an_attachment_with_a_safe_name_and_its_markings() {
    let portal = Portal::of(&[PARTS]);
    let response = portal.get(&asking("/api/v1/views/stock-item.xml", "BOLT/A2/3/8\"UNC"));
    assert_eq!(response.headers()["content-type"], "application/xml; charset=utf-8");
    assert_eq!(
        response.headers()["content-disposition"],
        "attachment; filename=\"BOLT-A2-3-8-UNC.stock-item.xml\""
    );
    assert_eq!(
        rows(&response.text().unwrap(), "part_reference", &["part_number", "distribution"]),
        ["BOLT/A2/3/8\"UNC|D"]
    );
}

#[test]
fn each_view_has_the_dtd_and_xsd_that_the_command_prints() {
    let portal = Portal::of(&[PARTS]);
    let listed = portal.json("/api/v1/views");
    assert_eq!(
        listed["views"]
            .as_array()
            .unwrap()
            .iter()
            .map(|view| view["name"].as_str().unwrap())
            .filter(|name| !name.starts_with("eia836-"))
            .collect::<Vec<_>>(),
        [&VIEWS[..], &["linked-geometry", "parts-library"]].concat()
    );
    assert!(listed.to_string().contains("eia836-change-proposal"));
    for view in VIEWS {
        assert_eq!(portal.text(&format!("/api/v1/views/{view}.dtd")), pdml(["dtd", view]).stdout);
        assert_eq!(
            portal.text(&format!("/api/v1/views/{view}.xsd")),
            pdml(["dtd", view, "--xsd"]).stdout
        );
    }
}

#[test]
fn errors_are_problems_with_stable_codes() {
    let portal = Portal::of(&[PARTS]);
    let cases = [
        ("/api/v1/views/dip3.xml?q=ZZ-404", 404, "not_found"),
        ("/api/v1/views/dip3.xml?q=BOLT", 404, "not_found"),
        ("/api/v1/views/dip4.xml?q=1", 404, "unknown_view"),
        ("/api/v1/views/integration.xml?q=1", 404, "unknown_view"),
        ("/api/v1/views/dip4.dtd", 404, "unknown_view"),
        ("/api/v1/views/dip3.pdf", 404, "no_such_route"),
        ("/api/v1/nothing", 404, "no_such_route"),
        ("/api/v1/views/dip3.xml", 400, "invalid_query"),
        ("/api/v1/views/dip3.xml?q=1&partial=maybe", 400, "invalid_request"),
    ];
    for (path, status, code) in cases {
        assert_eq!(portal.refuses(path), (status, code.to_owned()), "{path}");
    }
    assert_eq!(portal.server.post("/api/v1/resolve?q=1").send().unwrap().status(), 405);
    assert_eq!(
        portal.server.client.head(format!("{}/health", portal.server.url)).send().unwrap().status(),
        200
    );
}

#[test]
fn a_personal_portal_is_for_this_machine_alone() {
    let portal = Portal::of(&[PARTS]);
    let named = |host: &str| {
        portal.server.get("/api/v1/resolve?q=1").header("Host", host).send().unwrap().status()
    };
    assert_eq!((named("localhost:8080").as_u16(), named("rebound.test").as_u16()), (200, 403));
    pdml(["serve", "demo/fleet", "--listen", "0.0.0.0:0"]).exits(2).says("Listen on loopback");
}

#[test]
fn a_view_from_outside_gets_a_tab_a_download_and_a_reference() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/to-4");
    let manual = ("1B-52H-4.csv", "figure,item,part_number,description\n570,3,3-61018,LINK\n");
    let portal = Portal::with(
        &[manual],
        &[manual.0, "--views", example, super::PATIENT[0], super::PATIENT[1]],
    );
    assert!(
        portal.resolve("3-61018")["items"][0]["views"].as_array().unwrap().contains(&"to-4".into())
    );
    assert_eq!(
        rows(
            &portal.xml("to-4", "3-61018"),
            "part",
            &["part_number", "nomenclature", "technical_order_number"]
        ),
        ["3-61018|LINK|1B-52H-4"]
    );
    assert_has(&portal.text("/item?part=3-61018&view=to-4"), &["class=\"view to-4\"", "LINK"]);
    assert_has(&portal.text("/views/to-4"), &["major_assembly_breakdown_figure"]);
}
