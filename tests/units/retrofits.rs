//! A unit under each number that it has had, and the commands' own ways of asking.

use super::{Hangar, run};
use crate::support::Folder;

/// The seal went in under the engine's first number, and the pump under its last.
const FILES: [(&str, &str); 2] = [
    (
        "wing.csv",
        "part_number,serial,parent,parent_serial\nTRUCK,T1,,\nJET,T1,,\nBIG RIG,ALPHA,,\n\
         ENGINE,E1,TRUCK,T1\nSEAL,S1,ENGINE,E1\nPUMP,P1,ENGINE-3,E1\n",
    ),
    (
        "shop.csv",
        "part_number,serial,former_part_number,retrofitted\n\
         ENGINE-2,E1,ENGINE,2020-01-01\nENGINE-3,E1,ENGINE-2,2022-01-01\n",
    ),
];

#[test]
fn a_structure_follows_a_retrofitted_unit_under_its_number_of_the_day() {
    let hangar = Hangar::of(&FILES);
    let pairs = |path: &str| {
        let csv = hangar.caller.text(&format!("/api/v1/{path}&format=csv"));
        let pair = |row: &str| row.split(',').take(2).collect::<Vec<_>>().join(">");
        let mut pairs: Vec<String> = csv.lines().skip(1).map(pair).collect();
        pairs.sort();
        pairs.join(" ")
    };
    assert_eq!(pairs("bom?q=TRUCK+serial+T1"), "ENGINE-3>PUMP ENGINE-3>SEAL TRUCK>ENGINE-3");
    assert_eq!(pairs("bom?q=E1&as_of=2021-01-01"), "ENGINE-2>PUMP ENGINE-2>SEAL");
    assert_eq!(pairs("where-used?q=P1"), "ENGINE-3>PUMP TRUCK>ENGINE-3");
    assert_eq!(pairs("where-used?q=PUMP&as_of=2019-01-01"), "ENGINE>PUMP TRUCK>ENGINE");
    assert_eq!(pairs("where-used?q=ENGINE-3"), "TRUCK>ENGINE-3");
    assert_eq!(pairs("where-used?q=ENGINE"), "");

    for (query, part) in [
        ("TRUCK+T1", "TRUCK"),
        ("jet+t1", "JET"),
        ("BIG+RIG+ALPHA", "BIG RIG"),
        ("ENGINE+E1", "ENGINE-3"),
    ] {
        assert_eq!(hangar.unit(&format!("q={query}"))["unit"]["part_number"], part);
    }
    assert_eq!(hangar.refusal("/api/v1/unit?q=PUMP+T1").0, 404);
}

#[test]
fn the_command_gives_the_changes_within_and_leads_to_a_report_of_another_kind() {
    let folder = Folder::with(&FILES);
    folder.write("changes.csv", "ECP,Status,Part Number,Effectivity\nE-9,approved,PUMP,all\n");
    run(&folder, "unit E1 --from .").exits(0).prints("Changes that it lacks").prints("E-9");
    run(&folder, "unit E1 --from . --changes --format csv").exits(0).prints("E-9,,,PUMP,P1,yes");
    for call in ["unit E1 -o a.xls", "bom E1 -o a.ODS", "fleet E1 -o a.xls", "screen - -o a.ods"] {
        run(&folder, &format!("{call} --from wing.csv")).exits(2).says(".xlsx or .csv");
    }
    run(&folder, "unit E1 --from . --format eia836-reconciliation")
        .exits(2)
        .says("`pdml unit --differences`");
}
