//! The parts that an exchange file implies by domains, tables and functions.

use pdml_library::model::Library;
use pdml_library::part21;

use super::exchanging::file;
use super::{assert_found, assert_reads_back, family, values};

/// The class `C` has the real `d` (#10), the whole `l` (#20), the real `w` (#30) and the text `s`
/// (#40). Each one's semantics, variable and role follow it, at 2, 3 and 5. #60 is a table of `d`,
/// `w` and `s`. #70 takes `d` from it, and #80 is the guard `d > 2`. #100 + n is the number n.
fn dictionary() -> String {
    let properties = [(1, "d", "REAL"), (2, "l", "INT"), (3, "w", "REAL"), (4, "s", "STRING")];
    let properties = properties.map(|(n, code, kind)| {
        format!(
            "#{n}0=PROPERTY_BSU('{code}','1',#2);#{n}1=NON_DEPENDENT_P_DET(#{n}0,$,'1',#3,TEXT(''),$,$,$,$,(),$,$,#{n}6,$);
             #{n}2=SELF_PROPERTY_VALUE_SEMANTICS(#{n}0,$);#{n}3=REAL_NUMERIC_VARIABLE();#{n}4=ENVIRONMENT(#{n}3,#{n}2);
             #{n}5=OPT_OR_MAND_PROPERTY_BSU(#{n}0,.F.,.T.);#{n}6={kind}_TYPE('');"
        )
    });
    let numbers = [0, 1, 2, 3, 4, 6, 9].map(|n| format!("#10{n}=INT_LITERAL({n});"));
    "#1=SUPPLIER_BSU('S',*);#2=CLASS_BSU('C','1',#1);#3=ITEM_NAMES(LABEL('n'),(),$,$,$);#5=OTHERS();
     #4=COMPONENT_CLASS(#2,$,'1',#3,TEXT(''),$,$,$,$,(#10,#20,#30,#40),(),$,(),(),$);
     #60=TABLE_LITERAL(#61);#61=TABLE_BSU('T','1',#2);#62=TABLE_ELEMENT(#61,$,'1',#3,TEXT(''),$,$,*,(#12,#32,#42),(#12));
     #63=TABLE_CONTENT(#61,*,(#64,#65,#66),'1','2001-01-01');#64=REAL_COLUMN((1.,2.,3.),$);
     #65=REAL_COLUMN((2.,#67,4.5),$);#66=STRING_COLUMN(('0805','1E3','4.10'),$);#67=NULL_VALUE();
     #70=DOMAIN_RESTRICTION((#12),(),(#71),$);#71=GUARDED_SIMPLE_DOMAIN(#5,#72);#72=TABLE_DEFINED_DOMAIN(#60);
     #80=COMPARISON_GREATER((#13,#102));#110=REAL_LITERAL(0.5);#111=REAL_LITERAL(1.E9);"
        .to_owned()
        + &properties.concat()
        + &numbers.concat()
}

/// As `#{id}`. Each case is a guard and a domain.
fn restriction(id: usize, kind: &str, words: &str, cases: &[(&str, &str)]) -> String {
    let ids = || (0..cases.len()).map(|at| id + 1 + 2 * at);
    let guarded = ids().zip(cases).map(|(id, (guard, domain))| {
        format!("#{id}=GUARDED_SIMPLE_DOMAIN({guard},#{0});#{0}={domain};", id + 1)
    });
    let all = ids().map(|it| format!("#{it}")).collect::<Vec<_>>().join(",");
    format!("#{id}={kind}DOMAIN_RESTRICTION({words},({all}),$);") + &guarded.collect::<String>()
}

fn extension(domains: &str, functions: &str, key: &str) -> String {
    format!(
        "#9=ITEM_CLASS_EXTENSION(#2,(),(),(),'1','1',(),(),*,*,*,({domains}),({functions}),(),(),({key}),(),(),.F.,$,$,$,$,(),$,(),());"
    )
}

/// With the findings, but for that on the instances which a test does not use.
fn read(data: &str) -> (Library, Vec<String>) {
    let (library, findings) = part21::read(file("x", data).as_bytes()).unwrap();
    let findings = findings.iter().map(ToString::to_string);
    (library, findings.filter(|it| !it.contains("are not read")).collect())
}

fn parts(data: &[&str], words: &str) -> String {
    let (library, findings) = read(&(dictionary() + &data.concat()));
    assert_found(&findings, &[]);
    assert_reads_back(&library);
    values(&library, "C", words).join(", ")
}

#[test]
fn a_range_gives_its_steps() {
    let range = |words, range: &str| {
        restriction(200, "", words, &[("#5", &format!("CONSTANT_RANGE_DEFINED_DOMAIN({range})"))])
    };
    let (of_d, of_l) = ("(#12),()", "(#22),()");
    assert_eq!(
        parts(&[&range(of_l, "#102,#109,#103"), &extension("#200", "", "#25")], "l"),
        "2, 5, 8"
    );
    assert_eq!(parts(&[&range(of_l, "#110,#102,$"), &extension("#200", "", "#25")], "l"), "1, 2");
    let halves = range(of_d, "#101,#102,#110");
    assert_eq!(parts(&[&halves, &extension("#200", "", "#15")], "d"), "1, 1.5, 2");
    let odd = range(of_d, "#101,#109,#102");
    assert_eq!(parts(&[&odd, &extension("#70,#200", "", "#15")], "d"), "1, 3");

    for (bounds, cause) in [
        ("#101,#102,$", "d may take more values than can be listed"),
        ("#101,#102,#100", "has the step 0"),
        ("#101,#111,#101", "more than 10000 values"),
        ("1,2,$", "lacks its attribute 1"),
        ("#101,#23,#101", "cannot be worked out"),
    ] {
        let (library, findings) =
            read(&[dictionary(), range(of_d, bounds), extension("#200", "", "#15")].concat());
        assert_eq!(family(&library, "C").listings, []);
        assert_found(&findings, &[cause]);
    }
}

#[test]
fn a_range_may_go_by_other_values_and_by_guards() {
    let from_d = ("#5", "VARIABLE_RANGE_DEFINED_DOMAIN(#13,#104,#102)");
    let lengths = restriction(200, "", "(#22),(#12)", &[from_d]);
    let both = extension("#200,#70", "", "#25,#15");
    assert_eq!(parts(&[&lengths, &both], "d l"), "1 1, 1 3, 2 2, 2 4, 3 3");

    let own = restriction(
        300,
        "",
        "(#12),()",
        &[("#5", "CONSTANT_RANGE_DEFINED_DOMAIN(#102,#103,#101)")],
    );
    assert_eq!(parts(&[&lengths, &own, &both.replace("#70", "#300")], "d l"), "2 2, 2 4, 3 3");

    let nine = ("#80", "LIBRARY_EXPRESSION_DEFINED_VALUE(#109)");
    let lengths = restriction(200, "", "(#22),(#12)", &[from_d, nine]);
    assert_eq!(parts(&[&lengths, &both], "d l"), "1 1, 1 3, 2 2, 2 4, 3 9");
    let lengths = restriction(200, "", "(#22),(#12)", &[nine, ("#5", "NULL_DEFINED_VALUE()")]);
    assert_eq!(parts(&[&lengths, &both], "d l"), "3 9");
}

#[test]
fn a_function_decides_although_the_domains_table_has_its_column() {
    let (table, absent) = ("TABLE_DEFINED_VALUE(#60)", "NULL_DEFINED_VALUE()");
    let nine = "LIBRARY_EXPRESSION_DEFINED_VALUE(#109)";
    for (cases, expected) in [
        (&[("#5", table)][..], "2, -, 4.5"),
        (&[("#5", nine)], "9, 9, 9"),
        (&[("#5", table), ("#80", nine)], "2, -, 9"),
        (&[("#5", nine), ("#80", absent)], "9, 9, -"),
        (&[("#5", absent), ("#80", table)], "-, -, 4.5"),
        (&[("#5", nine), ("#81", table)], "2, -, 9"),
    ] {
        let function = restriction(200, "FUNCTIONAL_", "(#32),(#12)", cases);
        let data = [&function, "#81=NOT_EXPRESSION(#80);", &extension("#70", "#200", "#15")];
        assert_eq!(parts(&data, "w"), expected, "{cases:?}");
    }
}

#[test]
fn a_text_that_is_looked_up_stays_a_text() {
    let range = restriction(
        200,
        "",
        "(#12),()",
        &[("#5", "CONSTANT_RANGE_DEFINED_DOMAIN(#101,#103,#101)")],
    );
    let lookup =
        restriction(300, "FUNCTIONAL_", "(#42),(#12)", &[("#5", "TABLE_DEFINED_VALUE(#60)")]);
    assert_eq!(
        parts(&[&range, &lookup, &extension("#200", "#300", "#15")], "s"),
        "0805, 1E3, 4.10"
    );
}

#[test]
fn a_domain_takes_only_its_own_columns_of_a_join() {
    let join = "#90=NATURAL_JOIN_EXPRESSION((#60,#91));#91=TABLE_LITERAL(#92);#92=TABLE_BSU('U','1',#2);
        #93=TABLE_ELEMENT(#92,$,'1',#3,TEXT(''),$,$,*,(#12,#22),(#12,#22));#94=TABLE_CONTENT(#92,*,(#95,#96),'1','');
        #95=REAL_COLUMN((1.,1.,3.,7.),$);#96=INTEGER_COLUMN((5,6,6,8),$);";
    let lengths = |words| restriction(200, "", words, &[("#5", "TABLE_DEFINED_DOMAIN(#90)")]);
    assert_eq!(parts(&[join, &lengths("(#22),()"), &extension("#200", "", "#25")], "l"), "5, 6");
    let data = [join, &lengths("(#22),(#12)"), &extension("#70,#200", "", "#15,#25")];
    assert_eq!(parts(&data, "d l s"), "1 5 0805, 1 6 0805, 3 6 4.10");
}

#[test]
fn a_draft_file_gives_its_parts_without_the_dictionary_above_it() {
    let draft = "#9=ITEM_CLASS_EXTENSION(#2,*,*,*,(),(),(#70),(),(),(),(),(),'1','1',(),(#15),(),(),.T.,$,$,$,$,(),$,(),());";
    assert_eq!(parts(&[draft], "d s"), "1 0805, 2 1E3, 3 4.10");

    let bare =
        dictionary().replace("$,(#10,#20,#30,#40)", "#6,()").replace("NON_DEPENDENT_P_DET", "X");
    let (library, findings) = read(&format!("{bare}{draft}#6=CLASS_BSU('above','1',#1);"));
    assert_found(&findings, &[]);
    assert_eq!(values(&library, "C", "d s"), ["1 0805", "2 1E3", "3 4.10"]);

    let (_, findings) = read(&(dictionary() + "#9=ITEM_CLASS_EXTENSION(#2,(#70));"));
    assert_found(&findings, &["are in no known order"]);
}

#[test]
fn the_views_that_methods_make_are_said_to_be_left_out() {
    let model = "#9=FUNCTIONAL_MODEL_CLASS_EXTENSION(#2,(),(),(),'1','1',(),(),*,*,*,(),(),(),$,(#15),(),(),(),(),(#8),$,$,(),$);#8=METHOD($,$,$);";
    assert_found(&read(&(dictionary() + model)).1, &["its methods make are left out"]);
}

#[test]
fn a_small_file_cannot_spell_endless_work() {
    let rows = vec!["1."; 300].join(",");
    let same = dictionary()
        .replace("(1.,2.,3.)", &format!("({rows})"))
        .replace("(#64,#65,#66)", "(#64,#64,#64)")
        .replace("DOMAIN(#60)", "DOMAIN(#90)");
    let join = "#90=NATURAL_JOIN_EXPRESSION((#60,#60,#60,#60));";
    let (_, findings) = read(&[&same, join, &extension("#70", "", "#15")].concat());
    assert_found(&findings, &["the file implies more than"]);
}
