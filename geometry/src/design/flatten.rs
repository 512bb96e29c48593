//! A design as one document that stands alone.

use std::collections::BTreeMap;
use std::sync::Arc;

use pdml_toolkit::{HashMap, HashSet};

use super::{Design, Found, Lack};
use crate::constraints::{has_lengths, is_constant, is_dimension, names_in};
use crate::kind::Kind;
use crate::shapes::Shapes;
use crate::words::rounded;
use crate::xml::{Element, Node, XLINK};
use crate::{Document, Entity, Link, OWN_NAMESPACE};

const LENGTHS: [&str; 6] = ["x", "y", "z", "startParam", "endParam", "radius"];

/// What goes into the one document, and under which ids.
struct Contents<'a> {
    design: &'a Design,
    entities: Vec<Found<'a>>,
    keys: HashSet<usize>,
    taken: HashSet<String>,
    /// Of linked entities, by their document's position and their id there.
    ids: HashMap<(usize, &'a str), String>,
    /// Given to a part's constraints that have none, so that its PART can list them.
    given: HashMap<usize, String>,
    /// Of the PART that stands for each document which is linked to as a whole.
    parts: BTreeMap<usize, String>,
}

impl Design {
    /// The design's document with each linked entity and part put inside it, in the design's unit.
    /// An id is kept unless it is taken. Links that led to no entity stay links.
    pub fn flattened(&self) -> Document {
        let (shapes, own) = (Shapes::new(self), self.document());
        let contents = Contents::of(&shapes);

        // Each goes in the section of its name.
        let mut sections = HashMap::default();
        let mut placed = BTreeMap::new();
        for (position, &found) in contents.entities.iter().enumerate() {
            let mut element = (*found.entity.element).clone();
            contents.label_dimensions(found, &mut element);
            element.edit(&mut |it| contents.relink(found.at, it));
            if found.at != 0 {
                adopt(&mut element, found, contents.id_of(found).unwrap_or_default(), &shapes);
            }
            let path: Vec<_> =
                found.entity.sections.iter().map(|it| it.name.local.clone()).collect();
            let order = sections.len();
            let (order, path) =
                sections.entry(path).or_insert((order, found.entity.sections.clone()));
            placed.insert((*order, position), Entity::new(element, path.clone()));
        }
        let mut root = own.root().clone();
        if let (None, Some(unit)) = (own.units(), shapes.unit) {
            root = root.with_in(OWN_NAMESPACE, "units", unit.symbol);
        }
        let parts = contents.parts.iter().map(|(at, id)| contents.part(*at, id));
        Document::new(root, placed.into_values().chain(parts).collect())
    }
}

impl<'a> Contents<'a> {
    fn of(shapes: &Shapes<'a>) -> Self {
        let (design, own) = (shapes.design, shapes.design.document());
        let ids = own.entities().iter().filter_map(Entity::id).chain(own.root().id());
        // A newcomer must not give a meaning to a name in an equation.
        let named = design.all_at(0).flat_map(|it| names_in(it.entity)).chain(["pi".to_owned()]);
        let mut this = Self {
            design,
            entities: design.all_at(0).collect(),
            keys: HashSet::default(),
            taken: ids.map(str::to_owned).chain(named).collect(),
            ids: HashMap::default(),
            given: HashMap::default(),
            parts: BTreeMap::new(),
        };
        let is_wanted = |at: usize| at != 0 && shapes.scale(at).is_ok();
        let mut next = 0;
        while let Some(from) = this.entities.get(next).copied() {
            next += 1;
            let named = this.dimensions(from).into_iter();
            let named = named.map(|(_, link)| design.follow(from.at, &link));
            for end in design.ends(from).chain(named) {
                match end {
                    Ok(to) if is_wanted(to.at) => this.add(to),
                    Err(Lack::Whole(at)) if is_wanted(at) && design.held[at].whole => {
                        this.add_part(at);
                    }
                    _ => {}
                }
            }
        }
        this
    }

    fn add(&mut self, found: Found<'a>) {
        if !self.keys.insert(found.key()) {
            return;
        }
        self.entities.push(found);
        if let Some(id) = found.entity.id().filter(|id| !self.ids.contains_key(&(found.at, *id))) {
            let free = self.free(id);
            self.ids.insert((found.at, id), free);
        }
    }

    fn add_part(&mut self, at: usize) {
        if !self.parts.contains_key(&at) {
            let design = self.design;
            design.all_at(at).for_each(|found| self.add(found));
            for found in design.all_at(at) {
                if found.entity.class == Kind::Constraint && found.entity.id().is_none() {
                    let id =
                        self.free(&format!("{}-{}", found.entity.kind(), self.given.len() + 1));
                    self.given.insert(found.key(), id);
                }
            }
            let id = self.free(design.held[at].document.root().id().unwrap_or("part"));
            self.parts.insert(at, id);
        }
    }

    fn free(&mut self, id: &str) -> String {
        let (mut name, mut count) = (id.to_owned(), 1);
        while !self.taken.insert(name.clone()) {
            count += 1;
            name = format!("{id}-{count}");
        }
        name
    }

    fn id_of(&self, found: Found<'a>) -> Option<&str> {
        let Some(id) = found.entity.id() else {
            return self.given.get(&found.key()).map(String::as_str);
        };
        if found.at == 0 { Some(id) } else { self.ids.get(&(found.at, id)).map(String::as_str) }
    }

    /// The id in the one document of what a link leads to.
    fn inside(&self, end: Result<Found<'a>, Lack>) -> Option<&str> {
        match end {
            Ok(found) => self.id_of(found),
            Err(Lack::Whole(0)) => self.design.document().root().id(),
            Err(Lack::Whole(at)) => self.parts.get(&at).map(String::as_str),
            Err(_) => None,
        }
    }

    /// It lists what came with a document, and the parts of that.
    fn part(&self, at: usize, id: &str) -> Entity {
        let mut part = Element::new("PART").with("id", id);
        part = part.with("name", &self.design.held[at].source.name);
        for found in self.design.all_at(at) {
            let is_part = |end: &_| matches!(end, Err(Lack::Whole(it)) if ![0, at].contains(it));
            let parts = self.design.ends(found).filter(is_part).filter_map(|it| self.inside(it));
            for id in self.id_of(found).into_iter().chain(parts) {
                part.refer("refENTITY", &id.replace('%', "%25"));
            }
        }
        Entity::new(part, Arc::default())
    }

    /// The names in an equation that are ids, each with the link that it amounts to.
    fn dimensions(&self, equation: Found) -> Vec<(String, Link)> {
        let document = &self.design.held[equation.at].document;
        let linked = names_in(equation.entity).into_iter().filter_map(|name| {
            let mut links = equation.entity.references.iter().map(|it| &it.link);
            let link = match links.find(|it| it.id.as_ref() == Some(&name)) {
                Some(link) => link.clone(),
                None if is_constant(&name) && !document.entity(&name).is_some_and(is_dimension) => {
                    return None;
                }
                None => Link { document: String::new(), id: Some(name.clone()) },
            };
            Some((name, link))
        });
        linked.collect()
    }

    /// Where a name would now be the id of something else, a labelled locator keeps its meaning.
    fn label_dimensions(&self, equation: Found, element: &mut Element) {
        for (name, link) in self.dimensions(equation) {
            let is_own = equation.at == 0 && link.document.is_empty();
            if !is_own && self.inside(self.design.follow(equation.at, &link)) != Some(&name) {
                let href = format!("{}#{}", link.document, name.replace('%', "%25"));
                let locator = Element::new("LOC").with_in(XLINK, "label", &name);
                element.children.push(Node::Element(locator.with_in(XLINK, "href", &href)));
            }
        }
    }

    fn relink(&self, at: usize, element: &mut Element) {
        let Some(link) = element.xlink("href").filter(|_| element.name.is_pml()).map(Link::parse)
        else {
            return;
        };
        let href = match self.inside(self.design.follow(at, &link)) {
            Some(id) => format!("#{}", id.replace('%', "%25")),
            None if at == 0 => return,
            None => self.design.absolute(at, &link).to_string(),
        };
        element.attributes.retain(|(name, _)| name.local != "href" && name.local != "pinned");
        *element = element.clone().with_in(XLINK, "href", &href);
    }
}

fn adopt(element: &mut Element, found: Found, id: &str, shapes: &Shapes) {
    let scale = shapes.scale(found.at).unwrap_or(1.0);
    let converts = (scale - 1.0).abs() > f64::EPSILON;
    element.attributes.retain(|(name, _)| name.namespace != OWN_NAMESPACE);
    for (name, value) in &mut element.attributes {
        let is_length =
            name.is_pml() && LENGTHS.iter().any(|it| it.eq_ignore_ascii_case(&name.local));
        if name.local.eq_ignore_ascii_case("id") {
            *value = id.into();
        } else if let (true, Ok(number)) = (converts && is_length, value.trim().parse::<f64>()) {
            *value = rounded(number * scale, 12).into();
        }
    }
    if element.id().is_none() && !id.is_empty() {
        *element = element.clone().with("id", id);
    }
    let has_lengths = found.entity.class == Kind::Constraint && has_lengths(found);
    let lacks_unit = element.attribute("unit").or_else(|| element.attribute("units")).is_none();
    if let Some(unit) = shapes.unit_of(found.at).filter(|_| converts && has_lengths && lacks_unit) {
        *element = element.clone().with("unit", unit.symbol);
    }
}
