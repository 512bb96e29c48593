//! An account's news as an Atom feed, by its token or at a secret address.

use actix_web::http::header::CACHE_CONTROL;
use actix_web::web::{Data, Path};
use actix_web::{HttpRequest, HttpResponse};
use askama::Template;

use super::news::{self, News};
use crate::accounts::Account;
use crate::audit::{Action, Entry};
use crate::load::Client;
use crate::store::{Connection, now, rfc3339, values};
use crate::visit::Reader;
use crate::web::origin;
use crate::{Portal, Problem, Visit, secret};

pub(super) const PATH: &str = "/api/v1/changes.atom";
pub(super) const SECRET_PATH: &str = "/api/v1/feeds/{key}";
const ATOM: &str = "application/atom+xml; charset=utf-8";
const MOST_ENTRIES: usize = 500;
const NO_SUCH_FEED: Problem =
    Problem::NoSuchPage("there is no feed at this address. It may have been revoked");

#[derive(Template)]
#[template(path = "watch/feed.xml")]
struct Feed<'a> {
    id: String,
    account: &'a str,
    origin: &'a str,
    /// A secret address is not repeated in the feed, which its reader may pass on.
    own_path: Option<&'static str>,
    updated: String,
    release: String,
    has_more: bool,
    /// Each with its id.
    entries: Vec<(String, &'a News)>,
}

pub(super) async fn by_token(visit: Visit) -> Result<HttpResponse, Problem> {
    Ok(HttpResponse::Ok().content_type(ATOM).body(draw(&visit, Some(PATH)).await?))
}

pub(super) async fn by_address(
    portal: Data<Portal>,
    request: HttpRequest,
    key: Path<String>,
) -> Result<HttpResponse, Problem> {
    let (portal, digest) = (portal.into_inner(), secret::digest(&key));
    let (_turn, client) = (portal.load.turn(false).await?, origin::client(&request, &portal));
    let reader = Reader { address: client, ..Reader::default() };
    let identify = move |store: &Connection| {
        let holder = "SELECT account FROM feed_address WHERE digest = ?";
        let holder = store.optional(holder, values![digest])?;
        holder.map_or(Ok(None), |id| Account::load(store, id))
    };
    let visit = portal.visit_as(reader, identify).await?;
    let (shared, account) = (visit.shared()?, visit.account());
    let client = account.map_or(Client::Anonymous(client), |it| Client::Account(it.id));
    shared.rates.count(client, &shared.config.limits).await?;
    let entry = |action: Action, status: u16| Entry {
        request: format!("{} {SECRET_PATH}", request.method()),
        status: Some(status),
        ..visit.entry(action, String::new())
    };
    let Some(release) = account.and(visit.federation().release()) else {
        visit.record(entry(Action::Refusal, 404)).await?;
        return Err(NO_SUCH_FEED);
    };
    let (feed, served) = (draw(&visit, None).await?, visit.federation().served());
    let mut response = HttpResponse::Ok();
    if !served.is_nothing() {
        visit.record(entry(Action::LookUp, 200)).await?;
        response.insert_header(("pdml-marking", served.marking.to_string()));
    }
    response.insert_header(("pdml-access-level", release.level.to_string()));
    Ok(response.insert_header((CACHE_CONTROL, "no-store")).content_type(ATOM).body(feed))
}

async fn draw(visit: &Visit, own_path: Option<&'static str>) -> Result<String, Problem> {
    let (account, id) = (visit.signed_in()?, visit.signed_in()?.id);
    let stored = visit.shared()?.store.read(move |store| {
        let created = "SELECT created FROM account WHERE id = ?";
        Ok((address(store)?, store.one::<i64>(created, values![id])?))
    });
    let (origin, created) = stored.await?;
    let latest = format!("ORDER BY news.id DESC LIMIT {}", MOST_ENTRIES + 1);
    let mut news = news::select(visit, latest).await?;
    let has_more = news::serve(visit, &mut news, MOST_ENTRIES);
    let release = visit.federation().release();
    let feed = Feed {
        id: urn(&format!("{id} {created} {}", account.name)),
        account: &account.name,
        origin: &origin,
        own_path,
        updated: rfc3339(news.first().map_or(created, |latest| latest.at)),
        release: release.map(|release| release.sentence(!has_more)).unwrap_or_default(),
        has_more,
        entries: news.iter().map(|piece| (urn(&piece.id), piece)).collect(),
    };
    feed.render().map_err(Problem::internal)
}

/// A UUID of version 8, which stays the same wherever the portal moves.
fn urn(name: &str) -> String {
    let bits = secret::fingerprint(name);
    let hex = format!("{:032x}", (bits & !(0xF << 76) & !(0b11 << 62)) | (8 << 76) | (0b10 << 62));
    let groups = [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]];
    format!("urn:uuid:{}", groups.join("-"))
}

/// Where readers reach the portal, with no slash at its end.
pub(super) fn address(store: &Connection) -> Result<String, Problem> {
    store.one("SELECT url FROM portal_address", [])
}

/// A new secret address, which takes the place of any other.
pub(super) async fn issue(visit: &Visit) -> Result<String, Problem> {
    let (account, key) = (visit.signed_in()?.id, secret::random()?);
    let entry = visit.entry(Action::Administration, "made a secret feed address".to_owned());
    let issued = visit.shared()?.store.write(move |store| {
        let insert = "INSERT INTO feed_address VALUES (?1, ?2, ?3)
                      ON CONFLICT (account) DO UPDATE SET digest = ?2, created = ?3";
        store.execute(insert, values![account, secret::digest(&key), now()])?;
        entry.write(store)?;
        Ok(address(store)? + &SECRET_PATH.replace("{key}", &key))
    });
    issued.await
}

pub(super) async fn revoke(visit: &Visit) -> Result<(), Problem> {
    let account = visit.signed_in()?.id;
    let entry = visit.entry(Action::Administration, "revoked the secret feed address".to_owned());
    let revoked = visit.shared()?.store.write(move |store| {
        let count =
            store.execute("DELETE FROM feed_address WHERE account = ?", values![account])?;
        if count > 0 { entry.write(store) } else { Ok(()) }
    });
    revoked.await
}

/// When the account's secret address was made, if it has one.
pub(super) async fn issued(visit: &Visit) -> Result<Option<i64>, Problem> {
    let (account, query) =
        (visit.signed_in()?.id, "SELECT created FROM feed_address WHERE account = ?");
    let store = &visit.shared()?.store;
    store.read(move |store| store.optional(query, values![account])).await
}
