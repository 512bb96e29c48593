//! The standards' own files, and real tables.

use std::path::PathBuf;

use pdml_library::check::{Severity, check};
use pdml_library::description::Description;
use pdml_library::model::{Library, PropertyKind};
use pdml_library::part21;

use super::{assert_reads_back, family, grid, values};

fn bytes(name: &str) -> Vec<u8> {
    let corpus = PathBuf::from(std::env::var_os("PDML_CORPUS").expect("PDML_CORPUS"));
    std::fs::read(corpus.join("parts-library").join(name)).unwrap()
}

/// It must have no error, and read back the same.
fn exchange(name: &str) -> Library {
    let (library, findings) = part21::read(&bytes(name)).unwrap();
    let errors: Vec<_> = findings
        .into_iter()
        .chain(check(&library))
        .filter(|it| it.severity == Severity::Error)
        .collect();
    assert_eq!(errors, [], "{name}");
    assert_reads_back(&library);
    library
}

fn described(text: &str) -> Library {
    let (library, findings) = Description::parse(text).unwrap().build(&mut |table| {
        Ok(grid(&String::from_utf8(bytes(table.file.as_ref().unwrap())).unwrap()))
    });
    assert_eq!(findings, []);
    assert_reads_back(&library);
    library
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_dictionary_of_cutting_tools_is_read_whole() {
    let library = exchange("iso13399-dictionary.p21");
    assert_eq!(
        [library.families.len(), library.properties.len(), library.tree().len()],
        [603, 594, 603]
    );
    let count = |is_one: fn(&pdml_library::model::Property) -> bool| {
        library.properties.values().filter(|it| is_one(it)).count()
    };
    assert_eq!(count(|it| it.kind == PropertyKind::ContextParameter), 4);
    assert_eq!([count(|it| it.unit == "mm"), count(|it| it.unit == "deg")], [297, 75]);
    assert_eq!(library.properties.values().map(|it| it.domain.values.len()).sum::<usize>(), 838);
    assert_eq!(library.families.values().map(|it| it.case_of.len()).sum::<usize>(), 1);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_standards_examples_give_their_parts() {
    for name in ["GM_Model_P25_IS.p21", "EX1_Explicit_gem_ModLIIM24_1.spf"] {
        let parts = values(&exchange(name), "PAW", "d_in d_out e");
        assert_eq!(parts, ["10 1 15", "11 1 16.5", "13 2 19.5", "17 3 25.5", "19 4 28.5"]);
    }
    let parts = values(&exchange("EX2_Implicit_gem_ModLIIM24_1.spf"), "PAW", "d_in d_out e");
    assert_eq!(parts, ["10 15 1", "11 16.5 1", "13 19.5 2", "17 25.5 3", "19 28.5 4"]);

    let views = values(&exchange("FM_model_P25_IS.p21"), "PAW_Geometry", "d_in side prg");
    assert_eq!((views.len(), &*views[29]), (30, "19 6 PAW_p6.for"));
    let annex = exchange("Annex_D_5.spf");
    assert_eq!(annex.scope(&family(&annex, "AAA218").id)["AAF286"].unit, "kg/m^3");
    assert_eq!(annex.properties_of(&family(&annex, "EE components").id).len(), 6);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_real_tables_are_described() {
    let bearings = described(include_str!("../../../../examples/library/bearings.toml"));
    assert_eq!(values(&bearings, "deep-groove", "designation d D C p")[0], "623 3 10 0.54 3");
    assert_eq!(
        values(&bearings, "tapered", "designation B C C0 mass")[0],
        "30302 J2 14.25 22.4 20 0.094"
    );
    assert_eq!(values(&bearings, "angular", "designation d")[2], "- 12");

    let screws = described(include_str!("../../../../examples/library/screws.toml"));
    let metric = values(&screws, "iso4762", "d length b");
    let of_three: Vec<_> = metric.iter().filter_map(|it| it.strip_prefix("3 ")).collect();
    assert_eq!(
        of_three,
        ["5 5", "6 6", "8 8", "10 10", "12 12", "16 16", "20 18", "25 18", "30 18"]
    );
    assert!(
        values(&screws, "asme-b18.3", "size s length").contains(&"#2-56 0.078125 1.75".to_owned())
    );
}
