//! From a tail number to a change that it lacks, and on to that change's drawing.

use fantoccini::Locator::{Css, LinkText, XPath};

use crate::support::{Browser, Server, command, eventually};

#[test]
fn a_tail_number_leads_to_an_unincorporated_change_and_its_drawing() {
    let (portal, browser) = (Server::start(&mut command(["demo"])), Browser::start());
    browser.open(&portal.url);
    browser.fill("[name=q]", "60-0042\u{e007}");
    browser.click(LinkText("This unit"));
    let lacking = browser.text("#lacking");
    assert!(
        lacking.contains("required by retrofit") && !lacking.contains("ECP-DEMO-114"),
        "{lacking}"
    );
    assert!(browser.text("#incorporated").contains("SP-0112"));
    browser.assert_usable("unit-changes");

    browser.click(LinkText("ECP-DEMO-109"));
    browser.sees("Which units have it");
    let way = browser.text(".way");
    let steps = ["RFC-DEMO-88", "ECP-DEMO-109", "CCB-DEMO-19-4", "DRN-DEMO-206", "ERR-DEMO-55"];
    assert!(steps.map(|number| way.find(number).unwrap()).is_sorted(), "{way}");
    browser.assert_usable("change");
    browser.click(LinkText("Change Proposal"));
    assert!(browser.downloaded("ECP-DEMO-109.eia836-change-proposal.xml").contains("3-61018-5"));

    browser.click(XPath("//*[@aria-label='Documents']//a[.='3-61018']"));
    browser.sees("Bomb door deflection joint link");
    eventually("the drawing is shown", || {
        browser.evaluate("document.querySelector('main img')?.naturalWidth > 0") == true
    });

    browser.open(&format!("{}/change?q=RFV-DEMO-40", portal.url));
    assert!(browser.text(".numbers").contains("dated 2023-08-28"));
    browser.open(&format!("{}/item?cage=0DEM1&part=8-6515-3", portal.url));
    let tasks = browser.text(".tasks");
    assert!(["What to order", "Units that hold it"].map(|it| tasks.find(it).unwrap()).is_sorted());

    browser.open(&format!("{}/fleet?q=8-6515-3", portal.url));
    browser.find(Css("#fleet td.done"));
    browser.assert_usable("fleet");
}
