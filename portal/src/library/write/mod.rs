//! The library as text, a spreadsheet, JSON or Part 21: for `pdml library` and for the API.

pub(super) mod json;
mod tables;

use pdml_library::model::Family;
use pdml_library::selection::{Query, Selection};
use serde_json::json;

use super::holdings::Holdings;
use crate::changes::Format;
use crate::overview::counted;
use crate::{Problem, Visit};
use tables::Grid;

#[derive(Debug, Clone)]
pub enum Wish {
    /// All, or those that have these words.
    Families(Option<String>),
    /// Of the family of that code or name.
    Parts(String, Query),
    /// As Part 21: all, or one family with those below it.
    Export(Option<String>),
}

#[derive(Debug, Clone)]
pub struct Request {
    pub format: Format,
    /// That of the names. Empty for the library's usual one.
    pub language: String,
    pub partial: bool,
}

#[derive(Default)]
pub struct Written {
    pub bytes: Vec<u8>,
    /// Why it has no rows, if it has none.
    pub emptiness: Option<String>,
    /// Sentences on what was left out, and on what else the reader should know.
    pub notes: Vec<String>,
    /// Sentences on what is missing.
    pub lacks: Vec<String>,
}

impl Visit {
    pub async fn library(&self, wish: Wish, request: Request) -> Result<Written, Problem> {
        self.name_subject(match &wish {
            Wish::Parts(family, _) | Wish::Export(Some(family)) => family,
            _ => "library",
        });
        let holdings = self.holdings().await?;
        self.work(move || answer(&holdings, &wish, &request)).await
    }
}

pub(super) fn answer(
    holdings: &Holdings,
    wish: &Wish,
    request: &Request,
) -> Result<Written, Problem> {
    let written = match wish {
        Wish::Families(words) => families(holdings, words.as_deref(), request)?,
        Wish::Parts(family, query) => parts(holdings, holdings.family(family)?, query, request)?,
        Wish::Export(family) => export(holdings, family.as_deref())?,
    };
    let is_file = request.format != Format::Json || matches!(wish, Wish::Export(_));
    if is_file && !request.partial && !written.lacks.is_empty() {
        return Err(Problem::Incomplete(written.lacks.join(" ")));
    }
    Ok(written)
}

fn families(
    holdings: &Holdings,
    words: Option<&str>,
    request: &Request,
) -> Result<Written, Problem> {
    let (catalogue, lacks) = (&holdings.catalogue, holdings.lacks());
    let families = match words {
        Some(words) => catalogue.search(words).into_iter().map(|it| (0, it)).collect(),
        None => catalogue.library.tree(),
    };
    let bytes = match request.format {
        Format::Json => {
            let counts = catalogue.counts();
            let all: Vec<_> =
                families.iter().map(|it| json::family(it.1, &counts, &request.language)).collect();
            format!("{:#}\n", json::framed(holdings, &lacks, json!({ "families": all })))
                .into_bytes()
        }
        Format::Text => Grid::tree(catalogue, &families, &request.language).text(&[], &[]),
        format => Grid::families(catalogue, &families, &request.language).file(
            format,
            holdings,
            &lacks,
            &[],
        )?,
    };
    let emptiness = families.is_empty().then(|| match words {
        Some(words) => format!("no family has the words {words:?}"),
        None => NO_LIBRARY.to_owned(),
    });
    let mut notes: Vec<String> =
        catalogue.library.disagreements.iter().map(|it| it.message.clone()).collect();
    notes.extend(catalogue.parts.values().flat_map(|it| it.faults.iter().cloned()));
    Ok(Written { bytes, emptiness, notes, lacks })
}

const NO_LIBRARY: &str =
    "no site has a parts library. `pdml site check` says what a source was read as";

fn parts(
    holdings: &Holdings,
    family: &Family,
    query: &Query,
    request: &Request,
) -> Result<Written, Problem> {
    let (form, language) = (holdings.catalogue.form(family)?, &request.language);
    let selection = form.select(query)?;
    let lacks: Vec<String> = holdings.lacks().into_iter().chain(form.faults().cloned()).collect();
    let notes =
        selection.left_out.iter().map(ToString::to_string).chain(selection.notes.iter().cloned());
    let notes: Vec<String> = notes.collect();
    let bytes = match request.format {
        Format::Json => {
            let answer = json::selection(&holdings.catalogue, &form, query, &selection, language);
            format!("{:#}\n", json::framed(holdings, &lacks, answer)).into_bytes()
        }
        Format::Text => {
            let heading = [format!("{}: {}", family.title_in(language), summary(&selection))];
            Grid::brief(&form, &selection, language).text(&heading, &lacks)
        }
        format => {
            Grid::parts(&form, &selection, language).file(format, holdings, &lacks, &notes)?
        }
    };
    let emptiness = selection.rows.is_empty().then(|| match selection.considered {
        0 => format!("{} has no parts: no site lists any in it or below it", family.title()),
        count => format!("of {} in {}, none will do", counted(count, "part"), family.title()),
    });
    Ok(Written { bytes, emptiness, notes, lacks })
}

/// Such as `3 of 20 parts with bore = 12 mm, at speed 3000 r/min`.
pub(super) fn summary(selection: &Selection) -> String {
    let (count, all) = (selection.rows.len(), counted(selection.considered, "part"));
    let mut words = if count == selection.considered {
        all
    } else {
        format!("{} of {all}", crate::overview::with_thousands(&count.to_string()))
    };
    if !selection.conditions.is_empty() {
        words = format!("{words} with {}", selection.conditions.join(" and "));
    }
    let context: Vec<String> =
        selection.context.iter().map(|it| selection.wording_of(it)).collect();
    if context.is_empty() { words } else { format!("{words}, at {}", context.join(", ")) }
}

fn export(holdings: &Holdings, family: Option<&str>) -> Result<Written, Problem> {
    let (library, lacks) = (&holdings.catalogue.library, holdings.lacks());
    if library.families.is_empty() {
        return Err(holdings.lacking(NO_LIBRARY.to_owned()));
    }
    let mut text = match family {
        Some(family) => pdml_library::part21::write(&library.excerpt(&holdings.family(family)?.id)),
        None => pdml_library::part21::write(library),
    };
    let remarks = holdings.release.map(|it| it.sentence(lacks.is_empty())).into_iter();
    let remarks: Vec<String> =
        remarks.chain(lacks.iter().map(|it| format!("Incomplete: {it}"))).collect();
    if let Some(at) = text.find('\n').filter(|_| !remarks.is_empty()) {
        let comment =
            remarks.join(" ").replace(|it: char| it == '*' || !it.is_ascii_graphic(), " ");
        text.insert_str(at, &format!("\n/* {comment} */"));
    }
    Ok(Written { bytes: text.into_bytes(), lacks, ..Written::default() })
}
