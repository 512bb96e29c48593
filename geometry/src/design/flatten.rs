//! A design as one document that stands alone.

use std::collections::BTreeMap;

use pdml_toolkit::{HashMap, HashSet};

use super::{Design, Found};
use crate::kind::Kind;
use crate::shapes::Shapes;
use crate::words::rounded;
use crate::xml::{Element, XLINK};
use crate::{Document, Entity, Link, OWN_NAMESPACE};

const LENGTHS: [&str; 6] = ["x", "y", "z", "startParam", "endParam", "radius"];

impl Design {
    /// The design's document with each linked entity put inside it, in the design's unit. An id is
    /// kept unless it is taken. Links that led to no entity stay links.
    pub fn flattened(&self) -> Document {
        let (shapes, own) = (Shapes::new(self), self.document());
        let mut all: Vec<Found> =
            own.entities().iter().map(|entity| Found { at: 0, entity }).collect();
        let ids = own.entities().iter().filter_map(Entity::id).chain(own.root().id());
        let mut taken: HashSet<String> = ids.map(str::to_owned).collect();
        let mut names: HashMap<(usize, &str), String> = HashMap::default();
        let mut next = 0;
        while let Some(from) = all.get(next).copied() {
            next += 1;
            let targets =
                from.entity.references.iter().filter_map(|it| self.follow(from.at, &it.link).ok());
            for to in targets.filter(|to| to.at != 0 && shapes.scale(to.at).is_ok()) {
                let id = to.entity.id().unwrap_or_default();
                names.entry((to.at, id)).or_insert_with(|| {
                    all.push(to);
                    let (mut name, mut count) = (id.to_owned(), 1);
                    while !taken.insert(name.clone()) {
                        count += 1;
                        name = format!("{id}-{count}");
                    }
                    name
                });
            }
        }

        // Each goes in the section of its name.
        let mut sections = HashMap::default();
        let mut placed = BTreeMap::new();
        for (position, found) in all.into_iter().enumerate() {
            let mut element = (*found.entity.element).clone();
            element.edit(&mut |it| self.relink(found.at, it, &names));
            if let Some(name) = found.entity.id().and_then(|id| names.get(&(found.at, id))) {
                adopt(&mut element, found, name, &shapes);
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
        Document::new(root, placed.into_values().collect())
    }

    fn relink(&self, at: usize, element: &mut Element, names: &HashMap<(usize, &str), String>) {
        let Some(link) = element.xlink("href").filter(|_| element.name.is_pml()).map(Link::parse)
        else {
            return;
        };
        let inside = self.follow(at, &link).ok().and_then(|to| match to.at {
            0 => to.entity.id(),
            _ => names.get(&(to.at, to.entity.id()?)).map(String::as_str),
        });
        let href = match inside {
            Some(id) => format!("#{}", id.replace('%', "%25")),
            None if at == 0 => return,
            None => self.absolute(at, &link).to_string(),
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
    let has_lengths =
        found.entity.class == Kind::Constraint && crate::constraints::has_lengths(found);
    let lacks_unit = element.attribute("unit").or_else(|| element.attribute("units")).is_none();
    if let Some(unit) = shapes.unit_of(found.at).filter(|_| converts && has_lengths && lacks_unit) {
        *element = element.clone().with("unit", unit.symbol);
    }
}
