//! A model or one of its entities as PML, and its check as JSON.

use actix_web::HttpResponse;
use serde_json::json;

use super::followed::marked;
use super::{Follower, Place};
use crate::web::request::Parameters;
use crate::web::response::{XML, attachment};
use crate::{Problem, Visit};

pub(super) async fn pml(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let (place, id) = (place(&parameters)?, parameters.get("id").filter(|id| !id.is_empty()));
    let (keeps_links, partial) = (parameters.flag("keep_links")?, parameters.flag("partial")?);
    let xml = if keeps_links {
        let document = Follower::new(&visit).open(&place, id).await?.document;
        let marking = visit.federation().served().marking;
        visit.work(move || Ok(marked(document, marking).to_xml())).await?
    } else {
        let followed = visit.follow(&place, id).await?;
        let lacks = followed.lacks();
        if !lacks.is_empty() && !partial {
            return Err(Problem::Incomplete(lacks.join(" ")));
        }
        visit.work(move || Ok(followed.to_pml())).await?
    };
    let stem = place.model.rsplit_once('.').map_or(&*place.model, |(stem, _)| stem);
    let name = attachment(&format!("{stem} {}", id.unwrap_or_default()), "pml");
    Ok(HttpResponse::Ok().content_type(XML).insert_header(name).body(xml))
}

pub(super) async fn check(visit: Visit, parameters: Parameters) -> Result<HttpResponse, Problem> {
    let place = place(&parameters)?;
    let followed = visit.design(&place.site, &place.model).await?;
    let release = visit.federation().release();
    let body = visit.work(move || {
        let mut answer = followed.to_json();
        if let (Some(answer), Some(release)) = (answer.as_object_mut(), json!(release).as_object())
        {
            answer.extend(release.clone());
        }
        Ok(format!("{answer:#}\n"))
    });
    Ok(HttpResponse::Ok().content_type("application/json").body(body.await?))
}

pub(super) fn place(parameters: &Parameters) -> Result<Place, Problem> {
    let given = |name| parameters.get(name).filter(|it| !it.is_empty()).map(str::to_owned);
    let (site, model) = given("site").zip(given("model")).ok_or_else(|| {
        Problem::InvalidRequest(
            "give site= and model=, the model's path within the site".to_owned(),
        )
    })?;
    Ok(Place { site, model })
}
