//! Passwords, the links that set them, and the limits on guessing them.

use super::{Agent, BEHIND_A_PROXY, PASSWORD, age, assert_not_kept, run, trail};
use crate::support::Shared;
use crate::support::answers::assert_has;

const OTHER: &str = "café noir sur le pont";

#[test]
fn a_link_sets_a_password_once_and_shuts_out_whoever_had_the_old_one() {
    let portal = Shared::start(&[]);
    let mut thief = Agent::of(&portal, "reader", &[]);
    let (replaced, key) = (portal.link_key("reader"), portal.link_key("reader"));
    let mut owner = Agent::new(&portal);
    owner.get(&format!("/set-password?key={replaced}")).says(403, "This link does not work");
    for _ in 0..2 {
        owner.get(&format!("/set-password?key={key}")).says(200, "Set your password");
    }
    assert!(thief.level().is_some());
    assert_eq!(owner.set_password(&key, OTHER).status, 303);
    assert_eq!((owner.level().as_deref(), thief.level()), (Some("A,unmarked"), None));
    assert_eq!(thief.set_password(&key, PASSWORD).status, 403);
    assert_eq!(thief.sign_in("reader", PASSWORD).status, 403);
    assert_eq!(owner.sign_in("reader", "cafe\u{301} noir sur le pont").status, 303);

    let late = portal.link_key("reader");
    age(&portal, "password_link", "expires", 72 * 60);
    assert_eq!(owner.set_password(&late, PASSWORD).status, 403);
    let withdrawn = portal.link_key("reader");
    run(&portal, &["user", "disable", "reader"]).exits(0);
    assert_eq!(owner.set_password(&withdrawn, PASSWORD).status, 403);

    let hash = portal.sql("SELECT password FROM account");
    assert!(hash.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"));
    assert_has(
        &trail(&portal),
        &["reader|administration|set the password of reader by a one-time link"],
    );
    for secret in [&replaced, &key, &late, OTHER] {
        assert_not_kept(&portal, secret);
    }
}

#[test]
fn a_weak_password_is_refused_and_the_link_still_works() {
    let portal = Shared::start(&[]);
    run(&portal, &["user", "add", "quartermaster"]).exits(0);
    let (key, mut owner) = (portal.link_key("quartermaster"), Agent::new(&portal));
    for wrong_length in ["", "zq7!kd9#x2m", &"zq7!kd9#x2m".repeat(24)] {
        owner.set_password(&key, wrong_length).says(400, "12 to 256 characters");
    }
    for weak in [
        "aaaaaaaaaaaaaaaa",
        "123456789012345",
        "Password1234!",
        "passwordpassword",
        "qwertyuiop123456",
        "1qaz2wsx3edc",
        "Quartermaster99",
        "bolt bolt bolt bolt",
    ] {
        owner.set_password(&key, weak).says(400, "easy to guess");
    }
    let slip = [("key", key.as_str()), ("password", PASSWORD), ("again", OTHER)];
    owner.post("/set-password", &slip).says(400, "differ");
    assert_eq!(owner.set_password(&key, &"x".repeat(200_000)).status, 413);
    assert_eq!(owner.set_password(&key, "zq7!kd9#x2mw").status, 303);
    for sound in
        ["correct horse battery staple", "a long enough password", "正しい馬と電池と留め金の話"]
    {
        assert_eq!(
            owner.set_password(&portal.link_key("quartermaster"), sound).status,
            303,
            "{sound}"
        );
    }
}

#[test]
fn guesses_are_throttled_alike_whether_or_not_the_name_exists() {
    let portal = Shared::start(&[BEHIND_A_PROXY]);
    Agent::of(&portal, "reader", &[]);
    run(&portal, &["user", "add", "script"]).exits(0);
    let mut guesser = Agent::new(&portal);
    let pages = ["reader", "script", "typed-in-the-wrong-field"].map(|name| {
        let answers = ["", "b", "c", "d", "e", PASSWORD].map(|guess| guesser.sign_in(name, guess));
        assert_eq!(
            answers.each_ref().map(|it| it.status),
            [403, 403, 403, 403, 403, 429],
            "{name}"
        );
        assert!((1..=900).contains(&answers[5].header("retry-after").parse::<u32>().unwrap()));
        answers[5].says(429, "Too many wrong passwords");
        answers[0].body.replace(&format!("value=\"{name}\""), "")
    });
    assert!(pages[0] == pages[1] && pages[1] == pages[2]);
    assert_eq!(guesser.sign_in("READER", PASSWORD).status, 429);
    assert_eq!(Agent::from(&portal, "192.0.2.2").sign_in("reader", PASSWORD).status, 303);
    age(&portal, "guess", "at", 15);
    assert_eq!(guesser.sign_in("reader", PASSWORD).status, 303);

    assert_has(
        &trail(&portal),
        &[
            "|refusal|a wrong password for reader|POST /sign-in",
            "|refusal|a wrong password for an unknown name|",
            "|refusal|too many wrong passwords, for reader|",
        ],
    );
    assert_not_kept(&portal, "typed-in-the-wrong-field");
}

#[test]
fn guesses_from_many_addresses_are_throttled_and_do_not_lock_the_owner_out() {
    let portal = Shared::start(&[BEHIND_A_PROXY]);
    let mut owner = Agent::of(&portal, "reader", &[]);
    let mut insider = Agent::of(&portal, "insider", &[]);
    let guessers = (1..=26).map(|host| Agent::from(&portal, &format!("192.0.2.{host}")));
    // All at once, which must buy no more of them.
    let statuses: Vec<u16> = std::thread::scope(|scope| {
        let guess =
            |mut guesser: Agent| scope.spawn(move || guesser.sign_in("reader", "guess").status);
        let sent: Vec<_> = guessers.map(guess).collect();
        sent.into_iter().map(|it| it.join().unwrap()).collect()
    });
    let count = |status| statuses.iter().filter(|it| **it == status).count();
    assert_eq!((count(403), count(429)), (20, 6));
    assert_eq!(insider.sign_in("reader", PASSWORD).status, 429);
    assert_eq!(owner.sign_in("reader", PASSWORD).status, 303);

    let mut new_browser = Agent::new(&portal);
    assert_eq!(new_browser.sign_in("reader", PASSWORD).status, 429);
    assert_eq!(new_browser.set_password(&portal.link_key("reader"), OTHER).status, 303);
    assert_eq!(new_browser.sign_in("reader", OTHER).status, 303);
    let statuses = [(); 6].map(|()| new_browser.sign_in("reader", "guess").status);
    assert_eq!(statuses, [403, 403, 403, 403, 403, 429]);
}

#[test]
fn one_network_cannot_try_a_password_on_every_name() {
    let portal = Shared::start(&[BEHIND_A_PROXY]);
    let mut guesser = Agent::new(&portal);
    for number in 0..=30 {
        guesser.address = format!("2001:db8::{number}");
        let status = guesser.sign_in(&format!("name{number}"), PASSWORD).status;
        assert_eq!(status, if number < 30 { 403 } else { 429 });
    }
    guesser.address = "2001:db8:0:1::1".to_owned();
    assert_eq!(guesser.sign_in("name30", PASSWORD).status, 403);
}
