//! JEDMICS index files. The rows are written from the specification.

use super::{Records, damaged, example, page, portal, sample};
use crate::support::{Folder, Run};

/// An IMAGE row of drawing 100, with some fields changed.
fn image(changes: &[(usize, &str)]) -> String {
    let mut fields = [""; 67];
    let usual = [(1, "IMAGE"), (2, "100"), (3, "0DEM1"), (6, "B "), (8, "LINK"), (9, "0001")];
    let file = [(12, "0001"), (14, "1"), (21, "A"), (22, "C4"), (23, ".")];
    let markings = [(27, "N"), (28, "U"), (29, "N"), (30, "N"), (31, "N"), (50, "A")];
    for (number, value) in [&usual[..], &file, &markings, changes].concat() {
        fields[number - 1] = value;
    }
    fields.join("|")
}

fn rst(rows: &[&str]) -> String {
    format!("VERSION|2.70\r\nCOMMENT|An export\r\n{}\r\n", rows.join("\r\n"))
}

fn export(rows: &[&str]) -> Folder {
    Folder::with(&[("imageidx.rst", &rst(rows)), ("a.c4", "\0")])
}

fn check(folder: &Folder) -> Run {
    folder.pdml(&["site", "check", "."])
}

#[test]
fn the_example_of_the_manual_shows_its_sheet_on_the_parts_page() {
    let folder = Folder::with(&[("imageidx.rst", &example("readers/jedmics.md", "text"))]);
    folder.write("images/00000001.c4", sample("shuffled-index.c4"));
    let report = check(&folder).exits(0).prints("JEDMICS index, 3 records").prints("RST 2.70");
    assert!(report.stdout.contains("0 warnings") && !report.stdout.contains("Passed over"));

    let records = Records::of(&folder);
    let fields = "drawing_number revision revision_date sheet frame file_type_format dist";
    assert_eq!(records.pick("jedmics", fields), ["3-61018|B|1996-06-27|1|1|C4|A"]);
    let fields = "document_number relation related_number distribution";
    assert_eq!(records.pick("related_document", fields), ["3-61018|supersedes|3-60990|A"]);

    let portal = portal(&folder);
    let preview = "/api/v1/picture.png?site=vault&name=images%2F00000001.c4&size=preview";
    assert!(page(&portal, "/lookup?q=3-61018-5").contains(preview));
    assert_eq!(portal.get(preview).send().unwrap().status(), 200);
}

#[test]
fn a_dlf_file_gives_what_an_rst_file_does() {
    let row = image(&[(50, "D")]);
    let mut fields: Vec<&str> = row.split('|').skip(1).take(56).collect();
    fields.push("1.0");
    let folder = Folder::with(&[("INDEX.DAT", &fields.join("|")), ("a.c4", "\0")]);
    check(&folder).exits(0).prints("DLF");
    let fields = "drawing_number cage_code revision title dist physical_location";
    assert_eq!(Records::of(&folder).pick("jedmics", fields), ["100|0DEM1|B|LINK|D|site:a.c4"]);
}

#[test]
fn lists_and_accompanying_documents_stay_apart_from_their_drawing() {
    let notice = [(8, "NOTICE"), (48, "+"), (50, "D"), (51, "NT"), (52, "100"), (54, "A")];
    let rows = [image(&[]), image(&[(4, "PL"), (8, "LIST")]), image(&notice)];
    let records = Records::of(&export(&[
        &rows[0],
        &rows[1],
        &rows[2],
        "PARTN|100|0DEM1||B|100|NT|A|P-1|0DEM1|",
    ]));
    assert_eq!(records.pick("jedmics", "title"), ["LINK"]);
    assert_eq!(
        records.pick("document", "document_number cage_code kind revision title distribution"),
        ["100|0DEM1|NT accompanying drawing 100|A|NOTICE|D", "100|0DEM1|parts list|B|LIST|A"]
    );
    assert_eq!(
        records.pick("related_document", "kind revision relation related_kind distribution"),
        ["drawing||accompanied by|NT accompanying drawing 100|D"]
    );
    let parts = records.pick("document_part", "kind part_number distribution");
    assert_eq!(parts, ["NT accompanying drawing 100|P-1|D"]);
}

#[test]
fn relationships_of_every_shape_are_read_or_left_out_by_name() {
    let folder = export(&[
        "RLTNSHP|DWGREV|100|0DEM1||B|DWGREV|200|2289||C|RPLB",
        "RLTNSHP|PENDIMG|100|0DEM1||B|PARTREV|P-1|0DEM1|A|RLTD",
        "RLTNSHP|PENDIMG|100|0DEM1||B|7|0DEM1|NT|A|PART|P-2|0DEM1|RLTD",
        "RLTNSHP|DWG|100|0DEM1||WSC|B52|RLTD",
        "RLTNSHP|DWG|100|0DEM1||DWG|200|0DEM1||LIKE",
        "WSC|100|0DEM1||||B52",
        "IMAGES|1",
    ]);
    check(&folder)
        .prints("row 6: left out: \"WSC\" is neither a document nor a part")
        .prints("row 7: left out: \"LIKE\" is no relationship code")
        .prints("ignored: WSC rows")
        .prints("row 9: left out: \"IMAGES\" is not a type of row");
    let records = Records::of(&folder);
    let fields = "revision relation related_number related_cage_code related_revision";
    assert_eq!(records.pick("related_document", fields), ["B|replaced by|200|02289|C"]);
    assert_eq!(records.pick("drawing_part", "drawing_number part_number"), ["100|P-1"]);
    assert_eq!(records.pick("document_part", "document_number part_number"), ["7|P-2"]);
}

#[test]
fn a_restricted_image_and_its_links_never_take_the_sites_public_marking() {
    let folder = export(&[
        &image(&[(2, "1"), (50, "")]),
        &image(&[(2, "2"), (50, ""), (29, "Y")]),
        &image(&[(2, "3"), (64, "Y")]),
        &image(&[(2, "4"), (50, "X")]),
        &image(&[(2, "5"), (50, "D"), (27, "C")]),
        &image(&[(2, "6"), (50, "Dist. A"), (30, "Y")]),
        "PARTN|5|0DEM1||B||||P-5|0DEM1|",
    ]);
    folder.write("site.toml", "distribution = \"A\"");
    let records = Records::of(&folder);
    let expected =
        ["1|A|", "2|no foreign release|", "3|export controlled|Y", "4|X|Y", "5|D|", "6|nuclear|"];
    assert_eq!(records.pick("jedmics", "drawing_number dist export_control"), expected);
    assert_eq!(records.pick("drawing_part", "distribution"), ["D, classified"]);
}

#[test]
fn images_are_found_whatever_their_case_or_drive_but_never_in_another_folder() {
    let at = |number, name, path| image(&[(2, number), (21, name), (23, path)]);
    let index = rst(&[
        &at("1", "X", "D:\\OUT\\IMAGES\\001\\"),
        &at("2", "X", "D:\\OUT\\IMAGES\\002"),
        &at("3", "Y", "/mnt/cd"),
        &at("4", "Z", "one"),
        &at("5", "Z", "two"),
        &at("6", "outside", "..\\.."),
    ]);
    let images = ["site/cd/images/001/x.c4", "site/cd/y.C4", "site/cd/z.c4", "outside.c4"];
    let folder = Folder::with(&images.map(|name| (name, "\0")));
    folder.write("site/cd/imageidx.rst", index);
    let report = folder.pdml(&["site", "check", "site"]);
    report
        .prints("row 4: its image \"D:\\OUT\\IMAGES\\002\\X.C4\" is not in the source's folder")
        .prints("row 6: its image \"one/Z.C4\" cannot be told from another")
        .prints("6 rows read, 0 left out, 4 warnings");
    std::fs::remove_file(folder.path().join("outside.c4")).unwrap();
    let expected =
        ["1|site:site/cd/images/001/x.c4", "2|", "3|site:site/cd/y.C4", "4|", "5|", "6|"];
    assert_eq!(Records::of(&folder).pick("jedmics", "drawing_number physical_location"), expected);
}

#[test]
fn a_row_whose_fields_have_slipped_is_left_out() {
    let rows = [image(&[]), image(&[(8, "LINK | PIN")]), image(&[(2, "")])];
    check(&export(&[&rows[0], &rows[1], &rows[2], "IMAGE|100|0DEM1", &rows[0]]))
        .prints("row 4: left out: its fields are out of place")
        .prints("row 5: left out: it has no document number")
        .prints("row 6: left out: it has too few fields")
        .prints("row 7: left out: it repeats row 3");
}

#[test]
fn a_file_that_ends_in_the_middle_of_a_row_is_refused() {
    let first = rst(&[&image(&[])]);
    let rows = [
        &image(&[(2, "200")]),
        "PARTN|100|0DEM1||B||||P-1|0DEM1",
        "RLTNSHP|DWG|1|0DEM1||PART|2|0DEM1|RLTD",
    ];
    for row in rows {
        for end in [3, row.len() / 2, row.len() - 1] {
            let folder = Folder::with(&[("imageidx.rst", &format!("{first}{}", &row[..end]))]);
            check(&folder).exits(2).says("row 4: the file ends in the middle of this row");
        }
        let folder = Folder::with(&[("imageidx.rst", &format!("{first}{row}")), ("a.c4", "\0")]);
        check(&folder).exits(0).prints("2 rows read");
    }
}

#[test]
fn an_index_that_an_editor_saved_again_gives_the_same_records() {
    let text = rst(&[&image(&[(8, "TÜR")])]);
    let utf_16 = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = text.chars().map(|letter| u8::try_from(letter).unwrap()).collect();
    let texts = [format!("\u{FEFF}{text}\u{1A}"), text.replace('\r', ""), text.replace('\n', "")];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf_16, latin]) {
        let folder = Folder::with(&[]);
        folder.write("index.txt", bytes);
        assert_eq!(Records::of(&folder).pick("jedmics", "drawing_number title"), ["100|TÜR"]);
    }
}

#[test]
fn other_files_with_bars_are_not_taken_for_an_index() {
    let folder = Folder::with(&[
        ("parts.psv", "Comment|part_number|name\nNew|P-1|PIN\n"),
        ("README.rst", "Parts\n=====\n\n| a | b |\n"),
    ]);
    assert!(!check(&folder).prints("1 row read").stdout.contains("JEDMICS"));
}

#[test]
fn a_damaged_index_is_read_or_refused() {
    let text = example("readers/jedmics.md", "text");
    for bytes in damaged(text.as_bytes(), 40) {
        let folder = Folder::with(&[]);
        folder.write("imageidx.rst", bytes);
        let run = check(&folder);
        assert!(run.status <= 2 && !run.stderr.contains("does not fit"), "{run:?}");
    }
}
