//! The pieces of a page's text that can be marked as a family's name or definition.

use super::html::{Page, is_block};
use super::{Revision, Table, Wording};

/// How many are offered from above a table, and from below it.
const ABOVE: usize = 30;
const BELOW: usize = 8;

const HOLDERS: &str = "title h1 h2 h3 h4 h5 h6 p caption figcaption legend summary li dt dd div \
                       center blockquote td th b strong i em font span";

pub struct Passage {
    /// The same for as long as the page is.
    pub id: usize,
    pub text: String,
    pub(super) tag: String,
    pub(super) is_above: bool,
    anchor: Option<String>,
}

impl Page {
    /// Those near the table, the page's titles, and any that are marked, in the order of the page.
    pub fn passages(&self, table: &Table) -> Vec<Passage> {
        let name = |element: usize| self.nodes[element].name();
        let is_inside = |element: usize| self.ancestors(element).any(|it| it == table.element);
        // Such as a caption, or the cell across the top.
        let is_title = |element: usize| {
            name(element) == "caption"
                || table.title().is_some_and(|title| title.text == self.content(element).text)
        };
        let passage = |element: usize, is_above: bool| {
            let node = &self.nodes[element];
            let has_blocks = node.children.iter().any(|&it| {
                is_block(&self.nodes[it])
                    && !matches!((node.name(), name(it)), (_, "br") | ("p", "table"))
            });
            if node.tag.is_none() || has_blocks || !HOLDERS.split(' ').any(|it| it == node.name()) {
                return None;
            }
            let is_inside = is_inside(element);
            if is_inside && !is_title(element) {
                return None;
            }
            let (content, anchor) =
                (self.content(element), self.anchor_of(element).map(str::to_owned));
            let least = if matches!(node.name(), "td" | "th") && !is_inside { 20 } else { 3 };
            let is_worded = content.text.chars().filter(|c| c.is_alphabetic()).count() >= least;
            let (tag, is_above) = (node.name().to_owned(), is_above || is_inside);
            (is_worded && !content.is_cut || anchor.is_some()).then(|| Passage {
                id: element,
                text: content.line(),
                tag,
                is_above,
                anchor,
            })
        };
        let at = self.elements.iter().position(|&it| it == table.element).unwrap_or_default();
        let (above, below) = self.elements.split_at(at);
        let is_standing =
            |it: &&usize| matches!(name(**it), "title" | "h1") || self.anchor_of(**it).is_some();
        let standing = self.elements.iter().filter(is_standing);
        let mut found: Vec<Passage> =
            (above.iter().rev().filter_map(|&it| passage(it, true)).take(ABOVE))
                .chain(below.iter().filter_map(|&it| passage(it, false)).take(BELOW))
                .chain(standing.filter_map(|&it| passage(it, it < table.element)))
                .collect();
        found.sort_by_key(|it| it.id);
        found.dedup_by(|later, earlier| {
            later.id == earlier.id
                || later.text == earlier.text && later.anchor.is_none() && earlier.tag != "title"
        });
        found
    }
}

impl Passage {
    pub fn is_marked_as(&self, wording: &Wording) -> bool {
        matches!(wording, Wording::Marked { anchor } if Some(anchor) == self.anchor.as_ref())
    }
}

impl Revision<'_> {
    pub fn mark_passage(&mut self, passage: &Passage) -> Wording {
        Wording::Marked { anchor: self.anchor(passage.id) }
    }

    pub fn mark_table(&mut self, table: &Table) -> String {
        self.anchor(table.element)
    }
}
