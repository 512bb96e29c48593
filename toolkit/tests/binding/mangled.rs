//! Damaged input gives a fault or a sound result, and never a panic.

use pdml_toolkit::binding::{Binding, Strictness, Style, xml};
use pdml_toolkit::express::Schema;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed};

use crate::round_trips::{QUALIFIED_DOCUMENT, VIEW_DOCUMENT};
use crate::{QUALIFIED, VIEW, qualified, view};

const SPLINTERS: [&str; 32] = [
    "",
    "<",
    ">",
    "</",
    "/>",
    "&",
    "&#",
    ";",
    "'",
    "\"",
    "=",
    "<!",
    "<![CDATA[",
    "]]>",
    "<?",
    "<!--",
    "--",
    "(*",
    "*)",
    "(",
    ")",
    "[",
    ":",
    "\\",
    "\r",
    "\0",
    "é",
    "\u{feff}",
    "\u{ffff}",
    "99999999999999999999",
    " SELF",
    "<!DOCTYPE ",
];

/// The text after a few edits: a splinter for some characters, or a word or line for another.
fn mangled(text: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec((0..4, any::<Index>(), any::<Index>(), 0..4_usize), 1..4).prop_map(
        move |edits| {
            let mut text = text.to_owned();
            for (kind, to, from, length) in edits {
                if kind == 0 {
                    let start = text.floor_char_boundary(to.index(text.len()));
                    let splinter: &&str = from.get(&SPLINTERS);
                    text.replace_range(start..text.floor_char_boundary(start + length), splinter);
                } else {
                    let mut pieces: Vec<&str> =
                        text.split_inclusive(if kind == 1 { ' ' } else { '\n' }).collect();
                    let (at, piece) = (to.index(pieces.len()), *from.get(&pieces));
                    pieces.splice(at..at + length % 2, (length > 1).then_some(piece));
                    text = pieces.concat();
                }
            }
            text
        },
    )
}

/// With a space in each end tag, which keeps the reader from its short way with plain elements.
fn spaced(text: &str) -> String {
    let ends = text.split_inclusive('>').map(|piece| match piece.rsplit_once("</") {
        Some((before, name))
            if !before.contains('<')
                && name.strip_suffix('>').is_some_and(|name| !name.contains(['<', '-', ' '])) =>
        {
            piece.replace('>', " >")
        }
        _ => piece.to_owned(),
    });
    ends.collect()
}

fn check_document(binding: &Binding, text: &str) {
    let _ = (xml::root_name(text), xml::envelope(text));
    let strict = binding.read(text, Strictness::Strict);
    if !text.contains("<![CDATA[") {
        let long = binding.read(&spaced(text), Strictness::Strict);
        let [short, long] = [&strict, &long].map(|it| format!("{it:?}").replace(" >", ">"));
        assert_eq!(short, long);
    }
    let Ok(lenient) = binding.read(text, Strictness::Lenient) else {
        return assert!(strict.is_err());
    };
    let written = binding.write(&lenient.content);
    roxmltree::Document::parse(&written).unwrap();
    assert_eq!(
        binding.read(&written, Strictness::Lenient).unwrap().content.records,
        lenient.content.records
    );
    if let Ok(strict) = strict {
        assert_eq!(strict.content.records, lenient.content.records);
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(52), failure_persistence: None, ..Config::with_cases(1500) })]

    #[test]
    fn a_mangled_schema_is_bound_or_refused_with_a_line(text in prop_oneof![mangled(VIEW), mangled(QUALIFIED)]) {
        match Schema::parse(&text) {
            Err(faults) => prop_assert!(faults.as_slice().iter().all(|fault| fault.line.is_some())),
            Ok(schema) => {
                for binding in [Style::View, Style::Qualified].map(|style| Binding::new(schema.clone(), style)).iter().flatten() {
                    prop_assert!(binding.dtd().contains(binding.root()));
                    roxmltree::Document::parse(&binding.xsd()).unwrap();
                }
            }
        }
    }

    #[test]
    fn a_mangled_view_document_is_refused_or_survives_a_round_trip(text in mangled(VIEW_DOCUMENT)) {
        check_document(&view(), &text);
    }

    #[test]
    fn a_mangled_qualified_document_is_refused_or_survives_a_round_trip(text in mangled(QUALIFIED_DOCUMENT)) {
        check_document(&qualified(), &text);
    }

    #[test]
    fn any_bytes_are_decoded_or_refused_with_a_line(bytes: Vec<u8>, mark in prop::sample::select(vec![&b""[..], b"\xFF\xFE", b"<?xml "])) {
        prop_assert!(xml::decode(&[mark, &bytes].concat()).err().is_none_or(|fault| fault.line.is_some()));
    }
}
