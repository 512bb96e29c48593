//! Lots, variants and orders in the API and on the pages, on the demo's maintenance stand.

use fantoccini::Locator::{Css, LinkText, XPath};
use fantoccini::key::Key;

use super::{Portal, link, rows, uses};
use crate::support::Browser;
use crate::support::answers::{self, assert_has, words};

const STAND: &str = concat!("prime=", env!("CARGO_MANIFEST_DIR"), "/demo/prime-pdm/stand");

fn page(portal: &Portal, path: &str) -> String {
    portal.reader.get(path).send().unwrap().text().unwrap()
}

#[test]
fn the_api_and_the_pages_take_a_lot_a_variant_and_an_order() {
    let loose = "parent,child,quantity\nCART,7-2240,2\n";
    let files = [
        ("cart.csv", loose),
        ("jack.csv", "parent,parent_revision,child,quantity\nJACK,A,RAM-1,1\nJACK,B,RAM-2,1\n"),
        (
            "issues.csv",
            "part_number,revision,effective_from\nJACK,A,2010-01-01\nJACK,B,2020-01-01\n",
        ),
    ];
    let portal = Portal::with_sites(&files, &[STAND]);
    let bill = portal
        .reader
        .json("/api/v1/bom?q=7-2200&set=POWER%3Dmanual&set.FLOOR=ramp&lot=10&totals=true");
    assert_eq!((&bill["order"]["status"], &bill["lot"]), (&"valid".into(), &"10".into()));
    assert_eq!(
        rows(&bill["totals"], &["part", "quantity", "variant", "note"]),
        [
            "7-2210 1 LEG=2.1",
            "7-2211 4 LENGTH=2.1",
            "7-2212 4",
            "7-2220 1",
            "7-2240 4 pneumatic",
            "7-2241 4",
            "7-2243 4",
            "7-2265 3"
        ]
    );
    let invalid = "q=7-2200&set.POWER=manual&set.HEIGHT=3.5";
    for route in ["bom", "package"] {
        assert_has(
            &portal.refuses(&format!("/api/v1/{route}?{invalid}"), 422),
            &["invalid_order", "no higher than 3"],
        );
    }
    let early = "q=7-2200&set.FLOOR=ramp&as_of=2020-01-01";
    for route in ["bom", "package.zip"] {
        assert_has(
            &portal.refuses(&format!("/api/v1/{route}?{early}"), 409),
            &["unresolved", "no variant pneumatic in revision A"],
        );
    }
    portal.refuses("/api/v1/where-used?q=7-2241&set.FLOOR=ramp", 400);

    assert_eq!(uses(&portal.uses("q=7-2260&lot=9")), ["7-2200 7-2260 3"]);
    let later = portal.uses("q=7-2260&lot=10");
    assert_eq!(rows(&later["apart"], &["reason"]), ["not in effect (for lots 1 to 9)"]);
    for (query, changes) in [
        ("q=7-2200&left_lot=9&right_lot=10", ["removed 7-2260", "added 7-2265"]),
        ("q=7-2240&left=solid&right=pneumatic", ["removed 7-2242", "added 7-2243"]),
        ("q=JACK&left_as_of=2019-12-31", ["removed RAM-1", "added RAM-2"]),
    ] {
        let compared = portal.reader.json(&format!("/api/v1/compare?{query}"));
        let all = rows(&compared["rows"], &["change", "part"]);
        assert_eq!(all[..2], changes);
        assert!(all[2..].iter().all(|row| row.starts_with("same")), "{all:?}");
    }

    let package =
        portal.reader.json("/api/v1/package?q=7-2200&set.POWER=electric&as_of=2024-01-01");
    assert_has(package["effectivity"].as_str().unwrap(), &["on 2024-01-01", "POWER=electric"]);
    let parts = package["parts"].as_array().unwrap();
    let part = |number: &str| parts.iter().find(|part| part["number"] == number);
    assert!(part("7-2220").is_none() && part("7-2230").is_some());
    assert_eq!(part("7-2260").unwrap()["used_in"][0]["only_for"], "lots 1 to 9");

    // Another site's line names no variant.
    let tree = page(&portal, "/structure?q=CART&levels=2");
    assert_has(
        &words(&tree),
        &["CART calls for 0DEM1 7-2240, which has 2 variants", "not resolved"],
    );
    assert_has(&words(&page(&portal, &link(&tree, "Take variant solid"))), &["WHEEL, Solid"]);
    assert_has(&page(&portal, "/totals?q=7-2240"), &["none is named", "<option value=\"solid\""]);

    let whole = page(&portal, "/item?q=7-2200&view=dip7");
    assert_has(&words(&whole), &["7-2260", "Lots 1 to 9", "If POWER = manual", "Do not add up"]);
    let cut = page(&portal, "/item?q=7-2200&view=dip7&lot=10");
    assert!(cut.contains("7-2265") && !cut.contains("7-2260"));
    let xml = page(&portal, &link(&cut, "Download XML"));
    let listed = answers::rows(&xml, "line", &["part_number"]);
    assert!(listed.contains(&"7-2265".to_owned()) && !listed.contains(&"7-2260".to_owned()));
}

#[test]
fn from_a_configurable_product_to_the_totals_and_the_package_of_one_order() {
    let (portal, browser) = (Portal::with_sites(&[], &[STAND]), Browser::start());
    browser.open(&format!("{}/item?q=7-2200&view=product-structure", portal.server.url));
    browser.sees("A hand pump lifts no higher");
    browser.assert_usable("stand-view");
    browser.click(LinkText("Structure"));
    browser.sees("the rows for every order");
    assert_has(&browser.text("#tree"), &["if POWER = manual", "if HEIGHT > 3"]);
    browser.assert_usable("stand-open");
    browser.click(Css("option[value=manual]"));
    browser.fill("[name='set.HEIGHT']", &format!("3.5{}", Key::Enter));
    browser.sees("The order is invalid");
    browser.click(Css("option[value=electric]"));
    browser.fill("#lot", &format!("12{}", Key::Enter));
    browser.sees("The order is valid and complete");
    browser.click(LinkText("Open all"));
    browser.sees("LENGTH=3.1");
    assert!(!browser.text("#tree").contains("PUMP, Hand"));
    browser.assert_usable("stand-order");
    browser.click(LinkText("Totals"));
    browser.sees("for 1 end item");
    assert_has(&browser.text("#totals"), &["8 7-2212", "2 7-2250"]);
    browser.click(XPath("//p[contains(., 'the totals')]/a[. = 'CSV']"));
    assert_has(&browser.downloaded("0DEM1-7-2200.totals.csv"), &["7-2212,8,"]);
    browser.open(&format!("{}/package?q=7-2200", portal.server.url));
    browser.click(Css("option[value=electric]"));
    browser.fill("#lot", &format!("12{}", Key::Enter));
    browser.sees("for lot 12, with POWER=electric");
    browser.assert_usable("stand-package");
}
