//! The one number that says how a constraint's entities lie.

use std::iter::repeat;

use super::Rule;
use super::distance::shortest;
use super::limits::Limits;
use crate::design::Found;
use crate::shapes::{Fit, Flat, SLACK, Shape, Shapes, Span, TOLERANCE, Unfit};
use crate::space::{Vector, bounds, size};

pub struct Measure {
    /// In the constraint's unit.
    pub value: f64,
    /// What follows the number in a sentence.
    pub remark: String,
}

pub fn take<'a>(
    shapes: &Shapes<'a>,
    found: Found<'a>,
    rule: Rule,
    limits: &Limits,
) -> Fit<'a, Measure> {
    let all = shapes.targets(found)?.into_iter().map(|it| shapes.shape(it));
    let all = all.collect::<Fit<Vec<Shape>>>()?;
    shapes.moves_as_one(found, matches!(rule, Rule::Horizontal | Rule::Vertical))?;
    let mut before = 0_usize;
    for weight in all.iter().map(|shape| shape.corners().len().max(1)) {
        shapes.spend(before.saturating_mul(weight))?;
        if before == 0 || matches!(rule, Rule::Parallel | Rule::Coincident) {
            before += weight;
        }
    }
    let needs =
        |what: &str| Err(Unfit::beyond(format!("it needs {what}, and links to {}", all.len())));
    let (value, remark) = match (rule, &all[..]) {
        (Rule::Distance, [Shape::Straight(Span { length: Some(length), .. })]) => {
            (*length, String::new())
        }
        (Rule::Distance, [one, other]) => distance(one, other, limits)?,
        (Rule::Distance, _) => return needs("one edge or two entities"),
        (Rule::Angle, [one, other]) => (angle(one, other, limits)?, String::new()),
        (Rule::Perpendicular, [one, other]) => (acute(one, other)?, String::new()),
        (Rule::Angle | Rule::Perpendicular, _) => return needs("two entities"),
        (Rule::Horizontal | Rule::Vertical, _) => tilt(found, rule, &all, limits)?,
        (_, [] | [_]) => return needs("two entities or more"),
        (Rule::Parallel, _) => (worst_pair(&all, acute)?, " between them".to_owned()),
        (Rule::Coincident, _) => (worst_pair(&all, mismatch)?, " apart".to_owned()),
        (Rule::Collinear, _) => (off_line(&all)?, " out of line".to_owned()),
        _ => (off_plane(&all)?, " out of plane".to_owned()),
    };
    if value.is_finite() {
        Ok(Measure { value: value / limits.scale, remark })
    } else {
        Err(Unfit::beyond("its entities give no measure"))
    }
}

fn worst<'a>(mut all: impl Iterator<Item = Fit<'a, f64>>) -> Fit<'a, f64> {
    all.try_fold(0.0, |worst, next| Ok(next?.max(worst)))
}

/// Each with each, so that their order does not matter.
fn worst_pair<'a>(all: &[Shape], of: fn(&Shape, &Shape) -> Fit<'a, f64>) -> Fit<'a, f64> {
    let pairs = all.iter().enumerate().flat_map(|(at, one)| all[..at].iter().zip(repeat(one)));
    worst(pairs.map(|(one, other)| of(one, other)))
}

fn placeless<'a>() -> Unfit<'a> {
    Unfit::beyond("a vector has no place to measure from")
}

/// A face is measured square to its plane, as on a drawing, wherever that gives one number.
fn distance<'a>(one: &Shape, other: &Shape, limits: &Limits) -> Fit<'a, (f64, String)> {
    let nearest = shortest(one, other).ok_or_else(placeless)?;
    let aside = |value: f64, main: f64, what: &str| {
        let differs = (value - main).abs() > TOLERANCE;
        if differs {
            format!(" ({} {what})", limits.amount(value / limits.scale))
        } else {
            String::new()
        }
    };
    // Each of the two may stray by the slack.
    let is_parallel = acute(one, other).is_ok_and(|it| it.to_radians() <= 2.0 * SLACK);
    Ok(match (one, other) {
        (Shape::Flat(_), rest) | (rest, Shape::Flat(_))
            if is_parallel || matches!(rest, Shape::Point(_)) =>
        {
            let square = square(one, other);
            let aside = aside(nearest, square, "between their nearest points");
            let way = if aside.is_empty() { "" } else { " square to the plane" };
            (square, format!("{way}{aside}"))
        }
        (Shape::Flat(_), _) | (_, Shape::Flat(_)) => {
            (nearest, " between their nearest points, as they are not parallel".to_owned())
        }
        (Shape::Straight(span), Shape::Point(point))
        | (Shape::Point(point), Shape::Straight(span)) => {
            (nearest, aside(span.extended().distance(*point), nearest, "to the edge's line"))
        }
        _ => (nearest, String::new()),
    })
}

/// The least height of either's corners over the other's plane. Endless shapes have only an anchor.
fn square(one: &Shape, other: &Shape) -> f64 {
    let over = |base: &Shape, points: Vec<Vector>| {
        let Shape::Flat(flat) = base else { return None };
        let heights = points.iter().map(|it| flat.height(*it));
        let (low, high) = (heights.clone().reduce(f64::min)?, heights.reduce(f64::max)?);
        Some(low.max(-high).max(0.0))
    };
    let least = |points: fn(&Shape) -> Vec<Vector>| {
        over(one, points(other)).into_iter().chain(over(other, points(one))).reduce(f64::min)
    };
    least(Shape::corners).or_else(|| least(|it| vec![anchor(it)])).unwrap_or(f64::NAN)
}

fn anchor(shape: &Shape) -> Vector {
    match shape {
        Shape::Point(origin)
        | Shape::Direction(origin)
        | Shape::Straight(Span { origin, .. })
        | Shape::Flat(Flat { origin, .. }) => *origin,
    }
}

/// A shape's direction, or its normal if it is flat.
fn axis<'a>(shape: &Shape) -> Fit<'a, Vector> {
    let axis = match shape {
        Shape::Point(_) => None,
        Shape::Direction(axis)
        | Shape::Straight(Span { direction: axis, .. })
        | Shape::Flat(Flat { normal: axis, .. }) => axis.unit(),
    };
    axis.ok_or_else(|| Unfit::beyond("one of its entities has no direction"))
}

/// From 0 to 90 degrees.
fn acute<'a>(one: &Shape, other: &Shape) -> Fit<'a, f64> {
    let between = axis(one)?.degrees_to(axis(other)?);
    let between = between.min(180.0 - between);
    let is_mixed = matches!(one, Shape::Flat(_)) != matches!(other, Shape::Flat(_));
    Ok(if is_mixed { 90.0 - between } else { between })
}

/// Vectors have one angle, and so have edges at their corner. Anything else makes two, which add up
/// to 180 degrees, and the bounds say which is meant.
fn angle<'a>(one: &Shape, other: &Shape, limits: &Limits) -> Fit<'a, f64> {
    let acute = acute(one, other)?;
    match (one, other) {
        (Shape::Direction(one), Shape::Direction(other)) => return Ok(one.degrees_to(*other)),
        (Shape::Straight(one), Shape::Straight(other)) => {
            if let Some(([a, b], [c, d])) = one.ends().zip(other.ends()) {
                let ways = [(a, b, c, d), (a, b, d, c), (b, a, c, d), (b, a, d, c)];
                if let Some((a, b, c, d)) =
                    ways.into_iter().find(|it| it.0.distance(it.2) <= TOLERANCE)
                {
                    return Ok((b - a).degrees_to(d - c));
                }
            }
        }
        _ => {}
    }
    let excess = |degrees: f64| limits.excess(degrees / limits.scale);
    Ok(if excess(180.0 - acute) < excess(acute) { 180.0 - acute } else { acute })
}

/// Up is z, but in a sketch it is y. Only the constraint's own entities can say which this is, since
/// a reader may be sent no others.
fn tilt<'a>(
    found: Found<'a>,
    rule: Rule,
    all: &[Shape],
    limits: &Limits,
) -> Fit<'a, (f64, String)> {
    let joined = match all {
        [Shape::Point(start), Shape::Point(end)] => &[Shape::Straight(Span::between(*start, *end))],
        [] => return Err(Unfit::beyond("it links to nothing")),
        all => all,
    };
    let off = |up| {
        let angles = joined.iter().map(|shape| acute(shape, &Shape::Direction(up)));
        worst(angles.map(|it| it.map(|it| if rule == Rule::Vertical { it } else { 90.0 - it })))
    };
    let stated = found.entity.element.attribute("up").map(str::to_lowercase);
    let name = stated.as_deref().unwrap_or("z");
    let value = off(match name {
        "x" => Vector::X,
        "y" => Vector::Y,
        "z" => Vector::Z,
        _ => return Err(Unfit::beyond(format!("up={name:?} is no axis; use x, y or z"))),
    })?;
    let (low, high) = bounds(all.iter().flat_map(Shape::corners));
    let has_depth = |shape: &Shape| {
        matches!(shape, Shape::Flat(_)) || axis(shape).is_ok_and(|it| it.z.abs() > TOLERANCE)
    };
    let may_be_sketch = high.z - low.z <= TOLERANCE && !all.iter().any(has_depth);
    let verdict = |degrees: f64| limits.admits(degrees / limits.scale);
    if stated.is_none() && may_be_sketch && verdict(off(Vector::Y)?) != verdict(value) {
        return Err(Unfit::beyond(
            "it lies at one z, so up could be z or a sketch's y; add up=\"z\" or up=\"y\"",
        ));
    }
    Ok((value, format!(" off, with {name} as up")))
}

/// Two edges coincide if their ends do. Otherwise the lesser shape must lie in the other's line or
/// plane, and the two must touch.
fn mismatch<'a>(one: &Shape, other: &Shape) -> Fit<'a, f64> {
    let gap = shortest(one, other).ok_or_else(placeless)?;
    let pair = [one.clone(), other.clone()];
    Ok(match (one, other) {
        (Shape::Point(_), _) | (_, Shape::Point(_)) => gap,
        (Shape::Straight(one), Shape::Straight(other)) => match one.ends().zip(other.ends()) {
            Some(([a, b], [c, d])) => {
                a.distance(c).max(b.distance(d)).min(a.distance(d).max(b.distance(c)))
            }
            None => off_line(&pair)?,
        },
        _ => off_plane(&pair)?.max(gap),
    })
}

/// Points that pin the shapes down. An endless one gives some from around the others.
fn samples<'a>(all: &[Shape]) -> Fit<'a, Vec<Vector>> {
    let mut points: Vec<Vector> = all.iter().flat_map(Shape::corners).collect();
    let centre = points.first().copied().or_else(|| all.first().map(anchor)).unwrap_or_default();
    let reach = size(points.iter().copied()).max(1.0);
    for shape in all {
        match shape {
            Shape::Direction(_) => return Err(placeless()),
            Shape::Straight(line) if line.length.is_none() => {
                points.extend([0.0, reach].map(|it| line.nearest(centre) + line.direction * it));
            }
            Shape::Flat(plane) if plane.rings.is_empty() => {
                let (foot, (right, up)) =
                    (centre - plane.normal * plane.height(centre), plane.normal.across());
                points.extend([foot, foot + right * reach, foot + up * reach]);
            }
            _ => {}
        }
    }
    Ok(points)
}

fn farthest(points: &[Vector], by: impl Fn(Vector) -> f64) -> (Vector, f64) {
    let all = points.iter().map(|point| (*point, by(*point)));
    all.max_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or_default()
}

/// The line through the two points that lie about the farthest apart.
fn spine(points: &[Vector]) -> Span {
    let first = points.first().copied().unwrap_or_default();
    let (start, _) = farthest(points, |it| it.distance(first));
    Span::between(start, farthest(points, |it| it.distance(start)).0).extended()
}

/// From the first line or edge, if there is one.
fn off_line<'a>(all: &[Shape]) -> Fit<'a, f64> {
    let points = samples(all)?;
    let stated = all.iter().find_map(|shape| match shape {
        Shape::Straight(span) if span.direction.length() > 0.5 => Some(span.extended()),
        _ => None,
    });
    let line = stated.unwrap_or_else(|| spine(&points));
    Ok(farthest(&points, |it| line.distance(it)).1)
}

/// From the first plane or face, if there is one.
fn off_plane<'a>(all: &[Shape]) -> Fit<'a, f64> {
    let points = samples(all)?;
    let stated = all.iter().find_map(|shape| match shape {
        Shape::Flat(flat) => Some((flat.origin, flat.normal)),
        _ => None,
    });
    let (origin, normal) = stated.unwrap_or_else(|| {
        let line = spine(&points);
        let (third, _) = farthest(&points, |it| line.distance(it));
        (line.origin, line.direction.cross(third - line.origin).unit().unwrap_or_default())
    });
    Ok(farthest(&points, |it| (it - origin).dot(normal).abs()).1)
}
