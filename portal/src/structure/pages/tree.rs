//! `/structure`: a tree that opens level by level.

use std::ops::Range;

use askama::Template;
use pdml_toolkit::Text;

use super::super::asked::{Asked, SET};
use super::super::graph::{Graph, Node};
use super::super::identity::Identity;
use super::super::lines::Lines;
use super::super::lists;
use super::super::quantity::measure;
use super::super::subject::{self, Subject};
use super::super::{Refusal, Request, api, lacks, write};
use super::TREE;
use super::blocks::{self, Offer, PAGE, Pager};
use super::frame::Frame;
use super::opening::{Opening, Shown, Spread};
use crate::Visit;
use crate::federation::SiteReport;
use crate::overview::{Line, counted, line};
use crate::portal::Rendering;

/// A shorter list needs no search.
const FEWEST_TO_SEARCH: usize = 50;
/// How many of an assembly's other lists are named above its lines.
const MOST_OTHER_LISTS: usize = 4;

struct Tree {
    graph: Graph,
    document: Option<Text>,
    spread: Spread,
}

#[derive(Template)]
#[template(path = "structure/tree.html")]
struct Answer<'a> {
    /// What each link says, and where it leads.
    levels: Vec<(&'static str, String)>,
    branch: Branch,
    pager: Option<&'a Pager>,
    remark: Option<String>,
}

/// An open assembly.
#[derive(Default, Template)]
#[template(path = "structure/branch.html")]
struct Branch {
    /// Whose list it is, and what other lists there are.
    origins: Vec<Vec<Line>>,
    offer: Option<Offer>,
    rows: Vec<Row>,
    /// Where a long list goes on.
    rest: Option<Line>,
}

struct Row {
    path: String,
    label: String,
    /// `None` where it has no list.
    toggle: Option<String>,
    find_number: Option<Text>,
    part: Line,
    amount: String,
    /// HTML, where it is open.
    branch: Option<String>,
}

pub(super) async fn draw(visit: &Visit, asked: &Asked) -> Result<Rendering, Refusal> {
    let (request, opening) = (asked.request()?, Opening::of(asked)?);
    let (mut subject, mut survey) = visit.begin_survey(&request).await;
    let named = subject.drawers().unwrap_or_default();
    survey.descend(&named).await;
    if !request.order.is_empty() {
        // Whether an order is valid may depend on any level.
        survey.walk(&subject).await;
    }
    // Which list is open depends on the level above, so the tree is grown afresh after each.
    let tree = loop {
        let (lines, request, opening) =
            (std::mem::take(&mut survey.lines), request.clone(), opening.clone());
        let grow = move || Ok((Tree::of(&subject, &lines, &request, &opening), subject, lines));
        let tree;
        (tree, subject, survey.lines) = visit.work(grow).await?;
        let mut drawers = named.clone();
        drawers.extend(tree.iter().flat_map(|tree| tree.spread.drawers(&tree.graph)));
        if !(survey.descend(&drawers).await || survey.settle(&drawers).await) {
            break tree;
        }
    };
    visit.end_survey(&request, &subject, &survey).await?;
    let (tree, sites, asked) = (tree?, survey.sites, asked.clone());
    if tree.graph.uses().next().is_none() && lacks(&sites).is_empty() && !tree.has_terms() {
        return Err(subject::nothing_under(&tree.graph, &request));
    }
    Ok(visit
        .work(move || {
            Painter { tree: &tree, opening: &opening, asked: &asked }.page(&request, &sites)
        })
        .await?)
}

impl Tree {
    fn of(
        subject: &Subject,
        lines: &Lines,
        request: &Request,
        opening: &Opening,
    ) -> Result<Self, Refusal> {
        let identity = Identity::new(lines, request);
        let tops = subject.tops(identity, request)?;
        let graph = Graph::build(identity, &tops, request);
        Ok(Self { spread: opening.spread(&graph)?, graph, document: tops.document })
    }

    /// Whether another day, unit, variant, order or issuer could give it lines.
    fn has_terms(&self) -> bool {
        self.graph.has_excluded_lines || self.graph.is_open()
    }
}

struct Painter<'a> {
    tree: &'a Tree,
    opening: &'a Opening,
    asked: &'a Asked,
}

impl Painter<'_> {
    fn page(&self, request: &Request, sites: &[SiteReport]) -> Result<Rendering, crate::Problem> {
        let (Tree { graph, document, spread }, asked) = (self.tree, self.asked);
        let tops = &graph.nodes[..graph.tops];
        let top = tops.first().filter(|_| tops.len() == 1);
        let mut frame = Frame::new(asked, TREE, request.text(), sites);
        frame.about_graph(graph, document.as_ref(), request);
        if graph.is_invalid() {
            let (levels, branch) = (Vec::new(), Branch::default());
            return frame.draw(&Answer { levels, branch, pager: None, remark: None });
        }
        frame.warnings.extend(graph.warnings.iter().cloned());
        let (all, sought) = (top.map_or(tops.len(), |top| top.uses.len()), asked.get("find"));
        if all >= FEWEST_TO_SEARCH || sought.is_some() {
            frame.form.input("find", "Find in this list", "search", sought.unwrap_or_default());
        }
        if all > 0 {
            frame.download("every level", api::BOM, asked.core());
        }

        let is_shut = |line: &Shown| {
            line.lines.is_none() && !line.is_circular && !graph.nodes[line.node].uses.is_empty()
        };
        let can_open = spread.lines.iter().any(is_shut);
        let levels = [
            (can_open, "Open one more level", self.opening.levels + 1),
            (can_open, "Open all", usize::MAX),
            (spread.lines.len() > spread.first.len(), "Close all", 1),
        ];
        let levels = levels.into_iter().filter(|(applies, ..)| *applies);
        let remark = match sought {
            _ if all == 0 && graph.has_excluded_lines && graph.unresolved.is_empty() => {
                Some(crate::Problem::from(subject::nothing_under(graph, request)).sentence())
            }
            Some(sought) => Some(format!(
                "Lines with “{sought}”: {} of {}.",
                blocks::count(spread.found),
                blocks::count(all)
            )),
            None if spread.is_full => Some(
                "Some assemblies stay shut, to keep this page short. Open them one by one."
                    .to_owned(),
            ),
            None => None,
        };
        frame.draw(&Answer {
            levels: levels
                .map(|(_, title, levels)| (title, self.opening.to_level(levels)))
                .collect(),
            branch: self.branch(top, spread.first.clone()),
            pager: Some(&spread.pager),
            remark,
        })
    }

    fn branch(&self, node: Option<&Node>, lines: Range<usize>) -> Branch {
        let rows = self.tree.spread.lines[lines].iter().map(|line| self.row(line)).collect();
        let Some(node) = node else { return Branch { rows, ..Branch::default() } };
        let offer = Offer::of(node, self.asked, TREE);
        Branch { origins: self.origins(node), offer, rows, rest: None }
    }

    fn origins(&self, node: &Node) -> Vec<Vec<Line>> {
        let Some(&own) = node.options.first().and_then(|equal| equal.first()) else {
            return Vec::new();
        };
        let all = &node.all_lists;
        let lead = if node.is_disputed { "Shown until you choose:" } else { "List:" };
        let mut origins = vec![vec![line().text(lead), blocks::whose(&all[own])]];
        let is_offered = |at: &usize| node.options.iter().skip(1).any(|equal| equal[0] == *at);
        let mut others =
            (0..all.len()).filter(|at| *at != own && !is_offered(at) && all[*at].rivals(&all[own]));
        origins.extend(others.by_ref().take(MOST_OTHER_LISTS).map(|at| {
            let href = blocks::comparison(node, &all[own], &all[at], self.asked);
            if lists::differences(all, own, at).is_empty() {
                vec![line().text("The same:"), blocks::whose(&all[at])]
            } else {
                vec![line().flag("Differs:"), blocks::whose(&all[at]), line().link("Compare", href)]
            }
        }));
        let further = others.count();
        let href = self.asked.about(&node.thing).at(super::COMPARE);
        origins
            .extend((further > 0).then(|| vec![line().link(counted(further, "more list"), href)]));
        origins
    }

    fn row(&self, shown: &Shown) -> Row {
        let graph = &self.tree.graph;
        let (node, used) = (&graph.nodes[shown.node], shown.used(graph));
        let revision = used.and_then(|used| used.line().revision.as_ref());
        let own_tree = || {
            let asked = self.asked.about(&node.thing).with_any("revision", revision);
            let own = node.configuration();
            let asked = own
                .decided()
                .fold(asked.with_any("variant", own.variant.as_ref()), |asked, (name, value)| {
                    asked.with(SET, format!("{name}={value}"))
                });
            // Under a manual, its own lists count first.
            asked.with_any("prefer", self.tree.document.as_ref()).at(TREE)
        };
        let can_open = !node.uses.is_empty() && !shown.is_circular;
        let branch = shown.lines.clone().map(|lines| {
            let words =
                format!("These are the first {PAGE} of {}.", counted(node.uses.len(), "line"));
            let rest = (node.uses.len() > PAGE)
                .then(|| line().text(words).link("See them all", own_tree()));
            Branch { rest, ..self.branch(Some(node), lines) }.to_string()
        });

        let taken = revision.or(node.configuration().revision.as_ref());
        let mut terms = Vec::from_iter(taken.map(|revision| format!("revision {revision}")));
        terms.extend(node.configuration().words());
        if let Some(used) = used {
            let placed = write::terms(used).into_iter();
            terms.extend(placed.skip(usize::from(used.line().find_number.is_some())));
            terms.extend(
                used.entry.is_alternative.then(|| "one of several alternatives".to_owned()),
            );
        }
        terms.extend(node.by_number_alone.then(|| "by number alone".to_owned()));
        let mut part =
            blocks::named(&node.thing, node.name.as_ref(), self.asked).aside(terms.join(" · "));
        let is_counted = used.is_some_and(|used| used.entry.quantity.is_counted());
        let flags = [
            (shown.is_circular && is_counted, "closes a cycle"),
            (node.configuration().failure.is_some(), "not resolved"),
            (node.is_disputed && branch.is_none(), "its lists differ"),
        ];
        for (_, flag) in flags.into_iter().filter(|(applies, _)| *applies) {
            part = part.flag(flag);
        }
        if node.is_unfollowed {
            part = part.flag("not followed: several issuers");
            for (label, preference) in node.offers() {
                part = part.link(
                    format!("It is {label}"),
                    self.asked.clone().with("prefer", preference).at(TREE),
                );
            }
        }
        let amount = used.map(|used| {
            write::amount(&used.entry.quantity.to_string(), measure(used.line()).as_deref())
        });
        Row {
            path: shown.path.clone(),
            label: node.thing.to_string(),
            toggle: can_open.then(|| self.opening.toggled(shown).unwrap_or_else(own_tree)),
            find_number: used.and_then(|used| used.line().find_number.clone()),
            part,
            amount: amount.unwrap_or_default(),
            branch,
        }
    }
}
