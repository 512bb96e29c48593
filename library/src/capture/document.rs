//! The semantic document: a page as it was, with anchors and one semantic part.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::html::{ANCHOR, Edit, Page};
use super::semantics::{EDITION, Semantics};

/// A script of a type that browsers do not know is data: it is neither run nor shown.
const MEDIA_TYPE: &str = "application/x-plib+json";
const MOST_FAMILIES: usize = 500;
pub const MOST_PROPERTIES: usize = 100;

/// Whether a file is worth parsing to see if it is a semantic document, or what is left of one.
pub fn may_be_semantic(bytes: &[u8]) -> bool {
    // Without the zeros of UTF-16.
    let letters: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
    let text = String::from_utf8_lossy(&letters).to_ascii_lowercase();
    text.contains(MEDIA_TYPE) || text.contains(ANCHOR)
}

/// Changes to a page, which are made all at once.
pub struct Revision<'a> {
    page: &'a Page,
    /// Each element that gets an anchor, with its name.
    added: Vec<(usize, String)>,
    taken: BTreeSet<String>,
}

impl Page {
    fn semantic_part(&self) -> Result<Option<usize>, String> {
        let is_ours = |kind: &str| kind.trim().eq_ignore_ascii_case(MEDIA_TYPE);
        let scripts = self.named("script");
        let mut parts = scripts.filter(|&it| self.nodes[it].attribute("type").is_some_and(is_ours));
        match (parts.next(), parts.next()) {
            (_, Some(second)) => Err(format!(
                "the page has a second semantic part at line {}. Remove one of them",
                self.line(second).unwrap_or_default()
            )),
            (first, None) => Ok(first),
        }
    }

    /// None for a plain page.
    pub fn semantics(&self) -> Result<Option<Semantics>, String> {
        let Some(part) = self.semantic_part()? else { return Ok(None) };
        let text = self.nodes[part].children.first().map_or("", |&it| &self.nodes[it].text);
        // So that a fault is given by its line in the file.
        let lines = "\n".repeat(self.line(part).unwrap_or_default().saturating_sub(1));
        let semantics: Semantics = serde_json::from_str(&(lines + text))
            .map_err(|fault| format!("the semantic part cannot be read: {fault}. Mend it there"))?;
        if semantics.edition != EDITION {
            return Err(format!(
                "the semantic part is of edition {}, and this pdml reads edition {EDITION}",
                semantics.edition
            ));
        }
        let families = &semantics.families;
        if families.len() > MOST_FAMILIES
            || families.iter().any(|it| it.properties.len() > MOST_PROPERTIES)
        {
            return Err(format!(
                "a page may have {MOST_FAMILIES} families, each with {MOST_PROPERTIES} properties besides its columns. Split it"
            ));
        }
        Ok(Some(semantics))
    }

    pub fn has_anchors(&self) -> bool {
        !self.anchors.is_empty()
    }

    pub(super) fn anchored(&self, anchor: &str) -> Result<usize, String> {
        let mut found = self.anchors.get(anchor).into_iter().flatten();
        match (found.next(), found.next()) {
            (Some(&only), None) => Ok(only),
            (Some(_), Some(&second)) => Err(format!(
                "{ANCHOR}={anchor:?} is on the page twice. Take it off the copy, perhaps at line {}",
                self.line(second).unwrap_or_default()
            )),
            (None, _) => Err(format!(
                "nothing on the page has {ANCHOR}={anchor:?} any more. Put it back, or capture the page again"
            )),
        }
    }

    /// `semantics` may point at anchors that the page has lost, and no new one may get their names.
    pub fn revise(&self, semantics: &Semantics) -> Revision<'_> {
        let mut taken: BTreeSet<String> = self.anchors.keys().cloned().collect();
        for family in &semantics.families {
            taken.insert(family.table.clone());
            for wording in [&family.name, &family.definition] {
                if let super::Wording::Marked { anchor } = wording {
                    taken.insert(anchor.clone());
                }
            }
        }
        Revision { page: self, added: Vec::new(), taken }
    }
}

impl Revision<'_> {
    /// The element's anchor, which it is given if it has none.
    pub(super) fn anchor(&mut self, element: usize) -> String {
        let added = self.added.iter().find(|it| it.0 == element).map(|it| it.1.as_str());
        if let Some(anchor) = self.page.anchor_of(element).or(added) {
            return anchor.to_owned();
        }
        let mut names = (1..=self.taken.len() + 1).map(|number| format!("a{number}"));
        let name = names.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        self.added.push((element, name.clone()));
        name
    }

    /// The page with its new anchors and this semantic part, read afresh.
    pub fn finish(self, semantics: Semantics) -> Result<Page, String> {
        let (page, semantics) = (self.page, Semantics { edition: EDITION, ..semantics });
        let close = |element: usize| page.nodes[element].tag.map_or(0, |tag| tag.close);
        let anchors = self.added.iter().map(|(element, name)| {
            (close(*element)..close(*element), format!(" {ANCHOR}=\"{name}\""))
        });
        let mut edits: Vec<Edit> = anchors.collect();
        let text = &page.source.text;
        let json = inert(&semantics, if text.contains("\r\n") { "\r\n" } else { "\n" });
        edits.push(match page.semantic_part()?.map(|part| close(part) + 1) {
            Some(start) => {
                let length = text[start..].to_ascii_lowercase().find("</script");
                (start..start + length.ok_or("the semantic part lacks its </script>")?, json)
            }
            None => (
                page.room_in_head..page.room_in_head,
                format!("<script type=\"{MEDIA_TYPE}\">{json}</script>"),
            ),
        });
        let revised = Page::read(&page.source.edited(edits))?;
        if let Some((element, _)) = self.added.iter().find(|it| revised.anchored(&it.1).is_err()) {
            let line = page.line(*element).unwrap_or_default();
            return Err(format!("the tag at line {line} is broken, and takes no anchor. Mend it"));
        }
        if revised.semantics()? != Some(semantics) {
            return Err("the page's head is broken, and takes no semantic part. Mend it".to_owned());
        }
        Ok(revised)
    }
}

/// JSON in ASCII, which suits every page's encoding, and with no character that could end the
/// element or begin a comment or an entity.
fn inert(semantics: &Semantics, line_end: &str) -> String {
    let mut text = line_end.to_owned();
    for c in serde_json::to_string_pretty(semantics).unwrap_or_default().chars().chain(['\n']) {
        match c {
            '\n' => text.push_str(line_end),
            ' '..='~' if !"<>&".contains(c) => text.push(c),
            _ => {
                for unit in c.encode_utf16(&mut [0; 2]) {
                    let _ = write!(text, "\\u{unit:04x}");
                }
            }
        }
    }
    text
}
