//! The networks in which the portal may call sites.

use actix_web::{Either, HttpRequest, HttpResponse};
use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use super::pages::Administration;
use crate::audit::Action;
use crate::federation::guard::{Guard, network};
use crate::portal::Shared;
use crate::store::{Connection, values};
use crate::web::page::see_other;
use crate::web::request::Parameters;
use crate::web::{Page, Submission, is_api};
use crate::{Problem, Visit};

#[derive(Serialize)]
pub(super) struct Allowed {
    pub network: String,
    /// Whether it is in the settings file, and so cannot be removed here.
    pub in_settings: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Fields {
    network: String,
}

/// The networks of the settings file, and those that an operator has added.
pub(super) fn allowed(store: &Connection, shared: &Shared) -> Result<Vec<Allowed>, Problem> {
    let set = shared.config.sites.allow.iter();
    let mut allowed: Vec<Allowed> =
        set.map(|it| Allowed { network: it.to_string(), in_settings: true }).collect();
    for network in store.all("SELECT network FROM allowed_network ORDER BY 1", [])? {
        allowed.push(Allowed { network, in_settings: false });
    }
    Ok(allowed)
}

pub(super) fn guard(store: &Connection, shared: &Shared) -> Result<Guard, Problem> {
    let networks: Result<Vec<IpNet>, String> =
        allowed(store, shared)?.iter().map(|it| network(&it.network)).collect();
    Ok(Guard::new(networks.map_err(Problem::Internal)?, &shared.config.sites.ports))
}

pub(super) async fn list(visit: Visit) -> Result<HttpResponse, Problem> {
    let shared = visit.shared()?.clone();
    let networks = visit.shared()?.store.read(move |store| allowed(store, &shared)).await?;
    Ok(HttpResponse::Ok().json(serde_json::json!({ "networks": networks })))
}

pub(super) async fn allow(
    visit: Visit,
    request: HttpRequest,
    Submission(fields): Submission<Fields>,
) -> Result<Either<Page, HttpResponse>, Problem> {
    let network = match network(&fields.network).map_err(Problem::InvalidRequest) {
        Err(problem) if !is_api(&request) => {
            let page = Administration::of(&visit).await?.refusing(&problem, fields.network);
            return Ok(Either::Left(page?));
        }
        network => network?.to_string(),
    };
    let entry = visit.entry(Action::Administration, format!("allowed the network {network}"));
    let written = visit.shared()?.store.write(move |store| {
        let add = "INSERT INTO allowed_network VALUES (?) ON CONFLICT DO NOTHING";
        match store.execute(add, values![network])? {
            0 => Ok(()),
            _ => entry.write(store),
        }
    });
    written.await?;
    done(visit, &request).await.map(Either::Right)
}

/// Sites in it are no longer called, from the next request on.
pub(super) async fn bar(
    visit: Visit,
    request: HttpRequest,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let network = network(parameters.get("network").unwrap_or_default());
    let network = network.map_err(Problem::InvalidRequest)?.to_string();
    let entry = visit.entry(Action::Administration, format!("removed the network {network}"));
    let written = visit.shared()?.store.write(move |store| {
        match store.execute("DELETE FROM allowed_network WHERE network = ?", values![network])? {
            0 => Err(Problem::Conflict(format!(
                "{network} was not added here. If the settings file allows it, remove it there"
            ))),
            _ => entry.write(store),
        }
    });
    written.await?;
    done(visit, &request).await
}

async fn done(visit: Visit, request: &HttpRequest) -> Result<HttpResponse, Problem> {
    if is_api(request) { list(visit).await } else { Ok(see_other("/admin#networks")) }
}
