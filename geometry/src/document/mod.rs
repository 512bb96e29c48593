//! One PML file: its entities, and what it says about itself.

mod entity;
mod extract;
mod own_links;
mod restrictions;
mod sections;
mod slips;

use std::sync::Arc;

use pdml_toolkit::binding::xml::decode;
use pdml_toolkit::express::did_you_mean;
use pdml_toolkit::{Fault, HashMap, Text};

pub use entity::{Entity, Reference};

use crate::kind::Kind;
use crate::xml::{self, Element};
use crate::{Design, Finding, NAMESPACE, OWN_NAMESPACE, Source};

const OWN_ATTRIBUTES: [&str; 8] =
    ["name", "part", "cage", "nsn", "units", "distribution", "exportControlled", "published"];

const PINNED: &str = "pinned";

#[derive(Debug, Clone)]
pub struct Document {
    /// Without its content.
    root: Element,
    entities: Vec<Entity>,
    /// More than one entity under an id is a fault, which `check` reports.
    index: HashMap<Text, Vec<usize>>,
}

/// What the root element states.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct About {
    pub id: Option<String>,
    pub name: Option<String>,
    pub part: Option<String>,
    pub cage: Option<String>,
    pub nsn: Option<String>,
    pub distribution: Option<String>,
    pub export_controlled: Option<String>,
    pub units: Option<String>,
}

/// Whether these are the first bytes of a PML file.
pub fn is_pml(head: &[u8]) -> bool {
    // The last character may be cut in two.
    let whole = (0..4).find_map(|cut| decode(head.get(..head.len().checked_sub(cut)?)?).ok());
    let text = whole.unwrap_or_else(|| String::from_utf8_lossy(head));
    xml::root_start(&text).is_ok_and(|root| {
        root.name.namespace == NAMESPACE || is_bare(&root) && text.contains("xlink")
    })
}

fn is_bare(root: &Element) -> bool {
    root.name.namespace.is_empty() && ["PART", "ASSEMBLY"].contains(&root.name.local.as_str())
}

impl Document {
    /// Refuses only what is not well-formed, is not PML, or may be wrong about who may see it
    /// or about its unit.
    pub fn read(bytes: &[u8]) -> Result<Self, Fault> {
        let mut root = xml::read(&decode(bytes)?)?;
        if root.name.namespace != NAMESPACE && !is_bare(&root) {
            let cause =
                format!("this is not PML, whose root is a PART in the namespace {NAMESPACE}");
            return Err(fault(&root, cause));
        }
        slips::refuse(&root)?;
        let entities = sections::flatten(&mut root);
        Ok(Self::new(root, entities))
    }

    pub(crate) fn new(root: Element, entities: Vec<Entity>) -> Self {
        let mut document = Self { root, entities: Vec::new(), index: HashMap::default() };
        document.extend(entities);
        document
    }

    fn extend(&mut self, entities: Vec<Entity>) {
        for entity in entities {
            if let Some(id) = entity.id() {
                self.index.entry(id.into()).or_default().push(self.entities.len());
            }
            self.entities.push(entity);
        }
    }

    pub fn to_xml(&self) -> String {
        let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml::root_tag(&self.root, &mut out);
        let mut open: &[Arc<Element>] = &[];
        for entity in self.entities.iter().map(Some).chain([None]) {
            let path = entity.map_or(&[][..], |entity| &*entity.sections);
            let shared =
                open.iter().zip(path).take_while(|(a, b)| a.name == b.name && a.line == b.line);
            let shared = shared.count();
            for (depth, section) in open.iter().enumerate().skip(shared).rev() {
                xml::end_tag(section, depth + 1, &mut out);
            }
            for (depth, section) in path.iter().enumerate().skip(shared) {
                xml::start_tag(section, depth + 1, &mut out);
            }
            if let Some(entity) = entity {
                xml::write(&entity.element, Some(path.len() + 1), &mut out);
            }
            open = path;
        }
        xml::end_tag(&self.root, 0, &mut out);
        out
    }

    pub fn about(&self) -> About {
        let stated = |name| self.stated(name).map(str::to_owned);
        About {
            id: self.root.id().map(str::to_owned),
            name: stated("name"),
            part: stated("part"),
            cage: stated("cage"),
            nsn: stated("nsn"),
            distribution: stated("distribution"),
            export_controlled: stated("exportControlled"),
            units: self.units().map(str::to_owned),
        }
    }

    /// The same entities, under a root that states this instead.
    #[must_use]
    pub fn with_about(mut self, about: About) -> Self {
        let stated = [
            ("id", about.id),
            ("name", about.name),
            ("part", about.part),
            ("cage", about.cage),
            ("nsn", about.nsn),
            ("units", about.units),
            ("unit", None),
            ("distribution", about.distribution),
            ("exportControlled", about.export_controlled),
        ];
        for (local, value) in stated {
            self.root.attributes.retain(|(name, _)| !name.local.eq_ignore_ascii_case(local));
            if let Some(value) = value {
                let namespace = if local == "id" { "" } else { OWN_NAMESPACE };
                self.root = self.root.with_in(namespace, local, &value);
            }
        }
        self
    }

    /// One of our attributes. Without our prefix it can hardly mean anything else.
    fn stated(&self, name: &str) -> Option<&str> {
        let value =
            self.root.attribute_in(OWN_NAMESPACE, name).or_else(|| self.root.attribute(name));
        value.filter(|value| !value.is_empty())
    }

    pub(crate) fn units(&self) -> Option<&str> {
        self.stated("units").or_else(|| self.stated("unit"))
    }

    pub(crate) fn root(&self) -> &Element {
        &self.root
    }

    pub(crate) fn line(&self) -> usize {
        self.root.line
    }

    /// The text of each NOTE, such as what a conversion left out.
    pub fn notes(&self) -> Vec<String> {
        self.entities.iter().filter(|it| it.kind() == "NOTE").map(|it| it.element.text()).collect()
    }

    pub fn entities(&self) -> &[Entity] {
        &self.entities
    }

    pub fn entity(&self, id: &str) -> Option<&Entity> {
        self.all_with(id).next()
    }

    pub(crate) fn all_with(&self, id: &str) -> impl Iterator<Item = &Entity> + use<'_> {
        self.index.get(id).into_iter().flatten().map(|at| &self.entities[*at])
    }

    /// The root's own id counts: it stands for everything.
    pub fn has(&self, id: &str) -> bool {
        self.index.contains_key(id) || self.is_root(id)
    }

    pub(crate) fn is_root(&self, id: &str) -> bool {
        self.root.id() == Some(id) && !self.index.contains_key(id)
    }

    /// `; did you mean face3?`, or nothing.
    pub fn near(&self, id: &str) -> String {
        self.near_of_kind(id, Kind::Other)
    }

    pub(crate) fn near_of_kind(&self, id: &str, kind: Kind) -> String {
        let fitting = self.entities.iter().filter(|entity| kind.admits(entity.class));
        if id.len() > 200 {
            String::new()
        } else {
            did_you_mean(id, fitting.filter_map(Entity::id))
        }
    }

    /// What is wrong within this document. Links to others are not followed.
    pub fn faults(&self) -> Vec<Finding> {
        let source = Source { address: String::new(), name: String::new(), owner: String::new() };
        let design = Design::with_locator(source, self.clone(), |_, uri| Ok(uri.to_owned()));
        crate::check::faults(&design)
    }
}

fn fault(element: &Element, cause: String) -> Fault {
    let mut fault = Fault::new(cause);
    (fault.line, fault.element) = (Some(element.line), Some(element.name.local.to_string()));
    fault
}
