//! What holds for any document of any view. `PDML_SEEDS` sets how many are tried.

use std::collections::BTreeMap;

use pdml_toolkit::marking::Marking;
use pdml_toolkit::{Conversion, Document, View};

use crate::generated::{CONSTANTS, Manner, Random, TRACED, generate};
use crate::records::{self, Record};
use crate::{VIEWS, convert, integrate};

/// What the mapping of a parts library says of a part's files.
const OF_LIBRARIES: [&str; 2] = ["part representation", "representation"];

struct Case {
    /// The records as they were generated.
    input: Vec<Record>,
    document: Document,
    random: Random,
}

/// Says which case failed.
struct Witness<'a>(u64, &'a str);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}:\n{}", self.0, self.1);
        }
    }
}

fn for_each_case(manners: &[Manner], check: impl Fn(&View, Case)) {
    let seeds = std::env::var("PDML_SEEDS").map_or(30, |seeds| seeds.parse().unwrap());
    for seed in 0..seeds {
        let mut random = Random(seed);
        for view in VIEWS.iter() {
            let xml = generate(view, *random.pick(manners), &mut random);
            let _witness = Witness(seed, &xml);
            let document = VIEWS.validate(&xml).unwrap();
            let random = Random(random.below(usize::MAX) as u64);
            check(view, Case { input: records::of(&xml), document, random });
        }
    }
}

fn records_of(document: &Document) -> Vec<Record> {
    records::of(&document.to_xml())
}

/// The way to the Integration Schema, and the way back from its XML.
fn there_and_back(document: &Document) -> (Conversion, Conversion) {
    let there = convert(document, "integration");
    let read = VIEWS.validate(there.document.to_xml()).unwrap();
    let back = convert(&read, document.view().name());
    (there, back)
}

/// Whether `output` is `input`, with all its values but those of the excused fields.
fn covers(output: &Record, input: &Record, source: &String, excused: &[&str]) -> bool {
    let mut needed = input.values.iter().filter(|(field, _)| !excused.contains(&field.as_str()));
    output.name == input.name
        // An unmarked record takes a restriction with a value that is filled in.
        && (output.marking == input.marking || input.marking.is_none())
        && (source.is_empty() || output.sources.contains(source))
        && needed.all(|value| output.values.contains(value))
}

fn reported(conversion: &Conversion, field: &str) -> usize {
    conversion.losses.iter().find(|loss| loss.field == field).map_or(0, |loss| loss.records)
}

#[test]
fn identified_records_come_back_from_the_integration_schema_as_they_were() {
    for_each_case(&[Manner::Identified], |_, Case { input, document, .. }| {
        let (there, back) = there_and_back(&document);
        assert_eq!((&there.losses[..], &back.losses[..]), (&[][..], &[][..]));
        let output = records_of(&back.document);
        for record in &input {
            for source in &record.sources {
                let is_back = output.iter().any(|output| covers(output, record, source, &[]));
                assert!(is_back, "{} is not in {}", record.line, back.document.to_xml());
            }
        }
        // No more and no fewer, and with nothing added but what reading takes from the records around.
        let statements = |records: &[Record]| {
            let stated = records.iter().flat_map(|record| {
                let Record { values, marking, sources, .. } = record;
                sources.iter().map(move |source| format!("{source} {marking:?} {values:?}"))
            });
            let mut stated: Vec<String> = stated.collect();
            stated.sort();
            stated
        };
        assert_eq!(statements(&output), statements(&records_of(&document)));
    });
}

#[test]
fn any_value_comes_back_in_its_record_or_is_reported() {
    for_each_case(&[Manner::Loose, Manner::Described], |_, Case { input, document, .. }| {
        let (there, back) = there_and_back(&document);
        assert_eq!(back.losses, []);
        let (excused, output) = (crate::lost(&there), records_of(&back.document));
        for record in &input {
            let is_excused = record.values.iter().all(|(field, _)| excused.contains(&&**field));
            for source in record.sources.iter().filter(|_| !is_excused) {
                let is_back = output.iter().any(|output| covers(output, record, source, &excused));
                assert!(
                    is_back,
                    "{} is not in {excused:?}, nor in {}",
                    record.line,
                    back.document.to_xml()
                );
            }
        }
    });
}

/// The case's document and two more, of any views, from two sources.
fn company(case: &mut Case) -> Vec<(&'static str, Document)> {
    let views: Vec<_> = VIEWS.iter().collect();
    let mut documents = vec![("depot", case.document.clone())];
    for view in [case.document.view(), *case.random.pick(&views)] {
        let mut other = VIEWS.read(generate(view, Manner::Loose, &mut case.random)).unwrap();
        if case.random.below(4) == 0 {
            other = convert(&other, "integration").document;
        }
        documents.push((*case.random.pick(&["depot", "vault"]), other));
    }
    documents
}

fn assert_same(documents: &[(&str, Document)], orders: [&[usize]; 2], targets: [&str; 3]) {
    for target in targets {
        let [one, other] = orders.map(|order| {
            let chosen = order.iter().map(|at| (documents[*at].0, &documents[*at].1));
            integrate(&chosen.collect::<Vec<_>>(), target)
        });
        assert_eq!(one.document.to_xml(), other.document.to_xml(), "{orders:?} as {target}");
        assert_eq!(one.losses, other.losses, "{orders:?} as {target}");
    }
}

fn targets<'a>(own: &'a View, random: &mut Random) -> [&'a str; 3] {
    let names: Vec<&str> = VIEWS.iter().map(|view| view.name()).collect();
    [own.name(), "integration", *random.pick(&names)]
}

#[test]
fn integration_does_not_depend_on_order() {
    for_each_case(&[Manner::Loose, Manner::Identified], |view, mut case| {
        let order = *case.random.pick(&[[2, 1, 0], [1, 0, 2], [1, 2, 0], [0, 2, 1], [2, 0, 1]]);
        assert_same(&company(&mut case), [&[0, 1, 2], &order], targets(view, &mut case.random));
    });
}

#[test]
fn integrating_a_document_twice_changes_nothing() {
    for_each_case(&[Manner::Loose, Manner::Identified], |view, mut case| {
        let orders: [&[usize]; 2] = [&[0, 1, 2], &[0, 1, 0, 2, 2]];
        assert_same(&company(&mut case), orders, targets(view, &mut case.random));
    });
}

#[test]
fn a_document_and_its_instances_count_once() {
    for_each_case(&[Manner::Identified], |view, Case { document, mut random, .. }| {
        let instances = integrate(&[("depot", &document)], "integration").document;
        for target in targets(view, &mut random) {
            let alone = integrate(&[("depot", &document)], target);
            let both = integrate(&[("depot", &instances), ("depot", &document)], target);
            assert_eq!(both.document.record_count(), alone.document.record_count(), "{target}");
        }
    });
}

/// For each field, how many statements have a traced value of it for which `is_gone` holds.
fn tally(input: &[Record], is_gone: impl Fn(&(String, String)) -> bool) -> BTreeMap<&str, usize> {
    let mut counts = BTreeMap::new();
    for record in input {
        let gone = record.values.iter().filter(|value| is_gone(value));
        let fields: std::collections::BTreeSet<&str> = gone.map(|(field, _)| &**field).collect();
        for field in fields {
            *counts.entry(field).or_default() += record.sources.len();
        }
    }
    counts
}

fn values_of(document: &Document) -> Vec<(String, String)> {
    records_of(document).into_iter().flat_map(|record| record.values).collect()
}

#[test]
fn whatever_a_conversion_drops_is_reported() {
    for_each_case(&[Manner::Described, Manner::Distinct], |_, Case { input, document, .. }| {
        for target in VIEWS.iter() {
            let conversion = convert(&document, target.name());
            let output = values_of(&conversion.document);
            let dropped = tally(&input, |(_, text)| {
                !CONSTANTS.contains(&&**text) && output.iter().all(|(_, written)| written != text)
            });
            for (field, records) in dropped {
                let told = reported(&conversion, field);
                assert!(told >= records, "{}: {field}: {told} of {records}", target.name());
            }
        }
    });
}

#[test]
fn what_is_reported_cannot_be_had_back() {
    for_each_case(&[Manner::Distinct], |view, Case { document, .. }| {
        let (input, all) = (records_of(&document), values_of(&document));
        // Reading may give one value to several records, any of which could bring it back.
        let is_traced = |value: &(String, String)| {
            value.1.starts_with(TRACED)
                && all.iter().filter(|other| other.1 == value.1).count() == 1
        };
        for target in VIEWS.iter() {
            let conversion = convert(&document, target.name());
            let back = values_of(&convert(&conversion.document, view.name()).document);
            let gone = tally(&input, |value| !is_traced(value) || !back.contains(value));
            for loss in conversion.losses.iter().filter(|loss| loss.field.contains('.')) {
                let gone = gone.get(&*loss.field).copied().unwrap_or(0);
                assert!(loss.records <= gone, "{}: {loss}, but {gone} gone", target.name());
            }
        }
    });
}

#[test]
fn a_conversion_invents_nothing_and_each_value_keeps_its_marking_and_source() {
    for_each_case(&[Manner::Loose, Manner::Described], |_, Case { input, document, .. }| {
        for target in VIEWS.iter() {
            for record in records_of(&convert(&document, target.name()).document) {
                for (field, text) in &record.values {
                    let has_it = |stated: &&Record| stated.values.iter().any(|own| own.1 == *text);
                    let stated: Vec<&Record> = input.iter().filter(has_it).collect();
                    let place = format!("{}: {field} in {}", target.name(), record.line);
                    let is_constant = CONSTANTS.iter().chain(&OF_LIBRARIES).any(|it| it == text);
                    assert!(!stated.is_empty() || is_constant, "{place}");
                    if text.starts_with(TRACED) {
                        let [given, own] = [&record.marking, &stated[0].marking]
                            .map(|it| Marking::read(it.as_deref().unwrap_or_default()));
                        // A restriction that the view has no field for joins the distribution.
                        let is_flagged = stated[0].values.iter().any(|(field, _)| {
                            ["security", "rights", "export_control", "foreign", "nuclear"]
                                .iter()
                                .any(|word| field.contains(word))
                        });
                        let is_stricter = is_flagged && own.without(given).is_public();
                        assert!(record.marking == stated[0].marking || is_stricter, "{place}");
                        let is_its_source = |source| stated[0].sources.contains(source);
                        assert!(record.sources.iter().all(is_its_source), "{place}");
                    }
                }
            }
        }
    });
}

#[test]
fn any_document_can_be_drawn_in_its_own_view_and_in_others() {
    for_each_case(&[Manner::Loose], |view, Case { document, mut random, .. }| {
        for target in targets(view, &mut random) {
            let page = convert(&document, target).document.to_html().unwrap();
            assert!(!page.contains("it's <b>"), "{target}");
        }
    });
}
