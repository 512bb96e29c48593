//! A binary space partition. Faces are cut where another's plane crosses them, so that from any
//! side there is an order in which nearer pieces are painted over farther ones.

use serde::Serialize;

use crate::space::{Vector, area, sides};

/// In the drawing's units, of which it is about a thousand across.
const THICKNESS: f64 = 0.02;
const CANDIDATES: usize = 7;
const MOST_SORTING_STEPS: usize = 40_000_000;
const MOST_DRAWN_PIECES: usize = 20_000;

#[derive(Debug, Default, Serialize)]
pub struct Node {
    pub normal: Vector,
    /// Those in this node's plane, the largest first.
    pub pieces: Vec<Piece>,
    pub front: Option<usize>,
    pub back: Option<usize>,
}

/// Part of a face, or a loose edge. Where a face was cut, it has no stroke.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Piece {
    pub title: String,
    pub owner: usize,
    #[serde(skip)]
    pub normal: Vector,
    pub rings: Vec<Vec<Vector>>,
    pub strokes: Vec<Stroke>,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Stroke {
    pub owner: usize,
    pub ends: [Vector; 2],
}

#[derive(Clone, Copy)]
struct Plane {
    origin: Vector,
    normal: Vector,
}

impl Plane {
    fn height(self, point: Vector) -> f64 {
        let height = (point - self.origin).dot(self.normal);
        if height.abs() < THICKNESS { 0.0 } else { height }
    }

    /// Whether a piece reaches in front of it, and whether behind.
    fn reach(self, piece: &Piece) -> (bool, bool) {
        let heights = piece.points().map(|point| self.height(point));
        heights.fold((false, false), |(front, back), it| (front || it > 0.0, back || it < 0.0))
    }

    fn crossing(self, start: Vector, end: Vector) -> Option<Vector> {
        let (from, to) = (self.height(start), self.height(end));
        (from * to < 0.0).then(|| start + (end - start) * (from / (from - to)))
    }

    /// What lies in front. Where a ring falls into parts, they stay joined along the cut by sides that enclose nothing.
    fn clip(self, piece: &Piece) -> Piece {
        let kept = |point: Vector| (self.height(point) >= 0.0).then_some(point);
        let rings = piece.rings.iter().filter(|ring| ring.iter().any(|it| self.height(*it) > 0.0));
        let rings = rings.map(|ring| {
            sides(ring).flat_map(|(a, b)| kept(a).into_iter().chain(self.crossing(a, b))).collect()
        });
        let strokes = piece.strokes.iter().filter_map(|stroke| {
            let [start, end] = stroke
                .ends
                .map(|it| kept(it).or_else(|| self.crossing(stroke.ends[0], stroke.ends[1])));
            Some(Stroke { ends: [start?, end?], ..*stroke })
        });
        Piece {
            title: piece.title.clone(),
            rings: rings.collect(),
            strokes: strokes.collect(),
            ..*piece
        }
    }
}

impl Piece {
    fn points(&self) -> impl Iterator<Item = Vector> {
        let loose = self.strokes.iter().filter(|_| self.rings.is_empty());
        self.rings.iter().flatten().copied().chain(loose.flat_map(|stroke| stroke.ends))
    }

    fn area(&self) -> f64 {
        self.rings.iter().map(|ring| area(ring).length()).fold(0.0, f64::max)
    }
}

/// `None` if that would take too long.
pub fn build(pieces: Vec<Piece>) -> Option<Vec<Node>> {
    let mut nodes = Vec::new();
    let (mut steps, mut count) = (0, pieces.len());
    let mut pending = Vec::new();
    let mut add = |nodes: &mut Vec<Node>, pending: &mut Vec<_>, pieces: Vec<Piece>| {
        steps += (CANDIDATES + 1) * pieces.iter().map(|it| it.strokes.len() + 1).sum::<usize>();
        let at = (!pieces.is_empty()).then_some(nodes.len());
        if let Some(at) = at {
            nodes.push(Node::default());
            pending.push((at, pieces));
        }
        (steps <= MOST_SORTING_STEPS).then_some(at)
    };
    add(&mut nodes, &mut pending, pieces)?;
    while let Some((at, mut pieces)) = pending.pop() {
        let Some((chosen, plane)) = divider(&pieces) else {
            nodes[at].pieces = pieces;
            continue;
        };
        let (mut within, mut front, mut back) =
            (vec![pieces.swap_remove(chosen)], Vec::new(), Vec::new());
        for piece in pieces {
            match plane.reach(&piece) {
                (false, false) => within.push(piece),
                (true, false) => front.push(piece),
                (false, true) => back.push(piece),
                (true, true) => {
                    count += 1;
                    front.push(plane.clip(&piece));
                    back.push(Plane { normal: plane.normal * -1.0, ..plane }.clip(&piece));
                }
            }
        }
        if count > MOST_DRAWN_PIECES {
            return None;
        }
        within.sort_by(|a, b| b.area().total_cmp(&a.area()).then(a.owner.cmp(&b.owner)));
        let (front, back) =
            (add(&mut nodes, &mut pending, front)?, add(&mut nodes, &mut pending, back)?);
        nodes[at] = Node { normal: plane.normal, pieces: within, front, back };
    }
    Some(nodes)
}

/// Of a few faces, the one whose plane cuts the fewest and parts the rest most evenly.
fn divider(pieces: &[Piece]) -> Option<(usize, Plane)> {
    let faces = pieces.iter().enumerate().filter_map(|(at, piece)| {
        Some((at, Plane { origin: *piece.rings.first()?.first()?, normal: piece.normal }))
    });
    faces.step_by(pieces.len().div_ceil(CANDIDATES).max(1)).min_by_key(|(_, plane)| {
        let mut counts = [[0_usize; 2]; 2];
        for (front, back) in pieces.iter().map(|piece| plane.reach(piece)) {
            counts[usize::from(front)][usize::from(back)] += 1;
        }
        8 * counts[1][1] + counts[1][0].abs_diff(counts[0][1])
    })
}

/// The nodes, the farthest from an eye in that direction first.
pub fn from_afar(nodes: &[Node], eye: Vector) -> Vec<&Node> {
    let (mut order, mut pending) = (Vec::new(), vec![(0, false)]);
    while let Some((at, is_next)) = pending.pop() {
        let Some(node) = nodes.get(at) else { continue };
        if is_next {
            order.push(node);
        } else {
            let (near, far) = if node.normal.dot(eye) > 0.0 {
                (node.front, node.back)
            } else {
                (node.back, node.front)
            };
            pending.extend(
                [near.map(|it| (it, false)), Some((at, true)), far.map(|it| (it, false))]
                    .into_iter()
                    .flatten(),
            );
        }
    }
    order
}
