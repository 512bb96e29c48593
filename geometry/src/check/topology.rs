//! Numbers and shapes. What leaves an entity without a shape is an error. Where a file says one
//! thing twice and the two disagree, the vertices count, and that is a warning.

use pdml_toolkit::HashMap;
use pdml_toolkit::wording::counted;

use super::{Findings, Severity};
use crate::constraints;
use crate::design::Found;
use crate::kind::Kind;
use crate::shapes::{Blame, Fit, SLACK, Shapes, TOLERANCE};
use crate::space::size;
use crate::words::{figure, place};

pub fn check_entity<'a>(shapes: &Shapes<'a>, found: Found<'a>, findings: &mut Findings) {
    let doubt = match found.entity.class {
        _ if found.entity.alias().is_some() => shapes.itself(found).map(|_| None),
        Kind::Edge => edge(shapes, found),
        Kind::Plane => match shapes.plane(found) {
            Err(unfit) if matches!(unfit.blame, Blame::Nobody) => Ok(Some(
                "is not used: it needs a refPOINT, and a refVECTOR for its normal".to_owned(),
            )),
            plane => plane.map(|_| None),
        },
        Kind::Face => face(shapes, found),
        Kind::Loop => shapes.rings(found).map(|it| it.is_empty().then(|| "has no edge".to_owned())),
        Kind::Wire => wire(shapes, found),
        Kind::Shell => shell(shapes, found),
        Kind::Constraint => constraints::check_limits(shapes, found).map(|()| None),
        _ => shapes.shape(found).map(|_| None),
    };
    let line = found.entity.line();
    match doubt {
        Ok(Some(cause)) => findings.add(Severity::Warning, found, line, cause),
        Err(unfit) if matches!(unfit.blame, Blame::Entity(it) if it.is(found)) => {
            findings.add(Severity::Error, found, line, unfit.cause);
        }
        _ => {}
    }
}

fn edge<'a>(shapes: &Shapes<'a>, edge: Found<'a>) -> Fit<'a, Option<String>> {
    let (start, end) = shapes.ends(edge)?;
    let length = start.distance(end);
    if length <= TOLERANCE {
        return Ok(Some("has no length: both its ends are in one place".to_owned()));
    }
    let Some(carrier) = shapes.carrier(edge, [Kind::Line, Kind::Curve])? else { return Ok(None) };
    let (line, scale) = (shapes.line(carrier)?, shapes.scale(edge.at)?);
    let slack = TOLERANCE + SLACK * length.max(line.origin.distance(start));
    let vertices = shapes.parts(edge, &[Kind::Vertex, Kind::Point])?;
    for (vertex, at) in vertices.iter().zip([start, end]) {
        if line.distance(at) > slack {
            let vector = shapes.parts(carrier, &[Kind::Vector])?;
            let needs =
                vector.first().filter(|_| line.distance(start).min(line.distance(end)) <= slack);
            let along = if line.distance(start) <= slack { end - start } else { start - end };
            let hint = needs.map(|it| {
                format!(
                    "; {} would have to lie along {}",
                    it.entity.title(),
                    place(along * scale.recip())
                )
            });
            return Ok(Some(format!(
                "its {} lies {} off its {}{}. The edge is taken to run between its vertices",
                vertex.entity.title(),
                figure(line.distance(at) / scale),
                carrier.entity.title(),
                hint.unwrap_or_default()
            )));
        }
    }
    let range = Shapes::number(edge, "startParam")?.zip(Shapes::number(edge, "endParam")?);
    let Some((from, to)) = range else { return Ok(None) };
    let [first, last] = [start, end].map(|it| (it - line.origin).dot(line.direction));
    let fits = |a: f64, b: f64| (a * scale - first).abs().max((b * scale - last).abs()) <= slack;
    Ok((!fits(from, to) && !fits(to, from)).then(|| {
        let [from, to, first, last] = [from, to, first / scale, last / scale].map(figure);
        format!("its parameters run from {from} to {to}, but its vertices lie {first} and {last} along its line")
    }))
}

fn face<'a>(shapes: &Shapes<'a>, face: Found<'a>) -> Fit<'a, Option<String>> {
    let flat = shapes.face(face)?;
    let Some(carrier) = shapes.carrier(face, [Kind::Plane, Kind::Surface])? else {
        return Ok(None);
    };
    let plane = shapes.plane(carrier)?;
    let off = flat.corners().map(|corner| plane.height(corner).abs()).fold(0.0, f64::max);
    let slack = TOLERANCE + SLACK * size(flat.corners().chain([plane.origin]));
    let (distance, title) = (figure(off / shapes.scale(face.at)?), carrier.entity.title());
    Ok((off > slack).then(|| {
        format!("its vertices lie up to {distance} off its {title}. The face is taken to lie where they do")
    }))
}

fn wire<'a>(shapes: &Shapes<'a>, wire: Found<'a>) -> Fit<'a, Option<String>> {
    let pieces = shapes.chains(wire)?.len();
    Ok((pieces > 1).then(|| format!("its edges do not join up: it falls into {pieces} pieces")))
}

/// In a closed shell, every side of a face is also the side of another.
fn shell<'a>(shapes: &Shapes<'a>, shell: Found<'a>) -> Fit<'a, Option<String>> {
    for wire in shapes.parts(shell, &[Kind::Wire])? {
        if let [chain] = &shapes.chains(wire)?[..]
            && !chain.is_closed
        {
            return Ok(Some(format!(
                "its {} {}",
                wire.entity.title(),
                shapes.opening(wire, chain)
            )));
        }
    }
    let faces = shapes.parts(shell, &[Kind::Face])?;
    let mut is_lone: HashMap<_, bool> = HashMap::default();
    for face in &faces {
        for (start, end) in shapes.face(*face)?.sides() {
            let (start, end) = (start.key(), end.key());
            *is_lone.entry((start.min(end), start.max(end))).or_default() ^= true;
        }
    }
    let lone = is_lone.values().filter(|is_lone| **is_lone).count();
    // It takes four faces to enclose anything; fewer are meant as a sheet.
    Ok((faces.len() > 3 && lone > 0).then(|| {
        format!("is not closed: it has a face on one side only of {}", counted(lone, "edge"))
    }))
}
