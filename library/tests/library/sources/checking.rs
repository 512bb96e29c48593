//! What the checker names.

use super::{assert_found, built};

#[test]
fn each_fault_of_a_description_is_named_with_its_place() {
    let description = r#"
        [[family]]
        code = "pin"
        name = "pin"
        key = ["d"]
        cage = "ACME"
        files = ["{colour}.stp"]
        filters = ["d < load"]
        property = [
          { code = "d", name = "diameter", unit = "mm", max = 10 },
          { code = "d", name = "again" },
          { code = "length", name = "length" },
          { code = "steel", name = "steel", values = ["A2", "A4"] },
          { code = "load", unit = "furlong", context = true, min = 1, default = 0 },
          { code = "a", name = "a", formula = "b + lenght" },
          { code = "b", name = "b", formula = "a * mass" },
          { code = "mass", name = "mass", unit = "kg" },
          { code = "c", name = "c", formula = "2 *" },
        ]
        rule = [{ holds = "load" }]
        table = [{ file = "pins.csv" }]"#;
    let (_, findings) = built(description, "d,length,steel\n12,5,A2\n12,6,A3");
    assert_found(
        &findings,
        &[
            "family pin, property d: it is defined twice",
            "formula for a: lenght is no property of this family; did you mean length?",
            "formula for c: `2 *` cannot be read",
            "a rule: `load` is no condition",
            "a filter: which parts exist cannot depend on load",
            "formula for a: it needs its own result",
            "formula for b: it needs its own result",
            "property mass: a formula or a number needs it, and nothing gives it",
            "pins.csv, entry 1 (12): d: \"12\" is above the greatest value, 10",
            "pins.csv, entry 2 (12): d: \"12\" is above",
            "pins.csv, entry 2 (12): steel: \"A3\" is none of A2, A4",
            "pattern site:{colour}.stp: colour is no property",
            "property load: its default \"0\" is below the least value, 1",
            "these numbers have no unit: length",
            "property load: it has no name",
            "property load: the unit \"furlong\" is not known",
        ],
    );
}

#[test]
fn repeated_keys_and_numbers_and_false_codes_are_named() {
    let description = "[[family]]\ncode = 'f'\nname = 'f'\nkey = ['d']\ntable = [{ file = 't', other_columns = 'read' }]";
    let table = "Part number,d (mm),CAGE,NSN\nP,1,0DEM1,5310-00-637-9541\nP,2,0DEM1,\nP,2,ACME CO,5.31001E+12";
    assert_found(
        &built(description, table).1,
        &[
            "entry 3 (P): entry 2 has the key 2 too",
            "entry 2 (P): entry 1 has the number P of 0DEM1 too",
            "\"ACME CO\" is no CAGE code",
            "\"5.31001E+12\" is no stock number",
        ],
    );
}

#[test]
fn parents_in_a_circle_are_named_and_every_walk_ends() {
    let family =
        |code, parent| format!("[[family]]\ncode = '{code}'\nname = 'x'\nparent = '{parent}'\n");
    let (library, findings) =
        built(&[family("a", "b"), family("b", "a"), family("c", "ISO.z-2")].concat(), "");
    assert_found(
        &findings,
        &[
            "family a: it lies below itself",
            "family b: it lies below",
            "family c: it refers to ISO.z-2",
        ],
    );
    let a = &super::family(&library, "a").id;
    assert_eq!(
        [library.tree().len(), library.subtree(a).len(), library.lineage(a).len()],
        [3, 2, 2]
    );
}
