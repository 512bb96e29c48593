//! Each row is what its number gives alone, and yet the sites are asked in batches.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::Value;

use super::{Desk, SUPPLY, batch, brief, each};
use crate::support::answers::{asking, assert_has};
use crate::support::{Folder, Reply, Stub, corpus};

#[track_caller]
fn assert_agrees(desk: &Desk, queries: &[&str]) {
    let answer = batch(&desk.caller, "", queries.join("\n"));
    assert_eq!(each(&answer["rows"], "query"), queries);
    for (query, row) in queries.iter().zip(answer["rows"].as_array().unwrap()) {
        let mut alone = desk.caller.json(&asking("/api/v1/resolve", query))["items"].take();
        if answer["similar"] == false && alone[0]["exact"] == false {
            alone
                .as_array_mut()
                .unwrap()
                .retain(|it| row["items"].as_array().unwrap().contains(it));
        }
        assert_eq!(row["items"], alone, "{query}");
    }
}

#[test]
fn every_line_gets_a_row_in_order() {
    let desk = Desk::of(&[SUPPLY]);
    let list = "5310-00-637-9541\r\n6379541\n\n2289 MS5757-10\n4410\nNOWHERE-1\n5.31001E+12\n\
                5310-00-000-0001\n5310-00-000-0002\n6379541\nMS353\n99999 4410\n13,60X2\n";
    let answer = batch(&desk.caller, "", list);
    assert_eq!(answer["complete"], true);
    assert_eq!(
        brief(&answer),
        [
            "5310-00-637-9541|found|WASHER",
            "6379541|found|WASHER",
            "2289 MS5757-10|found|RELAY",
            "4410|ambiguous|BEARING|GROMMET",
            "NOWHERE-1|not_found",
            "5.31001E+12|invalid",
            "5310-00-000-0001|order_other|OLD WASHER",
            "5310-00-000-0002|no_supply|LAST WASHER",
            "6379541|found|WASHER",
            "MS353|not_found",
            "99999 4410|not_found",
            "13,60X2|found|O-RING",
        ]
    );
    let rows = &answer["rows"];
    assert_has(&rows[5]["notes"].to_string(), &["a spreadsheet has rounded", "Format the column"]);
    assert_eq!(each(&rows[6]["order"]["choices"], "nsn"), ["5310-00-637-9541"]);
    assert_eq!((&rows[8]["line"], &rows[8]["repeats"]), (&10.into(), &2.into()));
    assert_eq!(rows[9]["items"][0]["exact"], false);
}

#[test]
fn the_demo_agrees_with_its_single_look_ups() {
    let queries = "1560-00-000-0918 3-61018 3-61025 1560-00-000-1025 1560-00-000-1052 4410 60-0042 \
                   8-6515-3 8-6515 1B-52H-4 3-61020 3-61090 DF100-4-12 df300-4 3-6102 NOTHING 1018";
    assert_agrees(&Desk::demo(), &queries.split(' ').collect::<Vec<_>>());
}

#[test]
fn one_rows_records_do_not_join_anothers_item() {
    let desk = Desk::of(&[
        ("list.csv", "nsn,name,cage,part_number\n5305-01-302-2933,BOLT,11111,B-1\n"),
        (
            "index.csv",
            "nsn,name,cage,part_number\n5305-01-502-2933,SCREW,11111,B-1\n5305-01-502-2933,SCREW,22222,C-1\n",
        ),
        ("design.csv", "parent,child,quantity\nDOOR,B-1,1\nDOOR,C-1,1\n"),
    ]);
    assert_agrees(&desk, &["5305-01-302-2933", "5305-01-502-2933", "B-1", "C-1", "DOOR"]);
}

#[test]
fn a_site_is_called_once_for_a_thousand_keys_and_not_again_once_it_has_failed() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&calls);
    let site = Stub::start(move |path, body| {
        let keys = serde_json::from_slice::<Value>(body).unwrap_or_default()["keys"].take();
        counted.fetch_add(usize::from(!path.ends_with("/site")), Ordering::SeqCst);
        let is_fatal = keys.to_string().contains("FATAL");
        let is_sound = keys.as_array().is_some_and(|keys| keys.len() <= 1_000) && !is_fatal;
        Reply::new(if is_sound { 200 } else { 500 }, "<pdml_answer total=\"0\"/>")
    });
    let desk = Desk::among(Folder::with(&[SUPPLY]), [SUPPLY.0.into(), format!("far={}", site.url)]);
    let mut list = String::new();
    (0..1_000).for_each(|at| writeln!(list, "X-{at}").unwrap());
    let answer = batch(&desk.caller, "", list.clone());
    assert_eq!((&answer["complete"], &answer["similar"]), (&true.into(), &false.into()));
    assert_eq!(each(&answer["rows"], "status"), ["not_found"; 1_000]);
    // Each number is read in four ways.
    assert!(calls.swap(0, Ordering::SeqCst) <= 6);

    let list = format!("FATAL\n6379541\n5310-00-000-0002\n{list}");
    let answer = batch(&desk.caller, "", list.clone());
    assert_eq!(answer["complete"], false);
    assert_eq!(each(&answer["rows"], "status")[..4], ["unknown", "found", "check", "unknown"]);
    assert_eq!(answer["rows"][1_002]["status"], "unknown");
    assert!(calls.load(Ordering::SeqCst) <= 3);

    let csv = |more: &str| {
        let path = format!("/api/v1/batch?format=csv{more}");
        desk.caller.post(&path).body("FATAL\n6379541").send().unwrap()
    };
    assert_eq!(csv("").status(), 503);
    assert_has(&csv("&partial=true").text().unwrap(), &[",incomplete\n", "The site far "]);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn real_lists_go_through_as_they_are_and_agree_with_single_look_ups() {
    let desk = Desk::real(&["engine-manual", "engine-index", "kit-manual", "supply"]);
    let screened = |name: &str| {
        batch(&desk.caller, "?table=true", std::fs::read(corpus("queries").join(name)).unwrap())
    };
    let mixed = screened("nsn-niin-mixed.csv");
    assert_eq!(each(&mixed["rows"], "query").len(), 374);
    assert_eq!(each(&mixed["rows"], "query")[..3], ["12908171", "2979990", "5330002609830"]);

    let parts = screened("part-cage-list.csv");
    assert_eq!(each(&parts["rows"], "query").len(), 1_587);
    assert_eq!(parts["rows"][4]["query"], "02289 MS5757-10-029");
    assert_eq!(parts["rows"][4]["cells"][2], "RELAY");

    let workbook = screened("NSN_test.xlsx");
    assert_eq!(workbook["rows"][0]["query"], "5325145353562");
    assert!(each(&workbook["rows"], "status").contains(&"found"));
    for answer in [&mixed, &parts, &workbook] {
        assert_eq!(answer["complete"], true);
        assert!(!each(&answer["rows"], "status").contains(&"invalid"));
    }

    let manual =
        std::fs::read_to_string(corpus("federation/engine-manual/TO-38V1-6-4.csv")).unwrap();
    let lines = manual.lines().skip(1).step_by(25);
    let cells = lines.flat_map(|line| line.split(',').skip(3).step_by(2).take(2));
    let hard = ["14002104", "5305-01-302-2933", "5305-01-502-2933", "11500207", "5310-01-206-7306"];
    assert_agrees(&desk, &cells.filter(|cell| !cell.is_empty()).chain(hard).collect::<Vec<_>>());
}
