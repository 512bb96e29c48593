//! What was acknowledged outlives a kill, and no half-built index is served.

use std::fs;
use std::io::Write;
use std::net::TcpStream;
use std::path::PathBuf;
use std::process::Stdio;
use std::sync::mpsc;
use std::thread::{scope, sleep};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::{PARTS, begin, edition, head, records};
use crate::support::{Caller, Chance, Folder, Server, Shared, eventually};

const WRITERS: usize = 3;
const KILLS: usize = 6;
const ROWS: usize = 1_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Deed {
    Account,
    Token,
    Grant,
    LookUp,
    Registration,
}

const DEEDS: [Deed; 5] =
    [Deed::Account, Deed::Token, Deed::Grant, Deed::LookUp, Deed::Registration];

impl Deed {
    /// The answer, unless the portal died first.
    fn attempt(self, operator: &Caller, name: &str, site: &str) -> Option<Value> {
        let post = |path: &str, body: Value| operator.post(&format!("/api/v1/{path}")).json(&body);
        let send = |request: reqwest::blocking::RequestBuilder| {
            let response = request.send().ok()?;
            let (status, text) = (response.status(), response.text().ok()?);
            assert!(status.is_success(), "{self:?} {name}: {text}");
            Some(serde_json::from_str(&text).unwrap())
        };
        let scope = json!({ "cages": ["0DEM1"], "numbers": [name] });
        send(match self {
            Self::Account => post("accounts", json!({ "name": name })),
            Self::Token => post("account/tokens", json!({ "label": name })),
            Self::Grant => {
                post("grants", json!({ "site": "depot", "role": "developer", "scope": scope }))
            }
            Self::LookUp => operator.get(&format!("/api/v1/resolve?q={name}")),
            Self::Registration => {
                send(post("sites", json!({ "name": name, "url": site })))?;
                post(&format!("sites/{name}/approve"), json!({}))
            }
        })
    }

    fn assert_kept(self, portal: &Shared, operator: &Caller, name: &str, answer: &Value) {
        let get = |path: &str| operator.json(&format!("/api/v1/{path}"));
        match self {
            Self::Account => assert_eq!(get(&format!("accounts/{name}"))["name"], name),
            Self::Token => {
                let token = answer["token"].as_str().unwrap().to_owned();
                let holder = Caller::new(&portal.server.url, Some(token));
                assert_eq!(holder.status("/api/v1/account"), 200);
            }
            Self::Grant => assert!(get("grants").to_string().to_lowercase().contains(name)),
            Self::LookUp => {}
            Self::Registration => assert_eq!(get(&format!("sites/{name}"))["state"], "active"),
        }
        // Not the entries of the requests above.
        let sql =
            "SELECT count(*) FROM audit WHERE iif(action = 'administration', subject, request)
                   LIKE '%' || ? || '%'";
        let entries: u32 = portal.store().query_row(sql, [name], |row| row.get(0)).unwrap();
        let deeds = if self == Self::Registration { 2 } else { 1 };
        assert!(entries >= deeds, "{self:?} {name} has {entries} entries in the trail");
    }
}

#[test]
fn a_killed_portal_keeps_all_that_it_acknowledged() {
    let mut portal = Shared::start(&[PARTS, ("portal.toml", "[sites]\nallow = ['127.0.0.1']")]);
    let (token, site) = (portal.operator().token, portal.sites["depot"].url.clone());
    let (url, mut chance, mut done) = (portal.server.url.clone(), Chance(7), Vec::new());
    let operator = || Caller::new(&url, token.clone());
    for kill in 0..KILLS {
        let (sender, acknowledged) = mpsc::channel();
        scope(|threads| {
            for writer in 0..WRITERS {
                let (sender, operator, site) = (sender.clone(), operator(), &site);
                threads.spawn(move || {
                    // Only one registers, so that few applications are left waiting.
                    let deeds =
                        DEEDS.into_iter().filter(|it| writer == 0 || *it != Deed::Registration);
                    for (step, deed) in deeds.cycle().skip(kill + writer).take(20).enumerate() {
                        let name = format!("k{kill}-{writer}-{step:02}");
                        let Some(answer) = deed.attempt(&operator, &name, site) else { break };
                        sender.send((deed, name, answer)).unwrap();
                    }
                });
            }
            drop(sender);
            done.extend(acknowledged.iter().take(5 + chance.below(20) as usize));
            // The last round goes on until there is a deed of each kind.
            while kill == KILLS - 1 && !DEEDS.iter().all(|deed| done.iter().any(|it| it.0 == *deed))
            {
                done.push(acknowledged.recv().unwrap());
            }
            sleep(Duration::from_micros(chance.below(3_000).into()));
            portal.server.end_by("KILL");
        });
        done.extend(acknowledged);
        portal.revive();
        let operator = operator();
        for (deed, name, answer) in &done {
            deed.assert_kept(&portal, &operator, name, answer);
        }
        let store = portal.store();
        let verdict = store.query_row("PRAGMA integrity_check", [], |row| row.get::<_, String>(0));
        assert_eq!(verdict.unwrap(), "ok");
        assert!(!store.prepare("PRAGMA foreign_key_check").unwrap().exists([]).unwrap());
    }
}

#[test]
fn a_site_that_is_killed_while_it_indexes_comes_back_whole() {
    let folder = Folder::with(&[("depot/parts.csv", &edition("EDITION 0", ROWS))]);
    let serve = || {
        let mut command = folder.command(&["site", "serve", "depot"]);
        command.env("PDML_CACHE", folder.path().join("cache"));
        command
    };
    let files = || -> Vec<(PathBuf, Option<std::time::SystemTime>)> {
        let entries = fs::read_dir(folder.path().join("cache/indexes")).unwrap().flatten();
        entries.map(|it| (it.path(), it.metadata().and_then(|it| it.modified()).ok())).collect()
    };
    let (began, mut chance) = (Instant::now(), Chance(7));
    let mut site = Server::start(&mut serve());
    let (indexing, whole) = (began.elapsed(), records(&site));
    assert_eq!(whole.matches("EDITION 0").count(), ROWS);

    for kill in 1..=KILLS {
        let (name, before) = (format!("EDITION {kill}"), files());
        folder.write("draft", edition(&name, ROWS));
        if kill % 2 == 0 {
            site.end_by("KILL");
        }
        let root = folder.path();
        fs::rename(root.join("draft"), root.join("depot/parts.csv")).unwrap();
        if kill % 2 == 0 {
            // At its start.
            let mut command = serve();
            command.args(["--listen", "127.0.0.1:0"]).stdout(Stdio::null()).stderr(Stdio::null());
            let mut child = command.spawn().unwrap();
            sleep(indexing * (20 + chance.below(80)) / 100);
            child.kill().unwrap();
            child.wait().unwrap();
        } else {
            // While it serves, as soon as it begins to keep the new index.
            let began = Instant::now();
            while files() == before {
                assert!(began.elapsed() < Duration::from_mins(3), "no new index was kept");
                sleep(Duration::from_micros(200));
            }
        }
        drop(site);
        site = Server::start(&mut serve());
        assert!(records(&site) == whole.replace("EDITION 0", &name), "after kill {kill}");
    }

    // As a loss of power may leave it.
    drop(site);
    for (path, _) in files() {
        let mut bytes = fs::read(&path).unwrap();
        let length = bytes.len();
        bytes[length / 4..length / 2].fill(0);
        fs::write(path, bytes).unwrap();
    }
    let last = whole.replace("EDITION 0", &format!("EDITION {KILLS}"));
    assert!(records(&Server::start(&mut serve())) == last);
}

#[test]
fn a_site_that_is_told_to_stop_finishes_the_requests_in_hand() {
    let folder = Folder::with(&[PARTS]);
    let mut site = Server::start(&mut folder.command(&["site", "serve", "depot"]));
    let (body, address) = (br#"{"all": true}"#, site.address().to_owned());
    let mut request = begin(&site, "/pdml/v1/records", "Expect: 100-continue\r\n", body.len());
    assert!(head(&request).starts_with("http/1.1 100"));
    scope(|threads| {
        let stopping = threads.spawn(|| site.end_by("TERM"));
        eventually("it takes no more", || TcpStream::connect(&address).is_err());
        sleep(Duration::from_secs(2));
        request.write_all(body).unwrap();
        assert!(head(&request).starts_with("http/1.1 200"));
        assert!(std::io::read_to_string(request).unwrap().contains("BRACKET"));
        assert!(stopping.join().unwrap().success());
    });
}
