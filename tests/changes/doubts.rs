//! What cannot be understood is never taken for "done" or "not required".

use serde_json::Value;

use super::states;
use crate::support::{Folder, Shared};

fn table(files: &[(&str, &str)]) -> Value {
    let folder = Folder::with(files);
    let run = folder.pdml(&["fleet", "JET", "--from", ".", "--format", "json"]).exits(0);
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
fn only_a_past_day_implies_done() {
    let log = "Serial,Part Number,ECP,Date Incorporated\n1,JET,E-1,not done\n2,JET,E-1,pending\n\
        3,JET,E-1,2999-01-01\n4,JET,E-1,0000-00-00\n5,JET,E-1,no\n6,JET,E-1,2021-01-01\n";
    let table = table(&[("log.csv", log)]);
    let mut expected: Vec<_> = (1..6).map(|it| format!("{it}: unclear/record")).collect();
    expected.push("6: done/record".to_owned());
    assert_eq!(states(&table), expected);
    assert_eq!(table["units"][0]["changes"][0]["statements"][0]["says"], "\"not done\"");
}

#[test]
fn done_replaces_only_a_requirement_that_is_known_to_be_earlier() {
    let log = "Serial,Part Number,ECP,Incorporation Status,Date Incorporated\n\
        1,JET,E-1,done,2021-01-01\n1,JET,E-1,open,\n\
        2,JET,E-1,done,2021-01-01\n2,JET,E-1,open,2023-01-01\n\
        3,JET,E-1,done,\n3,JET,E-1,open,2023-01-01\n\
        4,JET,E-1,done,2021-01-01\n4,JET,E-1,open,2020-01-01\n";
    let table = table(&[("log.csv", log)]);
    assert_eq!(
        states(&table),
        ["1: disputed/record", "2: disputed/record", "3: disputed/record", "4: done/record"]
    );
    assert_eq!(table["units"][0]["changes"][0]["statements"].as_array().unwrap().len(), 2);
}

#[test]
fn a_range_that_is_not_understood_gives_unknown_and_the_reason() {
    let cases = [
        ("70-0062,70-0001", "unknown", "runs backwards"),
        ("1,62", "unknown", "not in the form"),
        ("700001,700062", "unknown", "not in the form"),
        ("70-0001,0062", "unknown", "different forms"),
        ("70-0001 thru 70-0030,", "unknown", "a range or a list"),
        ("\"70-0001, 70-0005\",", "unknown", "a range or a list"),
        ("70-0001,and up", "required", ""),
        ("70-1,70-62", "required", ""),
        ("71-0001,71-0062", "not_required", ""),
    ];
    let rows = cases.iter().enumerate().map(|(at, it)| format!("E-{at},approved,JET,{}\n", it.0));
    let register = format!("ECP,Status,Part Number,From S/N,To S/N\n{}", rows.collect::<String>());
    let table = table(&[("changes.csv", &register), ("u.csv", "Part No,Serial No\nJET,70-0042\n")]);
    for (at, (range, state, reason)) in cases.into_iter().enumerate() {
        let cell = &table["units"][0]["changes"][at];
        assert_eq!(cell["state"], state, "{range}");
        let given = cell["reason"].as_str().unwrap_or_default();
        assert!(given.contains(reason) && given.is_empty() == reason.is_empty(), "{cell}");
    }
}

#[test]
fn the_table_says_what_it_leaves_out_and_its_advice_can_be_followed() {
    let log = "Serial,Part Number,ECP,Incorporation Status,Distribution\n\
        8,JET,E-1,done,A\n8,PUMP,E-2,open,A\n";
    let folder = Folder::with(&[("log.csv", log)]);
    let refused = folder.pdml(&["fleet", "8", "--from", "."]).exits(1);
    let choice = refused.stderr.split('\'').find(|it| it.contains("PUMP")).unwrap();
    let chosen = folder.pdml(&["fleet", choice, "--from", "."]).exits(0);
    assert!(!chosen.stdout.contains("E-1"), "{}", chosen.stdout);
    chosen.prints("E-2").prints("installed in it are left out");

    let shared = Shared::start(&[("wing/log.csv", log)]);
    for path in ["/fleet", "/api/v1/fleet"] {
        assert_eq!(shared.anonymous().status(&format!("{path}?q=JET")), 200);
        assert_eq!(shared.anonymous().status(&format!("{path}?q=JET&as_of=2020-01-01")), 400);
    }
}

#[test]
fn the_day_as_of_which_a_state_is_given_orders_a_log_and_is_no_day_of_incorporation() {
    let log = "Serial,Part Number,ECP,Incorporation Status,As Of\n\
        1,JET,E-1,open,2020-01-01\n1,JET,E-1,done,2021-01-01\n\
        2,JET,E-1,done,2020-01-01\n2,JET,E-1,open,2021-01-01\n\
        3,JET,E-1,open,2020-01-01\n3,JET,E-1,not required,2021-01-01\n4,JET,E-1,,2021-01-01\n";
    let table = table(&[("log.csv", log)]);
    assert_eq!(
        states(&table)[..3],
        ["1: done/record", "2: disputed/record", "3: not_required/record"]
    );
    assert!(!states(&table)[3].contains("done"));
    let done = &table["units"][0]["changes"][0];
    assert_eq!(
        (&done["date"], &done["statements"][0]["as_of"]),
        (&Value::Null, &"2021-01-01".into())
    );
}

#[test]
fn an_effectivity_in_words_is_read_whole_or_not_at_all() {
    // For the serials 3, 12 and 40: required, not required or unknown.
    let cases = [
        ("1-10", "rnn"),
        ("S/N 001 thru 005, 40", "rnr"),
        ("JET 12 and up", "nrr"),
        ("1, 2, 3, 4, and 12", "rrn"),
        ("3 and 40", "rnr"),
        ("10 to 20; 30 & subs", "nrr"),
        ("All units", "rrr"),
        ("1-50, except 12", "uuu"),
        ("Block 3", "uuu"),
        ("Lots 3, 4", "uuu"),
        ("2024-01-31", "uuu"),
        ("1,003", "uuu"),
        ("next production run", "uuu"),
        ("", "uuu"),
    ];
    let rows =
        cases.iter().enumerate().map(|(at, it)| format!("E-{at},approved,JET,\"{}\"\n", it.0));
    let register = format!("ECP,Status,Part Number,Effectivity\n{}", rows.collect::<String>());
    let table = table(&[
        ("changes.csv", &register),
        ("u.csv", "Part No,Serial No\nJET,3\nJET,12\nJET,40\n"),
    ]);
    let cell = |unit: usize, change: usize| &table["units"][unit]["changes"][change];
    for (at, (words, expected)) in cases.into_iter().enumerate() {
        let states = [0, 1, 2].map(|unit| &cell(unit, at)["state"].as_str().unwrap()[..1]);
        assert_eq!(states.concat(), expected, "{words}");
    }
    assert!(
        cell(0, 7)["reason"].as_str().unwrap().contains("\"1-50, except 12\", which is in words")
    );
}
