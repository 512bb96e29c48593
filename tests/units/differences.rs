//! As designed against as built.

use super::{Hangar, rows, run};
use crate::support::answers::assert_has;
use crate::support::{Folder, pdml};

/// Frames are not tracked, and each holds two wheels. Lamps and bulbs are alternatives.
pub const DESIGN: &str = "\
parent,child,quantity,find_number,serial_from,serial_to,effective_from,usable_on
TRUCK,FRAME,2,1,,,,
TRUCK,ENGINE,1,2,,,,
TRUCK,WINCH,1,3,T5,,,
TRUCK,RADIO,1,4,,,2020-01-01,
TRUCK,LAMP,1,5,,,,A
TRUCK,BULB,1,5,,,,B
TRUCK,SHIM,AR,6,,,,
FRAME,WHEEL,2,1,,,,
FRAME,BOLT,30,2,,,,
ENGINE,SEAL,4,1,,,,
ENGINE,PUMP,1,2,,,,
";

const HEAD: &str = "part_number,serial,lot,quantity,parent_serial,position,installed\n";

/// A truck as it is designed for the serials before T5, but for the rows that hold a word of `without`.
pub fn truck(serial: &str, without: &str, with: &str) -> String {
    let rows = "TRUCK,@,,,,,\nENGINE,@E,,,@,,2010-01-01\nRADIO,@R,,,@,,2020-01-01\nBULB,@B,,,@,,\nSHIM,,S1,7,@,,\n\
        WHEEL,@W1,,,@,,\nWHEEL,@W2,,,@,,\nWHEEL,@W3,,,@,,\nWHEEL,@W4,,,@,,\nSEAL,,L1,3,@E,,\nSEAL,,L2,1,@E,,\nPUMP,@P,,,@E,,";
    let kept =
        rows.lines().filter(|row| !without.split_whitespace().any(|word| row.contains(word)));
    kept.chain(with.split_whitespace()).map(|row| row.replace('@', serial) + "\n").collect()
}

pub fn book(trucks: &[String]) -> String {
    format!("{HEAD}WINCH,SPARE,,,,,\nLAMP,SPARE2,,,,,\n{}", trucks.concat())
}

const SUMMARY: &str = "finding in_serial designed_part designed_quantity built_part built_quantity cover document note";

fn differences(hangar: &Hangar, query: &str) -> Vec<String> {
    let found = hangar.caller.json(&format!("/api/v1/unit/differences?{query}"));
    let mut findings = found["findings"].as_array().unwrap().clone();
    findings.retain(|it| it["covered"].is_string());
    assert_eq!(found["differences"], findings.len());
    assert_eq!(found["uncovered"], findings.iter().filter(|it| it["cover"].is_null()).count());
    rows(&findings.into(), SUMMARY)
}

#[test]
fn each_kind_of_difference_is_found_and_what_is_not_tracked_is_never_missing() {
    let book = book(&[
        truck("T1", "", ""),
        truck(
            "T2",
            "@W4 PUMP L2 RADIO",
            "HORN,@H,,,@,, PHONE,@F,,,@,4, BULB,@B2,,,@,, DIAL,@D,,,@H,,",
        ),
        truck("T10", "", ""),
    ]);
    let hangar = Hangar::of(&[("design.csv", DESIGN), ("book.csv", &book)]);
    assert_eq!(differences(&hangar, "serial=T1"), [""; 0]);
    assert_eq!(differences(&hangar, "serial=T1&as_of=2015-01-01"), [""; 0]);
    assert_eq!(differences(&hangar, "serial=T10"), ["missing T10 WINCH 1 0"]);
    assert_eq!(differences(&hangar, "serial=T10&end_item=T4"), [""; 0]);
    assert_eq!(
        differences(&hangar, "serial=T2"),
        [
            "extra T2 HORN 1",
            "other_part T2 RADIO 1 PHONE 1",
            "other_quantity T2 WHEEL 4 WHEEL 3",
            "other_quantity T2 BULB 1 BULB 2 the design depends on the usable-on code",
            "other_quantity T2E SEAL 4 SEAL 3",
            "missing T2E PUMP 1 0",
        ]
    );
    let all = hangar.caller.json("/api/v1/unit/differences?serial=T2");
    let all = rows(&all["findings"], "finding designed_part designed_quantity serials");
    for finding in
        ["not_tracked BOLT 60", "not_tracked FRAME 2", "same SHIM any", "not_compared T2D"]
    {
        assert!(all.contains(&finding.to_owned()), "no {finding} in {all:#?}");
    }
    assert_has(
        &hangar.caller.reads("/unit/differences?serial=T2H"),
        &["nothing to compare", "HORN serial T2H"],
    );
}

fn element(name: &str, fields: &str) -> String {
    let fields = fields.split_whitespace().map(|field| field.split_once('=').unwrap());
    let fields =
        fields.map(|(name, value)| format!("<{name}>{}</{name}>", value.replace('_', " ")));
    format!("<{name}>{}</{name}>", fields.collect::<Vec<_>>().concat())
}

/// A variance or a proposal.
fn request(record: &str, [number, status, part, units]: [&str; 4]) -> String {
    format!(
        "<{record}><header>{}</header><status>{status}</status><parts>{}</parts><effectivity>{}</effectivity></{record}>",
        element("common_header", &format!("document_number={number}")),
        element("affected_part", part),
        element("unit_range", units),
    )
}

#[test]
fn a_difference_is_covered_only_by_what_is_approved_for_that_unit_and_those_parts() {
    let only = |serial: &str| format!("part_number=TRUCK serial_from={serial} serial_to={serial}");
    let variances = [
        ["V-1", "approved", "part_number=PUMP new_part_number=PUMP-X", &only("T1")],
        ["V-2", "submitted", "part_number=RADIO new_part_number=PHONE", &only("T1")],
        ["V-3", "approved", "part_number=WHEEL quantity=3", &only("T1")],
        ["V-4", "approved", "new_part_number=HORN", "date_from=2012-01-01 date_to=2012-12-31"],
        ["V-5", "approved", "part_number=SEAL", &only("T2")],
    ];
    let variances = variances.map(|it| request("request_for_variance", it)).concat();
    let changes = [
        ["C-1", "approved", "part_number=BULB new_part_number=LED", "part_number=TRUCK"],
        ["C-2", "approved", "part_number=OLD-RADIO new_part_number=RADIO", "part_number=TRUCK"],
    ];
    let changes = changes.map(|it| request("change_proposal", it)).concat();
    let states = [
        ("T1", "C-1", "done_by_retrofit date=2021-01-01"),
        ("T2", "C-2", "required_by_retrofit"),
        ("T3", "C-2", "not_required"),
    ];
    let states = states.map(|(serial, change, state)| {
        element("change", &format!("part_number=TRUCK serial_number={serial} document_number={change} incorporation_status={state}"))
    });
    let substitute = "used_product_identifier=BOLT substitute_product_identifier=STUD assembly_product_identifier=FRAME";
    let book = book(&[
        truck(
            "T1",
            "PUMP RADIO @W4 BULB",
            "PUMP-X,@P,,,@E,, PHONE,@F,,,@,, HORN,@H,,,@,,2012-06-01 LED,@L,,,@,, STUD,,S9,60,@,,",
        ),
        truck("T2", "PUMP RADIO L2", "PUMP-X,@P,,,@E,, OLD-RADIO,@R,,,@,, HORN,@H,,,@,,2013-06-01"),
        truck("T3", "RADIO", "OLD-RADIO,@R,,,@,,"),
    ]);
    let files = [
        ("plant/design.csv", DESIGN),
        (
            "plant/variances.xml",
            &format!("<eia836_request_for_variance>{variances}</eia836_request_for_variance>"),
        ),
        (
            "plant/changes.xml",
            &format!("<eia836_change_proposal>{changes}</eia836_change_proposal>"),
        ),
        (
            "plant/uses.xml",
            &format!(
                "<product_structure>{}</product_structure>",
                element("part_usage_relationship", substitute)
            ),
        ),
        ("fleet/book.csv", &book),
        ("fleet/states.xml", &format!("<dip3>{}</dip3>", states.concat())),
    ];
    let hangar = Hangar::with(&files, &["plant", "fleet"]);
    assert_eq!(
        differences(&hangar, "serial=T1"),
        [
            "extra T1 HORN 1 variance V-4",
            "other_part T1 LAMP 1 LED 1 change C-1 the design depends on the usable-on code",
            "other_part T1 RADIO 1 PHONE 1 variance V-2 is not yet approved",
            "other_part T1 BOLT 60 STUD 60 substitute",
            "other_quantity T1 WHEEL 4 WHEEL 3 variance V-3",
            "other_part T1E PUMP 1 PUMP-X 1 variance V-1",
        ]
    );
    assert_has(&differences(&hangar, "serial=T1&as_of=2020-06-01")[1], &["change C-1 came later"]);
    assert_eq!(differences(&hangar, "serial=T1E"), ["other_part T1E PUMP 1 PUMP-X 1 variance V-1"]);
    assert_eq!(
        differences(&hangar, "serial=T2"),
        [
            "extra T2 HORN 1 variance V-4 is for other units or days",
            "other_part T2 RADIO 1 OLD-RADIO 1 change C-2 would put the designed part in its place",
            "other_part T2E PUMP 1 PUMP-X 1 variance V-1 is for other units or days",
            "other_quantity T2E SEAL 4 SEAL 3 variance V-5 gives no quantity",
        ]
    );
    assert_eq!(differences(&hangar, "serial=T3"), ["other_part T3 RADIO 1 OLD-RADIO 1 change C-2"]);
}

#[test]
fn designs_that_differ_wait_for_a_choice_and_shared_assemblies_are_passed_once() {
    let levels = (0..40)
        .map(|at| format!("A{at},B{at},1\nA{at},C{at},1\nB{at},A{0},1\nC{at},A{0},1\n", at + 1));
    let folder = Folder::with(&[
        ("one.csv", "parent,child,quantity\nCART,WHEEL,2\n"),
        ("other.csv", "parent,child,quantity\nCART,WHEEL,1\n"),
        (
            "deep.csv",
            &format!("parent,child,quantity\n{}A40,WHEEL,1\n", levels.collect::<Vec<_>>().concat()),
        ),
        ("book.csv", "part_number,serial,parent_serial\nCART,K1,\nWHEEL,W1,K1\nA0,TOP1,\n"),
    ]);
    let compare = |rest: &str| {
        run(
            &folder,
            &format!("unit --differences {rest} --from one.csv other.csv deep.csv book.csv"),
        )
    };
    compare("K1").exits(0).prints("Not covered: 1").says("waits for a choice");
    compare("K1 --format eia836-reconciliation").exits(1).says("--prefer 'CART: other'");
    compare("K1 --prefer other").exits(0).prints("no difference was found");
    compare("TOP1 --format csv").exits(0).prints("missing,no,A0,TOP1,WHEEL,,1099511627776");
}

#[test]
fn the_demos_other_aircraft_is_built_as_designed() {
    let sites = ["demo/fleet", "demo/prime-pdm", "demo/depot-manuals"];
    let compared = pdml(["unit", "60-9001", "--differences", "--from"].into_iter().chain(sites));
    compared.exits(0).prints("no difference was found").prints("DJ-1404");
}
