//! From a supplier's page to a library that a site serves.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use fantoccini::Locator;
use fantoccini::key::Key;
use reqwest::blocking::Response;
use reqwest::blocking::multipart::{Form, Part};
use serde_json::json;

use crate::support::answers::{assert_has, words};
use crate::support::{Browser, Folder, Reply, Server, Stub};

const EXAMPLE: &str = include_str!("../../examples/capture/bearings.html");
const PARTS: (&str, &str) = ("depot/parts.csv", "part_number,name\n100-1,BRACKET\n");

fn portal(folder: &Folder) -> Server {
    Server::start(&mut folder.command(&["serve", "depot"]))
}

/// Presses a button, and waits for the next page.
fn submit(browser: &Browser, button: &str) {
    browser.evaluate("document.body.dataset.left = 'yes'");
    browser.click(Locator::Css(button));
    browser.find(Locator::Css("body:not([data-left]) .colophon"));
}

#[test]
fn a_page_is_captured_looks_as_before_and_is_selected_from() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let beacon = Stub::start(move |_, _| {
        counter.fetch_add(1, Ordering::SeqCst);
        Reply::new(404, "")
    });
    let traces = format!(
        "<script>window.trace = 1; fetch('{0}/script')</script><img src='{0}/picture' onerror='window.trace = 1'>",
        beacon.url
    );
    let original = EXAMPLE
        .replace("<td>TW-2020", &format!("<td>TW-2020{traces}"))
        .replace("and pumps.", "and pumps. &lt;img src=x onerror=window.trace=1&gt;");
    let folder = Folder::with(&[PARTS, ("bearings.html", &original)]);
    let (portal, browser) = (portal(&folder), Browser::start());
    let path = folder.path().join("bearings.html").display().to_string();
    let choose = |selector: &str, value: &str| {
        browser.click(Locator::Css(&format!("{selector} option[value={value}]")));
    };
    let value = |id: &str| browser.evaluate(&format!("document.getElementById('{id}').value"));
    let assert_no_trace = || assert_eq!(browser.evaluate("window.trace"), json!(null));

    browser.open(&portal.url);
    submit(&browser, "a[href='/library/capture']");
    browser.runtime.block_on(browser.find(Locator::Id("file")).send_keys(&path)).unwrap();
    submit(&browser, "#upload");
    assert_has(
        &browser.text("main"),
        &["Table 1: Deep groove ball bearings", "TW-2020", "Table 2: Shaft collars"],
    );
    assert_no_trace();

    submit(&browser, "[name=pick][value='0']");
    assert_eq!([value("c4_symbol"), value("c4_unit"), value("decimal_mark")], ["C", "kN", "point"]);
    for (field, text) in [
        ("p0_name", "load"),
        ("p0_symbol", "P"),
        ("p0_unit", "kN"),
        ("p1_name", "speed"),
        ("p1_symbol", "n"),
        ("p1_unit", "r/min"),
        ("p2_name", "life"),
        ("p2_symbol", "L10h"),
        ("p2_unit", "h"),
        ("p2_value", "(C / Q)^3 * 1e6 / (60 * n)"),
        ("supplier_name", "</script><script>window.escaped = 1</script>"),
    ] {
        browser.fill(&format!("#{field}"), text);
    }
    choose("#p2_kind", "derived");
    submit(&browser, "#document");
    assert_has(&browser.text("#verdict"), &["Nothing was downloaded", "2 errors"]);
    assert_has(&browser.text("#supplier-remarks"), &["The supplier has no code"]);
    assert_has(&browser.text("#p2-remarks"), &["Q is no property"]);
    assert_eq!([value("p2_value"), value("p2_kind")], ["(C / Q)^3 * 1e6 / (60 * n)", "derived"]);
    assert_has(&browser.text("#parts"), &["TW-2520 25 52 15 14.8 7.7 15000"]);
    browser.assert_usable("capture-describe");
    assert_no_trace();

    browser.fill("#supplier", "TARNWICK");
    browser.fill("#p2_value", "(C / P)^3 * 1e6 / (60 * n)");
    browser.fill("#p0_value", "1");
    browser.fill("#p1_value", "3000");
    submit(&browser, "#check");
    assert_has(&browser.text("#parts"), &["TW-2520 25 52 15 14.8 7.7 15000 18010"]);
    submit(&browser, "#keep");
    browser.assert_usable("capture-pick");
    submit(&browser, "[name=pick][value='1']");
    assert_eq!(value("supplier"), "TARNWICK");
    browser.click(Locator::Id("document"));
    folder.write("tarnwick/bearings.html", browser.downloaded("bearings.html"));
    browser.click(Locator::Id("part21"));
    folder.write("bearings.p21", browser.downloaded("bearings.p21"));
    assert_eq!(calls.load(Ordering::SeqCst), 0);

    let look = |name: &str| {
        browser.open(&format!("file://{}", folder.path().join(name).display()));
        assert_eq!(browser.evaluate("[window.trace, window.escaped]"), json!([1, null]));
        browser.runtime.block_on(browser.client.screenshot()).unwrap()
    };
    assert!(look("bearings.html") == look("tarnwick/bearings.html"));
    assert_ne!(calls.load(Ordering::SeqCst), 0);

    let site = Server::start(&mut folder.command(&["site", "serve", "tarnwick"]));
    let selector = Server::start(&mut folder.command(&["serve", &site.url]));
    browser.open(&format!("{}/library", selector.url));
    browser.click(Locator::LinkText("Deep groove ball bearings"));
    browser.evaluate("document.querySelector('#selection summary').focus()");
    browser.press(&Key::Enter.to_string());
    browser.fill("[name='is.d']", "25");
    browser.fill("[name='is.L10h']", ">= 10000");
    browser.fill("[name='given.P']", "1.5");
    submit(&browser, "#selection button");
    assert_has(&browser.text("#summary"), &["1 of 5 parts"]);
    assert_has(&browser.text(".library-parts tbody"), &["TW-2530"]);

    assert_commands_select(&folder, [&site.url, "bearings.p21"]);
}

fn assert_commands_select(folder: &Folder, sources: [&str; 2]) {
    for source in sources {
        let select = |family: &str, more: &[&str]| {
            let arguments = ["library", "select", family, "--from", source, "--format", "csv"];
            folder.pdml(&[&arguments, more].concat()).exits(0).stdout
        };
        let asked =
            ["--given", "P=1", "--given", "n=3000", "--where", "d = 25", "--where", "life < 20000"];
        let bearings = select("Deep groove ball bearings", &asked);
        // (14.8 / 1)^3 million turns, at 180,000 an hour, last 18,009.96 hours.
        assert_has(&bearings, &["TW-2520", "18009.9"]);
        assert_eq!(bearings.lines().count(), 2, "{bearings}");
        assert_has(&select("Shaft collars", &["--where", "bore > 1"]), &["TC-20", "0.6875"]);
    }
}

fn post(portal: &Server, form: Form) -> Response {
    portal.post("/library/capture").multipart(form).send().unwrap()
}

fn upload(portal: &Server, page: &str) -> Response {
    post(portal, Form::new().part("file", Part::text(page.to_owned()).file_name("pins.html")))
}

/// Sends a page's hidden and typed fields back, with these.
fn answer(portal: &Server, page: &str, fields: &[(&'static str, &'static str)]) -> Response {
    let inputs = page.split("<input").skip(1).filter_map(|tag| {
        let attribute = |name| tag.split_once(name)?.1.split('"').next().map(str::to_owned);
        attribute(" name=\"").zip(attribute(" value=\""))
    });
    let given = fields.iter().map(|it| (it.0.to_owned(), it.1.to_owned()));
    post(
        portal,
        inputs.chain(given).fold(Form::new(), |form, (name, value)| form.text(name, value)),
    )
}

#[test]
fn any_portal_takes_the_next_step_and_a_site_notices_moved_columns() {
    const PINS: &str = "<h1>Pins</h1><table><tr><th>Part no.<th>d (mm)<th>L (mm)\
                        <tr><td>P-1<td>4<td>20<tr><td>P-2<td>6<td>ask<tr><td>P-3<td>8<td>40</table>";
    let folder = Folder::with(&[PARTS, ("depot/plain.html", PINS)]);
    let (one, other) = (portal(&folder), portal(&folder));
    let refusal = upload(&one, "<p>No tables");
    assert_eq!(refusal.status(), 422);
    assert_has(&refusal.text().unwrap(), &["The page has no table", "type=\"file\""]);

    let tables = upload(&one, PINS).text().unwrap();
    let form = answer(&other, &tables, &[("pick", "0")]).text().unwrap();
    let typed = [
        ("supplier", "ACME"),
        ("name", "Pins"),
        ("c0_holds", "part_number"),
        ("action", "document"),
    ];
    let download = answer(&one, &form, &typed);
    for (name, value) in [
        ("content-disposition", "attachment; filename=\"pins.html\""),
        ("content-security-policy", "sandbox; default-src 'none'"),
        ("x-content-type-options", "nosniff"),
    ] {
        assert_eq!(download.headers()[name], value);
    }
    let document = download.text().unwrap();
    let check = |page: &str| {
        folder.write("depot/pins.html", page);
        folder.pdml(&["site", "check", "depot"])
    };
    check(&document)
        .prints("a semantic document in UTF-8; 1 family, 3 properties, 3 parts")
        .prints("pins.html, row 3: family PINS, column 3: \"ask\" is not one number")
        .prints("Passed over:\n  plain.html");
    folder.pdml(&["lookup", "P-1", "--from", "depot"]).exits(0).prints("Pins");
    check(&document.replace("x-plib", "gone")).prints("has anchors, and no semantic part");

    let moved = document.replace("<th>d (mm)<th>L (mm)", "<th>L (mm)<th>d (mm)");
    check(&moved).exits(2).says("column 2 was \"d (mm)\" and is now \"L (mm)\"");
    let tables = upload(&one, &moved).text().unwrap();
    assert_has(&words(&tables), &["The table has changed", "once its errors are mended"]);
    let form = answer(&one, &tables, &[("pick", "0")]).text().unwrap();
    assert_has(&words(&form), &["Each description has followed", "no errors"]);
    let removed = answer(&one, &tables, &[("remove", "0")]).text().unwrap();
    assert_has(&words(&removed), &["Pick a table", "Table 1: Pins"]);
}
