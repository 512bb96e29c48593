//! The fleet table as JSON, a spreadsheet or text: `GET /api/v1/fleet` and `pdml fleet`.

use std::str::FromStr;

use actix_web::HttpResponse;
use pdml_toolkit::Text;
use pdml_toolkit::access::changes::{Case, Decision};
use serde::Serialize;

use super::fleet::{Fleet, Row, look_up};
use super::verdict::{Ground, Verdict};
use super::wording::{case_url, unit_url};
use super::{fleet_page, gather};
use crate::authority::Standing;
use crate::federation::{Release, SiteReport};
use crate::overview::{Table, line};
use crate::sheets::{self, Sheet};
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Problem, Question, Visit};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Csv,
    Xlsx,
    Json,
}

#[derive(Debug, Clone)]
pub struct Request {
    /// An item, one of its units, or a change.
    pub question: Question,
    /// Only what a unit lacks, or may lack.
    pub lacking: bool,
    pub partial: bool,
    pub format: Format,
}

pub struct Written {
    pub bytes: Vec<u8>,
    /// Whether no change goes by the serials of any unit.
    pub is_empty: bool,
    /// A sentence for each site whose data is missing.
    pub lacks: Vec<String>,
}

#[derive(Serialize)]
struct Answer<'a> {
    query: &'a str,
    complete: bool,
    changes: Vec<Change<'a>>,
    units: Vec<Unit<'a>>,
    sites: &'a [SiteReport],
    #[serde(flatten)]
    release: Option<Release>,
}

#[derive(Serialize)]
struct Change<'a> {
    number: &'a str,
    cage: Option<&'a str>,
    title: Option<&'a str>,
    decision: &'static str,
    done: usize,
    required: usize,
    in_doubt: usize,
    url: String,
}

#[derive(Serialize)]
struct Unit<'a> {
    serial: &'a str,
    part: Option<&'a str>,
    cage: Option<&'a str>,
    url: String,
    former_parts: Vec<&'a str>,
    may_be: Vec<&'a String>,
    changes: Vec<Cell<'a>>,
}

#[derive(Serialize)]
struct Cell<'a> {
    change: &'a str,
    change_cage: Option<&'a str>,
    state: String,
    basis: Option<&'static str>,
    date: Option<&'a str>,
    reason: Option<&'a str>,
    statements: Vec<Statement<'a>>,
}

#[derive(Serialize)]
struct Statement<'a> {
    site: &'a str,
    says: String,
    date: Option<&'a str>,
    as_of: Option<&'a str>,
    #[serde(flatten)]
    standing: &'a Standing,
}

impl FromStr for Format {
    type Err = Problem;

    fn from_str(name: &str) -> Result<Self, Problem> {
        match name.to_ascii_lowercase().as_str() {
            "text" => Ok(Self::Text),
            "csv" => Ok(Self::Csv),
            "xlsx" => Ok(Self::Xlsx),
            "json" => Ok(Self::Json),
            _ => Err(Problem::InvalidRequest("format= takes json, csv, xlsx or text".to_owned())),
        }
    }
}

impl Request {
    /// A number, or one of the choices that an ambiguous number is answered with.
    pub fn read_question(text: &str) -> Result<Question, Problem> {
        let names = ["q", "nsn", "part", "cage", "serial", "site"];
        match text.split_once('=') {
            Some((name, _)) if names.contains(&name) => question(&Parameters::read(text)),
            _ => Question::typed(text),
        }
    }
}

pub(super) fn question(parameters: &Parameters) -> Result<Question, Problem> {
    if parameters.get("as_of").is_some_and(|day| !day.is_empty()) {
        return Err(Problem::InvalidRequest(
            "the fleet table is of today, and takes no as_of=. Leave it out, or ask for one \
             unit's page, /unit, as of that day"
                .to_owned(),
        ));
    }
    parameters.question()
}

pub(super) async fn send(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let request = Request {
        question: question(&parameters)?,
        lacking: parameters.flag("lacking")?,
        partial: parameters.flag("partial")?,
        format: parameters.get("format").map_or(Ok(Format::Json), str::parse)?,
    };
    let (content_type, ending) = match request.format {
        Format::Text => ("text/plain; charset=utf-8", None),
        Format::Json => ("application/json", None),
        Format::Csv => (sheets::CSV, Some("fleet.csv")),
        Format::Xlsx => (sheets::XLSX, Some("fleet.xlsx")),
    };
    let mut response = HttpResponse::Ok();
    if let Some(ending) = ending {
        response.insert_header(attachment(&request.question.text, ending));
    }
    Ok(response.content_type(content_type).body(visit.fleet_table(request).await?.bytes))
}

impl Visit {
    /// Which units have which changes.
    pub async fn fleet_table(&self, request: Request) -> Result<Written, Problem> {
        let fleet = Fleet::of(self, &look_up(self, &request.question).await).await?;
        let (lacks, release) = (gather::lacks(&fleet.sites), self.federation().release());
        if !lacks.is_empty() && !request.partial {
            return Err(Problem::Incomplete(lacks.join(" ")));
        }
        let write = move || {
            let sheet = || fleet.sheet(request.lacking).lacking(&lacks).released(release);
            let bytes = match request.format {
                Format::Text => fleet.text(request.lacking, &lacks, release).into_bytes(),
                Format::Csv => sheet().csv()?,
                Format::Xlsx => sheet().xlsx()?,
                Format::Json => fleet.json(&request, release)?,
            };
            Ok(Written { bytes, is_empty: fleet.columns.is_empty(), lacks })
        };
        self.work(write).await
    }
}

impl Fleet {
    fn cells<'a>(
        &'a self,
        row: &'a Row,
        lacking: bool,
    ) -> impl Iterator<Item = (&'a Case, &'a Verdict)> {
        self.changes().zip(&row.verdicts).filter(move |(_, verdict)| !lacking || verdict.may_lack())
    }

    fn json(&self, request: &Request, release: Option<Release>) -> Result<Vec<u8>, Problem> {
        let changes = self.changes().zip(&self.columns).map(|(case, column)| Change {
            number: &case.head.number,
            cage: case.head.cage.as_deref(),
            title: case.title.as_deref(),
            decision: case.decision.word(),
            done: column.done,
            required: column.required,
            in_doubt: column.in_doubt,
            url: case_url(case),
        });
        let units = self.rows.iter().map(|row| Unit {
            serial: &row.unit.serial,
            part: row.unit.part.as_ref().map(|it| it.number.as_str()),
            cage: row.unit.part.as_ref().and_then(|it| it.cage.as_deref()),
            url: unit_url(&row.unit),
            former_parts: row.unit.former.iter().map(Text::as_str).collect(),
            may_be: row.twins.iter().collect(),
            changes: self.cells(row, request.lacking).map(Cell::of).collect(),
        });
        let answer = Answer {
            query: &request.question.text,
            complete: self.sites.iter().all(|site| site.detail.is_none()),
            changes: changes.collect(),
            units: units.filter(|unit| !request.lacking || !unit.changes.is_empty()).collect(),
            sites: &self.sites,
            release,
        };
        serde_json::to_vec(&answer)
            .map(|json| [json, vec![b'\n']].concat())
            .map_err(Problem::internal)
    }

    fn sheet(&self, lacking: bool) -> Sheet {
        let rows = self.rows.iter().flat_map(|row| {
            let part = row.unit.part.as_ref();
            self.cells(row, lacking).map(move |(case, verdict)| {
                let said = verdict
                    .sources()
                    .into_iter()
                    .chain(verdict.reason.as_deref().map(str::to_owned));
                let is_undecided = case.decision == Decision::Unstated && verdict.is_required();
                let undecided =
                    is_undecided.then(|| "no decision on the change is recorded".into());
                vec![
                    row.unit.serial.clone(),
                    part.map(|it| it.number.clone()).unwrap_or_default(),
                    part.and_then(|it| it.cage.clone()).unwrap_or_default(),
                    case.head.number.clone(),
                    case.head.cage.clone().unwrap_or_default(),
                    case.title.clone().unwrap_or_default(),
                    verdict.state().into(),
                    verdict.date().cloned().unwrap_or_default(),
                    verdict.ground.map_or("", Ground::name).into(),
                    Text::from(said.collect::<Vec<_>>().join("; ")),
                    Text::from(row.notes().chain(undecided).collect::<Vec<_>>().join("; ")),
                ]
            })
        });
        #[rustfmt::skip]
        let headers = vec![
            "serial", "part_number", "cage", "change_number", "change_cage", "change_title",
            "incorporation_status", "incorporated", "basis", "stated_by", "note",
        ];
        Sheet::new("Fleet", headers, rows.collect())
    }

    fn text(&self, lacking: bool, lacks: &[String], release: Option<Release>) -> String {
        let rows = self.rows.iter().flat_map(|row| {
            self.cells(row, lacking).map(|(case, verdict)| {
                let part = row.unit.part.iter().map(|it| line().number(&it.number)).collect();
                [
                    [line().number(&row.unit.serial)]
                        .into_iter()
                        .chain(row.notes().map(|it| line().aside(it)))
                        .collect(),
                    part,
                    vec![line().number(&case.head.number)],
                    verdict.lines(),
                ]
            })
        });
        let tables = [
            fleet_page::summary(self),
            Table::new("Units", ["Serial", "Part", "Change", "State"], rows),
        ];
        let mut blocks: Vec<String> =
            tables.iter().flatten().map(|it| it.lines().join("\n") + "\n").collect();
        if self.is_of_unit {
            blocks.push(
                "Units installed in it are left out. `pdml unit` has their changes too.\n"
                    .to_owned(),
            );
        }
        blocks.extend(lacks.iter().map(|lack| format!("Incomplete. {lack}\n")));
        blocks.extend(release.map(|it| it.sentence(lacks.is_empty()) + "\n"));
        blocks.join("\n")
    }
}

impl<'a> Cell<'a> {
    fn of((case, verdict): (&'a Case, &'a Verdict)) -> Self {
        let statements = verdict.testimony.iter().map(|it| Statement {
            site: &it.site,
            says: it.words(),
            date: it.date.as_deref(),
            as_of: it.as_of.as_deref(),
            standing: &it.standing,
        });
        Self {
            change: &case.head.number,
            change_cage: case.head.cage.as_deref(),
            state: verdict.state().replace(' ', "_"),
            basis: verdict.ground.map(Ground::name),
            date: verdict.date().map(Text::as_str),
            reason: verdict.reason.as_deref(),
            statements: statements.collect(),
        }
    }
}
