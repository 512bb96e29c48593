//! A model's page and its item's, in a browser.

use fantoccini::Locator;
use serde_json::{Value, json};

use super::{BODY, HEAD, site};
use crate::support::{Browser, Folder, Server, Shared, eventually};

/// Which face shows at each of some places in the drawing.
const FACES: &str = "[...Array(64).keys()].map(at => {
    const svg = document.querySelector('figure > svg');
    svg.scrollIntoView();
    const place = new DOMPoint(at % 8 * 90 - 315, (at >> 3) * 90 - 315).matrixTransform(svg.getScreenCTM());
    return document.elementsFromPoint(place.x, place.y).find(it => it.matches('path:has(title)'))?.textContent ?? '';
  })";

fn shows(faces: &Value, name: &str) -> bool {
    faces.as_array().unwrap().contains(&json!(name))
}

#[test]
fn a_part_is_turned_lit_and_seen_to_break_with_scripts_and_without() {
    let head = HEAD.replace("Connector head", "Head &lt;b>&quot;");
    let folder = Folder::with(&[("body/body.pml", BODY), ("head/head.pml", &head)]);
    let body = site(&folder, "body");
    let sources = ["serve", "head", &format!("body={}", body.url), "--site-timeout", "120"];
    let (portal, browser) = (Server::start(&mut folder.command(&sources)), Browser::start());
    let count = |selector: &str| {
        browser.evaluate(&format!("document.querySelectorAll('{selector}').length"))
    };
    let reload = || {
        let address = browser.evaluate("location.pathname + location.search");
        portal.get(address.as_str().unwrap()).header("Cache-Control", "no-cache").send().unwrap();
        browser.open(&format!("{}{}", portal.url, address.as_str().unwrap()));
    };

    let item = format!("{}/lookup?q=CN-410-H", portal.url);
    browser.open(&item);
    browser.find(Locator::Css("#geometry figure.turnable"));
    browser.sees("6 constraints: 5 hold, 1 not checked");
    assert!(browser.text("#geometry .legend").contains("Linked from body"));
    browser.assert_usable("geometry-item");
    browser.click(Locator::Css("a[href$='from=behind']"));
    eventually("it turns on the item's page", || shows(&browser.evaluate(FACES), "FACE back"));
    assert_eq!(browser.evaluate("location.href"), item);
    browser.click(Locator::Css("#geometry a"));
    browser.find(Locator::Css("#drawing"));
    browser.find(Locator::Css("figure.turnable"));
    assert_eq!(browser.text("h1"), "Head <b>\"");
    assert!(browser.text(".legend").contains("Linked from body"));
    browser.sees("6 constraints: 5 hold, 1 not checked");
    let above = browser.evaluate(FACES);
    assert!(
        shows(&above, "FACE top of body/body.pml")
            && shows(&above, "FACE crown")
            && !shows(&above, "FACE base")
    );

    browser.click(Locator::Css("#constraints tbody tr"));
    assert_eq!(count(".lit path"), 2);
    browser.assert_usable("geometry-model");

    browser.evaluate("document.querySelector('#drawing').focus()");
    browser.press(&"\u{e013}".repeat(7));
    eventually("the keys turn it over", || shows(&browser.evaluate(FACES), "FACE base"));
    for (kind, y) in
        [("touchStart", 100), ("touchMove", 160), ("touchMove", 260), ("touchEnd", 260)]
    {
        let points = if kind == "touchEnd" { json!([]) } else { json!([{ "x": 300, "y": y }]) };
        browser
            .devtools("Input.dispatchTouchEvent", json!({ "type": kind, "touchPoints": points }));
    }
    eventually("a finger turns it back", || shows(&browser.evaluate(FACES), "FACE crown"));

    // The script paints what the server does.
    browser.click(Locator::Css("a[href$='from=behind']"));
    browser
        .evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
    let scripted = browser.evaluate(FACES);
    browser.devtools("Emulation.setScriptExecutionDisabled", json!({ "value": true }));
    browser.open(&format!("{}/geometry?site=head&model=head.pml", portal.url));
    browser.click(Locator::Css("a[href$='from=behind']"));
    browser.find(Locator::Css("a[href$='from=behind'][aria-current]"));
    assert_eq!((count(".turnable"), browser.evaluate(FACES)), (json!(0), scripted.clone()));
    assert!(shows(&scripted, "FACE back") && !shows(&above, "FACE back"));
    browser.open(&item);
    eventually("the still picture loads", || {
        browser.evaluate("(it => (it.scrollIntoView(), it.naturalWidth > 0 && it.alt.includes('head.pml')))(document.querySelector('#geometry img'))") == true
    });
    browser.click(Locator::Css("#geometry a"));
    browser.find(Locator::Css("#drawing"));
    browser.devtools("Emulation.setScriptExecutionDisabled", json!({ "value": false }));

    folder.write("body/body.pml", BODY.replace("z=\"12\"", "z=\"11\""));
    eventually("the change arrives", || {
        reload();
        count("#alarm") == 1
    });
    assert_eq!(browser.text("#alarm"), "This design has 2 broken constraints.");
    assert!(browser.text("#changes").contains("Point p1 moved from (0, 0, 12) to (0, 0, 11)"));
    assert_eq!(count("#drawing .broken"), 3);
    browser.assert_usable("geometry-broken");
    browser.open(&item);
    browser.find(Locator::Css("#geometry figure.turnable"));
    assert_eq!(browser.text("#geometry .notice"), "This design has 2 broken constraints.");

    drop(body);
    let fresh = |path: &str| portal.get(path).header("Cache-Control", "no-cache").send().unwrap();
    let page = fresh("/geometry?site=head&model=head.pml").text().unwrap();
    assert!(
        page.contains("id=\"incomplete\"") && page.contains("1 holds, 5 not checked"),
        "{page}"
    );
    assert!(
        fresh("/geometry.svg?site=head&model=head.pml").text().unwrap().contains(">Incomplete<")
    );
    assert_eq!(fresh("/geometry?site=head&model=head.pml&from=inside").status(), 400);
}

#[test]
fn an_items_page_bears_the_marking_of_what_its_models_link_to() {
    let body = BODY.replace("distribution=\"A\"", "distribution=\"D\"");
    let files = [("body/body.pml", &*body), ("head/head.pml", HEAD), ("head/spare.pml", HEAD)];
    let (portal, browser) = (Shared::start(&files), Browser::start());
    let show = || {
        browser.open(&format!("{}/lookup?q=CN-410-H", portal.server.url));
        eventually("both models are drawn", || {
            browser.evaluate("document.querySelectorAll('#geometry .turnable').length") == 2
        });
    };
    show();
    assert_eq!(browser.text("#marking"), "Distribution A");
    assert!(!browser.text("#geometry").contains("Linked from"));

    portal.reader("designer", "A,D");
    browser.sign_in(&portal, "designer");
    show();
    assert_eq!(browser.text("#marking"), "Distribution A · Geometry: Distribution D");
    assert!(browser.text("footer.restricted").ends_with("Geometry: Distribution D"));
    let hatched = "[...document.querySelectorAll('figure > svg')].every(svg =>
        svg.querySelector(svg.querySelector('[fill^=url]').getAttribute('fill').slice(4, -1)))";
    assert_eq!(browser.evaluate(hatched), true);
    browser.assert_usable("geometry-marked");
}
