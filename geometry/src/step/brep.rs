//! One solid's boundary, as rings of corners.

use std::collections::BTreeMap;

use pdml_toolkit::HashMap;
use pdml_toolkit::part21::{Instance, Value};

use super::instances::{File, is_false, stated};
use crate::shapes::Span;
use crate::space::{Vector, area, size};

/// How far, as a part of its size, a spline may stray and still be a line or a plane.
const STRAIGHTNESS: f64 = 1e-6;
const SURFACES: [(&str, &str); 8] = [
    ("CYLINDRICAL_SURFACE", "cylindrical face"),
    ("CONICAL_SURFACE", "conical face"),
    ("SPHERICAL_SURFACE", "spherical face"),
    ("TOROIDAL_SURFACE", "toroidal face"),
    ("DEGENERATE_TOROIDAL_SURFACE", "toroidal face"),
    ("SURFACE_OF_REVOLUTION", "revolved face"),
    ("SURFACE_OF_LINEAR_EXTRUSION", "extruded face"),
    ("OFFSET_SURFACE", "offset face"),
];
const CURVES: [(&str, &str); 5] = [
    ("CIRCLE", "circular edge"),
    ("ELLIPSE", "elliptical edge"),
    ("PARABOLA", "parabolic edge"),
    ("HYPERBOLA", "hyperbolic edge"),
    ("POLYLINE", "polyline edge"),
];
/// Curves and surfaces that only trim another, which is their first attribute after the name.
const WRAPPERS: [(&str, &str); 7] = [
    ("SURFACE_CURVE", "SURFACE_CURVE"),
    ("SEAM_CURVE", "SURFACE_CURVE"),
    ("INTERSECTION_CURVE", "SURFACE_CURVE"),
    ("BOUNDED_SURFACE_CURVE", "SURFACE_CURVE"),
    ("TRIMMED_CURVE", "TRIMMED_CURVE"),
    ("RECTANGULAR_TRIMMED_SURFACE", "RECTANGULAR_TRIMMED_SURFACE"),
    ("CURVE_BOUNDED_SURFACE", "CURVE_BOUNDED_SURFACE"),
];

#[derive(Default)]
pub struct Brep {
    pub vertices: Vec<Vector>,
    /// The outer one first.
    pub shells: Vec<Vec<Face>>,
}

pub struct Face {
    pub name: String,
    /// The outer one first, anticlockwise as seen from outside the solid.
    pub rings: Vec<Vec<usize>>,
    /// Outwards, and as long as the face is large.
    pub area: Vector,
}

pub enum Refusal {
    Curved { faces: usize, others: BTreeMap<&'static str, usize> },
    Faulty(String),
}

struct Reader<'a, 'f> {
    file: &'f File<'a>,
    vertices: Vec<Vector>,
    positions: HashMap<[u64; 3], usize>,
    /// The curve of each edge that is not straight, by the edge's number.
    curved: BTreeMap<u64, &'static str>,
    others: BTreeMap<&'static str, usize>,
}

impl Brep {
    pub fn read(file: &File, solid: &Instance) -> Result<Self, Refusal> {
        let mut reader = Reader {
            file,
            vertices: Vec::new(),
            positions: HashMap::default(),
            curved: BTreeMap::new(),
            others: BTreeMap::new(),
        };
        let voids = solid.attribute("BREP_WITH_VOIDS", 2, 0).members();
        let shells = std::iter::once(solid.attribute("MANIFOLD_SOLID_BREP", 1, 0)).chain(voids);
        let shells = shells.map(|shell| reader.shell(shell)).collect::<Result<_, _>>();
        let mut brep = Self { shells: shells.map_err(Refusal::Faulty)?, vertices: reader.vertices };
        for kind in reader.curved.into_values() {
            *reader.others.entry(kind).or_default() += 1;
        }
        if !reader.others.is_empty() {
            return Err(Refusal::Curved { faces: brep.faces().count(), others: reader.others });
        }
        if brep.faces().count() < 4 {
            return Err(Refusal::Faulty(
                "with fewer than four flat faces, it encloses nothing".to_owned(),
            ));
        }
        if brep.faces().any(|face| face.area.unit().is_none()) {
            return Err(Refusal::Faulty("one of its faces has no area".to_owned()));
        }
        // Programs differ on which way a void's faces point.
        for at in 0..brep.shells.len() {
            if (brep.enclosed(&brep.shells[at]) > 0.0) != (at == 0) {
                for face in &mut brep.shells[at] {
                    face.area = face.area * -1.0;
                    face.rings.iter_mut().for_each(|ring| ring.reverse());
                }
            }
        }
        Ok(brep)
    }

    pub fn faces(&self) -> impl Iterator<Item = &Face> {
        self.shells.iter().flatten()
    }

    pub fn corners(&self) -> usize {
        self.faces().flat_map(|face| &face.rings).map(Vec::len).sum()
    }

    /// How many edges have a face on one side only. A closed shell has none.
    pub fn open_edges(&self) -> usize {
        let mut is_lone: HashMap<_, bool> = HashMap::default();
        for ring in self.faces().flat_map(|face| &face.rings) {
            for (start, end) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let [start, end] = [start, end].map(|it| self.vertices[*it].key());
                *is_lone.entry((start.min(end), start.max(end))).or_default() ^= true;
            }
        }
        is_lone.into_values().filter(|it| *it).count()
    }

    pub fn volume(&self) -> f64 {
        self.shells.iter().map(|shell| self.enclosed(shell)).sum()
    }

    fn enclosed(&self, shell: &[Face]) -> f64 {
        let cone =
            |face: &Face| face.area.dot(self.vertices[face.rings[0][0]] - self.vertices[0]) / 3.0;
        shell.iter().map(cone).sum()
    }
}

impl<'a> Reader<'a, '_> {
    fn shell(&mut self, shell: &Value) -> Result<Vec<Face>, String> {
        let mut shell = self.file.get(shell)?;
        if shell.is("ORIENTED_CLOSED_SHELL") {
            shell = self.file.get(shell.attribute("ORIENTED_CLOSED_SHELL", 2, 0))?;
        }
        let faces = shell.attribute("CONNECTED_FACE_SET", 1, 0).members();
        faces.iter().map(|face| self.face(face)).collect()
    }

    fn face(&mut self, face: &Value) -> Result<Face, String> {
        let (mut face, mut is_turned) = (self.file.get(face)?, false);
        if face.is("ORIENTED_FACE") {
            is_turned = is_false(face.attribute("ORIENTED_FACE", 2, 1));
            face = self.file.get(face.attribute("ORIENTED_FACE", 2, 0))?;
        }
        let surface = face.attribute("FACE_SURFACE", 2, 0);
        if *surface != Value::Absent
            && let Some(kind) = self.bent_surface(surface)?
        {
            *self.others.entry(kind).or_default() += 1;
        }
        let mut rings = Vec::new();
        for bound in face.attribute("FACE", 1, 0).members() {
            let bound = self.file.get(bound)?;
            let mut ring = self.ring(self.file.get(bound.attribute("FACE_BOUND", 1, 0))?)?;
            if is_false(bound.attribute("FACE_BOUND", 1, 1)) != is_turned {
                ring.reverse();
            }
            if ring.len() > 2 {
                let corners: Vec<Vector> = ring.iter().map(|at| self.vertices[*at]).collect();
                rings.push((area(&corners), ring));
            }
        }
        let outer =
            (0..rings.len()).max_by(|a, b| rings[*a].0.length().total_cmp(&rings[*b].0.length()));
        if let Some(outer) = outer {
            rings[..=outer].rotate_right(1);
        }
        let outline = rings.first().map(|(area, _)| *area).unwrap_or_default();
        let holes: f64 = rings.iter().skip(1).map(|(area, _)| area.length()).sum();
        Ok(Face {
            name: stated(face.attribute("REPRESENTATION_ITEM", 0, 0)),
            area: outline - outline.unit().unwrap_or_default() * holes,
            rings: rings.into_iter().map(|(_, ring)| ring).collect(),
        })
    }

    fn ring(&mut self, ring: &Instance) -> Result<Vec<usize>, String> {
        let mut corners = Vec::new();
        if ring.is("POLY_LOOP") {
            for point in ring.attribute("POLY_LOOP", 1, 0).members() {
                corners.push(self.corner(point)?);
            }
        } else if ring.is("EDGE_LOOP") {
            let mut ends = Vec::new();
            for edge in ring.attribute("PATH", 1, 0).members() {
                let [start, end] = self.edge(self.file.get(edge)?)?;
                corners.push(start);
                ends.push(end);
            }
            ends.rotate_right(usize::from(!corners.is_empty()));
            if ends != corners && self.curved.is_empty() {
                return Err(format!(
                    "the edges of the loop #{} on line {} do not join up",
                    ring.id, ring.line
                ));
            }
        }
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        Ok(corners)
    }

    fn edge(&mut self, oriented: &Instance) -> Result<[usize; 2], String> {
        let edge = self.file.get(oriented.attribute("ORIENTED_EDGE", 3, 0))?;
        let mut ends = [0; 2];
        for (own, end) in ends.iter_mut().enumerate() {
            let vertex = self.file.get(edge.attribute("EDGE", 1, own))?;
            *end = self.corner(vertex.attribute("VERTEX_POINT", 1, 0))?;
        }
        let chord = Span::between(self.vertices[ends[0]], self.vertices[ends[1]]);
        if let Some(kind) = self.bent_curve(edge.attribute("EDGE_CURVE", 3, 0), chord)? {
            self.curved.insert(edge.id, kind);
        }
        if is_false(oriented.attribute("ORIENTED_EDGE", 3, 1)) {
            ends.reverse();
        }
        Ok(ends)
    }

    /// By its place, since a faceted solid may write a point again for each face.
    fn corner(&mut self, point: &Value) -> Result<usize, String> {
        let point = self.file.point(point)?;
        let key = [point.x, point.y, point.z].map(|it| (it + 0.0).to_bits());
        Ok(*self.positions.entry(key).or_insert_with(|| {
            self.vertices.push(point);
            self.vertices.len() - 1
        }))
    }

    fn unwrapped(&self, geometry: &Value) -> Result<&'a Instance, String> {
        let mut geometry = self.file.get(geometry)?;
        for _ in 0..4 {
            let Some((_, entity)) = WRAPPERS.iter().find(|(wrapper, _)| geometry.is(wrapper))
            else {
                break;
            };
            geometry = self.file.get(geometry.attribute(entity, 1, 0))?;
        }
        Ok(geometry)
    }

    fn points<'v>(&self, all: impl IntoIterator<Item = &'v Value>) -> Result<Vec<Vector>, String> {
        all.into_iter().map(|point| self.file.point(point)).collect()
    }

    /// What kind of edge it is, unless it is straight. Some programs write a line as a spline.
    fn bent_curve(&self, curve: &Value, chord: Span) -> Result<Option<&'static str>, String> {
        let curve = self.unwrapped(curve)?;
        let is_spline = curve.is("B_SPLINE_CURVE_WITH_KNOTS")
            || curve.is("B_SPLINE_CURVE")
            || curve.is("QUASI_UNIFORM_CURVE");
        let controls = match () {
            () if curve.is("LINE") => return Ok(None),
            () if curve.is("POLYLINE") => curve.attribute("POLYLINE", 1, 0).members(),
            () if is_spline => curve.attribute("B_SPLINE_CURVE", 1, 1).members(),
            () => &[],
        };
        let slack = STRAIGHTNESS * chord.length.unwrap_or(0.0);
        let is_straight = !controls.is_empty()
            && self.points(controls)?.iter().all(|it| chord.extended().distance(*it) <= slack);
        let kind = CURVES.iter().find(|(entity, _)| curve.is(entity)).map(|(_, kind)| *kind);
        Ok((!is_straight)
            .then(|| kind.unwrap_or(if is_spline { "spline edge" } else { "other curved edge" })))
    }

    fn bent_surface(&self, surface: &Value) -> Result<Option<&'static str>, String> {
        let surface = self.unwrapped(surface)?;
        if surface.is("PLANE") {
            return Ok(None);
        }
        if !["B_SPLINE_SURFACE_WITH_KNOTS", "B_SPLINE_SURFACE", "QUASI_UNIFORM_SURFACE"]
            .iter()
            .any(|it| surface.is(it))
        {
            let kind = SURFACES.iter().find(|(entity, _)| surface.is(entity));
            return Ok(Some(kind.map_or("other curved face", |(_, kind)| kind)));
        }
        let rows = surface.attribute("B_SPLINE_SURFACE", 1, 2).members();
        let controls = self.points(rows.iter().flat_map(Value::members))?;
        let outline = rows
            .first()
            .into_iter()
            .flat_map(Value::members)
            .chain(rows.last().into_iter().flat_map(|it| it.members().iter().rev()));
        let slack = STRAIGHTNESS * size(controls.iter().copied());
        let is_flat = area(&self.points(outline)?).unit().is_some_and(|normal| {
            controls.iter().all(|it| (*it - controls[0]).dot(normal).abs() <= slack)
        });
        Ok((!is_flat).then_some("spline face"))
    }
}
