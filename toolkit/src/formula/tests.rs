use super::{Answer, Binding, Formula, Real, Scope, position_of};

struct Order;

impl Scope for Order {
    fn value(&self, name: &str) -> Binding<'_> {
        match name.to_uppercase().as_str() {
            "A" => Binding::Value("3"),
            "B" => Binding::Value("Y"),
            "CODE" => Binding::Value("010"),
            "OPEN" => Binding::Undecided,
            _ => Binding::NoSuchParameter,
        }
    }
}

fn holds(text: &str) -> Result<Option<bool>, String> {
    Formula::read(text)?.holds(&Order)
}

fn value(text: &str) -> Result<Option<String>, String> {
    Formula::read(text)?.value(&Order)
}

#[test]
fn arithmetic_is_exact_and_binds_as_usual() {
    for (text, wanted) in [
        ("0.1 + 0.2", "0.3"),
        ("A + 2 * 4 - 1", "10"),
        ("10 - A - 2", "5"),
        ("1 / A * A", "1"),
        ("-(A + 1) / 8", "-0.5"),
        ("1 / -4", "-0.25"),
        ("A - 3", "0"),
        ("ceil(1000 / 300) + floor(-0.5)", "3"),
        ("round(2.5) * round(-1.5) + abs(-1)", "-5"),
        ("max(A, 2, 2.75) + min(A; 100)", "6"),
        ("9007199254740993 + 0.000000000000000001", "9007199254740993.000000000000000001"),
    ] {
        assert_eq!(value(text), Ok(Some(wanted.to_owned())), "{text}");
    }
    assert_eq!(value("OPEN + 1"), Ok(None));
}

#[test]
fn a_condition_is_true_false_or_unknown() {
    for (text, wanted) in [
        ("b = y", Some(true)),
        ("B=X", Some(false)),
        ("B <> ‘Y’", Some(false)),
        ("A == 3.00 && A >= 3 && A ≤ 3 && !(A < 3) && not A > 3", Some(true)),
        ("B in (X, Y) and A not in (1, 2)", Some(true)),
        ("CODE = 10 and CODE <> '10' and CODE = '010'", Some(true)),
        ("A = 1 and B = X or A = 3", Some(true)),
        ("OPEN = 1", None),
        ("not OPEN = 1", None),
        ("A in (1, OPEN)", None),
        ("OPEN = 1 and B = X", Some(false)),
        ("OPEN = 1 and B = Y", None),
        ("OPEN = 1 or B = Y", Some(true)),
        ("B = X implies OPEN = 1", Some(true)),
        ("B = Y implies OPEN = 1", None),
        ("B = Y implies A = 1", Some(false)),
    ] {
        assert_eq!(holds(text), Ok(wanted), "{text}");
    }
}

#[test]
fn a_fault_says_what_is_wrong() {
    let huge = format!("{} > 0", ["999999999999"; 6].join(" * "));
    for (text, cause) in [
        ("A = 3 or COLOR = red", "COLOR is no parameter"),
        ("B = RAL-9005", "RAL is no parameter"),
        ("B > 2", "\"Y\" is no number"),
        ("OPEN", "where a comparison"),
        ("A = ", "it ends where a name or a value must stand"),
        ("A = 2,5", "it has `,` where"),
        ("B = 'Y", "not closed"),
        ("A ^ 2 = 9", "'^' has no meaning"),
        ("A / (A - 3) = 1", "divides by zero"),
        ("sqrt(A) = 1", "sqrt is none of"),
        (&huge, "more than 60 digits"),
        (&format!("{}A = 3{}", "(".repeat(21), ")".repeat(21)), "nested more than 20"),
        (&"not ".repeat(200), "nested more than 20"),
        (&"A = 3 or ".repeat(200), "more than 1000 characters"),
    ] {
        let fault = holds(text).unwrap_err();
        assert!(fault.contains(cause), "{text}: {fault}");
    }
    assert!(value("1 / A").unwrap_err().contains("1/3, which is no exact decimal"));
    assert_eq!(holds(&format!("{}A = 3{}", "(".repeat(20), ")".repeat(20))), Ok(Some(true)));
}

#[test]
fn assignments_are_separated_by_semicolons_or_commas() {
    let all = Formula::read_assignments("C=1, D=A+2; E=max(A,7); F=B; G=red;").unwrap();
    let each = |(name, formula): &(String, Formula)| {
        format!("{name}:{}", formula.value(&Order).unwrap().unwrap())
    };
    assert_eq!(all.iter().map(each).collect::<Vec<_>>(), ["C:1", "D:5", "E:7", "F:Y", "G:red"]);
    assert!(Formula::read_assignments("C=1 D=2").is_err_and(|it| it.contains("`;` must stand")));
}

struct Bearing;

impl Scope for Bearing {
    fn value(&self, name: &str) -> Binding<'_> {
        let all = [("d", "12"), ("D", "32"), ("C", "14.8"), ("radial load", "1"), ("Fa", "")];
        match position_of(name, all.iter().map(|it| it.0)) {
            Some(at) => Real::read(all[at].1).map_or(Binding::Undecided, Binding::Number),
            None => Binding::NoSuchParameter,
        }
    }
}

fn technical(text: &str) -> Result<Option<Real>, String> {
    Formula::read_technical(text)?.number(&Bearing)
}

#[test]
fn a_technical_formula_is_exact_where_it_can_be() {
    for (text, wanted, is_exact) in [
        ("(c / [radial load])^3 * 1e6 / (60 * 3000)", "18009.9555556", true),
        ("C ** (10/3)", "7959.2543718", false),
        ("D - d", "20", true),
        ("-2^2 + 2^3^2 + 2^-1", "508.5", true),
        ("8^(2/3) + sqrt(6.25) + (-2)^3", "-1.5", true),
        ("1.5E-3 + 1e+2-1", "99.0015", true),
        ("sqrt(2)", "1.41421356237", false),
        ("floor(sqrt(3)^2) + mod(-7, 3)", "5", true),
        ("ln(exp(2)) + log10(1000) + log2(8)", "8", false),
        ("sin(pi) + cos(radians(90))", "0", false),
        ("degrees(atan2(1, 1) + asin(0.5) + acos(1) + atan(tan(0)))", "75", false),
        ("if(d > 20, 1 / 0, if(sqrt(2)^2 = 2, 7, Fa))", "7", true),
        ("1e50 * 1e50 / 1e99", "10", false),
    ] {
        let number = technical(text).unwrap().unwrap();
        assert_eq!((number.to_string().as_str(), number.is_exact()), (wanted, is_exact), "{text}");
    }
    assert_eq!(technical("if(Fa > 0, 1, 2)"), Ok(None));
    let choice = Formula::read_technical("if(d < D, '010', 'no')").unwrap();
    assert_eq!(choice.answer(&Bearing), Ok(Some(Answer::Text("010".to_owned()))));
}

#[test]
fn a_technical_formula_never_comes_to_infinity() {
    for (text, cause) in [
        ("1 / sin(pi)", "divides by zero"),
        ("0 ^ -1", "divides by zero"),
        ("mod(1, 0)", "divides by zero"),
        ("9^9^9", "too large"),
        ("exp(1000)", "too large"),
        ("sqrt(d - D)", "a root of -20"),
        ("ln(0)", "not above zero"),
        ("tan(pi / 2)", "right angle"),
        ("asin(2)", "no angle has"),
        ("log(2)", "ln, log10"),
        ("atan2(1)", "two numbers"),
        ("if(d > 1, 2)", "a condition and two values"),
        ("if(d = [no such], 1, 2)", "no such is no parameter"),
        ("[radial load", "not closed"),
        (&format!("{}1", "1^".repeat(30)), "nested more than 20"),
    ] {
        let fault = technical(text).unwrap_err();
        assert!(fault.contains(cause), "{text}: {fault}");
    }
}
