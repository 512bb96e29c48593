//! Which records are about one unit.

use serde_json::json;

use super::states;
use crate::ordering::Desk;
use crate::support::answers::assert_has;

const BOOK: &str = "part_number,serial,parent_serial,former_part_number,retrofitted
JET,J1,,,
PUMP-2,1,J1,PUMP,2020-01-01
PUMP-3,1,J1,PUMP-2,2021-01-01
PUMP,2,,,
PUMP,3,,,
PUMP-2,3,,,
VALVE,SN-7,J1,,
VALVE,007,,,
VALVE,7,,,
HOSE,sn7,,,
";
const REGISTER: &str = "ECP,Status,Part Number,New Part Number,Effectivity
E-1,approved,PUMP,PUMP-2,all
E-2,approved,PUMP-3,,all
E-3,approved,VALVE,,all
";
const LOG: &str = "Serial,Part Number,ECP,Incorporation Status,Date Incorporated
1,PUMP-3,E-1,done,2020-01-01
3,PUMP-2,E-1,done,2020-01-01
sn-007,VALVE,E-3,done,2022-01-01
";

#[test]
fn a_retrofitted_unit_has_one_row_and_units_that_may_be_one_say_so() {
    let desk = Desk::of(&[("book.csv", BOOK), ("changes.csv", REGISTER), ("log.csv", LOG)]);
    let fleet = |query: &str| desk.caller.json(&format!("/api/v1/fleet?q={query}"));

    let change = fleet("E-1");
    assert_eq!(
        states(&change),
        ["1: done/record", "2: required/effectivity", "3: done/record", "3: done/record"]
    );
    let units = &change["units"];
    assert_eq!(units[0]["part"], "PUMP-3");
    assert_eq!(units[0]["former_parts"], json!(["PUMP", "PUMP-2"]));
    assert_eq!(units[0]["may_be"], json!([]));
    assert_eq!(units[2]["may_be"], json!(["PUMP-2 serial 3"]));
    assert_eq!(states(&fleet("PUMP"))[0], "1: done/record");
    for query in ["1", "PUMP+1", "PUMP-3+1"] {
        assert_eq!(states(&fleet(query)), ["1: done/record required/effectivity"], "{query}");
    }

    let valves = desk.caller.text("/api/v1/fleet?q=VALVE&format=csv");
    assert_eq!(valves.lines().count(), 5, "{valves}");
    assert_has(
        &valves,
        &[
            "\n007,VALVE,,E-3,,,required,,effectivity,changes,may be the same unit as VALVE serial 7\n",
            "VALVE serial sn-007 may be this unit, and is recorded as done",
            "done,2022-01-01,record,log,may be the same unit as VALVE serial SN-7\n",
        ],
    );
    assert_has(&desk.caller.reads("/fleet?q=E-1"), &["was PUMP, PUMP-2", "the same unit as"]);

    // The jet has no change of its own.
    let within = desk.caller.text("/api/v1/unit?serial=J1&changes=true&format=csv");
    let rows: Vec<&str> = within.lines().skip(1).collect();
    assert_eq!(rows.len(), 3, "{within}");
    assert_has(rows[0], &["E-2,,,PUMP-3,1,yes,required,,effectivity"]);
    assert_has(rows[1], &["E-3,,,VALVE,SN-7,yes,required", "sn-007 may be this unit"]);
    assert_has(rows[2], &["E-1,,,PUMP-3,1,no,done,2020-01-01,record"]);
    let earlier = &desk.caller.json("/api/v1/unit?serial=J1&as_of=2019-01-01")["changes"][0];
    assert_eq!(
        [&earlier["part_number"], &earlier["lacking"], &earlier["note"]],
        ["PUMP", "yes", "not yet on 2019-01-01"]
    );
}
