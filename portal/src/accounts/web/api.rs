//! Accounts and tokens, for scripts.

use actix_web::web::{Json, Path};
use actix_web::{HttpRequest, HttpResponse};
use serde_json::Value;

use super::act;
use super::body::Object;
use crate::accounts::links::{self, Link};
use crate::accounts::profile::Listing;
use crate::accounts::{AccountChange, Profile, change, credentials, tokens};
use crate::web::origin;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

pub(super) async fn own(visit: Visit) -> Result<Json<Profile>, Problem> {
    let name = visit.signed_in()?.name.clone();
    show(visit, name.into()).await
}

pub(super) async fn change_own(visit: Visit, body: Object) -> Result<Json<Profile>, Problem> {
    if body.0.keys().any(|key| key != "email") {
        return Err(Problem::Forbidden("of your own account, you may change only email".into()));
    }
    let name = visit.signed_in()?.name.clone();
    change(visit, name.into(), body).await
}

pub(super) async fn create_token(
    visit: Visit,
    request: HttpRequest,
    body: Object,
) -> Result<HttpResponse, Problem> {
    let (name, wish) = (visit.signed_in()?.name.clone(), body.read()?);
    let parent = credentials::bearer(&request);
    let issued = act(&visit, move |store, actor| {
        tokens::create(store, actor, &name, &wish, parent.as_deref())
    });
    Ok(HttpResponse::Created().json(issued.await?))
}

pub(super) async fn revoke_own_token(
    visit: Visit,
    id: Path<String>,
) -> Result<HttpResponse, Problem> {
    let name = visit.signed_in()?.name.clone();
    revoke_token(visit, (name, id.into_inner()).into()).await
}

pub(super) async fn list(visit: Visit, parameters: Parameters) -> Result<Json<Listing>, Problem> {
    let [text, after] =
        ["find", "after"].map(|it| parameters.get(it).unwrap_or_default().to_owned());
    visit.shared()?.store.read(move |store| Profile::list(store, &text, &after)).await.map(Json)
}

pub(super) async fn add(visit: Visit, mut body: Object) -> Result<HttpResponse, Problem> {
    let Some(Value::String(name)) = body.0.remove("name") else {
        return Err(Problem::InvalidRequest("give the account a name".to_owned()));
    };
    let change: AccountChange = body.read()?;
    let added = act(&visit, move |store, actor| change::add(store, actor, &name, &change));
    Ok(HttpResponse::Created().json(added.await?))
}

pub(super) async fn show(visit: Visit, name: Path<String>) -> Result<Json<Profile>, Problem> {
    visit.shared()?.store.account(name.into_inner()).await.map(Json)
}

pub(super) async fn change(
    visit: Visit,
    name: Path<String>,
    body: Object,
) -> Result<Json<Profile>, Problem> {
    let change = body.read()?;
    act(&visit, move |store, actor| change::apply(store, actor, &name, &change)).await.map(Json)
}

pub(super) async fn remove(visit: Visit, name: Path<String>) -> Result<HttpResponse, Problem> {
    act(&visit, move |store, actor| change::remove(store, actor, &name)).await?;
    Ok(HttpResponse::NoContent().finish())
}

pub(super) async fn link(
    visit: Visit,
    request: HttpRequest,
    name: Path<String>,
) -> Result<Json<Link>, Problem> {
    let origin = origin::own(&request, &visit);
    act(&visit, move |store, actor| links::issue(store, actor, &name, &origin)).await.map(Json)
}

pub(super) async fn revoke_token(
    visit: Visit,
    path: Path<(String, String)>,
) -> Result<HttpResponse, Problem> {
    act(&visit, move |store, actor| tokens::revoke(store, actor, &path.0, &path.1)).await?;
    Ok(HttpResponse::NoContent().finish())
}

pub(super) async fn revoke_tokens(
    visit: Visit,
    name: Path<String>,
) -> Result<HttpResponse, Problem> {
    act(&visit, move |store, actor| tokens::revoke_all(store, actor, &name)).await?;
    Ok(HttpResponse::NoContent().finish())
}
