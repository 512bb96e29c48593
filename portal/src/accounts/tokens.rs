//! API tokens. Only their digests are kept.

use rusqlite::{Connection, OptionalExtension, params};

use super::Account;
use crate::audit::Entry;
use crate::store::{Store, now};
use crate::{Problem, secret};

pub(super) fn account(store: &Connection, token: &str) -> Result<Option<Account>, Problem> {
    let mut owner = store.prepare_cached("SELECT account FROM token WHERE digest = ?")?;
    let owner = owner.query_row([secret::digest(token)], |row| row.get(0)).optional()?;
    owner.map_or(Ok(None), |id| Account::load(store, id))
}

impl Store {
    pub async fn create_token(&self, account: String) -> Result<String, Problem> {
        self.write(move |store| {
            let token = format!("pdml_{}", secret::random()?);
            store.execute(
                "INSERT INTO token (account, digest, created) VALUES (?, ?, ?)",
                params![Account::id_of(store, &account)?, secret::digest(&token), now()],
            )?;
            Entry::of_command(format!("created a token for {account}")).write(store)?;
            Ok(token)
        })
        .await
    }
}
