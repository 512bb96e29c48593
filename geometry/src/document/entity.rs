//! One point, edge, face, feature or constraint.

use std::sync::Arc;

use super::PINNED;
use crate::kind::Kind;
use crate::remarks::is_prose;
use crate::xml::Element;
use crate::{Link, OWN_NAMESPACE};

#[derive(Debug, Clone)]
pub struct Entity {
    pub(crate) element: Arc<Element>,
    /// Such as GEOMETRY, from the outermost in, without their content.
    pub(crate) sections: Arc<[Arc<Element>]>,
    pub(crate) class: Kind,
    pub(crate) references: Arc<[Reference]>,
    /// Whether one of its links has no `href`, so that the references are not all.
    pub(crate) lacks_href: bool,
}

/// A link, with the element that bears it.
#[derive(Debug)]
pub struct Reference {
    /// Such as `refPOINT` or `LOC1`.
    pub role: pdml_toolkit::Text,
    pub asks_for: Kind,
    pub label: Option<String>,
    pub link: Link,
    pub pin: Option<String>,
    pub line: usize,
}

impl Entity {
    pub(crate) fn new(element: Element, sections: Arc<[Arc<Element>]>) -> Self {
        let is_constraints = |it: &Element| it.name.local.to_uppercase().starts_with("CONSTRAINT");
        let class = match Kind::of(&element.name.local) {
            Kind::Other if is_prose(&element) => Kind::Other,
            _ if sections.iter().any(|it| is_constraints(it)) => Kind::Constraint,
            _ if !element.name.is_pml() => Kind::Other,
            _ if is_constraints(&element) => Kind::Constraint,
            class => class,
        };
        let references = element.walk().filter_map(|bearer| {
            Some(Reference {
                link: Link::parse(bearer.xlink("href")?),
                role: bearer.name.local.clone(),
                asks_for: Kind::of_role(&bearer.name.local),
                label: bearer.xlink("label").map(str::to_owned),
                pin: bearer.attribute_in(OWN_NAMESPACE, PINNED).map(str::to_owned),
                line: bearer.line,
            })
        });
        let references = references.collect();
        let lacks_href = element.walk().any(Element::lacks_href);
        Self { element: Arc::new(element), sections, class, references, lacks_href }
    }

    pub fn id(&self) -> Option<&str> {
        self.element.id()
    }

    /// The element's name, such as `FACE` or `conDISTANCE`.
    pub fn kind(&self) -> &str {
        &self.element.name.local
    }

    pub fn line(&self) -> usize {
        self.element.line
    }

    pub fn links(&self) -> Vec<Link> {
        self.references.iter().map(|reference| reference.link.clone()).collect()
    }

    /// Each link that states the digest which its target had when the designer accepted it.
    pub fn pins(&self) -> Vec<(Link, String)> {
        self.references.iter().filter_map(|it| Some((it.link.clone(), it.pin.clone()?))).collect()
    }

    /// Such as `FACE top`.
    pub(crate) fn title(&self) -> String {
        self.id().map_or_else(|| self.kind().to_owned(), |id| format!("{} {id}", self.kind()))
    }

    /// The link of an entity that only stands for another of its kind.
    pub(crate) fn alias(&self) -> Option<&Reference> {
        let [only] = &*self.references else { return None };
        let is_wrapper =
            ["CURVE", "SURFACE"].contains(&self.kind()) && only.asks_for != Kind::Other;
        let is_same = only.role == self.kind()
            || only.asks_for == self.class
            || is_wrapper && self.class.admits(only.asks_for);
        (is_same && !matches!(self.class, Kind::Constraint | Kind::Other | Kind::Part))
            .then_some(only)
    }
}
