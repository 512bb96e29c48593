//! The pages in Chromium, as a new user meets them.

use fantoccini::Locator::{Css, LinkText, XPath};
use fantoccini::key::Key;
use serde_json::json;

use super::Portal;
use crate::support::answers::assert_has;
use crate::support::{Browser, Server, command, eventually};

fn look_up(browser: &Browser, url: &str, query: &str) {
    browser.open(url);
    browser.fill("input[name=q]", &format!("{query}{}", Key::Enter));
}

#[test]
fn from_an_obsolete_part_to_every_end_item() {
    let catalogue = "nsn,cage,part_number,name,status\n\
        5310-00-637-9541,96906,MS35338-46,\"WASHER,LOCK\",cancelled\n";
    let engines = "parent,parent_name,child,child_cage,quantity,alternate\n\
        5705628,\"ENGINE,DIESEL\",MS35338-46,96906,8,\n5705628,,12532429,7X677,1,\n\
        57K3568,\"ENGINE,DIESEL\",12532429,7X677,1,\n57K3568,,23500350,7X677,2,\n\
        12532429,TURBOSUPERCHARGER,MS35338-46,96906,4,\n\
        23500350,\"PUMP,WATER\",2436163,24617,6,MS35338-46\n";
    let trucks = "parent,parent_name,child,quantity\nM998,\"TRUCK,UTILITY\",5705628,1\n\
        M1097A2,\"TRUCK,UTILITY,HEAVY\",57K3568,1\nM1114,\"TRUCK,ARMORED\",57K3568,1\n\
        M1114,,MS35338-46,12\nM997,\"TRUCK,AMBULANCE\",5705628,1\n";
    let portal =
        Portal::on(&[("supply.csv", catalogue), ("engines.csv", engines), ("trucks.csv", trucks)]);
    let browser = Browser::start();
    look_up(&browser, &portal.server.url, "5310006379541");
    browser.click(LinkText("Where used"));
    browser.sees("Used in 4 end items");
    assert_has(
        &browser.text("#ends"),
        &["12 M997", "12 M998", "4 M1097A2", "16 M1114", "up to 28"],
    );
    let drawn =
        "[...document.querySelectorAll('.ways .end .label')].map(it => it.textContent).sort()";
    assert_eq!(browser.evaluate(drawn), json!(["M1097A2", "M1114", "M997", "M998"]));
    browser.devtools(
        "Emulation.setEmulatedMedia",
        json!({ "features": [{ "name": "prefers-color-scheme", "value": "dark" }] }),
    );
    browser.assert_usable("where-used-dark");
    browser.click(XPath("//p[contains(., 'the end items')]/a[. = 'CSV']"));
    assert_has(&browser.downloaded("5310-00-637-9541.end-items.csv"), &["M998,12,"]);
    browser.click(Css(".ways .end[href*=M1114]"));
    browser.click(LinkText("Structure"));
    browser.sees("× 12");
}

#[test]
fn a_tree_opens_in_place_and_by_keyboard_and_leads_to_a_comparison_and_totals() {
    let (demo, browser) = (Server::start(&mut command(["demo"])), Browser::start());
    look_up(&browser, &demo.url, "8-6500-1");
    browser.click(LinkText("Structure"));
    browser.sees("has 2 lists that differ");
    browser.evaluate("window.isSamePage = true");
    browser.click(Css("[aria-label='Parts of 0DEM1 8-6515-3']"));
    browser.sees("JOINT ASSEMBLY");
    let line = || browser.evaluate("document.activeElement.closest('li')?.id");
    let rivets = || browser.text("#tree").contains("RIVET");
    browser.press(&Key::Down.to_string());
    assert_eq!(line(), "line-1.1");
    browser.press(&Key::Right.to_string());
    browser.sees("RIVET");
    assert!(browser.press(&Key::Right.to_string()).contains("8-6517-1"));
    assert_eq!(
        browser.evaluate("[window.isSamePage, location.search.includes('open=1-1.1')]"),
        json!([true, true])
    );
    browser.assert_usable("tree");
    browser.press(&Key::Left.to_string());
    browser.press(&Key::Left.to_string());
    eventually("the assembly is shut", || {
        browser.evaluate("document.getElementById('line-1.1.1')").is_null()
    });
    assert!(!rivets() && line() == "line-1.1");

    browser.click(LinkText("Compare them"));
    browser.sees("changed");
    assert_has(&browser.text("#comparison tbody tr"), &["DF300-4", "16", "32"]);
    browser.assert_usable("compare");
    browser.click(LinkText("Totals"));
    browser.sees("The totals wait");
    browser.click(XPath("//a[starts-with(., 'Take prime-pdm')]"));
    browser.sees("for 1 end item");
    browser.fill("#count", &format!("10{}", Key::Enter));
    browser.sees("for 10 end items");
    assert_has(&browser.text("#totals"), &["480 DF300-4"]);
    browser.assert_usable("totals");
    browser.open(&format!("{}/where-used?q=4410", demo.url));
    browser.sees("GROMMET");
    browser.assert_usable("choices");
    browser.open(&format!("{}/where-used?q=8-6515-3", demo.url));
    browser.assert_usable("where-used");
}
