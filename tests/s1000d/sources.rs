use super::{Folder, Listing, PAGE, block, callout, catalog, item, module};
use crate::step::listing::assert_survives_mangling;

#[test]
fn each_sheet_comes_first_as_a_browser_shows_it_and_a_missing_one_is_named() {
    let figure = "<figure><title>Pump</title><graphic infoEntityIdent='ICN-X-1-001-01'/>
        <graphic infoEntityIdent='two'/><graphic infoEntityIdent='ICN-X-3-001-02'/></figure>";
    let doctype = "<!DOCTYPE dmodule [<!ENTITY two SYSTEM \"../art/second.cgm\" NDATA cgm>]>";
    let text =
        doctype.to_owned() + &catalog("", &(figure.to_owned() + &callout("1", 1, &item("A", ""))));
    let folder = Folder::with(&[("dm/a.xml", &text)]);
    for name in ["ICN-X-1-001-01.CGM", "ICN-X-1-001-01.SVG", "icn-x-1-001-01.png", "second.jpg"] {
        folder.write(&format!("art/{name}"), name);
    }
    assert_eq!(
        Listing::of(folder.path()).rows("illustration", "image distribution"),
        [
            "site:art/ICN-X-1-001-01.SVG+site:art/second.jpg+site:art/ICN-X-1-001-01.CGM|security class 02"
        ]
    );
    folder
        .pdml(&["site", "check", "."])
        .prints("the picture \"ICN-X-3-001-02\" is not in the source");
}

#[test]
fn only_the_latest_issue_is_read_and_other_modules_are_passed_over_by_name() {
    let issue = |number: &str| {
        catalog("", &callout("1", 1, &item(number, "")))
            .replace("issueNumber='001'", &format!("issueNumber='{number}'"))
    };
    let folder = Folder::with(&[
        ("a.xml", &issue("002")),
        ("b.xml", &issue("010")),
        ("c.xml", &issue("009")),
        ("d.xml", &module("520", "001", "", "<procedure><para></procedure>")),
    ]);
    assert_eq!(Listing::of(folder.path()).rows("figure", "part_number"), ["010"]);
    (folder.pdml(&["site", "check", "."]).exits(0))
        .prints("Passed over:\n  d.xml")
        .prints("c.xml: this is another issue or language of b.xml");
}

#[test]
fn no_external_entity_is_loaded_and_none_is_expanded_twice() {
    let doctype = "<!DOCTYPE dmodule SYSTEM 'other.dtd' [<!ENTITY out SYSTEM 'secret.txt'>
        <!ENTITY co 'Acme'><!ENTITY twice '&co;&co;'><!ENTITY % iso SYSTEM 'other.dtd'>%iso;]>";
    let name = "<descrForPart>&co; &out; &twice; &deg; &#xB0;&amp;<![CDATA[<b>]]></descrForPart>";
    let text = doctype.to_owned() + &catalog("", &callout("1", 1, &item("A&amp;&co;", name)));
    let folder = Folder::with(&[
        ("a.xml", &text),
        ("secret.txt", "LOADED"),
        ("other.dtd", "<!ENTITY deg 'LOADED'>"),
    ]);
    assert_eq!(
        Listing::of(folder.path()).rows("ipb", "part_number nomenclature"),
        ["A&Acme|Acme &out; &twice; &deg; °&<b>"]
    );
    folder.pdml(&["site", "check", "a.xml"]).prints("were kept as they are written");
}

#[test]
fn a_module_in_utf_16_is_read() {
    let text = format!("\u{FEFF}{}", catalog("", &callout("1", 1, &item("Ä-1", ""))));
    let folder = Folder::with(&[]);
    folder.write("a.XML", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(Listing::of(folder.path()).rows("figure", "part_number"), ["Ä-1"]);
}

#[test]
fn a_module_that_is_cut_short_is_refused_wherever_it_ends() {
    let text = block(PAGE, "xml");
    let folder = Folder::with(&[("whole.xml", text)]);
    for length in (0..text.len() - 2).step_by(41).chain([text.len() - 2]) {
        folder.write("DMC-CUT.XML", &text[..length]);
        folder.pdml(&["site", "check", "."]).exits(2).says("DMC-CUT.XML: at line");
    }
}

#[test]
fn a_damaged_module_is_read_or_refused() {
    let text = format!("<!DOCTYPE dmodule [<!ENTITY a \"b\">]>{}", block(PAGE, "xml"));
    assert_survives_mangling("a.xml", &text, b"<>/&;\"'=9 \x00\xff");
}
