//! A scene from one viewpoint. static/geometry.js paints the same, from any.

use std::fmt::Write;

use pdml_toolkit::binding::xml::escape_into;

use super::tree::{Piece, from_afar};
use super::{Scene, Viewpoint};
use crate::space::Vector;

const OWN: [u8; 3] = [206, 212, 220];
/// Told apart with any kind of colour blindness. Each has its own hatching too.
const LINKED: [[u8; 3]; 5] =
    [[86, 180, 233], [240, 178, 50], [64, 190, 150], [214, 150, 190], [232, 222, 90]];
const HATCHINGS: [&str; 5] =
    ["M0 16L16 0", "M0 0L16 16", "M0 8H16", "M8 0V16", "M0 16L16 0M0 0L16 16"];
const BROKEN: &str = "#d11a2a";
/// Towards the lamp, in the picture's axes.
const LIGHT: Vector = Vector::new(-0.35, 0.6, 0.72);

pub(super) fn colour(owner: usize) -> [u8; 3] {
    owner.checked_sub(1).map_or(OWN, |linked| LINKED[linked % LINKED.len()])
}

fn shaded(owner: usize, light: f64) -> String {
    let [red, green, blue] = colour(owner).map(|it| f64::from(it) * light);
    format!("rgb({red:.0} {green:.0} {blue:.0})")
}

fn ink(owner: usize) -> String {
    shaded(owner, if owner == 0 { 0.22 } else { 0.5 })
}

fn hatching(owner: usize, prefix: &str, size: u8, out: &mut String) {
    let _ = write!(
        out,
        r#"<pattern id="{prefix}-{owner}" patternUnits="userSpaceOnUse" width="{size}" height="{size}" viewBox="0 0 16 16"><path d="{}" stroke="{}" stroke-width="1.2" stroke-opacity=".6"/></pattern>"#,
        HATCHINGS[(owner - 1) % HATCHINGS.len()],
        ink(owner)
    );
}

/// A small square in an owner's colour and hatching. The `prefix` of its ids must be a plain name.
pub fn swatch(owner: usize, prefix: &str) -> String {
    let mut out =
        r#"<svg class="swatch" viewBox="0 0 18 18" width="18" height="18" aria-hidden="true">"#
            .to_owned();
    let square = r#"<rect x=".5" y=".5" width="17" height="17""#;
    let _ = write!(out, r#"{square} fill="{}" stroke="{}"/>"#, shaded(owner, 1.0), ink(owner));
    if owner > 0 {
        hatching(owner, prefix, 7, &mut out);
        let _ = write!(out, r#"{square} fill="url(#{prefix}-{owner})"/>"#);
    }
    out + "</svg>"
}

struct Painter<'a> {
    axes: [Vector; 3],
    prefix: &'a str,
    out: String,
}

impl Scene {
    /// The `prefix` of its ids must be a plain name. The `label` is for those who cannot see it.
    pub fn svg(&self, viewpoint: Viewpoint, prefix: &str, label: &str) -> String {
        let mut out = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" id="{prefix}" viewBox="-500 -500 1000 1000" role="img" aria-label=""#
        );
        escape_into(label, &mut out);
        out.push_str(
            r#"" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round"><defs>"#,
        );
        (1..self.owners.len()).for_each(|owner| hatching(owner, prefix, 20, &mut out));
        out.push_str(r#"</defs><g class="painted">"#);
        let mut painter = Painter { axes: viewpoint.axes(), prefix, out };
        for node in from_afar(&self.nodes, painter.axes[2]) {
            // All fills first, since a neighbour in the same plane would cover half of a stroke.
            node.pieces.iter().for_each(|piece| painter.fill(piece, node.normal));
            painter.strokes(&node.pieces);
        }
        let mut marks: Vec<_> = self.marks.iter().filter(|mark| mark.shown).collect();
        marks.sort_by_key(|mark| mark.broken);
        for mark in marks {
            let is_dot = mark.paths.iter().all(|path| path.len() == 1);
            let (class, ink) = if mark.broken {
                ("broken", BROKEN.to_owned())
            } else {
                ("linked", ink(mark.owner))
            };
            let (width, dashes) = match (is_dot, mark.broken) {
                (true, _) => (20, "none"),
                (false, true) => (7, "20 16"),
                (false, false) => (2, "6 8"),
            };
            let path = painter.path(&mark.paths);
            let _ = write!(
                painter.out,
                r#"<path class="{class}" d="{path}" fill="none" stroke="{ink}" stroke-width="{width}" stroke-dasharray="{dashes}"/>"#
            );
        }
        painter.compass();
        painter.out + "</g></svg>"
    }

    /// A picture that stands alone, with some lines of text in its corner.
    pub fn captioned(&self, viewpoint: Viewpoint, label: &str, captions: &[String]) -> String {
        let svg = self.svg(viewpoint, "drawing", label);
        let mut out = svg.trim_end_matches("</svg>").to_owned();
        for (line, caption) in (0..).zip(captions) {
            // A long one is squeezed to fit.
            let length = if caption.chars().count() > 38 {
                r#" textLength="960" lengthAdjust="spacingAndGlyphs""#
            } else {
                ""
            };
            let _ = write!(
                out,
                r#"<text x="-480" y="{}" font-family="sans-serif" font-size="44" stroke="white" stroke-width="8" paint-order="stroke"{length}>"#,
                54 * line - 445
            );
            escape_into(caption, &mut out);
            out.push_str("</text>");
        }
        out + "</svg>"
    }
}

impl Painter<'_> {
    fn path(&self, all: &[impl AsRef<[Vector]>]) -> String {
        let mut path = String::new();
        for points in all.iter().map(AsRef::as_ref) {
            for (at, point) in points.iter().enumerate() {
                let (x, y) = (point.dot(self.axes[0]), -point.dot(self.axes[1]));
                let _ = write!(path, "{}{x:.1} {y:.1}", if at == 0 { 'M' } else { 'L' });
            }
            if points.len() == 1 {
                path.push_str("h0");
            }
        }
        path
    }

    fn fill(&mut self, piece: &Piece, normal: Vector) {
        let [x, y, z] = self.axes.map(|axis| axis.dot(normal));
        if piece.rings.is_empty() || z.abs() < 1e-4 {
            return;
        }
        let light = 0.83 + 0.24 * (Vector::new(x, y, z) * z.signum()).dot(LIGHT);
        let path = self.path(&piece.rings);
        // Smoothed borders would show as seams where a face was cut.
        let _ = write!(
            self.out,
            r#"<path d="{path}" fill="{}" shape-rendering="crispEdges"><title>"#,
            shaded(piece.owner, light)
        );
        escape_into(&piece.title, &mut self.out);
        self.out.push_str("</title></path>");
        if piece.owner > 0 {
            let _ = write!(
                self.out,
                r#"<path d="{path}" fill="url(#{}-{})" pointer-events="none"/>"#,
                self.prefix, piece.owner
            );
        }
    }

    fn strokes(&mut self, pieces: &[Piece]) {
        let mut strokes: Vec<_> = pieces.iter().flat_map(|piece| &piece.strokes).collect();
        strokes.sort_by_key(|stroke| stroke.owner);
        for same in strokes.chunk_by(|one, next| one.owner == next.owner) {
            let (owner, path) =
                (same[0].owner, self.path(&same.iter().map(|it| it.ends).collect::<Vec<_>>()));
            let width = if owner == 0 { 2.5 } else { 5.0 };
            let _ = write!(
                self.out,
                r#"<path d="{path}" fill="none" stroke="{}" stroke-width="{width}"/>"#,
                ink(owner)
            );
        }
    }

    fn compass(&mut self) {
        for (name, axis) in [("x", Vector::X), ("y", Vector::Y), ("z", Vector::Z)] {
            let (x, y) = (axis.dot(self.axes[0]), -axis.dot(self.axes[1]));
            if x.hypot(y) > 0.2 {
                let _ = write!(
                    self.out,
                    r#"<path d="M-420 420l{:.1} {:.1}" stroke="gray" stroke-width="2.5"/><text x="{:.1}" y="{:.1}" font-size="28" text-anchor="middle" fill="dimgray">{name}</text>"#,
                    x * 45.0,
                    y * 45.0,
                    x * 62.0 - 420.0,
                    y * 62.0 + 428.0
                );
            }
        }
    }
}
