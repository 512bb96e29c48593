//! The drift report: all of a site's copies that differ from their masters.

mod survey;

use std::sync::Arc;

use actix_web::HttpResponse;
use actix_web::web::Path;
use askama::Template;
use moka::future::Cache;
use pdml_toolkit::access::topics::DataKind;
use serde::Serialize;

use super::compare::{Difference, table};
use super::scope::KINDS;
use crate::federation::{Release, Served, SiteReport};
use crate::overview::{Table, capitalised, counted, with_thousands};
use crate::portal::{Audience, CACHE_LIFETIME, weight};
use crate::sheets::{CSV, Sheet, XLSX};
use crate::web::Page;
use crate::web::links::url;
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Problem, Visit};

const ROWS_ON_A_PAGE: usize = 200;
/// How many differences are kept, over all reports.
const MOST_CACHED: u64 = 250_000;

/// Complete reports, so that turning a page does not read a whole site again.
pub(crate) struct Reports(Cache<(Audience, String), Arc<Report>>);

#[derive(Default)]
struct Report {
    /// The site itself, and then each master that was asked.
    sites: Vec<SiteReport>,
    /// How many copies were held against their masters, and how many of them differ.
    compared: usize,
    differing: usize,
    differences: Vec<Difference>,
    served: Served,
}

#[derive(Serialize)]
struct Answer<'a> {
    site: &'a str,
    complete: bool,
    compared: usize,
    differing: usize,
    differences: Vec<&'a Difference>,
    sites: &'a [SiteReport],
    #[serde(flatten)]
    release: Option<Release>,
}

#[derive(Template)]
#[template(path = "authority/drift.html")]
struct DriftPage<'a> {
    site: &'a str,
    report: &'a Report,
    lacks: Vec<String>,
    /// Each kind of data in which there are differences: its words, its address, and whether it is shown.
    kinds: Vec<(String, String, bool)>,
    table: Option<Table>,
    previous: Option<String>,
    next: Option<String>,
    downloads: [(&'static str, String); 2],
}

impl Default for Reports {
    fn default() -> Self {
        let cache = Cache::builder().max_capacity(MOST_CACHED).time_to_live(CACHE_LIFETIME);
        Self(cache.weigher(|_, it: &Arc<Report>| weight(it.differences.len() + 1)).build())
    }
}

impl Report {
    /// On a personal portal, its user sees everything.
    async fn of(visit: &Visit, name: &str) -> Result<Arc<Self>, Problem> {
        visit.name_subject(&format!("the drift of {name}"));
        if visit.shared.is_some() && !visit.signed_in()?.administers(name) {
            return Err(Problem::Forbidden(
                "only an operator and the site's administrators may see its drift".to_owned(),
            ));
        }
        let federation = visit.federation();
        let site =
            federation.site(name).ok_or(Problem::NoSuchPage("no such site is in service"))?;
        let (Reports(cache), key) = (&visit.drift_reports, (visit.audience(), name.to_owned()));
        if visit.is_afresh() {
            cache.invalidate(&key).await;
        }
        // An `Err` is shared among those who wait for it, and is not kept.
        let made = cache.try_get_with(key, async {
            let own = federation.branch(federation.clearance());
            let report = Box::pin(survey::survey(&own, site)).await.unwrap_or_else(|failure| {
                let mut own = SiteReport::new(name);
                own.fail(&failure);
                Self { sites: vec![own], ..Self::default() }
            });
            let report = Arc::new(Self { served: own.served(), ..report });
            if report.lacks().is_empty() { Ok(report) } else { Err(report) }
        });
        let report = made.await.unwrap_or_else(Arc::unwrap_or_clone);
        federation.note_served(&report.served);
        Ok(report)
    }

    fn lacks(&self) -> Vec<String> {
        self.sites.iter().filter_map(SiteReport::lack).collect()
    }

    fn of_kind(&self, kind: Option<DataKind>) -> Vec<&Difference> {
        self.differences.iter().filter(|it| kind.is_none_or(|kind| it.kind == kind)).collect()
    }

    fn verdict(&self) -> String {
        let [differing, compared] =
            [self.differing, self.compared].map(|count| with_thousands(&count.to_string()));
        match (self.differing, self.compared, self.lacks().is_empty()) {
            (_, 0, true) => {
                "It holds no copy of anything over which another site has authority.".to_owned()
            }
            (_, 0, false) => "None of its copies could be checked.".to_owned(),
            (0, _, true) => format!("All its copies agree with their masters: {compared} checked."),
            (0, _, false) => {
                format!("Those that could be checked, {compared}, agree. Others may not.")
            }
            (1, ..) => format!("1 copy of the {compared} checked differs from its master."),
            _ => format!("{differing} copies of the {compared} checked differ from their masters."),
        }
    }
}

fn kind_of(parameters: &Parameters) -> Result<Option<(DataKind, &'static str)>, Problem> {
    let Some(given) = parameters.get("kind").filter(|it| !it.is_empty()) else { return Ok(None) };
    let found = KINDS.into_iter().find(|(_, name, _)| *name == given);
    found.map(|(kind, name, _)| Some((kind, name))).ok_or_else(|| {
        Problem::InvalidRequest(format!("kind= takes {}", KINDS.map(|it| it.1).join(", ")))
    })
}

pub(super) async fn show(
    visit: Visit,
    site: Path<String>,
    parameters: Parameters,
) -> Result<Page, Problem> {
    let kind = kind_of(&parameters)?;
    let page = parameters.get("page").unwrap_or("1").parse::<usize>().ok().filter(|it| *it > 0);
    let page = page.ok_or(Problem::InvalidRequest("page= takes a number from 1".to_owned()))?;
    let report = Report::of(&visit, &site).await?;
    let (differences, lacks) = (report.of_kind(kind.map(|it| it.0)), report.lacks());
    // The last page, if the report has shrunk since the link was made.
    let pages = differences.len().div_ceil(ROWS_ON_A_PAGE).max(1);
    let page = page.min(pages);
    let first = (page - 1) * ROWS_ON_A_PAGE;
    let mut table = table(differences.iter().copied().skip(first).take(ROWS_ON_A_PAGE), false);
    if let Some(table) = table.as_mut().filter(|_| pages > 1) {
        let all = counted(differences.len(), "difference");
        table.note = Some(format!("Page {page} of {pages}. There are {all}."));
    }

    let escaped: String = form_urlencoded::byte_serialize(site.as_bytes()).collect();
    let path = format!("/sites/{}/drift", escaped.replace('+', "%20"));
    let narrowed = kind.map(|(_, name)| ("kind", name));
    let turn = |to: usize| url(&path, narrowed.into_iter().chain([("page", &*to.to_string())]));
    let download = |format| {
        let partial = (!lacks.is_empty()).then_some(("partial", "true"));
        url(
            &format!("/api/v1{path}"),
            [("format", format)].into_iter().chain(narrowed).chain(partial),
        )
    };
    let tab = |own: Option<(DataKind, &str)>, words: &str| {
        let count = report.of_kind(own.map(|it| it.0)).len();
        let words = format!("{} ({})", capitalised(words), with_thousands(&count.to_string()));
        let href = own.map_or(path.clone(), |(_, name)| url(&path, [("kind", name)]));
        (count > 0 || own == kind).then_some((words, href, own == kind))
    };
    let kinds = KINDS.into_iter().filter_map(|(kind, name, noun)| tab(Some((kind, name)), noun));
    let main = DriftPage {
        site: &site,
        report: &report,
        kinds: tab(None, "all differences").into_iter().chain(kinds).collect(),
        table,
        previous: (page > 1).then(|| turn(page - 1)),
        next: (page < pages).then(|| turn(page + 1)),
        downloads: [("CSV", download("csv")), ("XLSX", download("xlsx"))],
        lacks: lacks.clone(),
    };
    Page::new(format!("Drift of {site}"), &main)
}

pub(super) async fn download(
    visit: Visit,
    site: Path<String>,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let (kind, partial) = (kind_of(&parameters)?.map(|it| it.0), parameters.flag("partial")?);
    let (format, media_type) = match parameters.get("format").unwrap_or("json") {
        "json" => ("json", "application/json"),
        "csv" => ("csv", CSV),
        "xlsx" => ("xlsx", XLSX),
        _ => return Err(Problem::InvalidRequest("format= takes json, csv or xlsx".to_owned())),
    };
    let report = Report::of(&visit, &site).await?;
    let (lacks, release) = (report.lacks(), visit.federation().release());
    if !lacks.is_empty() && !partial {
        return Err(Problem::Incomplete(lacks.join(" ")));
    }
    let mut response = HttpResponse::Ok();
    if format != "json" {
        response.insert_header(attachment(&site, &format!("drift.{format}")));
    }
    let body = visit.work(move || {
        let differences = report.of_kind(kind);
        if format == "json" {
            let Report { compared, differing, ref sites, .. } = *report;
            let (site, complete) = (site.as_str(), lacks.is_empty());
            let answer =
                Answer { site, complete, compared, differing, differences, sites, release };
            return serde_json::to_vec_pretty(&answer).map_err(Problem::internal);
        }
        let rows = differences.iter().map(|it| it.cells().to_vec()).collect();
        let sheet = Sheet::new("Drift", Difference::HEADERS.to_vec(), rows);
        let sheet = sheet.lacking(&lacks).released(release);
        if format == "csv" { sheet.csv() } else { sheet.xlsx() }
    });
    Ok(response.content_type(media_type).body(body.await?))
}
