//! References that are resolved to a revision and a variant.

use super::{bom, columns, lines, on_table, totals};
use crate::support::{Folder, Run};

const LISTS: &str = "Assembly,Assembly Rev,Assembly Variant,Component,Component Variant,Qty\n\
    12345,A,V3,45678,V1,5\n12345,B,V1,45678,V1,1\n12345,B,V3,45678,V2,1\n12345,B,V3,7777,,2\n\
    45678,C,,PIN,,3\n45678,C,V1,LEFT,,1\n45678,C,V2,RIGHT,,1\n45678,D,V1,LEFT,,1\n";
const REVISIONS: &str = "Part No.,Rev,Variant,Valid From\n\
    12345,A,V3,2010-01-01\n12345,B,V1,2020-01-01\n12345,B,V3,\n\
    45678,C,V1,2005-01-01\n45678,C,V2,2005-01-01\n45678,D,V1,2024-01-01\n\
    7777,A,,2001-01-01\n7777,B,,2019-01-01\n7777,C,S,2022-01-01\n7777,C,T,2022-01-01\n\
    7777,D,,2023-01-01\n";

fn plant() -> Folder {
    Folder::with(&[("plant/lists.csv", LISTS), ("plant/revisions.csv", REVISIONS)])
}

#[track_caller]
fn resolved(run: Run) -> Vec<String> {
    let names =
        ["parent", "parent_revision", "parent_variant", "quantity", "child", "revision", "variant"];
    columns(&run.exits(0).stdout, &names)
}

const V3: [&str; 4] =
    ["12345 B V3 1 45678 C V2", "12345 B V3 2 7777 B", "45678 C V2 3 PIN", "45678 C V2 1 RIGHT"];

#[test]
fn each_reference_takes_the_effective_revision_and_its_named_variant() {
    let folder = plant();
    let on = |more: &str| bom(&folder, &format!("12345 --from plant --format csv {more}"));
    assert_eq!(resolved(on("--variant v3 --as-of 2021-12-31")), V3);
    // Revision A has only one variant.
    assert_eq!(resolved(on("--as-of 2019-12-31"))[0], "12345 A V3 5 45678 C V1");
    assert_eq!(resolved(on("--as-of 2021-01-01 --revision A"))[0], "12345 A V3 5 45678 C V1");
    let run = on("--variant V3 --as-of 2021-01-01 --totals");
    assert_eq!(
        columns(&run.stdout, &["part", "quantity", "variant"]),
        ["7777 2", "45678 1 V2", "PIN 3", "RIGHT 1"]
    );
}

#[test]
fn a_missing_or_ambiguous_variant_or_revision_is_refused_with_its_place_and_its_choices() {
    let folder = plant();
    let on = |more: &str| bom(&folder, &format!("12345 --from plant --format csv {more}"));
    let run = on("--variant V3 --as-of 2024-01-01").exits(1).says(
        "12345 (revision B, variant V3) calls for 45678, which has no variant V2 in revision D on \
         2024-01-01. It has V1.",
    );
    assert_eq!(run.stdout, "");
    on("--variant V3 --as-of 2022-06-01")
        .exits(1)
        .says("calls for 7777, which has 2 variants in revision C, and none is named: S, T")
        .says("--prefer '7777: S'");
    let chosen = "bom|12345|--from|plant|--variant|V3|--as-of|2022-06-01|--prefer|7777: T";
    let run = folder.pdml(&chosen.split('|').collect::<Vec<_>>());
    assert_eq!(run.exits(0).prints("2 x 7777  [revision C; variant T]").stderr, "");
    on("--as-of 2021-01-01")
        .exits(1)
        .says("none is named: V1, V3. Choose one, as with --variant V1");
    on("--as-of 2009-01-01")
        .exits(1)
        .says("no revision in effect on 2009-01-01. It has A (from 2010");
    on("--revision Z").exits(1).says("has no revision Z. It has A, B");

    let partial = on("--variant V3 --as-of 2024-01-01 --partial").exits(1).stdout;
    assert_eq!(columns(&partial, &["child", "note"]), ["45678 not resolved", "7777"]);
    assert!(columns(&partial, &["incomplete"])[0].contains("no variant V2"));
}

#[test]
fn revisions_that_overlap_are_not_chosen_between() {
    let folder = Folder::with(&[
        (
            "p/lists.csv",
            "parent,parent_revision,child,quantity\nTOP,,SUB,1\nSUB,A,OLD,1\nSUB,B,NEW,1\n",
        ),
        (
            "p/issues.csv",
            "part_number,revision,effective_from,effective_to\nSUB,A,2020-01-01,2022-12-31\nSUB,B,2022-01-01,\n",
        ),
    ]);
    let on =
        |more: &str| bom(&folder, &format!("TOP --from p --totals --format csv --as-of {more}"));
    assert_eq!(totals(on("2021-12-31")), ["OLD 1", "SUB 1"]);
    on("2022-12-31").exits(1).says("has 2 revisions in effect on 2022-12-31: A, B");
    assert_eq!(totals(on("2022-12-31 --prefer A")), ["OLD 1", "SUB 1"]);
    assert_eq!(totals(on("2023-01-01")), ["NEW 1", "SUB 1"]);
}

#[test]
fn without_a_table_of_revisions_a_variant_is_not_taken_from_an_earlier_one() {
    let table = "parent,parent_revision,variant,child,child_variant,quantity,effective_from,effective_to\n\
        TOP,,,SUB,V2,1,,\nSUB,C,V2,X,,1,,2023-12-31\nSUB,D,V1,Y,,1,2024-01-01,\n";
    assert_eq!(lines(on_table(table, "TOP --as-of 2023-12-31")), ["TOP SUB 1", "SUB X 1"]);
    on_table(table, "TOP --as-of 2024-01-01").exits(1).says("no variant V2 in revision D");
}

#[test]
fn variants_come_from_view_xml_and_go_through_every_export() {
    let folder = plant();
    for number in ["12345", "45678", "7777"] {
        let run =
            folder.pdml(&["lookup", number, "--from", "plant", "--view", "product-structure"]);
        folder.write(&format!("xml/{number}/view.xml"), run.exits(0).stdout);
    }
    let wanted = ["7777 2", "45678 1 V2", "PIN 3", "RIGHT 1"];
    let total = |more: &str| {
        let run = bom(&folder, &format!("12345 --totals --format csv {more}"));
        columns(&run.exits(0).stdout, &["part", "quantity", "variant"])
    };
    let order = "--variant V3 --as-of 2021-01-01";
    assert_eq!(
        total(&format!("{order} --from xml/12345 xml/45678 xml/7777 --prefer 12345")),
        wanted
    );
    for file in ["out.csv", "out.xml"] {
        bom(&folder, &format!("12345 {order} --from plant -o {file}")).exits(0);
        assert_eq!(total(&format!("--from {file}")), wanted, "{file}");
    }
}

#[test]
fn where_used_names_the_variant_and_refuses_to_miss_a_use() {
    let folder = plant();
    let uses = |part: &str, day: &str| {
        folder.pdml(&[
            "where-used",
            part,
            "--from",
            "plant",
            "--as-of",
            day,
            "--totals",
            "--format",
            "csv",
        ])
    };
    let ends = |run: Run| columns(&run.exits(0).stdout, &["end_item", "variant", "quantity"]);
    assert_eq!(ends(uses("PIN", "2021-01-01")), ["12345 V1 3", "12345 V3 3"]);
    assert_eq!(ends(uses("RIGHT", "2021-01-01")), ["12345 V3 1"]);
    uses("LEFT", "2024-01-01").exits(1).says("no variant V2");
}

#[test]
fn a_bicycles_two_wheel_slots_hold_one_component() {
    let table = "parent,slot,child,quantity\nBICYCLE,front,WHEEL,1\nBICYCLE,rear,WHEEL,1\nWHEEL,spokes,SPOKE,32\n";
    let run = on_table(table, "BICYCLE").exits(0);
    assert_eq!(
        columns(&run.stdout, &["parent", "find_number", "child"]),
        ["BICYCLE front WHEEL", "BICYCLE rear WHEEL", "WHEEL spokes SPOKE"]
    );
    assert_eq!(totals(on_table(table, "BICYCLE --totals")), ["SPOKE 64", "WHEEL 2"]);
}

#[test]
fn a_generic_component_is_satisfied_by_one_makers_part_or_by_two_of_anothers() {
    let table = "parent,parent_variant,child,child_cage,quantity\n\
        AMP-COMMERCIAL,,LM124W,1XXX1,1\nAMP-INDUSTRIAL,,LM124W,1XXX1,1\nAMP-MILITARY,,LM124W,1XXX1,1\n\
        A-WITH-B,X,AB100,1XXX1,1\nA-WITH-B,Y,A7,2YYY2,1\nA-WITH-B,Y,B7,2YYY2,1\n";
    let folder = Folder::with(&[("list.csv", table)]);
    let run = folder.pdml(&["where-used", "LM124W", "--from", "list.csv", "--format", "csv"]);
    assert_eq!(
        columns(&run.exits(0).stdout, &["parent"]),
        ["AMP-COMMERCIAL", "AMP-INDUSTRIAL", "AMP-MILITARY"]
    );
    assert_eq!(totals(on_table(table, "A-WITH-B --variant X --totals")), ["AB100 1"]);
    assert_eq!(totals(on_table(table, "A-WITH-B --variant Y --totals")), ["A7 1", "B7 1"]);
    on_table(table, "A-WITH-B --totals").exits(1).says("none is named: X, Y");
}

#[test]
fn the_manual_pages_examples_give_what_they_show() {
    let page = include_str!("../../docs/variants.md");
    let blocks =
        |kind: &'static str| page.split(kind).skip(1).map(|it| it.split_once("```").unwrap().0);
    let names = "plant/lists.csv plant/variants.csv shop/lists.csv shop/parameters.csv shop/constraints.csv";
    let folder = Folder::with(&names.split(' ').zip(blocks("```csv\n")).collect::<Vec<_>>());
    let examples: Vec<_> =
        blocks("```console\n").flat_map(|it| it.split("$ pdml bom ").skip(1)).collect();
    assert_eq!(examples.len(), 3);
    for example in examples {
        let (arguments, output) = example.split_once('\n').unwrap();
        assert_eq!(bom(&folder, arguments).exits(0).stdout, output);
    }
    let refusal = blocks("```text\n").next().unwrap().trim();
    bom(&folder, "12345 --variant V3 --as-of 2024-06-01 --from plant").exits(1).says(refusal);
}
