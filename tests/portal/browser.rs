//! The demo in Chromium, used as a reader would use it.

use std::path::Path;

use fantoccini::Locator;
use fantoccini::key::Key;

use super::{Portal, assert_has, rows};
use crate::support::{Browser, assert_valid_by_dtd};

#[test]
fn a_reader_types_an_nsn_changes_view_and_downloads_the_xml() {
    let (portal, browser) = (Portal::demo(), Browser::start());
    browser.open(&portal.server.url);
    browser.find(Locator::Css("input:focus"));
    browser.press(&format!("1560 00 000 1018{}", Key::Enter));
    assert_has(&browser.text(".numbers"), &["1560-00-000-1018"]);
    assert_has(&browser.text("h1"), &["LINK"]);

    browser.click(Locator::LinkText("Parts manual (-4)"));
    assert_has(
        &browser.text(".view.tech-order-4"),
        &["Figure 570", "3-61018", "Bomb door deflection joint"],
    );
    assert_eq!(browser.text(".tabs [aria-current]"), "Parts manual (-4)");

    browser.click(Locator::Id("download"));
    let xml = browser.downloaded("1560-00-000-1018.tech-order-4.xml");
    assert_valid_by_dtd(&xml, &portal.text("/api/v1/views/tech-order-4.dtd"));
    assert!(
        rows(&xml, "figure", &["figure_index", "part_number"]).contains(&"570|3-61018".to_owned())
    );
}

#[test]
fn the_keyboard_reaches_the_tabs_and_no_view_overflows_a_tablet() {
    let (portal, browser) = (Portal::demo(), Browser::start());
    browser.open(&format!("{}/lookup?q=8-6515-3", portal.server.url));
    let stops: Vec<String> = (0..17).map(|_| browser.press(&Key::Tab.to_string())).collect();
    assert_eq!(
        (stops[0].as_str(), stops[16].as_str()),
        ("Skip to the content", "Stock item"),
        "{stops:?}"
    );
    browser.press(&Key::Enter.to_string());
    browser.find(Locator::Css(".view.stock-item"));

    for view in super::VIEWS.into_iter().chain([""]) {
        browser.open(&format!("{}/lookup?q=8-6515-3&view={view}", portal.server.url));
        assert_eq!(
            browser.evaluate("getComputedStyle(document.querySelector('.tabs')).display"),
            "flex"
        );
        assert_eq!(
            browser.evaluate(
                "document.documentElement.scrollWidth <= document.documentElement.clientWidth"
            ),
            true,
            "{view}"
        );
    }
}

#[test]
fn a_reader_integrates_two_files_and_downloads_them_in_a_third_view() {
    let (portal, browser) = (Portal::demo(), Browser::start());
    browser.open(&portal.server.url);
    browser.click(Locator::LinkText("Integrate"));
    let demo = Path::new(env!("CARGO_MANIFEST_DIR")).join("demo");
    let files = ["drawing-vault/jedmics-index.xml", "prime-pdm/documents.xml"]
        .map(|file| demo.join(file).display().to_string());
    browser
        .runtime
        .block_on(browser.find(Locator::Id("files")).send_keys(&files.join("\n")))
        .unwrap();
    browser.click(Locator::Css(".upload button"));

    browser.click(Locator::LinkText("Documents (DIP1)"));
    assert_has(&browser.text(".view.dip1"), &["8-6515", "DS-1200", "jedmics-index"]);
    browser.click(Locator::Id("download"));
    assert_valid_by_dtd(
        &browser.downloaded("integrated.dip1.xml"),
        &portal.text("/api/v1/views/dip1.dtd"),
    );
}
