//! Selecting from parts libraries: the commands, the API and the pages.

mod browser;
mod corpus;
mod sites;
mod tables;

use std::collections::BTreeMap;

use crate::support::{Folder, Run, pdml};

type Record = BTreeMap<String, String>;

fn records(csv: &str) -> Vec<Record> {
    csv::Reader::from_reader(csv.as_bytes()).deserialize().map(Result::unwrap).collect()
}

fn column(csv: &str, header: &str) -> Vec<String> {
    records(csv).into_iter().map(|mut record| record.remove(header).unwrap()).collect()
}

fn select(arguments: &[&str]) -> Run {
    pdml([&["library", "select"], arguments, &["--from", "demo/parts-maker"]].concat())
}

#[test]
fn the_command_finds_a_bearing_that_lasts_and_says_what_it_left_out() {
    let wanted = ["bearing", "--where", "life > 10000 h", "--where", "bore <= 2 cm"];
    select(&wanted)
        .exits(2)
        .says("life depends on the context. Give a value for Fr (radial load, kN), n (speed");
    let context = ["--given", "radial load=1000 N", "--given", "n=3000 rpm", "--sort", "-life"];
    let run = select(&[&wanted[..], &context, &["--format", "csv"]].concat()).exits(0);
    assert_eq!(column(&run.stdout, "part_number"), ["DR-204", "DR-202", "DB-6204", "DB-6303"]);
    assert_eq!(column(&run.stdout, "life (h)")[2], "18009.9555556");
    run.says("1 part left out, though it may do: there is no value for life (DR-201)");

    select(&["Kugellager", "--where", "d = 0.5 in", "--unit", "D=in", "--language", "de"])
        .exits(0)
        .prints("1 of 10 parts with bore = 12.7 mm")
        .prints("Außendurchmesser (in)")
        .prints("1.125");
    let none = select(&["cap-screw", "--given", "load=40 kN", "--format", "csv"]).exits(1);
    assert_eq!(
        none.says("13 parts ruled out: the load is above its proof load").stdout.lines().count(),
        1
    );
    select(&["gear"]).exits(1).says("0DEM2.cap-screw-001 (socket head cap screw)");
}

#[test]
fn an_export_gives_the_same_parts_and_no_cell_is_a_formula() {
    let description = r#"[[family]]
        code = "shim"
        property = [{ code = "part_number" }, { code = "t", name = "=thickness", unit = "mm" }, { code = "u", formula = "-2 * t" }]
        table = [{ rows = [["part_number", "t"], ["=1+1", 0.5], ["020", 1]] }]
        [[family]]
        code = "other""#;
    let folder = Folder::with(&[("maker/shims.toml", description)]);
    folder.pdml(&["library", "export", "shim", "--from", "maker", "-o", "maker.p21"]).exits(0);
    for source in ["maker", "maker.p21"] {
        let run = folder.pdml(&["library", "select", "shim", "--from", source, "--format", "csv"]);
        let wanted = "family,part_number,'=thickness (mm),u,cage,nsn,site\nshim,'=1+1,0.5,-1,,,maker\nshim,020,1,-2,,,maker\n";
        assert_eq!(run.exits(0).stdout, wanted, "{source}");
    }
    let families = folder.pdml(&["library", "families", "--from", "maker.p21", "--format", "csv"]);
    assert_eq!(column(&families.exits(0).stdout, "code"), ["shim"]);
}
