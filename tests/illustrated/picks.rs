//! Pick lists.

use super::{MANUAL, depot, each, figure, serve};
use crate::support::answers::assert_has;
use crate::support::{Caller, Shared};

fn picking(reader: &Caller, lines: &[usize]) -> String {
    let ids = each(&figure(reader, "")["lines"], "id");
    lines.iter().fold("pick-list?manual=TM-1".to_owned(), |path, at| path + "&pick=" + &ids[*at])
}

#[test]
fn a_pick_list_keeps_zeros_makes_no_formula_and_asks_for_what_the_manual_does_not_count() {
    let folder = depot(&[("depot/site.toml", "distribution = 'C'")]);
    let (_portal, reader) = serve(&folder, &["depot"]);
    let (path, seal) =
        (picking(&reader, &[4, 3, 3]), &each(&figure(&reader, "")["lines"], "id")[3]);
    let csv = reader.text(&format!("/api/v1/{path}&format=csv&qty.{seal}=12"));
    assert_eq!(
        csv.lines().skip(1).collect::<Vec<_>>(),
        [
            "TM-1,18,2,5330-00-000-0020,0DEM1,020,'=SEAL,12,,4,PAFZZ,,,Distribution C,depot",
            "TM-1,18,10,,0DEM1,A&B+C/#2,SHIM,,,AR,PAFZZ,A11X,Needs a quantity,Distribution C,depot",
        ]
    );
    assert_eq!(reader.status(&format!("/{path}&qty.{seal}=-1")), 400);
    assert_eq!(reader.status(&format!("/api/v1/{path}&format=pdf")), 400);

    let both = reader.reads(&format!("/{}&model=A11", picking(&reader, &[1, 2])));
    assert_has(&both, &["For M966 (A11)", "An alternative to another line", "Not for this model"]);
    assert_has(&reader.reads("/pick-list?manual=TM-1"), &["No line is ticked"]);
    let many = (0..201).map(|id| format!("&pick={id}")).collect::<Vec<_>>().concat();
    assert_eq!(reader.status(&format!("/pick-list?manual=TM-1{many}")), 413);
}

#[test]
fn a_kept_address_never_means_another_line_and_a_download_is_not_cut_in_silence() {
    let open = "distribution = 'A'";
    let folder = depot(&[("depot/site.toml", open), ("other/a.csv", "part_number,name\nX-1,X\n")]);
    let mut portal = Shared::among(folder, &["depot", "other"]);
    let reader = portal.anonymous();
    let path = picking(&reader, &[1, 3]);
    portal.kill_site("depot");
    portal.folder.write("depot/TM-1.csv", MANUAL.replace("BODY-1", "BODY-9"));
    portal.revive_site("depot");
    let afresh = |path: &str| reader.get(path).header("cache-control", "no-cache").send().unwrap();
    assert_eq!(afresh(&format!("/api/v1/{path}&format=csv")).status(), 409);
    let page = reader.reads(&format!("/{path}"));
    assert_has(&page, &["Left out: 1 ticked line", "020"]);
    assert!(!page.contains("BODY"));

    portal.kill_site("other");
    assert_eq!(afresh(&format!("/api/v1/{path}&format=csv")).status(), 503);
    let partial = reader.text(&format!("/api/v1/{path}&format=csv&partial=true"));
    assert_has(&partial, &["The site other", "Left out: 1 ticked line", "access level A"]);
}
