//! What a request shows to say whose it is.

use actix_web::HttpRequest;
use actix_web::http::header::AUTHORIZATION;
use actix_web::web::Data;
use rusqlite::{Connection, params};

use super::{Account, MINUTE, cookies, sessions, tokens, web};
use crate::store::{Store, now};
use crate::{Portal, Problem, secret};

/// The last use of a session or token is noted no more often, so that reading seldom writes.
const NOTE_EVERY: i64 = MINUTE;

pub(crate) struct Credentials(Option<(Proof, Store)>);

enum Proof {
    Bearer(String),
    /// On the pages for signing in, one that has ended counts as none.
    Session {
        id: String,
        may_have_ended: bool,
    },
}

/// The account of a session or token, and when that was last used.
pub(super) type Holder = (Account, Option<i64>);

impl Credentials {
    pub fn of(request: &HttpRequest) -> Self {
        let shared = request.app_data::<Data<Portal>>().and_then(|portal| portal.shared.as_ref());
        Self(shared.and_then(|shared| {
            let proof = bearer(request).map(Proof::Bearer).or_else(|| {
                let id = cookies::SESSION.read(request, &shared.config)?;
                Some(Proof::Session { id, may_have_ended: web::is_entrance(request.path()) })
            });
            Some((proof?, shared.store.clone()))
        }))
    }

    /// Whether a browser sends them by itself, and so would for a hostile page.
    pub fn are_ambient(&self) -> bool {
        matches!(self.0, Some((Proof::Session { .. }, _)))
    }

    /// A wrong token or an ended session is refused: its holder would take the public answer for
    /// the whole one.
    pub fn account(&self, store: &Connection) -> Result<Option<Account>, Problem> {
        let Some((proof, writable)) = &self.0 else { return Ok(None) };
        let (table, secret, (account, used)) = match proof {
            Proof::Bearer(token) => ("token", token, tokens::holder(store, token)?),
            Proof::Session { id, may_have_ended } => match sessions::holder(store, id)? {
                Some(holder) => ("session", id, holder),
                None if *may_have_ended => return Ok(None),
                None => return Err(Problem::Unauthorized("your session has ended. Sign in again")),
            },
        };
        if used.is_none_or(|used| used + NOTE_EVERY <= now()) {
            tokio::spawn(note_use(writable.clone(), table, secret::digest(secret)));
        }
        Ok(Some(account))
    }
}

pub(super) fn bearer(request: &HttpRequest) -> Option<String> {
    let header = String::from_utf8_lossy(request.headers().get(AUTHORIZATION)?.as_bytes());
    // A script whose variable was empty sends the scheme alone.
    let (scheme, token) = header.split_once([' ', '\t']).unwrap_or((&header, ""));
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim().to_owned())
}

async fn note_use(store: Store, table: &'static str, digest: [u8; 32]) {
    let update = format!("UPDATE {table} SET used = ?1 WHERE digest = ?2 AND used IS NOT ?1");
    let noted = store.write(move |store| Ok(store.execute(&update, params![now(), digest])?));
    if let Err(problem) = noted.await {
        tracing::warn!("the use of a {table} was not noted: {problem}");
    }
}
