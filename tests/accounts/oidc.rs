//! Signing in through an OpenID provider.

use serde_json::json;

use super::provider::{Federated, GROUPS};
use super::{Agent, PASSWORD, age, assert_not_kept, run, trail};
use crate::support::answers::assert_has;
use crate::support::certificates::Ca;
use crate::support::{Caller, Folder};

#[test]
fn groups_give_rights_and_roles_anew_at_each_sign_in() {
    let mut it = Federated::start(GROUPS, false);
    let all = ["engineers", "exporters", "portal-staff", "depot-staff", "choir"];
    let email = "eng@example.org";
    it.knows("1", json!({ "preferred_username": "eng", "groups": all, "email": email, "email_verified": true }));
    let (mut first, answer) = it.sign_in("1");
    assert_eq!(answer.header("location"), "/views?a=1%3B2");
    let account = first.get("/api/v1/account").json();
    assert_eq!(
        json!(["name", "may_see", "operator", "sites", "email"].map(|field| &account[field])),
        json!(["eng", "A,D,export", true, ["depot"], email])
    );
    let token = first.post("/account/tokens", &[]).secret().to_owned();
    let mut script = Agent::with(Caller::new(&it.portal.server.url, Some(token)));
    run(&it.portal, &["user", "set", "eng", "--may-see", "B"]).exits(2).says("from its groups");
    run(&it.portal, &["user", "link", "eng"]).exits(2).says("has no password here");

    it.knows(
        "1",
        json!({ "preferred_username": "renamed", "groups": "engineers", "email": "x@example.org" }),
    );
    let account = it.account("1");
    assert_eq!(
        json!(["name", "operator", "sites", "email"].map(|field| &account[field])),
        json!(["eng", false, [], email])
    );
    assert_eq!([first.level().unwrap(), script.level().unwrap()], ["A,D,unmarked"; 2]);

    // Nobody tells the portal of one who has left, and who never signs in again.
    run(&it.portal, &["user", "set", "eng", "--sites", "depot"]).exits(0);
    age(&it.portal, "account", "confirmed_until", 14 * 24 * 60);
    run(&it.portal, &["user", "list"]).prints("OpenID Connect, lapsed");
    assert_has(
        &script.get("/api/v1/account").body,
        &["has not signed in through the OpenID provider"],
    );
    assert_eq!(it.account("1")["sites"], json!(["depot"]));
    assert!(script.level().is_some());

    it.knows("1", json!({ "groups": ["choir"] }));
    it.sign_in("1").1.says(403, "eng is in no group that may use this portal");
    assert_eq!([first.level(), script.level()], [None, None]);
    it.knows("1", json!({ "groups": ["engineers"] }));
    assert_eq!(it.account("1")["tokens"], json!([]));
    run(&it.portal, &["user", "disable", "eng"]).exits(0);
    it.sign_in("1").1.says(403, "the account eng is disabled");
    assert_has(
        &trail(&it.portal),
        &[
            &format!("eng|sign-in|signed in through {}", it.issuer),
            "changed the account eng as the provider says: rights A,D (was A,D,export); role reader",
            "|refusal|sign-in refused: eng is in no group",
        ],
    );
}

#[test]
fn identity_is_the_issuer_and_subject_and_never_a_name() {
    let mut it = Federated::start(GROUPS, false);
    let mut local = Agent::of(
        &it.portal,
        "chief",
        &["--operator", "--may-see", "B", "--email", "chief@example.org"],
    );
    for subject in ["1", "2"] {
        it.knows(subject, json!({ "preferred_username": "Chief", "groups": ["engineers"], "email": "chief@example.org", "email_verified": true }));
    }
    it.knows("3", json!({ "preferred_username": "../<b>é x", "groups": ["engineers"] }));
    it.knows("4", json!({ "preferred_username": "stranger" }));
    let names = ["1", "2", "1", "3"].map(|subject| it.account(subject)["name"].clone());
    assert_eq!(names, ["Chief-2", "Chief-3", "Chief-2", "b___x"]);
    assert_eq!(local.level().unwrap(), "A,B,unmarked");
    it.sign_in("4").1.says(403, "in no group");
    assert!(!run(&it.portal, &["user", "list"]).stdout.contains("stranger"));
    it.sign_in("5").1.says(403, "did not sign you in (access_denied)");

    let (mut member, _) = it.sign_in("1");
    let settings = it.portal.folder.read("portal.toml");
    it.portal.folder.write("portal.toml", settings.replace("'A,D'", "'A,C'"));
    it.portal.restart();
    member = member.copy(&it.portal);
    assert_eq!(member.level().unwrap(), "A,C,unmarked");
    it.portal.folder.write("portal.toml", "");
    it.portal.restart();
    member = member.copy(&it.portal);
    assert_eq!(member.level(), None, "a provider that is no longer named still counts");
}

#[test]
fn only_the_browser_that_began_can_finish_and_only_with_a_sound_token() {
    let mut it = Federated::start(GROUPS, false);
    it.knows("1", json!({ "groups": ["engineers"] }));
    let (mut own, mut other) = (Agent::new(&it.portal), Agent::new(&it.portal));
    let way_back = it.way_back(&mut own, "1");
    other.get(&way_back).says(403, "did not start in this browser");
    let others_way = it.way_back(&mut other, "1");
    other.get(&way_back).says(403, "did not start in this browser");
    let code = |way: &str| way.split(['=', '&']).nth(1).unwrap().to_owned();
    // A stolen code, with the thief's own state, fails on PKCE.
    assert_eq!(other.get(&others_way.replace(&code(&others_way), &code(&way_back))).status, 502);
    assert_eq!(other.level().unwrap(), "A");

    let way_back = it.way_back(&mut own, "1");
    own.copy(&it.portal).get(&way_back.replace("iss=http", "iss=x")).says(403, "another provider");
    let mut replayer = own.copy(&it.portal);
    assert_eq!((own.get(&way_back).status, replayer.get(&way_back).status), (303, 502));
    assert_not_kept(&it.portal, &code(&way_back));
    assert_not_kept(&it.portal, "s3cret");

    for (fault, cause) in [
        (json!({ "claims": { "nonce": "other" } }), "nonce"),
        (json!({ "claims": { "aud": "other" } }), "audiences"),
        (json!({ "claims": { "azp": "other" } }), "another client"),
        (json!({ "claims": { "iss": "https://other.test" } }), "issuer"),
        (json!({ "claims": { "exp": 1_000_000 } }), "expired"),
        (json!({ "foreignKey": true }), "bad signature"),
        (json!({ "header": { "alg": "none" } }), "signature"),
        (json!({ "header": { "alg": "HS256" } }), "symmetric"),
        (json!({ "userInfo": { "sub": "2" } }), "another subject"),
        (json!({ "userInfo": { "groups": 7 } }), "not a list of names"),
        (json!({ "redirect": "/jwks" }), "keys: it answered 302"),
    ] {
        it.tell(|told| told["fault"] = fault);
        let (mut agent, answer) = it.sign_in("1");
        answer.says(502, "Signing in with Depot ID did not work");
        assert_has(&trail(&it.portal).lines().last().unwrap().to_lowercase(), &[cause]);
        assert_eq!(agent.level().unwrap(), "A");
    }
    assert_eq!(own.level().unwrap(), "A,D,unmarked");
}

#[test]
fn keys_and_the_secret_rotate_and_a_private_ca_is_trusted_alone() {
    let settings =
        "ca = 'ca.pem'\ngroups_claim = 'realm_access.roles'\n[oidc.everyone]\nmay_see = 'C'";
    let mut it = Federated::start(&format!("{settings}{GROUPS}"), true);
    it.tell(|told| {
        told["fullIdToken"] = json!(true);
        told["client"]["token_endpoint_auth_method"] = json!("client_secret_post");
        // All is in the ID token, so this is never asked.
        told["fault"] = json!({ "redirect": "/me" });
    });
    it.knows("1", json!({ "realm_access": { "roles": ["engineers"] }, "email": "a@example.org", "email_verified": true }));
    let account = it.account("1");
    assert_eq!([&account["name"], &account["may_see"]], ["a@example.org", "A,C,D"]);

    it.portal.folder.write("secret.txt", "the next");
    it.knows("2", json!({ "groups": ["engineers"] }));
    it.tell(|told| {
        (told["kid"], told["fault"]) = (json!("second"), json!({}));
        told["client"]["client_secret"] = json!("the next");
    });
    assert_eq!(it.account("2")["may_see"], "A,C");

    it.portal.folder.write("ca.pem", Ca::new("Another CA").pem());
    assert_eq!(it.sign_in("2").1.status, 502);
    assert_has(&it.portal.server.stderr(), &["UnknownIssuer"]);
}

#[test]
fn a_provider_that_is_down_stops_neither_the_portal_nor_passwords() {
    let mut it = Federated::start(GROUPS, false);
    it.process.stop();
    it.portal.restart();
    let mut reader = Agent::of(&it.portal, "reader", &[]);
    let answer = reader.get("/sign-in/provider?next=/views");
    answer.says(502, "Signing in with Depot ID did not work");
    assert_has(&answer.body, &["name=\"next\" value=\"/views\"", "type=\"password\""]);
    assert_eq!(reader.sign_in("reader", PASSWORD).status, 303);
    assert_has(&it.portal.server.stderr(), &["the provider's discovery: Connection refused"]);
}

#[test]
fn faulty_settings_stop_the_start_and_are_named() {
    let sound = "issuer = 'http://127.0.0.1:1'\nclient_id = 'pdml'";
    for (settings, complaint) in [
        ("issuer = 'http://id.test'\nclient_id = 'pdml'".to_owned(), "`oidc.issuer`: expected"),
        (sound.to_owned(), "lets nobody in"),
        (format!("{sound}\nclient_secret = 'hush'"), "`oidc.client_secret`: unknown field"),
        (format!("{sound}\nclient_secret_file = 'gone'{GROUPS}"), "gone cannot be read"),
        (format!("{sound}\nca = 'portal.toml'{GROUPS}"), "holds no certificate"),
        (format!("{sound}\nconfirm_days = 0{GROUPS}"), "1 to 365 days"),
        (
            format!("{sound}\n[oidc.groups.x]\nmay_see = 'Z'"),
            "`oidc.groups.x.may_see`: \"Z\" is not a right",
        ),
    ] {
        let folder = Folder::with(&[("portal.toml", &format!("[oidc]\n{settings}"))]);
        let start =
            folder.pdml(&["portal", "--data", "data", "--config", "portal.toml", "--listen", "0"]);
        let start = start.exits(2).says(complaint);
        assert!(start.stdout.is_empty() && !start.stderr.contains("hush"));
    }
}
