//! A document's revisions as JSON.

use actix_web::HttpResponse;
use pdml_toolkit::access::revisions::{Revision, RevisionCopy};
use serde_json::{Value, json};

use super::{Current, Document};
use crate::authority::Standing;
use crate::files::SiteFile;
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Visit};

pub(super) async fn send(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let lookup = visit.look_up(&parameters.question()?).await;
    let answer = visit.work(move || {
        let documents = Document::asked(&lookup, &parameters)?;
        let documents: Vec<Value> = documents.iter().map(|it| document(it, &lookup)).collect();
        Ok(lookup.framed(&json!({ "documents": documents })))
    });
    Ok(HttpResponse::Ok().json(answer.await?))
}

fn document(document: &Document, lookup: &Lookup) -> Value {
    let current = document.current(lookup);
    let of_revision = |revision: &Revision| {
        let copies = revision.copies.iter().map(|it| copy(it, revision, &current));
        json!({
            "revision": revision.name.as_deref(),
            "status": current.status(revision),
            "sheets": strings(current.expected_sheets(revision)),
            "missing_sheets": strings(current.missing_sheets(revision)),
            "copies": copies.collect::<Vec<_>>(),
            "url": document.page_of(revision, &[]),
        })
    };
    json!({
        "number": document.name.number.as_str(),
        "cage": document.name.cage.as_deref(),
        "kind": document.name.kind.as_deref(),
        "title": document.title,
        "master": current.master,
        "current": current.revision.filter(|_| current.is_certain()).and_then(|it| it.name.as_deref()),
        "doubts": strings(&current.doubts),
        "revisions": document.ranked(&current).into_iter().map(of_revision).collect::<Vec<_>>(),
        "url": document.page(&[]),
    })
}

fn copy(copy: &RevisionCopy, revision: &Revision, current: &Current) -> Value {
    let files = copy.files().map(|(sheet, file)| {
        json!({
            "sheet": sheet.number.as_deref(),
            "frame": file.frame.as_deref(),
            "name": file.offer.name.as_str(),
            "marking": file.marking.to_string(),
            "url": SiteFile::from(&file.offer).original(),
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
    })
}

fn strings(values: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}
