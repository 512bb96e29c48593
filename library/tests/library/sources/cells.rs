//! Units in headers and cells, lists, and rows that give no part.

use pdml_library::description::{Decimals, Description, Fetched, build_all, guess, header};
use pdml_library::model::Library;
use pdml_library::parts::Parts;

use super::{assert_found, built, family, grid, values};

fn described(properties: &str, table: &str) -> String {
    format!(
        "[[family]]\ncode = 'f'\nname = 'f'\nproperty = [{properties}]\n\
         table = [{{ file = 't'{table} }}]"
    )
}

fn fetched(table: &str, may_have_commas: bool) -> Fetched {
    Fetched { grid: grid(table), decimals: Decimals { may_have_commas, ..Decimals::default() } }
}

#[test]
fn a_unit_takes_no_digit_from_a_number() {
    for (unit, cells, expected) in [
        ("1", "21\n0.31\n1\n101\n2.1", &["21", "0.31", "1", "101", "2.1"][..]),
        ("1/min", "3001 1/min\n21", &["3001", "21"]),
        ("mm", "21mm\n1e1", &["21", "10"]),
    ] {
        let description = described(&format!("{{ code = 'x', name = 'x', unit = '{unit}' }}"), "");
        let (library, findings) = built(&description, &format!("x\n{cells}"));
        assert_eq!(values(&library, "f", "x"), expected);
        assert_found(&findings, &[]);
    }
    let (_, findings) =
        built(&described("{ code = 'x', name = 'x', unit = '1/min' }", ""), "x\n21/min");
    assert_found(&findings, &["\"21/min\" is no plain number"]);
}

#[test]
fn the_name_tells_a_unit_from_a_symbol() {
    for (text, name, unit) in [
        ("Mass (t)", "Mass", "t"),
        ("Life (h)", "Life", "h"),
        ("Time (min)", "Time", "min"),
        ("Temp2 (F)", "Temp2", "°F"),
        ("Load (tons)", "Load", "tons"),
        ("Hardness (HRC)", "Hardness", "HRC"),
        ("Width/in", "Width", "in"),
        ("d / mm", "d", "mm"),
        ("Bore in", "Bore", "in"),
        ("Bore in inches", "Bore", "in"),
        ("Speed 1/min", "Speed", "1/min"),
    ] {
        assert_eq!(header(text), (name.to_owned(), unit.to_owned()));
    }
    for text in "Height (h)|Thickness (t)|Width (W)|Mass (m)|Load (F)|Bore (d2)|Threads/in|\
                 Threads per inch|Weight/m|life_min|Nut height m|Temp 1"
        .split('|')
    {
        assert_eq!(header(text), (text.to_owned(), String::new()));
    }
}

#[test]
fn a_sign_that_may_be_another_unit_is_an_error_or_a_warning() {
    for (text, code, unit, expected) in [
        ("Mass (t)", "x", "kg", &["is in t, and the property x in kg"][..]),
        ("Temp (F)", "x", "°C", &["is in °F, and the property x in °C"]),
        ("Load (tons)", "x", "kN", &["is in tons"]),
        ("MTBF (h)", "x", "min", &["is in h"]),
        ("Shaft in", "x", "mm", &["is in in"]),
        ("Life (h)", "h", "min", &["may be a unit, and was not taken for one: h is in min"]),
        ("MTBF (h)", "x", "", &["was not taken for one: x has none", "have no unit"]),
        ("Life (hours)", "x", "h", &[]),
        ("Height (h)", "x", "mm", &[]),
        ("Shaft (d)", "x", "mm", &[]),
        ("Rating (N)", "N", "rpm", &[]),
    ] {
        let property = format!("{{ code = '{code}', name = 'x', unit = '{unit}' }}");
        let description = described(&property, &format!(", columns = {{ '{text}' = '{code}' }}"));
        assert_found(&built(&description, &format!("{text}\n3")).1, expected);
    }
    let properties =
        "{ code = 'd', name = 'bore', unit = 'mm' }, { code = 'k', name = 'height', unit = 'mm' }";
    let description = described(properties, ", other_columns = 'ignore'");
    let (library, _) = built(&description, "Bore (in),Bore (mm),Height (h)\n1,25.4,7");
    assert_eq!(values(&library, "f", "d k"), ["25.4 7"]);
}

#[test]
fn a_point_before_three_digits_is_doubted_where_commas_may_mark_decimals() {
    let description = guess("f.csv", &grid("x (mm)|y (mm)"));
    for (rows, may_have_decimal_commas, expected) in [
        ("36.000|5", true, "36.000 (36 or 36000)"),
        ("36.000|5,5 mm", false, "36000"),
        ("1.250|0.250", true, "1.25"),
        ("1.250|5", false, "1.25"),
        ("1.250|5,5\n2|5.5", false, "1.250 (1.25 or 1250)"),
    ] {
        let fetched = fetched(&format!("x (mm)|y (mm)\n{rows}"), may_have_decimal_commas);
        let (library, _) =
            build_all(&Library::default(), &[&description], &mut |_, _| Ok(fetched.clone()));
        assert_eq!(values(&library, "f", "x")[0], expected, "{rows}");
    }
}

#[test]
fn a_least_time_is_not_in_minutes_and_a_spaced_list_is_not_one_number() {
    let properties = "{ code = 'size', name = 'size' }, { code = 'L', name = 'L', unit = 'mm' }";
    let (_, findings) =
        built(&described(properties, ", split = 'L'"), "size|L\nA|8,10,12\nB|100 120");
    assert!(findings[0].contains("\"100 120\" may be one number or a list"), "{findings:?}");

    let description = described("{ code = 'size', name = 'size' }", ", other_columns = 'read'");
    for (other, unit) in [("Time (max)", ""), ("Mass (g)", "min")] {
        let (library, _) = built(&description, &format!("size|Time (min)|{other}\nA|3|5"));
        let mut times = library.properties.values().filter(|it| it.title().starts_with("Time"));
        assert!(times.clone().next().is_some() && times.all(|it| it.unit == unit), "{other}");
    }
}

#[test]
fn a_column_of_lists_has_one_separator_and_an_empty_list_is_told_of() {
    let properties = "{ code = 'size', name = 'size' }, { code = 'L', name = 'L', unit = 'mm' }";
    let description = described(properties, ", split = 'L'");
    let (library, findings) = built(&description, "size|L\nA|10,5; 12,5\nB|10,5\nC|");
    assert_eq!(values(&library, "f", "size L"), ["A 10.5", "A 12.5", "B 10.5"]);
    assert_found(&findings, &["an empty list under L gives no part: row 4"]);

    let fetched = fetched("size|L\nB|10,5", true);
    let description = Description::parse(&description).unwrap();
    let (_, findings) =
        build_all(&Library::default(), &[&description], &mut |_, _| Ok(fetched.clone()));
    assert!(findings[0].message.contains("may be one number or a list of two"), "{findings:?}");
}

#[test]
fn rows_that_give_no_part_for_want_of_a_value_are_named() {
    let description = "[[family]]\ncode = 'f'\nfilters = ['L < most', 'd < 9']\n\
        property = [{ code = 'd' }, { code = 'L' }, { code = 'most' }]\n\
        table = [{ file = 't' }, { rows = [['d', 'L'], [3, 10], [4, 10], [9, 10]] }]";
    let (library, _) = built(description, "d,most\n3,20\n4,\n5,20\n9,");
    assert_eq!(values(&library, "f", "d"), ["3"]);
    assert_eq!(
        Parts::of(&library, family(&library, "f")).gaps,
        [
            "In f, no row of table 2 matches, so there is no part for d 5.",
            "In f, the filter `L < most` meets an empty cell, so there is no part for d 4."
        ]
    );
}

fn guessed(table: &str) -> Library {
    guess("f.csv", &grid(table)).build(&mut |_| Ok(grid(table))).0
}

#[test]
fn headers_that_differ_in_a_sign_keep_their_columns() {
    let library = guessed("d,tol+,tol-,a/b,a.b\n3,1,-2,4,5");
    assert_eq!(values(&library, "f", "tol_plus tol_minus a_b a_b_2"), ["1 -2 4 5"]);
    let description =
        described("{ code = 'tol_', name = 'tol-', unit = 'mm' }", ", other_columns = 'read'");
    assert_eq!(values(&built(&description, "tol+,tol-\n1,-2").0, "f", "tol_ tol_plus"), ["-2 1"]);
}

#[test]
fn one_padded_cell_makes_a_text_and_cells_may_give_the_unit() {
    let library = guessed("Size,L\n00,3/8in\n0,1 1/2in\n1,2in\n2,3in\n3,4in\n4,5in");
    assert_eq!(values(&library, "f", "Size L")[..2], ["00 0.375", "0 1.5"]);
}

#[test]
fn a_second_header_or_a_scale_is_refused() {
    let description = described(
        "{ code = 'Size', name = 'Size' }, { code = 'Bore', name = 'Bore', unit = 'mm' }",
        ", other_columns = 'ignore'",
    );
    for (row, expected) in [
        ("Size,Bore (in),Width (in)", &["row 3 is a second header"][..]),
        ("Size,Width (mm),Bore (mm)", &["row 3 is a second header"]),
        ("Code,ID (in),OD (in)", &["row 3 is a second header"]),
        (",in,in", &["row 3 gives units"]),
        (",mm,mm", &[]),
        ("Size,Bore (mm),Width (mm)", &[]),
        ("B,-,on request", &[]),
    ] {
        let table = format!("Size,Bore (mm),Width (mm)\nA,10,5\n{row}\nC,1,2");
        let errors = built(&description, &table).1;
        assert_found(&errors, expected);
    }
    let description = described(
        "{ code = 'n', name = 'n', unit = 'rpm' }",
        ", columns = { 'n x1000 rpm' = 'n' }",
    );
    assert_found(&built(&description, "n x1000 rpm\n5").1, &["are scaled by x1000"]);
    let scaled = description.replace("unit = 'rpm'", "unit = '1000 rpm'");
    assert_found(&built(&scaled, "n x1000 rpm\n5").1, &["nothing is converted to it"]);
}

#[test]
fn a_guessed_family_is_no_more_open_than_its_rows() {
    for (rows, expected) in [
        ("1,D\n2,D", Some("D")),
        ("1,D; export controlled\n2,D", Some("D")),
        ("1,A\n2,A", Some("A")),
        ("1,D\n2,A", None),
        ("1,D\n2,", None),
    ] {
        let description = guess("f.csv", &grid(&format!("d,distribution\n{rows}")));
        assert_eq!(description.families[0].distribution.as_deref(), expected, "{rows}");
    }
}
