//! A family that spans sites, with hidden parts and an outage.

use super::column;
use crate::support::Shared;
use crate::support::answers::{assert_has, links};

const STANDARD: &str = r#"supplier = "STD"
distribution = "A"
family = [{ code = "pin", name = "<b>pin</b>" }]"#;

fn maker(code: &str, unit: &str, rows: &str) -> String {
    format!(
        r#"supplier = "{code}"
        distribution = "A"
        [[family]]
        code = "{code}-pin"
        parent = "STD.pin-001"
        files = ["{{part_number}}.dxf"]
        property = [{{ code = "part_number" }}, {{ code = "d", name = "diameter", unit = "{unit}" }}]
        table = [{{ rows = [["part_number", "d", "distribution"], {rows}] }}]"#
    )
}

#[test]
fn a_selection_spans_sites_and_an_outage_is_no_absence() {
    let metric = maker("M", "mm", r#"["M1", 12.7, "A"], ["M2", 12.7, "D"], ["M3", 10, "A"]"#);
    let inch = maker("I", "in", r#"["I1", 0.5, "A"]"#);
    let mut portal = Shared::start(&[
        ("standard/pins.toml", STANDARD),
        ("metric/pins.toml", &metric),
        ("metric/M1.dxf", "0\nEOF\n"),
        ("inch/pins.toml", &inch),
        ("supply/stock.csv", "nsn,part_number,name,distribution\n5315-00-000-0001,M1,PIN,A\n"),
    ]);
    let (anyone, cleared) = (portal.anonymous(), portal.reader("cleared", "A,D"));
    let asked = "?family=pin&where=diameter%3D12.7mm";
    let csv = format!("/api/v1/library/parts{asked}&format=csv");
    assert_eq!(column(&cleared.text(&csv), "part_number"), ["I1", "M1", "M2"]);
    assert_eq!(column(&anyone.text(&csv), "site"), ["inch", "metric"]);
    let page = anyone.text(&format!("/library/family{asked}"));
    assert!(
        page.contains("2 of 3 parts") && !page.contains("<b>pin") && !page.contains(">supply<")
    );

    let converted = anyone.text("/library/family?family=pin&unit=diameter%3Dmm");
    assert_has(&converted, &[r#"value="mm" selected"#, ">12.7<"]);

    let part = &anyone.json(&format!("/api/v1/library/parts{asked}"))["parts"][1];
    let page = part["url"].as_str().unwrap();
    assert_has(&anyone.reads(page), &["5315-00-000-0001 PIN by number alone"]);
    let file = links(&anyone.text(page)).into_iter().find(|it| it.contains("M1.dxf")).unwrap();
    assert_eq!(anyone.text(&file), "0\nEOF\n");
    let hidden = &cleared.json(&format!("/api/v1/library/parts{asked}"))["parts"][2];
    assert_eq!(anyone.status(hidden["url"].as_str().unwrap()), 404);

    portal.kill_site("inch");
    assert_eq!(anyone.status(&csv), 200);
    let afresh = anyone.get(&csv).header("Cache-Control", "no-cache").send().unwrap();
    assert_eq!(afresh.status(), 503);
    assert_has(
        &anyone.text(&format!("{csv}&partial=true")),
        &["M1", "The site inch could not be reached"],
    );
    assert_has(&anyone.text(&format!("/library/family{asked}")), &[r#"id="incomplete""#, "M1"]);
    assert_eq!(anyone.status("/library/family?family=I-pin"), 503);
    let site = portal.sites["inch"].url.clone();
    portal
        .folder
        .pdml(&["library", "select", "M-pin", "--from", "metric", &site])
        .exits(3)
        .prints("M3");
}
