//! Signing in, accounts and tokens.

mod administration;
mod browser;
mod oidc;
mod passwords;
mod provider;
mod sessions;
mod set_up;
mod tokens;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStdout, Command, Stdio};

use reqwest::blocking::{RequestBuilder, Response};
use reqwest::header::{COOKIE, HeaderMap, SET_COOKIE};
use serde_json::Value;

use crate::support::answers::words;
use crate::support::{Caller, Run, Shared};

const PASSWORD: &str = Shared::PASSWORD;
const PARTS: (&str, &str) = (
    "depot/parts.csv",
    "cage,part_number,name,distribution\n81205,OPEN-1,WASHER,A\n81205,SHUT-4,ACTUATOR,D\n",
);
/// Lets a test say which address a request comes from.
const BEHIND_A_PROXY: (&str, &str) = ("portal.toml", "trusted_proxies = ['127.0.0.1']");

/// What a browser does by itself: it keeps cookies, and says where a form comes from.
struct Agent {
    caller: Caller,
    cookies: BTreeMap<String, String>,
    address: String,
}

struct Answer {
    status: u16,
    headers: HeaderMap,
    body: String,
}

/// A server whose output is read. It is killed when dropped.
struct Process(Child, Lines<BufReader<ChildStdout>>);

impl Process {
    fn start(command: &mut Command) -> Self {
        let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self(child, lines)
    }

    /// `None` once it has ended.
    fn line(&mut self) -> Option<String> {
        self.1.next().map(Result::unwrap)
    }

    fn stop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Agent {
    fn with(caller: Caller) -> Self {
        Self { caller, cookies: BTreeMap::new(), address: "192.0.2.1".to_owned() }
    }

    fn new(portal: &Shared) -> Self {
        Self::with(portal.anonymous())
    }

    fn from(portal: &Shared, address: &str) -> Self {
        Self { address: address.to_owned(), ..Self::new(portal) }
    }

    /// Signed in to a new account with these flags.
    fn of(portal: &Shared, name: &str, flags: &[&str]) -> Self {
        run(portal, &[&["user", "add", name], flags].concat()).exits(0);
        let mut agent = Self::new(portal);
        assert_eq!(agent.set_password(&portal.link_key(name), PASSWORD).status, 303);
        agent
    }

    /// Someone who has stolen its cookies.
    fn copy(&self, portal: &Shared) -> Self {
        Self { cookies: self.cookies.clone(), ..Self::new(portal) }
    }

    fn send(&mut self, request: RequestBuilder) -> Answer {
        let cookies: Vec<String> =
            self.cookies.iter().map(|(it, is)| format!("{it}={is}")).collect();
        let request = request.header(COOKIE, cookies.join("; "));
        let answer = Answer::of(request.header("x-forwarded-for", &self.address).send().unwrap());
        for line in answer.cookies() {
            let (name, value) = line.split(';').next().unwrap().split_once('=').unwrap();
            if line.contains("Max-Age=0") {
                self.cookies.remove(name);
            } else {
                self.cookies.insert(name.to_owned(), value.to_owned());
            }
        }
        answer
    }

    fn get(&mut self, path: &str) -> Answer {
        self.send(self.caller.get(path))
    }

    fn post(&mut self, path: &str, form: &[(&str, &str)]) -> Answer {
        self.send(self.caller.post(path).header("sec-fetch-site", "same-origin").form(form))
    }

    fn sign_in(&mut self, name: &str, password: &str) -> Answer {
        self.post("/sign-in", &[("name", name), ("password", password)])
    }

    fn set_password(&mut self, key: &str, password: &str) -> Answer {
        self.post("/set-password", &[("key", key), ("password", password), ("again", password)])
    }

    /// The access level at which it is answered; `None` if it is refused.
    fn level(&mut self) -> Option<String> {
        let answer = self.get("/api/v1/resolve?q=OPEN-1");
        assert!(matches!(answer.status, 200 | 401), "{}", answer.body);
        (answer.status == 200).then(|| answer.header("pdml-access-level").to_owned())
    }
}

impl Answer {
    fn of(response: Response) -> Self {
        let (status, headers) = (response.status().as_u16(), response.headers().clone());
        Self { status, headers, body: response.text().unwrap() }
    }

    #[track_caller]
    fn header(&self, name: &str) -> &str {
        let value = self.headers.get(name);
        value
            .unwrap_or_else(|| panic!("no {name}: {} {}", self.status, self.body))
            .to_str()
            .unwrap()
    }

    fn cookies(&self) -> Vec<&str> {
        self.headers.get_all(SET_COOKIE).iter().map(|line| line.to_str().unwrap()).collect()
    }

    #[track_caller]
    fn says(&self, status: u16, phrase: &str) {
        let text = words(&self.body);
        assert!(self.status == status && text.contains(phrase), "{} {text}", self.status);
    }

    /// The token or link that a page shows once.
    #[track_caller]
    fn secret(&self) -> &str {
        let (_, rest) = self.body.split_once("id=\"secret\">").expect(&self.body);
        rest.split('<').next().unwrap()
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }
}

/// A command on the portal's folder.
fn run(portal: &Shared, arguments: &[&str]) -> Run {
    portal.folder.pdml(&[arguments, &["--data", "data"]].concat())
}

/// Each entry as `account|action|subject|request`.
fn trail(portal: &Shared) -> String {
    let entries = "SELECT concat_ws('|', coalesce(account, ''), action, subject, request) FROM audit ORDER BY id";
    portal.sql(entries)
}

/// Stands in for waiting.
fn age(portal: &Shared, table: &str, column: &str, minutes: i64) {
    let update = format!("UPDATE {table} SET {column} = {column} - {minutes} * 60 RETURNING 1");
    assert_ne!(portal.sql(&update), "");
}

/// Neither in the store, with the audit trail, nor in the log.
#[track_caller]
fn assert_not_kept(portal: &Shared, secret: &str) {
    assert!(!portal.server.stderr().contains(secret));
    assert!(!portal.folder.stored().contains(secret), "{secret} is in the store");
}
