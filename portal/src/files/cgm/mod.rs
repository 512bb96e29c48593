//! Turns a binary CGM picture into SVG, with its named objects. It draws what technical
//! illustrations are made of, and refuses a picture with anything else rather than leave that out.

mod attributes;
mod elements;
mod shapes;
mod text;

use std::collections::HashMap;
use std::fmt::Write;

use super::raster::Flaw;
use attributes::Attributes;
use elements::{Element, Elements, Point, Precisions};

/// The longer side of the SVG, in its own units.
const SIDE: f64 = 2000.0;
const LARGEST_SVG_MB: usize = 32;

#[derive(Default)]
struct Drawing {
    precisions: Precisions,
    attributes: Attributes,
    /// The lower left and upper right corners.
    extent: Option<[Point; 2]>,
    clip: Option<[Point; 2]>,
    is_unclipped: bool,
    background: Option<String>,
    palette: HashMap<u32, String>,
    pictures: usize,
    /// Whether the last object's tag still takes attributes, and the region that it was given.
    opening: Option<Opening>,
    open_objects: usize,
    /// The outline of a closed figure that is being put together.
    figure: Option<String>,
    svg: String,
}

#[derive(Default)]
struct Opening {
    id: String,
    name: String,
    region: Vec<Point>,
}

pub(super) fn to_svg(bytes: &[u8]) -> Result<Vec<u8>, Flaw> {
    let mut elements = Elements::new(bytes);
    if !matches!(elements.next(), Some(Ok(Element { code: (0, 1), .. }))) {
        return Err(unsupported("in another encoding than the binary one"));
    }
    let mut drawing = Drawing::default();
    for element in elements {
        let element = element?;
        if element.code == (0, 2) {
            return drawing.finish();
        }
        drawing.take(&element)?;
        if drawing.svg.len() + drawing.figure.as_ref().map_or(0, String::len) > LARGEST_SVG_MB << 20
        {
            return Err(unsupported(&format!("that give more than {LARGEST_SVG_MB} MB of SVG")));
        }
    }
    Err(Flaw::damaged("it has no end"))
}

fn unsupported(kind: &str) -> Flaw {
    Flaw::Unsupported(format!("CGM files {kind}"))
}

impl Drawing {
    fn take(&mut self, element: &Element) -> Result<(), Flaw> {
        let mut data = element.data(self.precisions);
        match element.code {
            (0, 3) if self.pictures > 0 => return Err(unsupported("with several pictures")),
            (0, 3) => self.pictures += 1,
            (0, 8) => self.figure = Some(String::new()),
            (0, 9) => {
                let outline = self.figure.take().unwrap_or_default();
                self.area(&outline);
            }
            (0, 21) => self.opening = Some(Opening { id: data.text()?, ..Opening::default() }),
            (9, 1) => self.describe_object(&mut data)?,
            (0, 22) => self.open_object(),
            (0, 23) if self.open_objects > 0 => {
                self.open_objects -= 1;
                self.svg.push_str("</g>");
            }
            (1, 12) => {
                for default in Elements::new(&element.bytes) {
                    // It holds no other of its kind, so this goes one level deep.
                    default.and_then(|it| if it.code.0 > 1 { self.take(&it) } else { Ok(()) })?;
                }
            }
            (1, 19) if data.index()? != 1 => return Err(unsupported("in other colours than RGB")),
            (1, _) | (3, 1 | 2) => self.precisions.take(element)?,
            (2, 6) => self.extent = Some([data.point()?, data.point()?]),
            (2, 7) => self.background = Some(data.direct_colour()?),
            (3, 5) => self.clip = Some([data.point()?, data.point()?]),
            (3, 6) => self.is_unclipped = data.choice()? == 0,
            (5, 34) => {
                let mut index = data.colour_index()?;
                while !data.is_empty() {
                    self.palette.insert(index, data.direct_colour()?);
                    index = index.saturating_add(1);
                }
            }
            (2 | 5, _) => self.attributes.take(element.code, &mut data)?,
            (4, _) if self.is_clipped() => return Err(unsupported("that clip their shapes")),
            (4, 4 | 5) => self.text(element.code.1 == 5, &mut data)?,
            (4, shape) => self.shape(shape, &mut data)?,
            (0, 6 | 13 | 17 | 19) | (8, _) => {
                return Err(unsupported("with segments, tiles, masks or text on a path"));
            }
            _ => {}
        }
        Ok(())
    }

    fn describe_object(&mut self, data: &mut elements::Data) -> Result<(), Flaw> {
        const ELLIPSE: i32 = 2;
        let (kind, record) = (data.text()?, data.string()?);
        let (mut record, Some(object)) = (data.within(&record), &mut self.opening) else {
            return Ok(());
        };
        // A member of a record starts with its type and its count.
        let start = |record: &mut elements::Data| record.index().and_then(|_| record.integer());
        if kind.eq_ignore_ascii_case("name") {
            start(&mut record)?;
            object.name = record.text()?;
        }
        while kind.eq_ignore_ascii_case("region") && !record.is_empty() {
            start(&mut record)?;
            let (shape, count) = (record.index()?, start(&mut record)?);
            let points = (0..count / 2).map(|_| record.point()).collect::<Result<Vec<_>, _>>()?;
            match points[..] {
                [centre, one, other] if shape == ELLIPSE => {
                    object.region.extend(shapes::arc(centre, [one, other], None));
                }
                _ => object.region.extend(points),
            }
        }
        Ok(())
    }

    fn open_object(&mut self) {
        let Opening { id, name, region } = self.opening.take().unwrap_or_default();
        let (id, name) = (text::escaped(&id), text::escaped(&name));
        let _ = write!(self.svg, r#"<g id="{id}" data-apsname="{name}">"#);
        if !region.is_empty() {
            let outline = self.path(&region);
            let _ = write!(self.svg, r#"<path class="aps-region" d="{outline}"/>"#);
        }
        self.open_objects += 1;
    }

    fn corners(&self) -> [Point; 2] {
        let far = if self.precisions.has_real_coordinates() { 1.0 } else { 32767.0 };
        self.extent.unwrap_or([[0.0, 0.0], [far, far]])
    }

    /// SVG units for one of the picture's.
    fn scale(&self) -> f64 {
        let [[left, bottom], [right, top]] = self.corners();
        SIDE / (right - left).abs().max((top - bottom).abs())
    }

    fn placed(&self, [x, y]: Point) -> Point {
        let ([[left, bottom], [right, top]], scale) = (self.corners(), self.scale());
        [(x - left) * (right - left).signum() * scale, (top - y) * (top - bottom).signum() * scale]
    }

    fn size(&self) -> Point {
        let [[_, bottom], [right, _]] = self.corners();
        self.placed([right, bottom])
    }

    fn is_clipped(&self) -> bool {
        let Some(clip) = self.clip.filter(|_| !self.is_unclipped) else { return false };
        let ([one, other], size) = (clip.map(|corner| self.placed(corner)), self.size());
        (0..2).any(|at| one[at].min(other[at]) > 1.0 || one[at].max(other[at]) < size[at] - 1.0)
    }

    fn finish(self) -> Result<Vec<u8>, Flaw> {
        let [width, height] = self.size();
        if self.pictures == 0 || !(width >= 1.0 && height >= 1.0) {
            return Err(Flaw::damaged("it has no picture"));
        }
        let paper = self.background.as_deref().unwrap_or("#fff");
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.1} {height:.1}" fill="none" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round" font-family="Arial,Helvetica,sans-serif"><rect width="100%" height="100%" fill="{paper}"/>{}{}</svg>"#,
            self.svg,
            "</g>".repeat(self.open_objects)
        );
        Ok(svg.into_bytes())
    }
}
