//! Two replicas of a portal on one `PostgreSQL` database, behind nginx.

mod proxy;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::scope;
use std::time::Duration;

use serde_json::json;

use crate::support::certificates::Ca;
use crate::support::mail::{self, Inbox};
use crate::support::{Caller, Folder, Server, Shared, eventually};
use proxy::Proxy;

const PARTS: &str = "cage,part_number,name,distribution
0DEM1,100-1,BRACKET,A
0DEM1,200-1,SEEKER,D
";
const SETTINGS: &str = "trusted_proxies = ['127.0.0.1']\n[sites]\nallow = ['127.0.0.1']\n";

struct Pair {
    proxy: Proxy,
    second: Server,
    /// With the first replica.
    portal: Shared,
}

impl Pair {
    fn start(sites: &[&str], files: &[(&str, &str)]) -> Self {
        let folder = Folder::with(&[&[("portal.toml", SETTINGS)], files].concat());
        let portal = Shared::among(folder.on_postgres(), sites);
        let second = portal.replica();
        Self { proxy: Proxy::before([&portal.server, &second]), second, portal }
    }

    fn through_proxy(&self, caller: Caller) -> Caller {
        Caller::new(&self.proxy.url, caller.token)
    }

    /// The same caller at each replica itself.
    fn at_each(&self, caller: &Caller) -> [Caller; 2] {
        [&self.portal.server, &self.second].map(|it| Caller::new(&it.url, caller.token.clone()))
    }
}

fn sees(caller: &Caller, number: &str, name: &str) -> bool {
    caller.text(&format!("/api/v1/resolve?q={number}")).contains(name)
}

#[test]
fn a_sign_in_a_revocation_and_a_new_site_take_effect_on_both() {
    let annex = "cage,part_number,name,distribution\n0DEM1,300-1,PIN,A\n";
    let mut pair = Pair::start(&["depot"], &[("depot/parts.csv", PARTS), ("annex/a.csv", annex)]);
    let operator = pair.through_proxy(pair.portal.operator());
    let buyer = pair.through_proxy(pair.portal.reader("buyer", "A,D"));
    let nobody = Caller::new(&pair.proxy.url, None);
    let (buyers, visitors) = (pair.at_each(&buyer), pair.at_each(&nobody));

    pair.portal.give_password("buyer");
    let sign_in = |at: &Caller, name: &str, password: &str| {
        at.post("/sign-in").form(&[("name", name), ("password", password)]).send().unwrap()
    };
    let entered = sign_in(&nobody, "buyer", Shared::PASSWORD);
    let cookies = entered.headers().get_all("set-cookie").iter();
    let mut cookies = cookies.filter_map(|line| line.to_str().ok()?.split(';').next());
    let cookie = cookies.find(|it| it.starts_with("pdml-session=")).unwrap();
    let in_session = || {
        let ask = |at: &Caller| at.get("/api/v1/account").header("cookie", cookie).send().unwrap();
        visitors.each_ref().map(|at| ask(at).status().as_u16())
    };
    assert_eq!(in_session(), [200; 2]);
    let leave = nobody.post("/sign-out").header("sec-fetch-site", "same-origin");
    leave.header("cookie", cookie).form(&[("next", "/")]).send().unwrap();
    assert_eq!(in_session(), [401; 2]);
    let guesses = [0, 1, 0, 1, 0, 1].map(|at| sign_in(&visitors[at], "operator", "wrong").status());
    assert_eq!(guesses, [403, 403, 403, 403, 403, 429]);

    // Each has the old answers in its cache.
    let both_see = |number, name| buyers.each_ref().map(|buyer| sees(buyer, number, name));
    assert_eq!([both_see("300-1", "PIN"), both_see("200-1", "SEEKER")], [[false; 2], [true; 2]]);
    let annex = Server::start(&mut pair.portal.folder.command(&["site", "serve", "annex"]));
    assert_eq!(
        operator.sends("/api/v1/sites", &json!({ "name": "annex", "url": annex.url })).0,
        201
    );
    assert_eq!(operator.sends("/api/v1/sites/annex/approve", &json!({})).0, 200);
    assert_eq!([both_see("300-1", "PIN"), both_see("200-1", "SEEKER")], [[true; 2]; 2]);
    operator.sends("/api/v1/accounts/buyer", &json!({ "may_see": "A" }));
    assert_eq!(both_see("200-1", "SEEKER"), [false; 2]);
    operator.delete("/api/v1/accounts/buyer/tokens").send().unwrap();
    assert_eq!(buyers.each_ref().map(|it| it.status("/api/v1/resolve?q=200-1")), [401; 2]);

    // A screened list is found again through the proxy, and outlives the other replica's restart.
    let screen = |at: &Caller| {
        let form = reqwest::blocking::multipart::Form::new().text("list", "100-1\n300-1");
        let sent = at.post("/screen").multipart(form).send().unwrap();
        format!("/api/v1{}", sent.headers()["location"].to_str().unwrap())
    };
    let list = screen(&nobody);
    eventually("the list is screened", || nobody.status(&list) == 200);
    assert_eq!([(); 4].map(|()| nobody.status(&list)), [200; 4]);
    let list = screen(&visitors[1]);
    eventually("the list is screened", || visitors[1].status(&list) == 200);
    pair.portal.restart();
    assert_eq!(visitors[1].status(&list), 200);
}

#[test]
fn killing_one_replica_fails_no_look_up() {
    const READERS: usize = 4;
    const EACH: usize = 30;
    let mut pair = Pair::start(&["depot"], &[("depot/parts.csv", PARTS)]);
    let buyer = pair.through_proxy(pair.portal.reader("buyer", "A,D"));
    let done = AtomicUsize::new(0);
    let answered = |replica: &Server| replica.stderr().contains("/api/v1/resolve");
    let look_up = || {
        let answer = buyer.get("/api/v1/resolve?q=200-1").header("cache-control", "no-cache");
        let answer = answer.send().unwrap().error_for_status().unwrap().text().unwrap();
        assert!(answer.contains("SEEKER") && answer.contains("\"complete\": true"), "{answer}");
        done.fetch_add(1, Ordering::Relaxed);
    };
    // The readers go on until each has made its share after the kill.
    let killed = AtomicUsize::new(0);
    scope(|threads| {
        for _ in 0..READERS {
            threads.spawn(|| {
                while killed.load(Ordering::Relaxed) == 0 {
                    look_up();
                }
                (0..EACH).for_each(|_| look_up());
            });
        }
        let kill = threads.spawn(|| {
            eventually("both have answered", || {
                answered(&pair.portal.server) && answered(&pair.second)
            });
            pair.portal.server.end_by("KILL");
        });
        let kill = kill.join();
        killed.store(1, Ordering::Relaxed);
        kill.unwrap();
    });
    let recorded = pair.portal.sql("SELECT count(*) FROM audit WHERE subject = '200-1'");
    let (recorded, done) = (recorded.parse::<usize>().unwrap(), done.into_inner());
    // One that was under way may have been recorded by both.
    assert!((done..=done + READERS).contains(&recorded), "{recorded} entries for {done}");
}

#[test]
fn a_watch_notifies_once_and_goes_on_when_its_replica_is_killed() {
    let drawing = |revision: &str| {
        format!(
            "<dip1><document><document_number>D-1</document_number><cage_code>0DEM1</cage_code>\
             <revision>{revision}</revision><kind>drawing</kind><distribution>A</distribution>\
             </document></dip1>"
        )
    };
    // Slower than a round, so that a second sender would find the news still waiting.
    let inbox = Inbox { is_open: true, delay: Duration::from_millis(1_500), ..Inbox::default() };
    let (ca, inbox) = (Ca::new("mail"), Arc::new(Mutex::new(inbox)));
    let settings = mail::settings(mail::serve(&ca, Arc::clone(&inbox)));
    let mut pair = Pair::start(
        &["vault"],
        &[
            ("vault/drawings.xml", &drawing("A")),
            ("portal.toml", &settings),
            ("password", "sesame"),
            ("ca.pem", &ca.pem()),
        ],
    );
    let buyer = pair.through_proxy(pair.portal.account("buyer", &["--email", "b@example.org"]));
    assert_eq!(buyer.sends("/api/v1/watches?q=D-1", &json!({ "mail": true })).0, 201);
    let mails = || inbox.lock().unwrap().mails.clone();
    for (count, revision) in [(1, "B"), (2, "C")] {
        pair.portal.kill_site("vault");
        pair.portal.folder.write("vault/drawings.xml", drawing(revision));
        pair.portal.revive_site("vault");
        let sent = "SELECT count(*) FROM audit WHERE action = 'download'";
        eventually("the mail is sent", || pair.portal.sql(sent).parse::<usize>().unwrap() >= count);
        assert!(mails()[count - 1].contains(&format!("Revision {revision}")), "{:?}", mails());
        if count == 1 {
            // The first to start has the lead.
            pair.portal.server.end_by("KILL");
        }
    }
    assert_eq!(mails().len(), 2);
    assert_eq!(buyer.json("/api/v1/changes")["changes"].as_array().unwrap().len(), 2);
}

#[test]
fn a_masters_last_marking_holds_whichever_replica_heard_it() {
    let lax = PARTS.replace(",D", ",A");
    let files = [("master/parts.csv", PARTS), ("copy/parts.csv", &lax)];
    let mut pair = Pair::start(&["master", "copy"], &files);
    pair.portal.operator().grants("master", &json!({ "cages": ["0DEM1"] }));
    let visitors = pair.at_each(&pair.portal.anonymous());
    let is_shown = |at: usize| {
        let request = visitors[at].get("/api/v1/resolve?q=200-1");
        request
            .header("cache-control", "no-cache")
            .send()
            .unwrap()
            .text()
            .unwrap()
            .contains("SEEKER")
    };
    assert!(!is_shown(0));
    for (parts, at, is_public) in [(lax.as_str(), 1, true), (PARTS, 0, false)] {
        pair.portal.kill_site("master");
        pair.portal.folder.write("master/parts.csv", parts);
        pair.portal.revive_site("master");
        assert_eq!(is_shown(at), is_public);
    }
    pair.portal.kill_site("master");
    assert_eq!([0, 1].map(is_shown), [false; 2]);
}
