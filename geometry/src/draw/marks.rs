//! Outlines that are drawn over everything, so that they show even where a face hides them: those
//! of linked entities and of constraints' entities.

use std::collections::BTreeMap;

use pdml_toolkit::HashMap;
use serde::Serialize;

use super::{Fitting, MOST_DRAWN_SIDES, RADIUS};
use crate::design::Found;
use crate::kind::Kind;
use crate::shapes::{Shape, Shapes};
use crate::space::Vector;
use crate::{Link, Report, Verdict};

#[derive(Debug, Serialize)]
pub struct Mark {
    pub owner: usize,
    /// Whether it is drawn even when it is not lit.
    pub shown: bool,
    pub broken: bool,
    /// A closed one repeats its first point, and a dot has only one.
    pub paths: Vec<Vec<Vector>>,
}

pub struct Wanted {
    link: Link,
    pub shape: Shape,
    mark: Mark,
}

pub fn wanted(
    shapes: &Shapes,
    report: &Report,
    owners: &[usize],
    has_outline: bool,
) -> Vec<Wanted> {
    let design = shapes.design;
    // Whether each is shown, and whether it is in a broken constraint.
    let mut links: BTreeMap<Link, (bool, bool)> = BTreeMap::new();
    for constraint in &report.constraints {
        for link in &constraint.entities {
            links.entry(link.clone()).or_default().1 |= constraint.verdict == Verdict::Broken;
        }
    }
    for (at, held) in design.in_order() {
        let dots =
            held.document.entities().iter().filter(|it| !has_outline && it.class == Kind::Point);
        for id in design.linked_ids(at).filter(|_| at != 0).chain(dots.filter_map(|it| it.id())) {
            links
                .entry(Link { document: held.source.address.clone(), id: Some(id.to_owned()) })
                .or_default()
                .0 = true;
        }
    }
    let mut corners = 0;
    let wanted = links.into_iter().filter_map(|(link, (shown, broken))| {
        let found: Found = shapes.itself(design.at_address(&link)?).ok()?;
        let mark =
            Mark { owner: owners[found.at], shown: shown || broken, broken, paths: Vec::new() };
        Some(Wanted { link, shape: shapes.shape(found).ok()?, mark })
    });
    let wanted = wanted.take_while(|it| {
        corners += it.shape.corners().len();
        corners <= MOST_DRAWN_SIDES
    });
    wanted.collect()
}

/// With the position of each entity's mark.
pub fn outline(wanted: Vec<Wanted>, fitting: Fitting) -> (Vec<Mark>, HashMap<Link, usize>) {
    let (mut marks, mut positions) = (Vec::new(), HashMap::default());
    let reach = RADIUS / fitting.scale * 0.7;
    for Wanted { link, shape, mark } in wanted {
        let paths = match shape {
            Shape::Direction(_) => continue,
            Shape::Straight(line) if line.length.is_none() => {
                vec![
                    [-reach, reach]
                        .map(|it| line.nearest(fitting.centre) + line.direction * it)
                        .to_vec(),
                ]
            }
            Shape::Flat(plane) if plane.rings.is_empty() => {
                let (foot, (right, up)) = (
                    fitting.centre - plane.normal * plane.height(fitting.centre),
                    plane.normal.across(),
                );
                let corners = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (1.0, 1.0)];
                vec![corners.map(|(x, y)| foot + (right * x + up * y) * (reach * 0.7)).to_vec()]
            }
            Shape::Flat(face) => {
                face.rings.iter().map(|ring| [&ring[..], &ring[..1]].concat()).collect()
            }
            Shape::Point(_) | Shape::Straight(_) => vec![shape.corners()],
        };
        positions.insert(link, marks.len());
        let paths =
            paths.into_iter().map(|path| path.into_iter().map(|it| fitting.of(it)).collect());
        marks.push(Mark { paths: paths.collect(), ..mark });
    }
    (marks, positions)
}
