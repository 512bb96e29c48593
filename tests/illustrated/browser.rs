//! Illustrated parts as a new user meets them.

use fantoccini::Locator::{Css, LinkText, XPath};
use serde_json::{Value, json};

use crate::support::{Browser, Server, command, corpus, eventually};

const SELECTED: &str =
    "[...document.querySelectorAll('tr[aria-current] .line-numbers a')].map(it => it.textContent)";
const MARKED: &str =
    "[...document.querySelectorAll('.spots [aria-current]')].map(it => it.ariaLabel)";

fn look_up(browser: &Browser, portal: &Server, number: &str) {
    browser.open(&portal.url);
    browser.fill("[name=q]", &format!("{number}\n"));
    browser.click(LinkText("Illustrated parts"));
}

/// Whether nothing covers the middle of the element.
fn is_in_view(browser: &Browser, selector: &str) -> bool {
    let script = format!(
        "(it => {{ const box = it.getBoundingClientRect();
           return it.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)) }})
         (document.querySelector('{selector}'))"
    );
    browser.evaluate(&script) == true
}

fn resize(browser: &Browser, width: u32, height: u32) {
    let metrics =
        json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
    browser.devtools("Emulation.setDeviceMetricsOverride", metrics);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn a_part_number_leads_to_its_callout_in_real_manuals() {
    let sources =
        ["federation/engine-manual", "federation/engine-index", "federation/kit-manual", "s1000d"];
    let portal =
        Server::start(command(["serve", "--site-timeout", "120"]).args(sources.map(corpus)));
    let browser = Browser::start();
    look_up(&browser, &portal, "12532429");
    browser.sees("Figure 23. TURBOCHARGER ASSEMBLY");
    assert_eq!(browser.text("#hint"), "This figure has no hotspots. Look for callout 3.");
    assert_eq!(browser.evaluate(SELECTED), json!(["12532429"]));
    eventually("the figure is drawn", || {
        browser.evaluate("document.querySelector('.plate img').naturalWidth > 999") == true
    });
    assert!(is_in_view(&browser, "#selected") && is_in_view(&browser, ".plate-window"));
    browser.assert_usable("illustrated-engine");

    look_up(&browser, &portal, "MS35338-46");
    browser.sees("is called out in 4 places");
    browser.assert_usable("illustrated-places");
    resize(&browser, 375, 800);
    browser.click(LinkText("Figure 1, item 4"));
    browser.sees("19 alternatives for item 1");
    eventually("the line is in view", || is_in_view(&browser, "#selected"));
    assert!(is_in_view(&browser, ".plate-window"));
    browser.assert_usable("illustrated-alternatives");

    // The bicycle's figures are CGM pictures, with hotspots of their own.
    for (part, name) in
        [("BICYCLE-001/1", "illustrated-bicycle"), ("LRU1010", "illustrated-lights")]
    {
        look_up(&browser, &portal, part);
        browser.find(Css(".spots a"));
        browser.assert_usable(name);
    }
    browser.click(Css(".spots [aria-label='Callout 008']"));
    assert_eq!(browser.text("#selected .callout-link"), "008");
}

#[test]
fn callouts_and_lines_select_each_other_and_ticked_lines_become_a_pick_list() {
    let (portal, browser) = (Server::start(&mut command(["demo"])), Browser::start());
    look_up(&browser, &portal, "3-61018");
    browser.sees("Item 6 is marked.");
    assert_eq!(
        (browser.evaluate(SELECTED), browser.evaluate(MARKED)),
        (json!(["3-61018"]), json!(["Callout 6"]))
    );
    browser.assert_usable("illustrated");

    resize(&browser, 1280, 900);
    browser.click(Css(".spots [aria-label='Callout 14']"));
    assert_eq!(browser.evaluate(SELECTED), json!(["DF300-4"]));
    assert!(is_in_view(&browser, "#selected"));
    browser.runtime.block_on(browser.client.refresh()).unwrap();
    assert_eq!(browser.evaluate(MARKED), json!(["Callout 14"]));
    pans_and_zooms(&browser);
    browser.click(LinkText("11"));
    assert_eq!(browser.evaluate(MARKED), json!(["Callout 11"]));
    assert!(is_in_view(&browser, ".spots [aria-current]"));

    browser.click(Css("[aria-label='Pick 3-61025']"));
    browser.click(LinkText("figure 569, item 1"));
    browser.sees("Figure 569. Center Bomb Door Assembly");
    assert_eq!(browser.evaluate(MARKED), json!(["Callout 1"]));
    browser.click(Css("[aria-label='Pick 8-6530-1']"));
    browser.click(XPath("//button[.='Make a pick list']"));
    browser.fill("[aria-label='Quantity of 8-6530-1']", "7");
    browser.click(XPath("//button[.='Add more lines']"));
    browser.sees("of 2 ticked lines");
    browser.click(XPath("//button[.='Make a pick list']"));
    browser.sees("Listed: 4");
    browser.assert_usable("pick-list");
    browser.click(XPath("//button[.='Download CSV']"));
    let csv = browser.downloaded("pick-list-1B-52H-4.csv");
    let rows: Vec<&str> = csv.lines().skip(1).collect();
    assert!(
        rows[0].contains("5340-00-000-6530,0DEM1,8-6530-1,\"HINGE, Bomb door\",7,,4,PAFZZ"),
        "{csv}"
    );
    assert!(rows[1].starts_with("1B-52H-4,570,11,") && rows.len() == 2, "{csv}");
    browser.devtools("Emulation.setEmulatedMedia", json!({ "media": "print" }));
    let printed = browser.text("main");
    assert!(
        printed.contains("Distribution A")
            && printed.contains("Picked")
            && !printed.contains("Download")
    );
    browser.devtools("Emulation.setEmulatedMedia", json!({ "media": "" }));

    browser.devtools("Emulation.setScriptExecutionDisabled", json!({ "value": true }));
    browser.open(&format!("{}/illustrated?manual=1B-52H-4&figure=570", portal.url));
    browser.sees("Enlarge");
    browser.click(Css(".spots [aria-label='Callout 6']"));
    browser.sees("Item 6 is marked.");
    assert_eq!(browser.evaluate(SELECTED), json!(["3-61018", "3-61018-5"]));
    browser.click(Css("#model [value=B]"));
    browser.click(XPath("//button[.='Show']"));
    browser.sees("For B-52H, 60-9001 and later (B): 1 line for other models left out.");
}

/// Leaves the picture enlarged, with its right edge out of sight.
fn pans_and_zooms(browser: &Browser) {
    let number = |script: &str| browser.evaluate(script).as_f64().unwrap();
    let width = || number("document.querySelector('.plate-stage').offsetWidth");
    let left = || number("document.querySelector('.plate-window').scrollLeft");
    let fitted = width();
    browser.evaluate("document.querySelector('.plate-window').focus()");
    browser.press("++");
    assert!(width() > 2.0 * fitted);
    browser.press("0");
    assert!((width() - fitted).abs() < 1.0);

    let y = number("document.querySelector('.plate-window').getBoundingClientRect().top") + 300.0;
    let touch = |kind: &str, points: Value| {
        browser
            .devtools("Input.dispatchTouchEvent", json!({ "type": kind, "touchPoints": points }));
    };
    let fingers = |apart: i32| json!([{ "x": 300 - apart, "y": y }, { "x": 300 + apart, "y": y }]);
    touch("touchStart", fingers(40));
    touch("touchMove", fingers(100));
    touch("touchEnd", json!([]));
    eventually("two fingers enlarge it", || width() > 2.0 * fitted);

    let mouse = |kind: &str, x: i32| {
        let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1, "deltaX": 0, "deltaY": -100 });
        browser.devtools("Input.dispatchMouseEvent", event);
    };
    let pinched = width();
    mouse("mouseWheel", 300);
    eventually("the wheel enlarges it", || width() > pinched);
    let before = left();
    for (kind, x) in [("mousePressed", 200), ("mouseMoved", 350), ("mouseReleased", 350)] {
        mouse(kind, x);
    }
    assert!((before - left() - 150.0).abs() < 2.0, "{before} to {}", left());
    assert!(!is_in_view(browser, ".spots [data-item=\"11\"]"));
}
