//! In Chromium.

use fantoccini::Locator::{Css, Id, LinkText, XPath};
use serde_json::json;

use super::provider::{Federated, GROUPS};
use super::{PASSWORD, age, set_up};
use crate::support::{Browser, Folder};

#[test]
fn a_group_at_the_provider_opens_a_distribution_d_record() {
    let (mut it, browser) = (Federated::start(GROUPS, false), Browser::start());
    it.knows("1", json!({ "preferred_username": "engineer", "groups": ["engineers"] }));
    let lookup = format!("{}/lookup?q=SHUT-4", it.portal.server.url);
    browser.open(&lookup);
    assert!(!browser.text("main").contains("ACTUATOR"));
    browser.click(LinkText("Sign in"));
    browser.find(Id("provider"));
    browser.assert_usable("sign-in");
    browser.click(Id("provider"));
    browser.fill("#login", "1");
    browser.click(Id("go"));
    browser.sees("ACTUATOR");
    assert_eq!(browser.text("#marking"), "Distribution D");
    assert_eq!(browser.evaluate("document.cookie"), "");

    age(&it.portal, "session", "used", 61);
    browser.open(&lookup);
    browser.sees("Your session has ended");
    browser.assert_usable("session-ended");
    // The provider remembers them, and sends them straight back.
    browser.click(Id("provider"));
    browser.sees("ACTUATOR");
    browser.click(LinkText("engineer"));
    browser.click(Id("sign-out"));
    browser.sees("You have signed out");
    browser.open(&lookup);
    assert!(!browser.text("main").contains("ACTUATOR"));

    it.portal.reader("local", "D");
    browser.sign_in(&it.portal, "local");
    browser.open(&lookup);
    browser.sees("ACTUATOR");
}

#[test]
fn the_set_up_link_makes_an_operator_who_invites_a_reader() {
    let (folder, browser) = (Folder::with(&[]), Browser::start());
    let (mut portal, url) = set_up::start(&folder);
    let set_password = || {
        browser.fill("#password", PASSWORD);
        browser.fill("#again", PASSWORD);
        browser.click(Id("set-password"));
        browser.sees("Your password is set");
    };
    let link = set_up::printed_link(&mut portal);
    browser.open(&link);
    browser.assert_usable("set-up");
    browser.fill("#name", "chief");
    set_password();
    browser.fill("#label", "Nightly export");
    browser.click(Id("create-token"));
    assert!(browser.text("#secret").starts_with("pdml_"));
    browser.assert_usable("account");
    browser.click(Css("button.danger"));
    browser.sees("The token is revoked");

    browser.click(LinkText("Accounts"));
    browser.click(XPath("//summary[. = 'Add an account']"));
    browser.fill("#name", "new buyer");
    browser.click(Css("[name=right][value=D]"));
    browser.click(Id("add"));
    browser.sees("name starts with");
    browser.assert_usable("accounts");
    browser.fill("#name", "buyer");
    browser.click(Id("add"));
    let invitation = browser.text("#secret");
    browser.assert_usable("one-account");
    browser.click(Css("[name=right][value=export]"));
    browser.click(Css("[value=save]"));
    browser.sees("Saved");

    browser.open(&invitation);
    set_password();
    browser.sees("A, D, export");
    browser.open(&format!("{url}/admin/accounts"));
    browser.sees("Only an operator may do this");
    browser.open(&link);
    browser.sees("This link does not work");
}
