//! Sessions and their cookies.

use super::{Agent, Answer, PARTS, PASSWORD, age, assert_not_kept, run, trail};
use crate::support::answers::assert_has;
use crate::support::{Shared, eventually};

const D: &str = "A,D,unmarked";

#[test]
fn a_session_carries_its_accounts_rights_until_it_signs_out() {
    let mut portal = Shared::start(&[PARTS]);
    let mut planted = Agent::of(&portal, "reader", &["--may-see", "A,D"]);
    let mut reader = planted.copy(&portal);
    assert_eq!(reader.sign_in(" READER ", PASSWORD).header("location"), "/");
    assert_eq!(planted.level(), None, "the id from before the sign-in still works");
    let found = |agent: &mut Agent| agent.get("/api/v1/resolve?q=SHUT-4").json()["items"].clone();
    assert_eq!(found(&mut reader)[0]["name"], "ACTUATOR");

    portal.restart();
    reader = reader.copy(&portal);
    run(&portal, &["user", "set", "reader", "--may-see", "A,C"]).exits(0);
    assert_eq!(reader.level().unwrap(), "A,C,unmarked");
    assert!(found(&mut reader)[0].is_null());

    let (mut thief, mut elsewhere) = (reader.copy(&portal), Agent::new(&portal));
    elsewhere.sign_in("reader", PASSWORD);
    for secret in reader.cookies.values().map(String::as_str).chain([PASSWORD]) {
        assert_not_kept(&portal, secret);
    }
    assert_eq!(reader.post("/sign-out", &[]).status, 303);
    assert_eq!((reader.level().as_deref(), thief.level()), (Some("A"), None));
    assert!(elsewhere.level().is_some());
    reader.sign_in("reader", PASSWORD);
    reader.post("/sign-out", &[("everywhere", "on")]);
    assert_eq!(elsewhere.level(), None);
    assert_has(
        &trail(&portal),
        &["reader|sign-in|signed in with a password", "reader|sign-in|signed out everywhere"],
    );
}

#[test]
fn an_ended_session_is_told_so_and_never_gets_the_public_answer_unasked() {
    let portal = Shared::start(&[PARTS]);
    let mut reader = Agent::of(&portal, "reader", &["--may-see", "A,D"]);
    age(&portal, "session", "used", 50);
    assert_eq!(reader.level().unwrap(), D);
    let fresh = "SELECT count(*) FROM session WHERE used > created - 600";
    eventually("its use is noted", || portal.sql(fresh) == "1");
    age(&portal, "session", "used", 61);
    assert_eq!(reader.level(), None);

    let sent = reader.get("/lookup?q=SHUT-4");
    assert_eq!(sent.header("location"), "/sign-in?next=%2Flookup%3Fq%3DSHUT-4");
    reader.get(sent.header("location")).says(200, "Your session has ended");
    assert_eq!(reader.level(), None, "another tab would now get less, in silence");
    let on = reader.post("/sign-out", &[("next", "/lookup?q=SHUT-4")]);
    assert_eq!(on.header("location"), "/lookup?q=SHUT-4");
    assert_eq!(reader.level().unwrap(), "A");

    reader.sign_in("reader", PASSWORD);
    age(&portal, "session", "created", 11 * 60);
    assert_eq!(reader.level().unwrap(), D);
    age(&portal, "session", "created", 61);
    assert_eq!(reader.level(), None);
    assert_eq!(reader.sign_in("reader", PASSWORD).status, 303);

    run(&portal, &["user", "disable", "reader"]).exits(0);
    reader.sign_in("reader", PASSWORD).says(403, "The name or the password is wrong");
    run(&portal, &["user", "enable", "reader"]).exits(0);
    assert_eq!(reader.level(), None);
    assert_eq!(reader.sign_in("reader", PASSWORD).status, 303);
}

#[test]
fn next_leads_only_within_the_portal() {
    let portal = Shared::start(&[]);
    let mut reader = Agent::of(&portal, "reader", &[]);
    let mut led = |next| {
        reader.post("/sign-in", &[("name", "reader"), ("password", PASSWORD), ("next", next)])
    };
    assert_eq!(
        led("/item?part=A%2FB&cage=81205").header("location"),
        "/item?part=A%2FB&cage=81205"
    );
    assert_eq!(led("/lookup?q=é\r\nX: y").header("location"), "/lookup?q=%C3%A9X:%20y");
    for next in [
        "https://other.test/",
        "//other.test",
        "/\\other.test",
        "/\t/other.test",
        "/.//other.test",
        "/x/..//other.test",
        "javascript:alert(1)",
        "other.test",
        "/sign-in/provider",
        "/set-password?key=1",
    ] {
        assert_eq!(led(next).header("location"), "/", "{next}");
    }
}

#[test]
fn cookies_are_kept_from_scripts_other_sites_and_plain_http() {
    for (settings, is_secure) in [("", false), ("public_url = 'https://pdml.example.org'", true)] {
        let portal = Shared::start(&[("portal.toml", settings)]);
        let mut reader = Agent::of(&portal, "reader", &["--may-see", "D"]);
        let answer = reader.sign_in("reader", PASSWORD);
        assert_eq!(answer.cookies().len(), 2);
        for cookie in answer.cookies() {
            assert_has(cookie, &["HttpOnly", "SameSite=Lax", "Path=/"]);
            assert_eq!([cookie.starts_with("__Host-"), cookie.contains("Secure")], [is_secure; 2]);
        }

        let forged = reader.caller.post("/sign-out").header("origin", "https://other.test");
        assert_eq!(reader.send(forged).status, 403);
        assert_eq!(reader.level().unwrap(), D);

        // A neighbouring host can set the name without the prefix, and any bytes.
        let (_, id) = reader.cookies.iter().find(|(name, _)| name.ends_with("session")).unwrap();
        let line = [b"other=\xE9; pdml-session=", id.as_bytes()].concat();
        let request = portal.anonymous().get("/api/v1/resolve?q=OPEN-1").header("cookie", line);
        let answer = Answer::of(request.send().unwrap());
        assert_eq!(answer.header("pdml-access-level"), if is_secure { "A" } else { D });
    }
}
