//! What is news, and that it comes once.

use serde_json::{Value, json};

use super::{CATALOG, DOOR, FIRST, Follower, LIST, drawings, each, portal, replace, revise};
use crate::support::{Caller, Shared, eventually};

#[test]
fn an_approved_revision_is_news_once_for_those_who_follow_it() {
    let mut portal = portal(&[]);
    let readers = ["whole", "alone", "drawing"].map(|name| portal.reader(name, "A"));
    let mut whole = Follower::of_the_door(&readers[0]);
    let mut alone = Follower::start(&readers[1], DOOR, &json!({}));
    let mut drawing = Follower::start(&readers[2], "number=PIN-1", &json!({}));
    whole.learns(&[]);

    // A draft, and an earlier revision that is loaded late.
    revise(&mut portal, "vault", &["PIN-1 C draft A", "PIN-1 A approved A"]);
    whole.learns(&[]);
    revise(
        &mut portal,
        "vault",
        &["PIN-1 C approved A", "PIN-1 D approved A", "DOOR-1 B released A"],
    );
    let pin = ["C", "D"].map(|it| format!("Revision {it} of drawing PIN-1 is approved."));
    let door = "Revision B of drawing DOOR-1 is approved.";
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| whole.check());
        }
    });
    whole.learns(&[&pin[0], &pin[1], door]);
    alone.learns(&[door]);
    drawing.check();
    assert_eq!(drawing.polls(), pin);

    // Gone, back, copied to another site, and across a kill.
    revise(&mut portal, "vault", &[]);
    whole.learns(&[]);
    revise(&mut portal, "depot", &["PIN-1 D approved A"]);
    portal.restart();
    whole.learns(&[]);

    let listed = readers[0].json("/api/v1/watches");
    assert_eq!((&listed["unread"], &listed["watches"][0]["name"]), (&json!(3), &json!("DOOR")));
    let ids = each(&readers[0].json("/api/v1/changes")["changes"], "id");
    assert_eq!(readers[0].sends("/api/v1/watches/read", &json!({ "through": ids[1] })).0, 204);
    assert_eq!(whole.check()["unread"], 1);
    assert_eq!(alone.check()["unread"], 1);
}

#[test]
fn only_the_masters_word_counts_and_a_transfer_comes_on_its_day() {
    let mut portal = portal(&[]);
    let (operator, reader) = (portal.operator(), portal.reader("reader", "A"));
    let mut door = Follower::of_the_door(&reader);
    let scope = json!({ "kinds": ["documents"], "cages": ["0DEM1"] });
    let grant =
        json!({ "site": "vault", "role": "developer", "scope": scope, "first_day": "2001-01-01" });
    assert_eq!(operator.sends("/api/v1/grants", &grant).0, 201);
    let all = "drawing DOOR-1, drawing HINGE-1, drawing PIN-1.";
    door.learns(&[&format!("Authority over documents is granted to vault: {all}")]);

    revise(&mut portal, "depot", &["PIN-1 C approved A", "HINGE-1 B approved A"]);
    door.learns(&[]);
    revise(&mut portal, "vault", &["PIN-1 C approved A"]);
    door.learns(&["Revision C of drawing PIN-1 is approved."]);
    assert_eq!(reader.json("/api/v1/changes")["changes"][1]["master"], "vault");

    let transfer = json!({ "site": "depot", "first_day": "2990-01-01" });
    assert_eq!(operator.sends("/api/v1/grants/1/transfer", &transfer).0, 201);
    door.learns(&[]);
    let the_day_comes = "UPDATE authority_grant SET last_day = '2001-12-31' WHERE id = 1;
        UPDATE authority_grant SET first_day = '2002-01-01' WHERE id = 2;
        UPDATE registry SET version = version + 1";
    portal.sql(the_day_comes);
    door.learns(&[
        &format!("Authority over documents has passed from vault to depot: {all}"),
        "Revision B of drawing HINGE-1 is approved.",
    ]);
    door.learns(&[]);
}

#[test]
fn replacements_and_new_documents_are_news_and_a_new_part_is_followed() {
    let mut portal = portal(&[]);
    let reader = portal.reader("reader", "A");
    let without_hinge = drawings(&[FIRST[0], FIRST[2], "SEAL-1 F approved A"]);
    replace(&mut portal, "vault/drawings.xml", &without_hinge);
    replace(&mut portal, "depot/drawings.xml", &without_hinge);
    let mut door = Follower::of_the_door(&reader);

    let catalog = CATALOG.replace("PIN-1,active,", "PIN-1,cancelled,5315-00-000-0003");
    replace(&mut portal, "prime/catalog.csv", &catalog);
    replace(&mut portal, "prime/list.csv", &format!("{LIST}0DEM1,DOOR-1,0DEM1,SEAL-1,1,A\n"));
    door.learns(&["5315-00-000-0001 is replaced by 5315-00-000-0003."]);

    let further = format!("{catalog}5315-00-000-0003,PIN,,,cancelled,5315-00-000-0004,A\n");
    replace(&mut portal, "prime/catalog.csv", &further);
    let later = drawings(&["SEAL-1 G approved A", "HINGE-1 A - A"]);
    replace(&mut portal, "vault/drawings.xml", &later);
    door.learns(&[
        "5315-00-000-0003 is replaced by 5315-00-000-0004.",
        "Revision G of drawing SEAL-1 is approved.",
        "The drawing HINGE-1 is added, at revision A. Whether that is approved is not stated.",
    ]);
    revise(&mut portal, "vault", &[]);
    door.learns(&["Revision A of drawing HINGE-1 is approved."]);
}

#[test]
fn a_site_that_is_down_paused_or_damaged_makes_no_news_and_loses_none() {
    let mut portal = portal(&[]);
    let (operator, reader) = (portal.operator(), portal.reader("reader", "A"));
    revise(&mut portal, "vault", &["PIN-1 C approved A"]);
    // What the vault holds when it is first heard may be years old.
    portal.kill_site("vault");
    let mut door = Follower::of_the_door(&reader);
    let lacks = |door: &Follower| door.check()["lacks"].to_string();
    assert!(lacks(&door).contains("The site vault could not be reached"));
    portal.revive_site("vault");
    door.learns(&[]);
    assert_eq!(door.check()["complete"], true);

    // Without the list, the pin is out of sight.
    portal.kill_site("prime");
    revise(&mut portal, "vault", &["PIN-1 D approved A"]);
    door.learns(&[]);
    let watch = door.check();
    assert_eq!((&watch["complete"], &watch["name"]), (&json!(false), &json!("DOOR")));
    portal.revive_site("prime");
    door.learns(&["Revision D of drawing PIN-1 is approved."]);

    assert!(operator.sends("/api/v1/sites/vault/pause", &json!({})).0 < 300);
    revise(&mut portal, "vault", &["PIN-1 E approved A"]);
    revise(&mut portal, "depot", &["DOOR-1 B approved A"]);
    door.learns(&["Revision B of drawing DOOR-1 is approved."]);
    assert_eq!(lacks(&door), r#"["The site vault is paused."]"#);
    assert!(operator.sends("/api/v1/sites/vault/approve", &json!({})).0 < 300);
    door.learns(&["Revision E of drawing PIN-1 is approved."]);

    portal.folder.write("vault/drawings.xml", "<dip1><document>");
    eventually("the site has seen the damage", || {
        operator.json("/api/v1/sites").to_string().contains("not up to date")
    });
    door.learns(&[]);
    revise(&mut portal, "vault", &["PIN-1 E approved A", "PIN-1 F approved A"]);
    door.learns(&["Revision F of drawing PIN-1 is approved."]);
}

#[test]
fn a_watch_is_its_owners_and_bad_requests_are_explained() {
    let portal = Shared::start(&[("prime/catalog.csv", CATALOG)]);
    let (owner, other) = (portal.reader("owner", "A"), portal.reader("other", "A"));
    let door = Follower::of_the_door(&owner);
    let start = |caller: &Caller, query: &str, options: Value| {
        let (status, answer) = caller.sends(&format!("/api/v1/watches?{query}"), &options);
        format!("{status} {}", answer["detail"].as_str().unwrap_or_default())
    };
    assert_eq!(start(&owner, DOOR, json!({})), "200 ");
    assert_eq!(owner.json(&door.path)["below"], false);
    assert!(start(&owner, "q=NOTHING-9", json!({})).starts_with("404 "));
    assert!(start(&owner, "serial=7", json!({})).ends_with("Leave out serial="));
    assert!(start(&owner, DOOR, json!({ "deep": true })).contains("unknown field `deep`"));
    assert!(start(&owner, DOOR, json!({ "mail": true })).contains("has not set `smtp`"));
    assert!(start(&portal.anonymous(), DOOR, json!({})).starts_with("401 "));
    for path in ["/api/v1/changes?since=1", "/api/v1/changes?limit=0", "/watches?before='"] {
        assert_eq!(owner.status(path), 400, "{path}");
    }

    let stop = |caller: &Caller| caller.delete(&door.path).send().unwrap().status().as_u16();
    assert_eq!(other.sends(&format!("{}/check", door.path), &json!({})).0, 404);
    assert_eq!([other.status(&door.path), stop(&other)], [404, 404]);
    assert_eq!(other.json("/api/v1/watches")["watches"], json!([]));
    assert_eq!([stop(&owner), stop(&owner)], [204, 404]);

    let fill = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 200)
        INSERT INTO watch (id, account, query, below, mail, created)
        SELECT i, id, 'q=' || i, FALSE, FALSE, 0 FROM n, account WHERE name = 'owner'";
    portal.sql(fill);
    assert!(start(&owner, DOOR, json!({})).starts_with("409 an account has at most 200 watches"));
    assert_eq!(owner.json("/api/v1/watches")["watches"].as_array().unwrap().len(), 200);
}

#[test]
fn each_language_has_its_own_news_and_a_draft_sends_nothing() {
    let first = ["MI-1 en.C.1 approved A", "MI-1 fi.A.1 approved A"];
    let mut portal = Shared::start(&[("vault/drawings.xml", &drawings(&first))]);
    let reader = portal.reader("reader", "A");
    let mut follower = Follower::start(&reader, "number=MI-1", &json!({}));
    follower.learns(&[]);
    let mut hold = |more: &[&str]| {
        replace(&mut portal, "vault/drawings.xml", &drawings(&[&first[..], more].concat()));
    };
    hold(&["MI-1 fi.B.1 draft A", "MI-1 de.A.1 ready A", "MI-1 en.D.1 checked A"]);
    follower.learns(&[]);
    hold(&["MI-1 fi.B.1 approved A", "MI-1 de.A.1 approved A", "MI-1 en.B.1 approved A"]);
    follower.learns(&[
        "Revision de.A.1 of drawing MI-1 is approved.",
        "Revision fi.B.1 of drawing MI-1 is approved.",
    ]);
}
