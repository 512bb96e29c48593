//! From a dead number to a bearing that lasts, its drawing and its NSN.

use fantoccini::Locator::{Css, LinkText, XPath};

use crate::support::answers::assert_has;
use crate::support::{Browser, Server, command};

#[test]
fn a_bearing_is_found_by_what_it_must_do() {
    let (portal, browser) = (Server::start(&mut command(["demo"])), Browser::start());
    browser.open(&portal.url);
    browser.click(LinkText("3110-00-000-7100"));
    browser.click(LinkText("Parts like this"));
    browser.sees("Alike is not interchangeable");
    assert_has(
        &browser.text("#like-parts tbody tr"),
        &["DB-6201-R", "BORE DIAMETER 12 mm", "SEAL"],
    );
    assert_has(&browser.text("#like-items"), &["3110-00-000-7201", "32.0 MILLIMETERS"]);
    browser.assert_usable("library-like");

    browser.click(LinkText("Library"));
    browser.sees("4 families and 27 parts");
    browser.assert_usable("library");
    browser.click(LinkText("rolling bearing"));
    browser.fill("[name='is.d']", "12..20");
    browser.fill("[name='is.life']", "> 10000\u{e007}");
    browser.sees("Give a value for Fr");
    browser.click(Css("[name='unit.Fr'] [value=N]"));
    browser.fill("[name='given.Fr']", "1000");
    browser.fill("[name='given.n']", "3000\u{e007}");
    browser.sees("4 of 14 parts");
    browser.sees("1 part left out for want of a value");
    browser.click(XPath("//th/a[.='Life']"));
    browser.find(Css("[aria-sort=ascending]"));
    assert_has(&browser.text(".library-parts tbody tr"), &["DB-6303", "parts-maker", "14,285"]);
    browser.assert_usable("library-family");

    browser.click(Css("[aria-label='Compare DB-6303']"));
    browser.click(Css("[aria-label='Compare DB-6204']"));
    browser.click(XPath("//button[starts-with(., 'Compare')]"));
    browser.sees("Side by side");
    let differing = browser
        .evaluate("[...document.querySelectorAll('.differs th')].map(it => it.innerText).join()");
    assert_eq!(differing, "Bore,Life,Load rating,Limiting speed,Mass,NSN");
    browser.assert_usable("library-comparison");

    browser.click(LinkText("DB-6204"));
    browser.sees("The dot marks 18,010 h at 1,000 N.");
    browser.assert_usable("library-part");
    browser.fill("[name='given.n']", "20000\u{e007}");
    browser.sees("Ruled out in this context: the speed is above its limit");
    browser.click(LinkText("Download DXF"));
    assert!(browser.downloaded("DB-6204.dxf").contains("CIRCLE"));
    browser.click(LinkText("3110-00-000-7204"));
    browser.sees("BEARING,BALL,ANNULAR");
}
