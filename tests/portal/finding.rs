//! Every reading of what is typed is tried, and inexact matches are labelled.

use serde_json::json;

use super::{Portal, assert_has, items};

const CATALOGUE: &str = "nsn,name,cage,part_number
5310-00-637-9541,\"WASHER,LOCK\",96906,MS35338-46
2950-01-253-2429,FILTER,02289,F-1
,TURBO,7X677,12532429
2920-00-909-2483,STARTER,11111,ST-1
2340-DS-CAR-T000,CART,,
";
const WASHER: &str = "5310-00-637-9541 96906:MS35338-46";

#[test]
fn an_item_is_found_by_each_number_in_each_usual_spelling() {
    let portal = Portal::of(&[("supply.csv", CATALOGUE)]);
    let spellings = [
        "5310-00-637-9541",
        "5310006379541",
        "5310 00 637 9541",
        "006379541",
        "00-637-9541",
        "6379541",
        "5310-637-9541",
        "5310-00-637-9541SX",
        "NSN: 5310-00-637-9541",
        "MS35338-46",
        "ms35338 46",
        " MS35338\u{2013}46\u{A0}",
        "96906 MS35338-46",
        "MS35338-46 (96906)",
        "P/N MS35338-46",
    ];
    for spelling in spellings {
        assert_eq!(portal.finds(spelling), [WASHER], "{spelling}");
    }
    assert_eq!(portal.finds("2289 F-1"), ["2950-01-253-2429 02289:F-1"]);
    assert_eq!(portal.finds("2340dscart000"), ["2340-DS-CAR-T000"]);
}

#[test]
fn the_answer_has_the_documented_shape() {
    let portal = Portal::of(&[("supply.csv", CATALOGUE), ("idle.csv", "nsn,name\n")]);
    let answer = portal.resolve("006379541");
    assert_eq!((&answer["query"], &answer["complete"]), (&json!("006379541"), &json!(true)));
    assert_eq!(
        answer["sites"],
        json!([{"name": "idle", "status": "answered"}, {"name": "supply", "status": "answered"}])
    );
    let item = &answer["items"][0];
    assert_eq!((&item["name"], &item["exact"]), (&json!("WASHER,LOCK"), &json!(true)));
    assert_eq!(item["parts"], json!([{"cage": "96906", "number": "MS35338-46"}]));
    assert_eq!((&item["views"], &item["sites"]), (&json!(["stock-item"]), &json!(["supply"])));
    assert_eq!(portal.resolve("ZZ-404")["items"], json!([]));
}

#[test]
fn digits_are_tried_as_a_part_number_a_serial_and_a_niin() {
    let book = "nsn,name,serial\n2320-01-107-7155,TRUCK,12532429\n";
    let portal = Portal::of(&[("supply.csv", CATALOGUE), ("book.csv", book)]);
    assert_eq!(
        portal.finds("12532429"),
        ["- 7X677:12532429", "2320-01-107-7155", "2950-01-253-2429 02289:F-1"]
    );
    assert_has(&portal.shows("12532429"), &["3 exact matches", "TURBO", "TRUCK", "FILTER"]);
}

#[test]
fn punctuation_finds_but_never_merges() {
    let parts =
        "cage,part_number,name\n11111,3579,A\n11111,3/579,B\n11111,3 579,C\n11111,3-579,D\n";
    let portal = Portal::of(&[("parts.csv", parts)]);
    assert_eq!(
        portal.finds("3-579"),
        ["- 11111:3-579", "- 11111:3 579", "- 11111:3579", "~- 11111:3/579"]
    );
    assert_eq!(items(&portal.json("/api/v1/resolve?cage=11111&part=3-579")), ["- 11111:3-579"]);
}

#[test]
fn a_prefix_is_inexact_and_gives_way_to_an_exact_match() {
    let parts = "part_number,name\nD-4,A\nD-40,B\nD-41,C\nAD-4,D\nK7QS-2000P,E\nA_1,F\nAB1,G\n10R 1%,H\n10R 15,I\n";
    let portal = Portal::of(&[("parts.csv", parts)]);
    assert_eq!(portal.finds("D-4"), ["- -:D-4"]);
    assert_eq!(portal.finds("k7"), ["~- -:K7QS-2000P"]);
    assert_eq!(portal.finds("A_1"), ["- -:A_1"]);
    assert_eq!(portal.finds("10R 1%"), ["- -:10R 1%"]);
    assert_has(&portal.shows("k7"), &["no exact match", "inexact start of part number"]);
}

#[test]
fn a_long_list_of_near_matches_says_that_there_are_more() {
    let rows: Vec<String> = (100..180).map(|number| format!("1AB23,XY-{number},SHIM\n")).collect();
    let portal = Portal::of(&[("parts.csv", &format!("cage,part_number,name\n{}", rows.concat()))]);
    for query in ["XY", "1AB23"] {
        let answer = portal.resolve(query);
        assert_eq!((items(&answer).len(), &answer["more"]), (50, &json!(true)), "{query}");
        assert_eq!(items(&answer)[0], "~- 1AB23:XY-100");
        assert_has(&portal.shows(query), &["There are more matches", "Next page"]);
    }
    assert_eq!(
        (portal.finds("XY-17").len(), &portal.resolve("XY-17")["more"]),
        (10, &json!(false))
    );
}

#[test]
fn another_issuers_part_does_not_answer_for_a_cage_code() {
    let portal = Portal::of(&[("supply.csv", CATALOGUE)]);
    assert!(portal.finds("11111 MS35338-46").iter().all(|item| item.starts_with('~')));
    assert!(items(&portal.json("/api/v1/resolve?cage=11111&part=MS35338-46")).is_empty());
}

#[test]
fn a_niin_under_another_class_is_the_same_item_with_a_caution() {
    let portal = Portal::of(&[("supply.csv", CATALOGUE)]);
    assert_eq!(portal.finds("5305-00-637-9541"), [WASHER]);
    assert_has(
        &portal.shows("5305-00-637-9541"),
        &["No site gives this NIIN the supply class 5305"],
    );
    assert!(!portal.shows("5310-00-637-9541").contains("No site gives"));
    // Any eleven digits might be an old number, so there the class must agree.
    assert!(portal.finds("53056379541").is_empty());
}

#[test]
fn a_manual_is_found_with_or_without_its_label() {
    let manual = "figure,item,part_number,cage,description,qty\n1,1,A-1,11111,BOLT,2\n";
    let portal = Portal::of(&[("TO-38V1-6-4.csv", manual)]);
    for query in ["TO-38V1-6-4", "to 38v1-6-4", "38V1-6-4"] {
        let documents = &portal.resolve(query)["documents"];
        assert_eq!(
            (&documents[0]["number"], &documents[0]["exact"]),
            (&json!("TO-38V1-6-4"), &json!(true)),
            "{query}"
        );
        assert_has(&portal.shows(query), &["Technical order TO-38V1-6-4", "A-1", "BOLT"]);
    }
}

#[test]
fn what_cannot_be_a_query_is_refused_with_a_code() {
    let portal = Portal::of(&[("supply.csv", CATALOGUE)]);
    let long = format!("q={}", "9".repeat(201));
    let cases = [
        ("", "invalid_query"),
        ("q=+", "invalid_query"),
        (&long, "invalid_query"),
        ("q=5.31001E%2B12", "invalid_query"),
        ("nsn=5.31001E%2B12", "invalid_query"),
        ("q=1&nsn=2", "invalid_request"),
        ("cage=96906", "invalid_request"),
        ("q=1&serial=2", "invalid_request"),
    ];
    for (parameters, code) in cases {
        assert_eq!(
            portal.refuses(&format!("/api/v1/resolve?{parameters}")),
            (400, code.to_owned()),
            "{parameters}"
        );
    }
    let page = portal.get("/lookup?q=5.31001E%2B12");
    assert_eq!(page.status(), 400);
    assert_has(&page.text().unwrap(), &["a spreadsheet has rounded"]);
    for odd in ["%FF%FE", "%00", "%25", "'", "*", "--", "%E2%80%AE1", "%F0%9F%94%A9"] {
        assert!(
            matches!(portal.get(&format!("/lookup?q={odd}")).status().as_u16(), 200 | 400),
            "{odd}"
        );
    }
}
