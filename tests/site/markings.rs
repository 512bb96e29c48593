//! Export control, data rights and classification, from the data or from `site.toml`.

use super::Site;
use crate::support::{Folder, Shared};

/// The marking of each part of a catalogue with these further columns and rows.
fn markings(settings: &str, columns: &str, rows: &[&str]) -> Vec<String> {
    let rows: Vec<_> =
        rows.iter().zip(1..).map(|(row, at)| format!("P-{at},PIN,{row}\n")).collect();
    let table = format!("part_number,name,{columns}\n{}", rows.concat());
    let records = Site::of(&[("a.csv", &table), ("site.toml", settings)]).all();
    records.iter().map(|it| it.split_once("PIN").unwrap().1.trim().to_owned()).collect()
}

#[test]
fn every_column_that_restricts_a_row_reaches_its_marking() {
    let columns =
        "Dist Stmt,Export Controlled,ITAR,ECCN,Data Rights,Security Classification,NOFORN";
    let cases = [
        (",,,,,,", "A"),
        ("D,Y,,,,,", "D; export controlled"),
        (",N,X,,,U,N", "A; export controlled"),
        (",,No,9A610.x,,,", "A; export controlled"),
        (",TBD,,,,,", "A; export controlled"),
        (",#N/A,,,,,", "A; export controlled"),
        (",n/a,No,EAR99,-,Unclassified,", "A; not export controlled"),
        ("B,,,,GPR,,", "B; government purpose rights"),
        (",,,,Proprietary,,yes", "A; no foreign release; limited rights"),
        (",,,,Special licence,,", "A; data rights Special licence"),
        (",,,,,C,", "A; security class C"),
        (
            "D. Distribution authorized to the DoD. Export-controlled data.,,,,,,",
            "D; export controlled",
        ),
    ];
    assert_eq!(
        markings("distribution = 'A'", columns, &cases.map(|it| it.0)),
        cases.map(|it| it.1)
    );
    assert_eq!(
        markings("distribution = 'A'", "Classification", &["Fastener", "Top Secret"]),
        ["A", "A; security class Top Secret"]
    );
}

#[test]
fn the_sites_restrictions_go_to_records_that_do_not_speak_of_them() {
    let settings = "distribution = 'D'\nexport_control = true\ndata_rights = 'limited'";
    let cases = [
        (",,", "D; export controlled; limited rights"),
        ("A,no,", "A; limited rights"),
        ("A,no,unlimited", "A; unlimited rights; not export controlled"),
        (",,government purpose", "D; export controlled; government purpose rights"),
        ("NOFORN,,U", "D; export controlled; no foreign release"),
    ];
    let columns = "distribution,export_control,data_rights";
    assert_eq!(markings(settings, columns, &cases.map(|it| it.0)), cases.map(|it| it.1));
    let folder = Folder::with(&[("a.csv", "nsn\n"), ("site.toml", "data_rights = 'limted'")]);
    folder.pdml(&["site", "check", "."]).exits(2).says("line 1").says("\"government purpose\"");
}

#[test]
fn a_notice_marks_its_table_and_a_column_that_may_restrict_is_not_ignored_in_silence() {
    let notice = "This list is subject to the Arms Export Control Act\n";
    let table = "part_number,name,Export regime\nP-1,PIN,x\n";
    let site = Site::of(&[("a.csv", &format!("{notice}{table}"))]);
    assert_eq!(site.all(), ["product P-1 PIN export controlled"]);
    site.folder.write("a.csv", table);
    site.folder
        .pdml(&["site", "check", "."])
        .prints("\"Export regime\" was not read as export_control");
}

#[test]
fn a_portal_gives_a_restricted_record_and_its_file_only_to_those_with_the_right() {
    let portal = Shared::start(&[
        ("erp/site.toml", "distribution = 'A'"),
        ("erp/a.csv", "part_number,name,ITAR\nP-1,FUZE,yes\nP-2,PIN,no\n"),
        ("vault/site.toml", "distribution = 'A'\ndata_rights = 'limited'"),
        ("vault/8-6515.svg", "<svg xmlns='http://www.w3.org/2000/svg'><script>1</script></svg>"),
    ]);
    let (public, cleared) = (portal.reader("a", "A,D"), portal.reader("b", "export,limited"));
    assert!(!public.text("/api/v1/resolve?q=P-1").contains("FUZE"));
    assert_eq!(public.json("/api/v1/resolve?q=P-2")["items"][0]["name"], "PIN");
    assert_eq!(cleared.json("/api/v1/resolve?q=P-1")["items"][0]["name"], "FUZE");
    let file = "/api/v1/file?site=vault&name=8-6515.svg";
    assert_eq!((public.status(file), cleared.status(file)), (404, 200));

    // Nor does the site let a browser take the file for a page.
    let direct = portal.sites["vault"].get("/pdml/v1/files?name=8-6515.svg").send().unwrap();
    for (header, value) in [
        ("content-type", "application/octet-stream"),
        ("content-disposition", "attachment"),
        ("x-content-type-options", "nosniff"),
        ("content-security-policy", "sandbox; default-src 'none'"),
    ] {
        assert_eq!(direct.headers()[header], value);
    }
}
