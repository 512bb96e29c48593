//! Retries, rests, shared calls and stale answers.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::relay::{Fault, Relay};
use crate::support::answers::assert_has;
use crate::support::{Caller, Folder, Server, eventually};

const FAR: &str = "parent,child,cage,quantity,distribution
DOOR,HINGE,0DEM1,2,A
HINGE,PIN,0DEM1,3,A
DOOR,SEEKER,0DEM1,1,D
";
const NEAR: &str = "parent,child,cage,quantity,distribution
WING,DOOR,0DEM1,1,A
WING,FLAP,0DEM1,1,A
FLAP,RIB,0DEM1,4,A
RIB,RIVET,0DEM1,9,A
";

/// A shared portal whose site `far` stands behind a relay.
struct Rig {
    portal: Server,
    far: Arc<Far>,
    folder: Folder,
    _sites: [Server; 2],
}

#[derive(Default)]
struct Far {
    fault: Mutex<Option<Fault>>,
    /// How many calls for records are spared the fault, or with `is_passing`, have it.
    first: AtomicUsize,
    is_passing: Mutex<bool>,
    /// Calls for records wait while it is locked.
    gate: Mutex<()>,
    calls: AtomicUsize,
}

impl Rig {
    fn start(timeout: &str) -> Self {
        let folder = Folder::with(&[("far/lists.csv", FAR), ("near/lists.csv", NEAR)]);
        let sites =
            ["far", "near"].map(|it| Server::start(&mut folder.command(&["site", "serve", it])));
        let far = Arc::new(Far::default());
        let own = Arc::clone(&far);
        let relay = Relay::start(&sites[0], move |request| {
            if request.path.ends_with("records") {
                let is_early =
                    own.calls.fetch_add(1, Ordering::SeqCst) < own.first.load(Ordering::SeqCst);
                drop(own.gate.lock());
                if is_early != *own.is_passing.lock().unwrap() {
                    return None;
                }
            }
            *own.fault.lock().unwrap()
        });
        let mut command = folder.command(&["portal", "--data", "data", "--site-timeout", timeout]);
        command
            .args([format!("--site=far={}", relay.url), format!("--site=near={}", sites[1].url)]);
        Self { portal: Server::start(&mut command), far, folder, _sites: sites }
    }

    fn fails(&self, fault: Option<Fault>) {
        *self.far.fault.lock().unwrap() = fault;
    }

    fn calls(&self) -> usize {
        self.far.calls.load(Ordering::SeqCst)
    }

    fn resolve(&self, query: &str, cache_control: &str) -> Value {
        let request = self.portal.get(&format!("/api/v1/resolve?q={query}"));
        request.header("Cache-Control", cache_control).send().unwrap().json().unwrap()
    }

    fn anonymous(&self) -> Caller {
        Caller::new(&self.portal.url, None)
    }
}

#[test]
fn a_passing_fault_is_tried_again_and_a_lasting_one_only_twice_more() {
    let rig = Rig::start("120");
    rig.fails(Some(Fault::Status(503)));
    assert_eq!((&rig.resolve("DOOR", "")["complete"], rig.calls()), (&json!(false), 3));
    rig.fails(Some(Fault::LoginPage));
    assert_eq!((&rig.resolve("DOOR", "")["complete"], rig.calls()), (&json!(false), 4));

    rig.fails(Some(Fault::Cut));
    rig.far.first.store(6, Ordering::SeqCst);
    *rig.far.is_passing.lock().unwrap() = true;
    let answer = rig.resolve("DOOR", "");
    assert_eq!(
        (&answer["complete"], &answer["items"][0]["sites"]),
        (&json!(true), &json!(["far", "near"]))
    );
}

#[test]
fn a_failing_site_is_rested_shown_as_unavailable_and_probed_until_it_is_back() {
    let rig = Rig::start("120");
    rig.fails(Some(Fault::HangsUp));
    (0..5).for_each(|_| drop(rig.resolve("PIN", "")));
    let calls = rig.calls();
    let answer = rig.resolve("PIN", "");
    assert_eq!(
        (&answer["complete"], &answer["sites"][0]["status"]),
        (&json!(false), &json!("failed"))
    );
    let page = rig.anonymous().reads("/lookup?q=PIN");
    assert_has(&page, &["No answer yet", "is rested until it answers again"]);
    assert_eq!(rig.anonymous().status("/api/v1/bom?q=WING"), 503);
    assert_eq!(rig.calls(), calls);

    rig.resolve("PIN", "no-cache");
    assert!(rig.calls() > calls);
    rig.fails(None);
    eventually("the site is asked again", || rig.resolve("PIN", "")["complete"] == true);
}

#[test]
fn a_site_that_timed_out_is_not_waited_for_again_in_that_request() {
    let rig = Rig::start("4");
    rig.fails(Some(Fault::Hangs));
    let bill = rig.anonymous().text("/api/v1/bom?q=WING&format=csv&partial=true");
    assert_has(&bill, &["RIB,RIVET,9", "The site far did not answer within 4 s"]);
    assert_eq!(rig.calls(), 1);
}

#[test]
fn a_body_without_end_costs_only_its_site() {
    let rig = Rig::start("120");
    rig.fails(Some(Fault::HugeUnannounced));
    let answer = rig.resolve("DOOR", "");
    assert_eq!(answer["sites"][0]["detail"], "sent more than 64 MB in one page");
    assert_eq!(answer["items"][0]["sites"], json!(["near"]));
}

#[test]
fn identical_look_ups_share_one_call_and_a_site_gets_only_so_many_at_once() {
    let rig = Rig::start("120");
    rig.resolve("HINGE", "");
    let for_one = rig.calls();
    let crowd = |queries: Vec<String>, held: usize| {
        let (before, gate, rig) = (rig.calls(), rig.far.gate.lock(), &rig);
        std::thread::scope(|scope| {
            for query in queries {
                scope.spawn(move || assert_eq!(rig.resolve(&query, "")["complete"], true));
            }
            eventually("the calls are under way", || rig.calls() >= before + held);
            // More time could only bring more calls, and fail the test.
            std::thread::sleep(std::time::Duration::from_secs(1));
            let under_way = rig.calls() - before;
            drop(gate);
            under_way
        })
    };
    assert_eq!(crowd(vec!["PIN".to_owned(); 20], 1), 1);
    assert_eq!(rig.calls(), 2 * for_one);
    assert_eq!(crowd((0..40).map(|n| format!("NONE-{n}")).collect(), 32), 32);
}

#[test]
fn a_last_answer_stands_in_marked_stale_and_is_never_complete() {
    let rig = Rig::start("120");
    rig.folder.pdml(&["user", "add", "buyer", "--data", "data", "--may-see", "D"]).exits(0);
    let token = rig.folder.pdml(&["token", "create", "buyer", "--data", "data"]).stdout;
    let buyer = Caller::new(&rig.portal.url, Some(token.trim().to_owned()));
    let reload = |caller: &Caller, path: &str| {
        caller.get(path).header("Cache-Control", "max-age=0").send().unwrap().text().unwrap()
    };
    let download = "/api/v1/views/product-structure.xml?q=DOOR";
    assert_has(&buyer.text(download), &["SEEKER"]);
    rig.resolve("DOOR", "");
    rig.fails(Some(Fault::Status(503)));

    let live = rig.resolve("DOOR", "no-cache");
    assert_eq!(
        (&live["sites"][0]["status"], &live["items"][0]["sites"]),
        (&json!("failed"), &json!(["near"]))
    );
    let stale = rig.resolve("DOOR", "");
    assert_eq!(
        (&stale["complete"], &stale["sites"][0]["status"]),
        (&json!(false), &json!("stale"))
    );
    assert!(stale["sites"][0]["age_seconds"].is_u64());
    assert_eq!(stale["items"][0]["sites"], json!(["far", "near"]));
    let page = rig.anonymous().reads("/lookup?q=DOOR");
    assert_has(
        &page,
        &["This answer is incomplete", "is stale, from", "1 line far", "far (stale)"],
    );
    assert!(!page.contains("SEEKER"));
    assert_eq!(rig.anonymous().status(download), 503);
    let partial = format!("{download}&partial=true");
    assert_has(&reload(&buyer, &partial), &["SEEKER", "is stale, from"]);
    assert!(!rig.anonymous().text("/api/v1/bom?q=WING&format=csv&partial=true").contains("HINGE"));

    rig.folder.pdml(&["user", "set", "buyer", "--data", "data", "--may-see", "A"]).exits(0);
    assert!(!reload(&buyer, &partial).contains("SEEKER"));
    // A site that turns the portal away takes its last answers back.
    for fault in [Fault::Status(401), Fault::Status(503)] {
        rig.fails(Some(fault));
        assert_eq!(rig.resolve("DOOR", "max-age=0")["sites"][0]["status"], "failed");
    }
}
