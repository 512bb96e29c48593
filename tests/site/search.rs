//! The search route.

use serde_json::{Value, json};

use super::{CATALOGUE, MANUAL, Site};

/// The keys as `kind value`, and `...` if there are more.
fn found(site: &Site, request: &Value) -> Vec<String> {
    let answer: Value =
        site.server.post("/pdml/v1/search").json(request).send().unwrap().json().unwrap();
    let keys = answer["keys"].as_array().unwrap().iter();
    keys.map(|key| format!("{} {}", key["kind"].as_str().unwrap(), key["value"].as_str().unwrap()))
        .chain((answer["truncated"] == true).then(|| "...".to_owned()))
        .collect()
}

fn site() -> Site {
    let book = "part_number,serial\nRIFLE,MS3\nRIFLE,3-61018\n";
    Site::of(&[("catalogue.csv", CATALOGUE), ("manual.xml", MANUAL), ("book.csv", book)])
}

#[test]
fn a_prefix_finds_keys_of_every_kind_in_order() {
    let site = site();
    let cases: [(&str, &[&str]); 13] = [
        ("MS3", &["serial MS3", "part MS35338046", "part MS3533846"]),
        ("361018", &["part 361018", "serial 361018"]),
        ("007P", &["part 7PIN"]),
        ("00", &["nsn 000001018", "nsn 006379541"]),
        ("00637", &["nsn 006379541"]),
        ("5310", &["nsn 006379541"]),
        ("531000637", &["nsn 006379541"]),
        ("156000637", &[]),
        ("ZZ", &[]),
        ("%", &[]),
        ("MS%", &[]),
        ("M_3", &[]),
        ("MSÄÖ", &[]),
    ];
    for (prefix, keys) in cases {
        assert_eq!(found(&site, &json!({"prefix": prefix})), keys, "{prefix}");
    }
}

#[test]
fn a_search_says_when_there_are_more() {
    let site = site();
    assert_eq!(
        found(&site, &json!({"prefix": "MS3", "limit": 2})),
        ["serial MS3", "part MS35338046", "..."]
    );
    assert_eq!(
        found(&site, &json!({"prefix": "MS3", "limit": 3})).last().unwrap(),
        "part MS3533846"
    );
}

#[test]
fn a_cage_code_gives_its_own_parts() {
    let site = site();
    assert_eq!(found(&site, &json!({"cage": "96906"})), ["part MS3533846"]);
    assert_eq!(found(&site, &json!({"cage": "0dem1"})), ["part 361018"]);
    assert_eq!(found(&site, &json!({"cage": "0DEM1", "prefix": "MS"})), [""; 0]);
    assert_eq!(found(&site, &json!({"cage": "9690%"})), [""; 0]);
}

#[test]
fn patterns_look_alikes_and_words_find_their_keys() {
    let site = site();
    let cases: [(Value, &[&str]); 14] = [
        (json!({"pattern": "MS*46"}), &["part MS35338046", "part MS3533846"]),
        (json!({"pattern": "*1018"}), &["nsn 000001018", "part 361018", "serial 361018"]),
        (json!({"pattern": "*007PIN"}), &["part 7PIN"]),
        (json!({"pattern": "5310*41"}), &["nsn 006379541"]),
        (json!({"pattern": "15*"}), &["nsn 000001018"]),
        (json!({"pattern": "*46", "cage": "80205"}), &["part MS35338046"]),
        (json!({"pattern": "MS?*"}), &[]),
        (json!({"pattern": "[M]S*"}), &[]),
        (json!({"alike": "3GIOIB"}), &["part 361018", "serial 361018"]),
        (json!({"alike": "OO7P1N"}), &["part 7PIN"]),
        (json!({"alike": "531OOO6379541"}), &["nsn 006379541"]),
        (json!({"words": ["LOCK", "WASH*"]}), &["nsn 006379541"]),
        (json!({"words": ["*PLANE"]}), &["part PLANE"]),
        (json!({"words": ["WASH"]}), &[]),
    ];
    for (request, keys) in cases {
        assert_eq!(found(&site, &request), keys, "{request}");
    }
}

#[test]
fn a_search_goes_on_after_a_key() {
    let site = site();
    for mut request in [json!({"pattern": "*"}), json!({"prefix": "36"}), json!({"words": ["*"]})] {
        let (all, mut paged) = (found(&site, &request), Vec::new());
        request["limit"] = 1.into();
        loop {
            let page = found(&site, &request);
            let (kind, value) = page[0].split_once(' ').unwrap();
            request["after"] = json!({"kind": kind, "value": value});
            paged.push(page[0].clone());
            if page.len() == 1 {
                break;
            }
        }
        assert!(all.len() > 1);
        assert_eq!(paged, all);
    }
}

#[test]
fn members_that_do_not_go_together_are_refused() {
    let site = site();
    for request in [
        json!({"prefix": "M", "pattern": "M*"}),
        json!({"cage": "96906", "words": ["LOCK"]}),
        json!({"words": vec!["A"; 101]}),
        json!({"alike": "0".repeat(2001)}),
        json!({"after": {"kind": "part", "value": "A"}}),
    ] {
        let response = site.server.post("/pdml/v1/search").json(&request).send().unwrap();
        assert_eq!(response.status(), 400, "{request}");
    }
}
