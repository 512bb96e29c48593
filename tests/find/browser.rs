//! The search box in Chromium.

use fantoccini::Locator;
use fantoccini::key::Key;
use serde_json::json;

use super::{CATALOGUE, Portal, table};
use crate::support::{Browser, Reply, Stub, eventually};

/// Holds back each answer to `MS2` until `release()` is called, whether or not it was cancelled.
const HOLD_BACK: &str = "(() => {
    const fetch = window.fetch;
    window.fetch = async (url, options) => {
        if (!url.endsWith('=MS2')) return fetch(url, options);
        const answer = await (await fetch(url)).json();
        await new Promise(resolve => window.release = resolve);
        return { ok: true, json: async () => answer };
    };
})()";

#[test]
fn a_reader_types_picks_a_suggestion_filters_and_pages() {
    let shims = (100..160).map(|n| format!("5365-00-000-0{n},\"WASHER,SHIM\",11111,XY-{n}"));
    let shims = table("nsn,name,cage,part_number", shims);
    let portal = Portal::of(&[("supply.csv", CATALOGUE), ("depot.csv", &shims)]);
    let browser = Browser::start();
    let press =
        |keys: &[Key]| browser.press(&keys.iter().copied().map(char::from).collect::<String>());
    let state =
        |name: &str| browser.evaluate(&format!("document.activeElement.getAttribute('{name}')"));

    browser.open(&portal.server.url);
    browser.evaluate(HOLD_BACK);
    browser.fill("#q", "MS2");
    eventually("the first answer was held", || browser.evaluate("'release' in window") == true);
    press(&[Key::Backspace]);
    browser.press("35");
    browser.sees("WASHER,LOCK");
    browser.evaluate("new Promise(resolve => { release(); setTimeout(resolve, 0) })");
    assert!(!browser.text("[role=listbox]").contains("WASHER,FLAT"));
    press(&[Key::Escape]);
    assert_eq!(state("aria-expanded"), "false");

    browser.fill("#q", "MS");
    browser.sees("PIN,COTTER");
    press(&[Key::Up, Key::Up]);
    assert_eq!(
        (state("role"), state("aria-activedescendant")),
        (json!("combobox"), json!("suggestions-0-2"))
    );
    browser.assert_usable("suggestions");
    press(&[Key::Enter]);
    browser.sees("Stock item");
    assert_eq!(browser.text("h1"), "WASHER,LOCK");

    browser.fill("input[name=q]", "washer");
    browser.sees("More matches, and filters");
    browser.assert_usable("suggestions-in-the-bar");
    press(&[Key::Enter]);
    browser.sees("50 matches on this page");
    browser.assert_usable("matches");
    browser.fill("#filter-class", "5365");
    press(&[Key::Enter]);
    browser.sees("Class 5365");
    browser.click(Locator::LinkText("Next page"));
    browser.sees("This is the last page");
    browser.sees("10 matches on this page");
    browser.assert_usable("last-page");

    let far = format!("far={}", Stub::start(|_, _| Reply::new(500, "")).url);
    let portal = Portal::beside(&[("supply.csv", CATALOGUE)], &[&far, "--site-timeout", "600"]);
    browser.open(&portal.server.url);
    browser.fill("#q", "IZ532429");
    browser.sees("Partial: without far.");
    browser.sees("near miss");
    browser.assert_usable("partial-suggestions");
    browser.click(Locator::Css("[role=option]"));
    browser.sees("This answer is incomplete");
}
