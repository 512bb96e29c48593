//! What a request shows to say whose it is.

use std::sync::{Arc, LazyLock};

use actix_web::HttpRequest;
use actix_web::http::header::AUTHORIZATION;
use actix_web::web::Data;

use super::{Account, COLUMNS, MINUTE, cookies, sessions, tokens, web};
use crate::registry::Edition;
use crate::store::{Store, ToValue, now, values};
use crate::visit::Reader;
use crate::{Portal, Problem, Visit, secret};

/// The last use of a session or token is noted no more often, so that reading seldom writes.
const NOTE_EVERY: i64 = MINUTE;

/// The version of the sites and grants, and with it the holder of a token or a session.
static QUERIES: LazyLock<[String; 2]> = LazyLock::new(|| {
    [("token", "expires"), ("session", "session.created")].map(|(table, lifetime)| {
        format!(
            "SELECT version, used, {lifetime}, {COLUMNS} FROM registry
             LEFT JOIN {table} ON digest = ? LEFT JOIN account ON account.id = {table}.account"
        )
    })
});

pub(crate) struct Credentials(Option<Proof>);

enum Proof {
    Bearer(String),
    /// On the pages for signing in, one that has ended counts as none.
    Session {
        id: String,
        may_have_ended: bool,
    },
}

impl Credentials {
    pub fn of(request: &HttpRequest) -> Self {
        let shared = request.app_data::<Data<Portal>>().and_then(|portal| portal.shared.as_ref());
        Self(shared.and_then(|shared| {
            bearer(request).map(Proof::Bearer).or_else(|| {
                let id = cookies::SESSION.read(request, &shared.config)?;
                Some(Proof::Session { id, may_have_ended: web::is_entrance(request.path()) })
            })
        }))
    }

    /// Whether a browser sends them by itself, and so would for a hostile page.
    pub fn are_ambient(&self) -> bool {
        matches!(self.0, Some(Proof::Session { .. }))
    }

    /// Their holder's visit, to the sites and grants as they are now.
    pub async fn visit(self, portal: &Arc<Portal>, mut reader: Reader) -> Result<Visit, Problem> {
        let Some(shared) = &portal.shared else {
            return Ok(Visit::new(portal, portal.registry(), reader));
        };
        let ((edition, account), registry) =
            (self.identify(&shared.store).await?, portal.registry());
        if registry.edition != edition {
            return Box::pin(portal.visit_as(reader, |_| Ok(account))).await;
        }
        reader.account = account;
        Ok(Visit::new(portal, registry, reader))
    }

    /// A wrong token or an ended session is refused: its holder would take the public answer for
    /// the whole one.
    async fn identify(&self, store: &Store) -> Result<(Edition, Option<Account>), Problem> {
        let (table, query, digest) = match &self.0 {
            Some(Proof::Bearer(token)) => ("token", &QUERIES[0], secret::digest(token)),
            Some(Proof::Session { id, .. }) => ("session", &QUERIES[1], secret::digest(id)),
            None => {
                return Ok((Edition::in_row(&*store.glance(Edition::QUERY, None).await?)?, None));
            }
        };
        let row = store.glance(query, Some(digest.to_value())).await?;
        let account = match self.0 {
            Some(Proof::Session { may_have_ended, .. }) => match sessions::holder(&row)? {
                None if !may_have_ended => {
                    return Err(Problem::Unauthorized("your session has ended. Sign in again"));
                }
                account => account,
            },
            _ => Some(tokens::holder(&row)?),
        };
        let used: Option<i64> = row.get("used")?;
        if account.is_some() && used.is_none_or(|used| used + NOTE_EVERY <= now()) {
            tokio::spawn(note_use(store.clone(), table, digest));
        }
        Ok((Edition::in_row(&row)?, account))
    }
}

pub(super) fn bearer(request: &HttpRequest) -> Option<String> {
    let header = String::from_utf8_lossy(request.headers().get(AUTHORIZATION)?.as_bytes());
    // A script whose variable was empty sends the scheme alone.
    let (scheme, token) = header.split_once([' ', '\t']).unwrap_or((&header, ""));
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim().to_owned())
}

async fn note_use(store: Store, table: &'static str, digest: [u8; 32]) {
    let update =
        format!("UPDATE {table} SET used = ?1 WHERE digest = ?2 AND used IS DISTINCT FROM ?1");
    let noted = store.write(move |store| store.execute(&update, values![now(), digest]));
    if let Err(problem) = noted.await {
        tracing::warn!("the use of a {table} was not noted: {problem}");
    }
}
