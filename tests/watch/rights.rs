//! News and watches go by the owner's rights of the moment.

use serde_json::json;

use super::{CATALOG, Follower, each, portal, replace, revise, set_rights};

#[test]
fn a_change_of_rights_makes_no_news_and_loses_none() {
    let mut portal = portal(&[]);
    let reader = portal.reader("reader", "A");
    let mut held = vec!["HINGE-1 B approved D"];
    revise(&mut portal, "vault", &held);
    let mut door = Follower::of_the_door(&reader);

    // The lock and the hinge's revision B come into sight in the round in which the pin changes.
    set_rights(&portal, "reader", "A,D");
    held.push("PIN-1 C approved A");
    revise(&mut portal, "vault", &held);
    door.learns(&["Revision C of drawing PIN-1 is approved."]);

    set_rights(&portal, "reader", "A");
    door.learns(&[]);
    held.extend(["HINGE-1 C approved D", "LOCK-1 B approved A"]);
    revise(&mut portal, "vault", &held);
    door.learns(&[]);
    set_rights(&portal, "reader", "A,D");
    door.learns(&[
        "Revision C of drawing HINGE-1 is approved.",
        "Revision B of drawing LOCK-1 is approved.",
    ]);
    // The lock's drawing is public, but that the door has a lock is not.
    let markings = each(&reader.json("/api/v1/changes")["changes"], "marking");
    assert_eq!(markings, ["Distribution A", "Distribution D", "Distribution D"]);
}

#[test]
fn what_may_no_longer_be_seen_is_absent_until_it_may_be() {
    let catalog = format!("{CATALOG}1234-00-000-0777,SECRET CAM,0DEM1,CAM-7,active,,D\n");
    let mut portal = portal(&[("prime/catalog.csv", &catalog)]);
    let reader = portal.reader("reader", "A,D");
    let mut door = Follower::of_the_door(&reader);
    let cam = Follower::start(&reader, "nsn=1234-00-000-0777", &json!({}));
    revise(&mut portal, "vault", &["LOCK-1 B approved A"]);
    door.check();
    revise(&mut portal, "vault", &["DOOR-1 B approved A"]);
    door.check();
    let paths = [
        "/watches",
        "/api/v1/watches",
        "/api/v1/changes",
        "/api/v1/changes.atom",
        cam.path.as_str(),
    ];
    let shown = |portal_has: bool| {
        let all = paths.map(|path| reader.get(path).send().unwrap());
        let is_marked = |it: &reqwest::blocking::Response| {
            it.headers().get("pdml-marking").is_some_and(|it| it == "Distribution D")
        };
        assert_eq!(all.each_ref().map(is_marked), [portal_has; 5]);
        let text = all.map(|it| it.text().unwrap()).concat();
        for secret in ["LOCK-1", "SECRET CAM", "000-0777", "Distribution D"] {
            assert_eq!(text.contains(secret), portal_has, "{secret} in {text}");
        }
    };
    shown(true);
    let served = "SELECT count(*) FROM audit JOIN audit_site ON entry = id
        WHERE request = 'GET /api/v1/changes' AND site = 'vault' AND marking <> 0";
    assert_eq!(portal.sql(served), "1");

    set_rights(&portal, "reader", "A");
    shown(false);
    assert_eq!(reader.json("/api/v1/watches")["unread"], 1);
    assert_eq!(reader.json(&door.path)["name"], "DOOR");
    assert_eq!(door.polls(), ["Revision B of drawing DOOR-1 is approved."]);
    assert_eq!(reader.sends("/api/v1/watches/read", &json!({})).0, 204);

    // The cursor has passed the lock's news, and still owes it.
    set_rights(&portal, "reader", "A,D");
    assert_eq!(reader.json("/api/v1/watches")["unread"], 1);
    assert_eq!(door.polls(), ["Revision B of drawing LOCK-1 is approved."]);
    assert_eq!(door.polls(), [""; 0]);

    replace(&mut portal, "prime/catalog.csv", &catalog.replace(",,D", ",,B"));
    let watch = cam.check();
    assert_eq!([&watch["number"], &watch["name"], &watch["url"]], [&json!(null); 3]);
}
