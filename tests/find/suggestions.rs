//! The route behind the search box.

use std::net::TcpListener;

use serde_json::json;

use super::{CATALOGUE, Portal, table};

#[test]
fn a_suggestion_is_the_number_that_matched_with_its_name_and_page() {
    let shims = table("part_number,name", (10..30).map(|n| format!("XY-{n},SHIM")));
    let portal = Portal::of(&[("supply.csv", CATALOGUE), ("shims.csv", &shims)]);
    let suggest = |query: &str| portal.caller.json(&format!("/api/v1/suggest?q={query}"));
    assert_eq!(
        suggest("ms35"),
        json!({"query": "ms35", "complete": true, "more": false, "missing": [], "suggestions": [{
            "number": "MS35338-46", "name": "WASHER,LOCK", "detail": "5310-00-637-9541",
            "matched_as": "part", "exact": false, "match": "prefix",
            "url": "/item?nsn=5310-00-637-9541",
        }]})
    );
    for query in ["5310-00-6", "lock+wa", "washer+lo"] {
        let found = &suggest(query)["suggestions"];
        assert_eq!(
            (&found[0]["number"], &found[1]),
            (&json!("5310-00-637-9541"), &json!(null)),
            "{query}"
        );
    }
    let many = suggest("xy");
    assert_eq!((many["suggestions"].as_array().unwrap().len(), &many["more"]), (8, &json!(true)));
    assert_eq!(suggest("xy-12")["suggestions"][0]["exact"], true);
    assert_eq!(portal.caller.status("/api/v1/suggest"), 400);
}

#[test]
fn a_site_that_hangs_is_named_and_the_rest_are_suggested() {
    // It is never accepted from, so it takes connections and says nothing.
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let far = format!("far=http://{}", silent.local_addr().unwrap());
    let portal = Portal::beside(&[("supply.csv", CATALOGUE)], &[&far, "--site-timeout", "25"]);
    let answer = portal.caller.json("/api/v1/suggest?q=MS35");
    assert_eq!((&answer["complete"], &answer["missing"]), (&json!(false), &json!(["far"])));
    assert_eq!(answer["suggestions"][0]["name"], "WASHER,LOCK");
}
