//! Which units have which changes.

use std::fmt::Write;

use serde_json::json;

use super::states;
use crate::ordering::Desk;
use crate::support::answers::{assert_has, words};
use crate::support::{Folder, Shared};

const REGISTER: &str =
    "ECP No.,Title,Status,Part Number,CAGE,From S/N,To S/N,Incorporation,Distribution
E-1,=Stronger <b>shaft</b>,Approved,PUMP,11111,2,11,Retrofit,A
E-1,=Stronger <b>shaft</b>,Approved,PUMP,11111,100,,Production,A
E-9,Secret seal,Approved,PUMP,11111,1,,Retrofit,D
";
const BOOK: &str = "nsn,cage,part_number,serial,distribution
4320-00-000-0001,11111,PUMP,100,A
4320-00-000-0001,11111,PUMP,1,A
4320-00-000-0001,11111,PUMP,2,A
4320-00-000-0001,,,3,A
4320-00-000-0001,11111,PUMP,4,A
4320-00-000-0001,11111,PUMP,10,A
4320-00-000-0001,11111,PUMP,11,A
4320-00-000-0001,11111,PUMP,12,A
4320-00-000-0001,11111,PUMP,200,A
,11111,VALVE,2,A
";
const WING: &str = "Serial,Part Number,Change,Incorporation Status,Date Incorporated,Distribution
10,PUMP,E-1,required by retrofit,2023-03-01,A
10,PUMP,E-1,done by retrofit,2024-03-01,A
11,PUMP,E-1,done by retrofit,2024-04-01,A
4,,E-1,not required,,A
12,PUMP,E-1,partly done,,A
2,VALVE,E-1,done by retrofit,,A
";
const DEPOT: &str = "<dip3>
  <change><part_number>PUMP</part_number><serial_number>11</serial_number><document_number>E-1</document_number>
    <incorporation_status>required by retrofit</incorporation_status><distribution>A</distribution></change>
  <change><part_number>PUMP</part_number><document_number>E-1</document_number><serial_from>200</serial_from>
    <incorporation_status>done in production</incorporation_status><distribution>A</distribution></change>
  <change><part_number>PUMP</part_number><serial_number>N/A</serial_number><document_number>E-1</document_number>
    <incorporation_status>done by retrofit</incorporation_status><distribution>A</distribution></change>
</dip3>";
const SITES: [(&str, &str); 4] = [
    ("design/register.csv", REGISTER),
    ("supply/book.csv", BOOK),
    ("wing/log.csv", WING),
    ("depot/log.xml", DEPOT),
];

#[test]
fn records_win_over_effectivity_and_the_table_follows_rights_authority_and_outages() {
    let mut shared = Shared::start(&SITES);
    let public = shared.anonymous();
    let mut expected = vec![
        "1: not_required/effectivity",
        "2: required_by_retrofit/effectivity",
        "3: required_by_retrofit/effectivity",
        "4: not_required/record",
        "10: done_by_retrofit/record",
        "11: disputed/record",
        "12: unclear/record",
        "100: required_in_production/effectivity",
        "200: done_in_production/range",
    ];
    assert_eq!(states(&public.json("/api/v1/fleet?q=PUMP")), expected);
    assert_eq!(states(&public.json("/api/v1/fleet?part=PUMP&serial=10")), expected[4..5]);
    // The change's own table has the valve as well.
    expected.insert(2, "2: done_by_retrofit/record");
    assert_eq!(states(&public.json("/api/v1/fleet?q=E-1")), expected);

    let page = public.text("/fleet?q=PUMP");
    assert!(!page.contains("<b>") && !page.contains("E-9"), "{page}");
    assert_has(
        &words(&page),
        &[
            "required by retrofit in its effectivity, with no record",
            "disputed required by retrofit depot done by retrofit 2024-04-01 wing",
            "unclear \"partly done\" wing",
            "Lacking or in doubt (5)",
        ],
    );
    assert_has(&shared.reader("engineer", "A,D").reads("/fleet?q=PUMP"), &["Secret seal"]);
    let csv = public.text("/api/v1/fleet?q=PUMP&lacking=true&format=csv");
    assert_eq!(csv.lines().count(), 6, "{csv}");
    assert_has(
        &csv,
        &[
            "11,PUMP,11111,E-1,,'=Stronger <b>shaft</b>,disputed,,record,depot: required by retrofit; wing: done by retrofit",
        ],
    );

    shared.operator().grants("wing", &json!({ "cages": ["11111"], "kinds": ["units"] }));
    let settled = public.json("/api/v1/fleet?part=PUMP&serial=11");
    assert_eq!(states(&settled), ["11: done_by_retrofit/record"]);
    assert_eq!(settled["units"][0]["changes"][0]["statements"][1]["standing"], "copy");

    shared.kill_site("depot");
    assert_eq!(public.status("/api/v1/fleet?q=VALVE&format=csv"), 503);
    assert_has(&public.text("/api/v1/fleet?q=VALVE&format=csv&partial=true"), &["The site depot"]);
    for path in ["/fleet?q=VALVE", "/fleet?q=NO-SUCH", "/change?q=NO-SUCH"] {
        assert_has(&public.text(path), &["id=\"incomplete\""]);
    }
}

#[test]
fn the_command_writes_the_table() {
    let folder = Folder::with(&SITES);
    let fleet = |arguments: &[&str]| {
        folder.pdml(
            &[&["fleet"], arguments, &["--from", "design", "supply", "wing", "depot"]].concat(),
        )
    };
    let text = fleet(&["PUMP", "--lacking"])
        .exits(0)
        .prints("Secret seal")
        .prints("in its effectivity, with no record");
    assert!(!text.stdout.contains("2024-03-01"), "{}", text.stdout);
    fleet(&["E-1", "-o", "fleet.xlsx"]).exits(0);
    folder
        .pdml(&["fleet", "E-1", "--from", "fleet.xlsx", "--format", "csv"])
        .exits(0)
        .prints("done by retrofit,2024-03-01");
    fleet(&["NO-SUCH"]).exits(1).says("no site holds");
    fleet(&["2"]).exits(1).says("2 items bear this number");
}

#[test]
fn thousands_of_units_come_in_pages() {
    let mut book = "part_number,serial\n".to_owned();
    (1..=2_000).rev().for_each(|serial| writeln!(book, "PUMP,P{serial}").unwrap());
    let register = "change,part_number,serial_from,serial_to\nE-1,PUMP,P900,P1100\n";
    let desk = Desk::of(&[("book.csv", &book), ("changes.csv", register)]);

    let page = desk.caller.text("/fleet?q=E-1&lacking=true&page=2");

    assert_eq!(page.matches("<th scope=\"row\">").count(), 1);
    assert_has(&words(&page), &["All units (2,000)", "Units 201 to 201 of 201", "P1100 required"]);
}
