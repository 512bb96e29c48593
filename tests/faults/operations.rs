//! Logs, metrics, readiness, rates and shutdown.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::relay::Relay;
use crate::support::answers::assert_has;
use crate::support::{Folder, Server, Shared, eventually};

const PARTS: (&str, &str) =
    ("depot/parts.csv", "cage,part_number,name,distribution\n0DEM1,100-1,BRACKET,A\n");

/// The lines of a server's log that bear the id.
fn logged(server: &Server, id: &str) -> Vec<Value> {
    let lines = server.stderr();
    let lines = lines.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    lines.filter(|line| line["request_id"] == id).collect()
}

#[test]
fn a_requests_id_is_in_its_answer_and_in_the_logs_of_the_portal_and_the_site() {
    let folder = Folder::with(&[PARTS]);
    let mut site =
        Server::start(&mut folder.command(&["site", "serve", "depot", "--log", "requests"]));
    let named = format!("--site=depot={}", site.url);
    let portal = Server::start(&mut folder.command(&["portal", "--data", "data", &named]));
    let ask = |id: &str| {
        let request = portal.get("/api/v1/resolve?q=100-1").header("Cache-Control", "no-cache");
        let answer = request.header("X-Request-Id", id).send().unwrap();
        answer.headers()["x-request-id"].to_str().unwrap().to_owned()
    };
    let id = ask("not \"fit\"");
    assert_eq!(id.len(), 16);
    eventually("both have logged it", || {
        !logged(&site, &id).is_empty() && !logged(&portal, &id).is_empty()
    });
    let line = logged(&portal, &id).pop().unwrap();
    assert_eq!((&line["route"], &line["status"]), (&json!("/api/v1/resolve"), &json!(200)));
    assert_eq!(logged(&site, &id)[0]["path"], "/pdml/v1/records");

    site.end_by("KILL");
    assert_eq!(ask("ticket-7"), "ticket-7");
    eventually("the fault is logged", || {
        logged(&portal, "ticket-7").iter().any(|it| it["site"] == "depot")
    });
    assert!(!portal.stderr().contains("100-1"));
}

#[test]
fn an_operator_gets_metrics_for_each_site() {
    let mut portal = Shared::start(&[PARTS, ("far/parts.csv", PARTS.1)]);
    let (operator, anyone) = (portal.operator(), portal.anonymous());
    portal.kill_site("far");
    (0..6).for_each(|_| drop(anyone.json("/api/v1/resolve?q=100-1")));
    assert_has(
        &operator.text("/metrics"),
        &[
            r#"pdml_site_calls_total{site="far",outcome="unreachable"} 5"#,
            r#"pdml_site_calls_total{site="far",outcome="spared"} 1"#,
            r#"pdml_site_calls_total{site="depot",outcome="answered"}"#,
            r#"pdml_site_call_seconds_count{site="depot"}"#,
            r#"pdml_site_resting{site="far"} 1"#,
            r#"pdml_site_resting{site="depot"} 0"#,
            r#"pdml_requests_total{route="/api/v1/resolve",status="200"} 6"#,
        ],
    );
    assert_eq!(portal.reader("buyer", "A").status("/metrics"), 403);
    assert_eq!(anyone.status("/ready"), 200);
}

#[test]
fn a_portal_that_cannot_write_its_trail_is_alive_and_not_ready_and_gives_no_data() {
    let portal = Shared::start(&[PARTS]);
    let (anyone, store) = (portal.anonymous(), portal.store());
    let statuses =
        || ["/health", "/ready", "/api/v1/resolve?q=100-1"].map(|path| anyone.status(path));
    store
        .execute_batch("ALTER TABLE audit RENAME TO a; ALTER TABLE readiness RENAME TO r")
        .unwrap();
    assert_eq!(statuses(), [200, 503, 503]);
    store
        .execute_batch("ALTER TABLE a RENAME TO audit; ALTER TABLE r RENAME TO readiness")
        .unwrap();
    assert_eq!(statuses(), [200; 3]);
}

#[test]
fn a_client_that_asks_too_fast_is_refused_and_nobody_else() {
    let portal = Shared::start(&[("portal.toml", "[limits]\nanonymous_per_minute = 3")]);
    let (anyone, operator) = (portal.anonymous(), portal.operator());
    assert_eq!(
        [(); 5].map(|()| anyone.status("/api/v1/resolve?q=100-1")),
        [200, 200, 200, 429, 429]
    );
    let refusal = anyone.get("/lookup?q=100-1").send().unwrap();
    let seconds: u32 = refusal.headers()["retry-after"].to_str().unwrap().parse().unwrap();
    assert!((1..=61).contains(&seconds));
    assert_has(&refusal.text().unwrap(), &["more than 3 requests in a minute"]);
    assert_eq!(anyone.status("/health"), 200);
    let refusals = operator.json("/api/v1/audit?action=refusal");
    assert_eq!(refusals["entries"].as_array().unwrap().len(), 1);
}

#[test]
fn a_portal_that_is_told_to_stop_finishes_the_requests_in_hand() {
    let folder = Folder::with(&[PARTS]);
    let site = Server::start(&mut folder.command(&["site", "serve", "depot"]));
    let state = Arc::new((Mutex::new(()), AtomicBool::new(false)));
    let own = Arc::clone(&state);
    let relay = Relay::start(&site, move |_| {
        own.1.store(true, Ordering::SeqCst);
        drop(own.0.lock());
        None
    });
    let named = format!("--site=depot={}", relay.url);
    let arguments = ["portal", "--data", "data", "--site-timeout", "120", &named];
    let mut portal = Server::start(&mut folder.command(&arguments));
    let (request, address) = (portal.get("/api/v1/resolve?q=100-1"), portal.address().to_owned());
    let held = state.0.lock();
    std::thread::scope(|scope| {
        let answer = scope.spawn(|| request.send().unwrap().text().unwrap());
        eventually("the site is asked", || state.1.load(Ordering::SeqCst));
        let stopping = scope.spawn(|| portal.end_by("TERM"));
        eventually("it takes no more", || std::net::TcpStream::connect(&address).is_err());
        std::thread::sleep(std::time::Duration::from_secs(3));
        drop(held);
        assert_has(&answer.join().unwrap(), &["BRACKET", "\"complete\": true"]);
        assert!(stopping.join().unwrap().success());
    });
}
