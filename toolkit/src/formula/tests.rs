use super::{Binding, Formula, Scope};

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
