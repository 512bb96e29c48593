//! Stands between a portal and a site, and fails the calls that a test picks.

use std::io::{self, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use reqwest::blocking::Client;

use crate::support::{Reply, Request, Server};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    HangsUp,
    Status(u16),
    /// Half of what it announced.
    Cut,
    /// Half, with no length announced.
    CutUnannounced,
    /// Well-formed, without its records.
    ShortPage,
    LoginPage,
    BrokenXml,
    WrongView,
    PagesInACircle,
    HugeAnnounced,
    HugeUnannounced,
    EndlessPages,
    Hangs,
    Drips,
}

/// Serves until the test program ends.
pub struct Relay {
    pub url: String,
}

impl Relay {
    /// `pick` may also wait, to hold a call up.
    pub fn start(
        site: &Server,
        pick: impl Fn(&Request) -> Option<Fault> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let shared = Arc::new((site.client.clone(), site.url.clone(), pick));
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let shared = Arc::clone(&shared);
                std::thread::spawn(move || {
                    let (client, site, pick) = &*shared;
                    let request = Request::read(&stream)?;
                    let fault = pick(&request);
                    reply(&mut stream, fault, || forward(client, site, &request))
                });
            }
        });
        Self { url }
    }
}

fn forward(client: &Client, site: &str, request: &Request) -> (u16, String) {
    let url = format!("{site}{}", request.path);
    let call = match request.body.as_slice() {
        [] => client.get(url),
        body => client.post(url).body(body.to_vec()),
    };
    let answer = call.send().and_then(|answer| Ok((answer.status().as_u16(), answer.text()?)));
    answer.unwrap_or((502, String::new()))
}

fn reply(
    stream: &mut TcpStream,
    fault: Option<Fault>,
    real: impl Fn() -> (u16, String),
) -> io::Result<()> {
    static PAGES: AtomicU64 = AtomicU64::new(0);
    const OPEN_ENDED: &[u8] = b"HTTP/1.1 200 X\r\nConnection: close\r\n\r\n";
    let whole = |body: &str| Reply::new(200, body).0;
    let half = || {
        let body = real().1.into_bytes();
        (body.len(), body[..body.len() / 2].to_vec())
    };
    let announcing = |length| format!("HTTP/1.1 200 X\r\nContent-Length: {length}\r\n\r\n");
    let bytes = match fault {
        None => {
            let (status, body) = real();
            Reply::new(status, body).0
        }
        Some(Fault::HangsUp) => Vec::new(),
        Some(Fault::Status(status)) => Reply::new(status, "").0,
        Some(Fault::Cut) => {
            let (length, half) = half();
            [announcing(length).into_bytes(), half].concat()
        }
        Some(Fault::CutUnannounced) => [OPEN_ENDED, &half().1].concat(),
        Some(Fault::ShortPage) => whole("<pdml_answer total='2'/>"),
        Some(Fault::LoginPage) => whole("<!DOCTYPE html><html><body><form>Log in</form></body></html>"),
        Some(Fault::BrokenXml) => whole(&real().1.replace("</pdml_answer>", "</a></pdml_answer>")),
        Some(Fault::WrongView) => whole("<pdml_answer><invoice><line/></invoice></pdml_answer>"),
        Some(Fault::PagesInACircle) => whole("<pdml_answer next='again'/>"),
        Some(Fault::EndlessPages) => whole(&format!(
            "<pdml_answer next='{}'><stock_catalog><organization><cage_code>0NONE</cage_code>
             <organization_name>Nobody</organization_name></organization></stock_catalog></pdml_answer>",
            PAGES.fetch_add(1, Ordering::Relaxed)
        )),
        Some(Fault::HugeAnnounced) => announcing(1 << 40).into_bytes(),
        Some(Fault::HugeUnannounced) => {
            stream.write_all(&[OPEN_ENDED, b"<pdml_answer>"].concat())?;
            loop {
                stream.write_all(&vec![b' '; 1 << 20])?;
            }
        }
        Some(Fault::Hangs) => return io::copy(stream, &mut io::sink()).map(drop),
        Some(Fault::Drips) => {
            stream.write_all(&[OPEN_ENDED, b"<pdml_answer>"].concat())?;
            loop {
                stream.write_all(b" ")?;
                std::thread::sleep(Duration::from_millis(50));
            }
        }
    };
    stream.write_all(&bytes)
}
