//! A mail server.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection, StreamOwned};

use super::certificates::Ca;

/// `\0pdml\0sesame`.
const LOGIN: &str = "AUTH PLAIN AHBkbWwAc2VzYW1l";

#[derive(Default)]
pub struct Inbox {
    pub is_open: bool,
    /// How long the server takes over each mail.
    pub delay: Duration,
    pub refused: usize,
    pub mails: Vec<String>,
}

/// A mail server that wants STARTTLS and a password. Gives its port.
pub fn serve(ca: &Ca, inbox: Arc<Mutex<Inbox>>) -> u16 {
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
                let delay = inbox.lock().unwrap().delay;
                std::thread::sleep(delay);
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

/// Those of a portal that makes a round each second, given the files `password` and `ca.pem`.
pub fn settings(port: u16) -> String {
    format!(
        "[watch]\nevery = 1\n[smtp]\nhost = '127.0.0.1'\nport = {port}\nfrom = 'pdml <pdml@example.org>'
         user = 'pdml'\npassword_file = 'password'\nca = 'ca.pem'"
    )
}
