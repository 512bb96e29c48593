//! Plain tables, with a description and without.

use pdml_library::description::{Description, guess, header, is_table_of_sizes};
use pdml_library::model::{Pattern, PropertyKind, ValueType};

use super::{assert_found, built, family, grid, values};

const RINGS: &str = r#"
    [[family]]
    code = "ring"
    name = "ring"
    property = [{ code = "d", name = "bore", unit = "mm" }, { code = "D", name = "outside", unit = "mm" },
                { code = "designation", name = "designation" }]
"#;

fn one_column(unit: &str, cells: &str) -> (String, Vec<String>) {
    let description = format!(
        "[[family]]\ncode = 'f'\nname = 'f'\ntable = [{{ file = 't' }}]\n\
         property = [{{ code = 'x', name = 'x', unit = '{unit}' }}]"
    );
    let (library, findings) = built(&description, &format!("x|\n{}", cells.replace(';', "\n")));
    let rows = &family(&library, "f").listings[0].tables[0].rows;
    (rows.iter().map(|it| it[0].clone().unwrap()).collect::<Vec<_>>().join(";"), findings)
}

#[test]
fn groups_side_by_side_are_read_apart_and_case_tells_columns_apart() {
    let children = r#"
        [[family]]
        code = "north"
        name = "north"
        parent = "ring"
        table = [{ file = "t" }]
        [[family]]
        code = "other"
        name = "other"
        parent = "ring"
        table = [{ file = "t", group = "south", other_columns = "ignore" }]"#;
    let table = "Size,north:D ,north:d,north:Designation,south:d,south:D,south:Designation\n\
                 M3,10,3, 0623 ,,,\nM4,–,4,618/4,4.0,9,S-4\nM5,,,,5,16,-";
    let (library, findings) = built(&format!("{RINGS}{children}"), table);
    assert_eq!(values(&library, "north", "d D designation"), ["3 10 0623", "4 - 618/4"]);
    assert_eq!(values(&library, "other", "d D designation"), ["4 9 S-4", "5 16 -"]);
    assert_eq!(family(&library, "north").listings[0].number, Some(Pattern("{designation}".into())));
    assert_found(
        &findings,
        &["family north, t: these columns give no property, and are not read: Size"],
    );
}

#[test]
fn numbers_are_read_as_people_write_them_and_never_guessed() {
    for (unit, cells, expected) in [
        ("in", "5/64;1 1/4;1-1/2\";¾;0.0600;.5 in", "0.078125;1.25;1.5;0.75;0.06;0.5"),
        ("mm", "12,5;1,250;1.200,5;12 mm;−3", "12.5;1.25;1200.5;12;-3"),
        ("rpm", "130 000;1,250;7.5;1.5E+3;１２", "130000;1250;7.5;1500;12"),
    ] {
        assert_eq!(one_column(unit, cells), (expected.to_owned(), Vec::new()));
    }
    let (cells, findings) = one_column("mm", "1,250;12 in;7");
    assert_eq!(cells, "1,250;12 in;7");
    assert_found(
        &findings,
        &["entry 1 (1,250): x: \"1,250\" is no plain number", "\"12 in\" is no plain"],
    );
}

#[test]
fn a_header_gives_its_unit_and_one_that_contradicts_the_property_gives_no_parts() {
    for (text, name, unit) in [
        ("Bore (mm)", "Bore", "mm"),
        ("Load  [kN]", "Load", "kN"),
        ("Bore（mm）", "Bore", "mm"),
        ("width_mm", "width", "mm"),
        ("Length, in", "Length", "in"),
        ("Width (B)", "Width (B)", ""),
        ("Speed (min)", "Speed (min)", ""),
        ("Made in", "Made in", ""),
    ] {
        assert_eq!(header(text), (name.to_owned(), unit.to_owned()));
    }
    let (library, findings) =
        built(&format!("{RINGS}table = [{{ file = 't' }}]"), "Bore (in),D\n1,30");
    assert_eq!(family(&library, "ring").listings, []);
    assert_found(&findings, &["\"Bore (in)\" is in in, and the property d in mm"]);
}

#[test]
fn tables_combine_under_filters_and_formulas_that_lead_to_the_context_depend_on_it() {
    let mut description =
        Description::parse(include_str!("../../../../examples/library/screws.toml")).unwrap();
    description.families.truncate(1);
    let (library, findings) = description.build(&mut |table| {
        Ok(grid(match table.split {
            Some(_) => "Screw_Type,Unit,Nominal_Sizes\nx,mm,\"1,2\"\niso4762,mm,\"8,16,16,40\"",
            None => "Size,iso4762:t,iso4762:short,iso4762:long\nM3-0.5,1,5,30\nM10-1.5,5,16,100\n#4-40,,,",
        }))
    });
    assert_eq!(findings, []);
    let mut parts = values(&library, "iso4762", "d pitch length b");
    parts.sort();
    assert_eq!(parts, ["10 1.5 16 16", "10 1.5 40 32", "3 0.5 16 16", "3 0.5 8 8"]);

    let (library, _) = built(include_str!("../../../../examples/library/bearings.toml"), "d\n1");
    let scope = library.scope(&family(&library, "tapered").id);
    let PropertyKind::ContextDependent(parameters) = &scope["life"].kind else { panic!() };
    assert_eq!(parameters.iter().map(|it| &*it.code).collect::<Vec<_>>(), ["Fa", "Fr", "n"]);
    assert_eq!(scope["p"].kind, PropertyKind::Characteristic);
}

#[test]
fn rows_with_other_markings_are_other_listings_and_a_family_inherits_its_marking() {
    let more =
        "table = [{ file = 't' }]\ndistribution = 'A'\n[[family]]\ncode = 'x'\nparent = 'ring'";
    let (library, _) = built(&format!("{RINGS}{more}"), "d,Distribution\n1,\n2,D\n3,A");
    let listings = &family(&library, "ring").listings;
    let shapes: Vec<_> =
        listings.iter().map(|it| (&*it.distribution, it.tables[0].rows.len())).collect();
    assert_eq!(shapes, [("A", 2), ("D", 1)]);
    assert_eq!(family(&library, "x").distribution, "A");
}

#[test]
fn a_bare_table_is_a_family_named_after_its_file() {
    let table =
        grid("Part No.,Bore (mm),Width (mm),Seal,Code\n6200,10,9,open,010\n6201,12,10,2RS,020");
    let description = guess("lists/ball_bearings.csv", &table);
    let (library, findings) =
        Description::parse(&description.to_toml()).unwrap().build(&mut |_| Ok(table.clone()));
    assert_eq!(findings, []);
    assert_eq!(
        values(&library, "ball bearings", "Part_No_ Bore Code"),
        ["6200 10 010", "6201 12 020"]
    );
    let properties = library.properties_of(&family(&library, "ball_bearings").id);
    let shapes: Vec<_> =
        properties.iter().map(|it| (it.title(), &*it.unit, it.domain.value_type)).collect();
    let (text, number) = (ValueType::Text, ValueType::Number);
    assert_eq!(
        shapes,
        [
            ("Part No.", "", text),
            ("Bore", "mm", number),
            ("Width", "mm", number),
            ("Seal", "", text),
            ("Code", "", text)
        ]
    );

    assert!(is_table_of_sizes(&table) && is_table_of_sizes(&grid("Size,m,s\nM2,1.6,4")));
    assert!(!is_table_of_sizes(&grid("a,b,c,d\n1,2,3,4")) && !is_table_of_sizes(&grid("1,2\n3,4")));
}

#[test]
fn a_misspelt_key_is_refused_with_its_line() {
    let fault = Description::parse("[[family]]\ncode = 'x'\ndistributon = 'D'").unwrap_err();
    assert!(fault.starts_with("line 3: unknown field `distributon`"), "{fault}");
}
