//! From an item's page to its news, in Chromium.

use fantoccini::Locator;

use super::{CATALOG, DOOR, portal, replace, revise};
use crate::support::Browser;

#[test]
fn an_assembly_is_watched_from_its_page_and_its_news_is_read() {
    let (mut portal, browser) = (portal(&[]), Browser::start());
    portal.reader("buyer", "A,D");
    browser.sign_in(&portal, "buyer");
    browser.open(&format!("{}/item?{DOOR}", portal.server.url));
    browser.click(Locator::LinkText("Watch"));
    browser.click(Locator::Id("below"));
    browser.assert_usable("watch");
    browser.click(Locator::Id("watch"));
    browser.sees("With every part below it. Checked in full");

    revise(&mut portal, "vault", &["PIN-1 C approved A", "HINGE-1 B approved D"]);
    let catalog = CATALOG.replace("PIN-1,active,", "PIN-1,cancelled,5315-00-000-0003");
    replace(&mut portal, "prime/catalog.csv", &catalog);
    portal.kill_site("depot");
    browser.click(Locator::XPath("//button[.='Check now']"));
    browser.sees("3 unread");
    browser.sees("Revision C of drawing PIN-1 is approved.");
    browser.sees("The site depot could not be reached");
    assert_eq!(browser.text("#marking"), "Distribution D");
    browser.assert_usable("watches");

    browser.click(Locator::Id("read"));
    browser.find(Locator::XPath("//ul[@id='news'][not(li[@class='unread'])]"));
    browser.click(Locator::Id("feed"));
    let address = browser.text("#secret");
    let path = address.strip_prefix(&portal.server.url).unwrap();
    assert!(portal.anonymous().text(path).contains("is replaced by 5315-00-000-0003"));
    browser.assert_usable("feed-address");
    browser.click(Locator::Id("revoke"));
    browser.sees("Make a feed address");
    browser.click(Locator::XPath("//button[.='Stop']"));
    browser.sees("You watch nothing yet");
}
