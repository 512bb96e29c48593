//! Bills of materials, walked through as many sites as they span.
//!
//! A `survey` asks the sites level by level, and files their `lines` by number. From those, one
//! `graph` is built, with one of its `lists` for each assembly, and is written out or totalled.

mod api;
mod bills;
pub(crate) mod breakdown;
mod effectivity;
mod graph;
mod identity;
mod lines;
mod lists;
mod order;
mod pages;
mod quantity;
mod refusal;
mod request;
mod subject;
mod survey;
mod totals;
mod wording;
mod write;

pub(crate) use api::routes;
pub use effectivity::Day;
pub use refusal::Refusal;
pub use request::{Caller, Format, Request};

use crate::federation::{Release, SiteReport};
use crate::{Problem, Visit};
use graph::Graph;
use identity::Identity;
use lines::Lines;
use subject::Subject;
use survey::Survey;

/// A structure or its totals, written out.
pub struct Bill {
    pub bytes: Vec<u8>,
    /// What its reader should know, in whole sentences.
    pub warnings: Vec<String>,
    /// A sentence for each site whose data is missing.
    pub lacks: Vec<String>,
    /// A sentence for each assembly that holds itself.
    pub cycles: Vec<String>,
}

impl Visit {
    /// Asks the sites for a structure, always afresh.
    pub async fn bill(&self, request: Request) -> Result<Bill, Refusal> {
        request.check()?;
        let (subject, Survey { lines, sites, .. }) = self.survey(&request).await?;
        let release = self.federation().release();
        self.work(move || Ok(draw_up(&request, &subject, &lines, &sites, release))).await?
    }

    /// All that the sites hold below what the request names.
    async fn survey(&self, request: &Request) -> Result<(Subject, Survey<'_>), Refusal> {
        let mut survey = Survey::new(self.federation());
        let subject = match &request.question {
            Some(question) => {
                self.name_subject(&question.text);
                Subject::of(question, &survey.identify(question).await)
            }
            None => Subject::Everything,
        };
        survey.walk(&subject).await;
        if survey.sites.iter().any(|site| site.detail.is_some()) {
            if !request.partial {
                return Err(Problem::Incomplete(lacks(&survey.sites).join(" ")).into());
            }
        } else if let Some(question) = request.question.as_ref().filter(|_| subject.is_unknown()) {
            return Err(subject::near_misses(question, &*self.look_up(question).await));
        }
        Ok((subject, survey))
    }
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
) -> Result<Bill, Refusal> {
    let identity = Identity::new(lines, &request.preferences);
    let tops = subject.tops(identity, request)?;
    let mut graph = Graph::build(identity, &tops, request);
    let lacks = lacks(sites);
    // An outage is never "not found".
    if graph.uses().next().is_none() && lacks.is_empty() {
        return Err(subject::nothing_under(&graph, request));
    }
    if !graph.cycles.is_empty() && !request.partial {
        return Err(Refusal::Cycle(format!(
            "{} Mend the source, or add {} to take the structure as it is.",
            graph.cycles.join(" "),
            request.caller.flag("partial")
        )));
    }
    if request.totals && !graph.choices.is_empty() {
        return Err(Refusal::Undecided(format!(
            "the totals wait for a choice.\n{}",
            graph.choices.join("\n")
        )));
    }
    let totals = request.totals.then(|| totals::of(&graph)).transpose()?;

    let mut warnings: Vec<String> = (sites.iter())
        .flat_map(|site| site.warnings.iter().map(move |warning| (&site.name, warning)))
        .map(|(site, warning)| format!("In the answer of {site}: {warning}"))
        .collect();
    warnings.append(&mut graph.warnings);
    warnings.append(&mut graph.choices);
    warnings.extend(totals.iter().flat_map(|totals| totals::warnings(&graph, totals, request)));
    let faults = [lacks.as_slice(), &graph.cycles].concat();
    let content = write::Content {
        request,
        graph: &graph,
        totals: totals.as_deref(),
        sites,
        warnings: &warnings,
        faults: &faults,
        release,
    };
    Ok(Bill { bytes: content.write()?, warnings, lacks, cycles: graph.cycles })
}

pub(crate) fn tasks(_: &crate::web::tasks::Shown) -> Vec<crate::web::tasks::Task> {
    Vec::new()
}
