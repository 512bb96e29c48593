//! What entities are in space, in the design's unit of length.

mod boundary;
mod figures;
mod placement;

use std::cell::{Cell, OnceCell};

pub use figures::{Flat, Shape, Span};

use crate::design::{Found, Lack};
use crate::document::Reference;
use crate::kind::Kind;
use crate::space::Vector;
use crate::units::Unit;
use crate::{Design, GapKind, words};

/// Places that lie nearer than this are one.
pub const TOLERANCE: f64 = 1e-6;
/// How far, as a part of its size, an edge or a face may stray: files round their numbers.
pub const SLACK: f64 = 1e-4;
/// Shared loops could otherwise make the work grow with the square of a file's size.
const MOST_GEOMETRY_STEPS: usize = 30_000_000;
const MOST_STAND_INS: usize = 32;

/// Why an entity has no shape that can be measured.
#[derive(Debug, Clone)]
pub struct Unfit<'a> {
    pub cause: String,
    pub blame: Blame<'a>,
}

#[derive(Debug, Clone, Copy)]
pub enum Blame<'a> {
    Entity(Found<'a>),
    /// A link or a unit, which is reported where it is written.
    Elsewhere,
    /// Something could not be fetched.
    Outage,
    /// It is sound, but no part of a polyhedron.
    Nobody,
}

pub type Fit<'a, T> = Result<T, Unfit<'a>>;

pub struct Shapes<'a> {
    pub design: &'a Design,
    /// That of the design's own document, or else the first that a linked one states.
    pub unit: Option<Unit>,
    units: Vec<Result<Option<Unit>, String>>,
    steps: Cell<usize>,
    placements: OnceCell<placement::Placements>,
}

impl Unfit<'_> {
    pub fn beyond(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), blame: Blame::Nobody }
    }
}

pub fn fault<T>(found: Found<'_>, cause: impl Into<String>) -> Fit<'_, T> {
    Err(Unfit { cause: cause.into(), blame: Blame::Entity(found) })
}

impl<'a> Shapes<'a> {
    pub fn new(design: &'a Design) -> Self {
        let units =
            design.held.iter().map(|held| held.document.units().map(Unit::read).transpose());
        let units: Vec<_> = units.collect();
        let unit = design.in_order().find_map(|(at, _)| *units[at].as_ref().ok()?);
        Self { design, unit, units, steps: Cell::new(0), placements: OnceCell::new() }
    }

    /// What a length in the document at that position is multiplied by.
    pub fn scale(&self, at: usize) -> Fit<'a, f64> {
        match &self.units[at] {
            Ok(own) => {
                Ok(own.zip(self.unit).map_or(1.0, |(own, all)| own.millimetres / all.millimetres))
            }
            Err(cause) => Err(Unfit { cause: cause.clone(), blame: Blame::Elsewhere }),
        }
    }

    pub fn unit_of(&self, at: usize) -> Option<Unit> {
        self.units[at].as_ref().ok().and_then(|own| own.or(self.unit))
    }

    pub fn spend(&self, steps: usize) -> Fit<'a, ()> {
        self.steps.set(self.steps.get().saturating_add(steps));
        if self.is_spent() {
            let cause = "the design is too intricate to work out".to_owned();
            return Err(Unfit { cause, blame: Blame::Elsewhere });
        }
        Ok(())
    }

    pub fn is_spent(&self) -> bool {
        self.steps.get() > MOST_GEOMETRY_STEPS
    }

    /// The whole of a reason, with the entity at fault.
    pub fn explain(&self, unfit: &Unfit) -> String {
        match unfit.blame {
            Blame::Entity(found) => format!("{}: {}", self.design.title(found), unfit.cause),
            _ => unfit.cause.clone(),
        }
    }

    /// The entity that one of `from`'s links leads to, past any that only stand for another.
    pub fn target(&self, from: Found<'a>, reference: &Reference) -> Fit<'a, Found<'a>> {
        let found = self.step(from, reference)?;
        self.itself(found)
    }

    pub fn itself(&self, start: Found<'a>) -> Fit<'a, Found<'a>> {
        let mut found = start;
        for _ in 0..MOST_STAND_INS {
            let Some(reference) = found.entity.alias() else { return Ok(found) };
            self.has_all_links(found)?;
            let next = self.step(found, reference)?;
            if !found.entity.class.admits(next.entity.class) && reference.asks_for == Kind::Other {
                return fault(
                    found,
                    format!("stands for {}, which is of another kind", next.entity.title()),
                );
            }
            found = next;
        }
        fault(start, "only stands for another, in a circle of links that reaches no geometry")
    }

    fn step(&self, from: Found<'a>, reference: &Reference) -> Fit<'a, Found<'a>> {
        self.spend(1)?;
        let link = &reference.link;
        let (cause, blame) = match self.design.follow(from.at, link) {
            Ok(found) if reference.asks_for.admits(found.entity.class) => return Ok(found),
            Ok(found) => {
                (format!("{} leads to {}", reference.role, found.entity.title()), Blame::Elsewhere)
            }
            Err(Lack::Whole(_)) => (format!("{link} is a whole part"), Blame::Nobody),
            Err(Lack::Ambiguous) => (format!("several entities are {link}"), Blame::Elsewhere),
            Err(Lack::Dangling(_) | Lack::Gap(GapKind::Missing, _)) => {
                (format!("{link} leads nowhere"), Blame::Elsewhere)
            }
            Err(Lack::Gap(_, cause)) => {
                (format!("{link} could not be had: {cause}"), Blame::Outage)
            }
        };
        Err(Unfit { cause, blame })
    }

    /// Without one of its links, an entity would pass for another shape or another measure.
    pub fn has_all_links(&self, of: Found<'a>) -> Fit<'a, ()> {
        if of.entity.lacks_href {
            let cause = format!("a link of {} has no xlink:href", self.design.title(of));
            return Err(Unfit { cause, blame: Blame::Elsewhere });
        }
        Ok(())
    }

    /// All that an entity links to.
    pub fn targets(&self, of: Found<'a>) -> Fit<'a, Vec<Found<'a>>> {
        self.has_all_links(of)?;
        of.entity.references.iter().map(|reference| self.target(of, reference)).collect()
    }

    /// What an entity links to, of some kinds. Links that ask for other kinds are not followed.
    pub fn parts(&self, of: Found<'a>, kinds: &[Kind]) -> Fit<'a, Vec<Found<'a>>> {
        self.has_all_links(of)?;
        self.spend(of.entity.references.len())?;
        let mut parts = Vec::new();
        for reference in of.entity.references.iter() {
            let asked = reference.asks_for;
            if asked == Kind::Other || kinds.contains(&asked) {
                let part = self.target(of, reference)?;
                if asked != Kind::Other || kinds.contains(&part.entity.class) {
                    parts.push(part);
                }
            }
        }
        Ok(parts)
    }

    pub fn shape(&self, found: Found<'a>) -> Fit<'a, Shape> {
        let found = self.itself(found)?;
        Ok(match found.entity.class {
            Kind::Point | Kind::Vertex => Shape::Point(self.point(found)?),
            Kind::Vector => Shape::Direction(self.coordinates(found)?),
            Kind::Line => Shape::Straight(self.line(found)?),
            Kind::Edge | Kind::Coedge => {
                let (start, end) = self.ends(found)?;
                Shape::Straight(Span::between(start, end))
            }
            Kind::Plane => Shape::Flat(self.plane(found)?),
            Kind::Face | Kind::Loop | Kind::Wire => Shape::Flat(self.face(found)?),
            _ => {
                let title = self.design.title(found);
                return Err(Unfit::beyond(format!(
                    "{title} is no point, straight edge or flat face"
                )));
            }
        })
    }

    pub fn number(found: Found<'a>, name: &str) -> Fit<'a, Option<f64>> {
        let number = found.entity.element.attribute(name).map(|text| words::number(name, text));
        number.transpose().or_else(|cause| fault(found, cause))
    }

    fn coordinates(&self, found: Found<'a>) -> Fit<'a, Vector> {
        let read = |name| match Self::number(found, name)? {
            Some(number) => Ok(number),
            None => fault(found, format!("lacks its {name}; it needs x, y and z")),
        };
        Ok(Vector::new(read("x")?, read("y")?, read("z")?) * self.scale(found.at)?)
    }

    /// Of a POINT or a VERTEX.
    pub fn point(&self, found: Found<'a>) -> Fit<'a, Vector> {
        if found.entity.class == Kind::Point {
            return self.coordinates(found);
        }
        match self.parts(found, &[Kind::Point])?[..] {
            [point] => self.coordinates(point),
            [] if found.entity.element.attribute("x").is_some() => self.coordinates(found),
            _ => fault(found, "needs exactly one refPOINT"),
        }
    }

    /// The points and the vectors that a line or a plane is given by.
    fn givens(&self, found: Found<'a>) -> Fit<'a, (Vec<Vector>, Vec<Vector>)> {
        let read = |kinds: &[Kind]| -> Fit<'a, Vec<Vector>> {
            let place = |it: Found<'a>| match it.entity.class {
                Kind::Vertex => self.point(it),
                _ => self.coordinates(it),
            };
            self.parts(found, kinds)?.into_iter().map(place).collect()
        };
        Ok((read(&[Kind::Point, Kind::Vertex])?, read(&[Kind::Vector])?))
    }

    pub fn line(&self, found: Found<'a>) -> Fit<'a, Span> {
        let (points, vectors) = self.givens(found)?;
        let (origin, along) = match (&points[..], &vectors[..]) {
            (&[origin], &[along]) => (origin, along),
            (&[origin, other], []) => (origin, other - origin),
            _ => return fault(found, "needs a refPOINT and a refVECTOR"),
        };
        match along.unit() {
            Some(direction) => Ok(Span::endless(origin, direction)),
            None => fault(found, "has no direction: its vector is (0, 0, 0)"),
        }
    }

    pub fn plane(&self, found: Found<'a>) -> Fit<'a, Flat> {
        let (points, vectors) = self.givens(found)?;
        let (origin, normal) = match (&points[..], &vectors[..]) {
            (&[origin], &[normal]) => (origin, normal),
            (&[origin], &[one, other]) => (origin, one.cross(other)),
            (&[origin, one, other], []) => (origin, (one - origin).cross(other - origin)),
            // The published work leaves a plane's form open, so another form is no fault.
            _ => {
                let title = self.design.title(found);
                return Err(Unfit::beyond(format!(
                    "{title} is not given by a refPOINT and a refVECTOR for its normal"
                )));
            }
        };
        match normal.unit() {
            Some(normal) => Ok(Flat { origin, normal, rings: Vec::new() }),
            None => fault(found, "has no normal: it comes to (0, 0, 0)"),
        }
    }
}
