//! The geometry crate, as its callers use it.

#![allow(clippy::unwrap_used, clippy::panic)]

mod checking;
mod constraints;
mod drawing;
mod linking;
mod reading;
mod step;

use pdml_geometry::{Answer, Design, Document, Report, Source, check};

const TRIANGLE: &str = include_str!("../../../examples/geometry/triangle.pml");
const BODY: &str = include_str!("../../../examples/geometry/connector/body/body.pml");
const HEAD: &str = include_str!("../../../examples/geometry/connector/head/head.pml");
const LOWER: &str = include_str!("../../../examples/geometry/mould/lower/lower.pml");
const UPPER: &str = include_str!("../../../examples/geometry/mould/upper/upper.pml");

fn read(xml: &str) -> Document {
    Document::read(xml.as_bytes()).unwrap()
}

fn part(attributes: &str, content: &str) -> String {
    format!(
        "<PART xmlns='http://www.pitt.edu' xmlns:xlink='http://www.w3.org/1999/xlink' \
         xmlns:pdml='urn:pdml:geometry' {attributes}>\n{content}</PART>"
    )
}

fn edited(xml: &str, from: &str, to: &str) -> String {
    assert!(xml.contains(from), "{from}");
    xml.replace(from, to)
}

/// The first file's design. Each is named `NAME.pml`, and any other is at a site that is down.
fn design(files: &[(&str, &str)]) -> Design {
    let (name, xml) = files[0];
    let address = format!("file:///{name}/{name}.pml");
    let source = Source { address, name: format!("{name}.pml"), owner: name.to_owned() };
    let mut design = Design::new(source, read(xml));
    while let Some(wanted) = design.wanted().pop() {
        let file = files.iter().find(|(name, _)| wanted.address.ends_with(&format!("/{name}.pml")));
        let answer = file.map_or_else(
            || Answer::Unavailable("the site is down".to_owned()),
            |(name, xml)| Answer::Entities {
                document: read(xml).public(),
                name: format!("{name}.pml"),
                owner: (*name).to_owned(),
            },
        );
        design.answer(&wanted, answer);
    }
    design
}

fn checked(xml: &str) -> Report {
    check(&design(&[("a", xml)]))
}

fn findings(report: &Report) -> Vec<String> {
    report.findings.iter().map(|it| format!("{:?} {it}", it.severity)).collect()
}
