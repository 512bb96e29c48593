//! Which lines of a structure a tree shows. Only those, and the lists of those, are asked for.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::ops::Range;

use super::super::asked::Asked;
use super::super::graph::{Graph, Node, Use};
use super::super::lines::Drawer;
use super::TREE;
use super::blocks::{PAGE, Pager};
use crate::Problem;

/// Beyond either, an assembly opens as a tree of its own.
const MOST_LEVELS: usize = 30;
const MOST_OPENED: usize = 100;
/// `levels=` opens no further assembly once this many lines are shown.
const MOST_LINES: usize = 2_000;

/// What the reader has opened: so many levels, and then single lines. A line goes by its path, such
/// as `3.1` for the first line under the third.
#[derive(Clone)]
pub(super) struct Opening {
    asked: Asked,
    pub levels: usize,
    open: BTreeSet<String>,
    shut: BTreeSet<String>,
}

pub(super) struct Spread {
    /// Level by level.
    pub lines: Vec<Shown>,
    /// Those of the top.
    pub first: Range<usize>,
    pub pager: Pager,
    /// How many of the top's lines have what the reader is looking for.
    pub found: usize,
    /// Whether `levels=` left an assembly shut for want of room.
    pub is_full: bool,
}

pub(super) struct Shown {
    pub path: String,
    pub node: usize,
    /// Its assembly's node, and its place in the list. A manual's figure has none.
    place: Option<(usize, usize)>,
    above: Option<usize>,
    depth: usize,
    /// Whether it is one of the assemblies that it is in.
    pub is_circular: bool,
    /// Whether `levels=` would open it.
    is_due: bool,
    /// Its own lines, if it is open.
    pub lines: Option<Range<usize>>,
}

impl Opening {
    pub fn of(asked: &Asked) -> Result<Self, Problem> {
        let paths = |name| {
            let paths = asked.get(name).unwrap_or_default().split('-');
            paths.filter(|path| !path.is_empty()).map(str::to_owned).collect::<BTreeSet<_>>()
        };
        let (open, shut) = (paths("open"), paths("shut"));
        let levels = asked.count("levels")?.map_or(1, NonZeroUsize::get);
        if open.len() > MOST_OPENED || levels > MOST_LEVELS {
            return Err(Problem::InvalidRequest(format!(
                "a tree opens up to {MOST_LEVELS} levels and {MOST_OPENED} single assemblies. \
                 Download the structure for more"
            )));
        }
        Ok(Self { asked: asked.clone(), levels, open, shut })
    }

    pub fn spread(&self, graph: &Graph) -> Result<Spread, Problem> {
        let tops = match &graph.nodes[..graph.tops] {
            [top] => lines_of(0, top).collect::<Vec<_>>(),
            _ => (0..graph.tops).map(|top| (top, None)).collect(),
        };
        let sought = self.asked.get("find").map(|text| text.trim().to_lowercase());
        let mut found: Vec<(usize, _)> = tops.into_iter().enumerate().collect();
        found.retain(|(_, (node, place))| {
            let Node { thing, name, .. } = &graph.nodes[*node];
            let item =
                place.and_then(|(_, at)| graph.nodes[0].uses[at].line().find_number.as_ref());
            sought.as_ref().is_none_or(|sought| {
                let has = |text: &str| text.to_lowercase().contains(sought);
                has(&thing.to_string())
                    || [name.as_ref(), item].into_iter().flatten().any(|it| has(it))
            })
        });
        let pager = Pager::of(found.len(), "Lines", "page", &self.asked, TREE)?;
        let shown = found[pager.rows.clone()].iter();
        let mut lines: Vec<Shown> =
            shown.map(|(at, it)| Shown::new(*it, (at + 1).to_string())).collect();
        let (first, mut is_full) = (0..lines.len(), false);

        // An assembly that is used in many places opens by itself at the first.
        let mut is_seen = vec![false; graph.nodes.len()];
        let mut at = 0;
        while let Some(line) = lines.get(at) {
            let (node, depth, path) = (line.node, line.depth, line.path.clone());
            let mut above = std::iter::successors(Some(line), |it| lines.get(it.above?));
            let is_circular = above.any(|it| it.place.is_some_and(|(holder, _)| holder == node));
            let can_open =
                !is_circular && !graph.nodes[node].uses.is_empty() && depth < MOST_LEVELS;
            let is_first =
                can_open && depth < self.levels && !std::mem::replace(&mut is_seen[node], true);
            let is_due = is_first && lines.len() < MOST_LINES;
            is_full |= is_first && !is_due;
            (lines[at].is_circular, lines[at].is_due) = (is_circular, is_due);
            if can_open && self.open.contains(&path) || is_due && !self.shut.contains(&path) {
                let start = lines.len();
                let own = lines_of(node, &graph.nodes[node]).take(PAGE).zip(1..);
                lines.extend(own.map(|(line, place): (_, usize)| Shown {
                    above: Some(at),
                    depth: depth + 1,
                    ..Shown::new(line, format!("{path}.{place}"))
                }));
                lines[at].lines = Some(start..lines.len());
            }
            at += 1;
        }
        Ok(Spread { lines, first, pager, found: found.len(), is_full })
    }

    /// This page with the line opened or shut; `None` if no more can be opened here.
    pub fn toggled(&self, line: &Shown) -> Option<String> {
        let (mut open, mut shut) = (self.open.clone(), self.shut.clone());
        if line.lines.is_some() {
            let below = format!("{}.", line.path);
            open.retain(|path| *path != line.path && !path.starts_with(&below));
            shut.extend(line.is_due.then(|| line.path.clone()));
        } else if !(shut.remove(&line.path) && line.is_due) {
            open.insert(line.path.clone());
        }
        let joined = |paths: &BTreeSet<String>| {
            (!paths.is_empty())
                .then(|| paths.iter().map(String::as_str).collect::<Vec<_>>().join("-"))
        };
        let asked = self.asked.without("open").without("shut");
        let asked = asked.with_any("open", joined(&open)).with_any("shut", joined(&shut));
        (open.len() <= MOST_OPENED && line.depth < MOST_LEVELS)
            .then(|| format!("{}#line-{}", asked.at(TREE), line.path))
    }

    /// This page with so many levels open, and nothing else.
    pub fn to_level(&self, levels: usize) -> String {
        let asked = self.asked.without("open").without("shut").without("levels");
        asked.with_any("levels", Some(levels.min(MOST_LEVELS)).filter(|it| *it > 1)).at(TREE)
    }
}

/// The node of each line, and its place.
fn lines_of(at: usize, node: &Node) -> impl Iterator<Item = (usize, Option<(usize, usize)>)> {
    node.uses.iter().enumerate().map(move |(place, used)| (used.child, Some((at, place))))
}

impl Spread {
    /// Where the lists of the tops and of all that is shown are, if they have any.
    pub fn drawers(&self, graph: &Graph) -> Vec<Drawer> {
        let nodes = (0..graph.tops.min(1)).chain(self.lines.iter().map(|line| line.node));
        nodes.filter_map(|node| graph.nodes[node].thing.drawer()).collect()
    }
}

impl Shown {
    fn new((node, place): (usize, Option<(usize, usize)>), path: String) -> Self {
        Self {
            path,
            node,
            place,
            above: None,
            depth: 1,
            is_circular: false,
            is_due: false,
            lines: None,
        }
    }

    pub fn used<'a>(&self, graph: &'a Graph) -> Option<&'a Use> {
        self.place.map(|(holder, at)| &graph.nodes[holder].uses[at])
    }
}
