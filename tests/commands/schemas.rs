//! `dtd`, `views`, and views from outside.

use std::fs;

use super::MANUAL;
use crate::support::{
    Folder, Run, assert_valid_by_dtd, assert_valid_by_xsd, command, corpus, pdml, view_files,
};

const SHOP: &str = "SCHEMA shop; USE FROM base; ENTITY tool; name : label; END_ENTITY; END_SCHEMA;";
const BASE: &str = "SCHEMA base; TYPE label = STRING; END_TYPE; END_SCHEMA;";

#[test]
fn views_are_listed_and_described() {
    let listed = pdml(["views"]).exits(0).prints("tech-order-4         Parts manual (-4)\n");
    assert_eq!(listed.stdout.lines().count(), 10 + listed.stdout.matches("eia836-").count());
    listed.prints("eia836-change-proposal ");
    pdml(["views", "jedmics"]).exits(0).prints("`drawing_number`");
    pdml(["views", "jedmic"]).exits(2).says("did you mean jedmics?");
}

#[test]
fn dtd_takes_a_view_or_express_files() {
    assert_valid_by_dtd(MANUAL, &pdml(["dtd", "tech-order-4"]).exits(0).stdout);
    pdml(["dtd", "tech-order4"]).exits(2).says("did you mean tech-order-4?");
    pdml(["dtd", "none.exp"]).exits(2).says("none.exp: there is no such file");

    let folder =
        Folder::with(&[("shop.exp", SHOP), ("base.exp", BASE), ("cut.exp", "SCHEMA a;\nENTITY")]);
    let document = "<shop><tool><tool.name><label>Saw</label></tool.name></tool></shop>";
    let dtd = folder.pdml(&["dtd", "shop.exp", "base.exp"]).exits(0).stdout;
    assert_valid_by_dtd(document, &dtd);
    folder.pdml(&["dtd", "shop.exp", "base.exp", "--xsd", "-o", "shop.xsd"]).exits(0);
    assert_valid_by_xsd(document, &folder.read("shop.xsd"));
    assert_eq!(
        Run::of(&mut command(["dtd"]), format!("{SHOP}{BASE}").as_bytes()).exits(0).stdout,
        dtd
    );

    folder.pdml(&["dtd", "shop.exp"]).exits(2).says("missing: base");
    folder.pdml(&["dtd", "cut.exp"]).exits(2).says("cut.exp, line 2: ");
    folder.pdml(&["dtd", "base.exp", "-o", "base.exp"]).exits(2).says("is an input");
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn each_corpus_schema_gives_a_dtd_that_xmllint_accepts() {
    let mut accepted = 0;
    for entry in fs::read_dir(corpus("express")).unwrap() {
        let path = entry.unwrap().path();
        let run = pdml(["dtd".as_ref(), path.as_os_str()]);
        if path.ends_with("ISO13584_IEC61360_dictionary_schema.exp") {
            run.exits(2).says("missing: support_resource_schema, person_organization_schema");
            continue;
        }
        let dtd = run.exits(0).stdout;
        let root = dtd.split("<!ELEMENT ").nth(1).unwrap().split(' ').next().unwrap();
        assert_valid_by_dtd(&format!("<{root}/>"), &dtd);
        accepted += 1;
    }
    assert_eq!(accepted, 5);
}

#[test]
fn a_view_from_outside_works_by_flag_or_by_setting() {
    let folder = Folder::with(&view_files());
    folder.write("manual.xml", MANUAL);
    folder.pdml(&["convert", "manual.xml", "--to", "crib"]).exits(2).says("no view");
    folder.pdml(&["--views", "views", "views"]).exits(0).prints("Tool crib");
    let converted = folder.pdml(&["convert", "manual.xml", "--to", "crib", "--views", "views"]);
    let xml = converted.exits(0).prints("<number>3-61018</number>").stdout;
    Run::of(folder.command(&["render"]).env("PDML_VIEWS", "views:"), xml.as_bytes())
        .exits(0)
        .prints("Tool 3-61018");
    Run::of(folder.command(&["views", "--views", "views"]).env("PDML_VIEWS", "none"), b"").exits(0);
}

#[test]
fn views_are_added_from_before_and_after_the_command_alike() {
    let folder = Folder::with(&view_files());
    for (name, text) in view_files() {
        folder.write(&name.replace("views/crib", "more/shed"), text.replace("crib", "shed"));
    }
    for arguments in [
        ["views", "--views", "views", "--views", "more"],
        ["--views", "views", "views", "--views", "more"],
    ] {
        folder.pdml(&arguments).exits(0).prints("Tool crib").prints("Tool shed");
    }
}

#[test]
fn a_faulty_view_stops_every_command_at_its_line() {
    let folder = Folder::with(&view_files());
    folder.write(
        "views/crib.map",
        "TITLE 'Tool crib';\nRULE tool;\n  product(id: $numbre);\nEND_RULE;",
    );
    folder.pdml(&["dtd", "dip7", "--views", "views"]).exits(2).says("crib.map, line 3: ");
    folder.pdml(&["views", "--views", "none"]).exits(2).says("none: ");
}

#[test]
fn a_query_after_the_sources_is_told_where_to_stand() {
    let run = super::folder().pdml(&["lookup", "--from", "manual.xml", "3-61018"]).exits(2);
    assert!(run.stderr.contains("put what you ask for before it"), "{}", run.stderr);
}

#[test]
fn a_wrong_call_is_status_2_and_help_has_examples() {
    pdml([""; 0]).exits(2).says("Usage");
    pdml(["covnert"]).exits(2).says("convert");
    pdml(["--version"]).exits(0).prints(env!("CARGO_PKG_VERSION"));
    for name in [
        "validate",
        "convert",
        "integrate",
        "render",
        "publish",
        "dtd",
        "views",
        "site serve",
        "site check",
    ] {
        pdml(name.split(' ').chain(["--help"])).exits(0).prints(&format!("\n  pdml {name} "));
    }
}
