//! `/api/v1/where-used`, `/where-used` and `pdml where-used`.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{DOORS, Portal, ends, link, rows, table, uses};
use crate::support::answers::{asking, assert_has, links};
use crate::support::{Folder, Reply, Stub, corpus, pdml};

#[test]
fn a_part_is_followed_across_sites_up_to_every_end_item() {
    let portal = Portal::on(&[
        ("plant.csv", "parent,child,quantity\nCAR,DOOR,3\nVAN,DOOR,2\nVAN,SCREW,7\nVAN,SEAT,9\n"),
        ("doors.csv", "parent,child,quantity\nDOOR,HINGE,5\nHINGE,SCREW,4\n"),
        ("mirror.csv", "parent,child,quantity\nHINGE,SCREW,4\n"),
    ]);
    let csv = portal.reader.text("/api/v1/where-used?q=screw&format=csv");
    assert!(csv.starts_with("parent,child,quantity,level,use,"), "{csv}");
    assert_eq!(csv.lines().count(), 6);
    let answer = portal.uses("q=SCREW");
    assert_eq!(
        rows(&answer["uses"], &["level", "parent", "child", "quantity"]),
        ["1 HINGE SCREW 4", "1 VAN SCREW 7", "2 DOOR HINGE 5", "3 CAR DOOR 3", "3 VAN DOOR 2"]
    );
    assert_eq!(ends(&answer), ["CAR 60", "VAN 47"]);
    let totals = portal.reader.text("/api/v1/where-used?q=SCREW&format=csv&totals=true");
    assert_eq!(totals, "end_item,quantity\nCAR,60\nVAN,47\n");
    let workbook = portal.reader.get("/api/v1/where-used?q=SCREW&format=xlsx").send().unwrap();
    portal.folder.write("out/uses.xlsx", workbook.bytes().unwrap());
    portal.folder.pdml(&["site", "check", "out/uses.xlsx"]).prints("5 rows");
    assert_has(
        &portal.reader.reads("/where-used?q=SCREW"),
        &["Used in 2 end items", "60 CAR", "47 VAN"],
    );

    assert_eq!(
        portal.reader.text("/api/v1/where-used?q=CAR&format=csv"),
        "parent,child,quantity\n"
    );
    assert_has(&portal.reader.reads("/where-used?q=CAR"), &["No list in effect calls for it"]);
    assert_has(&portal.refuses("/api/v1/where-used?q=SCRE", 404), &["not_found"]);
    assert_has(&portal.refuses("/api/v1/where-used?q=SCREW&format=step", 400), &["xlsx"]);
    // An item's page offers what there is data for.
    let tasks = |part| {
        let links = links(&portal.reader.text(&asking("/lookup", part)));
        ["/structure?", "/where-used?"].map(|path| links.iter().any(|it| it.starts_with(path)))
    };
    assert_eq!(["CAR", "DOOR", "SCREW"].map(tasks), [[true, false], [true, true], [false, true]]);
}

#[test]
fn the_command_prints_the_ways_up_and_the_manuals_example_is_true() {
    let page = include_str!("../../docs/structure.md");
    let block = |kind: &str| page.split_once(kind).unwrap().1.split_once("```").unwrap().0;
    let folder = Folder::with(&[("car.csv", block("```csv\n"))]);
    let examples = block("```sh\n").split("$ pdml ").skip(1);
    assert_eq!(examples.clone().count(), 2);
    for (arguments, output) in examples.map(|it| it.split_once('\n').unwrap()) {
        assert_eq!(folder.pdml(&arguments.split(' ').collect::<Vec<_>>()).exits(0).stdout, output);
    }
    folder.pdml(&["where-used", "CAR", "--from", "car.csv"]).exits(1).says("no list in effect");
}

#[test]
fn each_end_item_holds_what_its_totals_give() {
    let manual = "figure,item,indent,cage,part_number,qty\n1,1,0,1AAA1,ENGINE-A,1\n\
        1,1,0,1AAA1,ENGINE-B,1\n1,2,1,1AAA1,PUMP,2\n1,3,1,1AAA1,BOLT,8\n1,3,1,1AAA1,BOLT,6\n\
        2,,0,1AAA1,PUMP,REF\n2,1,1,1AAA1,BOLT,3\n3,1,0,1AAA1,BOLT,5\n";
    let lists = "parent,child,quantity,unit,serial_from,serial_to\nRIG,BOX,2,,1,9\nRIG,BOX,3,,10,\n\
        BOX,WIRE,0.1,m,,\nBOX,WIRE,2,,,\nRIG,WIRE,0.2,M,,\nBOX,SHIM,AR,,,\nRIG,SHIM,4,,,\n";
    let twice =
        "level,part_number,quantity\n0,CART,1\n1,WHEEL,1\n2,NUT,5\n1,AXLE,2\n2,WHEEL,1\n3,NUT,5\n";
    let portal = Portal::on(&[("TM-9-1.csv", manual), ("rig.csv", lists), ("cart.csv", twice)]);
    assert_eq!(ends(&portal.uses("q=BOLT")), ["ENGINE-A 14", "ENGINE-B 14", "TM-9-1 figure 3 5"]);
    assert_eq!(ends(&portal.uses("q=NUT")), ["CART 15"]);
    assert_eq!(uses(&portal.uses("q=NUT")).len(), 4);
    assert_eq!(ends(&portal.uses("q=WIRE&serial=5")), ["RIG 4", "RIG 0.4 m"]);
    let references = rows(&portal.uses("q=PUMP")["uses"], &["parent", "use"]);
    assert!(references.contains(&"TM-9-1 figure 2 reference".to_owned()), "{references:?}");
    for (part, top) in [("BOLT", "ENGINE-B"), ("WIRE", "RIG"), ("SHIM", "RIG"), ("NUT", "CART")] {
        let of = |table, name: &str, number: &str| {
            let rows = rows(table, &[name, "quantity", "unit", "note"]).into_iter();
            rows.filter_map(|row| Some(row.strip_prefix(number)?.to_lowercase()))
                .collect::<Vec<_>>()
        };
        let totals = portal.reader.json(&format!("/api/v1/bom?q={top}&totals=true"));
        let answer = portal.uses(&format!("q={part}"));
        let expected = of(&totals["totals"], "part", part);
        assert!(!expected.is_empty());
        assert_eq!(of(&answer["end_items"], "end_item", top), expected, "{part}");
    }
}

#[test]
fn lists_that_differ_are_never_united_and_the_quantity_waits_only_where_it_must() {
    let portal = Portal::on(&[
        ("new.csv", "parent,child,quantity\nCAR,DOOR,3\nDOOR,HINGE,5\nDOOR,BOLT,2\n"),
        ("old.csv", "parent,child,quantity\nDOOR,HINGE,5\nDOOR,BOLT,4\nDOOR,RIVET,9\n"),
    ]);
    assert_eq!(ends(&portal.uses("q=HINGE")), ["CAR 15"]);
    let bolt = portal.uses("q=BOLT");
    assert_eq!(uses(&bolt), ["DOOR BOLT 2", "CAR DOOR 3"]);
    assert_eq!(
        rows(&bolt["end_items"], &["end_item", "quantity", "note"]),
        ["CAR waits for a choice"]
    );
    assert_has(&portal.reader.text("/api/v1/where-used?q=BOLT&format=csv"), &["undecided"]);
    assert_has(&portal.refuses("/api/v1/where-used?q=BOLT&totals=true", 409), &["choice_needed"]);
    assert_has(&portal.refuses("/api/v1/where-used?q=RIVET", 409), &["prefer=DOOR%3A+old"]);
    assert_eq!(ends(&portal.uses("q=RIVET&prefer=DOOR%3A+old")), ["CAR 27"]);
    let rivet = portal.uses("q=RIVET&prefer=new");
    assert!(uses(&rivet).is_empty());
    assert_eq!(rows(&rivet["apart"], &["parent", "quantity", "list"]), ["DOOR 9 old"]);

    let page = portal.reader.text("/where-used?q=RIVET");
    assert_has(&page, &["Whether it is used waits for your choice", "not counted as a use"]);
    assert_has(&portal.reader.reads(&link(&page, "Take old")), &["Used in 1 end item", "27 CAR"]);
}

#[test]
fn a_revision_that_is_not_called_for_and_a_line_out_of_effect_are_no_use() {
    let list = "parent,parent_revision,child,revision,quantity,effective_to\nCAR,,DOOR,A,3,\n\
        DOOR,A,HINGE,,5,\nDOOR,B,LATCH,,1,\nDOOR,B,HINGE,,6,\nCAR,,HORN,,1,2020-01-31\n";
    let portal = Portal::on(&[("pdm.csv", list)]);
    assert_eq!(ends(&portal.uses("q=HINGE")), ["CAR 15"]);
    for (part, reason) in [("LATCH", "the revision in use"), ("HORN", "until 2020-01-31")] {
        let answer = portal.uses(&format!("q={part}"));
        assert!(uses(&answer).is_empty());
        assert_has(&rows(&answer["apart"], &["reason"]).concat(), &[reason]);
    }
    assert_eq!(ends(&portal.uses("q=HORN&as_of=2020-01-31")), ["CAR 1"]);
}

#[test]
fn a_use_as_a_stand_in_and_an_installation_are_listed_and_marked() {
    let list = "parent,child,quantity,alternate\nCAR,DOOR,3,\nDOOR,HINGE,5,HINGE-B\n\
                HINGE,PIN,2,\nHINGE-B,PIN,3,\n";
    let usage = "<product_structure><part_usage_relationship>\
        <product_structure_context_name/><assembly_product_identifier>CAR</assembly_product_identifier>\
        <assembly_product_design_version/><usage_description/><interface_product_identifier/>\
        <interface_product_design_version/><interface_description/>\
        <substitute_product_identifier>FLAP</substitute_product_identifier>\
        <substitute_product_design_version/><substitution_requirements/><substitution_rank/>\
        <alternate_product_identifier/><alternate_product_design_version/><alternate_description/>\
        <used_product_identifier>DOOR</used_product_identifier>\
        </part_usage_relationship></product_structure>";
    let book = "part_number,serial,parent_serial,installed,removed\nTRUCK,T1,,,\nENGINE,E2,T1,,\n\
                PUMP,P1,E2,,\nPUMP,P2,E2,,\nPUMP,P3,E2,2010-01-01,2020-01-01\n";
    let portal = Portal::on(&[("pdm.csv", list), ("usage.xml", usage), ("book.csv", book)]);
    let marked =
        |query| rows(&portal.uses(query)["uses"], &["parent", "quantity", "use", "in_place_of"]);
    let needs =
        |query| rows(&portal.uses(query)["end_items"], &["end_item", "quantity", "standing_in"]);
    assert_eq!(marked("q=HINGE-B"), ["DOOR 5 alternate HINGE", "CAR 3 component"]);
    assert_eq!(marked("q=FLAP"), ["CAR 3 substitute DOOR"]);
    assert_has(&portal.reader.reads("/where-used?q=FLAP"), &["up to 3 CAR", "substitute for DOOR"]);
    assert_has(&portal.reader.text("/lookup?q=HINGE-B"), &["/where-used?"]);
    // The hinge or its alternate, and never both.
    assert_eq!(needs("q=PIN"), ["CAR 30 45"]);

    let pumps = portal.uses("q=PUMP");
    assert_eq!(
        rows(&pumps["uses"], &["parent_serial", "serial", "use"]),
        ["E2 P1 installed", "E2 P2 installed", "T1 E2 installed"]
    );
    assert_eq!(ends(&pumps), ["TRUCK T1 2"]);
    assert_has(&rows(&pumps["apart"], &["reason"]).concat(), &["removed on 2020-01-01"]);
    assert_eq!(ends(&portal.uses("q=P2")), ["TRUCK T1 1"]);
    let unit = portal.reader.text("/lookup?q=E2");
    assert_has(&portal.reader.reads(&link(&unit, "Where used")), &["1 TRUCK serial T1"]);
    assert_has(&portal.reader.reads(&link(&unit, ">Structure")), &["PUMP serial P2"]);
}

#[test]
fn a_number_with_several_issuers_is_a_choice_and_a_stock_number_is_all_its_parts() {
    let portal = Portal::on(&[
        (
            "pdm.csv",
            "parent,child,child_cage,nsn,quantity\nAXLE,4410,1AAA1,,2\nHULL,4410,2BBB2,,4\n\
             CAB,MS35338-46,96906,5310-00-637-9541,8\nCAB,2436163,24617,5310-00-637-9541,1\n",
        ),
        ("shop.csv", "parent,child,quantity\nJIG,4410,6\n"),
    ]);
    assert_has(
        &portal.refuses("/api/v1/where-used?q=4410", 409),
        &["ambiguous_query", "1AAA1+4410"],
    );
    let page = portal.reader.text("/where-used?q=4410");
    let bearing = portal.reader.reads(&link(&page, "cage=1AAA1"));
    assert_has(&bearing, &["2 AXLE", "JIG", "may be another's"]);
    assert!(!bearing.contains("HULL"));
    assert_eq!(ends(&portal.uses("cage=1AAA1&part=4410&prefer=1AAA1+4410")), ["AXLE 2", "JIG 6"]);
    assert_eq!(ends(&portal.uses("q=5310-00-637-9541")), ["CAB 9"]);
    assert_eq!(ends(&portal.uses("q=MS35338-46")), ["CAB 8"]);
}

#[test]
fn a_cycle_ends_and_is_named_even_across_sites() {
    let portal = Portal::on(&[
        ("one.csv", "parent,child,quantity\nTOP,A,1\nA,B,2\n"),
        ("two.csv", "parent,child,quantity\nB,A,1\nB,C,3\n"),
    ]);
    assert_has(&portal.refuses("/api/v1/where-used?q=C", 409), &["cycle: ", "A -> B -> A"]);
    let answer = portal.uses("q=C&partial=true");
    assert_eq!(uses(&answer), ["B C 3", "A B 2", "B A 1", "TOP A 1"]);
    assert_eq!(
        rows(&answer["end_items"], &["end_item", "quantity", "note"]),
        ["TOP above a cycle"]
    );
    assert_has(&portal.reader.reads("/where-used?q=A"), &["There is a cycle", "closes a cycle"]);
    let tree = portal.reader.reads("/structure?q=TOP&levels=30");
    assert_has(&tree, &["A -> B -> A", "A by number alone closes a cycle"]);
}

#[test]
fn shared_subtrees_and_many_uses_take_one_request_for_each_level() {
    let requests = Arc::new(AtomicUsize::new(0));
    let counted = Arc::clone(&requests);
    let site = Stub::start(move |path, _| {
        counted.fetch_add(usize::from(path.ends_with("records")), Ordering::Relaxed);
        Reply::new(200, r#"<pdml_answer total="0" self_contained="true"></pdml_answer>"#)
    });
    let deep = (0..80).map(|row| format!("L{},L{},1", row / 2, row / 2 + 1));
    let wide = (0..500).map(|n| format!("S{n},WASHER,2\nTOP,S{n},1"));
    let portal = Portal::with_sites(&[("list.csv", &table(deep.chain(wide)))], &[&site.url]);
    assert_eq!(ends(&portal.uses("q=WASHER")), ["TOP 1000"]);
    // One to identify the query, and three levels.
    assert_eq!(requests.load(Ordering::Relaxed), 4);
    assert_eq!(ends(&portal.uses("q=L40")), ["L0 1099511627776"]);

    let page = portal.reader.text("/where-used?q=WASHER");
    assert_has(&page, &["Uses 1 to 250 of 1,000", "The drawing shows a part: 25 of 501"]);
    assert_has(&portal.reader.reads(&link(&page, "Last")), &["Uses 751 to 1,000", "S499"]);
}

#[test]
fn a_failed_site_is_named_and_is_never_no_use() {
    let site = Stub::start(|_, _| Reply::new(500, ""));
    let portal = Portal::with_sites(&[("list.csv", DOORS)], &[&format!("depot={}", site.url)]);
    for path in ["where-used?q=SCREW&format=csv", "where-used?q=UNHEARD", "compare?q=CAR"] {
        assert_has(&portal.refuses(&format!("/api/v1/{path}"), 503), &["The site depot"]);
    }
    let csv = portal.reader.text("/api/v1/where-used?q=SCREW&format=csv&partial=true");
    assert_has(&csv, &["CAR,DOOR,3", "The site depot"]);
    for path in ["/where-used", "/structure", "/totals", "/compare"] {
        for query in ["DOOR", "UNHEARD"] {
            assert_has(
                &portal.reader.reads(&asking(path, query)),
                &["incomplete", "The site depot"],
            );
        }
    }
    assert_has(&portal.reader.reads("/where-used?q=CAR"), &["No use is known yet"]);
    let page = portal.reader.text("/where-used?q=SCREW");
    assert_has(&portal.reader.text(&link(&page, ">CSV")), &["The site depot"]);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_real_manuals_washer_is_in_each_of_its_nineteen_engines() {
    let sites = ["engine-manual", "kit-manual"].map(|it| corpus(&format!("federation/{it}")));
    let mut arguments =
        vec!["where-used", "5310-00-637-9541", "--format=json", "--site-timeout=120", "--from"];
    arguments.extend(sites.iter().map(|site| site.to_str().unwrap()));
    let answer = serde_json::from_str(&pdml(arguments).exits(0).stdout).unwrap();
    let ends = ends(&answer);
    assert_eq!(ends.iter().filter(|end| end.ends_with(" 8")).count(), 19, "{ends:?}");
    assert_has(&ends.join("\n"), &["5705628 8", "57K3568 8", "figure 18", "figure 19"]);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn adventureworks_agrees_with_a_walk_of_every_path() {
    let read =
        |name| fs::read_to_string(corpus(&format!("bom/adventureworks/{name}.csv"))).unwrap();
    let (products, bom) = (read("Product"), read("BillOfMaterials"));
    let cells = |text| str::lines(text).map(|line| line.split('\t').collect::<Vec<_>>());
    let numbers: HashMap<&str, &str> =
        cells(products.trim_start_matches('\u{FEFF}')).map(|row| (row[0], row[2])).collect();
    // Parent, child, quantity, first day and last.
    let lines: Vec<[&str; 5]> = cells(&bom)
        .filter(|row| !row[1].is_empty())
        .map(|row| {
            [
                numbers[row[1]],
                numbers[row[2]],
                row[7],
                &row[3][..10],
                row[4].get(..10).unwrap_or(""),
            ]
        })
        .collect();
    let csv = lines.iter().map(|line| line.join(",")).collect::<Vec<_>>().join("\n");
    let portal = Portal::on(&[(
        "aw.csv",
        &format!("parent,child,quantity,effective_from,effective_to\n{csv}\n"),
    )]);

    let mut sizes = BTreeSet::new();
    for (part, day) in [
        ("BA-8327", "2024-01-01"),
        ("BA-8327", "2021-08-01"),
        ("MS-2341", "2024-01-01"),
        ("PA-187B", "2021-08-07"),
    ] {
        let in_effect =
            lines.iter().filter(|it| it[3] <= day && (it[4].is_empty() || day <= it[4]));
        let (mut expected, mut tops) = (BTreeSet::new(), BTreeMap::<&str, f64>::new());
        let mut paths = vec![(part, 1.0)];
        while let Some((child, count)) = paths.pop() {
            let above: Vec<_> = in_effect.clone().filter(|line| line[1] == child).collect();
            if above.is_empty() {
                *tops.entry(child).or_default() += count;
            }
            for line in above {
                let quantity: f64 = line[2].parse().unwrap();
                expected.insert(format!("{} {child} {quantity}", line[0]));
                paths.push((line[0], count * quantity));
            }
        }
        let answer = portal.uses(&format!("q={part}&as_of={day}"));
        assert_eq!(BTreeSet::from_iter(uses(&answer)), expected, "{part} {day}");
        let tops: BTreeSet<String> =
            tops.iter().map(|(top, count)| format!("{top} {count}")).collect();
        assert_eq!(BTreeSet::from_iter(ends(&answer)), tops, "{part} {day}");
        sizes.insert(expected.len());
    }
    assert!(sizes.len() > 2 && sizes.last() > Some(&100), "{sizes:?}");
}
