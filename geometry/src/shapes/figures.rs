//! Points, straight things and flat things.

use crate::space::{Vector, sides};

#[derive(Debug, Clone)]
pub enum Shape {
    Point(Vector),
    /// Not of unit length.
    Direction(Vector),
    Straight(Span),
    Flat(Flat),
}

/// A line, or the part of it from `origin` on for some `length`.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub origin: Vector,
    /// Of unit length, unless the span has no length.
    pub direction: Vector,
    pub length: Option<f64>,
}

/// A plane, or the part of it that lies within an odd number of rings.
#[derive(Debug, Clone)]
pub struct Flat {
    pub origin: Vector,
    pub normal: Vector,
    pub rings: Vec<Vec<Vector>>,
}

impl Shape {
    /// None if it is endless.
    pub fn corners(&self) -> Vec<Vector> {
        match self {
            Self::Point(point) => vec![*point],
            Self::Direction(_) => Vec::new(),
            Self::Straight(span) => span.ends().into_iter().flatten().collect(),
            Self::Flat(flat) => flat.corners().collect(),
        }
    }
}

impl Span {
    pub fn between(start: Vector, end: Vector) -> Self {
        let direction = (end - start).unit().unwrap_or_default();
        Self { origin: start, direction, length: Some(start.distance(end)) }
    }

    pub fn endless(origin: Vector, direction: Vector) -> Self {
        Self { origin, direction, length: None }
    }

    pub fn extended(self) -> Self {
        Self { length: None, ..self }
    }

    pub fn at(self, along: f64) -> Vector {
        self.origin + self.direction * along
    }

    /// The same, kept within the span.
    pub fn within(self, along: f64) -> Vector {
        self.at(self.length.map_or(along, |length| along.min(length).max(0.0)))
    }

    pub fn nearest(self, point: Vector) -> Vector {
        self.within((point - self.origin).dot(self.direction))
    }

    pub fn distance(self, point: Vector) -> f64 {
        self.nearest(point).distance(point)
    }

    pub fn ends(self) -> Option<[Vector; 2]> {
        self.length.map(|length| [self.origin, self.at(length)])
    }
}

impl Flat {
    /// How far a point lies above the plane.
    pub fn height(&self, point: Vector) -> f64 {
        (point - self.origin).dot(self.normal)
    }

    pub fn corners(&self) -> impl Iterator<Item = Vector> + Clone {
        self.rings.iter().flatten().copied()
    }

    pub fn sides(&self) -> impl Iterator<Item = (Vector, Vector)> {
        self.rings.iter().flat_map(|ring| sides(ring))
    }

    /// Whether a point lies straight above or below it.
    pub fn covers(&self, point: Vector) -> bool {
        let (right, up) = self.normal.across();
        let crossings = self.sides().filter(|&(start, end)| {
            let [(x1, y1), (x2, y2)] =
                [start, end].map(|it| ((it - point).dot(right), (it - point).dot(up)));
            (y1 > 0.0) != (y2 > 0.0) && x1 + (x2 - x1) * y1 / (y1 - y2) > 0.0
        });
        self.rings.is_empty() || crossings.count() % 2 == 1
    }
}
