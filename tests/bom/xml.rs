//! A structure as a document of the product structure view.

use super::exports::AWKWARD;
use super::manuals::MANUAL;
use super::units::BOOK;
use super::{DOORS, bom, columns, lines};
use crate::support::Folder;

const RANGED: &str = "parent,child,quantity,serial_from,serial_to,find_number,usable_on,revision\n\
    CAR,DOOR,2,1,9,1,,B\nCAR,DOOR,4,10,,2,,B\nDOOR,LOCK,1,,,1,A,\nDOOR,LATCH,1,,,1,B,\n";

/// Some fields of each such record, joined by spaces.
fn records(xml: &str, record: &str, fields: &[&str]) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let records = document.root_element().children().filter(|it| it.has_tag_name(record));
    let words = records.map(|record| {
        let given = record.children().filter(|it| fields.contains(&it.tag_name().name()));
        let texts = given.flat_map(|it| it.descendants()).filter(roxmltree::Node::is_text);
        texts.flat_map(|it| it.text().unwrap().split_whitespace()).collect::<Vec<_>>().join(" ")
    });
    words.collect()
}

#[test]
fn the_xml_is_valid_and_reads_back_as_the_same_structure() {
    for table in [AWKWARD, MANUAL, RANGED] {
        let folder = Folder::with(&[("list.csv", table)]);
        bom(&folder, "--from list.csv -o out.xml").exits(0);
        folder.pdml(&["validate", "out.xml"]).exits(0);
        for more in ["", " --totals"] {
            let [read, stated] = ["out.xml", "list.csv"].map(|source| {
                bom(&folder, &format!("--from {source} --format csv{more}")).exits(0).stdout
            });
            assert_eq!(read, stated);
        }
    }
}

#[test]
fn each_record_of_the_xml_says_what_its_sites_stated_and_how_it_is_marked() {
    let header = "parent,child,child_cage,name,quantity,distribution";
    let folder = Folder::with(&[
        ("plant.csv", &format!("{header}\nCAR,DOOR,1AAA1,Door,3,A\nCAR,SCREW,,Screw,9,A\n")),
        ("shop.csv", &format!("{header}\nDOOR,SCREW,,Screw,4,A\nDOOR,LOCK,2BBB2,Lock,1,D\n")),
    ]);
    let xml = bom(&folder, "CAR --from plant.csv shop.csv --format xml").exits(0).stdout;
    let fields = ["related_product", "relating_product", "related_cage_code", "relating_cage_code"];
    let fields = [&fields[..], &["quantity", "distribution", "stated_by"]].concat();
    assert_eq!(
        records(&xml, "product_relationship", &fields),
        [
            "DOOR CAR 1AAA1 3 A plant",
            "SCREW CAR 9 A plant",
            "SCREW DOOR 4 A shop",
            "LOCK DOOR 2BBB2 1 D shop"
        ]
    );
    assert_eq!(
        records(&xml, "product", &["product_name", "cage_code", "distribution", "stated_by"]),
        ["Door 1AAA1 A plant", "Screw A plant shop", "Lock 2BBB2 D shop"]
    );
}

#[test]
fn the_xml_is_one_days_structure_and_names_the_day() {
    let table = "parent,child,quantity,effective_from,effective_to\n\
                 CAR,OLD,1,,2019-12-31\nCAR,NEW,2,2020-01-01,\n";
    let folder = Folder::with(&[("list.csv", table)]);
    bom(&folder, "CAR --from list.csv --as-of 2019-05-01 -o out.xml").exits(0);
    assert!(folder.read("out.xml").contains("name=\"Product structure as of 2019-05-01\""));
    assert_eq!(lines(bom(&folder, "CAR --from out.xml --format csv")), ["CAR OLD 1"]);
}

#[test]
fn the_xml_is_refused_where_it_could_not_say_what_is_so() {
    let folder = Folder::with(&[
        ("list.csv", DOORS),
        ("other.csv", "parent,child,quantity\nHINGE,SCREW,6\n"),
        ("book.csv", BOOK),
        ("loop.csv", "parent,child,quantity\nA,B,1\nB,A,1\n"),
    ]);
    bom(&folder, "--from list.csv --totals --format xml").exits(2).says("not totals");
    bom(&folder, "T1 --from book.csv --format xml").exits(2).says("installed units");
    bom(&folder, "HINGE --from list.csv other.csv --format xml").exits(1).says("--prefer other");
    bom(&folder, "HINGE --from list.csv other.csv --prefer other -o out.xml").exits(0);
    let csv = bom(&folder, "--from out.xml --format csv").exits(0).stdout;
    assert_eq!(columns(&csv, &["quantity"]), ["6"]);
    let partial = bom(&folder, "A --from loop.csv --format xml --partial").exits(1).stdout;
    assert!(partial.contains("incomplete=\"There is a cycle"), "{partial}");
}
