//! The schedule, and its mail.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};
use serde_json::json;

use super::{DOOR, Follower, portal, revise};
use crate::support::answers::assert_has;
use crate::support::certificates::Ca;
use crate::support::{Caller, Folder, eventually};

/// `\0pdml\0sesame`.
const LOGIN: &str = "AUTH PLAIN AHBkbWwAc2VzYW1l";

#[derive(Default)]
struct Inbox {
    is_open: bool,
    refused: usize,
    mails: Vec<String>,
}

/// A mail server that wants STARTTLS and a password. Gives its port.
fn serve(ca: &Ca, inbox: Arc<Mutex<Inbox>>) -> u16 {
    #[expect(deprecated, reason = "the provider that the program uses")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let issued = ca.server();
    let chain = vec![CertificateDer::from_pem_slice(issued.certificate.as_bytes()).unwrap()];
    let key = PrivateKeyDer::from_pem_slice(issued.key.as_bytes()).unwrap();
    let tls = ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let tls = tls.unwrap().with_no_client_auth().with_single_cert(chain, key);
    let (tls, listener) = (Arc::new(tls.unwrap()), TcpListener::bind("127.0.0.1:0").unwrap());
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let session = ServerConnection::new(Arc::clone(&tls)).unwrap();
            // A client may leave at any time.
            let _ = (stream.write_all(b"220 ready\r\n"))
                .and_then(|()| converse(&mut stream, "STARTTLS", &inbox))
                .and_then(|()| converse(StreamOwned::new(session, stream), "AUTH PLAIN", &inbox));
        }
    });
    port
}

fn converse(stream: impl Read + Write, offer: &str, inbox: &Mutex<Inbox>) -> io::Result<()> {
    let (mut stream, mut is_known, mut mail) = (BufReader::new(stream), false, String::new());
    loop {
        let mut line = String::new();
        stream.read_line(&mut line)?;
        let reply = match line.trim_end() {
            "" => return Ok(()),
            "STARTTLS" => return stream.get_mut().write_all(b"220 go on\r\n"),
            "QUIT" => "221 bye".to_owned(),
            hello if hello.starts_with("EHLO") => format!("250-here\r\n250 {offer}"),
            LOGIN => {
                is_known = true;
                "235 welcome".to_owned()
            }
            _ if !is_known => "530 sign in first".to_owned(),
            "DATA" => {
                stream.get_mut().write_all(b"354 go on\r\n")?;
                while !mail.ends_with("\r\n.\r\n") && stream.read_line(&mut mail)? > 0 {}
                let mut inbox = inbox.lock().unwrap();
                if inbox.is_open {
                    inbox.mails.push(mail.replace("=\r\n", ""));
                    "250 taken".to_owned()
                } else {
                    inbox.refused += 1;
                    "451 try later".to_owned()
                }
            }
            _ => {
                mail.push_str(&line);
                "250 noted".to_owned()
            }
        };
        stream.get_mut().write_all(format!("{reply}\r\n").as_bytes())?;
    }
}

#[test]
fn a_round_sends_one_mail_until_it_is_taken_and_keeps_restricted_news_out_of_it() {
    let (ca, inbox) = (Ca::new("mail"), Arc::new(Mutex::new(Inbox::default())));
    let settings = format!(
        "[watch]\nevery = 1\n[smtp]\nhost = '127.0.0.1'\nport = {}\nfrom = 'pdml <pdml@example.org>'
         user = 'pdml'\npassword_file = 'password'\nca = 'ca.pem'",
        serve(&ca, Arc::clone(&inbox))
    );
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
