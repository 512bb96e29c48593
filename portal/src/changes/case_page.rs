//! The page of a change, a variance or an audit.

use std::collections::BTreeSet;
use std::sync::Arc;

use askama::Template;
use pdml_toolkit::access::changes::{AffectedPart, Case, CaseKind, Stage, Step};
use pdml_toolkit::access::{Claim, DocumentRef, PartRef, claims};
use pdml_toolkit::{Focus, Integration, Text, Views};

use super::gather::{self, Gathered};
use super::wording::{self, address, stage_title, text};
use super::{FLEET_PAGE, notes};
use crate::federation::SiteReport;
use crate::overview::{Line, Table, capitalised, line};
use crate::web::Page;
use crate::web::downloads::Downloads;
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Visit};

const MOST_SERIALS_LISTED: usize = 500;
const USUAL_WAY: [Stage; 5] =
    [Stage::Request, Stage::Proposal, Stage::Directive, Stage::Notice, Stage::Release];

#[derive(Template)]
#[template(path = "changes/case.html")]
struct CasePage<'a> {
    query: &'a str,
    /// A directive or a release may serve several.
    cases: Vec<Shown>,
    sites: &'a [SiteReport],
    is_complete: bool,
}

struct Shown {
    heading: String,
    numbers: Vec<Line>,
    fleet: Option<String>,
    way: Vec<Station>,
    tables: Vec<Table>,
    records: Vec<Record>,
}

/// One stage of the way, with what the sites hold of it.
struct Station {
    title: &'static str,
    lines: Vec<Line>,
}

/// What one document says.
struct Record {
    title: Line,
    is_open: bool,
    facts: Vec<(String, String)>,
    downloads: Downloads,
}

pub(super) async fn show(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    answer(&visit, visit.look_up(&parameters.question()?).await).await
}

pub(crate) async fn answer(visit: &Visit, lookup: Arc<Lookup>) -> Result<Page, Problem> {
    let (Gathered { integration, sites, found }, views) =
        (gather::cases(visit, &lookup).await?, visit.views.clone());
    let draw = move || {
        let (query, is_complete) = (&lookup.question.text, gather::lacks(&sites).is_empty());
        if found.is_empty() && is_complete {
            return Err(none_with(query));
        }
        let cases = found.iter().map(|case| Shown::of(case, &integration, &views, is_complete));
        let main = CasePage { query, cases: cases.collect(), sites: &sites, is_complete };
        let title = main.cases.first().map_or("Change", |it| &it.heading);
        Ok(Page::new(format!("{title} · {query}"), &main)?.query(query))
    };
    visit.work(draw).await
}

fn none_with(query: &str) -> Problem {
    Problem::Particular(
        Problem::NoMatch(String::new()).kind(),
        format!("no site holds a change, a variance or an audit with the number {query:?}"),
    )
}

/// Each step once, with the sites that state it so.
pub(super) fn stated_steps(case: &Case) -> Vec<Claim<Step>> {
    let mut steps: Vec<Claim<Step>> = Vec::new();
    for step in &case.steps {
        let value = Step { source: Text::default(), ..step.clone() };
        match steps.iter_mut().find(|it| it.value == value) {
            Some(equal) => equal.sources.push(step.source.clone()),
            None => steps.push(Claim { value, sources: vec![step.source.clone()] }),
        }
    }
    steps
}

impl Shown {
    fn of(case: &Case, integration: &Integration, views: &Views, is_complete: bool) -> Self {
        let (head, steps) = (&case.head, stated_steps(case));
        let kind = line().aside(capitalised(case.kind.name()));
        let has_units = !case.applications.is_empty() || case.effectivity().next().is_some();
        let record = |Claim { value: step, sources }: &Claim<Step>| {
            let focus = Focus { subjects: [step.document.id].into(), ..Focus::default() };
            let originator: Vec<&str> =
                step.originator.iter().flatten().map(Text::as_str).collect();
            let own = [
                ("Title", step.title.as_ref().map(Text::to_string)),
                ("Status", step.status.as_ref().map(Text::to_string)),
                ("Date", step.date.as_ref().map(Text::to_string)),
                ("Originator", Some(originator.join(", ")).filter(|it| !it.is_empty())),
            ];
            let own = own.into_iter().filter_map(|(label, value)| Some((label.to_owned(), value?)));
            let details =
                step.details.iter().map(|(name, text)| (capitalised(name), text.to_string()));
            let minutes = step
                .follows
                .iter()
                .filter_map(|it| Some(("Minutes".to_owned(), it.minutes.as_ref()?.to_string())));
            Record {
                title: line()
                    .text(stage_title(step.stage))
                    .number(&step.document.number)
                    .aside(revision(step))
                    .by(sources),
                is_open: step.document.number == head.number && !step.is_superseded,
                facts: own.chain(details).chain(minutes).collect(),
                downloads: Downloads::on("change", views, |view| {
                    integration
                        .has_data(view, &focus, false)
                        .then(|| address(&step.document).download(view.name(), !is_complete))
                }),
            }
        };
        Self {
            heading: case.title.as_ref().unwrap_or(&head.number).to_string(),
            numbers: [
                kind.number_link(&head.number, address(head).page()).issuer(head.cage.as_deref()),
                wording::status(case),
            ]
            .into_iter()
            .chain(dates(case))
            .collect(),
            fleet: (case.kind == CaseKind::Change && has_units)
                .then(|| address(head).at(FLEET_PAGE, [])),
            way: way(case, &steps),
            tables: [
                parts(case, integration),
                documents(case, integration),
                units(case),
                tasks(&steps),
                kit(&steps, integration),
            ]
            .into_iter()
            .flatten()
            .collect(),
            records: steps.iter().map(record).collect(),
        }
    }
}

fn revision(step: &Step) -> String {
    let after = if step.is_superseded { ", superseded" } else { "" };
    step.revision.as_ref().map(|it| format!("revision {it}{after}")).unwrap_or_default()
}

/// The revision and the date of its own document, as each site has them.
fn dates(case: &Case) -> impl Iterator<Item = Line> {
    let own =
        case.steps.iter().filter(|it| it.document.number == case.head.number && !it.is_superseded);
    let words = own.filter_map(|step| match (&step.revision, &step.date) {
        (Some(revision), Some(date)) => Some(format!("revision {revision} of {date}")),
        (Some(_), None) => Some(revision(step)),
        (None, date) => date.as_ref().map(|date| format!("dated {date}")),
    });
    words.collect::<BTreeSet<_>>().into_iter().map(|words| line().aside(words))
}

fn way(case: &Case, steps: &[Claim<Step>]) -> Vec<Station> {
    let mut stages: BTreeSet<Stage> = steps.iter().map(|it| it.value.stage).collect();
    stages.remove(&Stage::ActionItem);
    if case.kind == CaseKind::Change && !stages.is_empty() {
        stages.extend(USUAL_WAY);
    }
    let lines = |Claim { value: step, sources }: &Claim<Step>| {
        let number = line().number_link(&step.document.number, address(&step.document).page());
        let decided = step.follows.iter().filter(|it| it.disposition.is_some()).map(|it| {
            let on = Some(&it.document.number).filter(|number| **number != case.head.number);
            text(it.disposition.as_ref())
                .aside(on.map_or("", Text::as_str))
                .aside(it.date.as_ref().or(step.date.as_ref()).map_or("", Text::as_str))
        });
        let mut lines: Vec<Line> = decided.collect();
        if lines.is_empty() {
            lines.push(text(step.status.as_ref()).aside(step.date.as_deref().unwrap_or_default()));
        }
        [vec![number.aside(revision(step))], lines, vec![line().by(sources)]].concat()
    };
    let station = |stage: Stage| Station {
        title: stage_title(stage),
        lines: steps.iter().filter(|it| it.value.stage == stage).flat_map(lines).collect(),
    };
    let mut way: Vec<Station> = stages.into_iter().map(station).collect();
    let is_held =
        |it: &&DocumentRef| steps.iter().any(|step| step.value.document.number == it.number);
    let named: BTreeSet<&Text> =
        case.documents.iter().filter(|it| !is_held(it)).map(|it| &it.number).collect();
    if !way.is_empty() && !named.is_empty() {
        way.push(Station {
            title: "Named, but not held",
            lines: named.iter().map(|it| line().number(it)).collect(),
        });
    }
    way
}

fn part(part: Option<&PartRef>, integration: &Integration) -> Vec<Line> {
    let name = |part: &PartRef| text(integration.names([part.id]).first().map(|it| &it.value));
    part.into_iter().flat_map(|it| [line().part(it), name(it)]).collect()
}

fn parts(case: &Case, integration: &Integration) -> Option<Table> {
    let affected = claims(case.parts().map(|(part, step)| (part, &step.source)));
    // A notice or an instruction repeats the bare number of what the proposal says more of.
    let is_bare = |it: &AffectedPart| {
        it.new_part.is_none()
            && it.assembly.is_none()
            && it.quantity.is_none()
            && it.interchangeability.is_none()
            && it.disposition.is_none()
    };
    let is_repeat = |it: &AffectedPart| {
        is_bare(it)
            && affected.iter().any(|other| !is_bare(other.value) && other.value.part == it.part)
    };
    let rows = affected.iter().filter(|it| !is_repeat(it.value)).map(|Claim { value, sources }| {
        [
            part(value.part.as_ref(), integration),
            part(value.new_part.as_ref(), integration),
            part(value.assembly.as_ref(), integration),
            vec![text(value.quantity.as_ref())],
            vec![text(value.interchangeability.as_ref())],
            vec![text(value.disposition.as_ref())],
            vec![line().by(sources)],
        ]
    });
    let recorded = case.applications.iter().filter(|_| affected.is_empty());
    let recorded = claims(recorded.filter_map(|it| Some((it.part.as_ref()?, &it.source))));
    let recorded = recorded.iter().map(|Claim { value, sources }| {
        let mut row: [Vec<Line>; 7] = Default::default();
        (row[0], row[6]) = (part(Some(value), integration), vec![line().by(sources)]);
        row
    });
    let new = if case.kind == CaseKind::Variance { "Allowed instead" } else { "Replaced by" };
    let columns = ["Part", new, "In", "Quantity", "Interchangeability", "Old parts", "Stated by"];
    Table::new("Parts", columns, rows.chain(recorded))
}

fn documents(case: &Case, integration: &Integration) -> Option<Table> {
    let cell = |document: &DocumentRef| {
        let link = line().aside(capitalised(document.kind.as_deref().unwrap_or_default()));
        let link = link.number_link(&document.number, address(document).page());
        vec![link, text(integration.names([document.id]).first().map(|it| &it.value))]
    };
    let steps = case.steps.iter().filter(|step| !step.is_superseded);
    let named = steps.flat_map(|step| {
        step.documents
            .iter()
            .map(move |it| ((&it.document, step.stage, &step.document.number, it), &step.source))
    });
    let rows =
        claims(named).into_iter().map(|Claim { value: (document, stage, number, it), sources }| {
            let revision = match (&it.revision, &it.new_revision) {
                (Some(old), Some(new)) => format!("{old} to {new}"),
                (old, new) => {
                    new.as_ref().or(old.as_ref()).map(Text::to_string).unwrap_or_default()
                }
            };
            let sheet = it.sheet.as_ref().map(|sheet| format!("sheet {sheet}")).unwrap_or_default();
            let released =
                it.date.as_ref().map(|day| format!("Released {day}")).unwrap_or_default();
            [
                cell(document),
                vec![line().text(revision).aside(sheet)],
                vec![
                    text(it.description.as_ref()),
                    line().text(released).aside(it.baseline.as_deref().unwrap_or_default()),
                ],
                vec![line().aside(stage_title(stage)).number(number).by(&sources)],
            ]
        });
    let incorporated = case.incorporations.iter().map(|it| {
        [
            cell(&it.document),
            vec![text(it.revision.as_ref())],
            vec![text(it.description.as_ref())],
            vec![line().aside("Its own record").by(&[&it.source])],
        ]
    });
    Table::new(
        "Documents",
        ["Document", "Revision", "What changes", "According to"],
        rows.chain(incorporated),
    )
}

fn units(case: &Case) -> Option<Table> {
    if case.kind == CaseKind::Variance {
        return Table::new(
            "Applies to",
            ["Units"],
            notes::units(case, MOST_SERIALS_LISTED).into_iter().map(|it| [vec![it]]),
        );
    }
    let ranges = claims(
        case.effectivity().map(|(units, step)| ((units, &step.document.number), &step.source)),
    );
    let rows = ranges.into_iter().map(|Claim { value: (units, number), sources }| {
        [
            vec![
                units
                    .part
                    .as_ref()
                    .map_or_else(|| line().aside("the affected parts"), |it| line().part(it)),
            ],
            vec![line().text(wording::units(units))],
            vec![line().text(units.way.map_or("", wording::way_name))],
            vec![line().number(number).by(&sources)],
        ]
    });
    Table::new("Effectivity", ["Units of", "Serials", "Incorporation", "According to"], rows)
}

fn tasks(steps: &[Claim<Step>]) -> Option<Table> {
    let rows = steps.iter().filter(|it| it.value.stage == Stage::ActionItem).map(
        |Claim { value: step, sources }| {
            [
                vec![line().number(&step.document.number)],
                vec![text(step.title.as_ref())],
                vec![text(step.detail("assigned to"))],
                vec![text(step.detail("due date"))],
                vec![text(step.status.as_ref())],
                vec![line().by(sources)],
            ]
        },
    );
    Table::new(
        "Action items",
        ["Number", "Title", "Assigned to", "Due", "Status", "Stated by"],
        rows,
    )
}

fn kit(steps: &[Claim<Step>], integration: &Integration) -> Option<Table> {
    let rows = steps.iter().filter(|it| !it.value.is_superseded).flat_map(
        |Claim { value: step, sources }| {
            step.kit.iter().map(move |it| {
                [
                    part(it.part.as_ref(), integration),
                    vec![text(it.quantity.as_ref())],
                    vec![line().number(&step.document.number).by(sources)],
                ]
            })
        },
    );
    Table::new("The kit, and what it holds", ["Part", "Quantity", "According to"], rows)
}
