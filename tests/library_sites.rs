//! A site that serves a parts library.

use pdml_library::description::Description;
use pdml_library::model::Library;
use pdml_library::part21;
use pdml_toolkit::protocol::Answer;
use pdml_toolkit::{Integration, Views};
use serde_json::json;

use crate::support::answers::{assert_has, rows, words};
use crate::support::{Folder, Server, Shared, corpus, pdml};

fn example(language: &str) -> &'static str {
    let page = include_str!("../docs/library-sites.md");
    page.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
}

const PINS: &str = r#"
    distribution = "A"
    [[family]]
    code = "pin"
    name = "<b>pin"
    number = "PIN-{d}x{l}"
    filters = ["l > 2 * d"]
    property = [{ code = "d", name = "diameter", unit = "mm" }, { code = "l", name = "length", unit = "mm" },
                { code = "tip", name = "tip", unit = "mm", formula = "d / 4" }]
    table = [{ file = "pins.csv" }, { rows = [["l"], [5], [20]] }]"#;

#[test]
fn listed_and_implied_parts_are_looked_up_by_those_who_may_see_them() {
    let shared = Shared::start(&[
        ("maker/bearings.toml", example("toml")),
        ("maker/balls.csv", example("csv")),
        ("maker/models/B-6200.dxf", "0\nEOF\n"),
        ("pins/pins.toml", PINS),
        ("pins/pins.csv", "d,Distribution\n2,A\n3,D\n"),
    ]);
    (shared.folder.pdml(&["site", "check", "maker"]).exits(0))
        .prints("2 families, 9 properties, 2 parts")
        .prints("the site lacks 1 file that its parts should have, such as models/B-6205.dxf");

    let anyone = shared.anonymous();
    let item = &anyone.json("/api/v1/resolve?q=3110000006200")["items"][0];
    assert_eq!(item["parts"], json!([{"cage": "0DEM1", "number": "B-6200"}]));
    let tab = anyone.text("/item?cage=0DEM1&part=B-6200&view=parts-library");
    assert_has(
        &words(&tab),
        &["ball bearing", "bore d 10 mm", "outer diameter D 30 mm", "life exponent p 3"],
    );
    assert_eq!(anyone.text("/api/v1/file?site=maker&name=models/B-6200.dxf"), "0\nEOF\n");
    assert_eq!(anyone.status("/api/v1/file?site=maker&name=balls.csv"), 404);

    let tab = anyone.text("/item?part=PIN-2x20&view=parts-library");
    assert_has(&words(&tab), &["length l 20 mm", "tip tip 0.5 mm (derived)"]);
    assert!(!tab.contains("<b>pin"));
    let is_found = |caller: &crate::support::Caller, number: &str| {
        caller.json(&format!("/api/v1/resolve?q={number}"))["items"][0]["exact"] == true
    };
    let cleared = shared.reader("dana", "A,D");
    assert!(
        is_found(&cleared, "PIN-3x20")
            && !is_found(&anyone, "PIN-3x20")
            && !is_found(&cleared, "PIN-3x5")
    );
}

/// The library that a portal makes of a site which serves this one as an exchange file.
fn assert_arrives_whole(library: Library) {
    let folder = Folder::with(&[("library.spf", &part21::write(&library))]);
    let site = Server::start(&mut folder.command(&["site", "serve", "."]));
    let views = Views::built_in().unwrap();
    let (mut integration, mut request) =
        (Integration::new(&views), json!({"all": true, "views": ["parts-library"]}));
    loop {
        let bytes = site.post("/pdml/v1/records").json(&request).send().unwrap().bytes().unwrap();
        let page = Answer::read(&bytes, &views).unwrap();
        for document in &page.documents {
            integration.add_answer("maker", document).unwrap();
        }
        let Some(next) = page.next else { break };
        request["cursor"] = next.into();
    }
    let (arrived, sent) =
        (Library::from_integration(&integration), Library::joined([("maker".to_owned(), library)]));
    for (one, other) in arrived.families.values().zip(sent.families.values()) {
        assert_eq!(one, other);
    }
    for (one, other) in arrived.properties.values().zip(sent.properties.values()) {
        assert_eq!(one, other);
    }
    assert!(arrived == sent && !sent.families.is_empty());
}

#[test]
fn a_library_passes_through_the_view_unchanged() {
    let descriptions = [example("toml"), PINS].map(|it| Description::parse(it).unwrap());
    let (library, _) = pdml_library::description::build_all(
        &Library::default(),
        &descriptions.each_ref(),
        &mut |at, _| {
            let lines = [example("csv"), "d\n2\n3"][at].lines();
            Ok(lines
                .map(|line| line.split(',').map(String::from).collect())
                .collect::<Vec<_>>()
                .into())
        },
    );
    assert_arrives_whole(library);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_standards_files_pass_through_the_view_unchanged() {
    for name in
        ["iso13399-dictionary.p21", "EX2_Implicit_gem_ModLIIM24_1.spf", "FM_model_P25_IS.p21"]
    {
        let bytes = std::fs::read(corpus("parts-library").join(name)).unwrap();
        assert_arrives_whole(part21::read(&bytes).unwrap().0);
    }
}

#[test]
fn a_table_of_sizes_needs_no_description_and_is_offered_one_that_works() {
    let table =
        "Shaft collars\nDISTRIBUTION STATEMENT C\nCode;Bore;Width\n;mm;mm\nC1;12,5;9\nC2;20;–\n";
    let folder = Folder::with(&[("sizes/collars.csv", table)]);
    folder
        .pdml(&["site", "check", "sizes"])
        .exits(0)
        .prints("table of sizes")
        .prints("1 family, 3 properties, 2 parts");

    folder.pdml(&["site", "init", "sizes", "-o", "draft.txt"]).exits(0);
    let draft = folder.read("draft.txt");
    let lines =
        draft.lines().skip_while(|it| *it != "## [[family]]").take_while(|it| !it.is_empty());
    let description = lines.map(|it| &it[3..]).collect::<Vec<_>>().join("\n");
    folder.write(
        "sizes/collars.toml",
        description.replace("property =", "number = '{Code}'\nproperty ="),
    );
    let found = folder
        .pdml(&["lookup", "C1", "--from", "sizes", "--format", "xml", "--view", "parts-library"])
        .exits(0);
    assert_eq!(rows(&found.stdout, "library_part", &["distribution"]), ["C"]);
    assert_has(&found.stdout, &["<reading>12.5</reading>", "<unit>mm</unit>"]);

    folder.write("sizes/collars.toml", "[[family]]\ncode = 'c'\ndistributon = 'D'");
    folder.pdml(&["site", "check", "sizes"]).exits(2).says("collars.toml: line 3: unknown field");
}

#[test]
fn a_catalogue_with_sizes_is_still_a_catalogue_and_its_other_columns_stay_unserved() {
    let table = "Part number,Name,Bore (mm),Width (mm),Margin\nC1,COLLAR,12,9,0.37\n";
    let folder = Folder::with(&[("collars.csv", table)]);
    let found = |view| {
        folder
            .pdml(&["lookup", "C1", "--from", "collars.csv", "--format", "xml", "--view", view])
            .exits(0)
            .stdout
    };
    assert_has(&found("product-structure"), &["COLLAR"]);
    let library = found("parts-library");
    assert!(library.contains("<reading>12</reading>") && !library.contains("0.37"), "{library}");
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_whole_corpus_is_one_site_whatever_its_files_are_called() {
    let folder = Folder::with(&[]);
    folder.write("paw.stp", std::fs::read(corpus("parts-library/GM_Model_P25_IS.p21")).unwrap());
    folder.pdml(&["site", "check", "."]).exits(0).prints("2 families, 3 properties, 5 parts");

    pdml(["site".as_ref(), "check".as_ref(), corpus("parts-library").as_os_str()])
        .prints("603 families, 594 properties, 0 parts")
        .prints("369 REFERENCED_GRAPHICS")
        .prints("single_row_tapered_roller_bearing_parameters.csv: table of sizes");
}
