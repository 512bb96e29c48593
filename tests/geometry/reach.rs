//! Where a portal follows a link, and for whom.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use super::{named, part, ten_from};
use crate::support::answers::assert_has;
use crate::support::{Caller, Reply, Shared, Stub, eventually};

const PUBLIC: &str = "pdml:distribution='A'";

fn check(site: &str, model: &str) -> String {
    format!("/api/v1/geometry/check?site={site}&model={model}")
}

#[test]
fn links_lead_only_to_sites_and_end_although_they_run_in_a_circle() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&calls);
    let stranger = Stub::start(move |_, _| {
        counted.fetch_add(1, Ordering::Relaxed);
        Reply::new(200, part(PUBLIC, 10, ""))
    });
    let alias = |to: &str| {
        format!("<pml:VERTEX id='ring'><pml:refVERTEX xlink:href='{to}#ring'/></pml:VERTEX>")
    };
    let links = [
        ten_from("named", "pdml://two/b.pml#v"),
        ten_from("beside", "../two/b.pml#v"),
        ten_from("own", "sub/c.pml#v"),
        ten_from("stranger", &format!("{}/b.pml#v", stranger.url)),
        ten_from("circle", "#ring"),
        alias("pdml://two/b.pml"),
    ];
    let portal = Shared::start(&[
        ("one/a.pml", &part(PUBLIC, 0, &links.concat())),
        ("one/sub/c.pml", &part(PUBLIC, 10, "")),
        ("two/b.pml", &part(PUBLIC, 10, &alias("pdml://one/a.pml"))),
    ]);
    let answer = portal.anonymous().json(&check("one", "a.pml"));
    assert_eq!(named(&answer, "holds"), ["named", "beside", "own"]);
    assert_eq!(named(&answer, "not_checked"), ["stranger", "circle"]);
    assert_eq!(
        (&answer["complete"], &answer["gaps"][0]["kind"]),
        (&json!(false), &json!("refused"))
    );
    let run = portal.folder.pdml(&["geometry", "check", "one/a.pml", "--from", "two"]);
    run.prints("not checked  stranger").says(&format!("--from {}", stranger.url));
    assert_eq!(calls.load(Ordering::Relaxed), 0);
}

#[test]
fn a_hidden_entity_is_absent_and_a_new_right_is_no_news() {
    let design =
        part(&format!("{PUBLIC} pdml:part='OPEN-1'"), 0, &ten_from("gap", "../two/b.pml#v"));
    let secret = part("pdml:distribution='D' pdml:part='SECRET-1'", 77, "");
    let mut portal = Shared::start(&[
        ("one/a.pml", &design),
        ("two/b.pml", &secret),
        ("two/other.pml", &part(PUBLIC, 1, "")),
    ]);
    let (cleared, other) = (portal.reader("cleared", "A,D"), portal.reader("other", "A"));
    let seen = cleared.get(&check("one", "a.pml")).send().unwrap();
    assert_eq!(seen.headers()["pdml-marking"], "Distribution D");
    assert_has(&seen.text().unwrap(), &["\"broken\"", "77"]);
    let pml = "/api/v1/geometry.pml?site=one&model=a.pml";
    assert_has(&cleared.text(pml), &["pdml:distribution=\"D\"", "x=\"77\""]);

    let answers = |reader: &Caller| {
        let paths =
            [&check("one", "a.pml"), &check("two", "b.pml"), pml, "/api/v1/resolve?q=SECRET-1"];
        paths.map(|path| {
            let answer = reader.get(path).header("Cache-Control", "no-cache").send().unwrap();
            (answer.status(), answer.headers().get("pdml-marking").cloned(), answer.text().unwrap())
        })
    };
    let hidden = answers(&other);
    assert_eq!(hidden[1].0, 404);

    let (_, watch) = other.sends("/api/v1/watches?q=OPEN-1", &json!({}));
    for rights in ["A,D", "A"] {
        portal.sql(&format!(
            "UPDATE account SET may_see = '{rights}' WHERE name = 'other' RETURNING name"
        ));
        let checked = other
            .sends(&format!("/api/v1/watches/{}/check", watch["id"].as_str().unwrap()), &json!({}));
        assert_eq!(checked.1["complete"], true);
        assert_eq!(other.json("/api/v1/changes")["changes"], json!([]));
    }

    portal.kill_site("two");
    std::fs::remove_file(portal.folder.path().join("two/b.pml")).unwrap();
    portal.revive_site("two");
    assert_eq!(answers(&other), hidden);
}

#[test]
fn a_watch_tells_of_what_is_withdrawn_and_comes_back() {
    let links = ten_from("gap", "../two/b.pml#v") + "<pml:refPART xlink:href='../two/c.pml'/>";
    let offering = |ids: &str, x| part(&format!("{PUBLIC} pdml:published='{ids}'"), x, "");
    let portal = Shared::start(&[
        ("one/a.pml", &part(&format!("{PUBLIC} pdml:part='OPEN-1'"), 0, &links)),
        ("two/b.pml", &offering("v", 4711)),
        ("two/c.pml", &offering("v", 1)),
        ("two/other.pml", &part(PUBLIC, 1, "")),
    ]);
    let reader = portal.reader("designer", "A");
    let (_, watch) = reader.sends("/api/v1/watches?q=OPEN-1", &json!({}));
    let check = format!("/api/v1/watches/{}/check", watch["id"].as_str().unwrap());
    let hears = |file: &str, pml: String, words: &str| {
        portal.folder.write(file, pml);
        eventually(words, || {
            reader.sends(&check, &json!({}));
            reader.text("/api/v1/changes").contains(words)
        });
    };
    // As a snapshot was stored before it named its documents.
    reader.sends(&check, &json!({}));
    let memory = portal.sql("SELECT memory FROM watch");
    let older = memory.replace("\"name\":\"two/b.pml\",", "").replace("\"root\":null,", "");
    assert!(older.len() < memory.len());
    portal.sql(&format!("UPDATE watch SET memory = '{older}' RETURNING id"));

    hears("two/b.pml", offering("", 4711), "vertex v is no longer offered");
    assert!(!portal.sql("SELECT memory FROM watch").contains("\"4711\""));
    hears("two/b.pml", offering("v", 10), "vertex v is offered again");
    assert_has(
        &reader.text("/api/v1/changes"),
        &["last offered, and is now (10, 0, 0)", "gap can now be checked, and holds"],
    );
    hears("two/c.pml", offering("", 1), "the document two/c.pml is no longer there");
    hears("two/c.pml", offering("v", 1), "the document two/c.pml is offered again");
}
