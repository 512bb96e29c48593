//! Several sources as one tree.

use pdml_library::model::Library;

use super::{assert_found, built};

fn pins(unit: &str, name: &str, rows: &str) -> Library {
    let description = format!(
        "[[family]]\ncode = 'top'\nproperty = [{{ code = 'd', unit = '{unit}' }}]\n\
         [[family]]\ncode = 'pin'\nname = '{name}'\nparent = 'top'\ntable = [{{ file = 't' }}]"
    );
    built(&description, &format!("d\n{rows}")).0
}

fn joined<const N: usize>(libraries: [Library; N]) -> (Vec<String>, Vec<String>) {
    let whole = Library::joined(["a", "b", "c"].map(String::from).into_iter().zip(libraries));
    let listings = whole.families.values().flat_map(|family| {
        let unit = whole.scope(&family.id)["d"].unit.clone();
        family.listings.iter().map(move |it| format!("{} {unit} {:?}", family.id, it.sites))
    });
    (listings.collect(), whole.disagreements.iter().map(|it| it.message.clone()).collect())
}

#[test]
fn copies_count_once_and_other_lists_and_names_are_told_of() {
    let (listings, notes) =
        joined([pins("mm", "pin", "1"), pins("mm", "pin", "1.0"), pins("mm", "dowel", "2")]);
    assert_eq!(listings, [r#"local.pin-001 mm {"a", "b"}"#, r#"local.pin-001 mm {"c"}"#]);
    assert_found(&notes, &["c calls it “dowel”.", "c lists its parts otherwise than a and b"]);
}

#[test]
fn no_value_is_read_in_another_sources_unit() {
    let (listings, notes) =
        joined([pins("mm", "pin", "1"), pins("in", "pin", "1"), pins("in", "pin", "1")]);
    assert_eq!(listings, [r#"local.pin-001 mm {"a"}"#, r#"local.pin-001 (2) in {"b", "c"}"#]);
    let told = "b gives local.top-001 another unit for d than a. Its family stands apart, as version 001 (2).";
    assert!(notes.iter().any(|it| it == told), "{notes:#?}");

    let (listings, _) =
        joined([pins("mm", "pin", "1"), pins("in", "pin", "1"), pins("cm", "pin", "1")]);
    assert_eq!(listings[2], r#"local.pin-001 (3) cm {"c"}"#);
}

#[test]
fn a_family_finds_its_parent_at_another_source_but_not_in_another_version() {
    let child = |parent| {
        let description = format!(
            "supplier = 's'\n[[family]]\ncode = 'x'\nparent = '{parent}'\ntable = [{{ file = 't' }}]"
        );
        built(&description, "d\n7").0
    };
    let join = |parent| {
        Library::joined([("a".into(), pins("mm", "pin", "1")), ("b".into(), child(parent))])
    };
    assert_eq!(super::values(&join("local.top"), "x", "d"), ["7"]);
    let note = &join("local.top-002").disagreements[0].message;
    assert!(note.contains("refers to local.top-002, of which there is only version 001"), "{note}");
}
