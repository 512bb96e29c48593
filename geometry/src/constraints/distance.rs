//! The shortest distance between two shapes, as far as each of them reaches.

use crate::shapes::{Flat, Shape, Span};
use crate::space::Vector;

/// `None` if one of them is only a direction.
pub fn shortest(one: &Shape, other: &Shape) -> Option<f64> {
    Some(match (one, other) {
        (Shape::Flat(one), Shape::Flat(other)) => between_flats(one, other),
        (Shape::Flat(flat), other) | (other, Shape::Flat(flat)) => to_flat(span(other)?, flat),
        _ => between_spans(span(one)?, span(other)?),
    })
}

fn span(shape: &Shape) -> Option<Span> {
    match shape {
        Shape::Point(point) => Some(Span::between(*point, *point)),
        Shape::Straight(span) => Some(*span),
        _ => None,
    }
}

fn least(distances: impl Iterator<Item = f64>) -> f64 {
    distances.fold(f64::INFINITY, f64::min)
}

/// The nearest places are where the two lines are nearest, or else one of them is an end.
fn between_spans(one: Span, other: Span) -> f64 {
    let normal = one.direction.cross(other.direction);
    let square = normal.dot(normal);
    let along = (other.origin - one.origin).cross(other.direction).dot(normal) / square;
    let inner = if square > 1e-20 { one.within(along) } else { one.origin };
    let from_ends =
        |from: Span, to: Span| from.ends().into_iter().flatten().map(move |end| to.distance(end));
    least(from_ends(one, other).chain(from_ends(other, one)).chain([other.distance(inner)]))
}

fn to_flat(span: Span, flat: &Flat) -> f64 {
    let slope = span.direction.dot(flat.normal);
    let crossing = (slope.abs() > 1e-10).then(|| span.within(-flat.height(span.origin) / slope));
    let places = span.ends().into_iter().flatten().chain(crossing).chain([span.origin]);
    let above = places.filter(|it: &Vector| flat.covers(*it)).map(|it| flat.height(it).abs());
    least(
        above
            .chain(flat.sides().map(|(start, end)| between_spans(span, Span::between(start, end)))),
    )
}

fn between_flats(one: &Flat, other: &Flat) -> f64 {
    if one.rings.is_empty() && other.rings.is_empty() {
        let meet = one.normal.cross(other.normal).length() > 1e-10;
        return if meet { 0.0 } else { one.height(other.origin).abs() };
    }
    let from_sides = |from: &Flat, to: &Flat| {
        least(from.sides().map(|(start, end)| to_flat(Span::between(start, end), to)))
    };
    from_sides(one, other).min(from_sides(other, one))
}
