//! Two halves of a mould, at two sites.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::{Exchange, LOWER, Tap, UPPER, closure, ids, named, site};
use crate::support::answers::assert_has;
use crate::support::certificates::Ca;
use crate::support::mail::{Inbox, serve, settings};
use crate::support::{Folder, Server, Shared, eventually};

const CHECK: &str = "/api/v1/geometry/check?site=upper&model=upper.pml";
const PARTING: [&str; 9] = [
    "land",
    "ramp",
    "step",
    "land-front",
    "land-back",
    "ramp-front",
    "ramp-back",
    "step-front",
    "step-back",
];

/// The upper half links to the lower by the URL of a tap, and is pinned.
fn federation(inbox: &Arc<Mutex<Inbox>>) -> (Shared, Tap) {
    // It publishes all, so only lean transfer keeps the cavity off the wire.
    let lower = LOWER.replace(&format!("pdml:published=\"{}\"", PARTING.join(" ")), "");
    assert!(!lower.contains("pdml:published"));
    let ca = Ca::new("mail");
    let settings = settings(serve(&ca, Arc::clone(inbox))).replace("every = 1", "every = 86400");
    let folder = Folder::with(&[
        ("lower/lower.pml", &lower),
        ("portal.toml", &settings),
        ("password", "sesame\n"),
        ("ca.pem", &ca.pem()),
    ]);
    let mut lower = site(&folder, "lower");
    let tap = Tap::on(&lower);
    lower.url.clone_from(&tap.url);
    folder.write("upper/upper.pml", UPPER.replace("../lower", &tap.url));
    let pin = ["geometry", "pin", "upper/upper.pml", "--site-timeout", "120", "--from", &tap.url];
    folder.pdml(&pin).exits(0).prints("14 links pinned");
    let upper = site(&folder, "upper");
    let named = [format!("lower={}", tap.url), format!("upper={}", upper.url)];
    let mut command = folder.command(&["portal", "--data", "data", "--site-timeout", "120"]);
    command.args(["--config", "portal.toml"]);
    let server = Server::start(command.args(["--site", &named[0], "--site", &named[1]]));
    let sites = BTreeMap::from([("lower".to_owned(), lower), ("upper".to_owned(), upper)]);
    (Shared { server, sites, folder }, tap)
}

/// The PML documents in one answer.
fn sent(calls: &[Exchange]) -> Vec<String> {
    let [(_, 200, body)] = calls else { panic!("not one batch: {calls:?}") };
    let answer: Value = serde_json::from_str(body).unwrap();
    let entities = answer["entities"].as_array().unwrap().iter();
    entities.filter_map(|it| it["pml"].as_str()).map(str::to_owned).collect()
}

fn edit(portal: &Shared, from: &str, to: &str) {
    let old = portal.folder.read("lower/lower.pml");
    assert!(old.contains(from));
    portal.folder.write("lower/lower.pml", old.replace(from, to));
}

#[test]
fn only_the_parting_crosses_and_only_once_and_a_change_to_it_reaches_everyone() {
    let inbox = Arc::new(Mutex::new(Inbox { is_open: true, ..Inbox::default() }));
    let (mut portal, tap) = federation(&inbox);
    let reader = portal.anonymous();
    let (first, calls) = tap.during(|| reader.json(CHECK));
    let documents = sent(&calls);
    let crossed: BTreeSet<String> = documents.iter().flat_map(|pml| ids(pml)).collect();
    assert_eq!((documents.len(), &crossed), (9, &closure(LOWER, &PARTING)));
    let whole = roxmltree::Document::parse(LOWER).unwrap();
    let faces = whole.descendants().filter(|it| it.tag_name().name() == "FACE");
    let faces: Vec<&str> = faces.filter_map(|it| it.attribute("id")).collect();
    assert_eq!(faces.iter().filter(|id| crossed.contains(**id)).count(), 3, "of {faces:?}");
    assert_eq!(named(&first, "holds"), ["thickness", "wall", "level", "lock", "flush", "rise"]);
    assert_eq!(named(&first, "not_checked"), ["heat"]);
    assert_eq!((&first["complete"], &first["changes"]), (&json!(true), &json!([])));

    let unchanged = [("/pdml/v1/geometry".to_owned(), 204, String::new())];
    assert_eq!(tap.during(|| reader.json(CHECK)), (first, unchanged.to_vec()));
    let watcher = portal.account("designer", &["--email", "designer@example.org"]);
    let (_, watch) = watcher.sends("/api/v1/watches?q=MD-220-U", &json!({ "mail": true }));
    let check = format!("/api/v1/watches/{}/check", watch["id"].as_str().unwrap());
    let news = || {
        assert_eq!(watcher.sends(&check, &json!({})).1["complete"], true);
        watcher.json("/api/v1/changes")["changes"].as_array().unwrap().clone()
    };
    // As a watch was stored before there was geometry.
    let mut memory: Value = serde_json::from_str(&portal.sql("SELECT memory FROM watch")).unwrap();
    memory.as_object_mut().unwrap().remove("designs").unwrap();
    portal.sql(&format!("UPDATE watch SET memory = '{memory}' RETURNING id"));
    assert_eq!(news().len(), 0);

    edit(&portal, "x=\"37\" y=\"15\"", "x=\"36\" y=\"15\"");
    let floor = format!("{}/lower.pml?id=p13", tap.url);
    let client = &portal.server.client;
    eventually("the site has the edit", || {
        client.get(&floor).send().unwrap().text().unwrap().contains("x=\"36\"")
    });
    assert_eq!(tap.during(|| reader.json(CHECK)).1, unchanged);
    assert_eq!(news().len(), 0);

    edit(&portal, "z=\"30\"", "z=\"32\"");
    let mut read = (Value::Null, Vec::new());
    eventually("the change arrives", || {
        read = tap.during(|| reader.json(CHECK));
        read.1 != unchanged
    });
    // The land and its two edges are as they were.
    assert_eq!(sent(&read.1).len(), 6);
    assert_eq!(named(&read.0, "broken"), ["wall", "lock", "rise"]);
    let told = ["point p9 moved from (60, 0, 30) to (60, 0, 32)", "onstraint wall no longer holds"];
    assert_has(&read.0["changes"].to_string(), &told);
    let [piece] = &news()[..] else { panic!("not one piece of news") };
    assert_eq!((&piece["kind"], &piece["sites"]), (&json!("geometry"), &json!(["lower", "upper"])));
    assert_has(&piece.to_string(), &told);
    assert_has(&watcher.reads("/watches"), &["The geometry of part MD-220-U", told[1]]);
    assert_has(&watcher.text("/api/v1/changes.atom"), &["<category term=\"geometry\"/>"]);

    // A round runs at the start.
    portal.restart();
    eventually("the mail comes", || !inbox.lock().unwrap().mails.is_empty());
    assert_has(&inbox.lock().unwrap().mails[0], &["The geometry of part MD-220-U", told[1]]);
    let pinned = reader.json(CHECK)["changes"].to_string();
    assert_has(
        &pinned,
        &["face step has changed since", "constraint wall rests on what has changed"],
    );
    assert!(!pinned.contains("face land"), "{pinned}");
    assert!(tap.all().iter().all(|(.., body)| !body.contains("cavity")));

    portal.kill_site("lower");
    let down = reader.json(CHECK);
    assert_eq!((&down["complete"], &down["changes"]), (&json!(false), &json!([])));
    assert_eq!(named(&down, "not_checked").len(), 7);
    let pml = "/api/v1/geometry.pml?site=upper&model=upper.pml";
    assert_eq!(reader.status(pml), 503);
    assert_has(&reader.text(&format!("{pml}&partial=true")), &["Incomplete", "The site lower"]);
    assert_eq!(watcher.sends(&check, &json!({})).1["complete"], false);
    assert_eq!(watcher.json("/api/v1/changes")["changes"].as_array().unwrap().len(), 1);
}
