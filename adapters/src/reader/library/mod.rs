//! Parts libraries: ISO 13584 exchange files, and tables with a description.
//!
//! A description may build on any other file, so all are served together once the last is read.

mod described;
mod records;
mod semantic;

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};

use pdml_library::check::{Finding, Severity, check};
use pdml_library::description::{Description, build_all, guess};
use pdml_library::model::{Disagreement, FamilyId, Library};
use pdml_library::part21;
use pdml_toolkit::wording::counted;

use super::table::sizes::Plain;
use super::{Input, Place, ReadError, Reader, Reading, Run};
use described::Tables;
use records::Tally;

/// What a report calls a table that gave a family without a description.
pub(crate) const BARE: &str = "table of sizes";

static TAKES_EVERY_TABLE: AtomicBool = AtomicBool::new(false);

/// For a process whose only business is families: any table of numbers is then taken for one,
/// whatever its headers. Its sites must keep no index, which another command would take.
pub fn read_every_table_as_a_family() {
    TAKES_EVERY_TABLE.store(true, Ordering::Relaxed);
}

pub(super) fn takes_every_table() -> bool {
    TAKES_EVERY_TABLE.load(Ordering::Relaxed)
}

pub(super) fn readers() -> Vec<Box<dyn Reader>> {
    vec![Box::new(semantic::SemanticReader), Box::new(LibraryReader::default())]
}

#[derive(Default)]
struct LibraryReader {
    /// Each with the name of its file, as the descriptions are.
    exchanges: Vec<(String, Library)>,
    descriptions: Vec<(String, Description)>,
    /// With the file of each.
    findings: Vec<(String, Finding)>,
    /// The files that descriptions name.
    described: OnceCell<BTreeSet<String>>,
    tables: Tables,
}

impl Reader for LibraryReader {
    /// In a folder `door.p21.bak` is passed over, as other old copies are.
    fn claims(&self, input: &Input, run: &Run) -> bool {
        let is_old = !input.alone
            && (["bak", "old", "orig", "tmp"].contains(&&*input.extension())
                || input.name.ends_with('~'));
        !is_old && input.head.contains(&b';') && part21::is_library(&input.head)
            || described::is_description(&input.name, &input.head)
            || !input.alone
                && self
                    .described
                    .get_or_init(|| described::named_files(run.files))
                    .contains(&input.name)
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        let name = input.name.clone();
        if described::is_description(&name, &input.head) {
            self.tables.beside(&input);
            self.descriptions.push((name, described::read(input)?));
        } else if part21::is_library(&input.head) {
            let encoding = run.settings.table(&name, None).encoding;
            let (library, findings) =
                part21::read_from(input.into_reader(), encoding).map_err(|fault| {
                    let cause = format!("line {}: {}", fault.line, fault.cause);
                    ReadError::unreadable(&name, cause, "Export it again")
                })?;
            self.findings.extend(findings.into_iter().map(|it| (name.clone(), it)));
            self.exchanges.push((name, library));
        }
        Ok(())
    }

    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        if self.exchanges.is_empty() && self.descriptions.is_empty() {
            return Ok(());
        }
        let mut files: Vec<_> =
            self.exchanges.iter().map(|it| (it.0.clone(), "ISO 10303-21")).collect();
        files.extend(self.descriptions.iter().map(|it| (it.0.clone(), "a description in TOML")));
        let base = Library::joined(std::mem::take(&mut self.exchanges));
        let descriptions: Vec<&Description> = self.descriptions.iter().map(|it| &it.1).collect();
        let (mut library, faults) = build_all(&base, &descriptions, &mut |at, table| {
            self.tables.cells(&self.descriptions[at].0, table, run)
        });
        self.tables.finish(run)?;
        for (file, description) in &self.descriptions {
            for id in description.families.iter().map(|it| description.id_of(it)) {
                library.families.entry(id).and_modify(|it| it.sites.extend([file.clone()]));
            }
        }
        let usual = files.last().map(|it| it.0.clone()).unwrap_or_default();
        let file_of = |id: Option<&FamilyId>| {
            let family = id.and_then(|id| library.families.get(id));
            family.and_then(|it| it.sites.first()).unwrap_or(&usual).clone()
        };
        let mut findings = std::mem::take(&mut self.findings);
        findings.extend(faults.into_iter().map(|it| (file_of(it.family.as_ref()), it)));
        let unread = unread(findings.iter().map(|it| &it.1));
        findings.extend(check(&library).into_iter().map(|it| (file_of(it.family.as_ref()), it)));
        for (file, finding) in findings {
            run.report.warn(Place::file(&file), one_line(&finding));
        }
        for Disagreement { family, message } in &library.disagreements {
            let cause = one_line(&format!("family {}: {message}", family.code));
            run.report.warn(Place::file(&file_of(Some(family))), cause);
        }
        library.disagreements.extend(unread);

        let parts = records::publish(&library, &Place::default(), true, run)?;
        for (file, format) in files {
            let tally = Tally::of(&library, &parts, |sites| sites.contains(&file));
            let reading = Reading {
                place: Place::file(&file),
                kind: "parts library",
                format: format.to_owned(),
                ..Reading::default()
            };
            run.report.read.push(tally.told(reading));
        }
        Ok(())
    }
}

fn one_line(message: &impl ToString) -> String {
    message.to_string().replace(char::is_control, "?")
}

/// What a portal's reader is told of families whose sources could not all be read.
fn unread<'a>(findings: impl Iterator<Item = &'a Finding>) -> Vec<Disagreement> {
    let families: BTreeSet<_> = findings
        .filter(|it| it.severity == Severity::Error)
        .filter_map(|it| it.family.clone())
        .collect();
    let message = "Its site could not read all of it, so parts or values may be missing. `pdml site check` there says why.";
    families
        .into_iter()
        .map(|family| Disagreement { family, message: message.to_owned() })
        .collect()
}

/// Serves a library that one file gave, and reports it with the findings of reading and checking it.
pub(super) fn publish(
    mut library: Library,
    findings: &[Finding],
    reading: Reading,
    run: &mut Run,
) -> Result<(), ReadError> {
    for finding in findings.iter().chain(&check(&library)) {
        run.report.warn(reading.place.clone(), one_line(finding));
    }
    library.disagreements.extend(unread(findings.iter()));
    let parts = records::publish(&library, &reading.place, reading.kind != BARE, run)?;
    run.report.read.push(Tally::of(&library, &parts, |_| true).told(reading));
    Ok(())
}

/// The description that a table gets if it has none.
fn description_of(Plain { reading, cells }: &Plain) -> Description {
    let is_numbered = |sheet: &&String| {
        sheet.ends_with(|c: char| c.is_ascii_digit())
            && ["Sheet", "Tabelle", "Feuil", "Hoja"].iter().any(|it| sheet.starts_with(it))
    };
    let (file, sheet) = (&reading.place.file, reading.place.sheet.as_ref());
    let named = sheet.filter(|it| !is_numbered(it) || !it.ends_with('1'));
    let stem = file.rsplit_once('.').map_or(file.as_str(), |it| it.0);
    let mut description =
        guess(&named.map_or_else(|| file.clone(), |sheet| format!("{stem}_{sheet}.")), &cells.grid);
    for table in description.families.iter_mut().flat_map(|it| &mut it.tables) {
        (table.file, table.sheet) = (Some(file.clone()), sheet.cloned());
    }
    description
}

pub(super) fn read_bare(plain: Plain, run: &mut Run) -> Result<(), ReadError> {
    let (library, findings) =
        build_all(&Library::default(), &[&description_of(&plain)], &mut |_, _| {
            Ok(plain.cells.clone())
        });
    publish(library, &findings, Reading { kind: BARE, ..plain.reading }, run)
}

/// A first description of a table, for its owner to go on with.
pub(crate) fn draft(files: &[(String, std::path::PathBuf)], place: &Place) -> Option<Description> {
    let path = &files.iter().find(|it| it.0 == place.file)?.1;
    let (settings, report) = Default::default();
    let mut run = Run { settings: &settings, files, sink: &mut Nowhere, report };
    let sheets =
        super::table::sizes::of_file(Input::open(place.file.clone(), path, false).ok()?, &mut run)
            .ok()?;
    sheets.iter().find(|it| it.reading.place == *place).map(description_of)
}

/// Fetching a table's cells makes no records.
struct Nowhere;

impl super::Sink for Nowhere {
    fn record(&mut self, _: super::Draft) -> Result<(), ReadError> {
        Ok(())
    }

    fn document(&mut self, _: &str, _: &[u8]) -> Result<Option<usize>, ReadError> {
        Ok(None)
    }
}

impl Tally {
    fn told(&self, reading: Reading) -> Reading {
        let many = |count, one: &str, several: &str| {
            if count == 1 { format!("1 {one}") } else { format!("{count} {several}") }
        };
        let format = format!(
            "{}; {}, {}, {}",
            reading.format,
            many(self.families, "family", "families"),
            many(self.properties, "property", "properties"),
            counted(self.parts, "part")
        );
        Reading { format, rows: self.families + self.properties + self.parts, ..reading }
    }
}
