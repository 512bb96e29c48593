//! Days that could be misread.

use crate::support::Folder;
use crate::support::answers::assert_has;

#[test]
fn the_days_of_a_stay_are_read_or_warned_of() {
    for (headers, is_read) in [
        ("Start Date,End Date", true),
        ("Date On,Date Off", true),
        ("Fitted,Uninstalled", true),
        ("From,To", false),
    ] {
        let book = format!(
            "Part Number,Serial,Parent Serial,{headers}\nJET,A1,,,\n\
             PUMP,P1,A1,2019-01-01,2020-01-01\nPUMP,P2,A1,2020-01-01,\n"
        );
        let run = Folder::with(&[("log.csv", &book)]).pdml(&["unit", "A1", "--from", "log.csv"]);
        let (tree, said) = (run.stdout.split("History").next().unwrap(), &run.stderr);
        assert_has(tree, &["PUMP serial P2", "[log]"]);
        assert_eq!(tree.contains("P1"), !is_read, "{tree}");
        assert_eq!(said.contains("so no unit counts as removed"), !is_read, "{said}");
    }
}

#[test]
fn lines_that_meet_on_a_day_or_a_serial_are_warned_of_there() {
    let dated = "Parent,Child,Qty,Start Date,End Date\n\
        JET,BOLT,4,2020-01-01,2022-01-01\nJET,BOLT,6,2022-01-01,\n";
    let numbered = "Parent,Child,Qty,Find No,Serial From,Serial To\n\
        JET,BOLT,4,1,1,10\nJET,SCREW,6,1,10,20\n";
    for (list, flag, meeting, other) in
        [(dated, "--as-of", "2022-01-01", "2022-01-02"), (numbered, "--serial", "10", "11")]
    {
        let folder = Folder::with(&[("bom.csv", list)]);
        let said = |value| {
            let run = folder.pdml(&["bom", "JET", "--totals", "--from", ".", flag, value]).exits(0);
            run.stdout + &run.stderr
        };
        assert_has(&said(meeting), &["both lines count", &format!("in JET at {meeting}")]);
        assert!(!said(other).contains("both lines count"));
    }
}

#[test]
fn a_dated_package_says_that_its_documents_are_todays() {
    let folder = Folder::with(&[
        ("site/bom.csv", "Parent,Child,Qty\nJET,BOLT,4\n"),
        ("site/drawings.csv", "Drawing Number,Title,Revision\nJET,Jet,B\n"),
    ]);
    let asked = ["package", "JET", "--from", "site", "--as-of", "2020-01-01", "-o", "p.zip"];
    folder.pdml(&asked).exits(0);
    let archive = std::fs::File::open(folder.path().join("p.zip")).unwrap();
    let mut archive = zip::ZipArchive::new(archive).unwrap();
    let manifest = std::io::read_to_string(archive.by_name("manifest.json").unwrap()).unwrap();
    assert_has(&manifest, &["today's revisions, not those of 2020-01-01"]);
}
