//! A change's documents, found from the number of any of them.

use serde_json::{Value, json};

use super::states;
use crate::ordering::{Desk, each};
use crate::support::answers::{assert_has, links, rows, words};
use crate::support::{assert_valid_by_dtd, assert_valid_by_xsd};

fn numbers(case: &Value) -> Vec<&str> {
    let steps = case["steps"].as_array().unwrap().iter();
    steps.map(|step| step["document"]["number"].as_str().unwrap()).collect()
}

#[test]
fn the_demo_shows_each_case_from_any_of_its_numbers_and_offers_its_objects() {
    let desk = Desk::demo();
    let portal = &desk.caller;
    let way = [
        "RFC-DEMO-88",
        "ECP-DEMO-109",
        "CCB-DEMO-19-4",
        "DRN-DEMO-206",
        "ERR-DEMO-55",
        "1B-52H-DEMO-7",
    ];
    for number in way {
        let answer = portal.json(&format!("/api/v1/change?q={number}"));
        // The directive and the release serve a second change, which stays apart.
        let count = if ["CCB-DEMO-19-4", "ERR-DEMO-55"].contains(&number) { 2 } else { 1 };
        assert_eq!(answer["cases"].as_array().unwrap().len(), count, "{number}");
        assert_eq!(numbers(&answer["cases"][0]), way);
        assert_eq!(answer["cases"][0]["decision"], "approved");
    }
    let page = portal.text("/lookup?q=drn+demo+206");
    assert_has(
        &words(&page),
        &["Corrosion resistant links", "Released 2019-10-07", "60-0001 to 60-9001"],
    );
    assert!(!page.contains("8-6515"), "{page}");

    let pages = ["/change?q=RFV-DEMO-31", "/change?q=AI-DEMO-3-1", "/fleet?q=8-6515-3"]
        .map(|it| portal.text(it));
    let offered =
        links(&(pages.concat() + &page)).into_iter().filter(|it| it.starts_with("/api/v1/views/"));
    let mut views = std::collections::BTreeSet::new();
    for link in offered {
        let (stem, xml) = (link.split_once(".xml").unwrap().0, portal.text(&link));
        assert_has(&xml, &["<common_header>"]);
        if views.insert(stem.to_owned()) {
            assert_valid_by_dtd(&xml, &portal.text(&format!("{stem}.dtd")));
            assert_valid_by_xsd(&xml, &portal.text(&format!("{stem}.xsd")));
        }
    }
    assert_eq!(views.len(), 11, "{views:?}");
    let completions = portal.text("/api/v1/views/eia836-installation-completion.xml?q=8-6515-3");
    assert_eq!(rows(&completions, "completion", &["serial_number"]), ["SP-0108", "SP-0109"]);
    assert!(!portal.text("/api/v1/resolve?q=8-6515-3").contains("eia836"));

    let spar = portal.reads("/item?q=8-6515-3");
    assert_has(
        &spar,
        &["Variance RFV-DEMO-31", "Audit PCA-DEMO-3", "AI-DEMO-3-1", "open due 2023-02-28"],
    );
    assert!(!spar.contains("Change Proposal"), "{spar}");
    assert_has(&portal.reads("/item?q=SP-0112"), &["RFV-DEMO-31"]);
    assert!(!portal.reads("/item?q=SP-0108").contains("RFV-DEMO-31"));
    // Spar SP-0107, which lacks its drain holes, was in the aircraft then.
    let earlier = portal.reads("/unit?q=60-0042&as_of=2020-01-01");
    assert_has(
        &earlier,
        &["SP-0107 8-6515-3 required by retrofit", "SP-0108 8-6515-3 not yet on 2020-01-01"],
    );
    let washer = portal.text("/item?q=DF300-4");
    assert!(!washer.contains("Variances") && !washer.contains("/fleet"), "{washer}");
    assert_eq!(portal.status("/change?q=DF300-4"), 404);
}

fn object(record: &str, number: &str, revision: &str, body: &str) -> String {
    format!(
        "<{record}><header><common_header><document_number>{number}</document_number>
         <revision>{revision}</revision></common_header></header>{body}</{record}>"
    )
}

fn naming(list: &str, number: &str) -> String {
    format!(
        "<{list}><reference_to><document_number>{number}</document_number></reference_to></{list}>"
    )
}

#[test]
fn the_latest_revision_and_decision_count_and_a_circle_ends() {
    let proposal = |number, revision, last| {
        let range = format!(
            "<effectivity><unit_range><part_number>PUMP</part_number><serial_to>{last}</serial_to></unit_range></effectivity>"
        );
        object("change_proposal", number, revision, &range)
    };
    let directive = |number, reviews: &[[&str; 3]]| {
        let reviews = reviews.iter().map(|[on, disposition, day]| {
            format!("<review><document_number>{on}</document_number><disposition>{disposition}</disposition><decision_date>{day}</decision_date></review>")
        });
        object(
            "change_directive",
            number,
            "",
            &format!("<changes>{}</changes>", reviews.collect::<Vec<_>>().concat()),
        )
    };
    let file = |root: &str, records: &[String]| {
        format!("<eia836_{root}>{}</eia836_{root}>", records.concat())
    };
    let instruction =
        |number, of| object("modification_instruction", number, "", &naming("changes", of));
    let desk = Desk::of(&[
        (
            "design.xml",
            &file(
                "change_proposal",
                &[
                    proposal("E-1", "A", 9),
                    proposal("E-1", "B", 1),
                    proposal("E-2", "", 9),
                    proposal("E-3", "", 9),
                ],
            ),
        ),
        (
            "board.xml",
            &file(
                "change_directive",
                &[
                    directive(
                        "D-1",
                        &[["E-1", "deferred", "2020-01-01"], ["E-3", "deferred", "2020-01-01"]],
                    ),
                    directive(
                        "D-2",
                        &[["E-1", "approved", "2020-06-01"], ["E-2", "disapproved", "2020-06-01"]],
                    ),
                ],
            ),
        ),
        (
            "depot.xml",
            &file(
                "modification_instruction",
                &[instruction("M-1", "D-2"), instruction("M-8", "M-9"), instruction("M-9", "M-8")],
            ),
        ),
        ("units.csv", "part_number,serial\nPUMP,1\nPUMP,2\nPUMP,3\n"),
        ("log.csv", "serial,tcto,status\n3,M-1,C/W\n"),
    ]);
    let case =
        |number: &str| desk.caller.json(&format!("/api/v1/change?q={number}"))["cases"].take();

    assert_eq!(numbers(&case("M-1")[0]), ["E-1", "E-1", "D-1", "D-2", "M-1"]);
    assert_eq!(each(&case("D-2"), "decision"), ["approved", "refused"]);
    assert_eq!(numbers(&case("E-2")[0]), ["E-2", "D-2"]);
    assert_eq!(numbers(&case("M-9")[0]), ["M-8", "M-9"]);
    assert_eq!(case("units"), json!([]));
    let table = desk.caller.json("/api/v1/fleet?q=PUMP");
    assert_eq!(each(&table["changes"], "number"), ["E-1", "E-3"]);
    assert_eq!(
        states(&table),
        [
            "1: required/effectivity proposed/effectivity",
            "2: not_required/effectivity proposed/effectivity",
            "3: done/record proposed/effectivity",
        ]
    );
}
