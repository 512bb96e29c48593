//! Two of an assembly's lists, side by side: two revisions, two variants, two sites' copies, two
//! days or two units.

mod rows;

use pdml_toolkit::Text;
use pdml_toolkit::access::definitions::Defined;
use pdml_toolkit::access::structure::Range;
use pdml_toolkit::identifier::natural_order;

use super::asked::Asked;
use super::doubts::Doubts;
use super::effectivity::{Bases, Basis, Effectivity, EndItem, dates};
use super::graph::{Graph, Node};
use super::identity::{Identity, Thing};
use super::lines::Drawer;
use super::lists::{self, List};
use super::request::is_among;
use super::subject::{Tops, one_of};
use super::survey::Survey;
use super::wording::first_of;
use super::{Day, Refusal, Request};
use crate::federation::SiteReport;
use crate::{Problem, Visit};
pub(super) use rows::{Change, Field, Row, rows};

#[derive(Clone)]
pub(super) struct Sides([Wish; 2]);

/// What is said of one side. For the rest, the request counts.
#[derive(Clone)]
struct Wish {
    list: Option<String>,
    day: Option<Day>,
    end_item: [Option<String>; 3],
}

pub(super) struct Comparison {
    /// `None` where the sites that answered do not know the query.
    pub assembly: Option<Node>,
    pub day: Day,
    pub is_dated: bool,
    pub bases: Bases,
    pub pair: Option<Pair>,
}

pub(super) struct Pair {
    pub sides: [Side; 2],
    /// Differences first, each with its part's name.
    pub rows: Vec<(Row, Option<Text>)>,
    doubts: Vec<String>,
}

pub(super) struct Side {
    pub list: List,
    pub day: Day,
    end_item: [Option<String>; 3],
    /// The labels of all the lists of that day.
    pub labels: Vec<String>,
}

impl Side {
    pub fn end_item(&self) -> EndItem<'_> {
        EndItem(self.end_item.each_ref().map(Option::as_deref))
    }
}

impl Sides {
    pub fn of(asked: &Asked) -> Result<Self, Problem> {
        let side = |side: &str| {
            let day = asked.day(&format!("{side}_as_of"))?;
            let end_item = Basis::ALL.map(|it| asked.given(&format!("{side}_{}", it.parameter())));
            Ok::<_, Problem>(Wish { list: asked.get(side).map(str::to_owned), day, end_item })
        };
        Ok(Self([side("left")?, side("right")?]))
    }

    /// Where revisions have dates and the days differ, a side that names no list has the one in
    /// effect on its day.
    fn on_their_days(
        &self,
        identity: Identity,
        tops: &Tops,
        request: &Request,
        is_revised: bool,
    ) -> Result<Self, Problem> {
        let (mut sides, usual) = (self.clone(), Effectivity::of(request).day);
        let [left, right] = self.0.each_ref().map(|wish| wish.day.unwrap_or(usual));
        for wish in sides.0.iter_mut().filter(|it| is_revised && left != right && it.list.is_none())
        {
            let request = Request { as_of: wish.day.or(request.as_of), ..request.clone() };
            let graph = Graph::build(identity, tops, &request);
            let Some(top) = graph.nodes.first() else { continue };
            if let Some(failure) = &top.configuration().failure {
                let cause = format!("{} {}. Name the lists to compare", top.thing, failure.cause);
                return Err(Problem::InvalidRequest(cause));
            }
            wish.list = top.list().map(|list| list.label.clone());
        }
        Ok(sides)
    }
}

impl Visit {
    pub(super) async fn comparison(
        &self,
        request: &Request,
        sides: Sides,
    ) -> Result<(Comparison, Vec<SiteReport>), Refusal> {
        if !request.order.is_empty() {
            let cause = "lists are compared with their conditions, and for no one order";
            return Err(Problem::InvalidRequest(cause.to_owned()).into());
        }
        let (subject, mut survey) = self.begin_survey(request).await;
        let named = subject.drawers().unwrap_or_default();
        survey.descend(&named).await;
        survey.settle(&named).await;
        self.end_survey(request, &subject, &survey).await?;
        let tops = subject.tops(Identity::new(&survey.lines, request), request)?;
        let top = one_of(tops.things, request, Thing::handles)?;
        let mut drawers: Vec<Drawer> = top.iter().filter_map(Thing::drawer).collect();
        survey.descend(&drawers).await;
        drawers.extend(drawers.first().map(|own| survey.lines.below(own)).unwrap_or_default());
        survey.settle(&drawers).await;
        self.end_survey(request, &subject, &survey).await?;

        let (Survey { lines, sites, .. }, request) = (survey, request.clone());
        let tops = Tops { things: Vec::from_iter(top), document: tops.document };
        let is_partial = sites.iter().any(|site| site.detail.is_some());
        let compare = move || {
            let identity = Identity::new(&lines, &request);
            Comparison::of(identity, &tops, &sides, &request, is_partial)
        };
        Ok((self.work(compare).await?, sites))
    }
}

impl Comparison {
    fn of(
        identity: Identity,
        tops: &Tops,
        sides: &Sides,
        request: &Request,
        is_partial: bool,
    ) -> Result<Self, Problem> {
        let graph = Graph::build(identity, tops, request);
        let (day, assembly) = (graph.day, graph.nodes.into_iter().next());
        let Some(node) = &assembly else {
            return Ok(Self {
                assembly,
                day,
                is_dated: false,
                bases: Bases::default(),
                pair: None,
            });
        };
        let lines = identity.lines_of(&node.thing);
        let is_revised = identity.definitions(&node.thing).iter().any(
            |it| matches!(&it.content, Defined::Variant { dates, .. } if *dates != Range::default()),
        );
        let is_dated = is_revised || lines.iter().any(|filed| dates(&filed.line).next().is_some());
        let bases = lines.iter().fold(Bases::default(), |all, it| all.and(Bases::of(&it.line)));
        let pair = match sides
            .on_their_days(identity, tops, request, is_revised)
            .and_then(|sides| Pair::of(identity, node, &sides, request))
        {
            // The list that was asked for may be at the site that failed.
            Err(_) if is_partial => None,
            pair => pair?,
        };
        Ok(Self { assembly, day, is_dated, bases, pair })
    }

    pub fn nothing_to_compare(&self) -> Refusal {
        let thing = self.assembly.as_ref().map(|it| it.thing.to_string()).unwrap_or_default();
        Refusal::NoStructure(match self.assembly.as_ref().and_then(|it| it.all_lists.first()) {
            Some(only) => format!(
                "{thing} has only one list on {}, that of {}, and so nothing to compare it with",
                self.day, only.label
            ),
            None => format!("no site has a list of parts under {thing} on {}", self.day),
        })
    }

    pub fn warnings(&self) -> Vec<String> {
        let Some(Pair { sides: [left, right], doubts, .. }) = &self.pair else { return Vec::new() };
        let unstated = Field::ALL.into_iter().filter_map(|field| {
            let silent = field.unstated_by(&left.list, &right.list)?;
            Some(format!("{} gives no {}, so that is not compared.", silent.label, field.name()))
        });
        unstated.map(|sentence| format!("The list of {sentence}")).chain(doubts.clone()).collect()
    }
}

impl Pair {
    /// `None` where there are no two lists.
    fn of(
        identity: Identity,
        node: &Node,
        Sides(sides): &Sides,
        request: &Request,
    ) -> Result<Option<Self>, Problem> {
        let usual = Effectivity::of(request);
        let days = sides.each_ref().map(|Wish { day, end_item, .. }| {
            let given = |it: Basis| end_item[it as usize].as_deref().or(usual.end_item.get(it));
            let (day, end_item) = (day.unwrap_or(usual.day), EndItem(Basis::ALL.map(given)));
            let effectivity = Effectivity { day, end_item };
            (effectivity, lists::of(&node.thing, identity, effectivity))
        });
        let [(left_terms, lefts), (right_terms, rights)] = &days;
        let named = |at: usize| {
            sides[at].list.as_deref().map(|name| pick(&days[at].1, name, node)).transpose()
        };
        // What is not named is the same list on its other day or for its other unit, or else a rival.
        let other = |lists: &[List], than: &List| {
            if left_terms == right_terms {
                return rival(lists, than);
            }
            let same = lists.iter().position(|it| it.label == than.label);
            same.or_else(|| lists.iter().position(|it| it.site == than.site))
                .or_else(|| rival(lists, than))
        };
        let places = match (named(0)?, named(1)?) {
            (Some(left), Some(right)) => Some((left, right)),
            (Some(left), None) => other(rights, &lefts[left]).map(|right| (left, right)),
            (None, Some(right)) => other(lefts, &rights[right]).map(|left| (left, right)),
            (None, None) => {
                let chosen = node.list().map(|list| &list.label);
                let left = lefts.iter().position(|it| Some(&it.label) == chosen);
                let left = left.or((!lefts.is_empty()).then_some(0));
                let found = left.and_then(|left| Some((left, other(rights, &lefts[left])?)));
                // Of one site's revisions, the earlier goes on the left.
                found.map(|(left, right)| {
                    let is_later = left_terms == right_terms
                        && lefts[left].site == rights[right].site
                        && age(&lefts[left], &rights[right]).is_gt();
                    if is_later { (right, left) } else { (left, right) }
                })
            }
        };
        let Some((left, right)) = places else { return Ok(None) };
        let side = |(terms, mut lists): (Effectivity, Vec<List>), at: usize| Side {
            day: terms.day,
            end_item: terms.end_item.0.map(|value| value.map(str::to_owned)),
            labels: lists.iter().map(|list| list.label.clone()).collect(),
            list: lists.swap_remove(at),
        };
        let [lefts, rights] = days;
        let sides = [side(lefts, left), side(rights, right)];
        let named = rows(&sides[0].list, &sides[1].list).into_iter().map(|row| {
            let entry = row.entry();
            let name = identity.name(&entry.held, Some(&entry.line.source));
            (row, name)
        });
        let mut doubts = Doubts::default();
        for side in &sides {
            let lines = identity.lines_of(&node.thing).into_iter().map(|filed| &filed.line);
            for line in lines.filter(|line| line.source == side.list.site) {
                doubts.note_line(line, &node.thing, side.end_item());
            }
        }
        Ok(Some(Self { rows: named.collect(), doubts: doubts.sentences(), sides }))
    }

    pub fn count(&self, change: Change) -> usize {
        self.rows.iter().filter(|(row, _)| row.change() == change).count()
    }
}

/// By its label, or by its site, document or revision where no other list has that.
fn pick(lists: &[List], name: &str, node: &Node) -> Result<usize, Problem> {
    let bearers = |names: fn(&List) -> Vec<String>| -> Vec<usize> {
        (0..lists.len()).filter(|at| is_among(name, &names(&lists[*at]))).collect()
    };
    let labelled = bearers(|list| vec![list.label.clone()]);
    let found = if labelled.is_empty() { bearers(List::names) } else { labelled };
    if let [only] = found[..] {
        return Ok(only);
    }
    let labels = first_of(lists.iter().map(|list| format!("{:?}", list.label)), "lists");
    let fault = if found.is_empty() { "no list" } else { "several lists" };
    let advice = if labels.is_empty() { "none on that day".to_owned() } else { labels.join(", ") };
    Err(Problem::InvalidRequest(format!(
        "{name:?} names {fault} of {}. Its lists are: {advice}",
        node.thing
    )))
}

/// One that differs before one that does not, and the latest first.
fn rival(lists: &[List], than: &List) -> Option<usize> {
    let mut others: Vec<usize> =
        (0..lists.len()).filter(|at| lists[*at].label != than.label).collect();
    others.sort_by(|one, other| age(&lists[*other], &lists[*one]));
    let differs = |at: &&usize| rows(than, &lists[**at]).iter().any(Row::alters_totals);
    others.iter().find(differs).or(others.first()).copied()
}

fn age(one: &List, other: &List) -> std::cmp::Ordering {
    let [one, other] = [one, other].map(|list| {
        [&list.name.assembly_revision, &list.name.list_revision]
            .map(|revision| revision.as_deref().unwrap_or_default())
    });
    natural_order(one[0], other[0]).then_with(|| natural_order(one[1], other[1]))
}
