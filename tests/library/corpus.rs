//! The standard's own files, and real tables of bearings and screws.

use std::collections::BTreeSet;
use std::fs;

use super::{Record, column, records};
use crate::support::answers::{assert_has, links};
use crate::support::{Caller, Folder, Server, command, corpus};

fn text(name: &str) -> String {
    fs::read_to_string(corpus("parts-library").join(name)).unwrap()
}

/// The description from `examples/library`, beside the tables that it names.
fn described(name: &str) -> Folder {
    let description =
        fs::read_to_string(format!("{}/examples/library/{name}", env!("CARGO_MANIFEST_DIR")))
            .unwrap();
    let folder = Folder::with(&[(name, &description)]);
    for table in description.split('"').filter(|it| it.contains(".csv")) {
        folder.write(table, text(table));
    }
    folder
}

fn select(folder: &Folder, family: &str, terms: &[&str]) -> (Vec<Record>, String) {
    let run = folder
        .pdml(&[&["library", "select", family, "--from", ".", "--format", "csv"], terms].concat())
        .exits(0);
    (records(&run.stdout), run.stderr)
}

fn number(record: &Record, header: &str) -> f64 {
    record[header].trim().parse().unwrap()
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_dictionary_of_cutting_tools_is_browsed_whole() {
    let dictionary = corpus("parts-library/iso13399-dictionary.p21");
    let server = Server::start(&mut command([
        "serve",
        dictionary.to_str().unwrap(),
        "--site-timeout",
        "60",
    ]));
    let reader = Caller::new(&server.url, None);
    let pages =
        links(&reader.text("/library")).into_iter().filter(|it| it.starts_with("/library/family?"));
    let pages: BTreeSet<String> = pages.collect();
    assert_eq!(pages.len(), 603);
    assert_eq!(column(&reader.text("/api/v1/library/families?format=csv"), "code").len(), 603);
    let all: String = pages.iter().map(|page| reader.text(page)).collect();
    assert_has(
        &all,
        &["cutting diameter", "values</summary>", r#"data-label="Inherited from"><a"#],
    );
    let codes =
        all.split(r#""Code"><span class="number">"#).skip(1).filter_map(|it| it.split('<').next());
    // Those of ISO 13584-511 are only referred to.
    assert_eq!(codes.filter(|it| !it.starts_with("P511")).collect::<BTreeSet<_>>().len(), 594);
    assert_has(&reader.reads("/library?q=drill"), &["twist drill"]);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_standards_examples_give_their_parts() {
    for name in [
        "GM_Model_P25_IS.p21",
        "EX1_Explicit_gem_ModLIIM24_1.spf",
        "EX2_Implicit_gem_ModLIIM24_1.spf",
    ] {
        let folder = Folder::with(&[(name, &text(name))]);
        let (parts, _) = select(&folder, "BEARING", &["--where", "inner diameter >= 12"]);
        let each = |header| parts.iter().map(|it| number(it, header)).collect::<Vec<_>>();
        assert_eq!(each("inner diameter (mm)"), [13.0, 17.0, 19.0], "{name}");
        if name.starts_with("EX2") {
            assert_eq!(each("outer diameter (mm)"), [19.5, 25.5, 28.5]);
        }
    }
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn a_bearings_life_is_that_of_the_formula_worked_here() {
    let hours = |rating: f64, load: f64, exponent: f64| {
        (rating / load).powf(exponent) * 1e6 / (60.0 * 3000.0)
    };
    assert_eq!(format!("{:.0}", hours(14.8, 1.0, 3.0)), "18010");
    let folder = described("bearings.toml");
    for axial in [0.0, 0.2] {
        let given = format!("axial load={} N", axial * 1000.0);
        let terms = [
            "--where",
            "life > 10000 h",
            "--given",
            "Fr=0.5 kN",
            "--given",
            "speed=50 Hz",
            "--given",
            &given,
        ];
        let (parts, _) = select(&folder, "bearing", &terms);
        for (family, table) in [("deep-groove", "deep_groove_ball"), ("tapered", "tapered_roller")]
        {
            let life = |row: &Record| match family {
                "tapered" if axial / 0.5 <= number(row, "SKT:e") => {
                    hours(number(row, "SKT:Cl"), 0.5, 10.0 / 3.0)
                }
                "tapered" => hours(
                    number(row, "SKT:Cl"),
                    0.4 * 0.5 + number(row, "SKT:Y") * axial,
                    10.0 / 3.0,
                ),
                _ => hours(
                    number(row, "SKT:C"),
                    if axial / 0.5 <= 0.3 { 0.5 } else { 0.56 * 0.5 + 1.45 * axial },
                    3.0,
                ),
            };
            let rows = records(&text(&format!("single_row_{table}_bearing_parameters.csv")));
            let wanted: Vec<&Record> = rows.iter().filter(|row| life(row) > 10_000.0).collect();
            let found: Vec<&Record> = parts.iter().filter(|it| it["family"] == family).collect();
            assert!(
                found.len() == wanted.len() && (family == "tapered" || wanted.len() < rows.len()),
                "{family}"
            );
            assert!(!found.is_empty());
            for (part, row) in found.into_iter().zip(wanted) {
                assert_eq!(part["size"], row["Size"]);
                assert!((number(part, "life (h)") / life(row) - 1.0).abs() < 1e-9, "{part:?}");
            }
        }
        assert_eq!(parts.iter().any(|it| it["family"] == "cylindrical"), axial < 0.1);
    }
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn a_screw_has_the_lengths_of_its_range_and_the_load_rules_out_diameters() {
    let folder = described("screws.toml");
    let (parts, said) = select(
        &folder,
        "socket head cap screw",
        &["--given", "load=10 kN", "--where", "diameter <= 8"],
    );
    // An M5 has 14.2 mm² and bears 8.2 kN; an M6 has 20.1 mm² and bears 11.7 kN.
    let diameters: BTreeSet<&str> = parts.iter().map(|it| it["diameter (mm)"].as_str()).collect();
    assert_eq!(Vec::from_iter(diameters), ["6", "8"]);
    assert_has(&said, &["ruled out: the load is above its proof load"]);

    let size = records(&text("socket_head_cap_parameters.csv"))
        .into_iter()
        .find(|it| it["Size"] == "M6-1")
        .unwrap();
    let lengths = records(&text("nominal_screw_lengths.csv"))
        .into_iter()
        .find(|it| it["Screw_Type"] == "iso4762")
        .unwrap();
    let lengths = lengths["Nominal_Sizes"].split(',').map(|it| it.parse::<f64>().unwrap());
    let range = number(&size, "iso4762:short")..=number(&size, "iso4762:long");
    let wanted: Vec<_> =
        lengths.filter(|it| range.contains(it)).map(|it| (it, it.min(24.0))).collect();
    let found = parts.iter().filter(|it| it["diameter (mm)"] == "6");
    let found: Vec<_> =
        found.map(|it| (number(it, "length (mm)"), number(it, "threaded length (mm)"))).collect();
    assert!(found == wanted && wanted.len() > 5, "{found:?}");
}
