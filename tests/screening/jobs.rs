//! The pages: progress, the result, and who may open it.

use std::fmt::Write;
use std::sync::{Arc, RwLock};

use fantoccini::Locator;
use reqwest::blocking::multipart::Form;
use serde_json::json;

use super::{Desk, SUPPLY, each};
use crate::support::answers::assert_has;
use crate::support::{Browser, Caller, Folder, Reply, Shared, Stub, eventually};

/// Sends the form, and gives the address of the result once that is there.
fn submit(caller: &Caller, list: &str) -> String {
    let form = Form::new().text("list", list.to_owned());
    let response = caller.post("/screen").multipart(form).send().unwrap();
    assert_eq!(response.status(), 303);
    let path = response.headers()["location"].to_str().unwrap().to_owned();
    eventually("the list is screened", || caller.status(&format!("/api/v1{path}")) == 200);
    path
}

#[test]
fn a_new_user_screens_a_file_in_a_browser_with_no_script() {
    let gate = Arc::new(RwLock::new(()));
    let closed = Arc::clone(&gate);
    let slow = Stub::start(move |path, _| {
        let _open = path.ends_with("/records").then(|| closed.read());
        let is_search = path.ends_with("/search");
        Reply::new(200, if is_search { r#"{"keys": []}"# } else { "<pdml_answer total=\"0\"/>" })
    });
    let mut list = "Number,Qty,Wanted by\n6379541,4,Hangar 2\n5310-00-000-0001,1,Depot\n\
                    4410,2,\n5.31001E+12,1,\n5310-00-000-0002,6,\n6379541,1,\n"
        .to_owned();
    (0..200).for_each(|at| writeln!(list, "X-{at},1,").unwrap());
    let files = Folder::with(&[("list.csv", &list)]);
    let desk = Desk::among(Folder::with(&[SUPPLY]), [SUPPLY.0.into(), format!("far={}", slow.url)]);
    let browser = Browser::start();
    browser.open(&format!("{}/screen", desk.server.url));
    browser.assert_usable("screen-form");
    browser.click(Locator::Id("screen"));
    browser.sees("Paste some numbers");

    browser.devtools("Emulation.setScriptExecutionDisabled", json!({ "value": true }));
    let (held, file) = (gate.write(), browser.find(Locator::Id("file")));
    let path = files.path().join("list.csv");
    browser.runtime.block_on(file.send_keys(path.to_str().unwrap())).unwrap();
    browser.click(Locator::Id("screen"));
    browser.sees("0 of 204 different numbers are done");
    drop(held);
    browser.sees(
        "206 rows: 2 found, 1 order another, 1 cannot be ordered, 1 ambiguous, 200 not found",
    );
    browser.devtools("Emulation.setScriptExecutionDisabled", json!({ "value": false }));
    browser.click(Locator::LinkText("Next"));
    browser.sees("Rows 201 to 206 of 206");
    browser.fill("[name=text]", "0\u{E007}");
    browser.sees("Rows 1 to ");
    browser.assert_usable("screen-result");
    browser.click(Locator::LinkText("Order another (1)"));
    browser.sees("Rows 1 to 1 of 1");
    assert_has(&browser.text("#rows"), &["Order 5310-00-637-9541 instead.", "Depot"]);
    browser.click(Locator::Id("csv"));
    let csv = browser.downloaded("screened-order-other.csv");
    assert!(csv.lines().count() == 2 && csv.contains("3,5310-00-000-0001,order_other"), "{csv}");
}

#[test]
fn a_result_is_its_owners_and_is_audited_and_marked() {
    let items = "nsn,name,distribution\n5310-00-000-0001,WASHER,A\n5310-00-000-0002,FUZE,D\n";
    let shared = Shared::start(&[("catalog/items.csv", items)]);
    let (owner, other) = (shared.reader("owner", "A,D"), shared.reader("other", "A,D"));
    let (public, list) = (shared.anonymous(), "5310-00-000-0001\n5310-00-000-0002");

    let path = submit(&owner, list);
    let api = format!("/api/v1{path}");
    assert_has(&owner.reads(&path), &["FUZE", "Distribution D", "Complete for the access level"]);
    assert_has(&owner.text(&format!("{api}?format=csv")), &[",access\n", "Distribution D"]);
    for stranger in [&other, &public] {
        assert_eq!([stranger.status(&path), stranger.status(&api)], [404, 404]);
        assert_eq!(stranger.post(&path).send().unwrap().status(), 404);
    }
    let open = public.json(&format!("/api/v1{}", submit(&public, list)));
    assert_eq!(each(&open["rows"], "status"), ["found", "not_found"]);
    assert!(!open.to_string().contains("FUZE"));

    let trail = shared
        .account("auditor", &["--operator", "--may-see", "A,D"])
        .text("/api/v1/audit?account=owner");
    assert_has(&trail, &["a list of 2 numbers", "download", "Distribution D", "catalog"]);
    assert!(!trail.contains(&path), "{trail}");

    shared.store().execute("UPDATE account SET may_see = 'A' WHERE name = 'owner'", []).unwrap();
    assert_eq!([owner.status(&path), owner.status(&api)], [410, 410]);
    let again = owner.post(&path).send().unwrap();
    let again = format!("/api/v1{}", again.headers()["location"].to_str().unwrap());
    eventually("the list is screened again", || owner.status(&again) == 200);
    assert_eq!(each(&owner.json(&again)["rows"], "status"), ["found", "not_found"]);
}
