//! The ways from a part up to its end items, as SVG. The part is on the left.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Write;

use askama::Template;

use super::super::asked::Asked;
use super::super::identity::{Kind, Thing};
use super::super::usage::{How, Link, Usage};
use super::blocks;
use super::layers::{Layers, arrange};

/// More would not be read. The list beside the drawing has the rest.
const MOST_BOXES: usize = 60;
const MOST_IN_A_LAYER: usize = 24;
const MOST_LAYERS: usize = 12;
const MOST_EDGES: usize = 120;

/// In pixels.
const WIDTH: usize = 150;
const HEIGHT: usize = 44;
const LANE: usize = 8;
const GAP: usize = 10;
const SPAN: usize = 64;
const MARGIN: usize = 4;
/// What fits in a box, and on an edge.
const NUMBER_LETTERS: usize = 17;
const NAME_LETTERS: usize = 19;
const LABEL_LETTERS: usize = 8;

#[derive(Template)]
#[template(path = "structure/drawing.html")]
pub(super) struct Drawing {
    width: usize,
    height: usize,
    boxes: Vec<Shape>,
    edges: Vec<Edge>,
    /// What it leaves out.
    remark: Option<String>,
}

struct Shape {
    x: usize,
    y: usize,
    class: &'static str,
    href: String,
    title: String,
    number: String,
    name: String,
}

struct Edge {
    path: String,
    class: &'static str,
    label: String,
    x: usize,
    y: usize,
}

/// What is drawn. The first box stands for all that was asked about.
#[derive(Default)]
struct Excerpt<'a> {
    /// The node of each further box.
    nodes: Vec<usize>,
    edges: Vec<((usize, usize), Vec<&'a Link>)>,
    is_whole: bool,
    /// How many nodes the whole would have.
    all: usize,
}

impl Drawing {
    pub fn of(usage: &Usage, asked: &Asked) -> Option<Self> {
        let (excerpt, subject) = (Excerpt::of(usage), usage.subject.as_ref()?);
        if excerpt.nodes.is_empty() {
            return None;
        }
        let count = excerpt.nodes.len() + 1;
        let ends: Vec<(usize, usize)> = excerpt.edges.iter().map(|(ends, _)| *ends).collect();
        let layers = arrange(count, &ends);
        let centres = centres(&layers, count);

        let shape = |at: usize, thing: &Thing, name: Option<&str>, class| {
            let serial =
                thing.serial.as_ref().filter(|_| thing.serial.as_ref() != Some(&thing.number));
            let figure = thing.figure.as_ref().map(|figure| format!("Figure {figure}"));
            let below = serial.map(|it| format!("serial {it}")).or(name.map(str::to_owned));
            let below = below.or(figure.as_ref().map(|_| thing.number.to_string()));
            Shape {
                x: centres[at].0,
                y: centres[at].1 - HEIGHT / 2,
                class,
                href: blocks::href(thing, asked),
                title: format!("{thing} {}", name.unwrap_or_default()).trim_end().to_owned(),
                number: shortened(figure.as_deref().unwrap_or(&thing.number), NUMBER_LETTERS),
                name: shortened(&below.unwrap_or_default(), NAME_LETTERS),
            }
        };
        let mut boxes = vec![shape(0, subject, usage.name.as_deref(), "sought")];
        boxes.extend(excerpt.nodes.iter().zip(1..).map(|(node, at)| {
            let is_end = usage.end_items.iter().any(|end| end.node == *node);
            let node = &usage.nodes[*node];
            shape(at, &node.thing, node.name.as_deref(), if is_end { "end" } else { "between" })
        }));
        let edges = excerpt.edges.iter().zip(&layers.routes).map(|(((from, to), links), route)| {
            // The label goes where no other edge is: on its lane, at an end, or else on its curve.
            let leaving = ends.iter().filter(|(other, _)| other == from).count();
            let (start, next) = (centres[*from], centres[route[1]]);
            let (x, y) = match (route.len(), leaving, layers.before[*to].len()) {
                (3.., ..) => (next.0 + WIDTH / 2, next.1),
                (_, _, 1) => (next.0 - SPAN / 4, next.1),
                (_, 1, _) => (start.0 + WIDTH + SPAN / 5, start.1),
                _ => (next.0 - SPAN * 5 / 8, start.1.midpoint(next.1)),
            };
            let class = match links.iter().map(|link| link.how).min() {
                Some(How::Installed) => "installed",
                Some(How::Alternate | How::Substitute) => "standing-in",
                _ => "held",
            };
            Edge { path: path(route, &centres), class, label: label(usage, links), x, y: y + 4 }
        });
        let remark = (!excerpt.is_whole).then(|| {
            format!(
                "The drawing shows a part: {} of {} assemblies, and not every line. The list below has all.",
                excerpt.nodes.len(),
                blocks::count(excerpt.all)
            )
        });
        Some(Self {
            width: centres.iter().map(|(x, _)| x + WIDTH + MARGIN).max()?,
            height: centres.iter().map(|(_, y)| y + HEIGHT / 2 + MARGIN).max()?,
            edges: edges.collect(),
            boxes,
            remark,
        })
    }

    fn has(&self, class: &str) -> bool {
        self.edges.iter().any(|edge| edge.class == class)
    }
}

impl<'a> Excerpt<'a> {
    /// In depth, so that what is shown of a large graph is whole ways up to end items.
    fn of(usage: &'a Usage) -> Self {
        let is_sought = |node: usize| usage.levels[node] == Some(0);
        // A figure that only shows an end item would seem to be the end item.
        let ends: HashSet<usize> = usage.end_items.iter().map(|end| end.node).collect();
        let is_drawn = |link: &&Link| {
            let is_figure = usage.nodes[link.parent].thing.kind == Kind::Document;
            link.how != How::Reference && (!is_figure || ends.contains(&link.parent))
        };
        let followed = || usage.links.iter().filter(is_drawn);
        let mut ways: HashMap<Option<usize>, Vec<&Link>> = HashMap::new();
        for link in followed().filter(|link| !link.closes_cycle && !is_sought(link.parent)) {
            ways.entry(Some(link.child).filter(|child| !is_sought(*child))).or_default().push(link);
        }
        let ways_from = |node| ways.get(&node).into_iter().flatten().rev();
        let (mut excerpt, mut boxes) = (Self::default(), HashMap::new());
        let mut widths = [0; MOST_LAYERS];
        let mut pending: Vec<(&Link, usize, usize)> =
            ways_from(None).map(|it| (*it, 0, 0)).collect();
        // The edge that first leads to a box is always drawn, and the others while there is room.
        let mut edges: BTreeMap<(usize, usize), Vec<&Link>> = BTreeMap::new();
        let mut room = MOST_EDGES - MOST_BOXES;
        while let Some((link, from, depth)) = pending.pop() {
            if let Some(to) = boxes.get(&link.parent) {
                if edges.contains_key(&(from, *to)) || room > 0 {
                    room -= usize::from(!edges.contains_key(&(from, *to)));
                    edges.entry((from, *to)).or_default().push(link);
                }
            } else if boxes.len() < MOST_BOXES
                && widths.get(depth).is_some_and(|it| *it < MOST_IN_A_LAYER)
            {
                widths[depth] += 1;
                excerpt.nodes.push(link.parent);
                let to = excerpt.nodes.len();
                boxes.insert(link.parent, to);
                edges.insert((from, to), vec![link]);
                pending.extend(ways_from(Some(link.parent)).map(|it| (*it, to, depth + 1)));
            }
        }
        excerpt.is_whole = edges.values().map(Vec::len).sum::<usize>() == followed().count();
        excerpt.all = followed().map(|link| link.parent).collect::<HashSet<_>>().len();
        excerpt.edges = edges.into_iter().collect();
        excerpt
    }
}

/// The left end of each point, at its middle. Each is level with the highest that leads to it, or
/// else as little lower as there is room for, so that the part is in view wherever a drawing is cut.
fn centres(Layers { points, before, .. }: &Layers, boxes: usize) -> Vec<(usize, usize)> {
    let mut centres = vec![(0, 0); before.len()];
    for (depth, layer) in points.iter().enumerate() {
        let mut free = MARGIN;
        for point in layer {
            let half = if *point < boxes { HEIGHT / 2 } else { LANE / 2 };
            let level = before[*point].iter().map(|from| centres[*from].1).min();
            let y = level.unwrap_or_default().max(free + half);
            (centres[*point], free) = ((MARGIN + depth * (WIDTH + SPAN), y), y + half + GAP);
        }
    }
    centres
}

fn path(route: &[usize], centres: &[(usize, usize)]) -> String {
    let (x, y) = centres[route[0]];
    let mut path = format!("M{} {y}", x + WIDTH);
    for step in route.windows(2) {
        let ((_, from), (x, to)) = (centres[step[0]], centres[step[1]]);
        let (start, bend) = (x - SPAN, x - SPAN * 5 / 8);
        let _ = write!(path, "H{start}C{bend} {from} {bend} {to} {} {to}H{x}", x - SPAN / 4);
    }
    path
}

/// The quantity of its one line, or else how many lines it stands for.
fn label(usage: &Usage, links: &[&Link]) -> String {
    match links {
        [only] => shortened(&usage.amount_of(only), LABEL_LETTERS),
        _ if links.iter().all(|link| link.how == How::Installed) => links.len().to_string(),
        _ => format!("{} lines", links.len()),
    }
}

fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.to_owned();
    }
    text.chars().take(most - 1).chain(['…']).collect()
}
