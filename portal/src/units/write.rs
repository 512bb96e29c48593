//! The answers of the API and of the commands, in each format.

use serde::Serialize;

use super::Asked;
use super::asked::Format;
use super::blocks::Namer;
use super::contradictions::Contradiction;
use super::dossier::Dossier;
use super::goods::unit_page;
use super::reports::{OF_DESIGN, OF_TRACE, OF_UNIT, Reporter};
use super::rows::{Rows, shown};
use super::survey::Survey;
use crate::changes::UnitChanges;
use crate::federation::{Release, SiteReport};
use crate::overview::{Line, Table};
use crate::structure::{Bill, Day, Refusal, first_of, refuse_unresolved};
use crate::{Problem, Visit};

/// What every answer says of itself.
pub(super) struct Cover<'a> {
    pub query: &'a str,
    pub day: Option<Day>,
    pub survey: &'a Survey,
    pub contradictions: &'a [Contradiction],
    pub lacks: Vec<String>,
    pub warnings: Vec<String>,
    pub release: Option<Release>,
}

#[derive(Serialize)]
struct Json<'a, T> {
    query: &'a str,
    complete: bool,
    as_of: Option<String>,
    #[serde(flatten)]
    body: T,
    contradictions: &'a [Contradiction],
    incomplete: &'a [String],
    warnings: &'a [String],
    sites: &'a [SiteReport],
    #[serde(flatten)]
    release: Option<Release>,
}

#[derive(Serialize)]
pub(super) struct Described {
    serial: Option<String>,
    part_number: Option<String>,
    cage: Option<String>,
    nsn: Option<String>,
    name: Option<String>,
    url: String,
}

#[derive(Serialize)]
struct UnitBody {
    unit: Described,
    part_numbers: Rows,
    holdings: Rows,
    installed_in: Rows,
    installed: Rows,
    history: Rows,
    changes: Rows,
}

#[derive(Serialize)]
struct DifferencesBody<'a> {
    unit: Described,
    end_item: &'a str,
    differences: usize,
    uncovered: usize,
    unclear: usize,
    lot: Option<&'a str>,
    needs: Vec<&'static str>,
    findings: Rows,
}

#[derive(Serialize)]
struct TraceBody {
    end_items: Vec<Described>,
    rows: Rows,
}

impl Visit {
    /// What is in a unit on a day, and what has happened to it.
    pub async fn unit(&self, asked: &Asked) -> Result<Bill, Refusal> {
        let (format, sheet) = (asked.format(&self.views, OF_UNIT)?, asked.sheet()?);
        let (partial, as_of) = (asked.flag("partial")?, asked.as_of()?);
        let mut dossier = self.dossier(asked).await?.one()?;
        let has_changes = match format {
            Format::Json | Format::Text => true,
            Format::Csv | Format::Xlsx => sheet == "changes",
            Format::Report(_) => false,
        };
        let changes = if has_changes { Some(dossier.changes(self).await?) } else { None };
        let reporter = Reporter::of(self);
        let write = move || {
            let cover = dossier.cover(reporter.release).whole_unless(partial)?;
            let rows =
                || Rows::new(UnitChanges::HEADERS, changes.iter().flat_map(UnitChanges::rows));
            let bytes = match &format {
                Format::Json => cover.json(dossier.body(rows()))?,
                Format::Text => cover.text(dossier.text(as_of, changes.as_ref())),
                Format::Report(view) => dossier.report(&reporter, view),
                _ if has_changes => cover.sheet(rows(), "Changes", &format)?,
                _ if sheet == "history" => cover.sheet(dossier.events(), "History", &format)?,
                _ => cover.sheet(dossier.installed(), "Installed", &format)?,
            };
            Ok(cover.bill(bytes))
        };
        Ok(self.work(write).await?)
    }

    /// How what is in a unit differs from its design, and what covers that.
    pub async fn differences(&self, asked: &Asked) -> Result<Bill, Refusal> {
        let (format, partial) = (asked.format(&self.views, OF_DESIGN)?, asked.flag("partial")?);
        let (found, caller) =
            (self.compare(self.dossier(asked).await?.one()?, asked).await?, asked.caller);
        // A site that has failed may hold what would resolve it.
        if !partial && found.lacks().is_empty() {
            refuse_unresolved(&found.unresolved, caller)?;
        }
        let mut design = None;
        if let Format::Report(view) = &format {
            design = found.design_for(self, view, partial).await?;
        }
        let reporter = Reporter::of(self);
        let write = move || {
            let (dossier, cover) = (&found.dossier, found.cover(reporter.release, caller));
            let (cover, (differences, uncovered)) = (cover.whole_unless(partial)?, found.counts());
            let cover = Cover { lacks: found.faults(), ..cover };
            let bytes = match &format {
                Format::Json => {
                    let unit = Described::of(&dossier.survey, dossier.unit, Some(dossier.day));
                    let (end_item, findings) = (found.serial(), found.rows());
                    cover.json(DifferencesBody {
                        unit,
                        end_item,
                        differences,
                        uncovered,
                        unclear: found.unclear(),
                        lot: found.choices.lot.as_deref(),
                        needs: found.needs().into_iter().collect(),
                        findings,
                    })?
                }
                Format::Text => {
                    let (first, rest) =
                        found.tables(Namer { fleet: dossier.fleet(), day: None }, usize::MAX);
                    let blocks = [
                        dossier.title_block(),
                        [found.verdict()].into_iter().chain(found.remarks(caller)).collect(),
                    ]
                    .into_iter();
                    cover.text(blocks.chain(first.iter().chain(&rest).map(Table::lines)).collect())
                }
                Format::Report(view) => found.report(&reporter, view, design)?,
                _ => cover.sheet(found.rows(), "Designed and built", &format)?,
            };
            Ok(Bill {
                lacks: found.lacks(),
                unresolved: found.unresolved.clone(),
                ..cover.bill(bytes)
            })
        };
        Ok(self.work(write).await?)
    }

    /// The units that hold a lot or a part.
    pub async fn holders(&self, asked: &Asked) -> Result<Bill, Refusal> {
        let (format, partial) = (asked.format(&self.views, OF_TRACE)?, asked.flag("partial")?);
        let trace = self.trace(asked).await?;
        let reporter = Reporter::of(self);
        let write = move || {
            let (fleet, cover) =
                (&trace.survey.fleet, trace.cover(reporter.release).whole_unless(partial)?);
            let bytes = match &format {
                Format::Json => {
                    let ends = trace.end_items().into_iter();
                    let ends = ends.map(|(unit, _)| Described::of(&trace.survey, unit, trace.day));
                    cover.json(TraceBody { end_items: ends.collect(), rows: trace.rows() })?
                }
                Format::Text => {
                    let tables = trace.tables(Namer { fleet, day: None }, usize::MAX);
                    let blocks = [vec![trace.verdict()]].into_iter();
                    cover.text(blocks.chain(tables.iter().map(Table::lines)).collect())
                }
                Format::Report(view) => trace.report(&reporter, view),
                _ => cover.sheet(trace.rows(), "Units that hold it", &format)?,
            };
            Ok(cover.bill(bytes))
        };
        Ok(self.work(write).await?)
    }
}

impl Described {
    pub fn of(survey: &Survey, unit: usize, day: Option<Day>) -> Self {
        let goods = survey.fleet.goods_on(unit, day);
        let [serial, part_number, cage, nsn, name] = [
            goods.serial.as_ref(),
            goods.number.as_ref(),
            goods.cage.as_ref(),
            goods.nsn.as_ref(),
            survey.fleet.name(goods, Some(unit)),
        ]
        .map(|text| text.map(ToString::to_string));
        Self { serial, part_number, cage, nsn, name, url: unit_page(goods, None) }
    }
}

impl super::trace::Trace {
    pub fn cover(&self, release: Option<Release>) -> Cover<'_> {
        let Self { query, day, survey, contradictions, warnings, .. } = self;
        let (lacks, warnings) = (self.lacks(), warnings.clone());
        Cover { query, day: *day, survey, contradictions, lacks, warnings, release }
    }
}

impl Dossier {
    pub(super) fn cover(&self, release: Option<Release>) -> Cover<'_> {
        let Self { query, day, survey, contradictions, .. } = self;
        let (lacks, warnings) = (self.lacks(), survey.passed_over());
        Cover { query, day: Some(*day), survey, contradictions, lacks, warnings, release }
    }

    fn body(&self, changes: Rows) -> UnitBody {
        let numbering = self.fleet().numbering(self.unit).into_iter().map(|(name, span)| {
            let [from, until] = [span.from, span.until].map(|day| day.and_then(shown));
            [name.number.clone(), name.cage.clone(), name.nsn.clone(), from, until]
        });
        UnitBody {
            unit: Described::of(&self.survey, self.unit, Some(self.day)),
            part_numbers: Rows::new(["part_number", "cage", "nsn", "from", "until"], numbering),
            holdings: self.holdings(),
            installed_in: self.installed_in(),
            installed: self.installed(),
            history: self.events(),
            changes,
        }
    }

    /// Its heading and its numbers.
    pub(super) fn title_block(&self) -> Vec<String> {
        let numbers: Vec<String> = self.numbers().iter().map(Line::plain).collect();
        let rule = "=".repeat(self.heading().chars().count());
        [self.heading(), rule]
            .into_iter()
            .chain((!numbers.is_empty()).then(|| numbers.join("   ")))
            .collect()
    }

    fn text(&self, day: Option<Day>, changes: Option<&UnitChanges>) -> Vec<Vec<String>> {
        let namer = Namer { fleet: self.fleet(), day };
        let branches = self.tree.iter().map(|row| {
            let (what, rest) = self.branch(row, namer);
            format!("{}{}  {}", "  ".repeat(row.level), what.plain(), rest.plain_after())
        });
        let tables = changes.into_iter().flat_map(|it| it.tables(usize::MAX));
        let tables = tables.chain([self.timeline(namer, usize::MAX)]).flatten();
        [
            self.title_block(),
            self.facts(namer).lines(),
            [self.tree_title()].into_iter().chain(branches).collect(),
        ]
        .into_iter()
        .chain(tables.map(|it| it.lines()))
        .collect()
    }

    pub(super) fn tree_title(&self) -> String {
        match (self.tree.is_empty(), self.survey.lacks().is_empty()) {
            (false, _) => format!("Installed on {}", self.day),
            (true, true) => format!("No site records anything in it on {}", self.day),
            (true, false) => {
                format!("The sites that answered record nothing in it on {}", self.day)
            }
        }
    }
}

impl Cover<'_> {
    pub fn whole_unless(self, partial: bool) -> Result<Self, Problem> {
        if partial || self.lacks.is_empty() {
            return Ok(self);
        }
        Err(Problem::Incomplete(self.lacks.join(" ")))
    }

    pub fn json(&self, body: impl Serialize) -> Result<Vec<u8>, Problem> {
        let json = Json {
            query: self.query,
            complete: self.lacks.is_empty(),
            as_of: self.day.map(|day| day.to_string()),
            body,
            contradictions: self.contradictions,
            incomplete: &self.lacks,
            warnings: &self.warnings,
            sites: &self.survey.gathering.sites,
            release: self.release,
        };
        let mut bytes = serde_json::to_vec_pretty(&json).map_err(Problem::internal)?;
        bytes.push(b'\n');
        Ok(bytes)
    }

    /// As CSV, unless a workbook is asked for.
    pub fn sheet(
        &self,
        rows: Rows,
        title: &'static str,
        format: &Format,
    ) -> Result<Vec<u8>, Problem> {
        let mut sheet = rows.into_sheet(title);
        let contradictions = self.contradictions.iter().map(|it| it.text.clone()).collect();
        for (header, sentences) in
            [("contradictions", contradictions), ("warnings", self.warnings.clone())]
        {
            if !Vec::is_empty(&sentences) {
                sheet = sheet.noting(header, &first_of(sentences, header).join(" "));
            }
        }
        let sheet = sheet.lacking(&self.lacks).released(self.release);
        if matches!(format, Format::Xlsx) { sheet.xlsx() } else { sheet.csv() }
    }

    pub fn text(&self, mut blocks: Vec<Vec<String>>) -> Vec<u8> {
        let lacks = self.lacks.iter().map(|lack| format!("INCOMPLETE: {lack}"));
        let release = self.release.map(|release| release.sentence(self.lacks.is_empty()));
        let contradictions = self.contradictions.iter().map(|it| format!("! {}", it.text));
        blocks.insert(1, contradictions.collect());
        blocks.push(lacks.chain(release).collect());
        // A terminal would obey a site's control characters.
        let printed = |block: &Vec<String>| {
            let lines = block.iter().map(|line| line.replace(char::is_control, " ") + "\n");
            lines.collect::<String>()
        };
        let blocks: Vec<String> = blocks.iter().filter(|it| !it.is_empty()).map(printed).collect();
        blocks.join("\n").into_bytes()
    }

    pub fn bill(self, bytes: Vec<u8>) -> Bill {
        Bill {
            bytes,
            warnings: self.warnings,
            lacks: self.lacks,
            cycles: Vec::new(),
            unresolved: Vec::new(),
        }
    }
}
