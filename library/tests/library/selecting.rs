use pdml_library::description::Description;
use pdml_library::likeness::Characteristic;
use pdml_library::parts::Catalogue;
use pdml_library::selection::Query;

/// Two makers give one property in different units. A3 has no strength, and A4 no number for one.
const PINS: &str = r#"
[[family]]
code = "pin"
number = "{no}"
property = [{ code = "no" }, { code = "F", name = "load", unit = "kN", context = true, min = 0 }]

[[family]]
code = "metric"
parent = "pin"
property = [
  { code = "d", name = { en = "diameter", de = "Durchmesser" }, unit = "mm" },
  { code = "D", name = "head diameter", unit = "mm" },
  { code = "S", name = "strength", unit = "kN" },
  { code = "m", name = "margin", formula = "S / F" },
  { code = "metal", values = [{ code = "S", name = "steel" }, { code = "B", name = "brass" }] },
]
rule = [{ holds = "F <= S", reason = "it would shear" }]
table = [{ rows = [["no", "d", "D", "S", "metal"], ["A1", 6, 12.7, 5, "S"], ["A2", 12.7, 20, 30, "B"], ["A3", 16, 24, "", "S"], ["A4", 20, 30, "ask", "S"]] }]

[[family]]
code = "inch"
parent = "pin"
property = [{ code = "dia", name = "Diameter", unit = "in" }, { code = "S", name = "slot", unit = "in" }]
table = [{ rows = [["no", "dia", "S"], ["B1", 0.25, 0.1], ["B2", 0.5, 0.1]] }]
"#;

fn catalogue(description: &str) -> Catalogue {
    let description = Description::parse(description).unwrap();
    Catalogue::new(description.build(&mut |_| Err("there are no files".to_owned())).0)
}

/// Terms are conditions, `@NAME=VALUE` for the context, and `^NAME` for the order.
fn query(terms: &str) -> Query {
    let mut query = Query::default();
    for term in terms.split("; ").filter(|it| !it.is_empty()) {
        match term.split_at(1) {
            ("@", pair) => query.given.push(Query::pair(pair).unwrap()),
            ("^", name) => query.sort.push(name.to_owned()),
            _ => query.conditions.push(term.to_owned()),
        }
    }
    query
}

/// The parts' labels, and all that is said besides.
fn select(catalogue: &Catalogue, family: &str, terms: &str) -> Result<(String, String), String> {
    let form =
        catalogue.family(family).and_then(|it| catalogue.form(it)).map_err(|it| it.to_string())?;
    let selection = form.select(&query(terms)).map_err(|it| it.to_string())?;
    let labels: Vec<&str> = selection.rows.iter().map(|row| row.part.label.as_str()).collect();
    let said = selection.left_out.iter().map(ToString::to_string).chain(selection.notes.clone());
    Ok((labels.join(" "), said.chain(form.faults().cloned()).collect::<Vec<_>>().join(" ")))
}

#[test]
fn one_property_compares_rightly_in_each_familys_unit() {
    let pins = catalogue(PINS);
    for (terms, wanted) in [
        ("diameter = 0.5 in", "B2 A2"),
        ("Durchmesser = 12.7 mm", "B2 A2"),
        ("d = 6..13 mm; ^d", "A1 B1 B2 A2"),
        ("d between 1/4 and 1/2 in; ^-d", "B2 A2 B1"),
        ("6 < d <= 16 mm", "B1 B2 A2 A3"),
        ("15 mm <= d", "A3 A4"),
        ("d = 6|16 mm", "A1 A3"),
        ("d != 6|16 mm and d > 10 mm", "B2 A2 A4"),
        ("D = 12.7", "A1"),
        ("metal = Brass", "A2"),
        ("no ~ b; ^-part", "B2 B1"),
        ("^-strength", "A2 A1 B1 B2 A3 A4"),
    ] {
        let found = select(&pins, "pin", terms).unwrap().0;
        assert_eq!(found, wanted, "{terms}");
    }
}

#[test]
fn no_part_is_dropped_in_silence() {
    let pins = catalogue(PINS);
    let (found, said) = select(&pins, "pin", "strength > 10").unwrap();
    assert_eq!(found, "A2");
    for words in
        ["inch has no strength (B1; B2)", "no value for strength (A3)", "is no number (A4)"]
    {
        assert!(said.contains(words), "{said}");
    }
    let (found, said) = select(&pins, "metric", "@load=6000 N").unwrap();
    assert_eq!(found, "A2");
    for words in ["1 part ruled out: it would shear (A1)", "a value is absent (A3)", "(A4)"] {
        assert!(said.contains(words), "{said}");
    }
    assert_eq!(select(&pins, "metric", "d < 10; @F=5").unwrap(), ("A1".to_owned(), String::new()));
    let (found, said) = select(&pins, "metric", "d < 10; margin > 1; @F=0").unwrap();
    assert!(found.is_empty() && said.contains("in `S / F` it divides by zero"), "{said}");
}

#[test]
fn a_query_that_cannot_be_answered_says_what_to_give() {
    let pins = catalogue(PINS);
    for (family, terms, words) in [
        ("pins", "", "Perhaps one of these: local.pin-001"),
        ("pin", "length > 3", "no property \"length\". It has no, F (load, kN)"),
        ("pin", "S > 3", "Give one of these: slot (in), strength (kN)"),
        ("pin", "d > 3 kg", "it is a length, and kg measures a mass"),
        ("pin", "d > wide", "\"wide\" is no number"),
        ("pin", "d 12", "is no condition"),
        ("pin", "d => 12", "is no condition"),
        ("pin", "no = A1 or no = A2", "is no condition"),
        ("pin", "metal = gold", "S (steel), B (brass)"),
        ("pin", "no > A1", "it is a text"),
        ("pin", "margin > 2", "margin depends on the context. Give a value for F (load, kN)"),
        ("pin", "^margin", "Give a value for F"),
        ("pin", "load < 2", "is a context parameter"),
        ("pin", "@d=2", "The context parameters are: F"),
        ("pin", "@F=-2", "load must be at least 0 kN"),
        ("pin", "@F=2; @load=3", "given twice"),
    ] {
        let refusal = select(&pins, family, terms).unwrap_err();
        assert!(refusal.contains(words), "{terms}: {refusal}");
    }
    let twins = catalogue("family = [{ code = 'a', name = 'pin' }, { code = 'b', name = 'Pin' }]");
    assert!(
        select(&twins, "pin", "").unwrap_err().contains("local.a-001 (pin), local.b-001 (Pin)")
    );
}

#[test]
fn guards_give_each_diameter_its_one_length_and_the_load_rules_out_diameters() {
    let screws = catalogue(
        r#"[[family]]
        code = "screw"
        number = "M{d}x{l}/{b}"
        property = [{ code = "d" }, { code = "l" }, { code = "b", formula = "min(l, 2 * d + 12)" }, { code = "load", unit = "N", context = true },
          { code = "x", formula = "y" }, { code = "y", formula = "x + 1" }]
        derive = [{ property = "l", when = "d <= 6", formula = "4 * d" }, { property = "l", when = "d >= 6 and d < 12", formula = "5 * d" }]
        rule = [{ holds = "load <= 300 * d^2", reason = "it is too thin" }]
        table = [{ rows = [["d"], [4], [6], [10], [12]] }]"#,
    );
    let (found, said) = select(&screws, "screw", "l > 0; @load=5 kN").unwrap();
    assert_eq!(found, "M6x24/24 M10x50/32");
    for words in [
        "too thin (M4x16/16)",
        "no guard of l holds (d 12)",
        "For 1 part, several guards of l hold",
        "round in a circle",
    ] {
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn tables_are_combined_within_a_bound() {
    let table = |name: &str| {
        let rows: Vec<String> = (1..=600).map(|it| format!("[{it}]")).collect();
        format!("{{ rows = [['{name}'], {}] }}", rows.join(", "))
    };
    let family = |filter: &str, tables: &[String]| {
        let properties = "[{ code = 'a' }, { code = 'b' }, { code = 'c' }]";
        catalogue(&format!(
            "[[family]]\ncode = 'f'\nproperty = {properties}\nfilters = [{filter}]\ntable = [{}]",
            tables.join(", ")
        ))
    };
    // Of 216 million combinations, 2,400 are tried.
    let narrow = family("'a <= 2', 'b = a', 'c = a + b'", &["a", "b", "c"].map(table));
    assert_eq!(
        select(&narrow, "f", "").unwrap(),
        ("a 1, b 1, c 2 a 2, b 2, c 4".to_owned(), String::new())
    );
    let (_, said) =
        select(&family("'a < 3', 'b / (a - 1) < 2'", &["a", "b"].map(table)), "f", "").unwrap();
    assert!(
        said.contains("Parts of f may be missing") && said.contains("divides by zero"),
        "{said}"
    );
    let wide = family("", &["a", "b"].map(table));
    let parts = wide.parts.values().next().unwrap();
    assert!(parts.parts.len() == 250_000 && parts.faults[0].contains("the rest were not tried"));
}

#[test]
fn a_curve_passes_through_the_given_context_and_marks_what_is_ruled_out() {
    let pins = catalogue(PINS);
    let (form, query) =
        (pins.form(pins.family("metric").unwrap()).unwrap(), query("d = 6; @F=4000 N"));
    let selection = form.select(&query).unwrap();
    let pairs = form.dependencies(&selection.rows[0]);
    let curve = form.curve(&query, &selection.rows[0], pairs[0]).unwrap().unwrap();
    assert_eq!((pairs.len(), curve.points.len()), (1, 40));
    assert_eq!(curve.given.unwrap().derived.text, "1.25");
    for point in curve.points {
        let [load, margin] =
            [point.parameter, point.derived].map(|it| it.number.as_ref().unwrap().float());
        assert!((load * margin - 5.0).abs() < 1e-9 && point.is_ruled_out == (load > 5.0), "{load}");
    }
}

#[test]
fn a_stock_catalogues_words_find_like_parts() {
    let pins = catalogue(PINS);
    let own = [
        ("OVERALL DIAMETER", "0.497 INCHES MINIMUM AND 0.499 INCHES MAXIMUM"),
        ("HEAD DIAMETER", "0.787\" NOMINAL"),
        ("METAL", "STEEL COMP 4340"),
        ("STRENGTH", "6744 POUNDS"),
    ];
    let found = pins.parts_like(&own.map(|(name, text)| Characteristic::new(name, text)));
    let [like] = &found[..] else { panic!("{found:?}") };
    let places = |all: &[(usize, String)]| all.iter().map(|it| it.0).collect::<Vec<_>>();
    assert_eq!(like.part.label, "A2");
    assert_eq!(
        (places(&like.likeness.matching), places(&like.likeness.differing)),
        (vec![0, 1, 3], vec![2])
    );
}

#[test]
fn numbers_without_a_unit_are_compared_across_families_with_a_caution() {
    let family = |code: &str| {
        format!(
            "[[family]]\ncode = '{code}'\nparent = 'nut'\ntable = [{{ rows = [['s'], [8]] }}]\n"
        )
    };
    let nuts = catalogue(&format!(
        "[[family]]\ncode = 'nut'\nproperty = [{{ code = 's' }}]\n{}{}",
        family("a"),
        family("b")
    ));
    assert!(select(&nuts, "nut", "s > 1").unwrap().1.starts_with("No unit is stated for s"));
    assert_eq!(select(&nuts, "a", "s > 1").unwrap().1, "");
}

const SEALS: &str = r#"
[[family]]
code = "seal"
number = "S-{d}"
property = [{ code = "d", unit = "mm" }, { code = "nsn" }, { code = "use" }, { code = "dry", type = "boolean" },
            { code = "lip", values = [{ code = "O", name = "open" }, { code = "R", name = "rubber" }] }]
table = [{ rows = [["d", "nsn", "use", "dry", "lip"], [10, "3110-00-000-7204", "oil and gas", "yes", "O"],
                   [15, "3110-00-000-7205", "oil or gas", "no", "rubber"], [20, "", "air", "ask", "Q"]] }]
"#;

#[test]
fn conditions_are_taken_as_people_write_them() {
    let seals = catalogue(SEALS);
    for (terms, wanted, said) in [
        ("lip = rubber", "S-15", "lip is none of those it may have (S-20)"),
        ("dry = yes", "S-10", "dry is none of those it may have (S-20)"),
        ("nsn = 3110000007204", "S-10", "no value for NSN (S-20)"),
        ("NSN ~ 0007205", "S-15", "no value for NSN (S-20)"),
        ("part number = s-10 or S-20", "S-10 S-20", ""),
        ("part_number != S-10|S-20", "S-15", ""),
        ("use = 'oil or gas'", "S-15", ""),
        ("d between 10 and 15 and d > 12", "S-15", ""),
        ("use ~ oil and gas and d between 5 and 30", "S-10", ""),
    ] {
        let (found, notes) = select(&seals, "seal", terms).unwrap();
        assert_eq!(found, wanted, "{terms}");
        assert!(notes.contains(said) && notes.is_empty() == said.is_empty(), "{terms}: {notes}");
    }
    assert!(select(&seals, "seal", "use = air or d < 12").unwrap_err().contains("is no condition"));
}

#[test]
fn a_sign_is_part_of_a_name_and_a_zero_part_of_a_code() {
    let rings = |headers: &str| {
        catalogue(&format!(
            "[[family]]\ncode = 'f'\nnumber = '{{no}}'\ntable = [{{ other_columns = 'read', rows = [\
             ['no', 'size', {headers}], ['A', '00', 1, -1], ['B', '0', 0, 0]] }}]"
        ))
    };
    let both = rings("'tol+', 'tol-'");
    for (terms, labels) in
        [("tol- < 0", "A"), ("TOL+ > 0", "A"), ("size = 00", "A"), ("size = 0", "B")]
    {
        assert_eq!(select(&both, "f", terms).unwrap().0, labels, "{terms}");
    }
    let refusal = select(&rings("'tol+', 'tol'"), "f", "tol- < 0").unwrap_err();
    assert!(refusal.contains("has no property"), "{refusal}");
}
