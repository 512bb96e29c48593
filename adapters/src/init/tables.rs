//! What is said of each file or sheet, and the `[[table]]` that is offered for it.

use serde::de::{DeserializeOwned, IntoDeserializer, value};

use super::findings::{Finding, Findings, Outcome};
use super::text::{Text, counted, string};
use crate::reader::table::{Column, Kind};
use crate::reader::{Place, Reading, Warning};
use crate::settings::TableSettings;

const WARNINGS_SHOWN: usize = 3;

const KINDS: [&str; 12] = [
    "catalogue",
    "structure",
    "parts-manual",
    "property-book",
    "figure-titles",
    "usable-on-codes",
    "document-register",
    "change-register",
    "incorporation",
    "variants",
    "parameters",
    "constraints",
];

pub fn describe(finding: &Finding, findings: &Findings, text: &mut Text) {
    let place = &finding.place;
    match &finding.outcome {
        Outcome::Read(reading) => summary(reading, text),
        Outcome::LeftOut(fault) => {
            text.note(format_args!("{place}: LEFT OUT"));
            text.detail(format_args!("cause: {}", cause(fault)));
        }
        Outcome::Stops(fault) => {
            text.note(format_args!(
                "{place}: STOPS THE SITE until it is mended, settled or skipped"
            ));
            text.detail(format_args!("cause: {}", cause(fault)));
        }
        Outcome::Other => text.note(place),
    }
    if let Some((row, headers)) = finding.header.as_ref().filter(|_| finding.outcome.is_fault()) {
        text.detail(format_args!("row {row}: {}", listed(headers)));
    }
    for warning in finding.warnings.iter().take(WARNINGS_SHOWN) {
        let fate = if warning.left_out { "left out" } else { "warning" };
        text.detail(format_args!("{fate}: {}", cause(warning)));
    }
    if let more @ 1.. = finding.warnings.len().saturating_sub(WARNINGS_SHOWN) {
        text.detail(format_args!("and {more} more, which `pdml site check` lists"));
    }

    match &finding.outcome {
        Outcome::Read(reading) if kind_of(reading).is_some() => {
            entry(place, findings, text);
            as_read(reading, finding.header.as_ref().map(|header| &*header.1), text);
        }
        Outcome::LeftOut(fault) | Outcome::Stops(fault) if !place.file.is_empty() => {
            entry(place, findings, text);
            remedy(finding, &fault.cause, text);
        }
        _ => {}
    }
}

fn summary(reading: &Reading, text: &mut Text) {
    let rows = counted(reading.rows, if reading.columns.is_empty() { "record" } else { "row" });
    text.note(format_args!("{}: {}, {rows} ({})", reading.place, reading.kind, reading.format));
    // A table's settings show what it uses.
    if kind_of(reading).is_none() && !reading.columns.is_empty() {
        let used: Vec<_> = reading.columns.iter().map(|(header, _)| header.clone()).collect();
        text.detail(format_args!("used: {}", listed(&used)));
    }
    if !reading.ignored_columns.is_empty() {
        text.detail(format_args!("ignored: {}", listed(&reading.ignored_columns)));
    }
}

fn entry(place: &Place, findings: &Findings, text: &mut Text) {
    let pattern = glob::Pattern::escape(&place.file);
    let file = glob::Pattern::new(&pattern).unwrap_or_default();
    let own = TableSettings { file, ..TableSettings::default() };
    let mut others = findings.tables.iter().map(|other| &other.place.file);
    if let Some(other) = others.find(|other| **other != place.file && own.names(other)) {
        text.detail(format_args!("this entry would also apply to {}", string(other)));
    }
    text.setting("[[table]]");
    text.setting(format_args!("file = {}", string(&pattern)));
    if let Some(sheet) = &place.sheet {
        text.setting(format_args!("sheet = {}", string(sheet)));
    }
}

/// The settings that say what was found.
fn as_read(reading: &Reading, headers: Option<&[String]>, text: &mut Text) {
    text.setting(format_args!("kind = {}", string(&kind_of(reading).unwrap_or_default())));
    if let Some(row) = reading.header_row.filter(|&row| row > 1) {
        text.setting(format_args!("header_row = {row}"));
    }
    // A matrix has a column of quantities for each assembly.
    let quantities = reading.columns.iter().filter(|(_, field)| *field == Column::Quantity.name());
    let assemblies: Vec<_> = quantities.map(|(header, _)| header.clone()).collect();
    let is_header = |header: &String| headers.is_none_or(|headers| headers.contains(header));
    let is_matrix = assemblies.len() > 1 && assemblies.iter().all(is_header);
    if is_matrix {
        text.setting(format_args!("assemblies = [{}]", listed(&assemblies)));
    }
    text.setting("[table.columns]");
    for (header, field) in
        reading.columns.iter().filter(|it| !is_matrix || !assemblies.contains(&it.0))
    {
        let used = reading.columns.iter().filter(|(_, other)| other == field).count();
        let is_twin = reading.ignored_columns.contains(header);
        let is_column = field != &"parent" || is_header(header);
        let unheaded = header.strip_prefix("column ").and_then(|number| number.parse::<u16>().ok());
        if used > 1 || is_twin || !is_column || named::<Column>(field).is_none() {
            text.note(format_args!("{field} is read from: {header}"));
        } else if let Some(number) = unheaded {
            text.setting(format_args!("{field} = {number}"));
        } else {
            text.setting(format_args!("{field} = {}", string(header)));
        }
    }
}

/// The settings that the cause asks for; failing those, a skeleton.
fn remedy(finding: &Finding, cause: &str, text: &mut Text) {
    let Some((row, _)) = finding.header else { return text.setting("skip = true") };
    let choice = cause.rsplit_once("under [table.columns], as in ").map(|found| found.1);
    let choice = choice.and_then(|choice| choice.split_once(" = "));
    if let Some((field, header)) = choice.filter(|(field, _)| named::<Column>(field).is_some()) {
        let quoted = header.strip_prefix('"').and_then(|header| header.strip_suffix('"'));
        let header = header
            .parse::<u16>()
            .map_or_else(|_| string(quoted.unwrap_or(header)), |at| at.to_string());
        text.setting("[table.columns]");
        text.setting(format_args!("{field} = {header}"));
    } else if cause.contains("Set decimal = ") {
        text.setting("decimal = \".\"  # or \",\"");
    } else if cause.contains("Set date_order = ") {
        text.setting("date_order = \"mdy\"  # or \"dmy\"");
    } else if matches!(finding.outcome, Outcome::Stops(_)) {
        text.setting("skip = true");
    } else {
        text.setting("skip = false  # true, if it is not product data");
        text.setting("kind = \"catalogue\"  # the other kinds and their fields are listed below");
        text.setting(format_args!("header_row = {row}  # 0, if there is no header"));
        text.setting("[table.columns]  # a header in quotes, or a column's number from 1");
        for field in [Column::PartNumber, Column::Cage, Column::Nsn, Column::Name] {
            text.setting(format_args!("{} = \"\"", field.name()));
        }
    }
}

/// The fields of each kind that is in use, or of all if one has yet to be chosen.
pub fn reference(findings: &Findings, has_database: bool, text: &mut Text) {
    let is_wanted = |name: &&str| {
        has_database
            || findings.tables.iter().any(|finding| match &finding.outcome {
                Outcome::Read(reading) => kind_of(reading).as_deref() == Some(name),
                _ => finding.header.is_some(),
            })
    };
    let kinds: Vec<_> = KINDS.into_iter().filter(is_wanted).collect();
    if kinds.is_empty() {
        return;
    }
    text.gap();
    text.note("The fields of each kind of table:");
    for name in kinds {
        let fields = named::<Kind>(name).map(Kind::columns).unwrap_or_default();
        let fields: Vec<_> = fields.iter().map(|field| field.name()).collect();
        text.detail(format_args!("{name}: {}", fields.join(", ")));
    }
}

/// As `site.toml` spells it; `None` for what is not read as a table.
fn kind_of(reading: &Reading) -> Option<String> {
    let is_read_as = |name: &&str| named::<Kind>(name).is_some_and(|it| it.name() == reading.kind);
    KINDS.into_iter().find(is_read_as).map(str::to_owned)
}

fn named<T: DeserializeOwned>(name: &str) -> Option<T> {
    T::deserialize(IntoDeserializer::<value::Error>::into_deserializer(name)).ok()
}

fn cause(warning: &Warning) -> String {
    // The entry below says the rest.
    let cause = match warning.cause.split_once("; row ") {
        Some((cause @ "its headers were not recognised", _)) => cause,
        _ => &warning.cause,
    };
    warning.place.row.map_or_else(|| cause.to_owned(), |row| format!("row {row}: {cause}"))
}

fn listed(headers: &[String]) -> String {
    headers.iter().map(|header| string(header)).collect::<Vec<_>>().join(", ")
}
