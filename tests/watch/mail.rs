//! The schedule, and its mail.

use std::sync::{Arc, Mutex};

use serde_json::json;

use super::{DOOR, Follower, portal, revise};
use crate::support::answers::assert_has;
use crate::support::certificates::Ca;
use crate::support::mail::{Inbox, serve, settings};
use crate::support::{Caller, Folder, eventually};

#[test]
fn a_round_sends_one_mail_until_it_is_taken_and_keeps_restricted_news_out_of_it() {
    let (ca, inbox) = (Ca::new("mail"), Arc::new(Mutex::new(Inbox::default())));
    let settings = settings(serve(&ca, Arc::clone(&inbox)));
    let mut portal =
        portal(&[("portal.toml", &settings), ("password", "sesame\n"), ("ca.pem", &ca.pem())]);
    let account = |name: &str| {
        portal.account(name, &["--may-see", "A,D", "--email", &format!("{name}@example.org")])
    };
    let (buyer, silent) = (account("buyer"), account("silent"));
    Follower::start(&buyer, DOOR, &json!({ "below": true, "mail": true }));
    Follower::of_the_door(&silent);

    let held = ["PIN-1 C approved A", "DOOR-1 B approved A", "HINGE-1 B approved D"];
    revise(&mut portal, "vault", &held);
    let unread = |caller: &Caller| caller.json("/api/v1/watches")["unread"].clone();
    eventually("the news is found", || unread(&buyer) == 3 && unread(&silent) == 3);
    let refused = inbox.lock().unwrap().refused;
    eventually("the mail is tried again", || inbox.lock().unwrap().refused > refused + 1);
    portal.restart();
    inbox.lock().unwrap().is_open = true;
    let mails = || inbox.lock().unwrap().mails.clone();
    eventually("the mail comes", || !mails().is_empty());
    let link = format!("{}/watches", portal.server.url);
    assert_has(
        &mails()[0],
        &[
            "RCPT TO:<buyer@example.org>",
            "Subject: News from your pdml watches\r\n",
            "Revision C of drawing PIN-1 is approved.",
            "Revision B of drawing DOOR-1 is approved.",
            "There is more news.",
            &link,
        ],
    );
    assert!(!mails()[0].contains("HINGE"), "{}", mails()[0]);

    // The drawing is public. That the door has a lock is not.
    revise(&mut portal, "vault", &["LOCK-1 B approved A"]);
    eventually("the second mail comes", || mails().len() > 1);
    assert_has(&mails()[1], &["RCPT TO:<buyer@example.org>", "Your watches have news.", &link]);
    assert!(["LOCK", "DOOR", "PIN-1"].iter().all(|it| !mails()[1].contains(it)), "{}", mails()[1]);
}

#[test]
fn wrong_settings_stop_the_start_and_name_their_key() {
    let smtp = |rest: &str| format!("[smtp]\nhost = '127.0.0.1'\nsecurity = 'none'\n{rest}");
    for (settings, complaint) in [
        ("[watch]\nevery = 0".to_owned(), "`watch.every`: expected whole seconds"),
        (smtp("from = 'pdml'"), "`smtp.from`: expected an address"),
        (smtp("from = \"a@example.org\\r\\nBcc: b@example.org\""), "`smtp.from`"),
        (smtp("from = 'a@example.org'\nuser = 'a'"), "give both `user` and `password_file`"),
        (smtp("from = 'a@example.org'\nuser = 'a'\npassword_file = 'p'"), "unencrypted"),
    ] {
        let folder = Folder::with(&[("portal.toml", &settings)]);
        let start =
            ["portal", "--data", "data", "--config", "portal.toml", "--listen", "127.0.0.1:0"];
        assert_ne!(folder.pdml(&start).says(complaint).status, 0);
    }
}
