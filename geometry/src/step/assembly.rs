//! Where each solid stands in the top assembly, once for every use.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::part21::{Instance, Value};

use super::frame::Frame;
use super::instances::{File, Product};

const MOST_STEP_PLACEMENTS: usize = 200_000;
const SOLIDS: &[&str] = &["MANIFOLD_SOLID_BREP", "FACETED_BREP", "BREP_WITH_VOIDS"];
const RELATIONSHIP: &str = "REPRESENTATION_RELATIONSHIP";
const TRANSFORMING: &str = "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION";

pub struct Placed<'a> {
    pub solid: &'a Instance,
    pub product: String,
    /// The length of the solid's unit.
    pub millimetres: Option<f64>,
    /// In millimetres.
    pub frame: Frame,
}

/// The representations that share one space: those of one product.
#[derive(Default)]
struct Space<'a> {
    solids: Vec<(&'a Instance, Option<f64>)>,
    /// Other spaces, each with its place in this one.
    inner: Vec<(u64, Frame)>,
}

struct Assembly<'a, 'f> {
    file: &'f File<'a>,
    /// A representation that shares its space with one of a lower number.
    joined: BTreeMap<u64, u64>,
    /// By space.
    definitions: BTreeMap<u64, &'a Instance>,
    spaces: BTreeMap<u64, Space<'a>>,
}

/// Also gives the product at the top, if there is just one.
pub fn place<'a>(
    file: &File<'a>,
    notes: &mut Vec<String>,
) -> Result<(Vec<Placed<'a>>, Option<Product>), String> {
    let mut assembly = Assembly {
        file,
        joined: BTreeMap::new(),
        definitions: BTreeMap::new(),
        spaces: BTreeMap::new(),
    };
    assembly.join();
    assembly.fill(notes);
    assembly.drop_mentions();
    let Assembly { spaces, definitions, .. } = &assembly;
    let product = |space: u64| file.product(definitions.get(&space)?);
    let used: BTreeSet<u64> = spaces.values().flat_map(|it| &it.inner).map(|(id, _)| *id).collect();
    let tops: Vec<u64> = spaces.keys().copied().filter(|id| !used.contains(id)).collect();
    let mut pending: Vec<_> = tops.iter().rev().map(|id| (*id, Frame::STILL, *id)).collect();
    let (mut placed, mut steps, mut reached) = (Vec::new(), 0, BTreeSet::new());
    while let Some((id, frame, named)) = pending.pop() {
        let Some(space) = spaces.get(&id) else { continue };
        reached.insert(id);
        steps += space.solids.len() + space.inner.len();
        if steps > MOST_STEP_PLACEMENTS {
            return Err(format!(
                "its assembly holds itself, or has more than {MOST_STEP_PLACEMENTS} placements"
            ));
        }
        let named = if definitions.contains_key(&id) { id } else { named };
        let name = product(named).map(|it| if it.number.is_empty() { it.name } else { it.number });
        let product = name.unwrap_or_default();
        let solids = space.solids.iter();
        placed.extend(solids.map(|&(solid, millimetres)| Placed {
            solid,
            product: product.clone(),
            millimetres,
            frame,
        }));
        pending
            .extend(space.inner.iter().rev().map(|(inner, at)| (*inner, frame.after(*at), named)));
    }
    if spaces.keys().any(|id| !reached.contains(id)) {
        return Err("its assembly holds itself".to_owned());
    }
    let seen: BTreeSet<u64> = placed.iter().map(|it| it.solid.id).collect();
    let loose = file.all(SOLIDS).filter(|solid| !seen.contains(&solid.id));
    placed.extend(loose.map(|solid| Placed {
        solid,
        product: String::new(),
        millimetres: None,
        frame: Frame::STILL,
    }));
    let mut products = tops.iter().filter_map(|top| product(*top));
    let top = products.next().filter(|_| products.next().is_none());
    Ok((placed, top))
}

impl<'a> Assembly<'a, '_> {
    fn space(&mut self, representation: &Instance) -> u64 {
        let mut id = representation.id;
        while let Some(&next) = self.joined.get(&id) {
            let beyond = self.joined.get(&next).copied().unwrap_or(next);
            self.joined.insert(id, beyond);
            id = beyond;
        }
        id
    }

    fn related(&self, relationship: &Instance) -> Result<[&'a Instance; 2], String> {
        let [one, other] =
            [2, 3].map(|own| self.file.get(relationship.attribute(RELATIONSHIP, 0, own)));
        Ok([one?, other?])
    }

    fn join(&mut self) {
        for relationship in
            self.file.all(&["SHAPE_REPRESENTATION_RELATIONSHIP"]).filter(|it| !it.is(TRANSFORMING))
        {
            if let Ok(pair) = self.related(relationship) {
                let [one, other] = pair.map(|it| self.space(it));
                if one != other {
                    self.joined.insert(one.max(other), one.min(other));
                }
            }
        }
        for link in self.file.all(&["SHAPE_DEFINITION_REPRESENTATION"]) {
            let [shape, representation] =
                [0, 1].map(|own| link.attribute("PROPERTY_DEFINITION_REPRESENTATION", 0, own));
            let definition = self.subject(shape).filter(|it| self.file.product(it).is_some());
            if let (Some(definition), Ok(representation)) =
                (definition, self.file.get(representation))
            {
                let space = self.space(representation);
                self.definitions.entry(space).or_insert(definition);
            }
        }
    }

    /// What a `PRODUCT_DEFINITION_SHAPE` is the shape of.
    fn subject(&self, shape: &Value) -> Option<&'a Instance> {
        self.file.get(self.file.get(shape).ok()?.attribute("PROPERTY_DEFINITION", 0, 2)).ok()
    }

    fn fill(&mut self, notes: &mut Vec<String>) {
        const KINDS: &[&str] = &[
            "SHAPE_REPRESENTATION",
            "ADVANCED_BREP_SHAPE_REPRESENTATION",
            "FACETED_BREP_SHAPE_REPRESENTATION",
            "ELEMENTARY_BREP_SHAPE_REPRESENTATION",
            "MANIFOLD_SURFACE_SHAPE_REPRESENTATION",
        ];
        let file = self.file;
        let mut unplaced = |at: &Instance, cause: String| {
            notes.push(format!("The placement #{} is not applied, so its part may be missing or misplaced: {cause}.", at.id));
        };
        let mut held = BTreeSet::new();
        for representation in file.all(KINDS) {
            let space = self.space(representation);
            let items = representation.attribute("REPRESENTATION", 0, 1).members();
            for item in items.iter().filter_map(|item| file.get(item).ok()) {
                if SOLIDS.iter().any(|solid| item.is(solid)) && held.insert((space, item.id)) {
                    self.spaces
                        .entry(space)
                        .or_default()
                        .solids
                        .push((item, file.millimetres(representation)));
                } else if item.is("MAPPED_ITEM")
                    && let Err(cause) = self.map(item, representation)
                {
                    unplaced(item, cause);
                }
            }
        }
        let usages = file.all(&["CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"]).filter_map(|it| {
            let [relationship, shape] =
                [0, 1].map(|own| it.attribute("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", 0, own));
            Some((file.get(relationship).ok()?.id, self.subject(shape)?))
        });
        let usages: BTreeMap<u64, &Instance> = usages.collect();
        for relationship in file.all(&[TRANSFORMING]) {
            if let Err(cause) = self.transform(relationship, usages.get(&relationship.id).copied())
            {
                unplaced(relationship, cause);
            }
        }
    }

    /// A colour or a stated volume may name a solid in a representation of its own. That is no use of it.
    fn drop_mentions(&mut self) {
        let inner = self.spaces.values().flat_map(|space| &space.inner).map(|(id, _)| *id);
        let real: BTreeSet<u64> = inner.chain(self.definitions.keys().copied()).collect();
        let solids =
            real.iter().filter_map(|id| self.spaces.get(id)).flat_map(|space| &space.solids);
        let mut held: BTreeSet<u64> = solids.map(|(solid, _)| solid.id).collect();
        for (_, space) in self.spaces.iter_mut().filter(|(id, _)| !real.contains(id)) {
            space.solids.retain(|(solid, _)| held.insert(solid.id));
        }
    }

    fn map(&mut self, item: &Instance, outer: &Instance) -> Result<(), String> {
        let map = self.file.get(item.attribute("MAPPED_ITEM", 1, 0))?;
        let inner = self.file.get(map.attribute("REPRESENTATION_MAP", 0, 1))?;
        self.put(
            (inner, map.attribute("REPRESENTATION_MAP", 0, 0)),
            (outer, item.attribute("MAPPED_ITEM", 1, 1)),
        )
    }

    fn transform(
        &mut self,
        relationship: &Instance,
        usage: Option<&Instance>,
    ) -> Result<(), String> {
        const ENTITY: &str = "ITEM_DEFINED_TRANSFORMATION";
        let [one, other] = self.related(relationship)?;
        let operator = self.file.get(relationship.attribute(TRANSFORMING, 4, 0))?;
        if !operator.is(ENTITY) {
            return Err(format!("it is no {ENTITY}"));
        }
        let (first, second) =
            ((one, operator.attribute(ENTITY, 0, 2)), (other, operator.attribute(ENTITY, 0, 3)));
        // The part should come first, but some programs put the assembly there.
        let assembly = usage.and_then(|it| {
            self.file.get(it.attribute("PRODUCT_DEFINITION_RELATIONSHIP", 0, 3)).ok()
        });
        let space = self.space(one);
        match assembly.zip(self.definitions.get(&space)) {
            Some((assembly, definition)) if assembly.id == definition.id => self.put(second, first),
            _ => self.put(first, second),
        }
    }

    /// Moves one representation so that a placement in it lies on a placement in another.
    fn put(
        &mut self,
        inner: (&Instance, &Value),
        outer: (&Instance, &Value),
    ) -> Result<(), String> {
        let [from, to] = [inner, outer].map(|(representation, placement)| {
            self.file.frame(placement, self.file.millimetres(representation).unwrap_or(1.0))
        });
        let frame = to?.after(from?.undone());
        let (inner, outer) = (self.space(inner.0), self.space(outer.0));
        if inner != outer {
            self.spaces.entry(outer).or_default().inner.push((inner, frame));
        }
        Ok(())
    }
}
