//! A supplier's page, read as a browser reads it. Nothing in it is run or fetched.

mod parse;
mod source;
mod text;
mod tree;

use std::collections::BTreeMap;

pub(super) use source::{Edit, Source, evident_encoding};
pub(super) use text::{Content, LONGEST_TEXT, RAISED_DIGITS, is_block};
use tree::Node;

pub const LARGEST_PAGE_MB: usize = 8;

/// The attribute by which the semantic part points at an element.
pub(super) const ANCHOR: &str = "data-plib";

pub struct Page {
    pub(super) source: Source,
    pub(super) nodes: Vec<Node>,
    pub(super) room_in_head: usize,
    /// In the order of the page, without what is inside those that are never shown.
    pub(super) elements: Vec<usize>,
    /// With the elements that bear each.
    pub(super) anchors: BTreeMap<String, Vec<usize>>,
}

impl Page {
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > LARGEST_PAGE_MB << 20 {
            return Err(format!("the page is larger than {LARGEST_PAGE_MB} MB. Split it"));
        }
        let mut source = Source::new(bytes, None);
        let start = || source.text.chars().take(1024);
        if source.text.starts_with("%PDF") || start().filter(|&c| c < '\t').count() > 4 {
            return Err("this is not a web page. Save the catalogue as HTML".to_owned());
        }
        let mut parsed = parse::parse(&source.text)?;
        if parsed.declared == Some(encoding_rs::ISO_2022_JP) && bytes.contains(&0x1B) {
            return Err("the page is in ISO-2022-JP. Save it as UTF-8".to_owned());
        }
        if parsed.declared.is_some() && evident_encoding(bytes).is_none() {
            let guessed = source.encoding;
            source = Source::new(bytes, parsed.declared);
            if source.encoding != guessed {
                parsed = parse::parse(&source.text)?;
            }
        }
        let (nodes, mut elements, mut waiting) = (parsed.nodes, Vec::new(), vec![0]);
        while let Some(node) = waiting.pop() {
            if !nodes[node].name().is_empty() {
                elements.push(node);
            }
            if !text::is_unseen(&nodes[node]) {
                waiting.extend(nodes[node].children.iter().rev());
            }
        }
        let mut anchors: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for &element in &elements {
            if let Some(anchor) = nodes[element].anchor() {
                anchors.entry(anchor.to_owned()).or_default().push(element);
            }
        }
        Ok(Self { source, nodes, room_in_head: parsed.room_in_head, elements, anchors })
    }

    pub(super) fn anchor_of(&self, element: usize) -> Option<&str> {
        self.nodes[element].anchor()
    }

    pub fn bytes(&self) -> &[u8] {
        self.source.bytes()
    }

    pub fn encoding(&self) -> &'static str {
        self.source.encoding.name()
    }

    /// Why some letters may be wrong.
    pub fn doubt(&self) -> Option<&str> {
        self.source.doubt.as_deref()
    }

    pub(super) fn content(&self, element: usize) -> Content {
        Content::of(&self.nodes, element)
    }

    pub(super) fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = usize> + 'a {
        self.elements.iter().copied().filter(move |&it| self.nodes[it].name() == name)
    }

    pub(super) fn ancestors(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.nodes[node].parent, |&it| self.nodes[it].parent)
    }

    /// The line of the file on which an element starts.
    pub(super) fn line(&self, element: usize) -> Option<usize> {
        self.nodes[element].tag.map(|tag| tag.line)
    }
}
