//! The page before the download.

use actix_web::http::StatusCode;
use actix_web::{CustomizeResponder, HttpRequest, Responder};
use askama::Template;
use pdml_toolkit::access::languages::language_name;
use pdml_toolkit::marking::Clearance;

use super::findings::{self, Group};
use super::plan::Plan;
use super::routes::{Asked, PAGE};
use super::sheets::Document;
use super::withheld::Withheld;
use crate::drawings::VARIES;
use crate::overview::counted;
use crate::structure::{Form, Refusal};
use crate::web::Page;
use crate::web::links::url;
use crate::{Problem, Visit};

/// Of each list on the page. The JSON and the package's index have all.
const MOST_ROWS: usize = 200;

#[derive(Template)]
#[template(path = "package/page.html")]
struct Preview<'a> {
    asked: &'a Asked,
    /// `None` where the bidders would not even find the item.
    plan: Option<&'a Plan>,
    level: String,
    /// Each right that the buyer has, its meaning, and whether the bidders are given it.
    rights: Vec<(&'static str, &'static str, bool)>,
    lacks: Vec<Group<'a>>,
    notes: Vec<Group<'a>>,
    withheld: &'a [Withheld],
}

#[derive(Template)]
#[template(path = "package/choices.html")]
struct Ambiguity<'a> {
    query: &'a str,
    /// Each with its link.
    choices: Vec<(String, String)>,
}

pub(super) async fn show(
    visit: Visit,
    request: HttpRequest,
) -> Result<CustomizeResponder<Page>, Problem> {
    let asked = Asked::read(&request)?;
    let (query, level) = (&asked.order.question.text, asked.order.level(&visit)?);
    let page = match preview(&visit, &asked, level).await {
        Err(Refusal::Ambiguous { choices, .. }) => {
            let level = level.to_string();
            let link = |it: String| (asked.at(PAGE, &[("prefer", &it), ("level", &level)]), it);
            let ambiguity = Ambiguity { query, choices: choices.into_iter().map(link).collect() };
            Page::new("Which item?", &ambiguity)?.status(StatusCode::CONFLICT)
        }
        page => page?,
    };
    Ok(page.query(query).customize().insert_header(VARIES))
}

async fn preview(visit: &Visit, asked: &Asked, level: Clearance) -> Result<Page, Refusal> {
    let own = visit.federation().clearance();
    let package = match visit.draft_package(&asked.order).await {
        Err(Refusal::NotFound(_)) if level != own => None,
        package => Some(package?),
    };
    let plan = package.as_ref().map(|package| &package.plan);
    let withheld = visit.withheld(plan, &asked.order).await?;
    let (lacks, notes) = findings::grouped(plan.map_or(&[], |plan| &plan.findings), MOST_ROWS);
    let rights =
        own.held().map(|right| (right, meaning(right), level.held().any(|it| it == right)));
    let (rights, level) = (rights.collect(), level.to_string());
    let preview = Preview { asked, plan, level, rights, lacks, notes, withheld: &withheld };
    Ok(Page::new(format!("Data package of {}", asked.order.question.text), &preview)?)
}

fn meaning(right: &str) -> &'static str {
    match right {
        "B" => "US Government agencies",
        "C" => "agencies and their contractors",
        "D" => "DoD and its contractors",
        "E" => "DoD only",
        "F" => "as directed",
        "export" => "controlled data",
        "government-purpose" | "limited" => "data rights",
        "noforn" => "no foreign release",
        "unmarked" => "no distribution statement",
        _ => "",
    }
}

impl Preview<'_> {
    /// Such as `14 parts, 9 documents and 4 original files (23 kB)`.
    fn contents(plan: &Plan) -> String {
        let (files, bytes) = plan.size();
        let size = match bytes {
            0 => String::new(),
            1..1_000_000 => format!(" ({}\u{A0}kB)", bytes.div_ceil(1000)),
            1_000_000..10_000_000_000 => format!(" ({}\u{A0}MB)", bytes.div_ceil(1_000_000)),
            _ => format!(" ({}\u{A0}GB)", bytes.div_ceil(1_000_000_000)),
        };
        let (parts, documents) =
            (counted(plan.parts.len(), "part"), counted(plan.documents.len(), "document"));
        format!("{parts}, {documents} and {}{size}", counted(files, "original file"))
    }

    fn preferring(&self, preference: &str) -> String {
        self.asked.at(PAGE, &[("prefer", preference), ("level", &self.level)])
    }

    /// Those that its documents come in, each with its link. None unless there is a choice.
    fn languages(&self) -> Vec<(String, String)> {
        let all = self.plan.map(Plan::languages).filter(|all| all.len() > 1).unwrap_or_default();
        let link = |tag| (language_name(tag), self.asked.in_language(tag, &self.level));
        all.into_iter().map(link).collect()
    }

    /// For another day, unit, variant or order.
    fn form(&self, plan: &Plan) -> Form {
        let level = ("level".to_owned(), self.level.clone());
        plan.form.clone().at(PAGE, self.asked.kept.iter().cloned().chain([level]).collect())
    }

    fn json(&self) -> String {
        self.asked.at("/api/v1/package", &[("level", &self.level)])
    }
}

impl Document {
    /// Its page in the portal, if it has one.
    fn address(&self) -> Option<String> {
        let cage = self.cage.as_deref().map(|cage| ("cage", cage));
        let address = url("/document", cage.into_iter().chain([("number", self.number.as_str())]));
        (!self.things.is_empty()).then_some(address)
    }

    /// The sites that its files are from, each with its standing.
    pub(super) fn sources(&self) -> Vec<String> {
        let named = self.files.iter().map(|file| match file.standing.word() {
            "" => file.source.clone(),
            standing => format!("{} ({standing})", file.source),
        });
        Vec::from_iter(named.collect::<std::collections::BTreeSet<_>>())
    }
}
