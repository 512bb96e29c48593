#![cfg(test)]

use std::collections::HashSet;

use pdml_toolkit::identifier::{
    Cage, DocumentNumber, IdentifierError, Key, KeyKind, LONGEST_QUERY, PartNumber, Query, Serial,
    StockNumber, fold, is_placeholder, is_rounded, natural_order, printable, same_but_for_spelling,
    tidy,
};

fn nsn(text: &str) -> StockNumber {
    StockNumber::parse(text).unwrap()
}

fn part(text: &str) -> PartNumber {
    PartNumber::new(text).unwrap()
}

fn asks_for(typed: &str, kind: KeyKind, value: &str) -> bool {
    Query::parse(typed).unwrap().keys().contains(&Key { kind, value: value.to_owned() })
}

mod stock_numbers {
    use super::*;

    #[test]
    fn an_nsn_is_the_same_however_it_is_typed() {
        for typed in [
            "5310-00-637-9541",
            "5310006379541",
            "5310 00 637 9541",
            "5310.00.637.9541",
            "5310-006379541",
            "5310 - 00 - 637 - 9541",
            "5310\u{2013}00\u{2013}637\u{2013}9541",
            "5310\u{2011}00\u{2212}637\u{2014}9541",
            "5310\u{A0}00\u{202F}637\u{A0}9541\u{A0}",
            "\u{FEFF} 5310-00-637-9541\r\n",
            "\u{2066}5310-00-637-9541\u{2069}",
            "５３１０－００－６３７－９５４１",
            "5310-0-637-9541",
            "5310-637-9541",
            "53106379541",
            "5310-00-637-9541 SX",
            "5310006379541sx",
            "'5310006379541",
            "5310006379541.0",
            "5,310,006,379,541.00",
        ] {
            assert_eq!(nsn(typed).to_string(), "5310-00-637-9541", "{typed}");
            assert!(asks_for(typed, KeyKind::Nsn, "006379541"), "{typed}");
        }
    }

    #[test]
    fn a_niin_gets_back_its_lost_zeros() {
        for typed in [
            "006379541",
            "00-637-9541",
            "6379541",
            "637-9541",
            "0-637-9541",
            "6379541.0",
            "6,379,541",
        ] {
            let niin = nsn(typed);
            assert_eq!((niin.to_string().as_str(), niin.class()), ("00-637-9541", None), "{typed}");
        }
    }

    #[test]
    fn the_niin_alone_is_the_key() {
        let number = nsn("5310-99-637-9541");
        assert_eq!((number.class(), number.country()), (Some("5310"), Some("99")));
        assert_eq!(number.key(), nsn("5365-99-637-9541").key());
        assert_eq!(number.key(), nsn("996379541").key());
        assert_ne!(number.key(), nsn("5310-00-637-9541").key());
    }

    #[test]
    fn a_number_with_letters_is_local() {
        for (typed, shown) in [
            ("2340-DS-CAR-T000", "2340-DS-CAR-T000"),
            ("2340dscart000", "2340-DS-CAR-T000"),
            ("1005-01-D17-2240", "1005-01-D17-2240"),
            ("4730LLQJ07784", "4730-LL-QJ0-7784"),
            ("5820-00-RAD-IO", "5820-00-RAD-IO"),
        ] {
            let local = nsn(typed);
            assert!(local.is_local() && local.country().is_none(), "{typed}");
            assert_eq!((local.to_string().as_str(), local.class()), (shown, shown.get(..4)));
        }
    }

    #[test]
    fn local_numbers_of_two_classes_are_two_items() {
        assert_ne!(nsn("5820-00-RAD-IO").key(), nsn("5895-00-RAD-IO").key());
    }

    #[test]
    fn a_rounded_number_is_refused_with_advice() {
        for typed in ["5.31001E+12", "5,31001e+12", " 5E+12 "] {
            let refusal = StockNumber::parse(typed).unwrap_err();
            assert!(matches!(refusal, IdentifierError::Rounded(_)), "{typed}");
            assert!(refusal.to_string().contains("Format the column as text"));
            for query in [typed.to_owned(), format!("NSN {typed}")] {
                assert!(
                    matches!(Query::parse(&query), Err(IdentifierError::Rounded(_))),
                    "{query}"
                );
            }
        }
        assert!(!is_rounded("1E234") && !is_rounded("A&E+12") && !is_rounded("E+"));
    }

    #[test]
    fn digits_are_not_invented_for_what_is_no_stock_number() {
        for typed in [
            "10-24",
            "034.50",
            "5310-00",
            "5310-00-637-95",
            "5310-00-637-954",
            "53100063795411",
            "BOLT",
            "-",
        ] {
            let refusal = StockNumber::parse(typed);
            assert!(matches!(refusal, Err(IdentifierError::NotAStockNumber(_))), "{typed}");
            assert_eq!(
                StockNumber::stated(&format!("{typed}\u{A0}")),
                StockNumber::Local(typed.into())
            );
        }
        assert_eq!(StockNumber::parse(" \u{200B}"), Err(IdentifierError::Empty));
    }
}

mod cages {
    use super::*;

    #[test]
    fn a_cage_code_is_five_characters_once_repaired() {
        for (typed, code) in [
            ("96906", "96906"),
            (" k1076\u{A0}", "K1076"),
            ("2289", "02289"),
            ("`19207", "19207"),
            ("1E234", "1E234"),
        ] {
            assert_eq!(Cage::parse(typed).unwrap().as_str(), code);
        }
        for typed in ["969066", "K107", "96-06", "ÄÖ1"] {
            assert_eq!(Cage::parse(typed), Err(IdentifierError::NotACage(typed.to_owned())));
        }
        assert_eq!(Cage::parse(" "), Err(IdentifierError::Empty));
    }

    #[test]
    fn a_cage_code_may_stand_before_or_after_a_part_number() {
        let wanted = (Cage::parse("96906").ok(), part("MS35338-46"));
        for typed in [
            "96906 MS35338-46",
            "96906:MS35338-46",
            "96906/MS35338-46",
            "96906, MS35338-46",
            "96906\tMS35338-46",
            "(96906) MS35338-46",
            "MS35338-46 (96906)",
            "CAGE 96906 P/N MS35338-46",
            "CAGE code: 96906, part no. MS35338-46",
            "P/N MS35338-46 CAGE 96906",
            "MS35338-46 (CAGE: 96906)",
        ] {
            let parts = Query::parse(typed).unwrap().parts;
            assert!(parts.contains(&wanted), "{typed}: {parts:?}");
        }
    }

    #[test]
    fn either_of_two_short_numbers_may_be_the_cage_code() {
        let pair = |cage, number| (Cage::parse(cage).ok(), part(number));
        let readings = [(None, part("2289 19207")), pair("02289", "19207"), pair("19207", "2289")];
        assert_eq!(Query::parse("2289 19207").unwrap().parts, readings);
    }
}

mod numbers {
    use super::*;

    #[test]
    fn a_part_number_keeps_its_spelling() {
        for number in [
            "020",
            "034.50",
            "1E234",
            "10-24",
            "10R 1%",
            "A_1",
            "LM358N/NOPB",
            "BOLT/A2/3/8\"UNC",
            "Tee#2",
            "A&B+C",
            "50%",
            "..",
        ] {
            assert_eq!(part(number).as_str(), number);
            assert!(!part(number).key().value.is_empty(), "{number}");
            assert!(Query::parse(number).unwrap().parts.contains(&(None, part(number))));
        }
    }

    #[test]
    fn stray_spaces_and_other_dashes_make_no_difference() {
        for typed in ["MS35338-46 ", "MS35338-46\u{A0}", "MS35338\u{2013}46", "\u{200B}MS35338-46"]
        {
            assert_eq!(part(typed), part("MS35338-46"));
        }
        assert_eq!(PartNumber::new(" \u{A0}"), None);
    }

    #[test]
    fn numbers_that_differ_in_punctuation_share_a_key_and_stay_apart() {
        let parts = ["3-579", "3579", "3/579", "3 579"].map(part);
        assert_eq!(parts.iter().map(PartNumber::key).collect::<HashSet<_>>().len(), 1);
        assert_eq!(parts.iter().collect::<HashSet<_>>().len(), 4);
    }

    #[test]
    fn a_key_ignores_case_and_leading_zeros_and_nothing_more() {
        assert_eq!(["k7qs-2000p", "020", "000", ".."].map(fold), ["K7QS2000P", "20", "0", ".."]);
        for other in ["D-40", "D-41", "AD-4"] {
            assert_ne!(part("D-4").key(), part(other).key());
        }
        assert_ne!(part("7400").key(), DocumentNumber::new("7400").unwrap().key());
    }

    #[test]
    fn dots_and_slashes_are_more_than_spelling() {
        assert!(same_but_for_spelling("ms35338 46", "0MS35338\u{2013}46"));
        assert!(!same_but_for_spelling("1.10", "1.1") && !same_but_for_spelling("3/8", "38"));
    }

    #[test]
    fn a_placeholder_is_no_serial() {
        for cell in ["NULL", "NA", "N/A", "n.a.", "NONE", "0000", "0", "", " ", "-", "?", "Unknown"]
        {
            assert_eq!(Serial::stated(cell), None, "{cell}");
        }
        for cell in ["7QX20417SER", "0001", "NA1", "87-0123"] {
            assert_eq!(Serial::stated(cell).unwrap().as_str(), cell);
            assert!(!is_placeholder(cell));
        }
    }
}

mod queries {
    use super::*;

    #[test]
    fn a_bare_number_is_read_in_every_way() {
        let keys = Query::parse("12532429").unwrap().keys();
        assert_eq!(
            keys.iter().map(|key| (key.kind, key.value.as_str())).collect::<Vec<_>>(),
            [
                (KeyKind::Nsn, "012532429"),
                (KeyKind::Part, "12532429"),
                (KeyKind::Serial, "12532429"),
                (KeyKind::Document, "12532429")
            ]
        );
    }

    #[test]
    fn a_label_is_read_as_a_label_and_as_part_of_the_number() {
        for (typed, kind, key) in [
            ("NSN: 5310-00-637-9541", KeyKind::Nsn, "006379541"),
            ("nsn5310006379541", KeyKind::Nsn, "006379541"),
            ("NIIN 6379541", KeyKind::Nsn, "006379541"),
            ("P/N MS35338-46", KeyKind::Part, "MS3533846"),
            ("Part No. 5705628", KeyKind::Part, "5705628"),
            ("serial number: 7QX20417SER", KeyKind::Serial, "7QX20417SER"),
            ("T.O. 38V1-6-4", KeyKind::Document, "38V164"),
            ("SN 7400", KeyKind::Serial, "7400"),
            ("SN 7400", KeyKind::Part, "SN7400"),
        ] {
            assert!(asks_for(typed, kind, key), "{typed}");
        }
        assert!(!asks_for("SN7400", KeyKind::Serial, "7400"));
        assert_eq!(Query::parse("CAGE 2289").unwrap().cage, Cage::parse("02289").ok());
    }

    #[test]
    fn an_empty_or_overlong_query_is_refused() {
        assert_eq!(Query::parse("\u{A0}\t"), Err(IdentifierError::Empty));
        assert!(Query::parse(&"é".repeat(LONGEST_QUERY)).is_ok());
        let over = LONGEST_QUERY + 1;
        assert_eq!(Query::parse(&"é".repeat(over)), Err(IdentifierError::TooLong(over)));
    }

    #[test]
    fn a_label_is_as_long_when_it_is_scanned_as_when_it_is_shown() {
        let label = |length: usize| format!("{:\u{1D}<length$}", "[)>\u{1E}06\u{1D}S42");
        for form in [str::to_owned, printable] {
            assert!(Query::parse(&form(&label(LONGEST_QUERY))).is_ok());
            let over = LONGEST_QUERY + 1;
            assert_eq!(Query::parse(&form(&label(over))), Err(IdentifierError::TooLong(over)));
        }
    }
}

#[test]
fn natural_order_is_how_people_count() {
    for ordered in [
        &["2", "10", "13", "13A", "13A-1", "13B", "101"][..],
        &["1.1", "1.9", "1.10", "2"],
        &["", "-", "A", "A1", "B", "Z", "AA", "AB", "BA"],
        &["AD-4", "AN960-10", "B18", "D-4", "D-40", "D-41", "MS9", "MS35338-46"],
        &["axle", "Bolt", "bolt", "clamp", "WASHER"],
        &["007", "7", "08", "99999999999999999999998", "99999999999999999999999"],
    ] {
        for (index, earlier) in ordered.iter().enumerate() {
            for later in &ordered[index + 1..] {
                assert!(natural_order(earlier, later).is_lt(), "{earlier} before {later}");
            }
        }
    }
}

mod properties {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Near misses of real identifiers, and anything at all.
    fn typed() -> impl Strategy<Value = String> {
        prop_oneof![
            "[0-9]{0,5}([-., ]?[0-9A-Z]{0,4}){0,4}",
            "(NSN|P/N|CAGE|SN|TO|part no)?[0-9A-Ea-eß螺é\u{A0}\u{2013}\u{200B}５ :/()'.,+#-]{0,18}",
            "(?s).{0,30}",
        ]
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 3000,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_text_is_read_or_refused_and_what_is_shown_reads_back(text in typed()) {
            prop_assert_eq!(tidy(&tidy(&text)), tidy(&text));
            prop_assert!(same_but_for_spelling(&text, &tidy(&text)));
            let number = StockNumber::stated(&text);
            prop_assert_eq!(StockNumber::stated(&number.to_string()).key(), number.key());
            prop_assert!(number.class().is_none_or(|class| class.len() == 4));
            if let Ok(cage) = Cage::parse(&text) {
                prop_assert_eq!(Cage::parse(cage.as_str()), Ok(cage));
            }
            if let Ok(query) = Query::parse(&text) {
                prop_assert!(query.keys().contains(&part(&text).key()));
                prop_assert!(query.keys().iter().all(|key| !key.value.is_empty()));
            }
        }

        #[test]
        fn a_space_before_a_number_in_its_usual_form_changes_nothing(
            text in "([0-9]{4}-?)?[0-9]{2}-?[0-9]{3}-?[0-9A]{4}|[0-9ABa]{5}"
        ) {
            prop_assert_eq!(StockNumber::parse(&text), StockNumber::parse(&format!(" {text}")));
            prop_assert_eq!(Cage::parse(&text), Cage::parse(&format!(" {text}")));
        }

        #[test]
        fn natural_order_is_total(mut texts in prop::collection::vec("[01ABab.é-]{0,4}", 8)) {
            texts.sort_by(|one, other| natural_order(one, other));
            for (index, earlier) in texts.iter().enumerate() {
                for later in &texts[index..] {
                    let order = natural_order(earlier, later);
                    prop_assert!(order.is_le());
                    prop_assert_eq!(order.is_eq(), earlier == later);
                    prop_assert_eq!(natural_order(later, earlier), order.reverse());
                }
            }
        }
    }
}
