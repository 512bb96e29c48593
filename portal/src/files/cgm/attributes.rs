//! How lines, areas and text are drawn.

use super::super::raster::Flaw;
use super::elements::{Data, Point};
use super::{Drawing, SIDE};

#[derive(Default)]
pub(super) struct Attributes {
    colours_are_direct: bool,
    line: Pen,
    edge: Pen,
    has_edge: bool,
    /// Hollow, solid, pattern, hatch, empty, and so on.
    interior: i32,
    fill: Colour,
    pub text_colour: Colour,
    pub capital_height: Option<f64>,
    pub baseline: Option<Point>,
    /// Across, and up.
    pub alignment: [i32; 2],
}

#[derive(Default)]
struct Pen {
    /// Whether widths are coordinates, and not multiples of a thin line.
    is_absolute: bool,
    width: Option<f64>,
    pattern: i32,
    colour: Colour,
}

#[derive(Default)]
pub(super) enum Colour {
    #[default]
    Ink,
    Indexed(u32),
    Direct(String),
}

impl Attributes {
    pub fn take(&mut self, code: (usize, usize), data: &mut Data) -> Result<(), Flaw> {
        let is_direct = self.colours_are_direct;
        let colour = |data: &mut Data| {
            if is_direct {
                data.direct_colour().map(Colour::Direct)
            } else {
                data.colour_index().map(Colour::Indexed)
            }
        };
        let pen =
            if matches!(code, (2, 5) | (5, 27..=29)) { &mut self.edge } else { &mut self.line };
        match code {
            (2, 2) => self.colours_are_direct = data.choice()? == 1,
            (2, 3 | 5) => pen.is_absolute = data.choice()? == 0,
            (5, 2 | 27) => pen.pattern = data.index()?,
            (5, 3 | 28) if pen.is_absolute => pen.width = Some(data.coordinate()?),
            (5, 3 | 28) => pen.width = Some(data.real()?),
            (5, 4 | 29) => pen.colour = colour(data)?,
            (5, 14) => self.text_colour = colour(data)?,
            (5, 15) => self.capital_height = Some(data.coordinate()?),
            (5, 16) => self.baseline = Some(data.point().and_then(|_up| data.point())?),
            (5, 18) => self.alignment = [data.choice()?, data.choice()?],
            (5, 22) => self.interior = data.choice()?,
            (5, 23) => self.fill = colour(data)?,
            (5, 30) => self.has_edge = data.choice()? == 1,
            _ => {}
        }
        Ok(())
    }
}

/// Each gives attributes of an SVG element.
impl Drawing {
    pub(super) fn line_style(&self) -> String {
        self.stroke(&self.attributes.line)
    }

    pub(super) fn area_style(&self) -> String {
        let Attributes { edge, has_edge, interior, fill, .. } = &self.attributes;
        let fill = self.colour(fill);
        let edge = if *has_edge { self.stroke(edge) } else { String::new() };
        match interior {
            0 if !has_edge => format!(r#" stroke="{fill}""#),
            0 | 4 => edge,
            1 => format!(r#" fill="{fill}"{edge}"#),
            // A tint stands for hatching and patterns.
            _ => format!(r#" fill="{fill}" fill-opacity=".25"{edge}"#),
        }
    }

    fn stroke(&self, pen: &Pen) -> String {
        let thin = SIDE / 1000.0;
        let unit = if pen.is_absolute { self.scale() } else { thin };
        let width = pen.width.map_or(thin, |width| width * unit).max(thin / 4.0);
        let dashes = match pen.pattern {
            0 | 1 | 6 => "",
            3 => r#" stroke-dasharray="1 10""#,
            4 | 9 | 10 => r#" stroke-dasharray="40 10 4 10""#,
            5 | 12 => r#" stroke-dasharray="40 10 4 10 4 10""#,
            _ => r#" stroke-dasharray="20 12""#,
        };
        format!(r#" stroke="{}" stroke-width="{width:.1}"{dashes}"#, self.colour(&pen.colour))
    }

    pub(super) fn colour<'a>(&'a self, colour: &'a Colour) -> &'a str {
        match colour {
            Colour::Direct(colour) => colour,
            Colour::Indexed(0) if !self.palette.contains_key(&0) => {
                self.background.as_deref().unwrap_or("#fff")
            }
            Colour::Indexed(index) => self.palette.get(index).map_or("#000", String::as_str),
            Colour::Ink => self.palette.get(&1).map_or("#000", String::as_str),
        }
    }
}
