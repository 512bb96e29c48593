//! The tree that html5ever builds, as a list of nodes.

use std::borrow::Cow;
use std::cell::{Cell, Ref, RefCell};

use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::tendril::StrTendril;
use html5ever::{Attribute, LocalName, Namespace, QualName};

use super::ANCHOR;

const KEPT_ATTRIBUTES: [&str; 10] =
    [ANCHOR, "alt", "colspan", "hidden", "href", "lang", "role", "rowspan", "style", "type"];

pub struct Node {
    /// Empty for all but elements.
    name: QualName,
    attributes: Vec<Attribute>,
    pub text: String,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    /// None for an element that the parser supplied.
    pub tag: Option<Tag>,
    depth: usize,
}

/// Where an element is written in the page's text.
#[derive(Clone, Copy)]
pub struct Tag {
    /// The offset of its start tag's `>`.
    pub close: usize,
    pub line: usize,
}

impl Node {
    pub fn name(&self) -> &str {
        &self.name.local
    }

    /// The parser copies unclosed elements such as `<b>`, attributes and all. A copy has none.
    pub fn anchor(&self) -> Option<&str> {
        self.tag.and(self.attribute(ANCHOR))
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|it| &*it.name.local == name).map(|it| &*it.value)
    }
}

/// The document is node 0.
pub struct Tree {
    pub nodes: RefCell<Vec<Node>>,
    /// The greatest at which a node was added.
    pub depth: Cell<usize>,
}

impl Tree {
    pub fn new() -> Self {
        let tree = Self { nodes: RefCell::default(), depth: Cell::new(0) };
        tree.nameless();
        tree
    }

    fn nameless(&self) -> usize {
        self.add(QualName::new(None, Namespace::default(), LocalName::default()), Vec::new())
    }

    fn add(&self, name: QualName, attributes: Vec<Attribute>) -> usize {
        let mut nodes = self.nodes.borrow_mut();
        let (text, children) = (String::new(), Vec::new());
        nodes.push(Node { name, attributes, text, parent: None, children, tag: None, depth: 0 });
        nodes.len() - 1
    }

    fn insert(&self, parent: usize, before: Option<usize>, child: NodeOrText<usize>) {
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        let (at, previous) = {
            let siblings = &self.nodes.borrow()[parent].children;
            let at = before.and_then(|before| siblings.iter().rposition(|&it| it == before));
            let at = at.unwrap_or(siblings.len());
            (at, at.checked_sub(1).map(|at| siblings[at]))
        };
        let node = match child {
            NodeOrText::AppendNode(node) => node,
            NodeOrText::AppendText(text) => {
                let open = previous.filter(|&it| !self.nodes.borrow()[it].text.is_empty());
                let node = open.unwrap_or_else(|| self.nameless());
                self.nodes.borrow_mut()[node].text.push_str(&text);
                if open.is_some() {
                    return;
                }
                node
            }
        };
        let mut nodes = self.nodes.borrow_mut();
        let depth = nodes[parent].depth + 1;
        nodes[parent].children.insert(at, node);
        (nodes[node].parent, nodes[node].depth) = (Some(parent), depth);
        self.depth.set(self.depth.get().max(depth));
    }
}

impl TreeSink for Tree {
    type Handle = usize;
    type Output = Vec<Node>;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> Vec<Node> {
        self.nodes.into_inner()
    }

    fn parse_error(&self, _: Cow<'static, str>) {}

    fn get_document(&self) -> usize {
        0
    }

    fn elem_name<'a>(&'a self, target: &'a usize) -> Ref<'a, QualName> {
        Ref::map(self.nodes.borrow(), |nodes| &nodes[*target].name)
    }

    fn create_element(&self, name: QualName, attributes: Vec<Attribute>, _: ElementFlags) -> usize {
        let kept = attributes.iter().filter(|it| KEPT_ATTRIBUTES.contains(&&*it.name.local));
        self.add(name, kept.cloned().collect())
    }

    fn create_comment(&self, _: StrTendril) -> usize {
        self.nameless()
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> usize {
        self.nameless()
    }

    fn append(&self, parent: &usize, child: NodeOrText<usize>) {
        self.insert(*parent, None, child);
    }

    fn append_based_on_parent_node(&self, table: &usize, other: &usize, child: NodeOrText<usize>) {
        let parent = self.nodes.borrow()[*table].parent;
        self.insert(parent.unwrap_or(*other), parent.and(Some(*table)), child);
    }

    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}

    fn get_template_contents(&self, target: &usize) -> usize {
        *target
    }

    fn same_node(&self, one: &usize, other: &usize) -> bool {
        one == other
    }

    fn set_quirks_mode(&self, _: QuirksMode) {}

    fn append_before_sibling(&self, sibling: &usize, child: NodeOrText<usize>) {
        let parent = self.nodes.borrow()[*sibling].parent;
        if let Some(parent) = parent {
            self.insert(parent, Some(*sibling), child);
        }
    }

    fn add_attrs_if_missing(&self, _: &usize, _: Vec<Attribute>) {}

    fn remove_from_parent(&self, target: &usize) {
        let mut nodes = self.nodes.borrow_mut();
        if let Some(parent) = nodes[*target].parent.take()
            && let Some(at) = nodes[parent].children.iter().rposition(|it| it == target)
        {
            nodes[parent].children.remove(at);
        }
    }

    fn reparent_children(&self, node: &usize, new_parent: &usize) {
        let mut nodes = self.nodes.borrow_mut();
        for child in std::mem::take(&mut nodes[*node].children) {
            nodes[child].parent = Some(*new_parent);
            nodes[*new_parent].children.push(child);
        }
    }
}
