//! The check of lean transfer, for a site that has geometric models.

use std::sync::Arc;

use pdml_toolkit::protocol::{GEOMETRY_PATH, GeometryRequest, WantedEntity};
use reqwest::StatusCode;

use super::client::Client;
use super::{Pass, Verdict, Words};
use crate::federation::geometry::{Piece, read};

const NO_SUCH_ID: &str = "no-such-entity-7f3a";

pub(super) async fn probe(site: &Client<'_>, model: &str) -> Verdict {
    let fault = |words: &str| Words::new(words, format!("{words}: {model}"));
    let whole = ask(site, model, None, None).await?;
    let whole = whole.ok_or_else(|| fault("it does not send a model that a record names"))?;
    let entities = whole.document.entities().iter().filter(|it| it.id().is_some());
    // One that refers to others, if there is one.
    let Some(id) = entities.max_by_key(|it| !it.links().is_empty()).and_then(|it| it.id()) else {
        return Ok(Pass::NothingToTry);
    };
    let one = ask(site, model, Some(id), None).await?;
    let one = one.ok_or_else(|| fault("it does not send an entity that it publishes"))?;
    if one.document.digest() != whole.document.extract(&[id]).digest() {
        return Err(fault("an entity comes with more or less than it refers to"));
    }
    let again = ask(site, model, Some(id), Some(&one)).await?;
    if !again.is_some_and(|again| Arc::ptr_eq(&again, &one)) {
        return Err(fault("an entity is not `unchanged` when its tag is sent back"));
    }
    if ask(site, model, Some(NO_SUCH_ID), None).await?.is_some() {
        return Err(fault("an entity that does not exist is not `absent`"));
    }
    let summary = "an entity comes with just what it refers to, and only once";
    let evidence = format!("{model}#{id} comes with just what it refers to, and only once");
    Ok(Pass::Passed(Words::new(summary, evidence)))
}

async fn ask(
    site: &Client<'_>,
    model: &str,
    id: Option<&str>,
    held: Option<&Arc<Piece>>,
) -> Result<Option<Arc<Piece>>, Words> {
    let (id, etag) = (id.map(str::to_owned), held.map(|it| it.etag().to_owned()));
    let request =
        GeometryRequest { entities: vec![WantedEntity { model: model.to_owned(), id, etag }] };
    let reply = site.post(GEOMETRY_PATH, serde_json::json!(request).to_string()).await?;
    let body = if reply.status == StatusCode::NO_CONTENT { None } else { Some(reply.success()?) };
    let pieces = read(body.as_deref(), vec![held.cloned()])
        .map_err(|failure| Words::new("the answer cannot be read", format!("it {failure}")))?;
    Ok(pieces.into_iter().flatten().next())
}
