//! The audit trail as a page, as JSON and as a table to keep.

use actix_web::HttpResponse;
use askama::Template;
use pdml_toolkit::Text;
use serde_json::json;

use super::Action;
use super::search::{ANONYMOUS, Found, Search};
use crate::federation::Served;
use crate::overview::{Table, line};
use crate::sheets::{CSV, Sheet, XLSX};
use crate::store::{rfc3339, shown_time};
use crate::web::Page;
use crate::web::links::url;
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Problem, Visit};

pub(super) const EXPORT: &str = "/api/v1/audit";

const ON_A_PAGE: u32 = 100;
const IN_JSON: u32 = 1_000;
const MOST_EXPORTED: u32 = 200_000;

const WITHHELD: &str = "withheld: above your access level";

#[derive(Template)]
#[template(path = "audit.html")]
struct AuditPage<'a> {
    search: &'a Search,
    /// Those that a site's administrator can choose from; `None` for an operator.
    sites: Option<&'a [String]>,
    entries: Option<Table>,
    older: Option<String>,
    export: String,
}

pub(super) async fn show(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    let (search, account) = (Search::of(&visit, &parameters)?, visit.signed_in()?);
    let (entries, next) = find(&visit, &search, ON_A_PAGE).await?;
    let rows = entries.iter().map(|entry| {
        let about = match &entry.about {
            Some((subject, request)) => vec![line().text(subject), line().aside(request)],
            None => vec![line().aside(WITHHELD)],
        };
        let status = entry.status.filter(|status| *status >= 400).map(|it| it.to_string());
        let marking = (!entry.marking.is_public()).then(|| entry.marking.to_string());
        [
            vec![line().number(shown_time(entry.at))],
            vec![line().text(entry.who()), line().aside(entry.client.clone().unwrap_or_default())],
            vec![line().text(&entry.action).flag(status.unwrap_or_default())],
            about,
            vec![line().by(&entry.sites), line().aside(marking.unwrap_or_default())],
        ]
    });
    let next = next.map(|id| id.to_string());
    let page = AuditPage {
        search: &search,
        sites: (!account.is_operator).then_some(&account.sites),
        entries: Table::new("Entries", ["When", "Who", "Action", "About", "Sites"], rows),
        older: next.map(|id| url("/audit", search.parameters().chain([("before", id.as_str())]))),
        export: url(EXPORT, search.parameters().chain([("format", "csv")])),
    };
    Page::new("Audit trail", &page)
}

pub(super) async fn export(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let search = Search::of(&visit, &parameters)?;
    let (kind, ending) = match parameters.get("format").unwrap_or("json") {
        "json" => {
            let (entries, next) = find(&visit, &search, IN_JSON).await?;
            let entries: Vec<_> = entries.iter().map(Found::json).collect();
            let mut answer = json!(visit.federation().release());
            (answer["entries"], answer["before"]) = (json!(entries), json!(next));
            return Ok(HttpResponse::Ok().json(answer));
        }
        "csv" => (CSV, "csv"),
        "xlsx" => (XLSX, "xlsx"),
        _ => return Err(Problem::InvalidRequest("format= takes json, csv or xlsx".to_owned())),
    };
    let (entries, None) = find(&visit, &search, MOST_EXPORTED).await? else {
        return Err(Problem::TooLarge(format!(
            "more than {MOST_EXPORTED} entries match. Export fewer days at a time, or page \
             through the JSON"
        )));
    };
    let release = visit.federation().release();
    let bytes = visit.work(move || {
        let headers =
            ["id", "time", "account", "client", "action", "subject", "request", "status", "sites"];
        let headers = headers.into_iter().chain(["marking"]).collect();
        let sheet = Sheet::new("Audit trail", headers, entries.iter().map(Found::row).collect());
        let sheet = sheet.released(release);
        if kind == CSV { sheet.csv() } else { sheet.xlsx() }
    });
    let file = attachment("audit", ending);
    Ok(HttpResponse::Ok().content_type(kind).insert_header(file).body(bytes.await?))
}

/// The newest entries, and where the rest begin.
async fn find(
    visit: &Visit,
    search: &Search,
    most: u32,
) -> Result<(Vec<Found>, Option<i64>), Problem> {
    let search = search.clone();
    let mut entries = visit.shared()?.store.read(move |store| search.run(store, most + 1)).await?;
    let has_more = entries.len() > most as usize;
    entries.truncate(most as usize);
    // What an entry is about is as restricted as what was served.
    let mut served = Served::default();
    entries.iter().filter(|it| it.about.is_some()).for_each(|it| served.marking |= it.marking);
    visit.federation().note_served(&served);
    let next = entries.last().filter(|_| has_more).map(|last| last.id);
    Ok((entries, next))
}

impl Found {
    fn who(&self) -> &str {
        let nobody = if self.client.is_some() { ANONYMOUS } else { "(command line)" };
        self.account.as_deref().unwrap_or(nobody)
    }

    fn json(&self) -> serde_json::Value {
        json!({
            "id": self.id,
            "time": rfc3339(self.at),
            "account": self.account,
            "client": self.client,
            "action": self.action,
            "subject": self.about.as_ref().map(|(subject, _)| subject),
            "request": self.about.as_ref().map(|(_, request)| request),
            "status": self.status,
            "sites": self.sites,
            "marking": self.marking.to_string(),
        })
    }

    fn row(&self) -> Vec<Text> {
        let (subject, request) = self.about.clone().unwrap_or((WITHHELD.into(), String::new()));
        let cells = [
            self.id.to_string(),
            rfc3339(self.at),
            self.who().to_owned(),
            self.client.clone().unwrap_or_default(),
            self.action.clone(),
            subject,
            request,
            self.status.map(|status| status.to_string()).unwrap_or_default(),
            self.sites.join(" "),
            self.marking.to_string(),
        ];
        cells.into_iter().map(Text::from).collect()
    }
}
