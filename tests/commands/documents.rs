//! `validate`, `convert`, `integrate`, `render` and `publish`.

use super::{DESIGN, MANUAL, folder};
use crate::support::{Folder, Run, assert_valid_by_dtd, assert_valid_by_xsd, command, pdml};

/// The distinct `stated_by` values of a document.
fn sources(xml: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let named = document.descendants().filter(|node| node.has_tag_name("stated_by.item"));
    let mut sources: Vec<String> = named.map(|node| node.text().unwrap().to_owned()).collect();
    sources.sort();
    sources.dedup();
    sources
}

#[test]
fn validate_gives_every_fault_of_every_file_with_its_place() {
    let folder = folder();
    let run = folder.pdml(&["validate", "manual.xml"]).exits(0);
    assert_eq!((&*run.stdout, &*run.stderr), ("manual.xml: valid tech-order-4, 2 records\n", ""));

    let bad = MANUAL
        .replace("<Name/>", "<Nmae/>")
        .replace("<smr_code>", "<indenture>two</indenture><smr_code>");
    folder.write("bad.xml", bad);
    folder.write("cut.xml", "<dip3>\n<item>");
    folder.write("other.xml", "<html/>");
    folder
        .pdml(&["validate", "bad.xml", "cut.xml", "other.xml", "manual.xml"])
        .exits(1)
        .prints("bad.xml, line 4: <Nmae>: ")
        .prints("bad.xml, line 7: <indenture>: \"two\" is not an INTEGER")
        .prints("cut.xml, line 2: ")
        .prints("other.xml, line 1: <html>: this is not the root of any view")
        .prints("manual.xml: valid")
        .says("3 invalid documents");
    folder.pdml(&["validate", "none.xml", "bad.xml"]).exits(2).says("none.xml: ").prints("bad.xml");
    folder.pdml(&["validate"]).exits(1).prints("standard input");
}

#[test]
fn convert_writes_the_view_and_names_what_it_cannot_hold() {
    let run = folder().pdml(&["convert", "manual.xml", "--to", "dip7"]).exits(0);
    run.prints("<quantity>2</quantity>")
        .says("warning: dip7 cannot hold figure.smr_code (1 record)");
}

#[test]
fn a_document_comes_back_whole_from_the_integration_schema() {
    let folder = folder();
    let own = folder.pdml(&["convert", "manual.xml", "--to", "tech-order-4"]).exits(0);
    let there = folder.pdml(&["convert", "manual.xml", "--to", "integration"]).exits(0);
    let back = Run::of(&mut command(["convert", "--to", "tech-order-4"]), there.stdout.as_bytes());
    assert_eq!((&back.stdout, &*back.stderr), (&own.stdout, ""));
    back.prints("<smr_code>PAFZZ</smr_code>");
}

#[test]
fn convert_warns_of_what_it_passes_over_and_refuses_what_it_cannot_read() {
    let folder = folder();
    folder.write("extra.xml", DESIGN.replace("</product>", "<colour>red</colour></product>"));
    folder
        .pdml(&["convert", "extra.xml", "--to", "dip3"])
        .exits(0)
        .says("extra.xml, line 2: <colour>");
    folder.write("cut.xml", &DESIGN[..90]);
    assert_eq!(
        folder.pdml(&["convert", "cut.xml", "--to", "dip3"]).exits(2).says("cut.xml, line").stdout,
        ""
    );
    folder
        .pdml(&["convert", "design.xml", "--to", "jedmic"])
        .exits(2)
        .says("did you mean jedmics?");
    folder.pdml(&["convert", "design.xml"]).exits(2).says("--to");
}

#[test]
fn the_whole_demo_in_each_view_is_valid_by_its_dtd_its_xsd_and_validate() {
    let files = [
        "demo/depot-manuals/major-assembly-breakdown.xml",
        "demo/drawing-vault/documents.xml",
        "demo/drawing-vault/jedmics-index.xml",
        "demo/fleet/configuration.xml",
        "demo/prime-pdm/documents.xml",
        "demo/prime-pdm/parts-lists.xml",
        "demo/prime-pdm/product-structure.xml",
        "demo/supply-catalog/stock-items.xml",
        "demo/fleet/instructions.xml",
        "demo/prime-pdm/changes/action-items.xml",
        "demo/prime-pdm/changes/audits.xml",
        "demo/prime-pdm/changes/directives.xml",
        "demo/prime-pdm/changes/notices.xml",
        "demo/prime-pdm/changes/proposals.xml",
        "demo/prime-pdm/changes/releases.xml",
        "demo/prime-pdm/changes/requests.xml",
        "demo/prime-pdm/changes/variances.xml",
    ];
    // No file states what these hold. The portal works it out.
    let compiled = ["eia836-reconciliation", "eia836-product-usage"];
    // The demo has these only in formats of their own.
    let apart = ["linked-geometry", "parts-library"];
    let listed = pdml(["views"]).stdout;
    for view in listed.lines().filter_map(|line| line.split(' ').next()).chain(["integration"]) {
        let xml = pdml(["integrate", "--to", view].into_iter().chain(files)).exits(0).stdout;
        let is_stated = !compiled.contains(&view) && !apart.contains(&view);
        assert_eq!(xml.contains("0DEM1"), is_stated, "{view}");
        assert_valid_by_dtd(&xml, &pdml(["dtd", view]).stdout);
        assert_valid_by_xsd(&xml, &pdml(["dtd", view, "--xsd"]).stdout);
        Run::of(&mut command(["validate"]), xml.as_bytes())
            .exits(0)
            .prints(&format!("valid {view}"));
    }
}

#[test]
fn integrate_merges_a_part_and_names_its_sources_in_any_order() {
    let folder = folder();
    folder.write("east/parts.xml", MANUAL);
    folder.write("west/parts.xml", DESIGN);
    let cases: [(&[&str], [&str; 2]); 5] = [
        (&["manual.xml", "design.xml"], ["design", "manual"]),
        (&["east/parts.xml", "west/parts.xml"], ["east/parts.xml", "west/parts.xml"]),
        (&["depot=manual.xml", "design.xml"], ["depot", "design"]),
        (&["design=manual.xml", "design.xml"], ["design", "design.xml"]),
        (&["manual.xml", "design.xml", "./design.xml"], ["design", "manual"]),
    ];
    for (files, names) in cases {
        let mut arguments = [&["integrate", "--to", "dip3"], files].concat();
        let xml = folder.pdml(&arguments).exits(0).stdout;
        assert_eq!(sources(&xml), names);
        assert_eq!(
            xml.matches("<product_name>").count() + xml.matches(">LINK<").count(),
            1,
            "{xml}"
        );
        arguments[3..].reverse();
        assert_eq!(folder.pdml(&arguments).stdout, xml);
    }
}

#[test]
fn a_document_given_again_counts_once() {
    let folder = folder();
    folder.write("copy-of-manual.xml", MANUAL.replace('\n', "\r\n"));
    let integrated =
        |files: &[&str]| folder.pdml(&[&["integrate", "--to", "dip7"], files].concat()).exits(0);
    let converted = folder.pdml(&["convert", "manual.xml", "--to", "dip7"]).stdout;
    assert_eq!(integrated(&["manual.xml"]).stdout, converted);
    assert_eq!(integrated(&["manual.xml", "manual.xml"]).stdout, converted);
    assert_eq!(
        integrated(&["manual.xml", "copy-of-manual.xml"]).says("counts once").stdout,
        converted
    );
    assert_eq!(
        integrated(&["copy-of-manual.xml", "design.xml", "manual.xml"]).stdout,
        integrated(&["manual.xml", "design.xml"]).stdout
    );
    assert_eq!(sources(&integrated(&["depot=manual.xml"]).stdout), ["depot"]);
}

#[test]
fn a_file_whose_name_has_an_equals_sign_is_a_file() {
    let folder = folder();
    folder.write("year=2024.xml", MANUAL);
    let run = folder.pdml(&["integrate", "year=2024.xml", "design.xml", "--to", "dip3"]).exits(0);
    assert_eq!(sources(&run.stdout), ["design", "year=2024"]);
}

#[test]
fn an_incomplete_input_gives_a_warning_and_marks_the_result() {
    let folder = folder();
    folder.write("part.xml", MANUAL.replacen('>', " incomplete='The vault failed.'>", 1));
    let mark = "incomplete=\"The vault failed.\"";
    let cases: [(&[&str], &str); 6] = [
        (&["validate", "part.xml"], "valid"),
        (&["convert", "part.xml", "--to", "dip7"], mark),
        (&["convert", "part.xml", "--to", "integration"], mark),
        (&["integrate", "part.xml", "design.xml", "--to", "dip3"], mark),
        (&["render", "part.xml", "--view", "dip7"], "The vault failed."),
        (&["publish", "part.xml", "--out", "public"], "index.html"),
    ];
    for (arguments, result) in cases {
        folder
            .pdml(arguments)
            .exits(0)
            .prints(result)
            .says("part.xml: it says that it is incomplete");
    }
    assert!(folder.read("public/tech-order-4.xml").contains(mark));
}

#[test]
fn render_draws_a_page_in_the_documents_view_or_another() {
    let folder = Folder::with(&[("manual.xml", &MANUAL.replace("LINK", "&lt;script>"))]);
    let own = folder
        .pdml(&["render", "manual.xml"])
        .exits(0)
        .prints("<title>Parts manual")
        .prints("PAFZZ");
    assert!(own.stdout.starts_with("<!DOCTYPE html>") && !own.stdout.contains("<script"));
    assert_eq!(folder.pdml(&["render", "manual.xml", "--view", "tech-order-4"]).stdout, own.stdout);
    let other = folder.pdml(&["render", "manual.xml", "--view", "dip7"]).exits(0);
    other.prints("<title>Parts list").prints("3-61018").says("cannot hold figure.smr_code");
    folder.pdml(&["render", "manual.xml", "--view", "none"]).exits(2).says("no view");
}

#[test]
fn publish_writes_a_folder_and_harms_no_other_file() {
    let folder = folder();
    let arguments = ["publish", "depot=manual.xml", "design.xml", "--out", "out/public"];
    let written = folder.pdml(&arguments).exits(0).stdout;
    assert!(written.starts_with("out/public/index.html\n"));
    assert!(written.lines().all(|path| !folder.read(path).is_empty()));
    assert_eq!(sources(&folder.read("out/public/tech-order-4.xml")), ["depot", "design"]);
    assert_eq!(folder.pdml(&arguments).exits(0).stdout, written);

    let own_output = ["publish", "out/public/tech-order-4.xml", "--out", "out/public/"];
    folder.pdml(&own_output).exits(2).says("lies in the folder");
    folder.write("site/index.html", "mine");
    folder.pdml(&["publish", "manual.xml", "--out", "site"]).exits(2).says("index.html");
    assert_eq!(folder.read("site/index.html"), "mine");
}

fn converted(xml: &str, view: &str) -> crate::support::Run {
    Folder::with(&[("in.xml", xml)]).pdml(&["convert", "in.xml", "--to", view])
}

#[test]
fn a_record_takes_nothing_from_its_document_that_nobody_stated() {
    let engine = "<part_number>ENG-1</part_number><serial_number>101</serial_number>";
    let units = format!(
        "<dip3><asset><part_number>ENG-1</part_number><serial_number>102</serial_number></asset>
        <asset><part_number>APU-1</part_number><serial_number>103</serial_number></asset>
        <installation>{engine}<parent_serial_number>102</parent_serial_number></installation>
        <installation>{engine}<parent_nsn>2320-00-000-0001</parent_nsn><parent_serial_number>103</parent_serial_number></installation></dip3>"
    );
    assert_eq!(
        converted(&units, "dip3").exits(0).stdout.matches("<parent_part_number/>").count(),
        2
    );

    let list = "<dip7><parts_list><list_number>PL1</list_number><assembly_part_number>100</assembly_part_number><assembly_cage_code>11111</assembly_cage_code></parts_list>
        <line><part_number>A</part_number><assembly_part_number>100</assembly_part_number><assembly_cage_code>22222</assembly_cage_code></line></dip7>";
    assert_eq!(converted(list, "dip7").exits(0).stdout.matches("PL1").count(), 1);

    let download = "<product_structure><product><product_identifier>P1</product_identifier><cage_code>11111</cage_code><stated_by>one</stated_by></product>
        <product_relationship><related_product>P1</related_product><relating_product>PUMP</relating_product><stated_by>one</stated_by></product_relationship></product_structure>";
    assert!(
        !converted(download, "product-structure").exits(0).stdout.contains("related_cage_code")
    );
}

#[test]
fn a_misspelt_marking_is_not_passed_over() {
    let manual = "<tech_order_4><ipb><part_number>P1</part_number>\n<Distribution>D</Distribution></ipb></tech_order_4>";
    converted(manual, "dip3").exits(2).says("line 2: <Distribution>: this looks like a marking");
}
