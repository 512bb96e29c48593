//! An operator's work with grants, in Chromium.

use fantoccini::Locator;

use super::door;
use crate::support::Browser;

#[test]
fn authority_is_granted_and_transferred_on_the_pages_and_the_master_changes() {
    let (portal, browser) = (door(), Browser::start());
    portal.operator();
    browser.sign_in(&portal, "operator");
    let open = |path: &str| browser.open(&format!("{}{path}", portal.server.url));
    let grant = |site: &str, field: &str, text: &str| {
        browser.click(Locator::Css(&format!("#site [value={site}]")));
        browser.fill(field, text);
        browser.click(Locator::Id("grant"));
    };

    open("/admin/grants");
    grant("prime", "#cages", "0dem1");
    browser.sees("All data of CAGE 0DEM1");
    grant("depot", "#numbers", "8-65*");
    browser.sees("This overlaps grant 1 (prime, as developer");
    assert_eq!(browser.evaluate("document.querySelector('#numbers').value"), "8-65*");
    browser.assert_usable("grants");

    open("/lookup?q=3-61026");
    assert_eq!(browser.text("h1"), "SPACER");
    browser.sees("Master of its part data: prime");
    browser.assert_usable("master-and-copies");
    open("/document?number=8-6500");
    browser.sees("depot holds revision B of 8-6500; the master is C.");
    browser.assert_usable("document");
    open("/sites/depot/drift");
    browser.assert_usable("drift");
    browser.click(Locator::LinkText("Download CSV"));
    assert!(browser.downloaded("depot.drift.csv").contains("differs,revision,B,C,prime"));

    open("/admin/grants");
    browser.click(Locator::LinkText("Grant 1"));
    browser.click(Locator::Css("[action$=transfer] #site [value=shop]"));
    browser.click(Locator::Css("#role [value=sustaining_activity]"));
    browser.assert_usable("grant");
    browser.click(Locator::Id("transfer"));
    browser.sees("Grant 2");

    open("/lookup?q=3-61026");
    assert_eq!(browser.text("h1"), "SHIM");
    browser.sees("Master of its part data: shop (sustaining activity since");

    open("/admin/grants/2");
    browser.click(Locator::Id("end"));
    browser.sees("There are no grants.");
}
