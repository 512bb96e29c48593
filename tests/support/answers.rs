//! Reads pages and view documents.

use reqwest::Url;

pub fn asking(path: &str, query: &str) -> String {
    format!(
        "{path}?{}",
        Url::parse_with_params("http://localhost", [("q", query)]).unwrap().query().unwrap()
    )
}

/// For each `record` in a view document, its `fields` joined by `|`.
pub fn rows(xml: &str, record: &str, fields: &[&str]) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let row = |record: roxmltree::Node| {
        let field = |name: &&str| {
            let texts = record
                .children()
                .filter(|child| child.has_tag_name(*name))
                .flat_map(|child| child.descendants())
                .filter(roxmltree::Node::is_text);
            texts
                .filter_map(|text| text.text())
                .map(str::trim)
                .filter(|text| !text.is_empty())
                .collect::<Vec<_>>()
                .join(",")
        };
        fields.iter().map(field).collect::<Vec<_>>().join("|")
    };
    document.root_element().children().filter(|child| child.has_tag_name(record)).map(row).collect()
}

pub fn unescaped(html: &str) -> String {
    let entities = [
        ("&#60;", "<"),
        ("&lt;", "<"),
        ("&#62;", ">"),
        ("&gt;", ">"),
        ("&#34;", "\""),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&#38;", "&amp;"),
        ("&amp;", "&"),
    ];
    entities
        .iter()
        .fold(html.to_owned(), |text, (entity, character)| text.replace(entity, character))
}

/// A page without its tags.
pub fn words(html: &str) -> String {
    let texts: Vec<&str> =
        html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
    unescaped(&texts.join(" ")).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Every address that a page links to or loads, without its fragment.
pub fn links(html: &str) -> Vec<String> {
    let values =
        [" href=\"", " src=\""].into_iter().flat_map(|attribute| html.split(attribute).skip(1));
    values
        .filter_map(|rest| rest.split(['"']).next())
        .map(unescaped)
        .filter(|link| !link.starts_with('#'))
        .collect()
}

#[track_caller]
pub fn assert_has(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}
