//! PML documents, and STEP solids on their way to becoming one.

use pdml_geometry::draw::Scene;
use pdml_geometry::{Answer, Design, Document, Source, Verdict, step};

use super::has_line;
use crate::samples::files;

pub fn samples() -> Vec<Vec<u8>> {
    let mut samples = files("examples/geometry", &["pml", "step"]);
    samples.retain(|sample| sample.len() < 12_000);
    samples
}

pub fn check(bytes: &[u8]) -> bool {
    let read = if bytes.starts_with(b"ISO-10303-21") {
        step::convert(bytes).map(|conversion| {
            assert!(
                conversion.document.is_some() || !conversion.notes.is_empty(),
                "nothing, in silence"
            );
            conversion.document
        })
    } else {
        Document::read(bytes).map(Some)
    };
    match read {
        Ok(document) => document.inspect(check_document).is_some(),
        Err(fault) => {
            assert!(fault.line.is_none_or(|line| has_line(bytes, line)), "no such line: {fault}");
            false
        }
    }
}

fn check_document(document: &Document) {
    let again = Document::read(document.to_xml().as_bytes()).expect("what we write should read");
    assert_eq!(again.digest(), document.digest(), "writing changed it");

    if let Some(id) = document.entities().iter().rev().find_map(|entity| entity.id()) {
        let extract = document.extract(&[id]);
        assert_eq!(extract.extract(&[id]).digest(), extract.digest());
    }

    // Every link leads to another copy of the document.
    let name = || "a".to_owned();
    let source = Source { address: "file:///a/a.pml".to_owned(), name: name(), owner: name() };
    let mut design = Design::new(source, document.clone());
    while let Some(wanted) = design.wanted().pop() {
        let answer = Answer::Entities { document: document.clone(), name: name(), owner: name() };
        design.answer(&wanted, answer);
    }
    let report = pdml_geometry::check(&design);
    for it in report.constraints.iter().filter(|it| it.verdict != Verdict::NotChecked) {
        assert!(it.measured.is_some_and(f64::is_finite), "a verdict without a measure: {it:?}");
    }
    let scene = Scene::new(&design, &report);
    assert!(!scene.svg(scene.viewpoint, "d", "").contains("MNaN"));
    Document::read(design.flattened().to_xml().as_bytes()).expect("a flattened design should read");
}
