//! A mapping is refused at a line, or converts documents both ways into XML that can be read.

use pdml_toolkit::binding::Strictness;
use pdml_toolkit::express::decode;
use pdml_toolkit::{Document, Views};

use super::check_faults;
use crate::samples::{EXCERPTS, VIEWS, files};

pub fn samples() -> Vec<Vec<u8>> {
    let mut mappings = files("schemas", &["map"]);
    mappings.retain(|mapping| {
        let text = decode(mapping);
        // A report's mapping needs the patterns of its common header.
        text.lines().any(|line| line.starts_with("TITLE")) && !text.contains("\nOFFER ")
    });
    mappings
}

pub fn check(bytes: &[u8]) -> bool {
    let text = decode(bytes);
    // Its title says which view it is meant for.
    let is_meant = |it: &&Document| text.contains(&format!("'{}'", it.view().title()));
    let excerpt = EXCERPTS.iter().find(is_meant).unwrap_or(&EXCERPTS[0]);
    let name = excerpt.view().name();
    let views = match VIEWS.with_mapping(name, &text) {
        Ok(views) => views,
        Err(faults) => {
            check_faults(&faults, bytes);
            assert!(faults.as_slice().iter().all(|it| it.line.is_some()), "no line: {faults}");
            return false;
        }
    };
    let document = views.read(excerpt.to_xml()).expect("a mapping should not bar a document");
    convert(&document, &views, name);
    if let Some(integrated) = convert(&document, &views, "integration") {
        convert(&integrated, &views, name);
    }
    true
}

/// What a conversion gives, unless it is refused, can be written and read again.
pub(super) fn convert(document: &Document, views: &Views, to: &str) -> Option<Document> {
    let converted = document.convert(views, to).ok()?.document;
    let xml = converted.to_xml();
    match converted.view().binding().read(&xml, Strictness::Lenient) {
        Ok(again) => assert_eq!(again.content.records.len(), converted.record_count(), "{xml}"),
        Err(faults) => panic!("the conversion to {to} cannot be read: {faults}\n{xml}"),
    }
    Some(converted)
}
