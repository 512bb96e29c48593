//! Patterns, words and near misses, from the one search box.

use super::{CATALOGUE, Portal, all_matches};
use crate::support::answers::assert_has;

const NONE: [&str; 0] = [];

#[test]
fn a_star_stands_for_anything_anywhere() {
    let book = "nsn,name,serial\n2320-01-107-7155,TRUCK,0042\n2320-01-107-7156,VAN,1042\n";
    let portal = Portal::of(&[("supply.csv", CATALOGUE), ("book.csv", book)]);
    for pattern in
        ["MS35*", "ms3*46", "*338-46", "*5338*", "M*3*3*8*6", "5310*9541", "53*41", "*637-9541"]
    {
        assert_eq!(portal.finds(pattern), ["pattern MS35338-46"], "{pattern}");
    }
    assert_eq!(portal.finds("*0042"), ["similar 2320-01-107-7155 0042"]);
    assert_eq!(portal.finds("1*42"), ["pattern 2320-01-107-7156 1042"]);
    assert_eq!(portal.finds("7X677 1*"), ["pattern 11500207", "pattern 12532429"]);
    assert_eq!(portal.finds("006379541*"), ["similar MS35338-46"]);
    assert_eq!(portal.finds("MS*47"), NONE);
    assert_eq!(portal.finds("*").len(), 8);
    assert_has(&portal.shows("MS*"), &["3 matches", "inexact pattern in part number"]);
}

#[test]
fn percent_and_underscore_are_plain_characters() {
    let parts = "part_number\nA_12\nAB12\nA-13\n10R 1%X\n10R 15X\n";
    let portal = Portal::of(&[("parts.csv", parts)]);
    assert_eq!(portal.finds("A_1"), ["prefix A_12"]);
    assert_eq!(portal.finds("A_*"), ["pattern A_12"]);
    assert_eq!(portal.finds("10R 1%"), ["prefix 10R 1%X"]);
    assert_eq!(portal.finds("*%*"), ["pattern 10R 1%X"]);
    for query in ["10%X", "A%", "__12X", "A?12X*", "[AB]*3"] {
        assert_eq!(portal.finds(query), NONE, "{query}");
    }
}

#[test]
fn words_of_a_name_or_title_are_found_in_any_order() {
    let index = "<jedmics_index><jedmics><drawing_number>8-6515</drawing_number>
        <title>Spar installation, bomb door</title></jedmics></jedmics_index>";
    let parts = "part_number,name\nB-1,Écrou à souder\nB-2,LOCKWASHER\n";
    let portal =
        Portal::of(&[("supply.csv", CATALOGUE), ("index.xml", index), ("more.csv", parts)]);
    for query in ["lock washer", "WASHER,LOCK", "washers lock", "wash lock"] {
        assert_eq!(portal.finds(query), ["words MS35338-46"], "{query}");
    }
    assert_eq!(portal.finds("washer"), ["words MS27183-14", "words MS35338-46"]);
    assert_eq!(portal.finds("*washer").len(), 3);
    assert_eq!(portal.finds("pin"), ["words MS24665-353"]);
    assert_eq!(portal.finds("pin*").len(), 2);
    assert_eq!(portal.finds("ÉCROU"), ["words B-1"]);
    assert_eq!(portal.finds("door spar"), ["words 8-6515"]);
    assert_eq!(portal.finds("flat lock"), NONE);
    assert_has(&portal.shows("bomb door"), &["8-6515", "inexact words of title"]);

    let run = portal.folder.pdml(&[
        "lookup",
        "lock washer",
        "--from",
        "supply.csv",
        "--site-timeout",
        "120",
    ]);
    run.exits(0).prints("5310-00-637-9541").prints("(inexact) words of name");
}

#[test]
fn a_row_shows_the_name_that_matched_if_it_goes_by_another() {
    let other = "nsn,name\n2950-01-439-8169,BLOWER\n";
    let portal = Portal::of(&[("a.csv", CATALOGUE), ("b.csv", CATALOGUE), ("c.csv", other)]);
    assert_has(&portal.shows("blower"), &["TURBOSUPERCHARGER", "words of name BLOWER"]);
}

#[test]
fn a_misread_plate_gives_near_misses_that_are_never_exact() {
    let parts = "cage,part_number\n11111,OIL-7\n11111,0125\n";
    let book = "nsn,name,serial\n2320-01-107-7155,TRUCK,070434\n";
    let portal = Portal::of(&[("supply.csv", CATALOGUE), ("parts.csv", parts), ("book.csv", book)]);
    for (query, found) in [
        ("M535338-46", "MS35338-46"),
        ("MS3S33B-4G", "MS35338-46"),
        ("969O6 MS35338-46", "MS35338-46"),
        ("531O-OO-637-954I", "MS35338-46"),
        ("NSN OO-637-9541", "MS35338-46"),
        ("IZ532429", "12532429"),
        ("011-7", "OIL-7"),
        ("O125", "0125"),
        ("S/N O7O434", "2320-01-107-7155 070434"),
    ] {
        assert_eq!(portal.finds(query), [format!("near_miss {found}")], "{query}");
    }
    for query in ["MS35338-47", "BOLT", "DO125X"] {
        assert_eq!(portal.finds(query), NONE, "{query}");
    }
    assert_has(
        &portal.shows("IZ532429"),
        &["no exact match", "near miss part number that looks alike"],
    );
    assert_eq!(portal.caller.status("/api/v1/views/stock-item.xml?q=IZ532429"), 404);
}

#[test]
fn a_search_lists_the_exact_match_first_and_then_the_closer_ones() {
    let parts = "part_number,name\nD-40,A\nD-4,B\nD-41,C\nAD-4,E\nX-1,D 4 SHIM\nD/4,F\n";
    let portal = Portal::of(&[("parts.csv", parts)]);
    assert_eq!(
        all_matches(&portal.caller, "/api/v1/search?q=D-4"),
        ["exact D-4", "similar D/4", "prefix D-40", "prefix D-41", "words X-1"]
    );
    assert_eq!(portal.finds("D-4"), ["exact D-4", "similar D/4"]);
}

#[test]
fn numbers_are_found_as_people_and_spreadsheets_mangle_them() {
    let book = "nsn,name,serial\n2340-DS-CAR-T000,CART,7QX20417SER\n";
    let parts = "cage,part_number\n02289,F-1\n";
    let portal = Portal::of(&[("supply.csv", CATALOGUE), ("book.csv", book), ("parts.csv", parts)]);
    for (query, found) in [
        ("MS35338\u{2013}46\u{A0}", "exact MS35338-46"),
        ("6379541", "exact MS35338-46"),
        ("2289", "cage F-1"),
        ("2340-DS-CAR-T000", "exact 2340-DS-CAR-T000"),
        ("7qx20417ser", "exact 2340-DS-CAR-T000 7QX20417SER"),
    ] {
        let path = crate::support::answers::asking("/api/v1/search", query);
        assert_eq!(all_matches(&portal.caller, &path), [found], "{query}");
    }
    assert_eq!(all_matches(&portal.caller, "/api/v1/search?cage=2289"), ["filter F-1"]);
}
