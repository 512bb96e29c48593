//! Conditional requests to the API.

use reqwest::blocking::Response;

use super::{CATALOG, LIST, portal, replace, set_rights};
use crate::support::{Caller, Folder, Server};

const PATHS: [&str; 4] = [
    "/api/v1/resolve?q=DOOR-1",
    "/api/v1/views/product-structure.xml?q=DOOR-1",
    "/api/v1/bom?q=DOOR-1",
    "/api/v1/bom?q=DOOR-1&format=xlsx",
];

fn ask(caller: &Caller, path: &str, held: &str) -> Response {
    let request = caller.get(path).header("Cache-Control", "no-cache");
    request.header("If-None-Match", held).send().unwrap()
}

fn tag(caller: &Caller, path: &str) -> Option<String> {
    let answer = ask(caller, path, "\"other\"");
    assert_eq!(answer.status(), 200, "{path}");
    answer.headers().get("etag").map(|it| it.to_str().unwrap().to_owned())
}

#[test]
fn a_personal_portal_answers_304_for_the_same_bytes_and_offers_no_watch() {
    let folder = Folder::with(&[("prime/list.csv", LIST), ("prime/catalog.csv", CATALOG)]);
    let server = Server::start(&mut folder.command(&["serve", "--site-timeout", "120", "prime"]));
    let caller = Caller::new(&server.url, None);
    for path in PATHS {
        let tag = tag(&caller, path).unwrap();
        assert!(tag.starts_with('"'), "{tag}");
        for held in [tag.clone(), format!("\"other\", W/{tag}"), "*".to_owned()] {
            let answer = ask(&caller, path, &held);
            assert_eq!(answer.status(), 304);
            assert_eq!(answer.headers()["etag"], tag.as_str());
            assert_eq!(answer.text().unwrap(), "");
        }
    }
    assert_eq!(ask(&caller, "/api/v1/bom?q=NOTHING-9", "*").status(), 404);
    assert_eq!(tag(&caller, "/lookup?q=DOOR-1"), None);
    assert!(!caller.text("/lookup?q=DOOR-1").contains("/watch"));
    assert_eq!(["/watches", "/api/v1/feeds/0"].map(|it| caller.status(it)), [404; 2]);
}

#[test]
fn a_tag_follows_data_and_rights_and_a_304_is_checked_and_audited() {
    let mut portal = portal(&[]);
    let (reader, bom) = (portal.reader("reader", "A,D"), PATHS[2]);
    let first = tag(&reader, bom).unwrap();
    let unchanged = ask(&reader, bom, &first);
    assert_eq!(unchanged.status(), 304);
    assert_eq!(unchanged.headers()["pdml-marking"], "Distribution D");
    let audited = "SELECT count(*) FROM audit WHERE request LIKE '%/bom%'";
    assert_eq!(portal.sql(audited), "2");
    let stranger = Caller::new(&portal.server.url, Some("wrong".to_owned()));
    assert_eq!(ask(&stranger, bom, &first).status(), 401);

    set_rights(&portal, "reader", "A");
    let second = tag(&reader, bom).unwrap();
    replace(&mut portal, "prime/list.csv", &LIST.replace(",2,", ",3,"));
    assert_eq!([&first, &second].map(|it| ask(&reader, bom, it).status()), [200; 2]);

    portal.kill_site("depot");
    assert_eq!(tag(&reader, PATHS[0]), None);
    for path in &PATHS[1..] {
        assert_eq!(tag(&reader, &format!("{path}&partial=true")), None, "{path}");
    }
}
