//! Accounts as their owners and the operator change them.

use serde_json::{Value, json};

use super::{Agent, PARTS, PASSWORD, assert_not_kept, run, trail};
use crate::support::Shared;
use crate::support::answers::{assert_has, links};

const ACCOUNTS: &str = "/api/v1/accounts";

#[test]
fn the_operator_manages_accounts_through_the_api() {
    let portal = Shared::start(&[PARTS]);
    let operator = portal.operator();
    let new = json!({ "name": "buyer@depot", "may_see": "d, export", "sites": ["Depot"], "email": "buyer@example.org" });
    let (status, added) = operator.sends(ACCOUNTS, &new);
    assert_eq!(
        (status, &added["may_see"], &added["sites"]),
        (201, &json!("A,D,export"), &json!(["depot"]))
    );
    assert_eq!(operator.sends(ACCOUNTS, &json!({ "name": "BUYER@depot" })).0, 409);
    for faulty in [
        json!({}),
        json!({ "name": "" }),
        json!({ "name": ".." }),
        json!({ "name": "a/b" }),
        json!({ "name": "\u{43E}perator" }),
        json!({ "name": "x".repeat(65) }),
        json!({ "name": "x", "may_see": "everything" }),
        json!({ "name": "x", "sites": ["nowhere"] }),
        json!({ "name": "x", "email": "a@example.org\r\nBcc: b@example.org" }),
        json!({ "name": "x", "password": PASSWORD }),
    ] {
        assert_eq!(operator.sends(ACCOUNTS, &faulty).0, 400, "{faulty}");
    }
    assert_eq!(operator.status(&format!("{ACCOUNTS}/x")), 404);

    let one = format!("{ACCOUNTS}/buyer@depot");
    let link = operator.sends(&format!("{one}/link"), &json!({})).1;
    let (_, key) = link["url"].as_str().unwrap().split_once("/set-password?key=").unwrap();
    let mut buyer = Agent::new(&portal);
    buyer.set_password(key, PASSWORD);
    assert_not_kept(&portal, key);
    let offered = links(&buyer.get("/account").body);
    assert!(
        ["/watches", "/sites/depot", "/audit"].iter().all(|it| offered.contains(&(*it).to_owned()))
    );
    assert!(!offered.contains(&"/admin".to_owned()));
    assert_eq!([buyer.get(ACCOUNTS).status, buyer.get("/admin/accounts").status], [403; 2]);

    let changed = operator.sends(&one, &json!({ "may_see": "C", "email": null })).1;
    assert_eq!((&changed["email"], &changed["sites"]), (&Value::Null, &json!(["depot"])));
    assert_eq!(buyer.level().unwrap(), "A,C,unmarked");
    assert_eq!(operator.delete(&one).send().unwrap().status(), 204);
    operator.sends(ACCOUNTS, &new);
    assert_eq!(buyer.level(), None);
    assert_has(
        &trail(&portal),
        &[
            "operator|administration|added the account buyer@depot: rights A,D,export; role administrator of depot",
            "operator|administration|made a link that sets the password of buyer@depot",
            "changed the account buyer@depot: rights A,C (was A,D,export); e-mail none (was buyer@example.org)",
            "operator|administration|removed the account buyer@depot",
        ],
    );
}

#[test]
fn the_last_operator_cannot_be_lost_by_any_way() {
    let portal = Shared::start(&[]);
    let script = portal.operator();
    assert_eq!(script.sends(&format!("{ACCOUNTS}/operator"), &json!({ "operator": false })).0, 409);
    // From here on, `operator` is no stand-in, since it has no password.
    let mut chief = Agent::of(&portal, "chief", &["--operator"]);
    for deed in ["save", "disable", "remove"] {
        chief.post("/admin/accounts/chief", &[("do", deed)]).says(409, "without an operator");
    }
    for command in
        [&["set", "chief", "--operator", "false"][..], &["disable", "chief"], &["remove", "chief"]]
    {
        run(&portal, &[&["user"], command].concat()).exits(2).says("without an operator");
    }
    assert_eq!(script.delete(&format!("{ACCOUNTS}/chief")).send().unwrap().status(), 409);
    assert_eq!(chief.get("/admin/accounts").status, 200);
    assert!(!trail(&portal).contains("changed the account"));

    portal.give_password("operator");
    assert_eq!(chief.post("/admin/accounts/chief", &[("do", "save")]).status, 303);
    assert_eq!(chief.get("/admin/accounts").status, 403);
}

#[test]
fn a_change_that_cannot_be_audited_is_not_made() {
    let portal = Shared::start(&[]);
    let (operator, reader) = (portal.operator(), portal.reader("reader", "A"));
    portal.sql("ALTER TABLE audit RENAME TO gone");
    assert_eq!(operator.sends(&format!("{ACCOUNTS}/reader"), &json!({ "may_see": "D" })).0, 503);
    assert_eq!(reader.json("/api/v1/account")["may_see"], "A");
}

#[test]
fn an_owner_changes_their_address_and_password_and_nothing_else() {
    const NEW: &str = "nine lamps along the quay";
    let portal = Shared::start(&[]);
    let script = portal.reader("script", "A");
    for wish in [json!({ "may_see": "D" }), json!({ "operator": true, "email": "a@example.org" })] {
        assert_eq!(script.sends("/api/v1/account", &wish).0, 403);
    }
    let changed = script.sends("/api/v1/account", &json!({ "email": "a@example.org" })).1;
    assert_eq!(changed["email"], "a@example.org");

    let (mut owner, mut elsewhere) = (Agent::of(&portal, "reader", &[]), Agent::new(&portal));
    owner.post("/account/email", &[("email", "nobody")]).says(400, "cannot be used");
    owner.post("/account/email", &[("email", " b@example.org "), ("operator", "on")]);
    let account = owner.get("/api/v1/account").json();
    assert_eq!((&account["email"], &account["operator"]), (&json!("b@example.org"), &json!(false)));

    elsewhere.sign_in("reader", PASSWORD);
    let (link, mut thief) = (portal.link_key("reader"), owner.copy(&portal));
    let mut change = |present, new| {
        owner.post("/account/password", &[("present", present), ("password", new), ("again", new)])
    };
    change("a guess", NEW).says(403, "not your present password");
    change(PASSWORD, "short").says(400, "12 to 256");
    assert!(elsewhere.level().is_some());
    assert_eq!(change(PASSWORD, NEW).status, 303);
    assert_eq!([(); 6].map(|()| change("a guess", NEW).status), [403, 403, 403, 403, 403, 429]);
    assert!(owner.level().is_some());
    assert_eq!([elsewhere.level(), thief.level()], [None, None]);
    assert_eq!(thief.set_password(&link, PASSWORD).status, 403);
    assert_eq!([PASSWORD, NEW].map(|it| elsewhere.sign_in("reader", it).status), [403, 303]);
    assert_has(&trail(&portal), &["reader|administration|changed the password of reader"]);
}

#[test]
fn commands_change_only_what_they_name_and_long_lists_come_whole() {
    let portal = Shared::start(&[PARTS]);
    let operator = portal.operator();
    run(&portal, &["user", "add", "two words"]).exits(2).says("name starts with");
    run(&portal, &["user", "add", "keeper", "--may-see", "A,D", "--sites", "depot"]).exits(0);
    run(&portal, &["user", "set", "keeper"]).exits(2);
    run(&portal, &["user", "set", "keeper", "--email", "k@example.org", "--operator"]).exits(0);
    let row = || {
        let list = run(&portal, &["user", "list"]).exits(0).stdout;
        list.lines().nth(1).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        row(),
        "keeper A,D operator, administrator of depot no password never k@example.org"
    );
    run(&portal, &["user", "set", "keeper", "--sites", "", "--email", "", "--operator=false"])
        .exits(0);
    assert_eq!(row(), "keeper A,D reader no password never");
    run(&portal, &["user", "remove", "keeper"]).exits(0);

    let many = "WITH RECURSIVE up (n) AS (SELECT 100 UNION ALL SELECT n + 1 FROM up WHERE n < 349)
                INSERT INTO account (name, may_see, created) SELECT 'user' || n, 'A', 0 FROM up";
    portal.sql(many);
    assert_eq!(run(&portal, &["user", "list"]).stdout.lines().count(), 252);
    let page = |query: &str| {
        let page = operator.json(&format!("{ACCOUNTS}?{query}"));
        (page["accounts"].as_array().unwrap().len(), page["next"].clone())
    };
    assert_eq!(page(""), (200, json!("user298")));
    assert_eq!(page("after=user298"), (51, Value::Null));
    assert_eq!(page("find=USER34"), (10, Value::Null));
    assert!(
        links(&operator.text("/admin/accounts"))
            .contains(&"/admin/accounts?find=&after=user298".to_owned())
    );
}
