//! Where the named objects of an SVG picture lie. Only numbers and names are taken from it.

use std::collections::{BTreeSet, HashMap};
use std::str::FromStr;

use quick_xml::events::{BytesStart, Event};
use serde::Serialize;
use svgtypes::{
    Length, LengthUnit, PointsParser, SimplePathSegment, SimplifyingPathParser, Transform, ViewBox,
};

const DEEPEST: usize = 256;

/// What is not drawn where it stands, or has coordinates of its own.
const ELSEWHERE: [&str; 8] =
    ["defs", "symbol", "clipPath", "mask", "pattern", "marker", "svg", "foreignObject"];

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Object {
    pub id: String,
    /// As `WebCGM` names an application structure: for a callout, its number.
    pub name: String,
    region: Option<Area>,
    drawn: Option<Area>,
}

/// A picture's coordinates, from its top left corner, and what lies where.
#[derive(Debug, Clone)]
pub(crate) struct Canvas {
    pub width: f64,
    pub height: f64,
    /// `None` for a raster, whose coordinates are pixels.
    pub objects: Option<Vec<Object>>,
}

/// An element that is open.
#[derive(Clone, Copy)]
struct Context {
    transform: Option<Transform>,
    /// How many objects were open outside it.
    objects: usize,
}

struct Attributes(HashMap<String, String>);

impl Area {
    pub fn around(points: impl IntoIterator<Item = (f64, f64)>) -> Option<Self> {
        let point = |(x, y)| Self { left: x, top: y, right: x, bottom: y };
        points.into_iter().map(point).reduce(Self::with)
    }

    fn with(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }
}

impl Object {
    /// The region that it declares, or else what it draws.
    pub fn area(&self) -> Option<Area> {
        self.region.or(self.drawn)
    }
}

impl Canvas {
    pub fn of_pixels((width, height): (usize, usize)) -> Option<Self> {
        let side = |side| u32::try_from(side).ok().map(f64::from);
        Some(Self { width: side(width)?, height: side(height)?, objects: None })
    }

    /// With the objects that have a name or one of `ids`. `None` if their places cannot be told.
    pub fn of_svg(svg: &[u8], ids: &BTreeSet<String>) -> Option<Self> {
        let text = pdml_toolkit::binding::xml::decode(svg).ok()?;
        let mut reader = quick_xml::Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        let (mut size, mut contexts) = (None, Vec::<Context>::new());
        let (mut open, mut objects) = (Vec::<Object>::new(), Vec::new());
        loop {
            let tag = match reader.read_event().ok()? {
                Event::Start(tag) if contexts.len() < DEEPEST => tag,
                Event::Start(_) => return None,
                Event::End(_) => {
                    objects.extend(open.drain(contexts.pop()?.objects..));
                    continue;
                }
                Event::Eof => break,
                _ => continue,
            };
            let (name, attributes) = (tag.local_name().as_ref().to_owned(), Attributes::of(&tag));
            let Some(outer) = contexts.last() else {
                let (sides, transform) = attributes.viewport()?;
                size = Some(sides);
                contexts.push(Context { transform: Some(transform), objects: 0 });
                continue;
            };
            let outer = outer.transform.filter(|_| !ELSEWHERE.contains(&name.as_str()));
            let transform = outer.and_then(|outer| Some(product(outer, attributes.transform()?)));
            contexts.push(Context { transform, objects: open.len() });
            let Some(transform) = transform else { continue };
            open.extend(attributes.object(ids));
            if !open.is_empty() {
                attributes.cover(&name, transform, &mut open);
            }
        }
        size.map(|(width, height)| Self { width, height, objects: Some(objects) })
    }

    /// Whether the area touches the picture.
    pub fn holds(&self, area: Area) -> bool {
        (area.width() + area.height()).is_finite()
            && (area.right > 0.0 && area.left < self.width)
            && (area.bottom > 0.0 && area.top < self.height)
    }
}

impl Attributes {
    fn of(tag: &BytesStart) -> Self {
        let pairs = tag.attributes().flatten().map(|attribute| {
            (attribute.key.local_name().as_ref().to_owned(), attribute.value.to_string())
        });
        Self(pairs.collect())
    }

    fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", |value| value.trim())
    }

    /// In user units.
    fn length(&self, name: &str) -> Option<f64> {
        let Length { number, unit } = Length::from_str(self.text(name)).ok()?;
        let per_inch = match unit {
            LengthUnit::None | LengthUnit::Px => 96.0,
            LengthUnit::In => 1.0,
            LengthUnit::Cm => 2.54,
            LengthUnit::Mm => 25.4,
            LengthUnit::Pt => 72.0,
            LengthUnit::Pc => 6.0,
            _ => return None,
        };
        Some(number * 96.0 / per_inch)
    }

    /// Of the root: the picture's sides, and the way there from its user units.
    fn viewport(&self) -> Option<((f64, f64), Transform)> {
        let view = ViewBox::from_str(self.text("viewBox")).ok();
        let sides = self.length("width").zip(self.length("height"));
        let (width, height) = sides.or(view.map(|it| (it.w, it.h)))?;
        let ViewBox { x, y, w, h } = view.unwrap_or(ViewBox::new(0.0, 0.0, width, height));
        let is_centred =
            matches!(self.text("preserveAspectRatio"), "" | "xMidYMid" | "xMidYMid meet");
        let (across, down) = (width / w, height / h);
        let is_in_proportion = (across / down - 1.0).abs() < 0.002;
        let scale = across.min(down);
        let [left, top] = [(width - w * scale) / 2.0, (height - h * scale) / 2.0];
        let transform = Transform::new(scale, 0.0, 0.0, scale, left - x * scale, top - y * scale);
        (scale > 0.0 && (is_centred || is_in_proportion)).then_some(((width, height), transform))
    }

    fn transform(&self) -> Option<Transform> {
        let is_styled = self.text("style").split(';').any(|it| it.trim().starts_with("transform"));
        Transform::from_str(self.text("transform")).ok().filter(|_| !is_styled)
    }

    fn object(&self, ids: &BTreeSet<String>) -> Option<Object> {
        let first = |names: &[&str]| {
            names.iter().map(|name| self.text(name)).find(|it| !it.is_empty()).unwrap_or_default()
        };
        let (id, name) = (self.text("id"), first(&["data-apsname", "apsname"]));
        let object = || Object { id: id.to_owned(), name: name.to_owned(), ..Object::default() };
        (!name.is_empty() || ids.contains(id)).then(object)
    }

    /// Widens the objects that hold the element. A region is that of the innermost alone.
    fn cover(&self, element: &str, transform: Transform, objects: &mut [Object]) {
        let Transform { a, b, c, d, e, f } = transform;
        let points = self.points(element).into_iter();
        let Some(area) = Area::around(points.map(|(x, y)| (a * x + c * y + e, b * x + d * y + f)))
        else {
            return;
        };
        let widen = |own: &mut Option<Area>| *own = Some(own.map_or(area, |own| own.with(area)));
        if self.text("class").split(' ').any(|class| class == "aps-region") {
            objects.last_mut().into_iter().for_each(|object| widen(&mut object.region));
        }
        for object in objects {
            widen(&mut object.drawn);
        }
    }

    /// Points that the element's shape lies among.
    fn points(&self, element: &str) -> Vec<(f64, f64)> {
        let at = |name| self.length(name).unwrap_or(0.0);
        let corners = |x: f64, y: f64, width: f64, height: f64| {
            vec![(x, y), (x + width, y), (x, y + height), (x + width, y + height)]
        };
        match element {
            "rect" | "image" => corners(at("x"), at("y"), at("width"), at("height")),
            "circle" | "ellipse" => {
                let (across, down) = (at("r").max(at("rx")), at("r").max(at("ry")));
                corners(at("cx") - across, at("cy") - down, 2.0 * across, 2.0 * down)
            }
            "line" => vec![(at("x1"), at("y1")), (at("x2"), at("y2"))],
            "polygon" | "polyline" => PointsParser::from(self.text("points")).collect(),
            "path" => {
                let segments = SimplifyingPathParser::from(self.text("d")).map_while(Result::ok);
                segments.flat_map(ends).collect()
            }
            // Text that only its spans place has no position of its own.
            "text" if ["x", "y", "transform"].iter().all(|it| self.text(it).is_empty()) => {
                Vec::new()
            }
            "text" | "tspan" if element == "text" || !self.text("y").is_empty() => {
                corners(at("x"), at("y"), 0.0, -at("font-size"))
            }
            _ => Vec::new(),
        }
    }
}

fn ends(segment: SimplePathSegment) -> Vec<(f64, f64)> {
    match segment {
        SimplePathSegment::MoveTo { x, y } | SimplePathSegment::LineTo { x, y } => vec![(x, y)],
        SimplePathSegment::Quadratic { x1, y1, x, y } => vec![(x1, y1), (x, y)],
        SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } => vec![(x1, y1), (x2, y2), (x, y)],
        SimplePathSegment::ClosePath => Vec::new(),
    }
}

/// `inner` first, then `outer`.
fn product(outer: Transform, inner: Transform) -> Transform {
    Transform::new(
        outer.a * inner.a + outer.c * inner.b,
        outer.b * inner.a + outer.d * inner.b,
        outer.a * inner.c + outer.c * inner.d,
        outer.b * inner.c + outer.d * inner.d,
        outer.a * inner.e + outer.c * inner.f + outer.e,
        outer.b * inner.e + outer.d * inner.f + outer.f,
    )
}
