//! The records route.

use serde_json::{Value, json};

use super::{CATALOGUE, MANUAL, Site, assert_problem};

const WASHER_LINE: &str = "figure 1 MS35338-46 4 DOOR-1";

fn part(value: &str, intent: Option<&str>) -> Value {
    json!({"keys": [{"kind": "part", "value": value, "intent": intent}]})
}

#[test]
fn a_site_describes_itself() {
    let site = Site::of(&[
        ("catalogue.csv", CATALOGUE),
        ("manual.xml", MANUAL),
        ("site.toml", "description = 'The depot'"),
    ]);
    assert_eq!(site.server.get("/health").send().unwrap().status(), 200);
    let description = site.description();
    assert_eq!(description["protocol"], 1);
    assert_eq!(description["description"], "The depot");
    assert_eq!(description["views"], json!(["stock-item", "tech-order-4"]));
    assert_eq!(description["records"], site.all().len());
    let updated = description["updated"].as_str().unwrap();
    assert!(updated.len() == "2026-01-01T00:00:00Z".len() && updated.ends_with('Z'), "{updated}");
}

#[test]
fn a_stock_number_brings_its_parts_and_no_other_item() {
    let site = Site::of(&[("catalogue.csv", CATALOGUE)]);
    let page =
        site.page(&json!({"keys": [{"kind": "nsn", "value": "006379541", "intent": "identify"}]}));
    assert_eq!(
        page.records,
        [
            "stock_item 5310-00-637-9541 WASHER,LOCK",
            "part_reference 5310-00-637-9541 96906 MS35338-46",
            "part_reference 5310-00-637-9541 80205 MS35338-046",
        ]
    );
    assert_eq!((page.total, page.next), (3, None));
}

#[test]
fn an_intent_chooses_the_lines_and_their_context_comes_before_them() {
    let site = Site::of(&[("manual.xml", MANUAL)]);
    assert_eq!(
        site.page(&part("DOOR1", Some("children"))).records,
        [
            "ipb DOOR-1 DOOR",
            "ipb MS35338-46 WASHER",
            "ipb 007-PIN PIN",
            WASHER_LINE,
            WASHER_LINE,
            "figure 1 007-PIN 1 DOOR-1"
        ]
    );
    assert_eq!(
        site.page(&part("DOOR1", Some("parents"))).records,
        ["ipb DOOR-1 DOOR", "ipb PLANE AIRPLANE", "figure 2 DOOR-1 2 PLANE"]
    );
    assert_eq!(site.page(&part("DOOR1", None)).total, 8);
}

#[test]
fn identifying_a_common_part_does_not_bring_its_uses() {
    let lines: Vec<String> = (0..500).map(|at| format!("ASSY-{at},WASHER-1,2")).collect();
    let site = Site::of(&[("bom.csv", &format!("parent,child,quantity\n{}", lines.join("\n")))]);
    let identified = site.page(&part("WASHER1", Some("identify")));
    assert!((1..=4).contains(&identified.total), "{:?}", identified.records);
    assert!(site.page(&part("WASHER1", Some("parents"))).total >= 500);
}

#[test]
fn a_drawing_answers_for_the_documents_of_its_part() {
    let site = Site::of(&[(
        "index.xml",
        "<jedmics_index><jedmics><drawing_number>D-9</drawing_number><revision>C</revision></jedmics>
         <drawing_part><drawing_number>D-9</drawing_number><part_number>P-1</part_number></drawing_part>
         </jedmics_index>",
    )]);
    let records = site.page(&part("P1", Some("documents"))).records;
    assert!(records.iter().any(|record| record.starts_with("drawing_part")), "{records:?}");
    assert_eq!(site.page(&part("P1", Some("children"))).total, 0);
}

#[test]
fn a_key_is_matched_as_given_and_within_its_kind() {
    let site = Site::of(&[("manual.xml", MANUAL)]);
    assert_ne!(site.page(&part("7PIN", None)).total, 0);
    for value in ["007-PIN", "7pin", "7PI", "%", "", "' OR 1=1 --"] {
        assert_eq!(site.page(&part(value, None)).total, 0, "{value}");
    }
    assert_eq!(site.page(&json!({"keys": [{"kind": "serial", "value": "7PIN"}]})).total, 0);
    assert_eq!(site.page(&json!({})).total, 0);
}

#[test]
fn pages_of_any_size_hold_each_record_once() {
    let site = Site::of(&[("catalogue.csv", CATALOGUE), ("manual.xml", MANUAL)]);
    let overlapping = json!({"keys": [
        {"kind": "part", "value": "DOOR1", "intent": "children"},
        {"kind": "part", "value": "MS3533846"},
        {"kind": "part", "value": "MS3533846", "intent": "parents"},
        {"kind": "nsn", "value": "006379541"},
    ]});
    for request in [overlapping, json!({"all": true})] {
        let mut whole = site.page(&request).records;
        whole.sort();
        assert_eq!(whole.iter().filter(|record| *record == WASHER_LINE).count(), 2);
        assert_eq!(whole.windows(2).filter(|pair| pair[0] == pair[1]).count(), 1);
        for limit in 1..=whole.len() + 1 {
            let (mut request, mut paged) = (request.clone(), Vec::new());
            request["limit"] = json!(limit);
            loop {
                let page = site.page(&request);
                assert_eq!(page.total, whole.len());
                assert!((1..=limit).contains(&page.records.len()));
                paged.extend(page.records);
                let Some(next) = page.next else { break };
                request["cursor"] = json!(next);
            }
            paged.sort();
            assert_eq!(paged, whole, "limit {limit}");
        }
    }
}

#[test]
fn no_page_is_larger_than_the_largest() {
    let units = "<illustration><figure_index>1</figure_index></illustration>";
    let lines = "<figure><part_number>P</part_number></figure>".repeat(10_001);
    let site = Site::of(&[("manual.xml", &format!("<tech_order_4>{units}{lines}</tech_order_4>"))]);
    for request in [json!({"all": true}), json!({"all": true, "limit": 1_000_000})] {
        let page = site.page(&request);
        assert_eq!((page.total, page.records.len()), (10_002, 10_000));
        assert_eq!(site.page(&json!({"all": true, "cursor": page.next})).records.len(), 2);
    }
}

#[test]
fn the_same_data_gives_the_same_bytes_whatever_the_order_of_the_keys() {
    let [one, other] = [(); 2].map(|()| Site::of(&[("manual.xml", MANUAL)]));
    let [door, pin] = ["DOOR1", "7PIN"].map(|value| json!({"kind": "part", "value": value}));
    assert_eq!(
        one.page(&json!({"keys": [door, pin], "limit": 5})),
        other.page(&json!({"keys": [pin, door, pin], "limit": 5}))
    );
}

#[test]
fn a_cursor_of_another_request_or_of_other_data_is_refused() {
    let site = Site::of(&[("manual.xml", MANUAL)]);
    let changed = Site::of(&[("manual.xml", &MANUAL.replace("AIRPLANE", "AEROPLANE"))]);
    let cursor = site.page(&json!({"all": true, "limit": 1})).next.unwrap();
    let cases = [
        (&changed, json!({"all": true, "cursor": cursor})),
        (&site, json!({"keys": [{"kind": "part", "value": "DOOR1"}], "cursor": cursor})),
        (&site, json!({"all": true, "cursor": format!("{cursor}00")})),
        (&site, json!({"all": true, "cursor": "1"})),
    ];
    for (site, request) in cases {
        assert_problem(site.server.post("/pdml/v1/records").json(&request), 400, "bad_cursor");
    }
}

#[test]
fn many_clients_at_once_get_the_same_answer() {
    let site = Site::of(&[("manual.xml", MANUAL)]);
    let expected = site.page(&part("DOOR1", None));
    std::thread::scope(|scope| {
        for _ in 0..12 {
            scope.spawn(|| {
                (0..5).for_each(|_| assert_eq!(site.page(&part("DOOR1", None)), expected));
            });
        }
    });
}

#[test]
fn a_caller_gets_only_the_views_that_it_reads_and_wants() {
    let site = Site::of(&[
        ("catalogue.csv", CATALOGUE),
        ("instructions.xml", include_str!("../../demo/fleet/instructions.xml")),
    ]);
    let views = |request: serde_json::Value| {
        let page = site.page(&request);
        assert_eq!(page.total, page.records.len());
        ["<stock_catalog", "<eia836_"].map(|root| page.xml.contains(root))
    };
    assert_eq!(views(json!({"all": true})), [true, false]);
    assert_eq!(views(json!({"all": true, "view_edition": 2})), [true, true]);
    assert_eq!(
        views(json!({"all": true, "view_edition": 9, "views": ["stock-item"]})),
        [true, false]
    );
    let named = json!({"all": true, "views": ["eia836-modification-instruction"]});
    assert_eq!(views(named), [false, true]);
    assert_eq!(views(json!({"all": true, "views": ["dip1"]})), [false, false]);
    let keys = json!([{"kind": "document", "value": "1B52HDEMO7"}]);
    assert_eq!(views(json!({"keys": keys})), [false, false]);
    assert_eq!(views(json!({"keys": keys, "view_edition": 2})), [false, true]);
}
