//! `pdml geometry pin`. Only the pins in the file change: its layout and its comments stay.

use std::ops::Range;
use std::path::Path;

use pdml_geometry::{Document, Link, OWN_NAMESPACE, Outcome};
use pdml_toolkit::Views;

use super::Sites;
use super::reach::Reach;
use crate::failure::Failure;
use crate::{destination, output};

pub async fn run(file: &str, sites: Sites, views: Views) -> Result<(), Failure> {
    let unusable = |cause: &dyn std::fmt::Display| Failure::unusable(format!("{file}: {cause}"));
    if !Path::new(file).is_file() {
        return Err(unusable(&"there is no such file. Pins are written into a design's own file"));
    }
    let mut reach = Reach::new(file, sites, views).await?;
    let (root, locate) = (reach.open().await?, reach.locator());
    let followed = reach.follow(root).await?;
    super::conclude(&followed)?;
    if followed.report.outcome() != Outcome::Sound {
        output::line(followed.to_text())?;
        return Err(Failure::invalid(
            "nothing was pinned. Every link must be followed, and no constraint be broken",
        ));
    }
    let text = std::fs::read_to_string(file)
        .map_err(|error| unusable(&format!("{error}. Save it as UTF-8")))?;
    let (pinned, count) =
        with_pins(&text, followed.pin_for(&locate)).map_err(|it| unusable(&it))?;
    let design = followed.design.document().digest();
    if !Document::read(pinned.as_bytes()).is_ok_and(|it| it.digest() == design) {
        return Err(unusable(&"nothing was pinned, since it would not read back the same"));
    }
    if pinned != text {
        destination::replace(Path::new(file), pinned.as_bytes())
            .map_err(|error| unusable(&format!("it cannot be written: {}", error.kind())))?;
    }
    output::line(format_args!("{file}: {} pinned", output::counted(count, "link")))
}

fn with_pins(
    text: &str,
    mut pin_for: impl FnMut(&Link) -> Option<String>,
) -> Result<(String, usize), roxmltree::Error> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let xml = roxmltree::Document::parse_with_options(text, options)?;
    let root = xml.root_element();
    let declared = root.lookup_prefix(OWN_NAMESPACE);
    let prefix = declared.unwrap_or("pdml");
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    for element in root.descendants().skip(1) {
        let Some(href) = element.attributes().find(|it| it.name() == "href") else { continue };
        let Some(pin) = pin_for(&Link::parse(href.value())) else { continue };
        let end = href.range().end;
        edits.push(match element.attribute_node((OWN_NAMESPACE, "pinned")) {
            Some(old) => (old.range_value(), pin),
            None => (end..end, format!(" {prefix}:pinned=\"{pin}\"")),
        });
    }
    let count = edits.len();
    if count > 0 && declared.is_none() {
        let start = root.range().start;
        let end = start + text[start..].find(char::is_whitespace).unwrap_or_default();
        edits.push((end..end, format!(" xmlns:{prefix}=\"{OWN_NAMESPACE}\"")));
    }
    edits.sort_by_key(|(range, _)| range.start);
    let (mut pinned, mut done) = (String::new(), 0);
    for (range, new) in edits {
        pinned.extend([text.get(done..range.start).unwrap_or_default(), &new]);
        done = range.end;
    }
    Ok((pinned + &text[done..], count))
}
