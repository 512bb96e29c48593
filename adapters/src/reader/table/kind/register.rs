//! A document register: a row for each version, or for each of a version's sheets or files.

use std::collections::{BTreeMap, HashMap};

use pdml_toolkit::access::languages::{VersionName, is_known_language, language_tag};
use pdml_toolkit::access::representations::Representation;
use pdml_toolkit::protocol::location_of;

use super::super::header::Header;
use super::super::line::Line;
use super::super::marking::restricting;
use super::{Column as C, Draft, Output, Rank, ReadError, Table, quoted, words};
use crate::reader::drawings::strictest;

const VIEW: &str = "dip1";

#[rustfmt::skip]
pub const COLUMNS: [C; 20] = [
    C::DocumentNumber, C::Cage, C::DocumentKind, C::DocumentTitle, C::Language, C::Revision,
    C::Edition, C::ParentRevision, C::BasedOn, C::Status, C::RevisionDate, C::Subdocument,
    C::SubdocumentTitle, C::Dropped, C::DocumentFile, C::Rendition, C::Representation, C::Stale,
    C::FileDate, C::PartNumber,
];

/// Catalogues and bills name drawings too, so beside parts it takes a header that only a register has.
pub fn is_likely(rank: &dyn Fn(C) -> Option<Rank>) -> bool {
    let any = |columns: &[C]| columns.iter().any(|column| rank(*column).is_some());
    let is_sure = |column: &C| rank(*column) == Some(Rank::Exact);
    let has_own = any(&[C::Revision, C::Edition])
        && [C::Language, C::Representation, C::Subdocument].iter().any(is_sure);
    let has_facts = any(&[C::Revision, C::Edition, C::DocumentTitle, C::DocumentFile, C::Language]);
    !any(&[C::Quantity, C::TotalQuantity, C::OnHand, C::Level, C::Nsn, C::Serial, C::Figure])
        && (has_own || has_facts && !any(&[C::PartNumber, C::Parent, C::Designators]))
}

/// That of a header such as `Title (fi)` or `German title`.
pub fn title_language(header: &str) -> Option<String> {
    let mut words = words(header);
    words.retain(|word| word != "document" && word != "in");
    let tag = match words.as_slice() {
        [title, language] | [language, title] if title == "title" => language_tag(language)?,
        _ => return None,
    };
    is_known_language(&tag).then(|| tag.to_string())
}

pub fn translations(header: &Header) -> BTreeMap<u32, String> {
    let cells = header.row.iter().filter(|_| header.is_register()).flat_map(|row| &row.cells);
    cells.filter_map(|cell| Some((cell.column, title_language(&cell.text)?))).collect()
}

#[derive(PartialEq, Eq, Hash)]
struct Version {
    number: String,
    cage: String,
    /// With its language, so that views and portals that know of none keep the versions apart.
    name: String,
    language: String,
}

impl Version {
    fn of(line: Line) -> Self {
        let (mut name, edition) = (line.identifier(C::Revision), line.number(C::Edition));
        if !edition.is_empty() && !name.ends_with(&format!(".{edition}")) {
            name = if name.is_empty() { edition } else { format!("{name}.{edition}") };
        }
        let stated = line.number(C::Language);
        let id = VersionName::new(Some(&name), Some(&stated));
        let language = id.language.as_deref().unwrap_or_default().to_owned();
        if !language.is_empty() && !is_known_language(&language) {
            line.table.warn(format!(
                "the language {} is not known, and was kept as it is. A reader's browser asks for \
                 a code, such as fi",
                quoted(&stated)
            ));
        }
        if let Some(whole) = id.whole().filter(|_| !name.is_empty() && !language.is_empty()) {
            name = whole.to_string();
        }
        Self { number: line.number(C::DocumentNumber), cage: line.cage(C::Cage), name, language }
    }
}

pub(super) fn read(table: &Table, out: &mut Output) -> Result<(), ReadError> {
    let rows: Vec<_> = table.lines().map(|it| (it, Version::of(it), it.distribution())).collect();
    // A version is seen whole or not at all. With only an edited sheet hidden, it would seem to
    // share its parent's.
    let mut markings: HashMap<&Version, Vec<&str>> = HashMap::new();
    for (_, version, marking) in &rows {
        let all = markings.entry(version).or_default();
        all.extend((!all.contains(&marking.as_str())).then_some(marking.as_str()));
    }
    // A row with no revision speaks of the document, and what restricts that restricts its versions.
    let mut common: HashMap<_, Vec<&str>> = HashMap::new();
    for (version, all) in markings.iter().filter(|(version, _)| version.name.is_empty()) {
        let strict = all.iter().copied().filter(|it| !matches!(restricting(it), "" | "A"));
        common.entry((&version.number, &version.cage)).or_default().extend(strict);
    }
    for (line, version, own) in &rows {
        if version.number.is_empty() {
            line.leave_out("it has no document number");
            continue;
        }
        let common = common.get(&(&version.number, &version.cage)).into_iter().flatten();
        let all = || markings[version].iter().chain(common.clone()).copied();
        let marking = if all().all(|it| it == own) { own.clone() } else { strictest(all()) };
        records(*line, version).into_iter().try_for_each(|it| out.fact(it, &marking))?;
    }
    Ok(())
}

fn records(line: Line, version: &Version) -> Vec<Draft> {
    let kind = line.text(C::DocumentKind).to_lowercase();
    let this = [
        ("document_number", version.number.as_str()),
        ("cage_code", &version.cage),
        ("kind", &kind),
        ("revision", &version.name),
        ("language", &version.language),
    ];
    let record = |name, own: &[(&'static str, &str)]| Draft::of(VIEW, name, &[&this, own].concat());
    let parents = [C::ParentRevision, C::BasedOn].map(|column| line.number(column));
    let mut records = vec![record(
        "document",
        &[
            ("title", line.text(C::DocumentTitle)),
            ("approval_status", line.text(C::Status)),
            ("revision_date", &line.date(C::RevisionDate)),
            ("parent_revision", parents.iter().find(|it| !it.is_empty()).unwrap_or(&parents[0])),
        ],
    )];
    for (at, language) in &line.table.translations {
        let title = Some(line.row.text(*at)).filter(|title| !title.is_empty());
        let fields = title.map(|title| [("title_language", language.as_str()), ("title", title)]);
        records.extend(fields.map(|fields| record("document_title", &fields)));
    }
    let (sheet, part) = (line.number(C::Subdocument), line.number(C::PartNumber));
    let dropped = if line.is_set(C::Dropped) { "yes" } else { "" };
    if !sheet.is_empty() {
        let title = ("sheet_title", line.text(C::SubdocumentTitle));
        records.push(record("sheet", &[("sheet_number", &sheet), title, ("dropped", dropped)]));
    } else if !dropped.is_empty() {
        line.warn("it is marked as dropped but names no subdocument, so nothing was dropped");
    }
    if !part.is_empty() {
        let fields = [&this[..4], &[("part_number", part.as_str())]].concat();
        records.push(Draft::of(VIEW, "document_part", &fields));
    }
    let date = line.date(C::FileDate);
    for (path, representation, is_subject) in files(line) {
        let [stale, date] = if is_subject { [line.text(C::Stale), &date] } else { [""; 2] };
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
        let format = name.rsplit_once('.').map(|it| it.1.to_uppercase()).unwrap_or_default();
        let fields = [
            ("sheet_number", sheet.as_str()),
            ("file_name", name),
            ("file_format", &format),
            ("location", &location(line, &path)),
            ("representation", representation),
            ("stale", stale),
            ("file_date", date),
        ];
        records.push(record("file", &fields));
    }
    records
}

/// Each with its representation, and whether `stale` and `file_date` speak of it.
fn files(line: Line<'_>) -> Vec<(String, &str, bool)> {
    let [file, rendition] = [C::DocumentFile, C::Rendition].map(|column| line.number(column));
    let mut stated = line.text(C::Representation);
    if stated.is_empty() && line.table.has(C::Rendition) {
        stated = Representation::Primary.word();
    } else if !stated.is_empty() && Representation::of_word(stated).is_none() {
        let stated = quoted(stated);
        line.warn(format!("the representation {stated} is neither primary nor rendition"));
    }
    let is_alone = rendition.is_empty();
    let both = [(file, stated, is_alone), (rendition, Representation::Rendition.word(), true)];
    both.into_iter().filter(|(path, ..)| !path.is_empty()).collect()
}

/// A path from the register's folder is offered. Any other only says where the file is.
fn location(line: Line, path: &str) -> String {
    if let Some(name) = pdml_toolkit::protocol::offered_name(path) {
        return if line.table.is_excerpt { name } else { path }.to_owned();
    }
    let folder = line.table.place.file.rsplit_once('/').map_or("", |(folder, _)| folder);
    let mut is_within = !path.starts_with(['/', '\\']) && !path.contains(':');
    let mut steps = Vec::new();
    for step in folder.split('/').chain(path.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => is_within &= steps.pop().is_some(),
            step => steps.push(step),
        }
    }
    if is_within && !line.table.is_excerpt {
        location_of(&steps.join("/"))
    } else {
        path.to_owned()
    }
}
