//! Placed solids as PML. Ids count through a solid's own lists, and so do not depend on how the
//! file numbers its instances.

use std::collections::BTreeSet;
use std::sync::Arc;

use pdml_toolkit::{HashMap, HashSet};

use super::assembly::Placed;
use super::brep::Brep;
use super::instances::Product;
use crate::space::Vector;
use crate::units::Unit;
use crate::words::rounded;
use crate::xml::{Element, Node};
use crate::{Document, Entity, OWN_NAMESPACE};

pub struct Writer {
    unit: Option<Unit>,
    /// With several bodies, each one's id goes before those of its entities.
    has_several: bool,
    counts: HashMap<String, usize>,
    geometry: Vec<Element>,
    topology: Vec<Element>,
}

fn linking(kind: &str, id: &str, links: &[(&str, &str)]) -> Element {
    let mut element = Element::new(kind).with("id", id);
    for (role, id) in links {
        element.refer(role, id);
    }
    element
}

fn triple(kind: &str, id: &str, at: Vector) -> Element {
    let [x, y, z] = [at.x, at.y, at.z].map(|it| rounded(it, 10));
    linking(kind, id, &[]).with("x", &x).with("y", &y).with("z", &z)
}

/// A name that can stand in a link as it is.
fn slug(name: &str) -> String {
    let words =
        name.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|it| !it.is_empty());
    words.collect::<Vec<_>>().join("-").chars().take(40).collect()
}

impl Writer {
    pub fn new(unit: Option<Unit>, has_several: bool) -> Self {
        Self {
            unit,
            has_several,
            counts: HashMap::default(),
            geometry: Vec::new(),
            topology: Vec::new(),
        }
    }

    pub fn body_id(&mut self, product: &str) -> String {
        let mut name = if self.has_several { slug(product) } else { String::new() };
        if !name.starts_with(char::is_alphabetic) {
            name.insert_str(0, if name.is_empty() { "body" } else { "body-" });
        }
        let count = self.counts.entry(name.clone()).or_default();
        *count += 1;
        if self.has_several { format!("{name}.{count}") } else { "body1".to_owned() }
    }

    /// From a solid's unit to the document's.
    pub fn scale(&self, placed: &Placed) -> f64 {
        placed.millimetres.unwrap_or(1.0) / self.unit.map_or(1.0, |unit| unit.millimetres)
    }

    pub fn body(&mut self, id: &str, brep: &Brep, placed: &Placed) {
        let prefix = if self.has_several { format!("{id}.") } else { String::new() };
        let name = |kind: &str, at: usize| format!("{prefix}{kind}{}", at + 1);
        let (from, to) =
            (placed.millimetres.unwrap_or(1.0), self.unit.map_or(1.0, |it| it.millimetres));
        let points = brep.vertices.iter().map(|it| placed.frame.place(*it * from) * to.recip());
        let points: Vec<Vector> = points.collect();
        for (at, point) in points.iter().enumerate() {
            self.geometry.push(triple("POINT", &name("point", at), *point));
            self.topology.push(linking(
                "VERTEX",
                &name("vertex", at),
                &[("refPOINT", &name("point", at))],
            ));
        }
        let (names, _) = face_names(brep);
        let mut edges: HashMap<(usize, usize), usize> = HashMap::default();
        let (mut body, mut later) = (linking("BODY", id, &[]), Vec::new());
        let (mut faces, mut loops) = (0, 0);
        for (at, members) in brep.shells.iter().enumerate() {
            let mut shell = linking("SHELL", &name("shell", at), &[]);
            for face in members {
                let [plane, normal] = ["plane", "normal"].map(|kind| name(kind, faces));
                let direction = placed.frame.turn(face.area).unit().unwrap_or_default();
                self.geometry.push(triple("VECTOR", &normal, direction));
                let corner = name("point", face.rings[0][0]);
                self.geometry.push(linking(
                    "PLANE",
                    &plane,
                    &[("refPOINT", &corner), ("refVECTOR", &normal)],
                ));
                let id = names[faces]
                    .as_ref()
                    .map_or_else(|| name("face", faces), |it| format!("{prefix}{it}"));
                let mut element = linking("FACE", &id, &[("refSURFACE", &plane)]);
                for ring in &face.rings {
                    let mut boundary = linking("LOOP", &name("loop", loops), &[]);
                    for (&start, &end) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                        let next = edges.len();
                        let edge = *edges.entry((start.min(end), start.max(end))).or_insert(next);
                        if edge == next {
                            self.edge(&name, edge, [start, end], points[end] - points[start]);
                        }
                        boundary.refer("refEDGE", &name("edge", edge));
                    }
                    element.refer("refLOOP", &name("loop", loops));
                    later.push(boundary);
                    loops += 1;
                }
                later.push(element);
                shell.refer("refFACE", &id);
                faces += 1;
            }
            later.push(shell);
            body.refer("refSHELL", &name("shell", at));
        }
        self.topology.extend(later.into_iter().chain([body]));
    }

    fn edge(
        &mut self,
        name: &impl Fn(&str, usize) -> String,
        at: usize,
        ends: [usize; 2],
        along: Vector,
    ) {
        let [id, line, vector] = ["edge", "line", "vector"].map(|kind| name(kind, at));
        let [start, end] = ends.map(|end| name("vertex", end));
        self.geometry.push(triple("VECTOR", &vector, along.unit().unwrap_or(Vector::X)));
        self.geometry.push(linking(
            "LINE",
            &line,
            &[("refPOINT", &name("point", ends[0])), ("refVECTOR", &vector)],
        ));
        let edge = linking(
            "EDGE",
            &id,
            &[("refVERTEX", &start), ("refVERTEX", &end), ("refCURVE", &line)],
        );
        self.topology
            .push(edge.with("startParam", "0").with("endParam", &rounded(along.length(), 10)));
    }

    pub fn finish(self, top: Option<&Product>, notes: &[String]) -> Document {
        let mut root = Element::new("PART").with("id", "part");
        let stated = [
            ("name", top.map(|it| it.name.as_str())),
            ("part", top.map(|it| it.number.as_str())),
            ("units", self.unit.map(|unit| unit.symbol)),
        ];
        for (name, value) in stated {
            if let Some(value) = value.filter(|value| !value.is_empty()) {
                root = root.with_in(OWN_NAMESPACE, name, value);
            }
        }
        let note = |text: &String| Element {
            children: vec![Node::Text(text.clone())],
            ..Element::new("NOTE")
        };
        let mut entities: Vec<Entity> =
            notes.iter().map(|it| Entity::new(note(it), Arc::default())).collect();
        for (section, elements) in [("GEOMETRY", self.geometry), ("TOPOLOGY", self.topology)] {
            let path: Arc<[Arc<Element>]> = Arc::new([Arc::new(Element::new(section))]);
            entities.extend(elements.into_iter().map(|element| Entity::new(element, path.clone())));
        }
        Document::new(root, entities)
    }
}

/// A face that its designer named keeps that name through any redesign. One that ends in a digit
/// could be mistaken for a counted id. With the names that are lost since several faces have them.
pub fn face_names(brep: &Brep) -> (Vec<Option<String>>, BTreeSet<String>) {
    let is_fit = |name: &String| {
        name.starts_with(char::is_alphabetic) && !name.ends_with(char::is_numeric) && name != "part"
    };
    let names: Vec<_> = brep.faces().map(|face| Some(slug(&face.name)).filter(is_fit)).collect();
    let mut seen = HashSet::default();
    let shared: BTreeSet<String> =
        names.iter().flatten().filter(|name| !seen.insert(*name)).cloned().collect();
    (names.into_iter().map(|name| name.filter(|it| !shared.contains(it))).collect(), shared)
}
