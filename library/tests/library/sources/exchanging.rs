//! ISO 10303-21 files.

use pdml_library::model::Library;
use pdml_library::part21;

use super::{assert_found, assert_reads_back, built, family, values};

const EVERYTHING: &str = r#"
    supplier = "O'Brien"
    supplier_name = "Ø \\ 螺栓 𝛑"
    distribution = "D"
    [[family]]
    supplier = "ISO"
    code = "standard"
    property = [{ code = "rho", name = { de = "Dichte", en = "density" }, unit = "kg/m^3", symbol = "ρ" }]
    [[family]]
    code = "pin.1"
    name = "pin"
    synonyms = ["dowel"]
    case_of = ["standard"]
    number = "P{d}-{steel}"
    cage = "0DEM1"
    files = ["models/{d}.stp"]
    filters = ["steel in (A2, 'A 4') implies d != 2", "round(d) < 9", "not (hard = true and d > 2)"]
    property = [
      { code = "d", unit = "in", min = 0, max = 9 },
      { code = "steel", values = ["A2", { code = "A 4", name = "marine" }] },
      { code = "count", type = "integer", values = [1, 2] },
      { code = "hard", type = "boolean" },
      { code = "load-case", unit = "kN", context = true, default = 1 },
      { code = "a", formula = "-(d - 1) ^ 2 - (d - -2) / (3 / d) + atan(pi) * min(d, 4) + mod(d, 2)" },
      { code = "b", formula = "if(d > 1, floor(a), load_case)" },
      { code = "c" },
    ]
    derive = [{ property = "c", when = "d >= 2", formula = "sqrt(d)" }, { property = "c", formula = "1e-3" }]
    rule = [{ holds = "ceil(load_case) < d" }, { holds = "load_case <= 2 * d", reason = "it breaks" }]
    table = [
      { rows = [["d", "hard", "rho"], [1, "yes", 7850], [2.5, "no", ""], [3, "", "heavy"]] },
      { rows = [["steel", "count"], ["A2", 1], ["A 4", 2]] },
    ]
    [[family]]
    code = "listed"
    parent = "pin.1"
    table = [{ rows = [["d", "steel", "hard", "distribution"], [-0.5, "A2", true, "E"], ["wide", "", "", ""]] }]
"#;

const DICTIONARY: &str = "#1=SUPPLIER_BSU('S',*);#2=CLASS_BSU('C','001',#1);
    #3=ITEM_NAMES(LABEL('n'),(),$,$,$);#4=COMPONENT_CLASS(#2,$,'1',#3,TEXT(''),$,$,$,$,(#10,#20),(),$,(),(),$);
    #10=PROPERTY_BSU('d','1',#2);#11=NON_DEPENDENT_P_DET(#10,$,'1',#3,TEXT(''),$,$,$,$,(),$,$,#12,$);#12=INT_TYPE('');
    #20=PROPERTY_BSU('l','1',#2);#21=NON_DEPENDENT_P_DET(#20,$,'1',#3,TEXT(''),$,$,$,$,(),$,$,#12,$);
    #13=SELF_PROPERTY_VALUE_SEMANTICS(#10,$);#14=INT_NUMERIC_VARIABLE();#15=ENVIRONMENT(#14,#13);
    #23=SELF_PROPERTY_VALUE_SEMANTICS(#20,$);#16=OPT_OR_MAND_PROPERTY_BSU(#10,.F.,.T.);#5=OTHERS();";

/// The diameters 2 to 4, and a length that `#50` gives where `#40` holds, and that is else 9.
const IMPLICIT: &str = "#30=DOMAIN_RESTRICTION((#13),(),(#31),$);#31=GUARDED_SIMPLE_DOMAIN(#5,#32);
    #32=CONSTANT_RANGE_DEFINED_DOMAIN(#44,#45,$);#44=INT_LITERAL(2);#45=INT_LITERAL(4);#33=INT_LITERAL(9);#34=LIBRARY_EXPRESSION_DEFINED_VALUE(#33);
    #35=GUARDED_FUNCTIONAL_DOMAIN(#5,#34);#36=LIBRARY_EXPRESSION_DEFINED_VALUE(#50);#37=GUARDED_FUNCTIONAL_DOMAIN(#40,#36);
    #38=FUNCTIONAL_DOMAIN_RESTRICTION((#23),(#13),(#35,#37),$);#40=ODD_FUNCTION(#14);
    #41=STRING_LITERAL('M');#46=STRING_LITERAL('1I');#42=FORMAT_FUNCTION((#14,#46));#43=CONCAT_EXPRESSION((#41,#42));
    #39=ITEM_CLASS_EXTENSION(#2,(),(),(),'1','1',(),(),*,*,*,(#30),(#38),(),(),(#16),(),(),.F.,#43,$,$,$,(),$,(),());";

pub fn file(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_SCHEMA(('{schema}'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;"
    )
}

fn read(data: &str) -> (Library, Vec<String>) {
    let (library, findings) =
        part21::read(file("x", &format!("{DICTIONARY}{data}")).as_bytes()).unwrap();
    (library, findings.iter().map(ToString::to_string).collect())
}

#[test]
fn all_that_a_description_can_say_reads_back_the_same() {
    let file = assert_reads_back(&built(EVERYTHING, "").0);
    let entities = "ITEM_CLASS_CASE_OF TRANSLATED_LABEL DERIVED_UNIT( CONDITION_DET =DEPENDENT_P_DET RDB_TABLE_CONTENT \
                    PREDICATE_DEFINED_DOMAIN GUARDED_FUNCTIONAL_DOMAIN POWER_EXPRESSION LIB_ITEM_INSTANCE CONCAT_EXPRESSION";
    entities.split(' ').for_each(|entity| assert!(file.contains(entity), "{entity}"));
    // Only what the standard cannot say is left to a remark.
    assert!(file.contains("floor(a)") && !file.contains("sqrt(") && !file.contains("atan("));
    assert_reads_back(&Library::default());
}

#[test]
fn a_formula_keeps_its_value_in_its_usual_spelling() {
    let (library, _) = built(EVERYTHING, "");
    let pin = family(&library, "pin");
    let formula = &pin.derivations.iter().find(|it| it.property == "a").unwrap().cases[0].formula;
    assert_eq!(formula, "-(d - 1) ^ 2 - (d - -2) / (3 / d) + atan(pi) * min(d, 4) + mod(d, 2)");
    assert_eq!(pin.listings[0].filters[0], "not (steel in ('A2', 'A 4')) or d <> 2");
}

#[test]
fn ranges_and_guards_imply_parts() {
    let (library, findings) = read(&format!("{IMPLICIT}#50=MULT_EXPRESSION((#14,#14,#33));"));
    assert_found(&findings, &[]);
    assert_eq!(values(&library, "C", "d l"), ["2 9", "3 81", "4 9"]);
    assert_eq!(family(&library, "C").listings[0].number.as_ref().unwrap().0, "M{d}");
    assert_reads_back(&library);
}

#[test]
fn what_is_not_understood_is_named_and_gives_no_wrong_parts() {
    for (expression, cause) in [
        ("#50=LENGTH_FUNCTION(#41);", "#50, a LENGTH_FUNCTION, is not understood"),
        ("#50=PLUS_EXPRESSION((#50,#50));", "more than 500 terms, or holds itself"),
        ("#50=TABLE_LITERAL(#2);", "#50, a TABLE_LITERAL, is not understood"),
        ("", "#36, a LIBRARY_EXPRESSION_DEFINED_VALUE, lacks its attribute 1"),
    ] {
        let (library, findings) = read(&format!("{IMPLICIT}{expression}#60=MESSAGE($);"));
        assert_eq!(family(&library, "C").listings, []);
        assert!(findings[0].contains(cause) && findings[1].contains("1 MESSAGE"), "{findings:#?}");
    }
}

#[test]
fn listed_instances_bear_their_numbers_and_the_nominal_level() {
    let (library, findings) = read(
        "#30=INT_LEVEL_SPEC_VALUE((1,2,$,3));#31=PROPERTY_VALUE(#30,#10);#32=PROPERTY_VALUE(INTEGER_VALUE(7),#20);
         #33=LIB_COMPONENT_INSTANCE(#2,(#31),(),'P-1',$,$,$,.T.,$);#34=LIB_COMPONENT_INSTANCE(#2,(#32),(),'P-2',$,$,$,.T.,$);
         #35=EXPLICIT_ITEM_CLASS_EXTENSION(#2,(),(),(),'1','1',(),(),(#10),(#33,#34),.F.,$,$,(),$,(),());",
    );
    assert_eq!(values(&library, "C", "supplier_identification d l"), ["P-1 2 -", "P-2 - 7"]);
    assert_found(&findings, &["#31: d: only one of its levels"]);
}

#[test]
fn a_number_in_a_format_that_is_not_applied_is_left_out() {
    let (library, findings) =
        read(&format!("{}#50=INT_LITERAL(1);", IMPLICIT.replace("1I", "03I")));
    assert_eq!(family(&library, "C").listings[0].number, None);
    assert!(findings[0].contains("no numbers, since the format of #42"), "{findings:#?}");
}

/// One part, whose `d` is `#30`.
const ONE_PART: &str =
    "#31=PROPERTY_VALUE(#30,#10);#33=LIB_COMPONENT_INSTANCE(#2,(#31),(),$,$,$,$,.T.,$);
    #35=EXPLICIT_ITEM_CLASS_EXTENSION(#2,(),(),(),'1','1',(),(),(#10),(#33),.F.,$,$,(),$,(),());";

fn with_type(data_type: &str, data: &str) -> (Library, Vec<String>) {
    let data = DICTIONARY.replace("#12=INT_TYPE('');", data_type) + data;
    let (library, findings) = part21::read(file("x", &data).as_bytes()).unwrap();
    (library, findings.iter().map(ToString::to_string).collect())
}

#[test]
fn a_bound_is_not_taken_for_the_value() {
    for (declared, levels, value, warning) in [
        (".MIN.,.MAX.", "1,$,$,$", "1..", "bounds and no nominal value"),
        (".MIN.,.MAX.", "$,$,$,3", "..3", "bounds and no nominal value"),
        (".MIN.,.MAX.", "1,$,$,3", "1..3", "bounds and no nominal value"),
        (".MAX.", "$,$,$,3", "3", "its values are maximums"),
    ] {
        let (library, findings) = with_type(
            &format!("#12=LEVEL_TYPE(({declared}),#9);#9=INT_TYPE('');"),
            &format!("{ONE_PART}#30=INT_LEVEL_SPEC_VALUE(({levels}));"),
        );
        assert_eq!(values(&library, "C", "d"), [value]);
        assert_found(&findings, &[warning]);
    }
}

#[test]
fn a_unit_keeps_its_case_and_does_not_pass_for_another_of_its_name() {
    for (unit, factor, base, expected) in [
        ("CONVERSION_BASED_UNIT(*,'Nm',#7)", "1.", "$,.JOULE.", "Nm"),
        ("NON_SI_UNIT(*,'MWh')", "1.", "$,.JOULE.", "MWh"),
        (
            "(CONVERSION_BASED_UNIT('INCH',#7)LENGTH_UNIT()NAMED_UNIT(*))",
            "25.4",
            ".MILLI.,.METRE.",
            "INCH",
        ),
        ("CONVERSION_BASED_UNIT(*,'degree',#7)", "0.01745", "$,.RADIAN.", "degree"),
        ("CONVERSION_BASED_UNIT(*,'ounce',#7)", "31.1", "$,.GRAM.", "ounce of 31.1 g"),
    ] {
        let (library, _) = with_type(
            &format!(
                "#12=REAL_MEASURE_TYPE('',#9);#9=DIC_UNIT(#8,$);#8={unit};
                 #7=MEASURE_WITH_UNIT(NUMERIC_MEASURE({factor}),#6);#6=SI_UNIT(*,{base});"
            ),
            "",
        );
        assert_eq!(library.scope(&family(&library, "C").id)["d"].unit, expected);
    }
}

#[test]
fn two_values_of_one_property_are_left_out() {
    let twice = ONE_PART.replace("(#30,", "(INTEGER_VALUE(1),").replace("(#31)", "(#31,#32)");
    let (library, findings) = read(&format!("{twice}#32=PROPERTY_VALUE(INTEGER_VALUE(2),#10);"));
    assert_eq!(values(&library, "C", "d"), ["-"]);
    assert_found(&findings, &["d: a part has two values"]);
}

#[test]
fn a_view_has_its_control_variables_and_a_class_of_another_edition_is_refused() {
    let (library, findings) = read(
        "#30=CLASS_BSU('V','1',#1);#31=FUNCTIONAL_VIEW_CLASS(#30,$,'1',#3,TEXT(''),$,$,$,$,*,(),$,(#10),(#20));
         #32=CLASS_BSU('N','1',#1);#33=ITEM_CLASS(#32,$,'1',$,$,$,#3,TEXT(''),$,$,$,#2,());",
    );
    assert_eq!(family(&library, "V").properties.len(), 2);
    assert_found(&findings, &["#33, a ITEM_CLASS, are in no known order"]);
    assert!(assert_reads_back(&library).contains(",*,(),$,(),(#"));
}

#[test]
fn what_is_written_has_the_attributes_of_the_schema() {
    let counts = "ITEM_CLASS 15 ITEM_CLASS_CASE_OF 25 NON_DEPENDENT_P_DET 14 CONDITION_DET 14 DEPENDENT_P_DET 15 \
        ITEM_CLASS_EXTENSION 27 EXPLICIT_ITEM_CLASS_EXTENSION 17 LIB_ITEM_INSTANCE 9 LIBRARY 16 RDB_TABLE_ELEMENT 10 \
        RDB_TABLE_CONTENT 5 BOOLEAN_COLUMN 1 REAL_COLUMN 2 DOMAIN_RESTRICTION 4 LABEL_WITH_LANGUAGE 2";
    let synonym = EVERYTHING.replace("symbol =", "synonyms = ['mass density'], symbol =");
    let file = assert_reads_back(&built(&synonym, "").0);
    for pair in counts.split(' ').collect::<Vec<_>>().chunks(2) {
        let (_, rest) = file.split_once(&format!("={}(", pair[0])).expect(pair[0]);
        let (mut depth, mut is_quoted, mut count) = (0, false, 1);
        for sign in rest.lines().next().unwrap().chars() {
            is_quoted ^= sign == '\'';
            match sign {
                '(' if !is_quoted => depth += 1,
                ')' if !is_quoted => depth -= 1,
                ',' if !is_quoted && depth == 0 => count += 1,
                _ => {}
            }
        }
        assert_eq!(count.to_string(), pair[1], "{}", pair[0]);
    }
    assert!(file.contains("=BOOLEAN_COLUMN((BOOLEAN_VALUE(.T.),BOOLEAN_VALUE(.F.),#"));
}

#[test]
fn a_library_is_told_from_a_product_by_its_content() {
    assert!(part21::is_library(file("example_schema", DICTIONARY).as_bytes()));
    let product = "#1=PRODUCT('ISO 13584 CLASS_BSU','','',());#2=PRODUCT_DEFINITION('','',$,$);";
    assert!(!part21::is_library(file("AUTOMOTIVE_DESIGN", product).as_bytes()));
}
