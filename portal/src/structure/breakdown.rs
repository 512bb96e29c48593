//! An item and every part below it, for the features that work through a whole assembly.

use std::collections::{BTreeSet, HashMap, HashSet};

use actix_web::HttpRequest;
use pdml_toolkit::access::PartRef;
use pdml_toolkit::access::structure::{Goods, ListName};
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::{Integration, Text};

use super::asked::{Asked, SET};
use super::effectivity::Basis;
use super::graph::{Graph, Node};
use super::identity::{Identity, Kind};
use super::quantity::measure;
use super::survey::Survey;
use super::{Caller, Day, Form, Refusal, Request, Setting, lacks};
use crate::federation::SiteReport;
use crate::{Problem, Question, Visit};

/// What the reader has chosen.
#[derive(Clone, Default)]
pub(crate) struct Choices {
    /// `None` is today.
    pub as_of: Option<Day>,
    /// The end item's serial, for lines that hold for a range of them.
    pub serial: Option<String>,
    /// Its lot and its usable-on code, likewise.
    pub lot: Option<String>,
    pub usable_on: Option<String>,
    /// Those of the top.
    pub variant: Option<String>,
    pub order: Vec<Setting>,
    /// Each is a `prefer=`, from [`Undecided`] or from [`Refusal::Ambiguous`].
    pub preferences: Vec<String>,
    pub caller: Caller,
}

pub(crate) struct Breakdown {
    /// Level by level, each once for each of its lists that is called for.
    pub parts: Vec<Part>,
    /// How many of the first parts the question names. Several only where none has a list, or
    /// where they are a manual's figures.
    pub tops: usize,
    /// Each assembly's lines once, however often it is used.
    pub lines: Vec<Line>,
    pub sites: Vec<SiteReport>,
    /// A sentence for each site whose data is missing.
    pub lacks: Vec<String>,
    /// A sentence for each assembly that holds itself.
    pub cycles: Vec<String>,
    /// A sentence for each variant, revision and conditional row that could not be resolved.
    pub unresolved: Vec<String>,
    /// For which day, unit, variant and order it is, where any of those can make a difference.
    pub terms: Option<String>,
    /// The fields that ask for it on other terms.
    pub form: Form,
    pub undecided: Vec<Undecided>,
    pub warnings: Vec<String>,
    pub(super) graph: Graph,
}

#[derive(Default)]
pub(crate) struct Part {
    /// Such as `81205 8-6515-3`, or `38V1-6-4 figure 18`.
    pub label: String,
    /// `None` for a figure, and for what is known by its stock number or its serial alone.
    pub number: Option<Text>,
    pub cage: Option<Text>,
    /// The site of a number that has no CAGE code there, and several issuers elsewhere.
    pub local_to: Option<Text>,
    pub serial: Option<Text>,
    pub name: Option<Text>,
    /// Those that its lines and the sites' references give it.
    pub nsns: BTreeSet<Text>,
    /// The site and the document revision whose list was used, if it has one.
    pub list: Option<(Text, ListName)>,
    /// What that site has under each find number on other days, or for other units or orders.
    pub otherwise: Vec<(Text, Goods)>,
}

pub(crate) struct Line {
    /// Places in [`Breakdown::parts`].
    pub parent: usize,
    pub child: usize,
    /// The child's revision, if the line calls for one.
    pub revision: Option<Text>,
    /// For one parent: a decimal, or a word such as `AR` or `REF`.
    pub quantity: String,
    pub unit: Option<Text>,
    pub find_number: Option<Text>,
    pub is_alternative: bool,
    /// For which units and orders it holds, in words.
    pub limits: Vec<String>,
    /// The parameters that would tell whether it holds, and were not given.
    pub waits_for: Vec<&'static str>,
}

/// An assembly whose lists differ, of which the first was walked; or a number with several issuers,
/// which was not followed.
pub(crate) struct Undecided {
    pub part: usize,
    /// Each option's label, and the preference that takes it.
    pub options: Vec<(String, String)>,
}

impl Choices {
    /// All but the serial, which in some addresses names a unit.
    pub fn of(request: &HttpRequest) -> Result<Self, Problem> {
        Self::read(request.query_string())
    }

    pub fn read(query: &str) -> Result<Self, Problem> {
        let asked = Asked::read(query);
        let [lot, usable_on, variant] = ["lot", "usable_on", "variant"].map(|it| asked.given(it));
        let preferences = asked.all("prefer").map(str::to_owned).collect();
        let (as_of, order) = (asked.day("as_of")?, asked.order()?);
        Ok(Self { as_of, lot, usable_on, variant, order, preferences, ..Self::default() })
    }

    pub fn for_one(self, question: &Question) -> Request {
        let Self { as_of, serial, lot, usable_on, variant, order, preferences, caller } = self;
        let question = Some(question.clone());
        Request {
            question,
            variant,
            order,
            as_of,
            serial,
            lot,
            usable_on,
            preferences,
            caller,
            ..Request::default()
        }
    }
}

impl Visit {
    /// Asks the sites afresh. A failed site, a cycle and an open choice are part of the answer,
    /// and a part with no list is its own whole breakdown.
    pub(crate) async fn breakdown(
        &self,
        question: &Question,
        choices: Choices,
    ) -> Result<Breakdown, Refusal> {
        let request = Request { partial: true, ..choices.for_one(question) };
        request.check()?;
        let (subject, Survey { lines, sites, .. }) = self.survey(&request).await?;
        let build = move || {
            let identity = Identity::new(&lines, &request);
            let tops = subject.tops(identity, &request);
            Ok(tops.map(|tops| {
                Breakdown::of(Graph::build(identity, &tops, &request), identity, &request)
            }))
        };
        let mut breakdown = self.work(build).await??;
        breakdown.graph.refuse_invalid_order(&lacks(&sites))?;

        let mut survey = Survey::new(self.federation());
        survey.sites = sites;
        let numbers = breakdown.parts.iter().filter_map(|part| part.number.as_ref());
        let keys: Vec<Key> = numbers.map(|number| Key::folded(KeyKind::Part, number)).collect();
        breakdown.add_stock_numbers(&survey.describe(keys).await);
        Ok(Breakdown { lacks: lacks(&survey.sites), sites: survey.sites, ..breakdown })
    }
}

impl Breakdown {
    fn of(graph: Graph, identity: Identity, request: &Request) -> Self {
        let mut parts: Vec<Part> =
            graph.nodes.iter().map(|node| Part::of(node, identity)).collect();
        let (mut lines, mut undecided) = (Vec::new(), Vec::new());
        for (parent, node) in graph.nodes.iter().enumerate() {
            for used in &node.uses {
                let line = used.line();
                parts[used.child].nsns.extend(line.held.nsn.clone());
                lines.push(Line {
                    parent,
                    child: used.child,
                    revision: line.revision.clone(),
                    quantity: used.entry.quantity.to_string(),
                    unit: measure(line),
                    find_number: line.find_number.clone(),
                    is_alternative: used.entry.is_alternative,
                    limits: used.limits(),
                    waits_for: (used.open.each().map(Basis::parameter))
                        .chain(used.depends_on_order.then_some(SET))
                        .collect(),
                });
            }
            let options = node.offers();
            undecided.extend((!options.is_empty()).then_some(Undecided { part: parent, options }));
        }
        let (tops, cycles, warnings) = (graph.tops, graph.cycles.clone(), graph.warnings.clone());
        let (sites, lacks) = (Vec::new(), Vec::new());
        let (unresolved, terms) = (graph.unresolved.clone(), terms(&graph, request));
        let mut form = Form::default();
        form.terms(request, &graph);
        Self {
            parts,
            tops,
            lines,
            sites,
            lacks,
            cycles,
            unresolved,
            terms,
            form,
            undecided,
            warnings,
            graph,
        }
    }

    fn add_stock_numbers(&mut self, integration: &Integration) {
        let inventory = integration.inventory();
        let mut by_number: HashMap<&Text, Vec<&PartRef>> = HashMap::new();
        for part in &inventory.parts {
            by_number.entry(&part.number).or_default().push(part);
        }
        for part in &mut self.parts {
            let Some(bearers) = part.number.as_ref().and_then(|it| by_number.get(it)) else {
                continue;
            };
            let issuers: BTreeSet<&Text> =
                bearers.iter().filter_map(|it| it.cage.as_ref()).chain(&part.cage).collect();
            let same = bearers.iter().filter(|it| {
                issuers.len() < 2 || (&it.cage, &it.local_to) == (&part.cage, &part.local_to)
            });
            let items = same.flat_map(|it| integration.stock_items_of(it.id));
            let numbers = items.flat_map(|item| integration.stock_numbers(item.value.id));
            let stated: BTreeSet<Text> = numbers.map(|it| it.value.to_string().into()).collect();
            // A line's own number is among the references, and is spelt there as it is shown.
            if !stated.is_empty() {
                part.nsns = stated;
            }
        }
    }
}

/// Such as `The lines in effect on 2024-01-31 for serial 7, with A=3`.
fn terms(graph: &Graph, request: &Request) -> Option<String> {
    let day = (graph.is_dated || request.as_of.is_some()).then(|| format!(" on {}", graph.day));
    let top = graph.nodes.first().map(Node::words).filter(|words| !words.is_empty());
    let top = top.map(|words| format!(", with {}", words.join(", ")));
    let words =
        [day.unwrap_or_default(), request.end_item().words(), top.unwrap_or_default()].concat();
    (!words.is_empty()).then(|| format!("The lines in effect{words}"))
}

impl Part {
    fn of(node: &Node, identity: Identity) -> Self {
        let (thing, list) = (&node.thing, node.list());
        let taken: HashSet<&Goods> = node.uses.iter().map(|used| &used.line().held).collect();
        let lines = list.map(|_| identity.lines_of(thing)).unwrap_or_default();
        let others = lines.iter().map(|filed| &filed.line).filter(|line| {
            list.is_some_and(|it| it.site == line.source && it.name.figure == line.list.figure)
                && line.held != Goods::default()
                && !taken.contains(&line.held)
        });
        let has_number = thing.kind == Kind::Part
            || thing.kind == Kind::Unit && thing.serial.as_ref() != Some(&thing.number);
        Self {
            label: node
                .configuration()
                .label()
                .map_or(thing.to_string(), |it| format!("{thing} ({it})")),
            number: has_number.then(|| thing.number.clone()),
            cage: thing.cage.clone(),
            local_to: thing.local_to.clone(),
            serial: thing.serial.clone(),
            name: node.name.clone(),
            nsns: (thing.kind == Kind::Stock).then(|| thing.number.clone()).into_iter().collect(),
            list: list.map(|list| (list.site.clone(), list.name.clone())),
            otherwise: others
                .filter_map(|it| Some((it.find_number.clone()?, it.held.clone())))
                .collect(),
        }
    }
}
