//! Bills of materials, walked through as many sites as they span.
//!
//! A `survey` asks the sites level by level, and files their `lines` by number. From those, one
//! `graph` is built, with one of its `lists` for each assembly, and is written out or totalled.
//! On the way, `variants` says which revision and variant a line means, and `configuration` which
//! rows hold for an order.
//! A `usage` is the same graph seen from below, and a `comparison` sets two lists side by side.

mod answer;
mod api;
mod asked;
mod bills;
pub(crate) mod breakdown;
mod comparison;
mod configuration;
mod doubts;
pub(crate) mod effectivity;
mod excerpt;
mod graph;
mod identity;
mod lines;
mod lists;
mod order;
mod pages;
pub(crate) mod quantity;
mod refusal;
mod request;
mod subject;
mod survey;
mod totals;
mod usage;
mod variants;
mod wording;
mod write;

pub use effectivity::Day;
pub use excerpt::Excerpt;
pub(crate) use identity::may_be;
pub(crate) use pages::{Form, tasks};
pub use refusal::Refusal;
pub use request::{Caller, Format, Request, Setting};
pub(crate) use wording::{first_of, some_of};

use pdml_toolkit::Views;

use crate::federation::{Release, SiteReport};
use crate::web::Route;
use crate::{Problem, Visit};
use graph::Graph;
use identity::Identity;
use lines::Lines;
use subject::Subject;
use survey::Survey;

/// A structure, its totals or its uses, written out.
pub struct Bill {
    pub bytes: Vec<u8>,
    /// What its reader should know, in whole sentences.
    pub warnings: Vec<String>,
    /// A sentence for each site whose data is missing.
    pub lacks: Vec<String>,
    /// A sentence for each assembly that holds itself.
    pub cycles: Vec<String>,
    /// A sentence for each variant, revision and conditional row that could not be resolved.
    pub unresolved: Vec<String>,
}

pub(crate) fn routes() -> Vec<Route> {
    api::routes().into_iter().chain(pages::routes()).collect()
}

impl Visit {
    /// Asks the sites for a structure, always afresh.
    pub async fn bill(&self, request: Request) -> Result<Bill, Refusal> {
        request.check()?;
        let (subject, Survey { lines, sites, .. }) = self.survey(&request).await?;
        let release = self.federation().release();
        let views = self.federation().views.clone();
        self.work(move || Ok(draw_up(&request, &subject, &lines, &sites, release, &views))).await?
    }

    /// All that the sites hold below what the request names.
    async fn survey(&self, request: &Request) -> Result<(Subject, Survey<'_>), Refusal> {
        let (subject, mut survey) = self.begin_survey(request).await;
        survey.walk(&subject).await;
        self.end_survey(request, &subject, &survey).await?;
        Ok((subject, survey))
    }

    async fn begin_survey(&self, request: &Request) -> (Subject, Survey<'_>) {
        let mut survey = Survey::new(self.federation());
        let Some(question) = &request.question else { return (Subject::Everything, survey) };
        self.name_subject(&question.text);
        (survey.identify(question).await, survey)
    }

    /// Refuses what is incomplete unless that is asked for, and what no site knows.
    async fn end_survey(
        &self,
        request: &Request,
        subject: &Subject,
        survey: &Survey<'_>,
    ) -> Result<(), Refusal> {
        if survey.sites.iter().any(|site| site.detail.is_some()) {
            if !request.partial {
                return Err(Problem::Incomplete(lacks(&survey.sites).join(" ")).into());
            }
        } else if let Some(question) = request.question.as_ref().filter(|_| subject.is_unknown()) {
            return Err(subject::near_misses(question, &*self.look_up(question).await));
        }
        Ok(())
    }
}

/// What was passed over in the sites' answers.
fn passed_over(sites: &[SiteReport]) -> Vec<String> {
    let warnings = sites.iter().flat_map(|site| site.warnings.iter().map(move |it| (site, it)));
    warnings.map(|(site, warning)| format!("In the answer of {}: {warning}", site.name)).collect()
}

fn refuse_cycles(cycles: &[String], request: &Request) -> Result<(), Refusal> {
    if cycles.is_empty() || request.partial {
        return Ok(());
    }
    Err(Refusal::Cycle(format!(
        "{} Mend the source, or add {} to take the structure as it is.",
        cycles.join(" "),
        request.caller.flag("partial")
    )))
}

pub(crate) fn refuse_unresolved(unresolved: &[String], caller: Caller) -> Result<(), Refusal> {
    if unresolved.is_empty() {
        return Ok(());
    }
    Err(Refusal::Unresolved(format!(
        "{}\nSettle that, or add {} to take the rest.",
        unresolved.join("\n"),
        caller.flag("partial")
    )))
}

fn lacks(sites: &[SiteReport]) -> Vec<String> {
    sites.iter().filter_map(SiteReport::lack).collect()
}

fn draw_up(
    request: &Request,
    subject: &Subject,
    lines: &Lines,
    sites: &[SiteReport],
    release: Option<Release>,
    views: &Views,
) -> Result<Bill, Refusal> {
    let identity = Identity::new(lines, request);
    let tops = subject.tops(identity, request)?;
    let mut graph = Graph::build(identity, &tops, request);
    let lacks = lacks(sites);
    graph.refuse_invalid_order(&lacks)?;
    // An outage is never "not found".
    if graph.uses().next().is_none() && lacks.is_empty() {
        return Err(subject::nothing_under(&graph, request));
    }
    refuse_cycles(&graph.cycles, request)?;
    if !request.partial {
        refuse_unresolved(&graph.unresolved, request.caller)?;
    }
    // A view's records have no place to say that another list differs.
    if (request.totals || request.format == Format::Xml) && !graph.choices.is_empty() {
        return Err(Refusal::Undecided(format!(
            "{} for a choice.\n{}",
            if request.totals { "the totals wait" } else { "the XML waits" },
            graph.choices.join("\n")
        )));
    }
    let totals = request.totals.then(|| totals::of(&graph, request.end_items())).transpose()?;

    let mut warnings = passed_over(sites);
    warnings.append(&mut graph.warnings);
    warnings.append(&mut graph.choices);
    warnings.extend(totals.iter().flat_map(|totals| totals::warnings(&graph, totals, request)));
    let faults = [lacks.as_slice(), &graph.cycles, &graph.unresolved].concat();
    let day = graph.day;
    let cover = write::Cover { request, day, sites, warnings: &warnings, faults: &faults, release };
    let content = write::Content { cover, graph: &graph, totals: totals.as_deref() };
    let bytes = content.write(identity, views)?;
    Ok(Bill { bytes, warnings, lacks, cycles: graph.cycles, unresolved: graph.unresolved })
}
