//! Callouts and other lettering.

use std::fmt::Write;

use super::super::raster::Flaw;
use super::elements::Data;
use super::{Drawing, SIDE};

/// Of a font's size.
const CAPITAL_HEIGHT: f64 = 0.72;

impl Drawing {
    /// Restricted text comes with the box that it fills.
    pub(super) fn text(&mut self, is_restricted: bool, data: &mut Data) -> Result<(), Flaw> {
        let extent = if is_restricted { Some(data.point()?) } else { None };
        let (position, _is_final, words) = (data.point()?, data.choice()?, data.text()?);
        let (attributes, scale) = (&self.attributes, self.scale());
        let height = extent.map(|[_, height]| height).or(attributes.capital_height);
        let height = height.map_or(SIDE / 100.0, |height| height.abs() * scale);
        let [across, up] = attributes.baseline.unwrap_or([1.0, 0.0]);
        let [x, y] = self.placed(position);
        let [ahead_x, ahead_y] = self.placed([position[0] + across, position[1] + up]);
        let angle = (ahead_y - y).atan2(ahead_x - x).to_degrees();
        let anchor = match attributes.alignment[0] {
            2 => "middle",
            3 => "end",
            _ => "start",
        };
        let drop = match attributes.alignment[1] {
            1 | 2 => height,
            3 => height / 2.0,
            _ => 0.0,
        };
        let length = extent.map_or(String::new(), |[width, _]| {
            format!(r#" textLength="{:.1}" lengthAdjust="spacingAndGlyphs""#, width.abs() * scale)
        });
        let colour = self.colour(&attributes.text_colour).to_owned();
        let _ = write!(
            self.svg,
            r#"<text transform="translate({x:.1} {y:.1}) rotate({angle:.1})" y="{drop:.1}" font-size="{:.1}" text-anchor="{anchor}" fill="{colour}"{length}>{}</text>"#,
            height / CAPITAL_HEIGHT,
            escaped(&words)
        );
        Ok(())
    }
}

pub(super) fn escaped(text: &str) -> String {
    let is_barred = |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}');
    quick_xml::escape::escape(text.replace(is_barred, " ")).into_owned()
}
