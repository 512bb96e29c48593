//! A site that knows only `prefix`, `cage` and `limit`.

use reqwest::Method;
use serde_json::{Value, json};

use super::{CATALOGUE, Portal, all_matches, matches, table};
use crate::support::answers::assert_has;
use crate::support::{Folder, Reply, Server, Stub};

/// Passes requests on, less the members that such a site would pass over.
fn older(site: &Server) -> Stub {
    let (client, url) = (site.client.clone(), site.url.clone());
    Stub::start(move |path, body| {
        let keep = |json: &[u8], members: &[&str]| match serde_json::from_slice(json) {
            Ok(Value::Object(mut object)) if path.ends_with("search") => {
                object.retain(|name, _| members.contains(&name.as_str()));
                Value::Object(object).to_string()
            }
            _ => String::from_utf8(json.to_vec()).unwrap(),
        };
        let method = if body.is_empty() { Method::GET } else { Method::POST };
        let request = client.request(method, format!("{url}{path}"));
        let answer = request.body(keep(body, &["prefix", "cage", "limit"])).send().unwrap();
        let (status, kind) = (answer.status().as_u16(), answer.headers()["content-type"].clone());
        let body = keep(
            &answer.bytes().unwrap(),
            &["keys", "truncated", "code", "status", "title", "detail"],
        );
        let reply = String::from_utf8(Reply::new(status, body).0).unwrap();
        let kind = format!("\r\nContent-Type: {}\r\n", kind.to_str().unwrap());
        Reply(reply.replacen("\r\n", &kind, 1).into_bytes())
    })
}

fn beside(own: &str, far: &str) -> (Portal, Server, Folder) {
    let folder = Folder::with(&[("far.csv", far)]);
    let site = Server::start(&mut folder.command(&["site", "serve", "far.csv"]));
    let far = format!("far={}", older(&site).url);
    (Portal::beside(&[("own.csv", own)], &[&far, "--site-timeout", "600"]), site, folder)
}

#[test]
fn it_is_searched_by_prefix_where_that_will_do_and_named_where_not() {
    let (portal, _site, _folder) = beside("part_number,name\nW-1,WASHER\n", CATALOGUE);
    for (query, found) in [
        ("MS3*46", "pattern MS35338-46"),
        ("5310*9541", "pattern MS35338-46"),
        ("96906 *-46", "pattern MS35338-46"),
        ("M535338-46", "near_miss MS35338-46"),
    ] {
        assert_eq!(portal.finds(query), [found], "{query}");
    }
    for (query, by) in [("*9541", "pattern"), ("washer", "words")] {
        let answer = portal.caller.json(&format!("/api/v1/search?q={query}"));
        assert_eq!(answer["unsearched"], json!([{"site": "far", "by": [by]}]), "{query}");
        assert_eq!(
            (&answer["complete"], &answer["sites"][0]["status"]),
            (&json!(false), &json!("answered"))
        );
    }
    assert_has(
        &portal.shows("turbo"),
        &["The site far cannot be searched by name, and may hold more"],
    );
    assert_eq!(portal.caller.json("/api/v1/suggest?q=washer")["missing"], json!(["far"]));

    // With a filter, its records can be fetched and their names read here.
    let answer = portal.caller.json("/api/v1/search?q=flat+washer&class=5310");
    assert_eq!(
        (matches(&answer), &answer["complete"]),
        (vec!["words MS27183-14".to_owned()], &json!(true))
    );
    // A number that nobody holds is as plainly not found as it was.
    assert_eq!(portal.caller.json("/api/v1/resolve?q=ZZ-404")["complete"], true);
    assert_eq!(portal.caller.status("/api/v1/views/dip3.xml?q=ZZ-404"), 404);
}

#[test]
fn its_matches_are_paged_among_the_others_and_hide_none_of_them() {
    let header = "nsn,name,cage,part_number";
    let far = table(header, (100..170).map(|n| format!("5310-00-000-0{n},SHIM,11111,XY-{n}")));
    // The far site gives these items names on keys that come earlier, and would not propose them.
    let own = table("cage,part_number,name", (100..170).map(|n| format!("11111,XY-{n},SHIM")));
    let (portal, _site, _folder) = beside(&own, &far);
    for (query, way) in [("XY&site=far", "prefix"), ("X*&site=far", "pattern"), ("shim", "words")] {
        let all: Vec<String> = (100..170).map(|n| format!("{way} XY-{n}")).collect();
        assert_eq!(
            all_matches(&portal.caller, &format!("/api/v1/search?q={query}")),
            all,
            "{query}"
        );
    }
}

#[test]
fn a_search_that_never_ends_is_a_failure_of_that_site() {
    let stub = Stub::start(|path, _| {
        let endless = r#"{"keys": [], "truncated": true, "supports": ["after"]}"#;
        Reply::new(200, if path.ends_with("search") { endless } else { "<pdml_answer/>" })
    });
    let far = format!("far={}", stub.url);
    let portal = Portal::beside(&[("own.csv", CATALOGUE)], &[&far, "--site-timeout", "600"]);
    assert_has(
        &portal.shows("MS35"),
        &["WASHER,LOCK", "The site far sent an answer that cannot be read"],
    );
}

#[test]
fn it_passes_the_check_and_a_command_does_not_take_its_silence_for_nothing() {
    let folder = Folder::with(&[("far.csv", CATALOGUE)]);
    let site = Server::start(&mut folder.command(&["site", "serve", "far.csv"]));
    let url = older(&site).url;
    folder.pdml(&["site", "check", &url]).exits(0).prints("search by prefix");
    let lookup = |query| folder.pdml(&["lookup", query, "--from", &url, "--site-timeout", "120"]);
    lookup("washer").exits(3).prints("cannot be searched by name");
    lookup("ZZ-404").exits(1);
}
