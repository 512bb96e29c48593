//! A view's document, or a site's answer, is refused or reads back the same once it is written.

use pdml_toolkit::Document;
use pdml_toolkit::binding::{Header, Strictness};
use pdml_toolkit::protocol::Answer;

use super::check_faults;
use super::mapping::convert;
use crate::samples::{EXCERPTS, VIEWS, files};

pub fn samples() -> Vec<Vec<u8>> {
    let views = EXCERPTS.iter().map(Document::to_xml);
    let answers = EXCERPTS.chunks(2).map(|documents| answer_of(documents, 9, Some("page 2")));
    let integrated = (EXCERPTS.iter().filter_map(|it| convert(it, &VIEWS, "integration")))
        .map(|document| document.to_xml())
        .min_by_key(String::len);
    let made = views.chain(answers).chain(integrated).map(String::into_bytes);
    made.chain(files("fuzz/samples", &["xml"])).collect()
}

pub fn check(bytes: &[u8]) -> bool {
    check_document(bytes) | check_answer(bytes)
}

fn check_document(bytes: &[u8]) -> bool {
    let strict = VIEWS.validate(bytes).inspect_err(|faults| check_faults(faults, bytes));
    let Ok(document) = VIEWS.read(bytes).inspect_err(|faults| check_faults(faults, bytes)) else {
        assert!(strict.is_err(), "a valid document is not read");
        return false;
    };
    if let Ok(strict) = strict {
        assert_eq!(strict.content().records, document.content().records);
    }
    let (view, written) = (document.view(), document.to_xml());
    let again = view.binding().read(&written, Strictness::Lenient);
    let again = again.expect("what is written should be read").content;
    assert_eq!(again.header, document.content().header);
    assert_eq!(again.records, document.content().records);

    let others = VIEWS.iter().map(|view| view.name()).chain(["integration"]);
    let others: Vec<&str> = others.collect();
    convert(&document, &VIEWS, others[bytes.len() % others.len()]);
    true
}

fn check_answer(bytes: &[u8]) -> bool {
    let answer = Answer::read(bytes, &VIEWS).inspect_err(|faults| check_faults(faults, bytes));
    let Ok(Answer { documents, total, next, .. }) = answer else { return false };
    let total = total.unwrap_or_default();
    let written = answer_of(&documents, total, next.as_deref());
    let again = Answer::read(written.as_bytes(), &VIEWS);
    let again = again.expect("an answer that is written should be read");
    assert_eq!((again.total, again.next), (Some(total), next));
    let records =
        |all: &[Document]| all.iter().map(|it| it.content().records.clone()).collect::<Vec<_>>();
    assert_eq!(records(&again.documents), records(&documents));

    // A reply that was cut must never pass for a whole one.
    let written = written.trim_end().as_bytes();
    assert!(Answer::read(&written[..bytes.len() % written.len()], &VIEWS).is_err());
    true
}

fn answer_of(documents: &[Document], total: usize, next: Option<&str>) -> String {
    let records_of = |document: &Document| {
        let mut content = document.content().clone();
        content.header = Header::default();
        let xml = Document::of(document.view(), content).to_xml();
        let root = xml.find(&format!("<{}", document.view().root())).unwrap_or_default();
        let inside = xml[root..].split_once('>').and_then(|(_, rest)| rest.rsplit_once("</"));
        inside.map_or_else(String::new, |(records, _)| records.to_owned())
    };
    let records: Vec<String> = documents.iter().map(records_of).collect();
    let roots = documents.iter().map(|document| document.view().root());
    Answer::write(total, next, None, roots.zip(records.iter().map(String::as_str)))
}
