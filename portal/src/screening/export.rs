//! A screened list as JSON, CSV or XLSX.

use std::str::FromStr;

use pdml_toolkit::Text;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Workbook, XlsxError};
use serde::Serialize;

use super::finding::Mark;
use super::run::{Row, Screening};
use crate::Problem;
use crate::federation::{Release, SiteReport};
use crate::lookup::ItemSummary;
use crate::sheets::{self, Sheet};

const HEADINGS: [&str; 12] = [
    "line",
    "query",
    "status",
    "nsn",
    "name",
    "cage",
    "part_number",
    "order",
    "advice",
    "warnings",
    "notes",
    "sites",
];
const WIDEST_COLUMN_PIXELS: u32 = 360;
/// A cell of a workbook holds some 32,000 characters.
const MOST_IN_CELL: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Json,
    Csv,
    Xlsx,
}

#[derive(Serialize)]
struct Answer<'a> {
    complete: bool,
    rows: Vec<Row<'a>>,
    similar: bool,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    headings: Vec<&'a str>,
    remarks: &'a [String],
    sites: &'a [SiteReport],
    #[serde(flatten)]
    release: Option<Release>,
}

impl FromStr for Format {
    type Err = Problem;

    fn from_str(name: &str) -> Result<Self, Problem> {
        let mut all = [Self::Json, Self::Csv, Self::Xlsx].into_iter();
        all.find(|format| format.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| Problem::InvalidRequest("the formats are json, csv and xlsx".to_owned()))
    }
}

impl Format {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Xlsx => "xlsx",
        }
    }

    pub(super) fn media_type(self) -> &'static str {
        match self {
            Self::Json => "application/json",
            Self::Csv => sheets::CSV,
            Self::Xlsx => sheets::XLSX,
        }
    }
}

impl Screening {
    /// With `partial`, an incomplete table is given, and says so. JSON always is.
    pub fn write(&self, format: Format, partial: bool) -> Result<Vec<u8>, Problem> {
        self.write_some(format, partial, None)
    }

    pub(super) fn write_some(
        &self,
        format: Format,
        partial: bool,
        only: Option<Mark>,
    ) -> Result<Vec<u8>, Problem> {
        let rows = self.rows().filter(|row| only.is_none_or(|mark| mark == row.finding.mark));
        match format {
            Format::Json => serde_json::to_vec(&Answer {
                complete: self.is_complete(),
                rows: rows.collect(),
                similar: self.has_similar,
                headings: self.list.headings.iter().map(Text::as_str).collect(),
                remarks: &self.list.remarks,
                sites: &self.sites,
                release: self.release,
            })
            .map_err(Problem::internal),
            _ if !self.is_complete() && !partial => {
                Err(Problem::Incomplete(self.lacks().join(" ")))
            }
            Format::Csv => csv(self.table(rows)),
            Format::Xlsx => self.workbook(&self.table(rows)).map_err(Problem::internal),
        }
    }

    /// Its headings first. The list's own columns come after ours.
    fn table<'a>(&self, rows: impl Iterator<Item = Row<'a>>) -> Vec<Vec<Text>> {
        let own = self.list.headings.iter().map(|heading| {
            let is_ours = HEADINGS.iter().any(|ours| ours.eq_ignore_ascii_case(heading));
            if is_ours { format!("{heading} (as given)").into() } else { heading.clone() }
        });
        let mut table = vec![HEADINGS.into_iter().map(Text::from).chain(own).collect::<Vec<_>>()];
        table.extend(rows.map(|row| cells(&row)));
        let lacks = Some(self.lacks().join(" ")).filter(|lacks| !lacks.is_empty());
        let access = self.release.map(|release| release.sentence(self.is_complete()));
        for (heading, note) in [("incomplete", lacks), ("access", access)] {
            let Some(note) = note else { continue };
            let column = table[0].len();
            table[0].push(heading.into());
            table.resize(table.len().max(2), Vec::new());
            table[1].resize(column, Text::default());
            table[1].push(note.into());
        }
        let width = table[0].len();
        for row in &mut table {
            row.resize(width, Text::default());
        }
        table
    }

    /// Every cell is text, so that none loses a zero or becomes a formula.
    fn workbook(&self, table: &[Vec<Text>]) -> Result<Vec<u8>, XlsxError> {
        let text = rust_xlsxwriter::Format::new().set_num_format("@");
        let (bold, mut workbook) = (text.clone().set_bold(), Workbook::new());
        // The same data gives the same bytes.
        let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
        workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
        let sheet = workbook.add_worksheet().set_name("Screened list")?;
        if let Some(banner) = self.release.map(|release| format!("&C{}", release.marking)) {
            sheet.set_header(&banner).set_footer(&banner);
        }
        let mut last = (0, 0);
        for (row, cells) in (0..).zip(table) {
            for (column, cell) in (0..).zip(cells).filter(|(_, cell)| !cell.is_empty()) {
                let format = if row == 0 { &bold } else { &text };
                sheet.write_string_with_format(row, column, cell.as_str(), format)?;
                last = (row, column.max(last.1));
            }
        }
        sheet.autofilter(0, 0, last.0, last.1)?.set_freeze_panes(1, 2)?;
        sheet.set_autofit_max_width(WIDEST_COLUMN_PIXELS).autofit();
        workbook.save_to_buffer()
    }
}

/// The headings are partly the user's, so they go in as a row, and are guarded as any cell is.
fn csv(table: Vec<Vec<Text>>) -> Result<Vec<u8>, Problem> {
    let blank = vec![""; table.first().map_or(0, Vec::len)];
    let mut bytes = Sheet::new("", blank, table).csv()?;
    bytes.drain(..bytes.iter().position(|byte| *byte == b'\n').map_or(0, |end| end + 1));
    Ok(bytes)
}

fn cells(row: &Row) -> Vec<Text> {
    let (finding, order) = (row.finding, row.finding.order.as_ref());
    let parts = || finding.exact().flat_map(|item| &item.parts);
    let mut sites: Vec<&String> = finding.exact().flat_map(|item| &item.sites).collect();
    sites.sort();
    sites.dedup();
    let mut notes: Vec<String> = row.notes.iter().map(|note| (*note).to_owned()).collect();
    notes.extend(row.repeats.map(|line| format!("The same as line {line}.")));
    let similar = joined(finding.similar().map(number), ", ");
    notes.extend((!similar.is_empty()).then(|| format!("Similar: {similar}.")));
    notes.extend(
        (!finding.complete && finding.mark != Mark::Unknown).then(|| "A site failed.".into()),
    );
    let reasons = order.iter().filter(|_| finding.mark != Mark::Found).flat_map(|it| &it.reasons);
    let ours = [
        row.line.to_string().into(),
        row.query.into(),
        finding.mark.code().into(),
        joined(finding.exact().map(|item| item.nsn.as_deref().unwrap_or_default()), "; "),
        joined(finding.exact().map(|item| item.name.as_deref().unwrap_or_default()), "; "),
        joined(parts().map(|part| part.cage.as_deref().unwrap_or_default()), "; "),
        joined(parts().map(|part| &part.number), "; "),
        joined(order.iter().flat_map(|it| &it.choices).map(|choice| &choice.number), "; "),
        joined(order.iter().map(|it| &it.answer).chain(reasons.map(|note| &note.text)), " "),
        joined(order.iter().flat_map(|it| &it.warnings).map(|note| &note.text), " "),
        joined(notes.iter(), " "),
        joined(sites.iter(), "; "),
    ];
    ours.into_iter().chain(row.cells.iter().map(|cell| Text::from(*cell))).collect()
}

/// An item's stock number, or else its part number.
pub(super) fn number(item: &ItemSummary) -> &str {
    let part = item.parts.first().map(|part| part.number.as_str());
    item.nsn.as_deref().or(part).unwrap_or_else(|| item.heading())
}

/// An empty value keeps its place, so that the CAGE codes line up with the part numbers.
fn joined(values: impl Iterator<Item = impl AsRef<str>>, between: &str) -> Text {
    let mut values: Vec<String> = values.map(|value| value.as_ref().to_owned()).collect();
    if values.iter().all(String::is_empty) {
        return Text::default();
    }
    if values.len() > MOST_IN_CELL {
        let more = values.split_off(MOST_IN_CELL).len();
        values.push(format!("and {more} more"));
    }
    values.join(between).into()
}
