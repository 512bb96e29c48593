//! The demo's aircraft, in Chromium.

use fantoccini::Locator::{Css, LinkText};
use fantoccini::key::Key;

use crate::support::answers::assert_has;
use crate::support::{Browser, Server, command};

#[test]
fn a_tail_number_leads_to_what_is_in_it_and_to_every_unit_with_its_suspect_lot() {
    let (demo, browser) = (Server::start(&mut command(["demo"])), Browser::start());
    browser.open(&demo.url);
    browser.fill("input[name=q]", &format!("60-0042{}", Key::Enter));
    browser.click(LinkText("This unit"));
    browser.sees("Installed on");
    assert_has(&browser.text("#installed li li li"), &["3-61020", "HT-2209"]);
    assert_has(&browser.text("#history"), &["Retrofitted", "became 5-70100-3"]);
    assert!(!browser.text("#installed").contains("SP-0107"));
    browser.assert_usable("unit");

    browser.click(LinkText("Against the design"));
    browser.sees("6 differences. Not covered: 3");
    assert_has(
        &browser.text("#uncovered"),
        &["Extra", "RC-9", "Missing", "DJ-1101", "Other quantity"],
    );
    assert_has(
        &browser.text("#findings"),
        &["ECP-DEMO-120", "RFV-DEMO-40", "Substitute", "not counted as missing"],
    );
    browser.assert_usable("differences");
    browser.click(LinkText("As Designed-As Built Reconciliation Report"));
    assert_has(&browser.downloaded("60-0042.eia836-reconciliation.xml"), &["<cover>variance<"]);
    browser.click(LinkText("RFV-DEMO-40"));
    browser.sees("up to 2023-12-31");
    browser.runtime.block_on(browser.client.back()).unwrap();
    browser.click(LinkText("Configuration"));
    browser.sees("Installed on");

    browser.evaluate("document.getElementById('as_of').value = '2023-06-01'");
    browser.click(Css(".units form button"));
    browser.sees("Installed on 2023-06-01");
    assert_has(&browser.text("#installed"), &["DJ-1102", "LA-52"]);

    browser.click(LinkText("HT-2209"));
    browser.sees("on 2023-06-01. End items among them: 2");
    browser.click(Css("#ever"));
    browser.click(Css(".units form button"));
    browser.sees("It has been in 7 units");
    assert_has(&browser.text("main"), &["60-9001", "until 2024-05-06", "Demo Air Depot, in stock"]);
    browser.assert_usable("trace");
    browser.click(LinkText("CSV"));
    assert_has(
        &browser.downloaded("lot-HT-2209-of-3-61020.trace.csv"),
        &["HT-2209,2,3,B-52H,0DEM1,60-9001"],
    );
}
