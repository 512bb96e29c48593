//! `/structure` and `/totals`, without scripts.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use super::{DOORS, Portal, link, rows, table};
use crate::support::answers::{asking, assert_has, links, words};
use crate::support::{Reply, Stub};

fn lines(html: &str) -> usize {
    html.matches("<li id=\"line-").count()
}

#[test]
fn a_tree_opens_by_links_and_asks_only_for_what_it_shows() {
    let batches = Arc::new(Mutex::new(Vec::new()));
    let noted = Arc::clone(&batches);
    let site = Stub::start(move |_, body| {
        let body = String::from_utf8_lossy(body).into_owned();
        noted.lock().unwrap().extend(body.contains("children").then_some(body));
        Reply::new(200, r#"<pdml_answer total="0" self_contained="true"></pdml_answer>"#)
    });
    let files = [
        ("plant.csv", "parent,child,quantity\nCAR,DOOR,3\nCAR,SEAT,4\n"),
        ("doors.csv", "parent,child,quantity\nDOOR,HINGE,5\nHINGE,SCREW,4\n"),
    ];
    let portal = Portal::with_sites(&files, &[&site.url]);
    let page = portal.reader.text("/structure?q=CAR");
    assert_has(&words(&page), &["List: plant", "DOOR by number alone × 3", "SEAT × 4"]);
    let asked = std::mem::take(&mut *batches.lock().unwrap());
    assert!(asked.len() == 2 && !asked.concat().contains("HINGE"), "{asked:?}");
    assert!(!page.contains("Parts of SEAT"));

    let page = portal.reader.text(&link(&page, "Parts of DOOR"));
    let page = portal.reader.text(&link(&page, "Parts of HINGE"));
    assert_has(&words(&page), &["List: doors HINGE × 5 List: doors SCREW × 4"]);
    assert_eq!(link(&page, "Parts of DOOR"), "/structure?q=CAR");
    let all = portal.reader.text(&link(&portal.reader.text("/structure?q=CAR"), "Open all"));
    assert_eq!(lines(&all), 4);
    let shut = portal.reader.text(&link(&all, "Parts of HINGE"));
    assert_eq!(lines(&shut), 3);
    assert_eq!(lines(&portal.reader.text(&link(&shut, "Parts of HINGE"))), 4);
    for query in ["levels=0", "levels=31", "page=x", "as_of=soon"] {
        assert_eq!(portal.reader.status(&format!("/structure?q=CAR&{query}")), 400, "{query}");
    }
    assert_eq!(portal.reader.status("/structure?q=SEAT"), 404);
}

#[test]
fn totals_are_for_any_number_of_end_items_in_every_form() {
    let portal = Portal::on(&[("list.csv", &format!("{DOORS}DOOR,SEAL,0.1 m\nDOOR,SHIM,AR\n"))]);
    let page = portal.reader.text("/totals?q=CAR&count=25");
    assert_has(
        &words(&page),
        &["for 25 end items", "1,500 SCREW", "7.5 m SEAL", "AR SHIM unknown"],
    );
    assert_has(&portal.reader.text(&link(&page, ">CSV")), &["end_items\n", "SCREW,1500,,,25\n"]);
    let json = portal.reader.json(&link(&page, ">JSON"));
    assert_eq!(json["count"], 25);
    assert!(rows(&json["totals"], &["part", "quantity"]).contains(&"SCREW 1500".to_owned()));
    let workbook = portal.reader.get(&link(&page, ">XLSX")).send().unwrap().bytes().unwrap();
    let mut workbook = zip::ZipArchive::new(std::io::Cursor::new(workbook)).unwrap();
    let sheet = std::io::read_to_string(workbook.by_name("xl/worksheets/sheet1.xml").unwrap());
    assert_has(&sheet.unwrap(), &["<v>1500</v>"]);
    let run =
        portal.folder.pdml(&["bom", "CAR", "--from", "list.csv", "--totals", "--count", "25"]);
    run.exits(0).prints("For 25 end items:").prints("1500 x SCREW");
    for query in ["totals=true&count=0", "totals=true&count=1.5", "count=2"] {
        assert_has(
            &portal.refuses(&format!("/api/v1/bom?q=CAR&{query}"), 400),
            &["invalid_request"],
        );
    }
}

#[test]
fn totals_wait_for_a_choice_for_each_assembly_whose_lists_differ() {
    let portal = Portal::on(&[
        ("new.csv", DOORS),
        ("old.csv", "parent,child,quantity\nDOOR,HINGE,2\nHINGE,SCREW,6\n"),
    ]);
    let tree = portal.reader.reads("/structure?q=CAR&levels=2");
    assert_has(
        &tree,
        &["DOOR has 2 lists that differ", "Shown until you choose", "its lists differ"],
    );
    let mut page = portal.reader.text("/totals?q=CAR");
    for choice in ["Take old", "Take new"] {
        assert!(page.contains("The totals wait") && !page.contains("<table"), "{page}");
        page = portal.reader.text(&link(&page, choice));
    }
    assert_has(&words(&page), &["You chose DOOR: old", "You chose HINGE: new", "24 SCREW"]);
    assert_has(&portal.reader.text(&link(&page, ">CSV")), &["SCREW,24"]);
    assert_has(&portal.reader.text(&link(&page, "Undo")), &["The totals wait"]);
}

#[test]
fn a_manual_opens_by_figure_and_a_shared_subtree_opens_once() {
    let manual = "figure,item,indent,part_number,qty\n1,1,0,ENGINE-A,1\n1,1,0,ENGINE-B,1\n\
                  1,2,1,PUMP,2\n2,1,0,BOLT,3\n";
    let shared = table((0..80).map(|row| format!("L{},L{},1", row / 2, row / 2 + 1)));
    let portal = Portal::on(&[("TM-9-1.csv", manual), ("list.csv", &shared)]);
    let figures = portal.reader.text(&link(&portal.reader.text("/lookup?q=TM-9-1"), "/structure?"));
    assert_eq!(lines(&figures), 2);
    let figure = portal.reader.text(&link(&figures, ">TM-9-1 figure 1"));
    assert_has(&words(&figure), &["ENGINE-B one of several alternatives"]);
    let totals = portal.reader.reads(&link(&figure, ">Totals"));
    assert!(totals.contains("2 PUMP at most") && !totals.contains("BOLT"), "{totals}");

    let deep = portal.reader.text("/structure?q=L0&levels=30");
    assert_eq!(lines(&deep), 60);
    assert_eq!(link(&deep, "Parts of L30"), "/structure?part=L30");
    assert_has(&portal.reader.reads("/totals?q=L0"), &["1,099,511,627,776 L40"]);
}

#[test]
fn a_list_of_fifty_thousand_lines_is_paged() {
    let big = (1..=50_000).map(|line| format!("BIG,P{},1", line % 500));
    let small = (1..=500).map(|line| format!("SMALL,Q{line},1"));
    let csv = table(big.chain(small).chain(["TOP,SMALL,1".to_owned()]));
    let portal = Portal::on(&[("list.csv", &csv)]);
    let last = portal.reader.text("/structure?q=BIG&page=200");
    assert_has(&last, &["Lines 49,751 to 50,000 of 50,000", "line-50000"]);
    assert!(lines(&last) == 250 && last.len() < 100_000);

    let top = portal.reader.text("/structure?q=TOP&open=1");
    assert_has(&top, &["These are the first 250 of 500 lines."]);
    let first = portal.reader.text(&link(&top, "See them all"));
    assert_has(&portal.reader.reads(&link(&first, "Next")), &["Lines 251 to 500 of 500", "Q500"]);
    assert_eq!(lines(&portal.reader.text("/structure?q=SMALL&find=q49")), 11);
    assert_has(&portal.reader.reads("/totals?q=TOP&page=3"), &["Parts 501 to 501 of 501"]);
}

#[test]
fn every_link_works_whatever_the_number() {
    let numbers = ["LM358N/NOPB", "BOLT/A2/3/8\"UNC", "Tee#2", "A&B+C", "50%", "..", "<i>020"];
    let quoted = numbers.map(|number| format!("\"{}\"", number.replace('"', "\"\"")));
    let chain =
        |count: u8| table(quoted.windows(2).map(move |it| format!("{},{},{count}", it[0], it[1])));
    let portal = Portal::on(&[("a&b.csv", &chain(1)), ("two.csv", &chain(2))]);
    let pages = [
        asking("/structure", numbers[0]) + "&levels=9",
        asking("/where-used", numbers[6]),
        asking("/compare", numbers[1]),
        asking("/totals", numbers[2]) + "&prefer=two",
    ];
    let pages = pages.map(|page| portal.reader.text(&page));
    for page in &pages[..2] {
        assert!(!page.contains("<i>020"));
        assert_has(&words(page), &numbers);
    }
    let mains = pages
        .iter()
        .map(|page| page.split_once("<main").unwrap().1.split("</main>").next().unwrap());
    let links: BTreeSet<String> = mains.flat_map(links).collect();
    assert!(links.len() > 40);
    for link in links {
        assert_eq!(portal.reader.status(&link), 200, "{link}");
    }
}
