//! An item and every part below it, for the features that work through a whole assembly.

use std::collections::{BTreeSet, HashMap};

use actix_web::HttpRequest;
use pdml_toolkit::access::PartRef;
use pdml_toolkit::access::structure::ListName;
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::{Integration, Text};

use super::graph::{Graph, Node};
use super::identity::{Identity, Kind};
use super::quantity::measure;
use super::survey::Survey;
use super::{Day, Refusal, Request, lacks};
use crate::federation::SiteReport;
use crate::{Problem, Question, Visit};

/// What the reader has chosen.
#[derive(Clone, Default)]
pub(crate) struct Choices {
    /// `None` is today.
    pub as_of: Option<Day>,
    /// The end item's serial, for lines that hold for a range of them.
    pub serial: Option<String>,
    /// Each is a `prefer=`, from [`Undecided`] or from [`Refusal::Ambiguous`].
    pub preferences: Vec<String>,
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
}

/// An assembly whose lists differ, of which the first was walked; or a number with several issuers,
/// which was not followed.
pub(crate) struct Undecided {
    pub part: usize,
    /// Each option's label, and the preference that takes it.
    pub options: Vec<(String, String)>,
}

impl Choices {
    /// From `as_of=` and each `prefer=`.
    pub fn of(request: &HttpRequest) -> Result<Self, Problem> {
        let mut choices = Self::default();
        let pairs = form_urlencoded::parse(request.query_string().as_bytes());
        for (name, value) in pairs.filter(|(_, value)| !value.trim().is_empty()) {
            match &*name {
                "as_of" | "as-of" if choices.as_of.is_none() => {
                    choices.as_of = Some(value.parse()?);
                }
                "prefer" => choices.preferences.push(value.into_owned()),
                _ => {}
            }
        }
        Ok(choices)
    }
}

impl Visit {
    /// Asks the sites afresh. A failed site, a cycle and an open choice are part of the answer,
    /// and a part with no list is its own whole breakdown.
    pub(crate) async fn breakdown(
        &self,
        question: &Question,
        Choices { as_of, serial, preferences }: Choices,
    ) -> Result<Breakdown, Refusal> {
        let request = Request {
            question: Some(question.clone()),
            as_of,
            serial,
            preferences,
            partial: true,
            ..Request::default()
        };
        request.check()?;
        let (subject, Survey { lines, sites, .. }) = self.survey(&request).await?;
        let build = move || {
            let identity = Identity::new(&lines, &request.preferences);
            let tops = subject.tops(identity, &request);
            Ok(tops.map(|tops| Breakdown::of(Graph::build(identity, &tops, &request))))
        };
        let mut breakdown = self.work(build).await??;

        let mut survey = Survey::new(self.federation());
        survey.sites = sites;
        let numbers = breakdown.parts.iter().filter_map(|part| part.number.as_ref());
        let keys: Vec<Key> = numbers.map(|number| Key::folded(KeyKind::Part, number)).collect();
        breakdown.add_stock_numbers(&survey.describe(keys).await);
        Ok(Breakdown { lacks: lacks(&survey.sites), sites: survey.sites, ..breakdown })
    }
}

impl Breakdown {
    fn of(graph: Graph) -> Self {
        let mut parts: Vec<Part> = graph.nodes.iter().map(Part::of).collect();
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
                });
            }
            let options = node.offers();
            undecided.extend((!options.is_empty()).then_some(Undecided { part: parent, options }));
        }
        let (tops, cycles, warnings) = (graph.tops, graph.cycles.clone(), graph.warnings.clone());
        let (sites, lacks) = (Vec::new(), Vec::new());
        Self { parts, tops, lines, sites, lacks, cycles, undecided, warnings, graph }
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

impl Part {
    fn of(node: &Node) -> Self {
        let thing = &node.thing;
        let has_number = thing.kind == Kind::Part
            || thing.kind == Kind::Unit && thing.serial.as_ref() != Some(&thing.number);
        Self {
            label: thing.to_string(),
            number: has_number.then(|| thing.number.clone()),
            cage: thing.cage.clone(),
            local_to: thing.local_to.clone(),
            serial: thing.serial.clone(),
            name: node.name.clone(),
            nsns: (thing.kind == Kind::Stock).then(|| thing.number.clone()).into_iter().collect(),
            list: node.list().map(|list| (list.site.clone(), list.name.clone())),
        }
    }
}
