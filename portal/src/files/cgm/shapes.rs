//! Lines and areas, as SVG paths.

use std::f64::consts::TAU;
use std::fmt::Write;

use super::super::raster::Flaw;
use super::elements::{Data, Point};
use super::{Drawing, unsupported};

/// The straight pieces that stand for one arc.
const PIECES: u8 = 96;

impl Drawing {
    pub(super) fn shape(&mut self, id: usize, data: &mut Data) -> Result<(), Flaw> {
        match id {
            1 => self.line(&self.path(&data.points()?)),
            2 => {
                let points = data.points()?;
                self.line(&points.chunks(2).map(|pair| self.path(pair)).collect::<String>());
            }
            7 => self.area(&self.path(&data.points()?)),
            8 => self.polygon_set(data)?,
            11 => {
                let ([left, bottom], [right, top]) = (data.point()?, data.point()?);
                self.area(&self.path(&[
                    [left, bottom],
                    [right, bottom],
                    [right, top],
                    [left, top],
                ]));
            }
            12 | 15..=20 => self.round(id, data)?,
            26 => {
                let (is_joined, points) = (data.index()? == 2, data.points()?);
                let curves = points.windows(4).step_by(if is_joined { 3 } else { 4 });
                let curve = |(at, points): (usize, &[Point])| {
                    let start = if is_joined && at > 0 { &[] } else { &points[..1] };
                    self.path(start) + &self.path(&points[1..]).replacen('M', "C", 1)
                };
                self.line(&curves.enumerate().map(curve).collect::<String>());
            }
            // The edge that joins two pieces of a closed figure is drawn anyway.
            21 => {}
            9 | 28 | 29 => return Err(unsupported("that hold rasters")),
            _ => return Err(unsupported(&format!("with the graphical element {id}"))),
        }
        Ok(())
    }

    /// A circle, an ellipse, or an arc of either.
    fn round(&mut self, id: usize, data: &mut Data) -> Result<(), Flaw> {
        let (centre @ [x, y], is_ellipse) = (data.point()?, matches!(id, 17..=19));
        let axes = if is_ellipse { Some([data.point()?, data.point()?]) } else { None };
        let ends = if matches!(id, 12 | 17) { None } else { Some([data.point()?, data.point()?]) };
        let axes = if let Some(axes) = axes {
            axes
        } else {
            let radius = data.coordinate()?;
            [[x + radius, y], [x, if id == 20 { y - radius } else { y + radius }]]
        };
        let mut points = arc(centre, axes, ends);
        if matches!(id, 15 | 18 | 20) {
            self.line(&self.path(&points));
            return Ok(());
        }
        let is_pie = ends.is_some() && data.choice()? == 0;
        points.extend(is_pie.then_some(centre));
        self.area(&self.path(&points));
        Ok(())
    }

    fn polygon_set(&mut self, data: &mut Data) -> Result<(), Flaw> {
        let (mut outline, mut ring) = (String::new(), Vec::new());
        while !data.is_empty() {
            ring.push(data.point()?);
            if data.choice()? >= 2 || data.is_empty() {
                outline += &(self.path(&std::mem::take(&mut ring)) + "Z");
            }
        }
        self.area(&outline);
        Ok(())
    }

    pub(super) fn path(&self, points: &[Point]) -> String {
        let mut path = String::new();
        for [x, y] in points.iter().map(|point| self.placed(*point)) {
            let start = if path.is_empty() { 'M' } else { ' ' };
            let _ = write!(path, "{start}{x:.1} {y:.1}");
        }
        path
    }

    fn line(&mut self, path: &str) {
        match &mut self.figure {
            Some(outline) if outline.is_empty() || outline.ends_with('Z') => outline.push_str(path),
            Some(outline) => outline.push_str(&path.replace('M', "L")),
            None => {
                let style = self.line_style();
                let _ = write!(self.svg, r#"<path d="{path}"{style}/>"#);
            }
        }
    }

    pub(super) fn area(&mut self, path: &str) {
        if let Some(outline) = &mut self.figure {
            let _ = write!(outline, "{path}Z");
        } else {
            let style = self.area_style();
            let _ = write!(self.svg, r#"<path d="{path}Z"{style}/>"#);
        }
    }
}

/// `axes` are the ends of two conjugate radii, and it turns from the first to the second. `ends` are
/// the directions from the centre in which it starts and stops.
pub(super) fn arc([x, y]: Point, axes: [Point; 2], ends: Option<[Point; 2]>) -> Vec<Point> {
    let [one, other] = axes.map(|end| [end[0] - x, end[1] - y]);
    let cross = |a: Point, b: Point| a[0] * b[1] - a[1] * b[0];
    let sense = cross(one, other).signum();
    let angle = |ray: Point| (sense * cross(one, ray)).atan2(sense * cross(ray, other));
    let [start, end] = ends.map_or([0.0, 0.0], |ends| ends.map(angle));
    let sweep = Some((end - start).rem_euclid(TAU)).filter(|it| *it > 0.0).unwrap_or(TAU);
    let point = |piece: u8| {
        let (sin, cos) = (start + sweep * f64::from(piece) / f64::from(PIECES)).sin_cos();
        [x + one[0] * cos + other[0] * sin, y + one[1] * cos + other[1] * sin]
    };
    (0..=PIECES).map(point).collect()
}
