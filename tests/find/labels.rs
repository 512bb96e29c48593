//! Scanned labels, UIIs, and a part number with a serial.

use super::Portal;
use crate::support::answers::{asking, assert_has};

const SUPPLY: &str = "nsn,name,cage,part_number
2950-01-439-8169,TURBO,7X677,12532429
2920-01-507-7423,STARTER,0CVA5,ST.40-1
5310-00-637-9541,WASHER,96906,MS35338-46
";
/// Three units bear one serial, and only the catalogue ties the first two to their parts.
const BOOK: &str = "nsn,name,serial
2950-01-439-8169,TURBO,786950
2950-01-439-8169,TURBO,786951
2920-01-507-7423,STARTER,786950
2320-01-107-7155,TRUCK,786950
2320-01-107-7156,VAN,UN077991289674A36458
";
const TURBO: &str = "exact 12532429 786950";

fn portal() -> Portal {
    Portal::of(&[("supply.csv", SUPPLY), ("book.csv", BOOK)])
}

#[track_caller]
fn exact(portal: &Portal, query: &str) -> Vec<String> {
    portal.finds(query).into_iter().filter(|found| found.starts_with("exact")).collect()
}

#[test]
fn a_label_is_read_in_each_format_and_with_each_stand_in() {
    let portal = portal();
    let labels = [
        "[)>R06G17V7X677G1P12532429GS786950RT",
        "[)>R06G18S7X677786950RT",
        "[)>R06G25SD7X67712532429786950RT",
        "[)>R12GMFR 7X677GPNO 12532429GSEQ 786950RT",
        "[)>RDDGCAG 7X677GSER 786950RT",
        "[)>R12GUID D7X677786950RT",
        "[)>R05G70012950014398169G21786950RT",
    ];
    let stand_ins = [
        ["\u{1E}", "\u{1D}", "\u{4}"],
        ["<RS>", "<GS>", "<EOT>"],
        ["{rs}", "{gs}", "{eot}"],
        ["␞", "␝", "␄"],
        ["^^", "^]", "^D"],
        ["~d030", "~d029", "~d004"],
        ["*", "|", "!"],
        [" ", " ", ""],
    ];
    for label in labels {
        for [rs, gs, eot] in stand_ins {
            let (format, data) = label["[)>R".len()..label.len() - 2].split_at(2);
            let data = data.replace("CAG", "CA#").replace('G', gs).replace("CA#", "CAG");
            let scanned = format!("[)>{rs}{format}{data}{rs}{eot}");
            assert_eq!(exact(&portal, &scanned), [TURBO], "{scanned:?}");
        }
    }
    for bare in ["[)>0617V7X6771P12532429S786950", "]d1[)>12MFR 7X677SER 786950"] {
        assert_eq!(exact(&portal, bare), [TURBO], "{bare}");
    }
    assert_eq!(exact(&portal, "[)>0617V0CVA51PST40-1S786950"), ["exact ST.40-1 786950"]);

    let page = portal.caller.text(&asking("/lookup", "[)>\u{1E}06\u{1D}18S7X677786950\u{1E}\u{4}"));
    assert_has(&page, &["TURBO", "␞06␝18S7X677786950␞␄"]);
}

#[test]
fn a_concatenated_uii_is_split_where_the_sites_bear_it_out() {
    let portal = portal();
    for uii in ["D7X677786950", "D7X67712532429786950", "uii: d7x67712532429786950"] {
        assert_eq!(exact(&portal, uii), [TURBO], "{uii}");
    }
    assert_eq!(portal.finds("D0CVA5ST40-1786950"), ["exact ST.40-1 786950"]);
    assert_eq!(portal.finds("D9690612532429786950"), [""; 0]);
    for held_whole in ["UN077991289674A36458", "[)>␞06␝12V077991289␝S674A36458␞␄"] {
        assert_eq!(portal.finds(held_whole), ["exact 2320-01-107-7156 UN077991289674A36458"]);
    }
}

#[test]
fn a_part_number_and_a_serial_name_one_unit() {
    let portal = portal();
    for query in [
        "12532429 786950",
        "12532429 S/N 786950",
        "P/N: 12532429, S/N: 786950",
        "SN 786950 PN 12532429",
        "7X677 12532429 786950",
        "CAGE 7X677 S/N 786950 P/N 12532429",
        "2950-01-439-8169 786950",
        "NSN 2950 01 439 8169 serial no. 786950",
    ] {
        assert_eq!(exact(&portal, query), [TURBO], "{query}");
    }
    assert!(!portal.shows("12532429 786950").contains("786951"));
}

#[test]
fn half_of_a_label_is_no_exact_match() {
    let portal = portal();
    assert_eq!(portal.finds("[)>␞06␝17V7X677␝1P12532429␝S555␞␄"), ["alone 12532429"]);
    assert_eq!(portal.finds("[)>␞06␝17V11111␝1PZZ-9␝S786951␞␄"), ["alone 12532429 786951"]);
    assert_has(&portal.shows("MS35338-46 S/N 786951"), &["part number alone", "serial alone"]);
    assert_eq!(portal.finds("[)>␞06␝17V96906␝1PMS35338-46␞␄"), ["exact MS35338-46"]);

    for broken in ["[)>", "[)>␞06␝␞␄", "[)>␞07␝text", "[)>é", "[)>0617Vé", "[)>␞06␝18Sééé"]
    {
        let response = portal.caller.get(&asking("/api/v1/resolve", broken)).send().unwrap();
        assert_eq!(response.status(), 400, "{broken}");
        assert_has(&response.text().unwrap(), &["invalid_query", "Scan it again"]);
    }
}
