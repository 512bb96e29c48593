//! Edges, loops and faces. Where their vertices and their curves or surfaces disagree, the vertices count.

use std::collections::VecDeque;

use super::{Fit, Flat, SLACK, Shapes, TOLERANCE, Unfit, fault};
use crate::design::Found;
use crate::kind::Kind;
use crate::space::{Vector, area, size};
use crate::words::{figure, place};

/// Edges joined end to end. One that is closed does not repeat its first corner.
pub struct Chain {
    pub corners: Vec<Vector>,
    pub is_closed: bool,
}

impl<'a> Shapes<'a> {
    /// Of a straight EDGE or COEDGE.
    pub fn ends(&self, found: Found<'a>) -> Fit<'a, (Vector, Vector)> {
        if found.entity.class == Kind::Coedge {
            let [edge] = self.parts(found, &[Kind::Edge])?[..] else {
                return fault(found, "needs exactly one refEDGE");
            };
            let (start, end) = self.ends(edge)?;
            let sense = found.entity.element.attribute("sense").unwrap_or_default();
            let is_reversed =
                ["reversed", "false", "-", "-1"].iter().any(|it| it.eq_ignore_ascii_case(sense));
            return Ok(if is_reversed { (end, start) } else { (start, end) });
        }
        let range = Self::number(found, "startParam")?.zip(Self::number(found, "endParam")?);
        let line = self.carrier(found, [Kind::Line, Kind::Curve])?;
        match (&self.parts(found, &[Kind::Vertex, Kind::Point])?[..], line, range) {
            (&[start, end], ..) => Ok((self.point(start)?, self.point(end)?)),
            ([], Some(line), Some((start, end))) => {
                let (line, scale) = (self.line(line)?, self.scale(found.at)?);
                Ok((line.at(start * scale), line.at(end * scale)))
            }
            (vertices, ..) => {
                fault(found, format!("needs two refVERTEX, and has {}", vertices.len()))
            }
        }
    }

    /// An edge's LINE or a face's PLANE, if it names one. Any other curve or surface is beyond us.
    pub fn carrier(&self, of: Found<'a>, kinds: [Kind; 2]) -> Fit<'a, Option<Found<'a>>> {
        let parts = self.parts(of, &kinds)?;
        match parts.iter().find(|part| part.entity.class != kinds[0]) {
            Some(other) => Err(Unfit::beyond(format!(
                "{} lies on {}, and only polyhedra are measured",
                self.design.title(of),
                other.entity.title()
            ))),
            None => Ok(parts.first().copied()),
        }
    }

    /// The edges that an entity links to directly, joined up in whatever order they are listed.
    pub fn chains(&self, of: Found<'a>) -> Fit<'a, Vec<Chain>> {
        let edges =
            self.parts(of, &[Kind::Edge, Kind::Coedge])?.into_iter().map(|it| self.ends(it));
        let mut edges = edges.collect::<Fit<VecDeque<_>>>()?;
        let meet = |one: Vector, other: Vector| one.distance(other) <= TOLERANCE;
        let mut chains = Vec::new();
        while let Some((start, end)) = edges.pop_front() {
            let (mut corners, mut is_turned) = (vec![start, end], false);
            let is_closed = loop {
                let tip = corners[corners.len() - 1];
                if corners.len() > 2 && meet(tip, corners[0]) {
                    corners.pop();
                    break true;
                }
                let next =
                    edges.iter().position(|&(start, end)| meet(start, tip) || meet(end, tip));
                self.spend(next.unwrap_or(edges.len()) / 8)?;
                match next.and_then(|next| edges.remove(next)) {
                    Some((start, end)) => corners.push(if meet(start, tip) { end } else { start }),
                    None if is_turned => break false,
                    None => {
                        corners.reverse();
                        is_turned = true;
                    }
                }
            };
            chains.push(Chain { corners, is_closed });
        }
        Ok(chains)
    }

    /// Those chains, each of which must be closed.
    pub fn rings(&self, of: Found<'a>) -> Fit<'a, Vec<Vec<Vector>>> {
        let chains = self.chains(of)?;
        match chains.iter().find(|chain| !chain.is_closed) {
            Some(open) => fault(of, self.opening(of, open)),
            None => Ok(chains.into_iter().map(|chain| chain.corners).collect()),
        }
    }

    pub fn opening(&self, of: Found<'a>, chain: &Chain) -> String {
        let ends = [chain.corners[0], chain.corners[chain.corners.len() - 1]];
        let [from, to] = ends.map(|end| place(end * self.scale(of.at).unwrap_or(1.0).recip()));
        format!("is open: no edge joins {from} to {to}")
    }

    /// A FACE, or what a LOOP or a WIRE encloses.
    pub fn face(&self, found: Found<'a>) -> Fit<'a, Flat> {
        let plane = self.carrier(found, [Kind::Plane, Kind::Surface])?;
        let mut rings = Vec::new();
        for boundary in self.parts(found, &[Kind::Loop, Kind::Wire])? {
            // A wire may be open, unless it bounds a face.
            rings.extend(self.rings(boundary).or_else(|unfit| match unfit.blame {
                super::Blame::Entity(it) if it.is(boundary) && it.entity.class == Kind::Wire => {
                    fault(found, format!("its {} {}", it.entity.title(), unfit.cause))
                }
                _ => Err(unfit),
            })?);
        }
        // Edges that are listed beside a loop only repeat it.
        if rings.is_empty() {
            rings = self.rings(found)?;
        }
        let outer = rings.iter().map(|ring| (area(ring), ring[0]));
        let Some((normal, origin)) = outer.max_by(|a, b| a.0.length().total_cmp(&b.0.length()))
        else {
            return plane
                .map_or_else(|| fault(found, "has no loop, edge or plane"), |it| self.plane(it));
        };
        let Some(normal) = normal.unit() else { return fault(found, "encloses no area") };
        let flat = Flat { origin, normal, rings };
        let heights = flat.corners().map(|corner| flat.height(corner));
        let (low, high) = heights.fold((0.0, 0.0), |(low, high), it| (it.min(low), it.max(high)));
        if high - low > TOLERANCE + SLACK * size(flat.corners()) {
            let warp = figure((high - low) / self.scale(found.at)?);
            return fault(
                found,
                format!("is not planar: its vertices lie up to {warp} out of one plane"),
            );
        }
        Ok(flat)
    }
}
