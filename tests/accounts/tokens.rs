//! API tokens.

use serde_json::{Value, json};

use super::{Agent, age, assert_not_kept, run, trail};
use crate::support::answers::assert_has;
use crate::support::{Caller, Shared, eventually};

const OWN: &str = "/api/v1/account";
const TOKENS: &str = "/api/v1/account/tokens";

fn holder(portal: &Shared, token: &str) -> Caller {
    Caller::new(&portal.server.url, Some(token.trim().to_owned()))
}

#[test]
fn a_token_is_shown_once_and_works_until_it_is_revoked() {
    let portal = Shared::start(&[]);
    let mut reader = Agent::of(&portal, "reader", &["--may-see", "A,D"]);
    let page = reader.post("/account/tokens", &[("label", "<b>nightly</b>"), ("days", "")]);
    assert_eq!(page.header("cache-control"), "no-store");
    let (token, shown_again) = (page.secret(), reader.get("/account"));
    shown_again.says(200, "<b>nightly</b>");
    assert!(!shown_again.body.contains(token) && !shown_again.body.contains("<b>"));
    assert!(reader.get(OWN).json()["tokens"][0]["last_used"].is_null());

    let script = holder(&portal, token);
    assert_eq!(script.json(OWN)["may_see"], "A,D");
    eventually("its use is noted", || script.json(OWN)["tokens"][0]["last_used"].is_string());
    assert_not_kept(&portal, token);

    let other = portal.reader("other", "A");
    assert_eq!(other.delete(&format!("{TOKENS}/1")).send().unwrap().status(), 404);
    assert_eq!(script.status(OWN), 200);
    assert_eq!(reader.post("/account/tokens/revoke", &[("id", "1")]).status, 303);
    for refused in [script, holder(&portal, "")] {
        assert_eq!(refused.status("/api/v1/resolve?q=OPEN-1"), 401);
    }
    assert_has(
        &trail(&portal),
        &[
            "reader|administration|created the token 1 (<b>nightly</b>) for reader",
            "reader|administration|revoked the token 1 of reader",
        ],
    );
}

#[test]
fn a_token_expires_and_cannot_make_one_that_outlives_it() {
    let portal = Shared::start(&[]);
    let lasting = portal.reader("reader", "A");
    let (status, issued) = lasting.sends(TOKENS, &json!({ "label": "trial", "days": 2 }));
    assert_eq!(status, 201);
    let trial = holder(&portal, issued["token"].as_str().unwrap());
    for wish in [json!({}), json!({ "days": 30 })] {
        assert_eq!(trial.sends(TOKENS, &wish).1["expires"], issued["expires"]);
    }
    age(&portal, "token", "expires", 47 * 60);
    assert_eq!(trial.status(OWN), 200);
    age(&portal, "token", "expires", 60);
    let refusal: Value = trial.get(OWN).send().unwrap().json().unwrap();
    assert_eq!(refusal["detail"], "the token has expired. Create another");

    for wish in [
        json!({ "days": 0 }),
        json!({ "days": -1 }),
        json!({ "days": 4_000 }),
        json!({ "day": 1 }),
        json!({ "label": "two\nlines" }),
        json!({ "label": "x".repeat(81) }),
        json!(["label", 1]),
    ] {
        assert_eq!(lasting.sends(TOKENS, &wish).1["code"], "invalid_request", "{wish}");
    }
    assert_eq!(lasting.json(OWN)["tokens"].as_array().unwrap().len(), 4);
}

#[test]
fn commands_and_the_operator_list_and_revoke_tokens() {
    let portal = Shared::start(&[]);
    let (operator, first) = (portal.operator(), portal.reader("reader", "A"));
    let create = |flags: &[&str]| {
        let printed =
            run(&portal, &[&["token", "create", "reader"], flags].concat()).exits(0).stdout;
        assert_eq!(printed.lines().count(), 1);
        holder(&portal, &printed)
    };
    let (second, third) = (create(&["--label", "for the ERP", "--days", "30"]), create(&[]));
    let list = run(&portal, &["token", "list", "reader"]).exits(0).prints("for the ERP").stdout;
    assert_eq!(
        list.lines().filter_map(|it| it.split(' ').next()).collect::<Vec<_>>(),
        ["ID", "2", "3", "4"]
    );
    run(&portal, &["token", "list"]).prints("operator");

    run(&portal, &["token", "revoke", "reader"]).exits(2);
    run(&portal, &["token", "revoke", "reader", "1"]).exits(2).says("no token with that id");
    run(&portal, &["token", "revoke", "reader", "2"]).exits(0);
    assert_eq!(operator.delete("/api/v1/accounts/reader/tokens/3").send().unwrap().status(), 204);
    assert_eq!([&first, &second, &third].map(|it| it.status(OWN)), [401, 401, 200]);
    run(&portal, &["token", "revoke", "reader", "--all"]).exits(0);
    assert_eq!(third.status(OWN), 401);
    let fourth = create(&[]);
    assert_eq!(operator.delete("/api/v1/accounts/reader/tokens").send().unwrap().status(), 204);
    assert_eq!(fourth.status(OWN), 401);

    let fifth = create(&[]);
    run(&portal, &["user", "disable", "reader"]).exits(0);
    run(&portal, &["token", "create", "reader"]).exits(2).says("disabled");
    run(&portal, &["user", "enable", "reader"]).exits(0);
    assert_eq!([fifth.status(OWN), operator.status(OWN)], [401, 200]);
    run(&portal, &["token", "create", "nobody"]).exits(2).says("there is no account \"nobody\"");
}
