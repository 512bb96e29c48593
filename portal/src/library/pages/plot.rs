//! A curve as an SVG picture, with its values in words and in a table.

use askama::Template;
use pdml_library::parts::Value;
use pdml_library::selection::{Column, Curve, Point, Selection};
use pdml_toolkit::formula::Real;

use super::results::capitalised_word;
use super::wording;
use crate::overview::with_thousands;

/// Where the axes end, in a picture of 400 by 270.
const LEFT: f64 = 66.0;
const RIGHT: f64 = 380.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 222.0;
/// Values further apart than this get a logarithmic scale.
const WIDE_RATIO: f64 = 30.0;
const STEPS_PER_ROW: i64 = 5;

#[derive(Template)]
#[template(path = "library/plot.html")]
pub(super) struct Plot {
    title: String,
    description: String,
    across: String,
    up: String,
    /// Each mark's place and its number.
    columns: Vec<(String, String)>,
    lines: Vec<(String, String)>,
    /// Each stretch's points, and whether the part is ruled out there.
    stretches: Vec<(String, bool)>,
    given: Option<(String, String)>,
    rows: Vec<(String, String, bool)>,
}

struct Axis {
    /// Rising, and at least two.
    marks: Vec<f64>,
    is_logarithmic: bool,
}

impl Axis {
    fn over(values: &[f64], may_be_logarithmic: bool) -> Option<Self> {
        let least = values.iter().copied().min_by(f64::total_cmp)?;
        let greatest = values.iter().copied().max_by(f64::total_cmp)?;
        let is_logarithmic = may_be_logarithmic && least > 0.0 && greatest / least > WIDE_RATIO;
        let (from, to) = match (least, greatest) {
            _ if is_logarithmic => (least.log10(), greatest.log10()),
            (0.0, 0.0) => (0.0, 1.0),
            _ if greatest - least <= greatest.abs() * 1e-6 => (least.min(0.0), greatest.max(0.0)),
            ends => ends,
        };
        let rough = ((to - from) / 5.0).max(if is_logarithmic { 1.0 } else { 0.0 });
        let decade = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|it| it * decade)
            .into_iter()
            .find(|it| *it >= rough * 0.999)?;
        let first = (from / step + 1e-9).floor();
        let marks = (0..12)
            .map(|it| (first + f64::from(it)) * step)
            .take_while(|it| *it < to + step * 0.999);
        let marks: Vec<f64> =
            marks.map(|it| if is_logarithmic { 10_f64.powf(it) } else { it }).collect();
        (marks.len() > 1 && marks.iter().all(|it| it.is_finite()))
            .then_some(Self { marks, is_logarithmic })
    }

    fn place(&self, value: f64, from: f64, to: f64) -> String {
        let scaled = |it: f64| if self.is_logarithmic { it.log10() } else { it };
        let (first, last) = (scaled(self.marks[0]), scaled(self.marks[self.marks.len() - 1]));
        format!("{:.1}", from + (to - from) * (scaled(value) - first) / (last - first))
    }

    fn labels(&self, from: f64, to: f64) -> Vec<(String, String)> {
        let label = |mark: f64| match Real::Inexact(mark + 0.0).significant(6) {
            plain if plain.len() <= 6 => with_thousands(&plain),
            _ => format!("{mark:.2e}").replace(".00e", "e"),
        };
        self.marks.iter().map(|mark| (self.place(*mark, from, to), label(*mark))).collect()
    }
}

impl Plot {
    pub fn of(curve: &Curve, selection: &Selection, language: &str) -> Option<Self> {
        let float = |value: &Value| value.number.as_ref().map_or(0.0, Real::float);
        let all = || curve.points.iter().chain(&curve.given);
        let across = Axis::over(&all().map(|it| float(&it.parameter)).collect::<Vec<_>>(), false)?;
        let up = Axis::over(&all().map(|it| float(&it.derived)).collect::<Vec<_>>(), true)?;
        let place = |it: &Point| {
            (
                across.place(float(&it.parameter), LEFT, RIGHT),
                up.place(float(&it.derived), BOTTOM, TOP),
            )
        };
        let mut stretches: Vec<(String, bool)> = Vec::new();
        let mut last = None;
        for pair in curve.points.windows(2).filter(|pair| pair[0].step + 1 == pair[1].step) {
            let [from, to] = [&pair[0], &pair[1]].map(place).map(|(x, y)| format!("{x},{y}"));
            let is_ruled_out = pair.iter().any(|it| it.is_ruled_out);
            match stretches
                .last_mut()
                .filter(|it| it.1 == is_ruled_out && last == Some(pair[0].step))
            {
                Some(stretch) => stretch.0 = format!("{} {to}", stretch.0),
                None => stretches.push((format!("{from} {to}"), is_ruled_out)),
            }
            last = Some(pair[1].step);
        }

        let (parameter, derived) =
            (&selection.columns[curve.parameter], &selection.columns[curve.derived]);
        let [cause, effect] =
            [curve.parameter, curve.derived].map(|at| selection.title_of(at, language));
        let said =
            |value: &Value, column: &Column| column.with_unit(&wording(value, column, language));
        let at = |it: &Point| {
            format!("{} at {}", said(&it.derived, derived), said(&it.parameter, parameter))
        };
        let mut words =
            vec![format!("From {} to {}.", at(curve.points.first()?), at(curve.points.last()?))];
        words.extend(curve.given.iter().map(|it| format!("The dot marks {}.", at(it))));
        words.extend(
            stretches
                .iter()
                .find(|it| it.1)
                .map(|_| "Where the line is dashed, the part is ruled out.".to_owned()),
        );
        words.extend(up.is_logarithmic.then(|| "The scale is logarithmic.".to_owned()));
        let heading = |title: &str, column: &Column| match column.unit.as_str() {
            "" => capitalised_word(title),
            unit => format!("{} ({unit})", capitalised_word(title)),
        };
        let rows = curve.points.iter().filter(|it| it.step % STEPS_PER_ROW == 0);
        let row = |it: &Point| {
            (
                wording(&it.parameter, parameter, language),
                wording(&it.derived, derived, language),
                it.is_ruled_out,
            )
        };
        Some(Self {
            title: format!("{} against {cause}", capitalised_word(&effect)),
            description: words.join(" "),
            across: heading(&cause, parameter),
            up: heading(&effect, derived),
            columns: across.labels(LEFT, RIGHT),
            lines: up.labels(BOTTOM, TOP),
            given: curve.given.as_ref().map(place),
            rows: rows.map(row).collect(),
            stretches,
        })
    }
}
