//! Markings, and the rights that pass them.
#![cfg(test)]

use pdml_toolkit::marking::{Clearance, Marking};

fn rights(text: &str) -> Clearance {
    text.parse().unwrap()
}

fn all_rights() -> Clearance {
    rights(&Clearance::rights().collect::<Vec<_>>().join(","))
}

#[test]
fn each_marking_needs_exactly_its_own_rights() {
    for (text, needs) in [
        ("A", ""),
        ("Distribution Statement A. Approved for public release; distribution is unlimited.", ""),
        ("", "unmarked"),
        ("d", "D"),
        ("B/D", "B,D"),
        ("A/D", "D"),
        ("A, export controlled", "export"),
        ("Dist. C", "C"),
        ("D; Export-Controlled; limited rights", "D,export,limited"),
        ("C; restricted rights", "C,limited"),
        ("E; GPR", "E,government-purpose"),
        ("X", "unmarked,export"),
        ("limited rights, no foreign release, nuclear", "unmarked,limited,noforn,nuclear"),
    ] {
        let (marking, needs) = (Marking::read(text), rights(needs));
        assert!(needs.admits(marking), "{text}");
        for lacking in needs.held() {
            let others: Vec<&str> = Clearance::rights().filter(|it| *it != lacking).collect();
            assert!(!rights(&others.join(",")).admits(marking), "{text} without {lacking}");
        }
        assert_eq!(Marking::read(&marking.to_field()), marking, "{text}");
    }
}

#[test]
fn no_right_passes_a_marking_that_is_not_understood() {
    for text in ["G", "N/A", "U", "L", "security class 02", "classified", "#REF!", "A, secret", "-"]
    {
        assert!(!all_rights().admits(Marking::read(text)), "{text}");
        assert!(Clearance::EVERYTHING.admits(Marking::read(text)), "{text}");
    }
    for (name, value) in [("security level", "C"), ("security level", "S"), ("data rights", "Q")] {
        assert!(!all_rights().admits(Marking::of_property(name, value)), "{name} {value}");
    }
}

#[test]
fn a_flag_restricts_unless_it_plainly_says_no() {
    for (name, value, shown) in [
        ("export control", "N", "Distribution A"),
        ("export control", "ITAR", "Distribution A; export controlled"),
        ("export control", "?", "Distribution A; export controlled"),
        ("data rights", "U", "Distribution A"),
        ("data rights", "L", "Distribution A; limited rights"),
        ("security level", "N", "Distribution A"),
        ("foreign release barred", "Y", "Distribution A; no foreign release"),
        ("status", "Y", "Distribution A"),
    ] {
        assert_eq!(Marking::of_property(name, value).to_string(), shown, "{name} {value}");
    }
}

#[test]
fn rights_are_read_in_any_case_and_a_wrong_one_is_named() {
    assert_eq!(rights("d, a Export").to_string(), "A,D,export");
    let refusal = "A,G".parse::<Clearance>().unwrap_err().to_string();
    assert!(refusal.starts_with("\"G\" is not a right. The rights are A, B, C"), "{refusal}");
    assert!("everything".parse::<Clearance>().is_err());
}

#[test]
fn a_bare_letter_reads_as_its_statement_does() {
    for letter in 'A'..='G' {
        let statement = Marking::read(&format!("Distribution {letter}"));
        assert_eq!(Marking::read(&letter.to_string()), statement, "{letter}");
    }
    assert_eq!(Marking::read(""), Marking::read(" "));
}
