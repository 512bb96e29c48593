//! Drawings as a new user meets them.

use fantoccini::Locator::{Css, LinkText, XPath};
use serde_json::json;

use crate::support::{Browser, Server, command, corpus, eventually};

#[test]
fn a_part_leads_to_its_current_drawing_and_an_old_revision_is_marked_even_in_print() {
    let (portal, browser) = (Server::start(&mut command(["demo"])), Browser::start());
    browser.open(&portal.url);
    browser.fill("[name=q]", "8-6515-3\n");
    browser.click(LinkText("Drawings"));
    browser.sees("Drawings and documents of");
    browser.assert_usable("drawings");
    browser.click(LinkText("8-6515"));
    browser.sees("Revision C is the latest approved revision.");
    assert_eq!(browser.text("#cautions"), "No site offers sheet 3 of revision C.");
    browser.click(LinkText("2"));
    browser.sees("8-6515 revision C, sheet 2");
    eventually("the sheet is drawn", || {
        browser.evaluate("document.querySelector('.plate img').naturalWidth") == 2200
    });

    browser.click(LinkText("B superseded"));
    assert_eq!(browser.text(".stamp"), "SUPERSEDED");
    browser.click(Css("[aria-label='Zoom in']"));
    browser.assert_usable("drawing");
    browser.click(LinkText("Download the original"));
    assert!(browser.downloaded_bytes("8-6515_B_1.tif").starts_with(b"II*"));
    browser.click(XPath("//nav[@aria-label='Revision']/a[starts-with(., 'D')]"));
    browser.sees("Revision D: not approved.");
    browser.devtools("Emulation.setEmulatedMedia", json!({ "media": "print" }));
    assert_eq!(browser.text(".stamp"), "NOT APPROVED");
    assert!(browser.text(".plate figcaption").contains("Distribution A"));
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn a_real_pdf_is_shown_in_the_page() {
    let mut serve = command(["serve", "--site-timeout", "120"]);
    let (portal, browser) =
        (Server::start(serve.arg(corpus("federation/engine-manual"))), Browser::start());
    browser.open(&format!("{}/drawing?q=TO-38V1-6-4", portal.url));
    browser.sees("Open the PDF");
    // A frame that is refused holds an error page, and starts no viewer.
    eventually("the browser's viewer has started", || {
        browser
            .devtools("Target.getTargets", json!({}))
            .to_string()
            .contains("mhjfbmdgcfjbbpaeojofohoefgiehjai")
    });
    browser.assert_usable("drawing-pdf");
}

#[test]
fn words_lead_to_a_document_and_on_to_its_other_language_its_draft_and_its_stale_pdf() {
    let (portal, browser) = (Server::start(&mut command(["demo"])), Browser::start());
    browser.open(&portal.url);
    browser.fill("[name=q]", "fresh grease\n");
    browser.sees("Pump until fresh grease shows");
    browser.assert_usable("text-matches");
    browser.click(LinkText("revision en.B.1, sheet 1, page 1"));
    browser.sees("Revision en.B.1 is the latest approved revision in English.");
    browser.sees("(unchanged since en.A.1)");
    browser.assert_usable("versions");
    browser.click(LinkText("2"));
    browser.sees("en-B-2.pdf is stale");
    browser.click(LinkText("en-B-2.pdf"));
    assert_eq!(browser.text(".stamp"), "STALE RENDITION");
    browser.assert_usable("versions-stale");

    browser.click(LinkText("Finnish"));
    browser.sees("Revision fi.A.1 is the latest approved revision in Finnish.");
    assert_eq!(browser.text("h1"), "Saranoiden voitelu");
    browser.click(XPath("//*[@id='tree']//a[.='fi.B.1']"));
    browser.sees("Revision fi.B.1: not approved.");
    browser.devtools("Emulation.setEmulatedMedia", json!({ "media": "print" }));
    assert_eq!(browser.text(".stamp"), "NOT APPROVED");
}
