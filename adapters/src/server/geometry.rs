//! Lean transfer: entities of geometric models, in a batch or one by one.

use actix_web::http::Method;
use actix_web::http::header::{ETag, EntityTag, HeaderName, HeaderValue, IfNoneMatch};
use actix_web::{HttpMessage, HttpRequest, HttpResponse, ResponseError, web};
use pdml_toolkit::protocol::{
    Closure, GEOMETRY_HEADER, GEOMETRY_PATH, GeometryAnswer, GeometryRequest, MOST_ENTITIES,
    SentEntity,
};
use percent_encoding::percent_decode_str;
use serde::Deserialize;

use super::problem::Problem;
use super::routes::{Outcome, Turns, off_thread, read, take_turn};
use crate::Site;
use crate::site::Data;

/// An answer ends once it has passed so many bytes of PML, sent or not.
const LARGEST_ANSWER: usize = 16 << 20;

#[derive(Deserialize)]
struct Query {
    id: Option<String>,
}

/// After a site's other routes, since a model's address is any path.
pub fn add(config: &mut web::ServiceConfig) {
    let refuse = async || Outcome::Err(Problem::WrongMethod("POST"));
    let batches = web::resource(format!("/{GEOMETRY_PATH}")).default_service(web::to(refuse));
    config.service(batches.post(batch)).service(web::resource("/{model:.+}").to(one));
}

async fn batch(site: web::Data<Site>, turns: Turns, body: web::Payload) -> Outcome {
    let turn = take_turn(&turns)?;
    let GeometryRequest { entities: wanted } = read(body).await?;
    if wanted.len() > MOST_ENTITIES {
        return Err(Problem::BadRequest(format!(
            "the request has {} entities. Send at most {MOST_ENTITIES} at a time",
            wanted.len()
        )));
    }
    let (data, count) = (current(&site)?, wanted.len());
    let answer = off_thread(turn, move || {
        let (mut entities, mut bytes) = (Vec::new(), 0);
        for wanted in wanted {
            let closure = data.models().closure(&wanted.model, wanted.id.as_deref());
            bytes += closure.as_ref().map_or(0, |it| it.pml.len());
            entities.push(match closure {
                None => SentEntity::Absent,
                Some(it) if wanted.etag.as_ref() == Some(&it.etag) => SentEntity::Unchanged,
                Some(it) => SentEntity::Sent(it),
            });
            if bytes > LARGEST_ANSWER {
                break;
            }
        }
        Ok(entities)
    });
    let entities = answer.await?;
    if entities.len() == count && entities.iter().all(|it| *it == SentEntity::Unchanged) {
        return Ok(HttpResponse::NoContent().finish());
    }
    Ok(HttpResponse::Ok().json(GeometryAnswer { entities }))
}

/// A link's address, with the fragment as the parameter `id`, since no client sends a fragment.
async fn one(site: web::Data<Site>, turns: Turns, request: HttpRequest) -> Outcome {
    // From the path as it came: the router's own reading leaves some escapes and undoes others.
    let depth = request.match_info().query("model").split('/').count();
    let mut parts: Vec<&str> = request.path().rsplit('/').take(depth).collect();
    parts.reverse();
    let model = percent_decode_str(&parts.join("/")).decode_utf8_lossy().into_owned();
    let is_read = [Method::GET, Method::HEAD].contains(request.method());
    let may_be_model = !model.starts_with("pdml/v1/") && model.contains('.');
    if !is_read || !may_be_model {
        return Err(Problem::NotFound);
    }
    let Query { id } = web::Query::<Query>::from_query(request.query_string())
        .map_err(|_| Problem::BadRequest("give at most one `id`".to_owned()))?
        .into_inner();
    let turn = take_turn(&turns)?;
    let mut response = match current(&site) {
        Ok(data) => {
            let work = move || Ok(data.models().closure(&model, id.as_deref()));
            respond(off_thread(turn, work).await?, &request)
        }
        Err(problem) => problem.error_response(),
    };
    if let Ok(model) = HeaderValue::from_str(&parts.join("/")) {
        response.headers_mut().insert(HeaderName::from_static(GEOMETRY_HEADER), model);
    }
    Ok(response)
}

/// Old records are better than none, but a part that is made to an old interface does not fit.
fn current(site: &Site) -> Result<Data, Problem> {
    let data = site.data_at_hand()?;
    if site.is_out_of_date() { Err(Problem::OutOfDate) } else { Ok(data) }
}

fn respond(closure: Option<Closure>, request: &HttpRequest) -> HttpResponse {
    let Some(closure) = closure else { return Problem::NoSuchEntity.error_response() };
    let tag = EntityTag::new_strong(closure.etag);
    let is_held = match request.get_header::<IfNoneMatch>() {
        Some(IfNoneMatch::Any) => true,
        Some(IfNoneMatch::Items(known)) => known.iter().any(|it| it.weak_eq(&tag)),
        None => false,
    };
    if is_held {
        return HttpResponse::NotModified().insert_header(ETag(tag)).finish();
    }
    let mut response = HttpResponse::Ok();
    response
        .insert_header(ETag(tag))
        .content_type("application/xml; charset=utf-8")
        .body(closure.pml)
}
