//! A buyer's way from an NSN to a package, in Chromium.

use fantoccini::Locator;

use super::Unpacked;
use crate::support::{Browser, Server, command};

#[test]
fn from_an_nsn_to_a_package_that_opens_offline() {
    let (server, browser) = (Server::start(&mut command(["demo"])), Browser::start());
    browser.open(&server.url);
    browser.fill("input[name=q]", "1560-00-000-6515\u{E007}");
    browser.click(Locator::LinkText("Data package"));
    browser.sees("What a bidder would lack");
    browser.assert_usable("package");

    browser.click(Locator::Css("#level summary"));
    browser.click(Locator::Css("input[value=unmarked]"));
    browser.assert_usable("package-level");
    browser.click(Locator::Css("#level button"));
    browser.sees("for bidders of the access level A.");
    browser.click(Locator::LinkText("Download the package"));
    let package = Unpacked::of(&browser.downloaded_bytes("1560-00-000-6515.package.zip"));
    assert_eq!(package.manifest["access_level"], "A");
    assert!(package.within("documents/").contains(&"DS-1200_rev-F.pdf"));
    drop(server);

    let folder = format!("file://{}/", package.folder.path().display());
    browser.open(&format!("{folder}index.html"));
    browser.sees("Center bomb door spar installation");
    browser.assert_usable("package-index");
    assert_eq!(browser.text("header"), "Distribution A");
    let loaded = "document.scripts.length + performance.getEntriesByType('resource').length";
    assert_eq!(browser.evaluate(loaded), 0);
    let links = browser.evaluate(
        "[...document.links].filter(it => !document.getElementById(it.hash.slice(1))).map(it => it.href)",
    );
    let links =
        links.as_array().unwrap().iter().map(|it| it.as_str().unwrap().replace(&folder, ""));
    let (mut links, mut names) =
        (links.chain(["index.html".to_owned()]).collect::<Vec<_>>(), package.names.clone());
    links.sort();
    links.dedup();
    names.sort();
    assert_eq!(links, names);

    browser.click(Locator::LinkText("Sheet 2"));
    browser.find(Locator::Css("img"));
    assert_eq!(browser.evaluate("document.images[0].naturalWidth > 500"), true);
}
