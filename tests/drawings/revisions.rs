//! Which revision is current at one site, and which sheets it has.

use serde_json::json;

use super::{DRAWING, drawing, hold, stamp, standing};
use crate::support::answers::assert_has;
use crate::support::{Caller, Folder, Server};

fn serve(folder: &Folder) -> (Server, Caller) {
    let server = Server::start(&mut folder.command(&["serve", "vault", "--site-timeout", "120"]));
    let caller = Caller::new(&server.url, None);
    (server, caller)
}

#[test]
fn the_latest_approved_revision_comes_first_and_every_other_is_stamped() {
    let folder = Folder::with(&[("vault/parts.csv", "cage,part_number,name\n0DEM1,D-1,BRACKET\n")]);
    let revisions = [
        ("AA", "Approved", "11", "01 10 2"),
        ("AB", "not approved", "1", "1"),
        ("Z", "released", "1", "1"),
        ("-", "approved", "1", ""),
        ("A", "superseded", "1", "1"),
    ];
    hold(&folder, "vault", &revisions);
    let (_portal, reader) = serve(&folder);
    let found = drawing(&reader);
    assert_eq!(
        standing(&found),
        "AA current, AB not_approved, Z superseded, A superseded, - superseded"
    );
    assert_eq!((&found["current"], &found["doubts"]), (&json!("AA"), &json!([])));
    let page = reader.reads(DRAWING);
    assert_has(
        &page,
        &["No site offers sheets 3, 4, 5, 6, 7, 8, 9, 11 of revision AA.", "Distribution A"],
    );
    assert_eq!(stamp(&reader, "&sheet=10"), None);
    assert_eq!(stamp(&reader, "&revision=z").unwrap(), "Superseded");
    assert_eq!(stamp(&reader, "&revision=AB").unwrap(), "Not approved");
    assert_has(
        &reader.reads(&format!("{DRAWING}&revision=-")),
        &["No site offers a file of revision -."],
    );
    for more in ["&revision=Q", "&sheet=3", "&kind=model"] {
        assert_eq!(reader.status(&format!("{DRAWING}{more}")), 404, "{more}");
    }

    // The part's page shows the same revision, and leads to it.
    let item = reader.text("/item?cage=0DEM1&part=D-1");
    assert_has(
        &item,
        &["alt=\"D-1 revision AA, sheet 1\"", "href=\"/drawing?cage=0DEM1", "Not approved"],
    );
    assert!(!item.contains("alt=\"D-1 revision AB"));
}

#[test]
fn a_revision_is_not_called_current_where_there_is_a_doubt() {
    for (statuses, expected, doubt) in [
        (["", ""], "B approval_not_stated, NC earlier", "Revision B: approval not stated."),
        (
            ["approved", "X7"],
            "NC unconfirmed, B approval_not_stated",
            "Whether revision B is approved",
        ),
        (
            ["approved", "cancelled"],
            "NC unconfirmed, B withdrawn",
            "The later revision B is withdrawn",
        ),
        (
            ["disapproved", "pre-released"],
            "B not_approved, NC not_approved",
            "No revision is approved.",
        ),
    ] {
        let folder = Folder::with(&[]);
        hold(&folder, "vault", &[("NC", statuses[0], "1", "1"), ("B", statuses[1], "1", "1")]);
        let (_portal, reader) = serve(&folder);
        let found = drawing(&reader);
        assert_eq!((standing(&found).as_str(), &found["current"]), (expected, &json!(null)));
        assert_has(&reader.reads(DRAWING), &[doubt]);
        assert!(stamp(&reader, "").is_some());
    }
}

#[test]
fn a_parts_list_is_not_a_revision_of_the_drawing_whose_number_it_has() {
    let list = "<dip1><document><document_number>D-1</document_number><cage_code>0DEM1</cage_code>
        <revision>F</revision><kind>parts list</kind><approval_status>approved</approval_status></document></dip1>";
    let folder = Folder::with(&[("vault/list.xml", list)]);
    hold(&folder, "vault", &[("A", "approved", "1", "1")]);
    let (_portal, reader) = serve(&folder);
    assert_eq!(standing(&drawing(&reader)), "A current");
    assert_has(
        &reader.reads(DRAWING),
        &["Drawing Bracket A Current", "Parts list F Current No file"],
    );
    assert_has(&reader.reads(&format!("{DRAWING}&kind=parts+list")), &["Revision F is the latest"]);
}
