//! A design as a picture. The faces are sorted once, into a tree from which any viewpoint reads
//! the order to paint them in; the server and the page's script both paint from that tree.

mod marks;
mod svg;
mod tree;
mod viewpoint;

use pdml_toolkit::{HashMap, HashSet};
use serde::Serialize;

pub use svg::swatch;
pub use viewpoint::Viewpoint;

use crate::design::Found;
use crate::kind::Kind;
use crate::shapes::{Blame, Shape, Shapes, TOLERANCE};
use crate::space::{Vector, bounds};
use crate::{Design, Link, Report};
use marks::Mark;
use tree::{Node, Piece, Stroke};

const MOST_DRAWN_SIDES: usize = 40_000;
/// Of the ball that a drawing is scaled to fill.
const RADIUS: f64 = 480.0;

#[derive(Debug, Default, Serialize)]
pub struct Scene {
    /// The root first.
    nodes: Vec<Node>,
    marks: Vec<Mark>,
    /// For each owner, as red, green and blue.
    colours: Vec<[u8; 3]>,
    /// The design's own first, then those of its linked entities.
    #[serde(skip)]
    pub owners: Vec<String>,
    /// How many faces and edges are curved or faulty, and so not drawn.
    #[serde(skip)]
    pub undrawn: usize,
    #[serde(skip)]
    pub is_too_large: bool,
    /// The one from which most is to be seen.
    #[serde(skip)]
    pub viewpoint: Viewpoint,
    #[serde(skip)]
    positions: HashMap<Link, usize>,
}

/// From the design's space to the drawing's.
#[derive(Clone, Copy)]
struct Fitting {
    centre: Vector,
    scale: f64,
}

impl Fitting {
    fn around(points: &[Vector]) -> Self {
        let (low, high) = bounds(points.iter().copied());
        let centre = (low + high) * 0.5;
        let reach = points.iter().map(|it| it.distance(centre)).fold(TOLERANCE, f64::max);
        Self { centre, scale: RADIUS / reach }
    }

    fn of(self, point: Vector) -> Vector {
        (point - self.centre) * self.scale
    }
}

impl Scene {
    pub fn new(design: &Design, report: &Report) -> Self {
        let shapes = Shapes::new(design);
        let mut scene = Self { owners: vec![design.source().owner.clone()], ..Self::default() };
        let mut owners = vec![0; design.held.len()];
        for (at, held) in design.in_order().skip(1) {
            let known = scene.owners.iter().skip(1).position(|owner| *owner == held.source.owner);
            owners[at] = known.map_or(scene.owners.len(), |known| known + 1);
            scene.owners.extend(known.is_none().then(|| held.source.owner.clone()));
        }
        scene.colours = (0..scene.owners.len()).map(svg::colour).collect();

        let (mut all, mut sides) = (Vec::new(), 0);
        for found in design.everything().filter(|it| it.entity.alias().is_none()) {
            if matches!(found.entity.class, Kind::Face | Kind::Edge | Kind::Point) {
                match shapes.shape(found) {
                    Ok(shape) => {
                        sides += shape.corners().len();
                        all.push((found, shape));
                    }
                    Err(unfit) if matches!(unfit.blame, Blame::Outage) => scene.undrawn += 1,
                    Err(_) => scene.undrawn += usize::from(found.entity.class != Kind::Point),
                }
            }
            if sides > MOST_DRAWN_SIDES {
                return Self { is_too_large: true, ..scene };
            }
        }
        // A line's or a plane's point may lie far from the part.
        let has_outline = all.iter().any(|(_, shape)| matches!(shape, Shape::Straight(_)));
        let outline =
            all.iter().filter(|(_, shape)| !has_outline || !matches!(shape, Shape::Point(_)));
        let mut points: Vec<Vector> = outline.flat_map(|(_, shape)| shape.corners()).collect();
        let marked = marks::wanted(&shapes, report, &owners, has_outline);
        points.extend(marked.iter().flat_map(|it| it.shape.corners()));
        let fitting = Fitting::around(&points);
        scene.viewpoint = Viewpoint::best(&all);
        (scene.marks, scene.positions) = marks::outline(marked, fitting);
        match tree::build(pieces(design, &all, &owners, fitting)) {
            Some(nodes) => Self { nodes, ..scene },
            None => Self { is_too_large: true, marks: Vec::new(), ..scene },
        }
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.marks.is_empty()
    }

    /// The numbers by which the page's script lights these entities.
    pub fn marks_of(&self, links: &[Link]) -> Vec<usize> {
        links.iter().filter_map(|link| self.positions.get(link).copied()).collect()
    }
}

/// Each face with its sides, and each edge that is no face's side.
fn pieces(
    design: &Design,
    all: &[(Found, Shape)],
    owners: &[usize],
    fitting: Fitting,
) -> Vec<Piece> {
    let key = |start: Vector, end: Vector| (start.key().min(end.key()), start.key().max(end.key()));
    let edges = all.iter().filter_map(|(found, shape)| match shape {
        Shape::Straight(span) => Some((span.ends()?, owners[found.at])),
        _ => None,
    });
    // Linked edges come last, and so win over own ones in the same place.
    let edge_owners: HashMap<_, _> =
        edges.clone().map(|([start, end], owner)| (key(start, end), owner)).collect();
    let stroke = |start: Vector, end: Vector| Stroke {
        owner: edge_owners.get(&key(start, end)).copied().unwrap_or(0),
        ends: [fitting.of(start), fitting.of(end)],
    };
    let (mut pieces, mut drawn) = (Vec::new(), HashSet::default());
    for (found, shape) in all {
        let Shape::Flat(flat) = shape else { continue };
        drawn.extend(flat.sides().map(|(start, end)| key(start, end)));
        pieces.push(Piece {
            title: design.title(*found),
            owner: owners[found.at],
            normal: flat.normal,
            rings: flat
                .rings
                .iter()
                .map(|ring| ring.iter().map(|it| fitting.of(*it)).collect())
                .collect(),
            strokes: flat.sides().map(|(start, end)| stroke(start, end)).collect(),
        });
    }
    let loose = edges.filter(|([start, end], _)| drawn.insert(key(*start, *end)));
    pieces.extend(
        loose.map(|([start, end], _)| Piece {
            strokes: vec![stroke(start, end)],
            ..Piece::default()
        }),
    );
    pieces.retain(|piece| !piece.strokes.is_empty());
    pieces
}
