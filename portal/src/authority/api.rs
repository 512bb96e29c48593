//! The routes under `/api/v1/grants`.

use actix_web::HttpResponse;
use actix_web::web::{Bytes, Path};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::Grant;
use super::changes::{Ending, Granting, Transfer};
use crate::registry::today;
use crate::{Problem, Visit};

type Reply = Result<HttpResponse, Problem>;
pub(super) type Body = Result<Bytes, actix_web::Error>;

pub(super) async fn list(visit: Visit) -> Reply {
    let grants: Vec<Value> = visit.grants().await?.iter().map(shown).collect();
    Ok(HttpResponse::Ok().json(json!({ "grants": grants })))
}

pub(super) async fn grant(visit: Visit, body: Body) -> Reply {
    let grant = read::<Granting>(body)?.carry_out(&visit).await?;
    Ok(HttpResponse::Created().json(shown(&grant)))
}

pub(super) async fn end(visit: Visit, id: Path<String>, body: Body) -> Reply {
    Ok(match read::<Ending>(body)?.carry_out(&visit, id.into_inner()).await? {
        Some(grant) => HttpResponse::Ok().json(shown(&grant)),
        None => HttpResponse::NoContent().finish(),
    })
}

pub(super) async fn transfer(visit: Visit, id: Path<String>, body: Body) -> Reply {
    let grant = read::<Transfer>(body)?.carry_out(&visit, id.into_inner()).await?;
    Ok(HttpResponse::Created().json(shown(&grant)))
}

pub(super) fn bytes(body: Body) -> Result<Bytes, Problem> {
    body.map_err(|cause| Problem::TooLarge(format!("the request cannot be taken: {cause}")))
}

fn read<T: DeserializeOwned>(body: Body) -> Result<T, Problem> {
    let body = bytes(body)?;
    let json: &[u8] = if body.is_empty() { b"{}" } else { &body };
    serde_json::from_slice(json)
        .map_err(|cause| Problem::InvalidRequest(format!("the JSON cannot be used: {cause}")))
}

fn shown(grant: &Grant) -> Value {
    json!({
        "id": grant.id,
        "site": grant.site,
        "role": grant.role,
        "scope": grant.scope,
        "first_day": grant.first_day.to_string(),
        "last_day": grant.last_day.map(|day| day.to_string()),
        "state": grant.state(today()),
    })
}
