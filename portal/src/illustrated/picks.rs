//! A pick list: the lines that a reader has ticked in a manual. Its address holds all of it.

use std::collections::HashSet;
use std::sync::Arc;

use actix_web::http::StatusCode;
use actix_web::{HttpRequest, HttpResponse};
use askama::Template;
use pdml_toolkit::Text;
use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::marking::Marking;
use serde::Serialize;
use serde_json::json;

use super::lines::Row;
use super::manual::Manual;
use super::{PAGE, PICK_LIST, PICK_LIST_FILE};
use crate::authority::Standing;
use crate::overview::counted;
use crate::sheets::{CSV, QUANTITY, Sheet, XLSX};
use crate::web::Page;
use crate::web::links::url;
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Lookup, Problem, Visit};

/// With their quantities, these fit in the 8 KB of an address that proxies allow.
const MOST_PICKS: usize = 200;
const LONGEST_QUANTITY: usize = 9;

const COLUMNS: [&str; 15] = [
    "manual",
    "figure",
    "item",
    "nsn",
    "cage",
    "part_number",
    "description",
    QUANTITY,
    "unit",
    "listed_quantity",
    "smr",
    "usable_on",
    "caution",
    "marking",
    "site",
];

struct PickList {
    manual: Arc<Manual>,
    picks: Vec<Pick>,
    /// How many of the ticked lines the manual does not have.
    lost: usize,
    model: Option<String>,
    marking: Marking,
}

#[derive(Serialize)]
#[expect(clippy::struct_field_names, reason = "the row has the manual's own quantity")]
struct Pick {
    figure: String,
    /// Empty where the manual gives no number, and the reader has not.
    to_pick: String,
    cautions: Vec<&'static str>,
    site: String,
    #[serde(flatten)]
    standing: Standing,
    #[serde(flatten)]
    row: Row,
}

#[derive(Template)]
#[template(path = "illustrated/picks.html")]
struct PickPage<'a> {
    lookup: &'a Lookup,
    list: &'a PickList,
    /// As it was asked for, and in words.
    model: Option<(&'a str, &'a str)>,
    /// The one to go back to.
    figure: &'a str,
    back: String,
}

/// The ids of the lines, each once.
pub(super) fn ticked(request: &HttpRequest) -> Result<Vec<String>, Problem> {
    let mut seen = HashSet::new();
    let all = form_urlencoded::parse(request.query_string().as_bytes());
    let ids = all.filter(|(name, _)| name == "pick").map(|(_, id)| id.into_owned());
    let ids: Vec<String> = ids.filter(|id| seen.insert(id.clone())).collect();
    if ids.len() > MOST_PICKS {
        return Err(Problem::TooLarge(format!(
            "a pick list takes {MOST_PICKS} lines, and {} are ticked. Go back, and make two lists",
            ids.len()
        )));
    }
    Ok(ids)
}

/// The quantities that the reader has set, as parameters.
pub(super) fn quantities(request: &HttpRequest) -> Vec<(String, String)> {
    let all = form_urlencoded::parse(request.query_string().as_bytes()).into_owned();
    all.filter(|(name, _)| name.starts_with("qty.")).collect()
}

fn is_count(text: &str) -> bool {
    let digits = text.replacen('.', "", 1);
    (1..=LONGEST_QUANTITY).contains(&digits.len()) && digits.bytes().all(|it| it.is_ascii_digit())
}

impl PickList {
    async fn of(visit: &Visit, request: &HttpRequest) -> Result<Self, Problem> {
        let (parameters, ids) = (Parameters::of(request), ticked(request)?);
        let number = parameters.get("manual").ok_or_else(|| {
            Problem::InvalidRequest("give manual=, and pick= for each line's id".to_owned())
        })?;
        let manual = Manual::open(visit, number).await?;
        visit.work(move || Self::new(manual, &ids, &parameters)).await
    }

    fn new(manual: Arc<Manual>, ids: &[String], parameters: &Parameters) -> Result<Self, Problem> {
        let codes = manual.codes();
        let model = manual.model(parameters.get("model"), &codes)?;
        let entries: Vec<_> = manual.lines.iter().filter(|entry| ids.contains(&entry.id)).collect();
        let (mut picks, mut marking) = (Vec::new(), Marking::PUBLIC);
        for entry in &entries {
            let (row, line) = (Row::new(&manual, entry, &model), &entry.line);
            let to_pick = match parameters.get(&format!("qty.{}", entry.id)).map(str::trim) {
                Some(given) if given.is_empty() || is_count(given) => given.to_owned(),
                Some(given) => {
                    return Err(Problem::InvalidRequest(format!(
                        "the quantity {given:?} of {} is not a number such as 4 or 2.5",
                        row.number()
                    )));
                }
                None => row.quantity.clone().filter(|it| is_count(it)).unwrap_or_default(),
            };
            let same = entries.iter().filter(|other| {
                line.callout.is_some()
                    && (&other.line.figure, &other.line.callout) == (&line.figure, &line.callout)
            });
            let standing = Standing::of(&line.site, manual.grant(DataKind::Structure));
            let cautions = [
                row.misfit(),
                (same.count() > 1).then_some("An alternative to another line here"),
                to_pick.is_empty().then_some("Needs a quantity"),
                standing.master().map(|_| "From a copy of the manual"),
            ];
            let (figure, site) = (line.figure.to_string(), line.site.to_string());
            let cautions = cautions.into_iter().flatten().collect();
            marking |= line.marking;
            picks.push(Pick { figure, to_pick, cautions, site, standing, row });
        }
        let chosen =
            codes.iter().filter(|it| model.contains(&it.code)).map(super::models::Code::words);
        let model = Some(chosen.collect::<Vec<_>>().join("; ")).filter(|words| !words.is_empty());
        Ok(Self { lost: ids.len() - picks.len(), picks, model, marking, manual })
    }

    fn loss(&self) -> Option<String> {
        (self.lost > 0).then(|| {
            format!(
                "Left out: {} that the manual does not have now.",
                counted(self.lost, "ticked line")
            )
        })
    }

    fn sheet(&self) -> Sheet {
        let row = |Pick { figure, to_pick, cautions, site, row, .. }: &Pick| {
            let text = |text: &Option<String>| Text::from(text.as_deref().unwrap_or_default());
            vec![
                self.manual.number().clone(),
                figure.into(),
                text(&row.item),
                text(&row.nsn),
                text(&row.cage),
                text(&row.part),
                row.description.as_str().into(),
                to_pick.into(),
                text(&row.unit),
                text(&row.quantity),
                text(&row.smr),
                row.models().into(),
                cautions.join("; ").into(),
                row.marking.as_str().into(),
                site.into(),
            ]
        };
        Sheet::new("Pick list", COLUMNS.to_vec(), self.picks.iter().map(row).collect())
    }
}

pub(super) async fn show(visit: Visit, request: HttpRequest) -> Result<Page, Problem> {
    let (list, parameters) = (PickList::of(&visit, &request).await?, Parameters::of(&request));
    let number = list.manual.number();
    let latest = list.picks.last().map(|pick| pick.figure.as_str());
    let figure = parameters.get("figure").or(latest).unwrap_or_default();
    let model = parameters.get("model").unwrap_or_default();
    let page = PickPage {
        lookup: &list.manual.lookup,
        list: &list,
        model: parameters.get("model").zip(list.model.as_deref()),
        figure,
        back: url(PAGE, [("manual", number.as_str()), ("figure", figure), ("model", model)]),
    };
    Ok(Page::new(format!("Pick list · {number}"), &page)?.script("illustrated.js"))
}

pub(super) async fn send(visit: Visit, request: HttpRequest) -> Result<HttpResponse, Problem> {
    let (list, parameters) = (PickList::of(&visit, &request).await?, Parameters::of(&request));
    let lookup = &list.manual.lookup;
    let lacks: Vec<String> = lookup.lacks().into_iter().chain(list.loss()).collect();
    if !lacks.is_empty() && !parameters.flag("partial")? {
        return Err(if lookup.is_complete() {
            let kind = (StatusCode::CONFLICT, "line_gone", "A line is gone");
            Problem::Particular(
                kind,
                format!("{} Tick it again, or add partial=true", lacks.join(" ")),
            )
        } else {
            Problem::Incomplete(lacks.join(" "))
        });
    }
    let sheet = || list.sheet().lacking(&lacks).released(visit.federation().release());
    let (media_type, ending, body) = match parameters.get("format").unwrap_or("json") {
        "csv" => (CSV, "csv", sheet().csv()?),
        "xlsx" => (XLSX, "xlsx", sheet().xlsx()?),
        "json" => {
            let manual = list.manual.number().as_str();
            let answer =
                json!({ "manual": manual, "lines": list.picks, "complete": lacks.is_empty() });
            return Ok(HttpResponse::Ok().json(lookup.framed(&answer)));
        }
        _ => return Err(Problem::InvalidRequest("format= takes json, csv or xlsx".to_owned())),
    };
    let name = attachment(&format!("pick list {}", list.manual.number()), ending);
    Ok(HttpResponse::Ok().content_type(media_type).insert_header(name).body(body))
}
