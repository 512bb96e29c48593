//! Finds the entities in a file's sections. One that is written inside another is moved out and
//! linked to, so that the rest of the crate sees the flat graph that PML is.

use std::sync::Arc;

use super::Entity;
use crate::NAMESPACE;
use crate::kind::Kind;
use crate::remarks::is_prose;
use crate::xml::{Element, Node, XLINK};

const SECTIONS: [&str; 4] = ["GEOMETRY", "TOPOLOGY", "CONSTRAINT", "CONSTRAINTS"];

type Path = Arc<[Arc<Element>]>;

/// Takes the root's content.
pub fn flatten(root: &mut Element) -> Vec<Entity> {
    if root.name.namespace.is_empty() {
        qualify(root);
    }
    let mut entities = Vec::new();
    gather(std::mem::take(&mut root.children), &Path::default(), &mut entities);
    entities
}

pub fn is_section(element: &Element) -> bool {
    let name = element.name.local.as_str();
    let is_plain = element.name.is_pml()
        && element.xlink("href").is_none()
        && element.elements().all(|child| !is_link(child));
    let has_elements = element.elements().next().is_some();
    if SECTIONS.iter().any(|section| section.eq_ignore_ascii_case(name)) {
        // A CONSTRAINT of some type that holds only prose is itself the constraint.
        let is_in_words =
            has_elements && element.attribute("type").is_some() && element.elements().all(is_prose);
        is_plain && !is_in_words && (has_elements || !element.has_text())
    } else {
        let holds_entities = element.elements().any(|child| is_entity(child) || is_section(child));
        is_plain
            && element.id().is_none()
            && !element.has_text()
            && Kind::of(name) == Kind::Other
            && holds_entities
    }
}

fn is_link(element: &Element) -> bool {
    let name = &element.name.local;
    ["ref", "LOC", "ARC1", "ARC2"].iter().any(|start| name.starts_with(start))
}

fn is_entity(element: &Element) -> bool {
    let kind = Kind::of(&element.name.local);
    element.name.is_pml() && !is_link(element) && (element.id().is_some() || kind != Kind::Other)
}

fn qualify(element: &mut Element) {
    if element.name.namespace.is_empty() {
        element.name.namespace = NAMESPACE.into();
        for child in &mut element.children {
            if let Node::Element(child) = child {
                qualify(child);
            }
        }
    }
}

fn gather(nodes: Vec<Node>, path: &Path, entities: &mut Vec<Entity>) {
    for node in nodes {
        match node {
            Node::Element(mut section) if is_section(&section) => {
                let content = std::mem::take(&mut section.children);
                let path = path.iter().cloned().chain([Arc::new(section)]).collect();
                gather(content, &path, entities);
            }
            Node::Element(element) => add(element, path, entities),
            Node::Text(_) => {}
        }
    }
}

fn add(mut element: Element, path: &Path, entities: &mut Vec<Entity>) {
    let mut inner = Vec::new();
    if element.name.is_pml() {
        for node in std::mem::take(&mut element.children) {
            match node {
                Node::Element(child) if is_entity(&child) || is_section(&child) => {
                    adopt(&mut element, child, &mut inner, entities.len());
                }
                other => element.children.push(other),
            }
        }
    }
    let entity = Entity::new(element, path.clone());
    entities.push(entity);
    gather(inner, path, entities);
}

/// Links `parent` with an entity, or a section of them, that was written inside it.
fn adopt(parent: &mut Element, mut child: Element, inner: &mut Vec<Node>, position: usize) {
    if is_section(&child) {
        let mut content = Vec::new();
        let is_of_constraints = child.name.local.to_uppercase().starts_with("CONSTRAINT");
        for node in std::mem::take(&mut child.children) {
            match node {
                Node::Element(it) if is_of_constraints => content.push(attached(it, parent)),
                Node::Element(it) => adopt(parent, it, &mut content, position),
                Node::Text(_) => {}
            }
        }
        inner.push(Node::Element(Element { children: content, ..child }));
    } else if Kind::of(&child.name.local) == Kind::Constraint {
        inner.push(attached(child, parent));
    } else {
        let id = child.id().map_or_else(
            || {
                let owner = parent.id().map_or_else(|| format!("_{position}"), str::to_owned);
                format!("{owner}.{}", parent.children.len() + 1)
            },
            str::to_owned,
        );
        parent.refer(&format!("ref{}", child.name.local), &id);
        inner.push(Node::Element(if child.id().is_some() { child } else { child.with("id", &id) }));
    }
}

/// A constraint that links to nothing is about the entity that it stands in.
fn attached(constraint: Element, parent: &Element) -> Node {
    let has_link = constraint.walk().any(|it| it.xlink("href").is_some());
    Node::Element(match parent.id() {
        Some(id) if !has_link => constraint.with_in(XLINK, "href", &format!("#{id}")),
        _ => constraint,
    })
}
