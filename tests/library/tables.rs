//! Tables that have no description.

use super::column;
use crate::support::{Folder, Shared, pdml};

fn select(folder: &Folder, more: &[&str]) -> crate::support::Run {
    folder.pdml(&[&["library", "select", "t", "--from", ".", "--format", "csv"], more].concat())
}

#[test]
fn points_between_semicolons_are_doubted_until_the_mark_is_stated() {
    let table = "Designation;Bore (mm);Width (mm);Speed (rpm)\nA;10;5;36.000\nC;15;7;800\n";
    let folder = Folder::with(&[("t.csv", table)]);
    folder.pdml(&["site", "check", "."]).prints("(36 or 36000)").prints("Set decimal");
    let slow = ["--where", "speed < 1000"];
    let run = select(&folder, &slow).exits(0).says("the value of Speed is no number (A)");
    assert_eq!(column(&run.stdout, "part_number"), ["C"]);
    for (mark, speed) in [(",", "36000"), (".", "36")] {
        folder.write("site.toml", format!("[[table]]\nfile = 't.csv'\ndecimal = '{mark}'"));
        assert_eq!(column(&select(&folder, &[]).exits(0).stdout, "Speed (rpm)"), [speed, "800"]);
    }
    let mixed = "Designation;Bore (mm);Width (mm)\n10,125;1,125;5\nB;12,5 mm;6\n";
    folder.write("t.csv", mixed);
    folder.write("site.toml", "[[table]]\nfile = 't.csv'\ndecimal = ','");
    let found = select(&folder, &[]).exits(0).stdout;
    assert_eq!(column(&found, "Bore (mm)"), ["1.125", "12.5"]);
    assert!(!found.contains("10.1250"), "{found}");
    let inches = Folder::with(&[("t.csv", "Designation,Bore (in),Width (in)\nA,1.250,1.125\n")]);
    let run = select(&inches, &[]).exits(0);
    assert_eq!((column(&run.stdout, "Bore (in)"), &*run.stderr), (vec!["1.25".to_owned()], ""));
}

#[test]
fn totals_and_fences_are_no_parts_and_twin_columns_go_by_their_units() {
    let table = "```csv\nDesignation,Bore (mm),Bore (in),Width (mm)\nA,25.4,1,5\nB,13,0.5,6\n\
                 Total,38.4,1.5,11\n```\n";
    let folder = Folder::with(&[("t.csv", table)]);
    let all = select(&folder, &["--sort", "bore"]).exits(0).stdout;
    assert_eq!(column(&all, "Bore (mm)"), ["13", "25.4"]);
    for condition in ["bore = 0.5 in", "bore = 13 mm", "bore < 2 cm", "Bore_in = 0.5"] {
        let found = select(&folder, &["--where", condition]).exits(0).stdout;
        assert_eq!(column(&found, "Bore (in)"), ["0.5"], "{condition}");
    }
    select(&folder, &["--where", "bore = 1"]).exits(2).says("Bore_mm (Bore, mm), Bore_in");
}

#[test]
fn a_catalogue_gives_a_family_only_its_sizes() {
    pdml(["library", "families", "--from", "demo/supply-catalog"]).exits(1).says("no site has");
    let table = "Part Number,CAGE,Bore (mm),Width (mm),Material,Pins\nA-1,0DEM1,10,5,steel,3\n";
    let found = select(&Folder::with(&[("t.csv", table)]), &[]).exits(0).stdout;
    assert!(found.starts_with("family,part_number,Bore (mm),Width (mm),cage,"), "{found}");
}

#[test]
fn a_restricted_table_hides_its_family_and_so_does_the_description_offered_for_it() {
    let table = "DISTRIBUTION STATEMENT D\nDesignation,Bore (mm),Fuze width (mm)\nS-2,78,6\n";
    let portal = Shared::start(&[("m/seekers.csv", table), ("m/site.toml", "distribution = 'A'")]);
    let families = "/api/v1/library/families";
    assert!(!portal.anonymous().text(families).contains("seekers"));
    assert!(portal.reader("cleared", "A,D").text(families).contains("seekers"));

    let folder = Folder::with(&[("m/seekers.csv", table)]);
    folder.pdml(&["site", "init", "m", "-o", "draft.txt"]).exits(0);
    assert!(folder.read("draft.txt").contains("## distribution = \"D\""));
}

#[test]
fn a_file_of_several_tables_is_refused_as_such() {
    let two = "Size,Bore (mm),Width (mm)\nA,10,5\nB,12,6\n\nSize,Bore (in),Width (in)\nC,1,0.5\n";
    let units = "Size,Bore,Width\n,mm,mm\nA,10,5\n,in,in\nC,1,0.5\n";
    let titled = "heads\nDia,k\nM3,6\n\nlengths\nDia,len\nM3,5,6,7,8,9\n";
    for (table, cause) in [
        (two, "row 5 is a second header"),
        (units, "row 4 gives units"),
        (titled, "row 6 heads the second"),
    ] {
        let run = Folder::with(&[("t.csv", table)]).pdml(&["site", "check", "."]);
        assert!(
            format!("{}{}", run.stdout, run.stderr).contains(cause),
            "{}{}",
            run.stdout,
            run.stderr
        );
    }
}

#[test]
fn a_catalogues_sizes_are_not_called_ignored() {
    let table = "Part Number,CAGE,Bore (mm),Width (mm),Pins\nA-1,0DEM1,10,5,3\n";
    let folder = Folder::with(&[("m/t.csv", table)]);
    folder.pdml(&["site", "init", "m", "-o", "draft.txt"]).exits(0);
    assert!(folder.read("draft.txt").contains("ignored: \"Pins\"\n"));
}
