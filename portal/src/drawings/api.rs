//! A document's revisions as JSON.

use actix_web::{HttpRequest, HttpResponse};
use pdml_toolkit::access::representations::Representation;
use pdml_toolkit::access::revisions::{Revision, RevisionCopy};
use serde_json::{Value, json};

use super::{Current, Document, Languages, VARIES};
use crate::authority::Standing;
use crate::files::SiteFile;
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Visit};

pub(super) async fn send(
    visit: Visit,
    request: HttpRequest,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let lookup = visit.look_up(&parameters.question()?).await;
    let languages = Languages::of(&request);
    let answer = visit.work(move || {
        let documents = Document::asked(&lookup, &parameters)?;
        let documents: Vec<Value> =
            documents.iter().map(|it| document(it, &lookup, &languages)).collect();
        Ok(lookup.framed(&json!({ "documents": documents })))
    });
    Ok(HttpResponse::Ok().insert_header(VARIES).json(answer.await?))
}

fn document(document: &Document, lookup: &Lookup, languages: &Languages) -> Value {
    let current = document.current(lookup).preferring(languages);
    let ranked = document.ranked(&current);
    let of_revision = |revision: &Revision| {
        let copies = revision.copies.iter().map(|it| copy(it, revision, &current));
        let titles = document.titles(revision, &current).into_iter();
        let titles =
            titles.map(|(tag, title)| json!({ "language": tag.as_str(), "title": title.as_str() }));
        json!({
            "revision": revision.name.as_deref(),
            "status": current.status(revision),
            "sheets": strings(current.expected_sheets(revision)),
            "missing_sheets": strings(current.missing_sheets(revision)),
            "copies": copies.collect::<Vec<_>>(),
            "url": document.page_of(revision, &[]),
            "language": revision.id.language.as_deref(),
            "parent": document.parent_of(revision),
            "faults": strings(&revision.faults),
            "titles": titles.collect::<Vec<_>>(),
        })
    };
    json!({
        "number": document.name.number.as_str(),
        "cage": document.name.cage.as_deref(),
        "kind": document.name.kind.as_deref(),
        "title": ranked.first().and_then(|it| document.title_of(it, &current)),
        "master": current.master,
        "current": current.revision.filter(|_| current.is_certain()).and_then(|it| it.name.as_deref()),
        "doubts": strings(&current.doubts),
        "revisions": ranked.iter().copied().map(of_revision).collect::<Vec<_>>(),
        "url": document.page(&[]),
        "language": current.language(),
        "languages": strings(current.languages()),
        "fallback": current.fallback(languages),
    })
}

fn copy(copy: &RevisionCopy, revision: &Revision, current: &Current) -> Value {
    // A caller who takes the first file of a sheet does not get a stale one before the others.
    let sheets = copy.sheets.iter().flat_map(|sheet| {
        let (stale, fresh): (Vec<_>, Vec<_>) = sheet.files.iter().partition(|it| it.is_stale());
        fresh.into_iter().chain(stale).map(move |file| (sheet, file))
    });
    let files = sheets.map(|(sheet, file)| {
        json!({
            "sheet": sheet.number.as_deref(),
            "frame": file.frame.as_deref(),
            "name": file.offer.name.as_str(),
            "marking": file.marking.to_string(),
            "url": SiteFile::from(&file.offer).original(),
            "sheet_title": sheet.title.as_deref(),
            "shared_with": sheet.shared_with.as_deref(),
            "representation": file.representation.map(Representation::word),
            "stale": file.is_stale(),
        })
    });
    let standing = Standing::under(&copy.site, current.master.as_deref());
    json!({
        "site": copy.site.as_str(),
        "standing": Some(standing.word()).filter(|word| !word.is_empty()),
        "approval": strings(&copy.statuses),
        "date": copy.date().map(ToString::to_string),
        "marking": copy.marking.to_string(),
        "differences": current.differences(revision, copy),
        "files": files.collect::<Vec<_>>(),
        "dropped_sheets": strings(copy.dropped.iter().filter_map(|it| it.number.as_ref())),
    })
}

fn strings(values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}
