//! The differences where the design needs more than a serial, or the records leave a doubt.

use super::{Hangar, rows, run};
use crate::support::Folder;
use crate::support::answers::assert_has;

fn findings(hangar: &Hangar, query: &str) -> Vec<String> {
    let found = hangar.caller.json(&format!("/api/v1/unit/differences?{query}"));
    rows(&found["findings"], "finding covered designed_part built_part note")
}

#[test]
fn the_design_is_taken_for_a_lot_a_code_a_variant_and_an_order_or_asks_for_them() {
    let design = "parent,parent_variant,child,quantity,find_number,lots,usable_on,condition
CART,,BELL,1,1,L1,,
CART,,FLAG,1,2,,A,
VAN,LONG,SEAT,2,1,,,
VAN,SHORT,SEAT,1,1,,,
BUS,,BELL,1,1,,,DECK = yes
";
    let book = "part_number,serial,lot,parent_serial\nBELL,B0,,\nFLAG,F0,,\nCART,C1,,\nCART,C2,L2,\n\
        VAN,V1,,\nSEAT,S1,,V1\nBUS,U1,,\n";
    let files = [
        ("plant/design.csv", design),
        ("plant/parameters.csv", "part_number,parameter,values\nBUS,DECK,\"yes, no\"\n"),
        ("book.csv", book),
    ];
    let hangar = Hangar::with(&files, &["plant", "book.csv"]);
    assert_eq!(
        findings(&hangar, "serial=C1"),
        [
            "unclear BELL the design depends on the lot",
            "unclear FLAG the design depends on the usable-on code"
        ]
    );
    assert_eq!(findings(&hangar, "serial=C1&lot=L1&usable_on=B"), ["missing no BELL"]);
    assert_eq!(findings(&hangar, "serial=C2&usable_on=A"), ["missing no FLAG"]);
    assert_eq!(findings(&hangar, "serial=V1&variant=SHORT"), ["same SEAT SEAT"]);
    assert_eq!(findings(&hangar, "serial=V1&variant=LONG"), ["other_quantity no SEAT SEAT"]);
    assert_eq!(findings(&hangar, "serial=U1"), ["unclear BELL the design depends on the order"]);
    assert_eq!(findings(&hangar, "serial=U1&set.DECK=yes"), ["missing no BELL"]);
    for (query, code) in [("serial=V1", "unresolved"), ("serial=U1&set.DECK=7", "invalid_order")] {
        assert_eq!(hangar.refusal(&format!("/api/v1/unit/differences?{query}")).1["code"], code);
    }
    let page = |serial: &str| hangar.caller.text(&format!("/unit/differences?serial={serial}"));
    assert_has(&page("C1"), &["id=\"needs\"", "name=\"lot\"", "name=\"usable_on\"", "Unclear: 2"]);
    assert_has(&page("V1"), &["id=\"needs\"", "name=\"variant\""]);
    assert_has(&page("U1"), &["name=\"set.DECK\""]);

    let folder = Folder::with(&files);
    let compare =
        |rest: &str| run(&folder, &format!("unit --differences {rest} --from plant book.csv"));
    compare("V1").exits(1).says("--variant LONG");
    compare("C1 --lot L1").exits(0).prints("Not covered: 1").prints("with --usable-on CODE");
    compare("U1 --set DECK=yes").exits(0).prints("Missing");
}

#[test]
fn no_record_hides_another_and_two_spellings_are_neither_one_unit_nor_two() {
    let design = "parent,child,quantity\nCART,AXLE,1\nAXLE,HUB,1\nBIKE,TYRE,2\nSLED,SKI,1\n";
    let book = "part_number,serial,parent_serial\nCART,C1,\nAXLE,S-1,C1\nAXLE,s-1,C1\nHUB,H1,S-1\n\
        BIKE,B1,\nTYRE,007,B1\nTYRE,7,B1\n\
        SLED,D1,\nSKI-2,K1,D1\nSLED,D2,\nSKI-2,K2,D2\nSLED,D3,\nSKI-2,K3,D3\nSLED,D4,\nSKI-2,K4,D4\n";
    let register = "ECP,Status,Part Number,New Part Number,End Item,Effectivity\n\
        E-1,approved,SKI,SKI-2,SLED,\"D1 thru D9, except D4\"\n";
    let log = "Serial,Part Number,ECP,Incorporation Status,As Of\n\
        D1,SLED,E-1,done,2021-01-01\nD1,SLED,E-1,open,2022-01-01\n\
        D2,SLED,E-1,done,2021-01-01\nD2,SLED,E-1,open,2020-01-01\nd-3,SLED,E-1,done,\n";
    let hangar = Hangar::of(&[
        ("design.csv", design),
        ("book.csv", book),
        ("changes.csv", register),
        ("log.csv", log),
    ]);
    assert_eq!(
        findings(&hangar, "serial=C1"),
        [
            "unclear AXLE AXLE S-1 and s-1 may be one unit",
            "same HUB HUB",
            "unclear HUB S-1 and s-1 may be one unit, and S-1 has this part",
        ]
    );
    assert_eq!(findings(&hangar, "serial=B1"), ["unclear TYRE TYRE 007 and 7 may be one unit"]);
    for (serial, outcome) in [
        ("D1", "no SKI SKI-2 change E-1 has records on this unit that contradict each other"),
        ("D2", "yes SKI SKI-2"),
        (
            "D3",
            "no SKI SKI-2 change E-1 is recorded as incorporated only under another spelling of the serial",
        ),
        ("D4", "no SKI SKI-2 change E-1 has a range of serials that is not understood"),
    ] {
        assert_eq!(
            findings(&hangar, &format!("serial={serial}")),
            [format!("other_part {outcome}")]
        );
    }
}

#[test]
fn a_superseded_part_in_its_successors_place_is_one_difference() {
    let design = "parent,child,quantity,find_number,effective_from,effective_to\nCART,PUMP-4,1,1,,\n\
        CART,HOSE,1,2,,\nCART,LAMP,1,3,,2019-12-31\nCART,LED,1,3,2020-01-01,\nCART,NEW-SEAL,1,4,,\n";
    let catalogue = "part_number,nsn,replaced_by\nPUMP-1,,PUMP-2\nPUMP-2,,PUMP-3\nPUMP-3,,PUMP-4\nHOSE,,TUBE\n\
        OLD-SEAL,5330-00-000-0001,5330-00-000-0002\nNEW-SEAL,5330-00-000-0002,\n";
    let book = "part_number,serial,parent_serial\nCART,C1,\nPUMP-1,P1,C1\nTUBE,T1,C1\nLAMP,L1,C1\nOLD-SEAL,S1,C1\n";
    let hangar =
        Hangar::of(&[("design.csv", design), ("catalogue.csv", catalogue), ("book.csv", book)]);
    assert_eq!(
        findings(&hangar, "serial=C1"),
        [
            "other_part no LED LAMP",
            "other_part no NEW-SEAL OLD-SEAL the built part is superseded by the designed one",
            "other_part no PUMP-4 PUMP-1 the built part is superseded by the designed one",
            "other_part no HOSE TUBE the built part supersedes the designed one",
        ]
    );
}
