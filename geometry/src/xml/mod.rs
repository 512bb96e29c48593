//! XML as a tree, so that what we do not understand can be written back.

mod read;
mod write;

use pdml_toolkit::Text;

pub use read::{read, root_start};
pub use write::{end_tag, root_tag, start_tag, write};

use crate::kind::Kind;
use crate::{NAMESPACE, OWN_NAMESPACE};

pub const XLINK: &str = "http://www.w3.org/1999/xlink";
pub const XML: &str = "http://www.w3.org/XML/1998/namespace";
/// Written with these prefixes, and understood with them even where nobody declared them.
const USUAL_PREFIXES: [(&str, &str); 4] =
    [("pml", NAMESPACE), ("xlink", XLINK), ("pdml", OWN_NAMESPACE), ("xml", XML)];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Name {
    pub namespace: Text,
    pub prefix: Text,
    pub local: Text,
}

#[derive(Debug, Clone)]
pub struct Element {
    pub name: Name,
    pub attributes: Vec<(Name, Text)>,
    pub children: Vec<Node>,
    pub line: usize,
}

#[derive(Debug, Clone)]
pub enum Node {
    Element(Element),
    Text(String),
}

impl Name {
    pub fn new(namespace: &str, local: &str) -> Self {
        Self { namespace: namespace.into(), prefix: Text::default(), local: local.into() }
    }

    pub fn is_pml(&self) -> bool {
        self.namespace.is_empty() || self.namespace == NAMESPACE
    }
}

impl Element {
    pub fn new(local: &str) -> Self {
        let name = Name::new(NAMESPACE, local);
        Self { name, attributes: Vec::new(), children: Vec::new(), line: 0 }
    }

    pub fn with(self, local: &str, value: &str) -> Self {
        self.with_in("", local, value)
    }

    pub fn with_in(mut self, namespace: &str, local: &str, value: &str) -> Self {
        // An empty one may be there, such as `id=""`.
        self.attributes.retain(|(name, _)| {
            let is_same_space =
                name.namespace == namespace || namespace.is_empty() && name.is_pml();
            !(is_same_space && name.local.eq_ignore_ascii_case(local))
        });
        self.attributes.push((Name::new(namespace, local), value.into()));
        self
    }

    /// Calls `change` on this element and on each within it.
    pub fn edit(&mut self, change: &mut impl FnMut(&mut Self)) {
        change(self);
        for child in &mut self.children {
            if let Node::Element(child) = child {
                child.edit(change);
            }
        }
    }

    /// Adds a child such as `refPOINT`, which links to `id` in the same document.
    pub fn refer(&mut self, role: &str, id: &str) {
        let link = Self { line: self.line, ..Self::new(role) }
            .with_in(XLINK, "type", "simple")
            .with_in(XLINK, "href", &format!("#{id}"));
        self.children.push(Node::Element(link));
    }

    /// One of PML's attributes, with or without its prefix.
    pub fn attribute(&self, local: &str) -> Option<&str> {
        self.find(|name| name.is_pml() && name.local.eq_ignore_ascii_case(local))
    }

    pub fn attribute_in(&self, namespace: &str, local: &str) -> Option<&str> {
        self.find(|name| name.local == local && name.namespace == namespace)
    }

    pub fn xlink(&self, local: &str) -> Option<&str> {
        self.attribute_in(XLINK, local).or_else(|| self.attribute(local))
    }

    pub fn id(&self) -> Option<&str> {
        self.attribute("id").or_else(|| self.attribute_in(XML, "id")).filter(|id| !id.is_empty())
    }

    fn find(&self, is_it: impl Fn(&Name) -> bool) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| is_it(name)).map(|(_, value)| value.trim())
    }

    pub fn elements(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    /// This element and PML's elements within it, in document order. Others' are not looked into.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut pending: Vec<&Self> = self.name.is_pml().then_some(self).into_iter().collect();
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.elements().rev().filter(|child| child.name.is_pml()));
            Some(next)
        })
    }

    /// Whether it is meant as a link, and does not say where to.
    pub fn lacks_href(&self) -> bool {
        let name = self.name.local.as_str();
        let is_link = Kind::of_role(name) != Kind::Other
            || name.starts_with("LOC") && name.len() <= 5
            || self.xlink("type") == Some("locator");
        is_link && self.xlink("href").is_none()
    }

    pub fn has_text(&self) -> bool {
        self.children.iter().any(|node| matches!(node, Node::Text(_)))
    }

    /// All the text within, with single spaces.
    pub fn text(&self) -> String {
        let pieces = self.walk().flat_map(|it| &it.children).filter_map(|node| match node {
            Node::Text(text) => Some(text),
            Node::Element(_) => None,
        });
        pieces.flat_map(|text| text.split_whitespace()).collect::<Vec<_>>().join(" ")
    }
}
